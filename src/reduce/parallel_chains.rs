//! Merges chains of vertices of degree 2 that are alike and have the same two ends, as twins are merged.
//!
//! The cells are equitable, so the cell and the label of a chain's first step tell all its others: its *kind*.
//!
//! A chain also ends at a vertex whose two sides look alike. So an automorphism moves all of a chain or none of it,
//! which the factors of the group rest on.

use alloc::vec::Vec;

use super::{Change, Reduce, Step, residue::Residue};
use crate::{Result, VertexIndex, meter::Meter};

#[derive(Default)]
pub(super) struct ParallelChains<I> {
    /// Those of one vertex, ascending.
    chains: Vec<Chain<I>>,
}

#[derive(Clone, Copy)]
struct Chain<I> {
    kind: (I, u32),
    end: I,
    /// The first of its inner vertices, and their number.
    first: I,
    len: I,
}

impl<I: VertexIndex> Reduce<I> for ParallelChains<I> {
    fn apply(&mut self, Step { residue, bundles, scratch: places, job }: Step<'_, '_, I>) -> Result<Change> {
        let mut change = Change::None;
        if residue.measured.iter().all(|cell| residue.spans[cell.get()].degree.get() != 2) {
            return Ok(change);
        }
        for index in 0..residue.measured.len() {
            let span = residue.spans[residue.measured[index].get()];
            for place in span.range().filter(|_| span.degree.get() > 2) {
                let start = residue.vertices[place];
                self.list(residue, start, job.meter)?;
                // Chains that were merged from their other end are not listed, so only an untouched vertex speaks for its cell.
                if change == Change::None && self.chains.windows(2).all(|pair| pair[0].kind != pair[1].kind) {
                    break;
                }
                let classes = self.chains.chunk_by(|a, b| (a.kind, a.end) == (b.kind, b.end));
                for class in classes.filter(|class| class.len() > 1 && class[0].end != start) {
                    if core::mem::replace(&mut change, Change::Cells) == Change::None {
                        residue.reset_keys(job.meter)?;
                    }
                    list_by_place(residue, start, class, places);
                    bundles.join_interchangeable_lists(places, class.len(), job)?;
                    for alike in places.chunks(class.len()) {
                        residue.keys[alike[0].get()] = I::new(class.len());
                        alike[1..].iter().for_each(|vertex| residue.absorbed[vertex.get()] = true);
                    }
                }
            }
        }
        Ok(change)
    }
}

impl<I: VertexIndex> ParallelChains<I> {
    /// Lists the chains from a vertex that have two inner vertices or more. Shorter ones are parallel only as twins.
    fn list(&mut self, residue: &Residue<I>, start: I, meter: &mut Meter) -> Result<()> {
        self.chains.clear();
        for slot in residue.slots(start) {
            let (first, mut len) = (residue.targets[slot], 0);
            let (mut last, mut end) = (start, first);
            while is_inner(residue, end) {
                (last, end, len) = (end, residue.onward(last, end), len + 1);
            }
            meter.tick(1 + len)?;
            if len > 1 {
                let kind = (residue.cells[first.get()], residue.label(slot));
                meter.push(&mut self.chains, Chain { kind, end, first, len: I::new(len) })?;
            }
        }
        meter.sort_by_key(&mut self.chains, |chain| (chain.kind, chain.end))
    }
}

/// Lists the first vertex of each chain, then the second of each, and so on.
fn list_by_place<I: VertexIndex>(residue: &Residue<I>, start: I, chains: &[Chain<I>], places: &mut Vec<I>) {
    places.clear();
    places.extend(chains.iter().map(|chain| chain.first));
    for place in 0..chains.len() * (chains[0].len.get() - 1) {
        let last = place.checked_sub(chains.len()).map_or(start, |before| places[before]);
        places.push(residue.onward(last, places[place]));
    }
}

fn is_inner<I: VertexIndex>(residue: &Residue<I>, vertex: I) -> bool {
    let side = |slot: usize| (residue.cell_of(residue.targets[slot]), residue.label(slot));
    let slots = residue.slots(vertex);
    slots.len() == 2 && !residue.absorbed[vertex.get()] && side(slots.start) != side(slots.start + 1)
}
