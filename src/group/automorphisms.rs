//! The automorphism group as a solver returns it.

use alloc::vec::Vec;
use core::{fmt, ops::Range};

use num_bigint::BigUint;

use super::{Generator, Generators, Order, PermutationGroup};
use crate::{
    Error, Options, Stats, VertexIndex,
    meter::{Meter, MeterWith},
};

/// The automorphism group of a graph: its exact order, its orbits, and generators checked against the edges.
///
/// ```
/// use isotrace::Graph;
///
/// let star: Graph = Graph::from_edges(31, (1..31).map(|leaf| (0, leaf)))?;
/// let group = star.automorphisms()?;
/// assert_eq!(group.order().to_string(), "265252859812191058636308480000000"); // 30!
/// assert_eq!(group.orbits()[..4], [0, 1, 1, 1]);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone)]
pub struct Automorphisms<I = u32> {
    pub(crate) order: Order,
    pub(crate) orbits: Vec<I>,
    pub(crate) generators: Generators<I>,
    /// For each factor, innermost first: where its generators end, and where the words of its order do.
    /// A symmetric group on bundles has no words, and its last generator turns them all.
    factors: Vec<(u32, u32)>,
    factor_orders: Vec<u64>,
}

impl<I: VertexIndex> Automorphisms<I> {
    pub(crate) fn empty() -> Self {
        Self {
            order: Order::default(),
            orbits: Vec::new(),
            generators: Generators::default(),
            factors: Vec::new(),
            factor_orders: Vec::new(),
        }
    }

    /// Becomes the trivial group, but for the orbits.
    pub(crate) fn reset(&mut self, degree: usize) {
        self.generators.reset(degree);
        self.order.reset();
        self.orbits.clear();
        self.factors.clear();
        self.factor_orders.clear();
    }

    /// Turns the trivial group into this one.
    pub(crate) fn assign(&mut self, other: (&Generators<I>, &Order), meter: &mut Meter) -> Result<(), Error> {
        self.generators.assign(other.0, meter)?;
        self.order.multiply_by(other.1, meter)
    }

    /// Makes a factor of the generators added since the last, if there are any.
    pub(crate) fn end_factor(&mut self, order: &[u64], meter: &mut Meter) -> Result<(), Error> {
        if self.generators.len() == self.factors.last().map_or(0, |last| last.0 as usize) {
            return Ok(());
        }
        order.iter().try_for_each(|&word| meter.push(&mut self.factor_orders, word))?;
        meter.push(&mut self.factors, (self.generators.len() as u32, self.factor_orders.len() as u32))
    }

    /// The numbers of each factor's generators, and its order unless it is a symmetric group.
    pub(crate) fn factors(&self) -> impl Iterator<Item = (Range<usize>, Option<&[u64]>)> {
        let unreduced = self.factors.is_empty().then_some((0..self.generators.len(), Some(&self.order.words[..])));
        let factors = [&(0, 0)].into_iter().chain(&self.factors).zip(&self.factors).map(|(start, end)| {
            (
                start.0 as usize..end.0 as usize,
                Some(&self.factor_orders[start.1 as usize..end.1 as usize]).filter(|words| !words.is_empty()),
            )
        });
        factors.chain(unreduced)
    }

    /// The number of automorphisms.
    ///
    /// Each call multiplies it out. `BigUint` cannot allocate fallibly, so this lies outside the solver's limits.
    pub fn order(&self) -> BigUint {
        self.order.to_big()
    }

    /// For each vertex, the least vertex of its orbit.
    pub fn orbits(&self) -> &[I] {
        &self.orbits
    }

    /// The number of orbits.
    pub fn orbit_count(&self) -> usize {
        self.orbits.iter().enumerate().filter(|&(vertex, least)| least.get() == vertex).count()
    }

    /// Automorphisms that generate the group. None is the identity; some may be redundant.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = Generator<'_, I>> + Clone {
        self.generators.iter()
    }

    /// The group with a base and strong generators, for membership tests and stabilizers.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn to_group(&self) -> Result<PermutationGroup<I>, Error> {
        self.to_group_within(&Options::default(), |_| false)
    }

    /// The same as [`to_group`](Self::to_group), under the timeout and the work limit of the options.
    /// `cancel` is called about every millisecond, and ends the call by returning `true`.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn to_group_within(
        &self,
        options: &Options,
        cancel: impl FnMut(&Stats) -> bool,
    ) -> Result<PermutationGroup<I>, Error> {
        MeterWith::start(options, 0, cancel).outside_budget(|meter| PermutationGroup::of_graph(self, meter))
    }
}

impl<I: VertexIndex> fmt::Debug for Automorphisms<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let generators: Vec<_> = self.generators().collect();
        let mut fields = f.debug_struct("Automorphisms");
        fields.field("order", &self.order()).field("orbits", &self.orbits).field("generators", &generators).finish()
    }
}
