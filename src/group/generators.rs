//! Permutations stored as their cycles, so that each costs no more than the points it moves.

use alloc::vec::Vec;
use core::fmt;

use crate::{Error, Permutation, VertexIndex, fallible, meter::Meter};

/// One generator of an automorphism group, lent by [`Automorphisms`](crate::Automorphisms).
///
/// ```
/// use isotrace::Graph;
///
/// let group = Graph::<u8>::from_edges(3, [(0, 1), (1, 2)])?.automorphisms()?;
/// let flip = group.generators().next().unwrap();
/// assert_eq!(flip.to_permutation()?.images(), [2, 1, 0]);
/// assert_eq!(flip.cycles().count(), 1);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Generator<'a, I = u32> {
    degree: usize,
    /// The cycles, one after another.
    pub(crate) support: &'a [I],
    lengths: &'a [I],
}

impl<'a, I: VertexIndex> Generator<'a, I> {
    /// The cycles of two or more vertices. Each vertex goes to the next, and the last to the first.
    pub fn cycles(&self) -> impl Iterator<Item = &'a [I]> + Clone + use<'a, I> {
        let mut rest = self.support;
        self.lengths.iter().filter_map(move |len| rest.split_off(..len.get()))
    }

    /// Each vertex that is moved, with its image.
    pub fn moved(&self) -> impl Iterator<Item = (usize, usize)> + Clone + use<'a, I> {
        let pairs = |cycle: &'a [I]| cycle.iter().zip(cycle[1..].iter().chain(&cycle[..1]));
        self.cycles().flat_map(pairs).map(|(point, image)| (point.get(), image.get()))
    }

    /// The same permutation with an image for every vertex.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn to_permutation(&self) -> Result<Permutation<I>, Error> {
        let mut permutation = Permutation::identity(self.degree)?;
        self.apply_first(&mut permutation.images);
        Ok(permutation)
    }

    /// Turns the permutation `images` into this one followed by it.
    pub(crate) fn apply_first(&self, images: &mut [I]) {
        for cycle in self.cycles() {
            let first = images[cycle[0].get()];
            cycle.iter().rfold(first, |next, point| core::mem::replace(&mut images[point.get()], next));
        }
    }
}

impl<I: VertexIndex> fmt::Debug for Generator<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.cycles()).finish()
    }
}

/// Cycle notation, as in `(0 1 2)(4 5)`.
impl<I: VertexIndex> fmt::Display for Generator<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cycles().try_for_each(|cycle| write_cycle(cycle.iter().map(|point| point.get()), f))
    }
}

pub(super) fn write_cycle(cycle: impl Iterator<Item = usize>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (place, point) in cycle.enumerate() {
        write!(f, "{}{point}", if place == 0 { '(' } else { ' ' })?;
    }
    f.write_str(")")
}

#[derive(Clone, Default)]
pub(crate) struct Generators<I> {
    degree: usize,
    points: Vec<I>,
    lengths: Vec<I>,
    /// Where each generator ends in `points` and in `lengths`.
    ends: Vec<(usize, usize)>,
}

impl<I: VertexIndex> Generators<I> {
    pub fn reset(&mut self, degree: usize) {
        self.degree = degree;
        self.points.clear();
        self.lengths.clear();
        self.ends.clear();
    }

    pub fn assign(&mut self, other: &Self, meter: &mut Meter) -> Result<(), Error> {
        self.degree = other.degree;
        meter.collect(&mut self.points, other.points.iter().copied())?;
        meter.collect(&mut self.lengths, other.lengths.iter().copied())?;
        meter.collect(&mut self.ends, other.ends.iter().copied())
    }

    /// The points that some generators move, in no order. `places` must have `None` for them, and then has not.
    pub fn support_of<'a>(
        generators: impl Iterator<Item = Generator<'a, I>>,
        places: &mut [Option<I>],
    ) -> Result<Vec<I>, Error> {
        let moved = generators.flat_map(|generator| generator.support).copied();
        fallible::collect(moved.filter(|&point| places[point.get()].replace(point).is_none()))
    }

    /// Some generators, with the points of their support named by their places in a list. It leaves `None` in `places`.
    pub fn on_places<'a>(
        generators: impl Iterator<Item = Generator<'a, I>>,
        support: &[I],
        places: &mut [Option<I>],
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        support.iter().enumerate().for_each(|(place, point)| places[point.get()] = Some(I::new(place)));
        let mut local = Self { degree: support.len(), ..Self::default() };
        for generator in generators {
            local.reserve(generator.support.len(), meter)?;
            generator.cycles().for_each(|cycle| local.push_cycle(cycle.iter().filter_map(|point| places[point.get()])));
            local.finish_generator();
            meter.tick(generator.support.len())?;
        }
        support.iter().for_each(|point| places[point.get()] = None);
        Ok(local)
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The points of all cycles, for renaming them.
    pub fn points_mut(&mut self) -> &mut [I] {
        &mut self.points
    }

    pub fn total_support(&self) -> usize {
        self.points.len()
    }

    pub fn get(&self, index: usize) -> Generator<'_, I> {
        let (start, end) = (index.checked_sub(1).map_or((0, 0), |before| self.ends[before]), self.ends[index]);
        Generator { degree: self.degree, support: &self.points[start.0..end.0], lengths: &self.lengths[start.1..end.1] }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Generator<'_, I>> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Makes room for one more generator that moves `support` points.
    pub fn reserve(&mut self, support: usize, meter: &mut Meter) -> Result<(), Error> {
        meter.grow(&mut self.points, support)?;
        meter.grow(&mut self.lengths, support / 2)?;
        meter.grow(&mut self.ends, 1)
    }

    /// [`reserve`](Self::reserve) from spare memory; tells whether there was enough.
    pub fn reserve_spare(&mut self, support: usize, meter: &mut Meter) -> Result<bool, Error> {
        Ok(meter.grow_spare(&mut self.points, support)?
            && meter.grow_spare(&mut self.lengths, support / 2)?
            && meter.grow_spare(&mut self.ends, 1)?)
    }

    /// Adds a cycle to the generator that room was made for.
    #[inline]
    pub fn push_cycle(&mut self, cycle: impl IntoIterator<Item = I>) {
        let start = self.points.len();
        self.points.extend(cycle);
        self.lengths.push(I::new(self.points.len() - start));
    }

    pub fn finish_generator(&mut self) {
        self.ends.push((self.points.len(), self.lengths.len()));
    }

    /// Adds the permutation `images` with this support, for which room was made, and turns `images` into the identity.
    pub fn take_images(&mut self, images: &mut [I], support: impl IntoIterator<Item = I>) {
        for mut point in support {
            if images[point.get()] != point {
                self.push_cycle(core::iter::from_fn(|| {
                    let image = core::mem::replace(&mut images[point.get()], point);
                    (image != point).then(|| core::mem::replace(&mut point, image))
                }));
            }
        }
        self.finish_generator();
    }
}
