//! Set systems, which are read and written as incidence graphs: first the points, in color 0, and then the blocks.

use isotrace::{Error, Graph, GraphBuilder, Labeling};

use crate::memory;

pub fn point_count(incidence: &Graph) -> usize {
    incidence.colors().partition_point(|&color| color == 0)
}

/// The system with its points renumbered and its blocks in ascending order. It depends on the sets alone.
pub fn sorted(incidence: &Graph, labeling: &Labeling) -> Result<Graph, Error> {
    let mut blocks = memory::collect((point_count(incidence)..incidence.vertex_count()).map(|_| Vec::new()))?;
    for (block, vertex) in blocks.iter_mut().zip(point_count(incidence)..) {
        *block =
            memory::collect(incidence.neighbors(vertex).iter().map(|&point| labeling.new_of_old()[point as usize]))?;
        block.sort_unstable();
    }
    blocks.sort_unstable();
    build(point_count(incidence), blocks.iter().map(|block| (&block[..], 1)))
}

/// A graph with one vertex for each distinct block, whose color is how often the block occurs. Copies of a block
/// cannot be swapped in it, so its isomorphisms are those of the system, each once.
pub fn without_repeats(incidence: &Graph) -> Result<Graph, Error> {
    let points = point_count(incidence);
    let mut blocks = memory::collect((points..incidence.vertex_count()).map(|block| incidence.neighbors(block)))?;
    blocks.sort_unstable();
    build(points, blocks.chunk_by(PartialEq::eq).map(|copies| (copies[0], copies.len() as u32)))
}

fn build<'a>(points: usize, blocks: impl Iterator<Item = (&'a [u32], u32)>) -> Result<Graph, Error> {
    let mut builder = GraphBuilder::undirected(points)?;
    for (block, color) in blocks {
        let vertex = builder.add_vertex(color)?;
        block.iter().try_for_each(|&point| builder.add_edge(point as usize, vertex))?;
    }
    builder.build()
}
