//! Graphs that are hard or large enough to wake the invariants, the threads and the limits of the reductions.

use isotrace::{BigUint, Error, Graph, Options, Permutation, Scheme, Solver, check, families::*};

use crate::laws::{answers, build, shuffled, solve};

/// Verifies a graph, takes every other road to its answers, and returns the order.
#[track_caller]
fn assert_every_road_agrees(graph: Result<Graph, Error>) -> BigUint {
    let graph = shuffled(&graph.unwrap(), 1);
    let order = assert_every_road_agrees_in(Scheme::Auto, &graph);
    // Both schemes find the group by one search, so checking it again would only double the checker's Schreier–Sims.
    assert_eq!(generators(Scheme::Latest, &graph), generators(Scheme::Auto, &graph));
    let mut solver = Solver::new(Options::default().scheme(Scheme::Latest));
    let checked_form = |graph: &Graph| {
        let form = solver.canonical_form(graph).unwrap();
        assert_eq!(check::labeling(graph, form.labeling().new_of_old(), form.graph()), Ok(()));
        assert!(form.graph().colors().is_sorted());
        form.graph().clone()
    };
    if let Some(counterexample) = check::invariance(&graph, 2, 0, checked_form).unwrap() {
        panic!("{counterexample}");
    }
    assert_eq!(assert_options_change_nothing(Scheme::Latest, &graph), order);
    order
}

fn generators(scheme: Scheme, graph: &Graph) -> Vec<Vec<(usize, usize)>> {
    let mut solver = Solver::new(Options::default().scheme(scheme));
    solver.automorphisms(graph).unwrap().generators().map(|generator| generator.moved().collect()).collect()
}

#[track_caller]
pub fn assert_every_road_agrees_in(scheme: Scheme, graph: &Graph) -> BigUint {
    if let Some(counterexample) =
        check::verify(graph, &Options::default().scheme(scheme), 2, 0).unwrap().counterexample()
    {
        panic!("{counterexample}");
    }
    assert_options_change_nothing(scheme, graph)
}

/// Returns the order.
#[track_caller]
fn assert_options_change_nothing(scheme: Scheme, graph: &Graph) -> BigUint {
    let (graph, options) = (graph.clone(), || Options::default().scheme(scheme));
    let mut solver = Solver::new(options());
    let expected = answers(&mut solver, &graph).unwrap();
    assert!(solve(&graph, options().portable(true).seed(1)).unwrap() == expected, "portable");
    #[cfg(feature = "rayon")]
    assert!(solve(&graph, options().threads(3)).unwrap() == expected, "threads");
    for multiple in [1, 3] {
        let mut frugal = Solver::new(options().max_bytes(multiple * Solver::sufficient_bytes(&graph)));
        assert!(*frugal.canonical_form(&graph).unwrap().graph() == expected.form, "budget");
    }
    let generators = solver.automorphisms(&graph).unwrap().generators().step_by(2);
    let known: Vec<Permutation> = generators.map(|generator| generator.to_permutation().unwrap()).collect();
    assert!(*solver.canonical_form_with(&graph, &known).unwrap().graph() == expected.form, "known automorphisms");
    expected.order
}

/// Also compares the order with that of the paper's algorithm, which has no invariants.
#[track_caller]
fn assert_invariants_are_sound(graph: Result<Graph, Error>) {
    let plain_search =
        Solver::new(Options::default().scheme(Scheme::OneDim)).automorphisms(graph.as_ref().unwrap()).unwrap().order();
    assert_eq!(assert_every_road_agrees(graph), plain_search);
}

/// The graph with the far ends of two edges exchanged: it has the degrees of its family, but not the structure.
fn impostor(graph: &Graph) -> Result<Graph, Error> {
    let mut edges = Vec::from_iter(graph.edges().map(|edge| (edge.from, edge.to)));
    let (a, b) = edges[2];
    let is_apart =
        |&(c, d): &(usize, usize)| a != c && a != d && b != c && !graph.has_edge(a, d) && !graph.has_edge(c, b);
    let other = edges.iter().position(is_apart).unwrap();
    (edges[2].1, edges[other].1) = (edges[other].1, b);
    Graph::from_edges(graph.vertex_count(), edges)
}

fn colored(graph: Result<Graph, Error>, color: impl Fn(usize) -> bool) -> Result<Graph, Error> {
    let graph = graph?;
    let colors = Vec::from_iter((0..graph.vertex_count()).map(|vertex| u32::from(color(vertex))));
    graph.with_colors(&colors)
}

#[test]
fn planes() {
    assert_eq!(assert_every_road_agrees(hall_plane(16)), 921_600u32.into());
    assert_invariants_are_sound(hall_plane(9));
    assert_invariants_are_sound(colored(hall_plane(9), |vertex| vertex < 91));
    assert_invariants_are_sound(colored(hall_plane(9), |vertex| vertex % 91 == 0));
    assert_invariants_are_sound(impostor(&hall_plane(9).unwrap()));
}

#[test]
fn hadamard_matrices() {
    // Paley's matrix for a prime q has the group SL(2, q), and is equivalent to its transpose.
    for q in [43u32, 67] {
        assert_eq!(assert_every_road_agrees(hadamard(q as usize + 1)), (2 * q * (q * q - 1)).into());
    }
    for (order, switches) in [(20, 1), (24, 2), (24, 9), (28, 1), (32, 3), (32, 12), (36, 2)] {
        assert_invariants_are_sound(switched_hadamard(order, switches, 1));
    }
    assert_every_road_agrees(switched_hadamard(72, 5, 1));
    assert_invariants_are_sound(colored(switched_hadamard(24, 2, 1), |vertex| vertex < 48));
    assert_invariants_are_sound(impostor(&hadamard(24).unwrap()));
}

/// Some first paths lead where the invariant tells nothing apart. A search that stays on one takes over twenty times the least work.
#[test]
fn no_labeling_of_a_hadamard_graph_is_ruinous() {
    let (graph, mut solver) = (switched_hadamard(96, 2, 0).unwrap(), Solver::<u32>::new(Options::default()));
    let expected = graph.automorphisms().unwrap().order();
    let work = Vec::from_iter((0..24).map(|seed| {
        assert_eq!(solver.automorphisms(&shuffled(&graph, seed)).unwrap().order(), expected);
        solver.stats().work
    }));
    assert!(*work.iter().max().unwrap() < 8 * work.iter().min().unwrap(), "{work:?}");
}

/// With so many orbits, threads reject the root's children by their values alone, and over several shifts.
#[cfg(feature = "rayon")]
#[test]
fn threads_find_the_best_child_of_a_nearly_rigid_hadamard_graph() {
    let graph: Graph = switched_hadamard(200, 300, 1).unwrap();
    assert!(graph.automorphisms().unwrap().orbit_count() > 200);
    let (expected, mut solver) = (graph.canonical_form().unwrap(), Solver::new(Options::default().threads(2)));
    for seed in 0..2 {
        assert!(*solver.canonical_form(&shuffled(&graph, seed)).unwrap() == expected, "seed {seed}");
    }
}

/// The first counts of vertices and neighbors are a Hadamard graph's, and the last a plane's.
#[test]
fn graphs_that_only_count_like_a_design() {
    for (n, degree) in [(96, 24), (96, 25), (182, 10)] {
        assert_invariants_are_sound(random_regular(n, degree, 1));
        for step in [1, 2] {
            let mut steps = Vec::from_iter((0..degree / 2).map(|place| 1 + step * place));
            steps.extend((degree % 2 == 1).then_some(n / 2));
            assert_invariants_are_sound(circulant(n, &steps));
        }
    }
}

#[test]
fn strongly_regular_graphs() {
    for (points, switches) in [(21, 0), (21, 1), (25, 0), (27, 1), (27, 40), (39, 2)] {
        assert_invariants_are_sound(switched_steiner_triple_system(points, switches, 1));
    }
    for (order, switches) in [(9, 30), (10, 1), (12, 1), (14, 2)] {
        assert_invariants_are_sound(switched_latin_square(order, switches, 1));
    }
}

/// The paper's algorithm is exponential on the larger ones, whose orders `known_orders` checks instead.
#[test]
fn parity_graphs() {
    for twisted in [false, true] {
        assert_invariants_are_sound(miyazaki(10, twisted));
        assert_every_road_agrees(cfi(&random_regular(140, 3, 1).unwrap(), twisted));
        assert_invariants_are_sound(cfi(&torus(&[4, 5]).unwrap(), twisted));
        assert_invariants_are_sound(cfi(&complete(7).unwrap(), twisted));
    }
    for (segments, constraints) in [(40, 80), (70, 75)] {
        assert_every_road_agrees(multipede(segments, constraints, 1));
    }
}

#[test]
fn large_sparse_graphs() {
    for graph in [random_tree(1500, 1), random_graph(1500, 1500, 1), random_regular(1500, 3, 1), torus(&[30, 40])] {
        assert_invariants_are_sound(graph);
    }
}

/// Two kinds of 16-vertex strongly regular graph, three on each vertex of a cycle. Searched together, they multiply.
#[test]
fn parts_that_fall_apart_below_the_root() {
    // At some size the plain search starts to give up, and there it depends on the labeling whether it does.
    for hubs in (8..=28).step_by(4) {
        let kinds = BigUint::from(6 * 1152u64.pow(3)) * BigUint::from(2 * 1152u64 * 192 * 192).pow(3);
        let graph = hung_parts(hubs);
        let form = graph.canonical_form().unwrap();
        assert!((2..10).all(|seed| shuffled(&graph, seed).canonical_form().unwrap() == form));
        assert_eq!(assert_every_road_agrees(Ok(graph)), kinds.pow(hubs as u32 / 4) * (hubs / 2));
    }
}

fn hung_parts(hubs: usize) -> Graph {
    let steps = |u: usize, v: usize| ((v / 4 + 4 - u / 4) % 4, (v + 4 - u % 4) % 4);
    let rook = |u, v| matches!(steps(u, v), (0, 1..) | (1.., 0));
    let shrikhande = |u, v| matches!(steps(u, v), (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3));
    let mut edges = Vec::from_iter((0..hubs).map(|hub| (hub, (hub + 1) % hubs, 0)));
    for part in 0..3 * hubs {
        // Every fourth hub has three of the first kind, and the others have one.
        let (start, is_rook) = (hubs + 16 * part, part % 3 == 0 || part / 3 % 4 == 0);
        edges.extend((0..16).map(|u| (part / 3, start + u, 0)));
        let pairs = (0..16).flat_map(|v| (0..v).map(move |u| (u, v)));
        let inside = pairs.filter(|&(u, v)| if is_rook { rook(u, v) } else { shrikhande(u, v) });
        edges.extend(inside.map(|(u, v)| (start + u, start + v, 0)));
    }
    build(false, &vec![0; 49 * hubs], edges)
}

/// Large enough to be renumbered, and for the order to need the fast multiplication.
#[test]
fn a_huge_colored_caterpillar() {
    let (spine, legs) = (1000, 140);
    let parent = |vertex: usize| if vertex < spine { vertex - 1 } else { vertex % spine };
    let graph = Graph::from_edges(spine * (legs + 1), (1..spine * (legs + 1)).map(|vertex| (parent(vertex), vertex)));
    let graph = colored(graph, |vertex| vertex / spine == 1).unwrap();
    let (first, second) = (shuffled(&graph, 1), shuffled(&graph, 2));
    let form = first.canonical_form().unwrap();
    assert!(form == second.canonical_form().unwrap() && first.relabeled(form.labeling()).unwrap() == *form.graph());

    let group = graph.automorphisms().unwrap();
    assert!(group.order() == (1..legs).map(BigUint::from).product::<BigUint>().pow(spine as u32) * 2u32);
    let least = |vertex: usize| (vertex / spine).min(2) * spine + (vertex % spine).min(spine - 1 - vertex % spine);
    assert!(group.orbits().iter().enumerate().all(|(vertex, &orbit)| orbit as usize == least(vertex)));
}

/// A pentagon that is in turn set beside and joined to another, far deeper than the reductions follow.
#[test]
fn nesting_deeper_than_the_reductions_go() {
    let layers = 72;
    let rims = (0..5 * layers).map(|vertex| (vertex, vertex - vertex % 5 + (vertex + 1) % 5, 0));
    let joins = (0..5 * layers)
        .filter(|high| high / 5 % 2 == 1)
        .flat_map(|high| (0..high - high % 5).map(move |low| (low, high, 0)));
    let graph = build(false, &vec![0; 5 * layers], rims.chain(joins));
    assert_eq!(assert_every_road_agrees(Ok(graph)), BigUint::from(10u32).pow(layers as u32) * 2u32);
}
