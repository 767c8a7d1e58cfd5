//! The orbit of a value, one member at a time.

use core::{borrow::BorrowMut, fmt, iter::FusedIterator};

use super::Action;
use crate::{
    Error, Solver,
    structure::{Structure, Walk},
};

/// A lazy iterator over the images of a value, from [`Action::orbit`]. After an error it is empty.
///
/// It remembers the members that it has given, and they count against the solver's byte budget.
pub struct Orbit<S> {
    solver: S,
    value: Structure,
    /// `None` after the end.
    walk: Option<Walk>,
    has_started: bool,
}

impl Action {
    /// Each image of the value once, the value itself first. `solver` is a [`Solver`] or a `&mut` to one.
    ///
    /// # Errors
    /// If the value has another number of points.
    pub fn orbit<S: BorrowMut<Solver>>(&self, value: &Structure, solver: S) -> Result<Orbit<S>, Error> {
        self.check_points(value)?;
        let walk = Some(Walk::new(value.body.try_clone()?, &self.group)?);
        Ok(Orbit { solver, value: value.with_body(value.body.try_clone()?)?, walk, has_started: false })
    }
}

impl<S: BorrowMut<Solver>> Iterator for Orbit<S> {
    type Item = Result<Structure, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let walk = self.walk.as_mut()?;
        let is_first = !core::mem::replace(&mut self.has_started, true);
        let member = self.solver.borrow_mut().as_one_call(|solver| {
            let known = if is_first { 0 } else { walk.members.len() };
            while walk.members.len() == known && walk.step(solver)?.is_some() {}
            walk.members.get(known).map(|body| self.value.with_body(body.try_clone()?)).transpose()
        });
        if !matches!(member, Ok(Some(_))) {
            self.walk = None;
        }
        member.transpose()
    }
}

impl<S: BorrowMut<Solver>> FusedIterator for Orbit<S> {}

impl<S> fmt::Debug for Orbit<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Orbit").field("value", &self.value).finish_non_exhaustive()
    }
}
