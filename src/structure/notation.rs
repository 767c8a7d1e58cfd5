//! Rust expressions that stand for values.

use super::{Builder, Handle, Kind};
use crate::{Error, Label};

/// What can be written where a value is wanted. Implement it to put a type of your own into structures.
///
/// A `usize` is a point, and a `&Label` or a `&str` is a constant. Text counts exactly, as in [`Label::exact_text`].
/// A tuple of up to six values is a sequence.
pub trait IntoValue {
    /// Adds the value and all that is inside it.
    ///
    /// # Errors
    /// As for [`Builder::add`].
    fn add_to(self, builder: &mut Builder) -> Result<Handle, Error>;
}

impl IntoValue for usize {
    #[inline]
    fn add_to(self, builder: &mut Builder) -> Result<Handle, Error> {
        builder.point(self)
    }
}

impl IntoValue for Handle {
    #[inline]
    fn add_to(self, builder: &mut Builder) -> Result<Handle, Error> {
        builder.check(self)
    }
}

impl IntoValue for &Label {
    fn add_to(self, builder: &mut Builder) -> Result<Handle, Error> {
        builder.constant(self)
    }
}

impl IntoValue for &str {
    fn add_to(self, builder: &mut Builder) -> Result<Handle, Error> {
        builder.constant(&Label::exact_text(self)?)
    }
}

impl<T: IntoValue + Copy> IntoValue for &T {
    #[inline]
    fn add_to(self, builder: &mut Builder) -> Result<Handle, Error> {
        (*self).add_to(builder)
    }
}

macro_rules! tuples {
    ($(($($type:ident $place:tt),+))*) => {$(
        impl<$($type: IntoValue),+> IntoValue for ($($type,)+) {
            fn add_to(self, builder: &mut Builder) -> Result<Handle, Error> {
                let items = [$(self.$place.add_to(builder)?),+];
                builder.container(Kind::Sequence, items)
            }
        }
    )*};
}

tuples! {
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
}

macro_rules! containers {
    ($($kind:ident: $summary:literal,)*) => {$(
        #[doc = $summary]
        #[derive(Clone, Copy, Debug)]
        pub struct $kind<T>(pub T);

        impl<T: IntoIterator<Item: IntoValue>> IntoValue for $kind<T> {
            fn add_to(self, builder: &mut Builder) -> Result<Handle, Error> {
                builder.container(Kind::$kind, self.0)
            }
        }
    )*};
}

containers! {
    Sequence: "The items of an iterator, in order.",
    Set: "The items of an iterator, in any order. Repeats count once.",
    Bag: "The items of an iterator, in any order. Repeats count.",
    Cycle: "The items of an iterator, up to rotation.",
    ReversibleCycle: "The items of an iterator, up to rotation and reflection.",
    Oriented: "The items of an iterator, up to an even permutation.",
}
