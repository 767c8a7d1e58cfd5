//! Finds a few small cells that hold large parts together. It has no values, only a domain: once the hubs are
//! individualized, the parts are solved apart.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Child, Invariant, Site, pieces::Cut};
use crate::{Result, VertexIndex, meter::Meter, word::ones};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_part: usize,
    /// At most one vertex in this many is a hub.
    pub least_share: usize,
    /// As for the pieces.
    pub most_bounds: usize,
}

#[derive(Default)]
pub(super) struct Hubs<I> {
    cut: Cut<I>,
    is_hub: Vec<bool>,
}

pub(super) type Scratch<I> = PhantomData<I>;

/// The bounds below which the cells are few enough, and not all singletons.
fn bounds<I: VertexIndex>(rule: &Rule, site: &Site<'_, I>) -> impl Iterator<Item = usize> {
    let sizes = site.root.all_cells().map(|cell| site.root.size(cell));
    ones(site.bounds()).take(rule.most_bounds).filter(move |&bound| {
        let hubs = sizes.clone().filter(|size| size >> bound == 0);
        hubs.clone().any(|size| size > 1) && hubs.sum::<usize>() <= site.root.len() / rule.least_share
    })
}

impl<I: VertexIndex> Invariant<I> for Hubs<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        bounds(rule, site).next().map(|_| 4 * site.graph.rows.targets.len() as u64)
    }

    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        for bound in bounds(rule, site) {
            let mut parts = 0;
            self.cut.each_part(site, bound, meter, |part, _| {
                parts += usize::from(part.len() >= rule.least_part);
                Ok(())
            })?;
            if parts > 1 {
                let is_hub = (0..site.root.len()).map(|vertex| site.is_hub(vertex, bound));
                return meter.collect(&mut self.is_hub, is_hub).map(|()| true);
            }
        }
        Ok(false)
    }

    fn is_in_domain(&self, vertex: usize) -> bool {
        self.is_hub[vertex]
    }

    fn value(&self, _: &mut Scratch<I>, _: Child<'_, I>, _: &mut Meter) -> Result<u64> {
        Ok(0)
    }
}
