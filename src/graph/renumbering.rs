//! Renumbers a huge, very sparse graph breadth first, so that neighbors share cache lines.
//!
//! Along a path or down a tree each step of the solver waits for the one before. Past the caches that is a trip to
//! memory for every array it reads, and this makes it one trip in all. No answer depends on the numbering.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{RowStore, Rows};
use crate::{Error, Result, VertexIndex, meter::Meter};

const LEAST_VERTICES: usize = 1 << 17;

/// Denser graphs have no numbering that keeps most neighbors close.
const MOST_MEAN_DEGREE: usize = 4;

/// Nearly all parts of a graph may meet in a vertex of a higher degree. It is numbered last, so that each stays together.
const HUB_DEGREE: usize = 1024;

const BATCH: usize = 128;

#[derive(Default)]
pub(crate) struct Renumbering<I> {
    store: RowStore<I>,
    /// Empty if the graph keeps its numbers.
    old_of_new: Vec<I>,
    /// 1 + the new number, or 0 until the vertex is reached.
    new_of_old: Vec<I>,
}

impl<I: VertexIndex> Renumbering<I> {
    pub fn clear(&mut self) {
        self.old_of_new.clear();
    }

    pub fn is_used(&self) -> bool {
        !self.old_of_new.is_empty()
    }

    /// Renumbers the rows if that is likely to pay.
    pub fn consider(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        let (len, arcs) = (rows.vertex_count(), rows.targets.len());
        if len < LEAST_VERTICES || arcs < len || rows.is_labeled() {
            return Ok(());
        }
        let hubs = (0..len).filter(|&vertex| rows.degree(vertex) > HUB_DEGREE);
        let (hub_count, hub_arcs) =
            hubs.clone().fold((0, 0), |(count, arcs), hub| (count + 1, arcs + rows.degree(hub)));
        if (arcs - hub_arcs).saturating_sub(hub_arcs) / MOST_MEAN_DEGREE > len {
            return Ok(());
        }
        let Self { store: RowStore { offsets, targets, .. }, old_of_new, new_of_old } = self;
        // One entry to spare, for writes without a branch.
        meter.scratch(old_of_new, len + 1)?;
        meter.fill(new_of_old, len, I::new(0))?;
        meter.room(offsets, len + 1)?;
        meter.room(targets, arcs)?;
        offsets.push(0);
        hubs.clone().take(hub_count).zip(len - hub_count..).for_each(|(hub, new)| new_of_old[hub] = I::new(new + 1));
        let (mut seeds, mut done, mut reached) = (0..len, 0, 0);
        while done < len {
            if done == len - hub_count {
                old_of_new[done..len].iter_mut().zip(hubs.clone()).for_each(|(old, hub)| *old = I::new(hub));
                reached = len;
            } else if done == reached {
                let seed = seeds.find(|&seed| new_of_old[seed].get() == 0).ok_or(Error::Internal)?;
                reached += 1;
                (old_of_new[done], new_of_old[seed]) = (I::new(seed), I::new(reached));
            }
            // Loops with no branch on what they load let the cache misses of a batch overlap.
            let (batch, start) = (&old_of_new[done..reached.min(done + BATCH)], targets.len());
            let firsts = batch.iter().filter_map(|old| rows.targets.get(rows.offsets[old.get()] as usize));
            core::hint::black_box(firsts.max());
            for old in batch {
                targets.extend(rows.of(old.get()).iter().copied());
                offsets.push(targets.len() as u32);
            }
            done += batch.len();
            core::hint::black_box(targets[start..].iter().map(|old| new_of_old[old.get()]).max());
            for target in &mut targets[start..] {
                let number = &mut new_of_old[target.get()];
                old_of_new[reached] = *target;
                reached += usize::from(number.get() == 0);
                *number = select_unpredictable(number.get() == 0, I::new(reached), *number);
                *target = I::new(number.get() - 1);
            }
            meter.tick(1 + targets.len() - start)?;
        }
        // The order of a hub's row becomes that of the cells that it splits.
        for ends in offsets[len - hub_count..].windows(2) {
            meter.sort(&mut targets[ends[0] as usize..ends[1] as usize])?;
        }
        old_of_new.truncate(len);
        Ok(())
    }

    /// The rows to solve, given those that were considered.
    pub fn rows<'a>(&'a self, original: Rows<'a, I>) -> Rows<'a, I> {
        if self.is_used() { self.store.rows() } else { original }
    }

    /// The graph's own name for a vertex.
    #[inline]
    pub fn old(&self, new: usize) -> usize {
        self.old_of_new.get(new).map_or(new, |old| old.get())
    }

    /// Gives vertices their own names back.
    pub fn restore(&self, vertices: &mut [I], meter: &mut Meter) -> Result<()> {
        let len = if self.is_used() { vertices.len() } else { 0 };
        meter.pass(len, |block| vertices[block].iter_mut().for_each(|vertex| *vertex = self.old_of_new[vertex.get()]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Graph;

    #[test]
    fn the_pages_of_a_book_stay_together() -> Result<()> {
        let pages = LEAST_VERTICES / 2;
        let edges = (2..pages + 2).flat_map(|page| [(0, page), (page, page + pages), (page + pages, 1)]);
        let (book, mut renumbering) = (Graph::<u32>::from_edges(2 * pages + 2, edges)?, Renumbering::default());
        let old = Rows::plain(&book.offsets, &book.targets);
        renumbering.consider(old, &mut Meter::default())?;
        assert!((0..2 * pages).step_by(2).all(|new| renumbering.old(new + 1) == renumbering.old(new) + pages));
        for new in 0..book.vertex_count() {
            let mut row = renumbering.rows(old).of(new).to_vec();
            renumbering.restore(&mut row, &mut Meter::default())?;
            row.sort_unstable();
            assert_eq!(row, old.of(renumbering.old(new)));
        }
        Ok(())
    }
}
