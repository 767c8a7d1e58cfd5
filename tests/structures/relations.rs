//! Relations large enough for each way to sort them, against the standard library's sets.

use std::collections::BTreeSet;

use isotrace::{
    Certificate, Solver, families,
    structure::{Builder, Kind, Set, Structure, Value},
};

use crate::noise;

/// The set of some rows, which stands alone or in a sequence.
fn relation(points: usize, kind: Kind, rows: &[Vec<usize>], is_nested: bool) -> Structure {
    let mut builder = Builder::new(points).unwrap();
    let rows = Set(Vec::from_iter(rows.iter().map(|row| builder.container(kind, row).unwrap())));
    if is_nested { builder.build((rows, "name")) } else { builder.build(rows) }.unwrap()
}

#[track_caller]
fn assert_lists(structure: &Structure, kind: Kind, rows: &[Vec<usize>]) {
    let arranged = |row: &Vec<usize>| {
        let row = row.iter().map(|&point| point as u32);
        if kind == Kind::Set { Vec::from_iter(BTreeSet::from_iter(row)) } else { Vec::from_iter(row) }
    };
    let rows = BTreeSet::from_iter(rows.iter().map(arranged));
    let first = structure.values().position(|value| matches!(value, Value::Container(..))).unwrap();
    let all = Vec::from_iter((first as u32..).take(rows.len()));
    let expected = rows.iter().map(|row| Value::Container(kind, row)).chain([Value::Container(Kind::Set, &all)]);
    assert!(structure.values().skip(first).take(rows.len() + 1).eq(expected), "{kind:?} {:?}", rows.first());
}

#[test]
fn rows_are_listed_in_order_however_they_come() {
    let sizes = [(6, 40), (40, 600), (3000, 600), (20_000, 100)];
    for (seed, (lengths, (points, count))) in
        [1..=1, 2..=2, 3..=3, 4..=4, 0..=5, 20..=20].iter().flat_map(|len| sizes.map(|size| (len, size))).enumerate()
    {
        let len = |row: usize| lengths.start() + row % lengths.clone().count();
        let rows = (0..count).map(|row| (0..len(row)).map(|at| noise(seed, 20 * row + at) % points).collect());
        let (rows, labeling) = (Vec::<Vec<usize>>::from_iter(rows), families::random_labeling(points, 1).unwrap());
        let image = |row: &Vec<usize>| row.iter().map(|&point| labeling.new_of_old()[point] as usize).collect();
        for (kind, is_nested) in [Kind::Sequence, Kind::Set].into_iter().flat_map(|kind| [(kind, false), (kind, true)])
        {
            let structure = relation(points, kind, &rows, is_nested);
            assert_lists(&structure, kind, &rows);
            assert_lists(&structure.relabeled(&labeling).unwrap(), kind, &Vec::from_iter(rows.iter().map(image)));
        }
    }
}

#[test]
fn a_form_holds_no_graph_and_is_solved_like_the_structure_that_does() {
    let solver = &mut Solver::default();
    for (len, kind) in [(2, Kind::Set), (2, Kind::Sequence), (3, Kind::Set), (3, Kind::Sequence)] {
        let rows = Vec::from_iter((0..120).map(|row| (0..len).map(|at| noise(row, at) % 30).collect()));
        let structure = relation(32, kind, &rows, false);
        let form = structure.canonical_form(solver).unwrap();
        let decoded = Certificate::from_bytes(form.certificate().unwrap().as_bytes()).unwrap().to_structure().unwrap();
        assert_eq!(&decoded, form.structure());
        assert_eq!(form.structure().canonical_form(solver).unwrap(), form);
        assert_eq!(crate::order(form.structure()), crate::order(&structure));
        assert!(structure.isomorphism(form.structure(), solver).unwrap().is_some());
    }
}
