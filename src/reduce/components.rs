//! Splits a piece into its connected components, and puts the solved ones together again.
//!
//! Components that share one cell share all their cells. Those are sorted by their canonical forms, and the
//! isomorphic ones among them are interchangeable. Others never compete for a position.

use alloc::vec::Vec;
use core::{cmp::Ordering, ops::Range};

use super::{Job, Step, bundles::Bundles};
use crate::{
    Result, VertexIndex,
    graph::{RowComparer, Rows},
    marks::Marks,
    meter::Meter,
};

#[derive(Default)]
pub(super) struct Components<I> {
    /// By place in the residue's vertices: where the component that starts there ends.
    pub ends: Vec<I>,
    /// By vertex: where its component starts while splitting; the head of its bundle while sorting.
    owners: Vec<I>,
    /// By vertex: its place in its bundle.
    places: Vec<I>,
    reached: Marks,
    comparer: RowComparer,
}

impl<I: VertexIndex> Components<I> {
    pub fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        for list in [&mut self.ends, &mut self.owners, &mut self.places] {
            meter.scratch(list, rows.vertex_count())?;
        }
        self.reached.reset(rows.vertex_count(), meter)?;
        self.comparer.reset(rows, meter)
    }

    /// Makes each component a range, ascending by first cell, and tells whether there are several.
    pub fn split(
        &mut self,
        piece: Range<usize>,
        Step { residue, scratch: queue, job, .. }: Step<'_, '_, I>,
    ) -> Result<bool> {
        self.reached.clear();
        // One entry to spare, for writes without a branch.
        job.meter.scratch(queue, piece.len() + 1)?;
        let (mut insert, found, mut len) = (self.reached.inserter(), &mut queue[..], 0);
        for &seed in &residue.vertices[piece.clone()] {
            if !insert(seed.get()) {
                continue;
            }
            let (first, mut place) = (len, len);
            (found[len], len) = (seed, len + 1);
            while place < len && len < piece.len() {
                let row = residue.row(found[place]);
                for &neighbor in row {
                    found[len] = neighbor;
                    len += usize::from(insert(neighbor.get()));
                }
                job.meter.tick(1 + row.len() / 2)?;
                place += 1;
            }
            if len - first == piece.len() {
                return Ok(false);
            }
            let start = I::new(piece.start + first);
            found[first..len].iter().for_each(|vertex| self.owners[vertex.get()] = start);
            self.ends[start.get()] = start;
        }
        queue.pop();
        queue.copy_from_slice(&residue.vertices[piece]);
        for &vertex in &*queue {
            let end = &mut self.ends[self.owners[vertex.get()].get()];
            residue.vertices[end.get()] = vertex;
            *end = I::new(end.get() + 1);
        }
        Ok(true)
    }

    /// Sorts solved components that share their cells, joins them, and returns the head of the whole.
    pub fn unite(&mut self, heads: &mut [I], cells: &[I], bundles: &mut Bundles<I>, job: &mut Job<'_, I>) -> Result<I> {
        self.sort(heads, cells, bundles, job)?;
        let mut start = 0;
        while start < heads.len() {
            let mut is_alike = |&other: &I| {
                job.group.is_none() || self.compare([heads[start], other], cells, bundles, job.rows).is_eq()
            };
            let rest = &heads[start + 1..];
            let end =
                start + 1 + if rest.first().is_some_and(&mut is_alike) { rest.partition_point(is_alike) } else { 0 };
            bundles.join_interchangeable(&heads[start..end], job)?;
            bundles.join(heads[0], (start > 0).then_some(heads[start]));
            start = end;
        }
        Ok(heads[0])
    }

    /// Replaces the keys of the hubs among these vertices by the ranks of their bundles, and tells whether any cell has
    /// several ranks.
    pub fn rank(&mut self, core: Range<usize>, Step { residue, bundles, job, .. }: Step<'_, '_, I>) -> Result<bool> {
        let (cells, keys, mut differ) = (&residue.cells, &mut residue.keys, false);
        for hubs in residue.vertices[core].chunk_by_mut(|a, b| cells[a.get()] == cells[b.get()]) {
            if hubs.len() > 1 && keys[hubs[0].get()] != I::new(0) {
                self.sort(hubs, cells, bundles, job)?;
                for pair in hubs.windows(2) {
                    let is_new = self.compare([pair[0], pair[1]], cells, bundles, job.rows).is_ne();
                    keys[pair[1].get()] = I::new(keys[pair[0].get()].get() + usize::from(is_new));
                    differ |= is_new;
                }
            }
        }
        Ok(differ)
    }

    /// Sorts bundles by their forms, and makes them ready to be compared.
    fn sort(&mut self, heads: &mut [I], cells: &[I], bundles: &Bundles<I>, job: &mut Job<'_, I>) -> Result<()> {
        self.reached.clear();
        for &head in &*heads {
            for (place, vertex) in bundles.iter(head).enumerate() {
                (self.owners[vertex.get()], self.places[vertex.get()]) = (head, I::new(place));
                self.reached.insert(vertex.get());
                job.meter.tick(1 + 2 * job.rows.degree(vertex.get()))?;
            }
        }
        job.meter.sort_by(heads, |&a, &b| self.compare([a, b], cells, bundles, job.rows))
    }

    /// Compares the subgraphs that two bundles label. Edges that leave a bundle follow from the cells.
    fn compare(&mut self, heads: [I; 2], cells: &[I], bundles: &Bundles<I>, rows: Rows<'_, I>) -> Ordering {
        let (owners, places, is_reached) = (&self.owners[..], &self.places[..], &self.reached.tester());
        let inside = |head: I, vertex: I| {
            let own = rows.labeled(vertex.get()).filter(move |entry| is_reached(entry.0) & (owners[entry.0] == head));
            own.map(|(neighbor, label)| (places[neighbor].get(), label))
        };
        let mut differences = bundles.iter(heads[0]).zip(bundles.iter(heads[1])).map(|(a, b)| {
            cells[a.get()]
                .cmp(&cells[b.get()])
                .then_with(|| self.comparer.compare(inside(heads[0], a), inside(heads[1], b)))
        });
        let by_size = bundles.len(heads[0]).cmp(&bundles.len(heads[1]));
        by_size.then_with(|| differences.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
    }
}
