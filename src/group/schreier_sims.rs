//! The Schreier–Sims algorithm, with an image of every point for each strong generator.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::{
    Generators, Orbits,
    chain::{Chain, Level, RandomElements, Sifted},
    order::product,
};
use crate::{Error, Permutation, VertexIndex, fallible, meter::Meter, mix::Random};

#[derive(Clone)]
pub(super) struct DenseGroup<I> {
    degree: usize,
    chain: Chain<I>,
}

/// The most moves that a random element may land from a base point before it is kept as a shortcut.
const REACH: usize = 6;

impl<I: VertexIndex> DenseGroup<I> {
    pub fn new(degree: usize, generators: &[Permutation<I>]) -> Result<Self, Error> {
        let sparse = sparse(degree, generators.iter().map(Permutation::images))?;
        let (mut group, meter) = (Self { degree, chain: Chain::default() }, &mut Meter::default());
        group.absorb_random(&sparse, |_, idle| idle > 8, meter)?;
        for generator in generators {
            while group.absorb(&mut fallible::collect(generator.images.iter().copied())?, usize::MAX, meter)?.is_some()
            {
            }
        }
        if group.order() != order_bound(&sparse)? {
            group.complete(meter)?;
        }
        Ok(group)
    }

    /// The group on a base that starts with `prefix`. The order tells when the random phase has found all of it.
    pub fn of_known_order(
        generators: &Generators<I>,
        prefix: &[usize],
        order: &BigUint,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut group = Self { degree: generators.degree(), chain: Chain::default() };
        for &point in prefix {
            group.extend_base(point)?;
        }
        group.absorb_random(generators, |group, idle| idle > 0 && group.order() == *order, meter)?;
        Ok(group)
    }

    /// The subgroup that fixes these points, of the group with these generators and this order.
    pub fn stabilizer(generators: &Generators<I>, points: &[usize], order: &BigUint) -> Result<Self, Error> {
        let meter = &mut Meter::default();
        let rebased = Self::of_known_order(generators, points, order, meter)?;
        let order = product(rebased.levels()[points.len()..].iter().map(|level| level.orbit.len() as u64));
        Self::of_known_order(&sparse(rebased.degree, rebased.generators_from(points.len()))?, &[], &order, meter)
    }

    pub fn try_clone(&self) -> Result<Self, Error> {
        Ok(Self { degree: self.degree, chain: self.chain.try_clone()? })
    }

    pub fn levels(&self) -> &[Level<I>] {
        self.chain.levels()
    }

    fn order(&self) -> BigUint {
        product(self.levels().iter().map(|level| level.orbit.len() as u64))
    }

    pub fn generators_from(&self, depth: usize) -> impl Iterator<Item = &[I]> {
        self.chain.levels()[depth..].iter().flat_map(|level| level.generators())
    }

    fn extend_base(&mut self, point: usize) -> Result<(), Error> {
        self.chain.push(point, self.degree, &mut Meter::default())?.then_some(()).ok_or(Error::OutOfMemory)
    }

    /// Sifts an element of the group, and returns the level that it was added to, if any.
    fn absorb(&mut self, images: &mut [I], reach: usize, meter: &mut Meter) -> Result<Option<usize>, Error> {
        loop {
            match self.chain.sift(images, reach, meter)? {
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
    fn absorb_random(
        &mut self,
        generators: &Generators<I>,
        done: impl Fn(&Self, usize) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let (mut elements, mut random) = (RandomElements::default(), Random::default());
        let (mut images, mut idle) = (fallible::filled(self.degree, I::default())?, 0);
        while !done(self, idle) {
            let element = elements.next(generators, &mut random, meter)?;
            images.copy_from_slice(element.ok_or(Error::OutOfMemory)?);
            idle = if self.absorb(&mut images, REACH, meter)?.is_some() { 0 } else { idle + 1 };
        }
        Ok(())
    }

    /// Checks every Schreier generator from the last level up, going back down whenever one is new.
    fn complete(&mut self, meter: &mut Meter) -> Result<(), Error> {
        let mut unproven = self.chain.levels().len();
        while unproven > 0 {
            unproven = match self.missing_at(unproven - 1)? {
                Some(mut images) => self.absorb(&mut images, usize::MAX, meter)?.map_or(unproven, |depth| depth + 1),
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
