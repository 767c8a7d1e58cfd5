//! Searches that the caller can cut short, with no heap and no clock.

use super::{Host, SmallGraph, SmallGroup, SmallLabeling, results::WithForm};
use crate::{Error, goal::Goal};

/// A host that asks `cancel` before each refinement below the root.
pub(super) struct Cancellable<'a, H, F> {
    host: &'a mut H,
    cancel: F,
    refinements: u64,
    cancelled: bool,
}

impl<'a, H, F> Cancellable<'a, H, F> {
    pub fn new(host: &'a mut H, cancel: F) -> Self {
        Self { host, cancel, refinements: 0, cancelled: false }
    }

    pub fn outcome(&self) -> Result<(), Error> {
        if self.cancelled { Err(Error::Cancelled) } else { Ok(()) }
    }
}

impl<H: Host, F: FnMut(u64) -> bool> Host for Cancellable<'_, H, F> {
    fn goal(&self) -> Goal {
        self.host.goal()
    }

    fn restart(&mut self) {
        self.host.restart();
    }

    fn proceed(&mut self) -> bool {
        self.refinements += 1;
        self.cancelled = (self.cancel)(self.refinements);
        !self.cancelled
    }

    fn generator(&mut self, images: &[u8]) {
        self.host.generator(images);
    }

    fn factor(&mut self, factor: u32) {
        self.host.factor(factor);
    }
}

impl<const N: usize> SmallGraph<N> {
    /// The [`canonical_form`](Self::canonical_form) and its labeling, unless `cancel` ends the search.
    ///
    /// `cancel` is called before each refinement but the first, with the number done. That number is the same on
    /// every machine, so `|done| done >= 1000` is a work limit. Most graphs need only the first refinement.
    ///
    /// ```
    /// use isotrace::{Error, SmallGraph};
    ///
    /// let petersen = SmallGraph::<10>::from_graph6(b"IheA@GUAo")?;
    /// assert_eq!(petersen.canonize_until(|done| done >= 2), Err(Error::Cancelled));
    /// let (form, labeling) = petersen.canonize_until(|done| done >= 1000)?;
    /// assert_eq!((form, petersen.relabeled(&labeling)?), (petersen.canonical_form(), form));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Cancelled`] once `cancel` returns `true`.
    #[inline]
    pub fn canonize_until(&self, cancel: impl FnMut(u64) -> bool) -> Result<(Self, SmallLabeling<N>), Error> {
        let (mut form, mut wants_form) = (self.blank(), ());
        let mut host = Cancellable::new(&mut wants_form, cancel);
        let old_of_new = self.canonize(&mut form, &mut host);
        host.outcome()?;
        let labeling = SmallLabeling::from_order(&old_of_new[..self.vertex_count()]);
        Ok((form, labeling))
    }

    /// The form of [`canonize_until`](Self::canonize_until) alone, which is a little faster.
    ///
    /// # Errors
    /// [`Error::Cancelled`] once `cancel` returns `true`.
    #[inline]
    pub fn canonical_form_until(&self, cancel: impl FnMut(u64) -> bool) -> Result<Self, Error> {
        let (mut form, mut wants_form) = (self.blank(), ());
        let mut host = Cancellable::new(&mut wants_form, cancel);
        self.canonize(&mut form, &mut host);
        host.outcome()?;
        Ok(form)
    }

    /// The [`automorphisms`](Self::automorphisms), unless `cancel` ends the search as in
    /// [`canonize_until`](Self::canonize_until).
    ///
    /// ```
    /// use isotrace::{Error, SmallGraph};
    ///
    /// let petersen = SmallGraph::<10>::from_graph6(b"IheA@GUAo")?;
    /// assert_eq!(petersen.automorphisms_until(|_| true).err(), Some(Error::Cancelled));
    /// assert_eq!(petersen.automorphisms_until(|_| false)?.order().to_u128(), Some(120));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Cancelled`] once `cancel` returns `true`.
    #[inline]
    pub fn automorphisms_until(&self, cancel: impl FnMut(u64) -> bool) -> Result<SmallGroup<N>, Error> {
        let mut group = SmallGroup::trivial(self.len);
        let mut host = Cancellable::new(&mut group, cancel);
        self.solve(&mut [0; N], &mut host);
        host.outcome()?;
        Ok(group)
    }

    /// The [`form_and_group`](Self::form_and_group), unless `cancel` ends the search as in
    /// [`canonize_until`](Self::canonize_until).
    ///
    /// # Errors
    /// [`Error::Cancelled`] once `cancel` returns `true`.
    #[inline]
    pub fn form_and_group_until(
        &self,
        cancel: impl FnMut(u64) -> bool,
    ) -> Result<(Self, SmallLabeling<N>, SmallGroup<N>), Error> {
        let (mut form, mut group) = (self.blank(), SmallGroup::trivial(self.len));
        let mut both = WithForm(&mut group);
        let mut host = Cancellable::new(&mut both, cancel);
        let old_of_new = self.canonize(&mut form, &mut host);
        host.outcome()?;
        Ok((form, SmallLabeling::from_order(&old_of_new[..self.vertex_count()]), group))
    }
}
