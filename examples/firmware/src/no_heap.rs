//! An image with no allocator at all: forms and groups of graphs on up to 64 vertices.

#![cfg_attr(target_os = "none", no_std, no_main)]

use core::hint::black_box;

use isotrace::Error;
use isotrace_firmware::{
    platform::{measure, println},
    samples::{SMALL, Sample, TINY},
};

isotrace_firmware::entry!(solve_all);

fn solve_all() -> Result<(), Error> {
    TINY.iter().chain(SMALL).try_for_each(|sample| match sample.vertex_count {
        ..=16 => solve::<16>(sample),
        17..=32 => solve::<32>(sample),
        _ => solve::<64>(sample),
    })
}

fn solve<const N: usize>(sample: &Sample) -> Result<(), Error> {
    let graph = sample.to_small::<N>()?;

    // The results are made inside the measurement, so that their bytes count too.
    measure(format_args!("N = {N}, form"), || _ = black_box(&black_box(&graph).canonical_form()));
    measure(format_args!("N = {N}, group"), || _ = black_box(&black_box(&graph).automorphisms()));

    let (form, group) = (graph.canonical_form(), graph.automorphisms());
    println!("{}: order {}, {} orbits", sample.name, group.order(), group.orbit_count());
    // A work limit must strike at the same point on every machine.
    let mut refinements = 0;
    let unlimited = graph.canonize_until(|done| {
        refinements = done;
        false
    })?;
    let limited = graph.canonize_until(|done| done >= 3).map(|(limited, _)| limited == form);
    println!("  {} refinements: {}, and with 3: {:?}", refinements, unlimited.0 == form, limited.ok());
    let mut line = [0; 340];
    match form.write_graph6(&mut line) {
        Ok(length) => println!("  {}", str::from_utf8(&line[..length]).unwrap_or_default()),
        // Graph6 has no room for colors or arcs.
        Err(_) => println!("  {:?}", form),
    }
    Ok(())
}
