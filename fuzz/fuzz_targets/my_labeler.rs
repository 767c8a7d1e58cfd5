//! A template for fuzzing a labeler of your own: put it in `my_form`, and say in `graphs` what it takes.
//!
//! The file also works in a project made by `cargo fuzz init` that depends on isotrace with the feature `rand`.
#![no_main]

use isotrace::{
    Graph, Options, Solver,
    check::{self, Graphs},
};

/// The kinds and sizes of graph that the labeler takes.
fn graphs() -> Graphs {
    Graphs::simple(0..=40).vertex_colors(true)
}

/// Any value that two graphs share exactly if they are isomorphic, or `None` to give up on a graph.
/// `vertex_count`, `colors` and `edges` read the graph.
fn my_form(graph: &Graph) -> Option<impl PartialEq + use<>> {
    Solver::new(Options::default().max_work(1_000_000)).canonical_form(graph).ok().cloned()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&seed, recipe)) = input.split_first() else { return };
    let pair = graphs().build_pair(recipe).expect("the range of sizes is valid");
    // An error means that the labeler gave up, which is no fault.
    if let Ok(Some(counterexample)) = check::labeler(&pair, 2, seed.into(), my_form) {
        panic!("{counterexample}");
    }
});
