//! A lane is the paper's search of one tree, which can pause after any step and go on later.

use super::{
    breadth_first::BreadthFirst,
    budget::Budget,
    context::{Context, Progress},
    depth_first::DepthFirst,
};
use crate::{Result, VertexIndex};

#[derive(Default)]
pub(super) struct Lane<I> {
    pub depth_first: DepthFirst<I>,
    pub breadth_first: BreadthFirst<I>,
    is_breadth_first: bool,
}

impl<I: VertexIndex> Lane<I> {
    /// Begins at the root, which must be no leaf: depth first if that has a budget.
    pub fn start(&mut self, cx: &mut Context<'_, I>, budget: Option<Budget>) {
        self.is_breadth_first = budget.is_none();
        match budget {
            Some(budget) => self.depth_first.start(cx, budget),
            None => self.breadth_first.start(cx),
        }
    }

    /// Goes on until the meter reads `until`, and tells whether it has finished.
    ///
    /// A depth-first search that has spent its budget makes way for a breadth-first one. If that runs out of memory, a
    /// depth-first search with no budget finishes the job.
    pub fn resume(&mut self, cx: &mut Context<'_, I>, until: u64) -> Result<bool> {
        loop {
            let Self { depth_first, breadth_first, is_breadth_first } = self;
            match if *is_breadth_first { breadth_first.resume(cx, until) } else { depth_first.resume(cx, until) }? {
                Progress::GaveUp => self.start(cx, self.is_breadth_first.then_some(Budget::ENDLESS)),
                progress => return Ok(progress == Progress::Finished),
            }
        }
    }
}
