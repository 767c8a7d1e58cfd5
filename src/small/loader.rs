//! Writes a solver's graph as the bit rows and planes that the small kernel reads.

use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;

use super::{Input, refine::Plane};
use crate::{
    Error, Graph, Result, VertexIndex,
    graph::Rows,
    meter::Meter,
    optional::HAS_LATEST,
    rules::small::{MOST_RANKED_EDGES, Target},
};

#[derive(Default)]
pub(crate) struct Loader {
    colors: Vec<u32>,
    is_directed: bool,
    /// A bit for each plane that is not empty.
    planes: u32,
    /// The rows, and then for each bit of an edge color the rows of its plane and their transpose.
    words: Vec<u64>,
}

impl Loader {
    /// Takes rows that have no labels, colored by keys below 2³².
    pub fn load_rows<I: VertexIndex>(
        &mut self,
        rows: Rows<'_, I>,
        key: impl Fn(usize) -> u64,
        meter: &mut Meter,
    ) -> Result<()> {
        (self.is_directed, self.planes) = (false, 0);
        meter.collect(&mut self.colors, (0..rows.vertex_count()).map(|vertex| key(vertex) as u32))?;
        meter.collect(&mut self.words, (0..rows.vertex_count()).map(|vertex| word_of(rows.of(vertex))))
    }

    /// Takes a graph that the rules call small.
    ///
    /// A *link* is all the edges between two vertices, or all the arcs from one to another. If each is one edge, it
    /// keeps its color. Otherwise it gets its rank by number of edges and then by colors.
    pub fn load<I: VertexIndex>(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        let (len, color_bits) = (graph.vertex_count(), graph.edge_colors.iter().fold(0, |bits, color| bits | color));
        (self.is_directed, self.planes) = (graph.is_directed(), 0);
        meter.collect(&mut self.colors, graph.colors().iter().copied())?;
        meter.collect(&mut self.words, (0..len).map(|vertex| word_of(graph.neighbors(vertex))))?;
        if HAS_LATEST && graph.has_parallel_edges() {
            self.rank_links(graph, meter)
        } else if HAS_LATEST && graph.has_edge_colors() {
            self.fill_planes(graph, color_bits, |link| graph.edge_colors[link.start], meter)
        } else {
            Ok(())
        }
    }

    fn rank_links<I: VertexIndex>(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        let kind = |link: Range<usize>| (link.len(), graph.edge_colors.get(link).unwrap_or_default());
        let mut kinds = ArrayVec::<_, MOST_RANKED_EDGES>::new();
        for_each_link(graph, |_, _, link| {
            let kind = kind(link);
            if let Err(place) = kinds.binary_search(&kind) {
                kinds.insert(place, kind);
            }
        });
        let greatest = kinds.len().checked_sub(1).ok_or(Error::Internal)? as u32;
        self.fill_planes(graph, greatest, |link| kinds.partition_point(|&less| less < kind(link.clone())) as u32, meter)
    }

    /// No color has a higher bit than `bound` has.
    fn fill_planes<I: VertexIndex>(
        &mut self,
        graph: &Graph<I>,
        bound: u32,
        color_of: impl Fn(Range<usize>) -> u32,
        meter: &mut Meter,
    ) -> Result<()> {
        let (len, bits) = (graph.vertex_count(), (u32::BITS - bound.leading_zeros()) as usize);
        meter.grow(&mut self.words, 2 * bits * len)?;
        self.words.resize((1 + 2 * bits) * len, 0);
        // An undirected link is listed once, and its transpose is the plane itself.
        let transpose = if self.is_directed { len } else { 0 };
        for_each_link(graph, |from, to, link| {
            let color = color_of(link);
            self.planes |= color;
            for bit in 0..bits {
                let (plane, is_set) = (&mut self.words[(1 + 2 * bit) * len..], u64::from(color >> bit & 1));
                plane[from] |= is_set << to;
                plane[transpose + to] |= is_set << from;
            }
        });
        Ok(())
    }

    pub fn input(&self, target: Target) -> Input<'_> {
        Input { rows: &self.words[..self.colors.len()], colors: &self.colors, directed: self.is_directed, target }
    }

    pub fn vertex_count(&self) -> usize {
        self.colors.len()
    }

    /// Those that are not empty.
    #[inline]
    pub fn planes(&self) -> impl Iterator<Item = Plane<'_>> {
        let len = self.colors.len();
        super::ones(self.planes.into()).map(move |bit| {
            let (rows, columns) = self.words[(1 + 2 * bit) * len..][..2 * len].split_at(len);
            Plane { bit: bit as u16, rows, columns: self.is_directed.then_some(columns) }
        })
    }
}

#[inline]
fn word_of<I: VertexIndex>(neighbors: &[I]) -> u64 {
    neighbors.iter().fold(0, |row, neighbor| row | 1 << neighbor.get())
}

/// Visits the ends of each link, and the slots of its edges.
#[inline]
fn for_each_link<I: VertexIndex>(graph: &Graph<I>, mut visit: impl FnMut(usize, usize, Range<usize>)) {
    for from in 0..graph.vertex_count() {
        let mut start = graph.row(from).start;
        for link in graph.neighbors(from).chunk_by(I::eq) {
            if graph.is_directed() || from <= link[0].get() {
                visit(from, link[0].get(), start..start + link.len());
            }
            start += link.len();
        }
    }
}
