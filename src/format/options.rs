//! What a file cannot say about itself, and how large it may be.

use alloc::{string::String, vec::Vec};

use super::{Diagnostic, Format, VertexTable, foreign, text::is_one_of};
use crate::VertexIndex;

/// What a value beside the two ends of an edge means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ThirdColumn {
    /// It is the edge's color, a whole number.
    Color,
    /// It is left out, with any further columns.
    Ignore,
    /// It is the edge's [`Label`](crate::Label): text in an edge list, and a number in a matrix.
    Label,
}

/// Settings for a [`Reader`](super::Reader).
///
/// ```
/// use isotrace::format::{ReadOptions, Reader, ThirdColumn};
///
/// let options = ReadOptions::default().directed(true).third_column(ThirdColumn::Ignore);
/// let record = Reader::from_bytes(b"1 2 0.5\n2 1 0.25\n", options).next().unwrap()?;
/// assert_eq!(record.graph().edge_count(), 2);
/// # Ok::<(), isotrace::format::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(super) format: Option<Format>,
    pub(super) hint: Option<Format>,
    /// The name of a format that is not read, if the file has its extension.
    pub(super) foreign: Option<&'static str>,
    pub(super) directed: bool,
    pub(super) undirected: bool,
    pub(super) parallel_edges: bool,
    pub(super) third_column: Option<ThirdColumn>,
    pub(super) header: Option<bool>,
    pub(super) bipartite: bool,
    pub(super) vertex_labels: Vec<String>,
    pub(super) edge_labels: Vec<String>,
    pub(super) vertex_table: Option<VertexTable>,
    max_vertices: usize,
    max_edges: usize,
    pub(super) max_line_bytes: usize,
    #[cfg(feature = "compression")]
    pub(super) max_unpacked_bytes: Option<u64>,
}

/// The longest line that is read by default, and so the longest that is written.
pub(super) const MAX_LINE_BYTES: usize = 1 << 30;

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            hint: None,
            foreign: None,
            directed: false,
            undirected: false,
            parallel_edges: false,
            third_column: None,
            header: None,
            bipartite: false,
            vertex_labels: Vec::new(),
            edge_labels: Vec::new(),
            vertex_table: None,
            max_vertices: 50_000_000,
            max_edges: 1_000_000_000,
            max_line_bytes: MAX_LINE_BYTES,
            #[cfg(feature = "compression")]
            max_unpacked_bytes: None,
        }
    }
}

impl ReadOptions {
    /// Reads this format, whatever the content looks like.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Prefers this format where the content leaves a doubt, as a file's extension should.
    #[must_use]
    pub fn hint(self, format: Format) -> Self {
        Self { hint: Some(format), ..self }
    }

    /// Takes the [`hint`](Self::hint) from the extension of a file's name or path, past that of a compressor. The
    /// extension of a format that is not read, such as `.sif`, keeps the file from passing for an edge list.
    #[must_use]
    pub fn file_name(self, name: &str) -> Self {
        let packed = name.rsplit_once('.').filter(|(_, last)| is_one_of(last.as_bytes(), &["gz", "xz", "bz2", "zst"]));
        let extension = packed.map_or(name, |(stem, _)| stem).rsplit_once('.').map_or("", |(_, last)| last);
        Self { hint: extension.parse().ok().or(self.hint), foreign: foreign::of_extension(extension), ..self }
    }

    /// Reads every graph as undirected: an arc becomes an edge, and two opposite arcs become one edge. This applies
    /// after [`directed`](Self::directed).
    #[must_use]
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self }
    }

    /// Reads every graph as a digraph. In a format that is undirected by definition, an edge becomes two arcs.
    #[must_use]
    pub fn directed(self, directed: bool) -> Self {
        Self { directed, ..self }
    }

    /// Keeps a repeated edge of DIMACS, an edge list or Matrix Market as a parallel edge. By default it counts once.
    #[must_use]
    pub fn parallel_edges(self, parallel_edges: bool) -> Self {
        Self { parallel_edges, ..self }
    }

    /// Says what the value of an edge means. Without this, an edge list or matrix that has values is refused.
    #[must_use]
    pub fn third_column(self, meaning: ThirdColumn) -> Self {
        Self { third_column: Some(meaning), ..self }
    }

    /// Says whether an edge list has a header row. By default the content decides.
    #[must_use]
    pub fn header(self, header: bool) -> Self {
        Self { header: Some(header), ..self }
    }

    /// Reads the rows and columns of a matrix, or the two columns of an edge list, as two sets of vertices, of the
    /// colors 0 and 1.
    #[must_use]
    pub fn bipartite(self, bipartite: bool) -> Self {
        Self { bipartite, ..self }
    }

    /// Labels each vertex with these attributes, or with these columns of the [`vertex_table`](Self::vertex_table).
    /// Several make a tuple, in this order.
    #[must_use]
    pub fn vertex_labels(self, names: Vec<String>) -> Self {
        Self { vertex_labels: distinct(names), ..self }
    }

    /// Labels each edge with these attributes or columns. Several make a tuple, in this order.
    #[must_use]
    pub fn edge_labels(self, names: Vec<String>) -> Self {
        Self { edge_labels: distinct(names), ..self }
    }

    /// Gives every graph the vertices of this table, matched by name.
    #[must_use]
    pub fn vertex_table(self, table: VertexTable) -> Self {
        Self { vertex_table: Some(table), ..self }
    }

    /// The most vertices in one graph: 50 million by default.
    #[must_use]
    pub fn max_vertices(self, limit: usize) -> Self {
        Self { max_vertices: limit.min(u32::MAX_VERTICES), ..self }
    }

    /// The most edges in one graph, with repeats: one billion by default.
    #[must_use]
    pub fn max_edges(self, max_edges: usize) -> Self {
        Self { max_edges, ..self }
    }

    /// The longest line, and the longest GraphML, GML or JSON document: 1 GiB by default.
    #[must_use]
    pub fn max_line_bytes(self, max_line_bytes: usize) -> Self {
        Self { max_line_bytes, ..self }
    }

    /// The most that an [`Unpacker`](super::Unpacker) unpacks. By default that is 64 MiB or 200 times the packed
    /// size, whichever is more.
    #[cfg(feature = "compression")]
    #[must_use]
    pub fn max_unpacked_bytes(self, limit: u64) -> Self {
        Self { max_unpacked_bytes: Some(limit), ..self }
    }

    /// The vertex attributes to look for in the graph's own file.
    pub(super) fn own_vertex_labels(&self) -> &[String] {
        if self.vertex_table.is_some() { &[] } else { &self.vertex_labels }
    }

    #[inline]
    pub(super) fn check_vertices(&self, count: u64) -> Result<usize, Diagnostic> {
        let limit = self.max_vertices;
        if count > limit as u64 {
            return Err(diagnostic!(VertexLimit, "{count} vertices are past the limit of {limit}"));
        }
        Ok(count as usize)
    }

    #[inline]
    pub(super) fn allows(&self, vertices: usize, edges: usize) -> bool {
        vertices <= self.max_vertices && edges <= self.max_edges
    }

    #[inline]
    pub(super) fn check_edges(&self, count: u64) -> Result<(), Diagnostic> {
        let limit = self.max_edges;
        if count > limit as u64 {
            return Err(diagnostic!(EdgeLimit, "{count} edges are past the limit of {limit}"));
        }
        Ok(())
    }
}

fn distinct(mut names: Vec<String>) -> Vec<String> {
    for place in (0..names.len()).rev() {
        if names[..place].contains(&names[place]) {
            names.remove(place);
        }
    }
    names
}
