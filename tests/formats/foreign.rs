//! Formats that are not read must not pass for an edge list, and an edge must not pass for a header.

use isotrace::format::{DiagnosticKind, Format, ThirdColumn};

use crate::{assert_reads, assert_refused, plain, read, with};

#[test]
fn other_formats_are_named_and_get_no_advice() {
    for (text, name) in [
        ("a pp b\nc\nd pd e f\n", "SIF"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "METIS"),
        ("% weighted\n4 2 11\n9 2 5\n9 1 5 4 7\n9\n9 2 7\n", "METIS"),
        ("3 1\n3\n\n1\n", "METIS"),
        ("CCO ethanol\nCC(=O)O acid\n", "SMILES"),
        ("smiles,name\nc1ccccc1,benzene\nCCN,amine\n", "SMILES"),
        ("c flow\np min 3 2\nn 1 4\na 1 2 0 4 1\na 2 3 0 4 1\n", "DIMACS"),
        ("a 1 2 9\na 2 3 9\n", "DIMACS"),
        ("c formula\n1 -2 0\n2 3 -4 0\n", "CNF"),
        ("water\n  editor\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n", "SDF"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
        ("# a\nb 0.5\nc 1\n# b\nc 2\n", "LGL"),
        ("# a\nb\n# c\nd\n", "LGL"),
        ("*Node data\nID\na\n", "VNA"),
        ("DL\nN=2\ndata:\n0 1\n1 0\n", "DL"),
        ("<graph label='g'>\n</graph>\n", "XGMML"),
    ] {
        for options in [plain(), with(ThirdColumn::Ignore), with(ThirdColumn::Label)] {
            let error = read(text, &options).expect_err(text);
            let is_final = error.kind() == DiagnosticKind::Syntax && error.other_format().is_none();
            assert!(error.cause().contains(name) && is_final, "{text:?} gave {error}");
        }
    }
}

#[test]
fn lists_that_are_much_like_them_are_read() {
    let ignoring = with(ThirdColumn::Ignore);
    assert_reads("3 3\n1 2\n2 3\n3 1\n", &plain(), "1 2 3 | 1-2 1-3 2-3 3-3", &["numbers of vertices and edges"]);
    assert_reads("# one\n1 2\n# two\n2 3\n", &plain(), "1 2 3 | 1-2 2-3", &[]);
    assert_reads("a 1 5\na 2 7\n", &ignoring, "a 1 2 | a-1 a-2", &[]);
    assert_reads("p n 5\na 1 5\ne 1 7\n", &ignoring.clone().header(false), "p n a 1 e | p-n a-1 1-e", &[]);
    assert_reads("1 2 0\n2 3 0\n", &ignoring, "1 2 3 | 1-2 2-3", &[]);
    assert_reads("C=O C=C\nC=C CC\n", &plain(), "C=O C=C CC | C=O-C=C C=C-CC", &[]);
}

#[test]
fn an_extension_ends_the_matter_unless_the_format_is_sure() {
    for (file, name) in [("a.sif", "SIF"), ("dir/A.SMI.gz", "SMILES"), ("a.lgl", "LGL"), ("a.cnf", "no p line")] {
        assert_refused("1 2\n", &plain().file_name(file), 1, name);
        assert_reads("p edge 1 0\n", &plain().file_name(file), "1 |", &[]);
        assert_reads("1 2\n", &plain().file_name(file).format(Format::EdgeList), "1 2 | 1-2", &[]);
    }
    assert_reads("1 2\n", &plain().file_name("a.sif/edges"), "1 2 | 1-2", &[]);
}

#[test]
fn rows_in_doubt_name_the_format_that_reads_them() {
    let other = |text: &str, options| match read(text, &options) {
        Ok(records) => records[0].warnings()[0].other_format(),
        Err(error) => error.other_format(),
    };
    assert_eq!(other("4 5 6\n7 8 9\n", with(ThirdColumn::Label).bipartite(true)), Some(Format::Matrix));
    assert_eq!(other("1 2 4\n2 3 5\n3 4 6\n", plain()), Some(Format::Blocks));
    assert_eq!(other("{1, 2, 4}\n{2, 3, 5}\n", plain()), Some(Format::Blocks));
    assert_eq!(other("1 2 0.5\n", plain()), None);
    assert_eq!(other("7 likes 8\n8 hates 9\n", with(ThirdColumn::Ignore)), None);
    let late = "1 2\n".repeat(50) + "3 4 1 2\n";
    assert_eq!(other(&late, with(ThirdColumn::Ignore).parallel_edges(true)), Some(Format::Blocks));
}

#[test]
fn names_like_those_of_a_header_stay_vertices() {
    let path = "node1 node2 node3 | node1-node2 node2-node3";
    assert_reads("node1,node2\nnode2,node3\n", &plain(), path, &["may be a header"]);
    assert_reads("node1,node2\nnode1,node2\nnode2,node3\n", &plain().header(true), path, &[]);
    assert_reads("id_c,id_d\nid_a,id_b\n", &plain(), "id_c id_d id_a id_b | id_c-id_d id_a-id_b", &[]);
    assert_reads(
        "a b\nb c\nc a\nstart end\n",
        &plain(),
        "a b c start end | a-b a-c b-c start-end",
        &["may be a header"],
    );
    assert_reads("node1,node2\nash,oak\n", &plain(), "ash oak | ash-oak", &[]);
    assert_reads("node1,node2,node3\n0,1,0\n1,0,1\n0,1,0\n", &plain(), path, &[]);
}
