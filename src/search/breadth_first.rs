//! Breadth-first search with experimental paths, the paper's Algorithm 2.
//!
//! Each level keeps only the nodes with the best trace, so no subtree is explored and then thrown away.
//! For the group alone any one class of nodes will do, and the search keeps the rarest that it sees.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{
    Goal,
    crew::STREAK_WORK,
    experiments::Experiments,
    explorer::{Explorer, Model, Terms},
    frontier::{Frontier, Step},
    known::Found,
    walker::Tree,
};
use crate::{Error, VertexIndex, meter::Meter, trace::Digest};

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
    pub fn run(
        &mut self,
        explorer: &mut Explorer<I>,
        tree: &Tree<'_, I>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        explorer.walker.return_to(0);
        self.experiments.reset(meter);
        if !self.frontier.plant(meter)? {
            return Ok(false);
        }
        loop {
            let mut pass = Pass {
                search: self,
                explorer,
                tree,
                goal,
                meter,
                reference_is_leaf: None,
                surveyed: false,
                streak: 0,
                doomed: 0,
            };
            match pass.run() {
                Ok(true) => break,
                Ok(false) => {}
                Err(Stop::NoRoom) => return Ok(false),
                Err(Stop::Error(error)) => return Err(error),
            }
        }
        if goal == Goal::Group {
            for weight in self.frontier.weights(&explorer.reference.path) {
                explorer.order.multiply(weight as u64, meter)?;
            }
        }
        Ok(true)
    }
}

/// The making of one level.
struct Pass<'a, I> {
    search: &'a mut BreadthFirst<I>,
    explorer: &'a mut Explorer<I>,
    tree: &'a Tree<'a, I>,
    goal: Goal,
    meter: &'a mut Meter,
    /// The reference is the first node with the best trace of this level, once there is one.
    reference_is_leaf: Option<bool>,
    /// Whether the census has been taken.
    surveyed: bool,
    /// The work of the children rejected in a row, and how many more of their siblings the crew has rejected.
    streak: u64,
    doomed: usize,
}

impl<I: VertexIndex> Pass<'_, I> {
    /// Makes the next level, and tells whether it is the last.
    fn run(&mut self) -> Result<bool, Stop> {
        self.explorer.trace.words.clear();
        room(self.search.frontier.begin_level(self.meter)?)?;
        loop {
            match self.search.frontier.advance(&mut self.explorer.known, self.meter)? {
                Step::Parent => self.expand()?,
                Step::Child(_) if self.doomed > 0 => self.doomed -= 1,
                Step::Child(vertex) => self.visit(vertex)?,
                Step::End => return Ok(self.reference_is_leaf.ok_or(Error::Internal)?),
            }
        }
    }

    /// Replays the way to the frontier's present node, and lists its children.
    fn expand(&mut self) -> Result<(), Stop> {
        let Self { search, explorer, tree, meter, .. } = self;
        let path = search.frontier.path();
        let shared = path.iter().zip(&explorer.walker.path).take_while(|(a, b)| a == b).count();
        explorer.walker.return_to(shared);
        for vertex in &path[shared..] {
            explorer.walker.target(tree, meter)?;
            explorer.enter(tree, vertex.get(), &mut (), meter)?;
        }
        let target = explorer.walker.target(tree, meter)?;
        let first = explorer.walker.partition.order[target].get();
        // The last leaf descends from the level's first node, so only nodes equivalent to that one count for the group.
        // One child tells most others apart.
        if self.surveyed {
            let digest = self.digest(first)?;
            if self.search.census.binary_search_by_key(&digest, |entry| entry.0).is_err() {
                return Ok(());
            }
        }
        let Self { search, explorer, meter, .. } = self;
        room(search.frontier.sprout(explorer.walker.partition.members(target), &mut explorer.known, meter)?)?;
        if self.goal == Goal::Group && !self.surveyed && !self.search.frontier.has_one_child_only() {
            self.survey()?;
        }
        Ok(())
    }

    fn digest(&mut self, child: usize) -> Result<u64, Error> {
        let mut digest = Digest::whole();
        self.explorer.enter(self.tree, child, &mut digest, self.meter)?;
        self.explorer.walker.leave();
        Ok(digest.hash)
    }

    /// Takes the census, and records the trace of its rarest class.
    fn survey(&mut self) -> Result<(), Stop> {
        let BreadthFirst { frontier, census, .. } = &mut *self.search;
        census.clear();
        room(self.meter.grow_spare(census, frontier.children().len())?)?;
        census.extend(frontier.children().map(|(vertex, weight)| (0, weight, vertex)));
        for place in 0..census.len() {
            self.search.census[place].0 = self.digest(self.search.census[place].2.get())?;
        }
        self.search.census.sort_unstable();
        let classes = self.search.census.chunk_by(|a, b| a.0 == b.0);
        let rarest = classes.min_by_key(|class| class.iter().map(|entry| entry.1.get()).sum::<usize>());
        let child = rarest.ok_or(Error::Internal)?[0].2.get();
        self.explorer.challenge(
            self.tree,
            child,
            Terms { start: 0, improve: true, pause_after: u64::MAX },
            self.meter,
        )?;
        self.explorer.walker.leave();
        self.surveyed = true;
        Ok(())
    }

    /// Refines a child, and keeps it unless it is worse than the record or equivalent to a node that was kept.
    fn visit(&mut self, child: usize) -> Result<(), Stop> {
        let Self { search, explorer, tree, meter, .. } = self;
        let (depth, unrivaled) = (explorer.walker.depth(), search.frontier.has_one_child_only());
        if unrivaled {
            explorer.enter(tree, child, &mut (), meter)?;
        } else {
            let terms = Terms { start: 0, improve: self.goal == Goal::Form, pause_after: u64::MAX };
            let before = meter.work();
            match explorer.challenge(tree, child, terms, meter)?.outcome {
                Ordering::Less => {
                    if tree.threads > 1 && self.streak > STREAK_WORK {
                        meter.room(&mut explorer.crew.candidates, search.frontier.children().len())?;
                        explorer.crew.candidates.extend(search.frontier.later_siblings());
                        self.doomed = explorer.screen(tree, terms.start, terms.improve, self.streak, meter)?;
                    }
                    self.streak += meter.work() - before;
                    return Ok(());
                }
                Ordering::Greater => self.reference_is_leaf = None,
                Ordering::Equal => {}
            }
        }
        self.streak = 0;
        let is_leaf = explorer.walker.partition.is_discrete();
        let mut found = Found::Nothing;
        if self.reference_is_leaf.is_some() {
            let fork = explorer.reference.path.iter().zip(&explorer.walker.path).take_while(|(a, b)| a == b).count();
            found = explorer.try_model(tree, Model::Reference, fork, meter)?;
        }
        if found == Found::Nothing {
            if self.reference_is_leaf.is_none() || is_leaf && explorer.beats_reference(tree, self.goal, meter)? {
                explorer.adopt(tree, self.goal, meter)?;
                search.frontier.forget_level();
                search.frontier.keep();
                self.reference_is_leaf = Some(is_leaf);
            } else if !is_leaf {
                search.frontier.keep();
            }
            if !is_leaf && !unrivaled {
                found = search.experiments.run(explorer, tree, meter)?;
            }
        }
        room(found != Found::Lost)?;
        explorer.walker.return_to(depth);
        if search.frontier.prune(&mut explorer.known, meter)? {
            search.experiments.reward(meter);
        }
        Ok(())
    }
}
