//! What is written reads back as the same graph.

use std::cell::Cell;

use isotrace::{
    Graph, SmallGraph,
    check::Graphs,
    format::{Format, Writer},
};

use crate::{for_all, laws::*};

#[test]
fn formats() {
    for &format in Format::ALL {
        let written = Cell::new(0);
        for_all(150, Graphs::any(0..=70).strategy(), |graph, _| {
            written.update(|count| count + usize::from(text_round_trips(graph, format)));
            Ok(())
        });
        assert!(written.get() >= 30, "{format} refuses nearly every graph");
    }
}

#[test]
fn graph6_without_a_heap() {
    for_all(300, Graphs::simple(0..=64).strategy(), |graph, _| {
        let (mut line, mut buffer) = (Vec::new(), [0; 340]);
        Writer::new(Format::Graph6).write(graph, &mut line)?;
        let small = SmallGraph::<64>::from_graph6(line.trim_ascii_end())?;
        assert_eq!(Graph::try_from(&small)?, *graph);
        let length = small.write_graph6(&mut buffer)?;
        assert_eq!(&buffer[..length], line.trim_ascii_end());
        Ok(())
    });
}

#[test]
fn certificates() {
    for_all(200, Graphs::any(0..=130).strategy(), |graph, seed| {
        certificate_round_trips(graph, SCHEMES[if graph.vertex_count() < 30 { seed as usize % 3 } else { 0 }])
    });
}
