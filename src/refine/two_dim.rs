//! 2-dimensional refinement, the paper's Algorithm 1: classify each vertex by the refinement that it leads to.

use alloc::vec::Vec;

use super::{Adjacency, Refiner};
use crate::{
    Result, VertexIndex,
    meter::Meter,
    partition::Partition,
    sort::Sort,
    trace::{Digest, Sink, invariant_word},
};

/// Cells of `glance_cell_size` or more are first classified by `glance_words`, which is cheap and often splits them.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub glance_words: usize,
    pub glance_cell_size: usize,
}

/// What is known of the group. Knowing more saves refinements, and changes no result.
pub(crate) trait Symmetries<I> {
    /// Turns to the automorphisms that fix this path.
    fn stabilize(&mut self, path: &[I], meter: &mut Meter) -> Result<()>;

    /// The least vertex that is known to share an orbit with this one.
    fn representative(&mut self, vertex: usize) -> usize;

    /// Whether an automorphism takes the order `other` to this leaf. The two share their first `shared` splits.
    fn are_equivalent(&mut self, other: &[I], leaf: &Partition<I>, shared: usize, meter: &mut Meter) -> Result<bool>;
}

#[derive(Default)]
pub(crate) struct TwoDim<I> {
    /// By vertex: the hash of its refinement's trace.
    keys: Vec<u32>,
    members: Vec<I>,
    /// The discrete partition that the cell's first vertex led to.
    first_leaf: Vec<I>,
}

pub(crate) struct Outcome {
    /// The cell whose vertices refine furthest, unless the node has become a leaf.
    pub target: Option<usize>,
    /// The number of equivalent leaves that it then stands for.
    pub leaves: usize,
}

/// What the vertices of a cell lead to, if they all lead to the same.
#[derive(Clone, Copy)]
struct LookAhead {
    cell: usize,
    key: u32,
    cell_count: usize,
    /// Whether they all lead to leaves, and automorphisms have shown those equivalent.
    one_leaf: bool,
}

/// The one that refines further, and of two alike the earlier.
fn further(earlier: Option<LookAhead>, later: LookAhead) -> Option<LookAhead> {
    earlier.filter(|earlier| earlier.cell_count >= later.cell_count).or(Some(later))
}

pub(crate) struct Node<'a, I> {
    pub graph: &'a Adjacency<'a, I>,
    pub partition: &'a mut Partition<I>,
    pub refiner: &'a mut Refiner<I>,
    pub symmetries: &'a mut dyn Symmetries<I>,
}

impl<I: VertexIndex> TwoDim<I> {
    /// Refines an equitable partition until no cell splits, or returns `None` as soon as the sink refuses a word.
    pub fn refine(
        &mut self,
        rule: &Rule,
        node: &mut Node<'_, I>,
        sink: &mut impl Sink,
        meter: &mut Meter,
    ) -> Result<Option<Outcome>> {
        meter.scratch(&mut self.keys, node.partition.len())?;
        // The cells behind the last split were classified under the present partition: where they start, and their best.
        let (mut glance, mut settled) = (true, None::<(usize, Option<LookAhead>)>);
        let best = loop {
            let (cells_before, mut best, mut cell) = (node.partition.cell_count(), None::<LookAhead>, 0);
            let (least_size, words) = if glance { (rule.glance_cell_size, rule.glance_words) } else { (2, usize::MAX) };
            let mut behind = (0, None);
            while cell < node.partition.len() {
                if let Some((_, rest)) =
                    settled.filter(|settled| settled.0 == cell && node.partition.cell_count() == cells_before)
                {
                    best = rest.map_or(best, |rest| further(best, rest));
                    break;
                }
                if node.partition.size(cell) >= least_size {
                    if let Some(ahead) = self.classify(node, cell, words, meter)? {
                        (best, behind.1) = (further(best, ahead), further(behind.1, ahead));
                    } else {
                        let keys = node.partition.members(cell).iter().map(|vertex| u64::from(self.keys[vertex.get()]));
                        if !sink.accept(invariant_word(keys.fold(0, u64::wrapping_add)), meter.work()) {
                            return Ok(None);
                        }
                        node.refiner.split_by_key(node.partition, cell, &self.keys);
                        if !node.refiner.refine(node.graph, node.partition, sink, meter)? {
                            return Ok(None);
                        }
                        behind = (cell + node.partition.size(cell), None);
                    }
                }
                cell += node.partition.size(cell);
            }
            match best {
                _ if node.partition.is_discrete() => return Ok(Some(Outcome { target: None, leaves: 1 })),
                Some(best) if !glance && node.partition.cell_count() == cells_before => break best,
                _ => (glance, settled) = (false, Some(behind).filter(|_| !glance)),
            }
        };
        if !sink.accept(invariant_word(best.key.into()), meter.work()) {
            return Ok(None);
        }
        if !best.one_leaf {
            return Ok(Some(Outcome { target: Some(best.cell), leaves: 1 }));
        }
        let (leaves, vertex) = (node.partition.size(best.cell), node.partition.order[best.cell].get());
        node.refiner.individualize(node.partition, vertex);
        Ok(node.refiner.refine(node.graph, node.partition, sink, meter)?.then_some(Outcome { target: None, leaves }))
    }

    /// Gives each vertex of a cell its key, refining one for each known orbit. Returns `None` if the keys differ.
    fn classify(
        &mut self,
        node: &mut Node<'_, I>,
        cell: usize,
        words: usize,
        meter: &mut Meter,
    ) -> Result<Option<LookAhead>> {
        let Node { graph, partition, refiner, symmetries } = node;
        meter.collect(&mut self.members, partition.members(cell).iter().copied())?;
        self.members.sort_in_place();
        let (mark, mut first, mut uniform) = (partition.trail.len(), None::<LookAhead>, true);
        for vertex in self.members.iter().map(|vertex| vertex.get()) {
            let representative = symmetries.representative(vertex);
            if representative != vertex {
                self.keys[vertex] = self.keys[representative];
                continue;
            }
            let mut digest = Digest::first(words);
            refiner.individualize(partition, vertex);
            refiner.refine(graph, partition, &mut digest, meter)?;
            let (key, cell_count, is_leaf) =
                (invariant_word(digest.hash), partition.cell_count(), partition.is_discrete());
            // The low bits are exact, so that vertices of one class agree on the look-ahead.
            let count_bits = partition.len().ilog2() + 1;
            self.keys[vertex] = (u64::from(key) << count_bits) as u32 | cell_count as u32;
            match &mut first {
                None => {
                    first = Some(LookAhead { cell, key: self.keys[vertex], cell_count, one_leaf: is_leaf });
                    if is_leaf {
                        meter.collect(&mut self.first_leaf, partition.order.iter().copied())?;
                    }
                }
                Some(first) if first.key != self.keys[vertex] => uniform = false,
                Some(first) if is_leaf => {
                    first.one_leaf &= symmetries.are_equivalent(&self.first_leaf, partition, mark, meter)?;
                }
                Some(_) => {}
            }
            partition.undo(mark);
        }
        Ok(first.filter(|_| uniform))
    }
}
