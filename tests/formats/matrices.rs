//! Adjacency and incidence matrices.

use isotrace::{
    Graph,
    format::{DiagnosticKind, Format, ThirdColumn},
};

use crate::{assert_reads, assert_refused, plain, read, with};

const PATH: &str = "0 1 2 | 0-1 1-2";
const NAMED: &str = "a b c | a-b b-c";

#[test]
fn a_matrix_is_read_however_it_was_printed() {
    for text in [
        "0 1 0\n1 0 1\n0 1 0\n",
        "0,1,0,\n1,0,1,\n0,1,0,\n",
        "0;1;0\n1;0;1\n0;1;0",
        "0\t1\t0\n1 0\t1\n0\t1\t0\n",
        "010\n101\n010\n",
        "3\n010\n101\n010\n",
        "3 3\n0 1 0\n1 0 1\n0 1 0\n",
        "Graph 1, order 3.\n0 1 0\n1 0 1\n0 1 0\n",
        "0.0e+00 1.0e+00 0.0e+00\n1.000 0.000 1.000\n-0. 1. 0.\n",
        "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]",
        "[\n [0,1,0],\n [1,0,1],\n [0,1,0]\n]\n",
        "[[0. 1.\n  0.]\n [1. 0.\n  1.]\n [0. 1.\n  0.]]\n",
        "A = np.array([[0, 1, 0],\n  [1, 0, 1],\n  [0, 1, 0]], dtype=int8)\n",
        "[[False  True False]\n [ True False  True]\n [False  True False]]",
        "{{0,1,0},{1,0,1},{0,1,0}}",
        "A = [0 1 0; 1 0 1; 0 1 0];",
        "[0 1 0\n 1 0 1\n 0 1 0]",
        "[0 1 0]\n[1 0 1]\n[0 1 0]\n",
        "\\begin{pmatrix}\n0 & 1 & 0 \\\\\n1 & 0 & 1 \\\\\n0 & 1 & 0\n\\end{pmatrix}\n",
        ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n",
        "0,1,2\n0,1,0\n1,0,1\n0,1,0\n",
        "   0  1  2\n0  0  1  0\n1  1  0  1\n2  0  1  0\n",
    ] {
        assert_reads(text, &plain(), PATH, &[]);
    }
    let printed_by_r = "     [,1] [,2] [,3]\n[1,]    0    1    0\n[2,]    1    0    1\n[3,]    0    1    0\n";
    assert_reads(printed_by_r, &plain(), "1 2 3 | 1-2 2-3", &[]);
    assert_reads("My path\n0 1 0\n1 0 1\n0 1 0\n", &plain(), PATH, &["title"]);
}

#[test]
fn rows_and_columns_may_have_names() {
    for text in [
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "id;a;b;c\na;0;1;0\nb;1;0;1\nc;0;1;0\n",
        "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
        "a 0 1 0\nb 1 0 1\nc 0 1 0\n",
        ",a,b,c\na,,1,\nb,1,,1\nc,,1,\n",
        ",b,c,a\na,1,0,0\nb,0,1,1\nc,1,0,0\n",
        "|   | a | b | c |\n|---|---|---|---|\n| a | 0 | 1 | 0 |\n| b | 1 | 0 | 1 |\n| c | 0 | 1 | 0 |\n",
    ] {
        assert_reads(text, &plain(), NAMED, &[]);
    }
    assert_reads(",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n", &plain(), NAMED, &[]);
    assert_reads("Friends,,,\nYear,2024,,\n,,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", &plain(), NAMED, &["title"]);
    assert_refused(",a,b,c\na,0,NA,0\nb,1,0,1\nc,0,1,0\n", &plain(), 2, "\"NA\"");
    assert_reads(",a;x,b\na;x,0,1\nb,1,0\n", &plain(), "a;x b | a;x-b", &[]);
    assert_refused(",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0\n", &plain(), 1, "no row of that name");
    assert_refused(",a,a,c\na,0,1,0\na,1,0,1\nc,0,1,0\n", &plain(), 1, "repeated");
}

#[test]
fn a_matrix_that_is_not_symmetric_is_a_digraph() {
    assert_reads("0 1 0\n0 0 1\n1 0 1\n", &plain(), "0 1 2 | 0>1 1>2 2>0 2>2", &[]);
    assert_reads("0 1 0\n0 0 1\n0 0 0\n", &plain(), "0 1 2 | 0>1 1>2", &["triangle"]);
    assert_reads("01\n10\n", &plain().directed(true), "0 1 | 0>1 1>0", &[]);
}

#[test]
fn a_large_matrix_may_number_its_rows_or_columns() {
    let joined =
        |fields: &mut dyn Iterator<Item = usize>| fields.map(|field| field.to_string()).collect::<Vec<_>>().join(",");
    let row = |row: usize| joined(&mut (0..50).map(|column: usize| usize::from(row.abs_diff(column) == 1))) + "\n";
    let rows: String = (0..50).map(row).collect();
    let numbered: String = (0..50).map(|number| format!("{number},{}", row(number))).collect();
    let (header, path) =
        (joined(&mut (0..50)), Graph::from_edges(50, (1..50).map(|vertex| (vertex - 1, vertex))).unwrap());
    for text in [format!("{header}\n{rows}"), format!(",{header}\n{numbered}"), rows, numbered] {
        assert_eq!(read(text, &plain()).unwrap()[0].graph(), &path);
    }
}

#[test]
fn values_need_a_meaning() {
    let weighted = "0 2 0 0\n2 0 0.5 0\n0 0.50 0 1\n0 0 1.0 0\n";
    assert_eq!(assert_refused(weighted, &plain(), 1, "other than 0 and 1").kind(), DiagnosticKind::ThirdColumn);
    assert_refused(weighted, &with(ThirdColumn::Color), 1, "0.5 is no color");
    assert_reads(weighted, &with(ThirdColumn::Label), "0 1 2 3 | 0-1:2 1-2:0.5 2-3:1", &[]);
    assert_reads(weighted, &with(ThirdColumn::Ignore), "0 1 2 3 | 0-1 1-2 2-3", &[]);
    assert_reads("010\n101\n010\n", &with(ThirdColumn::Label), PATH, &[]);
    assert_reads("++\n+-\n", &with(ThirdColumn::Label), "0 1 | 0-0:1 0-1:1 1-1:-1", &[]);
}

#[test]
fn three_rows_of_three_are_edges_unless_they_look_like_a_matrix() {
    let colors = with(ThirdColumn::Color);
    assert_reads("1 2 5\n2 3 5\n3 1 7\n", &colors, "1 2 3 | 1-2:5 1-3:7 2-3:5", &[]);
    assert_reads("0 1 2\n1 0 3\n2 3 0\n", &colors, "0 1 2 | 0-1:1 0-2:2 1-2:3", &["may be edges"]);
    assert_reads("0 1 2\n1 0 3\n2 3 0\n", &colors.format(Format::Matrix), "0 1 2 | 0-1:1 0-2:2 1-2:3", &[]);
}

#[test]
fn an_incidence_matrix_has_two_sides() {
    let (text, sides) = ("1 1 0 0\n0 1 1 0\n", plain().bipartite(true));
    assert_eq!(assert_refused(text, &plain(), 1, "2 by 4").kind(), DiagnosticKind::Bipartite);
    assert_reads(text, &sides, "r1 r2 c1:1 c2:1 c3:1 c4:1 | r1-c1 r1-c2 r2-c2 r2-c3", &[]);
    assert_reads(",x,y\na,1,0\nb,1,1\n", &sides, "a b x:1 y:1 | a-x b-x b-y", &[]);
    assert_reads(",a,b\na,1,0\nb,1,1\n", &sides, "r:a r:b c:a:1 c:b:1 | r:a-c:a r:b-c:a r:b-c:b", &[]);
    assert_reads(",x,y\na,1,0\n\nb,1,1\n", &sides, "a b x:1 y:1 | a-x b-x b-y", &[]);
    assert_reads(",x,y\na,1,0\n\n,x,y\nb,1,1\n", &sides, "a x:1 y:1 | a-x / b x:1 y:1 | b-x b-y", &[]);
    assert_reads(",x,y,z\na\tb,1,0,1\n", &sides, "a\tb x:1 y:1 z:1 | a\tb-x a\tb-z", &[]);
    let market = "%%MatrixMarket matrix coordinate pattern general\n1 2 2\n1 1\n1 2\n";
    assert_reads(market, &sides, "r1 c1:1 c2:1 | r1-c1 r1-c2", &[]);
}

#[test]
fn matrices_follow_each_other_but_a_tall_one_is_not_cut_in_two() {
    let rows = "0 1 0\n1 0 1\n0 1 0\n";
    for text in [format!("{rows}\n{rows}"), format!("3\n{rows}3\n{rows}"), format!("[{rows}]\n[{rows}]\n")] {
        assert_reads(text, &plain(), &format!("{PATH} / {PATH}"), &[]);
    }
    assert_refused(rows.repeat(2), &plain(), 1, "6 by 3");
    assert_refused(rows.repeat(2).replace('\n', "\n\n"), &plain(), 1, "6 by 3");
}

#[test]
fn a_damaged_matrix_is_refused() {
    for options in [plain(), with(ThirdColumn::Ignore)] {
        assert_refused("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1\n", &options, 4, "3 fields");
        assert_refused("0 1 0 0\n1 0 1 0\n0 1 0 1\n", &options, 1, "3 by 4");
        assert_refused("[[0 1 0]\n [1 0 1]\n ...\n [0 1 0]]", &options, 3, "\"...\"");
        assert_refused("[[0,1,0],\n[1,0,1],\n[0,1,0]\n", &options, 3, "never closed");
        assert_refused("[[0, 1], [1, 2]]", &options, 1, "pairs");
    }
}
