//! The orbits of a group on the edges of its graph.

use alloc::vec::Vec;

use crate::{
    Automorphisms, Edge, Error, Graph, Options, Result, Stats, VertexIndex,
    error::check_length,
    group::{ByPoint, Orbits},
    meter::{Meter, MeterWith},
};

impl<I: VertexIndex> Automorphisms<I> {
    /// For each edge or arc, in the order of [`Graph::edges`], the place of the first edge of its orbit.
    ///
    /// Parallel edges of one color share an orbit. Every generator is checked against the edges, so on large graphs
    /// [`edge_orbits_within`](Self::edge_orbits_within) is much faster.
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
        EdgeOrbits::new(graph, &mut Meter::default())?.merge_by_generators(self, &mut Meter::default())
    }

    /// The same as [`edge_orbits`](Self::edge_orbits), under the timeout and the work limit of the options.
    /// `cancel` is called at least about every millisecond, and ends the call by returning `true`.
    ///
    /// The group must have been found for this very graph. That is taken on trust, so most edges need no generator.
    /// For another graph the result is an error or meaningless.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn edge_orbits_within(
        &self,
        graph: &Graph<I>,
        options: &Options,
        cancel: impl FnMut(&Stats) -> bool,
    ) -> Result<Vec<u32>, Error> {
        check_length(graph.vertex_count(), self.orbits().len())?;
        MeterWith::start(options, 0, cancel).outside_budget(|meter| {
            let mut orbits = EdgeOrbits::new(graph, meter)?;
            orbits.merge_by_ends(self.orbits(), meter)?;
            orbits.merge_by_generators(self, meter)
        })
    }
}

/// Edges are named by their places in `edges`.
struct EdgeOrbits<I> {
    is_directed: bool,
    /// The (from, to, color) of each, ascending, and where those from each vertex start.
    edges: Vec<(I, I, u32)>,
    starts: Vec<u32>,
    orbits: Orbits<u32>,
    /// Those whose orbits are still to be found. Of equal parallel edges, only the first is listed.
    open: Vec<u32>,
    /// There are at least this many orbits, so the work is done when they have become so few.
    least_count: usize,
}

impl<I: VertexIndex> EdgeOrbits<I> {
    fn new(graph: &Graph<I>, meter: &mut Meter) -> Result<Self> {
        let (mut edges, mut starts, mut open, mut orbits) = (Vec::new(), Vec::new(), Vec::new(), Orbits::default());
        meter.room(&mut edges, graph.edge_count())?;
        meter.room(&mut open, graph.edge_count())?;
        meter.fill(&mut starts, graph.vertex_count() + 1, 0)?;
        orbits.reset(graph.edge_count(), meter)?;
        for (place, Edge { from, to, color }) in graph.edges().enumerate() {
            let edge = (I::new(from), I::new(to), color);
            if edges.last() == Some(&edge) {
                orbits.merge(place - 1, place);
            } else {
                open.push(place as u32);
            }
            edges.push(edge);
            starts[from + 1] += 1;
            meter.tick(1)?;
        }
        super::accumulate(&mut starts);
        Ok(Self { is_directed: graph.is_directed(), edges, starts, orbits, open, least_count: 0 })
    }

    /// Sorts the edges into classes by their color and the orbits of their ends. Where the vertices of one of those
    /// orbits have just one edge of a class each, the class is an orbit too. That settles all edges of a tree.
    fn merge_by_ends(&mut self, vertex_orbits: &[I], meter: &mut Meter) -> Result<()> {
        let (mut sizes, mut classes) = (Vec::new(), Vec::new());
        meter.fill(&mut sizes, vertex_orbits.len(), 0)?;
        meter.pass(sizes.len(), |block| vertex_orbits[block].iter().for_each(|least| sizes[least.get()] += 1))?;
        meter.tabulate(&mut classes, self.open.len(), |number| {
            let (from, to, color) = self.edges[self.open[number] as usize];
            let (near, far) = (vertex_orbits[from.get()], vertex_orbits[to.get()]);
            let ends = if self.is_directed || near <= far { [near, far] } else { [far, near] };
            ((ends, color, from == to), self.open[number])
        })?;
        meter.sort_by_key(&mut classes, |entry| entry.0)?;
        self.open.clear();
        for class in classes.chunk_by(|a, b| a.0 == b.0) {
            let (([near, far], _, is_loop), first) = class[0];
            let ends_in_one = if near == far && !self.is_directed && !is_loop { 2 * class.len() } else { class.len() };
            let is_orbit = ends_in_one == sizes[near.get()] || ends_in_one == sizes[far.get()];
            meter.pass(class.len(), |block| match is_orbit {
                true => class[block].iter().for_each(|entry| _ = self.orbits.merge(first as usize, entry.1 as usize)),
                false => self.open.extend(class[block].iter().map(|entry| entry.1)),
            })?;
            meter.tick(class.len())?;
            self.least_count += 1;
        }
        Ok(())
    }

    /// A generator costs only the open edges at the vertices that it moves.
    fn merge_by_generators(mut self, group: &Automorphisms<I>, meter: &mut Meter) -> Result<Vec<u32>> {
        let (degree, edges, mut images) = (group.orbits().len(), &self.edges, Vec::new());
        let ends = |&place: &u32| [edges[place as usize].0, edges[place as usize].1].map(|end| (end.get(), place));
        let by_end = ByPoint::new(degree, || self.open.iter().flat_map(ends))?;
        meter.tabulate(&mut images, degree, I::new)?;
        // The last generators move most, so they come first if the work may end early.
        let count = group.generators.len();
        for index in (0..count).map(|turn| if self.least_count > 0 { count - 1 - turn } else { turn }) {
            let generator = group.generators.get(index);
            if self.orbits.count() == self.least_count {
                break;
            }
            generator.apply_first(&mut images);
            meter.tick(generator.support.len())?;
            for &place in generator.support.iter().flat_map(|vertex| by_end.of(vertex.get())) {
                let (from, to, color) = edges[place as usize];
                let (from, to) = (images[from.get()], images[to.get()]);
                let image = if self.is_directed || from <= to { (from, to, color) } else { (to, from, color) };
                let [start, end] = [0, 1].map(|step| self.starts[image.0.get() + step] as usize);
                let found = edges[start..end].binary_search(&image).map_err(|_| Error::NotAnAutomorphism { index })?;
                self.orbits.merge(place as usize, start + found);
                meter.tick(4)?;
            }
            generator.support.iter().for_each(|&vertex| images[vertex.get()] = vertex);
        }
        meter.tabulate(&mut self.open, edges.len(), |place| self.orbits.root(place) as u32)?;
        Ok(self.open)
    }
}
