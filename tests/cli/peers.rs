//! The command line beside the programs it is used with. A test is skipped if its program is missing, except in CI.

use std::{collections::HashSet, env, process::Command};

use crate::binary::{BINARY, Folder, labeled_graphs, out, sorted_lines};

fn is_installed(program: &str) -> bool {
    let found = Command::new(program).arg("--version").output().is_ok();
    assert!(found || env::var_os("CI").is_none(), "{program} is not installed");
    found
}

#[test]
fn shards_run_under_gnu_parallel() {
    if is_installed("parallel") {
        let input = labeled_graphs();
        let folder = Folder::with(&[("all.g6", &input)]);
        let arguments = ["--will-cite", "-q", BINARY, "dedup", "--shard", "{}/4", "all.g6", ":::", "1", "2", "3", "4"];
        let parts = folder.program("parallel", &arguments, "").fails(0, "");
        assert_eq!(sorted_lines(&parts), sorted_lines(&out("dedup", &input)));
        assert_eq!(std::fs::read_to_string(folder.0.path().join("all.g6")).unwrap(), input);
    }
}

#[test]
fn nauty_writes_the_same_bytes() {
    if is_installed("nauty-copyg") {
        let sizes = [(4, 2), (8, 3), (16, 2), (16, 40), (32, 5), (63, 99), (300, 200)];
        let graphs = |(n, edges)| out(&format!("gen random {n} {edges} --count 60 --to graph6"), "");
        let input = sizes.map(graphs).concat();
        for (ours, theirs) in
            [("graph6 --write-header", "-qgh"), ("s6", "-qs"), ("s6 --incremental", "-qi"), ("d6", "-qz")]
        {
            let expected = Folder::with(&[]).program("nauty-copyg", &[theirs], &input).ok();
            assert!(out(&format!("convert --to {ours}"), &input) == expected, "{ours}");
        }
    }
}

#[test]
fn colors_give_the_classes_of_labelg() {
    if is_installed("nauty-labelg") {
        let input = labeled_graphs();
        // The letters that labelg gets are spelled out, since it has repeats and a minus only from nauty 2.9 on.
        for (colors, letters) in [("bab", "-fbab"), ("a^2b^3", "-faabbb"), ("-ab^2", "-fzzzbba")] {
            let ours = out(&format!("canon -f {colors}"), &input);
            let theirs = Folder::with(&[]).program("nauty-labelg", &["-q", letters], &input).ok();
            let classes = |forms: &str| forms.lines().collect::<HashSet<_>>().len();
            let pairs = ours.lines().zip(theirs.lines()).collect::<HashSet<_>>().len();
            assert_eq!((classes(&ours), classes(&theirs)), (pairs, pairs), "{colors}");
        }
    }
}

#[test]
fn graphviz_shows_names_as_text() {
    if is_installed("dot") {
        let dot = out("draw", "from,to\n<b>x</b>,\\N\\\n\\N\\,\"&lt;\"\"];\"\n");
        let svg = Folder::with(&[]).program("dot", &["-Tsvg"], &dot).ok();
        for text in [">&lt;b&gt;x&lt;/b&gt;</text>", ">\\N\\</text>", ">&amp;lt;&quot;];</text>"] {
            assert!(svg.contains(text), "{text} is not in {svg}");
        }
    }
}
