//! Counts colorings up to symmetry, beside nauty's `vcolg -u` if it is installed.

use std::{
    io::{Read, Write},
    process::{Command, Stdio},
    time::Instant,
};

use isotrace::{Graph, Solver, action::Action, families};

use crate::{cpu_seconds, race, repeats};

/// Two rings of `len` vertices with spokes between them. The inner ring takes steps of this size.
fn petersen(len: usize, step: usize) -> Graph {
    let edges = (0..len).flat_map(|v| [(v, (v + 1) % len), (v, len + v), (len + v, len + (v + step) % len)]);
    Graph::from_edges(2 * len, edges).unwrap()
}

fn bipartite(left: usize, right: usize) -> Graph {
    Graph::from_edges(left + right, (0..left * right).map(|pair| (pair / right, left + pair % right))).unwrap()
}

fn graph6(graph: &Graph) -> Vec<u8> {
    let count = graph.vertex_count();
    let bits = Vec::from_iter((0..count).flat_map(|to| (0..to).map(move |from| u8::from(graph.has_edge(from, to)))));
    let digit = |bits: &[u8]| 63 + bits.iter().fold(0, |digit, bit| 2 * digit + bit) * (1 << (6 - bits.len()));
    [63 + count as u8].into_iter().chain(bits.chunks(6).map(digit)).chain([b'\n']).collect()
}

/// The count, and the seconds of the whole process.
fn vcolg(line: &[u8], colors: usize) -> Option<(u64, f64)> {
    let (start, flags, mut summary) = (Instant::now(), ["-u", &format!("-m{colors}")], String::new());
    let spawn = |name| Command::new(name).args(flags).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().ok();
    let mut child = ["nauty-vcolg", "vcolg"].into_iter().find_map(spawn)?;
    child.stdin.take()?.write_all(line).ok()?;
    child.stderr.take()?.read_to_string(&mut summary).ok()?;
    let seconds = cpu_seconds(&child.id().to_string()).unwrap_or(start.elapsed().as_secs_f64());
    child.wait().ok()?;
    Some((summary.rsplit(';').nth(1)?.split_whitespace().next()?.parse().ok()?, seconds))
}

fn count(graph: &Graph, colors: usize) -> u64 {
    let mut solver = Solver::default();
    let (mut colorings, mut count) =
        (Action::of_graph(graph, &mut solver).unwrap().colorings(colors, solver).unwrap(), 0);
    while colorings.next_colors().unwrap().is_some() {
        count += 1;
    }
    count
}

pub fn beside_vcolg(is_wanted: impl Fn(&str) -> bool) {
    let cases = [
        ("dodecahedron", petersen(10, 2), 2),
        ("Petersen graph", petersen(5, 2), 5),
        ("4-cube", families::hypercube(4).unwrap(), 2),
        ("cycle of 22", families::cycle(22).unwrap(), 2),
        ("random graph, 22 vertices", families::random_graph(22, 80, 1).unwrap(), 2),
        ("random tree, 15 vertices", families::random_tree(15, 1).unwrap(), 3),
        ("path of 14", families::path(14).unwrap(), 3),
        ("edges of K7", families::triangular(7).unwrap(), 2),
        ("4 by 4 rook's graph", families::lattice(4).unwrap(), 2),
        ("K6,6", bipartite(6, 6), 5),
        ("K20", families::complete(20).unwrap(), 8),
    ];
    println!("\n{:32} {:>10} {:>10} {:>10} {:>6}", "colorings", "count", "ms", "vcolg's", "ratio");
    for (name, graph, colors) in cases.iter().filter(|case| is_wanted(&format!("colorings {}", case.0))) {
        let mut ours = 0;
        let [time] = race([&mut || ours = count(graph, *colors)]);
        let least = |line: &[u8], expected| {
            let runs = (0..repeats(3))
                .filter_map(|_| vcolg(line, *colors))
                .inspect(|run| assert_eq!(run.0, expected, "{name}"));
            runs.map(|run| run.1).fold(f64::NAN, f64::min)
        };
        // What vcolg takes for one vertex is the price of a process, and is taken off.
        let other = least(&graph6(graph), ours) - least(b"@\n", *colors as u64);
        let name = format!("{name}, {colors} colors");
        println!("{name:32} {ours:10} {:10.2} {:10.2} {:6.2}", 1e3 * time, 1e3 * other, time / other);
    }
}
