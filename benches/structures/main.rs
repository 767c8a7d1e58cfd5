//! Structures beside the graphs that an expert would write for them, their growth, and colorings beside `vcolg`.
//!
//! `cargo bench --features rand --bench structures -- [WORD]` runs the rows whose names hold the word.
//! Each time is the least of three runs or more, in CPU seconds on Linux.

#[path = "../../tests/embedding/allocator.rs"]
#[allow(dead_code)]
mod allocator;
mod colorings;
mod objects;

use std::time::{Duration, Instant};

use isotrace::{Graph, Options, Scheme, Solver, families, structure::Structure};

use self::objects::Object;

/// How long Linux has run a process or thread, which a busy machine does not stretch.
fn cpu_seconds(process: &str) -> Option<f64> {
    // The count is brought up to date when the scheduler runs.
    std::thread::yield_now();
    let counts = std::fs::read_to_string(format!("/proc/{process}/schedstat")).ok()?;
    Some(counts.split(' ').next()?.parse::<f64>().ok()? / 1e9).filter(|&seconds| seconds > 0.0)
}

/// The least seconds of each job. They take turns, so that all meet the same noise.
fn race<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (start, mut least, mut rounds) = (Instant::now(), [f64::INFINITY; N], 0);
    while rounds < 3 || start.elapsed() < Duration::from_millis(300) {
        for (job, least) in jobs.iter_mut().zip(&mut least) {
            // A short job is seldom interrupted, and the wall clock is cheaper to read.
            let is_long = *least > 5e-4;
            let cpu = || if is_long { cpu_seconds("thread-self") } else { None };
            let (before, start) = (cpu(), Instant::now());
            job();
            let wall = start.elapsed().as_secs_f64();
            *least = least.min(wall).min(cpu().zip(before).map_or(wall, |(after, before)| after - before));
        }
        rounds += 1;
    }
    least
}

/// The graph's seconds and the structure's, for the certificate in a scheme or for the group, over three relabelings.
fn compare(object: &Object, scheme: Option<Scheme>) -> [f64; 2] {
    let labeling = |count, seed| families::random_labeling(count, seed).unwrap();
    let (graph, structure) = (&object.graph, &object.structure);
    let graphs: [Graph; 3] = [1, 2, 3].map(|seed| graph.relabeled(&labeling(graph.vertex_count(), seed)).unwrap());
    let structures = [1, 2, 3].map(|seed| structure.relabeled(&labeling(structure.point_count(), seed)).unwrap());
    let [mut first, mut second] = [(); 2].map(|()| Solver::new(Options::default().scheme(scheme.unwrap_or_default())));
    let mut solve_graph = |graph| match scheme {
        Some(_) => _ = first.canonical_form(graph).unwrap().certificate().unwrap(),
        None => _ = first.automorphisms(graph).unwrap(),
    };
    let mut solve_structure = |structure: &Structure| match scheme {
        Some(_) => _ = structure.certificate(&mut second).unwrap(),
        None => _ = structure.automorphisms(&mut second).unwrap(),
    };
    race([&mut || graphs.iter().for_each(&mut solve_graph), &mut || structures.iter().for_each(&mut solve_structure)])
        .map(|seconds| seconds / 3.0)
}

fn beside_graphs(is_wanted: impl Fn(&str) -> bool) {
    println!("{:32} {:>18} {:>18} {:>18}", "graph's ms, and our ratio", "auto", "latest", "group");
    for (kind, makers) in objects::KINDS {
        let mut logs = Vec::new();
        for (name, make) in makers.iter().filter(|(name, _)| is_wanted(&format!("{kind} {name}"))) {
            let object = make();
            let times = [Some(Scheme::Auto), Some(Scheme::Latest), None].map(|scheme| compare(&object, scheme));
            let cells = times.map(|[graph, structure]| format!("{:11.3} {:6.2}", 1e3 * graph, structure / graph));
            println!("{name:32} {}", cells.join(" "));
            logs.push(times.map(|[graph, structure]| (structure / graph).ln()));
        }
        if !logs.is_empty() {
            let mean = |job: usize| (logs.iter().map(|row| row[job]).sum::<f64>() / logs.len() as f64).exp();
            println!("{:32} {:18.2} {:18.2} {:18.2}\n", format!("{kind}, geometric mean"), mean(0), mean(1), mean(2));
        }
    }
}

fn growth(is_wanted: impl Fn(&str) -> bool) {
    println!("{:32} {:>9} {:>8} {:>9} {:>8}", "building and certificate", "ms", "at 10×", "MB", "at 10×");
    for (name, make) in objects::GROWING.iter().filter(|(name, _)| is_wanted(&format!("growth {name}"))) {
        let run = |size| _ = make(size).certificate(&mut Solver::default()).unwrap();
        let [small, large] = race([&mut || run(20_000), &mut || run(200_000)]);
        let [few, many] = [20_000, 200_000].map(|size| allocator::watch(|| run(size)).1.peak_bytes as f64);
        println!("{name:32} {:9.2} {:8.1} {:9.2} {:8.1}", 1e3 * small, large / small, few / 1e6, many / few);
    }
}

fn main() {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let is_wanted = |name: &str| name.contains(&word);
    beside_graphs(is_wanted);
    growth(is_wanted);
    colorings::beside_vcolg(is_wanted);
}
