//! Structures, and the action of groups on them, against brute force and known counts.
#![cfg(all(feature = "std", feature = "rand"))]

mod action;
#[path = "../embedding/allocator.rs"]
mod allocator;
mod certificates;
mod known;
mod limits;
mod oracle;
mod relations;

use isotrace::{BigUint, Labeling, Solver, structure::Structure};
use xxhash_rust::xxh3::xxh3_64;

fn order(structure: &Structure) -> BigUint {
    structure.automorphisms(&mut Solver::default()).unwrap().order()
}

fn factorial(count: usize) -> BigUint {
    (1..=count).product()
}

/// A fixed source of noise.
fn noise(seed: usize, counter: usize) -> usize {
    (xxh3_64(&((seed as u64) << 32 | counter as u64).to_le_bytes()) >> 33) as usize
}

fn shuffled(structure: &Structure, seed: usize) -> Structure {
    let mut names = Vec::from_iter(0..structure.point_count());
    names.sort_by_key(|&point| noise(seed, point));
    structure.relabeled(&Labeling::from_new_of_old(names).unwrap()).unwrap()
}

/// All lists of `len` numbers below `base`.
fn words(base: usize, len: usize) -> impl Iterator<Item = Vec<usize>> + Clone {
    (0..base.pow(len as u32)).map(move |word| (0..len as u32).map(|place| word / base.pow(place) % base).collect())
}
