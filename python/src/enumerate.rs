//! One graph of each class on a number of vertices.

use std::sync::Mutex;

use isotrace::{
    Error, LabeledGraph, SmallGraph,
    enumerate::{Enumeration, Graphs},
};
use pyo3::prelude::*;

use crate::{
    error::{guard, raise},
    graph::Graph,
    solving::{Watch, duration},
};

/// The nodes of the search between two looks at the clock.
const LOOK_INTERVAL: u32 = 1 << 6;
/// The nodes between two turns for Python's other threads, in a search that holds the interpreter lock.
const TURN_INTERVAL: u32 = 1 << 12;

/// The keywords of `isotrace.enumerate_graphs`. Both ends of a range belong to it.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Wishes {
    connected: bool,
    edges: (usize, Option<usize>),
    degree: (usize, Option<usize>),
    triangle_free: bool,
    square_free: bool,
    bipartite: bool,
    shard: (usize, usize),
    keep: Option<Py<PyAny>>,
    timeout: Option<f64>,
}

type Cancel<'a> = &'a mut (dyn FnMut() -> bool + Send);

/// An enumeration, whatever the width of its small graphs.
trait Stream: Send {
    fn next_graph(&mut self, cancel: Cancel<'_>) -> Result<Option<LabeledGraph>, Error>;
    fn count_rest(&mut self, cancel: Cancel<'_>) -> Result<u64, Error>;
}

impl<const N: usize, F: FnMut(&SmallGraph<N>) -> bool + Send> Stream for Graphs<N, F> {
    fn next_graph(&mut self, cancel: Cancel<'_>) -> Result<Option<LabeledGraph>, Error> {
        self.next_until(cancel)?.as_ref().map(widen).transpose()
    }

    fn count_rest(&mut self, cancel: Cancel<'_>) -> Result<u64, Error> {
        let mut count = 0;
        while self.next_until(&mut *cancel)?.is_some() {
            count += 1;
            if cancel() {
                return Err(Error::Cancelled);
            }
        }
        Ok(count)
    }
}

fn widen<const N: usize>(graph: &SmallGraph<N>) -> Result<LabeledGraph, Error> {
    isotrace::Graph::try_from(graph).map(LabeledGraph::from)
}

/// An iterator over the graphs. The timeout holds for each step.
#[pyclass(module = "isotrace._core")]
pub struct Enumerated {
    /// Never locked: Python's borrow check gives one thread at a time access. After an error there is none.
    graphs: Mutex<Option<Box<dyn Stream>>>,
    watch: Watch,
}

fn start<const N: usize>(
    enumeration: Enumeration,
    keep: Option<Py<PyAny>>,
    watch: Watch,
) -> Result<Box<dyn Stream>, Error> {
    let Some(keep) = keep else { return Ok(Box::new(enumeration.graphs::<N>()?)) };
    let keeps = move |graph: &SmallGraph<N>| {
        let ask = |py: Python<'_>| keep.call1(py, (Graph::numbered(py, widen(graph))?,))?.is_truthy(py);
        !watch.must_stop() && Python::attach(ask).map_err(|error| watch.stop(error)).unwrap_or(false)
    };
    Ok(Box::new(enumeration.graphs_where::<N, _>(keeps)?))
}

#[pymethods]
impl Enumerated {
    #[new]
    fn new(order: usize, wishes: Wishes) -> PyResult<Self> {
        let range = |(least, most): (usize, Option<usize>)| least..=most.unwrap_or(usize::MAX);
        let enumeration = Enumeration::new(order)
            .connected(wishes.connected)
            .edges(range(wishes.edges))
            .degree(range(wishes.degree))
            .triangle_free(wishes.triangle_free)
            .square_free(wishes.square_free)
            .bipartite(wishes.bipartite)
            .shard(wishes.shard.0, wishes.shard.1);
        let watch = Watch::new(duration(wishes.timeout)?);
        let start = if order <= 16 { start::<16> } else { start::<64> };
        let graphs = guard(|| watch.explain(start(enumeration, wishes.keep, watch.clone())))?;
        Ok(Self { graphs: Mutex::new(Some(graphs)), watch })
    }

    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Graph>> {
        // Most steps are far shorter than it may take to get the interpreter lock back, so only a long one lets go of it.
        let graph = self.step(|graphs, cancel| {
            let mut nodes = 0u32;
            graphs.next_graph(&mut || {
                nodes = nodes.wrapping_add(1);
                if nodes.is_multiple_of(TURN_INTERVAL) {
                    Python::attach(|py| py.detach(|| ()));
                }
                cancel()
            })
        })?;
        graph.map(|graph| Graph::numbered(py, Ok(graph))).transpose()
    }

    /// The number of the graphs that are left, none of which becomes an object.
    fn count(&mut self, py: Python<'_>) -> PyResult<u64> {
        self.step(|graphs, cancel| py.detach(|| graphs.count_rest(cancel)))
    }
}

impl Enumerated {
    fn step<T: Default>(&mut self, step: impl FnOnce(&mut dyn Stream, Cancel<'_>) -> Result<T, Error>) -> PyResult<T> {
        guard(|| {
            let (slot, mut nodes) = (self.graphs.get_mut().map_err(|_| raise(Error::Internal))?, 0u32);
            let Some(mut graphs) = slot.take() else { return Ok(T::default()) };
            self.watch.restart();
            let mut cancel = || {
                nodes = nodes.wrapping_add(1);
                nodes.is_multiple_of(LOOK_INTERVAL) && self.watch.must_stop()
            };
            let outcome = self.watch.explain(step(&mut *graphs, &mut cancel))?;
            *slot = Some(graphs);
            Ok(outcome)
        })
    }
}
