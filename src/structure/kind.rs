//! The kinds of container, and the one order in which each lists its items. Certificates store that order.

use alloc::vec::Vec;

use super::lists::{append, sort_by_bits};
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

    /// Turns `items` into the least list that makes an equal container, and returns its length.
    #[inline(always)]
    pub(super) fn arrange(self, items: &mut [u32], scratch: &mut Vec<u32>) -> Result<usize> {
        match self {
            Self::Sequence => {}
            Self::Set | Self::Bag => {
                match items {
                    [first, second] => (*first, *second) = (*first.min(second), *first.max(second)),
                    _ => sort_by_bits(
                        items,
                        0..u32::BITS - items.iter().fold(0, |all, item| all | item).leading_zeros(),
                    )?,
                }
                if self == Self::Set {
                    return Ok(drop_repeats(items));
                }
            }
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

#[inline]
fn drop_repeats(sorted: &mut [u32]) -> usize {
    let mut kept = sorted.len().min(1);
    for place in 1..sorted.len() {
        if sorted[place] != sorted[kept - 1] {
            sorted[kept] = sorted[place];
            kept += 1;
        }
    }
    kept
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
