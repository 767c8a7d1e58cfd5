//! Narrows a cell of a sparse graph down to the vertices that are nearest to short cycles.
//!
//! One short cycle is enough to set a few vertices of a regular graph apart. Without them, each child of the root would
//! be refined until it met that cycle.

use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::{Result, VertexIndex, graph::Rows, marks::Marks, meter::Meter, mix::mix};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// While all vertices tie, balls grow to one vertex in `most_share`, but within these bounds. After that they grow until
    /// together they are as large as the graph.
    pub volumes: [usize; 2],
    pub most_share: usize,
}

/// The vertices around a center, taken by whole layers until there are enough. The greatest grows most slowly.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ball {
    radius: u32,
    size: Reverse<u32>,
    /// Of the sizes of its layers.
    pub hash: u32,
}

#[derive(Default)]
pub(crate) struct Balls<I> {
    /// The vertices that the last cell was narrowed down to.
    pub left: Vec<I>,
    /// By vertex: how many records were set in this round up to its own ball, or 0 if that falls short of the last.
    records: Vec<I>,
    reached: Marks,
    queue: Vec<I>,
}

impl<I: VertexIndex> Balls<I> {
    pub fn reset(&mut self, len: usize, meter: &mut Meter) -> Result<()> {
        self.reached.reset(len, meter)?;
        // One entry to spare, for writes without a branch.
        meter.scratch(&mut self.queue, len + 1)
    }

    /// The least ball that has `volume` vertices, or all that can be reached.
    #[inline]
    pub fn around(&mut self, center: usize, volume: usize, rows: Rows<'_, I>, meter: &mut Meter) -> Result<Ball> {
        self.reached.clear();
        let (mut insert, queue) = (self.reached.inserter(), &mut self.queue[..]);
        insert(center);
        queue[0] = I::new(center);
        let (mut done, mut len, mut radius, mut hash) = (0, 1, 0, 0);
        while done < len && len < volume {
            let layer = core::mem::replace(&mut done, len)..len;
            for place in layer {
                for &neighbor in rows.of(queue[place].get()) {
                    queue[len] = neighbor;
                    len += usize::from(insert(neighbor.get()));
                }
            }
            (radius, hash) = (radius + 1, mix(hash ^ len as u64));
        }
        meter.tick(len).map(|()| Ball { radius, size: Reverse(len as u32), hash: (hash >> 32) as u32 })
    }

    /// Keeps the vertices of a cell that have the greatest ball, in rounds that double its size. It looks at one vertex
    /// of each known orbit only. Tells whether it has left any out.
    pub fn narrow(
        &mut self,
        rule: &Rule,
        rows: Rows<'_, I>,
        cell: &[I],
        representative: &mut dyn FnMut(usize) -> usize,
        meter: &mut Meter,
    ) -> Result<bool> {
        let (len, [least, most]) = (rows.vertex_count(), rule.volumes);
        self.reset(len, meter)?;
        meter.copy(&mut self.left, cell)?;
        meter.scratch(&mut self.records, len)?;
        let most_volume = |left: usize| match left {
            1 => 0,
            _ if left == cell.len() => (len / rule.most_share).clamp(least, most),
            _ => len / left,
        };
        let mut size = rows.degree(cell[0].get()) + 1;
        while size < most_volume(self.left.len()) {
            let (volume, mut best, mut records) = (most_volume(self.left.len()).min(2 * size), Ball::default(), 0);
            for place in 0..self.left.len() {
                let vertex = self.left[place].get();
                if representative(vertex) == vertex {
                    let ball = self.around(vertex, volume, rows, meter)?;
                    (records, best) = (records + usize::from(ball > best), best.max(ball));
                    self.records[vertex] = I::new(if ball == best { records } else { 0 });
                }
            }
            self.left.retain(|vertex| self.records[representative(vertex.get())].get() == records);
            size = volume.max(best.size.0 as usize);
        }
        Ok(self.left.len() < cell.len())
    }
}
