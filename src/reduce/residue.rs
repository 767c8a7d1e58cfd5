//! What is left of the graph as it is reduced.
//!
//! A *piece* is a range of `vertices`, ascending by cell, that no remaining edge leaves. Its cells are
//! equitable on it between reductions, so one vertex speaks for its cell.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Result, VertexIndex, graph::Rows, meter::Meter, partition::Partition};

#[derive(Default)]
pub(super) struct Residue<I> {
    pub vertices: Vec<I>,
    /// By vertex: its cell. A piece that is refined again numbers each fragment inside the range of the cell it is from.
    pub cells: Vec<I>,
    /// By vertex: its cell at the root. Empty while that is `cells`.
    pub root_cells: Vec<I>,
    /// By vertex: what a reduction wants its cell split by.
    pub keys: Vec<I>,
    /// The cells of the piece last measured, ascending; and by cell, its part of that piece.
    pub measured: Vec<I>,
    pub spans: Vec<Span<I>>,
    /// By vertex: whether it has joined another's bundle.
    pub absorbed: Vec<bool>,
    /// Rows only ever shrink, so they are edited in place.
    pub starts: Vec<u32>,
    pub degrees: Vec<I>,
    pub targets: Vec<I>,
    pub labels: Vec<u32>,
}

/// What may be read of a residue while a row is edited.
#[derive(Clone, Copy)]
pub(super) struct Vertices<'a, I> {
    pub cells: &'a [I],
    pub absorbed: &'a [bool],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Span<I> {
    pub start: I,
    pub len: I,
    pub degree: I,
}

impl<I: VertexIndex> Span<I> {
    pub fn range(self) -> Range<usize> {
        self.start.get()..self.start.get() + self.len.get()
    }
}

impl<I: VertexIndex> Residue<I> {
    /// Starts as the graph without its singleton cells, which are joined fully or not at all to every cell.
    pub fn load(&mut self, rows: Rows<'_, I>, root: &Partition<I>, meter: &mut Meter) -> Result<()> {
        let len = root.len();
        meter.tabulate(&mut self.cells, len, |vertex| root.seats[vertex].cell)?;
        meter.scratch(&mut self.spans, len)?;
        meter.room(&mut self.measured, len / 2)?;
        self.root_cells.clear();
        meter.fill(&mut self.absorbed, len, true)?;
        meter.room(&mut self.vertices, len)?;
        root.all_cells().filter(|&cell| root.size(cell) > 1).for_each(|cell| self.vertices.extend(root.members(cell)));
        meter.scratch(&mut self.starts, len)?;
        meter.scratch(&mut self.degrees, len)?;
        if self.vertices.len() == len {
            self.absorbed.fill(false);
            self.starts.copy_from_slice(&rows.offsets[..len]);
            let ends = rows.offsets.windows(2);
            self.degrees.iter_mut().zip(ends).for_each(|(degree, ends)| *degree = I::new((ends[1] - ends[0]) as usize));
            meter.copy(&mut self.targets, rows.targets)?;
            meter.copy(&mut self.labels, rows.labels)?;
            return meter.tick(len + rows.targets.len() / 8);
        }
        let mut arcs = 0;
        for vertex in self.vertices.iter().map(|vertex| vertex.get()) {
            (self.starts[vertex], self.degrees[vertex]) = (arcs as u32, I::new(rows.degree(vertex)));
            self.absorbed[vertex] = false;
            arcs += rows.degree(vertex);
        }
        meter.scratch(&mut self.targets, arcs)?;
        meter.scratch(&mut self.labels, if rows.is_labeled() { arcs } else { 0 })?;
        // In the order of the source, which the processor can prefetch.
        for vertex in (0..len).filter(|&vertex| !self.absorbed[vertex]) {
            let slots = self.starts[vertex] as usize..self.starts[vertex] as usize + rows.degree(vertex);
            self.targets[slots.clone()].copy_from_slice(rows.of(vertex));
            if rows.is_labeled() {
                self.labels[slots].copy_from_slice(rows.labels_of(vertex));
            }
            meter.tick(1 + rows.degree(vertex) / 8)?;
        }
        self.sweep(&mut (0..self.vertices.len()), meter)
    }

    #[inline]
    pub fn cell_of(&self, vertex: I) -> usize {
        self.cells[vertex.get()].get()
    }

    #[inline]
    pub fn slots(&self, vertex: I) -> Range<usize> {
        let start = self.starts[vertex.get()] as usize;
        start..start + self.degrees[vertex.get()].get()
    }

    #[inline]
    pub fn row(&self, vertex: I) -> &[I] {
        &self.targets[self.slots(vertex)]
    }

    #[inline]
    pub fn label(&self, slot: usize) -> u32 {
        self.labels.get(slot).copied().unwrap_or(0)
    }

    /// The (neighbor, label) pairs of a vertex.
    #[inline]
    pub fn labeled(&self, vertex: I) -> impl Iterator<Item = (usize, u32)> + Clone {
        self.slots(vertex).map(|slot| (self.targets[slot].get(), self.label(slot)))
    }

    /// The other neighbor of a vertex of degree 2.
    #[inline]
    pub fn onward(&self, from: I, vertex: I) -> I {
        let row = self.row(vertex);
        row[usize::from(row[0] == from)]
    }

    /// Gives the key 1 to all vertices of the piece last measured.
    pub fn reset_keys(&mut self, meter: &mut Meter) -> Result<()> {
        meter.scratch(&mut self.keys, self.cells.len())?;
        let places = self.measured.iter().flat_map(|cell| self.spans[cell.get()].range());
        places.for_each(|place| self.keys[self.vertices[place].get()] = I::new(1));
        Ok(())
    }

    /// Keeps the neighbors of a vertex that pass a test.
    #[inline]
    pub fn retain(&mut self, vertex: I, mut stays: impl FnMut(Vertices<'_, I>, I, u32) -> bool) {
        let (slots, mut len) = (self.slots(vertex), 0);
        let (targets, view) =
            (&mut self.targets[slots.clone()], Vertices { cells: &self.cells, absorbed: &self.absorbed });
        if let Some(labels) = self.labels.get_mut(slots) {
            for place in 0..targets.len() {
                let (target, label) = (targets[place], labels[place]);
                (targets[len], labels[len]) = (target, label);
                len += usize::from(stays(view, target, label));
            }
        } else {
            for place in 0..targets.len() {
                let target = targets[place];
                targets[len] = target;
                len += usize::from(stays(view, target, 0));
            }
        }
        self.degrees[vertex.get()] = I::new(len);
    }

    /// Notes where each cell of a piece lies.
    pub fn measure(&mut self, piece: &Range<usize>) {
        let mut start = piece.start;
        self.measured.clear();
        for run in self.vertices[piece.clone()].chunk_by(|a, b| self.cells[a.get()] == self.cells[b.get()]) {
            let span = Span { start: I::new(start), len: I::new(run.len()), degree: self.degrees[run[0].get()] };
            self.spans[self.cells[run[0].get()].get()] = span;
            self.measured.push(self.cells[run[0].get()]);
            start += run.len();
        }
    }

    /// Drops the absorbed vertices from a piece and from its rows.
    pub fn sweep(&mut self, piece: &mut Range<usize>, meter: &mut Meter) -> Result<()> {
        let mut end = piece.start;
        for place in piece.clone() {
            let vertex = self.vertices[place];
            if !self.absorbed[vertex.get()] {
                meter.tick(1 + self.degrees[vertex.get()].get() / 2)?;
                self.retain(vertex, |residue, neighbor, _| !residue.absorbed[neighbor.get()]);
                self.vertices[end] = vertex;
                end += 1;
            }
        }
        piece.end = end;
        Ok(())
    }
}
