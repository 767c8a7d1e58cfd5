//! Copies of the walker, one for each thread, that take numbered tasks in turn.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{
    fork::run_all,
    walker::{Tree, Walker},
};
use crate::{Error, VertexIndex, meter::Meter};

#[derive(Default)]
pub(super) struct Team<I> {
    hands: Vec<Hand<I>>,
    /// Whether the hands are set up for the present graph.
    briefed: bool,
}

#[derive(Default)]
struct Hand<I> {
    walker: Walker<I>,
    meter: Meter,
    error: Option<Error>,
}

impl<I: VertexIndex> Team<I> {
    /// Forgets the last graph.
    pub fn reset(&mut self) {
        self.briefed = false;
    }

    /// Runs tasks in order of index, each on a copy of the walker, until one returns `false` or the shift ends.
    /// Returns how many from the first on returned `true`. The walker gets the root values that they found.
    pub fn share(
        &mut self,
        tree: &Tree<'_, I>,
        walker: &mut Walker<I>,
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
        if walker.depth() == 0 && tree.has_values_at(0) {
            self.hands.iter().for_each(|hand| walker.evaluator.learn(&hand.walker.evaluator));
        }
        meter.tick(work as usize)?;
        Ok(next.into_inner().min(end.into_inner()))
    }
}
