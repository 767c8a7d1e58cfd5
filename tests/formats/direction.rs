//! Arcs and edges: what a file says of them, and the option that makes edges of arcs.

use isotrace::{
    Graph, SmallGraph,
    format::{DiagnosticKind, ThirdColumn},
};

use crate::{assert_reads, assert_refused, plain, read, with};

#[test]
fn opposite_arcs_become_one_edge() {
    let undirected = plain().undirected(true);
    let market = "%%MatrixMarket matrix coordinate pattern general\n3 3 4\n1 2\n2 1\n3 2\n3 3\n";
    assert_reads(market, &undirected, "1 2 3 | 1-2 2-3 3-3", &[]);
    assert_reads("0 1 1\n0 0 1\n0 0 0\n", &undirected, "0 1 2 | 0-1 0-2 1-2", &[]);
    assert_reads("# Directed graph\n1 2\n", &undirected, "1 2 | 1-2", &[]);
    let arcs =
        |list: &[&str]| format!("c isotrace: directed\np edge 2 {}\nn 1 7\ne {}\n", list.len(), list.join("\ne "));
    let repeats = undirected.clone().parallel_edges(true);
    assert_reads(arcs(&["1 2", "1 2", "1 2", "2 1", "2 1"]), &repeats, "1:7 2 | 1-2 1-2 1-2", &[]);
    assert_reads(arcs(&["1 2 5", "2 1 5"]), &undirected, "1:7 2 | 1-2:5", &[]);
    assert_reads(arcs(&["1 2 5", "2 1 6"]), &repeats, "1:7 2 | 1-2:5 1-2:6", &[]);
    let error = assert_refused(arcs(&["1 2 5", "2 1 6"]), &undirected, 2, "different values");
    assert_eq!(error.kind(), DiagnosticKind::RepeatedEdge);
}

#[test]
fn bit_rows_lose_their_direction_as_lists_do() {
    let options = plain().undirected(true);
    for bits in 0..1 << 9 {
        let line = [b'&', b'B', 63 + (bits >> 3) as u8, 63 + (bits << 3 & 63) as u8];
        let small = SmallGraph::<16>::from_line(&line, &options).unwrap();
        assert!(!small.is_directed());
        assert_eq!(&Graph::try_from(&small).unwrap(), read(line, &options).unwrap()[0].graph());
    }
}

#[test]
fn a_general_matrix_that_is_symmetric_is_pointed_out() {
    let market = |back| format!("%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 2 5\n2 1 {back}\n");
    let colors = with(ThirdColumn::Color);
    assert_reads(market(5), &colors, "1 2 | 1>2:5 2>1:5", &["symmetric"]);
    assert_reads(market(5), &colors.clone().directed(true), "1 2 | 1>2:5 2>1:5", &[]);
    assert_reads(market(6), &colors, "1 2 | 1>2:5 2>1:6", &[]);
}

#[test]
fn gml_has_direction_on_edges_and_before_the_graph() {
    let graph = |first, second| {
        format!(
            "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 {first} ] edge [ source 1 target 1 {second} ] ]"
        )
    };
    assert_reads(graph("directed 1", "directed 1"), &plain(), "0 1 | 0>1 1>1", &[]);
    assert_reads(graph("directed 0", "directed 1"), &plain(), "0 1 | 0>1 1>0 1>1", &["both arcs and edges"]);
    assert_reads(format!("Creator \"ogdf\"\ndirected 1\n{}", graph("", "")), &plain(), "0 1 | 0>1 1>1", &[]);
    assert_reads(
        format!("{}\nrootcluster [ vertex \"0\" ]", graph("", "")),
        &plain(),
        "0 1 | 0-1 1-1",
        &["rootcluster"],
    );
}

#[cfg(feature = "json")]
#[test]
fn json_has_direction_in_many_places() {
    let graph = |top: &str, edge: &str| {
        format!(
            r#"{{{top} "nodes": [{{"id": "a"}}, {{"id": "b"}}], "edges": [{{"source": "b", "target": "a" {edge}}}]}}"#
        )
    };
    let (arc, edge) = ("a b | b>a", "a b | a-b");
    for (top, on_edge, expected) in [
        (r#""options": {"type": "directed"},"#, "", arc),
        (r#""options": {"type": "undirected"},"#, "", edge),
        (r#""options": {"type": "mixed"},"#, "", arc),
        (r#""options": {"type": "mixed"},"#, r#", "undirected": true"#, edge),
        (r#""options": {"physics": false},"#, "", edge),
        (r#""graph": {"directed": true},"#, "", arc),
        ("", r#", "directed": true"#, arc),
        ("", r#", "attributes": {"Type": "Directed"}"#, arc),
        (r#""directed": true,"#, r#", "directed": false"#, edge),
    ] {
        assert_reads(graph(top, on_edge), &plain(), expected, &[]);
    }
    let networkx = graph(r#""directed": false, "multigraph": false,"#, r#", "directed": true"#);
    assert_reads(networkx, &plain(), edge, &["overrules", "not used"]);
    assert_reads(graph("", r#", "arrows": "to""#), &plain(), edge, &["arrows", "not used"]);
    assert_reads(graph("", "").replace("id", "key"), &plain(), edge, &["graphology"]);

    let keyed = r#"{"nodes": {"a": {}, "b": {}}, "edges": [{"source": "b", "target": "a"}]}"#;
    assert_reads(format!(r#"{{"graph": {keyed}}}"#), &plain(), arc, &[]);
    let both = format!(r#"{{"graphs": [{keyed}, {}]}}"#, graph(r#""directed": false,"#, ""));
    assert_reads(both, &plain(), &format!("{arc} / {edge}"), &[]);
    let wrapped = format!(r#"{{"graph": {}}}"#, graph("", ""));
    assert_reads(&wrapped, &plain(), edge, &["directed by default"]);
    assert_reads(&wrapped, &plain().directed(true), arc, &[]);
    assert_reads(graph(r#""hyperedges": [{"nodes": ["a"]}],"#, ""), &plain(), edge, &["hyperedges"]);
}
