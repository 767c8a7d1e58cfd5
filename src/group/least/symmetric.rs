//! Least elements of a factor that permutes its bundles freely. Each costs about the points that it moves.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

use super::Element;
use crate::{Error, Generator, Result, VertexIndex, fallible, group::Orbits, meter::Meter, sort::Sort};

/// Bundles are numbered by their least points, and each but the last is a level.
pub(super) struct Symmetric<I> {
    /// Bundle by bundle, `width` for each.
    points: Vec<I>,
    width: usize,
    bundles: Vec<Bundle<I>>,
    /// The places whose class holds the least point of some bundle, each after the number of that class, ascending.
    places: Vec<(I, I)>,
    /// For each of those classes: the bundles from `offered` on, by their least image in it.
    targets: Vec<BinaryHeap<Target<I>>>,
    offered: usize,
    /// What one element has taken off the heaps.
    popped: Vec<(I, Target<I>)>,
}

type Target<I> = Reverse<(I, I)>;

#[derive(Clone, Copy)]
struct Bundle<I> {
    least: I,
    /// The number of the least point's class.
    class: I,
    /// Its place in the cycles of the generator that the factor was read from.
    position: I,
    is_taken: bool,
}

impl<I: VertexIndex> Symmetric<I> {
    /// The group on the bundles that a generator turns, with a cycle for each place.
    pub fn new(turn: Generator<'_, I>, classes: &mut Orbits<I>) -> Result<Self> {
        let count = turn.cycles().next().map_or(1, <[I]>::len);
        let (width, members) = (turn.support.len() / count, |position| turn.support[position..].iter().step_by(count));
        // A class is first named by its least point in the bundle at position 0.
        let mut name = |place: usize| I::new(classes.root(turn.support[place * count].get()));
        let mut bundles = fallible::collect((0..count).filter_map(|position| {
            let (&least, place) = members(position).zip(0..).min()?;
            Some(Bundle { least, class: name(place), position: I::new(position), is_taken: false })
        }))?;
        bundles.sort_in_place_by_key(|bundle| bundle.least);
        let mut names = fallible::collect(bundles.iter().map(|bundle| bundle.class))?;
        names.sort_in_place();
        names.dedup();
        let number = |name: I| names.binary_search(&name).ok().map(I::new);
        bundles.iter_mut().for_each(|bundle| bundle.class = number(bundle.class).unwrap_or_default());
        let mut places = fallible::collect((0..width).filter_map(|place| Some((number(name(place))?, I::new(place)))))?;
        places.sort_in_place();

        let mut points = fallible::with_capacity(turn.support.len())?;
        points.extend(bundles.iter().flat_map(|bundle| members(bundle.position.get())));
        let mut targets = fallible::filled(names.len(), BinaryHeap::new())?;
        targets.iter_mut().try_for_each(|heap| heap.try_reserve_exact(count))?;
        Ok(Self { points, width, bundles, places, targets, offered: count, popped: Vec::new() })
    }

    pub fn base(&self) -> impl Iterator<Item = I> {
        self.bundles[..self.bundles.len() - 1].iter().map(|bundle| bundle.least)
    }

    /// The later bundles are one orbit already, so one of them is enough. Levels come from the last to the first.
    pub fn choices(
        &mut self,
        level: usize,
        identity: &Element<I>,
        mut offer: impl FnMut(I, usize) -> Result<()>,
    ) -> Result<()> {
        self.offer_from(level + 1, identity);
        let class = self.bundles[level].class;
        let &Reverse((_, target)) = self.targets[class.get()].peek().ok_or(Error::Internal)?;
        let mut places = self.places.iter().filter(|place| place.0 == class);
        places.try_for_each(|(_, place)| offer(self.points[target.get() * self.width + place.get()], target.get()))
    }

    /// Each bundle in turn takes the free one with the least image in the class of its least point.
    pub fn minimize(
        &mut self,
        coset: Option<(usize, usize)>,
        element: &mut Element<I>,
        meter: &mut Meter,
    ) -> Result<()> {
        let first = coset.map_or(0, |(level, _)| level);
        if coset.is_none() {
            self.withdraw();
        }
        self.offer_from(first, element);
        // Past the last bundle that is taken, the identity is least as it stands.
        let (mut source, mut end) = (first, if coset.is_some() { first + 1 } else { self.bundles.len() });
        while source < end {
            let target = match coset {
                Some((_, target)) if source == first => target,
                _ => self.pop_free(self.bundles[source].class)?,
            };
            self.bundles[target].is_taken = true;
            if target != source {
                let [own, other] = [source, target].map(|bundle| &self.points[bundle * self.width..][..self.width]);
                own.iter().zip(other).for_each(|(&point, &other)| element.plan(point, other));
            }
            (source, end) = (source + 1, end.max(target + 1));
            meter.tick(16 + self.width)?;
        }
        self.bundles[first..end].iter_mut().for_each(|bundle| bundle.is_taken = false);
        if coset.is_some() {
            self.popped.drain(..).for_each(|(class, target)| self.targets[class.get()].push(target));
        } else {
            self.withdraw();
        }
        Ok(())
    }

    fn pop_free(&mut self, class: I) -> Result<usize> {
        loop {
            let target @ Reverse((_, bundle)) = self.targets[class.get()].pop().ok_or(Error::Internal)?;
            fallible::push(&mut self.popped, (class, target))?;
            if !self.bundles[bundle.get()].is_taken {
                return Ok(bundle.get());
            }
        }
    }

    /// Puts the bundles from this one on into the heaps. Those that are there must have the same images still.
    fn offer_from(&mut self, first: usize, element: &Element<I>) {
        for bundle in first..self.offered {
            let image = |&(_, place): &(I, I)| element.images[self.points[bundle * self.width + place.get()].get()];
            for (heap, places) in self.targets.iter_mut().zip(self.places.chunk_by(|a, b| a.0 == b.0)) {
                heap.push(Reverse((places.iter().map(image).min().unwrap_or_default(), I::new(bundle))));
            }
        }
        self.offered = self.offered.min(first);
    }

    fn withdraw(&mut self) {
        self.targets.iter_mut().for_each(BinaryHeap::clear);
        self.popped.clear();
        self.offered = self.bundles.len();
    }
}
