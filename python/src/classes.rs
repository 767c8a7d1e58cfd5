//! Sorts many graphs into isomorphism classes.

use std::ops::Range;

use isotrace::{ClassTable, Classify, Error, SmallGraph, Solver};
use pyo3::{prelude::*, types::PySlice};
use rayon::prelude::*;

use crate::{
    Object,
    error::{guard, push, raise},
    selector::{self, Selectors},
    solving::{Keywords, MIN_WATCHED_WORK, Settings, Watch, with_solver},
    source::{
        self, Library,
        matrix::{self, Numbers},
    },
    subject::Subject,
};

/// The vertices and edges, or the matrix entries, that are read before they are solved.
const BATCH_SIZE: usize = 1 << 18;
/// Less than this is solved before threads would have started.
const MIN_SHARED_SIZE: usize = 1 << 10;
/// A plain matrix of up to this order becomes bit rows at once, without adjacency lists.
const MAX_SMALL: usize = 32;

/// The classes met so far.
#[pyclass(module = "isotrace._core")]
#[derive(Default)]
pub struct Classes {
    table: ClassTable,
}

#[pymethods]
impl Classes {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Whether the graph is the first of its class.
    fn add<'py>(&mut self, graph: &Object<'py>, labels: selector::Keywords<'py>, how: Keywords<'py>) -> PyResult<bool> {
        guard(|| {
            let (py, mut settings, mut key) = (graph.py(), Settings::new(how)?, Vec::new());
            settings.scheme = settings.scheme.fastest();
            let graph = Subject::read(graph, &Selectors::new(labels)?)?;
            settings.solve(py, graph.is_tiny(), |solver| graph.append_class_key(solver, &mut key))?;
            Ok(self.table.insert(&key, &[]).map_err(raise)?.is_none())
        })
    }
}

/// Keys, one after another.
#[derive(Default)]
struct Keys {
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Keys {
    fn iter(&self) -> impl Iterator<Item = &[u8]> {
        [0].iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| &self.bytes[start..end])
    }
}

struct Sorter {
    settings: Settings,
    watch: Watch,
    /// The value of a key is the index of the first graph that had it.
    table: ClassTable,
    first_of_graph: Vec<usize>,
}

impl Sorter {
    fn add_batch(
        &mut self,
        py: Python<'_>,
        (count, size): (usize, usize),
        append_key: impl Fn(usize, &mut Solver, &mut Vec<u8>) -> Result<(), Error> + Sync,
    ) -> PyResult<()> {
        let keys_of = |range: Range<usize>| {
            with_solver(self.settings.scheme.fastest(), None, |solver| {
                // The threads share the watch, and most graphs are solved sooner than it is consulted.
                let (watch, mut keys) = (self.watch.clone(), Keys::default());
                solver.set_cancel_hook(move |stats| stats.work >= MIN_WATCHED_WORK && watch.must_stop());
                for index in range {
                    if index % 64 == 0 && self.watch.must_stop() {
                        return Err(Error::Cancelled);
                    }
                    append_key(index, solver, &mut keys.bytes)?;
                    push(&mut keys.ends, keys.bytes.len())?;
                }
                Ok(keys)
            })
        };
        let all_cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads =
            if size < MIN_SHARED_SIZE { 1 } else { self.settings.threads.unwrap_or_else(all_cores).min(count) };
        let runs = if threads <= 1 {
            vec![self.watch.explain(py.detach(|| keys_of(0..count)))?]
        } else {
            let step = count.div_ceil(16 * threads);
            let runs = (0..count).into_par_iter().step_by(step).map(|start| keys_of(start..count.min(start + step)));
            self.watch.in_pool(py, threads, || runs.collect())?
        };
        for key in runs.iter().flat_map(Keys::iter) {
            let index = self.first_of_graph.len().to_ne_bytes();
            let first =
                self.table.insert(key, &index).map_err(raise)?.map_or(Ok(index), |first| first[..].try_into())?;
            push(&mut self.first_of_graph, usize::from_ne_bytes(first)).map_err(raise)?;
        }
        py.check_signals()
    }

    fn add_stack(&mut self, stack: &Object<'_>, count: usize, order: usize) -> PyResult<()> {
        let (py, step) = (stack.py(), (BATCH_SIZE / (order * order).max(1)).max(16));
        for start in (0..count).step_by(step) {
            let end = count.min(start + step);
            let numbers = Numbers::new(&stack.get_item(PySlice::new(py, start as isize, end as isize, 1))?)?;
            let extent = (end - start, (end - start) * order * order);
            self.add_batch(py, extent, |index, solver, out| {
                if order <= MAX_SMALL
                    && let Some(edges) = numbers.plain_edges(index, order)
                {
                    return SmallGraph::<MAX_SMALL>::from_edges(order, edges)?.append_class_key(solver, out);
                }
                numbers.dense_graph(index, order, false)?.append_class_key(solver, out)
            })?;
        }
        Ok(())
    }

    fn add_all<'py>(&mut self, graphs: &Object<'py>, selectors: &Selectors<'py>) -> PyResult<()> {
        let (py, mut graphs) = (graphs.py(), graphs.try_iter()?.enumerate().fuse());
        loop {
            let (mut batch, mut size) = (Vec::new(), 0);
            while (size < BATCH_SIZE || batch.len() < 16)
                && let Some((index, graph)) = graphs.next()
            {
                // Notes came with Python 3.11.
                let note = |error: &PyErr| _ = error.value(py).call_method1("add_note", (format!("in graph {index}"),));
                let graph = Subject::read(&graph?, selectors).inspect_err(note)?;
                size += 1 + graph.size();
                batch.push(graph);
                if self.watch.must_stop() {
                    return self.watch.explain(Err(Error::Cancelled));
                }
            }
            if batch.is_empty() {
                return Ok(());
            }
            self.add_batch(py, (batch.len(), size), |index, solver, out| batch[index].append_class_key(solver, out))?;
        }
    }
}

/// For each graph, the index of the first that is isomorphic to it.
#[pyfunction]
pub fn classes<'py>(graphs: &Object<'py>, labels: selector::Keywords<'py>, how: Keywords<'py>) -> PyResult<Vec<usize>> {
    guard(|| {
        let (settings, selectors) = (Settings::new(how)?, Selectors::new(labels)?);
        let (watch, table) = (settings.watch(), ClassTable::default());
        let mut sorter = Sorter { settings, watch, table, first_of_graph: Vec::new() };
        if source::recognize(graphs)? == Some(Library::Numpy)
            && selectors.are_none()
            && let [count, order, columns] = matrix::shape(graphs)?[..]
            && order == columns
        {
            sorter.add_stack(graphs, count, order)?;
        } else {
            sorter.add_all(graphs, &selectors)?;
        }
        Ok(sorter.first_of_graph)
    })
}
