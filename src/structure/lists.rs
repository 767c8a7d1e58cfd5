//! Many short lists of words in one vector, and their lexicographic order.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Error, Result, fallible, sort::Sort};

pub(super) const TOO_LARGE: Error = Error::Invalid { cause: "the structure is too large" };

#[inline]
pub(super) fn append(words: &mut Vec<u32>, more: &[u32]) -> Result<()> {
    // `try_reserve` is not inlined.
    if words.capacity() - words.len() < more.len() {
        words.try_reserve(more.len())?;
    }
    words.extend_from_slice(more);
    Ok(())
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Lists {
    ends: Vec<u32>,
    /// Those past the last end belong to the list that is being written.
    pub words: Vec<u32>,
}

impl Lists {
    pub fn with_capacity(lists: usize, words: usize) -> Result<Self> {
        Ok(Self { ends: fallible::with_capacity(lists)?, words: fallible::with_capacity(words)? })
    }

    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self {
            ends: fallible::collect(self.ends.iter().copied())?,
            words: fallible::collect(self.words.iter().copied())?,
        })
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.words.clear();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.words[start as usize..self.ends[index] as usize]
    }

    /// Ends the list that is being written.
    #[inline]
    pub fn end(&mut self) -> Result<()> {
        fallible::push(&mut self.ends, u32::try_from(self.words.len()).map_err(|_| TOO_LARGE)?)
    }

    #[inline]
    pub fn push(&mut self, list: &[u32]) -> Result<()> {
        append(&mut self.words, list)?;
        self.end()
    }

    /// Visits the index of each list in ascending order of the lists, and tells whether it differs from the one before.
    pub fn visit_sorted(&self, mut visit: impl FnMut(usize, bool) -> Result<()>) -> Result<()> {
        // A key holds the first words, each plus 1 so that the end of a list is least, and then the index.
        let bits = |most: u64| u64::BITS - most.leading_zeros();
        let index_bits = bits(self.len() as u64);
        let word_bits = bits(u64::from(self.words.iter().fold(0, |all, word| all | word)) + 1);
        let longest = (0..self.len()).map(|index| self.get(index).len()).max().unwrap_or(0);
        let packed = longest.min(((u64::BITS - index_bits) / word_bits) as usize);
        let mut keys = fallible::collect((0..self.len()).map(|index| {
            let word = |place| self.get(index).get(place).map_or(0, |&word: &u32| u64::from(word) + 1);
            (0..packed).fold(0, |key, place| key << word_bits | word(place)) << index_bits | index as u64
        }))?;
        keys.sort_in_place();

        let index = |key: u64| (key & ((1 << index_bits) - 1)) as usize;
        for ties in keys.chunk_by_mut(|a, b| a >> index_bits == b >> index_bits) {
            if ties.len() > 1 && packed < longest {
                ties.sort_in_place_by_key(|&key| self.get(index(key)));
            }
            visit(index(ties[0]), true)?;
            for pair in ties.windows(2) {
                visit(index(pair[1]), self.get(index(pair[0])) != self.get(index(pair[1])))?;
            }
        }
        Ok(())
    }
}

/// Numbers distinct lists as they come, and ranks them at the end.
#[derive(Default)]
pub(super) struct Palette {
    pub lists: Lists,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    /// Most lists equal the one before.
    last: u32,
}

impl Palette {
    #[inline]
    pub fn number(&mut self, list: &[u32]) -> Result<u32> {
        if self.lists.len() == 0 || self.lists.get(self.last as usize) != list {
            self.last = self.look_up(list)?;
        }
        Ok(self.last)
    }

    fn look_up(&mut self, list: &[u32]) -> Result<u32> {
        let Self { lists, table, hasher, .. } = self;
        let hash = hasher.hash_one(list);
        if let Some(&number) = table.find(hash, |&number| lists.get(number as usize) == list) {
            return Ok(number);
        }
        let number = lists.len() as u32;
        lists.push(list)?;
        let rehash = |&number: &u32| hasher.hash_one(lists.get(number as usize));
        table.try_reserve(1, rehash).map_err(|_| Error::OutOfMemory)?;
        table.insert_unique(hash, number, rehash);
        Ok(number)
    }

    /// The rank of each number's list.
    pub fn ranks(&self) -> Result<Vec<u32>> {
        let (mut ranks, mut next) = (fallible::filled(self.lists.len(), 0)?, 0);
        self.lists.visit_sorted(|number, _| {
            (ranks[number], next) = (next, next + 1);
            Ok(())
        })?;
        Ok(ranks)
    }
}
