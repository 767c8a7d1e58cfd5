//! The public face of refinement.

use alloc::vec::Vec;

use super::{Adjacency, Refiner};
use crate::{
    Error, Graph, GraphBuilder, Repeats, VertexIndex,
    error::{check_length, check_vertex},
    fallible,
    graph::{BitMatrix, Encoding},
    meter::Meter,
    partition::Partition,
    simd::Cpu,
    sort::Sort,
    trace::Trace,
};

/// An ordered partition in which any two vertices of a cell have equally many neighbors in each cell.
///
/// Neighbors are counted apart for each direction, edge color and multiplicity. The order of the cells is
/// invariant under relabeling, and may change with [`FORM_VERSION`](crate::FORM_VERSION).
///
/// ```
/// use isotrace::Graph;
///
/// let path: Graph<u8> = Graph::from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4)])?;
/// let partition = path.refine(&[])?;
/// assert_eq!(partition.cells().len(), 3);
/// assert_eq!(partition.cell_of(0), partition.cell_of(4));
/// assert!(path.refine(&[0])?.is_discrete());
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EquitablePartition<I = u32> {
    vertices: Vec<I>,
    /// Where each cell starts in `vertices`, and where the last ends.
    bounds: Vec<usize>,
    cell_of: Vec<I>,
    trace: Vec<u32>,
}

impl<I: VertexIndex> Graph<I> {
    /// The coarsest equitable partition that respects the colors and has each given vertex in a cell of its own.
    ///
    /// # Errors
    /// If a vertex is out of range, or memory runs out.
    pub fn refine(&self, individualized: &[usize]) -> Result<EquitablePartition<I>, Error> {
        let (len, meter) = (self.vertex_count(), &mut Meter::default());
        individualized.iter().try_for_each(|&vertex| check_vertex(vertex, len))?;
        let (mut encoding, mut partition, mut refiner) =
            (Encoding::default(), Partition::default(), Refiner::default());
        encoding.encode(self, meter)?;
        let graph = Adjacency { rows: encoding.rows(self), bits: &BitMatrix::default(), cpu: Cpu::PORTABLE };
        partition.reset(len, &|vertex| encoding.key(self, vertex), meter)?;
        refiner.reset(graph.rows, meter)?;
        let mut trace = Trace::default();
        let mut record = trace.contest(0, true, len, meter)?;
        refiner.begin(graph.rows, &mut partition);
        refiner.refine(&graph, &mut partition, &mut record, meter)?;
        for &vertex in individualized {
            if partition.size(partition.cell_of(vertex)) > 1 {
                refiner.individualize(&mut partition, vertex);
                refiner.refine(&graph, &mut partition, &mut record, meter)?;
            }
        }

        let bounds = fallible::collect(partition.all_cells().chain([len]))?;
        let (mut vertices, mut cell_of) = (partition.order, fallible::filled(len, I::default())?);
        for (cell, ends) in bounds.windows(2).enumerate() {
            vertices[ends[0]..ends[1]].sort_in_place();
            vertices[ends[0]..ends[1]].iter().for_each(|vertex| cell_of[vertex.get()] = I::new(cell));
        }
        Ok(EquitablePartition { vertices, bounds, cell_of, trace: trace.words })
    }
}

impl<I: VertexIndex> EquitablePartition<I> {
    /// The cells in order, each with its vertices ascending.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = &[I]> + Clone {
        self.bounds.windows(2).map(|ends| &self.vertices[ends[0]..ends[1]])
    }

    /// The place in [`cells`](Self::cells) of the cell that holds a vertex, if there is such a vertex.
    pub fn cell_of(&self, vertex: usize) -> Option<usize> {
        self.cell_of.get(vertex).map(|cell| cell.get())
    }

    /// Whether every cell is a single vertex.
    pub fn is_discrete(&self) -> bool {
        self.cells().len() == self.vertices.len()
    }

    /// The record of the refinement, an opaque word for each splitter. It is invariant under relabeling,
    /// so two graphs whose traces differ are not isomorphic.
    pub fn trace(&self) -> &[u32] {
        &self.trace
    }

    /// The quotient of the graph that was refined: a vertex for each cell, in its color, and an edge for each edge.
    ///
    /// # Errors
    /// If the graph has another number of vertices, or memory runs out.
    pub fn quotient(&self, graph: &Graph<I>) -> Result<Graph<I>, Error> {
        check_length(graph.vertex_count(), self.vertices.len())?;
        let mut quotient = GraphBuilder::new(0, graph.is_directed())?.repeats(Repeats::Keep);
        for cell in self.cells() {
            quotient.add_vertex(graph.colors()[cell[0].get()])?;
        }
        for edge in graph.edges() {
            quotient.add_colored_edge(self.cell_of[edge.from].get(), self.cell_of[edge.to].get(), edge.color)?;
        }
        quotient.build()
    }
}
