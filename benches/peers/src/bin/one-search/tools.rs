//! Each tool with a stream in its own type. Converting the graphs is not timed.

use std::hint::black_box;

use canonaut::structs::{CanonautManager, DenseGraph};
use isotrace::{Graph, Options, Scheme, SmallEdgeColoredGraph, SmallGraph, Solver};

use crate::{Outcome, workload::merged};

/// What all tools must agree on: the number of orbits and the order of the group.
pub type Answer = (usize, f64);

/// Finds the form, labeling, orbits and order of the graph at some place in the stream.
pub type Tool<'a> = Box<dyn FnMut(usize) -> Outcome<Answer> + 'a>;

pub fn solver(graphs: &[Graph], scheme: Scheme) -> Tool<'_> {
    let mut solver = Solver::new(Options::default().scheme(scheme));
    Box::new(move |place| {
        let (_, group) = black_box(solver.form_and_group(&graphs[place])?);
        Ok((group.orbit_count(), u128::try_from(group.order())? as f64))
    })
}

/// The narrowest small type that holds the whole stream.
pub fn small(graphs: &[Graph]) -> Outcome<Tool<'static>> {
    let graphs: Vec<Graph> = graphs.iter().map(merged).collect::<Result<_, _>>()?;
    let largest = graphs.iter().map(Graph::vertex_count).max().unwrap_or(0);
    let has_edge_colors = graphs.iter().any(Graph::has_edge_colors);
    // The two small types share no trait.
    macro_rules! held_as {
        ($kind:ty) => {{
            let graphs: Vec<$kind> = graphs.iter().map(<$kind>::try_from).collect::<Result<_, _>>()?;
            Box::new(move |place: usize| {
                let found = graphs[place].form_and_group();
                let (_, _, group) = black_box(&found);
                Ok((group.orbit_count(), group.order().to_u128().ok_or("the order is too large")? as f64))
            })
        }};
    }
    Ok(match (largest, has_edge_colors) {
        (..=32, false) => held_as!(SmallGraph<32>),
        (..=16, true) => held_as!(SmallEdgeColoredGraph<16, 4>),
        (..=32, true) => held_as!(SmallEdgeColoredGraph<32, 4>),
        _ => held_as!(SmallEdgeColoredGraph<64, 4>),
    })
}

/// canonaut has no edge colors, so each edge of a color other than 0 gets a colored vertex in its middle.
pub fn canonaut(graphs: &[Graph]) -> Outcome<Tool<'static>> {
    let mut encoded = Vec::new();
    for graph in graphs {
        let graph = merged(graph)?;
        let (count, mut colors) = (graph.vertex_count(), graph.colors().to_vec());
        let mut dense = DenseGraph::new(count + graph.edges().filter(|edge| edge.color != 0).count());
        for edge in graph.edges() {
            if edge.color == 0 {
                dense.add_edge(edge.from, edge.to);
            } else {
                [edge.from, edge.to].into_iter().for_each(|end| dense.add_edge(end, colors.len()));
                colors.push(count as u32 + edge.color);
            }
        }
        dense.set_colors(colors);
        encoded.push((count, dense));
    }
    let largest = encoded.iter().map(|(_, dense)| dense.number_of_vertices()).max().unwrap_or(0);
    let mut manager = CanonautManager::new(largest).with_canonization();
    Ok(Box::new(move |place| {
        let (count, dense) = &encoded[place];
        manager.canonize_graph(dense);
        let (orbits, statistics) = (black_box(&manager).orbits(), manager.statistics());
        let orbit_count = (0..*count).filter(|&vertex| orbits[vertex] as usize == vertex).count();
        Ok((orbit_count, statistics.group_size1 * 10f64.powi(statistics.group_size2 as i32)))
    }))
}

/// graphica's order also counts the ways to permute parallel edges and to turn loops, which are divided out.
#[cfg(feature = "graphica")]
pub fn graphica(graphs: &[Graph]) -> Outcome<Tool<'static>> {
    let size = |number: numerica::domains::integer::Integer| number.to_i64().ok_or("the order is too large");
    let mut converted = Vec::new();
    for graph in graphs {
        let mut theirs = graphica::Graph::new();
        graph.colors().iter().for_each(|&color| _ = theirs.add_node(color));
        graph.edges().try_for_each(|edge| theirs.add_edge(edge.from, edge.to, false, edge.color).map(drop))?;
        converted.push((size(theirs.get_edge_automorphism_group_size())?, theirs));
    }
    Ok(Box::new(move |place| {
        let (edge_symmetries, graph) = &converted[place];
        let form = black_box(graph.canonize());
        let orbit_count = form.orbit.iter().fold(0u64, |seen, &orbit| seen | 1 << orbit).count_ones();
        Ok((orbit_count as usize, (size(form.automorphism_group_size)? / edge_symmetries) as f64))
    }))
}
