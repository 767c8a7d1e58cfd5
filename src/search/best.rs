//! The best node so far, which others are measured against: in the end, the canonical leaf.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{
    Goal,
    context::{Context, State},
};
use crate::{
    Error, Result, VertexIndex,
    group::Order,
    meter::Meter,
    partition::Partition,
    rules::{ShortCut, Walker},
    trace::Trace,
};

#[derive(Default)]
pub(super) struct Best<I> {
    pub trace: Trace,
    pub leaf: StoredNode<I>,
    /// For the group: the order of the stabilizer of as much of the best path as is not finished yet.
    pub group_order: Order,
    /// By vertex: its position in the leaf. Empty until it is needed.
    positions: Vec<I>,
}

#[derive(Default)]
pub(super) struct StoredNode<I> {
    /// Its vertices by position. This holds the cells of all its ancestors too.
    pub order: Vec<I>,
    pub path: Vec<I>,
    /// The target cell of each node above it.
    pub targets: Vec<I>,
}

impl<I: VertexIndex> StoredNode<I> {
    pub fn store(&mut self, walker: &Walker<I>, meter: &mut Meter) -> Result<()> {
        meter.copy(&mut self.order, &walker.partition.order)?;
        meter.collect(&mut self.path, walker.path.iter().copied())?;
        meter.collect(&mut self.targets, walker.targets())?;
        meter.tick(self.order.len() / 8)
    }

    /// A vertex of another node's target cell: this node's own if it is there, which keeps automorphisms sparse.
    pub fn likeliest_child(&self, depth: usize, partition: &Partition<I>, target: usize) -> usize {
        let own = self.path.get(depth).filter(|vertex| partition.cell_of(vertex.get()) == target);
        own.unwrap_or(&partition.order[target]).get()
    }
}

impl<I: VertexIndex> Context<'_, I> {
    /// Whether this leaf, which has the best traces but is not equivalent to the best leaf, is to replace it.
    /// If not, what it knows of the group is kept.
    pub fn beats_best(&mut self) -> Result<bool> {
        if self.goal.has_form() && self.has_better_graph()? {
            return Ok(true);
        }
        if let ShortCut::Parts { scatters: true } = self.state.walker.short_cut {
            let group = self.parts.as_ref().and_then(|parts| parts.last_group()).ok_or(Error::Internal)?;
            self.state.known.add_all(self.tree.graph.rows, group, self.meter)?;
        }
        Ok(false)
    }

    fn has_better_graph(&mut self) -> Result<bool> {
        let State { walker: Walker { partition: leaf, .. }, known, best, .. } = &mut *self.state;
        let (rows, Best { leaf: StoredNode { order, .. }, positions, .. }) = (self.tree.graph.rows, best);
        debug_assert!(leaf.is_discrete());
        if positions.is_empty() {
            self.meter.scratch(positions, order.len())?;
            order.iter().enumerate().for_each(|(position, vertex)| positions[vertex.get()] = I::new(position));
        }
        for (own, other) in order.iter().zip(&leaf.order) {
            self.meter.tick(rows.degree(own.get()) + 1)?;
            let own = rows.labeled(own.get()).map(|(neighbor, label)| (positions[neighbor].get(), label));
            let other = rows.labeled(other.get()).map(|(neighbor, label)| (leaf.cell_of(neighbor), label));
            match known.comparer.compare(own, other) {
                Ordering::Equal => {}
                difference => return Ok(difference == Ordering::Less),
            }
        }
        Ok(false)
    }

    /// Makes the node just entered the best. For the group, a leaf starts the order with its own stabilizer.
    pub fn adopt(&mut self) -> Result<()> {
        let (State { walker, known, best, last_try, .. }, meter) = (&mut *self.state, &mut *self.meter);
        best.leaf.store(walker, meter)?;
        best.positions.clear();
        best.group_order.reset();
        *last_try = meter.work();
        let rows = self.tree.graph.rows;
        // For the form, flips are worth finding once, to prune the siblings still to come.
        let flips_prune = walker.depth() > 0 && known.generators.len() == 0;
        match walker.short_cut {
            ShortCut::Parity if self.goal == Goal::Group || flips_prune => {
                for flip in 0..walker.parity.flip_count() {
                    known.add(rows, walker.parity.flip(flip, &best.leaf.order, meter)?, meter)?;
                    best.group_order.multiply(2, meter)?;
                }
            }
            ShortCut::Linear if self.goal == Goal::Group || flips_prune => {
                let linear = walker.linear.get_mut()?;
                let (prime, dimension) = linear.group_order();
                for number in 0..dimension {
                    known.add(rows, linear.generator(number, meter)?, meter)?;
                    best.group_order.multiply(prime, meter)?;
                }
            }
            ShortCut::Cell(size) if self.goal == Goal::Group => best.group_order.multiply(size as u64, meter)?,
            ShortCut::Parts { scatters } if scatters || self.goal == Goal::Group => {
                let group = self.parts.as_ref().and_then(|parts| parts.last_group()).ok_or(Error::Internal)?;
                known.add_all(rows, group, meter)?;
                best.group_order.multiply_by(&group.order, meter)?;
            }
            _ => {}
        }
        Ok(())
    }
}
