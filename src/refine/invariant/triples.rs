//! How many neighbors three vertices of a cell have in common, under one label, where every two look alike.
//!
//! That is so in strongly regular graphs and tournaments, association schemes, designs, arrays and many codes.
//! Where a vertex's triples look alike too, as in 3-designs and products of Hadamard graphs, its quadruples are counted.

use alloc::vec::Vec;
use core::ops::Range;

use super::{
    Child, Invariant, Site,
    cell_rows::{CellRows, Meetings, hash_counts},
    neighborhood::{Neighborhood, WordRows},
};
use crate::{
    Result, VertexIndex,
    graph::BitMatrix,
    meter::Meter,
    mix::mix,
    simd::{AND, Block, Cpu, Lanes, with_lanes},
};

#[derive(Clone, Copy, Default)]
pub(crate) struct Rule {
    pub least_cell: usize,
    pub least_degree: usize,
    /// At most [`MAX_DEGREE`].
    pub most_degree: usize,
    /// The most values that the number of common neighbors of two vertices may take.
    /// That is not checked where that would cost over one part in `check_share` of the values.
    pub most_sizes: usize,
    pub check_share: u64,
    /// Quadruples are counted among at most this many rows.
    pub most_flat_rows: usize,
}

const MAX_DEGREE: usize = 2048;

#[derive(Default)]
pub(super) struct Triples<I> {
    cell: CellRows<I>,
    words: WordRows,
    rule: Rule,
    degree: usize,
    meetings: Meetings,
    /// The numbers of common neighbors met so far.
    sizes: Vec<u32>,
}

impl<I: VertexIndex> Triples<I> {
    /// Whether the numbers of common neighbors take few values, besides the degree.
    fn has_few_sizes(&mut self, cpu: Cpu, meter: &mut Meter) -> Result<bool> {
        meter.room(&mut self.sizes, self.rule.most_sizes + 1)?;
        self.sizes.push(self.degree as u32);
        for row in 0..self.cell.members.len() {
            let counts = self.cell.meetings(cpu, row, &mut self.meetings, meter)?;
            let hits = |sizes: &[u32]| {
                sizes.iter().map(|size| counts.iter().filter(|&count| count == size).count()).sum::<usize>()
            };
            while hits(&self.sizes) < counts.len() {
                if self.sizes.len() > self.rule.most_sizes {
                    return Ok(false);
                }
                self.sizes.extend(counts.iter().copied().find(|count| !self.sizes.contains(count)));
            }
        }
        Ok(true)
    }
}

impl<I: VertexIndex> Invariant<I> for Triples<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    /// Refinement stalls where two steps reach most of the graph.
    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        debug_assert!(rule.most_degree <= MAX_DEGREE);
        let degree = site.main_run().1.len();
        let suits = site.root.size(site.target) >= rule.least_cell
            && (rule.least_degree..=rule.most_degree).contains(&degree)
            && degree * degree >= site.root.len();
        suits.then(|| 3 * site.triples_cost() + 3 * (degree as u64).pow(2))
    }

    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        self.cell.load(site, meter)?;
        (self.rule, self.degree) = (*rule, site.main_run().1.len());
        self.words.load(&self.cell, meter)?;
        let check_is_costly = site.rows_in_triples() < self.cell.members.len()
            && site.triples_cost() < rule.check_share * site.scan_cost();
        Ok(check_is_costly || self.has_few_sizes(site.graph.cpu, meter)?)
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
        let Scratch { neighborhood, pairs, inside, own: own_matrix, is_flat, .. } = scratch;
        let (mut sum, len) = (u64::from(*pairs), inside.rows.len());
        if !child.path.is_empty() {
            neighborhood.restrict((&self.words, cpu), &[I::new(own)], own_matrix, meter)?;
            return Ok(sum
                + if *is_flat {
                    inside.hash_pairs(cpu, own_matrix, 0, len, meter)?
                } else {
                    inside.hash_rows(cpu, own_matrix, 0..1, meter)?
                });
        } else if !*is_flat {
            return Ok(sum + inside.hash_rows(cpu, &inside.matrix, 0..len, meter)?);
        }
        for row in 0..len {
            sum += inside.hash_pairs(cpu, &inside.matrix, row, row, meter)?;
        }
        Ok(sum)
    }
}

#[derive(Default)]
pub(super) struct Scratch<I> {
    /// The row whose neighborhood is loaded.
    center: Option<usize>,
    neighborhood: Neighborhood,
    /// A hash of how the center meets each row, if that was counted.
    pairs: u32,
    inside: Inside<I>,
    /// Whether all triples with the center look alike, so that quadruples are counted.
    is_flat: bool,
    /// The part of a child's row that lies in the neighborhood.
    own: BitMatrix,
    meetings: Meetings,
}

impl<I: VertexIndex> Scratch<I> {
    /// Takes the center's neighbors in the cell. If most of them are in no triangle with it, it takes the rows that
    /// meet the center, unless they do so in so many ways that this alone tells enough.
    fn load(&mut self, triples: &Triples<I>, cpu: Cpu, center: usize, meter: &mut Meter) -> Result<()> {
        let (Triples { cell, degree, .. }, words) = (triples, (&triples.words, cpu));
        let (neighborhood, inside) = (&mut self.neighborhood, &mut self.inside);
        (self.center, self.pairs, self.is_flat) = (None, 0, false);
        meter.room(&mut inside.rows, cell.members.len())?;
        neighborhood.load(words.0, center, meter, |neighbor| inside.rows.extend(cell.row_of(neighbor).map(I::new)))?;
        neighborhood.restrict(words, &inside.rows, &mut inside.matrix, meter)?;
        let len = inside.rows.len();
        if (0..len).filter(|&row| inside.matrix.row(row).any(|word| word != 0)).nth(len / 4).is_none() {
            let counts = cell.meetings(cpu, center, &mut self.meetings, meter)?;
            self.pairs = hash_counts(counts);
            let meeting =
                |least: usize| (0..counts.len()).filter(move |&row| counts[row] as usize >= least && row != center);
            inside.rows.clear();
            inside.rows.extend(meeting(degree.div_ceil(3)).map(I::new));
            if (degree / 2..=triples.rule.most_flat_rows).contains(&inside.rows.len()) {
                neighborhood.restrict(words, &inside.rows, &mut inside.matrix, meter)?;
                self.is_flat = inside.are_alike(cpu, meter)?;
            }
            if !self.is_flat {
                let sizes = counts.iter().fold(0u64, |sizes, count| sizes | 1 << (count % 64));
                let is_design = sizes.count_ones() as usize <= triples.rule.most_sizes + 1;
                inside.rows.clear();
                inside.rows.extend(meeting(1).filter(|_| is_design).map(I::new));
                neighborhood.restrict(words, &inside.rows, &mut inside.matrix, meter)?;
            }
        }
        self.center = Some(center);
        Ok(())
    }
}

/// The rows that are compared in a neighborhood, and their parts that lie there.
#[derive(Default)]
struct Inside<I> {
    rows: Vec<I>,
    matrix: BitMatrix,
}

/// A restricted row.
type Set = [u32; MAX_DEGREE / 32];

impl<I> Inside<I> {
    /// Sums, for these rows of `sets`, a hash of how much each has in common with every row.
    fn hash_rows(&self, cpu: Cpu, sets: &BitMatrix, range: Range<usize>, meter: &mut Meter) -> Result<u64> {
        meter.tick(range.len() * (self.matrix.scan_cost() + 4))?;
        Ok(with_lanes!(cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                let (mut sum, mut set): (u64, Set) = (0, [0; _]);
                for row in range {
                    let mut sums = Block::default();
                    set.iter_mut().zip(sets.row(row)).for_each(|(word, bits)| *word = bits);
                    self.matrix.add_hashes::<AND, _>(lanes, &mut sums, &set, self.rows.len(), 0);
                    sum += mix(sums.total().into()) >> 32;
                }
                sum
            }
        )))
    }

    /// Sums a hash of how much a row of `sets` has in common with each two of the first `end` rows.
    fn hash_pairs(&self, cpu: Cpu, sets: &BitMatrix, row: usize, end: usize, meter: &mut Meter) -> Result<u64> {
        meter.tick(end * end * self.matrix.width() / 64 + end)?;
        let (mut sums, mut set): (Block, Set) = (Block::default(), [0; _]);
        set.iter_mut().zip(sets.row(row)).for_each(|(word, bits)| *word = bits);
        with_lanes!(cpu, |lanes| lanes.run(
            #[inline(always)]
            || self.matrix.add_pair_hashes::<AND>(lanes, &mut sums, (&set, &mut [0; MAX_DEGREE / 32]), end, 0)
        ));
        Ok(sums.total().into())
    }

    fn are_alike(&self, cpu: Cpu, meter: &mut Meter) -> Result<bool> {
        let first = self.hash_rows(cpu, &self.matrix, 0..1, meter)?;
        for row in 1..self.rows.len() {
            if self.hash_rows(cpu, &self.matrix, row..row + 1, meter)? != first {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
