//! Orbits on edges, and lists of all automorphisms or isomorphisms.

use std::{
    collections::BTreeSet,
    io::{BufRead, BufReader, Write},
    process::{Command, Stdio},
};

use isotrace::{Graph, Labeling, Permutation, SmallGraph};
use serde_json::{Value, json as value};

use crate::binary::{BINARY, Folder, json, labeled_graphs, out, run, sorted_lines};

const PETERSEN: &str = "IheA@GUAo";
const HOUSE: &str = "p edge 5 6\ne 1 2\ne 1 3\ne 2 4\ne 3 4\ne 3 5\ne 4 5\n";

fn graph(line: &str) -> Graph {
    (&SmallGraph::<16>::from_graph6(line.as_bytes()).unwrap()).try_into().unwrap()
}

/// The images of the vertices under a JSON list of cycles.
fn images(cycles: &Value, vertex_count: usize) -> Vec<usize> {
    let mut images: Vec<_> = (0..vertex_count).collect();
    for cycle in serde_json::from_value::<Vec<Vec<usize>>>(cycles.clone()).unwrap() {
        (0..cycle.len()).for_each(|place| images[cycle[place]] = cycle[(place + 1) % cycle.len()]);
    }
    images
}

fn carries(images: &[usize], from: &Graph, to: &Graph) -> bool {
    from.relabeled(&Labeling::from_new_of_old(images.iter().copied()).unwrap()).unwrap() == *to
}

#[test]
fn the_printed_generators_give_the_printed_order() {
    let input: String = labeled_graphs().lines().step_by(37).map(|line| format!("{line}\n")).collect();
    for (line, group) in input.lines().zip(out("aut --json", &input).lines().map(json)) {
        let generators: Vec<_> =
            group["generators"].as_array().unwrap().iter().map(|cycles| images(cycles, 6)).collect();
        assert!(generators.iter().all(|images| carries(images, &graph(line), &graph(line))));
        let (mut found, mut fresh) = (BTreeSet::new(), vec![Vec::from_iter(0..6)]);
        while let Some(element) = fresh.pop() {
            if found.insert(element.clone()) {
                fresh.extend(generators.iter().map(|images| element.iter().map(|&point| images[point]).collect()));
            }
        }
        assert_eq!(group["order"], found.len().to_string(), "{line}");
    }
}

#[test]
fn edge_orbits_are_lists_of_pairs() {
    let orbits = value!([[[1, 2]], [[1, 3], [2, 4]], [[3, 4]], [[3, 5], [4, 5]]]);
    assert_eq!(json(&out("aut --json --edge-orbits", HOUSE))["edge_orbits"], orbits);
    assert_eq!(json(&out("aut --json", HOUSE)).get("edge_orbits"), None);
    let shown = "edge orbits: 4\n  2 edges: {1,3} {2,4}\n  2 edges: {3,5} {4,5}\n  2 fixed: {1,2} {3,4}\ngenerators";
    assert!(out("aut --edge-orbits", HOUSE).contains(shown));

    let arcs = "from,to\na,b\nb,a\nb,c\nc,b\n";
    let orbits = value!([[["a", "b"], ["c", "b"]], [["b", "a"], ["b", "c"]]]);
    assert_eq!(json(&out("aut --json --edge-orbits --directed", arcs))["edge_orbits"], orbits);
    assert!(out("aut --edge-orbits --directed", arcs).contains("arc orbits: 2\n  2 arcs: (a,b) (c,b)\n"));
    assert_eq!(json(&out("aut --json --edge-orbits", "A?"))["edge_orbits"], value!([]));

    let large = out("gen complete 40", "");
    assert!(out("aut --edge-orbits", &large).contains(" ...\ngenerators"));
    assert_eq!(out("aut --edge-orbits --full", &large).matches('{').count(), 780);
}

#[test]
fn aut_lists_each_automorphism_once() {
    assert_eq!(out("aut --all", "Bg\n@\n"), "()\n(0 2)\n()\n");
    assert_eq!(out("aut --all", "from,to\nash,\"oak, red\"\n"), "()\n(ash \"oak, red\")\n");
    assert_eq!(out("aut --all --colors a", PETERSEN).lines().count(), 12);
    let all: Vec<_> = out("aut --all --json", PETERSEN).lines().map(|cycles| images(&json(cycles), 10)).collect();
    assert_eq!((all.len(), BTreeSet::from_iter(&all).len()), (120, 120));
    assert!(all.iter().all(|images| carries(images, &graph(PETERSEN), &graph(PETERSEN))));
    assert!(Permutation::<u8>::from_images(all[0].clone()).unwrap().is_identity());
    run("aut --all --edge-orbits", PETERSEN).fails(2, "cannot be used with");

    // Each list is several pieces of output, which must stay in order among threads.
    let stream = "F????\nG?????\n".repeat(4);
    let listed = out("aut --all --threads 1", &stream);
    assert_eq!(listed.lines().count(), 4 * (5040 + 40320));
    assert!(out("aut --all --threads 2 --timeout 1h", &stream) == listed);
}

#[test]
fn iso_lists_each_isomorphism_once() {
    let image = |pair: &Value| pair[1].as_u64().unwrap() as usize;
    let map = |line| json(line).as_array().unwrap().iter().map(image).collect::<Vec<_>>();
    let listed = out("iso --all --json", "Dhc\nDUW\n");
    let all: BTreeSet<_> = listed.lines().map(map).collect();
    assert_eq!((all.len(), listed.lines().count()), (10, 10));
    assert!(all.iter().all(|images| carries(images, &graph("Dhc"), &graph("DUW"))));

    let folder = Folder::with(&[("a.csv", "from,to\nx,y\ny,z\n"), ("b.g6", "Bo\n")]);
    let maps = ["x -> 1, y -> 0, z -> 2", "x -> 2, y -> 0, z -> 1"];
    assert_eq!(sorted_lines(&folder.run("iso --all a.csv b.g6", "").ok()), maps);
    assert_eq!(run("iso --all", "Bg\nBw\n").fails(1, ""), "");
}

#[test]
fn an_endless_list_streams_until_the_pipe_closes_or_time_is_up() {
    let input = "p edge 30 0\n".repeat(2);
    for command in ["aut", "iso"] {
        let mut child = Command::new(BINARY);
        let mut child = child.args([command, "--all"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines().take(10_000).map(Result::unwrap);
        assert_eq!(BTreeSet::from_iter(lines).len(), 10_000);
        assert_eq!(child.wait().unwrap().code(), Some(0));

        let printed = run(&format!("{command} --all --timeout 20ms"), &input).fails(3, "<stdin>:1: the time limit");
        assert!(printed.is_empty() || printed.ends_with('\n'));
    }
}

#[test]
fn least_generators_depend_on_the_group_alone() {
    let generators = |flags: &str, input: &str| {
        json(&out(&format!("aut --json --least-generators{flags}"), input))["generators"].to_string()
    };
    let hexagon = out("gen cycle 6 --to graph6", "");
    for flags in ["", " --scheme 1d", " --edge-orbits --timeout 1h"] {
        assert_eq!(generators(flags, &hexagon), "[[[1,5],[2,4]],[[0,1],[2,5],[3,4]]]");
    }
    assert_eq!(generators("", "p edge 4 0\n"), "[[[3,4]],[[2,3]],[[1,2]]]");
}
