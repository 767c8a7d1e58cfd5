//! Whether the new vertex of a graph is the one to delete from it.
//!
//! That vertex has the greatest degree, among those the greatest of a few hashes in turn, and among those the first
//! place in the canonical order. Each step reads only what survives relabeling, so they pick one orbit of each class.

use crate::{
    SmallGraph,
    simd::{Lanes, each_lane},
    word::{first_bits, ones},
};

/// Judges new vertices of one degree for one parent.
pub(super) struct Deletion<'a, V, const L: usize> {
    lanes: V,
    parent: &'a [u64],
    /// Those of the parent, and then that of the new vertex.
    degrees: [u16; L],
    /// The vertices of the parent that have the new vertex's degree, and those that have it once they are joined to it.
    pub as_great: u64,
    one_less: u64,
}

impl<'a, V: Lanes, const L: usize> Deletion<'a, V, L> {
    /// No degree of the parent is greater than `degree`.
    #[inline(always)]
    pub fn new(lanes: V, parent: &'a [u64], degrees: &[u16; L], degree: usize) -> Self {
        let having = |degree: u16| lanes.equal_lanes(degrees, degree) & first_bits(parent.len());
        let (as_great, one_less) = (having(degree as u16), having((degree as u16).wrapping_sub(1)));
        let degrees = each_lane(|lane| if lane as u16 == parent.len() as u16 { degree as u16 } else { degrees[lane] });
        Self { lanes, parent, degrees, as_great, one_less }
    }

    /// `None` if the vertex with these neighbors loses by an invariant, and no vertices if it wins.
    /// Otherwise it is all that tie, itself included.
    #[inline(always)]
    pub fn rivals(&self, set: u64) -> Option<u64> {
        let (new, mut rivals) = (self.parent.len() % L, self.as_great | self.one_less & set);
        if rivals == 0 {
            return Some(0);
        }
        let joined = self.lanes.column_sums(&[set], &[1; L]);
        let mut hashes = each_lane(|lane| self.degrees[lane] + joined[lane]);
        for _ in 0..2 {
            hashes = self.spread(set, &hashes);
            rivals = self.ties(rivals, &hashes)?;
            if rivals == 0 {
                return Some(0);
            }
        }
        // Exchanging twins is an automorphism.
        if ones(rivals).all(|rival| self.parent[rival] == set & !(1 << rival)) {
            return Some(0);
        }
        hashes = self.spread(set, &self.with_short_cycles(set, &hashes));
        rivals = self.ties(rivals, &self.spread(set, &hashes))?;
        Some(if rivals == 0 { 0 } else { rivals | 1 << new })
    }

    /// The rivals whose hash equals that of the new vertex, unless one has a greater.
    #[inline(always)]
    fn ties(&self, rivals: u64, hashes: &[u16; L]) -> Option<u64> {
        let own = hashes[self.parent.len() % L];
        let not_greater = self.lanes.equal_lanes::<L>(&each_lane(|lane| hashes[lane].max(own)), own);
        (rivals & !not_greater == 0).then(|| rivals & self.lanes.equal_lanes(hashes, own))
    }

    /// Hashes each vertex's value with the multiset of its neighbors' values, in the child.
    #[inline(always)]
    fn spread(&self, set: u64, values: &[u16; L]) -> [u16; L] {
        let new = self.parent.len() % L;
        let weights: [u16; L] = each_lane(|lane| scramble(values[lane]));
        let old = self.lanes.column_sums(self.parent, &weights);
        let joined = self.lanes.column_sums(&[set], &[u16::MAX; L]);
        let own = (0..L).fold(0u16, |sum, lane| sum.wrapping_add(weights[lane] & joined[lane]));
        each_lane(|lane| {
            let around =
                if lane as u16 == new as u16 { own } else { old[lane].wrapping_add(weights[new] & joined[lane]) };
            around.wrapping_add(weights[lane].wrapping_mul(0x2c77))
        })
    }

    /// Adds to each value a hash of the vertex's triangles and squares, which tells most vertices of regular graphs apart.
    #[inline(always)]
    fn with_short_cycles(&self, set: u64, values: &[u16; L]) -> [u16; L] {
        let (rows, mut sums) = (child_rows::<L>(self.parent, set), [0u16; L]);
        for (other, &row) in rows[..=self.parent.len()].iter().enumerate() {
            let key = |lane: usize| (2 * (rows[lane] & row).count_ones() + (rows[lane] >> other & 1) as u32) as u16;
            sums = each_lane(|lane| sums[lane].wrapping_add(scramble(key(lane))));
        }
        each_lane(|lane| sums[lane].wrapping_add(values[lane]))
    }
}

/// Whether the vertex with these neighbors is in the orbit of the first of the vertices that tie.
pub(super) fn wins_tie<const L: usize>(parent: &[u64], set: u64, tied: u64) -> bool {
    let child = SmallGraph::from_rows(parent.len() + 1, false, child_rows::<L>(parent, set));
    let group = child.automorphisms();
    let is_like_new = |vertex: usize| group.orbits()[vertex] == group.orbits()[parent.len()];
    ones(tied).all(is_like_new) || {
        let labeling = child.canonical_labeling();
        ones(tied).min_by_key(|&vertex| labeling.new_of_old()[vertex]).is_some_and(is_like_new)
    }
}

#[inline(always)]
fn child_rows<const L: usize>(parent: &[u64], set: u64) -> [u64; L] {
    let mut rows = [0; L];
    for (vertex, (row, &before)) in rows.iter_mut().zip(parent).enumerate() {
        *row = before | (set >> vertex & 1) << parent.len();
    }
    rows[parent.len() % L] = set;
    rows
}

#[inline(always)]
fn scramble(value: u16) -> u16 {
    let spread = value.wrapping_add(0x3b9d).wrapping_mul(0x6c8f);
    (spread ^ spread >> 8).wrapping_mul(0xa36b)
}
