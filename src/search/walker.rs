//! The search tree, and a position in it.
//!
//! Nothing here knows of automorphisms or of best leaves: this file defines the tree, and the searches only walk it.

use alloc::vec::Vec;

use super::parts::Policy;
use crate::{
    Error, Options, Scheme, VertexIndex,
    graph::{BitMatrix, Rows},
    meter::Meter,
    partition::Partition,
    refine::{
        Adjacency, Refiner,
        invariant::{Evaluator, Invariant},
        target::{History, Locality, latest_unfinished, nested_largest},
    },
    simd::Cpu,
    trace::{Sink, invariant_word},
};

/// All that shapes the tree below a given root.
#[derive(Clone, Copy)]
pub(super) struct Tree<'a, I> {
    pub graph: Adjacency<'a, I>,
    pub scheme: Scheme,
    /// Opens the traces of the first levels, if set.
    pub invariant: Option<&'a Invariant<I>>,
    pub parts: Policy,
    /// But for the scheme, these only steer the search, and have no say in the tree.
    pub options: &'a Options,
    pub threads: usize,
}

impl<'a, I: VertexIndex> Tree<'a, I> {
    pub fn new(rows: Rows<'a, I>, bits: &'a BitMatrix, options: &'a Options) -> Self {
        let graph = Adjacency { rows, bits, cpu: Cpu::choose(options.portable) };
        Self {
            graph,
            scheme: options.scheme,
            invariant: None,
            parts: Policy::Ignore,
            options,
            threads: options.thread_count(),
        }
    }

    /// Whether the children of the nodes at this depth get an invariant's value.
    pub fn has_values_at(&self, depth: usize) -> bool {
        self.invariant.is_some_and(|invariant| depth < invariant.levels())
    }
}

/// A node of the present path.
#[derive(Clone, Copy, Default)]
struct Node<I> {
    first_split: I,
    older: I,
    target: I,
    /// 0 until the target is chosen.
    target_size: I,
}

#[derive(Default)]
pub(super) struct Walker<I> {
    pub partition: Partition<I>,
    pub refiner: Refiner<I>,
    /// The vertices individualized on the way here.
    pub path: Vec<I>,
    pub evaluator: Evaluator<I>,
    /// The root, and a node for each vertex of the path.
    nodes: Vec<Node<I>>,
    locality: Locality<I>,
}

impl<I: VertexIndex> Walker<I> {
    /// Makes the present partition, which must be equitable, the root.
    pub fn plant(&mut self, meter: &mut Meter) -> Result<(), Error> {
        meter.room(&mut self.path, self.partition.len())?;
        self.nodes.clear();
        meter.push(&mut self.nodes, Node::default())?;
        self.locality.reset(self.partition.len(), meter)
    }

    /// Goes to another walker's node, to try its children. `briefed` says that this was done before for this graph.
    pub fn imitate(&mut self, tree: &Tree<'_, I>, other: &Self, briefed: bool, meter: &mut Meter) -> Result<(), Error> {
        if !briefed {
            self.refiner.reset(tree.graph.rows, meter)?;
            self.evaluator.reset(other.partition.len(), meter)?;
        }
        if other.depth() == 0 && tree.has_values_at(0) {
            self.evaluator.learn(&other.evaluator);
        }
        self.partition.assign(&other.partition, meter)?;
        meter.room(&mut self.path, other.partition.len())?;
        self.path.extend_from_slice(&other.path);
        meter.collect(&mut self.nodes, other.nodes.iter().copied())
    }

    pub fn depth(&self) -> usize {
        self.path.len()
    }

    /// The number of splits that make the path's node at this depth, which must have a child on the path.
    pub fn splits_at(&self, depth: usize) -> usize {
        self.nodes[depth + 1].first_split.get()
    }

    /// Goes to the child that individualizes `vertex` and refines it in one dimension, unless the sink refuses.
    pub fn open<S: Sink>(
        &mut self,
        tree: &Tree<'_, I>,
        vertex: usize,
        sink: &mut S,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        if let Some(invariant) = tree.invariant.filter(|_| sink.ranks() && tree.has_values_at(self.depth())) {
            let value = self.evaluator.value(invariant, &tree.graph, &self.path, vertex, meter)?;
            if !sink.accept(invariant_word(value), meter.work()) {
                return Ok(false);
            }
        }
        meter.push(&mut self.nodes, Node { first_split: I::new(self.partition.trail.len()), ..Node::default() })?;
        self.path.push(I::new(vertex));
        self.refiner.individualize(&mut self.partition, vertex);
        let accepted = self.refiner.refine(&tree.graph, &mut self.partition, sink, meter)?;
        if !accepted {
            self.leave();
        }
        Ok(accepted)
    }

    /// Goes to the parent.
    pub fn leave(&mut self) {
        self.return_to(self.depth() - 1);
    }

    /// Goes to the path's node at this depth.
    pub fn return_to(&mut self, depth: usize) {
        if depth < self.depth() {
            self.partition.undo(self.splits_at(depth));
            self.path.truncate(depth);
            self.nodes.truncate(depth + 1);
        }
    }

    /// The target cells of the nodes above this one.
    pub fn targets(&self) -> impl ExactSizeIterator<Item = I> {
        self.nodes[..self.depth()].iter().map(|node| node.target)
    }

    pub fn set_target(&mut self, cell: usize) {
        let node = &mut self.nodes[self.path.len()];
        (node.target, node.target_size) = (I::new(cell), I::new(self.partition.size(cell)));
    }

    /// The target cell of this node, which must be no leaf.
    pub fn target(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<usize, Error> {
        if self.nodes[self.depth()].target_size.get() == 0 {
            let cell = match tree.scheme {
                Scheme::Auto => self.local_target(tree, meter)?,
                // The 2-dim refinement sets its own target.
                Scheme::OneDim | Scheme::TwoDim => {
                    let earlier = self.nodes[..self.depth()].iter();
                    let ranges = earlier.map(|node| node.target.get()..node.target.get() + node.target_size.get());
                    nested_largest(&self.partition, ranges)
                }
            };
            self.set_target(cell);
        }
        Ok(self.nodes[self.depth()].target.get())
    }

    fn local_target(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<usize, Error> {
        let depth = self.depth();
        let first_split = self.nodes[depth].first_split.get();
        let history = |node: &Node<I>| History { first_split: node.first_split.get(), older: node.older.get() };
        let older = latest_unfinished(&self.partition, first_split, self.nodes[..depth].iter().rev().map(history));
        self.nodes[depth].older = I::new(older);
        let nearby = self.locality.nearby(tree.graph.rows, &self.partition, first_split, meter)?;
        // Every cell but the first was made by some split.
        Ok(nearby.unwrap_or_else(|| older.checked_sub(1).map_or(0, |split| self.partition.trail[split].new.get())))
    }
}
