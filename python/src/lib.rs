//! `isotrace._core`: reads the caller's graphs and solves them. The Python files beside it hold the public names.

mod classes;
mod draft;
mod error;
mod graph;
mod group;
mod label;
mod selector;
mod shuffle;
mod solving;
mod source;

use isotrace::Certificate;
use pyo3::{prelude::*, types::PyBytes};

use crate::{
    error::guard,
    selector::Selectors,
    solving::{Keywords, Settings},
};

/// Any Python object.
type Object<'py> = Bound<'py, PyAny>;

fn certificate_of<'py>(
    graph: &Object<'py>,
    labels: selector::Keywords<'py>,
    how: Keywords<'py>,
) -> PyResult<Certificate> {
    guard(|| {
        let (py, settings) = (graph.py(), Settings::new(how)?);
        let graph = source::read(graph, &Selectors::new(labels)?)?.graph;
        settings.solve(py, graph.graph(), |solver| graph.certificate(solver))
    })
}

#[pyfunction]
fn certificate<'py>(
    graph: &Object<'py>,
    labels: selector::Keywords<'py>,
    how: Keywords<'py>,
) -> PyResult<Bound<'py, PyBytes>> {
    Ok(PyBytes::new(graph.py(), certificate_of(graph, labels, how)?.as_bytes()))
}

#[pyfunction]
fn graph_hash<'py>(graph: &Object<'py>, labels: selector::Keywords<'py>, how: Keywords<'py>) -> PyResult<String> {
    Ok(certificate_of(graph, labels, how)?.hash128().to_string())
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        certificate,
        classes::{Classes, classes},
        graph::{Graph, isomorphism, labeling},
        graph_hash,
        group::{Maps, Solved, is_automorphism},
        shuffle::{canonize_block, merge_partition, splittable_format},
        source::{form_of_text, form_parts, library},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
