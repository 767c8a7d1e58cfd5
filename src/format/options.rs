//! What a file cannot say about itself, and how large it may be.

use super::{Diagnostic, Format, diagnostic::diagnostic};
use crate::VertexIndex;

/// What a value beside the two ends of an edge means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ThirdColumn {
    /// It is the edge's color, a whole number.
    Color,
    /// It is left out, with any further columns.
    Ignore,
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
    pub(super) directed: bool,
    pub(super) parallel_edges: bool,
    pub(super) third_column: Option<ThirdColumn>,
    pub(super) header: Option<bool>,
    max_vertices: usize,
    max_edges: usize,
    pub(super) max_line_bytes: usize,
}

/// The longest line that is read by default, and so the longest that is written.
pub(super) const MAX_LINE_BYTES: usize = 1 << 30;

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            hint: None,
            directed: false,
            parallel_edges: false,
            third_column: None,
            header: None,
            max_vertices: 50_000_000,
            max_edges: 1_000_000_000,
            max_line_bytes: MAX_LINE_BYTES,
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

    /// The longest line: 1 GiB by default.
    #[must_use]
    pub fn max_line_bytes(self, max_line_bytes: usize) -> Self {
        Self { max_line_bytes, ..self }
    }

    pub(super) fn check_vertices(&self, count: u64) -> Result<usize, Diagnostic> {
        let limit = self.max_vertices;
        if count > limit as u64 {
            return Err(diagnostic!(VertexLimit, "{count} vertices are past the limit of {limit}"));
        }
        Ok(count as usize)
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
