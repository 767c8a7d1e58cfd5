//! Finds the twins of a cell by hashing and sorting. Twins are vertices whose exchange alone is an automorphism.
//!
//! Hashes only choose which rows are compared, so the classes are exact.

use alloc::vec::Vec;

use super::residue::Residue;
use crate::{
    Result, VertexIndex,
    graph::{RowComparer, Rows},
    meter::Meter,
    mix::mix_lane,
};

/// The label of the edges among the twins of a class, if they are adjacent.
pub(super) type Bond = Option<u32>;

#[derive(Default)]
pub(super) struct TwinFinder<I> {
    pub comparer: RowComparer,
    /// The sizes of the classes last listed.
    pub sizes: Vec<I>,
    /// By place in the cell.
    hashes: Vec<u32>,
    /// For each slot of a table: whether one hash fell there, and whether several did.
    seen: Vec<u8>,
    candidates: Vec<(u32, I)>,
}

impl<I: VertexIndex> TwinFinder<I> {
    pub fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        self.comparer.reset(rows, meter)
    }

    /// Hashes the rows of a cell, for the calls of [`list`](Self::list) that follow.
    pub fn hash(&mut self, residue: &Residue<I>, cell: &[I], meter: &mut Meter) -> Result<()> {
        let hash = |&vertex: &I| match residue.labels.get(residue.slots(vertex)) {
            Some(labels) => residue.row(vertex).iter().zip(labels).fold(0, |sum, (&to, &label)| add(sum, to, label)),
            None => residue.row(vertex).iter().fold(0, |sum, &to| add(sum, to, 0)),
        };
        meter.tabulate(&mut self.hashes, cell.len(), |place| hash(&cell[place]))?;
        meter.tick(cell.len() * (1 + residue.row(cell[0]).len() / 4))
    }

    /// Lists the classes of two or more twins with this bond, one after another. `classes` has room for the cell.
    pub fn list(
        &mut self,
        residue: &Residue<I>,
        cell: &[I],
        bond: Bond,
        classes: &mut Vec<I>,
        meter: &mut Meter,
    ) -> Result<()> {
        self.find_candidates(cell, bond, meter)?;
        classes.clear();
        self.sizes.clear();
        for mut rest in self.candidates.chunk_by_mut(|a, b| a.0 == b.0) {
            while let [(_, first), others @ ..] = rest
                && !others.is_empty()
            {
                // With the bond to itself added, a vertex has the very row of its twins.
                let closed = |vertex: I| residue.labeled(vertex).chain(bond.map(|label| (vertex.get(), label)));
                self.comparer.hold(closed(*first));
                let mut found = 0;
                for place in 0..others.len() {
                    meter.tick(1 + residue.row(*first).len())?;
                    if closed(others[place].1).all(|entry| self.comparer.holds(entry)) {
                        others.swap(found, place);
                        found += 1;
                    }
                }
                if found > 0 {
                    classes.push(*first);
                    classes.extend(others[..found].iter().map(|twin| twin.1));
                    meter.push(&mut self.sizes, I::new(found + 1))?;
                }
                rest = &mut others[found..];
            }
        }
        Ok(())
    }

    /// Sorts by hash the vertices that may share theirs.
    fn find_candidates(&mut self, cell: &[I], bond: Bond, meter: &mut Meter) -> Result<()> {
        let bits = (cell.len().ilog2() + 4).min(30);
        let hashes = self.hashes.iter().zip(cell).map(|(&sum, &v)| (bond.map_or(sum, |label| add(sum, v, label)), v));
        let slot = |hash: u32| (mix_lane(hash) >> (32 - bits)) as usize;
        meter.fill(&mut self.seen, 1 << bits, 0)?;
        hashes.clone().for_each(|(hash, _)| self.seen[slot(hash)] = self.seen[slot(hash)] << 1 | 1);
        meter.room(&mut self.candidates, cell.len())?;
        self.candidates.extend(hashes.filter(|&(hash, _)| self.seen[slot(hash)] > 1));
        meter.sort_by_key(&mut self.candidates, |candidate| candidate.0)?;
        meter.tick(cell.len())
    }
}

#[inline(always)]
fn add<I: VertexIndex>(sum: u32, neighbor: I, label: u32) -> u32 {
    sum.wrapping_add(mix_lane(mix_lane(neighbor.get() as u32 + 1) ^ label))
}
