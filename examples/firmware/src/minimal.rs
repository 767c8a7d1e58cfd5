//! The least that is useful: forms and groups of graphs on up to 16 vertices, with no allocator.

#![cfg_attr(target_os = "none", no_std, no_main)]

use core::hint::black_box;

use isotrace::Error;
use isotrace_firmware::{
    platform::{measure, println},
    samples::{Sample, TINY},
};

isotrace_firmware::entry!(solve_all);

fn solve_all() -> Result<(), Error> {
    TINY.iter().try_for_each(solve)
}

fn solve(sample: &Sample) -> Result<(), Error> {
    let graph = sample.to_small::<16>()?;

    // The results are made inside the measurement, so that their bytes count too.
    measure(format_args!("N = 16, form"), || _ = black_box(&black_box(&graph).canonical_form()));
    measure(format_args!("N = 16, group"), || _ = black_box(&black_box(&graph).automorphisms()));

    let (form, group) = (graph.canonical_form(), graph.automorphisms());
    println!("{}: order {}, {} orbits", sample.name, group.order(), group.orbit_count());
    for (from, &color) in form.colors().iter().enumerate() {
        let row = (0..16).rfold(0, |row, to| row << 1 | u32::from(form.has_edge(from, to)));
        println!("  color {}, row {}", color, row);
    }
    Ok(())
}
