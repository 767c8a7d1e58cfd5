//! Refinement, target cells and vertex invariants: the parts that shape the search tree.

pub(crate) mod balls;
mod classes;
mod equitable;
pub(crate) mod head_start;
pub(crate) mod invariant;
pub(crate) mod large_first;
mod one_dim;
mod queue;
pub(crate) mod separation;
pub(crate) mod sweeps;
pub(crate) mod target;
pub(crate) mod two_dim;

pub use equitable::EquitablePartition;
pub(crate) use one_dim::{Adjacency, Refiner};
