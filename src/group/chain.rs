//! A stabilizer chain with Schreier vectors, and random elements to sift through it.

use alloc::vec::Vec;

use super::Generators;
use crate::{Result, VertexIndex, fallible, meter::Meter, mix::Random};

const OUTSIDE: u32 = u32::MAX;
const ROOT: u32 = u32::MAX - 1;

/// The base point of a level, and its orbit under permutations that fix the base points before it.
#[derive(Clone, Default)]
pub(crate) struct Level<I> {
    pub point: usize,
    /// The level's strong generators, each followed by its inverse, as lists of images.
    moves: Vec<I>,
    /// By point: the move that takes it one step toward the base point.
    steps: Vec<u32>,
    pub orbit: Vec<I>,
}

impl<I: VertexIndex> Level<I> {
    pub fn generators(&self) -> impl Iterator<Item = &[I]> {
        self.moves.chunks_exact(self.steps.len()).step_by(2)
    }

    /// Follows `images` by the moves that take `point`, of the orbit, to the base point. Returns their number.
    pub fn return_to_base(&self, mut point: usize, images: &mut [I]) -> usize {
        let mut length = 0;
        while self.steps[point] != ROOT {
            let step = &self.moves[self.steps[point] as usize * images.len()..][..images.len()];
            images.iter_mut().for_each(|image| *image = step[image.get()]);
            (point, length) = (step[point].get(), length + 1);
        }
        length
    }

    /// The number of moves from `point` to the base point, if it is in the orbit.
    fn distance(&self, mut point: usize) -> Option<usize> {
        let mut length = 0;
        while self.steps[point] < ROOT {
            (point, length) = (self.moves[self.steps[point] as usize * self.steps.len() + point].get(), length + 1);
        }
        (self.steps[point] == ROOT).then_some(length)
    }

    /// Adds a strong generator, for which room was made, and regrows the Schreier tree breadth first.
    fn add(&mut self, images: &[I]) {
        let degree = images.len();
        self.moves.extend_from_slice(images);
        self.moves.extend_from_slice(images);
        let inverse = self.moves.len() - degree;
        images.iter().enumerate().for_each(|(point, image)| self.moves[inverse + image.get()] = I::new(point));
        self.orbit.drain(1..).for_each(|point| self.steps[point.get()] = OUTSIDE);
        let mut place = 0;
        while let Some(point) = self.orbit.get(place).copied() {
            for (index, step) in self.moves.chunks_exact(degree).enumerate() {
                let image = step[point.get()];
                if self.steps[image.get()] == OUTSIDE {
                    self.steps[image.get()] = index as u32 ^ 1;
                    self.orbit.push(image);
                }
            }
            place += 1;
        }
    }
}

/// How a sift ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sifted {
    /// What is left of the permutation fixes every base point.
    Through,
    /// What was left became a strong generator of this level.
    Added(usize),
    /// It should have, but there was no memory to spare.
    NoRoom,
}

/// All its memory is spare memory: the search only prunes with it.
#[derive(Clone, Default)]
pub(crate) struct Chain<I> {
    /// The first `depth` are in use; the others keep their memory.
    levels: Vec<Level<I>>,
    depth: usize,
}

impl<I: VertexIndex> Chain<I> {
    pub fn levels(&self) -> &[Level<I>] {
        &self.levels[..self.depth]
    }

    pub fn try_clone(&self) -> Result<Self> {
        let mut levels = fallible::with_capacity(self.depth)?;
        for Level { point, moves, steps, orbit } in self.levels() {
            let (moves, orbit) = (fallible::collect(moves.iter().copied())?, fallible::collect(orbit.iter().copied())?);
            levels.push(Level { point: *point, moves, steps: fallible::collect(steps.iter().copied())?, orbit });
        }
        Ok(Self { levels, depth: self.depth })
    }

    pub fn truncate(&mut self, depth: usize) {
        self.depth = self.depth.min(depth);
    }

    /// Extends the base, and tells whether there was memory for it.
    pub fn push(&mut self, point: usize, degree: usize, meter: &mut Meter) -> Result<bool> {
        if self.depth == self.levels.len() {
            if !meter.grow_spare(&mut self.levels, 1)? {
                return Ok(false);
            }
            self.levels.push(Level::default());
        }
        let level = &mut self.levels[self.depth];
        level.moves.clear();
        level.steps.clear();
        level.orbit.clear();
        if !(meter.grow_spare(&mut level.steps, degree)? && meter.grow_spare(&mut level.orbit, degree)?) {
            return Ok(false);
        }
        level.steps.resize(degree, OUTSIDE);
        (level.point, level.steps[point]) = (point, ROOT);
        level.orbit.push(I::new(point));
        self.depth += 1;
        Ok(true)
    }

    /// Divides `images` by coset representatives, and tells whether it came to fix every base point.
    pub fn strip(&self, images: &mut [I]) -> bool {
        self.levels().iter().all(|level| {
            let point = images[level.point].get();
            level.steps[point] != OUTSIDE && (level.return_to_base(point, images), true).1
        })
    }

    /// [`strip`](Self::strip), but a permutation that leaves an orbit joins the chain there.
    ///
    /// So does one that lands more than `reach` moves from a base point, which keeps the trees shallow.
    pub fn sift(&mut self, images: &mut [I], reach: usize, meter: &mut Meter) -> Result<Sifted> {
        for (depth, level) in self.levels[..self.depth].iter_mut().enumerate() {
            let point = images[level.point].get();
            if level.distance(point).is_none_or(|distance| distance > reach) {
                if !meter.grow_spare(&mut level.moves, 2 * images.len())? {
                    return Ok(Sifted::NoRoom);
                }
                level.add(images);
                meter.tick(images.len() + level.orbit.len() * (level.moves.len() / images.len()))?;
                return Ok(Sifted::Added(depth));
            }
            meter.tick(1 + level.return_to_base(point, images) * images.len() / 2)?;
        }
        Ok(Sifted::Through)
    }
}

/// A random walk in a group. Each step is a random subproduct of the generators, which leaves any proper
/// subgroup with probability at least one half, followed by an earlier element, which makes the words long.
#[derive(Default)]
pub(crate) struct RandomElements<I> {
    pool: [Vec<I>; 3],
}

impl<I: VertexIndex> RandomElements<I> {
    pub fn clear(&mut self) {
        self.pool.iter_mut().for_each(Vec::clear);
    }

    /// The next element, or `None` if there is no memory to spare.
    pub fn next(&mut self, generators: &Generators<I>, random: &mut Random, meter: &mut Meter) -> Result<Option<&[I]>> {
        for element in self.pool.iter_mut().filter(|element| element.is_empty()) {
            if !meter.grow_spare(element, generators.degree())? {
                return Ok(None);
            }
            element.extend((0..generators.degree()).map(I::new));
        }
        self.pool.swap(0, 1 + random.below(2));
        let [element, other, _] = &mut self.pool;
        generators.iter().filter(|_| random.below(2) == 0).for_each(|generator| generator.apply_first(element));
        element.iter_mut().for_each(|image| *image = other[image.get()]);
        meter.tick(generators.total_support() / 2 + generators.degree())?;
        Ok(Some(element))
    }
}
