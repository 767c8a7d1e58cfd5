//! A sweep hashes each vertex with its neighbors, layer by layer around a center.
//!
//! Each layer reads the newest hashes of the one before, so one sweep carries news across the whole graph. A layer's
//! own hashes change all at once, so the order inside it does not matter.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{
    Result, VertexIndex,
    graph::Rows,
    meter::{BLOCK, Meter},
    mix::{mix, mix_cheaply},
    partition::Partition,
};

/// The bit of a hash that tells, in the first sweep, that its vertex has a layer.
const REACHED: u64 = 1;

#[derive(Default)]
pub(super) struct Layers<I> {
    /// The singletons of the root. They tell nothing, and would only be short cuts between the layers.
    fixed: Vec<I>,
    /// The other vertices by layer, with one entry to spare for writes without a branch; and where each layer starts.
    order: Vec<I>,
    starts: Vec<I>,
    least_layers: usize,
    /// By place in `order`: the new hash.
    fresh: Vec<u64>,
}

impl<I: VertexIndex> Layers<I> {
    pub fn reset(&mut self, root: &Partition<I>, least_layers: usize, meter: &mut Meter) -> Result<()> {
        self.least_layers = least_layers;
        meter.room(&mut self.fixed, root.cell_count())?;
        self.fixed.extend(root.all_cells().filter(|&cell| root.size(cell) == 1).map(|cell| root.order[cell]));
        meter.scratch(&mut self.order, root.len() + 1)?;
        meter.room(&mut self.starts, root.len() + 1)?;
        meter.scratch(&mut self.fresh, root.len())
    }

    /// Sets a vertex apart, and sweeps outward from it. `accept` gets a hash of each layer. Tells whether it has
    /// accepted them all, and there are enough, which hold all vertices.
    pub fn sweep_from(
        &mut self,
        center: usize,
        rows: Rows<'_, I>,
        hashes: &mut [u64],
        accept: &mut dyn FnMut(u64) -> bool,
        meter: &mut Meter,
    ) -> Result<bool> {
        meter.stats.refinements += 1;
        meter.tick(hashes.len() / 8)?;
        hashes.iter_mut().for_each(|hash| *hash &= !REACHED);
        self.fixed.iter().for_each(|vertex| hashes[vertex.get()] |= REACHED);
        (hashes[center], self.order[0]) = (mix(hashes[center]) | REACHED, I::new(center));
        self.starts.clear();
        self.starts.push(I::new(0));
        let (mut done, mut len) = (0, 1);
        while done < len {
            if len + self.fixed.len() == hashes.len() && self.starts.len() < self.least_layers {
                return Ok(false);
            }
            let layer = core::mem::replace(&mut done, len)..len;
            self.starts.push(I::new(done));
            if !accept(self.hash_layer::<true>(layer, &mut len, rows, hashes, meter)?) {
                return Ok(false);
            }
        }
        Ok(len + self.fixed.len() == hashes.len())
    }

    /// Sweeps the same layers inward or outward in turn, after `done` sweeps. The center is alone in its class, and is skipped.
    pub fn sweep_again(&mut self, done: usize, rows: Rows<'_, I>, hashes: &mut [u64], meter: &mut Meter) -> Result<()> {
        let last = self.starts.len() - 2;
        for step in 1..=last {
            let layer = if done % 2 == 1 { last + 1 - step } else { step };
            let places = self.starts[layer].get()..self.starts[layer + 1].get();
            self.hash_layer::<false>(places, &mut 0, rows, hashes, meter)?;
        }
        Ok(())
    }

    /// Returns the sum of the new hashes. In the `FIRST` sweep it also lists the next layer, from `order[len]` on.
    #[inline(always)]
    fn hash_layer<const FIRST: bool>(
        &mut self,
        layer: Range<usize>,
        len: &mut usize,
        rows: Rows<'_, I>,
        hashes: &mut [u64],
        meter: &mut Meter,
    ) -> Result<u64> {
        let (order, fresh, mut work) = (&mut self.order[..], &mut self.fresh[..], 0);
        for place in layer.clone() {
            let vertex = order[place].get();
            let (row, own) = (rows.of(vertex), hashes[vertex].rotate_left(17));
            let mut read = |&neighbor: &I| {
                let hash = &mut hashes[neighbor.get()];
                if FIRST {
                    order[*len] = neighbor;
                    *len += usize::from(*hash & REACHED == 0);
                    *hash |= REACHED;
                }
                *hash
            };
            let sum = if rows.is_labeled() {
                let weights = rows.labels_of(vertex).iter().map(|&label| mix_cheaply(u64::from(label) + 1));
                row.iter().zip(weights).fold(own, |sum, (to, weight)| sum.wrapping_add(read(to).wrapping_mul(weight)))
            } else {
                row.iter().fold(own, |sum, to| sum.wrapping_add(read(to)))
            };
            fresh[place] = mix_cheaply(sum) | REACHED;
            work += row.len() + 2;
            if work > BLOCK {
                meter.tick(core::mem::take(&mut work) / 2)?;
            }
        }
        let mut total = 0u64;
        for (vertex, &hash) in order[layer.clone()].iter().zip(&fresh[layer]) {
            (hashes[vertex.get()], total) = (hash, total.wrapping_add(hash));
        }
        meter.tick(work / 2).map(|()| total)
    }
}
