//! A permutation as the list of its images.

use alloc::vec::Vec;
use core::fmt;

use super::generators::write_cycle;
use crate::{
    Error, VertexIndex,
    error::{check_length, check_vertex},
    fallible,
    index::check_count,
};

/// A permutation of the points `0..degree`.
///
/// ```
/// use isotrace::Permutation;
///
/// let turn = Permutation::<u8>::from_cycles(4, [[0, 1, 2]])?;
/// assert_eq!(turn.images(), [1, 2, 0, 3]);
/// assert_eq!(turn.then(&turn)?, turn.inverse()?);
/// assert_eq!(turn.to_string(), "(0 1 2)");
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Permutation<I = u32> {
    pub(crate) images: Vec<I>,
}

impl<I: VertexIndex> Permutation<I> {
    /// The permutation that fixes each of `degree` points.
    ///
    /// # Errors
    /// If `I` is too narrow.
    pub fn identity(degree: usize) -> Result<Self, Error> {
        check_count::<I>(degree)?;
        Ok(Self { images: fallible::collect((0..degree).map(I::new))? })
    }

    /// The permutation that sends 0 to the first image, 1 to the second, and so on.
    ///
    /// # Errors
    /// If an image is out of range or repeated, or `I` is too narrow.
    pub fn from_images(images: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let images = fallible::collect(images)?;
        check_count::<I>(images.len())?;
        let mut named = fallible::filled(images.len(), false)?;
        images.iter().try_for_each(|&point| name_once(&mut named, point))?;
        Ok(Self { images: fallible::collect(images.into_iter().map(I::new))? })
    }

    /// The product of disjoint cycles on `degree` points.
    ///
    /// # Errors
    /// If a point is out of range or repeated, or `I` is too narrow.
    pub fn from_cycles(degree: usize, cycles: impl IntoIterator<Item: AsRef<[usize]>>) -> Result<Self, Error> {
        let mut permutation = Self::identity(degree)?;
        let mut named = fallible::filled(degree, false)?;
        for cycle in cycles {
            let cycle = cycle.as_ref();
            cycle.iter().try_for_each(|&point| name_once(&mut named, point))?;
            for (&point, &image) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                permutation.images[point] = I::new(image);
            }
        }
        Ok(permutation)
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.images.len()
    }

    /// Entry `p` is where the point `p` goes.
    pub fn images(&self) -> &[I] {
        &self.images
    }

    /// Whether every point is fixed.
    pub fn is_identity(&self) -> bool {
        self.images.iter().enumerate().all(|(point, image)| image.get() == point)
    }

    /// The permutation that undoes this one.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn inverse(&self) -> Result<Self, Error> {
        let mut images = fallible::filled(self.degree(), I::default())?;
        for (point, image) in self.images.iter().enumerate() {
            images[image.get()] = I::new(point);
        }
        Ok(Self { images })
    }

    /// The permutation that applies this one first and `next` second.
    ///
    /// # Errors
    /// If the degrees differ.
    pub fn then(&self, next: &Self) -> Result<Self, Error> {
        check_length(next.degree(), self.degree())?;
        Ok(Self { images: fallible::collect(self.images.iter().map(|image| next.images[image.get()]))? })
    }
}

/// Cycle notation, as in `(0 1 2)(4 5)`, with each cycle from its least point. The identity is `()`.
impl<I: VertexIndex> fmt::Display for Permutation<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_identity() {
            return f.write_str("()");
        }
        let next = |point: usize| self.images[point].get();
        let cycle =
            |start| core::iter::successors(Some(start), move |&point| Some(next(point)).filter(|&next| next != start));
        // Marks only save time, and `to_string` would panic on an error.
        let mut is_written = fallible::filled(self.degree(), false).ok();
        for start in (0..self.degree()).filter(|&point| next(point) > point) {
            let is_least = match &mut is_written {
                Some(marks) if marks[start] => false,
                Some(marks) => (cycle(start).for_each(|point| marks[point] = true), true).1,
                None => cycle(start).all(|point| point >= start),
            };
            if is_least {
                write_cycle(cycle(start), f)?;
            }
        }
        Ok(())
    }
}

fn name_once(named: &mut [bool], point: usize) -> Result<(), Error> {
    check_vertex(point, named.len())?;
    if core::mem::replace(&mut named[point], true) { Err(Error::NotAPermutation { point }) } else { Ok(()) }
}
