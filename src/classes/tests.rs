use alloc::{vec, vec::Vec};

use crate::{
    ClassTable, Classes, Classify, Error, Graph, GraphBuilder, Label, LabeledGraph, Options, Scheme, SmallGraph,
    Solver,
    format::{Format, Writer},
    structure::{Set, Structure},
};

fn key(graph: &(impl Classify + ?Sized), scheme: Scheme) -> Vec<u8> {
    let mut key = Vec::new();
    graph.append_class_key(&mut Solver::new(Options::default().scheme(scheme)), &mut key).unwrap();
    key
}

fn schemes() -> [Scheme; 4] {
    [Scheme::Auto, Scheme::OneDim, Scheme::TwoDim, Scheme::Auto.fastest()]
}

/// The circulant with the steps 1 and 2, or with 3 and 6, which is isomorphic to it unless 3 divides the order.
fn circulant(order: usize, step: usize) -> Graph {
    Graph::from_edges(order, (0..order).flat_map(|v| [(v, (v + step) % order), (v, (v + 2 * step) % order)])).unwrap()
}

#[test]
fn the_classes_are_as_many_as_the_oeis_says() {
    let count = |directed: bool, order: usize, loops: bool, scheme| {
        let pairs = (0..order).flat_map(|u| (0..order).map(move |v| (u, v)));
        let pairs: Vec<_> = pairs.filter(|&(u, v)| if u == v { loops } else { directed || u < v }).collect();
        let mut classes = Classes::new(Options::default().scheme(scheme));
        for subset in 0..1 << pairs.len() {
            let edges = pairs.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, &pair)| pair);
            let graph = if directed { Graph::from_arcs(order, edges) } else { Graph::from_edges(order, edges) };
            classes.insert(&graph.unwrap()).unwrap();
        }
        classes.len()
    };
    for scheme in schemes() {
        // A000088, A000666 and A000595.
        assert_eq!([count(false, 5, false, scheme), count(false, 3, true, scheme)], [34, 20]);
        assert_eq!(count(true, 3, true, scheme), 104);
    }
}

#[test]
fn a_graph_has_one_key_in_every_type() {
    for (order, scheme) in [16, 17, 62, 64, 65].into_iter().flat_map(|order| schemes().map(|scheme| (order, scheme))) {
        let (graph, expected) = (circulant(order, 3), key(&circulant(order, 1), scheme));
        assert_eq!(key(&graph, scheme), expected);
        assert_eq!(key(&LabeledGraph::from(graph.clone()), scheme), expected);
        for format in [Format::Graph6, Format::Sparse6] {
            let mut line = Vec::new();
            Writer::new(format).write(&graph, &mut line).unwrap();
            assert_eq!(key(line.trim_ascii_end(), scheme), expected);
        }
        let colored = graph.with_colors(&(0..order as u32).map(|v| v % 2).collect::<Vec<_>>()).unwrap();
        assert_ne!(key(&colored, scheme), expected);
        if let Ok(small) = SmallGraph::<64>::try_from(&colored) {
            assert_eq!(key(&small, scheme), key(&colored, scheme));
        }
    }
}

#[test]
fn keys_under_auto_are_the_frozen_forms() {
    let (small, large) = (circulant(20, 1), circulant(70, 1));
    let mut line = Vec::new();
    Writer::new(Format::Graph6).write(small.canonical_form().unwrap().graph(), &mut line).unwrap();
    assert_eq!(key(&small, Scheme::Auto), line.trim_ascii_end());
    for graph in [large, small.with_colors(&[7; 20]).unwrap()] {
        let certificate = graph.canonical_form().unwrap().certificate().unwrap();
        assert_eq!(key(&graph, Scheme::Auto), [&[0], certificate.as_bytes()].concat());
    }
}

#[test]
fn labels_and_edge_colors_count() {
    let bond = Graph::from_edges(2, [(0, 1)]).unwrap();
    let of = |text| LabeledGraph::new(bond.clone(), &[Label::text(text).unwrap()], &[]).unwrap();
    let mut double = GraphBuilder::undirected(2).unwrap();
    double.add_colored_edge(0, 1, 2).unwrap();
    let mut classes = Classes::default();
    assert_eq!(classes.contains(&bond), Ok(false));
    let graphs: [&dyn Classify; 6] = [&of("H"), &of("O"), &bond, &double.build().unwrap(), &of("O"), &"A_"];
    assert_eq!(graphs.map(|graph| classes.classify(graph).unwrap()), [0, 1, 2, 3, 1, 2]);
    assert_eq!(classes.contains(&bond), Ok(true));
}

#[test]
fn structures_have_classes_of_their_own() {
    let pairs = |pairs: [[usize; 2]; 2]| Structure::new(4, Set(pairs.map(Set))).unwrap();
    let (path, matching) = (Graph::from_edges(4, [(0, 1), (1, 2)]).unwrap(), pairs([[0, 1], [2, 3]]));
    let all: [&dyn Classify; 4] = [&pairs([[0, 1], [1, 2]]), &matching, &path, &pairs([[3, 0], [2, 3]])];
    let mut classes = Classes::default();
    assert_eq!(all.map(|each| classes.classify(each).unwrap()), [0, 1, 2, 0]);
}

#[test]
fn numbers_of_several_bytes_come_back() {
    let mut classes = Classes::default();
    for color in (0..600).chain(0..600) {
        let mut vertex = SmallGraph::<1>::undirected(1).unwrap();
        vertex.set_color(0, color).unwrap();
        assert_eq!(classes.classify(&vertex), Ok(color as usize));
    }
}

#[test]
fn limits_and_bad_lines_add_no_class() {
    let mut classes = Classes::new(Options::default().max_work(100));
    assert_eq!(classes.insert("IheA@GUAo"), Err(Error::WorkLimit { limit: 100 }));
    assert_eq!(classes.insert(&circulant(100, 1)), Err(Error::WorkLimit { limit: 100 }));
    for line in ["", "B", "1 2", "Bg\nBw"] {
        assert!(matches!(classes.insert(line), Err(Error::Invalid { .. })), "{line}");
    }
    assert_eq!(classes.insert("@"), Ok(true));
    classes.set_cancel_hook(|_| true);
    assert_eq!((classes.insert("A_"), classes.len()), (Err(Error::Cancelled), 1));
}

#[test]
fn the_table_keeps_keys_and_values_of_any_length_in_order() {
    let lengths = [0, 1, 63, 64, 127, 128, 20_000];
    let pairs = lengths.into_iter().flat_map(|key| lengths.map(|value| (key, value)));
    let entries: Vec<_> = pairs.zip(0..).map(|((key, value), n)| (vec![n; key + 1], vec![!n; value])).collect();
    let mut table = ClassTable::default();
    for (key, value) in &entries {
        assert_eq!(table.insert(key, value), Ok(None));
    }
    for (key, value) in &entries {
        assert_eq!(table.insert(key, b"other").unwrap().as_deref(), Some(&value[..]));
    }
    assert!(table.iter().eq(entries.iter().map(|(key, value)| (&key[..], &value[..]))));
    assert_eq!(table.get(b""), None);
}

#[test]
fn a_full_table_refuses_new_keys_and_knows_the_old() {
    let mut table = ClassTable::with_max_bytes(4096);
    let stored = (0u32..4096).take_while(|key| table.insert(&key.to_le_bytes(), &[]).is_ok()).count();
    assert!((100..4096 / 12).contains(&stored), "{stored}");
    assert_eq!(table.insert(b"one more", &[]), Err(Error::MemoryLimit { limit: 4096 }));
    assert_eq!((table.len(), table.insert(&[0; 4], &[]).unwrap().is_some()), (stored, true));
}
