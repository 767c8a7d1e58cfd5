//! A harness that tests canonical labelers: this crate's, or your own.
//!
//! | To | Use |
//! |---|---|
//! | test this crate on a graph of yours | [`verify`] |
//! | test any canonical-form function on graphs of yours | [`labeler`] |
//! | test it on many hard graphs | `Graphs::test_labeler` (feature `proptest`) |
//! | test an invariant, which need not tell graphs apart | [`invariance`], `Graphs::test_invariance` |
//! | draw hard graphs for a property test or a fuzzer | [`Graphs`] |
//! | check one answer | [`labeling`], [`automorphism`], [`group`] |
//! | get the truth about a small graph | [`brute_force_group`], [`brute_force_isomorphic`] |
//! | get a form from its definition, with no pruning | [`reference_form`] |
//! | do the same for structures | [`verify_structure`], [`Structures`], [`brute_force_isomorphisms`] |
//!
//! The checkers read a graph through its public methods and share no code with the search.
//!
//! ```
//! use isotrace::{Graph, Options, check, families};
//!
//! let graph: Graph = families::paley(13)?;
//! let report = check::verify(&graph, &Options::default(), 10, 0)?;
//! assert!(report.counterexample().is_none() && report.order_confirmed());
//! # Ok::<(), isotrace::Error>(())
//! ```

mod answers;
mod brute_force;
mod counterexample;
mod fault;
mod forms;
mod graphs;
mod order;
mod shrink;
#[cfg(feature = "proptest")]
mod strategy;
mod structures;
mod trials;
mod verify;

pub use answers::{automorphism, group, labeling};
pub use brute_force::{brute_force_group, brute_force_isomorphic};
pub use counterexample::Counterexample;
pub use fault::Fault;
pub use forms::{invariance, labeler};
pub use graphs::Graphs;
pub use structures::{Structures, brute_force_isomorphisms, verify_structure};
pub use verify::{Report, verify};

pub use crate::reference::reference_form;
