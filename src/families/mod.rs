//! Generators for the graphs on which canonical labelers are tested and timed.
//!
//! Every function returns the same labeled graph for the same arguments and seed, on every platform.
//! Each fails with [`Error::Invalid`] for parameters that name no graph of its family, and with
//! [`Error::TooManyVertices`] or [`Error::TooManyEdges`], before any long work, if the graph does not fit.
//!
//! ```
//! use isotrace::{Graph, families};
//!
//! let heawood: Graph = families::projective_plane(2)?;
//! assert_eq!((heawood.vertex_count(), heawood.edge_count()), (14, 21));
//! let shuffled = heawood.relabeled(&families::random_labeling(14, 7)?)?;
//! assert_ne!(shuffled, heawood);
//! # Ok::<(), isotrace::Error>(())
//! ```

mod classic;
mod field;
mod hadamard;
mod latin;
mod parity;
mod planes;
mod random;
mod steiner;

pub use classic::{circulant, complete, cycle, grid, hypercube, lattice, paley, path, star, torus, triangular};
pub use hadamard::{hadamard, switched_hadamard};
pub use latin::{latin_square, switched_latin_square};
pub use parity::{cfi, miyazaki, multipede};
pub use planes::{affine_plane, hall_plane, projective_plane};
pub(crate) use random::Random;
pub use random::{random_graph, random_labeling, random_regular, random_tree};
pub use steiner::{steiner_triple_system, switched_steiner_triple_system};

use crate::{Error, GraphBuilder, VertexIndex, index::check_count};

/// `Ok` if the parameters name a graph.
fn require(condition: bool, cause: &'static str) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(Error::Invalid { cause }) }
}

/// The product of the factors, or `usize::MAX`, which no size check passes.
fn product(factors: &[usize]) -> usize {
    factors.iter().fold(1, |product, &factor| product.saturating_mul(factor))
}

/// The number of unordered pairs of `count` things, saturating like [`product`].
fn pair_count(count: usize) -> usize {
    product(&[count / 2, count.saturating_sub(1) | 1])
}

/// The pairs `low < high < count`.
fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|high| (0..high).map(move |low| (low, high)))
}

/// `Ok` if a graph of this size can be built. Past this check, arithmetic on the sizes cannot overflow.
fn check_size<I: VertexIndex>(vertex_count: usize, edge_count: usize) -> Result<(), Error> {
    let limit = u32::MAX_VERTICES;
    check_count::<I>(vertex_count)?;
    if edge_count <= limit { Ok(()) } else { Err(Error::TooManyEdges { limit }) }
}

/// Starts an undirected graph, if one of this size can be built.
fn sized<I: VertexIndex>(vertex_count: usize, edge_count: usize) -> Result<GraphBuilder<I>, Error> {
    check_size::<I>(vertex_count, edge_count)?;
    GraphBuilder::undirected(vertex_count)
}

/// Joins every two of the vertices.
fn add_clique<I: VertexIndex>(builder: &mut GraphBuilder<I>, vertices: &[usize]) -> Result<(), Error> {
    pairs(vertices.len()).try_for_each(|(low, high)| builder.add_edge(vertices[low], vertices[high]))
}
