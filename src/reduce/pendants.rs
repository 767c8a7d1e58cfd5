//! Folds pendant trees into the vertices that they hang from.
//!
//! The partition is equitable, so leaves go a whole cell at a time and each parent gets equally many.
//! The order of the cells is invariant, and so is the order in which they go.

use core::marker::PhantomData;

use super::{Change, Reduce, Step, residue::Residue};
use crate::{Result, VertexIndex};

#[derive(Default)]
pub(super) struct Pendants<I>(PhantomData<I>);

impl<I: VertexIndex> Reduce<I> for Pendants<I> {
    fn apply(&mut self, Step { residue, bundles, scratch: queue, job }: Step<'_, '_, I>) -> Result<Change> {
        queue.clear();
        queue.extend(residue.measured.iter().filter(|cell| residue.spans[cell.get()].degree.get() == 1));
        let (mut change, mut place) = (Change::None, 0);
        while let Some(cell) = queue.get(place).map(|cell| cell.get()) {
            place += 1;
            let span = residue.spans[cell];
            let parent_of =
                |leaf: I| residue.row(leaf).iter().copied().find(|neighbor| !residue.absorbed[neighbor.get()]);
            // A cell that is matched with itself consists of twins.
            let parent = parent_of(residue.vertices[span.start.get()]);
            let Some(parent_cell) = parent.map(|parent| residue.cell_of(parent)).filter(|&other| other != cell) else {
                continue;
            };
            for leaf in span.range() {
                residue.retain(residue.vertices[leaf], |residue, neighbor, _| !residue.absorbed[neighbor.get()]);
                job.meter.tick(2)?;
            }
            let Residue { vertices, targets, starts, absorbed, spans, .. } = residue;
            let parent_of = |leaf: &I| targets[starts[leaf.get()] as usize];
            let (leaves, parents) = (&mut vertices[span.range()], &mut spans[parent_cell]);
            let litter = leaves.len() / parents.len.get();
            if litter > 1 {
                job.meter.sort_by_key(leaves, parent_of)?;
            }
            for siblings in leaves.chunks(litter) {
                bundles.join_interchangeable(siblings, job)?;
                bundles.join(parent_of(&siblings[0]), [siblings[0]]);
                siblings.iter().for_each(|leaf| absorbed[leaf.get()] = true);
                job.meter.tick(1 + litter)?;
            }
            parents.degree = I::new(parents.degree.get() - litter);
            queue.extend((parents.degree.get() == 1).then_some(I::new(parent_cell)));
            change = Change::Vertices;
        }
        Ok(change)
    }
}
