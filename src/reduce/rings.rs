//! Solves a piece that is one cycle. It is what trees and parallel chains leave of a graph of degree 2.
//!
//! The cells are equitable, so one step tells all cells and labels that follow it. The automorphisms therefore take a
//! step to each that looks the same, and there is one for each.

use core::marker::PhantomData;

use super::{Change, Reduce, Step, residue::Residue};
use crate::{Result, VertexIndex};

#[derive(Default)]
pub(super) struct Rings<I>(PhantomData<I>);

impl<I: VertexIndex> Reduce<I> for Rings<I> {
    fn apply(&mut self, Step { residue, bundles, scratch: ring, job }: Step<'_, '_, I>) -> Result<Change> {
        let spans = residue.measured.iter().map(|cell| residue.spans[cell.get()]);
        if spans.clone().any(|span| span.degree.get() != 2) {
            return Ok(Change::None);
        }
        let len: usize = spans.map(|span| span.len.get()).sum();
        let first = residue.vertices[residue.spans[residue.measured[0].get()].start.get()];
        let [ahead, behind] = [0, 1].map(|side| residue.row(first)[side]);
        let mut vertex = if look(residue, first, ahead) <= look(residue, first, behind) { ahead } else { behind };
        ring.clear();
        ring.push(first);
        while vertex != first {
            ring.push(vertex);
            vertex = residue.onward(ring[ring.len() - 2], vertex);
        }
        job.meter.tick(ring.len())?;
        if ring.len() < len {
            return Ok(Change::None);
        }
        if let Some(group) = job.group.as_deref_mut() {
            let (ring, wanted) = (&ring[..], look(residue, first, ring[1]));
            let is_like_first = |from: usize, to: usize| look(residue, ring[from], ring[to % len]) == wanted;
            let period = (1..len).find(|&place| is_like_first(place, place + 1)).unwrap_or(len);
            // A reflection takes the first vertex to this place.
            let mirror = (0..period).find(|&place| is_like_first(place, place + len - 1));
            let order = (len / period) as u64 * if mirror.is_some() { 2 } else { 1 };
            group.order.multiply(order, job.meter)?;
            if period < len {
                bundles.lift((0..period).map(|start| ring[start..].iter().copied().step_by(period)), job)?;
            }
            if let Some(mirror) = mirror {
                let arcs = [&ring[..=mirror], &ring[mirror + 1..]].into_iter();
                let pairs = arcs.flat_map(|arc| arc.iter().zip(arc.iter().rev()).take(arc.len() / 2));
                bundles.lift(pairs.map(|(&near, &far)| [near, far]), job)?;
            }
            job.end_factor(&[order])?;
        }
        bundles.join(first, ring[1..].iter().copied());
        ring[1..].iter().for_each(|vertex| residue.absorbed[vertex.get()] = true);
        Ok(Change::Vertices)
    }
}

/// The cells and the label of a step to a neighbor.
fn look<I: VertexIndex>(residue: &Residue<I>, from: I, to: I) -> (usize, usize, u32) {
    let slot = residue.slots(from).start + usize::from(residue.row(from)[0] != to);
    (residue.cell_of(from), residue.cell_of(to), residue.label(slot))
}
