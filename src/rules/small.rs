//! The rules of the small kernel. They stand apart from the tables, since every tier has them.

/// FROZEN. The least size of a cell for which the root is split by common neighbors of pairs, and of triples.
pub(crate) const PAIRS_FROM: usize = 8;
pub(crate) const TRIPLES_FROM: usize = 20;

/// Which cell is the target. It is the first of its size that is not a class of twins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    /// That of version 1. It keeps nodes narrow, but in a design it splits little, and the tree grows deep.
    Smallest,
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
