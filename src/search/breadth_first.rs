//! Breadth-first search with experimental paths, the paper's Algorithm 2.
//!
//! Each level keeps only the nodes with the best trace, so no subtree is explored and then thrown away.
//! For the group alone any one class of nodes will do, and `child_classes` picks it.

use core::cmp::Ordering;

use super::{
    Goal,
    best::Best,
    child_classes::ChildClasses,
    context::{Context, Progress},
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
    /// `None` until the root is planted.
    level: Option<Level>,
}

/// The level being made.
#[derive(Default)]
struct Level {
    /// The best node is the first with the best trace of this level, once there is one.
    best_is_leaf: Option<bool>,
    has_classes: bool,
    /// The work of the children rejected in a row, and how many more of their siblings the workers have rejected.
    streak: u64,
    screened_out: usize,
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
    /// Begins at the root, which must be no leaf.
    pub fn start(&mut self, cx: &mut Context<'_, I>) {
        cx.state.walker.return_to(0);
        self.experiments.reset(cx.meter);
        self.classes.reset();
        self.level = None;
    }

    /// Goes on until the meter reads `until`. It gives up if it runs out of spare memory.
    pub fn resume(&mut self, cx: &mut Context<'_, I>, until: u64) -> Result<Progress> {
        let Self { frontier, experiments, classes, level } = self;
        let is_new = level.is_none();
        let level = level.get_or_insert_default();
        match (Pass { frontier, experiments, classes, level, cx: cx.with(cx.tree, cx.goal) }).run(is_new, until) {
            Ok(progress) => Ok(progress),
            Err(Stop::NoRoom) => Ok(Progress::GaveUp),
            Err(Stop::Error(error)) => Err(error),
        }
    }
}

struct Pass<'a, I> {
    frontier: &'a mut Frontier<I>,
    experiments: &'a mut Experiments<I>,
    classes: &'a mut ChildClasses<I>,
    level: &'a mut Level,
    cx: Context<'a, I>,
}

impl<I: VertexIndex> Pass<'_, I> {
    fn run(&mut self, is_new: bool, until: u64) -> Result<Progress, Stop> {
        if is_new {
            room(self.frontier.plant(self.cx.meter)?)?;
            self.begin_level()?;
        }
        while self.cx.meter.work() < until {
            if self.classes.is_busy() {
                self.classes.step(&mut self.cx, self.frontier)?;
                continue;
            }
            match self.frontier.advance(&mut self.cx.state.known, self.cx.meter)? {
                Step::Parent => self.expand()?,
                Step::Child(_) if self.level.screened_out > 0 => self.level.screened_out -= 1,
                Step::Child(vertex) if self.enter(vertex)? => self.visit()?,
                Step::Child(_) => {}
                Step::End if self.level.best_is_leaf.ok_or(Error::Internal)? => return Ok(self.finish()?),
                Step::End => self.begin_level()?,
            }
        }
        Ok(Progress::Paused)
    }

    fn begin_level(&mut self) -> Result<(), Stop> {
        *self.level = Level::default();
        self.cx.state.best.trace.words.clear();
        room(self.frontier.begin_level(self.cx.meter)?)
    }

    fn finish(&mut self) -> Result<Progress> {
        let Best { leaf, group_order, .. } = &mut self.cx.state.best;
        debug_assert_eq!(self.frontier.weights(&leaf.path).count(), leaf.path.len(), "the best path is kept");
        for size in self.frontier.weights(&leaf.path).filter(|_| self.cx.goal == Goal::Group) {
            group_order.multiply(size as u64, self.cx.meter)?;
        }
        Ok(Progress::Finished)
    }

    /// Replays the way to the frontier's present node, and lists its children.
    fn expand(&mut self) -> Result<(), Stop> {
        let (path, cx) = (self.frontier.path(), &mut self.cx);
        let shared = path.iter().zip(&cx.state.walker.path).take_while(|(a, b)| a == b).count();
        cx.state.walker.return_to(shared);
        for vertex in &path[shared..] {
            cx.target()?;
            cx.enter(vertex.get(), &mut ())?;
        }
        let target = cx.target()?;
        let (frontier, classes) = (&mut *self.frontier, &mut *self.classes);
        // The last leaf descends from the level's first node, so only nodes equivalent to that one count for the group.
        if self.level.has_classes && classes.rules_out(cx, target)? {
            return Ok(());
        }
        room(frontier.sprout(cx.state.walker.partition.members(target), &mut cx.state.known, cx.meter)?)?;
        if cx.goal == Goal::Group && !self.level.has_classes && !frontier.has_one_child_only() {
            room(classes.begin(cx, frontier)?)?;
            self.level.has_classes = true;
        }
        Ok(())
    }

    /// Goes to a child, unless its trace is worse than the best.
    fn enter(&mut self, child: usize) -> Result<bool> {
        let (frontier, cx) = (&self.frontier, &mut self.cx);
        if frontier.has_one_child_only() {
            return cx.enter(child, &mut ());
        }
        let (improve, before) = (cx.goal == Goal::Form, cx.meter.work());
        let outcome = cx.compare(child, 0, improve, u64::MAX)?.outcome;
        if outcome == Ordering::Less && cx.has_workers() && self.level.streak > STREAK_WORK {
            cx.meter.room(&mut cx.state.screening.candidates, frontier.children().len())?;
            cx.state.screening.candidates.extend(frontier.later_siblings());
            self.level.screened_out = cx.screen(0, improve, self.level.streak)?;
        }
        self.level.streak = if outcome == Ordering::Less { self.level.streak + cx.meter.work() - before } else { 0 };
        self.level.best_is_leaf = self.level.best_is_leaf.filter(|_| outcome != Ordering::Greater);
        Ok(outcome != Ordering::Less)
    }

    /// Keeps the child just entered, unless it is equivalent to a node that was kept, and leaves it.
    fn visit(&mut self) -> Result<(), Stop> {
        let (frontier, experiments, cx) = (&mut *self.frontier, &mut *self.experiments, &mut self.cx);
        let (depth, is_leaf) = (cx.state.walker.depth(), cx.state.walker.partition.is_discrete());
        let (is_alone, mut found) = (frontier.has_one_child_only(), Found::Nothing);
        debug_assert!(self.level.best_is_leaf.is_none_or(|best| best == is_leaf), "a leaf ties only with leaves");
        if self.level.best_is_leaf.is_some() {
            let fork = cx.state.best.leaf.path.iter().zip(&cx.state.walker.path).take_while(|(a, b)| a == b).count();
            found = cx.try_stored(Stored::Best, fork)?;
        }
        if found == Found::Nothing {
            if self.level.best_is_leaf.is_none() || is_leaf && cx.beats_best()? {
                cx.adopt()?;
                frontier.forget_level();
                frontier.keep();
                self.level.best_is_leaf = Some(is_leaf);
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
