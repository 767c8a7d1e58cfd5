//! Vertices as a file calls them.

use alloc::{string::String, vec::Vec};
use core::fmt;

use crate::{Error, fallible};

/// What a file calls each vertex: consecutive numbers, or the names of an edge list.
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
    /// Its name in an edge list, which may consist of digits.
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

    pub(super) fn push(&mut self, name: impl Iterator<Item = char>) -> Result<(), Error> {
        for letter in name {
            self.text.try_reserve(letter.len_utf8())?;
            self.text.push(letter);
        }
        fallible::push(&mut self.ends, self.text.len())
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}
