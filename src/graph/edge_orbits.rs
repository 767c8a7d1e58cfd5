//! The orbits of a group on the edges of its graph.

use alloc::vec::Vec;

use crate::{
    Automorphisms, Error, Graph, VertexIndex,
    error::check_length,
    fallible,
    group::{ByPoint, Orbits},
    meter::Meter,
};

impl<I: VertexIndex> Automorphisms<I> {
    /// For each edge or arc, in the order of [`Graph::edges`], the place of the first edge of its orbit.
    ///
    /// Parallel edges of one color share an orbit.
    ///
    /// ```
    /// use isotrace::Graph;
    ///
    /// let path: Graph = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
    /// assert_eq!(path.automorphisms()?.edge_orbits(&path)?, [0, 1, 0]);
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the group does not act on this graph's edges, or memory runs out.
    pub fn edge_orbits(&self, graph: &Graph<I>) -> Result<Vec<u32>, Error> {
        check_length(graph.vertex_count(), self.orbits().len())?;
        let edges = fallible::collect(graph.edges().map(|edge| (I::new(edge.from), I::new(edge.to), edge.color)))?;
        let mut orbits = Orbits::<u32>::default();
        orbits.reset(edges.len(), &mut Meter::default())?;
        for place in (1..edges.len()).filter(|&place| edges[place - 1] == edges[place]) {
            orbits.merge(place - 1, place);
        }

        // A generator costs only the edges at the vertices that it moves.
        let by_end = ByPoint::new(graph.vertex_count(), || {
            edges.iter().zip(0u32..).flat_map(|(&(from, to, _), place)| [(from.get(), place), (to.get(), place)])
        })?;
        let mut images = fallible::collect((0..graph.vertex_count()).map(I::new))?;
        for (index, generator) in self.generators().enumerate() {
            generator.moved().for_each(|(vertex, image)| images[vertex] = I::new(image));
            for &place in generator.moved().flat_map(|(vertex, _)| by_end.of(vertex)) {
                let (from, to, color) = edges[place as usize];
                let (from, to) = (images[from.get()], images[to.get()]);
                let image = if graph.is_directed() || from <= to { (from, to, color) } else { (to, from, color) };
                let image = edges.binary_search(&image).map_err(|_| Error::NotAnAutomorphism { index })?;
                orbits.merge(place as usize, image);
            }
            generator.moved().for_each(|(vertex, _)| images[vertex] = I::new(vertex));
        }
        fallible::collect(orbits.roots())
    }
}
