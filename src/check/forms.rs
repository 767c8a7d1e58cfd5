//! The two tests of any canonical form: isomorphic graphs share it, and no others do.

use alloc::vec::Vec;
use core::slice;

use super::{
    Counterexample, Fault, brute_force, brute_force_isomorphic,
    trials::{Failure, Trials, find_counterexample, relabel},
};
use crate::{Error, Graph, Options, Solver, VertexIndex, fallible};

/// How a test says that the labeler, or the judge of isomorphism, gave no answer.
const GAVE_UP: Error = Error::Cancelled;

/// The work after which two graphs of one form are left unjudged: about a second.
const MAX_WORK: u64 = 300_000_000;

/// Tests that `form` gives one value for a graph and for that many random relabelings of it.
///
/// Every value counts as a form, an error too. For a function that may give up, use [`labeler`].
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
    mut form: impl FnMut(&Graph<I>) -> F,
) -> Result<Option<Counterexample<I>>, Error> {
    let mut labeler = Labeler(|graph: &Graph<I>| Some(form(graph)));
    find_counterexample(graph, Trials::new(relabelings, seed), &mut |graphs, trials| labeler.test(graphs, trials))
}

/// Tests that `form` is a canonical form on these graphs: each keeps its form under that many random relabelings, and
/// two have the same form only if they are isomorphic.
///
/// The labeler gives up on a graph by returning `None`, and that graph is skipped. Forms are compared pair by pair, so
/// pass thousands of graphs and not millions. A digraph is never compared with an undirected graph.
///
/// ```
/// use isotrace::{Graph, check, families};
///
/// let triangles = Graph::from_edges(6, [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])?;
/// let graphs: [Graph; 2] = [families::cycle(6)?, triangles];
/// assert!(check::labeler(&graphs, 10, 0, |graph| graph.canonical_form().ok())?.is_none());
///
/// // The number of edges is invariant, but it is no form.
/// let counterexample = check::labeler(&graphs, 10, 0, |graph| Some(graph.edge_count()))?.unwrap();
/// assert_eq!(counterexample.fault(), check::Fault::SharedForm);
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// If more than half of the graphs were skipped, or memory runs out.
pub fn labeler<I: VertexIndex, F: PartialEq>(
    graphs: &[Graph<I>],
    relabelings: usize,
    seed: u64,
    form: impl FnMut(&Graph<I>) -> Option<F>,
) -> Result<Option<Counterexample<I>>, Error> {
    let (mut labeler, mut tally) = (Labeler(form), Tally::default());
    match labeler.first_failure(graphs, Trials::new(relabelings, seed), &mut tally)? {
        Some(failure) => failure.shrink(&mut |graphs, trials| labeler.test(graphs, trials)).map(Some),
        None => tally.require_most().map(|()| None),
    }
}

/// Counts the graphs that got a verdict, and those that did not.
#[derive(Default)]
pub(super) struct Tally {
    judged: u64,
    skipped: u64,
}

impl Tally {
    /// A test that skips most of its graphs has shown nothing.
    pub(super) fn require_most(&self) -> Result<(), Error> {
        let cause = "most graphs were skipped, since the labeler gave up on them or they were too hard to compare";
        if self.skipped > self.judged { Err(Error::Invalid { cause }) } else { Ok(()) }
    }
}

/// A function from a graph to its form, or to `None` where it gives up.
pub(super) struct Labeler<L>(pub(super) L);

impl<L> Labeler<L> {
    /// Tests one graph for invariance, or a pair for distinctness.
    pub(super) fn test<I: VertexIndex, F: PartialEq>(
        &mut self,
        graphs: &[Graph<I>],
        trials: &mut Trials,
    ) -> Result<(), Fault>
    where
        L: FnMut(&Graph<I>) -> Option<F>,
    {
        let [a, b] = graphs else {
            return graphs.iter().try_for_each(|graph| invariant_form(graph, trials, &mut self.0).map(drop));
        };
        let are_equal = self.0(a).ok_or(GAVE_UP)? == self.0(b).ok_or(GAVE_UP)?;
        Fault::SharedForm.unless(!are_equal || are_isomorphic(a, b)?)
    }

    /// Tests each graph for invariance, and against the first graph before it that has its form.
    pub(super) fn first_failure<I: VertexIndex, F: PartialEq>(
        &mut self,
        graphs: &[Graph<I>],
        trials: Trials,
        tally: &mut Tally,
    ) -> Result<Option<Failure<I>>, Error>
    where
        L: FnMut(&Graph<I>) -> Option<F>,
    {
        let mut classes: Vec<(&Graph<I>, F)> = Vec::new();
        for graph in graphs {
            let mut form = None;
            let mut outcome = trials.run(slice::from_ref(graph), &mut |_, trials| {
                invariant_form(graph, trials, &mut self.0).map(|found| form = Some(found))
            });
            if let Some(form) = form {
                match classes.iter().find(|class| class.0.is_directed() == graph.is_directed() && class.1 == form) {
                    Some((first, _)) => {
                        let pair = [first.with_index()?, graph.with_index()?];
                        outcome = trials.run(&pair, &mut |pair, trials| self.test(pair, trials));
                    }
                    None => fallible::push(&mut classes, (graph, form))?,
                }
            }
            match outcome {
                Ok(None) => tally.judged += 1,
                Err(GAVE_UP) => tally.skipped += 1,
                failure => return failure,
            }
        }
        Ok(None)
    }
}

/// The form of a graph, if each relabeling that gets a form gets this one. A labeler may give up on some of them only.
fn invariant_form<I: VertexIndex, F: PartialEq>(
    graph: &Graph<I>,
    trials: &mut Trials,
    form: &mut impl FnMut(&Graph<I>) -> Option<F>,
) -> Result<F, Fault> {
    let expected = form(graph).ok_or(GAVE_UP)?;
    let (mut tried, mut compared) = (false, false);
    while let Some(seed) = trials.next_seed() {
        tried = true;
        if let Some(found) = form(&relabel(graph, seed)?) {
            Fault::FormNotInvariant.unless(found == expected)?;
            compared = true;
        }
    }
    if tried && !compared { Err(GAVE_UP.into()) } else { Ok(expected) }
}

/// Judges by brute force where that reaches. Beyond it the solver's map is checked, but its "no" is trusted.
fn are_isomorphic<I: VertexIndex>(a: &Graph<I>, b: &Graph<I>) -> Result<bool, Fault> {
    if a.vertex_count().max(b.vertex_count()) <= brute_force::MAX_VERTICES {
        return Ok(brute_force_isomorphic(a, b)?);
    }
    // The solver for the default index type is compiled already.
    let (a, b) = (a.with_index::<u32>()?, b.with_index()?);
    match Solver::new(Options::default().max_work(MAX_WORK)).isomorphism(&a, &b) {
        Ok(Some(map)) => super::labeling(&a, map.new_of_old(), &b).map(|()| true),
        Ok(None) => Ok(false),
        Err(Error::WorkLimit { .. }) => Err(GAVE_UP.into()),
        Err(error) => Err(error.into()),
    }
}
