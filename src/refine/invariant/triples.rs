//! How many neighbors three vertices of a cell have in common, under one label, where every two look alike.
//!
//! That is so in strongly regular graphs and tournaments, association schemes, designs, arrays and many codes.

use alloc::vec::Vec;

use super::{
    Child, Invariant, Site,
    cell_rows::{CellRows, Meetings},
};
use crate::{
    Result, VertexIndex,
    graph::BitMatrix,
    meter::Meter,
    mix::{mix, mix_lane},
    simd::{AND, Block, Cpu, Lanes, with_lanes},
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
        let (cpu, width) = (child.graph.cpu, self.degree.div_ceil(32));
        if scratch.center != Some(center) {
            scratch.load(self, cpu, center, meter)?;
        }
        let count = scratch.rows.len();
        let sets = if child.path.is_empty() { 0..count } else { count..count + 1 };
        scratch.restrict(&self.cell, cpu, &[I::new(own)], count);
        meter.tick(sets.len() * (scratch.matrix.scan_cost() + 4) + self.cell.matrix.width())?;
        Ok(with_lanes!(cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                let mut sum = u64::from(scratch.pairs);
                for set in scratch.words[sets.start * width..sets.end * width].chunks(width) {
                    let mut sums = Block::default();
                    scratch.matrix.add_hashes::<AND>(lanes, &mut sums, set, count, 0);
                    sum = sum.wrapping_add(mix(sums.total().into()) >> 32);
                }
                sum
            }
        )))
    }
}

#[derive(Default)]
pub(super) struct Scratch<I> {
    /// The row whose neighborhood is loaded, and that neighborhood.
    center: Option<usize>,
    mask: Vec<u32>,
    /// A hash of how the center meets each row, if that was counted.
    pairs: u32,
    /// The rows that are compared inside it, as a matrix, and the same row by row with one row to spare.
    rows: Vec<I>,
    matrix: BitMatrix,
    words: Vec<u32>,
    width: usize,
    meetings: Meetings,
}

impl<I: VertexIndex> Scratch<I> {
    /// Takes the center's neighbors in the cell. If no two of them are adjacent, it takes all that meet the center,
    /// unless they do so in so many ways that this alone tells enough.
    fn load(
        &mut self,
        Triples { cell, degree, most_sizes, .. }: &Triples<I>,
        cpu: Cpu,
        center: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        (self.center, self.width, self.pairs) = (None, degree.div_ceil(32), 0);
        meter.room(&mut self.mask, cell.matrix.width())?;
        self.mask.extend(cell.matrix.row(center));
        let mut rows = core::mem::take(&mut self.rows);
        meter.room(&mut rows, cell.members.len())?;
        let neighbors =
            (0..).step_by(32).zip(&self.mask).flat_map(|(base, &word)| ones(word.into()).map(move |bit| base + bit));
        rows.extend(neighbors.filter_map(|neighbor| cell.row_of(neighbor)).map(I::new));
        let mut outcome = self.restrict_all(cell, cpu, &rows, meter);
        if outcome.is_ok() && self.words[..rows.len() * self.width].iter().all(|&word| word == 0) {
            rows.clear();
            outcome = cell.meetings(cpu, center, &mut self.meetings, meter).map(|counts| {
                let sizes = counts.iter().fold(0u64, |sizes, count| sizes | 1 << (count % 64));
                let is_design = sizes.count_ones() as usize <= most_sizes + 1;
                self.pairs = counts.iter().fold(0, |sum, &count| sum.wrapping_add(mix_lane(mix_lane(count))));
                rows.extend((0..counts.len()).filter(|&row| is_design && counts[row] > 0).map(I::new));
            });
            outcome = outcome.and_then(|()| self.restrict_all(cell, cpu, &rows, meter));
        }
        self.rows = rows;
        outcome?;
        self.matrix.reset(self.rows.len(), *degree, meter)?;
        for (place, words) in self.words.chunks(self.width).take(self.rows.len()).enumerate() {
            self.matrix.set_row(place, words.iter().copied());
        }
        self.center = Some(center);
        Ok(())
    }

    fn restrict_all(&mut self, cell: &CellRows<I>, cpu: Cpu, rows: &[I], meter: &mut Meter) -> Result<()> {
        meter.scratch(&mut self.words, (rows.len() + 1) * self.width)?;
        self.restrict(cell, cpu, rows, 0);
        meter.tick(rows.len() * self.mask.len() / 2)
    }

    /// Writes the parts of these rows that lie in the neighborhood, from place `first` on.
    fn restrict(&mut self, cell: &CellRows<I>, cpu: Cpu, rows: &[I], first: usize) {
        let packed = self.words.chunks_mut(self.width).skip(first).zip(rows);
        with_lanes!(cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                for (words, row) in packed {
                    let (mut next, mut bits, mut count) = (0, 0u64, 0);
                    for (own, &mask) in cell.matrix.row(row.get()).zip(&self.mask) {
                        bits |= u64::from(lanes.extract(own, mask)) << count;
                        count += mask.count_ones();
                        if count >= 32 {
                            words[next] = bits as u32;
                            (next, bits, count) = (next + 1, bits >> 32, count - 32);
                        }
                    }
                    words[next..].fill(bits as u32);
                }
            }
        ));
    }
}
