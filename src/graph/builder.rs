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

    pub(crate) fn reserve_edges(&mut self, count: usize) -> Result<(), Error> {
        Ok(self.edges.try_reserve(count)?)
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
        if self.repeats == Repeats::Merge {
            self.edges.sort_in_place_by_key(|&(from, to, color)| ((from.get() as u64) << 32 | to.get() as u64, color));
            self.edges.dedup();
        }
        let repeats = self.repeats;
        let mut graph = self.into_rows()?;
        let Some((from, to)) = graph.sort_rows()? else { return Ok(graph) };
        match repeats {
            Repeats::Refuse => Err(Error::RepeatedEdge { from, to }),
            Repeats::Merge => Err(Error::ConflictingColors { from, to }),
            Repeats::Keep => Ok(Graph { has_parallel_edges: true, ..graph }),
        }
    }

    /// Deals the edges out to the rows, which get them in the order in which they were added.
    fn into_rows(self) -> Result<Graph<I>, Error> {
        let Self { directed, colors, edges, .. } = self;
        let mut offsets = fallible::filled(colors.len() + usize::from(!colors.is_empty()), 0u32)?;
        let (mut loop_count, mut colored) = (0, false);
        for &(from, to, color) in &edges {
            offsets[from.get()] += 1;
            if from == to {
                loop_count += 1;
            } else if !directed {
                offsets[to.get()] += 1;
            }
            colored |= color != 0;
        }
        let total = super::accumulate(&mut offsets) as usize;
        let mut targets = fallible::filled(total, I::default())?;
        let mut edge_colors = fallible::filled(if colored { total } else { 0 }, 0)?;
        // Each offset starts at the end of its row and walks back as the row fills, last edge first.
        let mut put = |from: I, to: I, color| {
            offsets[from.get()] -= 1;
            let slot = offsets[from.get()] as usize;
            targets[slot] = to;
            if colored {
                edge_colors[slot] = color;
            }
        };
        for &(from, to, color) in edges.iter().rev() {
            put(from, to, color);
            if !directed && from != to {
                put(to, from, color);
            }
        }
        Ok(Graph { directed, colors, offsets, targets, edge_colors, loop_count, has_parallel_edges: false })
    }
}

impl<I: VertexIndex> Graph<I> {
    /// Sorts each row by (target, color), and finds the least ends that two edges share.
    fn sort_rows(&mut self) -> Result<Option<(usize, usize)>, Error> {
        let (mut repeated, mut entries) = (None, Vec::new());
        for from in 0..self.vertex_count() {
            let slots = self.row(from);
            let targets = &mut self.targets[slots.clone()];
            if targets.is_sorted_by(|a, b| a < b) {
                continue;
            }
            if let Some(colors) = self.edge_colors.get_mut(slots) {
                entries.clear();
                entries.try_reserve(targets.len())?;
                entries.extend(
                    targets.iter().zip(&*colors).map(|(to, &color)| (to.get() as u64) << 32 | u64::from(color)),
                );
                entries.sort_in_place();
                for ((to, color), &entry) in targets.iter_mut().zip(colors).zip(&entries) {
                    (*to, *color) = (I::new((entry >> 32) as usize), entry as u32);
                }
            } else {
                targets.sort_in_place();
            }
            let pair = || targets.windows(2).find(|pair| pair[0] == pair[1]);
            repeated = repeated.or_else(|| pair().map(|pair| (from, pair[0].get())));
        }
        Ok(repeated)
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

#[test]
fn edges_in_any_order_come_back_sorted_or_name_the_least_repeat() -> Result<(), Error> {
    for seed in 0..200u64 {
        let (directed, colors) = (seed % 2 == 1, 1 + seed / 2 % 3);
        let draw = |place: u64, bound: u64| (crate::mix::mix(1000 * seed + place + 1) >> 40) % bound;
        let mut builder = GraphBuilder::<u8>::new(9, directed)?;
        let edge = |at: u64| (draw(3 * at, 9) as usize, draw(3 * at + 1, 9) as usize, draw(3 * at + 2, colors) as u32);
        builder.extend((0..seed / 6).map(edge));
        let mut sorted = Vec::from_iter(builder.edges.iter().map(|&(from, to, color)| (from.into(), to.into(), color)));
        sorted.sort_unstable();
        let ends = |edge: &(usize, usize, u32)| (edge.0, edge.1);
        let repeat = sorted.windows(2).find(|pair| ends(&pair[0]) == ends(&pair[1])).map(|pair| ends(&pair[0]));

        let graph = builder.clone().repeats(Repeats::Keep).build()?;
        assert!(graph.edges().map(|edge| (edge.from, edge.to, edge.color)).eq(sorted), "seed {seed}");
        assert_eq!(graph.has_parallel_edges(), repeat.is_some());
        assert_eq!(graph.to_builder()?.build()?, graph);
        assert_eq!(builder.build(), repeat.map_or(Ok(graph), |(from, to)| Err(Error::RepeatedEdge { from, to })));
    }
    Ok(())
}
