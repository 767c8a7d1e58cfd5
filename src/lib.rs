//! Canonical labeling and exact automorphism groups of graphs, by Adolfo Piperno's Traces algorithm.
//!
//! Use this crate to tell whether graphs are isomorphic, to keep one graph of each isomorphism class, or to find a
//! graph's symmetries. It takes graphs and digraphs with vertex colors, edge colors, loops and parallel edges, has
//! no heuristics to choose, and is `no_std` down to no heap at all.
//!
//! ```
//! use isotrace::{Graph, Options, SmallGraph, Solver};
//!
//! // Isomorphic graphs have equal canonical forms.
//! let path: Graph<u16> = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
//! let shuffled = Graph::from_edges(4, [(2, 0), (0, 3), (3, 1)])?;
//! assert_eq!(path.canonical_form()?, shuffled.canonical_form()?);
//!
//! // A solver has limits, and allocates nothing once warm.
//! let mut solver = Solver::new(Options::default().max_bytes(32 << 10));
//! assert_eq!(solver.automorphisms(&path)?.order(), 2u32.into());
//!
//! // Up to 64 vertices need no heap.
//! let small = SmallGraph::<16>::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
//! assert_eq!(small.automorphisms().orbits(), [0, 1, 1, 0]);
//! # Ok::<(), isotrace::Error>(())
//! ```
//!
//! # Where to look
//!
//! | to | use | feature |
//! |---|---|---|
//! | solve up to 64 vertices with no allocator | [`SmallGraph`] | none |
//! | build any graph | `Graph`, `GraphBuilder` | `alloc` |
//! | put text and numbers on vertices and edges | `LabeledGraph`, `Label` | `alloc` |
//! | canonize what is not a graph: matrices, designs, tables | `structure` | `alloc` |
//! | keep one graph of each isomorphism class | `Classes` | `alloc` |
//! | list all graphs on a few vertices | [`enumerate`] | none |
//! | solve many graphs, or within limits | `Solver`, `Options` | `alloc` |
//! | store or hash a form | `Certificate` | `alloc` |
//! | list all automorphisms or isomorphisms | `Isomorphisms` | `alloc` |
//! | find stabilizers, orbits and colorings up to symmetry | `action` | `alloc` |
//! | refine partitions, or compute with groups | `EquitablePartition`, `PermutationGroup` | `alloc` |
//! | read and write files | `format` | `alloc` |
//! | choose vector instructions at run time, stream, set a timeout | | `std` (default) |
//! | make well-known graphs, and test a canonical form | `families`, `check` | `rand`, `proptest` |
//! | use threads, convert, serialize | `Options::threads`, `petgraph` | `rayon`, `petgraph`, `serde` |
//!
//! # What holds
//!
//! - A form depends on the graph, the [`Scheme`] and [`FORM_VERSION`] alone: not on the index type, the features,
//!   the processor, threads, limits or seeds.
//! - Groups are exact. Every generator is checked against the edges, and hashes only choose what gets compared.
//! - Bad input and limits are an [`Error`], never a panic or a partial answer.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod enumerate;
mod error;
mod goal;
mod mix;
mod rules;
mod scheme;
mod simd;
mod small;
mod word;

#[cfg(feature = "alloc")]
type Result<T, E = Error> = core::result::Result<T, E>;

/// Runs the example in the README.
#[cfg(all(doctest, feature = "alloc"))]
#[doc = include_str!("../README.md")]
struct Readme;

/// Runs the examples in the guide to groups.
#[cfg(all(doctest, feature = "alloc"))]
#[doc = include_str!("../docs/groups.md")]
struct Groups;

pub use error::Error;
pub use scheme::{FORM_VERSION, Scheme};
#[cfg(feature = "latest")]
pub use small::SmallEdgeColoredGraph;
pub use small::{SmallGraph, SmallGroup, SmallLabeling, SmallOrder};
#[cfg(feature = "alloc")]
pub use {
    certificate::*,
    classes::*,
    graph::{Edge, Graph, GraphBuilder, Labeling, Repeats},
    group::{Automorphisms, Generator, LeastGenerators, Permutation, PermutationGroup},
    index::VertexIndex,
    label::{Label, LabelPart, LabeledGraph, Labels},
    num_bigint::BigUint,
    options::{Options, Stats},
    refine::EquitablePartition,
    solver::{CanonicalForm, Isomorphisms, Solver},
};

#[cfg(feature = "alloc")]
pub mod action;
#[cfg(feature = "alloc")]
mod certificate;
#[cfg(feature = "rand")]
pub mod check;
#[cfg(feature = "alloc")]
mod classes;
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
mod label;
#[cfg(feature = "alloc")]
mod marks;
#[cfg(feature = "alloc")]
mod meter;
#[cfg(feature = "alloc")]
mod optional;
#[cfg(feature = "alloc")]
mod options;
#[cfg(feature = "alloc")]
mod partition;
#[cfg(feature = "petgraph")]
pub mod petgraph;
#[cfg(feature = "alloc")]
mod reduce;
#[cfg(feature = "rand")]
mod reference;
#[cfg(feature = "alloc")]
mod refine;
#[cfg(feature = "alloc")]
mod search;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "alloc")]
mod solver;
#[cfg(feature = "alloc")]
mod sort;
#[cfg(feature = "alloc")]
pub mod structure;
#[cfg(feature = "alloc")]
mod trace;
