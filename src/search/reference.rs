//! The node that others are measured against: in the end, the canonical leaf.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::walker::Walker;
use crate::{
    Error, VertexIndex,
    graph::{RowComparer, Rows},
    meter::Meter,
    partition::Partition,
};

#[derive(Default)]
pub(super) struct Reference<I> {
    /// Its vertices by position. This holds the cells of all its ancestors too.
    pub order: Vec<I>,
    pub path: Vec<I>,
    /// The target cell of each node above it.
    pub targets: Vec<I>,
    positions: Vec<I>,
}

impl<I: VertexIndex> Reference<I> {
    pub fn adopt(&mut self, walker: &Walker<I>, meter: &mut Meter) -> Result<(), Error> {
        meter.collect(&mut self.order, walker.partition.order.iter().copied())?;
        meter.collect(&mut self.path, walker.path.iter().copied())?;
        meter.collect(&mut self.targets, walker.targets())?;
        self.positions.clear();
        meter.tick(self.order.len() / 8)
    }

    /// A vertex of another node's target cell: the reference's own if it is there, which keeps automorphisms sparse.
    pub fn likeliest_child(&self, depth: usize, partition: &Partition<I>, target: usize) -> usize {
        let own = self.path.get(depth).filter(|vertex| partition.cell_of(vertex.get()) == target);
        own.unwrap_or(&partition.order[target]).get()
    }

    /// Whether another leaf with the same traces labels the graph better than this one.
    pub fn is_beaten_by(
        &mut self,
        leaf: &Partition<I>,
        rows: Rows<'_, I>,
        comparer: &mut RowComparer,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        if self.positions.is_empty() {
            meter.scratch(&mut self.positions, self.order.len())?;
            self.order
                .iter()
                .enumerate()
                .for_each(|(position, vertex)| self.positions[vertex.get()] = I::new(position));
        }
        for (own, other) in self.order.iter().zip(&leaf.order) {
            meter.tick(rows.degree(own.get()) + 1)?;
            let own = rows.labeled(own.get()).map(|(neighbor, label)| (self.positions[neighbor].get(), label));
            let other = rows.labeled(other.get()).map(|(neighbor, label)| (leaf.cell_of(neighbor), label));
            match comparer.compare(own, other) {
                Ordering::Equal => {}
                difference => return Ok(difference == Ordering::Less),
            }
        }
        Ok(false)
    }
}
