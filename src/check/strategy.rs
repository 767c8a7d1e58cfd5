//! [`Graphs`] as proptest strategies.

use alloc::vec::Vec;

use proptest::{
    collection::vec,
    prelude::{Strategy, any},
    strategy::ValueTree,
    test_runner::{Config, RngSeed, TestRunner},
};

use super::{
    Counterexample, Graphs,
    graphs::{MAX_SAMPLED_STEPS, STEP_BYTES},
    invariance::{compare_forms, find_counterexample, run_test},
};
use crate::{Error, Graph};

const RELABELINGS: usize = 4;

/// Recipes shrink by losing steps, and toward lower bytes, which mean smaller and plainer graphs.
fn recipes() -> impl Strategy<Value = Vec<u8>> {
    let step = any::<[u8; STEP_BYTES]>;
    (step(), vec(step(), 1..=MAX_SAMPLED_STEPS)).prop_map(|(head, steps)| [&head, steps.as_flattened()].concat())
}

impl Graphs {
    /// A strategy for these graphs.
    ///
    /// ```
    /// use isotrace::check::Graphs;
    /// use proptest::prelude::*;
    ///
    /// proptest!(ProptestConfig::with_cases(20), |(graph in Graphs::any(0..=20).strategy())| {
    ///     let form = graph.canonical_form()?;
    ///     prop_assert_eq!(form.graph().canonical_form()?, form);
    /// });
    /// ```
    pub fn strategy(self) -> impl Strategy<Value = Graph> {
        recipes().prop_filter_map("the range of sizes is empty or too large", move |recipe| self.build(&recipe).ok())
    }

    /// A strategy for pairs that are hard to tell apart, as from [`build_pair`](Self::build_pair).
    pub fn pair_strategy(self) -> impl Strategy<Value = [Graph; 2]> {
        recipes()
            .prop_filter_map("the range of sizes is empty or too large", move |recipe| self.build_pair(&recipe).ok())
    }

    /// Tests any canonical-form function for [`invariance`](super::invariance()) on that many of these graphs.
    ///
    /// A failure is shrunk twice: first the recipe, which keeps the graph's structure, and then the graph itself.
    ///
    /// ```
    /// use isotrace::{Graph, check::Graphs};
    ///
    /// // Sorting by degree is no canonical form: ties are broken by vertex number.
    /// fn by_degree(graph: &Graph) -> Graph {
    ///     let mut order: Vec<usize> = (0..graph.vertex_count()).collect();
    ///     order.sort_by_key(|&vertex| graph.neighbors(vertex).len());
    ///     graph.relabeled(&isotrace::Labeling::from_old_of_new(order).unwrap()).unwrap()
    /// }
    /// let counterexample = Graphs::simple(0..=40).test_invariance(100, 0, by_degree)?.unwrap();
    /// assert_ne!(by_degree(counterexample.graph()), by_degree(counterexample.relabeled()));
    /// assert!(counterexample.graph().vertex_count() <= 5);
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the range of sizes is empty or too large, or memory runs out.
    pub fn test_invariance<F: PartialEq>(
        self,
        cases: usize,
        seed: u64,
        form: impl FnMut(&Graph) -> F,
    ) -> Result<Option<Counterexample>, Error> {
        let config = Config { rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() };
        let mut runner = TestRunner::new(config);
        let mut test = compare_forms(form);
        for case in 0..cases as u64 {
            let seed = seed.wrapping_add(case.wrapping_mul(RELABELINGS as u64));
            let mut recipe = recipes().new_tree(&mut runner).map_err(|_| Error::Invalid { cause: "no recipe" })?;
            let mut failing = None;
            loop {
                let graph = self.build(&recipe.current())?;
                let fails = run_test(&graph, RELABELINGS, seed, &mut test)?.is_some();
                if fails {
                    failing = Some(graph);
                }
                if failing.is_none() || !(if fails { recipe.simplify() } else { recipe.complicate() }) {
                    break;
                }
            }
            if let Some(graph) = failing {
                return find_counterexample(&graph, RELABELINGS, seed, test);
            }
        }
        Ok(None)
    }
}
