//! The small kernel under a solver's limits, and conversions between the two graph types.

use alloc::vec::Vec;

#[cfg(feature = "latest")]
use super::SmallEdgeColoredGraph;
use super::{Host, Input, MAX_VERTICES, Output, SmallGraph};
use crate::{
    Error, Graph, GraphBuilder, Options, Result, VertexIndex,
    goal::Goal,
    graph::Rows,
    group::{Generators, Order},
    meter::Meter,
    rules::{Rules, small::Target},
    simd::Cpu,
};

#[derive(Default)]
pub(crate) struct Bridge<I> {
    old_of_new: Vec<I>,
    generators: Generators<I>,
    order: Order,
}

/// A graph of either small type.
pub(crate) trait Solvable {
    fn vertex_count(&self) -> usize;

    /// Writes the old name of each vertex of the form.
    fn solve_on(&self, cpu: Cpu, target: Target, host: HostRef<'_>, old_of_new: &mut [u8]);
}

pub(crate) struct HostRef<'a>(&'a mut dyn Host);

impl<const N: usize> Solvable for SmallGraph<N> {
    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn solve_on(&self, cpu: Cpu, target: Target, host: HostRef<'_>, old_of_new: &mut [u8]) {
        let output = Output { rows: &mut [0; N][..old_of_new.len()], old_of_new };
        super::solve::<MAX_VERTICES>(cpu, Input { target, ..self.input() }, output, host.0);
    }
}

#[cfg(feature = "latest")]
impl<const BITS: usize> Solvable for SmallEdgeColoredGraph<MAX_VERTICES, BITS> {
    fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    fn solve_on(&self, cpu: Cpu, target: Target, host: HostRef<'_>, old_of_new: &mut [u8]) {
        let output = Output { rows: &mut [0; MAX_VERTICES][..old_of_new.len()], old_of_new };
        self.run_kernel(cpu, Input { target, ..self.graph.input() }, output, host.0);
    }
}

/// Lends a graph of up to 64 vertices, with no parallel edges or edge colors above 255, in the cheapest small type.
#[inline]
pub(crate) fn with_small<I: VertexIndex, R>(
    graph: &Graph<I>,
    take: impl FnOnce(&dyn Solvable) -> Result<R>,
) -> Result<R> {
    #[cfg(feature = "latest")]
    if graph.edge_colors.iter().any(|&color| color >= 8) {
        return take(&SmallEdgeColoredGraph::<MAX_VERTICES, 8>::try_from(graph)?);
    } else if graph.has_edge_colors() {
        return take(&SmallEdgeColoredGraph::<MAX_VERTICES, 3>::try_from(graph)?);
    }
    if graph.vertex_count() <= 16 {
        take(&SmallGraph::<16>::try_from(graph)?)
    } else {
        take(&SmallGraph::<MAX_VERTICES>::try_from(graph)?)
    }
}

impl<I: VertexIndex> Bridge<I> {
    /// Tells whether it reached the goal in fewer than this many nodes.
    pub fn solve(
        &mut self,
        graph: &dyn Solvable,
        (goal, rules): (Goal, &Rules),
        nodes_left: u64,
        options: &Options,
        meter: &mut Meter,
    ) -> Result<bool> {
        let (len, mut old_of_new) = (graph.vertex_count(), [0; MAX_VERTICES]);
        let mut host = Metered { bridge: self, meter, goal, len, nodes_left, outcome: Ok(()) };
        host.restart();
        if host.proceed() {
            graph.solve_on(
                Cpu::choose(options.portable),
                (rules.small_target)(len),
                HostRef(&mut host),
                &mut old_of_new[..len],
            );
        }
        let is_solved = host.outcome.map(|()| host.nodes_left > 0)?;
        let order = &old_of_new[..if goal.has_form() { len } else { 0 }];
        meter.collect(&mut self.old_of_new, order.iter().map(|&old| I::new(old.into()))).map(|()| is_solved)
    }

    pub fn canonical_order(&self) -> &[I] {
        &self.old_of_new
    }

    pub fn group(&self) -> (&Generators<I>, &Order) {
        (&self.generators, &self.order)
    }
}

struct Metered<'a, I> {
    bridge: &'a mut Bridge<I>,
    meter: &'a mut Meter<'a>,
    goal: Goal,
    len: usize,
    nodes_left: u64,
    /// The first error, after which nothing more is recorded.
    outcome: Result<(), Error>,
}

impl<I: VertexIndex> Host for Metered<'_, I> {
    fn goal(&self) -> Goal {
        self.goal
    }

    fn restart(&mut self) {
        self.bridge.generators.reset(self.len);
        self.bridge.order.reset();
    }

    fn proceed(&mut self) -> bool {
        self.meter.stats.refinements += 1;
        self.outcome = self.outcome.and_then(|()| self.meter.tick(4 * self.len));
        self.nodes_left -= 1;
        self.outcome.is_ok() && self.nodes_left > 0
    }

    fn generator(&mut self, images: &[u8]) {
        if self.goal.has_group() {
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

/// Fails if the graph has more than `N` vertices, parallel edges, or an edge color of more than `BITS` bits.
#[cfg(feature = "latest")]
impl<I: VertexIndex, const N: usize, const BITS: usize> TryFrom<&Graph<I>> for SmallEdgeColoredGraph<N, BITS> {
    type Error = Error;

    fn try_from(graph: &Graph<I>) -> Result<Self, Error> {
        let mut small = Self::from(SmallGraph::new(graph.vertex_count(), graph.is_directed())?);
        if graph.has_parallel_edges() || graph.edge_colors.iter().any(|color| color >> BITS != 0) {
            return Err(Error::Invalid { cause: "the graph has parallel edges, or an edge color of too many bits" });
        }
        for (from, &color) in graph.colors().iter().enumerate() {
            small.graph.colors[from] = color;
            for (to, slot) in graph.neighbors(from).iter().zip(graph.row(from)) {
                let color = u64::from(graph.edge_colors.get(slot).copied().unwrap_or(0));
                small.graph.rows[from] |= 1 << to.get();
                small
                    .planes
                    .iter_mut()
                    .enumerate()
                    .for_each(|(bit, plane)| plane[from] |= (color >> bit & 1) << to.get());
            }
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

/// Fails only if memory runs out.
#[cfg(feature = "latest")]
impl<I: VertexIndex, const N: usize, const BITS: usize> TryFrom<&SmallEdgeColoredGraph<N, BITS>> for Graph<I> {
    type Error = Error;

    fn try_from(small: &SmallEdgeColoredGraph<N, BITS>) -> Result<Self, Error> {
        let mut builder = GraphBuilder::new(small.graph.vertex_count(), small.graph.is_directed())?;
        builder.extend(small.edges());
        builder.build()?.with_colors(small.graph.colors())
    }
}
