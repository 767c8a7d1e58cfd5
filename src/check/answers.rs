//! Checks of single answers against the graph.

use alloc::vec::Vec;

use super::{
    Fault,
    order::{Classes, Moves, generated_order},
};
use crate::{BigUint, Error, Graph, VertexIndex, fallible};

/// Checks that renaming each vertex `v` of `graph` to `new_of_old[v]` gives `form`.
///
/// ```
/// use isotrace::{Graph, check};
///
/// let graph: Graph = Graph::from_edges(3, [(0, 1)])?;
/// let form = Graph::from_edges(3, [(1, 2)])?;
/// assert_eq!(check::labeling(&graph, &[1, 2, 0], &form), Ok(()));
/// assert_eq!(check::labeling(&graph, &[2, 0, 1], &form), Err(check::Fault::WrongLabeling));
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn labeling<I: VertexIndex>(graph: &Graph<I>, new_of_old: &[I], form: &Graph<I>) -> Result<(), Fault> {
    let n = graph.vertex_count();
    let mut names = fallible::collect(new_of_old.iter().map(|name| name.index()))?;
    names.sort_unstable();
    Fault::WrongLabeling.unless(
        names.into_iter().eq(0..n)
            && (form.vertex_count(), form.is_directed()) == (n, graph.is_directed())
            && new_of_old.iter().zip(graph.colors()).all(|(name, &color)| form.colors()[name.index()] == color),
    )?;
    let name = |vertex: usize| new_of_old[vertex].index();
    let mut renamed = fallible::collect(graph.edges().map(|edge| {
        let (from, to) = (name(edge.from), name(edge.to));
        if graph.is_directed() || from <= to { (from, to, edge.color) } else { (to, from, edge.color) }
    }))?;
    renamed.sort_unstable();
    Fault::WrongLabeling.unless(form.edges().map(|edge| (edge.from, edge.to, edge.color)).eq(renamed))
}

/// Checks that sending each vertex `v` to `images[v]` is an automorphism.
pub fn automorphism<I: VertexIndex>(graph: &Graph<I>, images: &[I]) -> Result<(), Fault> {
    labeling(graph, images, graph).map_err(|fault| match fault {
        Fault::WrongLabeling => Fault::NotAnAutomorphism,
        other => other,
    })
}

/// Checks that the generators are automorphisms, and that they generate a group of this order with these orbits.
///
/// `orbits[v]` is the least vertex of `v`'s orbit. A generator is a list of (vertex, image) pairs, which may leave
/// out fixed vertices. The order comes last, from a deterministic Schreier–Sims that gives up after some seconds'
/// work: so a [`Fault::Error`] of [`Error::WorkLimit`] means that all else is right.
///
/// ```
/// use isotrace::{Graph, check, families};
///
/// let square: Graph = families::cycle(4)?;
/// let (turn, mirror) = (vec![(0, 1), (1, 2), (2, 3), (3, 0)], vec![(1, 3), (3, 1)]);
/// assert_eq!(check::group(&square, &8u32.into(), &[0; 4], [turn.clone(), mirror]), Ok(()));
/// assert_eq!(check::group(&square, &8u32.into(), &[0; 4], [turn]), Err(check::Fault::WrongOrder));
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn group<I: VertexIndex>(
    graph: &Graph<I>,
    order: &BigUint,
    orbits: &[I],
    generators: impl IntoIterator<Item: IntoIterator<Item = (usize, usize)>>,
) -> Result<(), Fault> {
    let n = graph.vertex_count();
    let mut incidence = Incidence::new(graph)?;
    let mut classes = Classes::new(n)?;
    let mut checked = Vec::new();
    for generator in generators {
        let moves = fallible::collect(generator.into_iter().filter(|(vertex, image)| vertex != image))?;
        incidence.check(&moves)?;
        for &(vertex, image) in &moves {
            classes.join(vertex, image);
        }
        fallible::push(&mut checked, moves)?;
    }
    Fault::WrongOrbits.unless(orbits.iter().map(|least| least.index()).eq((0..n).map(|v| classes.least(v))))?;
    Fault::WrongOrder.unless(generated_order(n, checked)? == *order)
}

/// The arcs of a graph, listed from both ends, so that a generator costs only the edges that it moves.
struct Incidence<'a> {
    colors: &'a [u32],
    /// Sorted (vertex, far end, color, whether the arc points at the vertex).
    arcs: Vec<(usize, usize, u32, bool)>,
    /// The identity, between checks.
    images: Vec<usize>,
}

impl<'a> Incidence<'a> {
    fn new<I: VertexIndex>(graph: &'a Graph<I>) -> Result<Self, Error> {
        let mut arcs = fallible::collect(graph.edges().flat_map(|edge| {
            [(edge.from, edge.to, edge.color, false), (edge.to, edge.from, edge.color, graph.is_directed())]
        }))?;
        arcs.sort_unstable();
        Ok(Self { colors: graph.colors(), arcs, images: fallible::collect(0..graph.vertex_count())? })
    }

    fn arcs_at(&self, vertex: usize) -> &[(usize, usize, u32, bool)] {
        let start = |vertex| self.arcs.partition_point(|arc| arc.0 < vertex);
        &self.arcs[start(vertex)..start(vertex + 1)]
    }

    fn check(&mut self, moves: &Moves) -> Result<(), Fault> {
        let mut sources = fallible::collect(moves.iter().map(|pair| pair.0))?;
        let mut targets = fallible::collect(moves.iter().map(|pair| pair.1))?;
        sources.sort_unstable();
        targets.sort_unstable();
        let in_range = sources.last().is_none_or(|&last| last < self.images.len());
        Fault::NotAnAutomorphism.unless(in_range && sources == targets && sources.is_sorted_by(|a, b| a < b))?;

        moves.iter().for_each(|&(vertex, image)| self.images[vertex] = image);
        for &(vertex, image) in moves {
            let carried =
                self.arcs_at(vertex).iter().map(|&(_, far, color, way)| (image, self.images[far], color, way));
            let mut carried = fallible::collect(carried)?;
            carried.sort_unstable();
            Fault::NotAnAutomorphism
                .unless(self.colors[vertex] == self.colors[image] && carried == self.arcs_at(image))?;
        }
        moves.iter().for_each(|&(vertex, _)| self.images[vertex] = vertex);
        Ok(())
    }
}
