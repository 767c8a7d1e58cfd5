//! Compares rows that are not sorted: the exact checks behind every automorphism and every best leaf.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{Rows, planes::BitPlanes};
use crate::{Result, VertexIndex, marks::Marks, meter::Meter};

/// A neighbor and its label.
type Entry = (usize, u32);

#[derive(Default)]
pub(crate) struct RowComparer {
    marks: Marks,
    /// The label of each marked vertex. Empty for rows without labels.
    labels: Vec<u32>,
    planes: BitPlanes,
    /// The permutations so far that moved a good part of the graph and passed their first row.
    large_checks: u32,
}

impl RowComparer {
    pub fn reset<I: VertexIndex>(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        meter.scratch(&mut self.labels, if rows.is_labeled() { rows.vertex_count() } else { 0 })?;
        self.planes.clear();
        self.large_checks = 0;
        self.marks.reset(rows.vertex_count(), meter)
    }

    /// Remembers a row of (vertex, label) pairs, and forgets the one before.
    #[inline]
    pub fn hold(&mut self, row: impl Iterator<Item = Entry>) {
        self.marks.clear();
        for (vertex, label) in row {
            self.marks.insert(vertex);
            if let Some(held) = self.labels.get_mut(vertex) {
                *held = label;
            }
        }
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
        self.hold(left.clone());
        let mut right_only = NONE;
        for entry in right {
            if self.holds(entry) {
                self.marks.remove(entry.0);
            } else {
                right_only = right_only.min(entry);
            }
        }
        right_only.cmp(&left.filter(|entry| self.marks.contains(entry.0)).min().unwrap_or(NONE))
    }

    /// Whether the permutation `images`, which moves only the vertices in `support`, keeps every edge.
    pub fn keeps_edges<I: VertexIndex>(
        &mut self,
        rows: Rows<'_, I>,
        images: &[I],
        support: impl ExactSizeIterator<Item = I>,
        meter: &mut Meter,
    ) -> Result<bool> {
        // Rows are symmetric, so an edge with one fixed end is checked from its other end.
        let is_large = support.len() >= 64.max(rows.vertex_count() / 3);
        for (place, vertex) in support.enumerate() {
            // Most permutations that fail do so at once. Bit planes pay from the second that does not.
            if is_large && place == 1 {
                self.large_checks = self.large_checks.saturating_add(1);
                if self.large_checks == 2 {
                    self.planes.load(rows, meter)?;
                }
                if !self.planes.is_empty() {
                    return self.planes.keeps_edges(images, meter);
                }
            }
            let (vertex, image) = (vertex.get(), images[vertex.get()].get());
            let (row, image_row) = (rows.of(vertex), rows.of(image));
            meter.tick(row.len() + 1)?;
            if row.len() != image_row.len() || rows.labels_of(vertex) != rows.labels_of(image) {
                return Ok(false);
            }
            for (_, run) in rows.runs(vertex) {
                if !self.marks.all_among(&image_row[run.clone()], row[run].iter().map(|to| images[to.get()])) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
