//! Parts of the library, by example.

#[cfg(feature = "alloc")]
mod editing;
#[cfg(feature = "alloc")]
mod elements;
#[cfg(feature = "rand")]
mod families;
#[cfg(all(feature = "rand", feature = "latest"))]
mod growth;
#[cfg(feature = "alloc")]
mod labels;
mod layers;
#[cfg(all(feature = "rand", feature = "latest"))]
mod one_search;
#[cfg(feature = "petgraph")]
mod petgraph;
#[cfg(feature = "std")]
mod samples;
#[cfg(feature = "serde")]
mod serde;
