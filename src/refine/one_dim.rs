//! Equitable (1-dimensional) refinement: count each vertex's neighbors in a splitter, and split cells by the counts.
//!
//! There are several ways to count. All cut the same fragments in the same order and give the same trace word,
//! so the choice among them is free.

use alloc::vec::Vec;

use super::queue::Queue;
use crate::{
    Error, VertexIndex,
    graph::{BitMatrix, LANES, Rows},
    meter::Meter,
    mix::mix_pair,
    partition::Partition,
    simd::Cpu,
    trace::{Sink, splitter_word},
};

/// What refinement reads.
#[derive(Clone, Copy)]
pub(crate) struct Adjacency<'a, I> {
    pub rows: Rows<'a, I>,
    /// The same edges as bits, or empty.
    pub bits: &'a BitMatrix,
    pub cpu: Cpu,
}

#[derive(Default)]
pub(crate) struct Refiner<I> {
    queue: Queue<I>,
    /// By vertex, padded to whole tiles. Zero between splitters.
    counts: Vec<u32>,
    /// The vertices, and the cells, that the splitter reaches. One longer than needed, for writes without a branch.
    reached: Vec<I>,
    touched: Vec<I>,
    /// For the counting sort: a copy of the vertices, and where each count goes.
    unsorted: Vec<I>,
    buckets: Vec<I>,
    /// The splitter as a bit row.
    mask: Vec<u32>,
    /// The splitter's (label, neighbor) entries.
    entries: Vec<(u32, I)>,
    /// What the present splitter has found. A sum, since cells are reached in no invariant order.
    hash: u64,
}

impl<I: VertexIndex> Refiner<I> {
    pub fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<(), Error> {
        let len = rows.vertex_count();
        self.queue.reset(len, meter)?;
        meter.fill(&mut self.counts, len.next_multiple_of(LANES), 0)?;
        for list in [&mut self.reached, &mut self.touched, &mut self.unsorted, &mut self.buckets] {
            meter.scratch(list, len + 1)?;
        }
        meter.scratch(&mut self.mask, len.div_ceil(32))?;
        meter.room(&mut self.entries, rows.labels.len())
    }

    /// Queues the splitters of a partition about which nothing is known.
    pub fn begin(&mut self, rows: Rows<'_, I>, partition: &mut Partition<I>) {
        // Degrees are the counts for the splitter of all vertices, which stands in for the largest cell.
        let spared =
            if rows.is_labeled() { None } else { partition.all_cells().max_by_key(|&cell| partition.size(cell)) };
        for cell in partition.all_cells().filter(|&cell| Some(cell) != spared) {
            self.queue.push(cell, partition.size(cell));
        }
        for (count, ends) in self.counts.iter_mut().zip(rows.offsets.windows(2)) {
            *count = ends[1] - ends[0];
        }
        self.split_every_cell(partition);
    }

    /// Individualizes a vertex of an equitable partition, and queues it.
    pub fn individualize(&mut self, partition: &mut Partition<I>, vertex: usize) {
        self.queue.push(partition.individualize(vertex), 1);
    }

    /// Splits a cell by an invariant key of its vertices, and queues the fragments.
    pub fn split_by_key(&mut self, partition: &mut Partition<I>, cell: usize, keys: &[u32]) {
        partition.members(cell).iter().for_each(|vertex| self.counts[vertex.get()] = keys[vertex.get()]);
        let end = cell + partition.size(cell);
        self.split_by_counts(partition, cell, cell);
        partition.order[cell..end].iter().for_each(|vertex| self.counts[vertex.get()] = 0);
    }

    /// Refines until the partition is equitable, or returns `false` as soon as the sink refuses a word.
    pub fn refine(
        &mut self,
        graph: &Adjacency<'_, I>,
        partition: &mut Partition<I>,
        sink: &mut impl Sink,
        meter: &mut Meter,
    ) -> Result<bool, Error> {
        meter.stats.refinements += 1;
        let mut accepted = true;
        while accepted && !partition.is_discrete() {
            let Some(splitter) = self.queue.pop() else { break };
            let cells_before = partition.cell_count();
            meter.tick(self.split_by(graph, partition, splitter) + 4)?;
            accepted = sink.accept(splitter_word(partition.cell_count() - cells_before, self.hash), meter.work());
        }
        self.queue.clear();
        Ok(accepted)
    }

    /// Splits every cell by its vertices' numbers of neighbors in the splitter, and returns the work.
    fn split_by(&mut self, graph: &Adjacency<'_, I>, partition: &mut Partition<I>, splitter: usize) -> usize {
        let (rows, members) = (graph.rows, partition.members(splitter));
        self.hash = 0;
        if rows.is_labeled() {
            return self.split_by_labels(rows, partition, splitter);
        }
        // Every cell is regular since `begin`.
        let row = rows.of(members[0].get());
        let volume = members.len() * row.len();
        if members.len() == 1 {
            let touched = gather(partition, row, &mut self.touched);
            self.split_in_two(partition, touched);
            return volume;
        }
        let len = partition.len();
        if !graph.bits.is_empty() && volume > graph.bits.scan_cost() + len {
            self.mask.fill(0);
            members.iter().for_each(|vertex| self.mask[vertex.get() / 32] |= 1 << (vertex.get() % 32));
            graph.bits.count_common(graph.cpu, &self.mask, &mut self.counts);
            self.split_every_cell(partition);
            return graph.bits.scan_cost() + len;
        }
        if volume > len {
            let counts = &mut self.counts[..];
            for member in members {
                rows.of(member.get()).iter().for_each(|neighbor| counts[neighbor.get()] += 1);
            }
            self.split_every_cell(partition);
        } else {
            let mut reached = 0;
            for member in members {
                reached = tally(rows.of(member.get()).iter().copied(), &mut self.counts, &mut self.reached, reached);
            }
            self.split_reached(partition, reached, volume);
        }
        volume
    }

    /// Lets the entries of each label split in turn.
    fn split_by_labels(&mut self, rows: Rows<'_, I>, partition: &mut Partition<I>, splitter: usize) -> usize {
        let mut entries = core::mem::take(&mut self.entries);
        entries.clear();
        for member in partition.members(splitter) {
            entries.extend(rows.labeled(member.get()).map(|(neighbor, label)| (label, I::new(neighbor))));
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        for run in entries.chunk_by(|a, b| a.0 == b.0) {
            let reached = tally(run.iter().map(|entry| entry.1), &mut self.counts, &mut self.reached, 0);
            self.split_reached(partition, reached, run.len());
            self.hash = self.hash.wrapping_mul(3).wrapping_add(mix_pair(run[0].0 as usize, 0));
        }
        self.entries = entries;
        self.entries.len()
    }

    /// Splits the cells of the first `reached` vertices, whose counts sum to `volume`.
    fn split_reached(&mut self, partition: &mut Partition<I>, reached: usize, volume: usize) {
        let touched = gather(partition, &self.reached[..reached], &mut self.touched);
        if reached == volume {
            self.split_in_two(partition, touched);
        } else {
            let mut splitting = 0;
            for place in 0..touched {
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
            self.touched[..splitting].sort_unstable();
            for place in 0..splitting {
                let cell = self.touched[place].get();
                let hits = core::mem::take(&mut partition.cells[cell].hits).get();
                self.split_by_counts(partition, cell, cell + partition.size(cell) - hits);
            }
        }
        self.reached[..reached].iter().for_each(|vertex| self.counts[vertex.get()] = 0);
    }

    /// Cuts the gathered vertices, all of count 1, from the first `touched` cells.
    #[inline]
    fn split_in_two(&mut self, partition: &mut Partition<I>, touched: usize) {
        let (cells, list) = (&mut partition.cells[..], &mut self.touched[..touched]);
        let (mut splitting, mut hash) = (0, self.hash);
        for place in 0..touched {
            let start = list[place];
            let cell = &mut cells[start.get()];
            let missed = cell.len.get() - cell.hits.get();
            hash = hash.wrapping_add(mix_pair(start.get() + missed, 1));
            cell.hits = if missed == 0 { I::new(0) } else { cell.hits };
            list[splitting] = start;
            splitting += usize::from(missed != 0);
        }
        self.hash = hash;
        list[..splitting].sort_unstable();
        for cell in &list[..splitting] {
            let cell = cell.get();
            let hits = core::mem::take(&mut partition.cells[cell].hits).get();
            let missed = partition.size(cell) - hits;
            partition.cut(cell, cell + missed);
            let (queued, size) =
                if hits <= missed || self.queue.contains(cell) { (cell + missed, hits) } else { (cell, missed) };
            self.queue.push(queued, size);
        }
    }

    /// Splits by the counts of all vertices, and clears them.
    fn split_every_cell(&mut self, partition: &mut Partition<I>) {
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
    fn split_by_counts(&mut self, partition: &mut Partition<I>, cell: usize, from: usize) {
        let (end, first_split) = (cell + partition.size(cell), partition.trail.len());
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
        let (least, most) = vertices.iter().map(count).fold((u32::MAX, 0), |(a, b), c| (a.min(c), b.max(c)));
        let spread = (most - least) as usize;
        if spread == 0 {
            return;
        }
        if vertices.len() < 8 || spread >= self.buckets.len().min(4 * vertices.len()) {
            return vertices.sort_unstable_by_key(count);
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

/// Counts `neighbors`, lists those not counted before from `reached[len]` on, and returns the new length.
#[inline]
fn tally<I: VertexIndex>(
    neighbors: impl Iterator<Item = I>,
    counts: &mut [u32],
    reached: &mut [I],
    len: usize,
) -> usize {
    neighbors.fold(len, |len, neighbor| {
        let count = &mut counts[neighbor.get()];
        reached[len] = neighbor;
        *count += 1;
        len + usize::from(*count == 1)
    })
}

/// Moves distinct vertices to the ends of their cells, lists those cells, and returns their number.
#[inline]
fn gather<I: VertexIndex>(partition: &mut Partition<I>, vertices: &[I], touched: &mut [I]) -> usize {
    let (order, seats, cells) = (&mut partition.order[..], &mut partition.seats[..], &mut partition.cells[..]);
    let mut len = 0;
    for &vertex in vertices {
        let seat = seats[vertex.get()];
        let cell = &mut cells[seat.cell.get()];
        touched[len] = seat.cell;
        len += usize::from(cell.hits.get() == 0);
        cell.hits = I::new(cell.hits.get() + 1);
        let position = seat.cell.get() + cell.len.get() - cell.hits.get();
        let other = core::mem::replace(&mut order[position], vertex);
        order[seat.position.get()] = other;
        seats[other.get()].position = seat.position;
        seats[vertex.get()].position = I::new(position);
    }
    len
}
