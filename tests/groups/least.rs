//! Least generators against their definition.

use isotrace::{
    Automorphisms, Error, Graph, Labeling, Options, Permutation, Scheme, Solver,
    action::Action,
    families,
    structure::{Set, Structure},
};
use rand::{SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::samples::{Elements, close, elements, nested};

fn least_images(group: &Automorphisms) -> Vec<Vec<u32>> {
    group.least_generators().unwrap().iter().map(|own| own.to_permutation().unwrap().images().to_vec()).collect()
}

fn by_definition(group: &Automorphisms) -> Vec<Vec<u32>> {
    let (all, mut generators) = (elements(group), Vec::new());
    let mut reached = Elements::from_iter(all.first().cloned());
    for element in all {
        if !reached.contains(&element) {
            generators.push(element);
            close(&mut reached, &generators);
        }
    }
    generators
}

fn shuffled(graph: &Graph, seed: u64) -> Graph {
    let mut names: Vec<usize> = (0..graph.vertex_count()).collect();
    names.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
    graph.relabeled(&Labeling::from_new_of_old(names).unwrap()).unwrap()
}

fn rook_graph(rows: usize, columns: usize) -> Graph {
    let pairs = (0..rows * columns).flat_map(|v| (0..v).map(move |u| (u, v)));
    Graph::from_edges(rows * columns, pairs.filter(|(u, v)| u / columns == v / columns || u % columns == v % columns))
        .unwrap()
}

#[test]
fn small_groups_have_the_generators_of_the_definition() {
    let groups = (0..400).map(|seed| nested(seed, 2).automorphisms().unwrap());
    let small: Vec<_> = groups.filter(|group| group.order() < 1000u32.into()).collect();
    assert!(small.len() > 100);
    for group in small.iter().chain([&shuffled(&rook_graph(3, 4), 1).automorphisms().unwrap()]) {
        assert_eq!(least_images(group), by_definition(group), "{group:?}");
    }
}

/// Their groups are cut out of that of a larger graph.
#[test]
fn so_have_stabilizers() {
    let (solver, mut checked) = (&mut Solver::default(), 0);
    for graph in (0..100).map(|seed| nested(seed, 2)) {
        let action = Action::of_graph(&graph, solver).unwrap();
        let moved = action.group().generators().flat_map(|generator| generator.moved()).map(|(vertex, _)| vertex);
        let value = Structure::new(graph.vertex_count(), Set(Vec::from_iter(moved.step_by(5).take(2)))).unwrap();
        let stabilizer = action.stabilizer(&value, solver).unwrap();
        if stabilizer.group().order() < 1000u32.into() {
            assert_eq!(least_images(stabilizer.group()), by_definition(stabilizer.group()), "{stabilizer:?}");
            checked += 1;
        }
    }
    assert!(checked > 40);
}

/// The scheme `1d` has no reductions, so its group is one factor.
#[test]
fn large_groups_have_the_same_generators_with_factors_and_without() {
    for (seed, graph) in (0..120).map(|seed| (seed, nested(seed, 3))).filter(|(_, graph)| graph.vertex_count() < 200) {
        let mut plain = Solver::new(Options::default().scheme(Scheme::OneDim).seed(seed));
        let [with, without] = [&graph.automorphisms().unwrap(), plain.automorphisms(&graph).unwrap()]
            .map(|group| format!("{:?}", group.least_generators().unwrap()));
        assert_eq!(with, without, "seed {seed}");
    }
}

#[test]
fn long_orbits_and_long_bases_are_generated() {
    for graph in [families::cycle(3000).unwrap(), rook_graph(9, 10), families::hypercube(7).unwrap()] {
        let group = shuffled(&graph, 2).automorphisms().unwrap();
        let (least, whole) = (least_images(&group), group.to_group().unwrap());
        assert!(least.is_sorted());
        // The orbit of each first moved point under the generators so far: for strong generators they multiply to the order.
        let first_moved = |images: &[u32]| (0..).zip(images).position(|(point, &image)| point != image).unwrap();
        let (mut order, mut end) = (isotrace::BigUint::from(1u8), 0);
        for level in least.chunk_by(|a, b| first_moved(a) == first_moved(b)) {
            end += level.len();
            let mut orbit = std::collections::BTreeSet::from([first_moved(&level[0]) as u32]);
            let mut fresh = Vec::from_iter(orbit.clone());
            while let Some(point) = fresh.pop() {
                fresh.extend(least[..end].iter().map(|own| own[point as usize]).filter(|&image| orbit.insert(image)));
            }
            order *= orbit.len();
        }
        assert_eq!(order, group.order());
        for images in least {
            let generator = Permutation::from_images(images.into_iter().map(|image| image as usize)).unwrap();
            assert!(whole.contains(&generator).unwrap());
        }
    }
}

#[test]
fn symmetric_factors_cost_about_their_size() {
    let legs = 5000;
    let spider = Graph::from_edges(2 * legs + 1, (1..=legs).flat_map(|knee| [(0, knee), (knee, legs + knee)])).unwrap();
    for graph in [Graph::from_edges(legs, []).unwrap(), shuffled(&spider, 3), spider] {
        let limit = Options::default().max_work(1000 * legs as u64);
        let least = graph.automorphisms().unwrap().least_generators_within(&limit, |_| false).unwrap();
        assert_eq!(least.iter().len(), legs - 1);
        assert!(least.iter().map(|generator| generator.moved().count()).sum::<usize>() < 10 * legs);
    }
}

#[test]
fn limits_end_the_call() {
    let (group, unlimited) = (rook_graph(20, 21).automorphisms().unwrap(), Options::default());
    let (tight, limit) = (Options::default().max_work(5000), Some(Error::WorkLimit { limit: 5000 }));
    assert_eq!(group.least_generators_within(&tight, |_| false).err(), limit);
    assert_eq!(group.to_group_within(&tight, |_| false).err(), limit);
    assert_eq!(group.least_generators_within(&unlimited, |stats| stats.work > 1000).err(), Some(Error::Cancelled));
    assert_eq!(group.to_group_within(&unlimited, |stats| stats.work > 1000).err(), Some(Error::Cancelled));
}

#[test]
fn permutations_print_as_cycles() {
    let labeling = Labeling::<u32>::from_new_of_old([3, 1, 0, 2, 5, 4]).unwrap();
    assert_eq!(Permutation::from(labeling).to_string(), "(0 3 2)(4 5)");
    assert_eq!(Permutation::<u32>::from_cycles(4, [[0, 1, 2, 3]]).unwrap().to_string(), "(0 1 2 3)");
    assert_eq!(Permutation::<u32>::identity(3).unwrap().to_string(), "()");
}
