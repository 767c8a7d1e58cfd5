//! Cuts cells into fragments by the counts of a splitter, and queues them.

use core::hint::select_unpredictable;

use super::{Queue, Refiner};
use crate::{VertexIndex, mix::mix_pair, partition::Partition, sort::Sort};

impl<I: VertexIndex> Refiner<I> {
    /// Splits the cells of the first `len` vertices reached, whose counts sum to `volume`.
    #[inline]
    pub(super) fn split_reached(&mut self, partition: &mut Partition<I>, len: usize, volume: usize) {
        let reached = core::mem::take(&mut self.reached);
        let count = if len == volume { 1 } else { self.counts[reached[0].get()] };
        if len == volume
            || len * count as usize == volume && reached[..len].iter().all(|v| self.counts[v.get()] == count)
        {
            self.split_in_two(partition, &reached[..len], count);
        } else {
            let mut splitting = 0;
            for place in 0..touch(partition, &reached[..len], &mut self.touched) {
                let cell = self.touched[place].get();
                let (members, hits) = (partition.members(cell), partition.cells[cell].hits);
                let count = self.counts[members[0].get()];
                if hits.get() == members.len() && members[1..].iter().all(|v| self.counts[v.get()] == count) {
                    self.note(cell, count);
                    partition.cells[cell].hits = I::new(0);
                } else {
                    self.touched[splitting] = I::new(cell);
                    splitting += 1;
                }
            }
            self.gather(partition, &reached[..len], splitting);
            for place in 0..splitting {
                self.split_by_counts(partition, self.touched[place].get(), self.tails[place].get());
            }
        }
        let counts = &mut self.counts[..];
        reached[..len].iter().for_each(|vertex| counts[vertex.get()] = 0);
        self.reached = reached;
    }

    /// Cuts distinct vertices, all of one count, from their cells.
    #[inline(always)]
    pub(super) fn split_in_two(&mut self, partition: &mut Partition<I>, vertices: &[I], count: u32) {
        let touched = touch(partition, vertices, &mut self.touched);
        let (cells, list) = (&mut partition.cells[..], &mut self.touched[..touched]);
        let (mut splitting, mut hash) = (0, self.hash);
        for place in 0..touched {
            let start = list[place];
            let cell = &mut cells[start.get()];
            let missed = cell.len.get() - cell.hits.get();
            hash = hash.wrapping_add(mix_pair(start.get() + missed, count as usize));
            cell.hits = select_unpredictable(missed == 0, I::new(0), cell.hits);
            list[splitting] = start;
            splitting += usize::from(missed != 0);
        }
        self.hash = hash;
        self.gather(partition, vertices, splitting);
        for (cell, tail) in self.touched[..splitting].iter().zip(&self.tails) {
            cut_in_two(partition, &mut self.queue, cell.get(), tail.get());
        }
    }

    /// Puts the first `splitting` touched cells in order, and moves their reached vertices to their tails.
    /// Most cells that are touched do not split, and their vertices stay where they are.
    #[inline(always)]
    fn gather(&mut self, partition: &mut Partition<I>, reached: &[I], splitting: usize) {
        if splitting == 0 {
            return;
        }
        let (order, seats, cells) = (&mut partition.order[..], &mut partition.seats[..], &mut partition.cells[..]);
        if splitting > 1 {
            self.touched[..splitting].sort_in_place();
        }
        for (start, tail) in self.touched[..splitting].iter().zip(&mut self.tails) {
            *tail = I::new(start.get() + cells[start.get()].len.get() - cells[start.get()].hits.get());
        }
        let (moving, mut len) = (&mut self.unsorted[..], 0);
        for &vertex in reached {
            moving[len] = vertex;
            len += usize::from(cells[seats[vertex.get()].cell.get()].hits.get() != 0);
        }
        for &vertex in &moving[..len] {
            let seat = seats[vertex.get()];
            let cell = &mut cells[seat.cell.get()];
            let position = seat.cell.get() + cell.len.get() - cell.hits.get();
            cell.hits = I::new(cell.hits.get() - 1);
            // The vertex itself is seated when its cell is cut.
            let other = order[position];
            order[seat.position.get()] = other;
            order[position] = vertex;
            seats[other.get()].position = seat.position;
        }
    }

    /// Splits by the counts of all vertices, and clears them.
    pub(super) fn split_every_cell(&mut self, partition: &mut Partition<I>) {
        let mut cell = 0;
        while cell < partition.len() {
            let members = partition.members(cell);
            let (count, next) = (self.counts[members[0].get()], cell + members.len());
            if members[1..].iter().all(|vertex| self.counts[vertex.get()] == count) {
                self.note(cell, count);
            } else {
                self.split_by_counts(partition, cell, cell);
            }
            cell = next;
        }
        self.counts.fill(0);
    }

    /// Cuts a cell into fragments of ascending count. The vertices before `from` have count 0, and stay unvisited.
    pub(super) fn split_by_counts(&mut self, partition: &mut Partition<I>, cell: usize, from: usize) {
        let (end, first_split) = (cell + partition.size(cell), partition.trail.len());
        let count = self.counts[partition.order[from].get()];
        if from > cell && partition.order[from + 1..end].iter().all(|vertex| self.counts[vertex.get()] == count) {
            self.note(from, count);
            return cut_in_two(partition, &mut self.queue, cell, from);
        }
        self.sort_by_counts(&mut partition.order[from..end]);
        // Last fragment first, so that each vertex is seated once.
        let mut count = self.counts[partition.order[end - 1].get()];
        for position in (from.max(cell + 1)..end).rev() {
            let before = self.counts[partition.order[position - 1].get()];
            if before != count {
                partition.cut(cell, position);
                self.note(position, core::mem::replace(&mut count, before));
            }
        }
        self.note(cell, count);
        for position in from..cell + partition.size(cell) {
            partition.seats[partition.order[position].get()].position = I::new(position);
        }

        // Counts in the largest fragment follow from the others and the old cell, unless that is still waiting.
        let fragments = || partition.trail[first_split..].iter().map(|split| split.new.get()).chain([cell]);
        let spared =
            if self.queue.contains(cell) { Some(cell) } else { fragments().max_by_key(|&f| partition.size(f)) };
        for fragment in fragments().filter(|&fragment| Some(fragment) != spared) {
            self.queue.push(fragment, partition.size(fragment));
        }
    }

    fn sort_by_counts(&mut self, vertices: &mut [I]) {
        let count = |vertex: &I| self.counts[vertex.get()];
        if vertices.len() < 8 {
            return vertices.sort_in_place_by_key(count);
        }
        let (least, most) = vertices.iter().map(count).fold((u32::MAX, 0), |(a, b), c| (a.min(c), b.max(c)));
        let spread = (most - least) as usize;
        if spread == 0 {
            return;
        }
        if spread >= self.buckets.len().min(4 * vertices.len()) {
            return vertices.sort_in_place_by_key(count);
        }
        let (buckets, unsorted) = (&mut self.buckets[..=spread], &mut self.unsorted[..vertices.len()]);
        unsorted.copy_from_slice(vertices);
        buckets.fill(I::new(0));
        for vertex in &*unsorted {
            let bucket = &mut buckets[(count(vertex) - least) as usize];
            *bucket = I::new(bucket.get() + 1);
        }
        buckets.iter_mut().fold(0, |start, bucket| start + core::mem::replace(bucket, I::new(start)).get());
        for vertex in &*unsorted {
            let bucket = &mut buckets[(count(vertex) - least) as usize];
            vertices[bucket.get()] = *vertex;
            *bucket = I::new(bucket.get() + 1);
        }
    }

    /// Adds a fragment, or a whole cell, and its count to the trace word. Those not reached add nothing.
    #[inline]
    fn note(&mut self, cell: usize, count: u32) {
        self.hash = self.hash.wrapping_add(if count == 0 { 0 } else { mix_pair(cell, count as usize) });
    }
}

/// Cuts a cell at `tail`, and queues the smaller part, or the new one if the cell is waiting already.
#[inline(always)]
pub(super) fn cut_in_two<I: VertexIndex>(partition: &mut Partition<I>, queue: &mut Queue<I>, cell: usize, tail: usize) {
    let (missed, hits) = (tail - cell, cell + partition.size(cell) - tail);
    partition.cut(cell, tail);
    let (queued, size) = select_unpredictable((hits <= missed) | queue.contains(cell), (tail, hits), (cell, missed));
    queue.push(queued, size);
}

/// Counts distinct vertices as hits of their cells, lists those cells, and returns their number.
#[inline(always)]
fn touch<I: VertexIndex>(partition: &mut Partition<I>, vertices: &[I], touched: &mut [I]) -> usize {
    let (seats, cells, mut len) = (&partition.seats[..], &mut partition.cells[..], 0);
    for vertex in vertices {
        let cell = seats[vertex.get()].cell;
        let hits = &mut cells[cell.get()].hits;
        touched[len] = cell;
        *hits = I::new(hits.get() + 1);
        len += usize::from(hits.get() == 1);
    }
    len
}
