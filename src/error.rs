//! The one error type of graphs, solvers and groups.

use core::fmt;

/// Why a call gave no answer: bad input, or a limit.
///
/// ```
/// use isotrace::{Error, SmallGraph};
///
/// let error = SmallGraph::<8>::from_edges(3, [(0, 3)]).unwrap_err();
/// assert!(matches!(error, Error::VertexOutOfRange { vertex: 3, .. }));
/// assert!(!error.is_limit());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A vertex is not below the number of vertices.
    VertexOutOfRange {
        /// The vertex given.
        vertex: usize,
        /// The number of vertices.
        count: usize,
    },
    /// The index type, or the `N` of a small graph, cannot hold this many vertices.
    TooManyVertices {
        /// The number asked for.
        count: usize,
        /// The most that fit.
        limit: usize,
    },
    /// The graph has more edges than its rows can address.
    TooManyEdges {
        /// The most that fit.
        limit: usize,
    },
    /// An edge was given twice, with no word on whether to merge or keep repeats.
    RepeatedEdge {
        /// One end, the tail of an arc.
        from: usize,
        /// The other end.
        to: usize,
    },
    /// Repeats of an edge were to be merged, but their colors differ.
    ConflictingColors {
        /// One end, the tail of an arc.
        from: usize,
        /// The other end.
        to: usize,
    },
    /// A list of images or cycles names a point twice.
    NotAPermutation {
        /// The point named twice.
        point: usize,
    },
    /// A labeling, permutation or list of colors has the wrong length for its graph or group.
    LengthMismatch {
        /// The length given.
        found: usize,
        /// The length needed.
        expected: usize,
    },
    /// A permutation given as a known automorphism is none.
    NotAnAutomorphism {
        /// Its place in the list.
        index: usize,
    },
    /// The caller's buffer cannot hold the output.
    BufferTooSmall {
        /// The bytes needed.
        needed: usize,
    },
    /// Bytes or arguments are malformed, or a conversion would lose something.
    Invalid {
        /// What is wrong, for a person to read. The words may change between releases.
        cause: &'static str,
    },
    /// The allocator refused a request.
    OutOfMemory,
    /// Even the leanest search does not fit the byte budget.
    MemoryLimit {
        /// The budget in bytes.
        limit: usize,
    },
    /// The work limit was reached.
    WorkLimit {
        /// The limit in units of work.
        limit: u64,
    },
    /// The timeout ran out.
    TimedOut,
    /// The cancel hook asked to stop.
    Cancelled,
    /// A check of the solver's own work failed: a bug in isotrace. No answer is better than a wrong one.
    Internal,
}

impl Error {
    /// Whether the input may be fine, and the run ended for want of memory, work or time.
    pub const fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::OutOfMemory | Self::MemoryLimit { .. } | Self::WorkLimit { .. } | Self::TimedOut | Self::Cancelled
        )
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::VertexOutOfRange { vertex, count } => write!(f, "vertex {vertex} is not below {count}"),
            Self::TooManyVertices { count, limit } => write!(f, "{count} vertices are past the limit of {limit}"),
            Self::TooManyEdges { limit } => write!(f, "the edges are past the limit of {limit}"),
            Self::RepeatedEdge { from, to } => write!(f, "the edge ({from}, {to}) is given twice"),
            Self::ConflictingColors { from, to } => write!(f, "the edge ({from}, {to}) is given with two colors"),
            Self::NotAPermutation { point } => write!(f, "not a permutation: {point} is named twice"),
            Self::LengthMismatch { found, expected } => write!(f, "the length is {found}, but must be {expected}"),
            Self::NotAnAutomorphism { index } => write!(f, "permutation {index} is not an automorphism"),
            Self::BufferTooSmall { needed } => write!(f, "the buffer must hold {needed} bytes"),
            Self::Invalid { cause } => f.write_str(cause),
            Self::OutOfMemory => f.write_str("out of memory"),
            Self::MemoryLimit { limit } => write!(f, "the memory limit of {limit} bytes is too small for this graph"),
            Self::WorkLimit { limit } => write!(f, "the work limit of {limit} was reached"),
            Self::TimedOut => f.write_str("the time limit was reached"),
            Self::Cancelled => f.write_str("cancelled"),
            Self::Internal => f.write_str("a self-check of isotrace failed; please report this graph"),
        }
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "alloc")]
impl From<alloc::collections::TryReserveError> for Error {
    fn from(_: alloc::collections::TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

/// `Ok` if `vertex` is one of `count` vertices.
pub(crate) const fn check_vertex(vertex: usize, count: usize) -> Result<(), Error> {
    if vertex < count { Ok(()) } else { Err(Error::VertexOutOfRange { vertex, count }) }
}

/// `Ok` if a list has the length that it must have.
pub(crate) const fn check_length(found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::LengthMismatch { found, expected }) }
}
