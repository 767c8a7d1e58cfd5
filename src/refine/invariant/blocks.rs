//! Starts from a block instead of a point, where any few points of a design look alike.
//!
//! In a design of strength t refinement learns nothing from the first t − 1 points, and the tree is as wide as their
//! tuples are many. One block sets apart many points at once. This has no values: it only chooses the root's target.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Child, Invariant, Site, cell_rows::CellRows};
use crate::{
    Result, VertexIndex,
    meter::Meter,
    simd::{AND, LANES},
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// Bounds on the target cell, whose vertices are the points.
    pub least_points: usize,
    pub most_points: usize,
}

#[derive(Default)]
pub(super) struct Blocks<I> {
    points: CellRows<I>,
    /// By vertex.
    is_block: Vec<bool>,
    mask: Vec<u32>,
    counts: Vec<u32>,
}

pub(super) type Scratch<I> = PhantomData<I>;

impl<I: VertexIndex> Invariant<I> for Blocks<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    /// A design of strength 4 has at least as many blocks as pairs of points.
    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        let points = site.root.size(site.target);
        let suits =
            (rule.least_points..=rule.most_points).contains(&points) && site.root.len() >= points * (points + 1) / 2;
        suits.then(|| 16 * site.graph.rows.targets.len() as u64)
    }

    /// Tells whether every four points have the same number of common neighbors, and that is not 0.
    fn prepare(&mut self, _: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        let (root, count, mut index) = (site.root, site.root.size(site.target), None);
        self.points.load(site, meter)?;
        let matrix = &self.points.matrix;
        meter.scratch(&mut self.mask, matrix.width())?;
        for [a, b, c] in (3..count).flat_map(|a| (2..a).flat_map(move |b| (1..b).map(move |c| [a, b, c]))) {
            let words = matrix.row(a).zip(matrix.row(b)).zip(matrix.row(c));
            self.mask.iter_mut().zip(words).for_each(|(word, ((a, b), c))| *word = a & b & c);
            meter.scratch(&mut self.counts, c.next_multiple_of(LANES))?;
            matrix.count::<AND>(site.graph.cpu, 0, &self.mask, &mut self.counts);
            meter.tick(matrix.width() + matrix.scan_cost() / 2)?;
            if self.counts[..c].iter().any(|&common| common == 0 || common != *index.get_or_insert(common)) {
                return Ok(false);
            }
        }
        let largest = root.largest_cell();
        meter.collect(&mut self.is_block, (0..root.len()).map(|vertex| root.cell_of(vertex) == largest))?;
        Ok(true)
    }

    fn is_in_domain(&self, vertex: usize) -> bool {
        self.is_block[vertex]
    }

    fn value(&self, _: &mut Scratch<I>, _: Child<'_, I>, _: &mut Meter) -> Result<u64> {
        Ok(0)
    }
}
