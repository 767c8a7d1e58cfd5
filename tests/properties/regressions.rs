//! Inputs on which a property test, a fuzzer or the differential test once found a fault.

use isotrace::Graph;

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
