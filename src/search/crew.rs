//! Threads within one graph: they share the rejection of siblings, and the parts of a costly value.
//!
//! The crew only reports what the searching thread would have found itself, so no answer depends on its size.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{
    team::Team,
    walker::{Tree, Walker},
};
use crate::{
    Error, VertexIndex,
    marks::Marks,
    meter::Meter,
    refine::invariant::Invariant,
    trace::{Screen, invariant_word},
};

/// A hand reports back after this much work, so that limits and the cancel hook stay prompt.
const SHIFT_WORK: u64 = 1 << 23;

/// Waking the other threads pays only after siblings have been rejected for this much work in a row.
pub(super) const STREAK_WORK: u64 = 1 << 12;

#[derive(Default)]
pub(super) struct Crew<I> {
    team: Team<I>,
    /// The siblings to screen.
    pub candidates: Vec<I>,
    /// The children of the root whose values are to be found.
    unvalued: Vec<I>,
    listed: Marks,
}

impl<I: VertexIndex> Crew<I> {
    /// Forgets the last graph.
    pub fn reset(&mut self) {
        self.team.reset();
    }

    /// The number of leading `candidates`, children of the walker's node, that lose against the recorded words.
    ///
    /// It works for a few times as long as the `streak` of rejections so far, so a search can still give up early.
    pub fn screen(
        &mut self,
        tree: &Tree<'_, I>,
        walker: &mut Walker<I>,
        record: Screen<'_>,
        streak: u64,
        meter: &mut Meter,
    ) -> Result<usize, Error> {
        let shift_work = (4 * streak).min(SHIFT_WORK);
        if let Some(invariant) = tree.invariant.filter(|_| walker.depth() == 0) {
            let rejected = self.screen_by_values(tree, invariant, walker, record, shift_work, meter)?;
            if rejected > 0 {
                return Ok(rejected);
            }
        }
        let Self { team, candidates, .. } = self;
        team.share(tree, walker, candidates.len(), shift_work, meter, |walker, index, meter| {
            let mut screen = record;
            screen.pass_at = meter.work() + streak;
            if walker.open(tree, candidates[index].get(), &mut screen, meter)? {
                walker.leave();
            }
            Ok(screen.rejected)
        })
    }

    /// The number of leading `candidates`, children of the root, that lose by their values alone.
    fn screen_by_values(
        &mut self,
        tree: &Tree<'_, I>,
        invariant: &Invariant<I>,
        walker: &mut Walker<I>,
        record: Screen<'_>,
        shift_work: u64,
        meter: &mut Meter,
    ) -> Result<usize, Error> {
        let Self { team, candidates, unvalued, listed } = self;
        let stand_ins = candidates.iter().map(|child| invariant.stand_in(child.get()));
        // Hands do not see each other's values, so none may be listed twice.
        listed.reset(walker.partition.len(), meter)?;
        meter.room(unvalued, candidates.len())?;
        let is_new = |&vertex: &usize| walker.evaluator.root_value(vertex).is_none() && listed.insert(vertex);
        unvalued.extend(stand_ins.clone().filter(is_new).map(I::new));
        let loses = |value| record.rejects(invariant_word(value));
        team.share(tree, walker, unvalued.len(), shift_work, meter, |walker, index, meter| {
            walker.evaluator.value(invariant, &tree.graph, &[], unvalued[index].get(), meter).map(loses)
        })?;
        Ok(stand_ins.take_while(|&vertex| walker.evaluator.root_value(vertex).is_some_and(loses)).count())
    }

    /// Computes the value of a child of the root, and leaves it with the walker.
    pub fn value_at_root(
        &mut self,
        tree: &Tree<'_, I>,
        walker: &mut Walker<I>,
        vertex: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Some(invariant) = tree.invariant else { return Ok(()) };
        let vertex = invariant.stand_in(vertex);
        let (parts, sum, mut done) = (invariant.root_parts(), AtomicUsize::new(0), 0);
        if parts > 1 && walker.evaluator.root_value(vertex).is_none() {
            while done < parts {
                done += self.team.share(tree, walker, parts - done, SHIFT_WORK, meter, |walker, index, meter| {
                    sum.fetch_add(
                        walker.evaluator.root_part(invariant, &tree.graph, vertex, done + index, meter)? as usize,
                        Relaxed,
                    );
                    Ok(true)
                })?;
            }
            walker.evaluator.remember(vertex, sum.into_inner() as u64);
        }
        Ok(())
    }
}
