//! How many vertices lie at each short distance, for sparse graphs.

use core::marker::PhantomData;

use super::{Child, Invariant, Site};
use crate::{Result, VertexIndex, meter::Meter, refine::balls::Balls};

#[derive(Clone, Copy, Default)]
pub(crate) struct Rule {
    /// A ball grows by whole layers until it has this many vertices.
    pub volume: usize,
    pub least_cell: usize,
    pub most_degree: usize,
    /// Whether it takes every graph in which two steps cannot reach all vertices, or else every graph with no labels.
    pub any_sparse: bool,
}

#[derive(Default)]
pub(super) struct Distances<I>(Rule, PhantomData<I>);

/// The flag tells whether it is set up for the present graph.
pub(super) type Scratch<I> = (Balls<I>, bool);

impl<I: VertexIndex> Invariant<I> for Distances<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        let (rows, cell_size) = (site.graph.rows, site.root.size(site.target));
        let is_sparse = || (0..rows.vertex_count()).all(|vertex| rows.degree(vertex) <= rule.most_degree);
        let suits =
            if rule.any_sparse { site.target_degree().saturating_pow(2) < site.root.len() } else { !rows.is_labeled() };
        (suits && cell_size >= rule.least_cell && is_sparse())
            .then(|| 4096 + (rule.volume / 8) as u64 * cell_size as u64)
    }

    fn prepare(&mut self, rule: &Rule, _: &Site<'_, I>, _: &mut Meter) -> Result<bool> {
        self.0 = *rule;
        Ok(true)
    }

    fn forget(scratch: &mut Scratch<I>) {
        scratch.1 = false;
    }

    fn value(&self, (balls, is_set_up): &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        if !core::mem::replace(is_set_up, true) {
            balls.reset(child.graph.rows.vertex_count(), meter)?;
        }
        Ok(balls.around(child.vertex, self.0.volume, child.graph.rows, meter)?.hash.into())
    }
}
