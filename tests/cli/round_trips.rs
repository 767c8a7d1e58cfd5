//! What one run writes, one run reads back as the same graphs.

use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use crate::binary::{Folder, out, run};

const TARGETS: [&str; 11] = [
    "graph6",
    "sparse6",
    "digraph6",
    "dimacs",
    "dreadnaut",
    "edge-list",
    "csv",
    "matrix-market",
    "matrix",
    "graphml",
    "blocks",
];

/// A random graph in one of several formats, whose values are among these.
fn random_text(kind: &str, values: &[&str], rng: &mut ChaCha8Rng) -> String {
    let order = rng.random_range(1..=4);
    let width = if kind == "sides" { rng.random_range(1..=4) } else { order };
    let mut value = || if rng.random() { *values.choose(rng).unwrap() } else { "0" };
    let rows: Vec<Vec<_>> = (0..order).map(|_| (0..width).map(|_| value()).collect()).collect();
    let cells = (0..order).flat_map(|row| (0..width).map(move |column| (row, column)));
    let edges: Vec<_> = cells.filter(|&(row, column)| row <= column && rows[row][column] != "0").collect();
    let list = |show: &dyn Fn(usize, usize, &str) -> String| -> Vec<_> {
        edges.iter().map(|&(from, to)| show(from + 1, to + 1, rows[from][to])).collect()
    };
    match kind {
        "dimacs" => {
            let lines = list(&|from, to, value| format!("e {from} {to} {}\n", if value == "7" { "0" } else { value }));
            format!("p edge {order} {}\n{}", lines.len(), lines.concat())
        }
        "csv" => format!(
            "source,target,w\nv0,v1,1\n{}",
            list(&|from, to, value| format!("v{from},v{to},{value}\n")).concat()
        ),
        "json" => {
            let nodes: Vec<_> = (1..=order).map(|id| format!(r#"{{"id": {id}, "k": {}}}"#, rows[id - 1][0])).collect();
            let links = list(&|from, to, _| format!(r#"{{"source": {from}, "target": {to}}}"#));
            format!(r#"{{"directed": {}, "nodes": [{}], "links": [{}]}}"#, order == 3, nodes.join(","), links.join(","))
        }
        "blocks" => format!("# isotrace: blocks\n{{}}\n{}", list(&|from, to, _| format!("{from} p{to}\n")).concat()),
        _ => {
            let marks = if kind == "sides" { "matrix\n# isotrace: bipartite" } else { "matrix" };
            format!("# isotrace: {marks}\n{}", rows.iter().map(|row| row.join(" ") + "\n").collect::<String>())
        }
    }
}

#[test]
fn whatever_a_command_writes_reads_back() {
    let inputs: [(&[&str], &[&str], &str); 7] = [
        (&["matrix", "dimacs"], &["1"], "--values ignore"),
        (&["matrix", "dimacs", "sides"], &["1", "2", "7"], "--values label"),
        (&["sides"], &["1", "-1", "10", "0.5"], "--bipartite --values label"),
        (&["sides"], &["1"], "--bipartite"),
        (&["csv"], &["x", "y z", "#"], "--edge-label w"),
        (&["json"], &["1", "\"1\"", "0.5", "[1, [2]]", "true"], "--vertex-label k"),
        (&["blocks"], &["1"], "-j2"),
    ];
    let (mut rng, mut compared) = (ChaCha8Rng::seed_from_u64(0), 0);
    for (kinds, values, flags) in inputs.iter().cycle().take(4 * inputs.len()) {
        let texts = [(); 4].map(|()| random_text(kinds.choose(&mut rng).unwrap(), values, &mut rng));
        let folder = Folder::with(&[("a", &texts[0]), ("b", &texts[1]), ("c", &texts[2]), ("d", &texts[3])]);
        let hashes = folder.run(&format!("hash -q {flags} a b c d a"), "").ok();
        for command in ["canon", "convert", "relabel", "dedup", "dedup --counts"] {
            let mut expected: Vec<_> = hashes.lines().collect();
            if command.starts_with("dedup") {
                expected = expected
                    .iter()
                    .enumerate()
                    .filter(|(place, hash)| !expected[..*place].contains(hash))
                    .map(|found| *found.1)
                    .collect();
            }
            let target = *TARGETS.choose(&mut rng).unwrap();
            // These change the kind of object, or of label, as the manual says.
            let converts = target == "digraph6"
                || (target == "blocks") != (kinds[0] == "blocks")
                || (matches!(target, "csv" | "edge-list") && flags.contains("label"));
            let to = if converts || rng.random() { String::new() } else { format!(" --to {target}") };
            let written = folder.run(&format!("{command}{to} -q {flags} a b c d a"), "");
            if written.status == Some(0) {
                let again = run(&format!("hash -q {flags}"), &written.out);
                assert_eq!(
                    again.out.lines().collect::<Vec<_>>(),
                    expected,
                    "{command}{to} {flags}: {texts:?} {written:?} {again:?}"
                );
                compared += 1;
            } else {
                assert!(!to.is_empty() || kinds.len() > 1, "{command} {flags}: {texts:?} {written:?}");
                written.fails(2, "cannot");
            }
        }
    }
    assert!(compared > 60, "{compared}");
}

#[test]
fn the_first_graph_settles_the_format() {
    let folder = Folder::with(&[("a.g6", "Bw\n"), ("b.dimacs", "p edge 2 0\n"), ("c.dimacs", "p edge 1 0\nn 1 5\n")]);
    assert_eq!(folder.run("dedup a.g6 b.dimacs", "").ok(), "Bw\n:A\n");
    assert_eq!(folder.run("dedup b.dimacs a.g6", "").ok(), "p edge 2 0\np edge 3 3\ne 1 2\ne 1 3\ne 2 3\n");
    assert_eq!(folder.run("dedup a.g6 c.dimacs", "").fails(2, "try --to dimacs"), "Bw\n");
    assert_eq!(out("convert --undirected", "&AO\n"), ":An\n");
}

#[test]
fn many_graphs_make_one_graphml_document() {
    let text = out("dedup --counts --to graphml", "Bw\nBg\nBo\n");
    assert_eq!(["<?xml", "</graphml>", "<graph "].map(|markup| text.matches(markup).count()), [1, 1, 2]);
    assert!(text.find("size 1 -->\n  <graph ").unwrap() < text.find("size 2 -->\n  <graph ").unwrap());
    let before_failure = run("convert --to graphml", "Bw\nBg\nB\n").fails(2, ":3:");
    assert_eq!(out("convert --to graph6", &before_failure), "Bw\nBg\n");
    assert_eq!(
        out("hash", &out("gen random 5 4 --count 3 --to graphml", "")),
        out("hash", &out("gen random 5 4 --count 3", ""))
    );
}

#[test]
fn a_warning_of_one_kind_is_counted() {
    let input: String = (1..=50).map(|count| format!("p edge {} 0\ne 1 2\n", count + 1)).collect();
    let warnings = run("hash", &format!("title\n{input}")).err;
    let lines: Vec<_> = warnings.lines().collect();
    assert!(
        lines.len() == 5 && lines[0].contains("title") && lines[4].contains("47 more of this kind, 50 in all"),
        "{warnings}"
    );
}
