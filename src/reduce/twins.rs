//! Merges the twins of a cell if all its classes have one size, which keeps the partition equitable.
//!
//! That is a fact about the whole cell, so it is invariant, and for most cells the first vertex already refutes it.

use super::{
    Change, Reduce, Step,
    residue::Residue,
    twin_finder::{Bond, TwinFinder},
};
use crate::{Result, VertexIndex, graph::Rows, meter::Meter};

#[derive(Default)]
pub(super) struct Twins<I>(TwinFinder<I>);

impl<I: VertexIndex> Reduce<I> for Twins<I> {
    fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        self.0.reset(rows, meter)
    }

    fn apply(&mut self, Step { residue, bundles, scratch: classes, job }: Step<'_, '_, I>) -> Result<Change> {
        let mut change = Change::None;
        for index in 0..residue.measured.len() {
            let cell = &residue.vertices[residue.spans[residue.measured[index].get()].range()];
            let Some(bond) = self.bond_of_first(residue, cell, job.meter)? else { continue };
            self.0.hash(residue, cell, job.meter)?;
            self.0.list(residue, cell, bond, classes, job.meter)?;
            if classes.len() == cell.len() && self.0.sizes.iter().all(|&size| size == self.0.sizes[0]) {
                for class in classes.chunks(self.0.sizes[0].get()) {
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
    /// The bond of the first vertex to its twins, if it has any. Classes of one size in one cell all have the same.
    fn bond_of_first(&mut self, residue: &Residue<I>, cell: &[I], meter: &mut Meter) -> Result<Option<Bond>> {
        let (vertex, comparer) = (cell[0], &mut self.0.comparer);
        // Each twin is this neighbor or is adjacent to it.
        let witness = residue.row(vertex).iter().min_by_key(|neighbor| residue.degrees[neighbor.get()]);
        let Some(witness) = witness.filter(|_| cell.len() > 1) else { return Ok((cell.len() > 1).then_some(None)) };
        let mut work = residue.row(vertex).len() + residue.row(*witness).len();
        comparer.hold(residue.labeled(vertex));
        let twin = residue.row(*witness).iter().chain([witness]).find(|&&other| {
            let exchanged = |(to, label)| (if to == vertex.get() { other.get() } else { to }, label);
            other != vertex
                && residue.cell_of(other) == residue.cell_of(vertex)
                && residue.labeled(other).inspect(|_| work += 1).all(|entry| comparer.holds(exchanged(entry)))
        });
        let bond = |twin: &I| residue.labeled(vertex).find(|entry| entry.0 == twin.get()).map(|entry| entry.1);
        meter.tick(work).map(|()| twin.map(bond))
    }
}
