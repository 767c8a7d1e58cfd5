//! Canonical labeling and exact automorphism groups of graphs.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod error;
mod scheme;

pub use error::Error;
pub use scheme::{FORM_VERSION, Scheme};

/// Declares items that need a heap.
macro_rules! with_alloc {
    ($($item:item)*) => { $(#[cfg(feature = "alloc")] $item)* };
}

with_alloc! {
    pub use certificate::*;
    pub use graph::{Edge, Graph, GraphBuilder, Labeling, Repeats};
    pub use group::Permutation;
    pub use index::VertexIndex;
    pub use num_bigint::BigUint;
}

#[cfg(feature = "alloc")]
mod certificate;
#[cfg(feature = "rand")]
pub mod check;
#[cfg(feature = "alloc")]
mod fallible;
#[cfg(feature = "rand")]
pub mod families;
#[cfg(feature = "alloc")]
pub mod format;
#[cfg(feature = "alloc")]
mod graph;
#[cfg(feature = "alloc")]
mod group;
#[cfg(feature = "alloc")]
mod index;
#[cfg(feature = "petgraph")]
pub mod petgraph;
#[cfg(feature = "serde")]
mod serde;
