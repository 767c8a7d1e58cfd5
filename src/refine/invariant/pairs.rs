//! How many neighbors a vertex of a dense cell has in common with each other one.
//!
//! This sets apart the vertices of any dense regular graph that is no design, for a fraction of a refinement each.

use core::marker::PhantomData;

use super::{
    Child, Invariant, Site,
    cell_rows::{CellRows, Meetings, hash_counts},
};
use crate::{Error, Result, VertexIndex, meter::Meter};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_cell: usize,
    /// The target cell's degree is at least the number of vertices over this.
    pub most_sparsity: usize,
    /// Triples, which see more, cost at least this many times as much.
    pub least_saving: u64,
}

#[derive(Default)]
pub(super) struct Pairs<I>(CellRows<I>);

pub(super) type Scratch<I> = (Meetings, PhantomData<I>);

impl<I: VertexIndex> Invariant<I> for Pairs<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        let (size, degree) = (site.root.size(site.target), site.main_run().1.len());
        let suits = size >= rule.least_cell
            && degree >= site.root.len().div_ceil(rule.most_sparsity)
            && site.triples_cost() >= rule.least_saving * site.scan_cost();
        suits.then(|| size as u64 * (site.scan_cost() + degree as u64))
    }

    fn prepare(&mut self, _: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        self.0.load(site, meter).map(|()| true)
    }

    fn value(&self, scratch: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        let row = self.0.row_of(child.vertex).ok_or(Error::Internal)?;
        Ok(hash_counts(self.0.meetings(child.graph.cpu, row, &mut scratch.0, meter)?).into())
    }
}
