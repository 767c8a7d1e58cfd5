//! The solver's calls with a cancel hook that lasts for one call, and so may borrow.

use super::{CanonicalForm, Solver, workspace::Workspace};
use crate::{
    Automorphisms, Error, Graph, Labeling, Options, Result, Stats, VertexIndex, goal::Goal, index::compiled_once,
    meter::Meter,
};

impl<I: VertexIndex> Solver<I> {
    /// The [`canonical_form`](Self::canonical_form), unless `cancel` ends the call.
    ///
    /// It is called when the hook of [`set_cancel_hook`](Self::set_cancel_hook) would be, and beside it. It need not be
    /// `Send`, is not boxed, and may borrow, such as a timer or the scheduler to yield to.
    ///
    /// ```
    /// use isotrace::{Error, Graph, Solver};
    ///
    /// let path: Graph = Graph::from_edges(100_000, (1..100_000).map(|v| (v - 1, v)))?;
    /// let (mut solver, mut slices_left) = (Solver::default(), 3);
    /// let outcome = solver.canonical_form_until(&path, |_| {
    ///     slices_left -= 1;
    ///     slices_left == 0
    /// });
    /// assert_eq!((outcome, slices_left), (Err(Error::Cancelled), 0));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Cancelled`] once `cancel` returns `true`, or if a limit is reached.
    pub fn canonical_form_until(
        &mut self,
        graph: &Graph<I>,
        mut cancel: impl FnMut(&Stats) -> bool,
    ) -> Result<&CanonicalForm<I>, Error> {
        self.solve(graph, Goal::Form, &[], &mut cancel)?;
        Ok(&self.workspace.form)
    }

    /// The [`automorphisms`](Self::automorphisms), unless `cancel` ends the call.
    ///
    /// # Errors
    /// As for [`canonical_form_until`](Self::canonical_form_until).
    pub fn automorphisms_until(
        &mut self,
        graph: &Graph<I>,
        mut cancel: impl FnMut(&Stats) -> bool,
    ) -> Result<&Automorphisms<I>, Error> {
        self.solve(graph, Goal::Group, &[], &mut cancel)?;
        Ok(&self.workspace.group)
    }

    /// The [`form_and_group`](Self::form_and_group), unless `cancel` ends the call.
    ///
    /// # Errors
    /// As for [`canonical_form_until`](Self::canonical_form_until).
    pub fn form_and_group_until(
        &mut self,
        graph: &Graph<I>,
        mut cancel: impl FnMut(&Stats) -> bool,
    ) -> Result<(&CanonicalForm<I>, &Automorphisms<I>), Error> {
        self.solve(graph, Goal::Both, &[], &mut cancel)?;
        Ok((&self.workspace.form, &self.workspace.group))
    }

    /// The [`isomorphism`](Self::isomorphism), unless `cancel` ends the call.
    ///
    /// # Errors
    /// As for [`canonical_form_until`](Self::canonical_form_until).
    pub fn isomorphism_until(
        &mut self,
        from: &Graph<I>,
        to: &Graph<I>,
        mut cancel: impl FnMut(&Stats) -> bool,
    ) -> Result<Option<Labeling<I>>, Error> {
        type Match<I> = fn(&mut Workspace<I>, [&Graph<I>; 2], &Options, &mut Meter) -> Result<Option<Labeling<I>>>;
        let isomorphism = compiled_once!(I, Workspace::isomorphism, Match<I>);
        self.begin();
        self.resume(&mut cancel, |workspace, options, meter| isomorphism(workspace, [from, to], options, meter))
    }
}
