//! The least generators of a group, which depend on the group and the order of its points alone.
//!
//! Elements that fix more of the first points are less. So the generators come level by level, from the last point to
//! the first: for each image of the point that those before do not reach, the least element that fixes all earlier
//! points and gives that image.
//!
//! Invariant: a factor moves the support of an earlier one only as a whole, and place by place. The stabilizer of some
//! points is therefore the product of their stabilizers in the factors, and a least element can be chosen one factor
//! at a time, from the outside in. A factor chooses by *classes*, the orbits of the factors before it, since those
//! will take a point to the least image in its class.
//!
//! A factor may also turn parallel chains round, and so take a point to a class that the point's stabilizer splits.
//! Then images other than the least of the class are new too.

mod chain;
mod searched;
mod symmetric;

use alloc::vec::Vec;
use core::fmt;

use self::{searched::Searched, symmetric::Symmetric};
use super::{Automorphisms, ByPoint, Generator, Generators, Orbits};
use crate::{
    Error, Options, Result, Stats, VertexIndex, fallible,
    index::compiled_once,
    meter::{Meter, MeterWith},
    sort::Sort,
};

/// The generators that [`Automorphisms::least_generators`] finds.
#[derive(Clone)]
pub struct LeastGenerators<I = u32>(Generators<I>);

impl<I: VertexIndex> LeastGenerators<I> {
    /// The generators, ascending. Each cycle starts at its least vertex, and the cycles ascend by that.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Generator<'_, I>> + Clone {
        self.0.iter()
    }
}

impl<I: VertexIndex> fmt::Debug for LeastGenerators<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<I: VertexIndex> Automorphisms<I> {
    /// The least automorphism, by its list of images, that those before it do not generate; and so on.
    ///
    /// They depend on the group and the order of the vertices alone, so they are the same under every seed, scheme and
    /// release. They are strong generators for the base 0, 1, 2, …, and the ones to use for symmetry breaking.
    ///
    /// ```
    /// use isotrace::Graph;
    ///
    /// let star: Graph = Graph::from_edges(5, (1..5).map(|leaf| (0, leaf)))?;
    /// let least = star.automorphisms()?.least_generators()?;
    /// assert!(least.iter().map(|generator| generator.to_string()).eq(["(3 4)", "(2 3)", "(1 2)"]));
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If memory runs out.
    pub fn least_generators(&self) -> Result<LeastGenerators<I>, Error> {
        self.least_generators_within(&Options::default(), |_| false)
    }

    /// The [`least_generators`](Self::least_generators), under the timeout and the work limit of the options.
    /// `cancel` is called about every millisecond, and ends the call by returning `true`.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn least_generators_within(
        &self,
        options: &Options,
        cancel: impl FnMut(&Stats) -> bool,
    ) -> Result<LeastGenerators<I>, Error> {
        let find = compiled_once!(I, find::<I>, fn(&Automorphisms<I>, &mut Meter) -> Result<Generators<I>>);
        MeterWith::start(options, 0, cancel).outside_budget(|meter| find(self, meter)).map(LeastGenerators)
    }
}

enum Factor<I> {
    Symmetric(Symmetric<I>),
    Searched(Searched<I>),
}

/// A point that a factor can move while it fixes all before it, and the factor's own number for that.
#[derive(Clone, Copy)]
struct Level<I> {
    point: I,
    factor: u32,
    number: u32,
}

/// A way for a level to move its point: an image, and the factor's own number for the class of that.
#[derive(Clone, Copy)]
struct Choice<I> {
    image: I,
    level: Level<I>,
    target: usize,
}

/// The element that is being made least. It is the identity between two generators.
struct Element<I> {
    images: Vec<I>,
    /// The points that the last factor has changed, and their new images until they are written.
    changes: Vec<(I, I)>,
}

impl<I: VertexIndex> Element<I> {
    /// Notes that a point is to have the present image of another.
    fn plan(&mut self, point: I, other: I) {
        self.changes.push((point, self.images[other.get()]));
    }

    fn commit(&mut self) {
        self.changes.iter().for_each(|&(point, image)| self.images[point.get()] = image);
    }
}

fn find<I: VertexIndex>(group: &Automorphisms<I>, meter: &mut Meter) -> Result<Generators<I>> {
    let (degree, mut orbits, mut levels) = (group.generators.degree(), Orbits::default(), Vec::new());
    meter.tick(1)?;
    let mut factors = read_factors(group, &mut orbits, &mut levels, meter)?;
    // A factor lies inside another just if its least point does, which is that of its first level.
    let firsts = || levels.iter().filter(|level| level.number == 0).map(|level| (level.point.get(), level.factor));
    let starting_at = ByPoint::new(degree, firsts)?;
    levels.sort_in_place_by_key(|level| level.point);

    let images = fallible::collect((0..degree).map(I::new))?;
    let mut element = Element { images, changes: fallible::with_capacity(degree)? };
    let (mut generators, mut choices) = (Generators::default(), Vec::new());
    let (mut support, mut inner) = (fallible::with_capacity(degree)?, fallible::with_capacity(factors.len())?);
    generators.reset(degree);
    orbits.separate();
    for levels in levels.chunk_by(|a, b| a.point == b.point).rev() {
        choices.clear();
        for &level in levels {
            let offer = |image, target| fallible::push(&mut choices, Choice { image, level, target });
            match &mut factors[level.factor as usize] {
                Factor::Symmetric(factor) => factor.choices(level.number as usize, &element, offer)?,
                Factor::Searched(factor) => factor.choices(level.number as usize, offer)?,
            }
        }
        meter.tick(4 * choices.len())?;
        // Only the least choice in each orbit of the generators so far can be new.
        choices.retain(|choice| orbits.is_root(choice.image.get()));
        choices.sort_in_place_by_key(|choice| choice.image);
        for &Choice { image, level, target } in &choices {
            if orbits.root(image.get()) == orbits.root(level.point.get()) {
                continue;
            }
            factors[level.factor as usize].minimize(Some((level.number as usize, target)), &mut element, meter)?;
            support.clear();
            support.extend(element.changes.iter().map(|change| change.0));
            inner.clear();
            inner.extend(
                support.iter().flat_map(|point| starting_at.of(point.get())).filter(|&&own| own < level.factor),
            );
            inner.sort_in_place();
            // The level's point is the first that the inner factors place. It gets the image that seems the least.
            let holder = support.iter().find(|point| element.images[point.get()] == image).ok_or(Error::Internal)?;
            element.images[holder.get()] = level.point;
            inner.iter().rev().try_for_each(|&own: &u32| factors[own as usize].minimize(None, &mut element, meter))?;
            element.images[level.point.get()] = image;

            support.sort_in_place();
            generators.reserve(support.len(), meter)?;
            generators.take_images(&mut element.images, support.iter().copied());
            orbits.merge_cycles(generators.get(generators.len() - 1).cycles());
            meter.tick(16 * support.len())?;
        }
    }
    Ok(generators)
}

/// The factors, innermost first. Their levels are added to `levels`.
fn read_factors<I: VertexIndex>(
    group: &Automorphisms<I>,
    classes: &mut Orbits<I>,
    levels: &mut Vec<Level<I>>,
    meter: &mut Meter,
) -> Result<Vec<Factor<I>>> {
    let mut factors = Vec::new();
    let mut places = fallible::filled(group.generators.degree(), None)?;
    classes.reset(group.generators.degree(), meter)?;
    for (numbers, order) in group.factors() {
        let generators = numbers.clone().map(|number| group.generators.get(number));
        let (factor, mut number) = (factors.len() as u32, 0);
        let list = |point| (fallible::push(levels, Level { point, factor, number }), number += 1).0;
        let own = if let Some(order) = order {
            let own = Searched::new(generators.clone(), order, classes, &mut places, meter)?;
            own.base().try_for_each(list)?;
            Factor::Searched(own)
        } else {
            let own = Symmetric::new(group.generators.get(numbers.end - 1), classes)?;
            own.base().try_for_each(list)?;
            Factor::Symmetric(own)
        };
        fallible::push(&mut factors, own)?;
        for generator in generators {
            classes.merge_cycles(generator.cycles());
            meter.tick(8 * generator.support.len())?;
        }
    }
    Ok(factors)
}

impl<I: VertexIndex> Factor<I> {
    /// Puts an element of this factor before `element`, so that the factors inside can make it least.
    ///
    /// With a level and one of its choices, `element` is the identity, and the new one keeps to that coset.
    fn minimize(&mut self, coset: Option<(usize, usize)>, element: &mut Element<I>, meter: &mut Meter) -> Result<()> {
        element.changes.clear();
        match self {
            Self::Symmetric(factor) => factor.minimize(coset, element, meter)?,
            Self::Searched(factor) => factor.minimize(coset, element, meter)?,
        }
        element.commit();
        Ok(())
    }
}
