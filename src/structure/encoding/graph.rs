//! Puts the graph together: the points, a vertex for each node that needs one, and the ports.
//!
//! A link from the first slot of a sort is an edge to the item. One from a later slot goes through a *port* of the item,
//! whose color tells the slot's rank. So the graph needs no edge colors, and heights tell which way each edge goes.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::{
    NONE,
    fixed::Marks,
    nodes::{Class, Nodes},
    pairs::{self, Fate},
    sorts::Sorts,
};
use crate::{
    Error, Graph, GraphBuilder, Repeats, Result, fallible,
    sort::Sort,
    structure::{Body, lists::Palette},
};

/// The first word of a color.
const POINT: u32 = 0;
const NODE: u32 = 1;
const PORT: u32 = 2;

pub(super) fn build(body: &Body, nodes: &Nodes, mut marks: Marks) -> Result<Graph> {
    let sorts = Sorts::new(nodes)?;
    let (fates, directed) = pairs::decide(nodes, &sorts, body.points as usize)?;
    let fate = |node: usize| fates[nodes.template_of[node] as usize];
    mark_points(nodes, &mut marks)?;

    let (mut builder, mut palette) = (GraphBuilder::new(0, directed)?.repeats(Repeats::Keep), Palette::default());
    let mut vertices = fallible::filled(nodes.name_count as usize, NONE)?;
    for (point, vertex) in vertices[..body.points as usize].iter_mut().enumerate() {
        let color = palette.number(&[POINT, body.color(point), marks.of[point], sorts.of[point]])?;
        *vertex = builder.add_vertex(color)? as u32;
    }
    // The nodes were written from the top down. From the bottom up their edges come nearly sorted.
    for node in (0..nodes.len()).rev().filter(|&node| fate(node) == Fate::Vertex) {
        let name = nodes.names[node] as usize;
        vertices[name] = builder.add_vertex(palette.number(&[NODE, nodes.template_of[node], sorts.of[name]])?)? as u32;
    }

    let mut ports = HashMap::new();
    for node in (0..nodes.len()).rev() {
        match (fate(node), nodes.links(node)) {
            (Fate::Edge { color, is_symmetric }, &[[_, from], [_, to]]) => {
                builder.add_colored_edge(from as usize, to as usize, color)?;
                if directed && is_symmetric {
                    builder.add_colored_edge(to as usize, from as usize, color)?;
                }
            }
            (Fate::Vertex, links) => {
                for &[slot, name] in links {
                    let (item, rank) = (vertices[name as usize] as usize, sorts.rank(nodes.template_of[node], slot));
                    let mut end = item;
                    if rank > 0 {
                        ports.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
                        end = *ports.entry((name, rank)).or_insert(builder.vertex_count());
                        if end == builder.vertex_count() {
                            builder.add_vertex(palette.number(&[PORT, rank])?)?;
                            builder.add_edge(item, end)?;
                        }
                    }
                    builder.add_edge(end, vertices[nodes.names[node] as usize] as usize)?;
                }
            }
            _ => {}
        }
    }
    let (mut graph, ranks) = (builder.build()?, palette.ranks()?);
    graph.colors.iter_mut().for_each(|color| *color = ranks[*color as usize]);
    Ok(graph)
}

/// A node on one point only marks it.
fn mark_points(nodes: &Nodes, marks: &mut Marks) -> Result<()> {
    let mut marked = Vec::new();
    for (node, &template) in nodes.template_of.iter().enumerate() {
        if nodes.templates[template as usize].class == Class::OnOnePoint {
            fallible::push(&mut marked, (template, nodes.links(node)[0][1]))?;
        }
    }
    marked.sort_in_place();
    marked.chunk_by(|a, b| a.0 == b.0).try_for_each(|class| marks.add(class.iter().map(|entry| entry.1)))
}
