//! Pins each kind of cliff under `latest` by counted work.

use isotrace::{BigUint, Error, Graph, Options, Scheme, Solver, families::*};

use crate::{graphs, hard_graphs::assert_every_road_agrees_in, laws::shuffled};

/// The most work that the form or the group takes under a few labelings, for each vertex and edge.
fn cost(graph: &Graph) -> u64 {
    let size = (graph.vertex_count() + graph.edge_count()) as u64;
    let mut solver = Solver::new(Options::default().scheme(Scheme::Latest).max_work(100_000 * size));
    let works = (1..4).map(|seed| shuffled(graph, seed)).map(|graph| {
        let form = solver.canonical_form(&graph).map(drop).map(|()| solver.stats().work).unwrap();
        form.max(solver.automorphisms(&graph).map(drop).map(|()| solver.stats().work).unwrap())
    });
    works.max().unwrap() / size
}

fn assert_are_cheap(cliffs: Vec<graphs::Cliff>) {
    let mut too_costly = Vec::new();
    for (place, (graph, limit, powers)) in cliffs.iter().enumerate() {
        too_costly.extend(Some((place, cost(graph))).filter(|(_, cost)| cost > limit));
        let order = assert_every_road_agrees_in(Scheme::Latest, graph);
        let expected: BigUint = powers.iter().map(|&(base, exponent)| BigUint::from(base).pow(exponent)).product();
        assert!(powers.is_empty() || order == expected, "graph {place} has the order {order}");
    }
    assert_eq!(too_costly, []);
}

#[test]
fn designs_in_part_and_in_products() {
    assert_are_cheap(graphs::designs());
}

#[test]
fn twins_and_parts_that_look_alike() {
    assert_are_cheap(graphs::compositions());
}

#[test]
fn linear_systems_modulo_small_primes() {
    assert_are_cheap(graphs::linear_systems());
}

#[test]
fn an_encoding_costs_little_more_than_the_plain_graph() {
    for graph in [switched_hadamard(32, 4, 1), switched_latin_square(14, 30, 1), hall_plane(9)].map(Result::unwrap) {
        let size = |graph: &Graph| (graph.vertex_count() + graph.edge_count()) as u64;
        let (plain, order) = (cost(&graph) * size(&graph), graph.automorphisms().unwrap().order());
        for encoded in graphs::encodings(&graph) {
            let (cost, limit) = (cost(&encoded), 60 + 4 * plain / size(&encoded));
            assert!(cost <= limit, "{cost} for {} vertices, over {limit}", encoded.vertex_count());
            assert_eq!(assert_every_road_agrees_in(Scheme::Latest, &encoded), order);
        }
    }
}

/// Most children of the root are leaves, and unlike each other after a few splitters.
#[test]
fn classing_the_children_of_a_level_refines_no_further_than_it_must() {
    let prism = graphs::prism(&switched_steiner_triple_system(21, 3, 98_734).unwrap(), 4);
    let lines = shuffled(&graphs::line_graph(&prism), 98_734);
    let mut solver = Solver::new(Options::default().max_work(250_000_000));
    assert_eq!(solver.automorphisms(&lines).unwrap().order(), prism.automorphisms().unwrap().order());
}

/// All children of the root tie, and one grandchild seldom tells them apart.
#[test]
fn the_classes_of_children_rule_out_most_nodes_of_a_level() {
    let cover = graphs::cover(&graphs::prism(&switched_latin_square(11, 1, 1993).unwrap(), 3));
    let sides = Vec::from_iter((0..726).map(|vertex| vertex / 363));
    let (cover, mut solver) = (cover.with_colors(&sides).unwrap(), Solver::default());
    let mut refinements = 0;
    for seed in 0..4 {
        assert_eq!(solver.automorphisms(&shuffled(&cover, seed)).unwrap().order(), 6u32.into());
        refinements += solver.stats().refinements;
    }
    assert!(refinements < 20_000, "{refinements}");
}

#[test]
fn the_group_of_a_small_design_takes_few_refinements() {
    let plane: Graph = projective_plane(5).unwrap();
    let mut solver = Solver::default();
    for seed in 0..5 {
        assert_eq!(solver.automorphisms(&shuffled(&plane, seed)).unwrap().order(), 744_000u32.into());
        assert!(solver.stats().refinements < 700, "{:?}", solver.stats());
    }
}

/// Where the colors pair the vertices, it reads all cells at each level, which a limit must be able to end.
#[test]
fn the_target_rule_of_the_paper_counts_its_work() {
    let colors = Vec::from_iter((0..6000).map(|vertex| vertex / 2));
    let pairs: Graph = Graph::from_edges(6000, []).unwrap().with_colors(&colors).unwrap();
    let mut solver = Solver::new(Options::default().scheme(Scheme::OneDim).max_work(1 << 20));
    assert_eq!(solver.canonical_form(&pairs).err(), Some(Error::WorkLimit { limit: 1 << 20 }));
    assert!(solver.stats().refinements < 3000, "the first path was finished");
}

/// An invariant suits each of these, and costs more than it saves.
#[test]
fn the_group_takes_at_most_five_times_the_work_of_1d() {
    let colors = Vec::from_iter((0..546).map(|vertex| u32::from(vertex == 46 || vertex == 215)));
    let marked_plane = hall_plane(16).unwrap().with_colors(&colors).unwrap();
    let cover = graphs::cover(&switched_steiner_triple_system(33, 0, 82_216).unwrap());
    for graph in [marked_plane, cover].map(|graph| shuffled(&graph, 1)) {
        let mut plain = Solver::new(Options::default().scheme(Scheme::OneDim));
        let order = plain.automorphisms(&graph).unwrap().order();
        let bound = 5 * plain.stats().work + 64 * (graph.vertex_count() + 2 * graph.edge_count()) as u64 + (1 << 15);
        assert_eq!(Solver::new(Options::default().max_work(bound)).automorphisms(&graph).unwrap().order(), order);
    }
}

/// The form of `auto` is frozen with the smallest cell as the target, whose tree only stabilizers can prune.
#[test]
fn the_frozen_form_of_a_small_plane_takes_few_refinements() {
    let (plane, mut solver): (Graph, _) = (projective_plane(5).unwrap(), Solver::default());
    let sides = plane.clone().with_colors(&Vec::from_iter((0..62).map(|vertex| vertex / 31))).unwrap();
    for (graph, order) in [(plane, 744_000u32), (sides, 372_000)] {
        let expected = solver.canonical_form(&graph).unwrap().graph().clone();
        for seed in 0..5 {
            let (form, group) = solver.form_and_group(&shuffled(&graph, seed)).unwrap();
            assert_eq!((form.graph(), group.order()), (&expected, order.into()));
            assert!(solver.stats().refinements < 700, "{:?}", solver.stats());
        }
    }
}
