//! Labels in every command, and the scheme `latest`.

use isotrace::{Certificate, CertificateHash, Label, Scheme};

use crate::binary::{Folder, json, labeled_graphs, out, run};

const FILES: [(&str, &str); 6] = [
    ("a.csv", "source,target,kind\na,b,x\nb,c,y\nc,d,y\n"),
    // The same graph, with its labels first met in the other order.
    ("b.csv", "source,target,kind\np,q,y\nq,r,y\nr,s,x\n"),
    // The same ranks, of other labels.
    ("c.csv", "source,target,kind\na,b,x\nb,c,z\nc,d,z\n"),
    ("path.csv", "source,target\na,b\nb,c\n"),
    ("atoms.csv", "id,element,mass\na,O,16\nb,C,12\nc,O,16\n"),
    ("others.csv", "id,element,mass\na,S,32\nb,C,12\nc,S,32\n"),
];

#[test]
fn labels_compare_by_value_across_files() {
    let folder = Folder::with(&FILES);
    let labeled = |command: &str| folder.run(&format!("{command} --third-column label"), "");
    for command in ["canon", "canon --to graphml", "hash", "hash --certificate", "hash --scheme latest"] {
        let [a, b, c] = ["a", "b", "c"].map(|file| labeled(&format!("{command} {file}.csv")).ok());
        assert!(a == b && a != c, "{command}");
    }
    assert_eq!(labeled("iso a.csv b.csv").ok(), "isomorphic\na -> s\nb -> r\nc -> q\nd -> p\n");
    assert_eq!(labeled("iso a.csv c.csv").fails(1, ""), "not isomorphic\n");
    assert_eq!(labeled("iso --all a.csv c.csv").fails(1, ""), "");
    let classes = labeled("dedup --json a.csv b.csv c.csv").ok();
    assert_eq!(classes.lines().map(|class| json(class)["size"].as_u64().unwrap()).collect::<Vec<_>>(), [2, 1]);
    assert_eq!(json(&labeled("aut --json a.csv").ok())["order"], "1");
    assert_eq!(labeled("verify a.csv").ok(), "a.csv:2: ok\n");
    assert!(labeled("draw a.csv").ok().contains("0 -- 1 [label=\"x\"];\n  1 -- 2 [label=\"y\"];"));

    let certificate: Certificate = labeled("hash --certificate c.csv").ok().trim().parse().unwrap();
    let labels = ["x", "z"].map(|text| Label::text(text).unwrap());
    assert_eq!(certificate.to_labeled_graph::<u32>().unwrap().labels().edge_table(), labels);
    assert_eq!(labeled("hash c.csv").ok().trim(), certificate.hash128().to_string());

    // One label for all leaves every color 0, as in the plain graph.
    let same = "source,target,kind\na,b,x\nb,c,x\n";
    assert_eq!(folder.run("dedup --json --third-column label - path.csv", same).ok().lines().count(), 2);
}

#[test]
fn written_graphs_keep_their_labels() {
    let folder = Folder::with(&FILES);
    let hash = folder.run("hash --third-column label a.csv", "").ok();
    for command in ["canon", "convert", "relabel --seed 3", "dedup --counts"] {
        let text = folder.run(&format!("{command} --third-column label a.csv"), "").ok();
        assert_eq!(out("hash --third-column label", &text), hash, "{command}");
        folder.run(&format!("{command} --third-column label --to graph6 a.csv"), "").fails(2, "try --to graphml");
    }

    let atoms = |command: &str, table: &str, label: &str| {
        folder.run(&format!("{command} -q --vertices {table} --vertex-label {label} path.csv"), "")
    };
    let hash = atoms("hash", "atoms.csv", "element").ok();
    assert_ne!(hash, atoms("hash", "others.csv", "element").ok());
    for command in ["canon", "convert", "relabel", "dedup --counts"] {
        let text = atoms(command, "atoms.csv", "element").ok();
        assert!(text.starts_with("<?xml"));
        assert_eq!(out("hash --vertex-label element", &text), hash, "{command}");
    }
    assert!(atoms("draw", "atoms.csv", "element").ok().contains("label=\"b\", xlabel=\"C\"]"));
    atoms("aut --colors a", "atoms.csv", "element").fails(2, "own vertex labels");
}

#[test]
fn the_default_output_holds_what_was_read() {
    let inputs = [
        ("--bipartite", "1 1 0\n0 1 1\n"),
        ("--bipartite", "source,target\nann,chess\nbob,chess\n"),
        ("-q", "0 1 1\n1 0 0\n1 0 0\n"),
        ("-q", "p cnf 2 2\n1 2 0\n-1 0\n"),
        ("-q", "p tw 3 1\n1 2\n"),
        ("-q", "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] ]\n"),
    ];
    for (flags, input) in inputs {
        let hash = out(&format!("hash {flags}"), input);
        for command in ["canon", "convert", "relabel", "dedup --counts"] {
            let text = run(&format!("{command} {flags}"), input).fails(0, "");
            assert_eq!(out("hash", &text), hash, "{command} on {input}");
        }
    }
}

#[test]
fn latest_shows_its_version() {
    let version = Scheme::Latest.form_version();
    for input in ["IheA@GUAo".into(), out("gen hall-plane 9", "")] {
        let hash: CertificateHash = out("hash --scheme latest", &input).trim().parse().unwrap();
        assert_eq!((hash.scheme(), hash.form_version()), (Scheme::Latest, version));
        let certificate: Certificate = out("hash --scheme latest --certificate", &input).trim().parse().unwrap();
        assert_eq!(certificate.hash128(), hash);
        let answer = json(&out("canon --scheme latest --json", &input));
        assert_eq!(
            (answer["scheme"].as_str(), answer["form_version"].as_u64()),
            (Some("latest"), Some(version.into()))
        );
        assert_eq!(out("canon --scheme latest", &out("relabel", &input)), out("canon --scheme latest", &input));
    }
}

#[test]
fn classes_are_the_same_under_every_scheme() {
    let large = out("gen random-regular 70 3 --count 20 --to sparse6", "");
    let input = labeled_graphs()[..20_000].to_owned() + &large + &out("relabel", &large);
    let classes = out("dedup --counts", &input);
    assert!(classes.ends_with(&format!("2\t{}\n", large.lines().last().unwrap())));
    for scheme in ["latest", "1d"] {
        assert!(out(&format!("dedup --counts --scheme {scheme}"), &input) == classes, "{scheme}");
    }
}

/// Shards that the first release cut must fit those of every later one.
#[test]
fn shards_follow_the_frozen_forms() {
    let input = out("gen random-regular 70 3 --count 12", "");
    let small = out("gen random 9 14 --count 12 --to graph6", "");
    let lines = |input: &str| -> Vec<u64> {
        out("dedup --json --shard 1/2", input).lines().map(|class| json(class)["line"].as_u64().unwrap()).collect()
    };
    assert_eq!(lines(&input), [1, 107, 213, 425, 637, 849]);
    assert_eq!(lines(&small), [2, 5, 6, 7, 9, 12]);
}
