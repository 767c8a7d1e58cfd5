//! Target cell rules. Each reads positions, sizes, the trail and the quotient graph only, so each is invariant.

use alloc::vec::Vec;
use core::{cmp::Reverse, ops::Range};

use crate::{
    Result, VertexIndex,
    marks::Marks,
    meter::Meter,
    partition::{Equitable, Partition},
};

#[derive(Clone, Copy)]
pub(crate) enum Rule {
    NestedLargest,
    /// Two joined cells of one size up to `matched_up_to` count as matched.
    Local {
        matched_up_to: usize,
    },
    LargeFirst(super::large_first::LargeFirst),
}

/// The paper's rule for 1-dim refinement: the leftmost largest cell inside the first of the earlier targets,
/// latest first, that is not yet all singletons.
pub(crate) fn nested_largest(
    node: &Partition<impl VertexIndex>,
    targets: impl Iterator<Item = Range<usize>>,
    meter: &mut Meter,
) -> Result<Option<usize>> {
    for range in targets {
        let mut cells = 0;
        let largest = node.cells_in(range).inspect(|_| cells += 1).min_by_key(|&cell| Reverse(node.size(cell)));
        meter.tick(cells / 2)?;
        if largest.is_some_and(|cell| node.size(cell) > 1) {
            return Ok(largest);
        }
    }
    Ok(None)
}

/// The local rule: stay in the part of the graph that the last refinement changed.
///
/// When a graph falls apart during the search, each part is thus solved before the next is begun. Its
/// automorphisms and its differences from its look-alikes then show at once, and the parts' costs add up
/// instead of multiplying.
#[derive(Default)]
pub(crate) struct Locality<I> {
    /// By cell: the neighbors in it of the vertex at hand. Zero between uses.
    counts: Vec<I>,
    /// The cells that the vertex at hand would split.
    joined: Vec<I>,
    /// The cells still to be rated with the one at hand.
    pending: Vec<I>,
    new_cells: Marks,
    rated: Marks,
}

/// The splits that made one node of the path, and the older ones that may still name a cell to split.
#[derive(Clone, Copy)]
pub(crate) struct History {
    pub first_split: usize,
    /// One past the latest older split whose cell was no singleton at this node. Singletons stay so deeper down.
    pub older: usize,
}

impl<I: VertexIndex> Locality<I> {
    pub fn reset(&mut self, len: usize, meter: &mut Meter) -> Result<()> {
        meter.fill(&mut self.counts, len, I::new(0))?;
        meter.scratch(&mut self.joined, len + 1)?;
        meter.room(&mut self.pending, len / 2)?;
        self.new_cells.reset(len, meter)?;
        self.rated.reset(len, meter)
    }

    /// Among the cells that the splits from `first_split` on have made, the smallest that would split most others.
    pub fn nearby(
        &mut self,
        (rows, partition): Equitable<'_, I>,
        first_split: usize,
        matched_up_to: usize,
        meter: &mut Meter,
    ) -> Result<Option<usize>> {
        let splits = &partition.trail[first_split..];
        self.new_cells.clear();
        self.rated.clear();
        splits.iter().for_each(|split| _ = self.new_cells.insert(split.new.get()));
        let mut best = None;
        for cell in splits.iter().flat_map(|split| [split.new.get(), split.parent.get()]) {
            if partition.size(cell) == 1 || !self.rated.insert(cell) {
                continue;
            }
            // Matched cells split together, so they are rated together.
            let (size, mut first, mut total, mut is_near) = (partition.size(cell), cell, 0, false);
            self.pending.push(I::new(cell));
            while let Some(member) = self.pending.pop().map(|member| member.get()) {
                let joins = self.list_joins((rows, partition), member, meter)?;
                let joined = self.joined[..joins].iter().map(|other| other.get());
                // What is left of a cell may lie in quite another part of the graph.
                is_near = is_near || joined.clone().chain([member]).any(|other| self.new_cells.contains(other));
                (first, total) = (first.min(member), total + joins);
                if size <= matched_up_to {
                    self.pending.extend(
                        joined.filter(|&other| partition.size(other) == size && self.rated.insert(other)).map(I::new),
                    );
                }
            }
            best = best.max(is_near.then_some((total, Reverse(size), Reverse(first))));
        }
        Ok(best.map(|(.., Reverse(cell))| cell))
    }

    /// Lists the cells that a vertex of `cell` would split, and returns their number.
    #[inline]
    fn list_joins(&mut self, (rows, partition): Equitable<'_, I>, cell: usize, meter: &mut Meter) -> Result<usize> {
        let (row, counts, joined) = (rows.of(partition.order[cell].get()), &mut self.counts[..], &mut self.joined[..]);
        let (seats, cells, mut reached) = (&partition.seats[..], &partition.cells[..counts.len()], 0);
        for neighbor in row {
            let other = seats[neighbor.get()].cell;
            let count = &mut counts[other.get()];
            *count = I::new(count.get() + 1);
            joined[reached] = other;
            reached += usize::from(count.get() == 1);
        }
        let mut joins = 0;
        for place in 0..reached {
            let other = joined[place].get();
            joined[joins] = I::new(other);
            joins += usize::from(
                core::mem::take(&mut counts[other]).get() + usize::from(other == cell) < cells[other].len.get(),
            );
        }
        meter.tick(row.len()).map(|()| joins)
    }
}

/// One past the latest split before `end` whose cell is no singleton, or 0. `maker` tells of the node that made a split.
pub(crate) fn latest_unfinished<I: VertexIndex>(
    partition: &Partition<I>,
    mut end: usize,
    maker: impl Fn(usize) -> History,
) -> usize {
    while let Some(History { first_split, older }) = end.checked_sub(1).map(&maker) {
        match partition.trail[first_split..end].iter().rposition(|split| partition.size(split.new.get()) > 1) {
            Some(place) => return first_split + place + 1,
            None => end = older,
        }
    }
    0
}
