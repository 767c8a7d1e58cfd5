//! GraphML, GML and node-link JSON.

use isotrace::format::{DiagnosticKind, ReadOptions};

use crate::{assert_reads, assert_refused, names, plain};

fn labeled() -> ReadOptions {
    plain().vertex_labels(names(&["kind"])).edge_labels(names(&["w"]))
}

const GML: &str = r#"Creator "a program"
graph
[
  # The edge comes first.
  edge [ source 7 target 3 w 2.50 ]
  node [ id 3 label "caf&#233;" kind "C &amp; N" graphics [ x 1.5 ] ]
  node [ id 7 label "b" ]
]"#;

#[test]
fn gml() {
    assert_reads(GML, &labeled(), "café:\"C & N\" b:null | café-b:2.5", &["\"graphics.x\""]);
    assert_reads(
        GML,
        &plain().vertex_labels(names(&["label", "graphics.x"])),
        "3:[\"café\",1.5] 7:[\"b\",null] | 3-7",
        &["\"kind\", and the edge attributes \"w\""],
    );
    let twice = "graph [ directed 1 node [ id 0 ] edge [ source 0 target 0 ] edge [ source 0 target 0 ] ]\ngraph [ ]";
    assert_reads(twice, &plain(), "0 | 0>0 0>0 / |", &[]);
    assert_refused(GML, &plain().vertex_labels(names(&["knid"])), 3, "no vertex attribute \"knid\", but");
    assert_refused(GML.replace("id 7", "id 8"), &plain(), 5, "no node has that id");
    assert_refused(GML.replace("id 7", "id 3"), &plain(), 7, "two nodes");
    assert_refused(&GML[..GML.len() - 1], &plain(), 8, "cut short");
    assert_refused(format!("graph [ {}", "a [ ".repeat(100_000)), &plain(), 1, "limit of 128");
    assert_eq!(assert_refused(GML, &plain().max_line_bytes(100), 1, "document").kind(), DiagnosticKind::LineLimit);
    assert_eq!(assert_refused(GML, &plain().max_vertices(1), 5, "limit").kind(), DiagnosticKind::VertexLimit);
}

#[cfg(feature = "graphml")]
#[test]
fn graphml() {
    let file = |graph: &str| {
        let keys = r#"<key id="k" for="node" attr.name="kind" attr.type="string"><default>C</default></key>
<key id="k" for="edge" attr.name="w" attr.type="double"/>"#;
        format!(
            "<?xml version='1.0'?>\n<graphml xmlns='urn:x'>{keys}\n<graph edgedefault='undirected'>\n{graph}</graph></graphml>"
        )
    };
    let pair = r#"<edge source="b" target="a&amp;"><data key="k"> 1.0 </data></edge><!-- late -->
<node id="a&#38;"><data key="k">N&lt;<![CDATA[&]]></data></node><node id="b"/>"#;
    assert_reads(file(pair), &labeled(), "a&:\"N<&\" b:\"C\" | a&-b:1", &[]);
    assert_reads(file(pair), &plain().directed(true), "a& b | a&>b b>a&", &["\"kind\", and the edge attributes \"w\""]);
    let mixed = file(&format!("{pair}<edge source='b' target='b' directed='true'/>"));
    assert_reads(mixed, &labeled(), "a&:\"N<&\" b:\"C\" | a&>b:1 b>a&:1 b>b:null", &["both arcs and edges"]);
    assert_refused(file("<node id='&a;'/>"), &plain(), 5, "never expanded");
    assert_refused(file("<node id='a'><data key='k'>&a;</data></node>"), &labeled(), 5, "never expanded");
    assert_refused("<!DOCTYPE graphml [<!ENTITY a 'b'>]>\n<graphml/>", &plain(), 1, "never expanded");
    assert_refused(file("<node id='a'><port name='p'/></node>"), &plain(), 5, "ports");
    assert_refused(file("<hyperedge/>"), &plain(), 5, "hyperedges");
    assert_refused(file("<node id='a'></edge>"), &plain(), 5, "malformed");
    assert_refused(file(pair).replace("</graph></graphml>", ""), &plain(), 7, "cut short");
    assert_refused(file(&"<a>".repeat(100_000)), &plain(), 5, "limit of 128");
    assert_refused("<?xml version='1.0'?>\n<gexf/>", &plain(), 2, "only GraphML");
}

#[cfg(feature = "json")]
#[test]
fn node_link_json() {
    for text in [
        r#"{"nodes": [{"id": "a", "kind": "\u00e9"}, {"id": "b", "kind": [1, true]}], "links": [{"source": "b", "target": "a", "w": 1e0}]}"#,
        r#"{"edges": [{"source": 1, "target": 0, "w": 1}], "nodes": [{"name": "a", "kind": "é"}, {"name": "b", "kind": [1.0, true]}]}"#,
        r#"[{"elements": {"nodes": [{"data": {"id": "a", "kind": "é"}}, {"data": {"id": "b", "kind": [1, true]}}],
            "edges": [{"data": {"source": "a", "target": "b", "w": 1}}]}}]"#,
    ] {
        assert_reads(format!("// saved today\n{text}"), &labeled(), "a:\"é\" b:[1,true] | a-b:1", &[]);
    }
    let tuples =
        r#"{"directed": true, "nodes": [{"id": [0, 1]}, {"id": 5}], "links": [{"source": 5, "target": [0,1]}]}"#;
    assert_reads(format!("{tuples}\n{tuples}"), &plain(), "[0,1] 5 | 5>[0,1] / [0,1] 5 | 5>[0,1]", &[]);
    let repeated =
        r#"{"multigraph": false, "nodes": [0], "links": [{"source": 0, "target": 0}, {"source": 0, "target": 0}]}"#;
    assert_reads(repeated, &plain(), "0 | 0-0", &["counts once"]);
    assert_reads(repeated.replace("false", "true"), &plain(), "0 | 0-0 0-0", &[]);
    assert_refused("{\"nodes\": [],\n\"adjacency\": []}", &plain(), 1, "node-link");
    assert_refused("{\"nodes\": [],\n\"links\": [", &plain(), 3, "cut short");
    assert_refused("{\"nodes\": [],\n\"links\": [{\"source\": 0}]}", &plain(), 2, "lacks");
    assert_refused(format!("{{\"nodes\": {}", "[".repeat(100_000)), &plain(), 1, "limit of 128");
}
