//! Looks for an automorphism that takes a stored node to the present one, or to one of its children.

use super::{
    context::{Context, State},
    known::Found,
};
use crate::{Result, VertexIndex, trace::Blueprint};

/// A stored node that others may be equivalent to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stored {
    Best,
    DeadEnd,
}

impl<I: VertexIndex> Context<'_, I> {
    /// Tries to carry a stored node onto this one. Their paths part at depth `fork`.
    pub fn try_stored(&mut self, stored: Stored, fork: usize) -> Result<Found> {
        let State { walker, known, best, dead_end, .. } = &mut *self.state;
        let other = if stored == Stored::Best { &best.leaf } else { dead_end };
        debug_assert!(other.path[..fork] == walker.path[..fork], "the automorphism must fix the path down to the fork");
        known.try_nodes(self.tree.graph.rows, &walker.partition, walker.splits_at(fork), &other.order, self.meter)
    }

    /// [`try_stored`](Self::try_stored), which reads every split since the fork. Above the leaves it therefore waits
    /// until refinement has cost more than that since the last try.
    pub fn try_stored_sometimes(&mut self, stored: Stored, fork: usize) -> Result<Found> {
        let walker = &self.state.walker;
        let splits = (walker.partition.trail.len() - walker.splits_at(fork)) as u64;
        if !walker.partition.is_discrete() && self.meter.work() - self.state.last_try < 2 * splits {
            return Ok(Found::Nothing);
        }
        let found = self.try_stored(stored, fork)?;
        self.state.last_try = self.meter.work();
        Ok(found)
    }

    /// Bets that a child is equivalent to its sibling above a stored node, and repeats that node's splits until an
    /// automorphism shows. The walker is left where it was.
    pub fn probe(&mut self, stored: Stored, vertex: usize, trace_start: usize) -> Result<Found> {
        let (fork, trace) = (self.state.walker.depth(), core::mem::take(&mut self.state.best.trace));
        self.state.last_try = self.meter.work();
        let found = self.descend(stored, vertex, Blueprint(&trace.words[trace_start..]));
        self.state.best.trace = trace;
        self.state.walker.return_to(fork);
        found
    }

    fn descend(&mut self, stored: Stored, vertex: usize, mut blueprint: Blueprint<'_>) -> Result<Found> {
        let fork = self.state.walker.depth();
        // Where there is symmetry, a child that does not fit mostly has a sibling that does.
        let is_symmetric = stored == Stored::Best && self.state.known.generators.len() > 0;
        let mut allowance = if is_symmetric { self.size() } else { 0 };
        let mut entered = self.enter(vertex, &mut blueprint)?;
        while entered {
            let found = self.try_stored_sometimes(stored, fork)?;
            let State { walker, best, dead_end, .. } = &*self.state;
            let (other, partition) = (if stored == Stored::Best { &best.leaf } else { dead_end }, &walker.partition);
            let target =
                other.targets.get(walker.depth()).map(|cell| partition.cell_of(partition.order[cell.get()].get()));
            match target.filter(|&cell| partition.size(cell) > 1) {
                _ if found != Found::Nothing => return Ok(found),
                Some(cell) => {
                    let first = other.likeliest_child(walker.depth(), partition, cell);
                    entered = self.enter_any(cell, first, &mut blueprint, &mut allowance)?;
                }
                None if partition.is_discrete() => break,
                None => return self.try_stored(stored, fork),
            }
        }
        Ok(Found::Nothing)
    }

    /// Goes to a child in this cell that fits the blueprint. Those that do not are paid from the allowance.
    fn enter_any(
        &mut self,
        cell: usize,
        first: usize,
        blueprint: &mut Blueprint<'_>,
        allowance: &mut u64,
    ) -> Result<bool> {
        let (mut child, mut tried) = (first, 0);
        loop {
            let (mut rest, before) = (*blueprint, self.meter.work());
            if self.enter(child, &mut rest)? {
                *blueprint = rest;
                return Ok(true);
            }
            *allowance = allowance.saturating_sub(self.meter.work() - before);
            let State { walker, siblings, .. } = &mut *self.state;
            if tried == 0 && *allowance > 0 {
                // Each child reorders the cell.
                self.meter.collect(siblings, walker.partition.members(cell).iter().copied())?;
                siblings.retain(|sibling| sibling.get() != first);
            }
            let Some(next) = siblings.get(tried).filter(|_| *allowance > 0) else { return Ok(false) };
            (child, tried) = (next.get(), tried + 1);
        }
    }
}
