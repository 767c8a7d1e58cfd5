//! What is timed: a generated graph, or all the graphs of a file.

use std::{error::Error, fs::File};

use isotrace::{
    Graph,
    families::*,
    format::{ReadOptions, Reader},
};

type Generator = fn() -> Result<Graph, isotrace::Error>;

/// Each name starts with its family.
pub const GENERATED: &[(&str, Generator)] = &[
    ("planes/projective-16", || projective_plane(16)),
    ("planes/affine-25", || affine_plane(25)),
    ("planes/hall-9", || hall_plane(9)),
    ("planes/hall-16", || hall_plane(16)),
    ("hadamard/52", || hadamard(52)),
    ("hadamard/100", || hadamard(100)),
    ("hadamard/switched-32", || switched_hadamard(32, 10, 1)),
    ("designs/steiner-31", || steiner_triple_system(31)),
    ("designs/switched-steiner-43", || switched_steiner_triple_system(43, 50, 1)),
    ("designs/latin-24", || latin_square(24)),
    ("designs/switched-latin-20", || switched_latin_square(20, 50, 1)),
    ("symmetric/paley-461", || paley(461)),
    ("symmetric/lattice-30", || lattice(30)),
    ("symmetric/complete-100", || complete(100)),
    ("symmetric/hypercube-12", || hypercube(12)),
    ("symmetric/torus-100x100", || torus(&[100, 100])),
    ("parity/cfi-200", || cfi(&random_regular(200, 3, 1)?, false)),
    ("parity/miyazaki-50", || miyazaki(50, false)),
    ("parity/multipede-60", || multipede(60, 120, 1)),
    ("sparse/cubic-3000", || random_regular(3000, 3, 1)),
    ("sparse/random-100000", || random_graph(100_000, 200_000, 1)),
    ("sparse/tree-10000", || random_tree(10_000, 1)),
    ("small/random-10", || random_graph(10, 22, 1)),
    ("small/cubic-20", || random_regular(20, 3, 1)),
    ("small/paley-29", || paley(29)),
];

/// The generated graph of this name, or else the graphs in the file of this name.
pub fn load(name: &str) -> Result<Vec<Graph>, Box<dyn Error>> {
    if let Some((_, generate)) = GENERATED.iter().find(|generated| generated.0 == name) {
        return Ok(vec![generate()?]);
    }
    let mut graphs = Vec::new();
    for record in Reader::new(File::open(name)?, ReadOptions::default()) {
        let graph = record?.into_graph();
        let simple = !(graph.has_loops() || graph.has_parallel_edges() || graph.has_edge_colors());
        if graph.is_directed() || !simple || graph.vertex_count() == 0 {
            return Err("only simple, undirected graphs with a vertex or more are compared".into());
        }
        graphs.push(graph);
    }
    if graphs.is_empty() { Err("the file holds no graph".into()) } else { Ok(graphs) }
}
