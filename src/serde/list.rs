//! Sequences that are written without a copy and read without an abort.

use alloc::vec::Vec;
use core::{fmt, marker::PhantomData};

use ::serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{Error, SeqAccess, Visitor},
    ser::SerializeSeq,
};

use crate::fallible;

/// Writes the items of the iterator that the function makes. They are counted first, as binary formats need.
pub(super) struct Items<F>(pub(super) F);

impl<F: Fn() -> T, T: Iterator<Item: Serialize>> Serialize for Items<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut sequence = serializer.serialize_seq(Some(self.0().count()))?;
        self.0().try_for_each(|item| sequence.serialize_element(&item))?;
        sequence.end()
    }
}

/// A vector that grows fallibly as its items arrive, whatever length the input claims.
pub(super) struct List<T>(pub(super) Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(ListVisitor(PhantomData))
    }
}

struct ListVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ListVisitor<T> {
    type Value = List<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<List<T>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = sequence.next_element()? {
            fallible::push(&mut items, item).map_err(A::Error::custom)?;
        }
        Ok(List(items))
    }
}
