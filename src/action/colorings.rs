//! Colorings and subsets up to symmetry. A subset is a coloring with two colors.
//!
//! Both searches walk a tree whose nodes are the colorings, one from each orbit. The root is all 0, and a child has one
//! more point of another color.

use alloc::vec::Vec;
use core::{borrow::BorrowMut, fmt, iter::FusedIterator};

use super::{Action, augmentation::Augmentation, orderly::Orderly};
use crate::{Error, Result, Solver, fallible};

/// Which colorings are wanted.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub colors: u32,
    /// The least and the most points whose color is not 0.
    pub least: usize,
    pub most: usize,
}

#[expect(clippy::large_enum_variant, reason = "there is one for each iterator, and a box cannot be allocated fallibly")]
enum Search {
    Orderly(Orderly),
    Augmentation(Augmentation),
    Ended,
}

/// A lazy iterator over one coloring from each orbit, from [`Action::colorings`]. After an error it is empty.
pub struct Colorings<S> {
    solver: S,
    search: Search,
    colors: Vec<u32>,
    is_root_due: bool,
}

/// A lazy iterator over one subset from each orbit, from [`Action::subsets`]. After an error it is empty.
#[derive(Debug)]
pub struct Subsets<S> {
    colorings: Colorings<S>,
    /// The color of the members. A large subset is found as its complement.
    inside: u32,
}

impl Action {
    /// One from each orbit of the colorings with the colors `0..count`, as a color for each point.
    ///
    /// Colors are never renamed, and not all need occur. Which member of an orbit comes, and when, is not promised.
    /// `solver` is a [`Solver`] or a `&mut` to one.
    ///
    /// # Errors
    /// If there are 2³² colors or more, or a limit is reached.
    pub fn colorings<S: BorrowMut<Solver>>(&self, count: usize, solver: S) -> Result<Colorings<S>, Error> {
        let colors = count.try_into().map_err(|_| Error::Invalid { cause: "the number of colors must fit 32 bits" })?;
        let most = if colors > 1 { self.degree() } else { 0 };
        self.search((colors > 0 || self.degree() == 0).then_some(Wanted { colors, least: 0, most }), solver)
    }

    /// One from each orbit of the sets of `size` points, each in ascending order. The rest is as for
    /// [`colorings`](Self::colorings).
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn subsets<S: BorrowMut<Solver>>(&self, size: usize, solver: S) -> Result<Subsets<S>, Error> {
        let smaller = self.degree().checked_sub(size).map(|others| others.min(size));
        let colorings = self.search(smaller.map(|size| Wanted { colors: 2, least: size, most: size }), solver)?;
        Ok(Subsets { colorings, inside: (smaller == Some(size)).into() })
    }

    fn search<S: BorrowMut<Solver>>(&self, wanted: Option<Wanted>, mut solver: S) -> Result<Colorings<S>> {
        let search = match wanted.filter(|wanted| wanted.most > 0) {
            None => Search::Ended,
            Some(wanted) => {
                match solver.borrow_mut().as_one_call(|solver| Orderly::new(&self.group, wanted, solver))? {
                    Some(orderly) => Search::Orderly(orderly),
                    None => Search::Augmentation(Augmentation::new(self, wanted)?),
                }
            }
        };
        let is_root_due = wanted.is_some_and(|wanted| wanted.least == 0);
        Ok(Colorings { solver, search, colors: fallible::filled(self.degree(), 0)?, is_root_due })
    }
}

impl<S: BorrowMut<Solver>> Colorings<S> {
    /// Lends the next coloring, which spares a copy.
    ///
    /// # Errors
    /// If a limit is reached.
    #[inline]
    pub fn next_colors(&mut self) -> Result<Option<&[u32]>, Error> {
        let (solver, colors) = (self.solver.borrow_mut(), &mut self.colors[..]);
        let found = match &mut self.search {
            _ if core::mem::take(&mut self.is_root_due) => Ok(true),
            Search::Orderly(search) => search.advance(colors, solver),
            Search::Augmentation(search) => solver.as_one_call(|solver| search.advance(colors, solver)),
            Search::Ended => Ok(false),
        };
        if !matches!(found, Ok(true)) {
            self.search = Search::Ended;
        }
        Ok(found?.then_some(&self.colors[..]))
    }
}

impl<S: BorrowMut<Solver>> Iterator for Colorings<S> {
    type Item = Result<Vec<u32>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let colors = self.next_colors().transpose()?.and_then(|colors| fallible::collect(colors.iter().copied()));
        Some(colors.inspect_err(|_| self.search = Search::Ended))
    }
}

impl<S: BorrowMut<Solver>> Iterator for Subsets<S> {
    type Item = Result<Vec<u32>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let members = self.colorings.next_colors().transpose()?.and_then(|colors| {
            fallible::collect((0..).zip(colors).filter(|&(_, &color)| color == self.inside).map(|(point, _)| point))
        });
        Some(members.inspect_err(|_| self.colorings.search = Search::Ended))
    }
}

impl<S: BorrowMut<Solver>> FusedIterator for Colorings<S> {}

impl<S: BorrowMut<Solver>> FusedIterator for Subsets<S> {}

impl<S> fmt::Debug for Colorings<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Colorings").field("latest", &self.colors).finish_non_exhaustive()
    }
}
