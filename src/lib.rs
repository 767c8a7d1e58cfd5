//! Canonical labeling and exact automorphism groups of graphs.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod error;
mod mix;
mod scheme;
mod simd;
mod small;

pub use error::Error;
pub use scheme::{FORM_VERSION, Scheme};
pub use small::{SmallGraph, SmallGroup, SmallLabeling, SmallOrder};
#[cfg(feature = "alloc")]
pub use {
    certificate::*,
    graph::{Edge, Graph, GraphBuilder, Labeling, Repeats},
    group::{Automorphisms, Generator, Permutation, PermutationGroup},
    index::VertexIndex,
    num_bigint::BigUint,
    refine::EquitablePartition,
    solver::{CanonicalForm, Options, Solver, Stats},
};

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
#[cfg(feature = "alloc")]
mod marks;
#[cfg(feature = "alloc")]
mod meter;
#[cfg(feature = "alloc")]
mod partition;
#[cfg(feature = "petgraph")]
pub mod petgraph;
#[cfg(feature = "alloc")]
mod reduce;
#[cfg(feature = "alloc")]
mod refine;
#[cfg(feature = "alloc")]
mod search;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "alloc")]
mod solver;
#[cfg(feature = "alloc")]
mod trace;
