//! Normalizes the labels between each two cells, so that most encodings of a graph become the plain graph.
//!
//! The commonest label of a join changes places with "no edge". If every join then has one label at most, the cells
//! imply all labels and directions, and they are forgotten. The rule reads the quotient graph only.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Change, Reduce, Step, joins::Joins, residue::Residue};
use crate::{Result, VertexIndex, graph::Rows, meter::Meter, sort::Sort};

/// A label that has less than one in so many pairs of a join is not worth a pass.
const LEAST_SHARE: usize = 8;

#[derive(Default)]
pub(super) struct Labels<I> {
    joins: Joins<I>,
    /// The (cell, label) of each entry of a row, ascending.
    entries: Vec<(I, u32)>,
}

impl<I: VertexIndex> Reduce<I> for Labels<I> {
    fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        if rows.is_labeled() { self.joins.reset(rows, meter) } else { Ok(()) }
    }

    fn apply(&mut self, Step { residue, job, .. }: Step<'_, '_, I>) -> Result<Change> {
        let (mut change, mut implied, mut labels) = (Change::None, true, 0);
        if residue.labels.is_empty() {
            return Ok(change);
        }
        for index in 0..residue.measured.len() {
            let cell = residue.measured[index].get();
            self.list_entries(residue, cell, job.meter)?;
            self.find_commonest(residue, cell, job.rows, job.meter)?;
            if self.joins.complement_cell(residue, cell, job.meter)? {
                change = Change::Edges;
                self.list_entries(residue, cell, job.meter)?;
            }
            implied &= self.entries.windows(2).all(|pair| pair[0].0 != pair[1].0 || pair[0].1 == pair[1].1);
            labels = self.entries.iter().fold(labels, |bits, entry| bits | entry.1);
        }
        if !implied || labels == 0 {
            return Ok(change);
        }
        for place in residue.measured.iter().flat_map(|cell| residue.spans[cell.get()].range()) {
            let slots = residue.slots(residue.vertices[place]);
            job.meter.tick(slots.len() / 8)?;
            residue.labels[slots].fill(0);
        }
        Ok(Change::Edges)
    }
}

impl<I: VertexIndex> Labels<I> {
    fn list_entries(&mut self, residue: &Residue<I>, cell: usize, meter: &mut Meter) -> Result<()> {
        let slots = residue.slots(residue.vertices[residue.spans[cell].start.get()]);
        let entry = |slot: usize| (residue.cells[residue.targets[slot].get()], residue.labels[slot]);
        meter.collect(&mut self.entries, slots.map(entry))?;
        self.entries.sort_in_place();
        meter.tick(2 * self.entries.len())
    }

    /// Picks a label in each join of several. Both cells must pick opposite ones, so ties are seen from the first.
    fn find_commonest(
        &mut self,
        residue: &Residue<I>,
        cell: usize,
        rows: Rows<'_, I>,
        meter: &mut Meter,
    ) -> Result<()> {
        self.joins.dense.clear();
        self.joins.is_dense.clear();
        for join in self.entries.chunk_by(|a, b| a.0 == b.0).filter(|join| join[0] != join[join.len() - 1]) {
            let other = join[0].0.get();
            let pairs = residue.spans[other].len.get() - usize::from(other == cell);
            let runs = join.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0].1));
            let commonest = runs.filter(|&(_, label)| other != cell || rows.label_back(label) == label).max_by_key(
                |&(count, label)| (count, Reverse(if cell <= other { label } else { rows.label_back(label) })),
            );
            if let Some((_, label)) =
                commonest.filter(|&(count, _)| count > pairs - join.len() && count * LEAST_SHARE >= pairs)
            {
                self.joins.is_dense.insert(other);
                meter.push(&mut self.joins.dense, (I::new(other), label))?;
            }
        }
        Ok(())
    }
}
