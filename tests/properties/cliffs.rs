//! Kinds of graph that a solver can be hundreds of times too slow on. Each is pinned under `latest` by counted work.

use isotrace::{BigUint, Graph, Options, Scheme, Solver, families::*};

use crate::{
    hard_graphs::assert_every_road_agrees_in,
    laws::{build, shuffled},
};

/// Checks that the form and the group take at most this work for each vertex and edge, and returns the order.
#[track_caller]
fn assert_costs_at_most(work: u64, graph: &Graph) -> BigUint {
    let limit = work * (graph.vertex_count() + graph.edge_count()) as u64;
    let mut solver = Solver::new(Options::default().scheme(Scheme::Latest).max_work(100 * limit));
    for graph in (1..4).map(|seed| shuffled(graph, seed)) {
        let form = solver.canonical_form(&graph).map(drop).map(|()| solver.stats().work).unwrap();
        let group = solver.automorphisms(&graph).map(drop).map(|()| solver.stats().work).unwrap();
        assert!(form.max(group) <= limit, "{form} and {group}, over {limit}");
    }
    assert_every_road_agrees_in(Scheme::Latest, graph)
}

fn noise(seed: u64, bound: usize) -> Vec<usize> {
    random_labeling::<u32>(bound, seed).unwrap().new_of_old().iter().map(|&value| value as usize).collect()
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|high| (0..high).map(move |low| (low, high)))
}

fn induced(graph: &Graph, stays: impl Fn(usize) -> bool) -> Graph {
    let kept = Vec::from_iter((0..graph.vertex_count()).filter(|&vertex| stays(vertex)));
    let name = |vertex: usize| kept.binary_search(&vertex).ok();
    Graph::from_edges(kept.len(), graph.edges().filter_map(|edge| name(edge.from).zip(name(edge.to)))).unwrap()
}

/// The same object as a matrix of two colors, with arcs both ways, and with a vertex on each edge.
fn encodings(graph: &Graph) -> [Graph; 3] {
    let (n, colors) = (graph.vertex_count(), graph.colors());
    let halves = graph.edges().zip(n..).flat_map(|(edge, middle)| [(edge.from, middle, 0), (edge.to, middle, 0)]);
    [
        build(false, colors, pairs(n).map(|(a, b)| (a, b, 300 + u32::from(graph.has_edge(a, b))))),
        build(true, colors, graph.edges().flat_map(|edge| [(edge.from, edge.to, 0), (edge.to, edge.from, 0)])),
        build(false, &[colors, &vec![9; graph.edge_count()]].concat(), halves),
    ]
}

#[test]
fn an_encoding_costs_little_more_than_the_plain_graph() {
    for graph in [switched_hadamard(32, 4, 1), switched_latin_square(14, 30, 1), hall_plane(9)].map(Result::unwrap) {
        let mut solver = Solver::new(Options::default().scheme(Scheme::Latest));
        let order = solver.automorphisms(&graph).unwrap().order();
        let plain = solver.canonical_form(&graph).map(drop).map(|()| solver.stats().work).unwrap();
        for encoded in encodings(&graph) {
            let size = (encoded.vertex_count() + encoded.edge_count()) as u64;
            assert_eq!(assert_costs_at_most(60 + 4 * plain / size, &encoded), order);
        }
    }
}

#[test]
fn a_design_with_a_part_missing() {
    let (plane, hadamard): (Graph, Graph) = (hall_plane(16).unwrap(), switched_hadamard(40, 3, 1).unwrap());
    assert_costs_at_most(4000, &induced(&plane, |vertex| vertex != 40 && !plane.has_edge(40, vertex)));
    assert_costs_at_most(4000, &induced(&plane, |vertex| vertex != 40));
    let unpaired = hadamard.edges().map(|edge| (edge.from, edge.to)).filter(|(from, to)| from / 2 != to / 2);
    assert_costs_at_most(2500, &induced(&Graph::from_edges(160, unpaired).unwrap(), |vertex| vertex > 1));
}

/// The points of a Steiner triple system are the largest cliques of its block graph.
#[test]
fn points_against_blocks() {
    let blocks: Graph = switched_steiner_triple_system(33, 200, 1).unwrap();
    let common =
        |a: usize, b: usize| Vec::from_iter((0..176).filter(|&c| blocks.has_edge(a, c) && blocks.has_edge(b, c)));
    let mut points = Vec::from_iter(blocks.edges().map(|edge| {
        let around = common(edge.from, edge.to);
        let is_through = |&c: &usize| around.iter().filter(|&&d| blocks.has_edge(c, d)).count() >= 13;
        let mut point = Vec::from_iter(around.iter().copied().filter(is_through).chain([edge.from, edge.to]));
        point.sort_unstable();
        point
    }));
    points.sort_unstable();
    points.dedup();
    assert_eq!(points.len(), 33);
    let flags = points.iter().zip(176..).flat_map(|(through, point)| through.iter().map(move |&block| (block, point)));
    assert_costs_at_most(400, &Graph::from_edges(209, flags).unwrap());
}

/// Paley's tournament on 7 vertices, doubled four times.
#[test]
fn a_doubly_regular_tournament() {
    let (mut n, mut arcs) = (7, Vec::from_iter((0..7).flat_map(|a| [1, 2, 4].map(|step| (a, (a + step) % 7)))));
    for _ in 0..4 {
        arcs = arcs.into_iter().flat_map(|(a, b)| [(b, a), (a, n + b), (n + a, b), (n + a, n + b)]).collect();
        arcs.extend((0..n).flat_map(|v| [(v, n + v), (n + v, 2 * n), (2 * n, v)]));
        n = 2 * n + 1;
    }
    assert_eq!(assert_costs_at_most(80, &Graph::from_arcs(n, arcs).unwrap()), 21u32.into());
}

#[test]
fn twins_in_classes_of_unequal_size() {
    let starts = Vec::from_iter((0..=2000).map(|v: usize| v / 4 * 8 + [0, 1, 2, 5][v % 4]));
    let class = |v: usize| starts[v % 2000]..starts[v % 2000 + 1];
    let edges = (0..2000).flat_map(|v| class(v).flat_map(move |a| class(v + 1).map(move |b| (a, b))));
    let order = assert_costs_at_most(40, &Graph::from_edges(4000, edges).unwrap());
    assert_eq!(order, BigUint::from(6u32).pow(1000) * 1000u32);
}

/// A cycle whose vertices each carry a 10-cycle or two 5-cycles.
#[test]
fn parts_on_hubs_that_look_alike() {
    let mut edges = Vec::from_iter((0..200).map(|hub| (hub, (hub + 1) % 200)));
    for (hub, kind) in noise(1, 200).into_iter().enumerate() {
        let (start, length) = (200 + 10 * hub, 5 + 5 * (kind % 2));
        edges.extend((0..10).flat_map(|v| [(hub, start + v), (start + v, start + v - v % length + (v + 1) % length)]));
    }
    let order = assert_costs_at_most(200, &Graph::from_edges(2200, edges).unwrap());
    assert_eq!(order, BigUint::from(20u32 * 200).pow(100));
}

/// Random equations a + b + c = 0, in which each variable is a directed cycle of its values, or an undirected one.
fn linear_system(variables: usize, prime: usize, directed: bool) -> Graph {
    let mut colors = Vec::from_iter((0..variables * prime).map(|value| (value / prime) as u32));
    let mut arcs =
        Vec::from_iter((0..colors.len()).map(|value| (value, value - value % prime + (value + 1) % prime, 0)));
    let orders = [1, 2, 3, 4, 5, 6].map(|seed| noise(seed, variables));
    for (number, scope) in orders.iter().flat_map(|order| order.chunks_exact(3)).enumerate() {
        for values in
            (0..prime * prime).map(|pair| [pair / prime, pair % prime, 2 * prime - pair / prime - pair % prime])
        {
            arcs.extend(
                scope.iter().zip(values).map(|(variable, value)| (colors.len(), variable * prime + value % prime, 0)),
            );
            colors.push((variables + number) as u32);
        }
    }
    build(directed, &colors, arcs)
}

/// Adding 1 to every variable is the one symmetry modulo 3, and without arcs negation is another.
#[test]
fn linear_systems_modulo_small_primes() {
    for (variables, prime, directed, order) in
        [(3000, 2, true, 1u32), (600, 3, true, 3), (300, 3, false, 6), (150, 5, true, 1), (90, 7, true, 1)]
    {
        assert_eq!(
            assert_costs_at_most(300, &linear_system(variables, prime, directed)),
            order.into(),
            "modulo {prime}"
        );
    }
}
