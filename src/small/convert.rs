//! Conversions between `Graph` and the small types.

#[cfg(feature = "latest")]
use super::SmallEdgeColoredGraph;
use super::SmallGraph;
use crate::{Error, Graph, GraphBuilder, VertexIndex};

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
