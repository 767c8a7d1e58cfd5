//! Depth-first search: one path down to a leaf, then back up, matching each other child against that path.
//!
//! It needs memory for one path only, and where nodes with equal traces are equivalent it is all that is needed:
//! each child costs one probe, and a generator found low in the tree prunes at every level above. Where probes
//! keep failing it gives up in favor of the breadth-first search, unless memory forbids.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{
    Goal,
    budget::{Budget, Spending},
    children::{Children, Pruning},
    context::{Context, Progress, State, Verdict},
    known::{Account, Found, Side},
    probe::Stored,
    screening::STREAK_WORK,
};
use crate::{Result, VertexIndex, mix::mix_pair, rules::PartsPolicy, sort::Sort};

/// Cells up to this size are mostly orbits, so the first child is explored without a look at the others.
const SMALL_CELL: usize = 8;

/// The number of transitive levels of a tree whose leaves are all equivalent.
pub(super) const ALL_LEVELS: usize = usize::MAX;

/// A node of the present path whose children are being tried.
#[derive(Clone, Copy, Default)]
struct Level<I> {
    children: Children<I>,
    /// Where the children's traces start.
    trace_start: usize,
    /// The total of work at which Schreier–Sims is next worth its price here.
    sift_at: u64,
    /// Whether the stored dead end lies below a child that is finished.
    above_dead_end: bool,
    /// Whether a child with the best trace has turned out to be a dead end.
    had_dead_end: bool,
    probe_failed: bool,
    /// Whether a child was left that is not among the recorded failures.
    has_unrecorded: bool,
}

/// What is known of a node of the best path, once all its children are dealt with.
#[derive(Clone, Copy, Default)]
struct Finished {
    /// Whether its children with the best trace are one orbit, and whether all its children are.
    has_no_dead_end: bool,
    is_transitive: bool,
    /// Whether all its children that differ from the best are among the recorded failures.
    is_recorded: bool,
}

#[derive(Default)]
pub(super) struct DepthFirst<I> {
    levels: Vec<Level<I>>,
    /// By depth, for the finished part of the best path, when the group is the goal.
    finished: Vec<Finished>,
    at: Position,
}

#[derive(Default)]
struct Position {
    spending: Spending,
    /// The depth at which the path leaves the best path. `None` while the best traces have no leaf yet.
    fork: Option<usize>,
    /// How much of the best path its stabilizer is known to fix.
    stabilized: usize,
    /// The total of work when a child was last entered or left, so that all since went into rejections.
    streak_from: u64,
    /// The total of work from which dead ends are again worth storing and probing.
    dead_end_at: u64,
    transitive_levels: usize,
    /// A Bloom filter of where and how the children of the best path's nodes differ from it.
    failures: [u64; 32],
}

impl<I: VertexIndex> DepthFirst<I> {
    /// Searches from the root, which must be no leaf. It returns `None` if it gives up, which takes a dead end and so
    /// proves that the leaves are not all equivalent.
    ///
    /// Otherwise the result is the number of leading levels at which the best path's target cell is one orbit.
    pub fn run(&mut self, cx: &mut Context<'_, I>, budget: Budget) -> Result<Option<usize>> {
        self.start(cx, budget);
        Ok((self.resume(cx, u64::MAX)? == Progress::Finished).then_some(self.at.transitive_levels))
    }

    pub fn start(&mut self, cx: &mut Context<'_, I>, budget: Budget) {
        cx.state.walker.return_to(0);
        cx.state.best.trace.words.clear();
        self.levels.clear();
        let (spending, work) = (Spending::new(budget, cx.meter.work()), cx.meter.work());
        self.at = Position { spending, streak_from: work, dead_end_at: work, ..Position::default() };
    }

    /// Goes on until the meter reads `until`.
    pub fn resume(&mut self, cx: &mut Context<'_, I>, until: u64) -> Result<Progress> {
        let Self { levels, finished, at } = self;
        Run { levels, finished, at, cx: cx.with(cx.tree, cx.goal) }.run(until)
    }
}

struct Run<'a, I> {
    levels: &'a mut Vec<Level<I>>,
    finished: &'a mut Vec<Finished>,
    at: &'a mut Position,
    cx: Context<'a, I>,
}

impl<I: VertexIndex> Run<'_, I> {
    fn run(mut self, until: u64) -> Result<Progress> {
        if self.levels.is_empty() {
            self.begin_level(0)?;
        }
        while let Some(depth) = self.levels.len().checked_sub(1) {
            debug_assert!(self.cx.state.walker.depth() == depth && self.at.fork <= Some(depth));
            if self.work() >= until {
                return Ok(Progress::Paused);
            }
            self.at.spending.begin_step(self.work());
            let dead_end = match self.next_child(depth)? {
                Some(child) => !self.probe(depth, child)? && self.try_child(depth, child, true)?,
                None => match self.levels[depth].children.leader.take() {
                    Some(leader) => self.try_child(depth, leader.get(), false)?,
                    None => self.end_level(depth)?,
                },
            };
            if !dead_end || self.levels.len() != depth + 1 {
                self.at.streak_from = self.work();
            }
            // A dead end shows that the leaves are not all equivalent, so the full tree decides.
            let must_yield = self.cx.tree.parts == PartsPolicy::Watch && self.cx.state.walker.saw_difference;
            if dead_end && (must_yield || self.at.spending.fail(self.work())) {
                return Ok(Progress::GaveUp);
            }
        }
        Ok(Progress::Finished)
    }

    fn work(&self) -> u64 {
        self.cx.meter.work()
    }

    /// Whether a better trace replaces the best. For the group, any leaf will do once there is one.
    fn improves(&self) -> bool {
        self.cx.goal == Goal::Form || self.at.fork.is_none()
    }

    fn begin_level(&mut self, trace_start: usize) -> Result<()> {
        let sift_at = self.work() + self.cx.state.known.sifting_price(self.levels.len()) / 2;
        self.cx.meter.push(self.levels, Level { trace_start, sift_at, ..Level::default() })
    }

    /// Leaves a node whose children are exhausted, and tells whether it was a dead end.
    fn end_level(&mut self, depth: usize) -> Result<bool> {
        if self.at.fork != Some(depth) {
            let mut stored = self.levels[depth].above_dead_end;
            if !stored && self.at.dead_end_at <= self.work() {
                self.cx.state.dead_end.store(&self.cx.state.walker, self.cx.meter)?;
                self.at.dead_end_at += self.cx.state.walker.partition.len() as u64;
                stored = true;
            }
            self.backjump(depth - 1, stored);
            return Ok(true);
        }
        // Each child was matched with the best one or shown to differ, so this orbit is the true one.
        self.stabilize_best(depth)?;
        let (target, State { walker, known, best, .. }) = (self.cx.target()?, &mut *self.cx.state);
        debug_assert!(best.leaf.path.starts_with(&walker.path), "the order is read along the best path");
        let orbit = known.orbits(Side::Best).size_of(best.leaf.path[depth].get());
        debug_assert!(orbit <= walker.partition.size(target), "an orbit lies inside a cell");
        let transitive = orbit == walker.partition.size(target);
        if self.cx.goal == Goal::Group {
            best.group_order.multiply(orbit as u64, self.cx.meter)?;
            self.finished[depth] = Finished {
                has_no_dead_end: !self.levels[depth].had_dead_end,
                is_transitive: transitive,
                is_recorded: !self.levels[depth].has_unrecorded,
            };
        }
        if !transitive {
            self.at.transitive_levels = depth;
        }
        self.resume_at(depth.checked_sub(1));
        Ok(false)
    }

    /// Goes back from a child of the node at this depth that had the best trace and was a dead end.
    fn backjump(&mut self, mut depth: usize, above_dead_end: bool) {
        // Were this node equivalent to the best path's, any such child would have done. So it is not.
        while self.cx.goal == Goal::Group && self.at.fork < Some(depth) && self.finished[depth].has_no_dead_end {
            depth -= 1;
        }
        self.resume_at(Some(depth));
        let level = &mut self.levels[depth];
        (level.had_dead_end, level.above_dead_end) = (true, above_dead_end);
    }

    /// Goes back to try the next child of the node at this depth, or ends the search.
    fn resume_at(&mut self, depth: Option<usize>) {
        self.levels.truncate(depth.map_or(0, |depth| depth + 1));
        if let Some(depth) = depth {
            self.cx.state.walker.return_to(depth);
            self.at.fork = self.at.fork.map(|fork| fork.min(depth));
        }
    }

    /// Tries a child, which may have siblings yet to come, and tells whether it was a dead end.
    fn try_child(&mut self, depth: usize, child: usize, has_siblings: bool) -> Result<bool> {
        let scan = has_siblings && self.seeks_best_child(depth)?;
        let pause_after = if scan { (self.cx.tree.graph.rows.targets.len() as u64 / 16).max(64) } else { u64::MAX };
        let verdict = self.cx.compare(child, self.levels[depth].trace_start, self.improves(), pause_after)?;
        if verdict.outcome == Ordering::Greater {
            let beat_a_leaf = self.at.fork.take().is_some();
            self.levels[depth].has_unrecorded |= self.levels[depth].children.picked() > 1;
            if scan {
                self.cx.state.walker.return_to(depth);
                self.levels[depth].children.leader = Some(I::new(child));
                return Ok(beat_a_leaf);
            }
        }
        if let Some(trace_end) = verdict.entered {
            return self.explore(depth, child, trace_end);
        }
        if self.cx.goal == Goal::Group && self.refutes_parent(depth, &verdict) {
            self.backjump(depth - 1, false);
        }
        Ok(true)
    }

    /// Records how a child of the best path has failed. Off that path, tells whether the best path's node of this depth
    /// has no child that fails so, and thus is not equivalent to this one's parent.
    fn refutes_parent(&mut self, depth: usize, verdict: &Verdict) -> bool {
        let bit = (mix_pair(self.levels[depth].trace_start + verdict.shared, verdict.refused as usize) >> 53) as usize;
        if self.at.fork.is_none_or(|fork| fork == depth) {
            self.at.failures[bit / 64] |= 1 << (bit % 64);
            return false;
        }
        let Finished { is_transitive, is_recorded, .. } = self.finished[depth];
        is_transitive || is_recorded && self.at.failures[bit / 64] >> (bit % 64) & 1 == 0
    }

    /// Deals with the child just entered, which has the best trace, and tells whether it was a dead end.
    fn explore(&mut self, depth: usize, child: usize, trace_end: usize) -> Result<bool> {
        let is_leaf = self.cx.state.walker.partition.is_discrete();
        if let Some(fork) = self.at.fork {
            let found = self.cx.try_stored_sometimes(Stored::Best, fork)?;
            if self.prune_at(fork, found)? {
                return Ok(false);
            } else if is_leaf && !self.cx.beats_best()? {
                self.backjump(depth, false);
                return Ok(true);
            }
        } else {
            // A tie hints at symmetry, which is cheaper to find below than to scan past.
            let children = &mut self.levels[depth].children;
            children.deferred = children.leader.take().map(|leader| (leader, I::new(child)));
        }
        if is_leaf { self.adopt_leaf(depth) } else { self.begin_level(trace_end) }.map(|()| false)
    }

    /// Whether a child with a new best trace should wait for its siblings before it is explored.
    fn seeks_best_child(&mut self, depth: usize) -> Result<bool> {
        let target = self.cx.target()?;
        let is_large = self.cx.state.walker.partition.size(target) > SMALL_CELL;
        Ok(is_large && (self.cx.goal.has_form() || !self.cx.tree.has_values_at(depth)))
    }

    fn adopt_leaf(&mut self, parent_depth: usize) -> Result<()> {
        self.cx.adopt()?;
        self.cx.state.walker.leave();
        if self.cx.goal == Goal::Group {
            self.cx.meter.fill(self.finished, parent_depth + 1, Finished::default())?;
        }
        (self.at.fork, self.at.stabilized, self.at.transitive_levels) = (Some(parent_depth), 0, ALL_LEVELS);
        if self.at.spending.first_path.is_none() {
            self.at.spending.succeed(self.work());
        }
        Ok(())
    }

    /// Tries the quick way to an automorphism: from the best leaf on the best path, and from the last dead end off it.
    fn probe(&mut self, depth: usize, child: usize) -> Result<bool> {
        let (before, tree, level) = (self.work(), &self.cx.tree, &mut self.levels[depth]);
        let stored = match self.at.fork {
            _ if level.probe_failed || tree.rules.two_dim.is_some() || tree.has_values_at(depth) => return Ok(false),
            Some(fork) if fork == depth => Stored::Best,
            Some(_) if level.above_dead_end && self.at.dead_end_at <= before => Stored::DeadEnd,
            _ => return Ok(false),
        };
        let found = self.cx.probe(stored, child, level.trace_start)?;
        level.probe_failed = found == Found::Nothing;
        if stored == Stored::Best {
            return self.prune_at(depth, found);
        }
        // Where dead ends have no symmetry, looking for it takes a small share of the work.
        self.at.dead_end_at += if found == Found::Nothing { 16 * (self.work() - before) } else { 0 };
        Ok(found != Found::Nothing)
    }

    /// If an automorphism was found, abandons the child of the node at `fork` that it shows to be nothing new.
    fn prune_at(&mut self, fork: usize, found: Found) -> Result<bool> {
        if found == Found::Lost {
            self.stabilize_best(fork)?;
            self.cx.state.known.merge_lost(Side::Best);
        }
        if found != Found::Nothing {
            self.at.spending.succeed(self.work());
            self.resume_at(Some(fork));
        }
        Ok(found != Found::Nothing)
    }

    fn stabilize_best(&mut self, depth: usize) -> Result<()> {
        let shared = core::mem::replace(&mut self.at.stabilized, depth);
        self.cx.state.known.follow(Side::Best, &self.cx.state.walker.path[..depth], shared, self.cx.meter)
    }

    /// Brings the right stabilizer to this node, with Schreier–Sims if that is due, and names it.
    fn stabilize(&mut self, depth: usize, sifts_anyway: bool) -> Result<Side> {
        let side = if self.at.fork == Some(depth) { Side::Best } else { Side::Branch };
        match side {
            Side::Best => self.stabilize_best(depth)?,
            Side::Branch => self.cx.state.known.follow(side, &self.cx.state.walker.path, 0, self.cx.meter)?,
        }
        let (known, level) = (&mut self.cx.state.known, &mut self.levels[depth]);
        if (sifts_anyway || self.cx.meter.work() >= level.sift_at) && (side == Side::Branch || level.probe_failed) {
            known.sift(side, Account::Children, depth, self.cx.meter)?;
            level.sift_at = self.cx.meter.work() + 4 * known.sifting_price(depth);
        }
        Ok(side)
    }

    /// One of the first two children, where choosing it takes no orbits.
    fn early_child(&mut self, depth: usize, target: usize) -> Option<usize> {
        let (State { walker, best, .. }, children) = (&mut *self.cx.state, &mut self.levels[depth].children);
        let members = walker.partition.members(target);
        match (children.picked(), self.at.fork) {
            (0, Some(_)) => Some(children.pick(best.leaf.likeliest_child(depth, &walker.partition, target))),
            (0, None) => Some(children.pick(members[0].get())),
            (1, None) if children.leader.is_some() && children.deferred.is_none() => {
                Some(children.pick_another(members))
            }
            _ => None,
        }
    }

    /// The next child that is not known to be equivalent to one already tried.
    fn next_child(&mut self, depth: usize) -> Result<Option<usize>> {
        let (target, level) = (self.cx.target()?, &mut self.levels[depth]);
        // Children that lost to an earlier record are tried again, so that their failures are recorded.
        if self.cx.goal == Goal::Group
            && depth > 0
            && self.at.fork == Some(depth)
            && level.has_unrecorded
            && !self.cx.has_workers()
        {
            (level.children, level.has_unrecorded) = (Children::default(), false);
            level.children.pick(self.cx.state.best.leaf.path[depth].get());
        }
        if let Some(child) = self.early_child(depth, target) {
            return Ok(Some(child));
        }
        let streak = self.work() - self.at.streak_from;
        let uses_workers = self.cx.has_workers() && streak > STREAK_WORK;
        let side = self.stabilize(depth, uses_workers)?;
        let (State { walker, known, screening, .. }, children) =
            (&mut *self.cx.state, &mut self.levels[depth].children);
        // The order is read from the best path's orbits, so they alone may vouch for a child of that path.
        let mut pruning =
            Pruning { orbits: known.orbits(side), trusted: self.cx.goal == Goal::Form || self.at.fork.is_some() };
        let (members, len) = (walker.partition.members(target), walker.partition.len());
        if let Some(next) = children.next_by_orbits(members, &mut pruning) {
            return Ok(next);
        }
        let child = if uses_workers {
            let untried = members.iter().map(|vertex| vertex.get()).filter(children.untried(pruning));
            self.cx.meter.room(&mut screening.candidates, members.len())?;
            screening.candidates.extend(untried.map(I::new));
            self.first_to_pass(depth, streak)?
        } else {
            children.least_untried(&walker.partition, target, pruning)
        };
        self.levels[depth].children.advance(child, len);
        Ok(child)
    }

    /// The least of the listed candidates that the workers do not reject.
    fn first_to_pass(&mut self, depth: usize, streak: u64) -> Result<Option<usize>> {
        self.levels[depth].has_unrecorded = true;
        self.cx.state.screening.candidates.sort_in_place();
        let rejected = self.cx.screen(self.levels[depth].trace_start, self.improves(), streak)?;
        Ok(self.cx.state.screening.candidates.get(rejected).map(|child| child.get()))
    }
}
