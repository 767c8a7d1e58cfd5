//! How many vertices lie at each short distance, for sparse graphs.
//!
//! One short cycle is enough to set a few vertices of a regular graph apart, and refinement does the rest. Without
//! it, each child of the root would be refined until it met that cycle.

use alloc::vec::Vec;

use crate::{Error, VertexIndex, graph::Rows, marks::Marks, meter::Meter, mix::mix};

/// A ball grows by whole layers until it has this many vertices. The second volume follows if the first split something.
pub(super) const VOLUMES: [usize; 2] = [32, 160];

const MOST_DEGREE: usize = 32;

/// Whether the invariant suits a graph whose root target cell has this size.
pub(super) fn suit<I: VertexIndex>(rows: Rows<'_, I>, cell_size: usize) -> bool {
    cell_size >= 64 && (0..rows.vertex_count()).all(|vertex| rows.degree(vertex) <= MOST_DEGREE)
}

#[derive(Default)]
pub(super) struct Distances<I> {
    reached: Marks,
    /// Empty until the first value for a graph.
    ball: Vec<I>,
}

impl<I: VertexIndex> Distances<I> {
    pub fn forget(&mut self) {
        self.ball.clear();
    }

    pub fn value(&mut self, rows: Rows<'_, I>, center: usize, volume: usize, meter: &mut Meter) -> Result<u64, Error> {
        if self.ball.is_empty() {
            self.reached.reset(rows.vertex_count(), meter)?;
            meter.scratch(&mut self.ball, rows.vertex_count().min(volume * MOST_DEGREE) + 1)?;
        }
        self.reached.clear();
        self.reached.insert(center);
        self.ball[0] = I::new(center);
        let (mut done, mut len, mut hash) = (0, 1, 0);
        while done < len && len < volume {
            let layer = core::mem::replace(&mut done, len)..len;
            for place in layer {
                for &neighbor in rows.of(self.ball[place].get()) {
                    self.ball[len] = neighbor;
                    len += usize::from(self.reached.insert(neighbor.get()));
                }
            }
            hash = mix(hash ^ len as u64);
        }
        meter.tick(len).map(|()| hash >> 32)
    }
}
