//! What a reader has to say about its input.

use alloc::{string::String, vec::Vec};
use core::fmt::{self, Write};

use super::{Format, text::put_display};
use crate::{Error, fallible};

/// The sort of a [`Diagnostic`], which tells what setting, if any, would settle it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The text breaks the rules of its format, or strays from them.
    Syntax,
    /// An edge comes with a value. See [`third_column`](super::ReadOptions::third_column).
    ThirdColumn,
    /// A row may be an edge or a header. See [`header`](super::ReadOptions::header).
    Header,
    /// The edges may be meant as arcs. See [`directed`](super::ReadOptions::directed).
    Direction,
    /// An edge is repeated. See [`parallel_edges`](super::ReadOptions::parallel_edges).
    RepeatedEdge,
    /// See [`max_vertices`](super::ReadOptions::max_vertices).
    VertexLimit,
    /// See [`max_edges`](super::ReadOptions::max_edges).
    EdgeLimit,
    /// See [`max_line_bytes`](super::ReadOptions::max_line_bytes).
    LineLimit,
    /// The stream failed.
    Io,
    /// The allocator refused a request.
    OutOfMemory,
    /// The content may be in another format. See [`format`](super::ReadOptions::format).
    Format,
    /// Rows and columns may be two sets of vertices. See [`bipartite`](super::ReadOptions::bipartite).
    Bipartite,
    /// The file has attributes that do not count. See [`vertex_labels`](super::ReadOptions::vertex_labels) and
    /// [`edge_labels`](super::ReadOptions::edge_labels).
    UnusedAttribute,
    /// Compressed data unpacks to more than its limit.
    UnpackedLimit,
    /// The arcs may be meant as edges. See [`undirected`](super::ReadOptions::undirected).
    Arcs,
    /// A value is no color, but can be a [label](super::ThirdColumn::Label).
    NoColor,
}

/// An error or a warning about a file, with its line and cause.
///
/// ```
/// use isotrace::format::{ReadOptions, Reader};
///
/// let error = Reader::from_bytes(b"p edge 3 1\ne 0 1\n", ReadOptions::default()).next().unwrap().unwrap_err();
/// assert_eq!(error.to_string(), "line 2: vertex 0 is not in 1 to 3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    kind: DiagnosticKind,
    line: u64,
    /// Empty if there was no memory for it.
    cause: String,
    other_format: Option<Format>,
}

impl Diagnostic {
    #[cold]
    pub(super) fn new(kind: DiagnosticKind, cause: fmt::Arguments<'_>) -> Self {
        let mut text = Vec::new();
        match put_display(&mut text, cause).ok().and_then(|()| String::from_utf8(text).ok()) {
            Some(cause) => Self { kind, line: 0, cause, other_format: None },
            None => Error::OutOfMemory.into(),
        }
    }

    /// Sets the line, unless code closer to the cause already has.
    pub(super) fn at(mut self, line: u64) -> Self {
        if self.line == 0 {
            self.line = line;
        }
        self
    }

    pub(super) fn suggest(self, other_format: Option<Format>) -> Self {
        Self { other_format, ..self }
    }

    /// Adds this to a list of warnings.
    pub(super) fn warn(self, line: u64, warnings: &mut Vec<Self>) -> Result<(), Self> {
        if self.kind == DiagnosticKind::OutOfMemory {
            return Err(self);
        }
        Ok(fallible::push(warnings, self.at(line))?)
    }

    /// What sort of thing is wrong.
    pub fn kind(&self) -> DiagnosticKind {
        self.kind
    }

    /// A format that the text may really be in, to be named by [`format`](super::ReadOptions::format).
    pub fn other_format(&self) -> Option<Format> {
        self.other_format
    }

    /// The line it is about, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// What is wrong, for a person to read. The words may change between releases.
    pub fn cause(&self) -> &str {
        if self.cause.is_empty() { "out of memory" } else { &self.cause }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause())
    }
}

impl core::error::Error for Diagnostic {}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        match error {
            Error::OutOfMemory => {
                Self { kind: DiagnosticKind::OutOfMemory, line: 0, cause: String::new(), other_format: None }
            }
            _ => Self::new(DiagnosticKind::Syntax, format_args!("{error}")),
        }
    }
}

/// A [`Diagnostic`] from an optional kind and a format string.
macro_rules! diagnostic {
    ($kind:ident, $($cause:tt)+) => {
        $crate::format::Diagnostic::new($crate::format::DiagnosticKind::$kind, format_args!($($cause)+))
    };
    ($($cause:tt)+) => {
        diagnostic!(Syntax, $($cause)+)
    };
}

/// A piece of the input in a message: quoted, cut short, and with nothing a terminal would act on.
pub(super) struct Excerpt<'a>(pub &'a [u8]);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = &self.0[..self.0.len().min(40)];
        f.write_char('"')?;
        for chunk in shown.utf8_chunks() {
            write!(f, "{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())?;
        }
        f.write_str(if shown.len() < self.0.len() { "...\"" } else { "\"" })
    }
}
