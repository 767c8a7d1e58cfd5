//! What `isotrace.Group` stands on. Vertices are numbers here.

use std::sync::{Arc, Mutex};

use isotrace::{Automorphisms, Error, Isomorphisms, LabeledGraph, Labeling, Options, Solver};
use pyo3::{prelude::*, types::PyBytes};

use crate::{
    error::{guard, raise},
    graph::Graph,
    solving::{Keywords, Settings, Watch, is_tiny},
};

/// A group whose parts become Python objects only when they are asked for.
#[pyclass(frozen, module = "isotrace._core")]
pub struct Solved {
    graph: Arc<LabeledGraph>,
    group: Automorphisms,
}

#[pymethods]
impl Solved {
    #[new]
    fn new(py: Python<'_>, graph: &Graph, how: Keywords<'_>) -> PyResult<Self> {
        let colored = graph.graph.graph();
        let group = guard(|| Settings::new(how)?.solve(py, colored, |solver| solver.automorphisms(colored).cloned()))?;
        Ok(Self { graph: graph.graph.clone(), group })
    }

    /// The bytes of the order, the lowest first.
    fn order<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        let multiply = || self.group.order().to_bytes_le();
        PyBytes::new(py, &if is_tiny(self.graph.graph()) { multiply() } else { py.detach(multiply) })
    }

    fn orbits(&self) -> &[u32] {
        self.group.orbits()
    }

    fn edge_orbits(&self, py: Python<'_>) -> PyResult<Vec<u32>> {
        guard(|| py.detach(|| self.group.edge_orbits(self.graph.graph())).map_err(raise))
    }

    fn cycles(&self) -> Vec<Vec<&[u32]>> {
        self.group.generators().map(|generator| generator.cycles().collect()).collect()
    }
}

/// An iterator over all automorphisms. The timeout holds for each step.
#[pyclass(module = "isotrace._core")]
pub struct Maps {
    /// Never locked: Python's borrow check gives one thread at a time access.
    maps: Mutex<Isomorphisms<u32, Solver>>,
    is_tiny: bool,
    watch: Watch,
}

#[pymethods]
impl Maps {
    #[new]
    fn new(graph: &Graph, how: Keywords<'_>) -> PyResult<Self> {
        let (settings, graph) = (Settings::new(how)?, graph.graph.graph());
        let (mut solver, watch) = (Solver::new(Options::default().scheme(settings.scheme)), settings.watch());
        watch.attach_to(&mut solver);
        Ok(Self { maps: Mutex::new(Isomorphisms::of(graph, solver).map_err(raise)?), is_tiny: is_tiny(graph), watch })
    }

    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Vec<u32>>> {
        guard(|| {
            self.watch.restart();
            let maps = self.maps.get_mut().map_err(|_| raise(Error::Internal))?;
            let mut step = || Ok(maps.next_images()?.map(<[u32]>::to_vec));
            self.watch.explain(if self.is_tiny { step() } else { py.detach(step) })
        })
    }
}

/// Whether sending each vertex to its image keeps all edges and labels.
#[pyfunction]
pub fn is_automorphism(graph: &Graph, images: Vec<usize>) -> PyResult<bool> {
    let graph = graph.graph.graph();
    match Labeling::from_new_of_old(images).and_then(|map| graph.relabeled(&map)) {
        Err(error) if error.is_limit() => Err(raise(error)),
        image => Ok(image.as_ref() == Ok(graph)),
    }
}
