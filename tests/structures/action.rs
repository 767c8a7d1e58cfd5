//! Each operation of an action against the list of the group's elements, and on groups that cannot be listed.

use std::collections::{BTreeSet, HashSet};

use isotrace::{
    Graph, Isomorphisms, Labeling, Options, Permutation, Solver,
    action::Action,
    check::{Graphs, Structures, brute_force_isomorphisms},
    families,
    structure::{Oriented, Sequence, Set, Structure},
};

use crate::{factorial, words};

/// Actions on up to 6 points, each with its elements.
fn small_actions(count: u64) -> impl Iterator<Item = (Action, Vec<Permutation>)> {
    (0..count).map(|seed| {
        let solver = &mut Solver::default();
        if seed % 2 == 0 {
            let structure = Structures::new(0..=6).sample(seed).unwrap();
            (
                Action::of_structure(&structure, solver).unwrap(),
                brute_force_isomorphisms(&structure, &structure).unwrap(),
            )
        } else {
            let graph = Graphs::any(1..=6).sample(seed).unwrap();
            let action = Action::of_graph(&graph, solver).unwrap();
            (action, Isomorphisms::of(&graph, solver).unwrap().map(Result::unwrap).collect())
        }
    })
}

fn image(value: &Structure, element: &Permutation) -> Structure {
    value.relabeled(&Labeling::from_new_of_old(element.images().iter().map(|&image| image as usize)).unwrap()).unwrap()
}

fn least_image(colors: &[u32], elements: &[Permutation]) -> Vec<u32> {
    let image = |element: &Permutation| element.images().iter().map(|&point| colors[point as usize]).collect();
    elements.iter().map(image).min().unwrap()
}

/// The second has too few bytes to list a group of some size, and so searches by augmentation.
fn solvers() -> [Solver; 2] {
    [Solver::default(), Solver::new(Options::default().max_bytes(24 << 10))]
}

#[test]
fn values_agree_with_brute_force() {
    let solver = &mut Solver::default();
    for (seed, (action, elements)) in (1000..).zip(small_actions(160)) {
        let degree = elements[0].degree();
        let [value, other] = [seed, seed + 1000].map(|seed| Structures::new(degree..=degree).sample(seed).unwrap());
        let expected = BTreeSet::from_iter(elements.iter().map(|element| image(&value, element)));
        let orbit = Vec::from_iter(action.orbit(&value, &mut *solver).unwrap().map(Result::unwrap));
        assert_eq!((orbit.len(), &orbit[0]), (expected.len(), &value), "seed {seed}");
        assert!(orbit.iter().all(|member| expected.contains(member)), "seed {seed}");

        let representative = action.representative(&value, solver).unwrap();
        assert!(expected.contains(&representative), "seed {seed}");
        for member in orbit.iter().step_by(1 + orbit.len() / 6) {
            assert_eq!(action.representative(member, solver).unwrap(), representative, "seed {seed}");
        }

        let (mut subgroup, mut left) = (action, elements);
        for value in [value, other] {
            subgroup = subgroup.stabilizer(&value, solver).unwrap();
            left.retain(|element| image(&value, element) == value);
            assert_eq!(subgroup.group().order(), left.len().into(), "seed {seed}");
            assert!(subgroup.group().generators().all(|generator| left.contains(&generator.to_permutation().unwrap())));
        }
    }
}

#[test]
fn the_elements_are_those_of_brute_force() {
    let alternating = Structure::new(7, Oriented(0..7)).unwrap();
    let action = Action::of_structure(&alternating, &mut Solver::default()).unwrap();
    let long = (action, brute_force_isomorphisms(&alternating, &alternating).unwrap());
    for (action, expected) in small_actions(40).chain([long]) {
        let elements = Vec::from_iter(action.elements(Solver::default()).unwrap().map(Result::unwrap));
        assert!(elements[0].is_identity() && elements.len() == expected.len());
        assert_eq!(BTreeSet::from_iter(elements), BTreeSet::from_iter(expected));
    }
}

#[test]
fn colorings_and_subsets_agree_with_brute_force() {
    for (seed, (action, elements)) in small_actions(60).enumerate() {
        let degree = elements[0].degree();
        let orbits = |count| {
            let colorings = words(count, degree).map(|word| Vec::from_iter(word.iter().map(|&color| color as u32)));
            BTreeSet::from_iter(colorings.map(|colors| least_image(&colors, &elements)))
        };
        let sorted = |colorings: &mut dyn Iterator<Item = Vec<u32>>| {
            let mut found = Vec::from_iter(colorings.map(|colors| least_image(&colors, &elements)));
            found.sort();
            found
        };
        for count in 0..=if elements.len() > 100 { 2 } else { 3 } {
            let found = sorted(&mut action.colorings(count, Solver::default()).unwrap().map(Result::unwrap));
            assert!(found.iter().eq(&orbits(count)), "seed {seed}, {count} colors");
        }
        let two_colorings = orbits(2);
        for size in 0..=degree + 1 {
            let colors = |set: Vec<u32>| (0..degree as u32).map(|point| set.contains(&point).into()).collect();
            let found = sorted(&mut action.subsets(size, Solver::default()).unwrap().map(Result::unwrap).map(colors));
            let expected = two_colorings.iter().filter(|colors| colors.iter().sum::<u32>() as usize == size);
            assert!(found.iter().eq(expected), "seed {seed}, size {size}");
        }
    }
}

/// With 64 more points the shortcut does not apply.
#[test]
fn augmentation_agrees_with_brute_force() {
    for seed in 0..40 {
        let graph = Graphs::any(2..=6).sample(seed).unwrap();
        let (degree, solver) = (graph.vertex_count(), &mut Solver::default());
        let elements = Vec::from_iter(Isomorphisms::of(&graph, &mut *solver).unwrap().map(Result::unwrap));
        let mut builder = graph.to_builder().unwrap();
        (0..64).for_each(|_| _ = builder.add_vertex(987_654).unwrap());
        let action = Action::of_graph(&builder.build().unwrap(), solver).unwrap();

        // The added points are all alike, so it only matters how many of them a subset has.
        let subsets = action.subsets(4, &mut *solver).unwrap().map(Result::unwrap);
        let colors = |set: Vec<u32>| Vec::from_iter((0..degree as u32).map(|point| set.contains(&point).into()));
        let mut found = Vec::from_iter(subsets.map(|set| least_image(&colors(set), &elements)));
        found.sort();
        let few = words(2, degree).filter(|word| word.iter().sum::<usize>() <= 4);
        let few = few.map(|word| least_image(&Vec::from_iter(word.iter().map(|&color| color as u32)), &elements));
        assert!(found.iter().eq(&BTreeSet::from_iter(few)), "seed {seed}");
    }
}

#[test]
fn both_searches_give_the_known_counts() {
    let pairs = |n: usize| (0..n * n).map(move |pair| (pair / n, pair % n)).filter(|(a, b)| a < b);
    let edges = Vec::from_iter(pairs(5));
    let touch = |&(e, f): &(usize, usize)| HashSet::from([edges[e].0, edges[e].1, edges[f].0, edges[f].1]).len() == 3;
    let line_graph: Graph = Graph::from_edges(10, pairs(10).filter(touch)).unwrap();
    for mut solver in solvers() {
        // Graphs on 5 vertices, with plain edges and with edges of two colors: A000088 and A004102.
        let action = Action::of_graph(&line_graph, &mut solver).unwrap();
        assert_eq!([2, 3].map(|count| action.colorings(count, &mut solver).unwrap().flatten().count()), [34, 792]);
        // Boolean functions of 4 variables under permuting and negating them: A000616.
        let action = Action::of_graph(&families::hypercube(4).unwrap(), &mut solver).unwrap();
        assert_eq!(action.colorings(2, &mut solver).unwrap().flatten().count(), 402);
    }
}

#[test]
fn huge_groups_are_not_listed() {
    let solver = &mut Solver::default();
    let action = Action::of_graph(&Graph::from_edges(1000, []).unwrap(), solver).unwrap();
    let value = Structure::new(1000, (Set([17, 400, 999]), 5)).unwrap();
    assert_eq!(action.stabilizer(&value, solver).unwrap().group().order(), factorial(996) * 6u32);
    let other = Structure::new(1000, (Set([3, 2, 800]), 999)).unwrap();
    assert_eq!(action.representative(&value, solver), action.representative(&other, solver));
    let members = HashSet::<_>::from_iter(action.orbit(&value, &mut *solver).unwrap().take(200).map(Result::unwrap));
    assert_eq!(members.len(), 200);
    for size in [3, 997] {
        let sizes = Vec::from_iter(action.subsets(size, &mut *solver).unwrap().map(|set| set.unwrap().len()));
        assert_eq!(sizes, [size]);
    }
    for (points, colors, count) in [(20, 3, 231), (30, 5, 46_376), (70, 2, 71)] {
        let action = Action::of_graph(&Graph::from_edges(points, []).unwrap(), solver).unwrap();
        assert_eq!(action.colorings(colors, &mut *solver).unwrap().flatten().count(), count);
    }
}

#[test]
fn an_alternating_group_acts_too() {
    let solver = &mut Solver::default();
    let action = Action::of_structure(&Structure::new(9, Oriented(0..9)).unwrap(), solver).unwrap();
    let tuple = |points: [usize; 8]| Structure::new(9, Sequence(points)).unwrap();
    let [even, odd, turned] = [[0, 1, 2, 3, 4, 5, 6, 7], [1, 0, 2, 3, 4, 5, 6, 7], [1, 2, 3, 4, 5, 6, 7, 8]]
        .map(|points| action.representative(&tuple(points), solver).unwrap());
    assert!(even == turned && even != odd);
    assert_eq!(action.colorings(2, solver).unwrap().flatten().count(), 10);
}
