//! Petgraph's graph types and adaptors, with weights as colors.

use std::hash::RandomState;

use isotrace::{
    Error, Graph, Solver,
    petgraph::{Weighted, WeightedForm, from_graph, to_graph},
};
use petgraph::{
    Directed, EdgeType, Undirected,
    acyclic::Acyclic,
    adj::List,
    csr::Csr,
    graph::{DiGraph, UnGraph},
    graphmap::{GraphMap, UnGraphMap},
    matrix_graph::MatrixGraph,
    stable_graph::{StableGraph, StableUnGraph},
    visit::{
        EdgeFiltered, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeFiltered, NodeIndexable, Reversed,
        UndirectedAdaptor,
    },
};

fn path<N: Clone, E: Clone>(nodes: &[N], edges: &[E]) -> UnGraph<N, E> {
    let mut graph = UnGraph::default();
    let nodes: Vec<_> = nodes.iter().map(|weight| graph.add_node(weight.clone())).collect();
    for (ends, weight) in nodes.windows(2).zip(edges) {
        graph.add_edge(ends[0], ends[1], weight.clone());
    }
    graph
}

fn form<N: Ord + Clone, E: Ord + Clone>(graph: &UnGraph<N, E>) -> WeightedForm<N, E> {
    Weighted::new(graph, N::clone, E::clone).unwrap().canonical_form(&mut Solver::default()).unwrap()
}

#[test]
fn different_weights_of_equal_rank_do_not_collide() {
    let graph = path(&["a", "b", "b"], &[1u64, 2]);
    assert_eq!(form(&graph), form(&path(&["b", "b", "a"], &[2, 1])));
    for other in [path(&["a", "c", "c"], &[1, 2]), path(&["a", "b", "b"], &[1, 2 + (1 << 32)])] {
        assert_ne!(form(&graph), form(&other));
        let [a, b] = [&graph, &other].map(|graph| Weighted::new(graph, |&node| node, |&edge| edge).unwrap());
        assert_eq!(a.isomorphism(&b, &mut Solver::default()), Ok(None));
    }
}

#[test]
fn the_form_is_the_graph_in_canonical_order() {
    let graph = path(&['z', 'a', 'm', 'a'], &["x", "y", "x"]);
    let weighted = Weighted::new(&graph, |&node| node, |&edge| edge).unwrap();
    let order = weighted.canonical_order(&mut Solver::default()).unwrap();
    let form = form(&graph);
    assert!(form.node_weights().eq(order.iter().map(|&node| &graph[node])));
    assert!(form.node_weights().eq(&['a', 'a', 'm', 'z']));
    assert_eq!(form.edges().count(), 3);
    assert!(form.edges().all(|(u, v, weight)| graph[graph.find_edge(order[u], order[v]).unwrap()] == *weight));
}

#[test]
fn holes_and_names_leave_no_mark() {
    let mut solver = Solver::default();
    let mut holed = StableUnGraph::from(path(&[(); 6], &[9, 9, 5, 7, 9]));
    for node in [0, 1, 5] {
        holed.remove_node(node.into());
    }
    let holed = Weighted::new(&holed, |_| (), |&edge| edge).unwrap();
    let named = UnGraphMap::<_, _, RandomState>::from_edges([("mid", "east", 7), ("west", "mid", 5)]);
    let named = Weighted::new(&named, |_| (), |&edge| edge).unwrap();

    assert_eq!(holed.canonical_form(&mut solver), Ok(form(&path(&[(); 3], &[7, 5]))));
    assert_eq!(named.canonical_form(&mut solver), holed.canonical_form(&mut solver));
    let map = vec![(2.into(), "west"), (3.into(), "mid"), (4.into(), "east")];
    assert_eq!(holed.isomorphism(&named, &mut solver), Ok(Some(map)));
}

#[test]
fn direction_loops_and_parallel_edges_count() {
    let order = |arcs: &[(u32, u32)]| {
        let weighted = Weighted::new(&DiGraph::<(), ()>::from_edges(arcs), |_| (), |_| ()).unwrap();
        weighted.automorphisms(&mut Solver::default()).unwrap().order()
    };
    assert_eq!(order(&[(0, 1), (1, 2), (2, 0)]), 3u32.into());
    assert_eq!(order(&[(0, 1), (1, 2), (2, 0), (0, 1)]), 1u32.into());
    assert_eq!(order(&[(0, 1), (1, 2), (2, 0), (0, 0)]), 1u32.into());
}

#[test]
fn colors_go_there_and_back() {
    let mut source = path(&[4, 0, 4], &[3, 8]);
    source.extend_with_edges([(1, 0, 3), (2, 2, 1)]);
    let (graph, _): (Graph<u8>, _) = to_graph(&source, |&color| color, |&color| color).unwrap();
    let edges: Vec<_> = graph.edges().map(|edge| (edge.from, edge.to, edge.color)).collect();
    assert_eq!((graph.colors(), &edges[..]), (&[4, 0, 4][..], &[(0, 1, 3), (0, 1, 3), (1, 2, 8), (2, 2, 1)][..]));

    let back = from_graph::<_, Undirected>(&graph).unwrap();
    assert_eq!(to_graph(&back, |&color| color, |&color| color).unwrap().0, graph);
    assert!(matches!(from_graph::<_, Directed>(&graph), Err(Error::Invalid { .. })));
    assert!(matches!(to_graph::<u8, _>(&path(&[(); 256], &[()]), |_| 0, |_| 0), Err(Error::TooManyVertices { .. })));
}

const ARCS: [(u32, u32, u32); 4] = [(0, 1, 7), (2, 1, 5), (2, 2, 1), (3, 0, 7)];

/// Whether the graph is directed, its order, and its edges with their weights.
fn seen<G>(source: G) -> (bool, usize, Vec<(usize, usize, u32)>)
where
    G: IntoNodeReferences + IntoEdgeReferences<EdgeWeight = u32> + NodeIndexable + GraphProp,
{
    let (graph, _): (Graph, _) = to_graph(source, |_| 0, |&weight| weight).unwrap();
    let form = Weighted::new(source, |_| (), |&weight| weight).unwrap().canonical_form(&mut Solver::default()).unwrap();
    assert_eq!(form.edges().count(), graph.edge_count());
    (graph.is_directed(), graph.vertex_count(), graph.edges().map(|edge| (edge.from, edge.to, edge.color)).collect())
}

fn expected(directed: bool, arcs: &[(u32, u32, u32)]) -> (bool, usize, Vec<(usize, usize, u32)>) {
    let ordered = |&(from, to, weight): &(u32, u32, u32)| match directed || from <= to {
        true => (from as usize, to as usize, weight),
        false => (to as usize, from as usize, weight),
    };
    let mut edges: Vec<_> = arcs.iter().map(ordered).collect();
    edges.sort_unstable();
    (directed, 4, edges)
}

fn csr<Direction: EdgeType>(arcs: &[(u32, u32, u32)]) -> Csr<(), u32, Direction> {
    let mut graph = Csr::with_nodes(4);
    assert!(arcs.iter().all(|&(from, to, weight)| graph.add_edge(from, to, weight)));
    graph
}

fn every_type_gives_each_edge_once<Direction: EdgeType>() {
    let whole = expected(Direction::is_directed(), &ARCS);
    let graph = petgraph::Graph::<(), u32, Direction>::from_edges(ARCS);
    assert_eq!(seen(&graph), whole);
    assert_eq!(seen(&StableGraph::<(), u32, Direction>::from_edges(ARCS)), whole);
    assert_eq!(seen(&GraphMap::<u32, u32, Direction, RandomState>::from_edges(ARCS)), whole);
    let mut matrix = MatrixGraph::<(), u32, RandomState, Direction, Option<u32>, u32>::from_edges(ARCS);
    assert_eq!(seen(&matrix), whole);
    let hole = matrix.add_node(());
    matrix.add_edge(hole, 0.into(), 9);
    matrix.remove_node(hole);
    assert_eq!(seen(&matrix), whole);

    let rows = csr::<Direction>(&ARCS);
    let reversed = expected(Direction::is_directed(), &ARCS.map(|(from, to, weight)| (to, from, weight)));
    assert_eq!(seen(&rows), whole);
    assert_eq!((seen(Reversed(&graph)), seen(Reversed(&rows))), (reversed.clone(), reversed));
    assert_eq!(seen(UndirectedAdaptor(&graph)), expected(false, &ARCS));
    assert_eq!(seen(UndirectedAdaptor(&rows)), expected(false, &ARCS));
    let light = expected(Direction::is_directed(), &ARCS[1..3]);
    assert_eq!(seen(&EdgeFiltered::from_fn(&rows, |edge| *edge.weight() < 7)), light);
    assert_eq!(
        seen(&NodeFiltered::from_fn(&rows, |node| node < 3)).2,
        expected(Direction::is_directed(), &ARCS[..3]).2
    );
}

#[test]
fn every_graph_type_and_adaptor_gives_each_edge_once() {
    every_type_gives_each_edge_once::<Directed>();
    every_type_gives_each_edge_once::<Undirected>();
    let mut list = List::<u32>::new();
    (0..4).for_each(|_| _ = list.add_node());
    ARCS.into_iter().for_each(|(from, to, weight)| _ = list.add_edge(from, to, weight));
    assert_eq!(seen(&list), expected(true, &ARCS));
    let tree = [ARCS[0], ARCS[1], ARCS[3]];
    assert_eq!(seen(&Acyclic::try_from(DiGraph::<(), u32>::from_edges(tree)).unwrap()), expected(true, &tree));
}

#[test]
fn edges_that_are_really_there_twice_stay() {
    let both_ways = [(0, 3, 1), (3, 0, 1)];
    assert_eq!(seen(&UnGraph::<(), u32>::from_edges(both_ways)), expected(false, &both_ways));
    assert_eq!(seen(UndirectedAdaptor(&csr::<Directed>(&both_ways))), expected(false, &both_ways));
}
