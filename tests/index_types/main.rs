//! An index type changes no answer. Each one compiles the engine anew, so only this test program solves with them.
#![cfg(all(feature = "std", feature = "rand"))]

#[cfg(feature = "proptest")]
mod agreement;
#[path = "../embedding/allocator.rs"]
#[allow(dead_code)]
mod allocator;
mod budget;
#[cfg(feature = "proptest")]
#[path = "../properties/cases.rs"]
mod cases;
#[cfg(feature = "proptest")]
mod invariance;
#[cfg(feature = "proptest")]
#[path = "../properties/laws.rs"]
#[allow(dead_code)]
mod laws;
#[path = "../zoo/mod.rs"]
#[allow(dead_code)]
mod zoo;
