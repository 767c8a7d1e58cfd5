//! rustworkx graphs. A vertex is named by its index, and removed vertices leave gaps among those.

use pyo3::{intern, prelude::*};

use crate::{
    Object,
    draft::{Draft, Names, Needs, Numbering, collect},
    error::{push, raise},
};

pub fn read<'py>(graph: &Object<'py>, needs: Needs) -> PyResult<Draft<'py>> {
    let py = graph.py();
    let directed = graph.is_instance(&py.import(intern!(py, "rustworkx"))?.getattr(intern!(py, "PyDiGraph"))?)?;
    let mut draft = Draft::new(directed, Names::Listed(collect(&graph.call_method0(intern!(py, "node_indices"))?)?));
    if needs.vertex_data {
        draft.vertex_data = collect(&graph.call_method0(intern!(py, "nodes"))?)?;
    }
    let mut numbering = Numbering::new(&draft.names);
    for edge in graph.call_method0(intern!(py, "weighted_edge_list"))?.try_iter()? {
        let (from, to, payload): (Object, Object, Object) = edge?.extract()?;
        push(&mut draft.edges, (numbering.of(&from)?, numbering.of(&to)?, 0)).map_err(raise)?;
        if needs.edge_data {
            push(&mut draft.edge_data, payload).map_err(raise)?;
        }
    }
    Ok(draft)
}
