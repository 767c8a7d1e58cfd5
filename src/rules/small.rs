//! The rules of the small kernel. They stand apart from the tables, since every tier has them.

/// FROZEN. The least size of a cell for which the root is split by common neighbors of pairs, and of triples.
pub(crate) const PAIRS_FROM: usize = 8;
pub(crate) const TRIPLES_FROM: usize = 20;

/// Under `latest`: the most bits of an edge color. A graph with parallel edges is small only if it has so few edges that
/// their ranks fit these bits.
#[cfg(any(feature = "alloc", feature = "latest"))]
pub(crate) const COLOR_BITS: usize = 8;
#[cfg(feature = "alloc")]
pub(crate) const MOST_RANKED_EDGES: usize = 1 << COLOR_BITS;

/// Which cell is the target. It is the first of its size that is not a class of twins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    /// That of version 1. It keeps nodes narrow, but in a design it splits little, and the tree grows deep.
    Smallest,
    /// With this one, the triples are also counted among the vertices of the root's target that have common neighbors.
    Largest,
}

impl Target {
    /// That of `latest`. Up to 16 vertices no tree is deep, and the two schemes share their forms.
    #[inline]
    #[cfg(any(feature = "alloc", feature = "latest"))]
    pub const fn of_latest(vertex_count: usize) -> Self {
        if vertex_count > 16 { Self::Largest } else { Self::Smallest }
    }
}
