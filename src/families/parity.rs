//! Graphs made of parity gadgets, whose symmetries are the solutions of linear equations modulo 2.

use alloc::vec::Vec;

use super::{Random, check_size, product, require};
use crate::{Error, Graph, GraphBuilder, Repeats, VertexIndex, fallible};

/// The Cai–Fürer–Immerman graph over an undirected base, which may have loops and parallel edges.
///
/// A base vertex of degree d becomes a gadget of 2d + 2<sup>d − 1</sup> vertices, which take its color. `twisted`
/// crosses the first edge. Over a connected base the twisted and the plain graph are not isomorphic, yet refinement
/// cannot tell them apart.
///
/// ```
/// use isotrace::{Graph, families};
///
/// let graph: Graph = families::cfi(&families::random_regular(20, 3, 1)?, false)?;
/// assert_eq!(graph.vertex_count(), 200);
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn cfi<I: VertexIndex>(base: &Graph<I>, twisted: bool) -> Result<Graph<I>, Error> {
    require(!base.is_directed() && !base.has_edge_colors(), "the base must be undirected, without edge colors")?;
    require(!twisted || base.edge_count() > 0, "the base has no edge to twist")?;
    // Edge e has a pair of vertices at each end: 4e and 4e + 1, and 4e + 2 and 4e + 3.
    let mut ends = fallible::filled(base.vertex_count(), Vec::new())?;
    for (place, edge) in base.edges().enumerate() {
        fallible::push(&mut ends[edge.from], product(&[4, place]))?;
        fallible::push(&mut ends[edge.to], product(&[4, place]).saturating_add(2))?;
    }
    let (mut vertex_count, mut edge_count) = (product(&[4, base.edge_count()]), product(&[2, base.edge_count()]));
    for degree in ends.iter().map(|pairs| pairs.len()) {
        let subsets = 2usize.saturating_pow(degree.saturating_sub(1) as u32);
        vertex_count = vertex_count.saturating_add(subsets);
        edge_count = edge_count.saturating_add(product(&[subsets, degree]));
    }
    check_size::<I>(vertex_count, edge_count)?;

    let mut builder = GraphBuilder::undirected(4 * base.edge_count())?;
    for place in 0..base.edge_count() {
        let twist = usize::from(twisted && place == 0);
        (0..2).try_for_each(|side| builder.add_edge(4 * place + side, 4 * place + 2 + (side ^ twist)))?;
    }
    for (pairs, &color) in ends.iter().zip(base.colors()) {
        pairs.iter().flat_map(|&pair| [pair, pair + 1]).try_for_each(|vertex| builder.set_color(vertex, color))?;
        add_gadget(&mut builder, pairs, color)?;
    }
    builder.build()
}

/// Miyazaki's cubic graph on `20 * length` vertices: [`cfi`] over a chain whose links are single and double in
/// turn, with a loop at each end.
pub fn miyazaki<I: VertexIndex>(length: usize, twisted: bool) -> Result<Graph<I>, Error> {
    require(length > 0, "a Miyazaki graph needs a length of at least 1")?;
    check_size::<I>(product(&[20, length]), product(&[30, length]))?;
    let last = 2 * length - 1;
    let links = (0..last).chain((1..last).step_by(2)).map(|vertex| (vertex, vertex + 1));
    let chain = GraphBuilder::undirected(last + 1)?.repeats(Repeats::Keep);
    cfi(&chain.with_edges(links.chain([(0, 0), (last, last)]))?.build()?, twisted)
}

/// A random uncolored multipede on `2 * segments + 4 * constraints` vertices.
///
/// Segment s is the pair of feet 2s and 2s + 1, and each constraint is a parity gadget on three random segments.
/// With about twice as many constraints as segments, few symmetries or none remain, but refinement does not see it.
pub fn multipede<I: VertexIndex>(segments: usize, constraints: usize, seed: u64) -> Result<Graph<I>, Error> {
    require(segments >= 3, "a multipede needs at least 3 segments")?;
    let feet = product(&[2, segments]);
    check_size::<I>(feet.saturating_add(product(&[4, constraints])), product(&[12, constraints]))?;
    let mut builder = GraphBuilder::undirected(feet)?;
    let mut random = Random::new(seed);
    for constraint in 0..constraints {
        // The first segments go round, so that none is left bare.
        let [anchor, second, third] = random.distinct(segments);
        let turned = [anchor, second, third].map(|segment| (segment + segments - anchor) % segments);
        add_gadget(&mut builder, &turned.map(|offset| 2 * ((offset + constraint) % segments)), 0)?;
    }
    builder.build()
}

/// Adds a vertex for each even subset of the pairs `(p, p + 1)`, joined to `p + 1` in the subset and `p` outside it.
fn add_gadget<I: VertexIndex>(builder: &mut GraphBuilder<I>, pairs: &[usize], color: u32) -> Result<(), Error> {
    for subset in (0..1u64 << pairs.len()).filter(|subset| subset.count_ones() % 2 == 0) {
        let vertex = builder.add_vertex(color)?;
        for (place, pair) in pairs.iter().enumerate() {
            builder.add_edge(vertex, pair + (subset >> place & 1) as usize)?;
        }
    }
    Ok(())
}
