//! Items sorted by the point that each belongs to.

use alloc::vec::Vec;

use crate::{Error, fallible};

pub(crate) struct ByPoint<T> {
    /// Where the items of each point start, and where the last end.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> ByPoint<T> {
    /// `pairs` gives the same (point, item) pairs at each call.
    pub fn new<P: Iterator<Item = (usize, T)>>(degree: usize, pairs: impl Fn() -> P) -> Result<Self, Error> {
        let mut starts = fallible::filled(degree + 1, 0)?;
        pairs().for_each(|(point, _)| starts[point] += 1);
        (0..degree).for_each(|point| starts[point + 1] += starts[point]);
        let mut items = fallible::filled(starts[degree], T::default())?;
        for (point, item) in pairs() {
            starts[point] -= 1;
            items[starts[point]] = item;
        }
        Ok(Self { starts, items })
    }

    pub fn of(&self, point: usize) -> &[T] {
        &self.items[self.starts[point]..self.starts[point + 1]]
    }
}
