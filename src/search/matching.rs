//! Isomorphism with no form: any one leaf of the first graph is sought in the tree of the second.
//!
//! The reductions bring the pieces of both graphs in one invariant order. A piece that competes with no other for its
//! place needs no canonical order, only one that its counterpart can repeat. The search prunes nothing, so it is quick
//! where most leaves are equivalent, and elsewhere soon gives way to the forms.

use alloc::vec::Vec;

use super::{context::Context, experiments::hash_leaf};
use crate::{Result, VertexIndex, mix::mix, partition::Partition, rules::Walker};

/// Which of two graphs is being put in order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Turn {
    First,
    Second,
}

/// What the two orders mean if they do not give an isomorphism.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// There is none: all that was put in order is canonical.
    Proves,
    /// Nothing, since hashes may have collided.
    Hints,
    /// The orders are arbitrary, and there is no isomorphism.
    Refuted,
    /// The orders are arbitrary, and nothing is known.
    #[default]
    GaveUp,
}

#[derive(Default)]
pub(super) struct Matcher {
    pub mismatch: Mismatch,
    root_hash: u64,
    /// The traces on the first graph's paths, and for each path where they end, its leaf's hash and its cost.
    words: Vec<u32>,
    paths: Vec<(usize, u64, u64)>,
    sought: usize,
    /// For each node of the present path: the least child not yet tried, and where the children's traces start.
    stack: Vec<(usize, usize)>,
}

impl Matcher {
    /// Compares the refined roots, and tells whether it is worth going on.
    pub fn begin<I: VertexIndex>(&mut self, turn: Turn, root: &Partition<I>) -> bool {
        let hash = root.all_cells().fold(0, |hash, cell| mix(hash ^ cell as u64));
        if turn == Turn::First {
            self.words.clear();
            self.paths.clear();
            (self.mismatch, self.root_hash, self.sought) = (Mismatch::Proves, hash, 0);
        } else if self.is_open() && hash != self.root_hash {
            self.mismatch = Mismatch::Refuted;
        }
        self.is_open()
    }

    pub fn is_open(&self) -> bool {
        matches!(self.mismatch, Mismatch::Proves | Mismatch::Hints)
    }

    /// Leaves the walker at a leaf of the plain tree, or at any node once all is decided.
    pub fn run<I: VertexIndex>(&mut self, turn: Turn, cx: &mut Context<'_, I>) -> Result<()> {
        if !self.is_open() {
            return Ok(());
        }
        cx.walk(Walker::plant)?;
        cx.state.best.trace.words.clear();
        self.mismatch = if turn == Turn::First { self.record(cx)? } else { self.seek(cx)? };
        Ok(())
    }

    fn record<I: VertexIndex>(&mut self, cx: &mut Context<'_, I>) -> Result<Mismatch> {
        let before = cx.meter.work();
        while !cx.state.walker.partition.is_discrete() {
            let (target, start) = (cx.target()?, cx.state.best.trace.words.len());
            cx.compare(cx.state.walker.partition.order[target].get(), start, true, u64::MAX)?;
        }
        let hash = hash_leaf(cx.tree.graph.rows, &cx.state.walker.partition, cx.meter)?;
        cx.meter.grow(&mut self.words, cx.state.best.trace.words.len())?;
        self.words.extend_from_slice(&cx.state.best.trace.words);
        let path = (self.words.len(), hash, cx.meter.work() - before);
        cx.meter.push(&mut self.paths, path).map(|()| Mismatch::Hints)
    }

    fn seek<I: VertexIndex>(&mut self, cx: &mut Context<'_, I>) -> Result<Mismatch> {
        let Some(&(end, hash, cost)) = self.paths.get(self.sought) else { return Ok(Mismatch::Refuted) };
        let words = &self.words[self.sought.checked_sub(1).map_or(0, |before| self.paths[before].0)..end];
        let limit = cx.meter.work() + 4 * cost;
        cx.meter.collect(&mut cx.state.best.trace.words, words.iter().copied())?;
        self.sought += 1;
        self.stack.clear();
        let mut entered = Some(0);
        while cx.meter.work() <= limit {
            let node = &cx.state.walker.partition;
            match entered.take() {
                Some(_) if node.is_discrete() && hash_leaf(cx.tree.graph.rows, node, cx.meter)? == hash => {
                    return Ok(Mismatch::Hints);
                }
                Some(start) if !node.is_discrete() && start < words.len() => {
                    cx.meter.push(&mut self.stack, (0, start))?
                }
                _ => {}
            }
            let Some(depth) = self.stack.len().checked_sub(1) else { return Ok(Mismatch::Refuted) };
            cx.state.walker.return_to(depth);
            let (target, (from, start)) = (cx.target()?, &mut self.stack[depth]);
            let members = cx.state.walker.partition.members(target);
            cx.meter.tick(members.len() / 4)?;
            match members.iter().map(|vertex| vertex.get()).filter(|vertex| vertex >= from).min() {
                Some(child) => (*from, entered) = (child + 1, cx.compare(child, *start, false, u64::MAX)?.entered),
                None => self.stack.truncate(depth),
            }
        }
        Ok(Mismatch::GaveUp)
    }
}
