//! The reusable solver, and the one-call conveniences on top of it.

mod form;
mod isomorphisms;
mod workspace;

use alloc::boxed::Box;
use core::fmt;

use self::workspace::Workspace;
pub use self::{form::CanonicalForm, isomorphisms::Isomorphisms};
use crate::{
    Automorphisms, Error, Graph, Labeling, Options, Permutation, Stats, VertexIndex, fallible,
    meter::Meter,
    rules::Rules,
    search::{Goal, Mismatch, Request, Turn},
};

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
    options: Options,
    meter: Meter,
    workspace: Workspace<I>,
}

impl<I: VertexIndex> Solver<I> {
    /// A solver that holds no memory yet.
    pub fn new(options: Options) -> Self {
        Self { workspace: Workspace::new(options.scheme), meter: Meter::default(), options }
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
        self.meter.start(&self.options);
        self.solve(graph, Goal::Form, Rules::of(self.options.scheme)?, known, None)?;
        Ok(&self.workspace.form)
    }

    /// The automorphism group of a graph. This is often much cheaper than the form.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn automorphisms(&mut self, graph: &Graph<I>) -> Result<&Automorphisms<I>, Error> {
        self.meter.start(&self.options);
        self.solve(graph, Goal::Group, Rules::fastest(self.options.scheme)?, &[], None)?;
        Ok(&self.workspace.group)
    }

    /// A labeling that turns `from` into `to`, or `None` if they are not isomorphic.
    ///
    /// It is checked against the edges. It belongs to the caller, and does not count against the byte budget.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn isomorphism(&mut self, from: &Graph<I>, to: &Graph<I>) -> Result<Option<Labeling<I>>, Error> {
        self.meter.start(&self.options);
        let outline = |graph: &Graph<I>| (graph.directed, graph.vertex_count(), graph.edge_count(), graph.loop_count);
        if outline(from) != outline(to) {
            return Ok(None);
        }
        let rules = Rules::fastest(self.options.scheme)?;
        // With equal numbers of vertices and edges, the two may still differ in which kernel takes them.
        if rules.reductions.is_some() && rules.is_small_graph(from) == rules.is_small_graph(to) {
            let map = self.match_orders([from, to], rules, [Some(Turn::First), Some(Turn::Second)])?;
            if map.is_some() || matches!(self.workspace.mismatch, Mismatch::Proves | Mismatch::Refuted) {
                return Ok(map);
            }
        }
        self.match_orders([from, to], rules, [None; 2])
    }

    /// The map between the orders that the two graphs are given, if it is an isomorphism.
    fn match_orders(
        &mut self,
        [from, to]: [&Graph<I>; 2],
        rules: &Rules,
        turns: [Option<Turn>; 2],
    ) -> Result<Option<Labeling<I>>, Error> {
        self.solve(from, Goal::Form, rules, &[], turns[0])?;
        let mut images = fallible::collect(self.workspace.form.labeling.new_of_old.iter().copied())?;
        self.solve(to, Goal::Form, rules, &[], turns[1])?;
        images.iter_mut().for_each(|image| *image = self.workspace.form.labeling.old_of_new[image.get()]);
        let forward = Permutation { images };
        let map = Labeling { old_of_new: forward.inverse()?.images, new_of_old: forward.images };
        let image = &mut self.workspace.form.graph;
        self.workspace.relabeler.write((from, &map), image, &mut self.meter)?;
        Ok((image == to).then_some(map))
    }

    /// Sets a function that is called at the start of each solve and then about every millisecond of work.
    /// When it returns `true`, the call ends with [`Error::Cancelled`].
    pub fn set_cancel_hook(&mut self, hook: impl FnMut(&Stats) -> bool + Send + 'static) {
        self.meter.hook = Some(Box::new(hook));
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

    fn solve(
        &mut self,
        graph: &Graph<I>,
        goal: Goal,
        rules: &Rules,
        known: &[Permutation<I>],
        turn: Option<Turn>,
    ) -> Result<(), Error> {
        // Memory that was only to save time, or is left from other graphs, may crowd out what is needed later.
        let budget = self.options.max_bytes;
        let mut retries = [7, 6, 4, 0].map(|eighths| budget / 8 * eighths).into_iter();
        let request = Request { rules, hints: known, options: &self.options, turn };
        loop {
            let outcome = self.workspace.solve(graph, goal, request, &mut self.meter);
            match (outcome, retries.next()) {
                (Err(Error::MemoryLimit { .. }), Some(spare_limit)) => {
                    self.workspace = Workspace::new(self.options.scheme);
                    (self.meter.used, self.meter.spare_limit) = (0, spare_limit);
                }
                _ => return outcome,
            }
        }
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

/// A debug build shares generic code with the crates that use it. Naming the solver here compiles it once for all the
/// test programs.
#[cfg(all(debug_assertions, feature = "proptest"))]
#[used]
static SHARED: fn(&mut Solver, &Graph) -> bool = |solver, graph| solver.isomorphism(graph, graph).is_ok();
