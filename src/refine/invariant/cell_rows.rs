//! The neighborhoods of one cell under one label, as bit rows, for counting what they have in common.

use alloc::vec::Vec;
use core::ops::Range;

use super::Site;
use crate::{
    Result, VertexIndex,
    graph::BitMatrix,
    meter::Meter,
    mix::mix_lane,
    simd::{AND, Cpu, LANES},
};

/// The rows that the costs below take to be counted together. They choose invariants, so this is a rule, and does not
/// follow the width of the vectors.
const ROWS_AT_A_TIME: usize = 16;

#[derive(Default)]
pub(super) struct CellRows<I> {
    pub members: Vec<I>,
    pub matrix: BitMatrix,
    /// By vertex: 1 + its row, or 0.
    rows: Vec<I>,
    flags: Vec<u8>,
}

/// The numbers of neighbors that one member of the cell has in common with each.
#[derive(Default)]
pub(super) struct Meetings {
    mask: Vec<u32>,
    counts: Vec<u32>,
}

impl<I: VertexIndex> Site<'_, I> {
    /// The commonest label of the target cell, and where the rows of that cell have it.
    pub(super) fn main_run(&self) -> (u32, Range<usize>) {
        let runs = self.graph.rows.runs(self.root.order[self.target].get());
        runs.max_by_key(|(_, run)| run.len()).unwrap_or_default()
    }

    /// The work of counting the common neighbors of one vertex of the target cell with all others.
    pub(super) fn scan_cost(&self) -> u64 {
        self.root.size(self.target).div_ceil(ROWS_AT_A_TIME) as u64 * self.root.len().div_ceil(32) as u64
    }

    /// The number of a target vertex's neighbors that lie in its cell, or the size of the cell if no two do.
    pub(super) fn rows_in_triples(&self) -> usize {
        let row = &self.graph.rows.of(self.root.order[self.target].get())[self.main_run().1];
        let inside = row.iter().filter(|neighbor| self.root.cell_of(neighbor.get()) == self.target).count();
        if inside > 1 { inside } else { self.root.size(self.target) }
    }

    /// The work of counting, for one vertex of the target cell, its common neighbors with each two of those.
    pub(super) fn triples_cost(&self) -> u64 {
        let rows = self.rows_in_triples() as u64;
        (rows * rows.div_ceil(ROWS_AT_A_TIME as u64)).saturating_mul(self.main_run().1.len().div_ceil(32) as u64)
    }
}

impl<I: VertexIndex> CellRows<I> {
    /// Takes the target cell under its commonest label.
    pub fn load(&mut self, site: &Site<'_, I>, meter: &mut Meter) -> Result<()> {
        let (members, (_, run)) = (site.root.members(site.target), site.main_run());
        meter.collect(&mut self.members, members.iter().copied())?;
        meter.fill(&mut self.rows, site.root.len(), I::new(0))?;
        self.matrix.reset(members.len(), site.root.len(), meter)?;
        for (row, member) in members.iter().enumerate() {
            self.rows[member.get()] = I::new(row + 1);
            meter.fill(&mut self.flags, 32 * self.matrix.width(), 0)?;
            site.graph.rows.of(member.get())[run.clone()].iter().for_each(|to| self.flags[to.get()] = 1);
            self.matrix.set_row(row, BitMatrix::pack(&self.flags));
            meter.tick(run.len())?;
        }
        Ok(())
    }

    #[inline]
    pub fn row_of(&self, vertex: usize) -> Option<usize> {
        self.rows[vertex].get().checked_sub(1)
    }

    pub fn meetings<'a>(
        &self,
        cpu: Cpu,
        row: usize,
        scratch: &'a mut Meetings,
        meter: &mut Meter,
    ) -> Result<&'a [u32]> {
        meter.room(&mut scratch.mask, self.matrix.width())?;
        scratch.mask.extend(self.matrix.row(row));
        meter.scratch(&mut scratch.counts, self.members.len().next_multiple_of(LANES))?;
        self.matrix.count::<AND>(cpu, 0, &scratch.mask, &mut scratch.counts);
        meter.tick(self.matrix.scan_cost() + self.members.len() / 4).map(|()| &scratch.counts[..self.members.len()])
    }
}

/// The same in any order.
pub(super) fn hash_counts(counts: &[u32]) -> u32 {
    counts.iter().fold(0, |sum, &count| sum.wrapping_add(mix_lane(mix_lane(count))))
}
