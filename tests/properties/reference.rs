//! The search against the reference canonizer, which walks the whole tree.

use std::cell::Cell;

use isotrace::check::Graphs;
use proptest::prelude::*;

use crate::{
    for_all,
    laws::{SCHEMES, search_agrees_with_reference, with_edge_colors},
};

#[test]
fn the_search_finds_the_best_leaf_in_every_scheme() {
    for scheme in SCHEMES {
        let colored = Graphs::any(0..=24).strategy().prop_map(|graph| with_edge_colors(&graph));
        let (graphs, compared) =
            (prop_oneof![Graphs::any(0..=24).strategy(), Graphs::any(40..=110).strategy(), colored], Cell::new(0));
        for_all(300, graphs, |graph, _| {
            search_agrees_with_reference(graph, scheme).map(|done| compared.set(compared.get() + u32::from(done)))
        });
        assert!(compared.get() >= 100, "only {} trees of {scheme} were small enough", compared.get());
    }
}
