//! How many vertices lie at each short distance, for sparse graphs.
//!
//! One short cycle is enough to set a few vertices of a regular graph apart, and refinement does the rest. Without
//! it, each child of the root would be refined until it met that cycle.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Child, Invariant, Site};
use crate::{Result, VertexIndex, marks::Marks, meter::Meter, mix::mix};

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

#[derive(Default)]
pub(super) struct Scratch<I> {
    reached: Marks,
    /// Empty until the first value for a graph.
    ball: Vec<I>,
}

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
        scratch.ball.clear();
    }

    fn value(&self, Scratch { reached, ball }: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        let (rows, center, Rule { volume, most_degree, .. }) = (child.graph.rows, child.vertex, self.0);
        if ball.is_empty() {
            reached.reset(rows.vertex_count(), meter)?;
            meter.scratch(ball, rows.vertex_count().min(volume * most_degree) + 1)?;
        }
        reached.clear();
        let (mut insert, ball) = (reached.inserter(), &mut ball[..]);
        insert(center);
        ball[0] = I::new(center);
        let (mut done, mut len, mut hash) = (0, 1, 0);
        while done < len && len < volume {
            let layer = core::mem::replace(&mut done, len)..len;
            for place in layer {
                for &neighbor in rows.of(ball[place].get()) {
                    ball[len] = neighbor;
                    len += usize::from(insert(neighbor.get()));
                }
            }
            hash = mix(hash ^ len as u64);
        }
        meter.tick(len).map(|()| hash >> 32)
    }
}
