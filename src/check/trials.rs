//! Runs a test under random relabelings, and turns its failure into a counterexample.

use alloc::{string::String, vec::Vec};

use super::{Counterexample, Fault, shrink::shrink};
use crate::{Error, Graph, VertexIndex, fallible, families::random_labeling};

/// A fault may show under few labelings, so a candidate for a smaller counterexample gets at least this many.
const RELABELINGS_TO_SHRINK: usize = 8;

/// A test of one graph, or of a pair.
pub(super) type Test<'a, I> = &'a mut dyn FnMut(&[Graph<I>], &mut Trials) -> Result<(), Fault>;

/// Hands out consecutive seeds, and remembers the one in use.
#[derive(Clone, Copy)]
pub(super) struct Trials {
    current: u64,
    next: u64,
    left: usize,
}

impl Trials {
    pub(super) fn new(relabelings: usize, seed: u64) -> Self {
        Self { current: seed, next: seed, left: relabelings }
    }

    pub(super) fn next_seed(&mut self) -> Option<u64> {
        self.left = self.left.checked_sub(1)?;
        (self.current, self.next) = (self.next, self.next.wrapping_add(1));
        Some(self.current)
    }

    /// Runs a test. A limit is no failure, and comes back as an error.
    pub(super) fn run<I: VertexIndex>(self, graphs: &[Graph<I>], test: Test<I>) -> Result<Option<Failure<I>>, Error> {
        let mut trials = self;
        let (fault, panic_message) = match catch_panic(|| test(graphs, &mut trials)) {
            Ok(Ok(())) => return Ok(None),
            Ok(Err(Fault::Error(error))) if error.is_limit() => return Err(error),
            Ok(Err(fault)) => (fault, None),
            Err(message) => (Fault::Panic, message),
        };
        let mut copies = Vec::new();
        for graph in graphs {
            fallible::push(&mut copies, graph.with_index()?)?;
        }
        Ok(Some(Failure { graphs: copies, trials: self, seed: trials.current, fault, panic_message }))
    }
}

/// Gives the message of a panic, if it is text. The labeler is called again afterward, and must cope with that.
#[cfg(feature = "std")]
fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Option<String>> {
    std::panic::catch_unwind(core::panic::AssertUnwindSafe(work)).map_err(|payload| match payload.downcast() {
        Ok(message) => Some(*message),
        Err(payload) => payload.downcast_ref::<&str>().map(|&message| message.into()),
    })
}

#[cfg(not(feature = "std"))]
fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Option<String>> {
    Ok(work())
}

/// A test that has failed, before shrinking.
pub(super) struct Failure<I: VertexIndex> {
    /// One graph, or a pair.
    graphs: Vec<Graph<I>>,
    /// The trials as they were before the test.
    trials: Trials,
    /// The seed of the relabeling that showed the fault.
    seed: u64,
    fault: Fault,
    panic_message: Option<String>,
}

impl<I: VertexIndex> Failure<I> {
    /// Whether shrinking may go from one failure to the other. Many labelers panic on a graph with no vertices, and
    /// that must not take the place of the fault that was found. The numbers in a message change with the graph.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        fn words(message: &Option<String>) -> impl Iterator<Item = char> {
            message.iter().flat_map(|message| message.chars()).filter(|letter| letter.is_alphabetic())
        }
        (self.fault == Fault::Panic) == (other.fault == Fault::Panic)
            && self.graphs.len() == other.graphs.len()
            && words(&self.panic_message).eq(words(&other.panic_message))
    }

    /// Shrinks the graphs for as long as the test fails on them. Reaching a limit counts as passing.
    pub(super) fn shrink(mut self, test: Test<I>) -> Result<Counterexample<I>, Error> {
        let trials = Trials { left: self.trials.left.max(RELABELINGS_TO_SHRINK), ..self.trials };
        let mut start = Vec::new();
        for graph in &self.graphs {
            fallible::push(&mut start, graph.with_index()?)?;
        }
        let is_fully_shrunk = shrink(start, |candidate| {
            let smaller = trials.run(candidate, test).ok().flatten().filter(|smaller| smaller.is_like(&self));
            smaller.map(|smaller| self = smaller).is_some()
        })?;
        let Self { graphs, seed, fault, panic_message, .. } = self;
        let mut graphs = graphs.into_iter();
        let (graph, other) = (graphs.next().ok_or(Error::Internal)?, graphs.next());
        let relabeled = relabel(&graph, seed)?;
        Ok(Counterexample { graph, relabeled, other, seed, fault, panic_message, is_fully_shrunk })
    }
}

pub(super) fn relabel<I: VertexIndex>(graph: &Graph<I>, seed: u64) -> Result<Graph<I>, Error> {
    graph.relabeled(&random_labeling(graph.vertex_count(), seed)?)
}

/// Runs a test on one graph, and shrinks the graph if it fails.
pub(super) fn find_counterexample<I: VertexIndex>(
    graph: &Graph<I>,
    trials: Trials,
    test: Test<I>,
) -> Result<Option<Counterexample<I>>, Error> {
    trials.run(core::slice::from_ref(graph), test)?.map(|failure| failure.shrink(test)).transpose()
}
