//! The order of a generated group, by a deterministic Schreier–Sims that is independent of the solver's.

use alloc::vec::Vec;

use crate::{BigUint, Error, fallible};

/// A permutation as (point, image) pairs, without its fixed points.
pub(super) type Moves = Vec<(usize, usize)>;

/// In points touched: a few seconds, and at most 256 MB of stored permutations.
const MAX_WORK: u64 = 1 << 31;
const STORAGE_COST: usize = 32;

/// Disjoint sets of points, each named by its least.
pub(super) struct Classes(Vec<usize>);

impl Classes {
    pub(super) fn new(count: usize) -> Result<Self, Error> {
        fallible::collect(0..count).map(Self)
    }

    pub(super) fn least(&mut self, mut point: usize) -> usize {
        while self.0[point] != point {
            self.0[point] = self.0[self.0[point]];
            point = self.0[point];
        }
        point
    }

    /// Merges two classes, and tells whether they were two.
    pub(super) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.least(a), self.least(b));
        self.0[a.max(b)] = a.min(b);
        a != b
    }

    /// Entry `p` is the size of the class that `p` names.
    fn sizes(&mut self) -> Result<Vec<usize>, Error> {
        let mut sizes = fallible::filled(self.0.len(), 0)?;
        (0..sizes.len()).for_each(|point| sizes[self.least(point)] += 1);
        Ok(sizes)
    }
}

struct Work(u64);

impl Work {
    fn spend(&mut self, amount: usize) -> Result<(), Error> {
        self.0 += amount as u64;
        if self.0 <= MAX_WORK { Ok(()) } else { Err(Error::WorkLimit { limit: MAX_WORK }) }
    }
}

/// The order of the group that these valid permutations of `0..degree` generate.
pub(super) fn generated_order(degree: usize, mut generators: Vec<Moves>) -> Result<BigUint, Error> {
    let mut work = Work(0);
    let mut factors = Vec::new();
    // The conjugates of the transpositions generate a normal subgroup: the symmetric groups of some blocks.
    // It is the whole kernel of the action on the blocks, so the order is its order times that action's.
    while generators.iter().any(|moves| moves.len() == 2) {
        let mut blocks = transposition_blocks(degree, &generators, &mut work)?;
        blocks.sizes()?.into_iter().flat_map(|size| 2..=size).try_for_each(|k| fallible::push(&mut factors, k))?;
        for moves in &mut generators {
            moves.retain_mut(|(point, image)| {
                *image = blocks.least(*image);
                blocks.least(*point) == *point && point != image
            });
        }
    }
    generators.retain(|moves| !moves.is_empty());

    // Generators that share no point commute, so the rest is a direct product.
    let mut parts = Classes::new(degree)?;
    for moves in &generators {
        for pair in moves {
            parts.join(moves[0].0, pair.0);
        }
    }
    let mut by_part = fallible::collect(generators.iter().map(|moves| (parts.least(moves[0].0), moves)))?;
    by_part.sort_unstable();
    for part in by_part.chunk_by(|a, b| a.0 == b.0) {
        let mut points = fallible::collect(part.iter().flat_map(|(_, moves)| moves.iter().map(|pair| pair.0)))?;
        points.sort_unstable();
        points.dedup();
        let local = |point: usize| points.partition_point(|&other| other < point);
        let mut chain = Chain { levels: Vec::new(), degree: points.len(), work: &mut work };
        for (_, moves) in part {
            let mut images = chain.identity()?;
            moves.iter().for_each(|&(point, image)| images[local(point)] = local(image) as u32);
            chain.extend(images)?;
        }
        chain.levels.iter().try_for_each(|level| fallible::push(&mut factors, level.orbit.len()))?;
    }
    balanced_product(factors)
}

/// The finest partition that the generators preserve and that holds each transposition within a block.
fn transposition_blocks(degree: usize, generators: &[Moves], work: &mut Work) -> Result<Classes, Error> {
    let mut blocks = Classes::new(degree)?;
    for moves in generators.iter().filter(|moves| moves.len() == 2) {
        blocks.join(moves[0].0, moves[0].1);
    }
    loop {
        work.spend(8 * degree)?;
        let sizes = blocks.sizes()?;
        let names = fallible::collect((0..degree).map(|point| blocks.least(point)))?;
        let mut merged = false;
        for moves in generators {
            work.spend(16 * moves.len())?;
            let mut by_block = fallible::collect(moves.iter().map(|&(point, image)| (names[point], image)))?;
            by_block.sort_unstable();
            for moved in by_block.chunk_by(|a, b| a.0 == b.0) {
                let (block, first_image) = moved[0];
                // A block with a fixed point must go to itself.
                let target = if moved.len() < sizes[block] { block } else { first_image };
                moved.iter().for_each(|&(_, image)| merged |= blocks.join(target, image));
            }
        }
        if !merged {
            return Ok(blocks);
        }
    }
}

fn balanced_product(factors: Vec<usize>) -> Result<BigUint, Error> {
    let mut terms = fallible::collect(factors.into_iter().map(BigUint::from))?;
    while terms.len() > 1 {
        terms = fallible::collect(terms.chunks(2).map(|pair| pair.iter().product()))?;
    }
    Ok(terms.pop().unwrap_or(1u32.into()))
}

type Images = Vec<u32>;

/// Makes `first` into the permutation that applies it and then `second`.
fn compose(first: &mut [u32], second: &[u32]) {
    first.iter_mut().for_each(|image| *image = second[*image as usize]);
}

/// A stabilizer chain, built as in Knuth's "Efficient representation of perm groups".
struct Chain<'a> {
    levels: Vec<Level>,
    degree: usize,
    work: &'a mut Work,
}

/// The group that fixes the base points of the levels before.
struct Level {
    /// Each generator, and to how many points of the orbit it has been applied.
    generators: Vec<(Images, usize)>,
    /// The base point first.
    orbit: Vec<usize>,
    /// For each point of the orbit, an element that takes it to the base point. Empty for other points.
    to_base: Vec<Images>,
}

impl Chain<'_> {
    fn identity(&mut self) -> Result<Images, Error> {
        self.work.spend(self.degree)?;
        fallible::collect(0..self.degree as u32)
    }

    /// Adds a generator and restores the invariant: every Schreier generator of a level lies in the next.
    /// Deeper levels are completed first, so that each membership test is exact.
    fn extend(&mut self, generator: Images) -> Result<(), Error> {
        let mut open = usize::from(self.add_if_new(0, generator)?);
        while let Some(depth) = open.checked_sub(1) {
            let level = &mut self.levels[depth];
            self.work.spend(2 * self.degree + level.generators.len())?;
            let Some((generator, applied)) = level.generators.iter_mut().find(|entry| entry.1 < level.orbit.len())
            else {
                open -= 1;
                continue;
            };
            let point = level.orbit[*applied];
            *applied += 1;
            // From the base point to `point`, then along the generator.
            let mut element = fallible::filled(self.degree, 0)?;
            level.to_base[point].iter().zip(&*generator).for_each(|(&from, &to)| element[from as usize] = to);
            let image = generator[point] as usize;
            if level.to_base[image].is_empty() {
                self.work.spend(STORAGE_COST * self.degree)?;
                let mut inverse = fallible::filled(self.degree, 0)?;
                element.iter().zip(0..).for_each(|(&to, from)| inverse[to as usize] = from);
                level.to_base[image] = inverse;
                fallible::push(&mut level.orbit, image)?;
            } else {
                compose(&mut element, &level.to_base[image]);
                open += usize::from(self.add_if_new(depth + 1, element)?);
            }
        }
        Ok(())
    }

    /// Sifts an element from `depth` on, and if it is no member makes what is left a generator at `depth`.
    fn add_if_new(&mut self, depth: usize, mut element: Images) -> Result<bool, Error> {
        for level in &self.levels[depth..] {
            let image = element[level.orbit[0]] as usize;
            if level.to_base[image].is_empty() {
                break;
            } else if image != level.orbit[0] {
                self.work.spend(self.degree)?;
                compose(&mut element, &level.to_base[image]);
            }
        }
        let Some(moved) = (0..).zip(&element).position(|(point, &image)| image != point) else { return Ok(false) };
        self.work.spend(STORAGE_COST * self.degree)?;
        if depth == self.levels.len() {
            self.work.spend(8 * STORAGE_COST * self.degree)?;
            let mut to_base = fallible::filled(self.degree, Vec::new())?;
            to_base[moved] = self.identity()?;
            fallible::push(
                &mut self.levels,
                Level { generators: Vec::new(), orbit: fallible::collect([moved])?, to_base },
            )?;
        }
        fallible::push(&mut self.levels[depth].generators, (element, 0))?;
        Ok(true)
    }
}
