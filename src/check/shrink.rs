//! Shrinks failing graphs by dropping ever shorter runs of their vertices, edges and colors.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Error, Graph, GraphBuilder, Repeats, VertexIndex, fallible};

/// Shrinking stops after this many candidates, or after candidates of this total size.
const MAX_CANDIDATES: usize = 5_000;
const MAX_TOTAL_SIZE: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Vertices,
    Edges,
    VertexColors,
    EdgeColors,
}

impl Part {
    /// The most parts of this kind that one of the graphs has.
    fn count<I: VertexIndex>(self, graphs: &[Graph<I>]) -> usize {
        let count = |graph: &Graph<I>| match self {
            Self::Vertices => graph.vertex_count(),
            Self::Edges => graph.edge_count(),
            Self::VertexColors => graph.colors().iter().rposition(|&color| color != 0).map_or(0, |last| last + 1),
            Self::EdgeColors => usize::from(graph.has_edge_colors()) * graph.edge_count(),
        };
        graphs.iter().map(count).max().unwrap_or(0)
    }
}

/// Offers `fails` ever smaller candidates, each made from the last that failed by dropping the same run from every
/// graph. Tells whether that ended because nothing more could be dropped, and not at a limit.
pub(super) fn shrink<I: VertexIndex>(
    mut least: Vec<Graph<I>>,
    mut fails: impl FnMut(&[Graph<I>]) -> bool,
) -> Result<bool, Error> {
    let mut total_size = 0usize;
    loop {
        let mut shrunk = false;
        for part in [Part::Vertices, Part::Edges, Part::VertexColors, Part::EdgeColors] {
            let (mut start, mut length) = (0, part.count(&least));
            while length > 0 {
                if start >= part.count(&least) {
                    (start, length) = (0, length / 2);
                    continue;
                }
                let size = Part::Vertices.count(&least).saturating_add(Part::Edges.count(&least));
                total_size = total_size.saturating_add(size.max(MAX_TOTAL_SIZE / MAX_CANDIDATES));
                if total_size > MAX_TOTAL_SIZE {
                    return Ok(false);
                }
                let mut candidate = Vec::new();
                for graph in &least {
                    fallible::push(&mut candidate, without(graph, part, start..start + length)?)?;
                }
                if candidate != least && fails(&candidate) {
                    (least, shrunk) = (candidate, true);
                } else {
                    start += length;
                }
            }
        }
        if !shrunk {
            return Ok(true);
        }
    }
}

fn without<I: VertexIndex>(graph: &Graph<I>, part: Part, run: Range<usize>) -> Result<Graph<I>, Error> {
    let keeps = |kind: Part, place: usize| kind != part || !run.contains(&place);
    let name = |vertex: usize| if part == Part::Vertices && vertex >= run.end { vertex - run.len() } else { vertex };
    let mut builder = GraphBuilder::new(0, graph.is_directed())?.repeats(Repeats::Keep);
    for (vertex, &color) in graph.colors().iter().enumerate().filter(|&(vertex, _)| keeps(Part::Vertices, vertex)) {
        builder.add_vertex(if keeps(Part::VertexColors, vertex) { color } else { 0 })?;
    }
    for (place, edge) in graph.edges().enumerate() {
        if keeps(Part::Edges, place) && keeps(Part::Vertices, edge.from) && keeps(Part::Vertices, edge.to) {
            let color = if keeps(Part::EdgeColors, place) { edge.color } else { 0 };
            builder.add_colored_edge(name(edge.from), name(edge.to), color)?;
        }
    }
    builder.build()
}
