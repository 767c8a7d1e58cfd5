//! Seeded random graphs and labelings.

use alloc::vec::Vec;
use core::{array, hash::Hash, iter};

use hashbrown::HashSet;
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{pair_count, product, require, sized};
use crate::{Error, Graph, Labeling, VertexIndex, fallible, index::check_count};

/// Draws from ChaCha's raw stream, which is fixed for good; `rand`'s distributions may change between releases.
pub(crate) struct Random(ChaCha8Rng);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// The bias is at most `bound` in 2^64. A bound of 0 gives 0.
    fn word_below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.word_below(bound as u64) as usize
    }

    /// `K` different numbers below `bound`, which must be at least `K`.
    pub(crate) fn distinct<const K: usize>(&mut self, bound: usize) -> [usize; K] {
        loop {
            let drawn = array::from_fn(|_| self.below(bound));
            if (1..K).all(|place| !drawn[..place].contains(&drawn[place])) {
                return drawn;
            }
        }
    }

    pub(crate) fn permutation(&mut self, count: usize) -> Result<Vec<usize>, Error> {
        let mut images = fallible::collect(0..count)?;
        (1..count).for_each(|place| images.swap(place, self.below(place + 1)));
        Ok(images)
    }
}

/// A uniformly random renaming of `n` vertices, for [`Graph::relabeled`].
pub fn random_labeling<I: VertexIndex>(n: usize, seed: u64) -> Result<Labeling<I>, Error> {
    check_count::<I>(n)?;
    Labeling::from_new_of_old(Random::new(seed).permutation(n)?)
}

/// A uniformly random simple graph with `n` vertices and `edge_count` edges.
pub fn random_graph<I: VertexIndex>(n: usize, edge_count: usize, seed: u64) -> Result<Graph<I>, Error> {
    require(edge_count <= pair_count(n), "there are more edges than pairs of vertices")?;
    let mut builder = sized(n, edge_count)?;
    let (mut random, mut taken) = (Random::new(seed), HashSet::new());
    let ranks = n as u64 * n.saturating_sub(1) as u64 / 2;
    // Floyd's sampling, on the ranks of the pairs in colexicographic order.
    for last in ranks - edge_count as u64..ranks {
        let drawn = random.word_below(last + 1);
        let rank = if taken.contains(&drawn) { last } else { drawn };
        insert(&mut taken, rank)?;
        let high = (8 * rank + 1).isqrt().div_ceil(2);
        builder.add_edge((rank - high * (high - 1) / 2) as usize, high as usize)?;
    }
    builder.build()
}

/// A uniformly random labeled tree on `n` vertices.
pub fn random_tree<I: VertexIndex>(n: usize, seed: u64) -> Result<Graph<I>, Error> {
    let builder = sized(n, n)?;
    let mut random = Random::new(seed);
    let names = random.permutation(n)?;
    // Aldous's construction: a random walk on the complete graph, with the vertices in order of first visit.
    builder.with_edges((1..n).map(|vertex| (names[vertex], names[random.below(n).min(vertex - 1)])))?.build()
}

/// A random simple graph on `n` vertices that all have this degree: a circulant, mixed by 20 edge switches per edge.
///
/// ```
/// let cubic: isotrace::Graph = isotrace::families::random_regular(100, 3, 42)?;
/// assert!((0..100).all(|vertex| cubic.neighbors(vertex).len() == 3));
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn random_regular<I: VertexIndex>(n: usize, degree: usize, seed: u64) -> Result<Graph<I>, Error> {
    require(degree < n.max(1), "the degree must be below the number of vertices")?;
    require(n & degree & 1 == 0, "an odd degree needs an even number of vertices")?;
    let builder = sized(n, if n.is_multiple_of(2) { product(&[n / 2, degree]) } else { product(&[n, degree / 2]) })?;
    let edge = |a: usize, b: usize| (a.min(b), a.max(b));
    let chords = (1..=degree / 2).flat_map(|step| (0..n).map(move |vertex| edge(vertex, (vertex + step) % n)));
    let diameters = (0..degree % 2 * n / 2).map(|vertex| (vertex, vertex + n / 2));
    let mut edges = fallible::collect(chords.chain(diameters))?;
    let mut present = HashSet::new();
    edges.iter().try_for_each(|&edge| insert(&mut present, edge))?;

    let mut random = Random::new(seed);
    for first in iter::repeat_n(0..edges.len(), 20).flatten() {
        let second = random.below(edges.len());
        let ((a, b), (c, d)) = (edges[first], edges[second]);
        let crossed = if random.below(2) == 0 { [edge(a, c), edge(b, d)] } else { [edge(a, d), edge(b, c)] };
        if crossed.iter().all(|new| new.0 != new.1 && !present.contains(new)) {
            for (place, new) in [first, second].into_iter().zip(crossed) {
                present.remove(&edges[place]);
                insert(&mut present, new)?;
                edges[place] = new;
            }
        }
    }
    builder.with_edges(edges)?.build()
}

fn insert<T: Eq + Hash>(set: &mut HashSet<T>, item: T) -> Result<(), Error> {
    set.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
    set.insert(item);
    Ok(())
}
