//! A walk through the cosets of a point stabilizer, one generator at a time.

use alloc::vec::Vec;

use super::by_point::ByPoint;
use crate::{Automorphisms, Error, VertexIndex, fallible};

/// A depth-first walk around a Schreier tree of one orbit.
///
/// Where the tree's path to the present point is the element t, the walk has turned the caller's map m into m ∘ t⁻¹.
/// So it meets each coset of the base point's stabilizer once, at two moves a coset however deep the tree is.
pub(crate) struct Tour<I> {
    base_point: usize,
    /// The (point, image) pairs of each generator.
    generators: ByPoint<(I, I)>,
    moves: Vec<Move>,
    moves_made: usize,
    /// Has room for the support of any generator.
    saved: Vec<I>,
}

#[derive(Clone, Copy)]
struct Move {
    generator: usize,
    /// Whether it reaches a new point, or else goes back toward the base point.
    descends: bool,
}

impl<I: VertexIndex> Tour<I> {
    /// `None` if the group is trivial. The largest orbit yields the most elements for one level.
    pub fn of_largest_orbit(group: &Automorphisms<I>) -> Result<Option<Self>, Error> {
        let degree = group.orbits().len();
        let mut sizes = fallible::filled(degree, 0u32)?;
        group.orbits().iter().for_each(|least| sizes[least.get()] += 1);
        let largest = (0..degree).max_by_key(|&point| sizes[point]);
        let Some(base_point) = largest.filter(|&point| sizes[point] > 1) else { return Ok(None) };

        let arrows = || {
            let generators = group.generators().enumerate();
            generators.flat_map(|(index, generator)| generator.moved().map(move |(point, image)| (index, point, image)))
        };
        let leaving = ByPoint::new(degree, || arrows().map(|(index, point, image)| (point, (index, I::new(image)))))?;
        let (mut moves, mut reached) = (Vec::new(), fallible::filled(degree, false)?);
        reached[base_point] = true;
        let mut path = fallible::collect([(None, leaving.of(base_point).iter())])?;
        while let Some((entered_by, untried)) = path.last_mut() {
            if let Some(&(generator, image)) = untried.find(|(_, image)| !reached[image.get()]) {
                reached[image.get()] = true;
                fallible::push(&mut moves, Move { generator, descends: true })?;
                fallible::push(&mut path, (Some(generator), leaving.of(image.get()).iter()))?;
            } else {
                if let Some(generator) = *entered_by {
                    fallible::push(&mut moves, Move { generator, descends: false })?;
                }
                path.pop();
            }
        }
        let pairs = || arrows().map(|(index, point, image)| (index, (I::new(point), I::new(image))));
        let generators = ByPoint::new(group.generators().len(), pairs)?;
        Ok(Some(Self { base_point, generators, moves, moves_made: 0, saved: fallible::with_capacity(degree)? }))
    }

    pub fn base_point(&self) -> usize {
        self.base_point
    }

    /// Moves `images` to the next coset. After the last it is `false`, with all moves undone, and starts over.
    pub fn advance(&mut self, images: &mut [I]) -> bool {
        while let Some(&Move { generator, descends }) = self.moves.get(self.moves_made) {
            self.moves_made += 1;
            let pairs = self.generators.of(generator).iter();
            let pairs = pairs.map(|&(point, image)| if descends { (point, image) } else { (image, point) });
            self.saved.clear();
            self.saved.extend(pairs.clone().map(|(source, _)| images[source.get()]));
            pairs.zip(&self.saved).for_each(|((_, target), &value)| images[target.get()] = value);
            if descends {
                return true;
            }
        }
        self.moves_made = 0;
        false
    }
}
