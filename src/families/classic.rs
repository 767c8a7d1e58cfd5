//! Graphs given by a formula.

use super::{add_clique, check_size, field::Field, pair_count, pairs, product, require, sized};
use crate::{Error, Graph, Repeats, VertexIndex, fallible};

/// The complete graph K<sub>n</sub>.
pub fn complete<I: VertexIndex>(n: usize) -> Result<Graph<I>, Error> {
    sized(n, pair_count(n))?.with_edges(pairs(n))?.build()
}

/// The path on `n` vertices.
pub fn path<I: VertexIndex>(n: usize) -> Result<Graph<I>, Error> {
    grid(&[n])
}

/// The cycle on `n` ≥ 3 vertices.
pub fn cycle<I: VertexIndex>(n: usize) -> Result<Graph<I>, Error> {
    torus(&[n])
}

/// The star on `n` vertices, with center 0.
pub fn star<I: VertexIndex>(n: usize) -> Result<Graph<I>, Error> {
    Graph::from_edges(n, (1..n).map(|leaf| (0, leaf)))
}

/// The Cartesian product of paths with these numbers of vertices.
///
/// ```
/// let board: isotrace::Graph = isotrace::families::grid(&[8, 8])?;
/// assert_eq!(board.edge_count(), 112);
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn grid<I: VertexIndex>(sides: &[usize]) -> Result<Graph<I>, Error> {
    mesh(sides, false)
}

/// The Cartesian product of cycles with these numbers of vertices, each at least 3.
pub fn torus<I: VertexIndex>(sides: &[usize]) -> Result<Graph<I>, Error> {
    require(sides.iter().all(|&side| side >= 3), "a cycle, and each side of a torus, needs at least 3 vertices")?;
    mesh(sides, true)
}

/// The hypercube on 2<sup>`dimension`</sup> vertices.
pub fn hypercube<I: VertexIndex>(dimension: usize) -> Result<Graph<I>, Error> {
    // 64 dimensions are already too many for every index type.
    grid(&[2; 64][..dimension.min(64)])
}

fn mesh<I: VertexIndex>(sides: &[usize], wrap: bool) -> Result<Graph<I>, Error> {
    let n = product(sides);
    if n == 0 {
        return Graph::from_edges(0, []);
    }
    let edge_count = sides.iter().map(|&side| if wrap { n } else { n - n / side }).fold(0, usize::saturating_add);
    let mut builder = sized(n, edge_count)?;
    let mut stride = 1;
    for &side in sides.iter().filter(|&&side| side > 1) {
        for vertex in 0..n {
            if vertex / stride % side + 1 < side {
                builder.add_edge(vertex, vertex + stride)?;
            } else if wrap {
                builder.add_edge(vertex, vertex - (side - 1) * stride)?;
            }
        }
        stride *= side;
    }
    builder.build()
}

/// The graph on the integers modulo `n` that joins `v` to `v + step` for each step.
///
/// No step may be a multiple of `n`. Steps that give the same edges count once.
pub fn circulant<I: VertexIndex>(n: usize, steps: &[usize]) -> Result<Graph<I>, Error> {
    require(n == 0 || steps.iter().all(|step| step % n != 0), "a step of a circulant is a multiple of its size")?;
    let edges = (0..n).flat_map(|vertex| steps.iter().map(move |step| (vertex, (vertex + step % n) % n)));
    sized(n, product(&[n, steps.len()]))?.repeats(Repeats::Merge).with_edges(edges)?.build()
}

/// The lattice (rook's) graph: the cells of a square board, joined if they share a row or a column.
pub fn lattice<I: VertexIndex>(side: usize) -> Result<Graph<I>, Error> {
    let mut builder = sized(product(&[side, side]), product(&[2, side, pair_count(side)]))?;
    for line in 0..side {
        for (low, high) in pairs(side) {
            builder.add_edge(line * side + low, line * side + high)?;
            builder.add_edge(low * side + line, high * side + line)?;
        }
    }
    builder.build()
}

/// The triangular graph: the pairs of `n` points, joined if they share one.
pub fn triangular<I: VertexIndex>(n: usize) -> Result<Graph<I>, Error> {
    let mut builder = sized(pair_count(n), product(&[pair_count(n), n.saturating_sub(2)]))?;
    for point in 0..n {
        let others = (0..n).filter(|&other| other != point);
        let through = fallible::collect(others.map(|other| pair_count(point.max(other)) + point.min(other)))?;
        add_clique(&mut builder, &through)?;
    }
    builder.build()
}

/// The Paley graph on the field of `q` elements, joined if their difference is a square.
///
/// `q` is an odd prime power. If it is 3 modulo 4, the result is the Paley tournament, a digraph.
///
/// ```
/// use isotrace::{Graph, families};
///
/// let pentagon: Graph = families::paley(5)?;
/// assert_eq!(pentagon, families::cycle(5)?);
/// assert!(families::paley::<u32>(7)?.is_directed());
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn paley<I: VertexIndex>(q: usize) -> Result<Graph<I>, Error> {
    let directed = q % 4 == 3;
    check_size::<I>(q, if directed { pair_count(q) } else { pair_count(q) / 2 })?;
    require(q % 2 == 1, "the order of a Paley graph must be an odd prime power")?;
    let field = Field::new(q)?;
    let ascends = |&(low, high): &(usize, usize)| field.is_square(field.subtract(high, low));
    if directed {
        Graph::from_arcs(q, pairs(q).map(|pair| if ascends(&pair) { pair } else { (pair.1, pair.0) }))
    } else {
        Graph::from_edges(q, pairs(q).filter(ascends))
    }
}
