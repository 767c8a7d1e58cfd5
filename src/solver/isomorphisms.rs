//! Every automorphism or isomorphism, one at a time.
//!
//! Each automorphism is one product of coset representatives, one from each level of a chain of point stabilizers.
//! The levels turn like an odometer, the first one fastest, so level k is not needed before 2ᵏ elements are out.
//! Only then is it computed, as the group of the graph with k vertices colored apart. However large the group, the
//! chain never grows deeper than the logarithm of the number of elements taken.

use alloc::vec::Vec;
use core::{borrow::BorrowMut, fmt, iter::FusedIterator};

use crate::{Error, Graph, Labeling, Permutation, Solver, VertexIndex, fallible, group::Tour};

/// A lazy iterator over all automorphisms of a graph, or all isomorphisms between two, in no promised order.
///
/// `S` is a [`Solver`] or a `&mut` to one. It is called about log₂ k times for k maps, and its limits hold for each
/// such call. After an error the iterator is empty.
///
/// ```
/// use isotrace::{Graph, Isomorphisms, Solver};
///
/// let pentagon: Graph = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5)))?;
/// let pentagram = Graph::from_edges(5, (0..5).map(|v| (v, (v + 2) % 5)))?;
/// assert_eq!(Isomorphisms::between(&pentagon, &pentagram, Solver::default())?.count(), 10);
///
/// // The first of 1000! come at once.
/// let mut all = Isomorphisms::of(&Graph::<u16>::from_edges(1000, [])?, Solver::default())?;
/// assert!(all.next().unwrap()?.is_identity());
/// assert!(!all.next().unwrap()?.is_identity());
/// # Ok::<(), isotrace::Error>(())
/// ```
pub struct Isomorphisms<I, S> {
    solver: S,
    /// Colored so that its group fixes the base point of each level, and nothing more.
    graph: Graph<I>,
    levels: Vec<Tour<I>>,
    /// The latest map: the first one, after the moves that each tour has made so far.
    images: Vec<I>,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Fresh,
    Started,
    Finished,
}

impl<I: VertexIndex, S: BorrowMut<Solver<I>>> Isomorphisms<I, S> {
    /// The automorphisms of a graph, the identity first.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn of(graph: &Graph<I>, solver: S) -> Result<Self, Error> {
        let images = Permutation::identity(graph.vertex_count())?.images;
        Ok(Self { solver, graph: graph.with_index()?, levels: Vec::new(), images, state: State::Fresh })
    }

    /// The maps that turn `from` into `to`. There are none if the two are not isomorphic.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn between(from: &Graph<I>, to: &Graph<I>, mut solver: S) -> Result<Self, Error> {
        Ok(match solver.borrow_mut().isomorphism(from, to)? {
            Some(Labeling { new_of_old: images, .. }) => Self { images, ..Self::of(from, solver)? },
            None => Self { state: State::Finished, ..Self::of(&Graph::default(), solver)? },
        })
    }

    /// Lends the next map, which spares a copy: entry `v` is the image of the vertex `v`.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn next_images(&mut self) -> Result<Option<&[I]>, Error> {
        let found = match core::mem::replace(&mut self.state, State::Finished) {
            State::Fresh => true,
            State::Started => self.advance()?,
            State::Finished => false,
        };
        if found {
            self.state = State::Started;
        }
        Ok(found.then_some(&self.images[..]))
    }

    fn advance(&mut self) -> Result<bool, Error> {
        // A tour that ends has undone its moves, so the next level moves as if the earlier ones were not there.
        if self.levels.iter_mut().any(|level| level.advance(&mut self.images)) {
            return Ok(true);
        }
        let group = self.solver.borrow_mut().automorphisms(&self.graph)?;
        let Some(mut level) = Tour::of_largest_orbit(group)? else { return Ok(false) };
        // Orbits as colors keep the group, and leave the number of vertices free as a color.
        self.graph.colors.iter_mut().zip(group.orbits()).for_each(|(color, least)| *color = least.get() as u32);
        self.graph.colors[level.base_point()] = group.orbits().len() as u32;
        let moved = level.advance(&mut self.images);
        fallible::push(&mut self.levels, level)?;
        Ok(moved)
    }
}

impl<I: VertexIndex, S: BorrowMut<Solver<I>>> Iterator for Isomorphisms<I, S> {
    type Item = Result<Permutation<I>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let images = self.next_images().transpose()?.and_then(|images| fallible::collect(images.iter().copied()));
        Some(images.map(|images| Permutation { images }).inspect_err(|_| self.state = State::Finished))
    }
}

impl<I: VertexIndex, S: BorrowMut<Solver<I>>> FusedIterator for Isomorphisms<I, S> {}

impl<I, S> fmt::Debug for Isomorphisms<I, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Isomorphisms").field("state", &self.state).finish_non_exhaustive()
    }
}
