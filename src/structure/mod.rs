//! Canonical forms and groups of things that are not graphs: matrices, designs, tables, triples, maps, stereocenters.
//!
//! A [`Structure`] is a set of *points*, which may be renamed and may have labels, and one *value* built from them.
//! Two structures are isomorphic if a bijection of their points keeps the labels and carries one value onto the other.
//! Groups, labelings and maps are on the points alone.
//!
//! | value | is written | and equals another if |
//! |---|---|---|
//! | point | a `usize` | it is the same point |
//! | constant | a `&str` or a [`&Label`](Label) | it is the same label |
//! | sequence | a tuple, or [`Sequence`] | the items are equal, in order |
//! | set | [`Set`] | they are in any order; repeats count once |
//! | bag | [`Bag`] | they are in any order; repeats count |
//! | cycle | [`Cycle`], [`ReversibleCycle`] | they are up to rotation, or also reflection |
//! | oriented | [`Oriented`] | they are up to an even permutation |
//!
//! ```
//! use isotrace::{Solver, structure::{Set, Structure}};
//!
//! let mut solver = Solver::default();
//! let fano = Structure::new(7, Set((0..7).map(|i| Set([i, (i + 1) % 7, (i + 3) % 7]))))?;
//! assert_eq!(fano.automorphisms(&mut solver)?.order(), 168u32.into());
//!
//! let triples = |x: usize, y: usize| Structure::new(2, Set([(x, "knows", y)]));
//! assert_eq!(triples(0, 1)?.certificate(&mut solver)?, triples(1, 0)?.certificate(&mut solver)?);
//! # Ok::<(), isotrace::Error>(())
//! ```

mod body;
mod builder;
mod encoding;
mod form;
mod held;
mod kind;
mod lists;
mod notation;
mod radix;
mod solve;
mod walk;

/// Runs the examples in the guide.
#[cfg(doctest)]
#[doc = include_str!("../../docs/structures.md")]
struct Guide;

use alloc::vec::Vec;
use core::fmt;

use self::held::Held;
pub(crate) use self::{
    body::Body,
    solve::{Problem, divide, rank_pairs},
    walk::Walk,
};
pub use self::{
    builder::{Builder, Handle},
    form::Form,
    kind::Kind,
    notation::{Bag, Cycle, IntoValue, Oriented, ReversibleCycle, Sequence, Set},
};
use crate::{
    Error, Label, Labeling,
    error::{check_length, check_vertex},
    fallible,
};

/// The most containers that may lie inside one another.
pub const MAX_DEPTH: usize = 256;

/// Points, which are named from 0, and one value built from them. See the [module](self).
///
/// Two structures are `==` when they are the same *as labeled*, however they were built. To compare up to isomorphism,
/// compare their canonical forms. As a [`Graph`](crate::Graph) sorts its rows when it is built, a structure then makes the
/// graph that the solver sees.
// Invariant: both tables ascend strictly, and `body` uses each of their entries.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Structure {
    /// By color.
    pub(crate) labels: Vec<Label>,
    pub(crate) constants: Vec<Label>,
    pub(crate) body: Body,
    held: Held,
}

/// One value of a [`Structure`], as it is read back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<'a> {
    /// A point.
    Point(usize),
    /// A label that is never renamed.
    Constant(&'a Label),
    /// Other values, by their places in [`Structure::values`].
    Container(Kind, &'a [u32]),
}

impl Structure {
    /// A value on points with no labels. Use a [`Builder`] for labels, and for values of a shape that varies.
    ///
    /// # Errors
    /// As for [`Builder::add`].
    pub fn new(point_count: usize, value: impl IntoValue) -> Result<Self, Error> {
        Builder::new(point_count)?.build(value)
    }

    /// A design or hypergraph: a bag of sets of points.
    ///
    /// # Errors
    /// If a point is out of range.
    pub fn of_blocks(
        point_count: usize,
        blocks: impl IntoIterator<Item: IntoIterator<Item = usize>>,
    ) -> Result<Self, Error> {
        Self::new(point_count, Bag(blocks.into_iter().map(Set)))
    }

    /// A matrix whose rows and columns may be permuted apart, from its (row, column, entry) triples.
    ///
    /// The first points are the rows, with the label `"row"`, and the others have the label `"column"`. The value is the
    /// set of the sequences (row, column, constant). Entries that are the number 0 are left out, and need not be given.
    ///
    /// # Errors
    /// If a row or column is out of range.
    pub fn of_matrix<'a>(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, &'a Label)>,
    ) -> Result<Self, Error> {
        let mut builder = Builder::new(rows.saturating_add(columns))?;
        let (sides, zero) = ([Label::text("row")?, Label::text("column")?], Label::integer(0)?);
        (0..rows + columns).try_for_each(|point| builder.set_label(point, &sides[usize::from(point >= rows)]))?;
        let mut triples = Vec::new();
        for (row, column, entry) in entries {
            check_vertex(row, rows)?;
            check_vertex(column, columns)?;
            if *entry != zero {
                fallible::push(&mut triples, builder.add((row, rows + column, entry))?)?;
            }
        }
        builder.build(Set(triples))
    }

    /// The number of points.
    pub fn point_count(&self) -> usize {
        self.body.points as usize
    }

    /// The label of a point, if there is such a point. It is the number 0 unless another was set.
    pub fn label(&self, point: usize) -> Option<&Label> {
        (point < self.point_count()).then(|| &self.labels[self.body.color(point) as usize])
    }

    /// All points in order, and then each distinct value that occurs, with the items of a container before it.
    ///
    /// ```
    /// use isotrace::structure::{Kind, Set, Structure, Value};
    ///
    /// let pair = Structure::new(2, Set([1, 0, 1]))?;
    /// assert!(pair.values().eq([Value::Point(0), Value::Point(1), Value::Container(Kind::Set, &[0, 1])]));
    /// assert_eq!(pair.root(), 2);
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value<'_>> + Clone {
        (0..self.body.len()).map(|index| self.value(index))
    }

    /// The value at this place in [`values`](Self::values), if there is one.
    pub fn get(&self, index: usize) -> Option<Value<'_>> {
        (index < self.body.len() as usize).then(|| self.value(index as u32))
    }

    /// The place in [`values`](Self::values) of the structure's own value.
    pub fn root(&self) -> usize {
        self.body.root as usize
    }

    /// A copy in which each point `p` is named `labeling.new_of_old()[p]`.
    ///
    /// # Errors
    /// If the labeling is for another number of points.
    pub fn relabeled(&self, labeling: &Labeling) -> Result<Self, Error> {
        check_length(labeling.new_of_old().len(), self.point_count())?;
        self.with_body(self.body.relabeled(labeling.new_of_old())?)?.with_graph()
    }

    /// These labels and constants on a relabeled copy of the body. It holds no graph.
    pub(crate) fn with_body(&self, body: Body) -> Result<Self, Error> {
        let (labels, constants) = (Label::copy_all(&self.labels)?, Label::copy_all(&self.constants)?);
        Ok(Self { labels, constants, body, held: Held::default() })
    }

    fn value(&self, index: u32) -> Value<'_> {
        if index < self.body.points {
            Value::Point(index as usize)
        } else if index < self.body.leaves() {
            Value::Constant(&self.constants[(index - self.body.points) as usize])
        } else {
            Value::Container(self.body.level(index).kind, self.body.items(index))
        }
    }
}

impl fmt::Debug for Structure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut values = f.debug_map();
        for (index, value) in self.values().enumerate() {
            match self.label(index) {
                Some(label) => values.entry(&index, &format_args!("Point labeled {label}")),
                None => values.entry(&index, &format_args!("{value:?}")),
            };
        }
        values.entry(&format_args!("root"), &self.root()).finish()
    }
}
