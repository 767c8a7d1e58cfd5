//! The orbits of the known automorphisms that fix a path of the search tree point by point.
//!
//! They are the orbits of *some* subgroup of the true stabilizer. That makes pruning by them sound, however few
//! automorphisms are known and however the random elements fall.

use alloc::vec::Vec;

use super::{
    Generators, Orbits,
    chain::{Chain, RandomElements, Sifted},
};
use crate::{Result, VertexIndex, meter::Meter, mix::Random};

/// Orbits under the generators that fix a path. Shortening the path only adds to them, so that is cheap.
#[derive(Default)]
pub(crate) struct Stabilizer<I> {
    pub orbits: Orbits<I>,
    path: Vec<I>,
    /// By vertex: whether it is on `path`.
    fixed: Vec<bool>,
    /// Generators that move a vertex of the path, each with that vertex.
    waiting: Vec<(u32, I)>,
    /// How many generators have been looked at.
    seen: usize,
}

impl<I: VertexIndex> Stabilizer<I> {
    pub fn reset(&mut self, degree: usize, meter: &mut Meter) -> Result<()> {
        self.waiting.clear();
        self.seen = 0;
        meter.room(&mut self.path, degree)?;
        meter.fill(&mut self.fixed, degree, false)?;
        self.orbits.reset(degree, meter)
    }

    /// Moves to `path`, whose first `shared` vertices are known to be those of the path before.
    pub fn follow(&mut self, path: &[I], shared: usize, generators: &Generators<I>, meter: &mut Meter) -> Result<()> {
        let shared = shared.min(path.len()).min(self.path.len());
        let shared = shared + path[shared..].iter().zip(&self.path[shared..]).take_while(|(a, b)| a == b).count();
        let shortened = shared < self.path.len();
        self.path.drain(shared..).for_each(|vertex| self.fixed[vertex.get()] = false);
        if shared < path.len() {
            path[shared..].iter().for_each(|vertex| self.fixed[vertex.get()] = true);
            self.path.extend_from_slice(&path[shared..]);
            self.orbits.separate();
            self.waiting.clear();
            self.seen = 0;
        }
        self.take_in(generators, shortened, meter)
    }

    /// Merges by the generators not yet seen, and if the path was shortened by those that waited for that.
    pub fn take_in(&mut self, generators: &Generators<I>, shortened: bool, meter: &mut Meter) -> Result<()> {
        let mut work = 0;
        let mut merge_or_blame = |index: usize| {
            let generator = generators.get(index);
            let moved = generator.support.iter().position(|vertex| self.fixed[vertex.get()]);
            work += moved.unwrap_or(generator.support.len());
            if moved.is_none() {
                self.orbits.merge_cycles(generator.cycles());
            }
            moved.map(|place| generator.support[place])
        };
        if shortened {
            self.waiting.retain_mut(|(index, vertex)| {
                self.fixed[vertex.get()] || merge_or_blame(*index as usize).map(|moved| *vertex = moved).is_some()
            });
        }
        for index in self.seen..generators.len() {
            if let Some(moved) = merge_or_blame(index) {
                meter.push(&mut self.waiting, (index as u32, moved))?;
            }
        }
        self.seen = generators.len();
        meter.tick(work + self.waiting.len() / 4)
    }

    /// Whether some generator moves the path, so that products of generators may fix it unnoticed.
    pub fn may_be_incomplete(&self) -> bool {
        !self.waiting.is_empty()
    }
}

/// Randomized Schreier–Sims on the path as base: finds the products of generators that fix the path.
#[derive(Default)]
pub(crate) struct Sifter<I> {
    chain: Chain<I>,
    elements: RandomElements<I>,
    residue: Vec<I>,
    pub random: Random,
    /// The depth from which the chain seemed to end, and the number of generators then.
    exhausted: Option<(usize, usize)>,
}

impl<I: VertexIndex> Sifter<I> {
    /// This many random elements in a row that teach nothing end the search for more.
    const IDLE_LIMIT: usize = 3;
    const REACH: usize = 5;

    pub fn reset(&mut self) {
        self.chain.truncate(0);
        self.elements.clear();
        self.exhausted = None;
    }

    /// About the work of one [`improve`](Self::improve) at this depth.
    pub fn price(generators: &Generators<I>, depth: usize) -> u64 {
        (Self::IDLE_LIMIT as u64 + 3)
            * (generators.total_support() as u64 / 2 + generators.degree() as u64 * (depth as u64 + 2))
    }

    /// Merges the orbits of a stabilizer by random elements of the group that fix its path.
    pub fn improve(
        &mut self,
        stabilizer: &mut Stabilizer<I>,
        generators: &Generators<I>,
        meter: &mut Meter,
    ) -> Result<()> {
        let (path, degree) = (&stabilizer.path, generators.degree());
        let shared =
            self.chain.levels().iter().zip(path).take_while(|(level, vertex)| level.point == vertex.get()).count();
        if self.exhausted.is_some_and(|(depth, known)| depth <= shared && known == generators.len()) {
            return Ok(());
        }
        self.exhausted = None;
        self.chain.truncate(shared);
        for vertex in &path[shared..] {
            if !self.chain.push(vertex.get(), degree, meter)? {
                return Ok(());
            }
        }
        let mut idle = 0;
        while idle < Self::IDLE_LIMIT {
            self.residue.clear();
            let Some(element) = self.elements.next(generators, &mut self.random, meter)? else { break };
            if !meter.grow_spare(&mut self.residue, degree)? {
                break;
            }
            self.residue.extend_from_slice(element);
            let learned = match self.chain.sift(&mut self.residue, Self::REACH, meter)? {
                Sifted::NoRoom => break,
                Sifted::Added(_) => true,
                Sifted::Through => {
                    let before = stabilizer.orbits.count();
                    let moved = self.residue.iter().enumerate().filter(|(point, image)| *point != image.get());
                    moved.for_each(|(point, image)| _ = stabilizer.orbits.merge(point, image.get()));
                    stabilizer.orbits.count() < before
                }
            };
            idle = if learned { 0 } else { idle + 1 };
        }
        if stabilizer.orbits.count() == degree {
            let last = self.chain.levels().iter().rposition(|level| level.orbit.len() > 1);
            self.exhausted = Some((last.map_or(0, |last| last + 1), generators.len()));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The paper's subtree that nauty cannot prune: (v c)(w b) and (v d)(w b) both move b, but their product fixes it.
    #[test]
    fn products_of_generators_prune_what_no_generator_does() -> Result<()> {
        let [v, w, b, c, d] = [0u8, 1, 2, 3, 4];
        let (mut generators, meter) = (Generators::default(), &mut Meter::default());
        generators.reset(5);
        for other in [c, d] {
            generators.reserve(4, meter)?;
            generators.push_cycle([v, other]);
            generators.push_cycle([w, b]);
            generators.finish_generator();
        }
        let mut stabilizer = Stabilizer::default();
        stabilizer.reset(5, meter)?;
        stabilizer.follow(&[b], 0, &generators, meter)?;
        assert_eq!(stabilizer.orbits.count(), 5);

        let mut sifter = Sifter::default();
        for _ in 0..4 {
            sifter.improve(&mut stabilizer, &generators, meter)?;
        }
        assert!(stabilizer.orbits.roots().eq([v, w, b, v, v]));
        Ok(())
    }
}
