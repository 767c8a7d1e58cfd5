//! What the depth-first and the breadth-first search share: the walker, the group so far and the best so far.

use core::cmp::Ordering;

use super::{
    Goal,
    known::{Found, Known},
    reference::Reference,
    two_dim::TwoDim,
    walker::{Tree, Walker},
};
use crate::{
    Error, Scheme, VertexIndex,
    group::Order,
    meter::Meter,
    reduce::Parity,
    trace::{Sink, Trace, closing_word, invariant_word},
};

/// Parity gadgets show once their base graph is pinned down. Deeper nodes are not asked, since asking reads every cell.
const PARITY_DEPTH: usize = 2;

/// How the last node entered went on to a leaf that stands for all the leaves below it.
#[derive(Clone, Copy, Default)]
enum ShortCut {
    #[default]
    None,
    /// Through a cell of this size that is one orbit.
    Cell(usize),
    Parity,
}

#[derive(Default)]
pub(super) struct Explorer<I> {
    pub walker: Walker<I>,
    pub known: Known<I>,
    pub trace: Trace,
    pub reference: Reference<I>,
    pub order: Order,
    two_dim: TwoDim<I>,
    parity: Parity<I>,
    short_cut: ShortCut,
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
            Scheme::Auto if self.walker.depth() <= PARITY_DEPTH => {
                if let Some(twists) = self.parity.solve(tree.graph.rows, &mut self.walker.partition, meter)? {
                    self.short_cut = ShortCut::Parity;
                    if !sink.accept(invariant_word(twists), meter.work()) {
                        return Ok(false);
                    }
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

    /// Tries to carry the reference onto this node. Their paths part at depth `fork`.
    pub fn try_reference(&mut self, tree: &Tree<'_, I>, fork: usize, meter: &mut Meter) -> Result<Found, Error> {
        let shared_splits = self.walker.splits_at(fork);
        self.known.try_nodes(tree.graph.rows, &self.walker.partition, shared_splits, &self.reference.order, meter)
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
        match self.short_cut {
            _ if goal == Goal::Form => {}
            ShortCut::None => {}
            ShortCut::Cell(size) => self.order.multiply(size as u64, meter)?,
            ShortCut::Parity => {
                for flip in 0..self.parity.flip_count() {
                    let pairs = self.parity.flip(flip, &self.reference.order, meter)?;
                    if self.known.try_pairs(tree.graph.rows, pairs, meter)? == Found::Nothing {
                        return Err(Error::INTERNAL);
                    }
                    self.order.multiply(2, meter)?;
                }
            }
        }
        Ok(())
    }
}
