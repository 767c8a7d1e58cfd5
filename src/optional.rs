//! What a build without the feature `latest` leaves out.
//!
//! All rules are compiled in every build. The memory that only `latest` needs is then of size 0, and asking for it
//! fails by a constant, so the code that would use it is never linked.

use crate::{Error, Result};

pub(crate) const HAS_LATEST: bool = cfg!(feature = "latest");

/// The number of copies that a build holds of what every scheme needs, and of what only `latest` does.
pub(crate) const ALWAYS: usize = 1;
pub(crate) const LATEST_ONLY: usize = HAS_LATEST as usize;

pub(crate) struct Optional<T, const COUNT: usize = LATEST_ONLY>([T; COUNT]);

impl<T: Default, const COUNT: usize> Default for Optional<T, COUNT> {
    #[inline]
    fn default() -> Self {
        Self(core::array::from_fn(|_| T::default()))
    }
}

/// No rules of a build ask for what it lacks, so that is an internal error.
impl<T, const COUNT: usize> Optional<T, COUNT> {
    #[inline(always)]
    pub fn get(&self) -> Result<&T> {
        self.0.first().ok_or(Error::Internal)
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> Result<&mut T> {
        self.0.first_mut().ok_or(Error::Internal)
    }
}
