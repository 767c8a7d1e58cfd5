//! A stabilizer chain whose base ascends: each base point is the least that the stabilizer of those before it moves.
//!
//! Every element of a level fixes all points before the level's own. So the orbits are no larger than the true ones,
//! and the chain is complete once the product of their sizes is the group's order.

use alloc::vec::Vec;

use num_bigint::BigUint;

use crate::{
    Error, Result, VertexIndex, fallible,
    group::{Generators, chain::RandomElements, order::product},
    marks::Marks,
    meter::Meter,
    mix::Random,
};

/// This many random elements go down the chain together, so that each level has enough of them at once.
const POOL: usize = 5;
/// A chain that so many pools in a row do not enlarge was given a wrong order.
const MOST_IDLE: usize = 100;

pub(super) struct SortedChain<I> {
    pub levels: Vec<Level<I>>,
    /// As long as a permutation.
    scratch: Vec<I>,
}

pub(super) struct Level<I> {
    /// The base point comes first.
    pub orbit: Vec<I>,
    /// By place in the orbit: the place of its parent in the Schreier tree, and the move that leads here from there.
    tree: Vec<(u32, u32)>,
    moves: Vec<Move<I>>,
}

/// A permutation: the images of all points, or if it moves few those points, ascending, and their images.
struct Move<I> {
    points: Vec<I>,
    images: Vec<I>,
}

impl<I: VertexIndex> SortedChain<I> {
    pub fn new(generators: &Generators<I>, order: &BigUint, meter: &mut Meter) -> Result<Self> {
        let identity = || fallible::collect((0..generators.degree()).map(I::new));
        let (mut chain, mut marks) = (Self { levels: Vec::new(), scratch: identity()? }, Marks::default());
        marks.reset(generators.degree(), meter)?;
        // The generators go first, since they are sparse. For an abelian group they are enough.
        let mut pool = fallible::collect([identity()?])?;
        for generator in generators.iter() {
            generator.apply_first(&mut pool[0]);
            chain.sift(&mut pool, &mut marks, meter)?;
        }
        let (mut elements, mut random, mut idle) = (RandomElements::default(), Random::default(), 0);
        while product(chain.levels.iter().map(|level| level.orbit.len() as u64)) != *order {
            while pool.len() < POOL {
                fallible::push(&mut pool, identity()?)?;
            }
            for element in &mut pool {
                element.copy_from_slice(elements.next(generators, &mut random, meter)?.ok_or(Error::OutOfMemory)?);
            }
            idle = if chain.sift(&mut pool, &mut marks, meter)? { 0 } else { idle + 1 };
            if idle > MOST_IDLE {
                return Err(Error::Internal);
            }
        }
        Ok(chain)
    }

    /// Turns `images` into the element of a level that takes its point to this place of the orbit, followed by `images`.
    pub fn put_first(&mut self, level: usize, place: usize, images: &mut Vec<I>, meter: &mut Meter) -> Result<()> {
        meter.tick(self.levels[level].orbit.len())?;
        self.levels[level].put_first(place, images, &mut self.scratch, meter)
    }

    /// Takes elements of the group down the chain until they are the identity, and tells whether the chain has grown.
    fn sift(&mut self, pool: &mut [Vec<I>], marks: &mut Marks, meter: &mut Meter) -> Result<bool> {
        let (mut point, mut has_grown) = (0, false);
        meter.tick(pool.len() * self.scratch.len())?;
        while let Some(moved) = (point..self.scratch.len()).find(|&own| pool.iter().any(|one| one[own].get() != own)) {
            point = moved;
            let depth = self.levels.partition_point(|level| level.orbit[0].get() < point);
            if self.levels.get(depth).is_none_or(|level| level.orbit[0].get() != point) {
                let (orbit, tree) = (fallible::collect([I::new(point)])?, fallible::collect([(0, 0)])?);
                self.levels.try_reserve(1)?;
                self.levels.insert(depth, Level { orbit, tree, moves: Vec::new() });
            }
            let (level, mut is_used) = (&mut self.levels[depth], [false; POOL]);
            marks.assign(&level.orbit);
            while let Some(index) =
                pool.iter().position(|images| level.orbit.iter().any(|own| !marks.contains(images[own.get()].get())))
            {
                level.add(&pool[index], &mut self.scratch, meter)?;
                level.regrow(marks, &mut self.scratch, meter)?;
                (is_used[index], has_grown) = (true, true);
            }
            for index in (0..POOL).filter(|&index| is_used[index]) {
                // An element that the tree is made of would sift to the identity, but its product with another is new.
                if let Ok([own, other]) = pool.get_disjoint_mut([index, (index + 1) % pool.len()]) {
                    own.iter_mut().for_each(|image| *image = other[image.get()]);
                }
            }
            for images in &mut *pool {
                let place = level.orbit.iter().position(|own| images[own.get()].get() == point);
                level.put_first(place.ok_or(Error::Internal)?, images, &mut self.scratch, meter)?;
                meter.tick(2 * level.orbit.len())?;
            }
        }
        Ok(has_grown)
    }
}

impl<I: VertexIndex> Level<I> {
    fn put_first(&self, mut place: usize, images: &mut Vec<I>, scratch: &mut Vec<I>, meter: &mut Meter) -> Result<()> {
        while place != 0 {
            let (parent, step) = self.tree[place];
            let step = &self.moves[step as usize];
            step.put_first(images, scratch);
            meter.tick(step.images.len() / 2)?;
            place = parent as usize;
        }
        Ok(())
    }

    /// Adds a permutation and its inverse to the moves.
    fn add(&mut self, images: &[I], inverse: &mut [I], meter: &mut Meter) -> Result<()> {
        images.iter().enumerate().for_each(|(point, image)| inverse[image.get()] = I::new(point));
        fallible::push(&mut self.moves, Move::new(images)?)?;
        if inverse != images {
            fallible::push(&mut self.moves, Move::new(inverse)?)?;
        }
        meter.tick(2 * images.len())
    }

    /// Grows the tree again, and leaves the orbit marked. A path that gets too long becomes a move of its own.
    fn regrow(&mut self, marks: &mut Marks, scratch: &mut Vec<I>, meter: &mut Meter) -> Result<()> {
        let most_depth = (scratch.len().ilog2() / 2).max(4);
        'anew: loop {
            self.orbit.truncate(1);
            self.tree.truncate(1);
            marks.assign(&self.orbit);
            let mut layer = 0..1;
            for _ in 0..=most_depth {
                meter.tick(2 * layer.len() * self.moves.len())?;
                for parent in layer.clone() {
                    for (number, step) in self.moves.iter().enumerate() {
                        let image = step.image(self.orbit[parent]);
                        if marks.insert(image.get()) {
                            fallible::push(&mut self.orbit, image)?;
                            fallible::push(&mut self.tree, (parent as u32, number as u32))?;
                        }
                    }
                }
                layer = layer.end..self.orbit.len();
                if layer.is_empty() {
                    break 'anew Ok(());
                }
            }
            let mut shortcut = fallible::collect((0..scratch.len()).map(I::new))?;
            self.put_first(layer.end - 1, &mut shortcut, scratch, meter)?;
            self.add(&shortcut, scratch, meter)?;
        }
    }
}

impl<I: VertexIndex> Move<I> {
    fn new(images: &[I]) -> Result<Self> {
        let moved = || images.iter().enumerate().filter(|(point, image)| *point != image.get());
        let count = moved().count();
        if count > images.len() / 3 {
            let mut all = fallible::with_capacity(images.len())?;
            all.extend_from_slice(images);
            return Ok(Self { points: Vec::new(), images: all });
        }
        let mut points = fallible::with_capacity(count)?;
        points.extend(moved().map(|(point, _)| I::new(point)));
        Ok(Self { images: fallible::collect(points.iter().map(|point| images[point.get()]))?, points })
    }

    #[inline]
    fn image(&self, point: I) -> I {
        if self.points.is_empty() {
            return self.images[point.get()];
        }
        self.points.binary_search(&point).map_or(point, |place| self.images[place])
    }

    /// Turns `then` into this permutation followed by it.
    fn put_first(&self, then: &mut Vec<I>, scratch: &mut Vec<I>) {
        let before = &then[..];
        scratch.iter_mut().zip(&self.images).for_each(|(slot, image)| *slot = before[image.get()]);
        if self.points.is_empty() {
            core::mem::swap(then, scratch);
        } else {
            let then = &mut then[..];
            self.points.iter().zip(&*scratch).for_each(|(point, &image)| then[point.get()] = image);
        }
    }
}
