//! Parts that fall apart below the root are solved apart, by the reductions.
//!
//! Searched together, look-alike parts multiply each other's cost. The rule for when a node goes to the reductions
//! reads only its depth and the components between its open cells, so it is invariant.

use alloc::vec::Vec;

use super::{Search, walker::Tree};
use crate::{
    Automorphisms, Error, VertexIndex,
    graph::Rows,
    marks::Marks,
    meter::Meter,
    partition::Partition,
    reduce::{Job, Reducer},
};

/// Smaller components cost a search too little to count, and so does a node with no larger cell.
const LEAST_PART: usize = 8;

/// This many parts are solved apart even if no two share a cell.
const MANY_PARTS: usize = 4;

/// What a search does where a node falls apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    Ignore,
    /// Search on, but note it in [`Parts::seen`].
    Watch,
    Solve,
}

/// Looking costs about a refinement, so deep paths are looked at ever more rarely.
fn looks_at(depth: usize) -> bool {
    (1..=3).contains(&depth) || depth >= 16 && depth.is_power_of_two() && depth.ilog2().is_multiple_of(2)
}

#[derive(Default)]
pub(super) struct Parts<I> {
    /// Whether this search is itself solving a part. Such a one does not nest further, which bounds the stack.
    pub is_inner: bool,
    pub seen: bool,
    reached: Marks,
    /// The first cells of the parts found so far.
    claimed: Marks,
    queue: Vec<I>,
    /// Empty until it is first needed.
    inner: Vec<Inner<I>>,
}

struct Inner<I> {
    reducer: Reducer<I>,
    search: Search<I>,
    group: Automorphisms<I>,
}

impl<I: VertexIndex> Parts<I> {
    /// Whether the vertices that are no singletons form two parts that share a cell, or many parts.
    pub fn fall_apart(
        &mut self,
        depth: usize,
        rows: Rows<'_, I>,
        partition: &Partition<I>,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        if self.is_inner || !looks_at(depth) || partition.all_cells().all(|cell| partition.size(cell) <= LEAST_PART) {
            return Ok(false);
        }
        let len = partition.len();
        self.reached.reset(len, meter)?;
        self.claimed.reset(len, meter)?;
        meter.scratch(&mut self.queue, len + 1)?;
        let singletons = partition.all_cells().filter(|&cell| partition.size(cell) == 1);
        let mut unreached = len - singletons.map(|cell| self.reached.insert(partition.order[cell].get())).count();
        let mut parts = 0;
        // Seeds come in the order of their cells, so each lies in the first cell of its component.
        for &seed in &partition.order {
            if unreached < LEAST_PART {
                break;
            }
            if !self.reached.insert(seed.get()) {
                continue;
            }
            let (mut place, mut size) = (0, 1);
            self.queue[0] = seed;
            while place < size && size < unreached {
                let row = rows.of(self.queue[place].get());
                for &neighbor in row {
                    self.queue[size] = neighbor;
                    size += usize::from(self.reached.insert(neighbor.get()));
                }
                meter.tick(row.len() / 2)?;
                place += 1;
            }
            unreached -= size;
            parts += usize::from(size >= LEAST_PART);
            if size >= LEAST_PART && (parts == MANY_PARTS || !self.claimed.insert(partition.cell_of(seed.get()))) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Cuts an equitable partition into a canonical leaf.
    pub fn cut_to_leaf(
        &mut self,
        tree: &Tree<'_, I>,
        partition: &mut Partition<I>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        self.reduce(tree, partition, false, meter)?;
        partition.shatter(&self.queue);
        Ok(())
    }

    /// The automorphisms that keep each cell of an equitable partition.
    pub fn group(
        &mut self,
        tree: &Tree<'_, I>,
        partition: &Partition<I>,
        meter: &mut Meter,
    ) -> Result<&Automorphisms<I>, Error> {
        self.reduce(tree, partition, true, meter)?;
        Ok(&self.inner[0].group)
    }

    fn reduce(
        &mut self,
        tree: &Tree<'_, I>,
        partition: &Partition<I>,
        for_group: bool,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.inner.is_empty() {
            meter.push(
                &mut self.inner,
                Inner { reducer: Reducer::default(), search: Search::default(), group: Automorphisms::empty() },
            )?;
            self.inner[0].search.explorer.parts.is_inner = true;
        }
        let Inner { reducer, search, group } = &mut self.inner[0];
        group.reset(partition.len());
        let job = &mut Job {
            rows: tree.graph.rows,
            hints: &[],
            options: tree.options,
            group: for_group.then_some(group),
            meter,
        };
        reducer.load(partition, &mut self.queue, job)?;
        reducer.solve(search, &mut self.queue, job)?.then_some(()).ok_or(Error::Internal)
    }
}
