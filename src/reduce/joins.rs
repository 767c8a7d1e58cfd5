//! Complements the edges between two cells, or inside one, where more than half are present.
//!
//! Automorphisms keep the cells, so they keep those edges exactly if they keep the missing ones. Full joins vanish.
//! The rule reads the quotient graph only, and is the same from both cells.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Change, Reduce, Step, residue::Residue};
use crate::{Result, VertexIndex, graph::Rows, marks::Marks, meter::Meter, sort::Sort};

#[derive(Default)]
pub(super) struct Joins<I> {
    /// By cell: the first vertex's neighbors in it. Zero between uses.
    counts: Vec<I>,
    /// The (cell, label) of each dense join of the cell at hand.
    pub dense: Vec<(I, u32)>,
    pub is_dense: Marks,
    /// By cell: the label of its dense join. Empty if there are no labels.
    labels: Vec<u32>,
    neighbors: Marks,
}

impl<I: VertexIndex> Reduce<I> for Joins<I> {
    fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        let len = rows.vertex_count();
        meter.fill(&mut self.counts, len, I::new(0))?;
        self.is_dense.reset(len, meter)?;
        meter.scratch(&mut self.labels, if rows.is_labeled() { len } else { 0 })?;
        self.neighbors.reset(len, meter)
    }

    fn apply(&mut self, Step { residue, job, .. }: Step<'_, '_, I>) -> Result<Change> {
        let mut change = Change::None;
        for index in 0..residue.measured.len() {
            let cell = residue.measured[index].get();
            self.find_dense(residue, residue.vertices[residue.spans[cell].start.get()], job.meter)?;
            if self.complement_cell(residue, cell, job.meter)? {
                change = Change::Edges;
            }
        }
        Ok(change)
    }
}

impl<I: VertexIndex> Joins<I> {
    /// In each dense join of a cell, exchanges the pairs that have its label with those that have no edge.
    /// Tells whether there was such a join.
    pub fn complement_cell(&mut self, residue: &mut Residue<I>, cell: usize, meter: &mut Meter) -> Result<bool> {
        let span = residue.spans[cell];
        if self.dense.is_empty() {
            return Ok(false);
        }
        for &(other, label) in self.dense.iter().filter(|_| !residue.labels.is_empty()) {
            self.labels[other.get()] = label;
        }
        // The first vertex shows which joins are full, and so have no complement to list.
        let first = residue.vertices[span.start.get()];
        let kept = self.complement(residue, first, true);
        let mut added = residue.row(first)[kept..].iter().map(|other| residue.cells[other.get()]).peekable();
        self.dense.retain(|(other, _)| core::iter::from_fn(|| added.next_if_eq(other)).count() > 0);
        for place in span.range().skip(1) {
            meter.tick(span.degree.get())?;
            self.complement(residue, residue.vertices[place], kept > 0);
        }
        residue.spans[cell].degree = residue.degrees[first.get()];
        Ok(true)
    }

    fn find_dense(&mut self, residue: &Residue<I>, vertex: I, meter: &mut Meter) -> Result<()> {
        self.dense.clear();
        self.is_dense.clear();
        for &neighbor in residue.row(vertex) {
            let count = &mut self.counts[residue.cell_of(neighbor)];
            *count = I::new(count.get() + 1);
        }
        for (neighbor, label) in residue.labeled(vertex) {
            let cell = residue.cells[neighbor].get();
            let possible = residue.spans[cell].len.get() - usize::from(cell == residue.cell_of(vertex));
            if 2 * core::mem::take(&mut self.counts[cell]).get() > possible {
                self.is_dense.insert(cell);
                meter.push(&mut self.dense, (I::new(cell), label))?;
            }
        }
        // A join with several labels has no complement.
        if !residue.labels.is_empty() {
            self.dense.sort_in_place();
            for (neighbor, label) in residue.labeled(vertex) {
                if self.dense.binary_search(&(residue.cells[neighbor], label)).is_err() {
                    self.is_dense.remove(residue.cells[neighbor].get());
                }
            }
            self.dense.retain(|(cell, _)| self.is_dense.contains(cell.get()));
        }
        meter.tick(1 + residue.row(vertex).len())
    }

    /// Returns the number of entries that stay. They come first.
    fn complement(&mut self, residue: &mut Residue<I>, vertex: I, some_stay: bool) -> usize {
        if !self.dense.is_empty() {
            self.neighbors.assign(residue.row(vertex));
            self.neighbors.insert(vertex.get());
        }
        let (is_dense, is_neighbor, labels) = (self.is_dense.tester(), self.neighbors.tester(), &self.labels[..]);
        if some_stay {
            residue.retain(vertex, |residue, neighbor, label| {
                let cell = residue.cells[neighbor.get()].get();
                !(is_dense(cell) & labels.get(cell).is_none_or(|&dense| dense == label))
            });
        } else {
            residue.degrees[vertex.get()] = I::new(0);
        }
        // Fewer are added than were removed, so there is always a slot to write to.
        let (Range { start, mut end }, targets) = (residue.slots(vertex), &mut residue.targets[..]);
        let kept = end - start;
        for &(cell, label) in &self.dense {
            let first = end;
            for &other in &residue.vertices[residue.spans[cell.get()].range()] {
                targets[end] = other;
                end += usize::from(!is_neighbor(other.get()));
            }
            residue.labels.get_mut(first..end).unwrap_or_default().fill(label);
        }
        residue.degrees[vertex.get()] = I::new(end - start);
        kept
    }
}
