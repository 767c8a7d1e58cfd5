//! A renaming of vertices, held in both directions.

use alloc::vec::Vec;

use crate::{Error, Permutation, VertexIndex};

/// A renaming of a graph's vertices, with one name for each direction.
///
/// ```
/// use isotrace::Labeling;
///
/// let labeling = Labeling::<u8>::from_new_of_old([2, 0, 1])?;
/// assert_eq!(labeling.new_of_old()[0], 2); // vertex 0 becomes 2
/// assert_eq!(labeling.old_of_new()[2], 0); // and 2 is what was 0
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Labeling<I = u32> {
    pub(crate) new_of_old: Vec<I>,
    pub(crate) old_of_new: Vec<I>,
}

impl<I: VertexIndex> Labeling<I> {
    /// The labeling that gives vertex 0 the first name listed, vertex 1 the second, and so on.
    ///
    /// # Errors
    /// If the names are not a permutation of `0..n`, or `I` is too narrow.
    pub fn from_new_of_old(names: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let forward = Permutation::from_images(names)?;
        Ok(Self { old_of_new: forward.inverse()?.images, new_of_old: forward.images })
    }

    /// The labeling that names the first vertex listed 0, the second 1, and so on.
    ///
    /// # Errors
    /// As for [`from_new_of_old`](Self::from_new_of_old).
    pub fn from_old_of_new(vertices: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        Self::from_new_of_old(vertices).map(Self::inverse)
    }

    /// Entry `v` is the new name of the old vertex `v`.
    pub fn new_of_old(&self) -> &[I] {
        &self.new_of_old
    }

    /// Entry `v` is the old vertex that is now named `v`.
    pub fn old_of_new(&self) -> &[I] {
        &self.old_of_new
    }

    /// The labeling that undoes this one.
    #[must_use]
    pub fn inverse(self) -> Self {
        Self { new_of_old: self.old_of_new, old_of_new: self.new_of_old }
    }
}

/// The permutation that sends each old name to the new one.
impl<I> From<Labeling<I>> for Permutation<I> {
    fn from(labeling: Labeling<I>) -> Self {
        Self { images: labeling.new_of_old }
    }
}
