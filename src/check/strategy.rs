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
    forms::{Labeler, Tally},
    graphs::{MAX_SAMPLED_STEPS, STEP_BYTES},
    trials::{Failure, Trials},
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

    /// Tests any function for [`invariance`](super::invariance()) on that many of these graphs.
    /// [`test_labeler`](Self::test_labeler) also tests that it tells graphs apart, and lets it give up.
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
        mut form: impl FnMut(&Graph) -> F,
    ) -> Result<Option<Counterexample>, Error> {
        let mut labeler = Labeler(|graph: &Graph| Some(form(graph)));
        let mut test = |graphs: &[Graph], trials: &mut Trials| labeler.test(graphs, trials);
        let failure = least_failure(cases, seed, &mut |recipe, trials| trials.run(&[self.build(recipe)?], &mut test))?;
        failure.map(|failure| failure.shrink(&mut test)).transpose()
    }

    /// Tests that a function is a canonical form, as [`labeler`](super::labeler()) does, on that many pairs of these
    /// graphs that are hard to tell apart. The function gives up on a graph by returning `None`.
    ///
    /// ```
    /// use isotrace::{Graph, Options, Solver, check::{Fault, Graphs}};
    ///
    /// let mut solver = Solver::new(Options::default().max_work(100_000));
    /// let form = |graph: &Graph| solver.canonical_form(graph).ok().cloned();
    /// assert!(Graphs::any(0..=40).test_labeler(20, 0, form)?.is_none());
    ///
    /// // The sorted degrees are invariant, but graphs that are not isomorphic share them.
    /// let degrees = |graph: &Graph| {
    ///     let mut degrees = Vec::from_iter((0..graph.vertex_count()).map(|vertex| graph.neighbors(vertex).len()));
    ///     degrees.sort();
    ///     Some(degrees)
    /// };
    /// let counterexample = Graphs::simple(0..=40).test_labeler(100, 0, degrees)?.unwrap();
    /// assert_eq!(counterexample.fault(), Fault::SharedForm);
    /// assert_eq!(degrees(counterexample.graph()), degrees(counterexample.other().unwrap()));
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If more than half of the graphs were skipped, the range of sizes is empty or too large, or memory runs out.
    pub fn test_labeler<F: PartialEq>(
        self,
        cases: usize,
        seed: u64,
        form: impl FnMut(&Graph) -> Option<F>,
    ) -> Result<Option<Counterexample>, Error> {
        let (mut labeler, mut tally) = (Labeler(form), Tally::default());
        let mut test = |recipe: &[u8], trials| labeler.first_failure(&self.build_pair(recipe)?, trials, &mut tally);
        match least_failure(cases, seed, &mut test)? {
            Some(failure) => failure.shrink(&mut |graphs, trials| labeler.test(graphs, trials)).map(Some),
            None => tally.require_most().map(|()| None),
        }
    }
}

type RecipeTest<'a> = &'a mut dyn FnMut(&[u8], Trials) -> Result<Option<Failure<u32>>, Error>;

/// Runs a test on random recipes until one fails, and gives the failure of the simplest recipe that fails alike.
fn least_failure(cases: usize, seed: u64, test: RecipeTest) -> Result<Option<Failure<u32>>, Error> {
    let config = Config { rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new(config);
    for case in 0..cases as u64 {
        let trials = Trials::new(RELABELINGS, seed.wrapping_add(case.wrapping_mul(RELABELINGS as u64)));
        let mut recipe = recipes().new_tree(&mut runner).map_err(|_| Error::Invalid { cause: "no recipe" })?;
        let Some(mut least) = test(&recipe.current(), trials)? else { continue };
        let mut fails = true;
        while if fails { recipe.simplify() } else { recipe.complicate() } {
            let simpler = test(&recipe.current(), trials)?.filter(|simpler| simpler.is_like(&least));
            fails = simpler.map(|simpler| least = simpler).is_some();
        }
        return Ok(Some(least));
    }
    Ok(None)
}
