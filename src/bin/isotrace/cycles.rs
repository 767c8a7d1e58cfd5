//! Permutations and orbits in the order in which they are printed.

use std::{array, cmp::Reverse, hint::select_unpredictable, iter, mem, num::NonZeroU64};

use isotrace::{Error, VertexIndex};

use crate::memory;

/// A point of a cycle, and whether it is the first or the last there.
#[derive(Clone, Copy)]
pub struct Step {
    pub point: usize,
    pub opens: bool,
    pub closes: bool,
}

/// In place of an image: the point is not to be visited, or not again.
const SKIP: u32 = u32::MAX;

/// Turns the identity into the permutation that has each orbit as an ascending cycle.
#[inline]
fn link_orbits<T>(least: &[impl VertexIndex], images: &mut [T]) {
    least.iter().enumerate().rev().for_each(|(point, least)| images.swap(point, least.index()));
}

/// Each orbit as an ascending cycle, given the least point in the orbit of each point.
pub fn of_orbits(least: &[u32]) -> Result<impl Iterator<Item = Step> + use<>, Error> {
    let mut images = memory::collect(0..least.len() as u32)?;
    link_orbits(least, &mut images);
    Ok(walk(images))
}

/// The cycles of two or more points. The images are used up.
pub fn of_images(images: &mut [u32]) -> impl Iterator<Item = Step> {
    images.iter_mut().zip(0..).filter(|(image, point)| **image == *point).for_each(|(image, _)| *image = SKIP);
    walk(images)
}

/// Walks a permutation cycle by cycle, each from its least point.
fn walk(mut images: impl AsMut<[u32]>) -> impl Iterator<Item = Step> {
    let (mut start, mut next) = (0, 0);
    iter::from_fn(move || {
        let (images, opens) = (images.as_mut(), next == start);
        if opens {
            start += images[start..].iter().position(|&image| image != SKIP)?;
            next = start;
        }
        let point = next;
        next = mem::replace(&mut images[point], SKIP) as usize;
        Some(Step { point, opens, closes: next == start })
    })
}

/// [`of_orbits`] for at most `N` ≤ 64 points.
#[inline]
pub fn of_small_orbits<const N: usize>(least: &[u8]) -> impl Iterator<Item = Step> + use<N> {
    let mut images: [u8; N] = array::from_fn(|point| point as u8);
    link_orbits(least, &mut images);
    walk_small(images, !u64::MAX.unbounded_shl(least.len() as u32))
}

/// [`of_images`] for at most 64 points.
#[inline]
pub fn of_small_images(images: &[u8]) -> impl Iterator<Item = Step> {
    let moved = images
        .iter()
        .enumerate()
        .rfold(0, |moved, (point, &image)| moved << 1 | u64::from(usize::from(image) != point));
    walk_small(images, moved)
}

/// With the points that are `left` to visit in a word, no branch depends on the cycles.
#[inline]
fn walk_small(images: impl AsRef<[u8]>, mut left: u64) -> impl Iterator<Item = Step> {
    let (mut next, mut opens) = (0, true);
    iter::from_fn(move || {
        let least = NonZeroU64::new(left)?.trailing_zeros() as usize;
        let point = select_unpredictable(opens, least, next);
        (left, next) = (left ^ 1 << point, images.as_ref()[point].into());
        let closes = left >> next & 1 == 0;
        Some(Step { point, opens: mem::replace(&mut opens, closes), closes })
    })
}

/// The points orbit by orbit: the largest orbits first, and those of one size by their least points.
pub struct Orbits<'a, I> {
    least: &'a [I],
    points: Vec<u32>,
}

impl<'a, I: VertexIndex> Orbits<'a, I> {
    pub fn new(least: &'a [I]) -> Result<Self, Error> {
        let mut sizes = memory::collect(least.iter().map(|_| 0u32))?;
        least.iter().for_each(|least| sizes[least.index()] += 1);
        let mut points = memory::collect(0..least.len() as u32)?;
        points.sort_unstable_by_key(|&point| {
            let least = least[point as usize];
            (Reverse(sizes[least.index()]), least, point)
        });
        Ok(Self { least, points })
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.points.chunk_by(|&a, &b| self.least[a as usize] == self.least[b as usize])
    }

    /// The points that are alone in their orbits, ascending.
    pub fn fixed(&self) -> &[u32] {
        &self.points[self.iter().take_while(|orbit| orbit.len() > 1).map(<[u32]>::len).sum()..]
    }
}
