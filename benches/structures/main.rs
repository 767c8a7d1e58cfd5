//! Structures beside the graphs that an expert would write for them, their growth, and colorings beside `vcolg`.
//!
//! `cargo bench --features rand --bench structures -- [WORD]` runs the rows whose names hold the word.
//! Each time is the least of three runs or more, in CPU seconds on Linux.

#[path = "../../tests/embedding/allocator.rs"]
#[allow(dead_code)]
mod allocator;
mod colorings;
mod objects;

use std::{
    env,
    process::Command,
    time::{Duration, Instant},
};

use isotrace::{Graph, GraphBuilder, Options, Scheme, Solver, families, structure::Structure};

use self::objects::Object;

/// How long Linux has run a process or thread, which a busy machine does not stretch.
fn cpu_seconds(process: &str) -> Option<f64> {
    // The count is brought up to date when the scheduler runs.
    std::thread::yield_now();
    let counts = std::fs::read_to_string(format!("/proc/{process}/schedstat")).ok()?;
    Some(counts.split(' ').next()?.parse::<f64>().ok()? / 1e9).filter(|&seconds| seconds > 0.0)
}

/// Whether `cargo bench` started this. Under `cargo test` the times do not matter, and each job runs once.
fn is_timed() -> bool {
    env::args().any(|argument| argument == "--bench")
}

/// How often to do what a timing does `count` times.
fn repeats(count: usize) -> usize {
    if is_timed() { count } else { 1 }
}

/// The seconds that a job takes. A short one is seldom interrupted, and the wall clock is cheaper to read.
fn seconds(is_long: bool, job: impl FnOnce()) -> f64 {
    let cpu = || if is_long { cpu_seconds("thread-self") } else { None };
    let (before, start) = (cpu(), Instant::now());
    job();
    let wall = start.elapsed().as_secs_f64();
    cpu().zip(before).map_or(wall, |(after, before)| wall.min(after - before))
}

/// The least seconds of each job. They take turns, so that all meet the same noise.
fn race<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (start, mut least, mut rounds) = (Instant::now(), [f64::INFINITY; N], 0);
    let (least_rounds, least_time) = if is_timed() { (3, Duration::from_millis(100)) } else { (1, Duration::ZERO) };
    while rounds < least_rounds || start.elapsed() < least_time {
        for (job, least) in jobs.iter_mut().zip(&mut least) {
            *least = least.min(seconds(*least > 5e-4, job));
        }
        rounds += 1;
    }
    least
}

/// What is timed, from the built object on.
#[derive(Clone, Copy)]
enum Job {
    Certificate(Scheme),
    Group,
    /// The relabeled object under `auto`, without its bytes.
    Form,
}

const JOBS: [(&str, Job); 4] = [
    ("auto", Job::Certificate(Scheme::Auto)),
    ("latest", Job::Certificate(Scheme::Latest)),
    ("group", Job::Group),
    ("bare form", Job::Form),
];

/// The graph's seconds and the structure's.
fn compare(graphs: &[Graph], structures: &[Structure], job: Job) -> [f64; 2] {
    let scheme = if let Job::Certificate(scheme) = job { scheme } else { Scheme::Auto };
    let [mut first, mut second] = [(); 2].map(|()| Solver::new(Options::default().scheme(scheme)));
    let mut solve_graph = |graph| match job {
        Job::Certificate(_) => _ = first.canonical_form(graph).unwrap().certificate().unwrap(),
        Job::Group => _ = first.automorphisms(graph).unwrap(),
        Job::Form => _ = first.canonical_form(graph).unwrap(),
    };
    let mut solve_structure = |structure: &Structure| match job {
        Job::Certificate(_) => _ = structure.certificate(&mut second).unwrap(),
        Job::Group => _ = structure.automorphisms(&mut second).unwrap(),
        Job::Form => _ = structure.canonical_form(&mut second).unwrap(),
    };
    race([&mut || graphs.iter().for_each(&mut solve_graph), &mut || structures.iter().for_each(&mut solve_structure)])
        .map(|seconds| seconds / graphs.len() as f64)
}

/// The seconds to build the graph from its edges, which come in order, and to build the structure from its lists.
fn compare_building(Object { graph, structure }: &Object) -> [f64; 2] {
    let edges = Vec::from_iter(graph.edges());
    let start = if graph.is_directed() { GraphBuilder::<u32>::directed } else { GraphBuilder::undirected };
    let mut build_graph = || {
        let mut builder = start(graph.vertex_count()).unwrap();
        builder.extend(edges.iter().copied());
        builder.build().unwrap().with_colors(graph.colors()).unwrap();
    };
    race([&mut build_graph, &mut || _ = structure()])
}

/// The times of each job, and then those of building.
fn measure(object: &Object) -> Vec<[f64; 2]> {
    let labeling = |count, seed| families::random_labeling(count, seed).unwrap();
    let (graph, structure) = (&object.graph, (object.structure)());
    // The luck of a search differs between labelings, so each time is a mean over some.
    let relabel = |seed| {
        let graph = graph.relabeled(&labeling(graph.vertex_count(), seed)).unwrap();
        (graph, structure.relabeled(&labeling(structure.point_count(), seed)).unwrap())
    };
    let (graphs, structures): (Vec<_>, Vec<_>) = (1..).take(repeats(5)).map(relabel).unzip();
    JOBS.iter().map(|&(_, job)| compare(&graphs, &structures, job)).chain([compare_building(object)]).collect()
}

fn beside_graphs(is_wanted: impl Fn(&str) -> bool) {
    let print = |name: &str, cells: Vec<String>| {
        println!("{name:32}{}", String::from_iter(cells.iter().map(|cell| format!("{cell:>16}"))));
    };
    print("graph's ms, and our ratio", JOBS.iter().map(|job| job.0).chain(["building"]).map(String::from).collect());
    for (kind, makers) in objects::KINDS {
        let mut rows = Vec::new();
        for (name, make) in makers.iter().filter(|(name, _)| is_wanted(&format!("{kind} {name}"))) {
            let times = measure(&make());
            print(name, times.iter().map(|[graph, ours]| format!("{:.4} {:5.2}", 1e3 * graph, ours / graph)).collect());
            rows.push(times);
        }
        if let Some(first) = rows.first() {
            let logs = |job: usize| rows.iter().map(|row| (row[job][1] / row[job][0]).ln()).sum::<f64>();
            let means = (0..first.len()).map(|job| format!("{:.2}", (logs(job) / rows.len() as f64).exp()));
            print(&format!("{kind}, geometric mean"), means.collect());
            println!();
        }
    }
}

/// The first argument of a process that times one size of one shape.
const GROW: &str = "--grow";

fn grow(shape: usize, size: usize) {
    objects::GROWING[shape].1(size).certificate(&mut Solver::default()).unwrap();
}

/// The seconds that a new process takes for it, not counting its start.
fn grow_apart(shape: usize, size: usize) -> f64 {
    let arguments = [GROW.into(), shape.to_string(), size.to_string()];
    let output = Command::new(env::current_exe().unwrap()).args(arguments).output().unwrap();
    str::from_utf8(&output.stdout).unwrap().trim().parse().unwrap()
}

/// In new processes both sizes get all their memory from the system. In a warm one the allocator keeps that of the small
/// size between runs, and hands back that of the large.
fn growth(is_wanted: impl Fn(&str) -> bool) {
    let sizes = if is_timed() { [20_000, 200_000] } else { [200, 2000] };
    let titles = ["ms", "at 10×", "warm ms", "at 10×", "MB", "at 10×"];
    println!("{:32}{}", "building and certificate", titles.map(|title| format!("{title:>9}")).concat());
    for (shape, (name, _)) in
        objects::GROWING.iter().enumerate().filter(|(_, row)| is_wanted(&format!("growth {}", row.0)))
    {
        let apart = (0..repeats(5))
            .fold([f64::INFINITY; 2], |least, _| [0, 1].map(|at| least[at].min(grow_apart(shape, sizes[at]))));
        let warm = race([&mut || grow(shape, sizes[0]), &mut || grow(shape, sizes[1])]);
        let bytes = sizes.map(|size| allocator::watch(|| grow(shape, size)).1.peak_bytes as f64);
        let cells = [(apart, 1e3), (warm, 1e3), (bytes, 1e-6)];
        let cells = cells.map(|([small, large], unit)| format!("{:9.2}{:9.1}", unit * small, large / small));
        println!("{name:32}{}", cells.concat());
    }
}

fn main() {
    let arguments = Vec::from_iter(env::args().skip(1));
    if let [first, shape, size] = &arguments[..]
        && first == GROW
    {
        return println!("{}", seconds(true, || grow(shape.parse().unwrap(), size.parse().unwrap())));
    }
    let word = arguments.iter().find(|argument| !argument.starts_with('-')).map_or("", String::as_str);
    let is_wanted = |name: &str| name.contains(word);
    beside_graphs(is_wanted);
    growth(is_wanted);
    colorings::beside_vcolg(is_wanted);
}
