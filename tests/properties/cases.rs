//! Draws the cases of a property test.

use std::{cell::Cell, env, fmt::Debug};

use isotrace::{Error, Graph, Scheme, check::Graphs};
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed, TestRunner},
};

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Tests a law on values from a strategy, each with a seed of its own.
///
/// Some graphs are exponential for some schemes, so a case may reach the work limit. More than a few is a failure.
#[track_caller]
pub fn for_all<T: Debug>(cases: u64, values: impl Strategy<Value = T>, law: impl Fn(&T, u64) -> Result<(), Error>) {
    let cases = u32::try_from(cases * setting("ISOTRACE_SCALE", 1)).unwrap();
    // Each test gets other graphs than the rest.
    let name = std::thread::current().name().unwrap_or_default().to_owned();
    let seed =
        name.bytes().fold(setting("ISOTRACE_SEED", 0), |seed, byte| seed.wrapping_mul(31).wrapping_add(byte.into()));
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 400,
        ..Config::default()
    };
    let unfinished = Cell::new(0);
    let outcome = TestRunner::new(config).run(&(values, any::<u64>().no_shrink()), |(value, seed)| {
        match law(&value, seed) {
            Err(Error::WorkLimit { .. }) => unfinished.set(unfinished.get() + 1),
            result => result?,
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    println!("{} of {cases} cases reached the work limit", unfinished.get());
    assert!(unfinished.get() <= cases / 10);
}

/// Graphs with a scheme, at sizes that the scheme solves quickly.
pub fn problems() -> impl Strategy<Value = (Graph, Scheme)> {
    prop_oneof![
        1 => (Graphs::any(0..=64).strategy(), Just(Scheme::Auto)),
        2 => (Graphs::any(65..=190).strategy(), Just(Scheme::Auto)),
        4 => (Graphs::any(40..=250).strategy(), Just(Scheme::Latest)),
        2 => (Graphs::any(0..=80).strategy(), Just(Scheme::OneDim)),
        1 => (Graphs::any(0..=40).strategy(), Just(Scheme::TwoDim)),
    ]
}
