//! The one kind of graph that the engine knows: symmetric rows with a label on each entry.
//!
//! Two distinct vertices list each other if anything joins them. The label of the entry ranks what
//! that is: the colors of the arcs there and of the arcs back. Loops become part of a vertex's color.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Result, VertexIndex, meter::Meter};

/// Borrowed rows, with no loops and no repeats. The entries of a row ascend by label, and are otherwise in no order.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a, I> {
    pub offsets: &'a [u32],
    pub targets: &'a [I],
    /// One for each target, or none if all are equal.
    pub labels: &'a [u32],
    /// By label: the label of the entry back. Empty if that is always the same.
    pub reverse: &'a [u32],
}

impl<'a, I: VertexIndex> Rows<'a, I> {
    pub fn plain(offsets: &'a [u32], targets: &'a [I]) -> Self {
        Self { offsets, targets, labels: &[], reverse: &[] }
    }

    #[inline]
    pub fn label_back(&self, label: u32) -> u32 {
        self.reverse.get(label as usize).copied().unwrap_or(label)
    }

    /// The labels of a vertex's row, or none if the graph has none.
    #[inline]
    pub fn labels_of(&self, vertex: usize) -> &'a [u32] {
        self.labels.get(self.slots(vertex)).unwrap_or_default()
    }

    /// Each label in a vertex's row, with the places in the row that have it.
    #[inline]
    pub fn runs(&self, vertex: usize) -> impl Iterator<Item = (u32, Range<usize>)> + use<'a, I> {
        let (labels, degree) = (self.labels_of(vertex), self.degree(vertex));
        let mut start = 0;
        core::iter::from_fn(move || {
            let label = labels.get(start).copied().unwrap_or(0);
            // Most runs are single entries, or long.
            let end = match labels.get(start + 1..) {
                Some([next, ..]) if *next != label => start + 1,
                Some(rest) => start + 1 + rest.partition_point(|&other| other == label),
                None => degree,
            };
            (start < degree).then(|| (label, core::mem::replace(&mut start, end)..end))
        })
    }

    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.offsets.len().saturating_sub(1)
    }

    /// The vertices and the entries of all rows: the work of one pass over the graph.
    pub fn size(&self) -> u64 {
        (self.targets.len() + self.vertex_count()) as u64
    }

    #[inline]
    pub fn is_labeled(&self) -> bool {
        !self.labels.is_empty()
    }

    #[inline]
    pub fn slots(&self, vertex: usize) -> Range<usize> {
        self.offsets[vertex] as usize..self.offsets[vertex + 1] as usize
    }

    #[inline]
    pub fn of(&self, vertex: usize) -> &'a [I] {
        &self.targets[self.slots(vertex)]
    }

    #[inline]
    pub fn degree(&self, vertex: usize) -> usize {
        (self.offsets[vertex + 1] - self.offsets[vertex]) as usize
    }

    /// The (neighbor, label) pairs of a vertex.
    #[inline]
    pub fn labeled(self, vertex: usize) -> impl Iterator<Item = (usize, u32)> + Clone + 'a {
        self.slots(vertex).map(move |slot| (self.targets[slot].get(), self.labels.get(slot).copied().unwrap_or(0)))
    }
}

/// Owned [`Rows`].
#[derive(Default)]
pub(crate) struct RowStore<I> {
    pub offsets: Vec<u32>,
    pub targets: Vec<I>,
    pub labels: Vec<u32>,
    pub reverse: Vec<u32>,
}

impl<I> RowStore<I> {
    pub fn rows(&self) -> Rows<'_, I> {
        Rows { offsets: &self.offsets, targets: &self.targets, labels: &self.labels, reverse: &self.reverse }
    }
}

/// Puts the entries of each row in the order of their labels.
#[derive(Default)]
pub(crate) struct Grouper<I> {
    row: Vec<(u32, I)>,
    starts: Vec<u32>,
}

impl<I: VertexIndex> Grouper<I> {
    pub fn group(&mut self, store: &mut RowStore<I>, meter: &mut Meter) -> Result<()> {
        let RowStore { offsets, targets, labels, .. } = store;
        if labels.is_empty() {
            return Ok(());
        }
        for slots in offsets.windows(2).map(|ends| ends[0] as usize..ends[1] as usize) {
            let (labels, targets) = (&mut labels[slots.clone()], &mut targets[slots]);
            meter.tick(1 + labels.len() / 2)?;
            if !labels.is_sorted() {
                meter.collect(&mut self.row, labels.iter().copied().zip(targets.iter().copied()))?;
                self.sort_row(labels, targets, meter)?;
            }
        }
        Ok(())
    }

    fn sort_row(&mut self, labels: &mut [u32], targets: &mut [I], meter: &mut Meter) -> Result<()> {
        let bound = labels.iter().fold(0, |bits, label| bits | label) as usize;
        if labels.len() < 8 || bound > 2 * labels.len() {
            meter.sort_by_key(&mut self.row, |entry| entry.0)?;
            labels.iter_mut().zip(targets).zip(&self.row).for_each(|((label, to), entry)| (*label, *to) = *entry);
            return Ok(());
        }
        meter.fill(&mut self.starts, bound + 2, 0)?;
        labels.iter().for_each(|&label| self.starts[label as usize + 1] += 1);
        super::accumulate(&mut self.starts);
        for &(label, target) in &self.row {
            let place = &mut self.starts[label as usize];
            (labels[*place as usize], targets[*place as usize]) = (label, target);
            *place += 1;
        }
        Ok(())
    }
}
