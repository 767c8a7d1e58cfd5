//! The heap-free kernel agrees with the general engine.
#![no_main]

use isotrace::check::Graphs;
use isotrace_fuzz::{laws, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[width, seed], recipe| {
        let graphs = Graphs::any(0..=[16, 32, 64, 64][usize::from(width % 4)]);
        if width >= 128 {
            return laws::edge_colored_agrees_with_general::<64, 8>(&laws::shuffled(
                &graphs.build(recipe)?,
                seed.into(),
            ));
        }
        let graphs = graphs.edge_colors(false).parallel_edges(false);
        let graph = laws::shuffled(&graphs.build(recipe)?, seed.into());
        match width % 4 {
            0 => laws::small_agrees_with_general::<16>(&graph),
            1 => laws::small_agrees_with_general::<32>(&graph),
            _ => laws::small_agrees_with_general::<64>(&graph),
        }
    });
});
