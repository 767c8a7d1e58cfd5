//! Canonical forms, groups and isomorphisms of petgraph's graphs.
//!
//! `Graph`, `StableGraph` (holes and all), `GraphMap`, `MatrixGraph`, `Csr`, `adj::List` and petgraph's adaptors all
//! work, with their direction, loops and parallel edges.
//!
//! | you have | use |
//! |---|---|
//! | weights of any ordered type, or none | [`Weighted`] |
//! | a `u32` color for each weight, and want a [`Certificate`](crate::Certificate) or a file | [`to_graph`] |
//! | a [`Graph`], and want petgraph's algorithms | [`from_graph`] |

mod weighted;

use alloc::vec::Vec;
use core::any::type_name;

use ::petgraph::{
    EdgeType, Undirected, csr,
    graph::NodeIndex,
    visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable, NodeRef},
};
pub use weighted::{Weighted, WeightedForm};

use crate::{Error, Graph, GraphBuilder, Repeats, VertexIndex, fallible};

/// Converts a graph whose weights map to colors. Vertex `v` of the result is node `v` of the list beside it.
///
/// Weights that get one color are the same to the solver. [`Weighted`] needs no such mapping.
///
/// ```
/// use petgraph::graphmap::UnGraphMap;
///
/// let roads = UnGraphMap::<_, u32, std::hash::RandomState>::from_edges([("Ayr", "Bath", 7), ("Bath", "Cork", 7)]);
/// let (graph, towns) = isotrace::petgraph::to_graph::<u32, _>(&roads, |_town| 0, |&miles| miles)?;
/// assert_eq!(towns, ["Ayr", "Bath", "Cork"]);
/// assert_eq!(graph.automorphisms()?.orbits(), [0, 1, 0]);
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// If `I` is too narrow.
pub fn to_graph<I, G>(
    source: G,
    mut node_color: impl FnMut(&G::NodeWeight) -> u32,
    mut edge_color: impl FnMut(&G::EdgeWeight) -> u32,
) -> Result<(Graph<I>, Vec<G::NodeId>), Error>
where
    I: VertexIndex,
    G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp,
{
    let node_colors = source.node_references().map(|node| node_color(node.weight()));
    convert(source, node_colors, source.edge_references().map(|edge| edge_color(edge.weight())))
}

/// The colors come in the order in which `source` lists its nodes and edges.
fn convert<I, G>(
    source: G,
    node_colors: impl IntoIterator<Item = u32>,
    edge_colors: impl IntoIterator<Item = u32>,
) -> Result<(Graph<I>, Vec<G::NodeId>), Error>
where
    I: VertexIndex,
    G: IntoNodeReferences + IntoEdgeReferences + NodeIndexable + GraphProp,
{
    let repeats = if lists_edges_twice::<G::EdgeRef>() { Repeats::Merge } else { Repeats::Keep };
    let mut builder = GraphBuilder::new(0, source.is_directed())?.repeats(repeats);
    let nodes = fallible::collect(source.node_references().map(|node| node.id()))?;
    // A hole keeps a vertex that the builder refuses.
    let mut vertex_of_index = fallible::filled(source.node_bound(), usize::MAX)?;
    for (&node, color) in nodes.iter().zip(node_colors) {
        vertex_of_index[source.to_index(node)] = builder.add_vertex(color)?;
    }
    let vertex = |node| vertex_of_index[source.to_index(node)];
    for (edge, color) in source.edge_references().zip(edge_colors) {
        builder.add_colored_edge(vertex(edge.source()), vertex(edge.target()), color)?;
    }
    Ok((builder.build()?, nodes))
}

/// Whether the edges are those of an undirected `Csr`, perhaps behind adaptors. It lists each from both ends, with two
/// ids, and has no parallel edges. No trait tells that from a multigraph, so the name of the type has to.
fn lists_edges_twice<Edge>() -> bool {
    let path = |name: &'static str| name.split('<').find(|path| !path.starts_with("petgraph::visit::"));
    let name = type_name::<Edge>();
    path(name) == path(type_name::<csr::EdgeReference<'_, (), Undirected>>())
        && name.contains(type_name::<Undirected>())
}

/// A petgraph graph with the colors as weights, in which node `v` is vertex `v`.
///
/// Petgraph allocates the result, and aborts if memory runs out.
///
/// ```
/// let triangle = isotrace::Graph::<u8>::from_arcs(3, [(0, 1), (1, 2), (2, 0)])?;
/// let converted: petgraph::graph::DiGraph<u32, u32> = isotrace::petgraph::from_graph(&triangle)?;
/// assert!(petgraph::algo::is_cyclic_directed(&converted));
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// If one of `graph` and `Direction` is directed and the other is not.
pub fn from_graph<I: VertexIndex, Direction: EdgeType>(
    graph: &Graph<I>,
) -> Result<::petgraph::Graph<u32, u32, Direction>, Error> {
    if graph.is_directed() != Direction::is_directed() {
        return Err(Error::Invalid {
            cause: "one of the graph and the petgraph type is directed and the other is not",
        });
    }
    let mut converted = ::petgraph::Graph::with_capacity(graph.vertex_count(), graph.edge_count());
    for &color in graph.colors() {
        converted.add_node(color);
    }
    for edge in graph.edges() {
        converted.add_edge(NodeIndex::new(edge.from), NodeIndex::new(edge.to), edge.color);
    }
    Ok(converted)
}
