//! Parallel chains and cycles, whose factors reach across several bundles, against the scheme that reduces nothing.

use std::collections::BTreeSet;

use isotrace::{BigUint, Error, Graph, GraphBuilder, Options, PermutationGroup, Scheme, Solver, families};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

/// The links of a frame: a loop, an edge, a path, a star, two cycles and a complete graph.
const FRAMES: [&[(usize, usize)]; 7] = [
    &[(0, 0)],
    &[(0, 1)],
    &[(0, 1), (1, 2), (2, 3)],
    &[(0, 1), (0, 2), (0, 3)],
    &[(0, 1), (1, 2), (2, 0)],
    &[(0, 1), (1, 2), (2, 3), (3, 0)],
    &[(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)],
];

/// Replaces each link by a few chains of this many edges. The numbers of chains differ in some graphs.
fn chains_for(links: &[(usize, usize)], steps: usize, len: &mut usize, rng: &mut ChaCha8Rng) -> Vec<(usize, usize)> {
    let (counts, mut edges) = ([&[1][..], &[2], &[3], &[1, 2], &[2, 3]][rng.random_range(0..5)], Vec::new());
    for &(from, to) in links {
        for _ in 0..*counts.choose(rng).unwrap() {
            let chain = Vec::from_iter([from].into_iter().chain(*len..*len + steps - 1).chain([to]));
            edges.extend(chain.windows(2).map(|pair| (pair[0], pair[1])));
            *len += steps - 1;
        }
    }
    edges
}

/// Chains on a frame, in some graphs with chains again on their edges, and with leaves, arcs or edge colors.
fn sample(seed: u64) -> Result<Graph, Error> {
    let (rng, mut len) = (&mut ChaCha8Rng::seed_from_u64(seed), 4);
    let mut edges = chains_for(FRAMES[seed as usize % FRAMES.len()], rng.random_range(3..=6), &mut len, rng);
    if edges.len() <= 12 && rng.random() {
        edges = chains_for(&edges, rng.random_range(3..=4), &mut len, rng);
    }
    let (leaves, period) = (if len < 30 { rng.random_range(0..=2) } else { 0 }, rng.random_range(1..=3));
    // Vertices of colors of their own pad it past the small kernel.
    let (padding, total) = (len * (1 + leaves), len * (1 + leaves) + 65);
    let mut builder =
        if rng.random_ratio(1, 4) { GraphBuilder::directed(total) } else { GraphBuilder::undirected(total) }?;
    (0..).zip(edges).try_for_each(|(place, (from, to))| builder.add_colored_edge(from, to, place % period % 2))?;
    (len..padding).try_for_each(|leaf| builder.add_edge(leaf % len, leaf))?;
    (padding..total).try_for_each(|extra| builder.set_color(extra, extra as u32))?;
    builder.build()?.relabeled(&families::random_labeling(total, seed)?)
}

/// The product of the orbits of the base points, each under the strong generators that fix those before it.
fn order_along_base(group: &PermutationGroup) -> Result<BigUint, Error> {
    let (mut generators, mut order) = (group.strong_generators()?, BigUint::from(1u8));
    for point in group.base() {
        let (mut orbit, mut fresh) = (BTreeSet::from([point]), vec![point]);
        while let Some(point) = fresh.pop() {
            fresh
                .extend(generators.iter().map(|own| own.images()[point] as usize).filter(|&image| orbit.insert(image)));
        }
        generators.retain(|own| own.images()[point] as usize == point);
        order *= orbit.len();
    }
    Ok(order)
}

#[test]
fn merged_chains_give_the_group_and_one_form() -> Result<(), Error> {
    let [mut latest, mut plain] =
        [Scheme::Latest, Scheme::OneDim].map(|scheme| Solver::new(Options::default().scheme(scheme)));
    for seed in 0..700 {
        let graph = sample(seed)?;
        let (expected, (form, group)) = (plain.automorphisms(&graph)?, latest.form_and_group(&graph)?);
        assert_eq!((group.order(), group.orbits()), (expected.order(), expected.orbits()), "seed {seed}");
        let [own, other] = [group.least_generators()?, expected.least_generators()?].map(|least| format!("{least:?}"));
        assert_eq!(own, other, "seed {seed}");

        let whole = group.to_group()?;
        assert_eq!(order_along_base(&whole)?, expected.order(), "seed {seed}");
        for generator in expected.generators() {
            assert!(whole.contains(&generator.to_permutation()?)?, "seed {seed}");
        }
        let form = form.graph().clone();
        for shuffle in 0..3 {
            let copy = graph.relabeled(&families::random_labeling(graph.vertex_count(), shuffle)?)?;
            assert!(latest.canonical_form(&copy)?.graph() == &form, "seed {seed}");
        }
    }
    Ok(())
}

#[test]
fn the_pages_of_a_book_are_a_symmetric_factor() -> Result<(), Error> {
    let pages = 5000;
    let edges = (1..=pages).flat_map(|page| [(0, 2 * page), (2 * page, 2 * page + 1), (2 * page + 1, 1)]);
    let group = Graph::<u32>::from_edges(2 * pages + 2, edges)?.automorphisms()?;
    let least = group.least_generators_within(&Options::default().max_work(2000 * pages as u64), |_| false)?;
    assert_eq!(least.iter().len(), pages);
    Ok(())
}
