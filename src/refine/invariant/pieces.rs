//! What a vertex's component looks like once the small cells are taken away.
//!
//! Parts that hang on a few hubs can look alike to refinement and yet differ. A search would try each against each.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Child, Invariant, Site};
use crate::{
    Result, VertexIndex,
    marks::Marks,
    meter::Meter,
    mix::{mix, mix_lane, mix_pair},
    word::ones,
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// The largest cell has at least this many vertices.
    pub least_cell: usize,
    /// How many sizes of cell, each a power of two, are tried as the bound between hubs and parts.
    pub most_bounds: usize,
}

#[derive(Default)]
pub(super) struct Pieces<I> {
    /// By vertex.
    values: Vec<u32>,
    places: Vec<u8>,
    reached: Marks,
    component: Vec<I>,
}

pub(super) type Scratch<I> = PhantomData<I>;

/// A bit for each power of two that the size of some cell rounds down to, but for the least.
fn bounds<I: VertexIndex>(site: &Site<'_, I>) -> u64 {
    let sizes = site.root.all_cells().fold(0u64, |sizes, cell| sizes | 1 << site.root.size(cell).ilog2());
    sizes & (sizes - 1)
}

impl<I: VertexIndex> Invariant<I> for Pieces<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        let has_large_cell = site.root.all_cells().any(|cell| site.root.size(cell) >= rule.least_cell);
        (has_large_cell && bounds(site) != 0).then(|| 4 * site.graph.rows.targets.len() as u64)
    }

    /// Computes all values. They are of use if some part has more than one vertex, and is not all that is left.
    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        let (root, mut found) = (site.root, false);
        meter.fill(&mut self.values, root.len(), 0)?;
        meter.scratch(&mut self.places, root.len())?;
        meter.room(&mut self.component, root.len())?;
        for bound in ones(bounds(site)).take(rule.most_bounds) {
            self.reached.reset(root.len(), meter)?;
            let hubs =
                root.all_cells().filter(|&cell| root.size(cell) >> bound == 0).flat_map(|cell| root.members(cell));
            let left = root.len() - hubs.map(|hub| self.reached.insert(hub.get())).count();
            for seed in 0..root.len() {
                if self.reached.insert(seed) && (2..left).contains(&self.gather(site, seed, left, meter)?) {
                    self.add_values(site, bound, meter)?;
                    found = true;
                }
            }
        }
        Ok(found)
    }

    fn value(&self, _: &mut Scratch<I>, child: Child<'_, I>, _: &mut Meter) -> Result<u64> {
        Ok(self.values[child.vertex].into())
    }
}

impl<I: VertexIndex> Pieces<I> {
    /// Lists the component of a vertex among the `left` that are no hubs, and returns its size.
    fn gather(&mut self, site: &Site<'_, I>, seed: usize, left: usize, meter: &mut Meter) -> Result<usize> {
        self.component.clear();
        self.component.push(I::new(seed));
        let mut place = 0;
        while place < self.component.len() && self.component.len() < left {
            let row = site.graph.rows.of(self.component[place].get());
            self.component.extend(row.iter().filter(|neighbor| self.reached.insert(neighbor.get())));
            meter.tick(1 + row.len() / 2)?;
            place += 1;
        }
        Ok(self.component.len())
    }

    /// Hashes the component's size into its vertices' values. If its rows fit words, also the sizes of the layers
    /// around each vertex, and how many neighbors that has in common with each two of its neighbors.
    fn add_values(&mut self, site: &Site<'_, I>, bound: usize, meter: &mut Meter) -> Result<()> {
        let (Self { values, places, component, .. }, mut rows) = (self, [0u64; 64]);
        let is_part = |vertex: &&I| site.root.size(site.root.cell_of(vertex.get())) >> bound != 0;
        let small = if component.len() <= rows.len() { &component[..] } else { &[] };
        small.iter().enumerate().for_each(|(place, vertex)| places[vertex.get()] = place as u8);
        for (row, vertex) in rows.iter_mut().zip(small) {
            *row =
                site.graph.rows.of(vertex.get()).iter().filter(is_part).fold(0, |row, to| row | 1 << places[to.get()]);
        }
        for (place, vertex) in component.iter().enumerate() {
            let (row, mut hash) = (rows.get(place).copied().unwrap_or(0), mix_pair(bound, component.len()));
            let (mut ball, mut layer) = (row, row);
            while layer != 0 {
                layer = ones(layer).fold(0, |next, other| next | rows[other]) & !ball;
                (ball, hash) = (ball | layer, mix(hash ^ u64::from(layer.count_ones())));
            }
            let common =
                ones(row).flat_map(|a| ones(row & rows[a]).map(move |b| (row & rows[a] & rows[b]).count_ones()));
            let cliques = common.fold(0u32, |sum, count| sum.wrapping_add(mix_lane(mix_lane(count + 1))));
            values[vertex.get()] = values[vertex.get()].wrapping_add((mix(hash ^ u64::from(cliques)) >> 32) as u32);
            meter.tick(1 + small.len() + (row.count_ones() as usize).pow(2) / 2)?;
        }
        Ok(())
    }
}
