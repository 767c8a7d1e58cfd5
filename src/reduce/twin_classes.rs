//! Merges twins in classes of any size. Where the sizes in a cell differ, they split it.

use alloc::vec::Vec;

use super::{Change, Reduce, Step, residue::Residue, twin_finder::TwinFinder};
use crate::{Result, VertexIndex, graph::Rows, meter::Meter, sort::Sort};

/// Of the labels inside a cell, so many of the least are tried as the bond between twins.
const MOST_BONDS: usize = 4;

#[derive(Default)]
pub(super) struct TwinClasses<I> {
    finder: TwinFinder<I>,
    bonds: Vec<u32>,
}

impl<I: VertexIndex> Reduce<I> for TwinClasses<I> {
    fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        self.finder.reset(rows, meter)
    }

    fn apply(&mut self, Step { residue, bundles, scratch: classes, job }: Step<'_, '_, I>) -> Result<Change> {
        let (Self { finder, bonds }, mut merged, mut even) = (self, false, true);
        residue.reset_keys(job.meter)?;
        for index in 0..residue.measured.len() {
            let name = residue.measured[index];
            let cell = &residue.vertices[residue.spans[name.get()].range()];
            if cell.len() == 1 || has_private_neighbors(residue, cell) {
                continue;
            }
            job.meter.room(bonds, residue.row(cell[0]).len())?;
            bonds.extend(residue.labeled(cell[0]).filter(|entry| residue.cells[entry.0] == name).map(|entry| entry.1));
            bonds.sort_in_place();
            bonds.dedup();
            finder.hash(residue, cell, job.meter)?;
            // One kind of twins in a round, so that a size says all about a class.
            for bond in [None].into_iter().chain(bonds.iter().copied().take(MOST_BONDS).map(Some)) {
                finder.list(residue, cell, bond, classes, job.meter)?;
                if !classes.is_empty() {
                    break;
                }
            }
            merged |= !classes.is_empty();
            even &= finder.sizes.iter().all(|size| size.get() * finder.sizes.len() == cell.len());
            let mut rest = &classes[..];
            for class in finder.sizes.iter().filter_map(|size| rest.split_off(..size.get())) {
                bundles.join_interchangeable(class, job)?;
                residue.keys[class[0].get()] = I::new(class.len());
                class[1..].iter().for_each(|twin| residue.absorbed[twin.get()] = true);
            }
        }
        Ok(if !merged {
            Change::None
        } else if even {
            Change::Vertices
        } else {
            Change::Cells
        })
    }
}

/// Whether a glance shows another cell whose vertices have one neighbor each in this one, which rules out twins.
fn has_private_neighbors<I: VertexIndex>(residue: &Residue<I>, cell: &[I]) -> bool {
    let cells = residue.row(cell[0]).iter().map(|&neighbor| residue.cell_of(neighbor));
    let edges_to = |other: usize| cells.clone().filter(|&own| own == other).count() * cell.len();
    cells
        .clone()
        .take(4)
        .any(|other| other != residue.cell_of(cell[0]) && edges_to(other) == residue.spans[other].len.get())
}
