//! Many short lists of words in one vector, and their lexicographic order.

use alloc::vec::Vec;
use core::{hash::BuildHasher, ops::Range};

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::{Error, Result, fallible, sort::Sort};

pub(super) const TOO_LARGE: Error = Error::Invalid { cause: "the structure is too large" };

#[inline(always)]
pub(super) fn append(words: &mut Vec<u32>, more: &[u32]) -> Result<()> {
    // `try_reserve` is not inlined.
    if words.capacity() - words.len() < more.len() {
        words.try_reserve(more.len())?;
    }
    // A few words are not worth a call of `memcpy`.
    if more.len() <= 4 {
        more.iter().for_each(|&word| words.push(word));
    } else {
        words.extend_from_slice(more);
    }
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

    #[inline(always)]
    pub fn get(&self, index: usize) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.words[start as usize..self.ends[index] as usize]
    }

    /// Ends the list that is being written.
    #[inline(always)]
    pub fn end(&mut self) -> Result<()> {
        fallible::push(&mut self.ends, u32::try_from(self.words.len()).map_err(|_| TOO_LARGE)?)
    }

    #[inline(always)]
    pub fn push(&mut self, list: &[u32]) -> Result<()> {
        append(&mut self.words, list)?;
        self.end()
    }

    /// The lists with these indices.
    #[inline]
    pub fn range(&self, indices: Range<usize>) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        let mut start = indices.start.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.ends[indices]
            .iter()
            .map(move |&end| &self.words[core::mem::replace(&mut start, end) as usize..end as usize])
    }

    /// Turns empty lists into a copy of some of the others.
    pub fn copy_range(&mut self, others: &Self, indices: Range<usize>) -> Result<()> {
        let [start, end] =
            [indices.start, indices.end].map(|index| index.checked_sub(1).map_or(0, |at| others.ends[at]));
        self.ends.try_reserve(indices.len())?;
        self.ends.extend(others.ends[indices].iter().map(|end| end - start));
        append(&mut self.words, &others.words[start as usize..end as usize])
    }

    /// Lets `change` rewrite each list in place and tell how much of it stays.
    #[inline]
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut [u32]) -> Result<usize>) -> Result<()> {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.ends {
            let len = change(&mut self.words[start..*end as usize])?;
            if kept < start {
                self.words.copy_within(start..start + len, kept);
            }
            (start, kept) = (*end as usize, kept + len);
            *end = kept as u32;
        }
        self.words.truncate(kept);
        Ok(())
    }

    /// Visits the index of each list in ascending order of the lists, and tells whether it differs from the one before.
    #[inline]
    pub fn visit_sorted(&self, mut visit: impl FnMut(usize, bool) -> Result<()>) -> Result<()> {
        // A key holds the first words, each plus 1 so that the end of a list is least, and then the index.
        let (lists, bits) = (self.range(0..self.len()), |most: u64| u64::BITS - most.leading_zeros());
        let index_bits = bits(self.len() as u64);
        let word_bits = bits(u64::from(self.words.iter().fold(0, |all, word| all | word)) + 1);
        let longest = lists.clone().map(<[u32]>::len).max().unwrap_or(0);
        let packed = longest.min(((u64::BITS - index_bits) / word_bits) as usize);
        let top = index_bits + packed as u32 * word_bits;
        let mut keys = fallible::with_capacity(self.len())?;
        keys.extend(lists.enumerate().map(|(index, list)| {
            let (mut key, mut shift) = (index as u64, top);
            for &word in &list[..packed.min(list.len())] {
                shift -= word_bits;
                key |= (u64::from(word) + 1) << shift;
            }
            key
        }));
        sort_by_bits(&mut keys, index_bits..top)?;

        let (list, mask) = (|index: u64| self.get(index as usize), (1 << index_bits) - 1);
        if packed < longest {
            for ties in keys.chunk_by_mut(|a, b| a ^ b <= mask).filter(|ties| ties.len() > 1) {
                ties.sort_in_place_by_key(|key| list(key & mask));
            }
        }
        let mut last = None;
        for key in keys {
            let is_same = |last: u64| last ^ key <= mask && list(last & mask) == list(key & mask);
            visit((key & mask) as usize, !last.replace(key).is_some_and(is_same))?;
        }
        Ok(())
    }
}

/// Sorts numbers by some of their bits, and leaves ties in any order. They must have no higher bits.
pub(super) fn sort_by_bits<T: Copy + Ord + Into<u64>>(numbers: &mut [T], bits: Range<u32>) -> Result<()> {
    if numbers.len() < 256 {
        numbers.sort_in_place();
    } else if !numbers.is_sorted() {
        // A radix sort, the low digits first.
        let passes = (bits.len() as u32).div_ceil(numbers.len().ilog2().min(11));
        let width = (bits.len() as u32).div_ceil(passes.max(1));
        let (mut spare, mut starts) =
            (fallible::filled(numbers.len(), numbers[0])?, fallible::filled(1 << width, 0u32)?);
        let (mut from, mut to) = (numbers, &mut spare[..]);
        for pass in 0..passes {
            let digit = |number: T| (number.into() >> (bits.start + pass * width)) as usize & ((1 << width) - 1);
            starts.fill(0);
            from.iter().for_each(|&number| starts[digit(number)] += 1);
            starts.iter_mut().fold(0, |start, count| start + core::mem::replace(count, start));
            for &number in &*from {
                let start = &mut starts[digit(number)];
                to[*start as usize] = number;
                *start += 1;
            }
            (from, to) = (to, from);
        }
        if passes % 2 == 1 {
            to.copy_from_slice(from);
        }
    }
    Ok(())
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
