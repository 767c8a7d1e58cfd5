//! The harness itself: its checkers refuse wrong answers, and its graphs are hard ones.

use std::collections::BTreeSet;

use isotrace::{
    BigUint, Error, Graph, Options,
    check::{self, Fault, Graphs},
    families::*,
};
use proptest::{collection::vec, prelude::*};

use crate::{for_all, known_orders::factorial, laws::build};

#[test]
fn a_wrong_labeling_or_automorphism_is_refused() {
    let edges = [(0, 1, 0), (1, 2, 0), (0, 0, 4), (2, 2, 4)];
    let path = build(false, &[3, 0, 3], edges);
    let mirror = |graph: &Graph| {
        let sparse = check::group(graph, &2u32.into(), &[0, 1, 0], [[(0, 2), (2, 0)]]);
        assert_eq!(sparse, check::automorphism(graph, &[2, 1, 0]));
        sparse
    };
    assert_eq!(mirror(&path), Ok(()));
    let lopsided = [
        build(false, &[3, 0, 2], edges),
        build(true, &[3, 0, 3], edges),
        build(true, &[0; 3], [(1, 0, 0)]),
        build(false, &[0; 3], [(0, 1, 0), (1, 2, 1)]),
        build(false, &[0; 3], [(0, 1, 0), (1, 2, 0), (1, 2, 0)]),
        build(false, &[3, 0, 3], edges.into_iter().take(3)),
    ];
    for graph in &lopsided {
        assert_eq!(mirror(graph), Err(Fault::NotAnAutomorphism));
        assert_eq!(check::labeling(&path, &[0, 1, 2], graph), Err(Fault::WrongLabeling));
        assert_eq!(check::brute_force_isomorphic(&path, graph), Ok(false));
        assert_eq!(check::brute_force_group(graph), Ok((1, vec![0, 1, 2])));
    }
    let empty = build(false, &[0; 3], []);
    for names in [&[0, 1][..], &[0, 1, 1], &[0, 1, 3], &[0, 1, 2, 3]] {
        assert_eq!(check::labeling(&empty, names, &empty), Err(Fault::WrongLabeling));
    }
    for moves in [vec![(0, 1)], vec![(0, 3), (3, 0)], vec![(0, 1), (1, 0), (0, 1), (1, 0)]] {
        assert_eq!(check::group(&empty, &2u32.into(), &[0, 0, 2], [moves]), Err(Fault::NotAnAutomorphism));
    }
}

#[test]
fn a_wrong_order_or_orbit_is_refused() {
    let cube: Graph = hypercube(3).unwrap();
    let generators: [fn(usize) -> usize; 3] =
        [|v| v ^ 1, |v| (v << 1 | v >> 2) & 7, |v| v & 4 | (v & 1) << 1 | v >> 1 & 1];
    let verdict = |order: u32, orbits: &[u32], count: usize| {
        check::group(
            &cube,
            &order.into(),
            orbits,
            generators[..count].iter().map(|image| (0..8).map(|v| (v, image(v)))),
        )
    };
    assert_eq!((verdict(48, &[0; 8], 3), verdict(24, &[0; 8], 2)), (Ok(()), Ok(())));
    for (order, count) in [(24, 3), (96, 3), (48, 2)] {
        assert_eq!(verdict(order, &[0; 8], count), Err(Fault::WrongOrder));
    }
    assert_eq!(verdict(2, &[0; 8], 1), Err(Fault::WrongOrbits));
    assert_eq!(verdict(48, &[0, 0, 0, 0, 4, 4, 4, 4], 3), Err(Fault::WrongOrbits));
}

#[test]
fn a_huge_symmetric_group_is_confirmed() {
    let n = 3000;
    let swaps = (1..n).map(|v| [(v - 1, v), (v, v - 1)]);
    assert_eq!(check::group(&build(false, &vec![0; n], []), &factorial(n), &vec![0; n], swaps), Ok(()));
}

#[test]
fn verify_passes_on_a_limit() {
    let verdict = check::verify::<u32>(&projective_plane(7).unwrap(), &Options::default().max_work(10), 1, 0);
    assert!(matches!(verdict, Err(Error::WorkLimit { limit: 10 })));
}

#[test]
fn every_recipe_gives_a_graph_of_the_kind_asked_for() {
    for_all(
        1500,
        (vec(any::<u8>(), 0..80), 0..70usize, 0..250usize, any::<[bool; 5]>()),
        |(recipe, least, more, on), _| {
            let sizes = *least..=least + more;
            let graphs = Graphs::simple(sizes.clone()).vertex_colors(on[0]).arcs(on[1]).loops(on[2]);
            for graph in graphs.edge_colors(on[3]).parallel_edges(on[4]).build_pair(recipe)? {
                assert!(sizes.contains(&graph.vertex_count()));
                assert!(features(&graph).iter().zip(on).all(|(&has, &allowed)| allowed || !has));
            }
            Ok(())
        },
    );
    assert!(Graphs::any(0..=usize::MAX).sample(0).is_err());
}

fn features(graph: &Graph) -> [bool; 5] {
    let colored = graph.colors().iter().any(|&color| color != 0);
    [colored, graph.is_directed(), graph.has_loops(), graph.has_edge_colors(), graph.has_parallel_edges()]
}

#[test]
fn samples_reach_the_hard_cases() {
    let graphs = Vec::from_iter((0..1000).map(|seed| Graphs::any(0..=130).sample(seed).unwrap()));
    let sizes = BTreeSet::from_iter(graphs.iter().map(Graph::vertex_count));
    assert!([8, 16, 32, 64, 128].iter().all(|n| [n - 1, *n, n + 1].iter().all(|n| sizes.contains(n))));
    for feature in 0..5 {
        assert!((30..500).contains(&graphs.iter().filter(|graph| features(graph)[feature]).count()), "{feature}");
    }
    let (mut symmetric, mut deceptive) = (0, 0);
    for graph in &graphs[..300] {
        let group = graph.automorphisms().unwrap();
        symmetric += usize::from(group.order() > BigUint::from(1u32));
        deceptive += usize::from(graph.refine(&[]).unwrap().cells().len() < group.orbit_count());
    }
    assert!(symmetric > 200 && deceptive > 40, "{symmetric} have a symmetry, and {deceptive} deceive refinement");
}
