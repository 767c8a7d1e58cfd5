//! The layout alone, on graphs that need not be canonical.

use std::{string::ToString, vec::Vec};

use super::{layout::Origin, *};
use crate::{GraphBuilder, Repeats};

fn encoded(graph: &Graph) -> Vec<u8> {
    let mut bytes = Vec::new();
    layout::encode(Origin { version: 1, scheme: Scheme::OneDim }, graph, &mut bytes).unwrap();
    bytes
}

/// A graph of the given size whose other traits follow from the bits of `kind`.
fn scrambled(vertex_count: usize, edge_count: usize, kind: u8) -> Graph {
    let has = |bit: u8| kind >> bit & 1 == 1;
    let mut counter = 0u64;
    let mut random = || {
        counter += 1;
        xxhash_rust::xxh3::xxh3_64_with_seed(&counter.to_le_bytes(), kind.into()) as u32
    };
    let repeats = if has(1) { Repeats::Keep } else { Repeats::Merge };
    let mut builder = GraphBuilder::new(vertex_count, has(0)).unwrap().repeats(repeats);
    for _ in 0..if vertex_count == 0 { 0 } else { edge_count } {
        let (from, to) = (random() as usize % vertex_count, random() as usize % vertex_count);
        let color = if has(1) { random() >> (random() % 32) } else { (from ^ to) as u32 };
        if from != to || has(2) {
            builder.add_colored_edge(from, to, if has(3) { color } else { 0 }).unwrap();
        }
    }
    let palette = [0, 1, 9, u32::MAX].map(|color| if has(4) { color } else { 0 });
    let mut colors: Vec<u32> = (0..vertex_count).map(|_| palette[random() as usize % 4]).collect();
    colors.sort_unstable();
    builder.build().unwrap().with_colors(&colors).unwrap()
}

#[test]
fn the_bytes_are_as_specified() {
    // 3 vertices: 00100. Rice width 0: 1. The pairs 01, 02, 12: 101. The end: 1.
    assert_eq!(encoded(&Graph::from_edges(3, [(0, 1), (1, 2)]).unwrap()), [1, 1, 0b0010_0110, 0b1100_0000]);
    // 4 vertices: 00101. Rice width 2: 011. The arc is pair 6 of 16: 01 10. Nine more to the end: 001 01.
    assert_eq!(encoded(&Graph::from_arcs(4, [(1, 2)]).unwrap()), [1, 9, 0b0010_1011, 0b0110_0010, 0b1000_0000]);
}

#[test]
fn every_kind_of_graph_comes_back() {
    for kind in 0..32 {
        for (vertex_count, edge_count) in [(0, 0), (1, 2), (2, 3), (7, 4), (10, 90), (65, 0), (300, 900), (70_000, 9)] {
            let graph = scrambled(vertex_count, edge_count, kind);
            let certificate = Certificate::from_bytes(&encoded(&graph)).unwrap();
            assert_eq!(certificate.to_graph(), Ok(graph), "kind {kind}, {vertex_count} vertices");
            assert_eq!((certificate.form_version(), certificate.scheme()), (1, Scheme::OneDim));
            assert_eq!(certificate.to_graph::<u8>().is_ok(), vertex_count < 256);
        }
    }
}

#[test]
fn certificates_are_compact() {
    for edge_count in 0..200 {
        assert!(encoded(&scrambled(10, edge_count, 0)).len() <= 9);
    }
    let graph = scrambled(20_000, 60_000, 0);
    let (pairs, edges) = (20_000.0 * 19_999.0 / 2.0, graph.edge_count() as f64);
    let information = edges * (pairs / edges * core::f64::consts::E).log2() / 8.0;
    assert!((encoded(&graph).len() as f64) < 1.02 * information);
}

#[test]
fn damaged_bytes_never_give_the_same_graph() {
    for kind in 0..32 {
        let graph = scrambled(9, 12, kind);
        let mut bytes = encoded(&graph);
        for length in 0..bytes.len() {
            assert!(Certificate::from_bytes(&bytes[..length]).is_err());
        }
        assert!(Certificate::from_bytes(&[&bytes[..], &[0]].concat()).is_err());
        for bit in 0..bytes.len() * 8 {
            bytes[bit / 8] ^= 1 << (bit % 8);
            if let Ok(other) = Certificate::from_bytes(&bytes) {
                assert!(other.scheme() != Scheme::OneDim || other.to_graph().unwrap() != graph);
            }
            bytes[bit / 8] ^= 1 << (bit % 8);
        }
    }
}

#[test]
fn a_header_alone_is_refused_before_its_vertices_are_allocated() {
    for rice_width in [0, 30, 31, 64] {
        let mut bytes = std::vec![1, 0];
        let mut bits = bits::BitWriter::new(&mut bytes);
        [i32::MAX as u32, rice_width, 0, 0].into_iter().try_for_each(|number| bits.gamma(number)).unwrap();
        bits.finish().unwrap();
        let expected = if rice_width <= 30 { bits::TRUNCATED } else { bits::OUT_OF_RANGE };
        assert_eq!(Certificate::from_bytes(&bytes), Err(expected));
    }
}

#[test]
fn only_a_well_formed_word_is_a_hash() {
    let word = "v1-2d-000102030405060708090a0b0c0d0e0f";
    let hash: CertificateHash = word.parse().unwrap();
    assert_eq!((hash.form_version(), hash.scheme()), (1, Scheme::TwoDim));
    assert_eq!(hash.to_string(), word);
    for (good, bad) in [("v1", "1"), ("v1", "v0"), ("v1", "v+1"), ("2d", "3d"), ("-00", "-+0"), ("0f", "f"), ("f", "g")]
    {
        assert!(word.replace(good, bad).parse::<CertificateHash>().is_err(), "{bad}");
    }
}
