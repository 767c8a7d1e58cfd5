//! Copies of the walker, one for each thread, that take numbered tasks in turn.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::fork::run_all;
use crate::{
    Error, Result, VertexIndex,
    meter::{Meter, PlainMeter},
    rules::{Tree, Walker},
};

#[derive(Default)]
pub(super) struct Workers<I> {
    workers: Vec<Worker<I>>,
    /// Whether their evaluators are set up for the present invariant.
    ready: bool,
}

#[derive(Default)]
struct Worker<I> {
    walker: Walker<I>,
    meter: PlainMeter,
    error: Option<Error>,
}

#[derive(Clone, Copy)]
pub(super) struct Tasks {
    pub count: usize,
    pub threads: usize,
    /// A worker takes no further task once it has done this much.
    pub work: u64,
    /// Whether they read the walker's node. Values at the root do not.
    pub need_node: bool,
}

impl<I: VertexIndex> Workers<I> {
    pub fn reset(&mut self) {
        self.ready = false;
    }

    /// Runs tasks in order of index, each on a copy of the walker, until one returns `false` or the work is spent.
    /// Returns how many from the first on returned `true`. The walker gets the root values that they found.
    pub fn share(
        &mut self,
        tree: &Tree<'_, I>,
        walker: &mut Walker<I>,
        tasks: Tasks,
        meter: &mut Meter,
        task: impl Fn(&mut Walker<I>, usize, &mut Meter) -> Result<bool> + Sync,
    ) -> Result<usize> {
        if tasks.count == 0 {
            return Ok(0);
        }
        while self.workers.len() < tasks.threads {
            meter.push(&mut self.workers, Worker::default())?;
        }
        let (next, end, ready) = (AtomicUsize::new(0), AtomicUsize::new(tasks.count), self.ready);
        let has_root_values = walker.depth() == 0 && tree.has_values_at(0);
        let work = |Worker { walker: own, meter, .. }: &mut Worker<I>| {
            if !ready {
                own.evaluator.reset(walker.partition.len(), meter)?;
            }
            if tasks.need_node {
                own.copy_node(tree, walker, meter)?;
            }
            if has_root_values {
                own.evaluator.learn(&walker.evaluator);
            }
            while meter.work() < tasks.work {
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
        let held = |workers: &[Worker<I>]| workers.iter().map(|worker| worker.meter.used).sum::<usize>();
        let before = held(&self.workers);
        run_all(&mut self.workers, |worker| worker.error = work(worker).err());

        meter.used -= before;
        meter.claim_spare(held(&self.workers));
        let stats = self.workers.iter_mut().map(|worker| core::mem::take(&mut worker.meter.stats));
        let (work, refinements) =
            stats.fold((0, 0), |(work, count), stats| (work + stats.work, count + stats.refinements));
        meter.stats.refinements += refinements;
        self.workers.iter().find_map(|worker| worker.error).map_or(Ok(()), Err)?;
        self.ready = true;
        if has_root_values {
            self.workers.iter().for_each(|worker| walker.evaluator.learn(&worker.walker.evaluator));
        }
        meter.tick(work as usize)?;
        Ok(next.into_inner().min(end.into_inner()))
    }
}
