//! The parts of a cell's rows that lie in the neighborhood of one of them, packed as a matrix of their own.

use alloc::vec::Vec;
use core::mem::take;

use super::cell_rows::CellRows;
use crate::{
    Result, VertexIndex,
    graph::BitMatrix,
    meter::Meter,
    simd::{Cpu, LANES, Lanes, with_lanes},
    word::ones,
};

/// The rows of a cell, one after another.
#[derive(Default)]
pub(super) struct WordRows {
    words: Vec<u64>,
    width: usize,
}

impl WordRows {
    pub fn load<I: VertexIndex>(&mut self, cell: &CellRows<I>, meter: &mut Meter) -> Result<()> {
        self.width = cell.matrix.width().div_ceil(2);
        meter.fill(&mut self.words, cell.members.len() * self.width, 0)?;
        for (row, words) in self.words.chunks_mut(self.width).enumerate() {
            let halves = cell.matrix.row(row).enumerate();
            halves.for_each(|(half, bits)| words[half / 2] |= u64::from(bits) << (half % 2 * 32));
        }
        Ok(())
    }

    #[inline(always)]
    fn of(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }
}

/// Some of the center's neighbors, which lie in one word of a whole row and in one word of a restricted row.
#[derive(Clone, Copy)]
struct Stretch {
    word: usize,
    mask: u64,
    /// The number of neighbors before them.
    place: usize,
}

#[derive(Default)]
pub(super) struct Neighborhood {
    stretches: Vec<Stretch>,
    degree: usize,
}

impl Neighborhood {
    /// Takes the neighbors of a row, and visits each.
    #[inline]
    pub fn load(
        &mut self,
        rows: &WordRows,
        center: usize,
        meter: &mut Meter,
        mut visit: impl FnMut(usize),
    ) -> Result<()> {
        meter.room(&mut self.stretches, 3 * rows.width)?;
        let mut place = 0;
        for (word, &bits) in rows.of(center).iter().enumerate() {
            let (mut mask, mut first) = (0, place);
            for bit in ones(bits) {
                visit(64 * word + bit);
                (mask, place) = (mask | 1 << bit, place + 1);
                if place % 32 == 0 || bits >> bit == 1 {
                    self.stretches.push(Stretch { word, mask: take(&mut mask), place: first });
                    first = place;
                }
            }
        }
        self.degree = place;
        Ok(())
    }

    /// Makes a matrix of the chosen rows. Lanes past the last one mean nothing.
    pub fn restrict<I: VertexIndex>(
        &self,
        (rows, cpu): (&WordRows, Cpu),
        chosen: &[I],
        matrix: &mut BitMatrix,
        meter: &mut Meter,
    ) -> Result<()> {
        matrix.reset(chosen.len(), self.degree, meter)?;
        with_lanes!(cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                for (tile, chosen) in matrix.tiles_mut().zip(chosen.chunks(LANES)) {
                    // Four rows at a time share the loop over the stretches.
                    for (quarter, four) in chosen.chunks(4).enumerate() {
                        let four = [0, 1, 2, 3].map(|lane| rows.of(four.get(lane).unwrap_or(&four[0]).get()));
                        for &Stretch { word, mask, place } in &self.stretches {
                            for (own, row) in tile[place / 32].0[quarter % 4 * 4..].iter_mut().zip(four) {
                                *own |= (lanes.extract(row[word], mask) as u32) << (place % 32);
                            }
                        }
                    }
                }
            }
        ));
        meter.tick(chosen.len() * rows.width)
    }
}
