//! A row of sources and a row of targets, as graph learning holds a graph.

use isotrace::{Error, LabeledGraph};
use pyo3::{exceptions::PyValueError, prelude::*};

use crate::{
    Object,
    draft::{Draft, Names, builder, collect},
    error::{push, raise},
    label::array_as_list,
    selector::{Selector, Selectors},
};

const CONFLICT: Error = Error::Invalid { cause: "two opposite arcs have different labels, so they are not one edge" };

pub fn read<'py>(
    index: &Object<'py>,
    vertex_count: usize,
    (vertex_labels, edge_labels): (Option<&Object<'py>>, Option<&Object<'py>>),
    directed: Option<bool>,
) -> PyResult<LabeledGraph> {
    let mut draft = Draft::new(true, Names::Numbers(vertex_count));
    let refuse = || PyValueError::new_err("the index must have the shape (2, m); for the shape (m, 2), transpose it");
    let [sources, targets] = &items(index)?[..] else { return Err(refuse()) };
    let (sources, targets) = (items(sources)?, items(targets)?);
    if sources.len() != targets.len() {
        return Err(refuse());
    }
    let vertex = |end: &Object<'py>| match end.extract::<u32>() {
        Ok(vertex) if (vertex as usize) < vertex_count => Ok(vertex),
        _ => {
            Err(PyValueError::new_err(format!("an edge ends at {end:?}, but must at an integer below {vertex_count}")))
        }
    };
    for (from, to) in sources.iter().zip(&targets) {
        push(&mut draft.edges, (vertex(from)?, vertex(to)?, 0)).map_err(raise)?;
    }
    draft.vertex_data = labels(vertex_labels, "node_labels", vertex_count)?;
    draft.edge_data = labels(edge_labels, "edge_labels", draft.edges.len())?;
    let (arcs, _) = draft.label(&Selectors { vertex: Some(Selector::Itself), edge: Some(Selector::Itself) })?;
    if directed == Some(true) {
        return Ok(arcs);
    }
    Ok(pair_up(&arcs, directed.is_none()).map_err(raise)?.unwrap_or(arcs))
}

fn items<'py>(array: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
    collect(array_as_list(array)?.as_ref().unwrap_or(array))
}

fn labels<'py>(given: Option<&Object<'py>>, keyword: &str, count: usize) -> PyResult<Vec<Object<'py>>> {
    let labels = given.map(items).transpose()?.unwrap_or_default();
    if given.is_some() && labels.len() != count {
        return Err(PyValueError::new_err(format!("{keyword} must have {count} items, not {}", labels.len())));
    }
    Ok(labels)
}

/// The graph in which two opposite arcs of one label are an edge, and so is each loop. An arc that is left over is an
/// edge too, unless `all_or_none`: then there is no such graph.
fn pair_up(arcs: &LabeledGraph, all_or_none: bool) -> Result<Option<LabeledGraph>, Error> {
    let (graph, labels, mut sorted) = (arcs.graph(), arcs.labels(), Vec::new());
    sorted.try_reserve_exact(graph.edge_count())?;
    sorted
        .extend(graph.edges().map(|arc| ((arc.from.min(arc.to), arc.from.max(arc.to)), arc.color, arc.from > arc.to)));
    sorted.sort_unstable();

    let mut builder = builder(graph.vertex_count(), false)?;
    for bundle in sorted.chunk_by(|a, b| a.0 == b.0) {
        let (mut spare_forward, mut spare_backward) = (false, false);
        for alike in bundle.chunk_by(|a, b| a.1 == b.1) {
            let ((from, to), color, _) = alike[0];
            let forward = alike.partition_point(|&(.., is_backward)| !is_backward);
            let backward = alike.len() - forward;
            spare_forward |= forward > backward && from != to;
            spare_backward |= backward > forward;
            (0..forward.max(backward)).try_for_each(|_| builder.add_colored_edge(from, to, color).map(drop))?;
        }
        if all_or_none && (spare_forward || spare_backward) {
            return Ok(None);
        }
        if spare_forward && spare_backward {
            return Err(CONFLICT);
        }
    }
    let graph = builder.build()?.with_colors(graph.colors())?;
    LabeledGraph::new(graph, labels.vertex_table(), labels.edge_table()).map(Some)
}
