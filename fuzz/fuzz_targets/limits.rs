//! A byte budget, a work limit or a cancel hook gives the same answer or its own error.
#![no_main]

use isotrace::check::Graphs;
use isotrace_fuzz::{laws, run, scheme_and_size};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(input, |[choice, bytes, work, polls], recipe| {
        let (scheme, most) = scheme_and_size(choice);
        let graph = laws::shuffled(&Graphs::any(0..=most).build(recipe)?, choice.into());
        let limits = [usize::from(bytes % 64), usize::from(work).pow(3) / 16, usize::from(polls % 4)];
        laws::limits_keep_the_answer(&graph, scheme, limits)
    });
});
