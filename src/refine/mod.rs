//! Refinement, target cells and vertex invariants: the parts that shape the search tree.

mod equitable;
mod head_start;
pub(crate) mod invariant;
mod one_dim;
mod queue;
pub(crate) mod target;

pub use equitable::EquitablePartition;
pub(crate) use head_start::HeadStart;
pub(crate) use one_dim::{Adjacency, Refiner};
