//! A graph under construction. Its size is bounded, so it uses ordinary vectors.

use alloc::{vec, vec::Vec};

use super::{ARCS, EDGE_COLORS, LOOPS, PARALLEL_EDGES, VERTEX_COLORS};
use crate::{Error, Graph, GraphBuilder, Repeats};

/// Bounds the edges of a draft by its vertices, however the steps multiply them.
const MAX_MULTIPLICITY: usize = 3;

/// (from, to, color)
pub(super) type Link = (usize, usize, u32);

#[derive(Clone, Default)]
pub(super) struct Draft {
    pub(super) directed: bool,
    pub(super) colors: Vec<u32>,
    pub(super) edges: Vec<Link>,
}

impl Draft {
    pub(super) fn empty(vertex_count: usize) -> Self {
        Self { colors: vec![0; vertex_count], ..Self::default() }
    }

    pub(super) fn of(graph: Result<Graph, Error>) -> Option<Self> {
        let graph = graph.ok()?;
        let edges = graph.edges().map(|edge| (edge.from, edge.to, edge.color)).collect();
        Some(Self { directed: graph.is_directed(), colors: graph.colors().to_vec(), edges })
    }

    pub(super) fn to_graph(&self) -> Result<Graph, Error> {
        let mut builder = GraphBuilder::new(self.len(), self.directed)?.repeats(Repeats::Keep);
        self.edges.iter().try_for_each(|&(from, to, color)| builder.add_colored_edge(from, to, color))?;
        builder.build()?.with_colors(&self.colors)
    }

    pub(super) fn len(&self) -> usize {
        self.colors.len()
    }

    /// The same vertices with other edges.
    pub(super) fn with_edges(&self, edges: impl IntoIterator<Item = Link>) -> Self {
        Self { directed: self.directed, colors: self.colors.clone(), edges: edges.into_iter().collect() }
    }

    pub(super) fn add_vertex(&mut self, color: u32) -> usize {
        self.colors.push(color);
        self.len() - 1
    }

    /// Adds an edge, or in a digraph an arc each way.
    pub(super) fn connect(&mut self, a: usize, b: usize) {
        self.edges.push((a, b, 0));
        if self.directed {
            self.edges.push((b, a, 0));
        }
    }

    /// The arcs, with an undirected edge as one each way.
    pub(super) fn arcs(&self) -> impl Iterator<Item = Link> + '_ {
        let returns = self.edges.iter().filter(|edge| !self.directed && edge.0 != edge.1);
        self.edges.iter().copied().chain(returns.map(|&(from, to, color)| (to, from, color)))
    }

    /// This draft, as a digraph if it is one or if `directed` is set.
    pub(super) fn promoted(&self, directed: bool) -> Self {
        if directed { Self { directed, ..self.with_edges(self.arcs()) } } else { self.clone() }
    }

    pub(super) fn union(mut self, other: &Self) -> Self {
        if other.directed && !self.directed {
            self = self.promoted(true);
        }
        let (offset, other) = (self.len(), other.promoted(self.directed));
        self.colors.extend(other.colors);
        self.edges.extend(other.edges.iter().map(|&(from, to, color)| (from + offset, to + offset, color)));
        self
    }

    pub(super) fn degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.len()];
        self.arcs().for_each(|(from, ..)| degrees[from] += 1);
        degrees
    }

    /// Exchanges edges and non-edges on the chosen pairs. Edges that stay keep their colors.
    pub(super) fn toggled(&self, chosen: impl Fn(usize, usize) -> bool) -> Self {
        let n = self.len();
        let mut present = vec![false; n * n];
        self.arcs().for_each(|(from, to, _)| present[from * n + to] = true);
        let pairs = (0..n).flat_map(|from| (if self.directed { 0 } else { from }..n).map(move |to| (from, to, 0)));
        let added = pairs.filter(|&(from, to, _)| chosen(from, to) && !present[from * n + to]);
        self.with_edges(self.edges.iter().copied().filter(|&(from, to, _)| !chosen(from, to)).chain(added))
    }

    /// This draft with only the given features.
    pub(super) fn restricted(mut self, features: u8) -> Self {
        let lacks = |feature: u8| features & feature == 0;
        if lacks(VERTEX_COLORS) {
            self.colors.fill(0);
        }
        self.directed &= !lacks(ARCS);
        self.edges.retain(|edge| edge.0 != edge.1 || !lacks(LOOPS));
        for (from, to, color) in &mut self.edges {
            if !self.directed && from > to {
                core::mem::swap(from, to);
            }
            if lacks(EDGE_COLORS) {
                *color = 0;
            }
        }
        self.edges.sort_unstable();
        let multiplicity = if lacks(PARALLEL_EDGES) { 1 } else { MAX_MULTIPLICITY };
        let bundles = self.edges.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        self.edges = bundles.flat_map(|bundle| bundle.iter().copied().take(multiplicity)).collect();
        self
    }
}
