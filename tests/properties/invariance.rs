//! The form and the group depend on the graph alone, and tell different graphs apart.

use std::cell::Cell;

use isotrace::{Scheme, Solver, check::Graphs, families::random_labeling};
use proptest::prelude::*;

use crate::{for_all, laws::*};

fn schemes() -> impl Strategy<Value = Scheme> {
    proptest::sample::select(&SCHEMES[..])
}

#[test]
fn tiny_graphs_match_brute_force() {
    for_all(1500, Graphs::any(0..=10).strategy(), |graph, seed| {
        SCHEMES.into_iter().try_for_each(|scheme| verified(graph, scheme, seed))
    });
}

#[test]
fn small_graphs_under_auto() {
    for_all(1500, Graphs::any(0..=64).strategy(), |graph, seed| verified(graph, Scheme::Auto, seed));
}

#[test]
fn small_graphs_on_the_general_engine() {
    for_all(1000, Graphs::any(0..=64).strategy(), |graph, seed| verified(&with_edge_colors(graph), Scheme::Auto, seed));
}

#[test]
fn large_graphs_under_auto() {
    for_all(400, Graphs::any(65..=260).strategy(), |graph, seed| verified(graph, Scheme::Auto, seed));
}

#[test]
fn large_plain_graphs_under_auto() {
    for_all(300, Graphs::simple(65..=200).strategy(), |graph, seed| verified(graph, Scheme::Auto, seed));
}

/// Recipes of one or two steps, so that the invariants for planes and the like meet the graphs that they are for.
#[test]
fn hard_graphs_with_little_around_them() {
    let atom = (0..16u8, 144..=u8::MAX, any::<u8>(), any::<u8>()).prop_map(<[u8; 4]>::from);
    let recipes = (any::<[u8; 2]>(), atom, any::<Option<[u8; 4]>>());
    for_all(400, recipes, |([plainness, features], atom, step), seed| {
        let recipe = [[*plainness, *features, 0, 0], *atom].into_iter().chain(*step).flatten();
        let graph = Graphs::any(0..=300).build(&Vec::from_iter(recipe))?;
        [Scheme::Latest, Scheme::Auto].into_iter().try_for_each(|scheme| verified(&graph, scheme, seed))
    });
}

#[test]
fn graphs_under_latest() {
    for_all(500, Graphs::any(0..=64).strategy(), |graph, seed| verified(graph, Scheme::Latest, seed));
    for_all(500, Graphs::any(0..=64).strategy(), |graph, seed| {
        verified(&with_edge_colors(graph), Scheme::Latest, seed)
    });
    for_all(1000, Graphs::any(65..=300).strategy(), |graph, seed| verified(graph, Scheme::Latest, seed));
}

#[test]
fn graphs_under_1d() {
    for_all(500, Graphs::any(0..=100).strategy(), |graph, seed| verified(graph, Scheme::OneDim, seed));
}

#[test]
fn graphs_under_2d() {
    for_all(200, Graphs::any(0..=66).strategy(), |graph, seed| verified(graph, Scheme::TwoDim, seed));
}

#[test]
fn edge_order_and_direction_of_entry_do_not_matter() {
    for_all(200, Graphs::any(0..=80).strategy(), |graph, seed| {
        let edges: Vec<_> = graph.edges().collect();
        let order = random_labeling::<usize>(edges.len(), seed)?;
        let reordered = order.new_of_old().iter().map(|&place| (edges[place], place % 2 == 1 && !graph.is_directed()));
        let triples =
            reordered.map(|(e, turned)| if turned { (e.to, e.from, e.color) } else { (e.from, e.to, e.color) });
        // The solver sees nothing but the built graph.
        assert_eq!(build(graph.is_directed(), graph.colors(), triples), *graph);
        Ok(())
    });
}

#[test]
fn a_form_is_its_own_form() {
    for_all(300, (Graphs::any(0..=80).strategy(), schemes()), |(graph, scheme), _| {
        let mut solver = Solver::new(options(*scheme));
        let form = solver.canonical_form(graph)?.clone();
        assert_eq!((solver.canonical_form(form.graph())?, form.scheme()), (&form, *scheme));
        Ok(())
    });
}

#[test]
fn distinct_graphs_stay_distinct() {
    for (cases, sizes) in [(600, 0..=10), (200, 0..=130)] {
        let verdicts = [Cell::new(0), Cell::new(0)];
        for_all(cases, Graphs::any(sizes).pair_strategy(), |pair, seed| {
            let verdict = isomorphism_agrees_with_forms(pair, Scheme::Auto, seed)?;
            verdicts[usize::from(verdict)].update(|count| count + 1);
            let scheme = if pair[0].vertex_count() < 40 { SCHEMES[1 + seed as usize % 2] } else { Scheme::OneDim };
            assert_eq!(isomorphism_agrees_with_forms(pair, scheme, seed)?, verdict);
            Ok(())
        });
        assert!(verdicts.iter().all(|count| count.get() > cases / 10), "{verdicts:?}");
    }
}

/// Catches a group that is too small where no oracle reaches: the two searches share no symmetry that they need.
#[test]
fn the_order_is_an_orbit_times_its_stabilizer() {
    for_all(500, Graphs::any(1..=150).strategy(), |graph, seed| {
        let whole = solve(graph, options(Scheme::Auto))?;
        let vertex = (seed % graph.vertex_count() as u64) as usize;
        let mut colors = graph.colors().to_vec();
        colors[vertex] = (0..).find(|color| !colors.contains(color)).unwrap();
        let stabilizer = solve(&graph.clone().with_colors(&colors)?, options(Scheme::Auto))?;
        let orbit = whole.orbits.iter().filter(|&&least| least == whole.orbits[vertex]).count();
        assert_eq!(whole.order, stabilizer.order * orbit);
        Ok(())
    });
}
