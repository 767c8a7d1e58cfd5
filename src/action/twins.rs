//! *Twins* are two points that an element swaps while it fixes all others. A class of twins is permuted in every way.
//!
//! So a group is the product of those symmetric groups and of its *straight* elements, which keep the order within classes.

use alloc::vec::Vec;

use hashbrown::HashSet;

use crate::{
    Automorphisms, Error, Generator, Result, Solver, fallible, group::Orbits, meter::Meter, sort::Sort,
    structure::divide,
};

pub(super) const MOST_POINTS: usize = 64;

/// The image of each point.
pub(super) type Element = [u8; MOST_POINTS];

fn images_of(generator: Generator<'_>) -> Element {
    let mut images = core::array::from_fn(|point| point as u8);
    generator.moved().for_each(|(point, image)| images[point] = image as u8);
    images
}

pub(super) struct Twins {
    /// By point: the least of its class.
    classes: Vec<u32>,
    /// By point: the one before it in its class, or itself if it is the first.
    pub before: Vec<u32>,
}

impl Twins {
    /// The classes that the swaps among the generators show. To miss some twins would only cost time.
    /// The group must be trivial or have few points.
    pub fn new(group: &Automorphisms) -> Result<Self> {
        let (degree, mut classes) = (group.orbits().len(), Orbits::<u32>::default());
        classes.reset(degree, &mut Meter::default())?;
        group.generators().filter(|swap| swap.support.len() == 2).for_each(|swap| classes.merge_cycles(swap.cycles()));
        // The images of twins are twins. In the end each generator maps classes onto classes.
        let mut count = degree;
        while core::mem::replace(&mut count, classes.count()) > classes.count() {
            for images in group.generators().map(images_of) {
                for point in 0..degree {
                    let twin = classes.root(point);
                    classes.merge(images[point].into(), images[twin].into());
                }
            }
        }
        let (classes, mut latest) = (fallible::collect(classes.roots())?, fallible::collect(0..degree as u32)?);
        let before = (0..).zip(&classes).map(|(point, &class)| core::mem::replace(&mut latest[class as usize], point));
        Ok(Self { before: fallible::collect(before)?, classes })
    }

    /// The points that some straight element moves, and the others. The orbit of one of the others is its class.
    ///
    /// The first come orbit by orbit. The comparison with an image is then mostly settled near the root of the search.
    pub fn moved_and_fixed(&self, group: &Automorphisms) -> Result<(Vec<usize>, Vec<usize>)> {
        let (orbits, points) = (group.orbits(), 0..self.classes.len());
        let mut is_split = fallible::filled(points.len(), false)?;
        points.clone().for_each(|point| is_split[orbits[point] as usize] |= self.classes[point] != orbits[point]);
        let those =
            |moved| fallible::collect(points.clone().filter(|&point| is_split[orbits[point] as usize] == moved));
        let mut moved = those(true)?;
        moved.sort_in_place_by_key(|&point| (orbits[point], point));
        Ok((moved, those(false)?))
    }

    /// The number of straight elements, or `u64::MAX` if it is greater.
    pub fn count_straight(&self, group: &Automorphisms) -> Result<u64> {
        let mut factors = fallible::collect(group.order.words.iter().copied())?;
        let mut sizes = fallible::filled(self.classes.len(), 0)?;
        for &class in &self.classes {
            sizes[class as usize] += 1;
            divide(&mut factors, sizes[class as usize]);
        }
        Ok(factors.into_iter().fold(1, u64::saturating_mul))
    }

    /// The straight element that moves the classes as this one does.
    fn straighten(&self, mut images: Element) -> Element {
        for (point, &before) in self.before.iter().enumerate() {
            let class = self.classes[usize::from(images[point])];
            let start = if before as usize == point { 0 } else { usize::from(images[before as usize]) + 1 };
            let image = (start..self.classes.len()).find(|&image| self.classes[image] == class);
            images[point] = image.unwrap_or(point) as u8;
        }
        images
    }

    /// The straight elements, the identity first. Each generator adds whole cosets of the group so far (Dimino's algorithm).
    pub fn list_straight(&self, group: &Automorphisms, count: usize, solver: &mut Solver) -> Result<Vec<Element>> {
        let (identity, degree): (Element, _) = (core::array::from_fn(|point| point as u8), self.classes.len());
        let product = |first: &Element, second: &Element| {
            let mut product = identity;
            product.iter_mut().zip(&first[..degree]).for_each(|(image, &point)| *image = second[usize::from(point)]);
            product
        };
        let (mut elements, mut seen, mut generators) = (fallible::with_capacity(count)?, HashSet::new(), Vec::new());
        seen.try_reserve(count).map_err(|_| Error::OutOfMemory)?;
        elements.push(identity);
        seen.insert(identity);
        for generator in group.generators() {
            fallible::push(&mut generators, self.straighten(images_of(generator)))?;
            let (subgroup, mut coset) = (elements.len(), 0);
            while coset < elements.len() {
                for generator in &generators {
                    let leader = product(&elements[coset], generator);
                    if !seen.contains(&leader) {
                        solver.tick(subgroup * degree)?;
                        for inner in 0..subgroup {
                            elements.push(product(&elements[inner], &leader));
                            seen.insert(elements[elements.len() - 1]);
                        }
                    }
                }
                coset += subgroup;
            }
        }
        if elements.len() == count { Ok(elements) } else { Err(Error::Internal) }
    }
}
