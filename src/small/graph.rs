//! The graph type of the small kernel.

use core::fmt;

use super::{Host, Input, MAX_VERTICES, Output, SmallGroup, SmallLabeling, first_bits, ones, results::WithForm};
use crate::{
    Error,
    error::{check_length, check_vertex},
    rules::small::Target,
    simd::Cpu,
};

/// A graph or digraph of at most `N` ≤ 64 vertices, with vertex colors and loops, that needs no heap.
///
/// Its canonical form is the one that `Graph` gives in the `auto` scheme, for every `N` that holds the graph.
/// The form is a `SmallGraph` again, and so can be the key of a set.
///
/// ```
/// use isotrace::SmallGraph;
///
/// let first = SmallGraph::<16>::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
/// let second = SmallGraph::<16>::from_edges(4, [(2, 0), (0, 3), (3, 1)])?;
/// assert_ne!(first, second);
/// assert_eq!(first.canonical_form(), second.canonical_form());
/// # Ok::<(), isotrace::Error>(())
/// ```
// Invariant: everything past the last vertex is zero, so the derived comparisons are right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SmallGraph<const N: usize> {
    pub(super) len: u8,
    pub(crate) directed: bool,
    pub(super) rows: [u64; N],
    pub(super) colors: [u32; N],
}

impl<const N: usize> SmallGraph<N> {
    /// An undirected graph with no edges, and vertices of color 0.
    ///
    /// # Errors
    /// If there are more than `N` vertices.
    #[inline]
    pub const fn undirected(vertex_count: usize) -> Result<Self, Error> {
        Self::new(vertex_count, false)
    }

    /// A digraph with no arcs, and vertices of color 0.
    ///
    /// # Errors
    /// If there are more than `N` vertices.
    pub const fn directed(vertex_count: usize) -> Result<Self, Error> {
        Self::new(vertex_count, true)
    }

    #[inline]
    pub(super) const fn new(count: usize, directed: bool) -> Result<Self, Error> {
        if count > N {
            return Err(Error::TooManyVertices { count, limit: N });
        }
        Ok(Self::from_rows(count, directed, [0; N]))
    }

    /// An uncolored graph of at most `N` vertices. The rows are symmetric unless directed, and zero past the last vertex.
    #[inline(always)]
    pub(crate) const fn from_rows(count: usize, directed: bool, rows: [u64; N]) -> Self {
        const { assert!(N <= MAX_VERTICES, "a SmallGraph has at most 64 vertices") };
        Self { len: count as u8, directed, rows, colors: [0; N] }
    }

    /// An uncolored, undirected graph.
    ///
    /// # Errors
    /// If a vertex is out of range, an edge is repeated, or there are more than `N` vertices.
    pub fn from_edges(vertex_count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        Self::undirected(vertex_count)?.with_edges(edges)
    }

    /// An uncolored digraph, from (tail, head) pairs.
    ///
    /// # Errors
    /// As for [`from_edges`](Self::from_edges).
    pub fn from_arcs(vertex_count: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        Self::directed(vertex_count)?.with_edges(arcs)
    }

    fn with_edges(mut self, edges: impl IntoIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        edges.into_iter().try_for_each(|(from, to)| self.add_edge(from, to))?;
        Ok(self)
    }

    /// Adds a vertex with no edges, and returns its name.
    ///
    /// ```
    /// use isotrace::SmallGraph;
    ///
    /// let mut graph = SmallGraph::<8>::from_edges(2, [(0, 1)])?;
    /// let apex = graph.add_vertex(0)?;
    /// (0..apex).try_for_each(|vertex| graph.add_edge(apex, vertex))?;
    /// assert_eq!(graph.automorphisms().order().to_u128(), Some(6));
    /// assert!(graph.remove_edge(0, 1));
    /// assert_eq!((graph.degree(0), graph.rows()), (1, &[0b100, 0b100, 0b011][..]));
    /// assert!(graph.neighbors(apex).eq([0, 1]));
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are `N` already.
    #[inline]
    pub fn add_vertex(&mut self, color: u32) -> Result<usize, Error> {
        let vertex = self.vertex_count();
        *self.colors.get_mut(vertex).ok_or(Error::TooManyVertices { count: N + 1, limit: N })? = color;
        self.len += 1;
        Ok(vertex)
    }

    /// Removes an edge, an arc or a loop, and tells whether it was there.
    #[inline]
    pub fn remove_edge(&mut self, from: usize, to: usize) -> bool {
        let was_there = self.has_edge(from, to);
        if was_there {
            self.rows[from] &= !(1 << to);
            self.rows[to] &= !(u64::from(!self.directed) << from);
        }
        was_there
    }

    /// Adds an edge, an arc or a loop.
    ///
    /// # Errors
    /// If an end is no vertex, or the edge is there already.
    pub fn add_edge(&mut self, from: usize, to: usize) -> Result<(), Error> {
        check_vertex(from.max(to), self.vertex_count())?;
        if self.has_edge(from, to) {
            return Err(Error::RepeatedEdge { from, to });
        }
        self.rows[from] |= 1 << to;
        self.rows[to] |= u64::from(!self.directed) << from;
        Ok(())
    }

    /// Colors a vertex. Colors are values, not ranks: `[5, 9]` and `[0, 1]` differ.
    ///
    /// # Errors
    /// If there is no such vertex.
    #[inline]
    pub fn set_color(&mut self, vertex: usize, color: u32) -> Result<(), Error> {
        check_vertex(vertex, self.vertex_count())?;
        self.colors[vertex] = color;
        Ok(())
    }

    /// The number of vertices. They are named from 0.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        usize::from(self.len).min(N)
    }

    /// The number of edges or arcs, with loops.
    pub fn edge_count(&self) -> usize {
        self.edges().count()
    }

    /// Whether edges have a direction. A digraph never equals an undirected graph.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// Whether there is an edge between the two, or an arc from the first to the second.
    pub fn has_edge(&self, from: usize, to: usize) -> bool {
        from.max(to) < self.vertex_count() && self.rows[from] >> to & 1 == 1
    }

    /// The adjacency matrix, with a word for each vertex. Bit `v` of row `u` is the edge or arc from `u` to `v`.
    #[inline]
    pub fn rows(&self) -> &[u64] {
        &self.rows[..self.vertex_count()]
    }

    /// The far end of each edge at `vertex`, or of each arc out of it, ascending. Empty if there is no such vertex.
    #[inline]
    pub fn neighbors(&self, vertex: usize) -> impl Iterator<Item = usize> + Clone + use<N> {
        ones(self.rows.get(vertex).copied().unwrap_or(0))
    }

    /// The number of [`neighbors`](Self::neighbors). A loop counts once.
    #[inline]
    pub fn degree(&self, vertex: usize) -> usize {
        self.rows.get(vertex).map_or(0, |row| row.count_ones() as usize)
    }

    /// The color of each vertex.
    pub fn colors(&self) -> &[u32] {
        &self.colors[..self.vertex_count()]
    }

    /// Each edge or arc once, ascending. An edge has its smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + Clone + '_ {
        self.input().rows.iter().enumerate().flat_map(|(from, &row)| {
            ones(if self.directed { row } else { row & !first_bits(from) }).map(move |to| (from, to))
        })
    }

    /// A copy in which each vertex `v` is named `labeling.new_of_old()[v]`.
    ///
    /// # Errors
    /// If the labeling is for another number of vertices.
    pub fn relabeled(&self, labeling: &SmallLabeling<N>) -> Result<Self, Error> {
        check_length(labeling.new_of_old().len(), self.vertex_count())?;
        let new = |old: usize| usize::from(labeling.new_of_old()[old]);
        let mut image = Self::new(self.vertex_count(), self.directed)?;
        self.colors().iter().enumerate().for_each(|(old, &color)| image.colors[new(old)] = color);
        image.with_edges(self.edges().map(|(from, to)| (new(from), new(to))))
    }

    /// The relabeled copy that all isomorphic graphs share. Its vertices ascend by color.
    #[inline]
    #[must_use]
    pub fn canonical_form(&self) -> Self {
        let mut form = self.blank();
        self.canonize(&mut form, &mut ());
        form
    }

    /// The same vertices with no edges and no colors.
    #[inline]
    pub(super) fn blank(&self) -> Self {
        Self { rows: [0; N], colors: [0; N], ..*self }
    }

    /// Turns a [`blank`](Self::blank) into the form, and returns the old name of each of its vertices.
    #[inline]
    pub(super) fn canonize(&self, form: &mut Self, host: &mut dyn Host) -> [u8; N] {
        let old_of_new = self.solve(&mut form.rows, host);
        self.carry_colors(form, &old_of_new);
        old_of_new
    }

    #[inline]
    fn carry_colors(&self, form: &mut Self, old_of_new: &[u8; N]) {
        if self.has_colors() {
            let colors = form.colors.iter_mut().zip(old_of_new).take(self.vertex_count());
            colors.for_each(|(color, &old)| *color = self.colors[usize::from(old)]);
        }
    }

    /// Has a kernel find the form in the scheme `latest`, and returns it with the old name of each of its vertices.
    #[cfg(any(feature = "alloc", feature = "latest"))]
    #[inline]
    pub(super) fn canonize_latest(&self, run: impl FnOnce(Input<'_>, Output<'_>)) -> (Self, [u8; N]) {
        let (len, mut form, mut old_of_new) = (self.vertex_count(), self.blank(), [0; N]);
        let input = Input { target: Target::of_latest(len), ..self.input() };
        run(input, Output { old_of_new: &mut old_of_new[..len], rows: &mut form.rows[..len] });
        self.carry_colors(&mut form, &old_of_new);
        (form, old_of_new)
    }

    /// The form in the scheme `latest`, unless that is sure to be the [`canonical_form`](Self::canonical_form).
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn latest_form(&self) -> Option<Self> {
        (Target::of_latest(self.vertex_count()) != Target::Smallest)
            .then(|| self.canonize_latest(|input, output| super::solve::<N>(Cpu::best(), input, output, &mut ())).0)
    }

    /// A bit for each vertex that has a loop.
    #[inline]
    pub(crate) fn loops(&self) -> u64 {
        self.rows.iter().enumerate().fold(0, |loops, (vertex, row)| loops | row & 1 << vertex)
    }

    /// Whether some color is not 0. With no early exit, that is a few vector instructions.
    #[inline]
    pub(super) fn has_colors(&self) -> bool {
        self.colors.iter().fold(0, |any, color| any | color) != 0
    }

    /// A labeling that turns this graph into its [`canonical_form`](Self::canonical_form).
    pub fn canonical_labeling(&self) -> SmallLabeling<N> {
        SmallLabeling::from_order(&self.solve(&mut [0; N], &mut ())[..self.vertex_count()])
    }

    /// The automorphism group.
    // Inlined on bare metal, where a second copy of the result would be a tenth of the stack.
    #[cfg_attr(target_os = "none", inline(always))]
    pub fn automorphisms(&self) -> SmallGroup<N> {
        let mut group = SmallGroup::trivial(self.len);
        self.solve(&mut [0; N], &mut group);
        group
    }

    /// The [`canonical_form`](Self::canonical_form), its labeling and the [`automorphisms`](Self::automorphisms), from
    /// one search.
    ///
    /// ```
    /// use isotrace::SmallGraph;
    ///
    /// let path = SmallGraph::<8>::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
    /// let (form, labeling, group) = path.form_and_group();
    /// assert_eq!((form, path.relabeled(&labeling)?), (path.canonical_form(), form));
    /// assert_eq!((group.orbits(), group.order().to_u128()), (&[0, 1, 1, 0][..], Some(2)));
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    #[inline]
    pub fn form_and_group(&self) -> (Self, SmallLabeling<N>, SmallGroup<N>) {
        let (mut form, mut group) = (self.blank(), SmallGroup::trivial(self.len));
        let old_of_new = self.canonize(&mut form, &mut WithForm(&mut group));
        (form, SmallLabeling::from_order(&old_of_new[..self.vertex_count()]), group)
    }

    #[inline]
    pub(super) fn solve(&self, rows: &mut [u64; N], host: &mut dyn Host) -> [u8; N] {
        let (len, mut old_of_new) = (self.vertex_count(), [0; N]);
        super::solve::<N>(
            Cpu::best(),
            self.input(),
            Output { old_of_new: &mut old_of_new[..len], rows: &mut rows[..len] },
            host,
        );
        old_of_new
    }

    #[inline]
    pub(crate) fn input(&self) -> Input<'_> {
        Input { rows: self.rows(), colors: self.colors(), directed: self.directed, target: Target::Smallest }
    }
}

impl<const N: usize> fmt::Debug for SmallGraph<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SmallGraph {{ colors: {:?}, {}: ", self.colors(), if self.directed { "arcs" } else { "edges" })?;
        f.debug_list().entries(self.edges()).finish()?;
        f.write_str(" }")
    }
}
