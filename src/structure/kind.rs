//! The kinds of container, and the one order in which each lists its items. Certificates store that order.

use alloc::vec::Vec;

use super::{
    lists::{Lists, append},
    radix::{Sorter, width_of},
};
use crate::{Result, sort::Sort};

/// What a container makes of the order of its items. Containers of different kinds are never equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// The order counts.
    Sequence,
    /// Neither the order nor repeats count.
    Set,
    /// Repeats count, and the order does not.
    Bag,
    /// The order counts up to rotation.
    Cycle,
    /// The order counts up to rotation and reflection.
    ReversibleCycle,
    /// The order counts up to an even permutation, as around a stereocenter.
    Oriented,
}

impl Kind {
    /// By number.
    pub(crate) const ALL: [Self; 6] =
        [Self::Sequence, Self::Set, Self::Bag, Self::Cycle, Self::ReversibleCycle, Self::Oriented];

    /// Turns each list from `first` on into the least that makes an equal container.
    pub(super) fn arrange(self, lists: &mut Lists, first: usize) -> Result<()> {
        if self == Self::Sequence {
            return Ok(());
        } else if self == Self::Set && lists.common_len(first..lists.len()) == Some(2) {
            // The edges of a graph go several at a time, and are done unless one is a loop.
            let mut has_loops = false;
            for pair in lists.rows::<2>(first) {
                has_loops |= pair[0] == pair[1];
                *pair = [pair[0].min(pair[1]), pair[0].max(pair[1])];
            }
            if !has_loops {
                return Ok(());
            }
        }
        let (mut scratch, mut sorter) = Default::default();
        lists.rewrite(first, |items| self.arrange_one(items, &mut scratch, &mut sorter))
    }

    /// Returns how many items stay.
    fn arrange_one(self, items: &mut [u32], scratch: &mut Vec<u32>, sorter: &mut Sorter) -> Result<usize> {
        match self {
            Self::Sequence => {}
            Self::Set => return sort_distinct(items, sorter),
            Self::Bag => items.sort_in_place(),
            Self::Cycle => rotate_to_least(items),
            Self::ReversibleCycle => {
                rotate_to_least(items);
                mirror(items, scratch)?;
                if scratch[..] < *items {
                    items.copy_from_slice(scratch);
                }
            }
            Self::Oriented => {
                scratch.clear();
                append(scratch, items)?;
                items.sort_in_place();
                // Swapping two equal items is odd and changes nothing, so with a repeat every order is equal.
                if !has_repeats(items) {
                    scratch.iter_mut().for_each(|item| *item = items.partition_point(|other| other < item) as u32);
                    if sort_is_odd(scratch) {
                        items.swap(items.len() - 2, items.len() - 1);
                    }
                }
            }
        }
        Ok(items.len())
    }
}

/// Whether two neighbors are equal.
#[inline]
pub(super) fn has_repeats(items: &[u32]) -> bool {
    items.windows(2).any(|pair| pair[0] == pair[1])
}

/// Puts the distinct items first, in ascending order, and counts them.
fn sort_distinct(items: &mut [u32], sorter: &mut Sorter) -> Result<usize> {
    let mut kept = 0;
    if items.len() > 16 {
        let width = width_of(items.iter().fold(0, |all, item| all | item).into());
        sorter.load(items.iter().map(|&item| item.into()), width, 0)?;
        sorter.for_each(|item| (items[kept], kept) = (item as u32, kept + 1));
        return Ok(kept);
    }
    items.sort_in_place();
    for place in 0..items.len() {
        if kept == 0 || items[place] != items[kept - 1] {
            (items[kept], kept) = (items[place], kept + 1);
        }
    }
    Ok(kept)
}

/// Writes the least rotation of the reversed cycle.
pub(super) fn mirror(cycle: &[u32], image: &mut Vec<u32>) -> Result<()> {
    image.clear();
    append(image, cycle)?;
    image.reverse();
    rotate_to_least(image);
    Ok(())
}

/// Two starts race. The loser is out together with all the starts that it matched on, so the time is linear.
fn rotate_to_least(items: &mut [u32]) {
    let (len, mut starts, mut matched) = (items.len(), [0, 1], 0);
    while starts[0].max(starts[1]).max(matched) < len {
        let [first, second] = starts.map(|start| items[(start + matched) % len]);
        if first == second {
            matched += 1;
        } else {
            let loser = usize::from(first < second);
            starts[loser] += core::mem::take(&mut matched) + 1;
            starts[loser] += usize::from(starts[0] == starts[1]);
        }
    }
    items.rotate_left(starts[0].min(starts[1]));
}

/// Sorts a permutation of `0..len`, and tells whether it was odd.
pub(super) fn sort_is_odd(images: &mut [u32]) -> bool {
    let mut odd = false;
    for place in 0..images.len() {
        while images[place] as usize != place {
            images.swap(place, images[place] as usize);
            odd = !odd;
        }
    }
    odd
}
