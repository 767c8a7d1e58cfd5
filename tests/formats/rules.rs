//! Each format's rules, in and out. Edge lists have a file of their own.

use std::io::{self, Read};

use isotrace::{
    Error, Graph, GraphBuilder, Repeats,
    format::{Diagnostic, DiagnosticKind, Format, Name, ReadOptions, Reader, Record, ThirdColumn, Writer},
};

const PATH: &str = "p edge 5 4\ne 1 3\ne 1 5\ne 2 4\ne 4 5\n";

fn path() -> Graph {
    Graph::from_edges(5, [(0, 2), (0, 4), (1, 3), (3, 4)]).unwrap()
}

/// A stream that hands over one byte at a time, so that every character and line end is cut in two.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn read_with(text: impl AsRef<[u8]>, options: ReadOptions) -> Result<Vec<Record>, Diagnostic> {
    let whole: Result<Vec<_>, _> = Reader::from_bytes(text.as_ref(), options.clone()).collect();
    let trickled: Result<Vec<_>, _> = Reader::new(Trickle(text.as_ref()), options).collect();
    assert_eq!(format!("{whole:?}"), format!("{trickled:?}"));
    whole
}

fn records(text: impl AsRef<[u8]>) -> Vec<Record> {
    read_with(text, ReadOptions::default()).unwrap()
}

fn graphs(text: impl AsRef<[u8]>) -> Vec<Graph> {
    records(text).into_iter().map(Record::into_graph).collect()
}

#[track_caller]
fn assert_refused(text: &str, line: u64, cause: &str) {
    let error = read_with(text, ReadOptions::default()).expect_err(text);
    assert!(error.line() == line && error.cause().contains(cause), "{text:?} gave {error}");
}

fn written(mut writer: Writer, graphs: &[Graph]) -> Result<String, Error> {
    let mut text = Vec::new();
    graphs.iter().try_for_each(|graph| writer.write(graph, &mut text))?;
    Ok(String::from_utf8(text).unwrap())
}

fn build(directed: bool, colors: &[u32], edges: &[(usize, usize, u32)]) -> Graph {
    let start = if directed { GraphBuilder::directed } else { GraphBuilder::undirected };
    let mut builder = start(colors.len()).unwrap().repeats(Repeats::Keep);
    edges.iter().for_each(|&(from, to, color)| builder.add_colored_edge(from, to, color).unwrap());
    builder.build().unwrap().with_colors(colors).unwrap()
}

#[test]
fn every_format_is_read_in_every_encoding_and_line_end() {
    let gml_nodes = [1, 2, 3, 4, 5].map(|id| format!("node [ id {id} ]\n"));
    let gml_edges = [(1, 3), (1, 5), (2, 4), (4, 5)].map(|(from, to)| format!("edge [ source {from} target {to} ]\n"));
    let files = [
        (Format::Graph6, "DQc\n"),
        (Format::Sparse6, ">>sparse6<<:DgH_~\n"),
        (Format::Dimacs, &format!("c caf\u{e9} \u{1f642}\n{PATH}")),
        (Format::Dreadnaut, "$=1 n=5 g\n1: 3 5\n2: 4\n4: 5.\n"),
        (Format::EdgeList, "# a path\n1 3\n1 5\n2 4\n4 5\n"),
        (Format::Csv, "from,to\n1,3\n1,5\n2,4\n4,5\n"),
        (Format::Matrix, "0 0 1 0 1\n0 0 0 1 0\n1 0 0 0 0\n0 1 0 0 1\n1 0 0 1 0\n"),
        (Format::AdjacencyList, "1: 3 5\n2: 4\n3: 1\n4: 2 5\n5: 1 4\n"),
        (Format::Pace, "p tw 5 4\n1 3\n1 5\n2 4\n4 5\n"),
        (Format::Gml, &format!("graph\n[\n{}{}]\n", gml_nodes.concat(), gml_edges.concat())),
        (Format::MatrixMarket, "%%MatrixMarket matrix coordinate pattern symmetric\n%\n5 5 4\n3 1\n5 1\n4 2\n5 4\n"),
    ];
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        |text| text.chars().flat_map(|letter| u32::from(letter).to_be_bytes()).collect(),
    ];
    for (format, clean) in files {
        let mut layouts = ["\n", "\r\n", "\r", " \n", "\n\n", "\t\n \n"].map(|end| clean.replace('\n', end)).to_vec();
        layouts.extend([clean.trim_end().into(), format!("\n{clean}\x1a"), format!("```text\n{clean}```\n")]);
        for text in layouts.iter().flat_map(|text| [text.clone(), format!("\u{feff}{text}")]) {
            for encode in encodings {
                let [record] = &records(encode(&text))[..] else { panic!("not one graph in {text:?}") };
                assert_eq!(
                    (record.graph(), record.format(), record.warnings()),
                    (&path(), format, &[][..]),
                    "{text:?}"
                );
            }
        }
    }
    assert_eq!(graphs([b"c a caf\xe9 \0\n", PATH.as_bytes()].concat()), [path()]);
}

#[test]
fn line_numbers_do_not_depend_on_line_ends() {
    for end in ["\n", "\r\n", "\r"] {
        assert_refused(&"DQc\n\nDQ\n".replace('\n', end), 3, "has 3 characters, but this has 2");
    }
}

#[test]
fn what_is_no_graph_file_is_named() {
    assert_refused("p wcnf 2 1\n5 1 -2 0\n", 1, "wcnf");
    assert_refused("graph G {\n a -- b;\n}\n", 1, "DOT");
    assert_refused("<?xml version=\"1.0\"?>\n", 1, "XML");
    assert_refused("*Vertices 3\n", 1, "Pajek");
    assert_refused("// made by hand\ndigraph G\n{\n a -> b\n}\n", 3, "DOT");
    assert_refused("<gexf>\n</gexf>\n", 1, "XML");
    assert_refused("3\n2 1 2\n1 0\n1 0\n", 1, "LAD");
    assert_refused("4 3 2\n1\n0 1\n0 2\n0 3\n", 1, "saucy");
    assert_refused("22\nc packed\np edge 3 2\n\x00\x01\x02", 1, ".clq.b");
    assert_refused("PK\x03\x04....", 1, "spreadsheet");
    for (bytes, cause) in [(&b"\x1f\x8b\x08\x00"[..], "gzip"), (b"\xff\xfeD\0Q\0c", "middle of a UTF-16")] {
        assert!(read_with(bytes, ReadOptions::default()).unwrap_err().cause().contains(cause));
    }
    assert_eq!(graphs(""), []);
    assert_eq!(graphs("\n# nothing\n"), []);
}

#[test]
fn graph6_lines_that_start_like_dimacs_are_graph6() {
    for letter in *b"cenp" {
        let graph = Graph::from_edges(usize::from(letter - 63), [(0, 1)]).unwrap();
        let text = written(Writer::new(Format::Graph6), std::slice::from_ref(&graph)).unwrap();
        assert_eq!((text.as_bytes()[0], graphs(&text)), (letter, vec![graph]));
    }
}

#[test]
fn the_hint_settles_doubts_only() {
    let format = |text, hint| read_with(text, ReadOptions::default().hint(hint)).unwrap()[0].format();
    assert_eq!(format("Edge\n1 2\n", Format::Csv), Format::EdgeList);
    assert_eq!(format("Edge\n", Format::Csv), Format::Graph6);
    assert_eq!(format(PATH, Format::Graph6), Format::Dimacs);
    assert_eq!(format("n 3 g 1.", Format::Dreadnaut), Format::Dreadnaut);
    assert_eq!(records("c d\np e\nn c\n")[0].format(), Format::EdgeList);
}

/// Each row of `copyg.tsv` is one graph as nauty 2.8.6 writes it with `copyg -g`, `-s`, `-z` and `-i`.
#[test]
fn one_line_formats_match_nauty_byte_for_byte() {
    let column = |place| -> String {
        include_str!("copyg.tsv").lines().flat_map(|row| [row.split('\t').nth(place).unwrap(), "\n"]).collect()
    };
    let expected = graphs(column(0));
    let sparse = Writer::new(Format::Sparse6);
    let writers =
        [Writer::new(Format::Graph6), sparse.clone(), Writer::new(Format::Digraph6), sparse.incremental(true)];
    for (place, writer) in writers.into_iter().enumerate() {
        assert_eq!(written(writer, &expected).unwrap(), column(place));
    }
    assert_eq!(graphs(column(1)), expected);
    assert_eq!(graphs(column(3)), expected);
    let symmetric = read_with(column(0), ReadOptions::default().directed(true)).unwrap();
    assert_eq!(graphs(column(2)), symmetric.into_iter().map(Record::into_graph).collect::<Vec<_>>());
}

#[test]
fn sparse6_corners() {
    let cases = [
        (":CcJ\n", build(false, &[0; 4], &[(0, 1, 0), (1, 2, 0), (0, 2, 0)])),
        (":AF\n", build(false, &[0; 2], &[(0, 0, 0)])),
        (":Ab\n", build(false, &[0; 2], &[(0, 1, 0), (0, 1, 0)])),
        (":@^\n", build(false, &[0], &[(0, 0, 0)])),
        (":?\n", build(false, &[], &[])),
        (":~~???~??\n", Graph::from_edges(258_048, []).unwrap()),
    ];
    for (text, graph) in cases {
        assert_eq!(written(Writer::new(Format::Sparse6), std::slice::from_ref(&graph)).unwrap(), text);
        assert_eq!(graphs(text), [graph]);
    }
    assert_eq!(graphs(":EtN\n"), [Graph::from_edges(6, [(4, 5)]).unwrap()]);
    assert_eq!(written(Writer::new(Format::Graph6).header(true), &[path(), path()]).unwrap(), ">>graph6<<DQc\nDQc\n");
    assert_refused(":\n", 1, "number of vertices");
    assert_refused(";ob\n", 1, "before it");
    assert_refused(":Ab\n;n\n", 2, "parallel edges");
    assert_refused("DQc\nD Q\n", 2, "has no \" \"");
    assert_refused("D?_?\n", 1, "this has 4");
}

#[test]
fn blocks_and_records_can_alternate() {
    let (text, options) = (b">>graph6<<\nDQc\n\n;ob\n;\nBg\n:Fa@x^\n;\n", ReadOptions::default());
    let expected: Vec<_> = records(text).iter().map(|record| (record.line(), record.graph().clone())).collect();
    for bytes in [1, 9, 1000] {
        let (mut reader, mut found) = (Reader::from_bytes(text, options.clone()), Vec::new());
        loop {
            if let Some((first, block)) = reader.next_block(bytes).unwrap() {
                let lines = block.split(|&byte| byte == b'\n').zip(first..);
                found.extend(lines.filter_map(|(line, number)| Record::from_line(line, number, &options).unwrap()));
            } else if let Some(record) = reader.next() {
                found.push(record.unwrap());
            } else {
                break;
            }
        }
        assert_eq!(found.into_iter().map(|record| (record.line(), record.into_graph())).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn dimacs_colors_comments_and_streams() {
    let text =
        "P\tCOL 3 2\nE 1 2 7 # bond\ncomment\nn 3 5\ne 3 3\nn 3 5\nc isotrace: directed\np edge 2 1\ne 2 1\np edge 0 0";
    let expected =
        [build(false, &[0, 0, 5], &[(0, 1, 7), (2, 2, 0)]), build(true, &[0, 0], &[(1, 0, 0)]), Graph::default()];
    assert_eq!(graphs(text), expected);
    assert_eq!(records(text).iter().map(Record::line).collect::<Vec<_>>(), [1, 8, 10]);
    assert_eq!(records(text)[0].names().get(0), Name::Number(1));
}

#[test]
fn dimacs_warns_where_it_reads_on() {
    let both_ways = format!("{}e 3 1\ne 5 1\ne 4 2\ne 5 4\n", PATH.replace("5 4\n", "5 8\n"));
    for (text, warning) in [
        (both_ways, None),
        (PATH.replace("5 4\n", "5 8\n"), Some("both directions")),
        (PATH.replace("5 4\n", "5 3\n"), Some("but 4 follow")),
        (PATH.replace("5 4\n", "5 5\ne 3 1\n"), Some("counts once")),
        (format!("My graph, n=5\n{PATH}"), Some("above the p line")),
    ] {
        let record = &records(&text)[0];
        assert_eq!(record.graph(), &path());
        assert_eq!(record.warnings().len(), warning.iter().len(), "{text}");
        assert!(record.warnings().iter().zip(warning).all(|(found, cause)| found.cause().contains(cause)), "{text}");
    }
}

#[test]
fn dimacs_errors_name_line_and_cause() {
    assert_refused("p edge 9 5\ne 1 2\ne 2 3\n", 1, "declares 5 edges, but 2");
    assert_refused("p edge 3 1\ne 1 4\n", 2, "vertex 4 is not in 1 to 3");
    assert_refused("p edge 3 1\ne 1\n", 2, "ends where a vertex");
    assert_refused("p edge 3 1\ne 1 2 3 4\n", 2, "end of the line");
    assert_refused("p edge 3 1\ne 1 2 0.5\n", 2, "no color");
    assert_refused("p edge 3 1\ne 1 2 4294967296\n", 2, "no color");
    assert_refused("p edge 3 3\ne 1 2\ne 2 3\ne 2 1 4\n", 4, "different colors");
    assert_refused("p edge 3 0\nn 1 2\nn 1 3\n", 3, "two colors");
    assert_refused("p edge 3 1\nx 1 2\n", 2, "DIMACS line");
    assert_refused("e 1 2\ne 2 3\n", 1, "before the p line");
}

#[test]
fn dreadnaut_reads_data_and_skips_actions() {
    let star = |colors| build(false, colors, &[(0, 1, 0), (0, 2, 0)]);
    assert_eq!(graphs("n=3 g 0:1 2. f=[0|1:2]"), [star(&[0, 1, 1])]);
    assert_eq!(graphs("At+ -a +c l=0 *=8 k=1 2 n = 3 f=2 g 1,2;;; x \"n=9\n\" >out b -> o q g"), [star(&[1, 1, 0])]);
    assert_eq!(graphs("n=3 g 1 ! 2 2\n 1:2 -2. e 2:0. f=[|1||2] -f"), [star(&[0; 3])]);
    assert_eq!(graphs("!Graph 1.\nn=2 $=0 dg\n 0 : 1;\n 1 : 1;\n$$"), [build(true, &[0; 2], &[(0, 1, 0), (1, 1, 0)])]);
    // A partition set after a run belongs to the graph that follows.
    assert_eq!(graphs("n=3 g 1 2. x f=[1] g 1 2. x"), [star(&[0; 3]), star(&[1, 0, 1])]);
    assert_eq!(records("$=1 n=3 g 2 3. $$")[0].names().get(0), Name::Number(1));
    assert_refused("n=3 g 1 2. _", 1, "would change the graph");
    assert_refused("n=3 g\n1 3.", 2, "not in 0 to 2");
    assert_refused("n=3 g 1 2;", 1, "ends inside a graph");
    assert_refused("n=2 g 1;; 0 1;", 1, "dreadnaut command");
    assert_refused("n=3 g.\nf=[0:1|1]", 2, "twice");
}

/// The expected graphs are those on which dreadnaut 2.8.6 runs.
#[test]
fn dreadnaut_scripts_mean_what_dreadnaut_makes_of_them() {
    let line = |directed| build(directed, &[0; 3], &[(0, 1, 0), (1, 2, 0)]);
    for before in [
        "d l=0 -d",
        "d k=1 2-d",
        "d M=1/0 -d",
        "d -V -d",
        "AD",
        "At\n",
        "\"a, b\"",
        ">\"out d\"",
        "$=2 $=1 $=0 $$ $$ $=0",
    ] {
        assert_eq!(graphs(format!("{before} n=3 g 1;2;. x")), [line(false)], "{before}");
    }
    for before in ["-\nd", "-+d", "l -d"] {
        assert_eq!(graphs(format!("n=3 {before} g 1;2;. x")), [line(true)], "{before}");
    }
    assert_eq!(graphs("$=1 $=0 $$ $$ n=3 g 2;3;."), [line(false)]);
    assert_eq!(graphs(";n3g1;2."), [line(false)]);
    assert_eq!(graphs("n=3 g -\n1;2 0 -0 0."), [line(false)]);
    assert_eq!(graphs("n=3 g 1 2. f=0 r 1; x"), [build(false, &[1, 0, 1], &[(0, 1, 0), (1, 2, 0)])]);
    assert_eq!(graphs("n=3 g 1. x x e 1:2. x j x"), [build(false, &[0; 3], &[(0, 1, 0)]), line(false)]);
    assert_eq!(graphs("n=3 g 1;2. x f=1 x"), [line(false), line(false).with_colors(&[1, 0, 1]).unwrap()]);
    assert_eq!(graphs("n=3 f=1 As g 1;2."), [line(false)]);
    assert_eq!(graphs("n=2 g 1. d e 0:-1."), [build(true, &[0; 2], &[(1, 0, 0)])]);
    assert_refused("n=3 g 1. j e 2.", 1, "relabeling");
    assert_refused("n=3 g 1. i g 2.", 1, "refined");
    assert_refused("At n=3 g 1. e 2.", 1, "dense mode");
}

/// `dretog` takes `n`, `$`, `d`, `g` and comments, and no minus.
#[test]
fn dreadnaut_is_written_without_a_minus() {
    let mixed = [build(true, &[0; 2], &[(1, 0, 0)]), build(false, &[0; 2], &[(0, 1, 0)])];
    let text = mixed
        .each_ref()
        .map(|graph| written(Writer::new(Format::Dreadnaut), std::slice::from_ref(graph)).unwrap())
        .concat();
    assert_eq!(text, "n=2 $=0 d g\n1: 0.\n! isotrace: end of digraph\nn=2 $=0 g\n0: 1\n1: 0.\n");
    assert_eq!(graphs(text), mixed);
}

#[test]
fn matrix_market_entries_are_edges() {
    let file = |kind, body| format!("%%MatrixMarket matrix {kind}\n{body}");
    assert_eq!(graphs(file("coordinate pattern general", "2 2 1\n2 1\n")), [build(true, &[0; 2], &[(1, 0, 0)])]);
    let valued = file("coordinate real symmetric", "2 2 1\n2 1 3.000e+00\n");
    for (meaning, color) in [(ThirdColumn::Color, 3), (ThirdColumn::Ignore, 0)] {
        let found = read_with(&valued, ReadOptions::default().third_column(meaning)).unwrap();
        assert_eq!(found[0].graph(), &build(false, &[0; 2], &[(0, 1, color)]));
    }
    assert_refused(&valued, 1, "third column");
    assert_refused(&file("array pattern general", "1 1\n0\n"), 1, "banner");
    assert_refused(&file("coordinate pattern general", "2 3 0\n"), 2, "square");
    assert_refused(&file("coordinate pattern general", "2 2 2\n1 2\n"), 2, "declares 2 entries, but 1");
}

#[test]
fn limits_refuse_at_the_header() {
    let banner = "%%MatrixMarket matrix coordinate pattern general";
    for text in ["p edge 4000000000 0", "p edge 99999999999999999999999 0", "n=4000000000 g", ":~~~~~~~~", "~~~~~~~~"] {
        assert_refused(text, 1, "limit");
    }
    assert_refused(&format!("{banner}\n4000000000 4000000000 0"), 2, "limit");
    let kind = |text, options| read_with(text, options).unwrap_err().kind();
    for text in [PATH, "DQc", ":DgH_~", "1 3\n1 5\n2 4\n4 5", "n=5 g 2 4;3;;4."] {
        assert_eq!(kind(text, ReadOptions::default().max_vertices(4)), DiagnosticKind::VertexLimit);
        assert_eq!(kind(text, ReadOptions::default().max_edges(3)), DiagnosticKind::EdgeLimit);
        assert_eq!(kind(text, ReadOptions::default().max_line_bytes(2)), DiagnosticKind::LineLimit);
        assert!(read_with(text, ReadOptions::default().max_vertices(5).max_edges(4)).is_ok());
    }
    let mut endless = Reader::new(io::repeat(b'?'), ReadOptions::default().max_line_bytes(1 << 20));
    assert_eq!(endless.next().unwrap().unwrap_err().kind(), DiagnosticKind::LineLimit);
    assert!(endless.next().is_none());
}

#[test]
fn a_format_holds_a_graph_whole_or_refuses_it() {
    use Format::*;
    let cases: [(Graph, &[Format]); 9] = [
        (path(), &[Graph6, Sparse6, Dimacs, Dreadnaut, EdgeList, Csv, MatrixMarket]),
        (build(false, &[], &[]), &[Graph6, Sparse6, Dimacs, Dreadnaut, MatrixMarket]),
        (build(false, &[0; 3], &[(0, 1, 0)]), &[Graph6, Sparse6, Dimacs, Dreadnaut, MatrixMarket]),
        (build(false, &[0], &[(0, 0, 0)]), &[Sparse6, Dimacs, Dreadnaut, EdgeList, Csv, MatrixMarket]),
        (build(false, &[0; 2], &[(0, 1, 0), (1, 0, 0)]), &[Sparse6]),
        (build(true, &[0; 2], &[(1, 0, 0)]), &[Digraph6, Dimacs, Dreadnaut, EdgeList, Csv, MatrixMarket]),
        (build(false, &[0; 2], &[(0, 1, 9), (1, 1, 0)]), &[Dimacs, EdgeList, Csv, MatrixMarket]),
        (build(false, &[1, 0, 1], &[(0, 1, 0), (1, 2, 0)]), &[Dimacs, Dreadnaut]),
        (build(false, &[2, 0], &[(0, 1, 0)]), &[Dimacs]),
    ];
    let options = ReadOptions::default().third_column(ThirdColumn::Color);
    for (graph, holders) in &cases {
        for &format in Format::ALL.iter().filter(|&&format| format != Digraph6 || graph.is_directed()) {
            let copies = vec![graph.clone(); if format.holds_many() { 2 } else { 1 }];
            let text = written(Writer::new(format), &copies);
            assert_eq!(text.is_ok(), holders.contains(&format), "{graph:?} as {format}");
            if let Ok(text) = text {
                let found = read_with(&text, options.clone()).unwrap();
                let stores_zero = format == MatrixMarket && graph.has_edge_colors();
                let is_right =
                    |record: &Record| record.format() == format && record.warnings().len() == usize::from(stores_zero);
                assert!(found.iter().all(is_right), "{text}");
                assert_eq!(found.into_iter().map(Record::into_graph).collect::<Vec<_>>(), copies);
            }
        }
    }
    assert!(written(Writer::new(Csv), &[path(), path()]).is_err());

    let multigraph = build(false, &[0; 2], &[(0, 1, 1), (0, 1, 1), (0, 1, 2)]);
    for format in [Dimacs, EdgeList, MatrixMarket] {
        let text = written(Writer::new(format).parallel_edges(true), std::slice::from_ref(&multigraph)).unwrap();
        assert_eq!(read_with(text, options.clone().parallel_edges(true)).unwrap()[0].graph(), &multigraph);
    }
}

#[test]
fn a_refused_graph_leaves_no_text() {
    let mut text = b"kept".to_vec();
    assert!(Writer::new(Format::Dreadnaut).write(&build(false, &[2, 0], &[(0, 1, 0)]), &mut text).is_err());
    let error = Writer::new(Format::Graph6).write_to(&Graph::<u32>::from_edges(200_000, []).unwrap(), &mut text);
    assert_eq!(error.unwrap_err().kind(), io::ErrorKind::InvalidInput);
    assert_eq!(text, b"kept");
}
