//! The memory that a solve takes depends on the index type, and so does the documented budget.

use isotrace::{Graph, Options, Scheme, Solver, VertexIndex};

use crate::{allocator::watch, zoo};

#[test]
fn the_documented_budget_is_enough_for_narrow_and_wide_indices() {
    fn check<I: VertexIndex>(name: &str, graph: &Graph, scheme: Scheme, expected: &Graph) {
        let Ok(graph) = graph.with_index::<I>() else { return };
        let budget = Solver::sufficient_bytes(&graph);
        let mut solver = Solver::new(Options::default().scheme(scheme).max_bytes(budget));
        let (form, account) = watch(|| solver.canonical_form(&graph));
        assert_eq!(form.and_then(|form| form.graph().with_index()).as_ref(), Ok(expected), "{name} in {scheme}");
        assert!(account.peak_bytes <= budget, "{name} in {scheme}");
    }
    for (name, graph) in zoo::graphs().unwrap() {
        for &scheme in Scheme::ALL {
            let mut unlimited = Solver::new(Options::default().scheme(scheme));
            let expected = unlimited.canonical_form(&graph).unwrap().graph();
            for check in [check::<u8>, check::<u32>, check::<usize>] {
                check(name, &graph, scheme, expected);
            }
        }
    }
}
