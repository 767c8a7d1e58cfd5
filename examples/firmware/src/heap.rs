//! An image with a heap of 32 KiB: forms and groups of graphs on up to 255 vertices.

#![cfg_attr(target_os = "none", no_std, no_main)]

use isotrace::{Error, Graph, GraphBuilder, Options, Solver};
use isotrace_firmware::{
    platform::{measure, println},
    samples::{LARGE, Sample},
};

isotrace_firmware::entry!(solve_all);

/// The rest of the heap is for the graph, the certificate, the order, and the gaps between blocks.
/// The workstation has no budget, so the comparison also shows that a budget leaves the form as it is.
const BUDGET: usize = if cfg!(target_os = "none") { 28 << 10 } else { usize::MAX };

fn solve_all() -> Result<(), Error> {
    LARGE.iter().try_for_each(solve)
}

fn build(sample: &Sample) -> Result<Graph<u8>, Error> {
    let mut builder = if sample.directed { GraphBuilder::directed(0) } else { GraphBuilder::undirected(0) }?;
    for vertex in 0..sample.vertex_count {
        builder.add_vertex((sample.color)(vertex))?;
    }
    for from in 0..sample.vertex_count {
        sample.neighbors(from).try_for_each(|to| builder.add_edge(from, to))?;
    }
    builder.build()
}

fn solve(sample: &Sample) -> Result<(), Error> {
    let (name, graph) = (sample.name, build(sample)?);
    let solver = || Solver::new(Options::default().max_bytes(BUDGET));
    println!("{}: {} vertices, {} edges", name, graph.vertex_count(), graph.edge_count());

    let certificate = measure(format_args!("{name}, form"), || solver().canonical_form(&graph)?.certificate())?;
    println!("  {}\n  {}", certificate.hash128(), certificate);
    drop(certificate);

    let order = measure(format_args!("{name}, group"), || solver().automorphisms(&graph).map(|group| group.order()))?;
    // The workstation prints it the usual way, so the comparison checks the short division too.
    #[cfg(target_os = "none")]
    let order = isotrace_firmware::platform::Decimal(order);
    println!("  order {}", order);
    Ok(())
}
