//! The frozen forms of structures. Each line of `structures-v1.txt` has a name, a hash, a fingerprint and a certificate.

use isotrace::{
    Certificate, Labeling, Options, Solver,
    structure::{Structure, Value},
};
use xxhash_rust::xxh3::xxh3_64;

use crate::{noise, read};

/// It does not depend on the byte layout.
fn fingerprint(structure: &Structure) -> u64 {
    let words = structure.values().map(|value| match value {
        Value::Point(point) => format!("point {}\n", structure.label(point).unwrap()),
        Value::Constant(label) => format!("constant {label}\n"),
        Value::Container(kind, items) => format!("{} {items:?}\n", kind as u8),
    });
    xxh3_64(words.chain([structure.root().to_string()]).collect::<String>().as_bytes())
}

#[test]
fn stored_structures_decode_and_are_still_the_forms() {
    let stored = read("structures-", 1);
    assert!(stored.lines().count() > 300);
    for (seed, line) in stored.lines().enumerate() {
        let (name, certificate) = (line.split(' ').next().unwrap(), line.rsplit(' ').next().unwrap());
        let certificate: Certificate = certificate.parse().unwrap();
        let structure = certificate.to_structure().unwrap();
        assert_eq!(format!("{name} {} {:016x} {certificate}", certificate.hash128(), fingerprint(&structure)), line);

        let mut names = Vec::from_iter(0..structure.point_count());
        names.sort_by_key(|&point| noise(seed, point));
        let shuffled = structure.relabeled(&Labeling::from_new_of_old(names).unwrap()).unwrap();
        let found = shuffled.certificate(&mut Solver::new(Options::default().scheme(certificate.scheme()))).unwrap();
        assert!(found == certificate, "{name}: the forms of structures are frozen");
    }
}
