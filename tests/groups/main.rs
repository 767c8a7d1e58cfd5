//! Least generators, random elements and enumeration, each against brute force.

#![cfg(feature = "rand")]

mod enumeration;
mod least;
mod random;
mod samples;
