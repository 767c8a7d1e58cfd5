//! The seeded property tests. `docs/testing.md` tells how to make them run longer or with another seed.
#![cfg(feature = "proptest")]

mod agreement;
mod cases;
mod cliffs;
mod exhaustive;
#[path = "../zoo/cliffs.rs"]
mod graphs;
mod groups;
mod hard_graphs;
mod harness;
mod invariance;
mod known_orders;
mod labelers;
mod laws;
mod reference;
mod refinement;
mod regressions;
mod round_trips;

use cases::for_all;
