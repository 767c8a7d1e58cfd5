//! Threads within one graph: they share the rejection of siblings, and the parts of a costly value.
//!
//! The crew only reports what the searching thread would have found itself, so no answer depends on its size.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::walker::{Tree, Walker};
use crate::{Error, VertexIndex, meter::Meter, trace::Screen};

/// A hand reports back after this much work, so that limits and the cancel hook stay prompt.
const SHIFT_WORK: u64 = 1 << 23;

/// Waking the other threads pays only after siblings have been rejected for this much work in a row.
pub(super) const STREAK_WORK: u64 = 1 << 12;

#[derive(Default)]
pub(super) struct Crew<I> {
    hands: Vec<Hand<I>>,
    /// Whether the hands are set up for the present graph.
    briefed: bool,
    /// The siblings to screen.
    pub candidates: Vec<I>,
}

#[derive(Default)]
struct Hand<I> {
    walker: Walker<I>,
    meter: Meter,
    error: Option<Error>,
}

impl<I: VertexIndex> Crew<I> {
    /// Forgets the last graph.
    pub fn reset(&mut self) {
        self.briefed = false;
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
        let candidates = core::mem::take(&mut self.candidates);
        let rejected =
            self.share(tree, walker, candidates.len(), (4 * streak).min(SHIFT_WORK), meter, |walker, index, meter| {
                let mut screen = record;
                if walker.open(tree, candidates[index].get(), &mut screen, meter)? {
                    walker.leave();
                }
                Ok(screen.rejected)
            });
        self.candidates = candidates;
        if walker.depth() == 0 && tree.has_values_at(0) {
            self.hands.iter().for_each(|hand| walker.evaluator.learn(&hand.walker.evaluator));
        }
        rejected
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
        if parts > 1 && !walker.evaluator.knows(vertex) {
            while done < parts {
                done += self.share(tree, walker, parts - done, SHIFT_WORK, meter, |walker, index, meter| {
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

    /// Runs tasks in order of index, each on a copy of the walker, until one returns `false` or the shift ends.
    /// Returns how many from the first on returned `true`.
    fn share(
        &mut self,
        tree: &Tree<'_, I>,
        walker: &Walker<I>,
        count: usize,
        shift_work: u64,
        meter: &mut Meter,
        task: impl Fn(&mut Walker<I>, usize, &mut Meter) -> Result<bool, Error> + Sync,
    ) -> Result<usize, Error> {
        while self.hands.len() < tree.threads {
            meter.push(&mut self.hands, Hand::default())?;
        }
        let (next, end, briefed) = (AtomicUsize::new(0), AtomicUsize::new(count), self.briefed);
        let shift = |Hand { walker: own, meter, .. }: &mut Hand<I>| {
            own.imitate(tree, walker, briefed, meter)?;
            while meter.work() < shift_work {
                let index = next.fetch_add(1, Relaxed);
                if index >= end.load(Relaxed) {
                    break;
                }
                if !task(own, index, meter)? {
                    end.fetch_min(index, Relaxed);
                }
            }
            Ok(())
        };
        let held = |hands: &[Hand<I>]| hands.iter().map(|hand| hand.meter.used).sum::<usize>();
        let before = held(&self.hands);
        run_all(&mut self.hands, |hand| hand.error = shift(hand).err());

        meter.used -= before;
        meter.claim_spare(held(&self.hands));
        let stats = self.hands.iter_mut().map(|hand| core::mem::take(&mut hand.meter.stats));
        let (work, refinements) =
            stats.fold((0, 0), |(work, count), stats| (work + stats.work, count + stats.refinements));
        meter.stats.refinements += refinements;
        self.hands.iter().find_map(|hand| hand.error).map_or(Ok(()), Err)?;
        self.briefed = true;
        meter.tick(work as usize)?;
        Ok(next.into_inner().min(end.into_inner()))
    }
}

/// Runs the first item on this thread, and the others beside it.
fn run_all<T: Send>(items: &mut [T], run: impl Fn(&mut T) + Sync) {
    #[cfg(feature = "rayon")]
    if let [first, others @ ..] = items {
        rayon::in_place_scope(|scope| {
            others.iter_mut().for_each(|item| scope.spawn(|_| run(item)));
            run(first);
        });
    }
    #[cfg(not(feature = "rayon"))]
    items.iter_mut().for_each(run);
}
