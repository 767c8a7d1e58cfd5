//! Graphs as users hand them in and get them back.

mod bits;
mod builder;
mod compare;
mod edge_orbits;
mod encoding;
mod labeling;
mod planes;
mod relabel;
mod renumbering;
mod rows;

use alloc::vec::Vec;
use core::{fmt, ops::Range};

pub use builder::{GraphBuilder, Repeats};
pub use labeling::Labeling;
pub(crate) use {
    bits::BitMatrix,
    compare::RowComparer,
    encoding::Encoding,
    relabel::Relabeler,
    renumbering::Renumbering,
    rows::{Grouper, RowStore, Rows},
};

use crate::{Error, VertexIndex, error::check_length};

/// An immutable graph or digraph with vertex colors, edge colors, loops and parallel edges.
///
/// Two graphs are `==` when they are the same *as labeled*. To compare up to isomorphism, compare
/// their canonical forms.
///
/// ```
/// use isotrace::Graph;
///
/// let path: Graph<u16> = Graph::from_edges(3, [(0, 1), (2, 1)])?;
/// assert_eq!(path.neighbors(1), [0, 2]);
/// assert_eq!(path.edge_count(), 2);
/// # Ok::<(), isotrace::Error>(())
/// ```
// Invariant: a labeled graph has one representation, so the derived comparisons are right. Rows are
// sorted by (target, color); an undirected edge is in both rows and a loop in its row once.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Graph<I = u32> {
    pub(crate) directed: bool,
    pub(crate) colors: Vec<u32>,
    /// Where each row starts, and where the last ends. Empty if there is no vertex.
    pub(crate) offsets: Vec<u32>,
    pub(crate) targets: Vec<I>,
    /// One for each target. Empty if all are 0.
    pub(crate) edge_colors: Vec<u32>,
    pub(crate) loop_count: usize,
    pub(crate) has_parallel_edges: bool,
}

/// An edge or arc of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Edge {
    /// The tail of an arc, or the smaller end of an edge.
    pub from: usize,
    /// The other end.
    pub to: usize,
    /// The edge's color.
    pub color: u32,
}

impl<I: VertexIndex> Graph<I> {
    /// An uncolored, undirected graph. Use [`GraphBuilder`] for colors and parallel edges.
    ///
    /// # Errors
    /// If a vertex is out of range, an edge is repeated, or `I` is too narrow.
    pub fn from_edges(vertex_count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        GraphBuilder::undirected(vertex_count)?.with_edges(edges)?.build()
    }

    /// An uncolored digraph, from (tail, head) pairs.
    ///
    /// # Errors
    /// As for [`from_edges`](Self::from_edges).
    pub fn from_arcs(vertex_count: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        GraphBuilder::directed(vertex_count)?.with_edges(arcs)?.build()
    }

    /// This graph with the given color for each vertex.
    ///
    /// # Errors
    /// If there is not one color for each vertex.
    pub fn with_colors(mut self, colors: &[u32]) -> Result<Self, Error> {
        check_length(colors.len(), self.vertex_count())?;
        self.colors.copy_from_slice(colors);
        Ok(self)
    }

    /// The number of vertices. They are named from 0.
    pub fn vertex_count(&self) -> usize {
        self.colors.len()
    }

    /// The number of edges or arcs, with loops and parallel edges.
    pub fn edge_count(&self) -> usize {
        if self.directed { self.targets.len() } else { (self.targets.len() + self.loop_count) / 2 }
    }

    /// Whether edges have a direction. A digraph never equals an undirected graph.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// Whether some edge joins a vertex to itself.
    pub fn has_loops(&self) -> bool {
        self.loop_count > 0
    }

    /// Whether two edges have the same ends (and direction).
    pub fn has_parallel_edges(&self) -> bool {
        self.has_parallel_edges
    }

    /// Whether some edge has a color other than 0.
    pub fn has_edge_colors(&self) -> bool {
        !self.edge_colors.is_empty()
    }

    /// The color of each vertex.
    pub fn colors(&self) -> &[u32] {
        &self.colors
    }

    /// The far end of each edge at `vertex`, or of each arc out of it, ascending.
    /// Empty if there is no such vertex.
    pub fn neighbors(&self, vertex: usize) -> &[I] {
        if vertex < self.vertex_count() { &self.targets[self.row(vertex)] } else { &[] }
    }

    /// Whether there is an edge between the two, or an arc from the first to the second.
    pub fn has_edge(&self, from: usize, to: usize) -> bool {
        self.neighbors(from).binary_search_by(|target| target.get().cmp(&to)).is_ok()
    }

    /// Each edge or arc once, ascending by (from, to, color).
    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone + '_ {
        (0..self.vertex_count())
            .flat_map(move |from| {
                self.row(from).map(move |slot| Edge {
                    from,
                    to: self.targets[slot].get(),
                    color: self.edge_color(slot),
                })
            })
            .filter(|edge| self.directed || edge.from <= edge.to)
    }

    /// A copy in which each vertex `v` is named `labeling.new_of_old()[v]`.
    ///
    /// # Errors
    /// If the labeling is for another number of vertices.
    pub fn relabeled(&self, labeling: &Labeling<I>) -> Result<Self, Error> {
        check_length(labeling.new_of_old().len(), self.vertex_count())?;
        self.mapped(|vertex| labeling.new_of_old()[vertex].get())
    }

    /// The same graph with another index type.
    ///
    /// # Errors
    /// If `J` is too narrow.
    pub fn with_index<J: VertexIndex>(&self) -> Result<Graph<J>, Error> {
        self.mapped(|vertex| vertex)
    }

    fn mapped<J: VertexIndex>(&self, image: impl Fn(usize) -> usize) -> Result<Graph<J>, Error> {
        let mut builder = GraphBuilder::new(self.vertex_count(), self.directed)?.repeats(Repeats::Keep);
        for (vertex, &color) in self.colors.iter().enumerate() {
            builder.set_color(image(vertex), color)?;
        }
        for edge in self.edges() {
            builder.add_colored_edge(image(edge.from), image(edge.to), edge.color)?;
        }
        builder.build()
    }

    /// Whether it is undirected and simple, with no edge colors.
    pub(crate) fn is_plain(&self) -> bool {
        !(self.directed || self.has_loops() || self.has_parallel_edges || self.has_edge_colors())
    }

    /// The slots of `targets` that hold the row of `vertex`.
    #[inline]
    pub(crate) fn row(&self, vertex: usize) -> Range<usize> {
        self.offsets[vertex] as usize..self.offsets[vertex + 1] as usize
    }

    #[inline]
    pub(crate) fn edge_color(&self, slot: usize) -> u32 {
        self.edge_colors.get(slot).copied().unwrap_or(0)
    }
}

impl<I: VertexIndex> fmt::Debug for Graph<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Graph {{ vertices: {}", self.vertex_count())?;
        if self.colors.iter().any(|&color| color != 0) {
            write!(f, ", colors: {:?}", self.colors)?;
        }
        f.write_str(if self.directed { ", arcs: [" } else { ", edges: [" })?;
        for (place, Edge { from, to, color }) in self.edges().enumerate() {
            f.write_str(if place == 0 { "" } else { ", " })?;
            if self.has_edge_colors() { write!(f, "({from}, {to}, {color})")? } else { write!(f, "({from}, {to})")? }
        }
        f.write_str("] }")
    }
}

/// Replaces each count by the sum up to and including it, and returns the total.
pub(crate) fn accumulate(counts: &mut [u32]) -> u32 {
    counts.iter_mut().fold(0, |before, count| {
        *count += before;
        *count
    })
}
