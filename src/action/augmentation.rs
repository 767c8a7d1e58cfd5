//! Canonical augmentation (McKay): colorings under a group of any size, at about one solve for each child.
//!
//! A node tries one point from each orbit of its stabilizer. A child is kept if the new point is, up to the child's own
//! symmetry, its *last*: the greatest by color, then by orbit under the whole group, then by canonical label.

use alloc::vec::Vec;

use super::{Action, colorings::Wanted, representative::moved_points};
use crate::{Error, Result, Solver, fallible, structure::Problem};

pub(super) struct Augmentation {
    wanted: Wanted,
    plain: Problem,
    colored: Problem,
    /// Under the whole group.
    orbits: Vec<u32>,
    is_moved: Vec<bool>,
    /// The points whose color is not 0, in the order in which they got it.
    path: Vec<usize>,
    /// For the root and each node on the path, a bit for each point: whether it is the least of its orbit there.
    leaders: Vec<u64>,
    /// The point and the color of the child to try next.
    next: (usize, u32),
}

impl Augmentation {
    pub fn new(action: &Action, wanted: Wanted) -> Result<Self> {
        let (plain, colored) = (action.problem.try_clone()?, action.problem.try_clone()?);
        let orbits = fallible::collect(action.group.orbits().iter().copied())?;
        let (is_moved, mut leaders) = (moved_points(&orbits)?, Vec::new());
        push_leaders(&mut leaders, &orbits)?;
        Ok(Self { wanted, plain, colored, orbits, is_moved, path: Vec::new(), leaders, next: (0, 1) })
    }

    /// Turns `colors` into the next coloring, and tells whether there was one.
    pub fn advance(&mut self, colors: &mut [u32], solver: &mut Solver) -> Result<bool> {
        let words = colors.len().div_ceil(64);
        loop {
            solver.tick(1)?;
            let (point, color) = self.next;
            if self.path.len() == self.wanted.most || color == self.wanted.colors {
                let Some(point) = self.path.pop() else { return Ok(false) };
                self.leaders.truncate((self.path.len() + 1) * words);
                self.next = (point + 1, core::mem::take(&mut colors[point]));
                continue;
            }
            if point == colors.len() {
                self.next = (0, color + 1);
                continue;
            }
            self.next.0 += 1;
            let is_leader = self.leaders[self.path.len() * words + point / 64] >> (point % 64) & 1 == 1;
            let may_be_last = |&last: &usize| (color, self.orbits[point]) >= (colors[last], self.orbits[last]);
            if colors[point] != 0 || !is_leader || !self.path.last().is_none_or(may_be_last) {
                continue;
            }
            colors[point] = color;
            if !self.try_child(point, colors, solver)? {
                colors[point] = 0;
                continue;
            }
            fallible::push(&mut self.path, point)?;
            self.next = (0, color);
            let limit = solver.options.max_bytes;
            if (8 * self.leaders.capacity()).saturating_add(solver.memory_usage()) > limit {
                return Err(Error::MemoryLimit { limit });
            }
            if self.path.len() >= self.wanted.least {
                return Ok(true);
            }
        }
    }

    /// Tells whether the new point is the last. If so, it adds the child's leaders unless the child is a leaf.
    fn try_child(&mut self, point: usize, colors: &[u32], solver: &mut Solver) -> Result<bool> {
        let ties = |other: &usize| (colors[*other], self.orbits[*other]) == (colors[point], self.orbits[point]);
        let rivals = self.path.iter().rev().copied().take_while(ties);
        if self.path.len() + 1 == self.wanted.most && rivals.clone().next().is_none() {
            return Ok(true);
        }
        if !self.is_moved[point] {
            // Coloring it leaves the stabilizer as it was.
            let words = colors.len().div_ceil(64);
            self.leaders.try_reserve(words)?;
            self.leaders.extend_from_within(self.leaders.len() - words..);
            return Ok(true);
        }
        self.colored.recolor(&self.plain, colors)?;
        solver.tick(colors.len())?;
        let orbits = self.colored.orbits(solver)?;
        if rivals.clone().any(|rival| orbits[rival] != orbits[point]) {
            let labeling = self.colored.labeling(solver)?;
            let last = rivals.chain([point]).max_by_key(|&rival| labeling.new_of_old()[rival]);
            if last.is_some_and(|last| orbits[last] != orbits[point]) {
                return Ok(false);
            }
        }
        push_leaders(&mut self.leaders, &orbits).map(|()| true)
    }
}

fn push_leaders(leaders: &mut Vec<u64>, orbits: &[u32]) -> Result<()> {
    for (index, chunk) in orbits.chunks(64).enumerate() {
        let bits = chunk.iter().enumerate().map(|(bit, &least)| u64::from(least as usize == 64 * index + bit) << bit);
        fallible::push(leaders, bits.sum())?;
    }
    Ok(())
}
