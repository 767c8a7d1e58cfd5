//! Adjacency lists, PACE and CNF.

use isotrace::format::{Format, ThirdColumn};

use crate::{assert_reads, assert_refused, plain, read, with};

const STAR: &str = "0 1 2 3 | 0-1 0-2";

#[test]
fn adjacency_lists_are_read_however_they_were_printed() {
    for text in [
        "0: 1 2\n1: 0\n2: 0\n3:\n",
        "0:1,2\n1:0\n2:0\n3:\n",
        "0: [1, 2]\n1: [0]\n2: [0]\n3: []\n",
        "\nGraph 1, order 4.\n  0 : 1\n      2;\n  1 : 0;\n  2 : 0;\n  3 : ;\n",
        "4\n  0 : 1 2;\n  1 : 0;\n  2 : 0;\n  3 : ;\n",
        "graph = {0: [1, 2], 1: [0], 2: [0], 3: []}",
        "{0: {1, 2}, 1: {0}, 2: {0}, 3: set()}",
        "{\n \"0\": [\n  1,\n  2\n ],\n \"1\": [0], \"2\": [0], \"3\": []\n}\n",
        "0 1 2\n1\n2\n3\n",
        "0 1 2\n1 0\n2 0\n3\n",
    ] {
        assert_reads(text, &plain(), STAR, &[]);
        assert_reads(text, &with(ThirdColumn::Ignore), STAR, &[]);
    }
    assert_reads("#script.py\n# GMT Mon\n# \na b\nb\n", &plain(), "a b | a-b", &[]);
    assert_reads("a b\nb\n", &plain().hint(Format::AdjacencyList), "a b | a-b", &[]);
    assert_reads("GO:1: 'x y'\n'x y': GO:1\n", &plain(), "GO:1 x y | GO:1-x y", &[]);
    assert_reads("1: 2\n2: 1\n\n1: 1\n", &plain(), "1 2 | 1-2 / 1 | 1-1", &[]);
}

#[test]
fn lists_that_are_not_symmetric_say_how_they_were_read() {
    assert_reads("1: 2\n2: 3\n3:\n", &plain(), "1 2 3 | 1-2 2-3", &["one end only"]);
    assert_reads("1: 2\n2: 3\n3: 1\n", &plain(), "1 2 3 | 1>2 2>3 3>1", &["digraph"]);
    assert_reads("1: 2\n2: 3\n3:\n", &plain().directed(true), "1 2 3 | 1>2 2>3", &[]);
    assert_reads("1: 2 2\n2: 1 1\n", &plain().parallel_edges(true), "1 2 | 1-2 1-2", &[]);
}

#[test]
fn weights_in_lists_are_never_vertices() {
    for text in
        ["1: 2(5) 3(7)\n2: 1(5)\n", "1: 2:5 3:7\n2: 1:5\n", "{1: [[2, 5]], 2: [[1, 5]]}", "{1: {2: 5}, 2: {1: 5}}"]
    {
        assert!(read(text, &with(ThirdColumn::Ignore)).is_err(), "{text}");
    }
    assert_refused("1: 2 5, 3 7\n2: 1 5\n", &plain(), 1, "commas and spaces");
    assert_reads("GO:1 GO:2\nGO:2 12:30\n", &plain(), "GO:1 GO:2 12:30 | GO:1-GO:2 GO:2-12:30", &[]);
}

#[test]
fn pace_graphs() {
    for problem in ["tw", "td", "ds", "cep", "tww"] {
        assert_reads(format!("c a path\np {problem} 4 2\n1 2\nc more\n3 2\n"), &plain(), "1 2 3 4 | 1-2 2-3", &[]);
    }
    assert_reads("p ocr 1 2 1\n1 3\n", &plain(), "1 2:1 3:1 | 1-3", &[]);
    assert_reads("p ocr 1 1 1 1\n2\n1\n1 2\n", &plain(), "1 2:1 | 1-2", &[]);
    assert_refused("p tw 3 2\n1 2\n", &plain(), 1, "cut short");
    assert_refused("p hs 3 1\n1 2 3\n", &plain(), 1, "\"hs\"");
}

#[test]
fn a_formula_is_its_literals_and_distinct_clauses() {
    let expected = "1 -1 2 -2 c1:1 c3:1 | 1--1 1-c1 2--2 2-c3 -2-c1";
    for text in ["p cnf 2 3\n1 -2 0\n-2 1 1 0\n2 0\n", "c x\np cnf 2  3 \n 1\n-2 0 -2 1 0\nc y\n2 0\n%\n0\n"] {
        assert_reads(text, &plain(), expected, &[]);
    }
    assert_reads("p cnf 2 3\n1 -2 0\n1 -2 0\n2", &plain(), expected, &["does not end with 0"]);
    assert_refused("p cnf 2 2\n1 -2 0\n", &plain(), 1, "cut short");
    assert_refused("p cnf 2 1\n1 3 0\n", &plain(), 2, "variable 3");
    assert_refused("p cnf 2 1\na 1 0\n1 2 0\n", &plain(), 2, "literal");
    assert_refused("p cnf 4000000000 0\n", &plain(), 1, "limit");
}
