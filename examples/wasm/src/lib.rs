//! A WebAssembly module with one function, which `isotrace.mjs` wraps. It needs neither std nor WASI.

#![cfg_attr(target_arch = "wasm32", no_std)]

extern crate alloc;

mod boundary;

use alloc::{format, string::String};

use isotrace::{Error, GraphBuilder, Options, Repeats, Scheme, Solver};

/// Solves a graph, and gives the results as JSON. `edges` holds two ends and a color for each edge.
fn solve(scheme: Scheme, directed: bool, colors: &[u32], edges: &[u32]) -> Result<String, Error> {
    let start = if directed { GraphBuilder::<u32>::directed } else { GraphBuilder::undirected };
    let mut builder = start(colors.len())?.repeats(Repeats::Keep);
    for &[from, to, color] in edges.as_chunks().0 {
        builder.add_colored_edge(from as usize, to as usize, color)?;
    }
    let graph = builder.build()?.with_colors(colors)?;

    let mut solver = Solver::new(Options::default().scheme(scheme));
    let form = solver.canonical_form(&graph)?;
    let labeled =
        format!(r#""hash":"{}","newOfOld":{:?}"#, form.certificate()?.hash128(), form.labeling().new_of_old());
    let group = solver.automorphisms(&graph)?;
    Ok(format!(r#"{{{labeled},"order":"{}","orbits":{:?}}}"#, group.order(), group.orbits()))
}
