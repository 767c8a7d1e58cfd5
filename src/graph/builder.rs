//! Collects edges in any order and packs them into sorted rows.

use alloc::vec::Vec;

use super::{Edge, Graph};
use crate::{
    Error, VertexIndex,
    error::check_vertex,
    fallible,
    index::{check_count, compiled_once},
    sort::Sort,
};

/// Rows are addressed by `u32`, and the solver lists each arc from both ends.
const MAX_EDGES: usize = i32::MAX as usize;

/// What a [`GraphBuilder`] does with an edge whose ends (and direction) it has met before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repeats {
    /// Fail with [`Error::RepeatedEdge`].
    #[default]
    Refuse,
    /// Count it once, or fail with [`Error::ConflictingColors`] if the colors differ.
    Merge,
    /// Keep it as a parallel edge.
    Keep,
}

/// Builds a [`Graph`] with colors, arcs, loops or parallel edges.
///
/// ```
/// use isotrace::{Graph, GraphBuilder};
///
/// // Formaldehyde: atoms colored by atomic number, bonds by order.
/// let mut builder = GraphBuilder::undirected(0)?;
/// let carbon = builder.add_vertex(6)?;
/// for (element, order) in [(8, 2), (1, 1), (1, 1)] {
///     let atom = builder.add_vertex(element)?;
///     builder.add_colored_edge(carbon, atom, order)?;
/// }
/// let molecule: Graph<u8> = builder.build()?;
/// assert_eq!(molecule.colors(), [6, 8, 1, 1]);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GraphBuilder<I = u32> {
    directed: bool,
    repeats: Repeats,
    colors: Vec<u32>,
    /// (from, to, color), with from ≤ to unless directed.
    edges: Vec<(I, I, u32)>,
    /// The first error of [`Extend`], which cannot return it.
    deferred: Option<Error>,
}

impl<I: VertexIndex> GraphBuilder<I> {
    /// Starts an undirected graph with this many vertices of color 0.
    ///
    /// # Errors
    /// If `I` is too narrow.
    pub fn undirected(vertex_count: usize) -> Result<Self, Error> {
        Self::new(vertex_count, false)
    }

    /// Starts a digraph with this many vertices of color 0.
    ///
    /// # Errors
    /// If `I` is too narrow.
    pub fn directed(vertex_count: usize) -> Result<Self, Error> {
        Self::new(vertex_count, true)
    }

    pub(crate) fn new(vertex_count: usize, directed: bool) -> Result<Self, Error> {
        check_count::<I>(vertex_count)?;
        let colors = fallible::filled(vertex_count, 0)?;
        Ok(Self { directed, repeats: Repeats::default(), colors, edges: Vec::new(), deferred: None })
    }

    pub(crate) fn with_edges(mut self, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        edges.into_iter().try_for_each(|(from, to)| self.add_edge(from, to))?;
        Ok(self)
    }

    /// Sets what [`build`](Self::build) does with repeated edges.
    #[must_use]
    pub fn repeats(mut self, repeats: Repeats) -> Self {
        self.repeats = repeats;
        self
    }

    /// The number of vertices so far.
    pub fn vertex_count(&self) -> usize {
        self.colors.len()
    }

    /// Adds a vertex and returns its name.
    ///
    /// # Errors
    /// If `I` is too narrow.
    pub fn add_vertex(&mut self, color: u32) -> Result<usize, Error> {
        let vertex = self.vertex_count();
        check_count::<I>(vertex + 1)?;
        fallible::push(&mut self.colors, color)?;
        Ok(vertex)
    }

    /// Colors a vertex. Colors are values, not ranks: `[5, 9]` and `[0, 1]` differ.
    ///
    /// # Errors
    /// If there is no such vertex.
    pub fn set_color(&mut self, vertex: usize, color: u32) -> Result<(), Error> {
        check_vertex(vertex, self.vertex_count())?;
        self.colors[vertex] = color;
        Ok(())
    }

    /// Adds an edge, or an arc, of color 0.
    ///
    /// # Errors
    /// If an end is no vertex.
    #[inline]
    pub fn add_edge(&mut self, from: usize, to: usize) -> Result<(), Error> {
        self.add_colored_edge(from, to, 0)
    }

    /// Adds an edge, or an arc, of the given color.
    ///
    /// # Errors
    /// If an end is no vertex.
    #[inline]
    pub fn add_colored_edge(&mut self, from: usize, to: usize, color: u32) -> Result<(), Error> {
        check_vertex(from.max(to), self.vertex_count())?;
        if self.edges.len() == MAX_EDGES {
            return Err(Error::TooManyEdges { limit: MAX_EDGES });
        }
        let (from, to) = self.ends(from, to);
        fallible::push(&mut self.edges, (I::new(from), I::new(to), color))
    }

    /// Removes every edge between the two, or every arc from the first to the second, and tells whether there was one.
    /// It takes a pass over all edges.
    pub fn remove_edge(&mut self, from: usize, to: usize) -> bool {
        let (ends, count) = (self.ends(from, to), self.edges.len());
        self.edges.retain(|edge| (edge.0.get(), edge.1.get()) != ends);
        self.edges.len() < count
    }

    /// The ends of an edge in the order in which they are kept.
    #[inline]
    fn ends(&self, from: usize, to: usize) -> (usize, usize) {
        if self.directed || from <= to { (from, to) } else { (to, from) }
    }

    /// Finishes the graph.
    ///
    /// # Errors
    /// If an edge is repeated against the rule set by [`repeats`](Self::repeats), or `extend` could not add one.
    pub fn build(self) -> Result<Graph<I>, Error> {
        compiled_once!(I, GraphBuilder::pack, fn(GraphBuilder<I>) -> Result<Graph<I>, Error>)(self)
    }

    fn pack(mut self) -> Result<Graph<I>, Error> {
        self.deferred.map_or(Ok(()), Err)?;
        self.edges.sort_in_place_by_key(|&(from, to, color)| ((from.get() as u64) << 32 | to.get() as u64, color));
        let has_parallel_edges = self.settle_repeats()?;
        let Self { directed, colors, edges, .. } = self;
        let slots = |&(from, to, color): &(I, I, u32)| {
            [(from, to, color), (to, from, color)].into_iter().take(if directed || from == to { 1 } else { 2 })
        };

        // Each offset starts at the end of its row and walks back as the row fills, last edge first.
        let mut offsets = fallible::filled(colors.len() + usize::from(!colors.is_empty()), 0u32)?;
        edges.iter().flat_map(slots).for_each(|(from, ..)| offsets[from.get()] += 1);
        let total = super::accumulate(&mut offsets);
        let colored = edges.iter().any(|edge| edge.2 != 0);
        let mut targets = fallible::filled(total as usize, I::default())?;
        let mut edge_colors = fallible::filled(if colored { total as usize } else { 0 }, 0)?;
        for (from, to, color) in edges.iter().rev().flat_map(slots) {
            offsets[from.get()] -= 1;
            let slot = offsets[from.get()] as usize;
            targets[slot] = to;
            if colored {
                edge_colors[slot] = color;
            }
        }
        let loop_count = edges.iter().filter(|edge| edge.0 == edge.1).count();
        Ok(Graph { directed, colors, offsets, targets, edge_colors, loop_count, has_parallel_edges })
    }

    /// Applies the rule for repeats to the sorted edges, and tells whether parallel edges remain.
    fn settle_repeats(&mut self) -> Result<bool, Error> {
        if self.repeats == Repeats::Merge {
            self.edges.dedup();
        }
        let Some(pair) = self.edges.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) else {
            return Ok(false);
        };
        let (from, to) = (pair[0].0.get(), pair[0].1.get());
        match self.repeats {
            Repeats::Refuse => Err(Error::RepeatedEdge { from, to }),
            Repeats::Merge => Err(Error::ConflictingColors { from, to }),
            Repeats::Keep => Ok(true),
        }
    }
}

/// Adds (from, to, color) edges. If one cannot be added, [`build`](GraphBuilder::build) returns that error.
impl<I: VertexIndex> Extend<(usize, usize, u32)> for GraphBuilder<I> {
    fn extend<T: IntoIterator<Item = (usize, usize, u32)>>(&mut self, edges: T) {
        let outcome = edges.into_iter().try_for_each(|(from, to, color)| self.add_colored_edge(from, to, color));
        self.deferred = self.deferred.or(outcome.err());
    }
}

/// The same for edges of color 0.
impl<I: VertexIndex> Extend<(usize, usize)> for GraphBuilder<I> {
    fn extend<T: IntoIterator<Item = (usize, usize)>>(&mut self, edges: T) {
        self.extend(edges.into_iter().map(|(from, to)| (from, to, 0)));
    }
}

/// The same for the edges of another graph.
impl<I: VertexIndex> Extend<Edge> for GraphBuilder<I> {
    fn extend<T: IntoIterator<Item = Edge>>(&mut self, edges: T) {
        self.extend(edges.into_iter().map(|Edge { from, to, color }| (from, to, color)));
    }
}

impl<I: VertexIndex> Graph<I> {
    /// A builder that holds this graph, to change it. It keeps repeated edges if the graph has some, and otherwise
    /// refuses them.
    ///
    /// ```
    /// use isotrace::Graph;
    ///
    /// let triangle: Graph = Graph::from_edges(3, [(0, 1), (1, 2), (2, 0)])?;
    /// let mut builder = triangle.to_builder()?;
    /// let fourth = builder.add_vertex(0)?;
    /// builder.remove_edge(0, 2);
    /// builder.extend([(0, fourth), (2, fourth)]);
    /// assert_eq!(builder.build()?.automorphisms()?.order(), 8u32.into());
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If memory runs out.
    pub fn to_builder(&self) -> Result<GraphBuilder<I>, Error> {
        Ok(GraphBuilder {
            directed: self.directed,
            repeats: if self.has_parallel_edges { Repeats::Keep } else { Repeats::Refuse },
            colors: fallible::collect(self.colors.iter().copied())?,
            edges: fallible::collect(self.edges().map(|edge| (I::new(edge.from), I::new(edge.to), edge.color)))?,
            deferred: None,
        })
    }
}
