//! Forms, groups and equality against their definitions.

use std::collections::BTreeSet;

use isotrace::{
    Options, Permutation, Scheme, Solver,
    check::{Structures, brute_force_isomorphisms, verify_structure},
    structure::{Builder, Kind, Oriented, Sequence, Set, Structure},
};

use crate::{shuffled, words};

const KINDS: [Kind; 6] = [Kind::Sequence, Kind::Set, Kind::Bag, Kind::Cycle, Kind::ReversibleCycle, Kind::Oriented];

/// `STRUCTURE_SAMPLES=100000` runs a longer search.
fn samples(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("STRUCTURE_SAMPLES").map_or(usual, |count| count.parse().unwrap())
}

#[track_caller]
fn verify(structure: &Structure, seed: u64) {
    let options = Options::default().scheme(Scheme::ALL[seed as usize % Scheme::ALL.len()]);
    assert_eq!(verify_structure(structure, &options, seed), Ok(()), "seed {seed}: {structure:?}");
}

/// A number that is no point stands for a constant.
fn container(kind: Kind, points: usize, word: &[usize]) -> Structure {
    let mut builder = Builder::new(points).unwrap();
    let add = |&item: &usize| if item < points { builder.add(item) } else { builder.add("constant") }.unwrap();
    let items = Vec::from_iter(word.iter().map(add));
    let root = builder.container(kind, items).unwrap();
    builder.build(root).unwrap()
}

#[test]
fn small_structures_agree_with_brute_force() {
    let mut symmetric = 0;
    for seed in samples(600) {
        let structure = Structures::new(0..=if seed % 12 == 0 { 7 } else { 6 }).sample(seed).unwrap();
        verify(&structure, seed);
        symmetric += u64::from(crate::order(&structure) > 1u32.into());
    }
    assert!(symmetric > samples(600).end / 3, "only {symmetric} samples have symmetry");
}

#[test]
fn larger_structures_survive_relabeling() {
    samples(1500).step_by(15).for_each(|seed| verify(&Structures::new(8..=24).sample(seed).unwrap(), seed));
}

#[test]
fn every_short_container_has_its_true_group() {
    for (seed, word) in
        (0..).zip((0..=4).flat_map(|len| words(4, len)).chain(words(3, 6).step_by(2)).chain(words(2, 8).step_by(3)))
    {
        KINDS[3..].iter().for_each(|&kind| verify(&container(kind, 3, &word), seed));
    }
}

#[test]
fn containers_are_equal_as_their_kinds_say() {
    let all_orders = Structure::new(4, Set(0..4)).unwrap();
    let orders = brute_force_isomorphisms(&all_orders, &all_orders).unwrap();
    let is_allowed = |kind, order: &[u32]| {
        let steps_by = |step| (0..4).all(|place| order[(place + 1) % 4] == (order[place] + step) % 4);
        let inversions = (0..16).filter(|pair| pair / 4 < pair % 4 && order[pair / 4] > order[pair % 4]).count();
        match kind {
            Kind::Sequence => order.is_sorted(),
            Kind::Set | Kind::Bag => true,
            Kind::Cycle => steps_by(1),
            Kind::ReversibleCycle => steps_by(1) || steps_by(3),
            Kind::Oriented => inversions % 2 == 0,
        }
    };
    for kind in KINDS {
        let built = Vec::from_iter(words(4, 4).map(|word| (container(kind, 3, &word), word)));
        for (first, a) in &built {
            let allowed = orders.iter().map(Permutation::images).filter(|order| is_allowed(kind, order));
            let equals = Vec::from_iter(allowed.map(|order| Vec::from_iter(order.iter().map(|&at| a[at as usize]))));
            for (second, b) in &built {
                let same_set = kind == Kind::Set && BTreeSet::from_iter(a) == BTreeSet::from_iter(b);
                assert_eq!(first == second, same_set || equals.contains(b), "{kind:?} {a:?} {b:?}");
            }
        }
    }
}

#[test]
fn verdicts_on_near_misses_agree_with_brute_force() {
    let (solver, mut verdicts) = (&mut Solver::default(), [0; 2]);
    for seed in 0..400 {
        let mut recipe = Vec::from_iter((0..12).map(|place| crate::noise(seed, place) as u8));
        let first = Structures::new(2..=5).build(&recipe).unwrap();
        recipe[11] ^= 1 << (seed % 8);
        let second = shuffled(&Structures::new(2..=5).build(&recipe).unwrap(), seed);
        let expected = !brute_force_isomorphisms(&first, &second).unwrap().is_empty();
        assert_eq!(first.isomorphism(&second, solver).unwrap().is_some(), expected, "seed {seed}");
        assert_eq!(first.certificate(solver) == second.certificate(solver), expected, "seed {seed}");
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts[0] > 50 && verdicts[1] > 50, "{verdicts:?}");
}

#[test]
fn the_factors_of_a_group_hold_on_the_points() {
    for seed in samples(500) {
        let structure = Structures::new(2..=5 + seed as usize % 2 * 15).sample(seed).unwrap();
        let automorphisms = structure.automorphisms(&mut Solver::default()).unwrap();
        let group = automorphisms.to_group().unwrap();
        assert_eq!(group.order(), automorphisms.order(), "seed {seed}");
        let mut product = Permutation::identity(structure.point_count()).unwrap();
        for generator in automorphisms.generators() {
            product = product.then(&generator.to_permutation().unwrap()).unwrap();
            assert!(group.contains(&product).unwrap(), "seed {seed}");
        }
        let base = Structure::new(structure.point_count(), Sequence(group.base())).unwrap();
        let action = isotrace::action::Action::of_structure(&structure, &mut Solver::default()).unwrap();
        assert_eq!(action.stabilizer(&base, &mut Solver::default()).unwrap().group().order(), 1u32.into());
    }
}

#[test]
fn long_oriented_values_have_their_true_group() {
    let (even, odd) = (Oriented([0, 1, 2, 3, 4, 5, 6]), Oriented([1, 0, 2, 3, 4, 5, 6]));
    let structures = [
        Structure::new(7, even),
        Structure::new(7, Set([even, odd])),
        Structure::new(7, (even, odd, 3)),
        Structure::new(7, Set([(even, 0), (odd, 1)])),
        Structure::new(7, Set([(even, 0), (even, 1)])),
        Structure::new(7, (odd, Sequence(0..7))),
        Structure::new(7, Oriented((0..7).map(|point| Set([point, (point + 1) % 7])))),
        Structure::new(4, Oriented((0..16).map(|pair| (pair / 4, pair % 4)))),
        Structure::new(5, Oriented((0..20).map(|pair| Set([(pair / 4, (pair / 4 + 1 + pair % 4) % 5)])))),
    ];
    (0..).zip(structures).for_each(|(seed, structure)| verify(&structure.unwrap(), seed));
}
