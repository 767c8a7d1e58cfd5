//! Vertices as a file calls them.

use alloc::{string::String, vec::Vec};
use core::fmt::{self, Write};

use super::{decoded, row, text::put_number};
use crate::{Error, fallible};

/// What a file calls each vertex: consecutive numbers, or the names that it lists.
///
/// ```
/// use isotrace::format::{Name, ReadOptions, Reader};
///
/// let record = Reader::from_bytes(b"from,to\nash,oak\n", ReadOptions::default()).next().unwrap()?;
/// assert_eq!(record.names().get(1), Name::Text("oak"));
/// # Ok::<(), isotrace::format::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    first: usize,
    text: String,
    /// Where each listed name ends in `text`.
    ends: Vec<usize>,
}

/// The name of one vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name<'a> {
    /// Its number, in a format that numbers vertices.
    Number(usize),
    /// Its name in a format that lists names. It may consist of digits, as the literals of a formula do.
    Text(&'a str),
}

impl Names {
    /// Vertex 0 is called `first`, vertex 1 `first + 1`, and so on.
    pub fn numbered(first: usize) -> Self {
        Self { first, ..Self::default() }
    }

    /// Whether the names are consecutive numbers that the file does not list.
    pub fn is_numbered(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name of a vertex. One past the listed names goes by its number.
    pub fn get(&self, vertex: usize) -> Name<'_> {
        match self.ends.get(vertex) {
            Some(&end) => Name::Text(&self.text[vertex.checked_sub(1).map_or(0, |before| self.ends[before])..end]),
            None => Name::Number(self.first.saturating_add(vertex)),
        }
    }

    pub(super) fn push(&mut self, name: &[u8]) -> Result<(), Error> {
        self.push_prefixed("", name)
    }

    fn push_prefixed(&mut self, prefix: &str, name: &[u8]) -> Result<(), Error> {
        let name = decoded(name)?;
        self.text.try_reserve(prefix.len() + name.len())?;
        self.text.extend([prefix, &name]);
        fallible::push(&mut self.ends, self.text.len())
    }

    pub(super) fn push_number(&mut self, prefix: &str, number: usize) -> Result<(), Error> {
        self.text.try_reserve(prefix.len() + 20)?;
        write!(self.text, "{prefix}{number}").map_err(|_| Error::OutOfMemory)?;
        fallible::push(&mut self.ends, self.text.len())
    }

    /// Adds the name of a row (side 0) or a column (side 1), marked so that the two sides share none.
    pub(super) fn push_on_side(&mut self, side: usize, name: &[u8]) -> Result<(), Error> {
        let is_number = name.first().is_some_and(u8::is_ascii_digit);
        self.push_prefixed(if is_number { ["r", "c"] } else { ["r:", "c:"] }[side], name)
    }

    /// Appends the name as a field of a table.
    #[inline]
    pub(super) fn put_field(&self, out: &mut Vec<u8>, vertex: usize, separator: &str) -> Result<(), Error> {
        match self.get(vertex) {
            Name::Number(number) => put_number(out, "", number),
            Name::Text(name) => row::put_field(out, name.as_bytes(), separator),
        }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => fmt::Display::fmt(number, f),
            Self::Text(text) => fmt::Display::fmt(text, f),
        }
    }
}
