//! Labels and tables of vertices, in and out.

use isotrace::format::{Format, ReadOptions, Record, ThirdColumn, VertexTable, Writer};

use crate::{assert_reads, assert_refused, names, plain, read, shown, with};

fn labels() -> ReadOptions {
    with(ThirdColumn::Label)
}

fn table(text: &str) -> ReadOptions {
    plain().vertex_table(VertexTable::from_bytes(text.as_bytes()).unwrap()).vertex_labels(names(&["kind"]))
}

#[test]
fn a_third_column_is_text_unless_the_format_types_it() {
    assert_reads("a,b, x \nb,c,\nc,a,#f00\n", &labels(), "a b c | a-b:\"x\" a-c:\"#f00\" b-c:null", &[]);
    assert_reads("a b #f00\nb c # none\n", &labels(), "a b c | a-b:\"#f00\" b-c:null", &[]);
    assert_reads("1 2 1\n2 3 1.0\n", &labels(), "1 2 3 | 1-2:\"1\" 2-3:\"1.0\"", &["two spellings of one number"]);
    assert_reads("1 2 on\n2 3 On\n", &labels(), "1 2 3 | 1-2:\"on\" 2-3:\"On\"", &["letter case"]);
    assert_reads(b"1 2 \xe9\n", &labels(), "1 2 | 1-2:\"é\"", &["Windows-1252"]);
    assert_reads("p edge 2 1\nn 1 6\ne 1 2 -0.50\n", &labels(), "1:6 2 | 1-2:-0.5", &[]);
    let market = |last| format!("%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 1\n2 1 1.0\n2 2 {last}\n");
    assert_reads(market("0.5"), &labels(), "1 2 | 1>2:1 2>1:1 2>2:0.5", &["symmetric"]);
    assert_reads(market("1e0"), &labels(), "1 2 | 1>2 2>1 2>2", &["symmetric"]);
    assert_refused("a b x\nb a y\n", &labels(), 2, "different labels");
    assert_refused("a b is near\n", &labels(), 1, "fourth column");
}

#[test]
fn columns_and_dictionary_keys_are_chosen_by_name() {
    let chosen = |list| plain().edge_labels(names(list));
    let text = "kind,u,v,year\nrival,a,b,1999\n";
    assert_reads(text, &chosen(&["kind"]), "a b | a-b:\"rival\"", &["\"year\""]);
    assert_reads(text, &chosen(&["year", "kind", "year"]), "a b | a-b:[\"1999\",\"rival\"]", &[]);
    assert_refused(text, &chosen(&["sort"]), 1, "no edge attribute \"sort\"");
    let printed = "a b {'w': np.float64(0.5), 'on': True}\nb c {}\n";
    assert_reads(printed, &chosen(&["on", "w"]), "a b c | a-b:[true,0.5] b-c:[null,null]", &[]);
    assert_refused("p edge 1 0\n", &chosen(&["w"]), 1, "no edge attributes");
}

#[test]
fn a_table_adds_and_labels_vertices() {
    for text in ["id,kind\nb,x\nc,\na,y\n", "\u{feff}# people\n;id;kind\n0;b;x\n1;c\n2;\"a\";y\n"] {
        assert_reads("a b\n", &table(text), "a:\"y\" b:\"x\" c:null | a-b", &[]);
    }
    assert_reads("p edge 2 0\n", &table("v kind age\n1 x 9\n"), "1:\"x\" 2:null |", &["\"2\" has no row", "\"age\""]);
    assert_reads("from,to\n", &table("id,kind\na,x\n"), "a:\"x\" |", &[]);
    assert_reads("a b\n", &table("id,kind\na,x\nb,x\n").bipartite(true), "a:[0,\"x\"] b:[1,\"x\"] | a-b", &[]);
    assert_refused("a b\n", &table("id,kind\na,x\nb,x\nc,x\n").bipartite(true), 1, "side or color");
    assert_refused("a b\n", &plain().vertex_labels(names(&["kind"])), 1, "no vertex attributes");
    for (text, line) in [("id,kind\na,x\na,y\n", 3), ("id,kind\na,x,y\n", 2), ("id,kind\n,x\n", 2), ("id\n", 1)] {
        assert_eq!(VertexTable::from_bytes(text.as_bytes()).unwrap_err().line(), line, "{text}");
    }
}

fn written(record: &Record, mut writer: Writer) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    writer.write_labeled(record.graph(), record.labels(), record.names(), &mut text).ok().map(|()| text)
}

#[test]
fn a_format_holds_the_labels_or_refuses_them() {
    use Format::*;
    let gml = |values: [&str; 3]| {
        let [node, first, second] = values;
        format!(
            "graph [ node [ id 0 label \"a b\" {node} ] node [ id 1 label \"<c>\" ] edge [ source 0 target 1 {first} ] edge [ source 1 target 1 {second} ] ]"
        )
    };
    let of_edges = plain().edge_labels(names(&["w"]));
    let cases: [(String, ReadOptions, &[Format]); 6] = [
        (gml(["", "w \"x, &#34;y\"", "w \"=1\""]), of_edges.clone(), &[EdgeList, Csv, GraphMl]),
        (gml(["", "w -0.5", "w 7"]), of_edges.clone(), &[Dimacs, EdgeList, Csv, MatrixMarket, Matrix, GraphMl]),
        (gml(["", "w 1", "w \"1\""]), of_edges.clone(), &[GraphMl]),
        (gml(["", "w \"a&#0;b\"", "w \"c\""]), of_edges.clone(), &[GraphMl]),
        (gml(["k \"C\"", "w 1", "w 2"]), of_edges.vertex_labels(names(&["k"])), &[GraphMl]),
        (gml(["", "w 0.5 v \"\"", "v INF"]), plain().edge_labels(names(&["w", "v"])), &[GraphMl]),
    ];
    for (text, options, holders) in cases {
        let record = read(&text, &options).unwrap().remove(0);
        for &format in Format::READ {
            let out = written(&record, Writer::new(format));
            assert_eq!(out.is_some(), holders.contains(&format), "{text} as {format}");
            let Some(out) = out.filter(|_| format != GraphMl || cfg!(feature = "graphml")) else { continue };
            let again = read(&out, &labels()).unwrap().remove(0);
            assert_eq!((again.format(), again.warnings()), (format, &[][..]));
            assert_eq!(again.names() == record.names(), format.holds_names());
            if matches!(format, EdgeList | Csv) {
                assert_eq!(shown(&again).replace('"', ""), shown(&record).replace('"', ""));
            } else {
                assert_eq!((again.graph(), again.labels()), (record.graph(), record.labels()), "{text} as {format}");
            }
        }
    }
}

#[test]
fn matrices_and_graphml_are_written_whole() {
    let record = |text| read(text, &plain()).unwrap().remove(0);
    let matrix = |text| written(&record(text), Writer::new(Format::Matrix)).map(|out| String::from_utf8(out).unwrap());
    assert_eq!(matrix("CU").unwrap(), "0 0 1 1\n0 0 0 1\n1 0 0 0\n1 1 0 0\n\n");
    for text in ["@", "A_", "&AW", ":AF", "p edge 1 1\ne 1 1 10\n", "p edge 3 2\ne 1 2 1\ne 2 3 2\n"] {
        let again = read(matrix(text).unwrap().repeat(2), &with(ThirdColumn::Color)).unwrap();
        assert_eq!(again.iter().map(Record::graph).collect::<Vec<_>>(), [record(text).graph(); 2]);
    }
    for text in ["?", ":Ab", "p edge 1 0\nn 1 1\n", "p edge 3 2\ne 1 2 0\ne 2 3 2\n", "p edge 2 1\ne 1 2 1\n"] {
        assert_eq!(matrix(text), None, "{text}");
        #[cfg(feature = "graphml")]
        {
            let out = written(&record(text), Writer::new(Format::GraphMl)).unwrap();
            assert_eq!(read(out, &plain()).unwrap()[0].graph(), record(text).graph());
        }
    }
    // igraph refuses two keys of one name, so whole numbers join the reals.
    let weighted = &read("p edge 3 2\ne 1 2 2\ne 2 3 0.5\n", &labels()).unwrap()[0];
    let out = String::from_utf8(written(weighted, Writer::new(Format::GraphMl)).unwrap()).unwrap();
    assert_eq!((out.matches("<key").count(), out.matches("attr.type=\"double\"").count()), (1, 1));
    let named = Writer::new(Format::Csv).attributes(Vec::new(), names(&["kind"]));
    assert_eq!(written(&read("a b x\n", &labels()).unwrap()[0], named).unwrap(), b"source,target,kind\na,b,x\n");
}

#[cfg(feature = "graphml")]
#[test]
fn an_attribute_of_graphml_has_one_type_for_all_graphs() {
    let graph = |value: &str| format!(r#"{{"nodes": [{{"id": 0, "k": {value}}}], "links": []}}"#);
    let options = plain().vertex_labels(names(&["k"]));
    for (values, kind) in [
        (&["0", "7", "-9223372036854775808"][..], "long"),
        (&["7", "0.5", "NaN", "-Infinity"], "double"),
        (&["\"7\"", "\"\""], "string"),
        (&["7", "\"7\"", "true", "NaN"], "json"),
        (&["9223372036854775808"], "json"),
        (&["9007199254740993", "0.5"], "json"),
        (&["[1, 2]", "[[], [\"<\\u0000\"], null]"], "json"),
    ] {
        let records = read(values.iter().map(|value| graph(value)).collect::<String>(), &options).unwrap();
        let mut out = Vec::new();
        Writer::new(Format::GraphMl).attributes(names(&["k"]), Vec::new()).write_records(&records, &mut out).unwrap();
        let text = String::from_utf8(out).unwrap();
        assert!(text.matches("<key").count() == 1 && text.contains(&format!("node.0.{kind}")), "{text}");
        for options in [plain(), options.clone()] {
            assert_reads(&text, &options, &records.iter().map(shown).collect::<Vec<_>>().join(" / "), &[]);
        }
    }
}
