//! Merges twins: vertices whose exchange alone is an automorphism.
//!
//! A cell is merged only if all its twin classes have one size, which keeps the partition equitable. That is a fact
//! about the whole cell, so it is invariant, and for most cells the first vertex already refutes it.

use alloc::vec::Vec;

use super::{Job, bundles::Bundles, residue::Residue};
use crate::{
    Error, VertexIndex,
    graph::{RowComparer, Rows},
    marks::Marks,
    meter::Meter,
};

#[derive(Default)]
pub(super) struct Twins {
    comparer: RowComparer,
    listed: Marks,
}

impl Twins {
    pub fn reset<I: VertexIndex>(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<(), Error> {
        self.comparer.reset(rows, meter)?;
        self.listed.reset(rows.vertex_count(), meter)
    }

    /// Merges the twins of the measured piece, and tells whether it had any. `classes` is scratch, with room for a cell.
    pub fn merge<I: VertexIndex>(
        &mut self,
        residue: &mut Residue<I>,

        bundles: &mut Bundles<I>,
        classes: &mut Vec<I>,
        job: &mut Job<'_, I>,
    ) -> Result<bool, Error> {
        let mut merged = false;
        self.listed.clear();
        for index in 0..residue.measured.len() {
            let cell = residue.measured[index].get();
            if let Some(size) =
                self.list_classes(residue, &residue.vertices[residue.spans[cell].range()], classes, job.meter)?
            {
                for class in classes.chunks(size) {
                    bundles.join_interchangeable(class, job)?;
                    class[1..].iter().for_each(|twin| residue.absorbed[twin.get()] = true);
                }
                merged = true;
            }
        }
        Ok(merged)
    }

    /// Lists a cell class by class, and returns the classes' size if they all have the same above 1.
    fn list_classes<I: VertexIndex>(
        &mut self,
        residue: &Residue<I>,
        cell: &[I],
        classes: &mut Vec<I>,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Error> {
        classes.clear();
        if cell.len() == 1 || residue.row(cell[0]).is_empty() {
            classes.extend(cell);
            return Ok(Some(cell.len()).filter(|&size| size > 1));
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
                return Ok(None);
            }
        }
        Ok(size)
    }
}
