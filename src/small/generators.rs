//! The automorphisms that the small kernel prunes by, in a list of fixed size.
//!
//! It holds at most one for each vertex, or 16, however wide the lanes are, so a search takes the same steps on every machine.

use arrayvec::ArrayVec;

use super::ones;
use crate::{mix::mix, simd::each_lane};

/// So many random elements mostly generate a stabilizer. Each is at least `MIXING` steps from the one before.
const ELEMENTS: usize = 3;
const MIXING: usize = 4;

pub(super) struct Generators<const L: usize> {
    /// Each one's images, and the vertices that it moves.
    list: ArrayVec<([u8; L], u64), L>,
    /// How many of them the host has dropped with an earlier reference. They still prune, but may not count toward the order.
    pub stale: usize,
}

impl<const L: usize> Generators<L> {
    pub const fn new() -> Self {
        Self { list: ArrayVec::new_const(), stale: 0 }
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.list.truncate(len);
        self.stale = self.stale.min(len);
    }

    /// Keeps the automorphism between two leaves. Each since the reference joins two orbits, so those all fit.
    /// Older ones only save time, and make way.
    #[inline(always)]
    pub fn store(&mut self, from: &[u8], to: &[u8; L]) -> [u8; L] {
        let (mut images, mut moved) = ([0; L], 0);
        for (&vertex, &image) in from.iter().zip(to) {
            images[usize::from(vertex) % L] = image;
            moved |= u64::from(vertex != image) << vertex;
        }
        if self.len() == if L > 16 { from.len().max(16) } else { L } {
            self.list.remove(0);
            self.stale = self.stale.saturating_sub(1);
        }
        self.list.push((images, moved));
        images
    }

    /// The closure of a set of vertices under the generators from `first` on that fix a path.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn orbit(&self, mut orbit: u64, path: &[u8], first: usize) -> u64 {
        let (fixed, mut fresh) = (set_of(path), orbit);
        while fresh != 0 {
            let mut reached = 0;
            for (images, moved) in self.list.iter().skip(first).filter(|(_, moved)| moved & fixed == 0) {
                reached = ones(fresh & moved).fold(reached, |reached, vertex| reached | 1 << images[vertex % L]);
            }
            fresh = reached & !orbit;
            orbit |= reached;
        }
        orbit
    }

    /// Adds a few automorphisms that fix a path and then a child, for as long as there is room. They are the places
    /// at which a random walk among those that fix the path brings the child back. The graph has `len` vertices.
    #[inline(never)]
    pub fn stabilize(&mut self, path: &[u8], child: u8, len: usize) {
        let (fixed, mut steps, mut movers) = (set_of(path), ArrayVec::<u8, L>::new(), 0);
        for (place, (_, moved)) in (0..).zip(&self.list).filter(|(_, (_, moved))| moved & fixed == 0) {
            steps.push(place);
            movers |= moved;
        }
        let (mut element, mut random): ([u8; L], _) = (each_lane(|vertex| vertex as u8), fixed);
        let (end, mut next) = (len.min(self.len() + ELEMENTS), MIXING);
        for step in 0..if movers >> child & 1 == 1 { 2 * ELEMENTS * len } else { 0 } {
            if self.len() == end {
                return;
            }
            random = mix(random);
            let (images, _) = &self.list[usize::from(steps[(random >> 48) as usize % steps.len()])];
            element = each_lane(|vertex| images[usize::from(element[vertex]) % L]);
            if step >= next && element[usize::from(child) % L] == child {
                let moved = (0..len as u8).zip(element).fold(0, |moved, (v, image)| moved | u64::from(v != image) << v);
                self.list.extend((moved != 0).then_some((element, moved)));
                next = step + MIXING;
            }
        }
    }
}

#[inline(always)]
fn set_of(vertices: &[u8]) -> u64 {
    vertices.iter().fold(0, |set, vertex| set | 1 << vertex)
}
