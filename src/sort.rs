//! Sorting in place. The order of equal items is unspecified, and differs between targets.
//!
//! Each use of the standard sort compiles to several kilobytes, so on bare metal and in WebAssembly all uses share one heapsort.

use core::cmp::Ordering;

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
