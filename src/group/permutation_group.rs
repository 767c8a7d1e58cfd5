//! Permutation groups as products of factors, each of which costs only the points that it moves.

use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use super::{Automorphisms, Generators, Orbits, factor::Factor, order::product, schreier_sims::DenseGroup};
use crate::{
    Error, Permutation, VertexIndex,
    error::{check_length, check_vertex},
    fallible,
    index::check_count,
    meter::Meter,
    sort::Sort,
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
    /// The innermost first.
    factors: Vec<Factor<I>>,
}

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
        let all = || fallible::collect((0..degree).map(I::new));
        let factor = Factor::chain(all()?, DenseGroup::new(degree, generators)?, all()?)?;
        Ok(Self { degree, factors: fallible::collect([factor])? })
    }

    /// Takes the factors and their orders from the solver, so Schreier–Sims runs only on what was searched.
    pub(super) fn of_graph(group: &Automorphisms<I>, meter: &mut Meter) -> Result<Self, Error> {
        let degree = group.generators.degree();
        let (mut whole, mut orbits) = (Self { degree, factors: Vec::new() }, Orbits::<I>::default());
        // An anchor is the first base point of every factor so far that moves it. Each bundle has one.
        let (mut anchors, mut places) = (fallible::filled(degree, true)?, fallible::filled(degree, None)?);
        orbits.reset(degree, meter)?;
        for (numbers, order) in group.factors() {
            let generators = numbers.clone().map(|number| group.generators.get(number));
            let factor = if let Some(order) = order {
                let mut points = Generators::support_of(generators.clone(), &mut places)?;
                // A chain extends its base by the first point that is moved.
                points.sort_in_place_by_key(|&point| (!anchors[point.get()], point));
                let local = Generators::on_places(generators.clone(), &points, &mut places, meter)?;
                let inner_orbits = fallible::collect(points.iter().map(|point| I::new(orbits.root(point.get()))))?;
                Factor::chain(
                    points,
                    DenseGroup::of_known_order(&local, &[], &product(order.iter().copied()), meter)?,
                    inner_orbits,
                )?
            } else {
                Factor::symmetric(group.generators.get(numbers.end - 1), &anchors)?
            };
            generators.for_each(|generator| orbits.merge_cycles(generator.cycles()));
            factor.points.iter().for_each(|point| anchors[point.get()] = factor.base.first() == Some(point));
            meter.tick(8 * factor.points.len())?;
            fallible::push(&mut whole.factors, factor)?;
        }
        Ok(whole)
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The number of elements.
    pub fn order(&self) -> BigUint {
        product(self.factors.iter().flat_map(Factor::order))
    }

    /// Whether a permutation belongs to the group.
    ///
    /// # Errors
    /// If it has another degree.
    pub fn contains(&self, permutation: &Permutation<I>) -> Result<bool, Error> {
        check_length(permutation.degree(), self.degree)?;
        let mut residue = Permutation { images: fallible::collect(permutation.images.iter().copied())? };
        let (mut places, mut local) =
            (fallible::filled(self.degree, I::default())?, fallible::with_capacity(self.degree)?);
        for factor @ Factor { points, .. } in self.factors.iter().rev() {
            points.iter().enumerate().for_each(|(place, point)| places[point.get()] = I::new(place));
            let place_of = |point: I| Some(places[point.get()]).filter(|place| points.get(place.get()) == Some(&point));
            local.clear();
            local.extend(points.iter().filter_map(|point| place_of(residue.images[point.get()])));
            if local.len() < points.len() || !factor.strip(&mut local)? {
                return Ok(false);
            }
            points.iter().zip(&local).for_each(|(point, image)| residue.images[point.get()] = points[image.get()]);
        }
        Ok(residue.is_identity())
    }

    /// An element that is uniformly random if `below` is: given k, that returns one of `0..k`.
    ///
    /// The same numbers give the same element of one `PermutationGroup`, but not of another that is equal as a group.
    ///
    /// ```
    /// use isotrace::Graph;
    ///
    /// let group = Graph::<u32>::from_edges(1000, [])?.automorphisms()?.to_group()?;
    /// let mut state = 1u64; // With the crate `rand`, pass `|k| rng.random_range(0..k)`.
    /// let shuffle = group.random_element(|k| {
    ///     state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
    ///     (state >> 33) as usize % k
    /// })?;
    /// assert!(group.contains(&shuffle)? && !shuffle.is_identity());
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `below` returns a number that is too large, or memory runs out.
    pub fn random_element(&self, mut below: impl FnMut(usize) -> usize) -> Result<Permutation<I>, Error> {
        let mut checked = |bound: usize| {
            let too_large = Error::Invalid { cause: "a random number is not below its bound" };
            Some(below(bound)).filter(|&number| number < bound).ok_or(too_large)
        };
        let (mut element, mut local) = (Permutation::identity(self.degree)?, fallible::with_capacity(self.degree)?);
        // Each element is one product of an element of each factor.
        for factor @ Factor { points, .. } in &self.factors {
            local.clear();
            local.extend((0..points.len()).map(I::new));
            factor.randomize(&mut local, &mut checked)?;
            local.iter_mut().for_each(|image| *image = element.images[points[image.get()].get()]);
            points.iter().zip(&local).for_each(|(point, &image)| element.images[point.get()] = image);
        }
        Ok(element)
    }

    /// Points that only the identity fixes all together.
    pub fn base(&self) -> Vec<usize> {
        let mut is_listed = alloc::vec![false; self.degree];
        let points = self.factors.iter().rev().flat_map(|factor| &factor.base).map(|point| point.get());
        points.filter(|&point| !core::mem::replace(&mut is_listed[point], true)).collect()
    }

    /// Generators such that those which fix the first points of the [`base`](Self::base) generate their stabilizer.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn strong_generators(&self) -> Result<Vec<Permutation<I>>, Error> {
        let mut generators = Vec::new();
        for factor @ Factor { points, .. } in self.factors.iter().rev() {
            factor.for_each_generator(true, |image| {
                let mut generator = Permutation::identity(self.degree)?;
                points
                    .iter()
                    .enumerate()
                    .for_each(|(place, point)| generator.images[point.get()] = points[image(place)]);
                fallible::push(&mut generators, generator)
            })?;
        }
        Ok(generators)
    }

    /// For each point, the least point of its orbit.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn orbits(&self) -> Result<Vec<I>, Error> {
        let mut orbits = Orbits::default();
        orbits.reset(self.degree, &mut Meter::default())?;
        for factor @ Factor { points, .. } in &self.factors {
            factor.for_each_generator(false, |image| {
                points
                    .iter()
                    .enumerate()
                    .for_each(|(place, point)| _ = orbits.merge(point.get(), points[image(place)].get()));
                Ok(())
            })?;
        }
        fallible::collect(orbits.roots())
    }

    /// The subgroup that fixes each of these points.
    ///
    /// It runs Schreier–Sims on the factors of the group that the points are tied up with, and keeps the others.
    ///
    /// # Errors
    /// If a point is out of range.
    pub fn stabilizer(&self, points: &[usize]) -> Result<Self, Error> {
        points.iter().try_for_each(|&point| check_vertex(point, self.degree))?;
        let (mut places, mut support) = (fallible::filled(self.degree, None)?, fallible::with_capacity(self.degree)?);
        let mut list = |places: &mut [Option<usize>], point: usize| {
            places[point].get_or_insert_with(|| (support.len(), support.push(I::new(point))).0);
        };
        points.iter().for_each(|&point| list(&mut places, point));
        let (mut kept, mut tied) =
            (fallible::with_capacity(self.factors.len() + 1)?, fallible::with_capacity(self.factors.len())?);
        for factor in self.factors.iter().rev() {
            if factor.points.iter().any(|point| places[point.get()].is_some()) {
                factor.points.iter().for_each(|point| list(&mut places, point.get()));
                tied.push(factor);
            } else {
                kept.push(factor.try_clone()?);
            }
        }
        let place = |point: usize| places[point].unwrap_or(0);
        let (mut generators, mut images) = (Generators::default(), Permutation::<I>::identity(support.len())?.images);
        generators.reset(support.len());
        for factor @ Factor { points, .. } in &tied {
            factor.for_each_generator(false, |image| {
                let moved = || points.iter().map(|point| I::new(place(point.get())));
                moved()
                    .enumerate()
                    .for_each(|(own, point)| images[point.get()] = I::new(place(points[image(own)].get())));
                generators
                    .reserve(points.len(), &mut Meter::default())
                    .map(|()| generators.take_images(&mut images, moved()))
            })?;
        }
        let fixed = fallible::collect(points.iter().map(|&point| place(point)))?;
        let group =
            DenseGroup::stabilizer(&generators, &fixed, &product(tied.iter().flat_map(|factor| factor.order())))?;
        kept.reverse();
        kept.push(Factor::chain(fallible::collect(support.iter().copied())?, group, support)?);
        Ok(Self { degree: self.degree, factors: kept })
    }
}

impl<I: VertexIndex> fmt::Debug for PermutationGroup<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("PermutationGroup");
        fields.field("degree", &self.degree).field("order", &self.order()).field("base", &self.base()).finish()
    }
}
