//! Many short byte strings in few allocations.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::text::put;
use crate::{Error, fallible};

/// Byte strings stored end to end.
#[derive(Clone, Debug, Default)]
pub(super) struct Strings {
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Strings {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    /// The string at this place, or an empty one past the last.
    #[inline]
    pub fn get(&self, place: usize) -> &[u8] {
        let Some(&end) = self.ends.get(place) else { return &[] };
        &self.text[place.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|place| self.get(place))
    }

    /// Adds to the start of the string that the next [`push`](Self::push) ends.
    #[inline]
    pub fn begin(&mut self, piece: impl AsRef<[u8]>) -> Result<(), Error> {
        put(&mut self.text, piece)
    }

    #[inline]
    pub fn push(&mut self, string: &[u8]) -> Result<(), Error> {
        put(&mut self.text, string)?;
        fallible::push(&mut self.ends, self.text.len())
    }
}

/// Distinct strings, numbered in the order of their first appearance.
#[derive(Clone, Debug, Default)]
pub(super) struct StringSet {
    pub list: Strings,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl StringSet {
    #[inline]
    pub fn find(&self, string: &[u8]) -> Option<u32> {
        self.table.find(self.hasher.hash_one(string), |&known| self.list.get(known as usize) == string).copied()
    }

    /// The number of the string, and whether it is new.
    #[inline]
    pub fn insert(&mut self, string: &[u8]) -> Result<(u32, bool), Error> {
        let key = self.hasher.hash_one(string);
        if let Some(&known) = self.table.find(key, |&known| self.list.get(known as usize) == string) {
            return Ok((known, false));
        }
        let new = u32::try_from(self.list.len()).map_err(|_| Error::OutOfMemory)?;
        self.list.push(string)?;
        let hash = |&known: &u32| self.hasher.hash_one(self.list.get(known as usize));
        self.table.try_reserve(1, hash).map_err(|_| Error::OutOfMemory)?;
        self.table.insert_unique(key, new, hash);
        Ok((new, true))
    }
}
