//! Permutations, orbits and the Schreier–Sims algorithm.

mod permutation;

pub use permutation::Permutation;
