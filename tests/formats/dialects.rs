//! What particular programs write.

use isotrace::format::{ReadOptions, ThirdColumn};

use crate::{assert_reads, assert_refused, names, plain, with};

fn by(attribute: &str) -> ReadOptions {
    plain().vertex_labels(names(&[attribute]))
}

#[test]
fn gml_ids_entities_and_lists() {
    assert_reads(
        "graph [ node [ id 01 ] node [ id 0 ] node [ ] edge [ source +1 target 00 ] ]",
        &plain(),
        "1 0 #2 | 1-0",
        &[],
    );
    let node = |values: &str| format!("graph [ node [ id 0 {values} ] ]");
    assert_reads(node(r#"x "&auml;&yuml;&Omega;&rho;&euro;&T;""#), &by("x"), "0:\"äÿΩρ€&T;\" |", &[]);
    assert_reads(node(r#"x 2 x "a" x 1"#), &by("x"), "0:[2,\"a\",1] |", &[]);
    assert_reads(node(r#"x "_networkx_list_start" x 2"#), &by("x"), "0:[2] |", &[]);
}

#[test]
fn matrix_market_arrays_and_zeros() {
    let file = |kind, body: &str| format!("%%MatrixMarket matrix {kind}\n%\n{}\n", body.replace(',', "\n"));
    let labels = with(ThirdColumn::Label);
    assert_reads(file("array integer general", "2 2,0,1,0,0"), &plain(), "1 2 | 2>1", &[]);
    assert_reads(file("array real symmetric", "3 3,0,2.5,0,0,1e0,7"), &labels, "1 2 3 | 1-2:2.5 2-3:1 3-3:7", &[]);
    assert_reads(file("array real skew-symmetric", "3 3,0,-4,0"), &with(ThirdColumn::Ignore), "1 2 3 | 1-3", &[]);
    assert_reads(file("array integer general", "1 2,0,1"), &plain().bipartite(true), "r1 c1:1 c2:1 | r1-c2", &[]);
    assert_refused(file("array integer general", "1 1,2"), &plain(), 4, "other than 0 and 1");
    assert_refused(file("array integer general", "2 2,0,1,0"), &plain(), 3, "4 entries, but 3");
    assert_refused(file("array integer general", "1 1,0,1"), &plain(), 5, "more than");
    assert_reads(
        file("coordinate unsigned-integer symmetric", "2 2 2,1 1 0,2 1 5"),
        &labels,
        "1 2 | 1-1 1-2:5",
        &["zero"],
    );
}

#[test]
fn dimacs_vertex_weights_are_labels_on_request() {
    let text = "p edge 3 0\nn 1 0.50\nn 3 2\n";
    assert_reads(text, &with(ThirdColumn::Label), "1:0.5 2 3:2 |", &[]);
    assert_refused(text, &plain(), 2, "no color");
}

#[cfg(feature = "graphml")]
mod graphml {
    use super::*;

    fn file(keys: &str, graph: &str) -> String {
        let namespaces = "xmlns='http://graphml.graphdrawing.org/xmlns' xmlns:y='http://www.yworks.com/xml/graphml'";
        format!("<graphml {namespaces}>{keys}<graph edgedefault='undirected'>{graph}</graph></graphml>")
    }

    #[test]
    fn cytoscape_repeats_its_keys_and_declares_all_for_nodes() {
        let key = |id, kind| format!("<key id='{id}' for='node' attr.name='{id}' attr.type='{kind}'/>");
        let graph = "<node id='a'/><edge source='a' target='a'><data key='w'>2.0</data></edge>";
        let keys = |kind| key("SUID", "long") + &key("SUID", kind) + &key("w", "double");
        assert_reads(file(&keys("long"), graph), &plain().edge_labels(names(&["w"])), "a | a-a:2", &[]);
        assert_refused(file(&keys("string"), graph), &plain(), 1, "two different keys");
    }

    #[test]
    fn yed_groups_are_flattened_and_their_text_is_the_label() {
        let drawn = |text| {
            format!(
                "<data key='d'><y:S><y:NodeLabel>{text}<y:M/></y:NodeLabel><y:NodeLabel>shut</y:NodeLabel></y:S></data>"
            )
        };
        let inner = format!(
            "<graph edgedefault='directed'><node id='a'>{}</node><edge source='a' target='g'/></graph>",
            drawn("pump")
        );
        let text = file(
            "<key id='d' for='node' yfiles.type='nodegraphics'/>",
            &format!("<node id='g'>{}{inner}</node><node id='b'/>", drawn("plant")),
        );
        assert_reads(text, &by("label"), "g:\"plant\" a:\"pump\" b:null | a>g", &["group", "nodegraphics"]);
    }

    #[test]
    fn hexadecimal_reals() {
        let key = "<key id='x' for='node' attr.name='x' attr.type='float'/>";
        for (word, value) in [
            ("0x1.8p+1", "3"),
            ("-0x1.999999999999ap-4", "-0.1"),
            ("0xcp-3", "1.5"),
            ("0x0.0000000000001p-1022", "5e-324"),
        ] {
            let text = file(key, &format!("<node id='a'><data key='x'>{word}</data></node>"));
            assert_reads(text, &by("x"), &format!("a:{value} |"), &[]);
        }
    }

    #[test]
    fn namespaces_tell_which_elements_count() {
        let foreign = "<node id='a'/><y:node id='b'/><node xmlns='urn:notes' id='c'/>";
        assert_reads(file("", foreign), &plain(), "a |", &[]);
        let prefixed = "<g:graphml xmlns:g='http://graphml.graphdrawing.org/xmlns'><g:graph><g:node id='a'/></g:graph></g:graphml>";
        assert_reads(prefixed, &plain(), "a |", &[]);
    }

    #[test]
    fn the_declared_encoding_counts() {
        let text = |encoding: &str, name: &[u8]| {
            let start = format!("<?xml version='1.0' encoding='{encoding}'?>\n<graphml><graph><node id='");
            [start.as_bytes(), name, b"'/></graph></graphml>"].concat()
        };
        assert_reads(text("ISO-8859-1", b"\xe4"), &plain(), "ä |", &[]);
        assert_reads(text("windows-1251", b"\xe4"), &plain(), "д |", &[]);
        assert_reads(text("Shift_JIS", b"\x93\xfa"), &plain(), "日 |", &[]);
        assert_reads(text("ISO-8859-1", "ä".as_bytes()), &plain(), "ä |", &["valid UTF-8"]);
        assert_reads(text("UTF-8", b"\xe4"), &plain(), "ä |", &["Windows-1252"]);
        assert_refused(text("Shift_JIS", b"\x93"), &plain(), 2, "Shift_JIS");
    }
}

#[cfg(feature = "json")]
mod json {
    use super::*;

    #[test]
    fn cytoscape_has_one_list_of_elements() {
        let elements = r#"[{"data": {"source": "a", "target": "b"}}, {"data": {"id": "a"}}, {"group": "nodes", "data": {"id": "b"}}]"#;
        assert_reads(elements, &plain(), "a b | a-b", &[]);
        assert_reads(format!(r#"{{"elements": {elements}}}"#), &plain(), "a b | a-b", &[]);
    }

    #[test]
    fn python_writes_nan_and_infinity() {
        let text = r#"{"nodes": [{"id": "NaN", "x": NaN}, {"id": "b", "x": [-Infinity, "Infinity"]}], "links": []}"#;
        assert_reads(text, &by("x"), "NaN:NaN b:[-Infinity,\"Infinity\"] |", &[]);
    }

    #[test]
    fn links_may_give_places() {
        let graph = |key: &str, ids: [&str; 3], [source, target]: [&str; 2]| {
            let nodes = ids.map(|id| format!(r#"{{"{key}": {id}}}"#)).join(",");
            format!(r#"{{"nodes": [{nodes}], "links": [{{"source": {source}, "target": {target}}}]}}"#)
        };
        assert_reads(graph("id", ["1", "2", "3"], ["1", "2"]), &plain(), "1 2 3 | 1-2", &[]);
        assert_reads(graph("id", ["1", "2", "3"], ["0", "2"]), &plain(), "1 2 3 | 1-3", &["places"]);
        assert_reads(graph("name", ["1", "2", "3"], ["1", "2"]), &plain(), "1 2 3 | 1-2", &["may be places"]);
        assert_reads(
            graph("name", ["\"H\"", "\"O\"", "\"H\""], ["0", "1"]),
            &by("name"),
            "0:\"H\" 1:\"O\" 2:\"H\" | 0-1",
            &[],
        );
        assert_reads(graph("id", ["5", "6", "7"], [r#"{"id": 7}"#, r#"{"id": 6}"#]), &plain(), "5 6 7 | 6-7", &[]);
        assert_refused(graph("id", ["1", "2", "3"], ["0", "3"]), &plain(), 1, "no node has that id");
        assert_refused(graph("id", ["1", "2", "3"], ["\"0\"", "\"2\""]), &plain(), 1, "no node has that id");
    }
}
