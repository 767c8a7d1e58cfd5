//! Experimental paths: one leaf below a node, kept in the hope that a later leaf is equivalent to it.

use alloc::vec::Vec;

use hashbrown::HashTable;

use super::{context::Context, known::Found};
use crate::{
    Error, Result, VertexIndex,
    graph::Rows,
    meter::Meter,
    mix::{mix, mix_pair},
    partition::Partition,
};

/// Leaves are no longer stored past this, even without a byte budget.
const MAX_LEAF_BYTES: usize = 48 << 20;

/// Paths that are run whatever they cost, at the start and after each that pruned a node.
const FREE_PATHS: u32 = 16;

#[derive(Default)]
pub(super) struct Experiments<I> {
    /// The stored leaves, one after another.
    leaves: Vec<I>,
    /// Each leaf's hash, and where it starts.
    table: HashTable<(u64, usize)>,
    free_paths: u32,
    /// The total of work before which no further path is run. It keeps fruitless paths to a third of all work.
    wait_until: u64,
}

impl<I: VertexIndex> Experiments<I> {
    pub fn reset(&mut self, meter: &Meter) {
        self.leaves.clear();
        self.table.clear();
        self.reward(meter);
    }

    /// Notes that an automorphism has pruned a node.
    pub fn reward(&mut self, meter: &Meter) {
        (self.free_paths, self.wait_until) = (FREE_PATHS, meter.work());
    }

    /// Goes down to a leaf, if it is time for another, and compares it with those stored.
    pub fn run(&mut self, cx: &mut Context<'_, I>) -> Result<Found> {
        let before = cx.meter.work();
        if self.free_paths == 0 && before < self.wait_until {
            return Ok(Found::Nothing);
        }
        // One order of preference for all paths: where two nodes differ in one part only, their paths agree elsewhere.
        let salt = cx.options.seed;
        while !cx.state.walker.partition.is_discrete() {
            let target = cx.target()?;
            let members = cx.state.walker.partition.members(target).iter().map(|vertex| vertex.get());
            let child = members.min_by_key(|&vertex| mix(vertex as u64 ^ salt)).ok_or(Error::Internal)?;
            cx.enter(child, &mut ())?;
        }
        self.free_paths = self.free_paths.saturating_sub(1);
        self.wait_until += if self.free_paths == 0 { 3 * (cx.meter.work() - before) } else { 0 };
        let (rows, leaf, meter) = (cx.tree.graph.rows, &cx.state.walker.partition, &mut *cx.meter);
        let hash = hash_leaf(rows, leaf, meter)?;
        match self.table.find(hash, |entry| entry.0 == hash) {
            Some(&(_, start)) => {
                let pairs = self.leaves[start..].iter().copied().zip(leaf.order.iter().copied());
                cx.state.known.try_pairs(rows, pairs, meter)
            }
            None => self.store(hash, &leaf.order, meter).map(|()| Found::Nothing),
        }
    }

    fn store(&mut self, hash: u64, leaf: &[I], meter: &mut Meter) -> Result<()> {
        if size_of_val(&self.leaves[..]) >= MAX_LEAF_BYTES || !meter.grow_spare(&mut self.leaves, leaf.len())? {
            return Ok(());
        }
        if self.table.len() == self.table.capacity() {
            // The table about doubles; the claim covers the new block until its size is known.
            let (old, claim) = (self.table.allocation_size(), 2 * self.table.allocation_size() + 256);
            if !meter.claim_spare(claim) {
                return Ok(());
            }
            let grown = self.table.try_reserve(1, |entry| entry.0);
            meter.used = meter.used - claim - old + self.table.allocation_size();
            grown.map_err(|_| Error::OutOfMemory)?;
        }
        self.table.insert_unique(hash, (hash, self.leaves.len()), |entry| entry.0);
        self.leaves.extend_from_slice(leaf);
        Ok(())
    }
}

/// Hashes the graph as a leaf labels it: all of a sparse one, and enough rows of a dense one.
pub(super) fn hash_leaf<I: VertexIndex>(rows: Rows<'_, I>, leaf: &Partition<I>, meter: &mut Meter) -> Result<u64> {
    let stride = (rows.targets.len() / (4 * leaf.len())).max(1);
    let mut hash = 0u64;
    for (position, vertex) in leaf.order.iter().enumerate().step_by(stride) {
        let edges = rows
            .labeled(vertex.get())
            .map(|(neighbor, label)| mix_pair(position, leaf.cell_of(neighbor)).wrapping_mul(u64::from(label) * 2 + 1));
        hash = edges.fold(hash, u64::wrapping_add);
    }
    meter.tick(rows.targets.len() / stride)?;
    Ok(mix(hash))
}
