//! What the small kernel returns.

use core::{array, fmt};

use arrayvec::{ArrayString, ArrayVec};

use super::{Host, MAX_VERTICES, ones};
use crate::{Error, error::check_vertex, goal::Goal};

/// A renaming of a [`SmallGraph`](crate::SmallGraph)'s vertices, with one name for each direction.
///
/// ```
/// use isotrace::SmallGraph;
///
/// let path = SmallGraph::<8>::from_edges(3, [(0, 1), (0, 2)])?;
/// let labeling = path.canonical_labeling();
/// assert_eq!(path.relabeled(&labeling)?, path.canonical_form());
/// assert_eq!(labeling.old_of_new()[usize::from(labeling.new_of_old()[2])], 2);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SmallLabeling<const N: usize> {
    len: u8,
    new_of_old: [u8; N],
    old_of_new: [u8; N],
}

impl<const N: usize> SmallLabeling<N> {
    /// The labeling that gives vertex 0 the first name listed, vertex 1 the second, and so on.
    ///
    /// # Errors
    /// If the names are not a permutation of `0..n`, or there are more than `N`.
    pub fn from_new_of_old(names: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let (limit, mut listed, mut named) = (N.min(MAX_VERTICES), ArrayVec::<u8, N>::new(), 0u64);
        for name in names {
            if listed.len() == limit {
                return Err(Error::TooManyVertices { count: limit + 1, limit });
            }
            check_vertex(name, limit)?;
            if named >> name & 1 == 1 {
                return Err(Error::NotAPermutation { point: name });
            }
            named |= 1 << name;
            listed.push(name as u8);
        }
        listed.iter().try_for_each(|&name| check_vertex(name.into(), listed.len()))?;
        let Self { len, new_of_old, old_of_new } = Self::from_order(&listed);
        Ok(Self { len, new_of_old: old_of_new, old_of_new: new_of_old })
    }

    #[inline]
    pub(super) fn from_order(old_of_new: &[u8]) -> Self {
        let mut labeling = Self { len: old_of_new.len() as u8, new_of_old: [0; N], old_of_new: [0; N] };
        for (new, &old) in old_of_new.iter().enumerate() {
            (labeling.old_of_new[new], labeling.new_of_old[usize::from(old)]) = (old, new as u8);
        }
        labeling
    }

    /// Entry `v` is the new name of the old vertex `v`.
    pub fn new_of_old(&self) -> &[u8] {
        &self.new_of_old[..self.len.into()]
    }

    /// Entry `v` is the old vertex that is now named `v`.
    pub fn old_of_new(&self) -> &[u8] {
        &self.old_of_new[..self.len.into()]
    }
}

/// The exact order of a [`SmallGroup`]. It holds and prints 64! without a heap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SmallOrder {
    /// Digits to the base [`Self::BASE`], most significant first.
    limbs: [u32; 10],
}

impl SmallOrder {
    const BASE: u64 = 1_000_000_000;
    const ONE: Self = Self { limbs: [0, 0, 0, 0, 0, 0, 0, 0, 0, 1] };

    /// The order as an integer, if it fits.
    #[inline]
    pub fn to_u128(self) -> Option<u128> {
        if let [0, 0, 0, 0, 0, 0, 0, 0, 0, low] = self.limbs {
            return Some(low.into());
        }
        let mut limbs = self.limbs.iter().skip_while(|&&limb| limb == 0);
        limbs.try_fold(0u128, |high, &limb| high.checked_mul(Self::BASE.into())?.checked_add(limb.into()))
    }

    /// The factor is below the base, so the product grows by a limb at most.
    #[inline]
    fn multiply(&mut self, factor: u32) {
        let unused = self.limbs[1..].iter().take_while(|&&limb| limb == 0).count() * usize::from(self.limbs[0] == 0);
        self.limbs[unused..].iter_mut().rfold(0, |carry, limb| {
            let product = u64::from(*limb) * u64::from(factor) + carry;
            *limb = (product % Self::BASE) as u32;
            product / Self::BASE
        });
    }
}

impl fmt::Display for SmallOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use fmt::Write;
        let mut digits = ArrayString::<90>::new();
        self.limbs.iter().try_for_each(|limb| write!(digits, "{limb:09}"))?;
        f.pad_integral(true, "", digits.trim_start_matches('0'))
    }
}

#[cfg(feature = "alloc")]
impl From<SmallOrder> for num_bigint::BigUint {
    fn from(order: SmallOrder) -> Self {
        order.limbs.into_iter().fold(Self::ZERO, |high, limb| high * SmallOrder::BASE as u32 + limb)
    }
}

impl fmt::Debug for SmallOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The automorphism group of a [`SmallGraph`](crate::SmallGraph).
///
/// ```
/// use isotrace::SmallGraph;
///
/// let square = SmallGraph::<4>::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let group = square.automorphisms();
/// assert_eq!(group.order().to_u128(), Some(8));
/// assert_eq!(group.orbits(), [0, 0, 0, 0]);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SmallGroup<const N: usize> {
    len: u8,
    order: SmallOrder,
    orbits: [u8; N],
    generators: ArrayVec<[u8; N], N>,
}

impl<const N: usize> SmallGroup<N> {
    pub(super) fn trivial(len: u8) -> Self {
        Self { len, order: SmallOrder::ONE, orbits: array::from_fn(|vertex| vertex as u8), generators: ArrayVec::new() }
    }

    /// The number of automorphisms.
    pub fn order(&self) -> SmallOrder {
        self.order
    }

    /// For each vertex, the least vertex of its orbit.
    pub fn orbits(&self) -> &[u8] {
        &self.orbits[..self.len.into()]
    }

    /// The number of orbits.
    pub fn orbit_count(&self) -> usize {
        self.orbits().iter().zip(0..).filter(|&(&least, vertex)| least == vertex).count()
    }

    /// Automorphisms that generate the group, each as the image of every vertex. None is the identity.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        self.generators.iter().map(|images| &images[..self.len.into()])
    }
}

impl<const N: usize> Host for SmallGroup<N> {
    fn goal(&self) -> Goal {
        Goal::Group
    }

    fn generator(&mut self, images: &[u8]) {
        let before = self.orbits;
        let moved = (0..).zip(images).fold(0, |moved, (vertex, &image)| moved | u64::from(vertex != image) << vertex);
        for vertex in ones(moved) {
            let (first, second) = (self.orbits[vertex], self.orbits[usize::from(images[vertex])]);
            let (least, other) = (first.min(second), first.max(second));
            self.orbits.iter_mut().for_each(|own| *own = if *own == other { least } else { *own });
        }
        // Generators come from the bottom of the tree up, so one that joins no orbits is redundant. The others fit.
        if self.orbits != before {
            let mut padded = [0; N];
            padded.iter_mut().zip(images).for_each(|(slot, &image)| *slot = image);
            self.generators.push(padded);
        }
    }

    fn factor(&mut self, factor: u32) {
        self.order.multiply(factor);
    }
}

/// Asks for the form too, beside the group that it fills.
pub(super) struct WithForm<'a, const N: usize>(pub &'a mut SmallGroup<N>);

impl<const N: usize> Host for WithForm<'_, N> {
    fn goal(&self) -> Goal {
        Goal::Both
    }

    fn restart(&mut self) {
        *self.0 = SmallGroup::trivial(self.0.len);
    }

    fn generator(&mut self, images: &[u8]) {
        self.0.generator(images);
    }

    fn factor(&mut self, factor: u32) {
        self.0.factor(factor);
    }
}
