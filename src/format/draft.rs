//! A graph in the making, for the formats that give one edge a line.

use alloc::vec::Vec;

use super::{Diagnostic, Format, Names, ReadOptions, Record, diagnostic::diagnostic};
use crate::{Error, GraphBuilder, Repeats, fallible};

pub(super) struct Draft<'a> {
    pub builder: GraphBuilder,
    pub warnings: Vec<Diagnostic>,
    /// The edges given so far, with repeats.
    pub edge_count: u64,
    options: &'a ReadOptions,
    /// The ends and line of each edge with a color other than 0. Of two colors in conflict, one is here.
    colored: Vec<(u32, u32, u64)>,
}

impl<'a> Draft<'a> {
    pub fn new(vertex_count: u64, directed: bool, options: &'a ReadOptions) -> Result<Self, Diagnostic> {
        let repeats = if options.parallel_edges { Repeats::Keep } else { Repeats::Merge };
        let builder = GraphBuilder::new(options.check_vertices(vertex_count)?, directed)?.repeats(repeats);
        Ok(Self { builder, warnings: Vec::new(), edge_count: 0, options, colored: Vec::new() })
    }

    #[inline]
    pub fn add_edge(&mut self, from: usize, to: usize, color: u32, line: u64) -> Result<(), Diagnostic> {
        self.edge_count += 1;
        self.options.check_edges(self.edge_count)?;
        if color != 0 {
            fallible::push(&mut self.colored, (from as u32, to as u32, line))?;
        }
        Ok(self.builder.add_colored_edge(from, to, color)?)
    }

    pub fn finish(mut self, format: Format, line: u64, names: Names) -> Result<Record, Diagnostic> {
        let graph =
            self.builder.build().map_err(|error| {
                let Error::ConflictingColors { from, to } = error else { return error.into() };
                let (tail, head) = (from as u32, to as u32);
                let last = |ends| self.colored.iter().rfind(|edge| (edge.0, edge.1) == ends).map(|edge| edge.2);
                let (from, to) = (names.get(from), names.get(to));
                diagnostic!(RepeatedEdge, "the edge from {from} to {to} is given twice, with different colors")
                    .at(last((tail, head)).max(last((head, tail))).unwrap_or(line))
            })?;
        // Listing every edge from both ends is a convention, not a sign of parallel edges.
        let repeats = self.edge_count - graph.edge_count() as u64;
        if repeats > 0 && (graph.is_directed() || self.edge_count != graph.targets.len() as u64) {
            diagnostic!(RepeatedEdge, "a repeated edge counts once ({repeats} of {} here)", self.edge_count)
                .warn(line, &mut self.warnings)?;
        }
        Ok(Record { graph, format, line, names, warnings: self.warnings })
    }
}
