//! Compares rows that are not sorted: the exact checks behind every automorphism and every best leaf.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Rows, planes::BitPlanes};
use crate::{
    Result, VertexIndex,
    marks::Marks,
    meter::{BLOCK, Meter},
};

/// So many vertices are sifted at a time, with no branch.
const BATCH: usize = 32;

/// A neighbor and its label.
type Entry = (usize, u32);

#[derive(Default)]
pub(crate) struct RowComparer {
    marks: Marks,
    /// The label of each marked vertex. Empty for rows without labels.
    labels: Vec<u32>,
    /// By vertex: itself, or a vertex whose row has it. That stays true, so it is never cleared.
    owners: Vec<u32>,
    planes: BitPlanes,
    /// The entries of all rows, once for each permutation that moved a good part of the graph and passed its first row.
    entries: usize,
}

impl RowComparer {
    pub fn reset<I: VertexIndex>(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        meter.scratch(&mut self.labels, if rows.is_labeled() { rows.vertex_count() } else { 0 })?;
        self.owners.clear();
        self.planes.clear();
        self.entries = 0;
        self.marks.reset(rows.vertex_count(), meter)
    }

    /// Remembers a row of (vertex, label) pairs, forgets the one before, and returns its length.
    #[inline]
    pub fn hold(&mut self, row: impl Iterator<Item = Entry>) -> usize {
        self.marks.clear();
        let (mut insert, labels) = (self.marks.inserter(), &mut self.labels[..]);
        row.fold(0, |len, (vertex, label)| {
            insert(vertex);
            labels.get_mut(vertex).into_iter().for_each(|held| *held = label);
            len + 1
        })
    }

    /// Whether the remembered row has this entry.
    #[inline]
    pub fn holds(&self, (vertex, label): (usize, u32)) -> bool {
        self.marks.contains(vertex) && self.labels.get(vertex).is_none_or(|&held| held == label)
    }

    /// A total order on rows as sets: the one with the least entry that the other lacks is greater.
    pub fn compare(
        &mut self,
        left: impl Iterator<Item = Entry> + Clone,
        right: impl Iterator<Item = Entry>,
    ) -> Ordering {
        const NONE: Entry = (usize::MAX, 0);
        let (mut unmatched, mut right_only) = (self.hold(left.clone()), NONE);
        for entry in right {
            if self.holds(entry) {
                self.marks.remove(entry.0);
                unmatched -= 1;
            } else {
                right_only = right_only.min(entry);
            }
        }
        right_only.cmp(&left.filter(|entry| self.marks.contains(entry.0)).take(unmatched).min().unwrap_or(NONE))
    }

    /// Whether the permutation `images`, which moves just the vertices in `moved`, keeps every edge.
    ///
    /// It may read the rows of `cover` instead: if that is given, it holds an end of every edge, and the image of each of its vertices.
    pub fn keeps_edges<I: VertexIndex>(
        &mut self,
        rows: Rows<'_, I>,
        images: &[I],
        (moved, cover): (&[I], Option<&[I]>),
        meter: &mut Meter,
    ) -> Result<bool> {
        // The cover is read in a better order, which is worth a few more rows.
        let vertices = cover.filter(|cover| moved.len() > cover.len() / 8 * 7).unwrap_or(moved);
        // Most permutations that fail do so at once.
        let (first, rest) = vertices.split_at(vertices.len().min(1));
        if !self.keeps_rows(rows, images, first, meter)? {
            return Ok(false);
        }
        let is_involution = moved.iter().all(|&vertex| images[images[vertex.get()].get()] == vertex);
        if rest.len() >= 64.max(rows.vertex_count() / 3) {
            self.entries = self.entries.saturating_add(rows.targets.len() >> u32::from(is_involution));
            if self.planes.is_empty() {
                self.planes.load(rows, self.entries, meter)?;
            }
            if !self.planes.is_empty() {
                return self.planes.keeps_edges(images, meter);
            }
        }
        if !is_involution {
            return self.keeps_rows(rows, images, rest, meter);
        }
        // An involution that takes one row to another takes that one back, so the lesser of the two vertices will do.
        for batch in rest.chunks(BATCH) {
            let (mut lesser, mut len) = ([I::default(); BATCH], 0);
            for &vertex in batch {
                lesser[len] = vertex;
                len += usize::from(vertex <= images[vertex.get()]);
            }
            if !self.keeps_rows(rows, images, &lesser[..len], meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Rows are symmetric, so one end of an edge speaks for both.
    fn keeps_rows<I: VertexIndex>(
        &mut self,
        rows: Rows<'_, I>,
        images: &[I],
        vertices: &[I],
        meter: &mut Meter,
    ) -> Result<bool> {
        if self.owners.is_empty() {
            meter.tabulate(&mut self.owners, images.len(), |vertex| vertex as u32)?;
        }
        let (owners, held, mut work) = (&mut self.owners[..images.len()], &mut self.labels[..], 0);
        for vertex in vertices.iter().map(|vertex| vertex.get()) {
            let image = images[vertex].get();
            let (row, image_row, owner) = (rows.of(vertex), rows.of(image), image as u32);
            let mut differ = u32::from(row.len() != image_row.len());
            if rows.is_labeled() {
                for (to, &label) in image_row.iter().zip(rows.labels_of(image)) {
                    (owners[to.get()], held[to.get()]) = (owner, label);
                }
                for (to, label) in row.iter().map(|to| images[to.get()].get()).zip(rows.labels_of(vertex)) {
                    differ |= (owners[to] ^ owner) | (held[to] ^ label);
                }
            } else {
                image_row.iter().for_each(|to| owners[to.get()] = owner);
                row.iter().for_each(|to| differ |= owners[images[to.get()].get()] ^ owner);
            }
            work += row.len() + 1;
            if differ != 0 {
                return meter.tick(work).map(|()| false);
            } else if work > BLOCK {
                meter.tick(core::mem::take(&mut work))?;
            }
        }
        meter.tick(work).map(|()| true)
    }
}
