//! Breadth-first search with experimental paths, the paper's Algorithm 2.
//!
//! Each level keeps only the nodes with the best trace, so no subtree is explored and then thrown away.
//! For the group alone any one class of nodes will do, and `child_classes` picks it.

use core::cmp::Ordering;

use super::{
    Goal,
    child_classes::ChildClasses,
    context::Context,
    experiments::Experiments,
    frontier::{Frontier, Step},
    known::Found,
    probe::Stored,
    screening::STREAK_WORK,
};
use crate::{Error, Result, VertexIndex};

#[derive(Default)]
pub(super) struct BreadthFirst<I> {
    frontier: Frontier<I>,
    experiments: Experiments<I>,
    classes: ChildClasses<I>,
}

/// Why a level was not finished.
enum Stop {
    NoRoom,
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

fn room(fits: bool) -> Result<(), Stop> {
    if fits { Ok(()) } else { Err(Stop::NoRoom) }
}

impl<I: VertexIndex> BreadthFirst<I> {
    /// Searches from the root, which must be no leaf. Returns `false` if it runs out of spare memory.
    pub fn run(&mut self, cx: &mut Context<'_, I>) -> Result<bool> {
        cx.state.walker.return_to(0);
        self.experiments.reset(cx.meter);
        if !self.frontier.plant(cx.meter)? {
            return Ok(false);
        }
        loop {
            let cx = cx.with(cx.tree, cx.goal);
            let mut pass =
                Pass { search: self, cx, best_is_leaf: None, has_classes: false, streak: 0, screened_out: 0 };
            match pass.run() {
                Ok(true) => break,
                Ok(false) => {}
                Err(Stop::NoRoom) => return Ok(false),
                Err(Stop::Error(error)) => return Err(error),
            }
        }
        let best = &mut cx.state.best;
        debug_assert_eq!(self.frontier.weights(&best.leaf.path).count(), best.leaf.path.len(), "the best path is kept");
        if cx.goal == Goal::Group {
            self.frontier
                .weights(&best.leaf.path)
                .try_for_each(|size| best.group_order.multiply(size as u64, cx.meter))?;
        }
        Ok(true)
    }
}

/// The making of one level.
struct Pass<'a, I> {
    search: &'a mut BreadthFirst<I>,
    cx: Context<'a, I>,
    /// The best node is the first with the best trace of this level, once there is one.
    best_is_leaf: Option<bool>,
    has_classes: bool,
    /// The work of the children rejected in a row, and how many more of their siblings the workers have rejected.
    streak: u64,
    screened_out: usize,
}

impl<I: VertexIndex> Pass<'_, I> {
    /// Makes the next level, and tells whether it is the last.
    fn run(&mut self) -> Result<bool, Stop> {
        self.cx.state.best.trace.words.clear();
        room(self.search.frontier.begin_level(self.cx.meter)?)?;
        loop {
            match self.search.frontier.advance(&mut self.cx.state.known, self.cx.meter)? {
                Step::Parent => self.expand()?,
                Step::Child(_) if self.screened_out > 0 => self.screened_out -= 1,
                Step::Child(vertex) if self.enter(vertex)? => self.visit()?,
                Step::Child(_) => {}
                Step::End => return Ok(self.best_is_leaf.ok_or(Error::Internal)?),
            }
        }
    }

    /// Replays the way to the frontier's present node, and lists its children.
    fn expand(&mut self) -> Result<(), Stop> {
        let (path, cx) = (self.search.frontier.path(), &mut self.cx);
        let shared = path.iter().zip(&cx.state.walker.path).take_while(|(a, b)| a == b).count();
        cx.state.walker.return_to(shared);
        for vertex in &path[shared..] {
            cx.target()?;
            cx.enter(vertex.get(), &mut ())?;
        }
        let target = cx.target()?;
        let BreadthFirst { frontier, experiments, classes } = self.search;
        // The last leaf descends from the level's first node, so only nodes equivalent to that one count for the group.
        if self.has_classes && classes.rules_out(cx, target)? {
            return Ok(());
        }
        room(frontier.sprout(cx.state.walker.partition.members(target), &mut cx.state.known, cx.meter)?)?;
        if cx.goal == Goal::Group && !self.has_classes && !frontier.has_one_child_only() {
            room(classes.take(cx, frontier, experiments)?)?;
            self.has_classes = true;
        }
        Ok(())
    }

    /// Goes to a child, unless its trace is worse than the best.
    fn enter(&mut self, child: usize) -> Result<bool> {
        let (frontier, cx) = (&self.search.frontier, &mut self.cx);
        if frontier.has_one_child_only() {
            return cx.enter(child, &mut ());
        }
        let (improve, before) = (cx.goal == Goal::Form, cx.meter.work());
        let outcome = cx.compare(child, 0, improve, u64::MAX)?.outcome;
        if outcome == Ordering::Less && cx.has_workers() && self.streak > STREAK_WORK {
            cx.meter.room(&mut cx.state.screening.candidates, frontier.children().len())?;
            cx.state.screening.candidates.extend(frontier.later_siblings());
            self.screened_out = cx.screen(0, improve, self.streak)?;
        }
        self.streak = if outcome == Ordering::Less { self.streak + cx.meter.work() - before } else { 0 };
        self.best_is_leaf = self.best_is_leaf.filter(|_| outcome != Ordering::Greater);
        Ok(outcome != Ordering::Less)
    }

    /// Keeps the child just entered, unless it is equivalent to a node that was kept, and leaves it.
    fn visit(&mut self) -> Result<(), Stop> {
        let (BreadthFirst { frontier, experiments, .. }, cx) = (&mut *self.search, &mut self.cx);
        let (depth, is_leaf) = (cx.state.walker.depth(), cx.state.walker.partition.is_discrete());
        let (is_alone, mut found) = (frontier.has_one_child_only(), Found::Nothing);
        debug_assert!(self.best_is_leaf.is_none_or(|best| best == is_leaf), "a leaf ties only with leaves");
        if self.best_is_leaf.is_some() {
            let fork = cx.state.best.leaf.path.iter().zip(&cx.state.walker.path).take_while(|(a, b)| a == b).count();
            found = cx.try_stored(Stored::Best, fork)?;
        }
        if found == Found::Nothing {
            if self.best_is_leaf.is_none() || is_leaf && cx.beats_best()? {
                cx.adopt()?;
                frontier.forget_level();
                frontier.keep();
                self.best_is_leaf = Some(is_leaf);
            } else if !is_leaf {
                frontier.keep();
            }
            if !is_leaf && !is_alone {
                found = experiments.run(cx)?;
            }
        }
        room(found != Found::Lost)?;
        cx.state.walker.return_to(depth - 1);
        if frontier.prune(&mut cx.state.known, cx.meter)? {
            experiments.reward(cx.meter);
        }
        Ok(())
    }
}
