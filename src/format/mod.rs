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

#[macro_use]
mod diagnostic;

mod adjacency;
mod attributes;
mod blocks;
mod cnf;
mod detect;
mod dimacs;
mod direction;
mod document;
mod draft;
mod dreadnaut;
mod edge_list;
mod encoding;
mod foreign;
mod graph6;
mod lines;
mod matrix;
mod matrix_market;
mod names;
mod options;
mod pace;
mod pack;
mod palette;
mod reader;
mod row;
mod sides;
mod spelling;
mod strings;
mod text;
#[cfg(feature = "compression")]
mod unpack;
mod values;
mod vertex_table;
mod vertices;
mod writer;

use core::{fmt, str::FromStr};

pub use diagnostic::{Diagnostic, DiagnosticKind};
pub use names::{Name, Names};
pub use options::{ReadOptions, ThirdColumn};
pub use reader::{Reader, Record};
#[cfg(feature = "compression")]
pub use unpack::Unpacker;
pub use vertex_table::VertexTable;
pub use writer::Writer;

// What nearly every reader uses.
use self::{
    attributes::Selection, diagnostic::Excerpt, draft::Draft, encoding::decoded, lines::Cursor, lines::Lines,
    palette::Palette, row::Row, sides::Sides, strings::StringSet, strings::Strings, values::EdgeValues,
    vertices::Vertices,
};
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
    /// The adjacency or incidence matrix, written out.
    Matrix,
    /// GraphML. Reading it takes the feature `graphml`.
    GraphMl,
    /// Each vertex with its neighbors. It is only read.
    AdjacencyList,
    /// GML. It is only read.
    Gml,
    /// JSON with lists of nodes and links. It is only read, with the feature `json`.
    NodeLink,
    /// The graphs of the PACE challenges. It is only read.
    Pace,
    /// A DIMACS CNF formula, as the graph of its literals and clauses. It is only read.
    Cnf,
    /// A set system, with a set on each line. Its graph has the points in color 0, and then the sets in color 1.
    /// Only such a graph can be written.
    Blocks,
}

impl Format {
    /// The eight formats up to Matrix Market, which every build reads and writes. Programs loop over this list to
    /// write a graph and read it back, so it does not grow: see [`READ`](Self::READ) and [`WRITTEN`](Self::WRITTEN).
    pub const ALL: &'static [Self] = Self::READ.split_at(8).0;

    /// The formats in which a [`Writer`] writes plain graphs.
    pub const WRITTEN: &'static [Self] = Self::READ.split_at(10).0;

    /// Every format.
    pub const READ: &'static [Self] = &[
        Self::Graph6,
        Self::Sparse6,
        Self::Digraph6,
        Self::Dimacs,
        Self::Dreadnaut,
        Self::EdgeList,
        Self::Csv,
        Self::MatrixMarket,
        Self::Matrix,
        Self::GraphMl,
        Self::AdjacencyList,
        Self::Gml,
        Self::NodeLink,
        Self::Pace,
        Self::Cnf,
        Self::Blocks,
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
            Self::Matrix => "matrix",
            Self::GraphMl => "graphml",
            Self::AdjacencyList => "adjacency-list",
            Self::Gml => "gml",
            Self::NodeLink => "node-link",
            Self::Pace => "pace",
            Self::Cnf => "cnf",
            Self::Blocks => "blocks",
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
            Self::MatrixMarket => &["mtx", "mm"],
            Self::AdjacencyList => &["adjlist"],
            Self::NodeLink => &["json"],
            Self::Pace => &["gr"],
            Self::Csv | Self::Matrix | Self::GraphMl | Self::Gml | Self::Cnf | Self::Blocks => &[],
        }
    }

    /// The number that the format gives to the first vertex.
    pub const fn first_vertex(self) -> usize {
        matches!(self, Self::Dimacs | Self::MatrixMarket | Self::Pace | Self::Blocks) as usize
    }

    /// Whether a graph takes one line: graph6, sparse6 and digraph6, which can be mixed in a file.
    pub const fn is_one_line(self) -> bool {
        matches!(self, Self::Graph6 | Self::Sparse6 | Self::Digraph6)
    }

    /// Whether graphs can be written to a file one after another. Two edge lists in a row would read as one, and
    /// GraphML needs all its graphs at once: see [`Writer::write_records`].
    pub const fn holds_many(self) -> bool {
        !matches!(self, Self::EdgeList | Self::Csv | Self::GraphMl)
    }

    /// Whether a [`Writer`] keeps the names of the vertices.
    pub const fn holds_names(self) -> bool {
        matches!(self, Self::EdgeList | Self::Csv | Self::Matrix | Self::GraphMl | Self::Blocks)
    }

    /// This format if it can be written, and otherwise one that holds its graphs.
    #[must_use]
    pub const fn written_as(self) -> Self {
        match self {
            Self::Gml | Self::NodeLink => Self::GraphMl,
            Self::AdjacencyList | Self::Pace | Self::Cnf => Self::Dimacs,
            _ => self,
        }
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
        Self::READ.iter().copied().find(answers).ok_or(Error::Invalid {
            cause: "the formats are graph6, sparse6, digraph6, dimacs, dreadnaut, edge-list, csv, matrix-market, matrix, \
                    graphml, adjacency-list, gml, node-link, pace, cnf and blocks",
        })
    }
}
