//! Tests under random relabelings, and their counterexamples.

use core::fmt;

use super::{Fault, shrink::shrink};
use crate::{Error, Graph, VertexIndex, families::random_labeling};

/// A fault may show under few labelings, so a candidate for a smaller counterexample gets at least this many.
const RELABELINGS_TO_SHRINK: usize = 8;

/// A shrunk graph on which a test fails.
#[derive(Clone, Debug)]
pub struct Counterexample<I: VertexIndex = u32> {
    graph: Graph<I>,
    relabeled: Graph<I>,
    seed: u64,
    fault: Fault,
}

impl<I: VertexIndex> Counterexample<I> {
    /// The graph, with as many vertices, edges and colors removed as the failure allows.
    pub fn graph(&self) -> &Graph<I> {
        &self.graph
    }

    /// The graph under [`random_labeling`] with the [`seed`](Self::seed).
    pub fn relabeled(&self) -> &Graph<I> {
        &self.relabeled
    }

    /// The seed with which the test fails on [`graph`](Self::graph) by its first relabeling.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// What went wrong.
    pub fn fault(&self) -> Fault {
        self.fault
    }
}

impl<I: VertexIndex> fmt::Display for Counterexample<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, with seed {} on {:?}", self.fault, self.seed, self.graph)
    }
}

/// Tests that `form` gives one value for a graph and for that many random relabelings of it.
///
/// ```
/// use isotrace::{Graph, check, families};
///
/// let graph: Graph = families::random_tree(30, 0)?;
/// assert!(check::invariance(&graph, 10, 0, |graph| graph.canonical_form())?.is_none());
///
/// let first_degree = |graph: &Graph| graph.neighbors(0).len();
/// let counterexample = check::invariance(&graph, 10, 0, first_degree)?.unwrap();
/// assert_eq!((counterexample.graph().vertex_count(), counterexample.graph().edge_count()), (3, 1));
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// If memory runs out.
pub fn invariance<I: VertexIndex, F: PartialEq>(
    graph: &Graph<I>,
    relabelings: usize,
    seed: u64,
    form: impl FnMut(&Graph<I>) -> F,
) -> Result<Option<Counterexample<I>>, Error> {
    find_counterexample(graph, relabelings, seed, compare_forms(form))
}

pub(super) fn compare_forms<I: VertexIndex, F: PartialEq>(
    mut form: impl FnMut(&Graph<I>) -> F,
) -> impl FnMut(&Graph<I>, &mut Trials) -> Result<(), Fault> {
    move |graph, trials| {
        let expected = form(graph);
        while let Some(seed) = trials.next_seed() {
            Fault::FormNotInvariant.unless(form(&relabel(graph, seed)?) == expected)?;
        }
        Ok(())
    }
}

fn relabel<I: VertexIndex>(graph: &Graph<I>, seed: u64) -> Result<Graph<I>, Error> {
    graph.relabeled(&random_labeling(graph.vertex_count(), seed)?)
}

/// Hands out consecutive seeds, and remembers the one in use.
pub(super) struct Trials {
    current: u64,
    next: u64,
    left: usize,
}

impl Trials {
    pub(super) fn next_seed(&mut self) -> Option<u64> {
        self.left = self.left.checked_sub(1)?;
        (self.current, self.next) = (self.next, self.next.wrapping_add(1));
        Some(self.current)
    }
}

/// The fault that a test finds, and the seed of the relabeling that showed it.
pub(super) fn run_test<I: VertexIndex>(
    graph: &Graph<I>,
    relabelings: usize,
    seed: u64,
    test: &mut impl FnMut(&Graph<I>, &mut Trials) -> Result<(), Fault>,
) -> Result<Option<(Fault, u64)>, Error> {
    let mut trials = Trials { current: seed, next: seed, left: relabelings };
    match test(graph, &mut trials) {
        Ok(()) => Ok(None),
        Err(Fault::Error(error)) if error.is_limit() => Err(error),
        Err(fault) => Ok(Some((fault, trials.current))),
    }
}

/// Runs a test, and shrinks the graph if it fails. A limit is an error on the graph itself, and no failure on a part.
pub(super) fn find_counterexample<I: VertexIndex>(
    graph: &Graph<I>,
    relabelings: usize,
    seed: u64,
    mut test: impl FnMut(&Graph<I>, &mut Trials) -> Result<(), Fault>,
) -> Result<Option<Counterexample<I>>, Error> {
    let Some(mut failure) = run_test(graph, relabelings, seed, &mut test)? else { return Ok(None) };
    let graph = shrink(graph, |candidate| {
        let outcome = run_test(candidate, relabelings.max(RELABELINGS_TO_SHRINK), seed, &mut test);
        outcome.ok().flatten().map(|smaller| failure = smaller).is_some()
    })?;
    let (fault, seed) = failure;
    Ok(Some(Counterexample { relabeled: relabel(&graph, seed)?, graph, seed, fault }))
}
