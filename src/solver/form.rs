//! The canonical form as a solver returns it.

use core::{
    cmp::Ordering,
    hash::{Hash, Hasher},
};

use crate::{Graph, Labeling, Scheme, VertexIndex};

/// A graph relabeled so that isomorphic graphs become equal, with the labeling that did it.
///
/// Forms are compared, ordered and hashed by scheme and graph. The labeling takes no part: it is unique only up
/// to automorphisms.
///
/// ```
/// use isotrace::Graph;
///
/// let first: Graph = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
/// let second: Graph = Graph::from_edges(4, [(2, 0), (0, 3), (3, 1)])?;
/// let form = first.canonical_form()?;
/// assert_eq!(form, second.canonical_form()?);
/// assert_eq!(&first.relabeled(form.labeling())?, form.graph());
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone)]
pub struct CanonicalForm<I = u32> {
    pub(super) scheme: Scheme,
    /// That of the rules which gave it.
    pub(crate) version: u32,
    pub(super) graph: Graph<I>,
    pub(super) labeling: Labeling<I>,
}

impl<I: VertexIndex> CanonicalForm<I> {
    pub(super) fn empty(scheme: Scheme) -> Self {
        Self { scheme, version: 0, graph: Graph::default(), labeling: Labeling::default() }
    }

    /// The relabeled graph. Its vertices ascend by color.
    pub fn graph(&self) -> &Graph<I> {
        &self.graph
    }

    /// The relabeled graph, without the rest.
    pub fn into_graph(self) -> Graph<I> {
        self.graph
    }

    /// The labeling that takes the input (old) to the form (new).
    pub fn labeling(&self) -> &Labeling<I> {
        &self.labeling
    }

    /// The scheme that the form belongs to.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    fn key(&self) -> (Scheme, &Graph<I>) {
        (self.scheme, &self.graph)
    }
}

impl<I: VertexIndex> PartialEq for CanonicalForm<I> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl<I: VertexIndex> Eq for CanonicalForm<I> {}

impl<I: VertexIndex> PartialOrd for CanonicalForm<I> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<I: VertexIndex> Ord for CanonicalForm<I> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl<I: VertexIndex> Hash for CanonicalForm<I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl<I: VertexIndex> core::fmt::Debug for CanonicalForm<I> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = f.debug_struct("CanonicalForm");
        fields.field("scheme", &self.scheme).field("graph", &self.graph).field("labeling", &self.labeling).finish()
    }
}
