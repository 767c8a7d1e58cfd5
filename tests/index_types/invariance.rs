//! The form depends on the graph alone, also where the vertices use up the index type.

use isotrace::{Scheme, Solver, check::Graphs};

use crate::{cases::for_all, laws::*};

#[test]
fn graphs_that_fill_their_index_type() {
    for_all(30, Graphs::any(254..=255).strategy(), |graph, seed| verified_as::<u8>(graph, Scheme::Auto, seed));
    for_all(2, Graphs::any(65_535..=65_537).strategy(), |graph, seed| {
        let unlimited = || options(Scheme::Auto).max_work(u64::MAX);
        let form = Solver::new(unlimited()).canonical_form(graph)?.graph().clone();
        let copy = shuffled(graph, seed);
        match copy.with_index::<u16>() {
            Ok(narrow) => assert!(answers(&mut Solver::new(unlimited()), &narrow)?.form == form),
            Err(_) => assert!(graph.vertex_count() > 65_535 && solve(&copy, unlimited())?.form == form),
        }
        Ok(())
    });
}
