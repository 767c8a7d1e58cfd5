//! One graph of each isomorphism class, by canonical augmentation. It needs no heap.
//!
//! ```
//! use isotrace::enumerate::Enumeration;
//!
//! let cubic = Enumeration::new(10).connected(true).degree(3..=3);
//! assert_eq!(cubic.graphs::<16>()?.count(), 19);
//!
//! // The Petersen graph is the only one without a short cycle.
//! let mut girth_five = cubic.triangle_free(true).square_free(true).graphs::<16>()?;
//! assert_eq!(girth_five.next().unwrap().automorphisms().order().to_u128(), Some(120));
//! assert_eq!(girth_five.next(), None);
//! # Ok::<(), isotrace::Error>(())
//! ```
//!
//! The method is that of McKay's *Isomorph-free exhaustive generation*. Graphs grow a vertex at a time. A graph is
//! extended by one set of neighbors from each orbit of its group, and the result is kept only if the new vertex lies in
//! the one orbit that a canonical rule would delete. So each class has one parent, and no graph needs to be remembered.

mod bounds;
mod deletion;
mod extensions;
mod subsets;
mod symmetry;
mod walk;

use core::ops::{Bound, RangeBounds};

use self::{bounds::Bounds, extensions::Cancelled, walk::Walk};
use crate::{Error, SmallGraph};

/// Which simple undirected graphs to list.
///
/// Bounds that no graph meets give no graphs. Which graph stands for a class, its place in the order and its shard are
/// the same on every machine, but may change between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Enumeration {
    vertex_count: usize,
    /// The least number and the first that is too large, or `None` for a range that ends before it starts.
    edges: Option<(usize, usize)>,
    degree: Option<(usize, usize)>,
    connected: bool,
    triangle_free: bool,
    square_free: bool,
    bipartite: bool,
    shard: (usize, usize),
}

impl Enumeration {
    /// All graphs on this many vertices, which is at most 64.
    pub const fn new(vertex_count: usize) -> Self {
        Self {
            vertex_count,
            edges: Some((0, usize::MAX)),
            degree: Some((0, usize::MAX)),
            connected: false,
            triangle_free: false,
            square_free: false,
            bipartite: false,
            shard: (1, 1),
        }
    }

    /// Bounds the number of edges.
    pub fn edges(self, range: impl RangeBounds<usize>) -> Self {
        Self { edges: half_open(range), ..self }
    }

    /// Bounds the degree of every vertex.
    pub fn degree(self, range: impl RangeBounds<usize>) -> Self {
        Self { degree: half_open(range), ..self }
    }

    /// Whether to list only connected graphs. The graph with no vertices counts as one.
    pub const fn connected(self, connected: bool) -> Self {
        Self { connected, ..self }
    }

    /// Whether to list only graphs with no cycle of length 3.
    pub const fn triangle_free(self, triangle_free: bool) -> Self {
        Self { triangle_free, ..self }
    }

    /// Whether to list only graphs with no cycle of length 4, induced or not.
    pub const fn square_free(self, square_free: bool) -> Self {
        Self { square_free, ..self }
    }

    /// Whether to list only graphs with no cycle of odd length.
    pub const fn bipartite(self, bipartite: bool) -> Self {
        Self { bipartite, ..self }
    }

    /// Lists only one of `count` shards, which share the classes and the work between them.
    ///
    /// Shards are numbered from 1, or from 0, which is another name for the last. They fit together only if the count,
    /// the bounds and the pruning test are the same for all.
    pub const fn shard(self, index: usize, count: usize) -> Self {
        Self { shard: (index, count), ..self }
    }

    /// The graphs, lazily and in constant memory. The least `N` that holds them is the fastest.
    ///
    /// # Errors
    /// If there are more than `N` vertices, a range ends before it starts, or there is no such shard.
    pub fn graphs<const N: usize>(self) -> Result<Graphs<N>, Error> {
        Ok(Graphs { walk: Walk::new(Bounds::new(&self, N)?, self.shard, None)? })
    }

    /// Those [`graphs`](Self::graphs) that pass a test, which also prunes the search.
    ///
    /// If the test holds for a graph, it must hold for every induced subgraph, however the vertices are numbered.
    /// It sees each graph as it grows, and may rely on having passed the same graph without its last vertex.
    ///
    /// ```
    /// use isotrace::{SmallGraph, enumerate::Enumeration};
    ///
    /// let has_no_claw = |graph: &SmallGraph<8>| {
    ///     let apart = |u, v| u != v && !graph.has_edge(u, v);
    ///     (0..graph.vertex_count()).all(|center| {
    ///         let around = || (0..graph.vertex_count()).filter(|&v| graph.has_edge(center, v));
    ///         !around().any(|a| around().any(|b| apart(a, b) && around().any(|c| apart(a, c) && apart(b, c))))
    ///     })
    /// };
    /// assert_eq!(Enumeration::new(6).connected(true).graphs_where(has_no_claw)?.count(), 50);
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`graphs`](Self::graphs).
    pub fn graphs_where<const N: usize, F: FnMut(&SmallGraph<N>) -> bool>(
        self,
        keep: F,
    ) -> Result<Graphs<N, F>, Error> {
        Ok(Graphs { walk: Walk::new(Bounds::new(&self, N)?, self.shard, Some(keep))? })
    }
}

fn half_open(range: impl RangeBounds<usize>) -> Option<(usize, usize)> {
    let start = match range.start_bound() {
        Bound::Included(&least) => least,
        Bound::Excluded(&before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    match range.end_bound() {
        Bound::Included(&most) => (start <= most).then_some((start, most.saturating_add(1))),
        Bound::Excluded(&end) => (start <= end).then_some((start, end)),
        Bound::Unbounded => Some((start, usize::MAX)),
    }
}

/// The graphs of an [`Enumeration`]. It takes about 300 `N` bytes.
#[derive(Clone)]
#[must_use]
pub struct Graphs<const N: usize, F = fn(&SmallGraph<N>) -> bool> {
    walk: Walk<N, F>,
}

impl<const N: usize, F: FnMut(&SmallGraph<N>) -> bool> Graphs<N, F> {
    /// The next graph, unless `cancel` returns `true` first. Under tight bounds two graphs may be far apart.
    ///
    /// `cancel` is called about once for each graph that is extended, which is every microsecond or so.
    ///
    /// # Errors
    /// [`Error::Cancelled`], after which the iterator is empty.
    #[inline]
    pub fn next_until(&mut self, mut cancel: impl FnMut() -> bool) -> Result<Option<SmallGraph<N>>, Error> {
        self.walk.next_graph(&mut cancel).map_err(|Cancelled| Error::Cancelled)
    }

    /// Cuts what is left into iterators that threads can run apart. Chained, they give the same graphs in the same order.
    ///
    /// There are at least as many as are asked for, unless the job is too small for that, and there may be a hundred
    /// times more. Their sizes are uneven, so ask for a few hundred for each thread.
    ///
    /// ```
    /// use isotrace::enumerate::Enumeration;
    ///
    /// let graphs = Enumeration::new(7).graphs::<8>()?;
    /// assert!(graphs.clone().parts(20).count() >= 20);
    /// assert!(graphs.clone().parts(20).flatten().eq(graphs));
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    pub fn parts(mut self, at_least: usize) -> Parts<N, F>
    where
        F: Clone,
    {
        Parts { level: self.walk.level_of_parts(at_least), walk: self.walk }
    }
}

impl<const N: usize, F: FnMut(&SmallGraph<N>) -> bool> Iterator for Graphs<N, F> {
    type Item = SmallGraph<N>;

    #[inline]
    fn next(&mut self) -> Option<SmallGraph<N>> {
        self.walk.next_graph(&mut || false).unwrap_or(None)
    }
}

impl<const N: usize, F: FnMut(&SmallGraph<N>) -> bool> core::iter::FusedIterator for Graphs<N, F> {}

/// The iterators that [`Graphs::parts`] cuts a job into.
#[derive(Clone)]
#[must_use]
pub struct Parts<const N: usize, F = fn(&SmallGraph<N>) -> bool> {
    walk: Walk<N, F>,
    /// Each part holds the descendants of one graph with this many vertices.
    level: usize,
}

impl<const N: usize, F: FnMut(&SmallGraph<N>) -> bool + Clone> Iterator for Parts<N, F> {
    type Item = Graphs<N, F>;

    fn next(&mut self) -> Option<Graphs<N, F>> {
        self.walk.next_part(self.level).map(|walk| Graphs { walk })
    }
}

impl<const N: usize, F> core::fmt::Debug for Graphs<N, F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Graphs").finish_non_exhaustive()
    }
}

impl<const N: usize, F> core::fmt::Debug for Parts<N, F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parts").finish_non_exhaustive()
    }
}
