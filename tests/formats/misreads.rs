//! Files that pass for an edge list, or for a plainer one than they are.

use isotrace::format::{DiagnosticKind, Format, ThirdColumn};

use crate::{assert_reads, assert_refused, plain, read, shown, with};

#[test]
fn other_formats_are_refused_with_or_without_ignoring_columns() {
    for (text, phrase) in [
        ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n", "tuples"),
        ("(0, 1)\n(1, 2)\n(2, 0)\n", "tuples"),
        ("('a', 'b'), ('b', 'c')\n", "tuples"),
        ("a -- b\nb -- c\n", "a -- b"),
        ("1 -> 2;\n2 -> 3;\n", "a -> b"),
        ("Graph 1, order 4.\n4 3\n0 3  1 3  2 3\n", "listg"),
        ("4 3\n0 3  1 3  2 3\n", "listg"),
        ("4 3  0 3 1 1 3 1 2 3 1\n4 3  0 3 2 1 3 1 2 3 1\n", "multig"),
        ("4 3 0 0 0 0  0 3 1 3 2 3\n4 3 0 0 0 1  0 3 1 3 2 3\n", "vcolg"),
        ("0 1 2 1 4\n0 1 2 2 1\n0 1 1 1 1\n", "tree generator"),
        ("4 4 3\n2 1\n3 2\n4 3\n", "without its banner"),
    ] {
        for options in [plain(), with(ThirdColumn::Ignore)] {
            let error = read(text, &options).expect_err(text);
            assert!(error.cause().contains(phrase) && error.kind() == DiagnosticKind::Syntax, "{text:?} gave {error}");
        }
    }
}

#[test]
fn rows_in_doubt_never_get_the_advice_to_ignore_columns() {
    for (text, phrase) in [
        ("0 1 2\n1 2 0\n2 0 1\n3 4 5\n4 5 3\n5 3 4\n", "adjacency lists"),
        ("0 1 2 3 4\n1 5 6\n5 7\n", "adjacency lists"),
        ("New York: Rome, Oslo, Bern\nRome: Bern, Oslo\n", "adjacency lists"),
        ("1 2 3\n0 2 3\n0 1 3\n0 1 2\n", "METIS"),
        ("1 2 3 4\n3 4 1 2\n1 3 4 2\n4 1 2 3\n", "matrix"),
        ("0 2 0 0 0 3\n1 0 0 0 5 0\n0 0 0 7 0 0\n", "matrix"),
        ("0 1 2 1 4\n", "tree generator"),
        ("ann likes bob\nbob likes cy\n", "triples"),
    ] {
        let error = read(text, &plain()).expect_err(text);
        assert!(error.cause().contains(phrase) && error.kind() == DiagnosticKind::Format, "{text:?} gave {error}");
        let records = read(text, &with(ThirdColumn::Ignore)).unwrap();
        assert!(records[0].warnings()[0].cause().contains(phrase), "{text:?} gave {:?}", records[0].warnings());
    }
    let named = with(ThirdColumn::Ignore).format(Format::EdgeList);
    assert_reads("0 1 0 0\n1 0 1 0\n", &named, "0 1 | 0-1", &["matrix"]);
}

#[test]
fn edges_with_further_columns_are_left_in_peace() {
    for text in
        ["1 2 1\n2 3 2\n3 1 3\n", "1 2 1 1999\n2 3 1 1999\n1 3 1 2001\n", "1 2 {}\n2 3 {'a': 1, 'b': 'x, y'}\n3 1 {}\n"]
    {
        assert_reads(text, &with(ThirdColumn::Ignore), "1 2 3 | 1-2 1-3 2-3", &[]);
    }
    assert_reads("(0,0)\t(0,1)\n", &plain(), "(0,0) (0,1) | (0,0)-(0,1)", &[]);
}

#[test]
fn konect_headers_count() {
    assert_reads("% sym unweighted\n1 2\n", &plain(), "1 2 | 1-2", &[]);
    assert_reads("% asym unweighted\n% 1 2 2\n2 1\n", &plain(), "1 2 | 2>1", &[]);
    assert_reads("% bip unweighted\n1 1\n1 2\n", &plain(), "r1 c1:1 c2:1 | r1-c1 r1-c2", &[]);
    assert_reads("% sym unweighted\n% 1 3 3\n1 2\n", &plain(), "1 2 | 1-2", &["declares 3 vertices"]);
    assert_reads("ann,tea\nbob,tea\n", &plain().bipartite(true), "ann bob tea:1 | ann-tea bob-tea", &[]);
}

#[test]
fn matrix_market_as_collections_have_it() {
    let banner = "MatrixMarket matrix coordinate";
    for text in [
        format!("%{banner} pattern symmetric\n3 3 1\n2 1\n"),
        format!("%%{banner} pattern symmetric\n% 3 3 1\n2.0 1.0\n"),
    ] {
        assert_reads(text, &plain(), "1 2 3 | 1-2", &[]);
    }
    let colors = with(ThirdColumn::Color);
    assert_reads(format!("%%{banner} real general\n2 2 1\n2 1 2.000\n"), &colors, "1 2 | 2>1:2", &[]);
    assert_refused(format!("%%{banner} integer general\n% 3 3 2\n2 2 5\n1 2 5\n"), &colors, 2, "comment");
}

#[test]
fn row_numbers_are_no_vertices() {
    for text in [
        ",u,v\n0,a,b\n1,b,c\n",
        ",0,1\n0,a,b\n1,b,c\n",
        "Unnamed: 0,source,target\n7,a,b\n3,b,c\n",
        "\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n",
        "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n",
        "   u  v\n0  a  b\n1  b  c\n",
    ] {
        assert_reads(text, &plain(), "a b c | a-b b-c", &[]);
        assert_reads(text, &with(ThirdColumn::Ignore), "a b c | a-b b-c", &[]);
    }
    assert_reads(",u,v,w\n0,5,6,2\n", &with(ThirdColumn::Color), "5 6 | 5-6:2", &[]);
    assert_reads("source target\n1 2 5\n2 3 7\n", &with(ThirdColumn::Color), "1 2 3 | 1-2:5 2-3:7", &[]);
}

#[test]
fn a_known_header_settles_the_separator() {
    assert_reads("source,target\na;x,b\nb,c;y\n", &plain(), "a;x b c;y | a;x-b b-c;y", &[]);
    assert_reads("from|to\na,x|b\n", &plain(), "a,x b | a,x-b", &[]);
    assert_reads("from to\na,x b\n", &plain(), "a,x b | a,x-b", &[]);
}

#[test]
fn what_may_be_a_name_is_pointed_out() {
    assert_reads("source,target\na,b\n# of items,c\n", &plain(), "a b | a-b", &["comment"]);
    assert_reads("a b\n#rust a\n# a b\n", &plain(), "a b | a-b", &["\"#rust a\""]);
    assert_reads("# Roads, by Ann\nsource,target\na,b\n", &plain(), "a b | a-b", &[]);
    assert_reads("x \u{c9}\nx \u{e9}\n", &plain(), "x \u{c9} \u{e9} | x-\u{c9} x-\u{e9}", &["letter case"]);
    #[cfg(feature = "unicode")]
    assert_reads(
        "x \u{e9}\nx e\u{301}\n",
        &plain(),
        "x \u{e9} e\u{301} | x-\u{e9} x-e\u{301}",
        &["Unicode normalization"],
    );
}

/// Lines of two plain names take a shorter way through the reader than those with a trailing space.
#[test]
fn the_short_way_reads_what_the_long_way_does() {
    let names = ["0", "7", "07", "00", "1234567", "12345678", "99999999999", "ash", "a.b-c:d/e", "-5", "1e3", "n_1"];
    let list: String = names.iter().flat_map(|from| names.map(|to| format!("{from} {to}\n"))).collect();
    let dimacs: String = (1..400).map(|vertex| format!("e {vertex} {:02}\n", vertex * vertex % 997 + 1)).collect();
    for text in [list.clone(), format!("from,to\n{}", list.replace(' ', ",")), format!("p edge 1000 399\n{dimacs}")] {
        let [short, long] =
            [text.clone(), text.replace('\n', " \n")].map(|text| read(text, &plain()).unwrap().remove(0));
        assert_eq!((shown(&short), short.warnings()), (shown(&long), long.warnings()));
    }
    assert_refused(format!("p edge 500 399\n{dimacs}"), &plain(), 24, "vertex 530");
}
