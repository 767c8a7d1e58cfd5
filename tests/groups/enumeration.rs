//! Enumeration against a table of all forms, and against known counts.

use std::collections::BTreeSet;

use isotrace::{Error, SmallGraph, enumerate::Enumeration};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Small = SmallGraph<16>;

/// Every graph with an edge is a graph with one edge less, plus that edge.
fn all_forms(len: usize) -> BTreeSet<Small> {
    let mut fresh = vec![Small::undirected(len).unwrap()];
    let mut forms = BTreeSet::from_iter(fresh.clone());
    while let Some(graph) = fresh.pop() {
        for (u, v) in (0..len).flat_map(|v| (0..v).map(move |u| (u, v))) {
            let mut larger = graph;
            if larger.add_edge(u, v).is_ok() {
                fresh.extend(Some(larger.canonical_form()).filter(|&form| forms.insert(form)));
            }
        }
    }
    forms
}

fn sorted_forms(graphs: impl Iterator<Item = Small>) -> Vec<Small> {
    let mut forms: Vec<Small> = graphs.map(|graph| graph.canonical_form()).collect();
    forms.sort();
    forms
}

/// Whether it is connected, and whether it is free of triangles, of squares and of odd cycles.
fn properties(graph: &Small) -> [bool; 4] {
    let (rows, len) = (graph.rows(), graph.vertex_count());
    let pairs = || (0..len).flat_map(|v| (0..v).map(move |u| (u, v)));
    let is_cut = |side: u64, (u, v): (usize, usize)| side >> u & 1 != side >> v & 1;
    [
        (1..(1 << len) - 1).all(|side| graph.edges().any(|edge| is_cut(side, edge))),
        graph.edges().all(|(u, v)| rows[u] & rows[v] == 0),
        pairs().all(|(u, v)| (rows[u] & rows[v]).count_ones() < 2),
        (0..1 << len).any(|side| graph.edges().all(|edge| is_cut(side, edge))),
    ]
}

#[test]
fn any_bounds_give_each_class_within_them_once() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for len in 0..=7 {
        let forms: Vec<_> = all_forms(len).into_iter().map(|form| (form, properties(&form))).collect();
        for round in 0..128 {
            let flags = [0, 1, 2, 3].map(|bit| round >> bit & 1 == 1);
            let mut range = |end: usize| {
                let start = if rng.random() { 0 } else { rng.random_range(0..=end.div_ceil(2)) };
                start..=if rng.random() { usize::MAX } else { rng.random_range(start..=end) }
            };
            let (edges, degree) = (range(len * len / 2), range(len));
            let wanted = Enumeration::new(len).edges(edges.clone()).degree(degree.clone());
            let wanted = wanted.connected(flags[0]).triangle_free(flags[1]).square_free(flags[2]).bipartite(flags[3]);
            let expected = forms.iter().filter(|(form, has)| {
                flags.iter().zip(has).all(|(&asked, &has)| has || !asked)
                    && edges.contains(&form.edge_count())
                    && form.rows().iter().all(|row| degree.contains(&(row.count_ones() as usize)))
            });
            let expected: Vec<Small> = expected.map(|(form, _)| *form).collect();
            assert_eq!(sorted_forms(wanted.graphs().unwrap()), expected, "{wanted:?}");
        }
    }
}

#[test]
fn larger_counts_are_the_known_ones() {
    let on = Enumeration::new;
    for (wanted, count) in [
        (on(8), 12346),                                // A000088
        (on(9).triangle_free(true), 1897),             // A006785
        (on(9).square_free(true), 1230),               // A006786
        (on(9).bipartite(true), 1119),                 // A033995
        (on(12).connected(true).degree(3..=3), 85),    // A002851
        (on(10).connected(true).degree(4..=4), 59),    // A006820
        (on(13).connected(true).edges(12..=12), 1301), // A000055
        // These have large groups that twins do not explain, and the wider rows.
        (on(18).degree(2..=2), 33),   // partitions of 18 into parts of 3 or more
        (on(13).degree(10..=10), 10), // the same for 13, as complements
        (on(40).degree(..=1), 21),
        (on(64).edges(..=4), 1 + 1 + 2 + 5 + 11), // A000664
        (on(64).edges(64 * 63 / 2 - 2..), 1 + 1 + 2),
    ] {
        assert_eq!(wanted.graphs::<64>().unwrap().count(), count, "{wanted:?}");
    }
}

#[test]
fn a_pruning_test_gives_the_graphs_that_pass_it() {
    let is_bipartite = |graph: &Small| properties(graph)[3];
    let (wanted, mut calls) = (Enumeration::new(7).connected(true), 0);
    let kept = sorted_forms(wanted.graphs_where(|graph| (is_bipartite(graph), calls += 1).0).unwrap());
    assert_eq!(kept, sorted_forms(wanted.graphs().unwrap().filter(is_bipartite)));
    assert!(kept.len() == 44 && calls < 853, "{calls} calls for 853 graphs");
    assert_eq!(Enumeration::new(0).graphs_where(|_: &Small| false).unwrap().count(), 0);
}

#[test]
fn a_long_gap_can_be_cancelled() {
    // Nothing passes the test, and each of the last parents has more children than could ever be tried.
    for wanted in [Enumeration::new(60), Enumeration::new(60).shard(1, usize::MAX)] {
        let (mut graphs, mut polls) = (wanted.graphs_where::<64, _>(|graph| graph.vertex_count() < 60).unwrap(), 0);
        assert_eq!(graphs.next_until(|| (polls == 100, polls += 1).0), Err(Error::Cancelled));
        assert_eq!((polls, graphs.next()), (101, None));
    }
    let mut graphs = Enumeration::new(3).graphs::<16>().unwrap();
    assert_eq!(graphs.clone().next_until(|| false), Ok(graphs.next()));
}

#[test]
fn shards_share_the_classes_and_the_work() {
    for len in [0, 1, 2, 3, 6] {
        let (wanted, all) = (Enumeration::new(len), Vec::from_iter(all_forms(len)));
        for (count, first) in [(1, 0), (2, 1), (3, 0), (40, 1)] {
            let shards = (first..first + count).flat_map(|index| wanted.shard(index, count).graphs().unwrap());
            assert_eq!(sorted_forms(shards), all, "{count} shards on {len} vertices");
        }
    }
    let run = |wanted: Enumeration| {
        let mut nodes = 0;
        (wanted.graphs_where(|_: &Small| (true, nodes += 1).0).unwrap().count(), nodes)
    };
    let (whole, shards) =
        (run(Enumeration::new(8)), [1, 2, 3, 4].map(|index| run(Enumeration::new(8).shard(index, 4))));
    assert_eq!(shards.iter().map(|shard| shard.0).sum::<usize>(), whole.0);
    assert!(shards.iter().all(|shard| shard.1 < whole.1 / 3), "{shards:?} of {whole:?}");
}

#[test]
fn parts_chain_to_what_is_left() {
    let on = Enumeration::new;
    for wanted in [on(0), on(1), on(2), on(6), on(7).shard(2, 3), on(5).shard(1, 9), on(5).degree(3..=3)] {
        for (taken, at_least) in [0, 1, 17, 1000].into_iter().flat_map(|taken| [0, 5, 500].map(|own| (taken, own))) {
            let mut graphs = wanted.graphs::<16>().unwrap();
            graphs.by_ref().take(taken).count();
            assert!(graphs.clone().parts(at_least).flatten().eq(graphs.clone()), "{wanted:?} after {taken}");
            assert!(graphs.clone().parts(2).flat_map(|part| part.parts(at_least)).flatten().eq(graphs));
        }
    }
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn bad_requests_are_errors_and_impossible_ones_are_empty() {
    let on = Enumeration::new;
    assert_eq!(on(17).graphs::<16>().err(), Some(Error::TooManyVertices { count: 17, limit: 16 }));
    assert!(on(usize::MAX).graphs::<64>().is_err());
    for wanted in [on(5).edges(4..=3), on(5).degree(2..=1), on(5).shard(0, 0), on(5).shard(4, 3)] {
        assert!(matches!(wanted.graphs::<16>(), Err(Error::Invalid { .. })), "{wanted:?}");
    }
    for wanted in [
        on(63).degree(3..=3),
        on(64).degree(64..),
        on(64).degree(..0),
        on(64).edges(usize::MAX..),
        on(64).edges(5..5),
        on(64).connected(true).edges(..63),
        on(64).connected(true).degree(..=1),
        on(64).triangle_free(true).edges(1025..),
        on(64).square_free(true).degree(9..),
        on(63).bipartite(true).degree(4..=4),
    ] {
        assert_eq!(wanted.graphs::<64>().unwrap().next(), None, "{wanted:?}");
    }
}
