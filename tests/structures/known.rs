//! Known numbers of classes and of symmetries. Sequence numbers are the OEIS's.

use std::collections::HashSet;

use isotrace::{
    Label, Solver,
    structure::{Bag, Builder, Cycle, Kind, Oriented, ReversibleCycle, Sequence, Set, Structure, Value},
};

use crate::{factorial, order, shuffled, words};

fn classes(structures: impl Iterator<Item = Structure>) -> usize {
    let solver = &mut Solver::default();
    HashSet::<_>::from_iter(structures.map(|structure| structure.certificate(solver).unwrap())).len()
}

fn numbers(word: &[usize]) -> Vec<Label> {
    word.iter().map(|&entry| Label::integer(entry as i64).unwrap()).collect()
}

#[test]
fn binary_matrices_are_a028657_with_their_zeros_or_without() {
    let cell = |place: usize| (place / 3, place % 3);
    let sparse = words(2, 9).map(|word| {
        Structure::of_matrix(3, 3, numbers(&word).iter().enumerate().map(|(at, x)| (cell(at).0, cell(at).1, x)))
            .unwrap()
    });
    let full = words(2, 9).map(|word| {
        Structure::new(6, Set(numbers(&word).iter().enumerate().map(|(at, x)| ((cell(at).0, 3 + cell(at).1), x))))
            .unwrap()
    });
    assert_eq!([classes(sparse), classes(full)], [36, 36]);
}

#[test]
fn commutative_operations_are_a001425() {
    let table = |word: Vec<usize>| {
        let entry = |a: usize, b: usize| word[if a == b { a } else { 2 + a + b }];
        Structure::new(3, Set((0..9).map(|at| ((at / 3, at % 3), entry(at / 3, at % 3))))).unwrap()
    };
    assert_eq!(classes(words(3, 6).map(table)), 129);
}

#[test]
fn necklaces_and_bracelets_are_a000031_and_a000029() {
    let count = |kind| {
        classes(words(2, 8).map(|beads| {
            let mut builder = Builder::new(8).unwrap();
            numbers(&beads).iter().enumerate().for_each(|(point, bead)| builder.set_label(point, bead).unwrap());
            let ring = builder.container(kind, 0..8).unwrap();
            builder.build(ring).unwrap()
        }))
    };
    assert_eq!([Kind::Cycle, Kind::ReversibleCycle].map(count), [36, 30]);
}

#[test]
fn there_are_nine_inositols() {
    let inositol = |ups: Vec<usize>| {
        let mut builder = Builder::new(18).unwrap();
        (0..18).for_each(|atom| builder.set_label(atom, &Label::text(["C", "H", "OH"][atom / 6]).unwrap()).unwrap());
        let center = |c: usize| (c, Oriented([(c + 5) % 6, (c + 1) % 6, c + 6 + 6 * ups[c], c + 12 - 6 * ups[c]]));
        builder.build(Set((0..6).map(center))).unwrap()
    };
    assert_eq!(classes(words(2, 6).map(inositol)), 9);
}

#[test]
fn a_repeated_block_counts_but_is_no_symmetry() {
    let orders = [&[[0, 1], [0, 1], [1, 2]][..], &[[0, 1], [1, 2]], &[[0, 1], [0, 1]]]
        .map(|blocks| order(&Structure::of_blocks(3, blocks.iter().copied()).unwrap()));
    assert_eq!(orders, [1u32, 2, 2].map(Into::into));
}

#[test]
fn long_containers_have_the_groups_of_their_kinds() {
    for n in [5, 6, 7, 8, 40, 300] {
        let cases = [
            (Structure::new(n, Sequence(0..n)), 1u32.into()),
            (Structure::new(n, Bag(0..n)), factorial(n)),
            (Structure::new(n, Cycle(0..n)), n.into()),
            (Structure::new(n, ReversibleCycle(0..n)), (2 * n).into()),
            (Structure::new(n, Oriented(0..n)), factorial(n) / 2u32),
            (Structure::new(2 * n, Set([Oriented(0..n), Oriented(n..2 * n)])), factorial(n).pow(2) / 2u32),
        ];
        for (structure, expected) in cases {
            let structure = structure.unwrap();
            assert_eq!(order(&structure), expected, "{n}");
            assert_eq!(classes((0..3).map(|seed| shuffled(&structure, seed))), 1, "{n}");
        }
    }
}

#[test]
fn a_long_oriented_value_differs_from_its_mirror_image() {
    let mirror =
        |swap: usize| Structure::new(9, (Oriented([swap, 1 - swap].into_iter().chain(2..9)), Cycle(0..9))).unwrap();
    assert_eq!(classes([0, 1].map(mirror).into_iter()), 2);
    assert_eq!(mirror(0).isomorphism(&mirror(1), &mut Solver::default()), Ok(None));
}

#[test]
fn a_structure_reads_back_as_it_was_built() {
    let mut builder = Builder::new(2).unwrap();
    let (label, constant) = (Label::text("O").unwrap(), Label::exact_text("a ").unwrap());
    builder.set_label(1, &label).unwrap();
    builder.add(Set(["unused"])).unwrap();
    let structure = builder.build((Bag([1, 0, 1]), "a ", Bag([1, 1, 0]))).unwrap();
    let expected = [
        Value::Point(0),
        Value::Point(1),
        Value::Constant(&constant),
        Value::Container(Kind::Bag, &[0, 1, 1]),
        Value::Container(Kind::Sequence, &[3, 2, 3]),
    ];
    assert!(structure.values().eq(expected));
    assert_eq!([structure.get(structure.root()), structure.get(5)], [Some(expected[4]), None]);
    assert_eq!([0, 1, 2].map(|point| structure.label(point)), [Some(&Label::integer(0).unwrap()), Some(&label), None]);
    assert_ne!(constant, Label::text("a ").unwrap());
    assert_eq!(Label::exact_text("a b"), Label::text(" a b "));
}
