//! Each generator builds the structure that it names, judged from the definition and without the solver.

use std::collections::BTreeSet;

use isotrace::{Error, Graph, families::*};

fn degrees(graph: &Graph) -> BTreeSet<usize> {
    (0..graph.vertex_count()).map(|vertex| graph.neighbors(vertex).len()).collect()
}

/// Each (adjacent, number of common neighbors) met among the pairs of the first `count` vertices.
fn pair_types(graph: &Graph, count: usize) -> BTreeSet<(bool, usize)> {
    let common = |a, b| graph.neighbors(a).iter().filter(|&&far| graph.has_edge(b, far as usize)).count();
    (0..count).flat_map(|a| (0..a).map(move |b| (graph.has_edge(a, b), common(a, b)))).collect()
}

#[track_caller]
fn assert_strongly_regular(graph: Result<Graph, Error>, [n, degree, lambda, mu]: [usize; 4]) {
    let graph = graph.unwrap();
    assert_eq!((graph.vertex_count(), degrees(&graph)), (n, [degree].into()));
    assert_eq!(pair_types(&graph, n), [(true, lambda), (false, mu)].into());
}

#[test]
fn two_points_of_a_plane_lie_on_one_line() {
    let desarguesian = [2, 3, 4, 5, 7, 8, 9, 16].map(|q| (q, projective_plane(q)));
    for (q, plane) in desarguesian.into_iter().chain([9, 16, 25].map(|q| (q, hall_plane(q)))) {
        let (plane, points) = (plane.unwrap(), q * q + q + 1);
        assert_eq!((plane.vertex_count(), degrees(&plane)), (2 * points, [q + 1].into()));
        assert_eq!(pair_types(&plane, points), [(false, 1)].into());
    }
    for q in [2, 3, 4, 8, 9] {
        let plane = affine_plane(q).unwrap();
        assert_eq!((plane.vertex_count(), degrees(&plane)), (2 * q * q + q, [q, q + 1].into()));
        assert_eq!(pair_types(&plane, q * q), [(false, 1)].into());
    }
}

#[test]
fn hadamard_rows_are_orthogonal() {
    let plain = [2].into_iter().chain((4..92).step_by(4)).map(|n| (n, hadamard(n)));
    let switched = [4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 52].map(|n| (n, switched_hadamard(n, 7, n as u64)));
    for (n, graph) in plain.chain(switched) {
        assert_eq!(pair_types(&graph.unwrap(), 2 * n), [(true, 0), (false, n / 2)].into(), "order {n}");
    }
    for n in [16, 20] {
        assert_ne!(switched_hadamard::<u32>(n, 1, 0), switched_hadamard(n, 0, 0));
    }
}

#[test]
fn strongly_regular_graphs_have_their_parameters() {
    for switches in [0, 1, 30] {
        for n in 4..10 {
            assert_strongly_regular(switched_latin_square(n, switches, 1), [n * n, 3 * (n - 1), n, 6]);
        }
        for v in [9, 13, 15, 19, 21, 25] {
            let parameters = [v * (v - 1) / 6, 3 * (v - 3) / 2, (v + 3) / 2, 9];
            assert_strongly_regular(switched_steiner_triple_system(v, switches, 1), parameters);
        }
    }
    for q in [5, 9, 13, 25, 49, 81, 125] {
        assert_strongly_regular(paley(q), [q, (q - 1) / 2, (q - 5) / 4, (q - 1) / 4]);
    }
    for n in 4..9 {
        assert_strongly_regular(lattice(n), [n * n, 2 * (n - 1), n - 2, 2]);
        assert_strongly_regular(triangular(n), [n * (n - 1) / 2, 2 * (n - 2), n - 2, 4]);
    }
}

#[test]
fn random_graphs_have_the_size_asked_for() {
    for n in 1..14 {
        for degree in (0..n).filter(|degree| n * degree % 2 == 0) {
            assert_eq!(degrees(&random_regular(n, degree, 3).unwrap()), [degree].into());
        }
        for edges in 0..=n * (n - 1) / 2 {
            let graph: Graph = random_graph(n, edges, 3).unwrap();
            assert_eq!((graph.edge_count(), graph.has_loops()), (edges, false));
        }
    }
}

#[test]
fn seeds_reach_every_labeled_graph() {
    let count = |make: fn(u64) -> Result<Graph, Error>| {
        (0..2000).map(|seed| make(seed).unwrap()).collect::<BTreeSet<_>>().len()
    };
    assert_eq!(count(|seed| random_tree(5, seed)), 125);
    assert_eq!(count(|seed| random_regular(6, 3, seed)), 70);
    assert_eq!(count(|seed| random_graph(5, 3, seed)), 120);
    // The 576 squares of order 4, up to the names of their symbols.
    assert_eq!(count(|seed| switched_latin_square(4, 20, seed)), 24);
}

#[test]
fn parity_graphs_have_their_degrees() {
    for twisted in [false, true] {
        let graph = miyazaki(4, twisted).unwrap();
        assert_eq!((graph.vertex_count(), degrees(&graph)), (80, [3].into()));
        let graph = cfi(&complete(5).unwrap(), twisted).unwrap();
        assert_eq!((graph.vertex_count(), degrees(&graph)), (80, [4, 5].into()));
    }
    let graph: Graph = multipede(10, 20, 1).unwrap();
    assert_eq!((graph.vertex_count(), graph.edge_count()), (100, 240));
}

#[test]
fn any_size_gives_a_graph_or_an_error() {
    type Family = fn(usize) -> Result<Graph<u8>, Error>;
    let families: [Family; 22] = [
        complete,
        path,
        cycle,
        star,
        hypercube,
        lattice,
        triangular,
        paley,
        projective_plane,
        affine_plane,
        hall_plane,
        hadamard,
        |n| grid(&[n, n, 1]),
        |n| circulant(n, &[1, usize::MAX]),
        |n| switched_hadamard(n, 3, 0),
        |n| switched_latin_square(n, 3, 0),
        |n| switched_steiner_triple_system(n, 3, 0),
        |n| miyazaki(n, true),
        |n| multipede(n, n, 0),
        |n| random_regular(n, n / 2, 0),
        |n| random_graph(n, n, 0),
        |n| random_tree(n, 0),
    ];
    for family in families {
        assert!((0..20).filter(|&n| family(n).is_ok()).count() > 0);
        for n in [256, 1 << 16, 1 << 31, usize::MAX / 2, usize::MAX - 2, usize::MAX] {
            assert!(family(n).is_err());
        }
    }
    assert!(matches!(complete::<u32>(1 << 20), Err(Error::TooManyEdges { .. })));
    assert!(matches!(cfi::<u32>(&star(100).unwrap(), false), Err(Error::TooManyVertices { .. })));
    for refused in [projective_plane::<u32>(6), hall_plane(36), hall_plane(4), paley(15), hadamard(6), hadamard(92)] {
        assert!(matches!(refused, Err(Error::Invalid { .. })));
    }
}
