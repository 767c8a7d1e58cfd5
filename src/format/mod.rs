//! Reading and writing graph files.
//!
//! A [`Reader`] recognizes the format and the text encoding, and yields one graph at a time. A [`Writer`] refuses a
//! graph that its format cannot hold whole. `docs/formats.md` gives the rules of each format.
//!
//! ```
//! use isotrace::format::{Format, ReadOptions, Reader, Writer};
//!
//! let mut writer = Writer::new(Format::Graph6);
//! let mut text = Vec::new();
//! for record in Reader::from_bytes(b"p edge 3 2\ne 1 2\ne 2 3\n", ReadOptions::default()) {
//!     writer.write(record?.graph(), &mut text)?;
//! }
//! assert_eq!(text, b"Bg\n");
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```

mod detect;
mod diagnostic;
mod dimacs;
mod draft;
mod dreadnaut;
mod edge_list;
mod encoding;
mod graph6;
mod lines;
mod matrix_market;
mod names;
mod options;
mod reader;
mod text;
mod writer;

use core::{fmt, str::FromStr};

pub use diagnostic::{Diagnostic, DiagnosticKind};
pub use names::{Name, Names};
pub use options::{ReadOptions, ThirdColumn};
pub use reader::{Reader, Record};
pub use writer::Writer;

use crate::Error;

/// A file format for graphs.
///
/// ```
/// use isotrace::format::Format;
///
/// assert_eq!("s6".parse(), Ok(Format::Sparse6));
/// assert_eq!(Format::MatrixMarket.to_string(), "matrix-market");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// nauty's line for a simple graph.
    Graph6,
    /// nauty's line for a sparse graph, with loops and parallel edges.
    Sparse6,
    /// nauty's line for a digraph, with loops.
    Digraph6,
    /// `p edge`, `n` and `e` lines, with vertex and edge colors.
    Dimacs,
    /// The data commands of nauty's interactive program.
    Dreadnaut,
    /// One edge a line, written with spaces.
    EdgeList,
    /// One edge a line, written with commas under a header row.
    Csv,
    /// The adjacency matrix in coordinate form.
    MatrixMarket,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Graph6,
        Self::Sparse6,
        Self::Digraph6,
        Self::Dimacs,
        Self::Dreadnaut,
        Self::EdgeList,
        Self::Csv,
        Self::MatrixMarket,
    ];

    /// The name that the command line uses.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Graph6 => "graph6",
            Self::Sparse6 => "sparse6",
            Self::Digraph6 => "digraph6",
            Self::Dimacs => "dimacs",
            Self::Dreadnaut => "dreadnaut",
            Self::EdgeList => "edge-list",
            Self::Csv => "csv",
            Self::MatrixMarket => "matrix-market",
        }
    }

    /// The file extensions in use for the format, without the dot. They parse as its name does.
    pub const fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Graph6 => &["g6"],
            Self::Sparse6 => &["s6"],
            Self::Digraph6 => &["d6"],
            Self::Dimacs => &["col", "clq", "bliss"],
            Self::Dreadnaut => &["dre"],
            Self::EdgeList => &["edges", "edgelist", "el", "tsv"],
            Self::Csv => &[],
            Self::MatrixMarket => &["mtx", "mm"],
        }
    }

    /// The number that the format gives to the first vertex.
    pub const fn first_vertex(self) -> usize {
        matches!(self, Self::Dimacs | Self::MatrixMarket) as usize
    }

    /// Whether a graph takes one line: graph6, sparse6 and digraph6, which can be mixed in a file.
    pub const fn is_one_line(self) -> bool {
        matches!(self, Self::Graph6 | Self::Sparse6 | Self::Digraph6)
    }

    /// Whether a file can hold more than one graph. Two edge lists in a row would read as one.
    pub const fn holds_many(self) -> bool {
        !matches!(self, Self::EdgeList | Self::Csv)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let answers = |format: &Self| {
            format.extensions().iter().chain([&format.name()]).any(|name| name.eq_ignore_ascii_case(word))
        };
        Self::ALL.iter().copied().find(answers).ok_or(Error::Invalid {
            cause: "the formats are graph6, sparse6, digraph6, dimacs, dreadnaut, edge-list, csv and matrix-market",
        })
    }
}
