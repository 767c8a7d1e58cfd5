//! The harness, turned on labelers that are wrong in the usual ways, and on some that are right.

use std::panic::resume_unwind;

use isotrace::{
    Error, Graph, Labeling, Options, Scheme, Solver,
    check::{self, Fault, Graphs},
    families::*,
};

use crate::laws::{build, shuffled};

/// A labeler that never backtracks: it individualizes the first vertex of the first cell that is not a singleton.
fn greedy_form(graph: &Graph) -> Graph {
    let mut chosen = Vec::new();
    loop {
        let partition = graph.refine(&chosen).unwrap();
        let Some(cell) = partition.cells().find(|cell| cell.len() > 1) else {
            let order = partition.cells().map(|cell| cell[0] as usize);
            return graph.relabeled(&Labeling::from_old_of_new(order).unwrap()).unwrap();
        };
        chosen.push(*cell.iter().min().unwrap() as usize);
    }
}

#[test]
fn a_labeler_that_is_right_on_random_graphs_is_caught() {
    for seed in 0..20 {
        assert!(check::invariance(&random_graph(30, 200, seed).unwrap(), 4, seed, greedy_form).unwrap().is_none());
    }
    let found = Graphs::simple(0..=40).test_invariance(100, 0, greedy_form).unwrap().unwrap();
    assert!(found.graph().vertex_count() <= 20, "{found}");
    assert_ne!(greedy_form(found.graph()), greedy_form(found.relabeled()));
    assert!(check::invariance(found.graph(), 1, found.seed(), greedy_form).unwrap().is_some());
    assert!(Graphs::any(0..=40).test_invariance(50, 0, Graph::canonical_form).unwrap().is_none());
}

#[test]
fn shrinking_keeps_only_what_the_fault_needs() {
    let graph = build(false, &[1; 20], (0..20).map(|vertex| (vertex, (vertex + 1) % 20, vertex as u32 % 3)));
    let ends_of_color_two = |graph: &Graph| graph.edges().find(|edge| edge.color == 2).map(|edge| (edge.from, edge.to));
    let found = check::invariance(&graph, 5, 0, ends_of_color_two).unwrap().unwrap();
    let least = found.graph();
    assert_eq!((least.colors(), least.edge_count(), found.fault()), (&[0; 3][..], 1, Fault::FormNotInvariant));
    assert!(found.is_fully_shrunk() && !found.to_string().contains("stopped early"));
}

#[test]
fn a_shrink_that_stops_early_says_so() {
    // No vertex can be dropped, and there are too many to try them all.
    let graph = build(false, &[0; 3000], [(0, 1, 0)]);
    let on_the_whole = |other: &Graph| (other.vertex_count() == 3000).then(|| other.has_edge(0, 1));
    let found = check::labeler(std::slice::from_ref(&graph), 1, 0, on_the_whole).unwrap().unwrap();
    assert!(*found.graph() == graph && !found.is_fully_shrunk() && found.to_string().contains("stopped early"));
}

/// The hashes of the vertices after six rounds of refinement, sorted.
fn refinement_hash(graph: &Graph) -> Option<Vec<u64>> {
    let mix = |word: u64| (word ^ word >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23);
    let mut hashes = vec![1; graph.vertex_count()];
    for _ in 0..6 {
        let with_neighbor = |sum: u64, far: &u32| sum.wrapping_add(mix(hashes[*far as usize]));
        hashes =
            Vec::from_iter((0..hashes.len()).map(|v| mix(graph.neighbors(v).iter().fold(hashes[v], with_neighbor))));
    }
    hashes.sort_unstable();
    Some(hashes)
}

#[test]
fn a_refinement_hash_is_invariant_but_no_form() {
    assert!(Graphs::simple(0..=20).test_invariance(30, 0, refinement_hash).unwrap().is_none());
    for (seed, sizes) in (0..).zip([0..=8, 0..=12, 0..=40, 30..=40]) {
        let found = Graphs::simple(sizes).test_labeler(500, seed, refinement_hash).unwrap().unwrap();
        let (graph, other) = (found.graph(), found.other().unwrap());
        assert_eq!((found.fault(), refinement_hash(graph)), (Fault::SharedForm, refinement_hash(other)));
        assert_ne!(graph.canonical_form().unwrap(), other.canonical_form().unwrap());
    }
}

#[test]
fn graphs_of_ones_own_are_compared_with_each_other() {
    let cubic = |seed| random_regular(30, 3, seed).unwrap();
    let graphs = [cubic(0), cycle(30).unwrap(), shuffled(&cubic(0), 1), cubic(1)];
    assert!(check::labeler(&graphs[..3], 2, 0, refinement_hash).unwrap().is_none());
    assert_eq!(check::labeler(&graphs, 2, 0, refinement_hash).unwrap().unwrap().fault(), Fault::SharedForm);
    assert!(check::labeler(&graphs, 2, 0, |graph| graph.canonical_form().ok()).unwrap().is_none());
}

#[test]
fn a_labeler_may_give_up_on_some_graphs_but_not_on_most() {
    let test = |max_work| {
        let (mut solver, mut skips) = (Solver::new(Options::default().scheme(Scheme::OneDim).max_work(max_work)), 0);
        let outcome = Graphs::any(10..=60)
            .test_labeler(60, 0, |graph| solver.canonical_form(graph).inspect_err(|_| skips += 1).ok().cloned());
        (outcome.map(|found| found.is_some()), skips)
    };
    assert!(matches!(test(30_000), (Ok(false), 5..)), "{:?}", test(30_000));
    assert!(matches!(test(10), (Err(Error::Invalid { .. }), _)));

    // A graph whose relabelings all get no form has not been tested.
    let graph: Graph = random_tree(20, 0).unwrap();
    let only_as_given = |other: &Graph| (*other == graph).then_some(0);
    assert!(check::labeler(std::slice::from_ref(&graph), 3, 0, only_as_given).is_err());
    // Giving up on the small graphs hides no fault on the others.
    let greedy_on_large = |graph: &Graph| (graph.vertex_count() > 10).then(|| greedy_form(graph));
    let found = Graphs::simple(0..=40).test_labeler(100, 0, greedy_on_large).unwrap().unwrap();
    assert_eq!(found.fault(), Fault::FormNotInvariant);
}

#[test]
fn a_panic_is_shrunk_like_any_other_fault() {
    // These panics skip the hook, which would print each one.
    let fragile = |graph: &Graph| match (0..graph.vertex_count()).map(|vertex| graph.neighbors(vertex).len()).max() {
        None => resume_unwind(Box::new("no vertices")),
        Some(degree @ 3..) => resume_unwind(Box::new(format!("no room for {degree} neighbors"))),
        Some(_) => graph.canonical_form().ok(),
    };
    let graphs = Graphs::simple(10..=40);
    for found in [graphs.test_labeler(50, 0, fragile), graphs.test_invariance(50, 0, fragile)] {
        let found = found.unwrap().unwrap();
        assert_eq!((found.fault(), found.panic_message()), (Fault::Panic, Some("no room for 3 neighbors")));
        assert_eq!((found.graph().vertex_count(), found.graph().edge_count()), (4, 3));
        assert!(found.to_string().contains("no room for 3 neighbors"));
    }

    // A panic on the empty graph does not take the place of another fault.
    let first_degree = |graph: &Graph| match graph.vertex_count() {
        0 => resume_unwind(Box::new("no vertices")),
        _ => graph.neighbors(0).len(),
    };
    let found = check::invariance(&random_tree(30, 0).unwrap(), 10, 0, first_degree).unwrap().unwrap();
    assert_eq!((found.fault(), found.graph().vertex_count()), (Fault::FormNotInvariant, 3));
}
