//! The program for this machine. It prints the lines that `forms` reads, in the scheme named: `record zoo|workloads SCHEME`.

#[allow(dead_code)]
#[path = "../../../tests/zoo/mod.rs"]
mod zoo;

use std::env;

use isotrace::{Error, Graph, Options, Solver, families::*};

/// A name, a number of graphs, and what makes one from a seed.
type Workload = (&'static str, u64, fn(u64) -> Result<Graph, Error>);

/// Between them, these reach each routine that has a vector version.
const WORKLOADS: &[Workload] = &[
    ("random-10", 50, |seed| random_graph(10, 22, seed)),
    ("cubic-16", 20, |seed| random_regular(16, 3, seed)),
    ("random-32", 20, |seed| random_graph(32, 248, seed)),
    ("sparse-60", 20, |seed| random_graph(60, 75, seed)),
    ("digraph-40", 20, |seed| oriented(random_graph(40, 200, seed)?)),
    ("strongly-regular-36", 10, |seed| switched_latin_square(6, 9, seed)),
    ("latin-12", 1, |seed| switched_latin_square(12, 20, seed)),
    ("hadamard-32", 1, |seed| switched_hadamard(32, 5, seed)),
    ("hall-plane-9", 1, |_| hall_plane(9)),
    ("cubic-1000", 1, |seed| random_regular(1000, 3, seed)),
];

/// Directs each edge of a graph away from its smaller end.
fn oriented(graph: Graph) -> Result<Graph, Error> {
    Graph::from_arcs(graph.vertex_count(), graph.edges().map(|edge| (edge.from, edge.to)))
}

fn workloads() -> Result<Vec<(&'static str, Graph)>, Error> {
    WORKLOADS.iter().flat_map(|&(name, count, make)| (0..count).map(move |seed| Ok((name, make(seed)?)))).collect()
}

fn main() -> Result<(), Error> {
    let (graphs, scheme) = match &*Vec::from_iter(env::args().skip(1)) {
        [set, scheme] if set == "zoo" => (zoo::graphs()?, scheme.parse()?),
        [set, scheme] if set == "workloads" => (workloads()?, scheme.parse()?),
        _ => return Err(Error::Invalid { cause: "usage: record zoo|workloads SCHEME" }),
    };
    let mut solver = Solver::new(Options::default().scheme(scheme));
    for (name, graph) in graphs {
        let form = solver.canonical_form(&graph)?.certificate()?;
        println!("{name} {} - {form} {}", form.hash128(), solver.automorphisms(&graph)?.order());
    }
    Ok(())
}
