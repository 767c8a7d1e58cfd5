//! Parts of the library, by example. They share a program, since each program compiles the solver again.

#[cfg(feature = "alloc")]
mod elements;
#[cfg(feature = "rand")]
mod families;
#[cfg(feature = "alloc")]
mod labels;
mod layers;
#[cfg(feature = "petgraph")]
mod petgraph;
#[cfg(feature = "std")]
mod samples;
#[cfg(feature = "serde")]
mod serde;
