//! Permutations, orbits and the Schreier–Sims algorithm.

mod automorphisms;
mod by_point;
mod chain;
mod factor;
mod generators;
mod least;
mod multiply;
mod orbits;
mod order;
mod permutation;
mod permutation_group;
mod schreier_sims;
mod stabilizer;
mod tour;

pub use automorphisms::Automorphisms;
pub(crate) use by_point::ByPoint;
pub use generators::Generator;
pub(crate) use generators::Generators;
pub use least::LeastGenerators;
pub(crate) use orbits::Orbits;
pub(crate) use order::Order;
pub use permutation::Permutation;
pub use permutation_group::PermutationGroup;
pub(crate) use stabilizer::{Sifter, Stabilizer};
pub(crate) use tour::Tour;
