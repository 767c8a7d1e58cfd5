//! Target cell rules. Each reads positions, sizes, the trail and the quotient graph only, so each is invariant.

use alloc::vec::Vec;
use core::{cmp::Reverse, ops::Range};

use crate::{Error, VertexIndex, graph::Rows, marks::Marks, meter::Meter, partition::Partition};

/// The paper's rule for 1-dim refinement: the leftmost largest cell inside the latest of the earlier targets
/// that is not yet all singletons.
pub(crate) fn nested_largest<I: VertexIndex>(
    partition: &Partition<I>,
    earlier_targets: impl DoubleEndedIterator<Item = Range<usize>>,
) -> usize {
    let largest = |range| partition.cells_in(range).min_by_key(|&cell| Reverse(partition.size(cell)));
    let ranges = earlier_targets.rev().chain(core::iter::once(0..partition.len()));
    ranges.filter_map(largest).find(|&cell| partition.size(cell) > 1).unwrap_or(0)
}

/// The rule of `auto`: stay in the part of the graph that the last refinement changed.
///
/// When a graph falls apart during the search, each part is thus finished before the next is begun. Its
/// automorphisms and its differences from its look-alikes then show at once, and the parts' costs add up
/// instead of multiplying.
#[derive(Default)]
pub(crate) struct Locality<I> {
    /// By cell: the neighbors in it of the vertex at hand. Zero between uses.
    counts: Vec<I>,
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
    pub fn reset(&mut self, len: usize, meter: &mut Meter) -> Result<(), Error> {
        meter.fill(&mut self.counts, len, I::new(0))?;
        self.new_cells.reset(len, meter)?;
        self.rated.reset(len, meter)
    }

    /// The best connected cell among those that the splits from `first_split` on have made, if any is left.
    pub fn nearby(
        &mut self,
        rows: Rows<'_, I>,
        partition: &Partition<I>,
        first_split: usize,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Error> {
        let splits = &partition.trail[first_split..];
        self.new_cells.clear();
        self.rated.clear();
        splits.iter().for_each(|split| _ = self.new_cells.insert(split.new.get()));
        let (mut best, mut work) = (None, 0);
        for cell in splits.iter().flat_map(|split| [split.new.get(), split.parent.get()]) {
            if partition.size(cell) > 1 && self.rated.insert(cell) {
                let row = rows.of(partition.order[cell].get());
                let (joins, joins_new) = self.joins(partition, cell, row);
                // What is left of a cell may lie in quite another part of the graph.
                if joins_new || self.new_cells.contains(cell) {
                    best = best.max(Some((joins, partition.size(cell), Reverse(cell))));
                }
                work += row.len();
            }
        }
        meter.tick(work)?;
        Ok(best.map(|(.., Reverse(cell))| cell))
    }

    /// How many cells a vertex of `cell`, with this row, would split; and whether a new cell is among them.
    fn joins(&mut self, partition: &Partition<I>, cell: usize, row: &[I]) -> (usize, bool) {
        for neighbor in row {
            let count = &mut self.counts[partition.cell_of(neighbor.get())];
            *count = I::new(count.get() + 1);
        }
        let (mut joins, mut joins_new) = (0, false);
        for neighbor in row {
            let other = partition.cell_of(neighbor.get());
            let count = core::mem::take(&mut self.counts[other]).get();
            let splits = (count > 0) & (count + usize::from(other == cell) < partition.size(other));
            joins += usize::from(splits);
            joins_new |= splits & self.new_cells.contains(other);
        }
        (joins, joins_new)
    }
}

/// One past the latest split before `end` whose cell is no singleton, or 0. `ancestors` runs toward the root.
pub(crate) fn latest_unfinished<I: VertexIndex>(
    partition: &Partition<I>,
    mut end: usize,
    ancestors: impl Iterator<Item = History>,
) -> usize {
    for History { first_split, older } in ancestors {
        if end > first_split {
            let unfinished = partition.trail[first_split..end].iter().rposition(|s| partition.size(s.new.get()) > 1);
            match unfinished {
                Some(place) => return first_split + place + 1,
                None => end = older,
            }
        }
        if end == 0 {
            break;
        }
    }
    0
}
