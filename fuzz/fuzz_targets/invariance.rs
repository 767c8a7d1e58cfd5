//! The form and the group of a recipe's graph are right under relabeling, and the form is the reference canonizer's.
#![no_main]

use isotrace::check::Graphs;
use isotrace_fuzz::{laws, run, scheme_and_size};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[choice, seed], recipe| {
        let (scheme, most) = scheme_and_size(choice);
        let graph = Graphs::any(0..=most).build(recipe)?;
        // Edge colors lead a small graph to the general engine.
        let graph = if choice >= 192 { laws::with_edge_colors(&graph) } else { graph };
        if seed >= 192 {
            laws::search_agrees_with_reference(&graph, scheme)?;
        }
        laws::verified_as::<u8>(&graph, scheme, seed.into())
    });
});
