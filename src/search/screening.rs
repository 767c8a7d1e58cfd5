//! Threads within one graph: workers share the rejection of siblings, and the parts of a costly value.
//!
//! They only report what the searching thread would have found itself, so no answer depends on their number.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{
    context::{Context, State},
    workers::{Tasks, Workers},
};
use crate::{
    Result, VertexIndex,
    marks::Marks,
    refine::invariant::{Child, Invariants},
    trace::{Screen, invariant_word},
};

/// A worker reports back after this much work, so that limits and the cancel hook stay prompt.
const MOST_WORK: u64 = 1 << 23;

/// Waking the other threads pays only after siblings have been rejected for this much work in a row.
pub(super) const STREAK_WORK: u64 = 1 << 12;

/// With fewer orbits, most children of the root are pruned before their turn. The workers then share each value.
const MANY_ORBITS: usize = 24;

#[derive(Default)]
pub(super) struct Screening<I> {
    workers: Workers<I>,
    /// The siblings to screen.
    pub candidates: Vec<I>,
    /// The children of the root whose values are to be found.
    unvalued: Vec<I>,
    listed: Marks,
}

impl<I: VertexIndex> Screening<I> {
    /// Forgets the last graph or invariant.
    pub fn reset(&mut self) {
        self.workers.reset();
    }
}

impl<I: VertexIndex> Context<'_, I> {
    /// The number of leading candidates that [`compare`](Self::compare) would reject on these terms.
    ///
    /// It works for a few times as long as the `streak` of rejections so far, so a search can still give up early.
    pub fn screen(&mut self, start: usize, improve: bool, streak: u64) -> Result<usize> {
        let State { walker, screening, .. } = &*self.state;
        let (invariant, work) = (self.tree.invariant.filter(|_| walker.depth() == 0), (4 * streak).min(MOST_WORK));
        if screening.candidates.len() < 2 || invariant.is_some() && walker.evaluator.known_count() < MANY_ORBITS {
            return Ok(0);
        }
        if let Some(invariant) = invariant
            && let rejected @ 1.. = self.screen_by_values(invariant, start, improve, work)?
        {
            return Ok(rejected);
        }
        let State { walker, best, screening: Screening { workers, candidates, .. }, .. } = &mut *self.state;
        let (tree, record) = (&self.tree, Screen::new(&best.trace.words[start..], improve));
        let (tasks, depth) =
            (Tasks { count: candidates.len(), threads: self.threads, work, need_node: true }, walker.depth());
        workers.share(tree, walker, tasks, self.meter, |walker, index, meter| {
            let mut screen = record;
            screen.pass_at = meter.work() + streak;
            walker.open(tree, candidates[index].get(), &mut screen, meter)?;
            walker.return_to(depth);
            Ok(screen.rejected)
        })
    }

    /// The number of leading candidates, children of the root, that lose by their values alone.
    fn screen_by_values(&mut self, invariant: &Invariants<I>, start: usize, improve: bool, work: u64) -> Result<usize> {
        let State { walker, best, screening: Screening { workers, candidates, unvalued, listed }, .. } =
            &mut *self.state;
        let (tree, record) = (&self.tree, Screen::new(&best.trace.words[start..], improve));
        let stand_ins = candidates.iter().map(|child| invariant.stand_in(child.get()));
        // Workers do not see each other's values, so none may be listed twice.
        listed.reset(walker.partition.len(), self.meter)?;
        self.meter.room(unvalued, candidates.len())?;
        let is_new = |&vertex: &usize| walker.evaluator.root_value(vertex).is_none() && listed.insert(vertex);
        unvalued.extend(stand_ins.clone().filter(is_new).map(I::new));
        let loses = |value| record.rejects(invariant_word(value));
        let tasks = Tasks { count: unvalued.len(), threads: self.threads, work, need_node: false };
        workers.share(tree, walker, tasks, self.meter, |walker, index, meter| {
            walker.evaluator.value(invariant, Child::of_root(&tree.graph, unvalued[index].get()), meter).map(loses)
        })?;
        Ok(stand_ins.take_while(|&vertex| walker.evaluator.root_value(vertex).is_some_and(loses)).count())
    }

    /// Computes the value of a child of the root, and leaves it with the walker.
    pub fn share_root_value(&mut self, vertex: usize) -> Result<()> {
        let (State { walker, screening, .. }, tree) = (&mut *self.state, &self.tree);
        let Some(invariant) = tree.invariant else { return Ok(()) };
        let vertex = invariant.stand_in(vertex);
        let (parts, sum, mut done) = (invariant.root_parts(), AtomicUsize::new(0), 0);
        if parts > 1 && walker.evaluator.root_value(vertex).is_none() {
            while done < parts {
                let tasks = Tasks { count: parts - done, threads: self.threads, work: MOST_WORK, need_node: false };
                done += screening.workers.share(tree, walker, tasks, self.meter, |walker, index, meter| {
                    let child = Child { part: done + index, ..Child::of_root(&tree.graph, vertex) };
                    sum.fetch_add(walker.evaluator.part(invariant, child, meter)? as usize, Relaxed);
                    Ok(true)
                })?;
            }
            walker.evaluator.remember(vertex, sum.into_inner() as u64);
        }
        Ok(())
    }
}
