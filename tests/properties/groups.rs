//! Schreier–Sims on groups that are known, listed in full, or random.

use std::collections::BTreeSet;

use isotrace::{
    BigUint, Permutation, PermutationGroup, Scheme, Solver,
    check::Graphs,
    families::{random_labeling, random_tree},
};
use proptest::{collection::vec, prelude::*};

use crate::{
    for_all,
    known_orders::factorial,
    laws::{options, stabilizer_chain_is_right, with_edge_colors},
};

fn cycles(degree: usize, cycles: &[&[usize]]) -> Permutation {
    Permutation::from_cycles(degree, cycles).unwrap()
}

fn map(degree: usize, image: impl Fn(usize) -> usize) -> Permutation {
    Permutation::from_images((0..degree).map(image)).unwrap()
}

fn random(degree: usize, seed: u64) -> Permutation {
    Permutation::from_images(random_labeling::<usize>(degree, seed).unwrap().new_of_old().iter().copied()).unwrap()
}

#[track_caller]
fn assert_order(generators: &[Permutation], order: impl Into<BigUint>) {
    let degree = generators[0].degree();
    assert_eq!(PermutationGroup::new(degree, generators).unwrap().order(), order.into());
    stabilizer_chain_is_right(generators, &random(degree, 1)).unwrap();
}

#[test]
fn symmetric_and_alternating_groups() {
    for n in [3, 4, 9, 25] {
        assert_order(&[cycles(n, &[&[0, 1]]), map(n, |point| (point + 1) % n)], factorial(n));
        assert_order(&Vec::from_iter((2..n).map(|point| cycles(n, &[&[0, 1, point]]))), factorial(n) / 2u32);
    }
}

#[test]
fn mathieu_groups() {
    let m11 = |degree| {
        vec![cycles(degree, &[&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]]), cycles(degree, &[&[2, 6, 10, 7], &[3, 9, 4, 5]])]
    };
    assert_order(&m11(11), 7920u32);
    let involution = cycles(12, &[&[0, 11], &[1, 10], &[2, 5], &[3, 7], &[4, 8], &[6, 9]]);
    assert_order(&[m11(12), vec![involution]].concat(), 95_040u32);

    // On the projective line over GF(23), with 23 for infinity: PSL(2, 23), and Conway's map that cubes.
    let is_square = |t: usize| (1..23).any(|root| root * root % 23 == t);
    let m24 = [
        map(24, |t| if t == 23 { t } else { (t + 1) % 23 }),
        map(24, |t| if t % 23 == 0 { 23 - t } else { (1..23).find(|s| s * t % 23 == 22).unwrap() }),
        map(24, |t| if t == 23 { t } else { t.pow(3) * if is_square(t) { 18 } else { 9 } % 23 }),
    ];
    assert_order(&m24[..2], 6072u32);
    assert_order(&m24, 244_823_040u32);
    let group = PermutationGroup::new(24, &m24).unwrap();
    for (fixed, order) in [(&[5][..], 10_200_960u32), (&[5, 23], 443_520), (&[9, 2, 17, 4, 11], 48)] {
        assert_eq!(group.stabilizer(fixed).unwrap().order(), order.into());
    }
    assert!(!group.contains(&cycles(24, &[&[0, 1, 2]])).unwrap());
}

#[test]
fn wreath_products() {
    for (size, blocks) in [(2, 2), (2, 12), (3, 5), (6, 4)] {
        let n = size * blocks;
        let inner = [cycles(n, &[&[0, 1]]), cycles(n, &[&Vec::from_iter(0..size)])];
        let turn = map(n, |point| (point + size) % n);
        let swap = map(n, |point| if point < 2 * size { (point + size) % (2 * size) } else { point });
        assert_order(&[inner[1].clone(), turn.clone()], BigUint::from(size).pow(blocks as u32) * blocks);
        assert_order(&[inner, [turn, swap]].concat(), factorial(size).pow(blocks as u32) * factorial(blocks));
    }
    // The Sylow 2-subgroup of S32: a wreath product five deep.
    let levels = (0..5).map(|level| map(32, |point| if point < 2 << level { point ^ (1 << level) } else { point }));
    assert_order(&Vec::from_iter(levels), 1u32 << 31);
}

/// Powers of random permutations, which generate more than the symmetric and alternating groups.
fn generators(degrees: std::ops::Range<usize>) -> impl Strategy<Value = (usize, Vec<Permutation>)> {
    (degrees, vec((any::<u64>(), prop::sample::select(&[1, 2, 3, 4, 6, 12, 30, 60][..])), 0..4)).prop_map(
        |(n, powers)| {
            let power = |&(seed, exponent): &(u64, usize)| {
                let root = random(n, seed);
                (1..exponent).fold(root.clone(), |power, _| power.then(&root).unwrap())
            };
            (n, powers.iter().map(power).collect())
        },
    )
}

#[test]
fn random_groups() {
    for_all(300, generators(0..20), |(degree, generators), seed| {
        stabilizer_chain_is_right(generators, &random(*degree, seed))
    });
}

#[test]
fn small_groups_match_their_lists_of_elements() {
    for_all(200, generators(0..7), |(degree, generators), seed| {
        let mut pending = vec![Permutation::identity(*degree)?];
        let mut elements = BTreeSet::new();
        while let Some(element) = pending.pop() {
            if elements.insert(element.clone()) {
                pending.extend(generators.iter().map(|generator| element.then(generator).unwrap()));
            }
        }
        let (group, probe) = (PermutationGroup::new(*degree, generators)?, random(*degree, seed));
        assert_eq!((group.order(), group.contains(&probe)?), (elements.len().into(), elements.contains(&probe)));
        assert!(elements.iter().all(|element| group.contains(element) == Ok(true)));
        Ok(())
    });
}

#[test]
fn groups_of_graphs() {
    for_all(150, Graphs::any(0..=36).strategy(), |graph, seed| {
        let (mut solver, n) = (Solver::new(options(Scheme::Auto)), graph.vertex_count());
        let found = solver.automorphisms(graph)?;
        let group = found.to_group()?;
        assert_eq!((group.order(), &group.orbits()?[..]), (found.order(), found.orbits()));
        let mut generators = Vec::new();
        for generator in found.generators() {
            let cycles = generator.cycles().map(|cycle| Vec::from_iter(cycle.iter().map(|&point| point as usize)));
            let permutation = generator.to_permutation()?;
            assert!(!permutation.is_identity() && Permutation::from_cycles(n, cycles)? == permutation);
            assert!(generator.moved().all(|(point, image)| permutation.images()[point] as usize == image));
            generators.push(permutation);
        }
        stabilizer_chain_is_right(&generators, &random(n, seed))
    });
}

/// The factors that the reductions leave make the same group as Schreier–Sims does from the generators.
#[test]
fn factored_groups_of_graphs() {
    for_all(120, Graphs::any(0..=40).strategy(), |graph, seed| {
        let (graph, n) = (with_edge_colors(graph), graph.vertex_count());
        let found = Solver::new(options(Scheme::Latest)).automorphisms(&graph)?.clone();
        let generators: Vec<_> =
            found.generators().map(|generator| generator.to_permutation()).collect::<Result<_, _>>()?;
        let (group, plain) = (found.to_group()?, PermutationGroup::new(n, &generators)?);
        let mut element = Permutation::identity(n)?;
        for (step, generator) in generators.iter().cycle().take(30).enumerate() {
            element = if seed >> step & 1 == 1 { element.then(generator)? } else { generator.then(&element)? };
            let near = element.then(&cycles(n, &[&[step % n, (step % n + 1 + seed as usize % (n - 1)) % n]]))?;
            assert!(group.contains(&element)?);
            assert_eq!(group.contains(&near)?, plain.contains(&near)?);
        }
        let (base, strong) = (group.base(), group.strong_generators()?);
        for fixed in [1, 2, base.len() / 2, base.len()].map(|len| &base[..len.min(base.len())]) {
            let fixes =
                |generator: &&Permutation| fixed.iter().all(|&point| generator.images()[point] as usize == point);
            let (expected, stabilizer) = (plain.stabilizer(fixed)?, group.stabilizer(fixed)?);
            assert_eq!(
                PermutationGroup::new(n, &Vec::from_iter(strong.iter().filter(fixes).cloned()))?.order(),
                expected.order()
            );
            assert_eq!((stabilizer.order(), stabilizer.orbits()?), (expected.order(), expected.orbits()?));
            assert_eq!(stabilizer.contains(&element)?, expected.contains(&element)?);
        }
        assert_eq!(group.stabilizer(&base)?.order(), 1u32.into());
        Ok(())
    });
}

#[test]
fn the_group_of_a_large_tree() {
    let found = random_tree::<u32>(50_000, 1).unwrap().automorphisms().unwrap();
    let group = found.to_group().unwrap();
    assert_eq!((group.order(), &group.orbits().unwrap()[..]), (found.order(), found.orbits()));
    assert!(
        found.generators().step_by(1000).all(|generator| group.contains(&generator.to_permutation().unwrap()).unwrap())
    );
    assert!(!group.contains(&random(50_000, 1)).unwrap());
}
