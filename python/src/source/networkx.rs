//! networkx graphs, their subclasses and their views.

use pyo3::{intern, prelude::*, types::PyDict};

use crate::{
    Object,
    draft::{Draft, Names, Needs, Numbering},
    error::{push, raise},
};

pub fn read<'py>(graph: &Object<'py>, needs: Needs) -> PyResult<Draft<'py>> {
    let py = graph.py();
    let directed = graph.call_method0(intern!(py, "is_directed"))?.is_truthy()?;
    let is_multigraph = graph.call_method0(intern!(py, "is_multigraph"))?.is_truthy()?;
    // networkx's own algorithms read these two, so every subclass and view has them.
    let (nodes, adjacency) = (graph.getattr(intern!(py, "_node"))?, graph.getattr(intern!(py, "_adj"))?);

    let (mut names, mut vertex_data) = (Vec::with_capacity(32), Vec::new());
    for_each_item(&nodes, |name, data| {
        if needs.vertex_data {
            push(&mut vertex_data, data).map_err(raise)?;
        }
        push(&mut names, name).map_err(raise)
    })?;
    let mut draft = Draft { vertex_data, ..Draft::new(directed, Names::Listed(names)) };
    let mut numbering = Numbering::new(&draft.names);
    for_each_item(&adjacency, |name, row| {
        let from = numbering.of(&name)?;
        for_each_item(&row, |neighbor, data| {
            let to = numbering.of(&neighbor)?;
            let mut add = |data| {
                if needs.edge_data {
                    push(&mut draft.edge_data, data).map_err(raise)?;
                }
                push(&mut draft.edges, (from, to, 0)).map_err(raise)
            };
            match (directed || from <= to, is_multigraph) {
                (false, _) => Ok(()),
                (true, false) => add(data),
                (true, true) => for_each_item(&data, |key, data| {
                    if needs.edge_keys {
                        push(&mut draft.edge_keys, key).map_err(raise)?;
                    }
                    add(data)
                }),
            }
        })
    })?;
    Ok(draft)
}

#[inline]
fn for_each_item<'py>(
    mapping: &Object<'py>,
    mut visit: impl FnMut(Object<'py>, Object<'py>) -> PyResult<()>,
) -> PyResult<()> {
    if let Ok(dict) = mapping.cast_exact::<PyDict>() {
        return dict.iter().try_for_each(|(key, value)| visit(key, value));
    }
    for item in mapping.call_method0(intern!(mapping.py(), "items"))?.try_iter()? {
        let (key, value) = item?.extract()?;
        visit(key, value)?;
    }
    Ok(())
}
