//! Permutation groups by the Schreier–Sims algorithm.

use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use super::{
    Generators, Orbits,
    chain::{Chain, RandomElements, Sifted},
    order::product,
};
use crate::{
    Error, Permutation, VertexIndex,
    error::{check_length, check_vertex},
    fallible,
    index::check_count,
    meter::Meter,
    mix::Random,
};

/// A permutation group with a base and a strong generating set. Every answer is exact.
///
/// It compares orders as `BigUint`, which aborts if the allocator refuses. All else is allocated fallibly.
///
/// ```
/// use isotrace::{Permutation, PermutationGroup};
///
/// let turn = Permutation::<u8>::from_cycles(5, [[0, 1, 2, 3, 4]])?;
/// let three_cycle = Permutation::from_cycles(5, [[0, 1, 2]])?;
/// let alternating = PermutationGroup::new(5, &[turn, three_cycle])?;
/// assert_eq!(alternating.order(), 60u32.into());
/// assert!(!alternating.contains(&Permutation::from_cycles(5, [[0, 1]])?)?);
/// assert_eq!(alternating.stabilizer(&[0])?.orbits()?, [0, 1, 1, 1, 1]);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone)]
pub struct PermutationGroup<I = u32> {
    degree: usize,
    chain: Chain<I>,
}

/// The most moves that a random element may land from a base point before it is kept as a shortcut.
const REACH: usize = 6;

impl<I: VertexIndex> PermutationGroup<I> {
    /// The group that these permutations of `degree` points generate.
    ///
    /// Random elements build most of the chain, and Schreier's lemma then proves it complete.
    ///
    /// # Errors
    /// If a permutation has another degree, or `I` is too narrow.
    pub fn new(degree: usize, generators: &[Permutation<I>]) -> Result<Self, Error> {
        check_count::<I>(degree)?;
        generators.iter().try_for_each(|generator| check_length(generator.degree(), degree))?;
        let sparse = sparse(degree, generators.iter().map(Permutation::images))?;
        let mut group = Self { degree, chain: Chain::default() };
        group.absorb_random(&sparse, |_, idle| idle > 8)?;
        for generator in generators {
            while group.absorb(&mut fallible::collect(generator.images.iter().copied())?, usize::MAX)?.is_some() {}
        }
        if group.order() != order_bound(&sparse)? {
            group.complete()?;
        }
        Ok(group)
    }

    /// The group on a base that starts with `prefix`. The order tells when the random phase has found all of it.
    pub(crate) fn of_known_order(generators: &Generators<I>, prefix: &[usize], order: &BigUint) -> Result<Self, Error> {
        let mut group = Self { degree: generators.degree(), chain: Chain::default() };
        for &point in prefix {
            group.extend_base(point)?;
        }
        group.absorb_random(generators, |group, idle| idle > 0 && group.order() == *order)?;
        Ok(group)
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of elements.
    pub fn order(&self) -> BigUint {
        product(self.chain.levels().iter().map(|level| level.orbit.len() as u64))
    }

    /// Whether a permutation belongs to the group.
    ///
    /// # Errors
    /// If it has another degree.
    pub fn contains(&self, permutation: &Permutation<I>) -> Result<bool, Error> {
        check_length(permutation.degree(), self.degree)?;
        let mut residue = Permutation { images: fallible::collect(permutation.images.iter().copied())? };
        Ok(self.chain.strip(&mut residue.images) && residue.is_identity())
    }

    /// Points that only the identity fixes all together.
    pub fn base(&self) -> Vec<usize> {
        self.chain.levels().iter().map(|level| level.point).collect()
    }

    /// Generators such that those which fix the first points of the [`base`](Self::base) generate their stabilizer.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn strong_generators(&self) -> Result<Vec<Permutation<I>>, Error> {
        let mut generators = Vec::new();
        for images in self.generators_from(0) {
            fallible::push(&mut generators, Permutation { images: fallible::collect(images.iter().copied())? })?;
        }
        Ok(generators)
    }

    /// For each point, the least point of its orbit.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn orbits(&self) -> Result<Vec<I>, Error> {
        fallible::collect(orbits_of(&sparse(self.degree, self.generators_from(0))?)?.roots())
    }

    /// The subgroup that fixes each of these points.
    ///
    /// # Errors
    /// If a point is out of range.
    pub fn stabilizer(&self, points: &[usize]) -> Result<Self, Error> {
        points.iter().try_for_each(|&point| check_vertex(point, self.degree))?;
        let rebased = Self::of_known_order(&sparse(self.degree, self.generators_from(0))?, points, &self.order())?;
        let order = product(rebased.chain.levels()[points.len()..].iter().map(|level| level.orbit.len() as u64));
        Self::of_known_order(&sparse(self.degree, rebased.generators_from(points.len()))?, &[], &order)
    }

    fn generators_from(&self, depth: usize) -> impl Iterator<Item = &[I]> {
        self.chain.levels()[depth..].iter().flat_map(|level| level.generators())
    }

    fn extend_base(&mut self, point: usize) -> Result<(), Error> {
        self.chain.push(point, self.degree, &mut Meter::default())?.then_some(()).ok_or(Error::OutOfMemory)
    }

    /// Sifts an element of the group, and returns the level that it was added to, if any.
    fn absorb(&mut self, images: &mut [I], reach: usize) -> Result<Option<usize>, Error> {
        loop {
            match self.chain.sift(images, reach, &mut Meter::default())? {
                Sifted::Added(depth) => return Ok(Some(depth)),
                Sifted::NoRoom => return Err(Error::OutOfMemory),
                Sifted::Through => match (0..self.degree).find(|&point| images[point].get() != point) {
                    Some(moved) => self.extend_base(moved)?,
                    None => return Ok(None),
                },
            }
        }
    }

    /// Absorbs random elements until `done`, which is told how many in a row were known already.
    fn absorb_random(&mut self, generators: &Generators<I>, done: impl Fn(&Self, usize) -> bool) -> Result<(), Error> {
        let (mut elements, mut random) = (RandomElements::default(), Random::default());
        let (mut images, mut idle) = (fallible::filled(self.degree, I::default())?, 0);
        while !done(self, idle) {
            let element = elements.next(generators, &mut random, &mut Meter::default())?;
            images.copy_from_slice(element.ok_or(Error::OutOfMemory)?);
            idle = if self.absorb(&mut images, REACH)?.is_some() { 0 } else { idle + 1 };
        }
        Ok(())
    }

    /// Checks every Schreier generator from the last level up, going back down whenever one is new.
    fn complete(&mut self) -> Result<(), Error> {
        let mut unproven = self.chain.levels().len();
        while unproven > 0 {
            unproven = match self.missing_at(unproven - 1)? {
                Some(mut images) => self.absorb(&mut images, usize::MAX)?.map_or(unproven, |depth| depth + 1),
                None => unproven - 1,
            };
        }
        Ok(())
    }

    /// A coset representative of this level followed by a strong generator, if one such does not sift to the identity.
    fn missing_at(&self, depth: usize) -> Result<Option<Vec<I>>, Error> {
        let level = &self.chain.levels()[depth];
        let mut residue = Permutation::<I>::identity(self.degree)?;
        for point in &level.orbit {
            let mut back = Permutation::identity(self.degree)?;
            level.return_to_base(point.get(), &mut back.images);
            let there = back.inverse()?;
            for generator in self.generators_from(depth) {
                let product = || there.images.iter().map(|image| generator[image.get()]);
                residue.images.clear();
                residue.images.extend(product());
                if !(self.chain.strip(&mut residue.images) && residue.is_identity()) {
                    return fallible::collect(product()).map(Some);
                }
            }
        }
        Ok(None)
    }
}

impl<I: VertexIndex> fmt::Debug for PermutationGroup<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("PermutationGroup");
        fields.field("degree", &self.degree).field("order", &self.order()).field("base", &self.base()).finish()
    }
}

fn sparse<'a, I: VertexIndex>(degree: usize, dense: impl Iterator<Item = &'a [I]>) -> Result<Generators<I>, Error> {
    let (mut generators, mut images) = (Generators::default(), fallible::filled(degree, I::default())?);
    generators.reset(degree);
    for permutation in dense {
        images.copy_from_slice(permutation);
        generators.reserve(degree, &mut Meter::default())?;
        generators.take_images(&mut images, (0..degree).map(I::new));
    }
    Ok(generators)
}

fn orbits_of<I: VertexIndex>(generators: &Generators<I>) -> Result<Orbits<I>, Error> {
    let mut orbits = Orbits::default();
    orbits.reset(generators.degree(), &mut Meter::default())?;
    generators.iter().for_each(|generator| orbits.merge_cycles(generator.cycles()));
    Ok(orbits)
}

/// The most that orbits and parity allow. A chain that reaches it needs no proof, which spares the largest groups.
fn order_bound<I: VertexIndex>(generators: &Generators<I>) -> Result<BigUint, Error> {
    let mut orbits = orbits_of(generators)?;
    let sizes = (0..generators.degree()).map(|point| if orbits.is_root(point) { orbits.size_of(point) } else { 0 });
    let symmetric = product(sizes.flat_map(|size| 2..=size as u64));
    let all_even = generators.iter().all(|generator| (generator.support.len() - generator.cycles().count()) % 2 == 0);
    Ok(symmetric >> u8::from(all_even))
}
