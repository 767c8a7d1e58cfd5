//! Edge lists and CSV as people and spreadsheets save them: the right graph, or a message.

use isotrace::format::{Diagnostic, DiagnosticKind, Format, ReadOptions, Reader, Record, ThirdColumn, Writer};

fn read(text: impl AsRef<[u8]>, options: ReadOptions) -> Result<Record, Diagnostic> {
    Reader::from_bytes(text.as_ref(), options.directed(true)).next().expect("a graph or an error")
}

/// The arcs by name, with their colors, as in `a>b b>c:2`.
fn arcs(record: &Record) -> String {
    let arc = |edge: isotrace::Edge| {
        let color = if edge.color == 0 { String::new() } else { format!(":{}", edge.color) };
        format!("{}>{}{color}", record.names().get(edge.from), record.names().get(edge.to))
    };
    record.graph().edges().map(arc).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_reads(text: impl AsRef<[u8]>, options: ReadOptions, expected: &str, warning: Option<&str>) {
    let shown = String::from_utf8_lossy(text.as_ref());
    let record = read(&text, options).unwrap_or_else(|error| panic!("{shown:?} gave {error}"));
    assert_eq!(arcs(&record), expected, "{shown:?}");
    let warnings = record.warnings();
    assert_eq!(warnings.len(), warning.iter().len(), "{shown:?} gave {warnings:?}");
    assert!(warnings.iter().zip(warning).all(|(found, cause)| found.cause().contains(cause)), "{warnings:?}");
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, options: ReadOptions, line: u64, cause: &str) {
    let error = read(text, options).unwrap_err();
    assert!(error.line() == line && error.cause().contains(cause), "{error}");
}

fn plain() -> ReadOptions {
    ReadOptions::default()
}

fn with(meaning: ThirdColumn) -> ReadOptions {
    plain().third_column(meaning)
}

#[test]
fn separators_and_quotes() {
    for text in [
        "10 2\n2 3\n",
        "10\t2\n2   3 # last\n",
        "10\t\t2\n2\t3\n",
        "10,2\n2,3\n",
        "10;2;\n;;\n2;3;\n",
        "10 , 2\n2,\t3\n",
        "\"10\",\"2\"\n \"2\" ,3\u{a0}\n",
        ",10,,2\n,2,,3\n",
        "sep=|\n10|2\n2|3\n",
        "% KONECT\n10 2\n# more\n2 3",
    ] {
        assert_reads(text, plain(), "2>3 10>2", None);
    }
    assert_reads("New York\tRome\nRome\tLa Paz\n", plain(), "New York>Rome Rome>La Paz", None);
    assert_reads("Doe, J;Roe, R\nRoe, R;Poe, E\n", plain(), "Doe, J>Roe, R Roe, R>Poe, E", None);
    assert_reads("from,to\n\"a\"\"b\",\"c\n#d\"\n", plain(), "a\"b>c\n#d", None);
    assert_refused("1 2;\n2 3;\n", plain(), 1, "separator");
    assert_refused("a,b\nb,\"c\nc,d\n", plain(), 2, "never closed");
    assert_refused("a,b\nb,\"c\"d\n", plain(), 2, "closing quote");
    assert_refused("from,to\na,\nb,\n", plain(), 2, "two vertices");
    assert_refused("1 2\n2 3\n3\n", plain(), 3, "two vertices");
}

#[test]
fn known_headers_choose_the_columns() {
    for header in ["Source,Target", "from , to", "FromNodeId,ToNodeId", "node_1,node_2", "src,dst"] {
        assert_reads(format!("{header}\nash,oak\noak,elm\n"), plain(), "ash>oak oak>elm", None);
    }
    assert_reads("weight,target,source\n7,oak,ash\n", with(ThirdColumn::Color), "ash>oak:7", None);
    assert_reads(",source,target\n0,ash,oak\n", with(ThirdColumn::Ignore), "ash>oak", None);
    assert_refused("source,target\n", plain(), 1, "no edge");
}

#[test]
fn titles_and_unknown_headers_are_skipped_aloud() {
    for above in ["Trees\n\n", "Trees,\n,\n", "Exported by,Ann\nYear,2024\n"] {
        assert_reads(format!("{above}source,target\nash,oak\n"), plain(), "ash>oak", Some("skipped"));
    }
    for above in ["u v\n", "Roads\n", "Roads of the north\nu v\n", "from to\n(id) (id)\n"] {
        assert_reads(format!("{above}1 2\n2 3\n"), plain(), "1>2 2>3", Some("skipped"));
    }
}

#[test]
fn a_row_in_doubt_gets_a_message_and_the_option_settles_it() {
    for (text, as_header, as_edge) in [
        ("Person,Friend\nann,bob\n", "ann>bob", "Person>Friend ann>bob"),
        ("person,friend\nann,bob\n", "ann>bob", "person>friend ann>bob"),
        ("source target\nsource a\n", "source>a", "source>target source>a"),
        ("Graph 1\n1 2\n", "1>2", "Graph>1 1>2"),
    ] {
        assert_eq!(read(text, plain()).unwrap_err().kind(), DiagnosticKind::Header);
        assert_reads(text, plain().header(true), as_header, None);
        assert_reads(text, plain().header(false), as_edge, None);
    }
    assert_reads("#from,to\n1,2\n#N/A,2\n", plain(), "1>2", Some("\"#N/A,2\" is read as a comment"));
    assert_reads("a b\nc d\n", plain(), "a>b c>d", Some("may be a header"));
    assert_reads("3 2\n1 2\n2 3\n", plain(), "1>2 2>3 3>2", Some("numbers of vertices and edges"));
    assert_reads("a,b\nb,c\nTotal,2\n", plain(), "a>b b>c Total>2", Some("\"Total\" is read as a vertex"));
    assert_refused("from,to\na,b\nfrom,to\nb,c\n", plain(), 1, "again on line 3");
}

#[test]
fn a_third_column_needs_a_meaning() {
    for text in ["1 2 0.5\n2 3 1.5\n", "1 2 0,5\n2 3 1,5\n", "1;2;0,5\n2;3;1,5\n", "1 2\t0.5\n2 3\t1.5\n"] {
        assert_eq!(read(text, plain()).unwrap_err().kind(), DiagnosticKind::ThirdColumn);
        assert_reads(text, with(ThirdColumn::Ignore), "1>2 2>3", None);
        assert_refused(text, with(ThirdColumn::Color), 1, "no color");
    }
    assert_reads("1,2,7\n2,3,2.0\n3,1,\n", with(ThirdColumn::Color), "1>2:7 2>3:2 3>1", None);
    assert_refused("1,2,2.000\n", with(ThirdColumn::Color), 1, "no color");
    assert_refused("1,2,7\n2,,5\n", with(ThirdColumn::Ignore), 2, "two vertices");
    assert_refused("1,2,7,8\n", with(ThirdColumn::Color), 1, "fourth column");
    assert_refused("a b 1\nb c 1\na b 2\n", with(ThirdColumn::Color), 3, "from a to b is given twice");
}

#[test]
fn names_that_may_be_one_are_pointed_out() {
    assert_reads("1 2\n02 3\n", plain(), "1>2 02>3", Some("\"2\" and \"02\""));
    assert_reads("ash oak\nOak ash\n", plain(), "ash>oak Oak>ash", Some("two vertices"));
    assert_reads(b"\xe9lm,oak\noak,\x80\n", plain(), "\u{e9}lm>oak oak>\u{20ac}", Some("Windows-1252"));
    assert_refused(b"\xc3\xa9lm,oak\noak,\xe9lm\n", plain(), 2, "save the file as UTF-8");
}

#[test]
fn a_comment_that_says_directed_is_not_passed_over() {
    let record = Reader::from_bytes(b"# Directed graph: web\n1 2\n", plain()).next().unwrap().unwrap();
    assert_eq!((record.graph().is_directed(), record.warnings()[0].kind()), (false, DiagnosticKind::Direction));
}

#[test]
fn written_names_stay_text_and_come_back() {
    let text = "from,to\n=1+1,@x\n@x,\"a \"\"b\"\", c\"\n\"#tag\",-5\n''+y,\"two\nlines\"\n";
    let record = read(text, plain()).unwrap();
    for format in [Format::Csv, Format::EdgeList] {
        let mut out = Vec::new();
        Writer::new(format).write_named(record.graph(), record.names(), &mut out).unwrap();
        let again = read(&out, plain()).unwrap();
        assert_eq!((again.graph(), again.names(), again.warnings()), (record.graph(), record.names(), &[][..]));
        assert!(String::from_utf8(out).unwrap().replace(',', " ").contains("\n'=1+1 '@x\n"));
    }
}

#[test]
fn a_separator_in_quotes_separates_nothing() {
    for label in [";", ",", "a;"] {
        let text = format!("1 2 \"{label}\"\n2 3 x\n");
        let record = read(&text, ReadOptions::default().third_column(ThirdColumn::Label)).unwrap();
        assert_eq!((record.graph().vertex_count(), record.graph().edge_count()), (3, 2), "{text}");
    }
}
