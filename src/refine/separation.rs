//! Tells the vertices of a dense graph with arcs or edge colors apart, without encoding it.
//!
//! Most weighted networks and matrices have no symmetry at all, and two rounds of hashing show that in a tenth of the
//! time that it takes to encode them. The hashes are invariant, so if they all differ they are a canonical order.

use alloc::vec::Vec;

use super::classes::Classes;
use crate::{
    Graph, Result, VertexIndex,
    meter::Meter,
    mix::{mix, mix_cheaply},
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// A sparser graph takes many rounds, and mostly has some twins.
    pub least_mean_degree: usize,
    pub most_rounds: usize,
}

#[derive(Default)]
pub(crate) struct Separation<I> {
    /// By vertex: its hash, and the sum over its arcs.
    hashes: Vec<u64>,
    sums: Vec<u64>,
    classes: Classes<I>,
}

impl<I: VertexIndex> Separation<I> {
    /// Tells whether all hashes differ. It gives up after a round that does not double the classes.
    pub fn run(&mut self, rule: &Rule, graph: &Graph<I>, meter: &mut Meter) -> Result<bool> {
        let (len, mut classes) = (graph.vertex_count(), 1);
        if graph.is_plain() || len == 0 || graph.targets.len() / rule.least_mean_degree < len {
            return Ok(false);
        }
        meter.tabulate(&mut self.hashes, len, |vertex| mix(graph.colors[vertex].into()))?;
        for _ in 0..rule.most_rounds {
            self.round(graph, meter)?;
            let before = core::mem::replace(&mut classes, self.classes.count(&self.hashes, meter)?.0);
            if classes == len || classes / 2 < before {
                break;
            }
        }
        Ok(classes == len)
    }

    /// The vertices by their colors, and then by their hashes.
    pub fn order(&self, graph: &Graph<I>, order: &mut Vec<I>, meter: &mut Meter) -> Result<()> {
        meter.tabulate(order, graph.vertex_count(), I::new)?;
        meter.sort_by_key(order, |vertex| (graph.colors[vertex.get()], self.hashes[vertex.get()]))
    }

    fn round(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        meter.fill(&mut self.sums, self.hashes.len(), 0)?;
        let (hashes, sums) = (&mut self.hashes[..], &mut self.sums[..]);
        for from in 0..hashes.len() {
            let (colors, mut sum) = (graph.edge_colors.get(graph.row(from)).unwrap_or_default(), 0u64);
            let own = hashes[from].rotate_left(31);
            for (place, to) in graph.neighbors(from).iter().map(|to| to.get()).enumerate() {
                let arc = mix_cheaply((own ^ hashes[to]).wrapping_add(colors.get(place).map_or(0, |&c| c.into())));
                sum = sum.wrapping_add(arc);
                // An edge is in the rows of both its ends.
                if graph.directed {
                    sums[to] = sums[to].wrapping_add(arc.rotate_left(21));
                }
            }
            sums[from] = sums[from].wrapping_add(sum);
            meter.tick(1 + graph.row(from).len() / 2)?;
        }
        hashes.iter_mut().zip(sums).for_each(|(hash, sum)| *hash = mix(hash.rotate_left(17) ^ *sum));
        Ok(())
    }
}
