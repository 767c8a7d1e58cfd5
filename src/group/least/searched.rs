//! Least elements of a factor that is known by its generators and its order.

use alloc::vec::Vec;

use super::{Element, chain::SortedChain};
use crate::{
    Generator, Result, VertexIndex, fallible,
    group::{Generators, Orbits, order::product},
    meter::Meter,
    sort::Sort,
};

pub(super) struct Searched<I> {
    /// The points that it moves, ascending. The chain names them by their places here.
    points: Vec<I>,
    /// By place: the first place of its class.
    classes: Vec<I>,
    chain: SortedChain<I>,
    /// By the first place of a class: its least image, or while choices are listed its place in a level's orbit.
    least_images: Vec<I>,
    permutation: Vec<I>,
}

impl<I: VertexIndex> Searched<I> {
    /// `places` has `None` for every point, before and after.
    pub fn new<'a>(
        generators: impl Iterator<Item = Generator<'a, I>> + Clone,
        order: &[u64],
        classes: &mut Orbits<I>,
        places: &mut [Option<I>],
        meter: &mut Meter,
    ) -> Result<Self> {
        let mut points = Generators::support_of(generators.clone(), places)?;
        points.sort_in_place();
        let classes = fallible::collect(points.iter().map(|&point| {
            let least = I::new(classes.root(point.get()));
            I::new(points.partition_point(|&other| other < least))
        }))?;
        let local = Generators::on_places(generators, &points, places, meter)?;
        let chain = SortedChain::new(&local, &product(order.iter().copied()), meter)?;
        let scratch = || fallible::filled(points.len(), I::default());
        Ok(Self { classes, chain, least_images: scratch()?, permutation: scratch()?, points })
    }

    pub fn base(&self) -> impl Iterator<Item = I> {
        self.chain.levels.iter().map(|level| self.points[level.orbit[0].get()])
    }

    pub fn choices(&mut self, level: usize, mut offer: impl FnMut(I, usize) -> Result<()>) -> Result<()> {
        let Self { points, classes, chain, least_images: targets, .. } = self;
        targets.fill(I::new(0));
        for (target, place) in chain.levels[level].orbit.iter().enumerate() {
            targets[classes[place.get()].get()] = I::new(target);
        }
        let choices = points.iter().zip(&*classes).map(|(&point, class)| (point, targets[class.get()].get()));
        choices.filter(|choice| choice.1 > 0).try_for_each(|(image, target)| offer(image, target))
    }

    /// Each level in turn takes the point of its orbit whose class has the least image.
    pub fn minimize(
        &mut self,
        coset: Option<(usize, usize)>,
        element: &mut Element<I>,
        meter: &mut Meter,
    ) -> Result<()> {
        let Self { points, classes, chain, least_images, permutation } = self;
        for (place, (point, class)) in points.iter().zip(&*classes).enumerate() {
            let (image, least) = (element.images[point.get()], &mut least_images[class.get()]);
            *least = if class.get() == place { image } else { image.min(*least) };
            permutation[place] = I::new(place);
        }
        (0..points.len()).for_each(|place| least_images[place] = least_images[classes[place].get()]);
        meter.tick(points.len())?;
        if let Some((level, target)) = coset {
            chain.put_first(level, target, permutation, meter)?;
        }
        for level in coset.map_or(0, |(level, _)| level + 1)..chain.levels.len() {
            let orbit = chain.levels[level].orbit.iter().enumerate();
            let least = orbit.min_by_key(|(_, place)| least_images[permutation[place.get()].get()]);
            chain.put_first(level, least.map_or(0, |(target, _)| target), permutation, meter)?;
        }
        let moved = permutation.iter().enumerate().filter(|(place, image)| *place != image.get());
        moved.for_each(|(place, image)| element.plan(points[place], points[image.get()]));
        Ok(())
    }
}
