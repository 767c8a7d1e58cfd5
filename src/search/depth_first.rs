//! Depth-first search: one path down to a leaf, then back up, matching each other child against that path.
//!
//! It needs memory for one path only, and where nodes with equal traces are equivalent it is all that is needed:
//! each child costs one probe, and a generator found low in the tree prunes at every level above. Where probes
//! keep failing it gives up in favor of the breadth-first search, unless memory forbids.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{
    Goal,
    crew::STREAK_WORK,
    explorer::{Explorer, Model, Terms},
    known::{Found, Side},
    parts::Policy,
    patience::{Ledger, Patience},
    walker::Tree,
};
use crate::{Error, Scheme, VertexIndex, meter::Meter};

/// Cells up to this size are mostly orbits, so the first child is explored without a look at the others.
const SMALL_CELL: usize = 8;

/// The state of a node on the path whose children are being tried.
///
/// Two children are picked in constant time, since most nodes need no more. The others follow in ascending order,
/// each only if it is the least of its orbit.
#[derive(Clone, Copy)]
struct Level<I> {
    /// Where the children's traces start.
    trace_start: usize,
    /// The total of work at which Schreier–Sims is next worth its price here.
    sift_at: u64,
    early: [I; 2],
    early_count: u8,
    /// Children below this have been dealt with.
    cursor: I,
    /// The child that holds the record but has not been explored. Later rivals may spare that.
    leader: Option<I>,
    /// A leader that tied, and the child that was explored in its place.
    deferred: Option<(I, I)>,
    /// Whether the stored dead end lies below a child that is finished.
    above_dead_end: bool,
    /// Whether a child with the reference's trace has come to nothing.
    misled: bool,
    /// Whether every probe from here has found an automorphism.
    hopeful: bool,
}

/// Which children of a node on the spine were all equivalent.
#[derive(Clone, Copy, Default)]
struct Reliable {
    /// Those with the reference's trace.
    children: bool,
    /// The whole target cell.
    cell: bool,
}

#[derive(Default)]
pub(super) struct DepthFirst<I> {
    levels: Vec<Level<I>>,
    reliable: Vec<Reliable>,
}

impl<I: VertexIndex> DepthFirst<I> {
    /// Searches from the root, which must be no leaf, and returns `None` if it gives up.
    ///
    /// Otherwise the reference is the answer, and the result is the number of leading levels at which its target
    /// cell is one orbit: `usize::MAX` if that is all, so that all leaves are equivalent.
    pub fn run(
        &mut self,
        explorer: &mut Explorer<I>,
        tree: &Tree<'_, I>,
        goal: Goal,
        patience: Patience,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Error> {
        for attempt in 0..=patience.restarts {
            explorer.walker.return_to(0);
            explorer.trace.words.clear();
            self.levels.clear();
            let start = meter.work();
            let run = Run {
                levels: &mut self.levels,
                explorer,
                tree,
                goal,
                meter,
                ledger: Ledger::new(patience, start),
                restarted: attempt > 0,
                fork: None,
                spine_shared: 0,
                streak_from: start,
                wary: false,
                dead_end_at: start,
                reliable: &mut self.reliable,
                transitive_levels: 0,
            };
            if let Some(transitive_levels) = run.run()? {
                return Ok(Some(transitive_levels));
            }
        }
        Ok(None)
    }
}

struct Run<'a, I> {
    levels: &'a mut Vec<Level<I>>,
    explorer: &'a mut Explorer<I>,
    tree: &'a Tree<'a, I>,
    goal: Goal,
    meter: &'a mut Meter,
    ledger: Ledger,
    /// Whether the first path is to be a random one.
    restarted: bool,
    /// The depth at which the path leaves the reference's. `None` while the record has no leaf yet.
    fork: Option<usize>,
    /// How much of the spine stabilizer's path is known to be the reference's.
    spine_shared: usize,
    /// The total of work when a child was last entered or left, so that all since went into rejections.
    streak_from: u64,
    /// Whether a child of a small cell has overturned the reference, which wasted its sibling's subtree.
    wary: bool,
    /// The total of work from which dead ends are again worth storing and probing.
    dead_end_at: u64,
    /// By depth, for the finished part of the spine, when the group is the goal.
    reliable: &'a mut Vec<Reliable>,
    transitive_levels: usize,
}

impl<I: VertexIndex> Run<'_, I> {
    fn run(mut self) -> Result<Option<usize>, Error> {
        self.begin_level(0)?;
        while !self.levels.is_empty() {
            self.ledger.begin_step(self.meter.work());
            let depth = self.levels.len() - 1;
            let dead_end = match self.next_child()? {
                Some(child) => !self.probe(child)? && self.try_child(child, true)?,
                None => match self.levels[depth].leader.take() {
                    Some(leader) => self.try_child(leader.get(), false)?,
                    None => self.end_level()?,
                },
            };
            if !dead_end || self.levels.len() != depth + 1 {
                self.streak_from = self.meter.work();
            }
            // A dead end shows that the leaves are not all equivalent, so parts that were seen must be solved apart.
            let must_split = self.tree.parts == Policy::Watch && self.explorer.parts.seen;
            if dead_end && (must_split || self.ledger.fail(self.meter.work())) {
                return Ok(None);
            }
        }
        Ok(Some(self.transitive_levels))
    }

    fn begin_level(&mut self, trace_start: usize) -> Result<(), Error> {
        let sift_at = self.meter.work() + self.explorer.known.sifting_price(self.levels.len()) / 2;
        let none = I::new(0);
        let level = Level {
            trace_start,
            sift_at,
            early: [none; 2],
            early_count: 0,
            cursor: none,
            leader: None,
            deferred: None,
            above_dead_end: false,
            misled: false,
            hopeful: true,
        };
        self.meter.push(self.levels, level)
    }

    /// Leaves a node whose children are exhausted, and tells whether it was a dead end.
    fn end_level(&mut self) -> Result<bool, Error> {
        let depth = self.levels.len() - 1;
        if self.fork != Some(depth) {
            let mut stored = self.levels[depth].above_dead_end;
            if !stored && self.dead_end_at <= self.meter.work() {
                self.explorer.dead_end.adopt(&self.explorer.walker, self.meter)?;
                self.dead_end_at += self.explorer.walker.partition.len() as u64;
                stored = true;
            }
            self.retreat(depth - 1, stored);
            return Ok(true);
        }
        // Each child was matched with the reference's or shown to differ, so this orbit is the true one.
        self.follow()?;
        let child = self.explorer.reference.path[depth].get();
        let orbit = self.explorer.known.stabilizer(Side::Spine).orbits.size_of(child);
        let target = self.explorer.walker.target(self.tree, self.meter)?;
        let transitive = orbit == self.explorer.walker.partition.size(target);
        if self.goal == Goal::Group {
            self.explorer.order.multiply(orbit as u64, self.meter)?;
            self.reliable[depth] = Reliable { children: !self.levels[depth].misled, cell: transitive };
        }
        if !transitive {
            self.transitive_levels = depth;
        }
        self.resume_at(depth.checked_sub(1));
        Ok(false)
    }

    /// Goes back from a child of the node at this depth that had the reference's trace and came to nothing.
    fn retreat(&mut self, mut depth: usize, above_dead_end: bool) {
        // In a node equivalent to a reliable one, any such child would have done. So this node is not.
        while self.goal == Goal::Group && self.fork < Some(depth) && self.reliable[depth].children {
            depth -= 1;
        }
        self.resume_at(Some(depth));
        let level = &mut self.levels[depth];
        (level.misled, level.above_dead_end) = (true, above_dead_end);
    }

    /// Goes back to try the next child of the node at this depth, or ends the search.
    fn resume_at(&mut self, depth: Option<usize>) {
        self.levels.truncate(depth.map_or(0, |depth| depth + 1));
        if let Some(depth) = depth {
            self.explorer.walker.return_to(depth);
            self.fork = self.fork.map(|fork| fork.min(depth));
        }
    }

    /// Tries a child, which may have `rivals` yet to come, and tells whether it was a dead end.
    fn try_child(&mut self, child: usize, rivals: bool) -> Result<bool, Error> {
        let depth = self.levels.len() - 1;
        let scan = rivals && self.seeks_best_child()?;
        let pause_after = if scan { (self.tree.graph.rows.targets.len() as u64 / 16).max(64) } else { u64::MAX };
        let improve = self.goal == Goal::Form || self.fork.is_none();
        let terms = Terms { start: self.levels[depth].trace_start, improve, pause_after };
        let before = self.meter.work();
        let verdict = self.explorer.challenge(self.tree, child, terms, self.meter)?;
        self.excuse_root_values(depth, before);
        if verdict.outcome == Ordering::Greater {
            let overturned = self.fork.take().is_some();
            self.wary |= overturned && !scan;
            if scan {
                self.explorer.walker.return_to(depth);
                self.levels[depth].leader = Some(I::new(child));
                return Ok(overturned);
            }
        }
        let Some(trace_end) = verdict.entered else {
            if self.goal == Goal::Group && self.fork.is_some_and(|fork| fork < depth) && self.reliable[depth].cell {
                self.retreat(depth, false);
            }
            return Ok(true);
        };
        let is_leaf = self.explorer.walker.partition.is_discrete();
        let fork = self.fork;
        match fork {
            None => {
                // A tie hints at symmetry, which is cheaper to find below than to scan past.
                let level = &mut self.levels[depth];
                level.deferred = level.leader.take().map(|leader| (leader, I::new(child)));
            }
            Some(fork) if self.matches_reference(fork)? => return Ok(false),
            Some(_) if is_leaf && !self.explorer.beats_reference(self.tree, self.goal, self.meter)? => {
                self.retreat(depth, false);
                return Ok(true);
            }
            Some(_) => {}
        }
        if is_leaf {
            self.adopt_leaf(depth)?;
        } else {
            self.begin_level(trace_end)?;
        }
        Ok(false)
    }

    /// Values at the root are kept, and any other search would need them too, so they do not try the patience.
    fn excuse_root_values(&mut self, depth: usize, since: u64) {
        if depth == 0 && self.tree.has_values_at(0) {
            self.ledger.excuse(self.meter.work() - since);
        }
    }

    /// Whether a child that sets a record should wait for its siblings before it is explored.
    fn seeks_best_child(&mut self) -> Result<bool, Error> {
        let walker = &mut self.explorer.walker;
        let target = walker.target(self.tree, self.meter)?;
        let is_large = walker.partition.size(target) > SMALL_CELL;
        Ok(match self.goal {
            Goal::Form => is_large || self.wary,
            Goal::Group => is_large && !self.tree.has_values_at(walker.depth()),
        })
    }

    fn adopt_leaf(&mut self, parent_depth: usize) -> Result<(), Error> {
        self.explorer.adopt(self.tree, self.goal, self.meter)?;
        self.explorer.walker.leave();
        if self.goal == Goal::Group {
            self.meter.fill(self.reliable, parent_depth + 1, Reliable::default())?;
        }
        (self.fork, self.spine_shared, self.transitive_levels) = (Some(parent_depth), 0, usize::MAX);
        if !self.ledger.has_first_path() {
            self.ledger.succeed(self.meter.work());
        }
        Ok(())
    }

    /// Tries the quick way to an automorphism: from the reference on the spine, and from the last dead end off it.
    fn probe(&mut self, child: usize) -> Result<bool, Error> {
        let depth = self.levels.len() - 1;
        let level = &mut self.levels[depth];
        let model = match self.fork {
            _ if !level.hopeful || self.tree.scheme == Scheme::TwoDim || self.tree.has_values_at(depth) => {
                return Ok(false);
            }
            Some(fork) if fork == depth => Model::Reference,
            Some(_) if level.above_dead_end && self.dead_end_at <= self.meter.work() => Model::DeadEnd,
            _ => return Ok(false),
        };
        let before = self.meter.work();
        let found = self.explorer.probe(self.tree, model, child, level.trace_start, self.meter)?;
        level.hopeful = found != Found::Nothing;
        if model == Model::Reference {
            return self.profit(found, depth);
        }
        // Where dead ends have no symmetry, looking for it takes a small share of the work.
        self.dead_end_at += if level.hopeful { 0 } else { 16 * (self.meter.work() - before) };
        Ok(level.hopeful)
    }

    /// Whether an automorphism takes the reference's child at `fork` to this path's.
    fn matches_reference(&mut self, fork: usize) -> Result<bool, Error> {
        let found = self.explorer.try_model_sometimes(self.tree, Model::Reference, fork, self.meter)?;
        self.profit(found, fork)
    }

    /// If an automorphism was found, abandons the child of the node at `fork` that it shows to be nothing new.
    fn profit(&mut self, found: Found, fork: usize) -> Result<bool, Error> {
        if found == Found::Lost {
            self.follow_spine(fork)?;
            self.explorer.known.merge_lost(Side::Spine);
        }
        if found != Found::Nothing {
            self.ledger.succeed(self.meter.work());
            self.resume_at(Some(fork));
        }
        Ok(found != Found::Nothing)
    }

    fn follow_spine(&mut self, depth: usize) -> Result<(), Error> {
        let shared = core::mem::replace(&mut self.spine_shared, depth);
        self.explorer.known.follow(Side::Spine, &self.explorer.walker.path[..depth], shared, self.meter)
    }

    /// Brings the right stabilizer to this node, and names it.
    fn follow(&mut self) -> Result<Side, Error> {
        let depth = self.explorer.walker.depth();
        if self.fork == Some(depth) {
            self.follow_spine(depth)?;
            return Ok(Side::Spine);
        }
        self.explorer.known.follow(Side::Branch, &self.explorer.walker.path, 0, self.meter)?;
        Ok(Side::Branch)
    }

    /// The next child that is not known to be equivalent to one already tried.
    fn next_child(&mut self) -> Result<Option<usize>, Error> {
        let target = self.explorer.walker.target(self.tree, self.meter)?;
        let depth = self.levels.len() - 1;
        let Explorer { walker, reference, known, .. } = &mut *self.explorer;
        let (level, members) = (&mut self.levels[depth], walker.partition.members(target));
        if level.early_count == 0 {
            let first = match self.fork {
                Some(_) => reference.likeliest_child(depth, &walker.partition, target),
                None if self.restarted => members[known.random.below(members.len())].get(),
                None => members[0].get(),
            };
            (level.early, level.early_count) = ([I::new(first); 2], 1);
            return Ok(Some(first));
        }
        if level.early_count == 1 && level.leader.is_some() && self.fork.is_none() && level.deferred.is_none() {
            (level.early[1], level.early_count) = (members[usize::from(members[0] == level.early[0])], 2);
            return Ok(Some(level.early[1].get()));
        }

        // The order is read from the spine's orbits, so they alone may vouch for a child of the future spine.
        let trusted = self.goal == Goal::Form || self.fork.is_some();
        let side = self.follow()?;
        let (Explorer { walker, known, crew, .. }, level) = (&mut *self.explorer, &mut self.levels[depth]);
        let streak = self.meter.work() - self.streak_from;
        let shares = self.tree.threads > 1 && streak > STREAK_WORK;
        if (shares || self.meter.work() >= level.sift_at) && (side == Side::Branch || !level.hopeful) {
            known.sift(side, depth, self.meter)?;
            level.sift_at = self.meter.work() + 4 * known.sifting_price(depth);
        }
        let (orbits, partition) = (&mut known.stabilizer(side).orbits, &walker.partition);
        if let Some((leader, explored)) = level.deferred.take()
            && orbits.root(leader.get()) != orbits.root(explored.get())
        {
            return Ok(Some(leader.get()));
        }
        let members = partition.members(target);
        if trusted && orbits.size_of(level.early[0].get()) == members.len() {
            return Ok(None);
        }
        let early = level.early.map(|vertex| if trusted { orbits.root(vertex.get()) } else { vertex.get() });
        if level.early_count == 1 {
            let second = members.iter().find(|vertex| orbits.root(vertex.get()) != early[0]);
            (level.early[1], level.early_count) = (*second.unwrap_or(&members[0]), 2);
            return Ok(second.map(|vertex| vertex.get()));
        }
        let is_new = |&vertex: &usize| (!trusted || orbits.is_root(vertex)) && !early.contains(&vertex);
        let from = level.cursor.get();
        if shares {
            let candidates = &mut crew.candidates;
            self.meter.room(candidates, members.len())?;
            candidates.extend(members.iter().filter(|vertex| vertex.get() >= from && is_new(&vertex.get())));
            candidates.sort_unstable();
            let improve = self.goal == Goal::Form || self.fork.is_none();
            let before = self.meter.work();
            let rejected = self.explorer.screen(self.tree, level.trace_start, improve, streak, self.meter)?;
            let child = self.explorer.crew.candidates.get(rejected).map(|child| child.get());
            level.cursor = I::new(child.map_or(self.explorer.walker.partition.len(), |child| child + 1));
            self.excuse_root_values(depth, before);
            return Ok(child);
        }
        // No list is kept: the cheaper of two scans finds the least new child.
        let child = if members.len() > partition.len() / members.len() {
            (from..partition.len()).filter(|&vertex| partition.cell_of(vertex) == target).find(is_new)
        } else {
            members.iter().map(|vertex| vertex.get()).filter(|&vertex| vertex >= from).filter(is_new).min()
        };
        level.cursor = I::new(child.map_or(partition.len(), |child| child + 1));
        Ok(child)
    }
}
