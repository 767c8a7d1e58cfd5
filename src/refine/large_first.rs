//! The target rule of `latest`: large cells where refinement stalls, as in the paper, and elsewhere the local rule.

use core::{cmp::Reverse, iter, ops::Range};

use super::target::nested_largest;
use crate::{
    Result, VertexIndex,
    meter::Meter,
    partition::{Equitable, Partition},
};

#[derive(Clone, Copy)]
pub(crate) struct LargeFirst {
    /// The paper's rule holds while it finds this many vertices: down to `most_depth`, and to `stalled_depth` if they
    /// are one in `stalled_share` of all.
    pub least_cell: usize,
    pub most_depth: usize,
    pub stalled_depth: usize,
    pub stalled_share: usize,
    /// Below that, a target is taken to lie in one part of the graph if it holds under one vertex in this many.
    pub part_share: usize,
    /// How many times as large as the local rule's a cell of lower degree may be.
    pub most_ratio: usize,
    /// For the local rule.
    pub matched_up_to: usize,
}

impl LargeFirst {
    /// A large cell inside one of the targets above the node, which are listed latest first.
    pub fn inside_earlier<I: VertexIndex>(
        &self,
        node: &Partition<I>,
        earlier: impl ExactSizeIterator<Item = Range<usize>> + Clone,
        meter: &mut Meter,
    ) -> Result<Option<usize>> {
        let (depth, part_sizes) = (earlier.len(), 2 * self.least_cell..node.len() / self.part_share);
        if let Some(last) =
            earlier.clone().next().filter(|last| depth > self.most_depth && part_sizes.contains(&last.len()))
            && let Some(cell) = nested_largest(node, iter::once(last.clone()), meter)?
            && 2 * node.size(cell) >= last.len()
        {
            return Ok(Some(cell));
        }
        let least = self.least_cell.max(if depth > self.most_depth { node.len() / self.stalled_share } else { 0 });
        let nested = nested_largest(node, earlier.take(if depth <= self.stalled_depth { depth } else { 0 }), meter)?;
        Ok(nested.filter(|&cell| node.size(cell) >= least))
    }

    /// What replaces the local rule's cell at the root, or near it below a small target: the largest cell that is not
    /// to it as the blocks of a design are to its points.
    pub fn instead_of<I: VertexIndex>(
        &self,
        local: usize,
        (rows, node): Equitable<'_, I>,
        mut earlier: impl ExactSizeIterator<Item = Range<usize>>,
    ) -> usize {
        if earlier.len() > self.most_depth || earlier.next().is_some_and(|last| last.len() >= self.least_cell) {
            return local;
        }
        let degree = |cell: usize| rows.degree(node.order[cell].get());
        let is_peer = |cell: usize| node.size(local) >= self.least_cell && degree(cell) >= degree(local);
        let may_replace = |&cell: &usize| {
            node.size(cell) >= self.least_cell
                && (node.size(cell) <= self.most_ratio.saturating_mul(node.size(local)) || is_peer(cell))
        };
        let large = node.all_cells().filter(may_replace).min_by_key(|&cell| Reverse(node.size(cell)));
        large.map_or(local, |large| self.points_of(large, (rows, node)).unwrap_or(large))
    }

    /// The largest of the much smaller cells next to a large one, if that holds a few hubs or the points of a design.
    /// One of its vertices splits the large cell, and has far fewer siblings.
    fn points_of<I: VertexIndex>(&self, large: usize, (rows, node): Equitable<'_, I>) -> Option<usize> {
        let mut around = rows.of(node.order[large].get()).iter().map(|neighbor| node.cell_of(neighbor.get()));
        let is_smaller = |&cell: &usize| (2..node.size(large).div_ceil(self.most_ratio)).contains(&node.size(cell));
        let points = around.clone().filter(is_smaller).min_by_key(|&cell| (Reverse(node.size(cell)), cell))?;
        let (size, met) = (node.size(points), around.clone().filter(|&cell| cell == points).count());
        let are_hubs = met < size && size < self.least_cell;
        (are_hubs || met <= size / self.most_ratio && around.all(|cell| cell != large)).then_some(points)
    }
}
