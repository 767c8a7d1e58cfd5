//! Merges twins: vertices whose exchange alone is an automorphism.
//!
//! A cell is merged only if all its twin classes have one size, which keeps the partition equitable. That is a fact
//! about the whole cell, so it is invariant, and for most cells the first vertex already refutes it.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Change, Reduce, Step, residue::Residue};
use crate::{
    Error, Result, VertexIndex,
    graph::{RowComparer, Rows},
    marks::Marks,
    meter::Meter,
};

#[derive(Default)]
pub(super) struct Twins<I> {
    comparer: RowComparer,
    listed: Marks,
    index: PhantomData<I>,
}

impl<I: VertexIndex> Reduce<I> for Twins<I> {
    fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        self.comparer.reset(rows, meter)?;
        self.listed.reset(rows.vertex_count(), meter)
    }

    fn apply(&mut self, Step { residue, bundles, scratch: classes, job }: Step<'_, '_, I>) -> Result<Change> {
        let mut change = Change::None;
        self.listed.clear();
        for index in 0..residue.measured.len() {
            if let size @ 2.. = self.list_classes(residue, classes, residue.measured[index], job.meter)? {
                for class in classes.chunks(size) {
                    bundles.join_interchangeable(class, job)?;
                    class[1..].iter().for_each(|twin| residue.absorbed[twin.get()] = true);
                }
                change = Change::Vertices;
            }
        }
        Ok(change)
    }
}

impl<I: VertexIndex> Twins<I> {
    /// Lists a cell class by class, and returns the classes' size if they all have the same, or else 1.
    fn list_classes(
        &mut self,
        residue: &Residue<I>,
        classes: &mut Vec<I>,
        cell: I,
        meter: &mut Meter,
    ) -> Result<usize> {
        let cell = &residue.vertices[residue.spans[cell.get()].range()];
        classes.clear();
        if cell.len() == 1 || residue.row(cell[0]).is_empty() {
            classes.extend(cell);
            return Ok(cell.len());
        }
        let mut size = None;
        for &vertex in cell {
            if self.listed.contains(vertex.get()) {
                continue;
            }
            // Each twin is this neighbor or is adjacent to it.
            let neighbors = residue.row(vertex).iter().copied();
            let witness = neighbors.min_by_key(|neighbor| residue.degrees[neighbor.get()]).ok_or(Error::Internal)?;
            let (before, mut work) = (classes.len(), residue.row(vertex).len() + residue.row(witness).len());
            self.comparer.hold(residue.labeled(vertex));
            for &other in residue.row(witness).iter().chain([&witness]) {
                let exchanged =
                    |(neighbor, label)| (if neighbor == vertex.get() { other.get() } else { neighbor }, label);
                if residue.cell_of(other) == residue.cell_of(vertex)
                    && residue.labeled(other).inspect(|_| work += 1).all(|entry| self.comparer.holds(exchanged(entry)))
                {
                    self.listed.insert(other.get());
                    classes.push(other);
                }
            }
            meter.tick(work)?;
            let found = classes.len() - before;
            if found == 1 || *size.get_or_insert(found) != found {
                return Ok(1);
            }
        }
        Ok(size.unwrap_or(1))
    }
}
