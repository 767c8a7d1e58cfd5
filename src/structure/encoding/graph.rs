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
    if fates.contains(&Fate::Mark) {
        mark_points(nodes, &mut marks)?;
    }

    // Until the end, the color of a vertex is its number in the palette.
    let (mut palette, mut graph) = (Palette::default(), GraphBuilder::new(0, directed)?.repeats(Repeats::Keep));
    let mut add_vertex = |graph: &mut GraphBuilder, color: [u32; 4]| {
        graph.add_vertex(palette.number(&color)?).map(|vertex| vertex as u32)
    };
    let add_edge =
        |graph: &mut GraphBuilder, from: u32, to: u32, color| graph.add_colored_edge(from as usize, to as usize, color);
    let mut vertices = fallible::filled(nodes.name_count as usize, NONE)?;
    for (point, vertex) in vertices[..body.points as usize].iter_mut().enumerate() {
        *vertex = add_vertex(&mut graph, [POINT, body.color(point), marks.of[point], sorts.of[point]])?;
    }
    if fates.contains(&Fate::Vertex) {
        for (&template, &name) in nodes.template_of.iter().zip(&nodes.names) {
            if fates[template as usize] == Fate::Vertex {
                vertices[name as usize] = add_vertex(&mut graph, [NODE, template, sorts.of[name as usize], 0])?;
            }
        }
    }

    let mut ports = HashMap::new();
    graph.reserve_edges(nodes.len())?;
    for ((template, links), &node) in nodes.iter().zip(&nodes.names) {
        match (fates[template as usize], links) {
            (Fate::Edge { color, is_symmetric }, &[[_, from], [_, to]]) => {
                add_edge(&mut graph, from, to, color)?;
                if directed && is_symmetric {
                    add_edge(&mut graph, to, from, color)?;
                }
            }
            (Fate::Vertex, _) => {
                for &[slot, name] in links {
                    let (mut end, rank) = (vertices[name as usize], sorts.rank(template, slot));
                    if rank > 0 {
                        let key = u64::from(name) << 32 | u64::from(rank);
                        end = if let Some(&port) = ports.get(&key) {
                            port
                        } else {
                            let port = add_vertex(&mut graph, [PORT, rank, 0, 0])?;
                            ports.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
                            ports.insert(key, port);
                            add_edge(&mut graph, end, port, 0).map(|()| port)?
                        };
                    }
                    add_edge(&mut graph, end, vertices[node as usize], 0)?;
                }
            }
            _ => {}
        }
    }
    let (mut graph, ranks) = (graph.build()?, palette.finish()?.1);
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
