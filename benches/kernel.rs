//! Refinement, Schreier–Sims, whole solves and small graphs. Each benchmark checks its answer before it is timed.
//!
//! `cargo bench --features rand`, or with `-- NAME` for the benchmarks whose names contain it.
#![allow(missing_docs, reason = "criterion's macros make a public function")]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use isotrace::{BigUint, Graph, Options, Permutation, PermutationGroup, Scheme, SmallGraph, Solver, families::*};

fn shuffled(graph: &Graph, seed: u64) -> Graph {
    graph.relabeled(&random_labeling(graph.vertex_count(), seed).unwrap()).unwrap()
}

fn factorial(n: u32) -> BigUint {
    (1..=n).product()
}

fn refinement(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("refine");
    // The name, the graph, and the number of cells once vertex 0 is individualized.
    for (name, graph, cell_count) in [
        ("cycle-100000", cycle::<u32>(100_000), 50_001),
        ("cubic-10000", random_regular(10_000, 3, 1), 10_000),
        ("projective-plane-32", projective_plane(32), 4),
        ("paley-461", paley(461), 3),
    ] {
        let graph = shuffled(&graph.unwrap(), 1);
        assert_eq!(graph.refine(&[0]).unwrap().cells().len(), cell_count, "{name}");
        group.throughput(Throughput::Elements(graph.edge_count() as u64));
        group.bench_function(name, |bencher| bencher.iter(|| graph.refine(black_box(&[0]))));
    }
}

fn schreier_sims(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("schreier-sims");
    let generators_of = |graph: Graph| -> Vec<Permutation> {
        graph.automorphisms().unwrap().generators().map(|generator| generator.to_permutation().unwrap()).collect()
    };
    let symmetric = [vec![0, 1], (0..40).collect()].map(|cycle| Permutation::from_cycles(40, [cycle]).unwrap());
    for (name, generators, order) in [
        ("symmetric-40", symmetric.to_vec(), factorial(40)),
        ("hypercube-8", generators_of(hypercube(8).unwrap()), factorial(8) << 8),
        ("projective-plane-9", generators_of(projective_plane(9).unwrap()), 169_827_840u32.into()),
    ] {
        let build = || PermutationGroup::new(generators[0].degree(), &generators).unwrap();
        assert_eq!(build().order(), order, "{name}");
        group.bench_function(name, |bencher| bencher.iter(build));
    }
}

fn whole_solves(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("solve");
    for (name, graph, order) in [
        ("hall-plane-9", hall_plane(9), BigUint::from(311_040u32)),
        ("hadamard-20", hadamard(20), 13_680u32.into()),
        ("paley-101", paley(101), 5050u32.into()),
        ("complete-100", complete(100), factorial(100)),
        ("torus-20x20", torus(&[20, 20]), 3200u32.into()),
        ("cfi-over-3-cube", hypercube(3).and_then(|base| cfi(&base, false)), (48u32 << 5).into()),
    ] {
        let original: Graph = graph.unwrap();
        let graph = shuffled(&original, 1);
        for scheme in [Scheme::Auto, Scheme::OneDim, Scheme::TwoDim] {
            let mut solver = Solver::new(Options::default().scheme(scheme));
            let form = solver.canonical_form(&original).unwrap().clone();
            assert_eq!(solver.canonical_form(&graph), Ok(&form), "{name}");
            assert_eq!(solver.automorphisms(&graph).unwrap().order(), order, "{name}");
            group.bench_function(format!("{name}/{scheme}/form"), |bencher| {
                bencher.iter(|| solver.canonical_form(black_box(&graph)).map(|form| _ = black_box(form)))
            });
            group.bench_function(format!("{name}/{scheme}/group"), |bencher| {
                bencher.iter(|| solver.automorphisms(black_box(&graph)).map(|group| _ = black_box(group)))
            });
        }
    }
}

/// Times a batch of different graphs, so that the branch predictor cannot learn one by heart.
fn small_batch<const N: usize>(criterion: &mut Criterion, name: &str, generate: impl Fn(u64) -> Graph) {
    let small = |seed, shuffle| SmallGraph::<N>::try_from(&shuffled(&generate(seed), shuffle)).unwrap();
    let batch: Vec<_> = (0..1000).map(|seed| small(seed, seed + 1)).collect();
    assert!(batch.iter().zip(0..).all(|(graph, seed)| graph.canonical_form() == small(seed, 0).canonical_form()));
    criterion.benchmark_group("small").throughput(Throughput::Elements(1000)).bench_function(name, |bencher| {
        bencher.iter(|| batch.iter().for_each(|graph| _ = black_box(&graph.canonical_form())))
    });
}

fn small_graphs(criterion: &mut Criterion) {
    small_batch::<16>(criterion, "random-10", |seed| random_graph(10, 22, seed).unwrap());
    small_batch::<16>(criterion, "cubic-16", |seed| random_regular(16, 3, seed).unwrap());
    small_batch::<32>(criterion, "paley-29", |_| paley(29).unwrap());
    small_batch::<64>(criterion, "tree-64", |seed| random_tree(64, seed).unwrap());
}

criterion_group!(benches, refinement, schreier_sims, whole_solves, small_graphs);
criterion_main!(benches);
