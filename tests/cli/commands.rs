//! What each command prints, and its exit status.

use std::collections::BTreeSet;

use serde_json::{Value, json as value};

use crate::binary::{Folder, json, out, run};

const STAR: &str = "p edge 4 3\nn 1 2\ne 2 1\ne 2 3\ne 2 4\n";
const TREES: &str = "Source,Target\nash,\"oak, red\"\nash,=elm\n";

fn numbers(list: &Value) -> Vec<u64> {
    list.as_array().unwrap().iter().map(|number| number.as_u64().unwrap()).collect()
}

#[test]
fn canon_labeling_carries_the_file_onto_the_form() {
    for scheme in ["auto", "1d", "2d"] {
        let form = out(&format!("canon --scheme {scheme}"), STAR);
        let answer = json(&out(&format!("canon --scheme {scheme} --json --to dimacs"), STAR));
        let new = numbers(&answer["labeling"]);
        let edge = |leaf: usize| format!("e {} {}", new[1].min(new[leaf]), new[1].max(new[leaf]));
        let expected = BTreeSet::from(["p edge 4 3".into(), "n 4 2".into(), edge(0), edge(2), edge(3)]);
        assert_eq!(form.lines().map(String::from).collect::<BTreeSet<_>>(), expected);
        assert_eq!((new[0], &answer["form"], &answer["scheme"]), (4, &value!(form.trim_end()), &value!(scheme)));
        assert_eq!(out(&format!("canon --scheme {scheme}"), &out("relabel --seed 5", STAR)), form);
    }
    let named = json(&out("canon --json", TREES));
    assert_eq!(named["vertices"], value!(["ash", "oak, red", "=elm"]));
    assert_eq!(BTreeSet::from_iter(numbers(&named["labeling"])), BTreeSet::from([0, 1, 2]));
}

#[test]
fn canon_refuses_to_lose_anything() {
    assert_eq!(run("canon --to graph6", STAR).fails(2, "<stdin>:1: cannot write graph6: the vertex colors"), "");
    run("canon --to dimacs", ":Ab\n").fails(2, "--parallel-edges");
    assert_eq!(out("canon --to dimacs --parallel-edges", ":Ab\n"), "p edge 2 2\ne 1 2\ne 1 2\n");
    assert_eq!(out("canon --directed", "A_\n"), "&AW\n");
    assert_eq!(
        run("canon --to csv", ">>graph6<<\nA_\nA_\n").fails(2, ":3: cannot write a second"),
        "source,target\n0,1\n"
    );
}

#[test]
fn colors_apply_to_a_graph6_stream() {
    // The three paths on 3 vertices. Vertex 0 is the middle of the second only.
    let paths = "Bg\nBo\nBW\n";
    assert_eq!(out("canon --colors a", paths), "Bg\nBo\nBg\n".replace("Bg", out("canon -f azz", "Bg").trim()));
    assert_eq!(out("dedup --colors a", paths), "Bg\nBo\n");
    assert_eq!(out("convert --colors 5,7 --to dimacs", "Bg"), "p edge 3 2\nn 1 5\nn 2 7\ne 1 2\ne 2 3\n");
    run("relabel --colors a", paths).fails(2, "vertex colors would be lost");
    run("aut --colors a", STAR).fails(2, "own vertex colors");
}

#[test]
fn aut_names_vertices_as_the_file_does() {
    let expected = |orbits, cycle| value!({"order": "2", "orbits": orbits, "generators": [[cycle]]});
    let sorted = |input| {
        let mut answer = json(&out("aut --json", input));
        answer["generators"][0][0].as_array_mut().unwrap().sort_by_key(Value::to_string);
        answer
    };
    assert_eq!(sorted(STAR), expected(value!([[1], [2], [3, 4]]), value!([3, 4])));
    assert_eq!(sorted("Bg"), expected(value!([[0, 2], [1]]), value!([0, 2])));
    assert_eq!(sorted("from,to\nx,\"a\"\"\\\n\x1b\"\"\"\nx,7"), {
        let name = "a\"\\\n\x1b\"";
        expected(value!([["x"], [name, "7"]]), value!(["7", name]))
    });
    assert_eq!(json(&out("aut --json", "?")), value!({"order": "1", "orbits": [], "generators": []}));
}

#[test]
fn aut_fits_a_screen_unless_told_otherwise() {
    let text = out("aut", STAR).replace("(4 3)", "(3 4)");
    let expected = "<stdin>:1: 4 vertices, 3 edges\norder: 2\norbits: 3\n  2 vertices: 3 4\n  2 fixed: 1 2\n";
    assert_eq!(text, format!("{expected}generators: 1\n  (3 4)\n"));

    let star = out("gen star 1001", "");
    let short = out("aut", &star);
    assert!(short.contains("order: about 4.0239 * 10^2567\n") && short.contains("1000 vertices: 2..1001\n"), "{short}");
    assert!(short.lines().count() < 30 && short.lines().all(|line| line.len() <= 130) && short.contains("--full"));
    let order = json(&out("aut --json", &star))["order"].as_str().unwrap().to_owned();
    assert!(order.len() == 2568 && out("aut --full", &star).contains(&order));
}

#[test]
fn iso_prints_a_map_from_the_first_to_the_second() {
    let folder = Folder::with(&[("a.txt", "x y\ny z\n"), ("b", "p edge 3 2\ne 2 3\ne 3 1\n"), ("two.g6", "Bg\nBw\n")]);
    assert_eq!(folder.run("iso --directed a.txt b", "").ok(), "isomorphic\nx -> 2\ny -> 3\nz -> 1\n");
    let answer = json(&folder.run("iso --json --directed b -", "x y\ny z\n").ok());
    assert_eq!(answer, value!({"isomorphic": true, "map": [[1, "z"], [2, "x"], [3, "y"]]}));
    assert_eq!(folder.run("iso two.g6", "").fails(1, ""), "not isomorphic\n");
    folder.run("iso b -", "&BP?").fails(1, "only one of");
    folder.run("iso b two.g6", "").fails(2, "two.g6: iso needs one graph");
    folder.run("iso b -", "").fails(2, "holds 0");
}

#[test]
fn hash_depends_on_the_graph_and_the_scheme_alone() {
    let hash = out("hash", "Bg");
    assert!(hash.trim_end().parse::<isotrace::CertificateHash>().is_ok());
    assert_eq!(out("hash", TREES), hash);
    assert_ne!(out("hash", "Bw"), hash);
    assert!(out("hash --scheme 2d", "Bg").contains("-2d-"));
    let certificate: isotrace::Certificate = out("hash --certificate", "Bo").trim_end().parse().unwrap();
    assert_eq!(format!("{}\n", certificate.hash128()), hash);
}

#[test]
fn dedup_counts_in_each_format() {
    let folder = Folder::with(&[("a.csv", TREES), ("b.g6", "Bw\nBo\n:Bd\n"), ("c.csv", "1,2\n")]);
    assert_eq!(folder.run("dedup b.g6 a.csv", "").ok(), "Bw\nBo\n");
    assert_eq!(folder.run("dedup --counts b.g6 a.csv", "").ok(), "1\tBw\n3\tBo\n");
    let lines: Vec<_> = folder.run("dedup --json a.csv b.g6", "").ok().lines().map(json).collect();
    assert_eq!(
        lines,
        [value!({"file": "a.csv", "line": 2, "size": 3}), value!({"file": "b.g6", "line": 1, "size": 1})]
    );
    folder.run("dedup --to csv a.csv c.csv", "").fails(2, "second class");
    for format in ["dimacs", "dreadnaut", "matrix-market", "csv"] {
        let counted = out(&format!("dedup --counts --to {format}"), "Bg\nBo\n");
        assert!(counted.contains(" class size 2\n"));
        assert_eq!(out("convert --to graph6", &counted), "Bg\n");
    }
}

#[test]
fn convert_keeps_order_and_tells_of_lost_names() {
    assert_eq!(
        out("convert --to sparse6 --incremental --write-header", "DQc\nDQg\nDQg\n"),
        ">>sparse6<<:DgH_~\n;ob\n;\n"
    );
    assert_eq!(out("convert --to csv", TREES), "source,target\nash,\"oak, red\"\nash,'=elm\n");
    assert_eq!(out("convert --to edge-list", "p edge 2 1\ne 2 1"), "1 2\n");
    assert_eq!(run("convert --to g6", TREES).fails(0, "has no vertex names"), "Bo\n");
    assert_eq!(out("convert --quiet --to g6", TREES), "Bo\n");
    run("convert --incremental", "Bg").fails(2, "does not apply to graph6");
}

#[test]
fn relabel_follows_its_seed() {
    let copies = out("gen path 12 --to graph6 --count 3", "");
    let shuffled = out("relabel --seed 1", &copies);
    assert_eq!(shuffled.lines().collect::<BTreeSet<_>>().len(), 3);
    assert_eq!(out("relabel --seed 1", &copies.replace('\n', "\r\n\n")), shuffled);
    assert_ne!(out("relabel --seed 2", &copies), shuffled);
    assert_eq!(out("canon", &shuffled), out("canon", &copies));
}

#[test]
fn draw_gives_each_orbit_a_color() {
    let dot = out("draw", &out("gen path 41", ""));
    let fills: Vec<_> = dot.split("fillcolor=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(fills[..40].chunks(2).all(|pair| pair[0] == pair[1]) && fills[40] == "white");
    assert_eq!(fills.iter().collect::<BTreeSet<_>>().len(), 21);
    assert!(out("draw --directed", "p edge 2 1\ne 2 1 7").contains("1 -> 0 [label=7];"));
}

#[test]
fn gen_reaches_every_family() {
    let known = [
        ("projective-plane 2", "336"),
        ("affine-plane 3", "432"),
        ("hall-plane 9", "311040"),
        ("hadamard 12", "380160"),
        ("latin 5", "600"),
        ("paley 13", "78"),
        ("lattice 4", "1152"),
        ("triangular 5", "120"),
        ("complete 5", "120"),
        ("path 5", "2"),
        ("cycle 5", "10"),
        ("star 5", "24"),
        ("hypercube 3", "48"),
        ("grid 3 4", "4"),
        ("torus 3 5", "60"),
        ("circulant 8 1 4", "16"),
        ("cfi 4 --twisted", "192"),
        ("random-regular 4 3", "24"),
        ("random 3 1", "2"),
        ("random-tree 3", "2"),
    ];
    for (family, order) in known {
        assert_eq!(json(&out("aut --json", &out(&format!("gen {family}"), "")))["order"], order, "{family}");
    }
    for (family, vertices) in [("steiner 15", 35), ("latin 6", 36), ("hadamard 16", 64)] {
        let switched = out(&format!("gen {family} --switches 3"), "");
        assert!(switched.starts_with(&format!("p edge {vertices} ")) && switched != out(&format!("gen {family}"), ""));
    }
    run("iso", &(out("gen miyazaki 2", "") + &out("gen miyazaki 2 --twisted", ""))).fails(1, "");
    assert!(out("gen multipede 8 16", "").starts_with("p edge 80 "));
    assert_ne!(out("gen random 9 9 --seed 1", ""), out("gen random 9 9 --seed 2", ""));
    run("gen paley 6", "").fails(2, "isotrace: ");
}

#[test]
fn verify_passes_good_answers() {
    assert_eq!(
        out("verify --relabelings 3 --seed 9", "Bg\n:Ab\n&BP?\n"),
        "<stdin>:1: ok\n<stdin>:2: ok\n<stdin>:3: ok\n"
    );
}

#[test]
fn messages_name_file_line_cause_and_flag() {
    let folder = Folder::with(&[("w.txt", "1 2\n2 3 0.5\n"), ("empty", "")]);
    folder.run("aut w.txt", "").fails(2, "w.txt:2: there is a third column, with \"0.5\"; pass --third-column");
    folder.run("aut missing.g6", "").fails(2, "missing.g6: ");
    folder.run("aut .", "").fails(2, ".:");
    folder.run("aut empty", "").fails(0, "empty: the file holds no graph");
    assert_eq!(out("aut", ""), "");
    run("aut", "p edge 4000000000 0").fails(2, "limit of 50000000; --max-vertices");
    run("canon --max-vertices 2", "Bg").fails(2, "limit of 2");
    run("canon --from dimacs", "Bg").fails(2, "no p line");
    for usage in ["aut --timeout soon", "aut --max-memory 1X", "aut --threads 0", "dedup --shard 3/2", "nothing"] {
        run(usage, "").fails(2, "error: ");
    }
}

#[test]
fn limits_have_their_own_status() {
    let plane = out("gen hall-plane 25", "");
    assert_eq!(run("canon --scheme 1d --timeout 1ms", &plane).fails(3, "<stdin>:1: the time limit"), "");
    assert_eq!(run("aut --max-memory 1K", &plane).fails(3, "limit of 1024 bytes"), "");
    assert_eq!(out("canon --timeout 1h --max-memory 1.5GiB", STAR), out("canon", STAR));
}

#[test]
fn stats_end_standard_error_even_after_a_failure() {
    for (input, status) in [("Bg\nBw\n", 0), ("Bg\nBw\nB\n", 2)] {
        let run = run("canon --stats --scheme 1d", input);
        let stats = json(run.err.lines().last().unwrap());
        assert_eq!((run.status, &stats["graphs"]), (Some(status), &value!(2)));
        assert!(["seconds", "refinements", "peak_bytes"].iter().all(|key| stats[key].as_f64().unwrap() > 0.0));
    }
}

#[test]
fn every_command_has_examples_and_completions() {
    let script = out("completions bash", "");
    for command in "canon aut iso hash dedup convert relabel draw gen verify completions".split(' ') {
        assert!(out(&format!("{command} --help"), "").contains(&format!("isotrace {command} ")));
        assert!(out(&format!("{command} --help"), "").contains("Examples:") && script.contains(command));
    }
}
