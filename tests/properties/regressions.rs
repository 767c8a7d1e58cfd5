//! Inputs on which a property test, a fuzzer or the differential test once found a fault.

use isotrace::{
    Graph, Scheme,
    format::{Format, ReadOptions, Reader},
};

use crate::laws::*;

/// Twins give generators of their own, and all must still fit the small group's fixed array.
#[test]
fn disjoint_cliques_that_fill_a_small_graph() {
    fn cliques(n: usize, size: usize) -> Graph {
        Graph::from_edges(n, (0..n).flat_map(|high| (high - high % size..high).map(move |low| (low, high)))).unwrap()
    }
    for size in 2..6 {
        small_agrees_with_general::<16>(&cliques(16 - 16 % size, size)).unwrap();
        small_agrees_with_general::<64>(&cliques(64 - 64 % size, size)).unwrap();
    }
}

/// A reader decodes ahead, but must not meet a fault before it gets there.
#[test]
fn a_bad_character_is_reported_where_it_stands() {
    let read = |before: &str, format| {
        let units = [0xfeff].into_iter().chain(before.encode_utf16()).chain([0xdfff, 0x0a]);
        let bytes = Vec::from_iter(units.flat_map(u16::to_le_bytes));
        let records = Reader::from_bytes(&bytes, ReadOptions::default().format(format));
        Vec::from_iter(records.map(|record| record.map(|record| record.line()).map_err(|error| error.line())))
    };
    assert_eq!(read("Bg\nBw\n", Format::Graph6), [Ok(1), Ok(2), Err(3)]);
    assert_eq!(read("n=2 g 1. q\n", Format::Dreadnaut), [Ok(1)]);
}

/// An empty first row once compared unlike other empty rows.
#[test]
fn an_isolated_first_vertex_is_like_the_others() {
    let graph: Graph = Graph::from_edges(66, [(2, 3)]).unwrap();
    let expected = crate::known_orders::factorial(64) * 2u32;
    for scheme in [Scheme::Auto, Scheme::OneDim] {
        assert_eq!(solve(&graph, options(scheme)).unwrap().order, expected);
    }
}

#[test]
fn a_dense_graph_whose_first_row_is_empty() {
    let clique = (1..80).flat_map(|high| (1..high).map(move |low| (low, high)));
    let graph: Graph = Graph::from_edges(80, clique).unwrap().with_colors(&Vec::from_iter((0..80).rev())).unwrap();
    let form = graph.canonical_form().unwrap();
    assert_eq!(graph.relabeled(form.labeling()).unwrap(), *form.graph());
}
