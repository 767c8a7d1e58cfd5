//! The orbit of a body under a group, breadth first and one step at a time.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Body;
use crate::{Automorphisms, Error, Permutation, Result, Solver, fallible, group::Generators, meter::Meter};

/// A generator takes one member of the orbit to another.
pub(crate) struct Step {
    pub from: usize,
    pub generator: usize,
    pub to: usize,
    pub is_new: bool,
}

pub(crate) struct Walk {
    /// In the order in which they were met.
    pub members: Vec<Body>,
    table: HashTable<usize>,
    hasher: DefaultHashBuilder,
    generators: Generators<u32>,
    /// Steps go through all generators for one member, and then on to the next.
    steps_taken: u64,
    /// The identity between steps.
    images: Vec<u32>,
    /// About the heap that the members hold.
    bytes: usize,
}

impl Walk {
    pub fn new(start: Body, group: &Automorphisms) -> Result<Self> {
        let mut generators = Generators::default();
        generators.assign(&group.generators, &mut Meter::default())?;
        let images = Permutation::identity(start.points as usize)?.images;
        let (table, hasher) = Default::default();
        let mut walk = Self { members: Vec::new(), table, hasher, generators, steps_taken: 0, images, bytes: 0 };
        walk.number(start)?;
        Ok(walk)
    }

    /// The next step, or `None` once the orbit is whole. The members count against the solver's byte budget.
    pub fn step(&mut self, solver: &mut Solver) -> Result<Option<Step>> {
        let (known, count) = (self.members.len(), self.generators.len() as u64);
        if self.steps_taken == known as u64 * count {
            return Ok(None);
        }
        let (from, generator) = ((self.steps_taken / count) as usize, (self.steps_taken % count) as usize);
        self.steps_taken += 1;

        let cycles = self.generators.get(generator);
        solver.tick(64 + 8 * self.members[from].size() + cycles.support.len())?;
        cycles.apply_first(&mut self.images);
        let image = self.members[from].relabeled(&self.images);
        cycles.support.iter().for_each(|&point| self.images[point as usize] = point);
        let to = self.number(image?)?;
        self.check_budget(0, solver)?;
        Ok(Some(Step { from, generator, to, is_new: to == known }))
    }

    /// Counts more bytes that are held for the members.
    pub fn check_budget(&mut self, more: usize, solver: &Solver) -> Result<()> {
        self.bytes = self.bytes.saturating_add(more);
        let limit = solver.options.max_bytes;
        if self.bytes.saturating_add(solver.memory_usage()) > limit {
            Err(Error::MemoryLimit { limit })
        } else {
            Ok(())
        }
    }

    fn number(&mut self, body: Body) -> Result<usize> {
        let Self { members, table, hasher, bytes, .. } = self;
        let hash = hasher.hash_one(&body);
        if let Some(&number) = table.find(hash, |&number| members[number] == body) {
            return Ok(number);
        }
        // Both lists may be half empty, and are copied when they grow.
        *bytes = bytes.saturating_add(3 * (size_of::<Body>() + 2 * size_of::<usize>()) + 4 * body.size());
        fallible::push(members, body)?;
        let rehash = |&number: &usize| hasher.hash_one(&members[number]);
        table.try_reserve(1, rehash).map_err(|_| Error::OutOfMemory)?;
        table.insert_unique(hash, members.len() - 1, rehash);
        Ok(members.len() - 1)
    }
}
