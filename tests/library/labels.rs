//! Labels: their values, their stored bytes, and forms that compare across graphs.

use isotrace::{
    Certificate, CertificateHash, Error, Graph, GraphBuilder, Label, LabeledGraph, Labeling, Options, Repeats, Scheme,
    Solver,
};

fn text(text: &str) -> Label {
    Label::text(text).unwrap()
}

fn number(word: &str) -> Label {
    Label::number(word).unwrap()
}

fn tuple(items: &[Label]) -> Label {
    Label::tuple(items).unwrap()
}

/// No two are equal.
fn one_of_each_kind() -> Vec<Label> {
    let mut labels = vec![Label::none().unwrap(), Label::boolean(false).unwrap(), Label::boolean(true).unwrap()];
    labels.extend(["0", "1", "-12", "4294967296", "0.5", "-inf", "nan"].map(number));
    labels.extend(["", "1", "é\"\n."].map(text));
    labels.extend([tuple(&[]), tuple(&[number("1")]), tuple(&[tuple(&[]), text("C"), tuple(&[number("1")])])]);
    labels
}

fn labeled(directed: bool, vertices: &[Label], edges: &[(usize, usize, Label)]) -> LabeledGraph {
    let builder = if directed { GraphBuilder::directed(0) } else { GraphBuilder::undirected(0) };
    let mut builder = builder.unwrap().repeats(Repeats::Keep);
    (0..vertices.len()).for_each(|vertex| _ = builder.add_vertex(vertex as u32).unwrap());
    edges.iter().zip(0..).for_each(|(&(from, to, _), color)| builder.add_colored_edge(from, to, color).unwrap());
    let edge_labels: Vec<Label> = edges.iter().map(|edge| edge.2.clone()).collect();
    LabeledGraph::new(builder.build().unwrap(), vertices, &edge_labels).unwrap()
}

fn certificate(graph: &LabeledGraph) -> Certificate {
    graph.certificate(&mut Solver::default()).unwrap()
}

#[test]
fn numbers_are_equal_if_their_values_are() {
    for (word, real) in [("+007", 7.0), ("-0", 0.0), ("0.0", -0.0), (" -3e2 ", -300.0), ("NaN", -f64::NAN), (".5", 0.5)]
    {
        assert_eq!(Label::number(word), Label::real(real), "{word}");
    }
    assert_eq!(Label::real(2f64.powi(70)).unwrap(), number("1180591620717411303424"));
    assert_ne!(Label::real(2f64.powi(70)).unwrap(), number("1180591620717411303425"));
    assert_eq!(Label::integer(i64::MIN), Label::real(i64::MIN as f64));
    assert_eq!(Label::real(f64::MIN).unwrap().to_string().len(), 310);
    for word in ["", "-", "1,5", "0x1", "--1", "one"] {
        assert!(Label::number(word).is_err(), "{word}");
    }
}

#[test]
fn text_loses_only_the_white_space_at_its_ends() {
    assert_eq!(text("\u{a0}\ta b\r\n"), text("a b"));
    assert_ne!(text("a b"), text("a  b"));
    assert_ne!(text("a"), text("A"));
    assert_ne!(text("\u{e9}"), text("e\u{301}"));
}

#[test]
fn labels_print_as_json() {
    assert_eq!(
        tuple(&one_of_each_kind()).to_string(),
        r#"[null,false,true,0,1,-12,4294967296,0.5,-Infinity,NaN,"","1","é\"\u000a.",[],[1],[[],"C",[1]]]"#
    );
}

/// These bytes are stored by users. Never change them.
#[test]
fn the_bytes_are_as_specified() {
    let bond = labeled(false, &[text("O"), text("C")], &[(0, 1, number("1.5"))]);
    assert_eq!(certificate(&bond).to_string(), "0001407d700605014305014f0706043ff800000000000007");
    assert_eq!(certificate(&bond).hash128().to_string(), "v1-auto-1e99935f9926645ddefa7f4550f5dae8");

    let long = "x".repeat(130);
    let all = labeled(true, &[tuple(&one_of_each_kind())], &[(0, 0, text(&long))]);
    let expected = [
        "00 01 18 5c",
        "06 06 00 01 02 030130 030131 03032d3132 030a34323934393637323936",
        "043fe0000000000000 04fff0000000000000 047ff8000000000000 0500 050131 0505c3a9220a2e",
        "0607 0603013107 06 0607 050143 0603013107 07 07 07",
        &format!("06 058201{} 07", "78".repeat(130)),
    ];
    let stored: Certificate = expected.concat().replace(' ', "").parse().unwrap();
    assert_eq!(certificate(&all), stored);
    assert_eq!(stored.to_labeled_graph(), Ok(all));
}

#[test]
fn every_label_makes_another_graph() {
    let labels = one_of_each_kind();
    let pairs = labels.iter().flat_map(|vertex| labels.iter().map(move |edge| (vertex, edge)));
    let graphs: Vec<_> = pairs
        .map(|(vertex, edge)| labeled(false, &[vertex.clone(), vertex.clone()], &[(0, 1, edge.clone())]))
        .collect();
    let hashes: std::collections::HashSet<_> = graphs.iter().map(|graph| certificate(graph).hash128()).collect();
    assert_eq!(hashes.len(), labels.len() * labels.len());
    for pair in graphs.windows(2) {
        assert_eq!(pair[0].isomorphism(&pair[1], &mut Solver::default()), Ok(None));
    }
}

#[test]
fn whole_numbers_that_fit_are_colors() {
    let graph = labeled(false, &[number("6.0"), number("4294967295")], &[(0, 1, number("0"))]);
    let colored = Graph::from_edges(2, [(0, 1)]).unwrap().with_colors(&[6, u32::MAX]).unwrap();
    assert_eq!(certificate(&graph), colored.canonical_form().unwrap().certificate().unwrap());
    assert_eq!(graph, colored.into());
}

#[test]
fn forms_do_not_depend_on_the_order_of_vertices_edges_or_labels() {
    let labels = one_of_each_kind();
    let mut counter = 0u64;
    let mut below = |bound: usize| {
        counter += 1;
        xxhash_rust::xxh3::xxh3_64(&counter.to_le_bytes()) as usize % bound
    };
    for round in 0..600 {
        let (count, first, kinds) = (1 + below(7), below(labels.len()), 1 + below(3));
        let pick = |offset: usize| labels[(first + offset) % labels.len()].clone();
        let vertices: Vec<_> = (0..count).map(|_| pick(below(kinds))).collect();
        let edges: Vec<_> = (0..below(12)).map(|_| (below(count), below(count), pick(below(kinds)))).collect();
        let mut names: Vec<usize> = (0..count).collect();
        (1..count).for_each(|last| names.swap(last, below(last + 1)));
        let renaming = Labeling::<u32>::from_new_of_old(names.iter().copied()).unwrap();
        let moved_vertices: Vec<_> = renaming.old_of_new().iter().map(|&old| vertices[old as usize].clone()).collect();
        let moved_edges: Vec<_> =
            edges.iter().rev().map(|(a, b, label)| (names[*a], names[*b], label.clone())).collect();
        let graph = labeled(round % 2 == 0, &vertices, &edges);
        let moved = labeled(round % 2 == 0, &moved_vertices, &moved_edges);
        assert_eq!(graph.relabeled(&renaming).as_ref(), Ok(&moved));
        for (label, &color) in vertices.iter().zip(graph.graph().colors()) {
            assert_eq!(graph.labels().of_vertex_color(color).as_ref(), Ok(label));
        }

        let scheme = [Scheme::Auto, Scheme::OneDim, Scheme::TwoDim][round % 3];
        let mut solver = Solver::new(Options::default().scheme(scheme));
        let stored = graph.certificate(&mut solver).unwrap();
        assert_eq!(Certificate::from_bytes(stored.as_bytes()), moved.certificate(&mut solver));
        assert_eq!(stored.to_labeled_graph(), moved.canonical_form(&mut solver));
        assert_eq!(stored.to_graph::<u32>().is_ok(), graph.labels().is_empty());
        assert_eq!((stored.scheme(), stored.form_version()), (scheme, 1));
        assert_eq!(CertificateHash::of_bytes(stored.as_bytes()), Ok(stored.hash128()));
        assert_eq!(graph.relabeled(&graph.isomorphism(&moved, &mut solver).unwrap().unwrap()), Ok(moved));
    }
}

#[test]
fn damaged_bytes_never_give_the_same_graph() {
    let graph = labeled(false, &one_of_each_kind(), &[(0, 1, text("a")), (1, 2, number("2.5"))]);
    let stored = certificate(&graph);
    let mut bytes = stored.as_bytes().to_vec();
    assert!((0..bytes.len()).all(|length| Certificate::from_bytes(&bytes[..length]).is_err()));
    assert!(Certificate::from_bytes(&[&bytes[..], &[7]].concat()).is_err());
    for bit in 0..bytes.len() * 8 {
        bytes[bit / 8] ^= 1 << (bit % 8);
        if let Ok(other) = Certificate::from_bytes(&bytes) {
            assert!(other.scheme() != stored.scheme() || other.to_labeled_graph::<u32>() != stored.to_labeled_graph());
        }
        bytes[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn a_graph_has_one_encoding() {
    let with_table = |table: &str| format!("00010058{table}0607").parse::<Certificate>();
    assert_eq!(with_table("0605016107"), Ok(certificate(&labeled(false, &[text("a")], &[]))));
    let second_encodings = [
        ("0607", "no table"),
        ("0603013507", "a color"),
        ("0605016105016207", "an unused label"),
        ("060581006107", "a long length"),
        ("060502206107", "white space"),
        ("0603022d3007", "minus zero"),
        ("0603032d303107", "a leading zero"),
        ("0604bff000000000000007", "a whole real"),
        ("06047ff800000000000107", "another NaN"),
        ("050161", "no tuple"),
    ];
    for (table, fault) in second_encodings {
        assert!(with_table(table).is_err(), "{fault}");
    }
}

#[test]
fn deep_tuples_need_no_stack() {
    let depth = 300_000;
    let stored: Certificate = format!("00010058{}{}0607", "06".repeat(depth), "07".repeat(depth)).parse().unwrap();
    assert_eq!(stored.to_labeled_graph::<u8>().unwrap().labels().vertex_table()[0].to_string().len(), 2 * depth - 2);
}

#[test]
fn colors_and_labels_must_belong_together() {
    let colored = Graph::<u32>::from_edges(2, [(0, 1)]).unwrap().with_colors(&[0, 2]).unwrap();
    assert!(matches!(LabeledGraph::new(colored.clone(), &[text("a"), text("b")], &[]), Err(Error::Invalid { .. })));
    let other = labeled(false, &[text("a"), text("b"), text("c")], &[]);
    assert!(other.labels().certificate(&colored.canonical_form().unwrap()).is_err());
    assert!(other.labels().of_vertex_color(3).is_err());
}
