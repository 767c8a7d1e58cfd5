//! The reusable solver, and the one-call conveniences on top of it.

mod form;
mod isomorphisms;
#[cfg(all(test, feature = "latest", feature = "rand"))]
mod tests;
mod until;
mod workspace;

use alloc::boxed::Box;
use core::fmt;

use self::workspace::Workspace;
pub use self::{form::CanonicalForm, isomorphisms::Isomorphisms};
use crate::{
    Automorphisms, Error, Graph, Labeling, Options, Permutation, Result, Scheme, Stats, VertexIndex,
    goal::Goal,
    index::compiled_once,
    meter::{Meter, MeterWith},
};

type CancelHook = Box<dyn FnMut(&Stats) -> bool + Send>;

/// Computes canonical forms and automorphism groups within limits, and reuses its memory.
///
/// Results are lent until the next call, so a warm solver does not allocate. Every allocation is fallible, and
/// after any error the solver is as good as new.
///
/// ```
/// use isotrace::{Graph, Options, Solver};
///
/// let mut solver = Solver::new(Options::default().max_bytes(1 << 20));
/// for n in 3..100 {
///     let cycle: Graph<u8> = Graph::from_edges(n, (0..n).map(|v| (v, (v + 1) % n)))?;
///     assert_eq!(solver.automorphisms(&cycle)?.order(), (2 * n).into());
/// }
/// assert!(solver.memory_usage() <= 1 << 20);
/// # Ok::<(), isotrace::Error>(())
/// ```
pub struct Solver<I = u32> {
    pub(crate) options: Options,
    hook: Option<CancelHook>,
    /// The counts of the last call, or of the one that is running. Each run lends it a hook.
    meter: MeterWith<()>,
    /// Whether the runs are parts of one call, and so share its counts and its clock.
    is_in_call: bool,
    workspace: Workspace<I>,
}

impl<I: VertexIndex> Solver<I> {
    /// A solver that holds no memory yet.
    pub fn new(options: Options) -> Self {
        let workspace = compiled_once!(I, Workspace::new, fn(Scheme) -> Workspace<I>)(options.scheme);
        Self { workspace, hook: None, meter: MeterWith::start(&options, 0, ()), is_in_call: false, options }
    }

    /// The canonical form of a graph.
    ///
    /// # Errors
    /// If a limit is reached; see [`Error::is_limit`].
    pub fn canonical_form(&mut self, graph: &Graph<I>) -> Result<&CanonicalForm<I>, Error> {
        self.canonical_form_with(graph, &[])
    }

    /// The same form, perhaps sooner, given some of the graph's automorphisms.
    ///
    /// # Errors
    /// If one of them is none, or a limit is reached.
    pub fn canonical_form_with(
        &mut self,
        graph: &Graph<I>,
        known: &[Permutation<I>],
    ) -> Result<&CanonicalForm<I>, Error> {
        self.solve(graph, Goal::Form, known, &mut |_| false)?;
        Ok(&self.workspace.form)
    }

    /// The automorphism group of a graph. This is often much cheaper than the form.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn automorphisms(&mut self, graph: &Graph<I>) -> Result<&Automorphisms<I>, Error> {
        self.automorphisms_until(graph, |_| false)
    }

    /// The canonical form with its labeling, and the group with its orbits and order, for little more than the form costs.
    ///
    /// ```
    /// use isotrace::{Graph, Solver};
    ///
    /// let path: Graph = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
    /// let mut solver = Solver::default();
    /// let (form, group) = solver.form_and_group(&path)?;
    /// assert_eq!(form, &path.canonical_form()?);
    /// assert_eq!((group.orbits(), group.order()), (&[0, 1, 1, 0][..], 2u32.into()));
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn form_and_group(&mut self, graph: &Graph<I>) -> Result<(&CanonicalForm<I>, &Automorphisms<I>), Error> {
        self.form_and_group_until(graph, |_| false)
    }

    /// A labeling that turns `from` into `to`, or `None` if they are not isomorphic.
    ///
    /// It is checked against the edges. It belongs to the caller, and does not count against the byte budget.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn isomorphism(&mut self, from: &Graph<I>, to: &Graph<I>) -> Result<Option<Labeling<I>>, Error> {
        self.isomorphism_until(from, to, |_| false)
    }

    /// Sets a function that is called at the start of each solve and then at least about every millisecond.
    /// When it returns `true`, the call ends with [`Error::Cancelled`].
    ///
    /// A hook that borrows can be passed to one call, as to [`canonical_form_until`](Self::canonical_form_until).
    pub fn set_cancel_hook(&mut self, hook: impl FnMut(&Stats) -> bool + Send + 'static) {
        self.hook = Some(Box::new(hook));
    }

    /// What the last call cost, whether or not it succeeded.
    pub fn stats(&self) -> Stats {
        self.meter.stats
    }

    /// The heap that the solver holds now, in bytes.
    pub fn memory_usage(&self) -> usize {
        self.meter.used
    }

    /// A byte budget under which [`canonical_form`](Self::canonical_form) cannot run out of memory.
    ///
    /// For n vertices, m edges and an index type of s bytes it is
    ///
    /// ```text
    /// 16384 + (400 + 200 s) n + (64 + 16 s) m + min(n² / 32, 8.6 million)
    /// ```
    ///
    /// plus (160 + 16 s) m if the graph has arcs, loops, edge colors or parallel edges. That allows for a search as deep
    /// as the graph is large, and for another inside it, so most graphs need a fifth of it or less. For
    /// [`automorphisms`](Self::automorphisms), add 15 s for each vertex that each generator moves, and 240 for each generator.
    pub fn sufficient_bytes(graph: &Graph<I>) -> usize {
        let (vertices, edges, width) = (graph.vertex_count() as u64, graph.edge_count() as u64, size_of::<I>() as u64);
        let per_edge = 64 + 16 * width + if graph.is_plain() { 0 } else { 160 + 16 * width };
        let bytes =
            16384 + (400 + 200 * width) * vertices + per_edge * edges + (vertices * vertices / 32).min(8_600_000);
        usize::try_from(bytes).unwrap_or(usize::MAX)
    }

    /// The labeling of the canonical form, for a caller that relabels something else than the graph.
    pub(crate) fn labeling(&mut self, graph: &Graph<I>) -> Result<&Labeling<I>> {
        self.begin();
        self.resume(&mut |_| false, |workspace, options, meter| workspace.label(graph, options, meter))?;
        Ok(self.workspace.form.labeling())
    }

    /// Runs a job as one call, so that the limits hold for all its solves together. It may nest.
    pub(crate) fn as_one_call<T>(&mut self, job: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        /// Ends the call even if a hook panics.
        struct Call<'a, I>(&'a mut Solver<I>, bool);
        impl<I> Drop for Call<'_, I> {
            fn drop(&mut self) {
                self.0.is_in_call = self.1;
            }
        }
        self.begin();
        let was_in_call = core::mem::replace(&mut self.is_in_call, true);
        job(Call(self, was_in_call).0)
    }

    /// Counts work that a job does between its solves, and fails if the call must end.
    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<()> {
        if self.meter.count(work) { self.resume(&mut |_| false, |_, _, meter| meter.tick(0)) } else { Ok(()) }
    }

    /// Runs a job beside the solver, such as one on a group, under its timeout, work limit and cancel hook.
    /// What the job allocates belongs to the caller, and does not count against the byte budget.
    pub(crate) fn metered<T>(&mut self, job: impl FnOnce(&mut Meter) -> Result<T>) -> Result<T> {
        self.begin();
        self.resume(&mut |_| false, |_, _, meter| meter.outside_budget(job))
    }

    fn begin(&mut self) {
        if !self.is_in_call {
            self.meter = MeterWith::start(&self.options, self.meter.used, ());
        }
    }

    /// Runs a job in the workspace under all limits, the solver's own hook and `cancel`.
    fn resume<T>(
        &mut self,
        cancel: &mut dyn FnMut(&Stats) -> bool,
        job: impl FnOnce(&mut Workspace<I>, &Options, &mut Meter) -> Result<T>,
    ) -> Result<T> {
        let hook = |stats: &Stats| self.hook.as_mut().is_some_and(|own| own(stats)) || cancel(stats);
        let meter = &mut self.meter.with_hook(hook);
        let outcome = job(&mut self.workspace, &self.options, meter);
        self.meter = meter.with_hook(());
        outcome
    }

    fn solve(
        &mut self,
        graph: &Graph<I>,
        goal: Goal,
        known: &[Permutation<I>],
        cancel: &mut dyn FnMut(&Stats) -> bool,
    ) -> Result<()> {
        type Solve<I> = fn(&mut Workspace<I>, &Graph<I>, Goal, &[Permutation<I>], &Options, &mut Meter) -> Result<()>;
        let solve = compiled_once!(I, Workspace::solve, Solve<I>);
        self.begin();
        self.resume(cancel, |workspace, options, meter| solve(workspace, graph, goal, known, options, meter))
    }
}

impl<I: VertexIndex> Default for Solver<I> {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl<I> fmt::Debug for Solver<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("options", &self.options)
            .field("stats", &self.meter.stats)
            .finish_non_exhaustive()
    }
}

/// Shorthands for a new [`Solver`] with the default options.
impl<I: VertexIndex> Graph<I> {
    /// The canonical form in the `auto` scheme.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn canonical_form(&self) -> Result<CanonicalForm<I>, Error> {
        let mut solver = Solver::default();
        solver.canonical_form(self)?;
        Ok(solver.workspace.form)
    }

    /// The automorphism group.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn automorphisms(&self) -> Result<Automorphisms<I>, Error> {
        let mut solver = Solver::default();
        solver.automorphisms(self)?;
        Ok(solver.workspace.group)
    }

    /// The canonical form in the `auto` scheme and the automorphism group, for little more than the form costs.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn form_and_group(&self) -> Result<(CanonicalForm<I>, Automorphisms<I>), Error> {
        let mut solver = Solver::default();
        solver.form_and_group(self)?;
        Ok((solver.workspace.form, solver.workspace.group))
    }

    /// A labeling that turns this graph into the other, or `None` if they are not isomorphic.
    ///
    /// ```
    /// use isotrace::Graph;
    ///
    /// let pentagon: Graph = Graph::from_edges(5, (0..5).map(|v| (v, (v + 1) % 5)))?;
    /// let pentagram = Graph::from_edges(5, (0..5).map(|v| (v, (v + 2) % 5)))?;
    /// let map = pentagon.isomorphism(&pentagram)?.unwrap();
    /// assert_eq!(pentagon.relabeled(&map)?, pentagram);
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If memory runs out.
    pub fn isomorphism(&self, other: &Self) -> Result<Option<Labeling<I>>, Error> {
        Solver::default().isomorphism(self, other)
    }
}
