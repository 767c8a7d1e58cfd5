//! Many short lists of words in one vector, and their lexicographic order.

use alloc::vec::Vec;
use core::{array, hash::BuildHasher, mem, ops::Range};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::radix::{Sorter, sort_from_bit, width_of};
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

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Where the words of a list start.
    #[inline(always)]
    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.words[self.start(index)..self.ends[index] as usize]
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
        let mut start = self.start(indices.start);
        self.ends[indices].iter().map(move |&end| &self.words[mem::replace(&mut start, end as usize)..end as usize])
    }

    /// The length of these lists, if all have the same. There must be one.
    pub fn common_len(&self, indices: Range<usize>) -> Option<usize> {
        let (len, ends) = (self.get(indices.start).len(), &self.ends[indices]);
        let misfits = ends.iter().zip(&ends[1..]).fold(0, |all, (start, end)| all | (end - start) ^ len as u32);
        (misfits == 0).then_some(len)
    }

    /// The lists from `first` on, which must have `N` words each.
    pub fn rows<const N: usize>(&mut self, first: usize) -> &mut [[u32; N]] {
        let start = self.start(first);
        self.words[start..].as_chunks_mut().0
    }

    /// Adds some of the other lists, with each word renamed. All words must have places that fit a `u32`.
    #[inline(never)]
    pub fn extend(&mut self, others: &Self, indices: Range<usize>, renamed: impl Fn(u32) -> u32) -> Result<()> {
        let (start, end, own) = (others.start(indices.start), others.start(indices.end), self.words.len());
        self.ends.try_reserve(indices.len())?;
        self.words.try_reserve(end - start)?;
        self.ends.extend(others.ends[indices].iter().map(|end| end - start as u32 + own as u32));
        self.words.extend(others.words[start..end].iter().map(|&word| renamed(word)));
        Ok(())
    }

    /// Lets `change` rewrite each list from `first` on in place, and tell how much of it stays.
    #[inline]
    pub fn rewrite(&mut self, first: usize, mut change: impl FnMut(&mut [u32]) -> Result<usize>) -> Result<()> {
        let (mut start, mut kept) = (self.start(first), self.start(first));
        for end in &mut self.ends[first..] {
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

    /// Sorts the lists from `first` on, and drops repeats. Unless `numbers` is empty, it gets each one's new index plus `base`.
    pub fn sort(&mut self, first: usize, numbers: &mut [u32], base: u32) -> Result<()> {
        if self.len() - first < 2 {
            numbers.fill(base + first as u32);
            return Ok(());
        }
        let is_done = match self.common_len(first..self.len()) {
            Some(2) => self.sort_rows::<2>(first, numbers, base)?,
            Some(3) => self.sort_rows::<3>(first, numbers, base)?,
            Some(4) => self.sort_rows::<4>(first, numbers, base)?,
            _ => false,
        };
        if is_done { Ok(()) } else { self.sort_any(first, numbers, base) }
    }

    /// Sorts lists of `N` words as numbers, and tells whether each fit into one.
    #[inline(never)]
    fn sort_rows<const N: usize>(&mut self, first: usize, numbers: &mut [u32], base: u32) -> Result<bool> {
        let rows = self.rows::<N>(first);
        // A key has the bits of each column up to the highest that varies, and then the row's place if that is wanted.
        let model = rows[0];
        let varying = rows.iter().fold([0; N], |all, row| array::from_fn(|at| all[at] | row[at] ^ model[at]));
        let widths = varying.map(|bits| width_of(bits.into()));
        let masks = widths.map(|width| ((1u64 << width) - 1) as u32);
        let place_width = width_of(numbers.len() as u64);
        let (width, place_mask) = (widths.iter().sum::<u32>() + place_width, (1 << place_width) - 1);
        if width > u64::BITS {
            return Ok(false);
        }
        let pack = |row: &[u32; N]| (0..N).fold(0, |key, at| key << widths[at] | u64::from(row[at] & masks[at]));
        let unpack = |mut key: u64| {
            let mut row = model;
            for at in (0..N).rev() {
                row[at] = row[at] & !masks[at] | key as u32 & masks[at];
                key >>= widths[at];
            }
            row
        };
        let (mut sorter, mut count) = (Sorter::default(), 0);
        if numbers.is_empty() {
            sorter.load(rows.iter().map(pack), width, 0)?;
            sorter.for_each(|key| (rows[count], count) = (unpack(key), count + 1));
        } else {
            let keys = rows.iter().enumerate().map(|(place, row)| pack(row) << place_width | place as u64);
            sorter.load(keys, width, place_width)?;
            let mut last = None;
            sorter.for_each(|key| {
                if last.replace(key >> place_width) != last {
                    (rows[count], count) = (unpack(key >> place_width), count + 1);
                }
                numbers[(key & place_mask) as usize] = base + (first + count - 1) as u32;
            });
        }
        self.truncate(first + count);
        Ok(true)
    }

    fn sort_any(&mut self, first: usize, numbers: &mut [u32], base: u32) -> Result<()> {
        let mut old = Self::default();
        old.extend(self, first..self.len(), |word| word)?;
        self.truncate(first);
        // A key has the first words, each plus 1 so that the end of a list is least, and then the list's place.
        let (lists, place_width) = (old.range(0..old.len()), width_of(old.len() as u64));
        let word_width = width_of(u64::from(old.words.iter().fold(0, |all, word| all | word)) + 1);
        let longest = lists.clone().map(<[u32]>::len).max().unwrap_or(0);
        let packed = longest.min(((u64::BITS - place_width) / word_width) as usize);
        let (width, mask) = (packed as u32 * word_width + place_width, (1 << place_width) - 1);
        let mut keys = fallible::with_capacity(old.len())?;
        keys.extend(lists.enumerate().map(|(place, list)| {
            let word = |at| list.get(at).map_or(0, |&word: &u32| u64::from(word) + 1);
            (0..packed).fold(0, |key, at| key << word_width | word(at)) << place_width | place as u64
        }));
        sort_from_bit(&mut keys, place_width, width)?;

        let list = |key: &u64| old.get((key & mask) as usize);
        for ties in keys.chunk_by_mut(|a, b| a ^ b <= mask) {
            ties.sort_in_place_by_key(list);
            for copies in ties.chunk_by(|a, b| list(a) == list(b)) {
                for key in copies {
                    if let Some(number) = numbers.get_mut((key & mask) as usize) {
                        *number = base + self.len() as u32;
                    }
                }
                self.push(list(&copies[0]))?;
            }
        }
        Ok(())
    }

    fn truncate(&mut self, len: usize) {
        self.words.truncate(self.start(len));
        self.ends.truncate(len);
    }
}

/// Numbers distinct lists as they come, and ranks them at the end.
#[derive(Default)]
pub(super) struct Palette {
    lists: Lists,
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

    /// The lists in ascending order, and the rank of each number's list.
    pub fn finish(mut self) -> Result<(Lists, Vec<u32>)> {
        let mut ranks = fallible::filled(self.lists.len(), 0)?;
        self.lists.sort(0, &mut ranks, 0)?;
        Ok((self.lists, ranks))
    }
}
