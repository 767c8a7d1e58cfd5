//! Breadth-first search with experimental paths, the paper's Algorithm 2.
//!
//! Each level keeps only the nodes with the best trace, so no subtree is explored and then thrown away.
//! For the group alone any one class of nodes will do, and the search keeps the rarest that it sees.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{
    Goal,
    context::Context,
    experiments::Experiments,
    frontier::{Frontier, Step},
    known::Found,
    probe::Stored,
    screening::STREAK_WORK,
};
use crate::{Error, Result, VertexIndex, sort::Sort, trace::Digest};

/// How many children show where the traces of a level part.
const SAMPLE: usize = 12;

#[derive(Default)]
pub(super) struct BreadthFirst<I> {
    frontier: Frontier<I>,
    experiments: Experiments<I>,
    /// For the group: the (digest, weight, vertex) of each child of the level's first node, ascending.
    census: Vec<(u64, I, I)>,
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
            let mut pass = Pass { search: self, cx, best_is_leaf: None, surveyed: None, streak: 0, screened_out: 0 };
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
    /// How many words of a trace its digests take, once the census has been taken.
    surveyed: Option<usize>,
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
        // The last leaf descends from the level's first node, so only nodes equivalent to that one count for the group.
        // One child tells most others apart.
        if let Some(words) = self.surveyed {
            let digest = self.digest(self.cx.state.walker.partition.order[target].get(), words)?;
            if self.search.census.binary_search_by_key(&digest, |entry| entry.0).is_err() {
                return Ok(());
            }
        }
        let (frontier, state) = (&mut self.search.frontier, &mut *self.cx.state);
        room(frontier.sprout(state.walker.partition.members(target), &mut state.known, self.cx.meter)?)?;
        if self.cx.goal == Goal::Group && self.surveyed.is_none() && !frontier.has_one_child_only() {
            self.survey()?;
        }
        Ok(())
    }

    fn digest(&mut self, child: usize, words: usize) -> Result<u64> {
        let mut digest = Digest::first(words);
        if self.cx.enter(child, &mut digest)? {
            self.cx.state.walker.leave();
        }
        Ok(digest.hash)
    }

    /// How many words tell the children apart. Where most of a sample soon part from the first, the rest is not read.
    fn telling_words(&mut self) -> Result<usize> {
        let (mut parted, mut longest) = (0, 0);
        for place in 0..if self.search.census.len() > 4 * SAMPLE { SAMPLE } else { 0 } {
            let verdict = self.cx.compare(self.search.census[place].2.get(), 0, place == 0, u64::MAX)?;
            match verdict.entered {
                Some(_) => self.cx.state.walker.leave(),
                None => (parted, longest) = (parted + 1, longest.max(verdict.shared)),
            }
            if place > 2 * parted + 2 {
                break;
            }
        }
        self.cx.state.best.trace.words.clear();
        Ok(if parted >= SAMPLE / 2 { longest + longest / 2 + 2 } else { usize::MAX })
    }

    /// Takes the census, and records the trace of its rarest class.
    fn survey(&mut self) -> Result<(), Stop> {
        let BreadthFirst { frontier, census, .. } = &mut *self.search;
        census.clear();
        room(self.cx.meter.grow_spare(census, frontier.children().len())?)?;
        census.extend(frontier.children().map(|(vertex, weight)| (0, weight, vertex)));
        let words = self.telling_words()?;
        for place in 0..self.search.census.len() {
            self.search.census[place].0 = self.digest(self.search.census[place].2.get(), words)?;
        }
        self.search.census.sort_in_place();
        let classes = self.search.census.chunk_by(|a, b| a.0 == b.0);
        let rarest = classes.min_by_key(|class| class.iter().map(|entry| entry.1.get()).sum::<usize>());
        let rarest = rarest.ok_or(Error::Internal)?;
        self.search.frontier.thin_out(|vertex, weight| rarest.binary_search(&(rarest[0].0, weight, vertex)).is_ok());
        self.cx.compare(rarest[0].2.get(), 0, true, u64::MAX)?;
        self.cx.state.walker.leave();
        self.surveyed = Some(words);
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
