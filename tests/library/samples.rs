//! The table in `graphs/README.md` is true of the files beside it.

use std::{collections::BTreeSet, fs, path::PathBuf};

use isotrace::format::{ReadOptions, Reader};

fn folder() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "graphs"].iter().collect()
}

/// The rows: file, arguments, vertices, orbits, order.
fn table() -> Vec<[&'static str; 5]> {
    let rows = include_str!("../../graphs/README.md").lines().filter(|line| line.starts_with("| `"));
    rows.map(|row| Vec::from_iter(row.trim_matches('|').split('|').map(|cell| cell.trim_matches([' ', '`']))))
        .map(|cells| cells.try_into().unwrap())
        .collect()
}

#[test]
fn every_file_is_listed() {
    let files = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let listed = table().into_iter().map(|row| row[0]).chain(["README.md"]).map(String::from);
    assert_eq!(BTreeSet::from_iter(files), BTreeSet::from_iter(listed));
}

#[test]
fn each_sample_has_its_known_group() {
    for [file, _, vertices, orbits, order] in table() {
        let text = fs::read(folder().join(file)).unwrap();
        let graph = Reader::from_bytes(&text, ReadOptions::default()).next().unwrap().unwrap().into_graph();
        let group = graph.automorphisms().unwrap();
        let found = [graph.vertex_count().to_string(), group.orbit_count().to_string(), group.order().to_string()];
        assert_eq!(found, [vertices, orbits, order], "{file}");
    }
}

/// This also pins the seeded generators, which must give the same graphs on every platform and in every release.
#[test]
#[cfg(feature = "cli")]
fn each_sample_is_what_gen_writes() {
    for [file, arguments, ..] in table() {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_isotrace"));
        let output = command.arg("gen").args(arguments.split(' ')).output().unwrap();
        assert!(output.stdout == fs::read(folder().join(file)).unwrap(), "{file}");
    }
}
