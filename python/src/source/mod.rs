//! Recognizes the caller's object, and reads it. No library is imported: one that is not loaded has no objects.

pub mod edge_index;
mod igraph;
pub mod matrix;
mod networkx;
mod rustworkx;
mod table;
mod text;

use std::sync::Arc;

use pyo3::{
    exceptions::PyTypeError,
    intern,
    prelude::*,
    sync::PyOnceLock,
    types::{PyBytes, PyDict, PyString},
};

pub use self::{table::frame_values, text::form_of_text};
use crate::{
    Object,
    draft::{Draft, Named, Names, Needs, collect},
    error::{guard, raise},
    graph::{Graph, edge_labels},
    selector::{self, Selector, Selectors},
    solving::{Keywords, Settings},
    structure::Structure,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Library {
    Isotrace,
    Structure,
    Text,
    Networkx,
    Igraph,
    Rustworkx,
    Numpy,
    Scipy,
    Pandas,
    Nested,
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
    if object.is_instance_of::<Structure>() {
        return Ok(Some(Library::Structure));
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
        (intern!(py, "pandas"), intern!(py, "DataFrame"), Library::Pandas),
    ];
    for (module, class, library) in classes {
        if let Some(module) = loaded(module)?
            && let Some(class) = module.getattr_opt(class)?
            && object.is_instance(&class)?
        {
            return Ok(Some(library));
        }
    }
    Ok(table::is_nested(object).then_some(Library::Nested))
}

fn library_of(object: &Object<'_>) -> PyResult<Library> {
    match recognize(object)? {
        Some(library) => Ok(library),
        None => Err(PyTypeError::new_err(format!(
            "expected a networkx, igraph or rustworkx graph, an adjacency matrix, a graph6, sparse6 or digraph6 \
             string, an isotrace.Graph or an isotrace.Structure, but got {}",
            object.get_type().fully_qualified_name()?
        ))),
    }
}

/// Where a graph comes from, or `None` if the object is no graph.
#[pyfunction]
pub fn library(object: &Object<'_>) -> PyResult<Option<&'static str>> {
    Ok(recognize(object)?.map(|library| match library {
        Library::Isotrace => "isotrace",
        Library::Structure => "structure",
        Library::Text => "text",
        Library::Networkx => "networkx",
        Library::Igraph => "igraph",
        Library::Rustworkx => "rustworkx",
        Library::Numpy => "numpy",
        Library::Scipy => "scipy",
        Library::Pandas => "pandas",
        Library::Nested => "nested",
    }))
}

pub fn read<'py>(object: &Object<'py>, selectors: &Selectors<'py>) -> PyResult<Named<'py>> {
    let needs =
        Needs { vertex_data: selectors.vertex.is_some(), edge_data: selectors.edge.is_some(), edge_keys: false };
    let library = library_of(object)?;
    let graph = match library {
        Library::Isotrace => return object.cast::<Graph>()?.get().read(object.py(), selectors),
        Library::Structure => {
            return Err(PyTypeError::new_err("a structure is no graph, and takes no node_label or edge_label"));
        }
        Library::Text => {
            refuse_attributes(&selectors.edge)?;
            text::read(object)?.into_graph().into()
        }
        Library::Numpy => matrix::read_dense(object, needs.edge_data)?,
        Library::Scipy => matrix::read_sparse(object, needs.edge_data)?,
        Library::Pandas => table::read_frame(object, needs.edge_data)?,
        Library::Nested => table::read_nested(object, needs.edge_data)?,
        library => return draft(object, library, needs)?.finish(selectors),
    };
    refuse_attributes(&selectors.vertex)?;
    let names = match library {
        Library::Pandas => Names::Listed(collect(&object.getattr(intern!(object.py(), "index"))?)?),
        _ => Names::Numbers(graph.graph().vertex_count()),
    };
    label_by_names(object.py(), Named { graph: Arc::new(graph), names }, selectors)
}

fn draft<'py>(object: &Object<'py>, library: Library, needs: Needs) -> PyResult<Draft<'py>> {
    match library {
        Library::Networkx => networkx::read(object, needs),
        Library::Igraph => igraph::read(object, needs),
        _ => rustworkx::read(object, needs),
    }
}

fn refuse_attributes(selector: &Option<Selector<'_>>) -> PyResult<()> {
    match selector.as_ref().and_then(|selector| selector.for_data(&[]).attributes().first().cloned()) {
        Some(name) => Err(PyTypeError::new_err(format!(
            "a matrix or a string has no attribute {}; a function or an array can label its vertices",
            name.repr()?
        ))),
        None => Ok(()),
    }
}

/// Applies the selectors to a graph whose vertices have no data but their names.
fn label_by_names<'py>(py: Python<'py>, named: Named<'py>, selectors: &Selectors<'py>) -> PyResult<Named<'py>> {
    if selectors.are_none() {
        return Ok(named);
    }
    let Named { graph, names } = named;
    let mut draft = Draft::new(graph.graph().is_directed(), names);
    draft.edges.extend(graph.graph().edges().map(|edge| (edge.from as u32, edge.to as u32, 0)));
    draft.edge_data = edge_labels(py, &graph)?;
    if selectors.vertex.is_some() {
        draft.vertex_data = collect(&draft.names.to_sequence(py)?)?;
    }
    draft.finish_as_labeled(selectors)
}

/// The old names of the vertices, their data, the edges with their data, and the edges' keys if they have any.
type FormParts<'py> = (Vec<Object<'py>>, Vec<Object<'py>>, Vec<(u32, u32, Object<'py>)>, Vec<Object<'py>>);

/// The parts of a networkx, igraph or rustworkx graph, in canonical order.
#[pyfunction]
pub fn form_parts<'py>(
    object: &Object<'py>,
    labels: selector::Keywords<'py>,
    how: Keywords<'py>,
) -> PyResult<FormParts<'py>> {
    guard(|| {
        let mut draft =
            draft(object, library_of(object)?, Needs { vertex_data: true, edge_data: true, edge_keys: true })?;
        let (graph, palette) = draft.label(&Selectors::new(labels)?)?;
        let labeling = Settings::new(how)?.labeling(object.py(), graph.graph())?;
        for (from, to, _) in &mut draft.edges {
            let ends = (labeling.new_of_old()[*from as usize], labeling.new_of_old()[*to as usize]);
            (*from, *to) = if draft.directed || ends.0 <= ends.1 { ends } else { (ends.1, ends.0) };
        }
        let mut edges: Vec<_> = draft.edges.into_iter().zip(draft.edge_data).enumerate().collect();
        edges.sort_by_key(|&(_, ((from, to, color), _))| (from, to, palette.labels.get(color as usize)));
        let keys = edges.iter().filter_map(|&(place, _)| draft.edge_keys.get(place).cloned()).collect();
        let order = labeling.old_of_new().iter().map(|&old| old as usize);
        let names = order.clone().map(|old| draft.names.of(object.py(), old)).collect::<PyResult<_>>()?;
        let vertices = order.map(|old| draft.vertex_data.get(old).cloned()).collect::<Option<_>>();
        let edges = edges.into_iter().map(|(_, ((from, to, _), data))| (from, to, data)).collect();
        Ok((names, vertices.ok_or_else(|| raise(isotrace::Error::Internal))?, edges, keys))
    })
}
