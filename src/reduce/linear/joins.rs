//! The edges between each two open cells under each label, and whether they form blocks.
//!
//! A coset of a subgroup, seen as a join, is a disjoint union of complete bipartite graphs. That test needs no
//! coordinates, so a cell that fails it is found invariantly.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Result, VertexIndex, meter::Meter, partition::Equitable, sort::Sort};

/// An open cell. A vertex is named by its position less that of the cell.
#[derive(Clone)]
pub(super) struct Space {
    pub cell: usize,
    pub size: usize,
    pub joins: Range<usize>,
    /// The digits that its coordinates need, and those that they have so far.
    pub dimension: usize,
    pub found: usize,
    pub first_variable: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Join {
    pub from: usize,
    pub to: usize,
    /// The neighbors of each vertex.
    pub degree: usize,
    start: usize,
}

#[derive(Default)]
pub(super) struct Joins<I> {
    pub spaces: Vec<Space>,
    /// Ascending by both spaces and then by label. Joins of all possible edges say nothing, and are left out.
    pub list: Vec<Join>,
    pub first_without_blocks: Option<Join>,
    /// For each join, for each vertex, its neighbors ascending.
    neighbors: Vec<I>,
    /// By cell.
    space_of: Vec<I>,
    /// The entries of one cell, row by row. Each packs a space, a label and a neighbor, so it compares without branches.
    entries: Vec<u128>,
    blocks: Vec<Option<I>>,
}

impl<I: VertexIndex> Joins<I> {
    /// Lists the joins. Returns `false` if more than `most_obstacles` form no blocks, or if the partition is not
    /// equitable, as that of a probe may be.
    pub fn load(&mut self, (rows, node): Equitable<'_, I>, most_obstacles: usize, meter: &mut Meter) -> Result<bool> {
        self.spaces.clear();
        self.list.clear();
        self.neighbors.clear();
        self.first_without_blocks = None;
        let mut obstacles = 0;
        meter.scratch(&mut self.space_of, node.len())?;
        for cell in node.all_cells().filter(|&cell| node.size(cell) > 1) {
            self.space_of[cell] = I::new(self.spaces.len());
            let space = Space { cell, size: node.size(cell), joins: 0..0, dimension: 0, found: 0, first_variable: 0 };
            meter.push(&mut self.spaces, space)?;
        }
        for from in 0..self.spaces.len() {
            let (members, first_join) = (node.members(self.spaces[from].cell), self.list.len());
            meter.room(&mut self.entries, members.len() * rows.degree(members[0].get()))?;
            let mut width = None;
            for vertex in members {
                let start = self.entries.len();
                let seats = rows.labeled(vertex.get()).map(|(neighbor, label)| (node.seats[neighbor], label));
                for (seat, label) in seats.filter(|(seat, _)| node.size(seat.cell.get()) > 1) {
                    let (space, there) = (self.space_of[seat.cell.get()].get(), seat.position.get() - seat.cell.get());
                    self.entries.push((space as u128) << 96 | u128::from(label) << 64 | there as u128);
                }
                self.entries[start..].sort_in_place();
                let (row, first) = (&self.entries[start..], &self.entries[..*width.get_or_insert(self.entries.len())]);
                if row.len() != first.len() || row.iter().zip(first).any(|(own, other)| own >> 64 != other >> 64) {
                    return Ok(false);
                }
            }
            meter.tick(3 * self.entries.len() + 1)?;
            meter.grow(&mut self.neighbors, self.entries.len())?;
            let (width, mut column) = (width.unwrap_or(0), 0);
            for edges in self.entries[..width].chunk_by(|a, b| a >> 64 == b >> 64) {
                let (to, degree) = ((edges[0] >> 96) as usize, edges.len());
                if degree + usize::from(to == from) < self.spaces[to].size {
                    meter.push(&mut self.list, Join { from, to, degree, start: self.neighbors.len() })?;
                    for row in self.entries.chunks_exact(width) {
                        self.neighbors
                            .extend(row[column..][..degree].iter().map(|&entry| I::new(entry as u32 as usize)));
                    }
                }
                column += degree;
            }
            self.spaces[from].joins = first_join..self.list.len();
            for join in (first_join..self.list.len()).map(|place| self.list[place]).filter(|join| join.to != from) {
                meter.fill(&mut self.blocks, self.spaces[join.to].size, None)?;
                let mut rows = self.neighbors[join.start..].chunks(join.degree).take(members.len());
                if !rows.all(|row| row.iter().all(|to| *self.blocks[to.get()].get_or_insert(row[0]) == row[0])) {
                    self.first_without_blocks.get_or_insert(join);
                    obstacles += 1;
                }
            }
            // Each is met from both its cells.
            if obstacles > 2 * most_obstacles {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline]
    pub fn neighbors(&self, join: Join, vertex: usize) -> &[I] {
        &self.neighbors[join.start + vertex * join.degree..][..join.degree]
    }

    /// The least neighbor of a vertex, which names its block.
    #[inline]
    pub fn block(&self, join: Join, vertex: usize) -> usize {
        self.neighbors[join.start + vertex * join.degree].get()
    }

    pub fn block_count(&self, join: Join) -> usize {
        self.spaces[join.to].size / join.degree
    }
}
