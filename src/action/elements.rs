//! Every element of the group, one at a time.

use core::{borrow::BorrowMut, fmt, iter::FusedIterator};

use super::{Action, Orbit};
use crate::{
    Error, Isomorphisms, Permutation, Solver, fallible,
    structure::{Sequence, Structure},
};

/// A lazy iterator over all elements of a group, from [`Action::elements`]. After an error it is empty.
pub struct Elements<S> {
    degree: usize,
    /// `None` after an error.
    source: Option<Source<S>>,
}

#[allow(clippy::large_enum_variant, reason = "there is one for each iterator, and a box cannot be allocated fallibly")]
enum Source<S> {
    Graph(Isomorphisms<u32, S>),
    /// Where no graph has the group, the images of the sequence of all points are its elements.
    Orbit(Orbit<S>),
}

impl Action {
    /// Each element once, the identity first. `solver` is a [`Solver`] or a `&mut` to one.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn elements<S: BorrowMut<Solver>>(&self, solver: S) -> Result<Elements<S>, Error> {
        let degree = self.degree();
        let source = match self.problem.exact_graph() {
            Some(graph) => Source::Graph(Isomorphisms::of(graph, solver)?),
            None => Source::Orbit(self.orbit(&Structure::new(degree, Sequence(0..degree))?, solver)?),
        };
        Ok(Elements { degree, source: Some(source) })
    }
}

impl<S: BorrowMut<Solver>> Iterator for Elements<S> {
    type Item = Result<Permutation, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let copy = |images: &[u32]| fallible::collect(images[..self.degree].iter().copied());
        let images = match self.source.as_mut()? {
            Source::Graph(maps) => maps.next_images().transpose()?.and_then(copy),
            Source::Orbit(orbit) => orbit.next()?.and_then(|image| copy(image.body.items(image.body.root))),
        };
        Some(images.map(|images| Permutation { images }).inspect_err(|_| self.source = None))
    }
}

impl<S: BorrowMut<Solver>> FusedIterator for Elements<S> {}

impl<S> fmt::Debug for Elements<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Elements").field("degree", &self.degree).finish_non_exhaustive()
    }
}
