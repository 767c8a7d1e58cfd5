//! Permutations and orbits in the order in which they are printed.

use std::{cmp::Reverse, mem};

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
pub const SKIP: u32 = u32::MAX;

/// Walks a permutation cycle by cycle, each from its least point, and uses its images up.
pub struct Cycles<S> {
    images: S,
    start: usize,
    next: Option<usize>,
}

impl<S: AsMut<[u32]>> Cycles<S> {
    /// Leaves out the fixed points.
    #[inline]
    pub fn moved(mut images: S) -> Self {
        images
            .as_mut()
            .iter_mut()
            .zip(0..)
            .for_each(|(image, point)| *image = if *image == point { SKIP } else { *image });
        Self { images, start: 0, next: None }
    }
}

impl<'a> Cycles<&'a mut Vec<u32>> {
    /// Each orbit as an ascending cycle, given the least point in the orbit of each point.
    #[inline]
    pub fn orbits(least: &[impl VertexIndex], images: &'a mut Vec<u32>) -> Result<Self, Error> {
        images.clear();
        images.try_reserve(least.len())?;
        images.extend(0..least.len() as u32);
        for (point, least) in least.iter().enumerate().rev() {
            images.swap(point, least.index());
        }
        Ok(Self { images, start: 0, next: None })
    }
}

impl<S: AsMut<[u32]>> Iterator for Cycles<S> {
    type Item = Step;

    #[inline]
    fn next(&mut self) -> Option<Step> {
        let (images, opens) = (self.images.as_mut(), self.next.is_none());
        if opens {
            self.start += images[self.start..].iter().position(|&image| image != SKIP)?;
        }
        let point = self.next.unwrap_or(self.start);
        let image = mem::replace(&mut images[point], SKIP) as usize;
        self.next = (image != self.start).then_some(image);
        Some(Step { point, opens, closes: self.next.is_none() })
    }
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
