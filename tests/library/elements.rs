//! Edge orbits and the lists of all automorphisms and isomorphisms, against trying every permutation.

use std::collections::BTreeSet;

use isotrace::{Error, Graph, GraphBuilder, Isomorphisms, Labeling, Options, Repeats, Solver};

fn all_labelings(count: usize) -> Vec<Labeling> {
    let mut orders = vec![vec![]];
    for vertex in 0..count {
        let grow =
            |order: &Vec<usize>| (0..=vertex).map(|at| [&order[..at], &[vertex], &order[at..]].concat()).collect();
        orders = orders.iter().flat_map::<Vec<_>, _>(grow).collect();
    }
    orders.into_iter().map(|order| Labeling::from_new_of_old(order).unwrap()).collect()
}

/// Few edges or a circulant, so that most have symmetries. Arcs, loops, colors and parallel edges all occur.
fn symmetric_graph(seed: u64) -> Graph {
    let mut counter = 0u64;
    let mut below = |bound: usize| {
        counter += 1;
        xxhash_rust::xxh3::xxh3_64_with_seed(&counter.to_le_bytes(), seed) as usize % bound
    };
    let count = 1 + below(6);
    let builder = if below(2) == 0 { GraphBuilder::directed(count) } else { GraphBuilder::undirected(count) };
    let mut builder = builder.unwrap().repeats(Repeats::Keep);
    let turns = [1, count][below(2)];
    for _ in 0..below(4) {
        let (from, to, color) = (below(count), below(count), below(2) as u32);
        (0..turns)
            .for_each(|turn| builder.add_colored_edge((from + turn) % count, (to + turn) % count, color).unwrap());
    }
    builder.set_color(0, [0, 0, u32::MAX][below(3)]).unwrap();
    builder.build().unwrap()
}

#[test]
fn each_map_is_listed_once_and_edge_orbits_are_whole() {
    let mut solver = Solver::default();
    for seed in 0..300 {
        let graph = symmetric_graph(seed);
        let labelings = all_labelings(graph.vertex_count());
        let maps_to = |target: &Graph| -> Vec<Vec<u32>> {
            let maps = labelings.iter().filter(|map| graph.relabeled(map).as_ref() == Ok(target));
            Vec::from_iter(maps.map(|map| map.new_of_old().to_vec()).collect::<BTreeSet<_>>())
        };
        let sorted = |maps: Isomorphisms<u32, &mut Solver>| {
            let mut maps: Vec<_> = maps.map(|map| map.unwrap().images().to_vec()).collect();
            maps.sort();
            maps
        };
        let group = maps_to(&graph);
        assert_eq!(sorted(Isomorphisms::of(&graph, &mut solver).unwrap()), group, "{graph:?}");
        for other in [graph.relabeled(&labelings[seed as usize % labelings.len()]).unwrap(), symmetric_graph(seed + 1)]
        {
            assert_eq!(sorted(Isomorphisms::between(&graph, &other, &mut solver).unwrap()), maps_to(&other));
        }

        let first_image = |edge: isotrace::Edge| {
            let places = group.iter().filter_map(|map| {
                let (from, to) = (map[edge.from] as usize, map[edge.to] as usize);
                let ends = if graph.is_directed() { (from, to) } else { (from.min(to), from.max(to)) };
                graph.edges().position(|other| (other.from, other.to) == ends && other.color == edge.color)
            });
            places.min().unwrap() as u32
        };
        let expected: Vec<u32> = graph.edges().map(first_image).collect();
        assert_eq!(solver.automorphisms(&graph).unwrap().edge_orbits(&graph), Ok(expected), "{graph:?}");
    }
}

#[test]
fn the_empty_graph_has_one_automorphism() {
    assert_eq!(Isomorphisms::of(&Graph::<u32>::default(), Solver::default()).unwrap().count(), 1);
}

#[test]
fn a_huge_group_is_solved_only_as_far_as_it_is_listed() {
    // A comb of cherries: 2^1001 automorphisms, in orbits of at most four points.
    let spine = (1..1000).map(|vertex| (vertex - 1, vertex));
    let graph: Graph = Graph::from_edges(3000, spine.chain((1000..3000).map(|leaf| (leaf % 1000, leaf)))).unwrap();
    let maps = Isomorphisms::of(&graph, Solver::default()).unwrap().take(300);
    let maps: BTreeSet<_> = maps.map(Result::unwrap).collect();
    assert_eq!(maps.len(), 300);
    for map in maps {
        assert!(
            graph.edges().all(|edge| graph.has_edge(map.images()[edge.from] as usize, map.images()[edge.to] as usize))
        );
    }
}

#[test]
fn a_limit_ends_the_list_with_its_error() {
    let cycle: Graph = Graph::from_edges(200, (0..200).map(|v| (v, (v + 1) % 200))).unwrap();
    let mut maps = Isomorphisms::of(&cycle, Solver::new(Options::default().max_work(10))).unwrap().skip(1);
    assert_eq!((maps.next(), maps.next()), (Some(Err(Error::WorkLimit { limit: 10 })), None));
}

#[test]
fn edge_orbits_refuse_another_graph() {
    let group = Graph::<u32>::from_edges(3, [(0, 1), (1, 2)]).unwrap().automorphisms().unwrap();
    assert_eq!(group.edge_orbits(&Graph::from_edges(3, [(0, 1)]).unwrap()), Err(Error::NotAnAutomorphism { index: 0 }));
    assert!(matches!(group.edge_orbits(&Graph::default()), Err(Error::LengthMismatch { .. })));
}
