//! Lays values over one another on the same points. The group of the whole is what their groups have in common.
//!
//! The root of an overlay is the sequence of its layers, so it grows no deeper with their number.

use alloc::vec::Vec;

use crate::{
    Graph, Result, fallible,
    sort::Sort,
    structure::{Body, Kind},
};

/// The overlay with no layer.
pub(super) fn nothing(points: usize) -> Result<Body> {
    let mut body = Body::new(points, 0)?;
    body.root = body.push(Kind::Sequence, &[])?;
    Ok(body)
}

/// The overlay whose one layer is the bag of a graph's edges.
pub(super) fn of_graph(graph: &Graph) -> Result<Body> {
    let mut palette = fallible::collect(graph.edges().map(|edge| edge.color).filter(|&color| color != 0))?;
    palette.sort_in_place();
    palette.dedup();
    let mut body = Body::new(graph.vertex_count(), palette.len())?;
    body.colors = fallible::collect(graph.colors().iter().copied())?;
    let kind = if graph.is_directed() { Kind::Sequence } else { Kind::Set };
    let mut edges = fallible::with_capacity(graph.edge_count())?;
    for edge in graph.edges() {
        let ends = body.push(kind, &[edge.from as u32, edge.to as u32])?;
        edges.push(match palette.binary_search(&edge.color) {
            Ok(constant) => body.push(Kind::Sequence, &[ends, body.points + constant as u32])?,
            Err(_) => ends,
        });
    }
    let layer = body.push(Kind::Bag, &edges)?;
    body.root = body.push(Kind::Sequence, &[layer])?;
    body.into_normal()
}

/// The overlay with one more layer. Its constants stay apart from those of the others.
pub(super) fn add(overlay: &Body, layer: &Body) -> Result<Body> {
    let mut sum = Body::new(overlay.points as usize, (overlay.constants + layer.constants) as usize)?;
    let (mut layers, mut items) = (Vec::new(), Vec::new());
    // The old root is the last container, and is left out.
    let sources = [(overlay, overlay.root, overlay.items(overlay.root)), (layer, layer.len(), &[layer.root][..])];
    let mut first_constant = sum.points;
    for (source, end, roots) in sources {
        let first_container = sum.len();
        let renamed = |value: u32| match value {
            _ if value < source.points => value,
            _ if value < source.leaves() => value - source.points + first_constant,
            _ => value - source.leaves() + first_container,
        };
        for container in source.leaves()..end {
            items.clear();
            source.items(container).iter().try_for_each(|&item| fallible::push(&mut items, renamed(item)))?;
            sum.push(source.level(container).kind, &items)?;
        }
        roots.iter().try_for_each(|&root| fallible::push(&mut layers, renamed(root)))?;
        first_constant += source.constants;
    }
    sum.root = sum.push(Kind::Sequence, &layers)?;
    sum.colors = fallible::filled(sum.points as usize, 0)?;
    crate::structure::rank_pairs(|point| (overlay.color(point), layer.color(point)), &mut sum.colors)?;
    sum.into_normal()
}
