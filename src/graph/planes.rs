//! Checks a permutation of a dense graph 64 edges at a time.
//!
//! Permuting the rows of a bit matrix costs nothing, and a transposition turns its columns into rows.

use alloc::vec::Vec;

use super::{BitMatrix, Rows};
use crate::{Result, VertexIndex, meter::Meter};

/// A matrix for each bit of 1 + an entry's label, or of 0 where there is no entry.
#[derive(Default)]
pub(super) struct BitPlanes {
    /// For each plane and each 64 columns, that word of every row: first of the matrix, then of its transpose.
    words: Vec<u64>,
    /// The number of vertices, rounded up to whole words.
    order: usize,
    /// The inverse of the permutation at hand.
    sources: Vec<u32>,
    codes: Vec<u8>,
    flags: Vec<u8>,
}

impl BitPlanes {
    pub fn clear(&mut self) {
        self.words.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Stays empty unless lists would be slower, and there is memory to spare. It also waits until checks by lists have
    /// read as many `entries` as it would cost.
    pub fn load<I: VertexIndex>(&mut self, rows: Rows<'_, I>, entries: usize, meter: &mut Meter) -> Result<()> {
        let order = rows.vertex_count().next_multiple_of(64);
        let (width, most_planes) = (order / 64, (rows.targets.len() / order * 12 / order).min(8));
        let last_label = || (0..rows.vertex_count()).filter_map(|v| rows.labels_of(v).last().copied()).max();
        let planes = if most_planes == 0 { 1 } else { (u64::from(last_label().unwrap_or(0)) + 1).ilog2() as usize + 1 };
        self.codes.clear();
        self.flags.clear();
        self.sources.clear();
        let fits = planes <= most_planes
            && entries >= rows.targets.len() / 4 + planes * (order / 5) * order
            && meter.grow_spare(&mut self.words, 2 * planes * width * order)?
            && meter.grow_spare(&mut self.sources, order)?
            && meter.grow_spare(&mut self.codes, order)?
            && meter.grow_spare(&mut self.flags, order)?;
        if !fits {
            return Ok(());
        }
        self.order = order;
        self.words.resize(2 * planes * width * order, 0);
        self.flags.resize(order, 0);
        self.sources.extend(0..order as u32);
        for vertex in 0..rows.vertex_count() {
            self.codes.clear();
            self.codes.resize(order, 0);
            for (label, run) in rows.runs(vertex) {
                rows.of(vertex)[run].iter().for_each(|neighbor| self.codes[neighbor.get()] = label as u8 + 1);
            }
            for (bit, plane) in self.words.chunks_mut(2 * width * order).enumerate() {
                self.flags.iter_mut().zip(&self.codes).for_each(|(flag, code)| *flag = code >> bit & 1);
                for (half, bits) in BitMatrix::pack(&self.flags).enumerate() {
                    plane[half / 2 * order + vertex] |= u64::from(bits) << (half % 2 * 32);
                }
            }
        }
        for (matrix, transpose) in
            self.words.chunks_mut(2 * width * order).map(|plane| plane.split_at_mut(width * order))
        {
            for (number, block) in matrix.as_chunks::<64>().0.iter().enumerate() {
                transpose[number % width * order + number / width * 64..][..64].copy_from_slice(&transposed(*block));
            }
        }
        meter.tick(rows.targets.len()).inspect_err(|_| self.words.clear())
    }

    pub fn keeps_edges<I: VertexIndex>(&mut self, images: &[I], meter: &mut Meter) -> Result<bool> {
        images.iter().zip(0..).for_each(|(image, vertex)| self.sources[image.get()] = vertex);
        let size = self.order * self.order / 64;
        for (matrix, transpose) in self.words.chunks(2 * size).map(|plane| plane.split_at(size)) {
            // The entry from v to the image of w, taken from the image of v, must be the entry from v to w.
            for (rows, columns) in images.chunks(64).zip(transpose.chunks(self.order)) {
                let mut turned = [0; 64];
                meter.tick(self.order)?;
                for (word, stripe) in matrix.chunks(self.order).enumerate() {
                    turned.fill(0);
                    turned.iter_mut().zip(rows).for_each(|(own, image)| *own = stripe[image.get()]);
                    let sources = &self.sources[64 * word..];
                    if transposed(turned)
                        .iter()
                        .zip(sources)
                        .fold(0, |differ, (own, &w)| differ | own ^ columns[w as usize])
                        != 0
                    {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }
}

/// Exchanges ever smaller corners of the block.
#[inline]
fn transposed(mut block: [u64; 64]) -> [u64; 64] {
    #[inline(always)]
    fn exchange<const HALF: usize>(block: &mut [u64; 64]) {
        let mask = u64::MAX / ((1 << HALF) + 1);
        for (upper, lower) in block.chunks_exact_mut(2 * HALF).map(|square| square.split_at_mut(HALF)) {
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differ = (*upper >> HALF ^ *lower) & mask;
                (*upper, *lower) = (*upper ^ differ << HALF, *lower ^ differ);
            }
        }
    }
    exchange::<32>(&mut block);
    exchange::<16>(&mut block);
    exchange::<8>(&mut block);
    exchange::<4>(&mut block);
    exchange::<2>(&mut block);
    exchange::<1>(&mut block);
    block
}
