//! igraph graphs.

use pyo3::{intern, prelude::*};

use crate::{
    Object,
    draft::{Draft, Names, Needs, Numbering, collect},
    error::{push, raise},
};

pub fn read<'py>(graph: &Object<'py>, needs: Needs) -> PyResult<Draft<'py>> {
    let py = graph.py();
    let mut draft = Draft::new(graph.call_method0(intern!(py, "is_directed"))?.is_truthy()?, names(graph)?);
    for edge in graph.call_method0(intern!(py, "get_edgelist"))?.try_iter()? {
        let (from, to) = edge?.extract()?;
        push(&mut draft.edges, (from, to, 0)).map_err(raise)?;
    }
    let attributes = |sequence| -> PyResult<_> {
        graph.getattr(sequence)?.try_iter()?.map(|item| item?.call_method0(intern!(py, "attributes"))).collect()
    };
    if needs.vertex_data {
        draft.vertex_data = attributes(intern!(py, "vs"))?;
    }
    if needs.edge_data {
        draft.edge_data = attributes(intern!(py, "es"))?;
    }
    Ok(draft)
}

/// The attribute `name`, if it tells all vertices apart. igraph does not see to that.
fn names<'py>(graph: &Object<'py>) -> PyResult<Names<'py>> {
    let py = graph.py();
    if graph.call_method0(intern!(py, "vertex_attributes"))?.contains(intern!(py, "name"))? {
        let names = Names::Listed(collect(&graph.getattr(intern!(py, "vs"))?.get_item(intern!(py, "name"))?)?);
        if Numbering::new(&names).are_distinct(py).unwrap_or(false) {
            return Ok(names);
        }
    }
    Ok(Names::Numbers(graph.call_method0(intern!(py, "vcount"))?.extract()?))
}
