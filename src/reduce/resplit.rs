//! Makes a piece equitable again after a reduction that has treated the vertices of a cell differently.

use core::ops::Range;

use super::{Step, prime::Extractor};
use crate::{
    Result, VertexIndex,
    graph::BitMatrix,
    partition::Partition,
    refine::{Adjacency, Refiner},
    simd::Cpu,
};

#[derive(Default)]
pub(super) struct Resplit<I> {
    partition: Partition<I>,
    refiner: Refiner<I>,
}

impl<I: VertexIndex> Resplit<I> {
    /// Splits the piece's cells by the residue's keys, and refines them.
    pub fn run(&mut self, extractor: &mut Extractor<I>, piece: Range<usize>, step: Step<'_, '_, I>) -> Result<()> {
        let (Self { partition, refiner }, Step { residue, scratch, job, .. }) = (self, step);
        let members = &residue.vertices[piece.clone()];
        let rows = extractor.rows(residue, members, job.rows, job.meter)?;
        let key = |v: usize| (residue.cell_of(members[v]) as u64) << 32 | residue.keys[members[v].get()].get() as u64;
        partition.reset(members.len(), &key, job.meter)?;
        refiner.reset(rows, job.meter)?;
        refiner.begin(rows, partition);
        let graph = Adjacency { rows, bits: &BitMatrix::default(), cpu: Cpu::PORTABLE };
        refiner.refine(&graph, partition, &mut (), job.meter)?;

        if residue.root_cells.is_empty() {
            // From now on a cell may be a single vertex from the start.
            job.meter.room(&mut residue.measured, residue.cells.len())?;
            job.meter.copy(&mut residue.root_cells, &residue.cells)?;
        }
        scratch.clear();
        scratch.extend(partition.order.iter().map(|number| members[number.get()]));
        residue.vertices[piece].copy_from_slice(scratch);
        // A piece holds no more of a cell than its range does, so the fragments' numbers stay inside that.
        let (mut old_cell, mut start) = (None, 0);
        for (position, (vertex, number)) in scratch.iter().zip(&partition.order).enumerate() {
            let cell = &mut residue.cells[vertex.get()];
            if old_cell.replace(*cell) != Some(*cell) {
                start = position;
            }
            *cell = I::new(cell.get() + partition.cell_of(number.get()) - start);
        }
        Ok(())
    }
}
