//! A graph with its labels.

use alloc::vec::Vec;
use core::fmt;

use super::{Label, Labels, tables::rank};
use crate::{Error, Graph, Labeling, Solver, VertexIndex, fallible};

/// A graph with a [`Label`] on each vertex and edge.
///
/// Labels are values, not ranks: graphs that differ in one label differ in form, certificate and hash. A color is the
/// label that is that whole number, so a graph with only such labels has the certificate of a colored [`Graph`].
///
/// ```
/// use isotrace::{Graph, Label, LabeledGraph, Solver};
///
/// let chain = |atoms: [&str; 3]| {
///     let path: Graph = Graph::from_edges(3, [(0, 1), (1, 2)])?.with_colors(&[0, 1, 2])?;
///     let labels: Result<Vec<_>, _> = atoms.into_iter().map(Label::text).collect();
///     LabeledGraph::new(path, &labels?, &[])
/// };
/// let mut solver = Solver::default();
/// let ethanol = chain(["C", "C", "O"])?.certificate(&mut solver)?;
/// assert_eq!(ethanol, chain(["O", "C", "C"])?.certificate(&mut solver)?);
/// assert_ne!(ethanol, chain(["C", "C", "S"])?.certificate(&mut solver)?);
/// assert_eq!(solver.automorphisms(chain(["C", "O", "C"])?.graph())?.order(), 2u32.into());
/// # Ok::<(), isotrace::Error>(())
/// ```
// Invariant: the colors of a side that has a table are exactly the indices of that table.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabeledGraph<I = u32> {
    graph: Graph<I>,
    labels: Labels,
}

impl<I: VertexIndex> LabeledGraph<I> {
    /// Gives the vertices of color `c` the label `vertex_labels[c]`, and likewise the edges.
    ///
    /// A list may be in any order, and have repeated and unused labels. If it is empty, those colors stay colors.
    ///
    /// # Errors
    /// If a color is past the end of a list that is not empty.
    pub fn new(mut graph: Graph<I>, vertex_labels: &[Label], edge_labels: &[Label]) -> Result<Self, Error> {
        let vertex = rank(&mut graph.colors, vertex_labels)?;
        let edge = if edge_labels.is_empty() { Vec::new() } else { rank_edges(&mut graph, edge_labels)? };
        Ok(Self { graph, labels: Labels { vertex, edge } })
    }

    /// The graph with a color for each label. It has the same automorphisms, but tells nothing about another graph
    /// unless the [`labels`](Self::labels) are equal.
    pub fn graph(&self) -> &Graph<I> {
        &self.graph
    }

    /// What the colors stand for.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The colored graph and what its colors stand for.
    pub fn into_parts(self) -> (Graph<I>, Labels) {
        (self.graph, self.labels)
    }

    /// A copy in which each vertex `v` is named `labeling.new_of_old()[v]`.
    ///
    /// # Errors
    /// If the labeling is for another number of vertices.
    pub fn relabeled(&self, labeling: &Labeling<I>) -> Result<Self, Error> {
        Self::new(self.graph.relabeled(labeling)?, &self.labels.vertex, &self.labels.edge)
    }

    /// The canonical form in the solver's scheme. Its labeling is that of the form of [`graph`](Self::graph).
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn canonical_form(&self, solver: &mut Solver<I>) -> Result<Self, Error> {
        self.relabeled(solver.canonical_form(&self.graph)?.labeling())
    }

    /// A labeling that turns this graph into the other, labels and all, or `None` if there is none.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn isomorphism(&self, to: &Self, solver: &mut Solver<I>) -> Result<Option<Labeling<I>>, Error> {
        if self.labels == to.labels { solver.isomorphism(&self.graph, &to.graph) } else { Ok(None) }
    }
}

/// [`rank`] for edges. It keeps the invariant of [`Graph`]: parallel edges ascend by color, and zeros are not stored.
fn rank_edges<I: VertexIndex>(graph: &mut Graph<I>, list: &[Label]) -> Result<Vec<Label>, Error> {
    let mut colors = core::mem::take(&mut graph.edge_colors);
    if colors.is_empty() {
        colors = fallible::filled(graph.targets.len(), 0)?;
    }
    let table = rank(&mut colors, list)?;
    if graph.has_parallel_edges() {
        let mut start = 0;
        for bundle in (0..graph.vertex_count()).flat_map(|vertex| graph.neighbors(vertex).chunk_by(|a, b| a == b)) {
            colors[start..start + bundle.len()].sort_unstable();
            start += bundle.len();
        }
    }
    if colors.iter().any(|&color| color != 0) {
        graph.edge_colors = colors;
    }
    Ok(table)
}

impl<I> From<Graph<I>> for LabeledGraph<I> {
    fn from(graph: Graph<I>) -> Self {
        Self { graph, labels: Labels::default() }
    }
}

impl<I: VertexIndex> fmt::Debug for LabeledGraph<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LabeledGraph").field("graph", &self.graph).field("labels", &self.labels).finish()
    }
}
