//! The serialized shapes, and the checks on the way in.

use std::fmt::Debug;

use isotrace::{
    Certificate, CertificateHash, FORM_VERSION, Graph, GraphBuilder, Labeling, Permutation, Repeats, Scheme,
    SmallGraph, SmallLabeling,
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

#[track_caller]
fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T, shape: Value) {
    assert_eq!(serde_json::to_value(value).unwrap(), shape);
    assert_eq!(&serde_json::from_reader::<_, T>(shape.to_string().as_bytes()).unwrap(), value);
    assert_eq!(&postcard::from_bytes::<T>(&postcard::to_allocvec(value).unwrap()).unwrap(), value);
}

#[track_caller]
fn refused<T: DeserializeOwned + Debug>(shape: Value, cause: &str) {
    let message = serde_json::from_value::<T>(shape).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn values_keep_their_shapes() {
    let mut builder = GraphBuilder::<u16>::directed(2).unwrap().repeats(Repeats::Keep);
    for (from, to, color) in [(1, 0, 4), (1, 0, 4), (0, 0, 0)] {
        builder.add_colored_edge(from, to, color).unwrap();
    }
    let graph = builder.build().unwrap().with_colors(&[7, 0]).unwrap();
    round_trip(&graph, json!({"directed": true, "colors": [7, 0], "edges": [[0, 0, 0], [1, 0, 4], [1, 0, 4]]}));
    let small = SmallGraph::<8>::from_edges(2, [(1, 0)]).unwrap();
    round_trip(&small, json!({"directed": false, "colors": [0, 0], "edges": [[0, 1, 0]]}));

    round_trip(&Permutation::<u8>::from_images([2, 0, 1]).unwrap(), json!([2, 0, 1]));
    round_trip(&Labeling::<u32>::from_new_of_old([2, 0, 1]).unwrap(), json!({"new_of_old": [2, 0, 1]}));
    round_trip(&SmallLabeling::<4>::from_new_of_old([2, 0, 1]).unwrap(), json!({"new_of_old": [2, 0, 1]}));
    round_trip(&Scheme::TwoDim, json!("2d"));

    let certificate = Certificate::from_bytes(&[1, 1, 0x26, 0xc0]).unwrap();
    round_trip(&certificate, json!("010126c0"));
    assert_eq!(postcard::to_allocvec(&certificate).unwrap(), [4, 1, 1, 0x26, 0xc0]);
    round_trip(&certificate.hash128(), json!(certificate.hash128().to_string()));
}

#[test]
fn the_index_type_leaves_no_mark() {
    let narrow = Graph::<u8>::from_edges(200, [(3, 199)]).unwrap();
    let wide: Graph<usize> = postcard::from_bytes(&postcard::to_allocvec(&narrow).unwrap()).unwrap();
    assert_eq!(Ok(wide), narrow.with_index());
}

#[test]
fn results_are_written() {
    let path: Graph = Graph::from_edges(3, [(0, 1), (1, 2)]).unwrap();
    let group = path.automorphisms().unwrap();
    let shape = json!({"order": "2", "orbits": [0, 1, 0], "generators": [[[0, 2]]]});
    assert_eq!(serde_json::to_value(&group).unwrap(), shape);
    assert_eq!(postcard::to_allocvec(&group).unwrap(), [1, b'2', 3, 0, 1, 0, 1, 1, 2, 0, 2]);

    let form = serde_json::to_value(path.canonical_form().unwrap()).unwrap();
    assert_eq!((&form["form_version"], &form["scheme"]), (&json!(FORM_VERSION), &json!("auto")));
    let labeling = serde_json::from_value(form["labeling"].clone()).unwrap();
    assert_eq!(json!(path.relabeled(&labeling).unwrap()), form["graph"]);
}

#[test]
fn bad_values_are_refused() {
    let graph = |count: usize, edges: Value| json!({"directed": false, "colors": vec![0; count], "edges": edges});
    refused::<Graph>(graph(2, json!([[0, 2, 0]])), "vertex 2");
    refused::<Graph<u8>>(graph(256, json!([])), "256 vertices");
    refused::<Graph>(json!({"directed": false, "colors": [], "edges": [], "weights": []}), "weights");
    refused::<SmallGraph<4>>(graph(5, json!([])), "5 vertices");
    for lossy in [json!([[0, 1, 3]]), json!([[0, 1, 0], [1, 0, 0]])] {
        assert!(serde_json::from_value::<SmallGraph<4>>(graph(2, lossy)).is_err());
    }
    refused::<Permutation>(json!([0, 0]), "twice");
    refused::<Labeling>(json!({"new_of_old": [0, 2]}), "vertex 2");
    refused::<Labeling>(json!({"old_of_new": [0, 1]}), "old_of_new");
    refused::<SmallLabeling<4>>(json!({"new_of_old": [1, 1]}), "twice");
    refused::<Scheme>(json!("3d"), "schemes");
    refused::<Certificate>(json!("010126"), "ends too soon");
    refused::<Certificate>(json!("010126c"), "hex digits");
    refused::<Certificate>(json!("010126c1"), "one encoding");
    refused::<Certificate>(json!("7f0126c0"), "later release");
    refused::<CertificateHash>(json!("v1-auto-00"), "32 hex digits");
    // A list that claims 2^60 colors.
    assert!(postcard::from_bytes::<Graph>(&[0, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x10]).is_err());
}
