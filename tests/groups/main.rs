//! Least generators, random elements and enumeration, each against brute force.

#![cfg(feature = "rand")]

mod chains;
mod enumeration;
mod least;
#[cfg(all(feature = "cli", unix))]
mod page;
mod random;
mod samples;
