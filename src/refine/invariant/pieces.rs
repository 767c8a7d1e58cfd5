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
    part: Vec<I>,
}

pub(super) type Scratch<I> = PhantomData<I>;

impl<I: VertexIndex> Site<'_, I> {
    /// A bit for each power of two that the size of some cell rounds down to, but for the least.
    fn bounds(&self) -> u64 {
        let sizes = self.root.all_cells().fold(0u64, |sizes, cell| sizes | 1 << self.root.size(cell).ilog2());
        sizes & (sizes - 1)
    }

    /// Whether a vertex's cell is smaller than this power of two.
    fn is_hub(&self, vertex: usize, bound: usize) -> bool {
        self.root.size(self.root.cell_of(vertex)) >> bound == 0
    }
}

impl<I: VertexIndex> Invariant<I> for Pieces<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        let has_large_cell = site.root.all_cells().any(|cell| site.root.size(cell) >= rule.least_cell);
        (has_large_cell && site.bounds() != 0).then(|| 4 * site.graph.rows.targets.len() as u64)
    }

    /// Computes all values. They are of use if some part has more than one vertex, and is not all that is left.
    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        let (Self { values, places, reached, part }, len, mut found) = (self, site.root.len(), false);
        meter.fill(values, len, 0)?;
        meter.scratch(places, len)?;
        meter.room(part, len)?;
        for bound in ones(site.bounds()).take(rule.most_bounds) {
            reached.reset(len, meter)?;
            let mut insert = reached.inserter();
            let left = len - (0..len).filter(|&vertex| site.is_hub(vertex, bound) && insert(vertex)).count();
            for seed in 0..len {
                part.clear();
                part.extend(insert(seed).then_some(I::new(seed)));
                let mut place = 0;
                while place < part.len() && part.len() < left {
                    let row = site.graph.rows.of(part[place].get());
                    part.extend(row.iter().filter(|neighbor| insert(neighbor.get())));
                    meter.tick(1 + row.len() / 2)?;
                    place += 1;
                }
                if (2..left).contains(&part.len()) {
                    found = true;
                    add_values((values, places), site, bound, part, meter)?;
                }
            }
        }
        Ok(found)
    }

    fn value(&self, _: &mut Scratch<I>, child: Child<'_, I>, _: &mut Meter) -> Result<u64> {
        Ok(self.values[child.vertex].into())
    }
}

/// Hashes the component's size into its vertices' values. If its rows fit words, also the sizes of the layers
/// around each vertex, and how many neighbors that has in common with each two of its neighbors.
fn add_values<I: VertexIndex>(
    (values, places): (&mut [u32], &mut [u8]),
    site: &Site<'_, I>,
    bound: usize,
    component: &[I],
    meter: &mut Meter,
) -> Result<()> {
    let (mut rows, is_part) = ([0u64; 64], |vertex: &&I| !site.is_hub(vertex.get(), bound));
    let small = if component.len() <= rows.len() { component } else { &[] };
    small.iter().enumerate().for_each(|(place, vertex)| places[vertex.get()] = place as u8);
    for (row, vertex) in rows.iter_mut().zip(small) {
        *row = site.graph.rows.of(vertex.get()).iter().filter(is_part).fold(0, |row, to| row | 1 << places[to.get()]);
    }
    for (place, vertex) in component.iter().enumerate() {
        let (row, mut hash) = (rows.get(place).copied().unwrap_or(0), mix_pair(bound, component.len()));
        let (mut ball, mut layer) = (row, row);
        while layer != 0 {
            layer = ones(layer).fold(0, |next, other| next | rows[other]) & !ball;
            (ball, hash) = (ball | layer, mix(hash ^ u64::from(layer.count_ones())));
        }
        let common = ones(row).flat_map(|a| ones(row & rows[a]).map(move |b| (row & rows[a] & rows[b]).count_ones()));
        let cliques = common.fold(0u32, |sum, count| sum.wrapping_add(mix_lane(mix_lane(count + 1))));
        values[vertex.get()] = values[vertex.get()].wrapping_add((mix(hash ^ u64::from(cliques)) >> 32) as u32);
        meter.tick(1 + small.len() + (row.count_ones() as usize).pow(2) / 2)?;
    }
    Ok(())
}
