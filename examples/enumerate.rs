//! Counts the graphs on n vertices up to isomorphism, by their number of edges, and the triangle-free ones among them.
//!
//! `cargo run --release --example enumerate -- 9`
//!
//! The graphs come one at a time and none is stored, so the memory is the same for every n.

use std::{env, error::Error};

use isotrace::enumerate::Enumeration;

/// Entry `m` is the number of classes with `m` edges.
fn count_classes(wanted: Enumeration) -> Result<Vec<u64>, isotrace::Error> {
    let mut counts = Vec::new();
    for graph in wanted.graphs::<16>()? {
        let edge_count = graph.edge_count();
        counts.resize(counts.len().max(edge_count + 1), 0);
        counts[edge_count] += 1;
    }
    Ok(counts)
}

fn main() -> Result<(), Box<dyn Error>> {
    let vertex_count = env::args().nth(1).map_or(Ok(7), |argument| argument.parse())?;
    let all = count_classes(Enumeration::new(vertex_count))?;
    let triangle_free = count_classes(Enumeration::new(vertex_count).triangle_free(true))?;
    for (edge_count, count) in all.iter().enumerate() {
        println!(
            "{edge_count:3} edges: {count}, of which {} have no triangle",
            triangle_free.get(edge_count).unwrap_or(&0)
        );
    }
    println!("{} graphs on {vertex_count} vertices", all.iter().sum::<u64>());
    Ok(())
}

#[test]
fn the_counts_are_the_known_ones() {
    assert_eq!(count_classes(Enumeration::new(4)), Ok(vec![1, 1, 2, 3, 2, 1, 1]));
    assert_eq!(count_classes(Enumeration::new(4).triangle_free(true)), Ok(vec![1, 1, 2, 2, 1]));
    assert_eq!(count_classes(Enumeration::new(7)).unwrap().iter().sum::<u64>(), 1044);
}
