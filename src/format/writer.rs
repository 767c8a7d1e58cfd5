//! Writes graphs, and refuses to lose any part of one.

use alloc::{string::String, vec::Vec};

use super::{
    EdgeValues, Format, Names, Record, Sides, ThirdColumn, blocks, dimacs, document::graphml_writer, dreadnaut,
    edge_list, graph6, matrix, matrix_market, text::put,
};
use crate::{Error, Graph, Labels, VertexIndex, fallible};

/// Writes the graphs of one file.
///
/// ```
/// use isotrace::{Graph, format::{Format, Writer}};
///
/// let looped: Graph = Graph::from_edges(2, [(0, 0)])?;
/// let mut text = Vec::new();
/// assert!(Writer::new(Format::Graph6).write(&looped, &mut text).is_err());
/// Writer::new(Format::Sparse6).write(&looped, &mut text)?;
/// assert_eq!(text, b":AF\n");
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Writer {
    format: Format,
    header: bool,
    incremental: bool,
    parallel_edges: bool,
    bipartite: bool,
    third_column: Option<ThirdColumn>,
    started: bool,
    /// What to call the labels of vertices, and of edges.
    attributes: [Vec<String>; 2],
    /// The order and edges of the last graph, if the next may be written as a change to it.
    previous: Option<(usize, Vec<(u32, u32)>)>,
}

impl Writer {
    /// Starts a file.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            header: false,
            incremental: false,
            parallel_edges: false,
            bipartite: false,
            third_column: None,
            started: false,
            attributes: Default::default(),
            previous: None,
        }
    }

    /// Starts a graph6, sparse6 or digraph6 file with its optional header, such as `>>graph6<<`.
    #[must_use]
    pub fn header(self, header: bool) -> Self {
        Self { header, ..self }
    }

    /// Writes a sparse6 graph as its difference from the one before, wherever the format allows that.
    #[must_use]
    pub fn incremental(self, incremental: bool) -> Self {
        Self { incremental, ..self }
    }

    /// Writes parallel edges as repeated lines of DIMACS, an edge list or Matrix Market. They come back only under
    /// [`ReadOptions::parallel_edges`](super::ReadOptions::parallel_edges), so by default they are refused.
    #[must_use]
    pub fn parallel_edges(self, parallel_edges: bool) -> Self {
        Self { parallel_edges, ..self }
    }

    /// In a matrix or an edge list, writes the vertices of the colors 0 and 1 as the rows and the columns, if every
    /// edge joins the two. A comment tells the reader so.
    #[must_use]
    pub fn bipartite(self, bipartite: bool) -> Self {
        Self { bipartite, ..self }
    }

    /// Says how the values of edges will be read back. As labels, DIMACS must spell out those that are 0.
    #[must_use]
    pub fn third_column(self, meaning: ThirdColumn) -> Self {
        Self { third_column: Some(meaning), ..self }
    }

    /// Names the attributes or the column that hold the labels: one name, or one for each item of a tuple.
    #[must_use]
    pub fn attributes(self, of_vertices: Vec<String>, of_edges: Vec<String>) -> Self {
        Self { attributes: [of_vertices, of_edges], ..self }
    }

    /// Appends a graph and a line end to `out`. An undirected graph in digraph6 gets two arcs for each edge.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the format would lose something. After any error `out` is as it was.
    pub fn write<I: VertexIndex>(&mut self, graph: &Graph<I>, out: &mut Vec<u8>) -> Result<(), Error> {
        self.write_named(graph, &Names::numbered(0), out)
    }

    /// Like [`write`](Self::write), with names for a format that [holds them](Format::holds_names).
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn write_named<I: VertexIndex>(
        &mut self,
        graph: &Graph<I>,
        names: &Names,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.write_labeled(graph, &Labels::default(), names, out)
    }

    /// Like [`write_named`](Self::write_named), for a graph whose colors stand for labels. GraphML holds them all,
    /// an edge list those of the edges, as text, and DIMACS and the matrices numbers on the edges.
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn write_labeled<I: VertexIndex>(
        &mut self,
        graph: &Graph<I>,
        labels: &Labels,
        names: &Names,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        use Format::{Blocks, Csv, EdgeList, Matrix, MatrixMarket};
        let has_sides =
            self.format == Blocks || (self.bipartite && matches!(self.format, EdgeList | Csv | Matrix | MatrixMarket));
        let sides = if has_sides { Sides::of(graph)? } else { None };
        if let Some(cause) = self.loss(graph, labels, sides.is_some()) {
            return Err(Error::Invalid { cause });
        }
        let start = out.len();
        self.append(graph, labels, names, sides.as_ref(), out).inspect_err(|_| out.truncate(start))?;
        self.started = true;
        Ok(())
    }

    /// Writes graphs with their labels and names. GraphML declares its attributes before its first graph, so this is
    /// the only way to put several into one file of it.
    ///
    /// # Errors
    /// As for [`write`](Self::write).
    pub fn write_records(&mut self, records: &[Record], out: &mut Vec<u8>) -> Result<(), Error> {
        let (start, mut graphs) =
            (out.len(), records.iter().map(|record| (&record.graph, &record.labels, &record.names)));
        if self.format == Format::GraphMl && !self.started && !records.is_empty() {
            graphml_writer::write(&fallible::collect(graphs)?, &self.attributes, out).inspect(|()| self.started = true)
        } else {
            graphs.try_for_each(|(graph, labels, names)| self.write_labeled(graph, labels, names, out))
        }
        .inspect_err(|_| out.truncate(start))
    }

    /// Like [`write`](Self::write), to a stream.
    ///
    /// # Errors
    /// If the stream fails, or with the kind `InvalidInput` if the format would lose something.
    #[cfg(feature = "std")]
    pub fn write_to<I: VertexIndex>(
        &mut self,
        graph: &Graph<I>,
        mut stream: impl std::io::Write,
    ) -> std::io::Result<()> {
        use std::io::{self, ErrorKind};
        let mut text = Vec::new();
        self.write(graph, &mut text).map_err(|error| match error {
            Error::OutOfMemory => ErrorKind::OutOfMemory.into(),
            _ => io::Error::new(ErrorKind::InvalidInput, error),
        })?;
        stream.write_all(&text)
    }

    /// What would not come back on reading the graph again.
    fn loss<I: VertexIndex>(&self, graph: &Graph<I>, labels: &Labels, has_sides: bool) -> Option<&'static str> {
        use Format::{Blocks, Dimacs, Dreadnaut, Graph6, GraphMl, Matrix, Sparse6};
        let format = self.format;
        let repeats_lines =
            self.parallel_edges && !format.is_one_line() && !matches!(format, Dreadnaut | Matrix | Blocks);
        Some(if self.started && !format.holds_many() {
            if format == GraphMl {
                "the graphs of a GraphML file are written all at once"
            } else {
                "an edge list holds only one graph"
            }
        } else if format == GraphMl {
            return None;
        } else if !labels.vertex_table().is_empty() {
            "the vertex labels would be lost"
        } else if !EdgeValues::new(graph, labels).fit(format) {
            "the edge labels would be lost"
        } else if graph.is_directed() && matches!(format, Graph6 | Sparse6 | Blocks) {
            "the direction of the arcs would be lost"
        } else if graph.has_parallel_edges() && format != Sparse6 && !repeats_lines {
            "the parallel edges would be lost"
        } else if graph.has_edge_colors() && (format.is_one_line() || matches!(format, Dreadnaut | Blocks)) {
            "the edge colors would be lost"
        } else if !has_sides && !matches!(format, Dimacs | Dreadnaut) && graph.colors().iter().any(|&color| color != 0)
        {
            "the vertex colors would be lost"
        } else if graph.has_loops() && format == Graph6 {
            "the loops would be lost"
        } else {
            return None;
        })
    }

    fn append<I: VertexIndex>(
        &mut self,
        graph: &Graph<I>,
        labels: &Labels,
        names: &Names,
        sides: Option<&Sides>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let mut values = EdgeValues::new(graph, labels);
        values.needs_zeros = self.third_column == Some(ThirdColumn::Label);
        if self.header && !self.started && self.format.is_one_line() {
            [">>", self.format.name(), "<<"].iter().try_for_each(|piece| put(out, piece))?;
        }
        match self.format {
            Format::Graph6 | Format::Digraph6 => graph6::write_matrix(graph, self.format, out),
            Format::Sparse6 => {
                let (order, edges) = (graph.vertex_count(), graph6::sparse_edges(graph)?);
                let chains = self.incremental && !graph.has_parallel_edges();
                match &self.previous {
                    Some((before, old)) if chains && *before == order => {
                        graph6::write_increment(order, old, &edges, out)
                    }
                    _ => graph6::write_sparse(order, edges.iter().copied(), false, out),
                }?;
                self.previous = chains.then_some((order, edges));
                Ok(())
            }
            Format::Dimacs => dimacs::write(graph, values, out),
            Format::Dreadnaut => dreadnaut::write(graph, out),
            Format::EdgeList | Format::Csv => {
                let name = match &self.attributes[1][..] {
                    [name] => name,
                    _ if values.are_labels() => "label",
                    _ => "color",
                };
                edge_list::write(graph, names, values, name, self.format, sides.is_some(), out)
            }
            Format::MatrixMarket => matrix_market::write(graph, values, sides, out),
            Format::Matrix => matrix::write(graph, names, values, sides, out),
            Format::GraphMl => graphml_writer::write(&[(graph, labels, names)], &self.attributes, out),
            Format::Blocks => {
                let cause = "the graph is not one of points in color 0 and blocks in color 1";
                blocks::write(graph, sides.ok_or(Error::Invalid { cause })?, names, out)
            }
            Format::AdjacencyList | Format::Gml | Format::NodeLink | Format::Pace | Format::Cnf => {
                Err(Error::Invalid { cause: "the format is only read" })
            }
        }
    }
}
