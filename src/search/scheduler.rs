//! Bounds the work for a group by that of the scheme `1d`.
//!
//! Every reduction and invariant is a bet on the look of a graph, and may lose. So once the preferred search has done
//! [`HEAD_START`] passes over the graph, a lane that searches exactly as `1d` does gets one unit of work for each
//! [`SHARE`] of the other's. The first to finish answers. The lane runs whenever the preferred search polls its meter,
//! so that one need not be able to pause, and everything that it does is counted.

use alloc::vec::Vec;

use super::{
    Goal,
    budget::Budget,
    engine::{Request, Search},
};
use crate::{
    Automorphisms, Result, Stats, VertexIndex,
    graph::Rows,
    meter::Meter,
    optional::HAS_LATEST,
    rules::{Walker, v1::ONE_DIM},
};

const HEAD_START: u64 = 64;
const SHARE: u64 = 4;

/// The list is empty until a graph needs the lane.
#[derive(Default)]
pub(crate) struct Scheduler<I>(Vec<Search<I>>);

/// A graph, and the keys of its vertices.
type Input<'a, I> = (Rows<'a, I>, &'a dyn Fn(usize) -> u64);

impl<I: VertexIndex> Scheduler<I> {
    /// Has `preferred` answer the request, unless the lane finds the group first. Under a byte budget there is no lane.
    pub fn run(
        &mut self,
        (input, request): (Input<'_, I>, Request<'_, I>),
        group: &mut Automorphisms<I>,
        meter: &mut Meter,
        preferred: &mut dyn FnMut(&mut Automorphisms<I>, &mut Meter) -> Result<()>,
    ) -> Result<()> {
        let is_bounded = request.goal == Goal::Group && request.rules.version > 1;
        if !HAS_LATEST || !is_bounded || request.options.max_bytes != usize::MAX {
            return preferred(group, meter);
        }
        let (start, mut is_started) = (meter.work(), false);
        let outcome = meter.beside(&mut |meter| preferred(group, meter), &mut |done: &Stats, meter| {
            let until = start + (done.work - start).saturating_sub(HEAD_START * input.0.size()) / SHARE;
            Ok(meter.work() < until && self.resume((input, request), (&mut is_started, until), meter)?)
        })?;
        if outcome.is_none() {
            group.reset(input.0.vertex_count());
            group.assign(self.0[0].state.group(), meter)?;
        }
        Ok(())
    }

    /// Tells whether the lane has found the group.
    fn resume(
        &mut self,
        ((rows, key), request): (Input<'_, I>, Request<'_, I>),
        (is_started, until): (&mut bool, u64),
        meter: &mut Meter,
    ) -> Result<bool> {
        if self.0.is_empty() {
            meter.push(&mut self.0, Search::default())?;
        }
        let (search, is_new) = (&mut self.0[0], !core::mem::replace(is_started, true));
        if is_new {
            search.state.walker.set_root(rows, key, meter)?;
            search.state.walker.refine_root(&ONE_DIM, rows, meter)?;
            search.plant(rows, true, request.options.seed, meter)?;
        }
        search.with_context(rows, Goal::Group, (Request { rules: &ONE_DIM, ..request }, None), meter, |strategy, cx| {
            cx.threads = 1;
            if is_new {
                cx.walk(Walker::plant)?;
                if cx.state.walker.partition.is_discrete() {
                    return cx.adopt().map(|()| true);
                }
                strategy.lane.start(cx, Some(Budget::BRIEF));
            }
            strategy.lane.resume(cx, until)
        })
    }
}
