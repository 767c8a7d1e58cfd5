//! The small kernel under a solver's limits, and conversions between the two graph types.

use alloc::vec::Vec;

use super::{Host, Input, MAX_VERTICES, Output, SmallGraph};
use crate::{
    Error, Graph, GraphBuilder, Options, VertexIndex,
    graph::Rows,
    group::{Generators, Order},
    meter::Meter,
    simd::Cpu,
};

#[derive(Default)]
pub(crate) struct Bridge<I> {
    old_of_new: Vec<I>,
    generators: Generators<I>,
    order: Order,
}

impl<I: VertexIndex> Bridge<I> {
    pub fn canonical_order(&mut self, input: Input<'_>, options: &Options, meter: &mut Meter) -> Result<&[I], Error> {
        let old_of_new = self.solve(input, false, options, meter)?;
        meter.collect(&mut self.old_of_new, old_of_new[..input.rows.len()].iter().map(|&old| I::new(old.into())))?;
        Ok(&self.old_of_new)
    }

    pub fn group(
        &mut self,
        input: Input<'_>,
        options: &Options,
        meter: &mut Meter,
    ) -> Result<(&Generators<I>, &Order), Error> {
        self.generators.reset(input.rows.len());
        self.order.reset();
        self.solve(input, true, options, meter)?;
        Ok((&self.generators, &self.order))
    }

    fn solve(
        &mut self,
        input: Input<'_>,
        wants_group: bool,
        options: &Options,
        meter: &mut Meter,
    ) -> Result<[u8; MAX_VERTICES], Error> {
        let (len, mut old_of_new, mut rows) = (input.rows.len(), [0; MAX_VERTICES], [0; MAX_VERTICES]);
        let mut host = Metered { bridge: self, meter, wants_group, len, outcome: Ok(()) };
        if host.proceed() {
            let output = Output { old_of_new: &mut old_of_new[..len], rows: &mut rows[..len] };
            super::solve::<MAX_VERTICES>(Cpu::choose(options.portable), input, output, &mut host);
        }
        host.outcome.map(|()| old_of_new)
    }
}

struct Metered<'a, I> {
    bridge: &'a mut Bridge<I>,
    meter: &'a mut Meter,
    wants_group: bool,
    len: usize,
    /// The first error, after which nothing more is recorded.
    outcome: Result<(), Error>,
}

impl<I: VertexIndex> Host for Metered<'_, I> {
    fn wants_group(&self) -> bool {
        self.wants_group
    }

    fn proceed(&mut self) -> bool {
        self.meter.stats.refinements += 1;
        self.outcome = self.outcome.and_then(|()| self.meter.tick(4 * self.len));
        self.outcome.is_ok()
    }

    fn generator(&mut self, images: &[u8]) {
        if self.wants_group {
            self.outcome = self.outcome.and_then(|()| {
                let mut widened = [I::new(0); MAX_VERTICES];
                widened.iter_mut().zip(images).for_each(|(slot, &image)| *slot = I::new(image.into()));
                self.bridge.generators.reserve(self.len, self.meter)?;
                self.bridge.generators.take_images(&mut widened, (0..self.len).map(I::new));
                Ok(())
            });
        }
    }

    fn factor(&mut self, factor: u32) {
        self.outcome = self.outcome.and_then(|()| self.bridge.order.multiply(factor.into(), self.meter));
    }
}

impl SmallGraph<MAX_VERTICES> {
    /// The graph of rows that have no labels, colored by keys below 2³².
    pub(crate) fn of_rows<I: VertexIndex>(rows: Rows<'_, I>, key: impl Fn(usize) -> u64) -> Result<Self, Error> {
        let mut small = Self::new(rows.vertex_count(), false)?;
        for vertex in 0..rows.vertex_count() {
            small.rows[vertex] = rows.of(vertex).iter().fold(0, |row, neighbor| row | 1 << neighbor.get());
            small.colors[vertex] = key(vertex) as u32;
        }
        Ok(small)
    }
}

/// Fails if the graph has more than `N` vertices, edge colors or parallel edges.
impl<I: VertexIndex, const N: usize> TryFrom<&Graph<I>> for SmallGraph<N> {
    type Error = Error;

    fn try_from(graph: &Graph<I>) -> Result<Self, Error> {
        let mut small = Self::new(graph.vertex_count(), graph.is_directed())?;
        if graph.has_edge_colors() || graph.has_parallel_edges() {
            return Err(Error::Invalid { cause: "a SmallGraph cannot hold edge colors or parallel edges" });
        }
        for (vertex, &color) in graph.colors().iter().enumerate() {
            small.rows[vertex] = graph.neighbors(vertex).iter().fold(0, |row, neighbor| row | 1 << neighbor.get());
            small.colors[vertex] = color;
        }
        Ok(small)
    }
}

/// Fails only if memory runs out.
impl<I: VertexIndex, const N: usize> TryFrom<&SmallGraph<N>> for Graph<I> {
    type Error = Error;

    fn try_from(small: &SmallGraph<N>) -> Result<Self, Error> {
        let builder = GraphBuilder::new(small.vertex_count(), small.is_directed())?;
        builder.with_edges(small.edges())?.build()?.with_colors(small.colors())
    }
}
