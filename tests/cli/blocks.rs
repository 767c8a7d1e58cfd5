//! Set systems and matrices with two sides, in every command.

use isotrace::{Options, Solver, structure::Structure};

use crate::binary::{json, out, run, sorted_lines};

const FANO: &str = "1 2 4\n2 3 5\n3 4 6\n4 5 7\n5 6 1\n6 7 2\n7 1 3\n";
/// Swapping the copies of a block moves no point, so the group has two elements.
const REPEATED: &str = "{a, b}\n{a, b}\n{b, c}\n{b, c}\n";

#[test]
fn groups_and_maps_are_on_the_points() {
    assert!(out("aut --from blocks", FANO).starts_with("<stdin>:1: 7 points, 7 blocks\norder: 168\norbits: 1\n"));
    for flags in ["", " --least-generators", " --edge-orbits"] {
        let group = json(&out(&format!("aut --from blocks --json{flags}"), REPEATED));
        assert_eq!((&group["order"], &group["generators"]), (&json("\"2\""), &json(r#"[[["a","c"]]]"#)));
    }
    assert_eq!(out("aut --from blocks --all", REPEATED), "()\n(a c)\n");
    let maps = out("iso --from blocks --all", &format!("{REPEATED}\n1 2\n1 3\n1 2\n1 3\n"));
    assert_eq!(sorted_lines(&maps), ["a -> 2, b -> 1, c -> 3", "a -> 3, b -> 1, c -> 2"]);
    assert_eq!(out("iso --from blocks", "a b\na\n\ny\nx y\n"), "isomorphic\na -> y\nb -> x\n");
    run("iso --from blocks", &format!("{REPEATED}\n1 2\n1 2\n1 2\n1 3\n")).fails(1, "");
    assert_eq!(out("verify --from blocks", REPEATED), "<stdin>:1: ok\n");
    assert!(out("draw --from blocks", REPEATED).contains("label=\"b4\""));
}

#[test]
fn forms_and_hashes_are_those_of_the_structure() {
    let form = out("canon --from blocks", FANO);
    for seed in 0..4 {
        assert_eq!(out("canon", &out(&format!("relabel --from blocks --seed {seed}"), FANO)), form);
    }
    let structure = Structure::of_blocks(7, (0..7).map(|line| [0, 1, 3].map(|step| (line + step) % 7))).unwrap();
    let certificate = structure.certificate(&mut Solver::new(Options::default())).unwrap();
    assert_eq!(out("hash", &form).trim(), certificate.hash128().to_string());

    let answer = json(&out("canon --from blocks --json", FANO));
    let new = |point: &str| answer["labeling"][point.parse::<usize>().unwrap() - 1].to_string();
    for line in FANO.lines() {
        let mut image: Vec<_> = line.split(' ').map(new).collect();
        image.sort();
        assert!(form.lines().any(|block| block == image.join(" ")), "{form}");
    }
    let counted = out("dedup --from blocks --counts", "x y\ny z\n\n5 9\n9 7\n");
    assert_eq!(counted, "# class size 2\n# isotrace: blocks\nx y\ny z\n\n");
}

#[test]
fn a_matrix_has_a_form_under_swaps_of_rows_and_columns() {
    let form = |matrix| out("canon --from matrix --bipartite --values label --to matrix", matrix);
    assert_eq!(form("1 2 0\n0 -1 1\n"), form("1 0 -1\n0 1 2\n"));
    assert_ne!(form("1 2 0\n0 -1 1\n"), form("1 0\n2 -1\n0 1\n"));
    let marks = "# isotrace: matrix\n# isotrace: bipartite\n";
    assert_eq!(out("dedup --bipartite", "1 1 0\n0 1 1\n"), format!("{marks}1 1 0\n0 1 1\n\n"));
    assert_eq!(
        out("convert --bipartite --to blocks", ",x,y,z\na,1,1,0\nb,0,1,1\n"),
        "# isotrace: blocks\na\na b\nb\n\n"
    );
}

#[test]
fn sets_get_the_advice() {
    run("aut", FANO).fails(2, "--from blocks");
    run("aut", "a b c d\nb e f g\na e h\n").fails(2, "--from blocks");
}
