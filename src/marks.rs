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

    /// [`insert`](Self::insert) for an inner loop, which would otherwise load the fields again after each store.
    #[inline(always)]
    pub fn inserter(&mut self) -> impl FnMut(usize) -> bool {
        let (stamps, stamp) = (&mut self.stamps[..], self.stamp);
        move |item| core::mem::replace(&mut stamps[item], stamp) != stamp
    }

    /// The same for [`contains`](Self::contains).
    #[inline(always)]
    pub fn tester(&self) -> impl Fn(usize) -> bool {
        let (stamps, stamp) = (&self.stamps[..], self.stamp);
        move |item| stamps[item] == stamp
    }

    /// Marks just these items.
    #[inline(always)]
    pub fn assign<I: VertexIndex>(&mut self, items: &[I]) {
        self.clear();
        let mut insert = self.inserter();
        items.iter().for_each(|item| _ = insert(item.get()));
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
