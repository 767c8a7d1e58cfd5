//! What the depth-first and the breadth-first search share: the walker, the group so far and the best so far.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{
    Goal,
    crew::Crew,
    known::{Found, Known},
    parts::{Parts, Policy},
    reference::Reference,
    two_dim::TwoDim,
    walker::{Tree, Walker},
};
use crate::{
    Error, Scheme, VertexIndex,
    group::Order,
    meter::Meter,
    reduce::Parity,
    trace::{Blueprint, PARTS_WORD, Screen, Sink, Trace, closing_word, invariant_word},
};

/// Parity gadgets show once their base graph is pinned down. Deeper nodes are not asked, since asking reads every cell.
const PARITY_DEPTH: usize = 2;

const MANY_ORBITS: usize = 24;

/// How the last node entered went on to a leaf that stands for all the leaves below it.
#[derive(Clone, Copy, Default)]
enum ShortCut {
    #[default]
    None,
    /// Through a cell of this size that is one orbit.
    Cell(usize),
    Parity,
    /// By solving its parts apart, from the node that this many splits make.
    Parts(usize),
}

#[derive(Default)]
pub(super) struct Explorer<I> {
    pub walker: Walker<I>,
    pub known: Known<I>,
    pub trace: Trace,
    pub reference: Reference<I>,
    /// A node that had the reference's traces, but no leaf that did. Its look-alikes need not be searched again.
    pub dead_end: Reference<I>,
    pub order: Order,
    pub crew: Crew<I>,
    pub parts: Parts<I>,
    two_dim: TwoDim<I>,
    parity: Parity<I>,
    short_cut: ShortCut,
    /// By vertex, for splitting the root.
    pub keys: Vec<u32>,
    /// The total of work at the last try for an automorphism.
    last_try: u64,
}

/// A stored node that others may be equivalent to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Model {
    Reference,
    DeadEnd,
}

/// How a child fared against the record.
pub(super) struct Verdict {
    pub outcome: Ordering,
    /// Where its trace ends, if the walker is now at the child.
    pub entered: Option<usize>,
}

/// The terms of a contest; see [`Trace::contest`].
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub start: usize,
    pub improve: bool,
    /// The work after which a winner is abandoned.
    pub pause_after: u64,
}

impl<I: VertexIndex> Explorer<I> {
    /// Goes to a child, unless the sink refuses it.
    pub fn enter(
        &mut self,
        tree: &Tree<'_, I>,
        vertex: usize,
        sink: &mut impl Sink,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        if tree.threads > 1 && self.walker.depth() == 0 && sink.ranks() {
            self.crew.value_at_root(tree, &mut self.walker, vertex, meter)?;
        }
        if !self.walker.open(tree, vertex, sink, meter)? {
            return Ok(false);
        }
        let accepted = self.complete(tree, sink, meter)?;
        if !accepted {
            self.walker.leave();
        }
        Ok(accepted)
    }

    /// Does what the scheme adds to a node's 1-dim refinement, and closes its trace.
    pub fn complete(&mut self, tree: &Tree<'_, I>, sink: &mut impl Sink, meter: &mut Meter) -> Result<bool, Error> {
        self.short_cut = ShortCut::None;
        match tree.scheme {
            _ if self.walker.partition.is_discrete() => {}
            Scheme::Auto if sink.expects_short_cut() => {
                let (depth, rows, partition) = (self.walker.depth(), tree.graph.rows, &mut self.walker.partition);
                if depth <= PARITY_DEPTH
                    && let Some(twists) = self.parity.solve(rows, partition, meter)?
                {
                    self.short_cut = ShortCut::Parity;
                    if !sink.accept(invariant_word(twists), meter.work()) {
                        return Ok(false);
                    }
                } else if tree.parts == Policy::Watch {
                    self.parts.seen = self.parts.seen || self.parts.fall_apart(depth, rows, partition, meter)?;
                } else if tree.parts == Policy::Solve && self.parts.fall_apart(depth, rows, partition, meter)? {
                    if !sink.accept(PARTS_WORD, meter.work()) {
                        return Ok(false);
                    }
                    self.short_cut = ShortCut::Parts(partition.trail.len());
                    self.parts.cut_to_leaf(tree, partition, meter)?;
                }
            }
            Scheme::Auto | Scheme::OneDim => {}
            Scheme::TwoDim => match self.two_dim.refine(tree, &mut self.walker, &mut self.known, sink, meter)? {
                Some(leaves) => self.short_cut = ShortCut::Cell(leaves),
                None => return Ok(false),
            },
        }
        Ok(sink.accept(closing_word(self.walker.partition.cell_count()), meter.work()))
    }

    /// Enters a child for as long as it keeps up with the record.
    pub fn challenge(
        &mut self,
        tree: &Tree<'_, I>,
        vertex: usize,
        terms: Terms,
        meter: &mut Meter,
    ) -> Result<Verdict, Error> {
        let mut trace = core::mem::take(&mut self.trace);
        let uncut = self.walker.partition.len() - self.walker.partition.cell_count();
        let verdict = trace.contest(terms.start, terms.improve, uncut, meter).and_then(|mut contest| {
            contest.pause_at = meter.work().saturating_add(terms.pause_after);
            let entered = self.enter(tree, vertex, &mut contest, meter)?;
            Ok(Verdict { outcome: contest.outcome, entered: entered.then_some(contest.at) })
        });
        self.trace = trace;
        verdict
    }

    /// Has the crew reject as many leading candidates as it can, and returns their number.
    pub fn screen(
        &mut self,
        tree: &Tree<'_, I>,
        start: usize,
        improve: bool,
        streak: u64,
        meter: &mut Meter,
    ) -> Result<usize, Error> {
        // With few orbits, most children of the root will be pruned before their turn. The crew then shares each value.
        let at_root = self.walker.depth() == 0 && tree.has_values_at(0);
        if self.crew.candidates.len() < 2 || at_root && self.walker.evaluator.known_count() < MANY_ORBITS {
            return Ok(0);
        }
        self.crew.screen(tree, &mut self.walker, Screen::new(&self.trace.words[start..], improve), streak, meter)
    }

    /// Tries to carry a stored node onto this one. Their paths part at depth `fork`.
    pub fn try_model(
        &mut self,
        tree: &Tree<'_, I>,
        model: Model,
        fork: usize,
        meter: &mut Meter,
    ) -> Result<Found, Error> {
        let other = if model == Model::Reference { &self.reference.order } else { &self.dead_end.order };
        self.known.try_nodes(tree.graph.rows, &self.walker.partition, self.walker.splits_at(fork), other, meter)
    }

    /// [`try_model`](Self::try_model), which reads every split since the fork. Above the leaves it therefore waits
    /// until refinement has cost more than that since the last try.
    pub fn try_model_sometimes(
        &mut self,
        tree: &Tree<'_, I>,
        model: Model,
        fork: usize,
        meter: &mut Meter,
    ) -> Result<Found, Error> {
        let splits = (self.walker.partition.trail.len() - self.walker.splits_at(fork)) as u64;
        if !self.walker.partition.is_discrete() && meter.work() - self.last_try < 2 * splits {
            return Ok(Found::Nothing);
        }
        let found = self.try_model(tree, model, fork, meter)?;
        self.last_try = meter.work();
        Ok(found)
    }

    /// Bets that a child is equivalent to its sibling above a stored node, and repeats that node's splits until an
    /// automorphism shows. The walker is left where it was.
    pub fn probe(
        &mut self,
        tree: &Tree<'_, I>,
        model: Model,
        mut vertex: usize,
        trace_start: usize,
        meter: &mut Meter,
    ) -> Result<Found, Error> {
        let (fork, trace) = (self.walker.depth(), core::mem::take(&mut self.trace));
        let mut blueprint = Blueprint(&trace.words[trace_start..]);
        self.last_try = meter.work();
        let mut descend = || {
            while self.enter(tree, vertex, &mut blueprint, meter)? {
                let found = self.try_model_sometimes(tree, model, fork, meter)?;
                let stored = if model == Model::Reference { &self.reference } else { &self.dead_end };
                let (depth, partition) = (self.walker.depth(), &self.walker.partition);
                let target =
                    stored.targets.get(depth).map(|&cell| partition.cell_of(partition.order[cell.get()].get()));
                match target.filter(|&cell| partition.size(cell) > 1) {
                    _ if found != Found::Nothing => return Ok(found),
                    Some(cell) => vertex = stored.likeliest_child(depth, partition, cell),
                    None if partition.is_discrete() => break,
                    None => return self.try_model(tree, model, fork, meter),
                }
            }
            Ok(Found::Nothing)
        };
        let found = descend();
        self.trace = trace;
        self.walker.return_to(fork);
        found
    }

    /// Whether this leaf, which has the reference's traces but is not equivalent to it, is to replace it.
    pub fn beats_reference(&mut self, tree: &Tree<'_, I>, goal: Goal, meter: &mut Meter) -> Result<bool, Error> {
        let Self { reference, walker, known, .. } = self;
        Ok(goal == Goal::Form
            && reference.is_beaten_by(&walker.partition, tree.graph.rows, &mut known.comparer, meter)?)
    }

    /// Makes the node just entered the reference. For the group, a leaf starts the order with its own stabilizer.
    pub fn adopt(&mut self, tree: &Tree<'_, I>, goal: Goal, meter: &mut Meter) -> Result<(), Error> {
        self.reference.adopt(&self.walker, meter)?;
        self.order.reset();
        self.last_try = meter.work();
        // For the form, flips are worth finding once, to prune the siblings still to come.
        let flips_prune =
            matches!(self.short_cut, ShortCut::Parity) && self.walker.depth() > 0 && self.known.generators.len() == 0;
        match self.short_cut {
            _ if goal == Goal::Form && !flips_prune => {}
            ShortCut::None => {}
            ShortCut::Cell(size) => self.order.multiply(size as u64, meter)?,
            ShortCut::Parts(splits) => {
                self.walker.partition.undo(splits);
                let group = self.parts.group(tree, &self.walker.partition, meter)?;
                for generator in group.generators() {
                    let pairs = generator.moved().map(|(vertex, image)| (I::new(vertex), I::new(image)));
                    if self.known.try_pairs(tree.graph.rows, pairs, meter)? == Found::Nothing {
                        return Err(Error::Internal);
                    }
                }
                self.order.multiply_by(&group.order, meter)?;
            }
            ShortCut::Parity => {
                for flip in 0..self.parity.flip_count() {
                    let pairs = self.parity.flip(flip, &self.reference.order, meter)?;
                    if self.known.try_pairs(tree.graph.rows, pairs, meter)? == Found::Nothing {
                        return Err(Error::Internal);
                    }
                    self.order.multiply(2, meter)?;
                }
            }
        }
        Ok(())
    }
}
