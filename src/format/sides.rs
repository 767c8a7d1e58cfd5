//! A graph as rows and columns, for the formats that can write it so.

use alloc::vec::Vec;

use crate::{Edge, Error, Graph, VertexIndex, fallible};

/// The vertices of the colors 0 and 1, in a graph whose edges all go from the first to the second.
pub(super) struct Sides {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// The place of each vertex on its side.
    pub places: Vec<usize>,
}

impl Sides {
    /// `None` for any other graph, and for one that has no vertex of the color 1.
    pub fn of<I: VertexIndex>(graph: &Graph<I>) -> Result<Option<Self>, Error> {
        let colors = graph.colors();
        let crosses =
            |edge: Edge| colors[edge.from] != colors[edge.to] && (colors[edge.from] == 0 || !graph.is_directed());
        if colors.iter().max() != Some(&1) || !graph.edges().all(crosses) {
            return Ok(None);
        }
        let side = |color| fallible::collect((0..colors.len()).filter(|&vertex| colors[vertex] == color));
        let (rows, columns, mut places) = (side(0)?, side(1)?, fallible::filled(colors.len(), 0)?);
        rows.iter().enumerate().chain(columns.iter().enumerate()).for_each(|(place, &vertex)| places[vertex] = place);
        Ok(Some(Self { rows, columns, places }))
    }
}

/// The ends of an edge, with that of the lower color first.
pub(super) fn row_first<I: VertexIndex>(graph: &Graph<I>, edge: Edge) -> (usize, usize) {
    if graph.colors()[edge.from] > graph.colors()[edge.to] { (edge.to, edge.from) } else { (edge.from, edge.to) }
}
