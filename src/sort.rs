//! Sorting in place. The order of equal items is unspecified, and differs between targets.
//!
//! Each use of the standard sort compiles to several kilobytes, so on bare metal and in WebAssembly all uses share one heapsort.

use core::{cmp::Ordering, ops::Range};

use arrayvec::ArrayVec;

use crate::{
    Result,
    meter::{BLOCK, Meter},
    mix::mix,
};

/// Sorts that a limit can end. The items are then in some order.
impl Meter<'_> {
    /// A long list is first partitioned as by quicksort, and counted as work, until each range is one block.
    #[inline]
    pub fn sort_by<T: Copy>(&mut self, items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) -> Result<()> {
        if items.len() <= BLOCK {
            items.sort_in_place_by(&mut compare);
            return Ok(());
        }
        let mut ranges = Ranges::new_const();
        ranges.push(0..items.len());
        while let Some(range) = ranges.pop() {
            if range.len() > BLOCK {
                self.partition(items, range, &mut compare, &mut ranges)?;
            } else {
                self.tick(8 * range.len())?;
                items[range].sort_in_place_by(&mut compare);
            }
        }
        Ok(())
    }

    #[inline]
    pub fn sort_by_key<T: Copy, K: Ord>(&mut self, items: &mut [T], mut key: impl FnMut(&T) -> K) -> Result<()> {
        self.sort_by(items, |first, second| key(first).cmp(&key(second)))
    }

    #[inline]
    pub fn sort<T: Copy + Ord>(&mut self, items: &mut [T]) -> Result<()> {
        self.sort_by(items, T::cmp)
    }

    /// Puts the items of a range that are less than a pivot first, and lists the two sides.
    #[inline(never)]
    fn partition<T: Copy>(
        &mut self,
        items: &mut [T],
        Range { start, end }: Range<usize>,
        compare: &mut dyn FnMut(&T, &T) -> Ordering,
        ranges: &mut Ranges,
    ) -> Result<()> {
        let place = |salt: u64| start + (mix(self.work() + salt) >> 32) as usize % (end - start);
        let [a, b, c] = [items[place(0)], items[place(1)], items[place(2)]];
        let (low, high) = if compare(&a, &b).is_lt() { (a, b) } else { (b, a) };
        let pivot = if compare(&c, &low).is_lt() {
            low
        } else if compare(&high, &c).is_lt() {
            high
        } else {
            c
        };
        let mut gather = |from: usize, wanted: Ordering| -> Result<usize> {
            let mut next = from;
            for place in from..end {
                let is_wanted = compare(&items[place], &pivot) == wanted;
                items.swap(next, place);
                next += usize::from(is_wanted);
                self.tick(2)?;
            }
            Ok(next)
        };
        let less = gather(start, Ordering::Less)?;
        // With few items below the pivot, many may equal it. Those are in place once they are gathered.
        let rest = if less - start < (end - start) / 8 { gather(less, Ordering::Equal)? } else { less };
        // The shorter side comes first, so the list holds a range for each halving at most.
        ranges.extend(if less - start < end - rest { [rest..end, start..less] } else { [start..less, rest..end] });
        Ok(())
    }
}

/// The ranges that are still to be sorted.
type Ranges = ArrayVec<Range<usize>, 32>;

/// The slice methods `sort_unstable*`, which the solver calls only through this.
pub(crate) trait Sort<T> {
    fn sort_in_place(&mut self)
    where
        T: Ord;

    fn sort_in_place_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn sort_in_place_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

#[cfg(not(any(target_os = "none", target_family = "wasm")))]
impl<T> Sort<T> for [T] {
    #[inline]
    fn sort_in_place(&mut self)
    where
        T: Ord,
    {
        self.sort_unstable();
    }

    #[inline]
    fn sort_in_place_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        self.sort_unstable_by(compare);
    }

    #[inline]
    fn sort_in_place_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        self.sort_unstable_by_key(key);
    }
}

#[cfg(any(target_os = "none", target_family = "wasm"))]
impl<T> Sort<T> for [T] {
    fn sort_in_place(&mut self)
    where
        T: Ord,
    {
        heapsort(self, &mut T::lt);
    }

    fn sort_in_place_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        heapsort(self, &mut |first, second| compare(first, second).is_lt());
    }

    fn sort_in_place_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        heapsort(self, &mut |first, second| key(first) < key(second));
    }
}

#[cfg(any(any(target_os = "none", target_family = "wasm"), test))]
#[inline(never)]
fn heapsort<T>(items: &mut [T], is_less: &mut dyn FnMut(&T, &T) -> bool) {
    let (mut unsifted, mut end) = (items.len() / 2, items.len());
    while end > 1 {
        // First build the heap from the bottom up, and then move its top behind it, again and again.
        if unsifted > 0 {
            unsifted -= 1;
        } else {
            end -= 1;
            items.swap(0, end);
        }
        let mut parent = unsifted;
        while parent < end / 2 {
            let left = 2 * parent + 1;
            let child = left + usize::from(left + 1 < end && is_less(&items[left], &items[left + 1]));
            if !is_less(&items[parent], &items[child]) {
                break;
            }
            items.swap(parent, child);
            parent = child;
        }
    }
}

#[test]
fn heapsort_agrees_with_the_standard_sort() {
    for (len, range) in (0..70).flat_map(|len| [2, 10, u64::MAX].map(|range| (len, range))) {
        let mut items: alloc::vec::Vec<u64> =
            (0..len).map(|place| (crate::mix::mix(place + 99 * len) >> 9) % range).collect();
        let mut expected = items.clone();
        expected.sort_unstable();
        heapsort(&mut items, &mut u64::lt);
        assert_eq!(items, expected);
    }
}

#[test]
fn a_long_list_is_sorted_under_the_meter() -> Result<()> {
    for (len, range) in [BLOCK, BLOCK + 1, 9 * BLOCK].into_iter().flat_map(|len| [1, 3, u64::MAX].map(|r| (len, r))) {
        let mut items: alloc::vec::Vec<u64> = (0..len as u64).map(|place| (mix(place) >> 9) % range).collect();
        let mut expected = items.clone();
        expected.sort_unstable();
        let meter: &mut Meter = &mut Meter::default();
        meter.sort(&mut items)?;
        assert_eq!(items, expected);
        assert_eq!(meter.work() > len as u64, len > BLOCK);
    }
    Ok(())
}
