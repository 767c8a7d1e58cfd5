//! Turns arcs into edges.

use super::{Diagnostic, DiagnosticKind, ReadOptions, Record};
use crate::{Graph, GraphBuilder, Repeats, fallible};

/// Whether the arcs of each color come in opposite pairs, of which there is at least one.
pub(super) fn is_symmetric(graph: &Graph) -> bool {
    let has_opposite = |from: usize, to: usize, color| {
        let first = graph.row(to).start + graph.neighbors(to).partition_point(|&head| (head as usize) < from);
        let mut slots = (first..graph.row(to).end).take_while(|&slot| graph.targets[slot] as usize == from);
        slots.any(|slot| graph.edge_color(slot) == color)
    };
    graph.edges().any(|arc| arc.from != arc.to) && graph.edges().all(|arc| has_opposite(arc.from, arc.to, arc.color))
}

/// Makes an edge of each arc, and one edge of two opposite arcs of one color.
pub(super) fn undirect(record: &mut Record, options: &ReadOptions) -> Result<(), Diagnostic> {
    record.warnings.retain(|warning| !matches!(warning.kind(), DiagnosticKind::Direction | DiagnosticKind::Arcs));
    let graph = &record.graph;
    if !graph.is_directed() {
        return Ok(());
    }
    let arcs = graph.edges().map(|arc| ([arc.from.min(arc.to), arc.from.max(arc.to)], arc.color, arc.from > arc.to));
    let mut arcs = fallible::collect(arcs)?;
    arcs.sort_unstable();
    let mut builder = GraphBuilder::new(graph.vertex_count(), false)?.repeats(Repeats::Keep);
    for between in arcs.chunk_by(|a, b| a.0 == b.0) {
        // Whether some arc up, and some arc down, is left without an opposite of its color.
        let ([from, to], mut unpaired) = (between[0].0, [false; 2]);
        for alike in between.chunk_by(|a, b| a.1 == b.1) {
            let down = alike.iter().filter(|arc| arc.2).count();
            let up = alike.len() - down;
            unpaired = [unpaired[0] || up > down, unpaired[1] || down > up];
            (0..up.max(down)).try_for_each(|_| builder.add_colored_edge(from, to, alike[0].1))?;
        }
        if unpaired == [true; 2] && !options.parallel_edges {
            let (from, to) = (record.names.get(from), record.names.get(to));
            return Err(diagnostic!(RepeatedEdge, "the opposite arcs between {from} and {to} have different values"));
        }
    }
    record.graph = builder.build()?.with_colors(graph.colors())?;
    Ok(())
}
