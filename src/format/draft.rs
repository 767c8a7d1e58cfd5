//! A graph in the making, with its labels and warnings.

use alloc::vec::Vec;

use super::{Diagnostic, Format, Names, Palette, ReadOptions, Record, pack::pack};
use crate::{Error, GraphBuilder, LabeledGraph, Repeats, fallible};

pub(super) struct Draft<'a> {
    /// The vertices, and the edges with a color other than 0.
    pub builder: GraphBuilder,
    /// The other edges.
    pairs: Vec<[u32; 2]>,
    pub keeps_repeats: bool,
    pub warnings: Vec<Diagnostic>,
    /// The edges given so far, with repeats.
    pub edge_count: u64,
    /// What the colors of the vertices stand for, unless it is empty.
    pub vertex_palette: Palette,
    /// The same for the edges.
    pub edge_palette: Palette,
    directed: bool,
    options: &'a ReadOptions,
    /// The ends and line of each edge with a color other than 0. Of two colors in conflict, one is here.
    colored: Vec<(u32, u32, u64)>,
}

impl<'a> Draft<'a> {
    pub fn new(vertex_count: u64, directed: bool, options: &'a ReadOptions) -> Result<Self, Diagnostic> {
        let builder = GraphBuilder::new(options.check_vertices(vertex_count)?, directed)?;
        let (warnings, vertex_palette, edge_palette, colored, pairs) = Default::default();
        Ok(Self {
            builder,
            pairs,
            keeps_repeats: options.parallel_edges,
            warnings,
            edge_count: 0,
            vertex_palette,
            edge_palette,
            directed,
            options,
            colored,
        })
    }

    /// Adds an edge between two of the vertices.
    #[inline]
    pub fn add_edge(&mut self, from: usize, to: usize, color: u32, line: u64) -> Result<(), Diagnostic> {
        debug_assert!(from.max(to) < self.builder.vertex_count());
        self.edge_count += 1;
        self.options.check_edges(self.edge_count)?;
        if color == 0 {
            return Ok(fallible::push(&mut self.pairs, [from as u32, to as u32])?);
        }
        fallible::push(&mut self.colored, (from as u32, to as u32, line))?;
        Ok(self.builder.add_colored_edge(from, to, color)?)
    }

    /// Makes room for the edges that a header declares, as far as a header can be trusted.
    pub fn expect_edges(&mut self, count: u64) -> Result<(), Diagnostic> {
        self.options.check_edges(count)?;
        // If there is no room, the edges that really come may still fit.
        let _ = self.pairs.try_reserve_exact(count.min(1 << 22) as usize);
        Ok(())
    }

    /// Takes all the edges at once. They have no colors, and are within the limit.
    pub fn set_pairs(&mut self, pairs: Vec<[u32; 2]>) {
        (self.edge_count, self.pairs) = (pairs.len() as u64, pairs);
    }

    /// Adds an edge that has no direction, which in a digraph is two arcs.
    #[inline]
    pub fn add_undirected(&mut self, from: usize, to: usize, color: u32, line: u64) -> Result<(), Diagnostic> {
        if self.directed && from != to {
            self.add_edge(to, from, color, line)?;
        }
        self.add_edge(from, to, color, line)
    }

    pub fn finish(mut self, format: Format, line: u64, names: Names) -> Result<Record, Diagnostic> {
        let values = if self.edge_palette.labels().is_empty() { "colors" } else { "labels" };
        let builder = self.builder.repeats(if self.keeps_repeats { Repeats::Keep } else { Repeats::Merge });
        let graph = if self.colored.is_empty() && i32::try_from(self.pairs.len()).is_ok() {
            pack(builder.build()?, self.pairs, self.keeps_repeats)
        } else {
            builder.with_edges(self.pairs.into_iter().map(|[from, to]| (from as usize, to as usize)))?.build()
        };
        let graph =
            graph.map_err(|error| {
                let Error::ConflictingColors { from, to } = error else { return error.into() };
                let (tail, head) = (from as u32, to as u32);
                let last = |ends| self.colored.iter().rfind(|edge| (edge.0, edge.1) == ends).map(|edge| edge.2);
                let (from, to) = (names.get(from), names.get(to));
                diagnostic!(RepeatedEdge, "the edge from {from} to {to} is given twice, with different {values}")
                    .at(last((tail, head)).max(last((head, tail))).unwrap_or(line))
            })?;
        // Listing every edge from both ends is a convention, not a sign of parallel edges.
        let repeats = self.edge_count - graph.edge_count() as u64;
        if repeats > 0 && (graph.is_directed() || self.edge_count != graph.targets.len() as u64) {
            diagnostic!(RepeatedEdge, "a repeated edge counts once ({repeats} of {} here)", self.edge_count)
                .warn(line, &mut self.warnings)?;
        }
        if self.vertex_palette.labels().is_empty() && self.edge_palette.labels().is_empty() {
            return Ok(Record::new(graph, format, line, names, self.warnings));
        }
        self.vertex_palette.check(&mut self.warnings)?;
        self.edge_palette.check(&mut self.warnings)?;
        let (graph, labels) =
            LabeledGraph::new(graph, self.vertex_palette.labels(), self.edge_palette.labels())?.into_parts();
        Ok(Record { labels, ..Record::new(graph, format, line, names, self.warnings) })
    }
}
