//! Shrinks a failing graph by dropping ever shorter runs of its vertices, edges and colors.

use core::ops::Range;

use crate::{Error, Graph, GraphBuilder, Repeats, VertexIndex};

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

/// The last graph for which `fails` held, or a copy of `graph`.
pub(super) fn shrink<I: VertexIndex>(
    graph: &Graph<I>,
    mut fails: impl FnMut(&Graph<I>) -> bool,
) -> Result<Graph<I>, Error> {
    let mut least = graph.with_index()?;
    let mut total_size = 0usize;
    loop {
        let mut shrunk = false;
        for part in [Part::Vertices, Part::Edges, Part::VertexColors, Part::EdgeColors] {
            let count = |graph: &Graph<I>| match part {
                Part::Vertices => graph.vertex_count(),
                Part::Edges => graph.edge_count(),
                Part::VertexColors => graph.colors().iter().rposition(|&color| color != 0).map_or(0, |last| last + 1),
                Part::EdgeColors => usize::from(graph.has_edge_colors()) * graph.edge_count(),
            };
            let (mut start, mut length) = (0, count(&least));
            while length > 0 {
                if start >= count(&least) {
                    (start, length) = (0, length / 2);
                    continue;
                }
                let size = least.vertex_count().saturating_add(least.edge_count());
                total_size = total_size.saturating_add(size.max(MAX_TOTAL_SIZE / MAX_CANDIDATES));
                if total_size > MAX_TOTAL_SIZE {
                    return Ok(least);
                }
                let candidate = without(&least, part, start..count(&least).min(start + length))?;
                if candidate != least && fails(&candidate) {
                    (least, shrunk) = (candidate, true);
                } else {
                    start += length;
                }
            }
        }
        if !shrunk {
            return Ok(least);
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
