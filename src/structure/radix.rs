//! Sorting numbers by counting. Renaming the points of a structure is mostly this.

use alloc::vec::Vec;
use core::mem;

use crate::{Result, fallible, sort::Sort};

/// The counts of a digit this wide fit the first cache.
const WIDEST_DIGIT: u32 = 11;
/// Numbers get a bit each if they take at least one place in this many.
const DENSE: u64 = 32;

/// Takes numbers in any order, and gives them back in ascending order.
#[derive(Default)]
pub(super) struct Sorter {
    /// The sorted numbers, or a bit for each number that there could be.
    words: Vec<u64>,
    has_bits: bool,
}

impl Sorter {
    /// Each number has at most `width` bits. Those that differ only below the bit `lowest` come back in any order.
    #[inline]
    pub fn load(&mut self, numbers: impl ExactSizeIterator<Item = u64>, width: u32, lowest: u32) -> Result<()> {
        self.words.clear();
        self.has_bits = width < u64::BITS && 1 << width <= DENSE * numbers.len() as u64;
        if !self.has_bits {
            self.words.try_reserve(numbers.len())?;
            self.words.extend(numbers);
            return sort_from_bit(&mut self.words, lowest, width);
        }
        let len = 1 << width.saturating_sub(6);
        self.words.try_reserve(len)?;
        self.words.resize(len, 0);
        let bits = &mut self.words[..];
        numbers.for_each(|number| bits[(number / 64) as usize] |= 1 << (number % 64));
        Ok(())
    }

    /// Visits each distinct number once.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(u64)) {
        if !self.has_bits {
            return self.words.chunk_by(u64::eq).for_each(|copies| visit(copies[0]));
        }
        for (index, &(mut word)) in self.words.iter().enumerate() {
            while word != 0 {
                visit(64 * index as u64 + u64::from(word.trailing_zeros()));
                word &= word - 1;
            }
        }
    }
}

/// The bits that it takes to write a number.
#[inline]
pub(super) fn width_of(number: u64) -> u32 {
    u64::BITS - number.leading_zeros()
}

/// Sorts numbers of at most `width` bits by their bits from `lowest` on, and leaves ties in any order.
pub(super) fn sort_from_bit(numbers: &mut [u64], lowest: u32, width: u32) -> Result<()> {
    let depth = width_of(numbers.len() as u64);
    let passes = (width - lowest).div_ceil(depth.clamp(1, WIDEST_DIGIT)).max(1);
    if numbers.is_sorted() {
        return Ok(());
    } else if 3 * passes >= depth {
        // A pass costs about three levels of comparisons.
        numbers.sort_in_place();
        return Ok(());
    }
    let digit_width = (width - lowest).div_ceil(passes);
    let (mut spare, mut starts) = (fallible::filled(numbers.len(), 0)?, fallible::filled(1 << digit_width, 0u32)?);
    let (mut from, mut to, mask) = (numbers, &mut spare[..], starts.len() - 1);
    // The low digits come first.
    for shift in (0..passes).map(|pass| lowest + pass * digit_width) {
        let digit = |number: u64| (number >> shift) as usize & mask;
        starts.fill(0);
        from.iter().for_each(|&number| starts[digit(number)] += 1);
        starts.iter_mut().fold(0, |start, count| start + mem::replace(count, start));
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
    Ok(())
}

#[test]
fn each_way_agrees_with_the_standard_sort() -> Result<()> {
    let mut sorter = Sorter::default();
    for (len, width) in [0, 1, 9, 64, 300, 5000].into_iter().flat_map(|len| [1, 5, 13, 22, 33, 64].map(|w| (len, w))) {
        let mut numbers = Vec::from_iter((1..=len).map(|place| crate::mix::mix(place) >> (64 - width)));
        let mut found = Vec::new();
        sorter.load(numbers.iter().copied(), width, 0)?;
        sorter.for_each(|number| found.push(number));
        numbers.sort_unstable();
        numbers.dedup();
        assert_eq!(found, numbers, "{len} numbers of {width} bits");
    }
    Ok(())
}
