//! One factor of a group that is built up in semidirect products, as the reductions build it.
//!
//! A factor permutes *bundles* of points place by place, and the factors before it act inside bundles or elsewhere.
//! So an element of the whole shows what it has of the last factor by where it takes one point of each bundle.
//! A factor that permutes parallel chains acts inside several bundles at once, of which a later one moves all or none.

use alloc::vec::Vec;

use super::{Generator, schreier_sims::DenseGroup};
use crate::{Result, VertexIndex, fallible};

#[derive(Clone)]
pub(super) struct Factor<I> {
    /// The points that it moves. It names them by their places here.
    pub points: Vec<I>,
    pub action: Action<I>,
    /// Its part of the base. A point that an earlier factor moves is that one's first base point too.
    pub base: Vec<I>,
}

#[derive(Clone)]
pub(super) enum Action<I> {
    /// All permutations of this many bundles. The points are listed place by place.
    Symmetric(usize),
    /// With the orbit of each point under the factors before.
    Chain(DenseGroup<I>, Vec<I>),
}

impl<I: VertexIndex> Factor<I> {
    /// The symmetric group on the bundles that a generator turns in one cycle. The base is among the `anchors`.
    /// Each bundle has one, but for two that hold the halves of merged chains.
    pub fn symmetric(turn: Generator<'_, I>, anchors: &[bool]) -> Result<Self> {
        let (points, count) =
            (fallible::collect(turn.support.iter().copied())?, turn.cycles().next().map_or(1, <[I]>::len));
        let mut base = fallible::with_capacity(count)?;
        base.extend(
            (0..count)
                .filter_map(|bundle| points[bundle..].iter().step_by(count).find(|point| anchors[point.get()]))
                .take(count - 1),
        );
        Ok(Self { points, action: Action::Symmetric(count), base })
    }

    pub fn chain(points: Vec<I>, group: DenseGroup<I>, inner_orbits: Vec<I>) -> Result<Self> {
        let base = fallible::collect(group.levels().iter().map(|level| points[level.point]))?;
        Ok(Self { points, action: Action::Chain(group, inner_orbits), base })
    }

    pub fn try_clone(&self) -> Result<Self> {
        let copy = |points: &[I]| fallible::collect(points.iter().copied());
        let action = match &self.action {
            Action::Symmetric(count) => Action::Symmetric(*count),
            Action::Chain(group, inner_orbits) => Action::Chain(group.try_clone()?, copy(inner_orbits)?),
        };
        Ok(Self { points: copy(&self.points)?, action, base: copy(&self.base)? })
    }

    /// Numbers whose product is its order.
    pub fn order(&self) -> impl Iterator<Item = u64> {
        let (count, levels) = match &self.action {
            Action::Symmetric(count) => (*count as u64, &[][..]),
            Action::Chain(group, _) => (0, group.levels()),
        };
        (2..=count).chain(levels.iter().map(|level| level.orbit.len() as u64))
    }

    /// Calls `take` with the image of each place under each generator: strong ones, or perhaps fewer.
    pub fn for_each_generator(
        &self,
        strong: bool,
        mut take: impl FnMut(&dyn Fn(usize) -> usize) -> Result<()>,
    ) -> Result<()> {
        match self.action {
            Action::Symmetric(count) => {
                for first in 0..if strong { count - 1 } else { 1 } {
                    take(&|place| {
                        place + usize::from(place % count == first) - usize::from(place % count == first + 1)
                    })?;
                }
                if strong || count == 2 { Ok(()) } else { take(&|place| place - place % count + (place + 1) % count) }
            }
            Action::Chain(ref group, _) => {
                group.generators_from(0).try_for_each(|images| take(&|place| images[place].get()))
            }
        }
    }

    /// Turns the identity on the places into a uniform element, given uniform numbers below a bound.
    pub fn randomize(&self, images: &mut [I], below: &mut dyn FnMut(usize) -> Result<usize>) -> Result<()> {
        match self.action {
            Action::Symmetric(count) => (1..count).try_for_each(|bundle| {
                let other = below(bundle + 1)?;
                images.chunks_exact_mut(count).for_each(|place| place.swap(bundle, other));
                Ok(())
            }),
            // Each element is one product of the moves that would strip its inverse.
            Action::Chain(ref group, _) => group.levels().iter().try_for_each(|level| {
                level.return_to_base(level.orbit[below(level.orbit.len())?].get(), images);
                Ok(())
            }),
        }
    }

    /// Follows a permutation of the places by an element of this factor, so that only what the factors before it can
    /// do is left. Returns `false` if there is no such element.
    pub fn strip(&self, images: &mut [I]) -> Result<bool> {
        match &self.action {
            &Action::Symmetric(count) => {
                let mut sources = fallible::filled(count, None)?;
                if !(0..count).all(|bundle| sources[images[bundle].get() % count].replace(bundle).is_none()) {
                    return Ok(false);
                }
                for image in images {
                    *image = I::new(image.get() - image.get() % count + sources[image.get() % count].unwrap_or(0));
                }
                Ok(true)
            }
            Action::Chain(group, inner_orbits) => Ok(group.levels().iter().all(|level| {
                let wanted = inner_orbits[images[level.point].get()];
                let point = level.orbit.iter().find(|point| inner_orbits[point.get()] == wanted);
                point.map(|point| level.return_to_base(point.get(), images)).is_some()
            })),
        }
    }
}
