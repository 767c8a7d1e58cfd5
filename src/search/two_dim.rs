//! 2-dimensional refinement, the paper's Algorithm 1: classify each vertex by the refinement that it leads to.
//!
//! It lives with the search because it both uses the group and adds to it.

use alloc::vec::Vec;

use super::{
    known::{Found, Known, Side},
    walker::{Tree, Walker},
};
use crate::{
    Error, VertexIndex,
    meter::Meter,
    trace::{Digest, Sink, invariant_word},
};

/// Large cells are first classified by this many words, which is cheap and often enough to split them.
const GLANCE_WORDS: usize = 24;
const GLANCE_CELL_SIZE: usize = 32;

#[derive(Default)]
pub(super) struct TwoDim<I> {
    /// By vertex: the hash of its refinement's trace.
    keys: Vec<u32>,
    members: Vec<I>,
    /// The discrete partition that the cell's first vertex led to.
    first_leaf: Vec<I>,
}

/// What the vertices of a cell lead to, if they all lead to the same.
#[derive(Clone, Copy)]
struct Outlook {
    cell: usize,
    key: u32,
    cell_count: usize,
    /// Whether they all lead to leaves, and automorphisms have shown those equivalent.
    one_leaf: bool,
}

impl<I: VertexIndex> TwoDim<I> {
    /// Refines an equitable partition until no cell splits, and chooses the target by look-ahead.
    ///
    /// Returns the number of leaves that the node stands for if it took the short cut, else 1; `None` if refused.
    pub fn refine(
        &mut self,
        tree: &Tree<'_, I>,
        walker: &mut Walker<I>,
        known: &mut Known<I>,
        sink: &mut impl Sink,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Error> {
        let len = walker.partition.len();
        meter.scratch(&mut self.keys, len)?;
        known.follow(Side::Branch, &walker.path, 0, meter)?;
        known.sift(Side::Branch, walker.depth(), meter)?;
        let mut glance = true;
        let best = loop {
            let (cells_before, mut best, mut cell) = (walker.partition.cell_count(), None::<Outlook>, 0);
            while cell < len {
                if walker.partition.size(cell) >= if glance { GLANCE_CELL_SIZE } else { 2 } {
                    if let Some(outlook) = self.classify(tree, walker, known, cell, glance, meter)? {
                        best = best.filter(|best| best.cell_count >= outlook.cell_count).or(Some(outlook));
                    } else if !self.split(tree, walker, cell, sink, meter)? {
                        return Ok(None);
                    }
                }
                cell += walker.partition.size(cell);
            }
            match best {
                _ if walker.partition.is_discrete() => return Ok(Some(1)),
                Some(best) if !glance && walker.partition.cell_count() == cells_before => break best,
                _ => glance = false,
            }
        };
        if !sink.accept(invariant_word(best.key.into()), meter.work()) {
            return Ok(None);
        }
        walker.set_target(best.cell);
        if !best.one_leaf {
            return Ok(Some(1));
        }
        let Walker { partition, refiner, .. } = walker;
        let (leaves, vertex) = (partition.size(best.cell), partition.order[best.cell].get());
        refiner.individualize(partition, vertex);
        Ok(refiner.refine(&tree.graph, partition, sink, meter)?.then_some(leaves))
    }

    /// Gives each vertex of a cell its key, refining one for each known orbit. Returns `None` if the keys differ.
    fn classify(
        &mut self,
        tree: &Tree<'_, I>,
        walker: &mut Walker<I>,
        known: &mut Known<I>,
        cell: usize,
        glance: bool,
        meter: &mut Meter,
    ) -> Result<Option<Outlook>, Error> {
        let Walker { partition, refiner, path, .. } = walker;
        meter.collect(&mut self.members, partition.members(cell).iter().copied())?;
        self.members.sort_unstable();
        let (mark, mut first, mut uniform) = (partition.trail.len(), None::<Outlook>, true);
        for vertex in self.members.iter().map(|vertex| vertex.get()) {
            let root = known.stabilizer(Side::Branch).orbits.root(vertex);
            if root != vertex {
                self.keys[vertex] = self.keys[root];
                continue;
            }
            let mut digest = if glance { Digest::first(GLANCE_WORDS) } else { Digest::whole() };
            refiner.individualize(partition, vertex);
            refiner.refine(&tree.graph, partition, &mut digest, meter)?;
            let (key, cell_count, is_leaf) =
                (invariant_word(digest.hash), partition.cell_count(), partition.is_discrete());
            // The low bits are exact, so that vertices of one class agree on the look-ahead.
            let count_bits = partition.len().ilog2() + 1;
            self.keys[vertex] = (u64::from(key) << count_bits) as u32 | cell_count as u32;
            match &mut first {
                None => {
                    first = Some(Outlook { cell, key: self.keys[vertex], cell_count, one_leaf: is_leaf });
                    if is_leaf {
                        meter.collect(&mut self.first_leaf, partition.order.iter().copied())?;
                    }
                }
                Some(first) if first.key != self.keys[vertex] => uniform = false,
                Some(first) if is_leaf => {
                    let found = known.try_nodes(tree.graph.rows, partition, mark, &self.first_leaf, meter)?;
                    first.one_leaf &= found != Found::Nothing;
                    known.follow(Side::Branch, path, path.len(), meter)?;
                }
                Some(_) => {}
            }
            partition.undo(mark);
        }
        Ok(first.filter(|_| uniform))
    }

    /// Splits a cell by the keys, and makes the partition equitable again.
    fn split(
        &self,
        tree: &Tree<'_, I>,
        walker: &mut Walker<I>,
        cell: usize,
        sink: &mut impl Sink,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        let keys = walker.partition.members(cell).iter().map(|vertex| u64::from(self.keys[vertex.get()]));
        if !sink.accept(invariant_word(keys.fold(0, u64::wrapping_add)), meter.work()) {
            return Ok(false);
        }
        walker.refiner.split_by_key(&mut walker.partition, cell, &self.keys);
        walker.refiner.refine(&tree.graph, &mut walker.partition, sink, meter)
    }
}
