//! Small graphs with edge colors, which the kernel reads as a bit plane for each bit of a color.

use core::fmt;

use arrayvec::ArrayVec;

use super::{Host, SmallGraph, SmallGroup, SmallLabeling, cancel::Cancellable, refine::Plane, results::WithForm};
use crate::{
    Error,
    rules::small::COLOR_BITS,
    simd::{Cpu, Lanes, with_lanes},
};

/// A [`SmallGraph`] whose edges have colors below 2^`BITS`, such as a molecule with its bonds. It needs no heap.
///
/// Its canonical form is the one that `Graph` gives in the scheme `latest`, for all `N` ≤ 64 and `BITS` ≤ 8 that hold
/// the graph. Each bit takes as much memory as the edges do.
///
/// ```
/// use isotrace::{SmallEdgeColoredGraph, SmallGraph};
///
/// // Benzene with alternating bonds, drawn in its two ways.
/// let [first, second] = [0, 1].map(|shift| {
///     let mut ring = SmallEdgeColoredGraph::<16>::from(SmallGraph::undirected(6)?);
///     (0..6).try_for_each(|atom| ring.add_edge(atom, (atom + 1) % 6, 1 + (atom + shift) as u32 % 2)).map(|()| ring)
/// });
/// assert_eq!(first?.canonical_form(), second?.canonical_form());
/// assert_eq!(first?.automorphisms().order().to_u128(), Some(6));
/// # Ok::<(), isotrace::Error>(())
/// ```
// Invariant: each plane is a subset of the graph's rows, and symmetric if they are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SmallEdgeColoredGraph<const N: usize, const BITS: usize = 3> {
    pub(super) graph: SmallGraph<N>,
    pub(super) planes: [[u64; N]; BITS],
}

/// Takes over the vertex colors, and gives the edges the color 0.
impl<const N: usize, const BITS: usize> From<SmallGraph<N>> for SmallEdgeColoredGraph<N, BITS> {
    fn from(graph: SmallGraph<N>) -> Self {
        const { assert!(BITS <= COLOR_BITS, "an edge color has at most 8 bits") };
        Self { graph, planes: [[0; N]; BITS] }
    }
}

impl<const N: usize, const BITS: usize> SmallEdgeColoredGraph<N, BITS> {
    /// Adds a vertex with no edges, and returns its name.
    ///
    /// # Errors
    /// If there are `N` already.
    pub fn add_vertex(&mut self, color: u32) -> Result<usize, Error> {
        self.graph.add_vertex(color)
    }

    /// Removes an edge, an arc or a loop, and tells whether it was there.
    pub fn remove_edge(&mut self, from: usize, to: usize) -> bool {
        let was_there = self.graph.remove_edge(from, to);
        for plane in self.planes.iter_mut().filter(|_| was_there) {
            plane[from] &= self.graph.rows[from];
            plane[to] &= self.graph.rows[to];
        }
        was_there
    }

    /// Adds an edge, an arc or a loop.
    ///
    /// # Errors
    /// If an end is no vertex, the edge is there already, or the color has more than `BITS` bits.
    pub fn add_edge(&mut self, from: usize, to: usize, color: u32) -> Result<(), Error> {
        if color >> BITS != 0 {
            return Err(Error::Invalid { cause: "the edge color has more bits than the graph's type allows" });
        }
        self.graph.add_edge(from, to)?;
        for (_, plane) in self.planes.iter_mut().enumerate().filter(|(bit, _)| color >> bit & 1 == 1) {
            plane[from] |= 1 << to;
            plane[to] |= u64::from(!self.graph.directed) << from;
        }
        Ok(())
    }

    /// The graph without its edge colors.
    pub fn graph(&self) -> &SmallGraph<N> {
        &self.graph
    }

    /// Each edge or arc once, ascending, with its color. An edge has its smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, u32)> + Clone + '_ {
        let color =
            |from: usize, to| self.planes.iter().rfold(0, |color, plane| color << 1 | (plane[from] >> to & 1) as u32);
        self.graph.edges().map(move |(from, to)| (from, to, color(from, to)))
    }

    /// The relabeled copy that all isomorphic graphs share. Its vertices ascend by color.
    #[must_use]
    pub fn canonical_form(&self) -> Self {
        self.canonize(&mut ()).0
    }

    /// The [`canonical_form`](Self::canonical_form) and its labeling, unless `cancel` ends the search as in
    /// [`SmallGraph::canonize_until`].
    ///
    /// # Errors
    /// [`Error::Cancelled`] once `cancel` returns `true`.
    #[inline]
    pub fn canonize_until(&self, cancel: impl FnMut(u64) -> bool) -> Result<(Self, SmallLabeling<N>), Error> {
        let mut wants_form = ();
        let mut host = Cancellable::new(&mut wants_form, cancel);
        let answer = self.canonize(&mut host);
        host.outcome().map(|()| answer)
    }

    /// The automorphism group.
    pub fn automorphisms(&self) -> SmallGroup<N> {
        let mut group = SmallGroup::trivial(self.graph.len);
        self.solve(&mut group);
        group
    }

    /// The [`automorphisms`](Self::automorphisms), unless `cancel` ends the search as in [`SmallGraph::canonize_until`].
    ///
    /// # Errors
    /// [`Error::Cancelled`] once `cancel` returns `true`.
    pub fn automorphisms_until(&self, cancel: impl FnMut(u64) -> bool) -> Result<SmallGroup<N>, Error> {
        let mut group = SmallGroup::trivial(self.graph.len);
        let mut host = Cancellable::new(&mut group, cancel);
        self.solve(&mut host);
        host.outcome().map(|()| group)
    }

    /// The [`canonical_form`](Self::canonical_form), its labeling and the [`automorphisms`](Self::automorphisms), from
    /// one search.
    pub fn form_and_group(&self) -> (Self, SmallLabeling<N>, SmallGroup<N>) {
        let mut group = SmallGroup::trivial(self.graph.len);
        let (form, labeling) = self.canonize(&mut WithForm(&mut group));
        (form, labeling, group)
    }

    /// The [`form_and_group`](Self::form_and_group), unless `cancel` ends the search as in [`SmallGraph::canonize_until`].
    ///
    /// # Errors
    /// [`Error::Cancelled`] once `cancel` returns `true`.
    pub fn form_and_group_until(
        &self,
        cancel: impl FnMut(u64) -> bool,
    ) -> Result<(Self, SmallLabeling<N>, SmallGroup<N>), Error> {
        let mut group = SmallGroup::trivial(self.graph.len);
        let mut both = WithForm(&mut group);
        let mut host = Cancellable::new(&mut both, cancel);
        let (form, labeling) = self.canonize(&mut host);
        host.outcome().map(|()| (form, labeling, group))
    }

    #[inline]
    fn canonize(&self, host: &mut dyn Host) -> (Self, SmallLabeling<N>) {
        let (graph, old_of_new) = self.solve(host);
        let (mut form, labeling) = (Self::from(graph), SmallLabeling::from_order(&old_of_new[..graph.vertex_count()]));
        for (plane, own) in form.planes.iter_mut().zip(&self.planes) {
            for (row, &old) in plane.iter_mut().zip(labeling.old_of_new()) {
                *row = super::ones(own[usize::from(old)]).fold(0, |row, old| row | 1 << labeling.new_of_old()[old]);
            }
        }
        (form, labeling)
    }

    /// The form without its planes, and the old name of each of its vertices.
    #[inline]
    fn solve(&self, host: &mut dyn Host) -> (SmallGraph<N>, [u8; N]) {
        self.graph.canonize_latest(|input, output| match (BITS, Cpu::best()) {
            (0, cpu) => super::solve::<N>(cpu, input, output, host),
            (_, cpu) => self.with_planes(cpu, |planes| super::solve_with_planes::<N>(cpu, input, planes, output, host)),
        })
    }

    /// Lends the planes that are not empty, so that `BITS` does not change the answer.
    fn with_planes<R>(&self, cpu: Cpu, take: impl FnOnce(&[Plane<'_>]) -> R) -> R {
        let (len, mut transposes) = (self.graph.vertex_count(), None);
        let used = self
            .planes
            .iter()
            .map(|plane| &plane[..len])
            .enumerate()
            .filter(|(_, rows)| rows.iter().any(|&row| row != 0));
        if self.graph.directed {
            let transposes = transposes.insert([[0; N]; BITS]);
            used.clone()
                .for_each(|(bit, rows)| with_lanes!(cpu, |lanes| lanes.transpose(rows, &mut transposes[bit][..len])));
        }
        let plane = |(bit, rows): (usize, _)| Plane {
            bit: bit as u16,
            rows,
            columns: transposes.as_ref().map(|all| &all[bit][..len]),
        };
        take(&used.map(plane).collect::<ArrayVec<_, BITS>>())
    }
}

impl<const N: usize, const BITS: usize> fmt::Debug for SmallEdgeColoredGraph<N, BITS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.graph.directed { "arcs" } else { "edges" };
        write!(f, "SmallEdgeColoredGraph {{ colors: {:?}, {kind}: ", self.graph.colors())?;
        f.debug_list().entries(self.edges()).finish()?;
        f.write_str(" }")
    }
}
