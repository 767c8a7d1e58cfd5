//! Recognizes the caller's object, and reads it. No library is imported: one that is not loaded has no objects.

mod igraph;
pub mod matrix;
mod networkx;
mod rustworkx;
mod text;

use std::sync::Arc;

use isotrace::LabeledGraph;
use pyo3::{
    exceptions::PyTypeError,
    intern,
    prelude::*,
    sync::PyOnceLock,
    types::{PyBytes, PyDict, PyString},
};

pub use self::text::form_of_text;
use crate::{
    Object,
    draft::{Draft, Named, Names, Needs},
    error::{guard, raise},
    graph::{Graph, edge_labels},
    selector::{self, Selector, Selectors},
    solving::{Keywords, Settings},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Library {
    Isotrace,
    Text,
    Networkx,
    Igraph,
    Rustworkx,
    Numpy,
    Scipy,
}

/// The module, if it has been imported.
fn loaded<'py>(name: &Bound<'py, PyString>) -> PyResult<Option<Object<'py>>> {
    static MODULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    MODULES.import(name.py(), "sys", "modules")?.get_item(name)
}

pub fn recognize(object: &Object<'_>) -> PyResult<Option<Library>> {
    let py = object.py();
    if object.is_instance_of::<Graph>() {
        return Ok(Some(Library::Isotrace));
    }
    if object.is_instance_of::<PyString>() || object.is_instance_of::<PyBytes>() {
        return Ok(Some(Library::Text));
    }
    let classes = [
        (intern!(py, "networkx"), intern!(py, "Graph"), Library::Networkx),
        (intern!(py, "numpy"), intern!(py, "ndarray"), Library::Numpy),
        (intern!(py, "igraph"), intern!(py, "Graph"), Library::Igraph),
        (intern!(py, "rustworkx"), intern!(py, "PyGraph"), Library::Rustworkx),
        (intern!(py, "rustworkx"), intern!(py, "PyDiGraph"), Library::Rustworkx),
        (intern!(py, "scipy.sparse"), intern!(py, "sparray"), Library::Scipy),
        (intern!(py, "scipy.sparse"), intern!(py, "spmatrix"), Library::Scipy),
    ];
    for (module, class, library) in classes {
        if let Some(module) = loaded(module)?
            && let Some(class) = module.getattr_opt(class)?
            && object.is_instance(&class)?
        {
            return Ok(Some(library));
        }
    }
    Ok(None)
}

fn library_of(object: &Object<'_>) -> PyResult<Library> {
    match recognize(object)? {
        Some(library) => Ok(library),
        None => Err(PyTypeError::new_err(format!(
            "expected a networkx, igraph or rustworkx graph, a NumPy or SciPy matrix, a graph6, sparse6 or digraph6 \
             string, or an isotrace.Graph, but got {}",
            object.get_type().fully_qualified_name()?
        ))),
    }
}

/// Where a graph comes from, or `None` if the object is no graph.
#[pyfunction]
pub fn library(object: &Object<'_>) -> PyResult<Option<&'static str>> {
    Ok(recognize(object)?.map(|library| match library {
        Library::Isotrace => "isotrace",
        Library::Text => "text",
        Library::Networkx => "networkx",
        Library::Igraph => "igraph",
        Library::Rustworkx => "rustworkx",
        Library::Numpy => "numpy",
        Library::Scipy => "scipy",
    }))
}

pub fn read<'py>(object: &Object<'py>, selectors: &Selectors<'py>) -> PyResult<Named<'py>> {
    let needs = Needs { vertex_data: selectors.vertex.is_some(), edge_data: selectors.edge.is_some() };
    let graph = match library_of(object)? {
        Library::Isotrace => return object.cast::<Graph>()?.get().read(object.py(), selectors),
        Library::Text => {
            refuse_attributes(&selectors.edge)?;
            text::read(object)?.into_graph().into()
        }
        Library::Numpy => matrix::read_dense(object, needs.edge_data)?,
        Library::Scipy => matrix::read_sparse(object, needs.edge_data)?,
        library => return draft(object, library, needs)?.finish(selectors),
    };
    refuse_attributes(&selectors.vertex)?;
    label_numbered(object.py(), graph, selectors)
}

fn draft<'py>(object: &Object<'py>, library: Library, needs: Needs) -> PyResult<Draft<'py>> {
    match library {
        Library::Networkx => networkx::read(object, needs),
        Library::Igraph => igraph::read(object, needs),
        _ => rustworkx::read(object, needs),
    }
}

fn refuse_attributes(selector: &Option<Selector<'_>>) -> PyResult<()> {
    match selector.as_ref().and_then(|selector| selector.attributes().first()) {
        Some(name) => Err(PyTypeError::new_err(format!(
            "a matrix or a string has no attribute {}; a function can label its vertices by their numbers",
            name.repr()?
        ))),
        None => Ok(()),
    }
}

/// Applies the selectors to a graph whose vertices have no data but their numbers.
fn label_numbered<'py>(py: Python<'py>, graph: LabeledGraph, selectors: &Selectors<'py>) -> PyResult<Named<'py>> {
    let names = Names::Numbers(graph.graph().vertex_count());
    if selectors.vertex.is_none() && selectors.edge.is_none() {
        return Ok(Named { graph: Arc::new(graph), names });
    }
    let mut draft = Draft::new(graph.graph().is_directed(), names);
    draft.edges.extend(graph.graph().edges().map(|edge| (edge.from as u32, edge.to as u32, 0)));
    draft.edge_data = edge_labels(py, &graph)?;
    if selectors.vertex.is_some() {
        draft.vertex_data = crate::draft::collect(&draft.names.to_sequence(py)?)?;
    }
    draft.finish_as_labeled(selectors)
}

type FormParts<'py> = (Vec<Object<'py>>, Vec<(u32, u32, Object<'py>)>);

/// The data of the vertices of a networkx, igraph or rustworkx graph in canonical order, and its edges likewise.
#[pyfunction]
pub fn form_parts<'py>(
    object: &Object<'py>,
    labels: selector::Keywords<'py>,
    how: Keywords<'py>,
) -> PyResult<FormParts<'py>> {
    guard(|| {
        let mut draft = draft(object, library_of(object)?, Needs { vertex_data: true, edge_data: true })?;
        let (graph, palette) = draft.label(&Selectors::new(labels)?)?;
        let labeling = Settings::new(how)?.labeling(object.py(), graph.graph())?;
        for (from, to, _) in &mut draft.edges {
            let ends = (labeling.new_of_old()[*from as usize], labeling.new_of_old()[*to as usize]);
            (*from, *to) = if draft.directed || ends.0 <= ends.1 { ends } else { (ends.1, ends.0) };
        }
        let mut edges: Vec<_> = draft.edges.into_iter().zip(draft.edge_data).collect();
        edges.sort_by_key(|&((from, to, color), _)| (from, to, palette.labels.get(color as usize)));
        let vertices = labeling.old_of_new().iter().map(|&old| draft.vertex_data.get(old as usize).cloned());
        let vertices = vertices.collect::<Option<_>>().ok_or_else(|| raise(isotrace::Error::Internal))?;
        Ok((vertices, edges.into_iter().map(|((from, to, _), data)| (from, to, data)).collect()))
    })
}
