//! Common neighbors inside a neighborhood, which for adjacent pairs counts 4-cliques.
//!
//! In a strongly regular graph every pair of vertices looks alike, and triples are the first to differ.

use alloc::vec::Vec;

use crate::{
    Error, VertexIndex,
    graph::{BitMatrix, LANES},
    meter::Meter,
    mix::{mix, mix_lane},
    refine::Adjacency,
};

/// Whether the invariant suits a graph whose root target cell has this degree and size.
///
/// Refinement stalls where two steps reach most of the graph, and a value should cost about as much as a refinement.
pub(super) fn suit(len: usize, degree: usize, cell_size: usize) -> bool {
    cell_size >= 32 && (8..=2048).contains(&degree) && degree * degree >= len
}

#[derive(Default)]
pub(super) struct Cliques<I> {
    /// The vertex whose neighborhood is loaded.
    center: Option<usize>,
    /// By vertex: 1 + its place among the center's neighbors, or 0.
    places: Vec<I>,
    neighborhood: BitMatrix,
    flags: Vec<u8>,
    mask: Vec<u32>,
}

impl<I: VertexIndex> Cliques<I> {
    pub fn forget(&mut self) {
        self.center = None;
    }

    pub fn value(
        &mut self,
        graph: &Adjacency<'_, I>,
        path: &[I],
        vertex: usize,
        meter: &mut Meter,
    ) -> Result<u64, Error> {
        let center = path.first().map_or(vertex, |first| first.get());
        if self.center != Some(center) {
            self.load(graph, center, meter)?;
        }
        let degree = graph.rows.degree(center);
        let tiles = degree.div_ceil(LANES);
        if !path.is_empty() {
            self.restrict(graph.rows.of(vertex));
            meter.tick(graph.rows.degree(vertex) + self.neighborhood.scan_cost())?;
            return Ok(graph.cpu.run(
                #[inline(always)]
                || self.profile(tiles),
            ));
        }
        meter.tick(degree * (self.neighborhood.scan_cost() + 4))?;
        Ok(graph.cpu.run(
            #[inline(always)]
            || {
                let mut sum = 0u64;
                for place in 0..degree {
                    self.mask.iter_mut().zip(self.neighborhood.row(place)).for_each(|(word, bits)| *word = bits);
                    sum = sum.wrapping_add(mix(self.profile(tiles)));
                }
                sum
            },
        ))
    }

    fn load(&mut self, graph: &Adjacency<'_, I>, center: usize, meter: &mut Meter) -> Result<(), Error> {
        let (rows, neighbors) = (graph.rows, graph.rows.of(center));
        match self.center.take() {
            Some(before) => rows.of(before).iter().for_each(|neighbor| self.places[neighbor.get()] = I::new(0)),
            None => meter.fill(&mut self.places, rows.vertex_count(), I::new(0))?,
        }
        neighbors.iter().enumerate().for_each(|(place, neighbor)| self.places[neighbor.get()] = I::new(place + 1));
        self.neighborhood.reset(neighbors.len(), neighbors.len(), meter)?;
        meter.scratch(&mut self.mask, self.neighborhood.width())?;
        meter.scratch(&mut self.flags, 32 * self.neighborhood.width() + 1)?;
        for (place, neighbor) in neighbors.iter().enumerate() {
            self.restrict(rows.of(neighbor.get()));
            self.neighborhood.set_row(place, self.mask.iter().copied());
            meter.tick(rows.degree(neighbor.get()) / 2)?;
        }
        self.center = Some(center);
        Ok(())
    }

    /// Makes the mask the part of a row that lies in the neighborhood.
    fn restrict(&mut self, row: &[I]) {
        let (flags, places) = (&mut self.flags[..], &self.places[..]);
        flags.fill(0);
        row.iter().for_each(|neighbor| flags[places[neighbor.get()].get()] = 1);
        self.mask.iter_mut().zip(BitMatrix::pack(&flags[1..])).for_each(|(word, bits)| *word = bits);
    }

    /// Hashes how many vertices of the mask each vertex of the neighborhood is adjacent to.
    #[inline(always)]
    fn profile(&self, tiles: usize) -> u64 {
        let mut sums = [0u32; LANES];
        for tile in 0..tiles {
            let counts = self.neighborhood.count_tile(tile, &self.mask, |bits, word| bits & word);
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum = sum.wrapping_add(mix_lane(count)));
        }
        sums.into_iter().fold(0, u32::wrapping_add).into()
    }
}
