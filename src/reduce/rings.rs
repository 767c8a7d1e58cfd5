//! Solves a piece that is one cycle of vertices that all look alike. It is what trees leave of a graph of degree 2.

use core::marker::PhantomData;

use super::{Change, Reduce, Step};
use crate::{Error, Result, VertexIndex};

#[derive(Default)]
pub(super) struct Rings<I>(PhantomData<I>);

impl<I: VertexIndex> Reduce<I> for Rings<I> {
    fn apply(&mut self, Step { residue, bundles, scratch: ring, job }: Step<'_, '_, I>) -> Result<Change> {
        let [cell] = residue.measured[..] else { return Ok(Change::None) };
        let (len, first) =
            (residue.spans[cell.get()].len.get(), residue.vertices[residue.spans[cell.get()].start.get()]);
        let (&[ahead, behind], slot) = (residue.row(first), residue.slots(first).start) else {
            return Ok(Change::None);
        };
        // Two labels are two directions, or alternate. The walk starts along the lesser.
        let labels = [residue.label(slot), residue.label(slot + 1)];
        let (mut before, mut vertex) = (first, if labels[0] <= labels[1] { ahead } else { behind });
        ring.clear();
        ring.push(first);
        while vertex != first {
            ring.push(vertex);
            (before, vertex) =
                (vertex, *residue.row(vertex).iter().find(|&&next| next != before).ok_or(Error::Internal)?);
        }
        job.meter.tick(ring.len())?;
        if ring.len() < len {
            return Ok(Change::None);
        }
        let is_directed = labels[0] != labels[1] && job.rows.label_back(labels[0]) != labels[0];
        let step = if labels[0] == labels[1] || is_directed { 1 } else { 2 };
        if let Some(group) = job.group.as_deref_mut() {
            let order = (len / step) as u64 * if is_directed { 1 } else { 2 };
            group.order.multiply(order, job.meter)?;
            bundles.lift((0..step).map(|start| ring[start..].iter().copied().step_by(step)), job)?;
            if !is_directed {
                bundles.lift((0..len / 2).map(|place| [ring[place], ring[len - 1 - place]]), job)?;
            }
            job.end_factor(&[order])?;
        }
        bundles.join(first, ring[1..].iter().copied());
        ring[1..].iter().for_each(|vertex| residue.absorbed[vertex.get()] = true);
        Ok(Change::Vertices)
    }
}
