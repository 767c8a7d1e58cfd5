//! The cells that wait to be splitters, small ones first.

use alloc::vec::Vec;

use crate::{Result, VertexIndex, meter::Meter};

/// Cells of 1, 2–3, 4–7, … vertices have a line each.
const LINES: usize = 32;

/// First in, first out within a line. Cells are pushed in an invariant order, so they leave in one.
#[derive(Default)]
pub(super) struct Queue<I> {
    /// By cell: 0 if it is not waiting, else 1 + the cell behind it, which is itself at the end of a line.
    behind: Vec<I>,
    /// The first and last cell of each line.
    ends: [(I, I); LINES],
    /// A bit for each line that is not empty.
    occupied: u32,
}

impl<I: VertexIndex> Queue<I> {
    pub fn reset(&mut self, len: usize, meter: &mut Meter) -> Result<()> {
        self.occupied = 0;
        meter.fill(&mut self.behind, len, I::new(0))
    }

    #[inline]
    pub fn contains(&self, cell: usize) -> bool {
        self.behind[cell].get() != 0
    }

    /// Adds a cell that is not waiting.
    #[inline]
    pub fn push(&mut self, cell: usize, size: usize) {
        let line = (size | 1).ilog2() as usize % LINES;
        let (first, last) = self.ends[line];
        let (first, last) = if self.occupied >> line & 1 == 0 { (I::new(cell), I::new(cell)) } else { (first, last) };
        self.behind[last.get()] = I::new(cell + 1);
        self.behind[cell] = I::new(cell + 1);
        self.ends[line] = (first, I::new(cell));
        self.occupied |= 1 << line;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<usize> {
        let line = self.occupied.trailing_zeros() as usize;
        let first = &mut self.ends.get_mut(line)?.0;
        let cell = first.get();
        *first = I::new(core::mem::take(&mut self.behind[cell]).get() - 1);
        self.occupied ^= u32::from(first.get() == cell) << line;
        Some(cell)
    }

    pub fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}
