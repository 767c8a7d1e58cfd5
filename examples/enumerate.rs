//! Counts the graphs on n vertices up to isomorphism, by their number of edges.
//!
//! `cargo run --release --example enumerate -- 9`
//!
//! Every graph with m + 1 edges is a graph with m edges plus one. A `SmallGraph` is its own key, so a set of canonical
//! forms is all that it takes to keep one graph of each class.

use std::{collections::HashSet, env, error::Error};

type Graph = isotrace::SmallGraph<12>;

/// Entry `m` is the number of classes with `m` edges.
fn count_classes(vertex_count: usize) -> Result<Vec<usize>, isotrace::Error> {
    let mut counts = Vec::new();
    let mut level = HashSet::from([Graph::undirected(vertex_count)?]);
    while !level.is_empty() {
        counts.push(level.len());
        let mut next = HashSet::new();
        for graph in level {
            let pairs = (0..vertex_count).flat_map(|v| (0..v).map(move |u| (u, v)));
            for (u, v) in pairs.filter(|&(u, v)| !graph.has_edge(u, v)) {
                let mut larger = graph;
                larger.add_edge(u, v)?;
                next.insert(larger.canonical_form());
            }
        }
        level = next;
    }
    Ok(counts)
}

fn main() -> Result<(), Box<dyn Error>> {
    let vertex_count = env::args().nth(1).map_or(Ok(7), |argument| argument.parse())?;
    let counts = count_classes(vertex_count)?;
    for (edge_count, count) in counts.iter().enumerate() {
        println!("{edge_count:3} edges: {count}");
    }
    println!("{} graphs on {vertex_count} vertices", counts.iter().sum::<usize>());
    Ok(())
}

#[test]
fn the_counts_are_the_known_ones() {
    assert_eq!(count_classes(4), Ok(vec![1, 1, 2, 3, 2, 1, 1]));
    assert_eq!(count_classes(7).unwrap().iter().sum::<usize>(), 1044);
}
