//! Holds the search to the reference under rules with low thresholds, which graphs with small trees can reach.

use alloc::vec::Vec;

use super::{NoSymmetries, all_leaves, form, reduced_order, separated_order};
use crate::{
    Automorphisms, Error, Graph, Labeling, Options,
    check::Graphs,
    families::{self, random_labeling},
    goal::Goal,
    graph::{BitMatrix, Encoding},
    meter::{Meter, PlainMeter},
    reduce::parts,
    refine::{
        Adjacency, head_start,
        invariant::{self, Kind::*, cliques, distances, projectivities, quadruples},
    },
    rules::{PartsPolicy, Rules, Tree, Walk, Walker, v1},
    search::{Engine, Request},
    simd::Cpu,
};

const LOW: Rules = Rules {
    small_kernel: None,
    small_pieces: 0,
    head_start: head_start::Rule { least_vertices: 16, ..v1::AUTO.head_start },
    invariants: &[
        invariant::Rule::in_traces(
            3,
            Projectivities(projectivities::Rule { least_order: 2, most_order: 64, counts_fanos: false }),
        ),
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
    parts: Some(parts::Rule {
        every_depth_to: 3,
        powers_of_four_from: 4,
        least_part: 2,
        many_parts: 3,
        thinning: None,
        scattering: None,
    }),
    ..v1::AUTO
};

fn searched(rules: &Rules, graph: &Graph) -> Result<Graph, Error> {
    let (mut encoding, mut order, meter) = (Encoding::default(), Vec::new(), &mut Meter::default());
    encoding.encode(graph, meter)?;
    if let Some(order) = separated_order(rules, graph, meter)? {
        return graph.relabeled(&Labeling::from_old_of_new(order.iter().map(|&vertex| vertex as usize))?);
    }
    let group = &mut Automorphisms::empty();
    let request = Request { goal: Goal::Form, rules, hints: &[], options: &Options::default(), turn: None };
    Engine::default().solve(encoding.rows(graph), &|v| encoding.key(graph, v), request, &mut order, group, meter)?;
    graph.relabeled(&Labeling::from_old_of_new(order.iter().map(|&vertex: &u32| vertex as usize))?)
}

/// The form on which the two agree, unless the tree takes more than this work.
#[track_caller]
fn agreed(rules: &Rules, graph: &Graph, work: u64) -> Option<Graph> {
    let meter = &mut PlainMeter::start(&Options::default().max_work(work), 0, |_| false);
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

#[cfg(feature = "latest")]
#[test]
fn the_search_finds_the_best_leaf_under_the_latest_rules_with_low_thresholds() {
    use crate::{
        reduce::{self, hanging, linear},
        refine::{
            invariant::{Rule, cycles, pairs, pieces, signs, triples},
            large_first::LargeFirst,
            separation, sweeps, target,
        },
        rules::latest::LATEST,
    };
    const PLANES: projectivities::Rule = projectivities::Rule { least_order: 2, most_order: 64, counts_fanos: true };
    const TRIPLES: triples::Rule = triples::Rule {
        least_cell: 6,
        least_degree: 2,
        most_degree: 64,
        most_sizes: 4,
        check_share: 2,
        most_flat_rows: 64,
    };
    const INVARIANTS: invariant::List = &[
        Rule::in_traces(3, Projectivities(PLANES)),
        Rule::in_traces(3, PartialPlanes(PLANES)).or_next(),
        Rule::at_root(Distances(distances::Rule { volume: 6, least_cell: 6, most_degree: 32, any_sparse: true }))
            .or_next(),
        Rule::at_root(Pieces(pieces::Rule { least_cell: 4, most_bounds: 4 })).on_its_domain().or_next(),
        Rule::in_traces(2, Cycles(cycles::Rule { least_points: 6, most_block_size: 17, most_degree: 64 }))
            .and_at_root()
            .on_its_domain()
            .or_next(),
        Rule::at_root(Pairs(pairs::Rule { least_cell: 12, most_sparsity: 4, least_saving: 1 })).or_next(),
        Rule::in_traces(3, Signs(signs::Rule { least_rows: 2, most_order: 64 })).on_its_domain().or_next(),
        Rule::in_traces(2, Triples(TRIPLES)).and_at_root(),
    ];
    let target = target::Rule::LargeFirst(LargeFirst {
        least_cell: 4,
        most_depth: 2,
        stalled_depth: 3,
        stalled_share: 8,
        part_share: 2,
        most_ratio: 4,
        matched_up_to: 3,
    });
    let hanging = Some(hanging::Rule { least_vertices: 4, least_ratio: 1, least_share: 16 });
    let linear = LATEST.linear.map(|rule| linear::Rule { least_cells: 3, ..rule });
    let rules = Rules {
        small_kernel: None,
        small_pieces: 0,
        separation: Some(separation::Rule { least_mean_degree: 1, most_rounds: 3 }),
        sweeps: LATEST.sweeps.map(|rule| sweeps::Rule { least_mean_cell: 2, least_layers: 3, least_growth: 2, ..rule }),
        reductions: LATEST.reductions.map(|rule| reduce::Rule { hanging, ..rule }),
        parity: None,
        target,
        invariants: INVARIANTS,
        parts: LOW.parts.map(|rule| parts::Rule {
            thinning: Some(2),
            scattering: Some(parts::Scattering { least_parts: 3, least_levels: 1 }),
            ..rule
        }),
        linear,
        ..LATEST
    };
    let graphs = (0..1500).map(|seed| Graphs::any(1..=[40, 64, 110][seed as usize % 3]).sample(seed).unwrap());
    let compared = graphs.filter_map(|graph| agreed(&rules, &graph, 1 << 19)).count();
    assert!(compared > 1000, "only {compared} trees were small enough");
}

#[cfg(feature = "latest")]
#[test]
fn the_sweep_tree_gives_the_form_if_its_leaves_are_equivalent() {
    use crate::rules::latest::LATEST;
    let torus = || families::torus(&[9, 8]).unwrap();
    let marked = torus().with_colors(&Vec::from_iter((0..72).map(|vertex| vertex % 9 / 4))).unwrap();
    let arcs = Graph::from_arcs(90, (0..90).flat_map(|vertex| [1, 8].map(|step| (vertex, (vertex + step) % 90))));
    // A cyclic cover has several orbits, and a random regular graph no symmetry. Both need their targets narrowed.
    let base: Graph = families::random_regular(20, 3, 1).unwrap();
    let sheets = |(edge, shift): (crate::Edge, usize)| {
        (0..7).map(move |sheet| (7 * edge.from + sheet, 7 * edge.to + (sheet + shift * shift * shift / 5) % 7))
    };
    let cover = Graph::from_edges(140, base.edges().zip(0..).flat_map(sheets));
    let is_swept = |graph: &Graph| {
        agreed(&LATEST, graph, 1 << 24).unwrap() != searched(&Rules { sweeps: None, ..LATEST }, graph).unwrap()
    };
    assert_eq!([torus(), marked, arcs.unwrap(), cover.unwrap()].each_ref().map(is_swept), [true; 4]);
    // Narrowing may leave several orbits, and then the root is split.
    let swept = (0..6).filter(|&seed| is_swept(&families::random_regular(300, 3, seed).unwrap())).count();
    assert!(swept >= 3, "only {swept} graphs were swept");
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

/// The graph as the best leaf labels it, and whether all leaves are equivalent. `None` if the root reduces, or if the
/// tree is large.
fn best_leaf(rules: &Rules, graph: &Graph, parts: PartsPolicy) -> Option<(Graph, bool)> {
    let (mut encoding, mut walker, bits) = (Encoding::default(), Walker::default(), BitMatrix::default());
    let meter = &mut PlainMeter::start(&Options::default().max_work(1 << 20), 0, |_| false);
    encoding.encode(graph, meter).ok()?;
    let (rows, mut leaves) = (encoding.rows(graph), Vec::new());
    walker.set_root(rows, &|vertex| encoding.key(graph, vertex), meter).ok()?;
    walker.refine_root(rules, rows, meter).ok()?;
    reduced_order(rules, rows, &walker.partition, meter).ok()?.is_none().then_some(())?;
    let tree = &Tree { parts, ..Tree::plain(Adjacency { rows, bits: &bits, cpu: Cpu::PORTABLE }, rules) };
    let guide = &mut NoSymmetries { rows, order: Vec::new() };
    walker.plant(&mut Walk { tree, guide, meter }).ok()?;
    all_leaves(tree, &mut walker, guide, meter, |leaf| (leaves.push(leaf), true).1).ok()?;
    let order = leaves.iter().max()?.order.iter().map(|&vertex| vertex as usize);
    Some((
        graph.relabeled(&Labeling::from_old_of_new(order).ok()?).ok()?,
        leaves.iter().all(|leaf| leaf.graph == leaves[0].graph),
    ))
}

/// A hexagon in which two opposite vertices are the hubs of wheels.
fn two_wheels(length: usize) -> Graph {
    let (hexagon, rims) = ((0..6).map(|vertex| (vertex, (vertex + 1) % 6)), 0..2 * length);
    let wheels = rims
        .flat_map(|rim| [3 * (rim / length), 6 + rim - rim % length + (rim + 1) % length].map(|end| (6 + rim, end)));
    Graph::from_edges(6 + 2 * length, hexagon.chain(wheels)).unwrap()
}

#[test]
fn parts_are_solved_apart_unless_all_leaves_are_equivalent() {
    // How many graphs tell the two trees apart: with leaves that differ, and with leaves that are all equivalent.
    let mut seen = [0; 2];
    let general = &Rules { invariants: &[], parity: None, ..LOW };
    // The small kernel orders a part otherwise than the plain tree does.
    let small = &Rules { small_pieces: 10, ..*general };
    let samples = (0..2000).map(|seed| (general, Graphs::simple(8..=32).sample(seed).unwrap()));
    let wheels = (5..10).flat_map(|length| [general, small].map(|rules| (rules, two_wheels(length))));
    for (rules, graph) in wheels.chain(samples) {
        let Some((plain, all_equivalent)) = best_leaf(rules, &graph, PartsPolicy::Ignore) else { continue };
        let Some((apart, _)) = best_leaf(rules, &graph, PartsPolicy::Solve) else { continue };
        seen[usize::from(all_equivalent)] += usize::from(plain != apart);
        assert!(searched(rules, &graph).unwrap() == if all_equivalent { plain } else { apart }, "{graph:?}");
    }
    assert!(seen[0] > 0 && seen[1] > 0, "{seen:?}");
}
