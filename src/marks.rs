//! A set of vertices or cells that is emptied in constant time.

use alloc::vec::Vec;

use crate::{Result, VertexIndex, meter::Meter};

#[derive(Default)]
pub(crate) struct Marks {
    /// An item is marked if its entry equals `stamp`.
    stamps: Vec<u16>,
    stamp: u16,
}

impl Marks {
    pub fn reset(&mut self, len: usize, meter: &mut Meter) -> Result<()> {
        self.stamp = 1;
        meter.fill(&mut self.stamps, len, 0)
    }

    #[inline]
    pub fn clear(&mut self) {
        if self.stamp == u16::MAX {
            self.stamps.fill(0);
            self.stamp = 0;
        }
        self.stamp += 1;
    }

    /// Marks an item, and tells whether it was unmarked.
    #[inline]
    pub fn insert(&mut self, item: usize) -> bool {
        core::mem::replace(&mut self.stamps[item], self.stamp) != self.stamp
    }

    /// Marks just the items of `set`, and tells whether all the `others` are among them.
    #[inline]
    pub fn all_among<I: VertexIndex>(&mut self, set: &[I], others: impl Iterator<Item = I>) -> bool {
        self.clear();
        let (stamps, stamp) = (&mut self.stamps[..], self.stamp);
        set.iter().for_each(|item| stamps[item.get()] = stamp);
        others.fold(0, |differ, item| differ | stamps[item.get()] ^ stamp) == 0
    }

    #[inline]
    pub fn remove(&mut self, item: usize) {
        self.stamps[item] = 0;
    }

    #[inline]
    pub fn contains(&self, item: usize) -> bool {
        self.stamps[item] == self.stamp
    }
}
