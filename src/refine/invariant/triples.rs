//! How many neighbors three vertices of a cell have in common, under one label, where every two look alike.
//!
//! That is so in strongly regular graphs and tournaments, association schemes, designs, arrays and many codes.

use alloc::vec::Vec;
use core::mem::take;

use super::{
    Child, Invariant, Site,
    cell_rows::{CellRows, Meetings},
};
use crate::{
    Result, VertexIndex,
    graph::BitMatrix,
    meter::Meter,
    mix::{mix, mix_lane},
    simd::{AND, Block, Cpu, LANES, Lanes, with_lanes},
    word::ones,
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_cell: usize,
    pub least_degree: usize,
    pub most_degree: usize,
    /// The most values that the number of common neighbors of two vertices may take. This is not checked where that
    /// would cost more than one part in `check_share` of the values themselves.
    pub most_sizes: usize,
    pub check_share: u64,
}

#[derive(Default)]
pub(super) struct Triples<I> {
    cell: CellRows<I>,
    /// Its rows again, one after another, and the number of words in each.
    words: Vec<u64>,
    width: usize,
    degree: usize,
    most_sizes: usize,
    meetings: Meetings,
    sizes: Vec<u32>,
}

impl<I: VertexIndex> Invariant<I> for Triples<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    /// Refinement stalls where two steps reach most of the graph.
    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        let degree = site.main_run().1.len();
        let suits = site.root.size(site.target) >= rule.least_cell
            && (rule.least_degree..=rule.most_degree).contains(&degree)
            && degree * degree >= site.root.len();
        suits.then(|| 3 * site.triples_cost() + 3 * (degree as u64).pow(2))
    }

    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        self.cell.load(site, meter)?;
        (self.degree, self.most_sizes) = (site.main_run().1.len(), rule.most_sizes);
        self.width = site.root.len().div_ceil(64);
        meter.fill(&mut self.words, self.cell.members.len() * self.width, 0)?;
        for (row, words) in self.words.chunks_mut(self.width).enumerate() {
            self.cell.matrix.row(row).enumerate().for_each(|(half, bits)| words[half / 2] |= u64::from(bits) << (half % 2 * 32));
        }
        if site.rows_in_triples() < self.cell.members.len() && site.triples_cost() < rule.check_share * site.scan_cost()
        {
            return Ok(true);
        }
        meter.room(&mut self.sizes, rule.most_sizes + 1)?;
        self.sizes.push(self.degree as u32);
        for row in 0..self.cell.members.len() {
            let counts = self.cell.meetings(site.graph.cpu, row, &mut self.meetings, meter)?;
            let hits = |sizes: &[u32]| {
                sizes.iter().map(|size| counts.iter().filter(|&count| count == size).count()).sum::<usize>()
            };
            while hits(&self.sizes) < counts.len() {
                if self.sizes.len() > rule.most_sizes {
                    return Ok(false);
                }
                self.sizes.extend(counts.iter().copied().find(|count| !self.sizes.contains(count)));
            }
        }
        Ok(true)
    }

    fn forget(scratch: &mut Scratch<I>) {
        scratch.center = None;
    }

    /// Hashes how the child, or at the root each of the center's rows, meets the center's rows inside its neighborhood.
    fn value(&self, scratch: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        let center = child.path.first().map_or(child.vertex, |center| center.get());
        let (Some(center), Some(own)) = (self.cell.row_of(center), self.cell.row_of(child.vertex)) else {
            return Ok(0);
        };
        let cpu = child.graph.cpu;
        if scratch.center != Some(center) {
            scratch.load(self, cpu, center, meter)?;
        }
        let Scratch { pairs, rows, matrix, pieces, own: own_matrix, set, .. } = scratch;
        if !child.path.is_empty() {
            self.restrict(cpu, pieces, &[I::new(own)], own_matrix, meter)?;
        }
        let (sets, count) = if child.path.is_empty() { (&*matrix, rows.len()) } else { (&*own_matrix, 1) };
        meter.scratch(set, matrix.width())?;
        meter.tick(count * (matrix.scan_cost() + 4) + self.cell.matrix.width())?;
        Ok(with_lanes!(cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                let (mut sum, set) = (u64::from(*pairs), &mut set[..]);
                for row in 0..count {
                    let mut sums = Block::default();
                    set.iter_mut().zip(sets.row(row)).for_each(|(word, bits)| *word = bits);
                    matrix.add_hashes::<AND, _>(lanes, &mut sums, set, rows.len(), 0);
                    sum = sum.wrapping_add(mix(sums.total().into()) >> 32);
                }
                sum
            }
        )))
    }
}

/// Some of the center's neighbors, which lie in one word of a whole row and in one word of a restricted row.
#[derive(Clone, Copy)]
struct Piece {
    word: usize,
    mask: u64,
    /// The number of neighbors before them.
    place: usize,
}

#[derive(Default)]
pub(super) struct Scratch<I> {
    /// The row whose neighborhood is loaded, and that neighborhood.
    center: Option<usize>,
    pieces: Vec<Piece>,
    /// A hash of how the center meets each row, if that was counted.
    pairs: u32,
    /// The rows that are compared inside it, and their parts that lie there.
    rows: Vec<I>,
    matrix: BitMatrix,
    /// That part of a child's row, and of the row at hand.
    own: BitMatrix,
    set: Vec<u32>,
    meetings: Meetings,
}

impl<I: VertexIndex> Scratch<I> {
    /// Takes the center's neighbors in the cell. If no two of them are adjacent, it takes all that meet the center,
    /// unless they do so in so many ways that this alone tells enough.
    fn load(&mut self, triples: &Triples<I>, cpu: Cpu, center: usize, meter: &mut Meter) -> Result<()> {
        let (pieces, rows, matrix) = (&mut self.pieces, &mut self.rows, &mut self.matrix);
        let Triples { cell, width, .. } = triples;
        (self.center, self.pairs) = (None, 0);
        meter.room(pieces, width + triples.degree / 32)?;
        meter.room(rows, cell.members.len())?;
        let mut place = 0;
        for (word, &bits) in triples.words[center * width..][..*width].iter().enumerate() {
            let mut mask = 0u64;
            for bit in ones(bits) {
                rows.extend(cell.row_of(64 * word + bit).map(I::new));
                (mask, place) = (mask | 1 << bit, place + 1);
                if place % 32 == 0 || bits >> bit == 1 {
                    pieces.push(Piece { word, place: place - mask.count_ones() as usize, mask: take(&mut mask) });
                }
            }
        }
        triples.restrict(cpu, pieces, rows, matrix, meter)?;
        if (0..rows.len()).all(|row| matrix.row(row).all(|word| word == 0)) {
            let counts = cell.meetings(cpu, center, &mut self.meetings, meter)?;
            let sizes = counts.iter().fold(0u64, |sizes, count| sizes | 1 << (count % 64));
            let is_design = sizes.count_ones() as usize <= triples.most_sizes + 1;
            self.pairs = counts.iter().fold(0, |sum, &count| sum.wrapping_add(mix_lane(mix_lane(count))));
            rows.clear();
            rows.extend((0..counts.len()).filter(|&row| is_design && counts[row] > 0).map(I::new));
            triples.restrict(cpu, pieces, rows, matrix, meter)?;
        }
        self.center = Some(center);
        Ok(())
    }
}

impl<I: VertexIndex> Triples<I> {
    /// Makes a matrix of the parts of these rows that lie in the pieces.
    fn restrict(&self, cpu: Cpu, pieces: &[Piece], rows: &[I], matrix: &mut BitMatrix, meter: &mut Meter) -> Result<()> {
        matrix.reset(rows.len(), self.degree, meter)?;
        with_lanes!(cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                for (tile, rows) in matrix.tiles_mut().zip(rows.chunks(LANES)) {
                    let whole = |row: &I| &self.words[row.get() * self.width..][..self.width];
                    // Four rows at a time share the loop over the pieces. Lanes past the last row mean nothing.
                    for (quarter, rows) in rows.chunks(4).enumerate() {
                        let rows = [0, 1, 2, 3].map(|lane| whole(rows.get(lane).unwrap_or(&rows[0])));
                        for &Piece { word, mask, place } in pieces {
                            for (own, row) in tile[place / 32].0[quarter % 4 * 4..].iter_mut().zip(rows) {
                                *own |= (lanes.extract(row[word], mask) as u32) << (place % 32);
                            }
                        }
                    }
                }
            }
        ));
        meter.tick(rows.len() * self.width)
    }
}
