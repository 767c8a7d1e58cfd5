//! What all searches of one tree share, and their steps from a node to a child.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{
    Goal,
    best::{Best, StoredNode},
    known::{Account, Found, Known, Side},
    screening::Screening,
};
use crate::{
    Automorphisms, Error, Options, Result, VertexIndex,
    graph::Rows,
    group::{Generators, Order},
    meter::Meter,
    partition::Partition,
    refine::two_dim::Symmetries,
    rules::{Guide, Tree, Walk, Walker},
    trace::Sink,
};

const SHALLOW_PATH: usize = 5;

#[derive(Default)]
pub(super) struct State<I> {
    pub walker: Walker<I>,
    pub known: Known<I>,
    pub best: Best<I>,
    /// A node that had the best traces, but no leaf that did. Nodes equivalent to it need not be searched.
    pub dead_end: StoredNode<I>,
    pub screening: Screening<I>,
    /// The children that a probe has yet to try.
    pub siblings: Vec<I>,
    /// The total of work at the last try for an automorphism.
    pub last_try: u64,
}

impl<I> State<I> {
    /// The answer of a search for the group.
    pub fn group(&self) -> (&Generators<I>, &Order) {
        (&self.known.generators, &self.best.group_order)
    }
}

/// A node that has fallen apart, in its tree.
pub(super) type Task<'a, I> = (&'a Partition<I>, &'a Tree<'a, I>, Goal, &'a Options);

/// A canonical order that keeps a node's cells, or the automorphisms that do, as the goal asks.
pub(super) type Answer<'a, I> = (&'a [I], &'a Automorphisms<I>);

/// Solves a node that has fallen apart, or finds the group of any node.
pub(super) trait PartsSolver<I> {
    fn solve(&mut self, task: Task<'_, I>, meter: &mut Meter) -> Result<Answer<'_, I>>;

    /// The same, unless no reduction applies.
    fn reduce(&mut self, task: Task<'_, I>, meter: &mut Meter) -> Result<Option<Answer<'_, I>>>;

    /// The group of the node last solved, if the goal had one.
    fn last_group(&self) -> Option<&Automorphisms<I>>;
}

/// `None` inside a part.
pub(super) type Parts<'a, I> = Option<&'a mut (dyn PartsSolver<I> + 'static)>;

/// One search.
pub(super) struct Context<'a, I> {
    pub tree: Tree<'a, I>,
    pub goal: Goal,
    pub options: &'a Options,
    pub threads: usize,
    pub state: &'a mut State<I>,
    pub parts: Parts<'a, I>,
    pub meter: &'a mut Meter<'a>,
}

/// Where a search stands when it hands control back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    Paused,
    Finished,
    GaveUp,
}

/// How a child's trace compared with the best.
pub(super) struct Verdict {
    pub outcome: Ordering,
    /// How many words it has in common with the best, and its next one, if it lost.
    pub shared: usize,
    pub refused: u32,
    /// Where its trace ends, if the walker is now at the child.
    pub entered: Option<usize>,
}

impl<I: VertexIndex> Context<'_, I> {
    /// A search with the same state, of another tree or for another goal.
    pub fn with<'b>(&'b mut self, tree: Tree<'b, I>, goal: Goal) -> Context<'b, I> {
        let Self { options, threads, .. } = *self;
        Context { tree, goal, options, threads, state: self.state, parts: self.parts.as_deref_mut(), meter: self.meter }
    }

    /// Lets the walker take a step for which it needs a guide.
    pub fn walk<R>(&mut self, step: impl FnOnce(&mut Walker<I>, &mut Walk<'_, I>) -> R) -> R {
        let (State { walker, known, .. }, parts) = (&mut *self.state, self.parts.as_deref_mut());
        let guide =
            &mut KnownGuide { rows: self.tree.graph.rows, goal: self.goal, options: self.options, known, parts };
        step(walker, &mut Walk { tree: &self.tree, guide, meter: self.meter })
    }

    /// Makes the root that of this search's tree.
    pub fn replant(&mut self) -> Result<()> {
        self.state.walker.return_to(0);
        self.walk(Walker::plant)
    }

    /// Constant without threads, so that such a build links nothing for them.
    pub fn has_workers(&self) -> bool {
        cfg!(feature = "rayon") && self.threads > 1
    }

    pub fn size(&self) -> u64 {
        self.tree.graph.rows.size()
    }

    /// Whether the best path so far is so short that a breadth-first search would do well.
    pub fn is_shallow(&self) -> bool {
        (1..=SHALLOW_PATH).contains(&self.state.best.leaf.path.len())
    }

    pub fn target(&mut self) -> Result<usize> {
        self.state.walker.target(&self.tree, self.meter)
    }

    /// Goes to a child, unless the sink refuses it.
    pub fn enter(&mut self, vertex: usize, sink: &mut impl Sink) -> Result<bool> {
        if self.has_workers() && self.state.walker.depth() == 0 && sink.ranks() {
            self.share_root_value(vertex)?;
        }
        #[cfg(any(target_os = "none", target_family = "wasm"))]
        let sink = &mut (sink as &mut dyn Sink);
        self.walk(|walker, walk| walker.enter(walk, vertex, sink))
    }

    /// Enters a child for as long as its trace keeps up with the best, which is recorded from `start`.
    ///
    /// A better one becomes the best if `improve` is set, and is then abandoned after `pause_after` units of work.
    pub fn compare(&mut self, vertex: usize, start: usize, improve: bool, pause_after: u64) -> Result<Verdict> {
        let mut trace = core::mem::take(&mut self.state.best.trace);
        let uncut = self.state.walker.partition.len() - self.state.walker.partition.cell_count();
        let verdict = trace.contest(start, improve, uncut, self.meter).and_then(|mut contest| {
            contest.pause_at = self.meter.work().saturating_add(pause_after);
            let entered = self.enter(vertex, &mut contest)?;
            Ok(Verdict {
                outcome: contest.outcome,
                shared: contest.at - start,
                refused: contest.refused,
                entered: entered.then_some(contest.at),
            })
        });
        self.state.best.trace = trace;
        verdict
    }
}

/// Answers the tree's questions from the automorphisms found, and adds to them.
struct KnownGuide<'a, I> {
    rows: Rows<'a, I>,
    goal: Goal,
    options: &'a Options,
    known: &'a mut Known<I>,
    parts: Parts<'a, I>,
}

impl<I: VertexIndex> Symmetries<I> for KnownGuide<'_, I> {
    fn stabilize(&mut self, path: &[I], meter: &mut Meter) -> Result<()> {
        self.known.follow(Side::Branch, path, 0, meter)?;
        self.known.sift(Side::Branch, Account::Children, path.len(), meter)
    }

    fn representative(&mut self, vertex: usize) -> usize {
        self.known.orbits(Side::Branch).root(vertex)
    }

    fn are_equivalent(&mut self, other: &[I], leaf: &Partition<I>, shared: usize, meter: &mut Meter) -> Result<bool> {
        let found = self.known.try_nodes(self.rows, leaf, shared, other, meter)?;
        self.known.catch_up(Side::Branch, meter).map(|()| found != Found::Nothing)
    }
}

impl<I: VertexIndex> Guide<I> for KnownGuide<'_, I> {
    /// A node that scatters has many siblings, which only its group can prune.
    fn order_parts(
        &mut self,
        tree: &Tree<'_, I>,
        node: &Partition<I>,
        scatters: bool,
        meter: &mut Meter,
    ) -> Result<&[I]> {
        let goal = if scatters || self.goal.has_group() { Goal::Both } else { Goal::Form };
        Ok(self.parts.as_mut().ok_or(Error::Internal)?.solve((node, tree, goal, self.options), meter)?.0)
    }
}
