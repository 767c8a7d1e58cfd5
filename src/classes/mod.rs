//! Sorting graphs into isomorphism classes: a key for each graph, and a table of the keys.

mod key;
mod table;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;
use core::fmt;

pub use self::{key::Classify, table::ClassTable};
use crate::{Error, Options, Solver, Stats};

/// The isomorphism classes met so far. It holds a few bytes for each class, and compares them exactly.
///
/// ```
/// use isotrace::{Classes, Graph};
///
/// let mut classes = Classes::default();
/// for edges in [[(0, 1), (1, 2)], [(0, 1), (2, 3)], [(3, 0), (0, 2)]] {
///     if classes.insert(&Graph::from_edges(4, edges)?)? {
///         println!("{edges:?} is the first of its class");
///     }
/// }
/// assert_eq!(classes.len(), 2);
///
/// // Anything that implements `Classify` can go into the same set, such as a line of graph6.
/// assert_eq!(classes.classify("C`")?, 1);
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// To use several threads, let each find keys with [`Classify`], and collect those in a [`ClassTable`].
pub struct Classes {
    solver: Solver,
    /// The value of a key is the number of its class, the lowest byte first, without the zeros at its end.
    table: ClassTable,
    key: Vec<u8>,
}

impl Classes {
    /// No classes yet. The limits hold for each graph, and [`Options::max_bytes`] also bounds the table.
    ///
    /// No form shows here, so it runs on the [fastest](crate::Scheme::fastest) rules unless `1d` or `2d` is named.
    pub fn new(options: Options) -> Self {
        let (table, scheme) = (ClassTable::with_max_bytes(options.max_bytes), options.scheme.fastest());
        Self { solver: Solver::new(options.scheme(scheme)), table, key: Vec::new() }
    }

    /// Adds a graph, and tells whether it is the first of its class.
    ///
    /// # Errors
    /// If a limit is reached, or a line of text is no graph. The classes are then as they were.
    pub fn insert(&mut self, graph: &(impl Classify + ?Sized)) -> Result<bool, Error> {
        let next = self.len();
        Ok(self.classify(graph)? == next)
    }

    /// Adds a graph, and returns the number of its class. Classes are numbered from 0 in the order of their first members.
    ///
    /// # Errors
    /// As for [`insert`](Self::insert).
    pub fn classify(&mut self, graph: &(impl Classify + ?Sized)) -> Result<usize, Error> {
        self.set_key(graph)?;
        let next = self.len();
        let length = (usize::BITS - next.leading_zeros()).div_ceil(8) as usize;
        let known = self.table.insert(&self.key, &next.to_le_bytes()[..length])?;
        Ok(known.map_or(next, |bytes| bytes.iter().rfold(0, |high, &byte| high << 8 | usize::from(byte))))
    }

    /// Whether an isomorphic graph has been added. The graph itself is not.
    ///
    /// # Errors
    /// As for [`insert`](Self::insert).
    pub fn contains(&mut self, graph: &(impl Classify + ?Sized)) -> Result<bool, Error> {
        self.set_key(graph)?;
        Ok(self.table.get(&self.key).is_some())
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Whether no graph has been added.
    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    /// Sets a function that can end the work on a graph, as [`Solver::set_cancel_hook`] does.
    pub fn set_cancel_hook(&mut self, hook: impl FnMut(&Stats) -> bool + Send + 'static) {
        self.solver.set_cancel_hook(hook);
    }

    fn set_key(&mut self, graph: &(impl Classify + ?Sized)) -> Result<(), Error> {
        self.key.clear();
        graph.append_class_key(&mut self.solver, &mut self.key)
    }
}

impl Default for Classes {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl fmt::Debug for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Classes").field("len", &self.len()).finish_non_exhaustive()
    }
}
