//! Permutations, orbits and the Schreier–Sims algorithm.

mod automorphisms;
mod chain;
mod generators;
mod multiply;
mod orbits;
mod order;
mod permutation;
mod schreier_sims;
mod stabilizer;

pub use automorphisms::Automorphisms;
pub use generators::Generator;
pub(crate) use generators::Generators;
pub(crate) use orbits::Orbits;
pub(crate) use order::Order;
pub use permutation::Permutation;
pub use schreier_sims::PermutationGroup;
pub(crate) use stabilizer::{Sifter, Stabilizer};
