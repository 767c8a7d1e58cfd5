//! Forms change only with their version, and the certificates of every version decode for good.
//!
//! `vN.txt` holds the forms of version N. Each line has a name, a certificate's hash, a fingerprint of its graph that
//! does not depend on the byte layout, and the certificate. `docs/stability.md` tells how to add a version.
#![cfg(all(feature = "rand", feature = "latest"))]

#[path = "../zoo/cliffs.rs"]
mod cliffs;
mod record;
mod structures;
#[path = "../zoo/mod.rs"]
mod zoo;

use std::{fs, path::PathBuf};

use isotrace::{Certificate, Edge, FORM_VERSION, Graph, GraphBuilder, Labeling, Options, Scheme, Solver};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

const RAISE: &str = "forms have changed: version 1 is frozen, and for latest see docs/stability.md";

/// The versions whose forms this release computes.
const CURRENT: [u32; 2] = [FORM_VERSION, Scheme::Latest.form_version()];

fn path(prefix: &str, version: u32) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(format!("tests/golden/{prefix}v{version}.txt"))
}

fn read(prefix: &str, version: u32) -> String {
    fs::read_to_string(path(prefix, version)).expect("each form version has its files; see docs/stability.md")
}

fn line(name: &str, certificate: &Certificate, graph: &Graph) -> String {
    let edges = graph.edges().flat_map(|edge| [edge.from as u32, edge.to as u32, edge.color]);
    let words = [graph.is_directed().into(), graph.vertex_count() as u32].into_iter().chain(graph.colors().to_vec());
    let fingerprint = xxh3_64(&words.chain(edges).flat_map(u32::to_le_bytes).collect::<Vec<u8>>());
    format!("{name} {} {fingerprint:016x} {certificate}", certificate.hash128())
}

fn parse(line: &str) -> (&str, Certificate, Graph) {
    let certificate: Certificate = line.rsplit(' ').next().unwrap().parse().unwrap();
    (line.split(' ').next().unwrap(), certificate.clone(), certificate.to_graph().unwrap())
}

/// A fixed source of noise.
fn noise(seed: usize, counter: usize) -> usize {
    (xxh3_64(&((seed as u64) << 32 | counter as u64).to_le_bytes()) >> 33) as usize
}

/// A circulant graph or digraph, mostly with a few edges changed.
fn near_circulant(seed: usize) -> Graph {
    let (n, directed) = (2 + noise(seed, 0) % [12, 30, 90][seed % 3], seed.is_multiple_of(4));
    let (sparsity, defects) = (2 + noise(seed, 1) % n, noise(seed, 2) % 4);
    let joined = |&(u, v): &(usize, usize)| {
        let step = if directed { (v + n - u) % n } else { u.abs_diff(v).min(n - u.abs_diff(v)) };
        let defect = noise(seed, 100 + u * n + v) % (n * n) < defects;
        (directed || u < v) && noise(seed, 3 + step).is_multiple_of(sparsity) != defect
    };
    let pairs = (0..n * n).map(|pair| (pair / n, pair % n)).filter(joined);
    if directed { Graph::from_arcs(n, pairs) } else { Graph::from_edges(n, pairs) }.unwrap()
}

/// A near-circulant graph with edge colors, with a vertex on each edge, or without one vertex of a plane.
fn recoded(seed: usize) -> Graph {
    let graph = if seed % 50 == 2 { isotrace::families::hall_plane(9).unwrap() } else { near_circulant(seed) };
    let n = graph.vertex_count();
    let start = if graph.is_directed() { GraphBuilder::directed } else { GraphBuilder::undirected };
    let mut builder = start(n).unwrap();
    for Edge { from, to, .. } in graph.edges().filter(|edge| seed % 50 != 2 || edge.from != seed / 50) {
        let color = (from.abs_diff(to).min(n - from.abs_diff(to)) % 3) as u32;
        if seed % 50 == 2 || seed % 2 == 1 {
            builder.add_colored_edge(from, to, if seed % 50 == 2 { 0 } else { color << (seed % 4 / 2 * 10) }).unwrap();
        } else {
            let middle = builder.add_vertex(color).unwrap();
            [(from, middle), (middle, to)]
                .into_iter()
                .take(2 - usize::from(from == to))
                .for_each(|(a, b)| builder.add_edge(a, b).unwrap());
        }
    }
    builder.build().unwrap()
}

/// For each scheme, one hash of many forms. It catches the changes that show on only one graph in a hundred.
fn sweep(version: u32) -> String {
    let mut lines = String::new();
    for &scheme in Scheme::ALL.iter().filter(|scheme| scheme.form_version() == version) {
        let (mut solver, mut hasher) = (Solver::new(Options::default().scheme(scheme)), Xxh3::new());
        for graph in (0..600).map(near_circulant) {
            hasher.update(solver.canonical_form(&graph).unwrap().certificate().unwrap().as_bytes());
        }
        for graph in
            large_graphs().iter().take(if matches!(scheme, Scheme::OneDim | Scheme::TwoDim) { 2 } else { usize::MAX })
        {
            hasher.update(solver.canonical_form(graph).unwrap().certificate().unwrap().as_bytes());
        }
        for graph in if scheme == Scheme::Latest { graphs_for_latest() } else { Vec::new() } {
            hasher.update(solver.canonical_form(&graph).unwrap().certificate().unwrap().as_bytes());
        }
        lines += &format!("{scheme} {:032x}\n", hasher.digest128());
    }
    lines
}

fn graphs_for_latest() -> Vec<Graph> {
    let hard = [cliffs::designs(), cliffs::compositions(), cliffs::linear_systems()].into_iter().flatten();
    let encoded = cliffs::encodings(&isotrace::families::switched_latin_square(9, 20, 1).unwrap());
    (0..300).map(recoded).chain(hard.map(|cliff| cliff.0)).chain(encoded).collect()
}

/// Graphs too large to store, for the steps that only such graphs reach. The first two are quick in every scheme.
fn large_graphs() -> [Graph; 6] {
    use isotrace::families::*;
    let parity = cfi(&random_regular(60, 3, 1).unwrap(), true);
    [
        random_graph(1500, 6000, 1),
        random_graph(1100, 9000, 1),
        random_tree(3000, 1),
        random_regular(1500, 3, 1),
        parity,
        hall_plane(16),
    ]
    .map(Result::unwrap)
}

#[test]
fn stored_certificates_of_every_version_decode() {
    for version in 1..=Scheme::Latest.form_version() {
        let stored = read("", version);
        assert!(stored.lines().count() > if version == 1 { 100 } else { 40 });
        for stored in stored.lines() {
            let (name, certificate, graph) = parse(stored);
            assert_eq!(certificate.form_version(), version);
            assert_eq!(line(name, &certificate, &graph), stored);
        }
    }
}

#[test]
fn stored_forms_are_still_the_forms() {
    for (seed, stored) in CURRENT.map(|version| read("", version)).concat().lines().enumerate() {
        let (name, certificate, graph) = parse(stored);
        let mut names: Vec<usize> = (0..graph.vertex_count()).collect();
        names.sort_by_key(|&vertex| noise(seed, vertex));
        let shuffled = graph.relabeled(&Labeling::from_new_of_old(names).unwrap()).unwrap();
        let mut solver = Solver::new(Options::default().scheme(certificate.scheme()));
        let found = solver.canonical_form(&shuffled).unwrap().certificate().unwrap();
        assert!(found == certificate, "{name} in {}: {RAISE}", certificate.scheme());
    }
}

#[test]
fn the_forms_of_many_graphs_hash_as_before() {
    for version in CURRENT {
        assert!(sweep(version).lines().eq(read("sweep-", version).lines()), "version {version}: {RAISE}");
    }
}
