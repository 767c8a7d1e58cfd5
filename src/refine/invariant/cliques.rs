//! Common neighbors inside a neighborhood, which for adjacent pairs counts 4-cliques.
//!
//! In a strongly regular graph every pair of vertices looks alike, and triples are the first to differ.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Child, Invariant, Site};
use crate::{
    Result, VertexIndex,
    graph::BitMatrix,
    meter::Meter,
    mix::mix,
    refine::Adjacency,
    simd::{AND, Block, Lanes, with_lanes},
    sort::Sort,
};

/// Bounds on the root's target cell.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_cell: usize,
    pub least_degree: usize,
    pub most_degree: usize,
}

#[derive(Default)]
pub(super) struct Cliques<I>(PhantomData<I>);

impl<I: VertexIndex> Invariant<I> for Cliques<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    /// Refinement stalls where two steps reach most of the graph, and a value should cost about a refinement.
    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        let degree = site.target_degree();
        let suits = !site.graph.rows.is_labeled()
            && site.root.size(site.target) >= rule.least_cell
            && (rule.least_degree..=rule.most_degree).contains(&degree)
            && degree * degree >= site.root.len();
        suits.then(|| 3 * (degree as u64).pow(2))
    }

    fn prepare(&mut self, _: &Rule, _: &Site<'_, I>, _: &mut Meter) -> Result<bool> {
        Ok(true)
    }

    fn forget(scratch: &mut Scratch<I>) {
        scratch.center = None;
    }

    fn value(&self, scratch: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        match child.path.first() {
            None => scratch.vertex_value(child.graph, child.vertex, meter),
            Some(center) => scratch.pair_value(child.graph, center.get(), child.vertex, meter),
        }
    }
}

#[derive(Default)]
pub(super) struct Scratch<I> {
    /// The vertex whose neighborhood is loaded.
    center: Option<usize>,
    /// By vertex: 1 + its place among the center's ascending neighbors, or 0.
    places: Vec<I>,
    neighbors: Vec<I>,
    /// The subgraph on them, and the same row by row with one row to spare.
    neighborhood: BitMatrix,
    rows: Vec<u32>,
    flags: Vec<u8>,
}

impl<I: VertexIndex> Scratch<I> {
    /// Hashes the profile of each of a vertex's neighbors.
    fn vertex_value(&mut self, graph: &Adjacency<'_, I>, center: usize, meter: &mut Meter) -> Result<u64> {
        self.load(graph, center, meter)?;
        let degree = graph.rows.degree(center);
        meter.tick(degree * (self.neighborhood.scan_cost() + 4))?;
        Ok(with_lanes!(graph.cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                let mut sum = 0u64;
                for row in self.rows.chunks(self.neighborhood.width()).take(degree) {
                    sum = sum.wrapping_add(mix(profile(lanes, &self.neighborhood, row, degree)) >> 32);
                }
                sum
            }
        )))
    }

    /// The profile of any vertex in the neighborhood of `center`.
    fn pair_value(&mut self, graph: &Adjacency<'_, I>, center: usize, vertex: usize, meter: &mut Meter) -> Result<u64> {
        self.load(graph, center, meter)?;
        let degree = graph.rows.degree(center);
        self.restrict(graph, center, &[I::new(vertex)], degree);
        meter.tick(graph.rows.degree(vertex) / 2 + self.neighborhood.scan_cost())?;
        Ok(with_lanes!(graph.cpu, |lanes| lanes.run(
            #[inline(always)]
            || profile(lanes, &self.neighborhood, &self.rows[degree * self.neighborhood.width()..], degree)
        )))
    }

    fn load(&mut self, graph: &Adjacency<'_, I>, center: usize, meter: &mut Meter) -> Result<()> {
        if self.center == Some(center) {
            return Ok(());
        }
        let (rows, neighbors) = (graph.rows, graph.rows.of(center));
        match self.center.take() {
            Some(before) => rows.of(before).iter().for_each(|neighbor| self.places[neighbor.get()] = I::new(0)),
            None => meter.fill(&mut self.places, rows.vertex_count(), I::new(0))?,
        }
        meter.collect(&mut self.neighbors, neighbors.iter().copied())?;
        self.neighbors.sort_in_place();
        self.neighbors.iter().enumerate().for_each(|(place, neighbor)| self.places[neighbor.get()] = I::new(place + 1));
        self.neighborhood.reset(neighbors.len(), neighbors.len(), meter)?;
        let width = self.neighborhood.width();
        meter.scratch(&mut self.rows, (neighbors.len() + 1) * width)?;
        meter.scratch(&mut self.flags, 32 * width + 1)?;
        meter.tick(neighbors.iter().map(|neighbor| rows.degree(neighbor.get()) / 2).sum())?;
        let neighbors = core::mem::take(&mut self.neighbors);
        self.restrict(graph, center, &neighbors, 0);
        for (place, row) in self.rows.chunks(width).take(neighbors.len()).enumerate() {
            self.neighborhood.set_row(place, row.iter().copied());
        }
        (self.neighbors, self.center) = (neighbors, Some(center));
        Ok(())
    }

    /// Writes the parts of these vertices' rows that lie in the neighborhood, from row `first` on.
    fn restrict(&mut self, graph: &Adjacency<'_, I>, center: usize, vertices: &[I], first: usize) {
        let rows = self.rows.chunks_mut(self.neighborhood.width()).skip(first).zip(vertices);
        if graph.bits.is_empty() || !graph.cpu.extracts_bits() {
            let (flags, places) = (&mut self.flags[..], &self.places[..]);
            for (row, vertex) in rows {
                flags.fill(0);
                graph.rows.of(vertex.get()).iter().for_each(|neighbor| flags[places[neighbor.get()].get()] = 1);
                row.iter_mut().zip(BitMatrix::pack(&flags[1..])).for_each(|(word, bits)| *word = bits);
            }
            return;
        }
        with_lanes!(graph.cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                for (row, vertex) in rows {
                    let (mut words, mut bits, mut count) = (row.iter_mut(), 0u64, 0);
                    for (own, mask) in graph.bits.row(vertex.get()).zip(graph.bits.row(center)) {
                        bits |= lanes.extract(own.into(), mask.into()) << count;
                        count += mask.count_ones();
                        if count >= 32 {
                            words.next().into_iter().for_each(|word| *word = bits as u32);
                            (bits, count) = (bits >> 32, count - 32);
                        }
                    }
                    words.for_each(|word| *word = bits as u32);
                }
            }
        ));
    }
}

/// Hashes how many vertices of a set each vertex of the neighborhood is adjacent to.
#[inline(always)]
fn profile(lanes: impl Lanes, neighborhood: &BitMatrix, set: &[u32], degree: usize) -> u64 {
    let mut sums = Block::default();
    neighborhood.add_hashes::<AND, _>(lanes, &mut sums, set, degree, 0);
    sums.total().into()
}
