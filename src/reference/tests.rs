//! Holds the search to the reference under rules with low thresholds, which graphs with small trees can reach.

use alloc::vec::Vec;

use super::form;
use crate::{
    Error, Graph, Labeling, Options,
    check::Graphs,
    families::{self, random_labeling},
    graph::Encoding,
    meter::Meter,
    reduce::parts,
    refine::{
        head_start,
        invariant::{self, Kind::*, cliques, distances, projectivities, quadruples},
    },
    rules::{Rules, v1},
    search::{Engine, Request},
};

const LOW: Rules = Rules {
    small_kernel: None,
    head_start: head_start::Rule { least_vertices: 16, ..v1::AUTO.head_start },
    invariants: &[
        invariant::Rule::in_traces(3, Projectivities(projectivities::Rule { least_order: 2, most_order: 64 })),
        invariant::Rule::in_traces(3, Quadruples(quadruples::Rule { least_order: 4, most_order: 1024 })),
        invariant::Rule::in_traces(2, Cliques(cliques::Rule { least_cell: 6, least_degree: 4, most_degree: 2048 }))
            .and_at_root(),
        invariant::Rule::at_root(Distances(distances::Rule {
            volume: 6,
            least_cell: 6,
            most_degree: 32,
            any_sparse: false,
        }))
        .then(&[invariant::Rule::at_root(Distances(distances::Rule {
            volume: 16,
            least_cell: 3,
            most_degree: 32,
            any_sparse: false,
        }))]),
    ],
    parts: Some(parts::Rule { every_depth_to: 3, powers_of_four_from: 4, least_part: 2, many_parts: 3 }),
    ..v1::AUTO
};

fn searched(rules: &Rules, graph: &Graph) -> Result<Graph, Error> {
    let (mut encoding, mut order, meter) = (Encoding::default(), Vec::new(), &mut Meter::default());
    encoding.encode(graph, meter)?;
    let request = Request { rules, hints: &[], options: &Options::default() };
    Engine::default().solve(encoding.rows(graph), &|v| encoding.key(graph, v), request, &mut order, None, meter)?;
    graph.relabeled(&Labeling::from_old_of_new(order.iter().map(|&vertex: &u32| vertex as usize))?)
}

/// The form on which the two agree, unless the tree takes more than this work.
#[track_caller]
fn agreed(rules: &Rules, graph: &Graph, work: u64) -> Option<Graph> {
    let meter = &mut Meter::default();
    meter.start(&Options::default().max_work(work));
    let expected = match form(rules, graph, meter) {
        Err(Error::WorkLimit { .. }) => return None,
        outcome => outcome.unwrap(),
    };
    let shuffled = graph.relabeled(&random_labeling(graph.vertex_count(), 1).unwrap()).unwrap();
    assert!(searched(rules, &shuffled).unwrap() == expected, "{graph:?}");
    Some(expected)
}

#[test]
fn the_search_finds_the_best_leaf_under_low_thresholds() {
    let graphs =
        (0..600).map(|seed| if seed % 2 == 0 { Graphs::any(1..=48) } else { Graphs::simple(1..=64) }.sample(seed));
    let compared = graphs.filter_map(|graph| agreed(&LOW, &graph.unwrap(), 1 << 19)).count();
    assert!(compared > 400, "only {compared} trees were small enough");
}

#[test]
fn the_search_finds_the_best_leaf_under_each_invariant() {
    let few_colors = |graph: Result<Graph, Error>| {
        let graph = graph.unwrap();
        let colors = Vec::from_iter((0..graph.vertex_count()).map(|vertex| u32::from(vertex % 29 < 3)));
        graph.with_colors(&colors).unwrap()
    };
    let graphs = [few_colors(families::projective_plane(4)), few_colors(families::hadamard(8))];
    for graph in graphs
        .into_iter()
        .chain([families::switched_latin_square(6, 3, 1), families::random_regular(40, 3, 1)].map(Result::unwrap))
    {
        assert!(agreed(&LOW, &graph, 1 << 26).is_some());
    }
}

/// Hubs on a cycle, each of which carries two triangles or a hexagon.
fn hung_cycles(has_hexagon: &[bool]) -> Graph {
    let hubs = has_hexagon.len();
    let mut edges = Vec::from_iter((0..hubs).map(|hub| (hub, (hub + 1) % hubs)));
    for (hub, &hexagon) in has_hexagon.iter().enumerate() {
        let (start, length) = (hubs + 6 * hub, if hexagon { 6 } else { 3 });
        edges.extend((0..6).flat_map(|v| [(hub, start + v), (start + v, start + v - v % length + (v + 1) % length)]));
    }
    Graph::from_edges(7 * hubs, edges).unwrap()
}

#[test]
fn parts_are_solved_apart_unless_all_leaves_are_equivalent() {
    let apart = Rules {
        invariants: &[],
        reductions: LOW.reductions.map(|rule| crate::reduce::Rule { round: &[], ..rule }),
        ..LOW
    };
    let together = Rules { parts: None, ..apart };
    let forms = |graph: &Graph| [&apart, &together].map(|rules| agreed(rules, graph, 1 << 28).unwrap());
    let [with_rule, without] = forms(&hung_cycles(&[true; 3]));
    assert!(with_rule == without, "all leaves are equivalent, so the rule has no say");
    let mixed = [[true, true, false], [true, false, false]].map(|kinds| forms(&hung_cycles(&kinds)));
    assert!(mixed.iter().any(|[with_rule, without]| with_rule != without), "they are not, so it has");
}
