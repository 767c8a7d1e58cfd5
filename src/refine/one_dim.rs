//! Equitable (1-dimensional) refinement: count each vertex's neighbors in a splitter, and split cells by the counts.
//!
//! There are several ways to count. All cut the same fragments in the same order and give the same trace word,
//! so the choice among them is free.

use alloc::vec::Vec;
use core::{hint::select_unpredictable, ops::Range};

use super::queue::Queue;
use crate::{
    Result, VertexIndex,
    graph::{BitMatrix, Rows},
    meter::Meter,
    mix::{mix, mix_pair, mix_position},
    partition::Partition,
    simd::{AND, Cpu, LANES},
    sort::Sort,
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

/// What counting a splitter has cost, and how many vertices it has listed as reached, if it kept a list.
struct Counted {
    work: usize,
    reached: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Refiner<I> {
    queue: Queue<I>,
    /// By vertex, padded to whole tiles. Zero between splitters.
    counts: Vec<u32>,
    /// The vertices, and the cells, that the splitter reaches. One longer than needed, for writes without a branch.
    reached: Vec<I>,
    touched: Vec<I>,
    /// For each cell that splits: where its reached vertices start.
    tails: Vec<I>,
    /// For the counting sort: a copy of the vertices, and where each count goes.
    unsorted: Vec<I>,
    buckets: Vec<I>,
    /// The splitter as a bit row.
    mask: Vec<u32>,
    /// With labels: a copy of the splitter, which may split on the way, or its (label, neighbor) entries.
    splitter: Vec<I>,
    entries: Vec<(u32, I)>,
    /// Whether the vertices of a cell may still differ in how many entries they have of each label.
    irregular: bool,
    /// What the present splitter has found. A sum, since cells are reached in no invariant order.
    hash: u64,
}

impl<I: VertexIndex> Refiner<I> {
    pub fn reset(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        let len = rows.vertex_count();
        self.queue.reset(len, meter)?;
        meter.fill(&mut self.counts, len.next_multiple_of(LANES), 0)?;
        for list in [&mut self.reached, &mut self.touched, &mut self.tails, &mut self.unsorted, &mut self.buckets] {
            meter.scratch(list, len + 1)?;
        }
        meter.scratch(&mut self.mask, len.div_ceil(32))?;
        self.irregular = false;
        meter.room(&mut self.splitter, if rows.is_labeled() { len } else { 0 })
    }

    /// Queues the splitters of a partition about which nothing is known.
    pub fn begin(&mut self, rows: Rows<'_, I>, partition: &mut Partition<I>) {
        self.irregular = true;
        let is_like_first = |vertex| rows.labels_of(vertex) == rows.labels_of(0);
        if rows.is_labeled() && partition.cell_count() == 1 && (1..partition.len()).all(is_like_first) {
            return;
        }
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

    /// Queues the splitters of a partition that has regular cells, most of them singletons.
    pub fn begin_near_open_cells(&mut self, rows: Rows<'_, I>, partition: &Partition<I>) {
        // Only a cell that is not yet equitable can split, and only by the cells that it has neighbors in.
        let (counts, needed) = (&mut self.counts, &mut self.tails);
        needed.fill(I::new(0));
        self.irregular = true;
        for cell in partition.all_cells().filter(|&cell| partition.size(cell) > 1) {
            let members = partition.members(cell);
            let cells_of = |vertex: &I| rows.of(vertex.get()).iter().map(|neighbor| partition.cell_of(neighbor.get()));
            let labels_of = |vertex: &I| rows.labels_of(vertex.get());
            let equitable = members[1..].iter().all(|other| {
                labels_of(other) == labels_of(&members[0])
                    && rows.runs(other.get()).all(|(_, run)| {
                        let cells_of = |vertex: &I| {
                            rows.of(vertex.get())[run.clone()].iter().map(|to| partition.cell_of(to.get()))
                        };
                        cells_of(&members[0]).for_each(|cell| counts[cell] += 1);
                        let alike = cells_of(other)
                            .all(|cell| counts[cell].checked_sub(1).map(|rest| counts[cell] = rest).is_some());
                        cells_of(&members[0]).for_each(|cell| counts[cell] = 0);
                        alike
                    })
            });
            if !equitable {
                members.iter().flat_map(cells_of).for_each(|splitter| needed[splitter] = I::new(1));
            }
        }
        for cell in (0..partition.len()).filter(|&cell| needed[cell].get() == 1) {
            self.queue.push(cell, partition.size(cell));
        }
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
    ) -> Result<bool> {
        meter.stats.refinements += 1;
        let mut accepted = true;
        while accepted && !partition.is_discrete() {
            let Some(splitter) = self.queue.pop() else { break };
            if sink.skips_splitter() {
                continue;
            }
            let cells_before = partition.cell_count();
            let work = if graph.rows.is_labeled() {
                self.split_by_labels(graph, partition, splitter, meter)?
            } else {
                self.split_by(graph, partition, splitter)
            };
            meter.tick(work + 4)?;
            accepted = sink.accept(splitter_word(partition.cell_count() - cells_before, self.hash), meter.work());
        }
        self.queue.clear();
        self.irregular = false;
        Ok(accepted)
    }

    /// Splits every cell by its vertices' numbers of neighbors in the splitter, and returns the work.
    #[inline]
    fn split_by(&mut self, graph: &Adjacency<'_, I>, partition: &mut Partition<I>, splitter: usize) -> usize {
        self.hash = 0;
        if partition.size(splitter) == 1 {
            let row = graph.rows.of(partition.order[splitter].get());
            self.split_by_row(partition, row);
            row.len()
        } else {
            self.split_by_cell(graph, partition, splitter)
        }
    }

    /// A singleton needs no counting. The singletons that it reaches only enter the partial leaf certificate.
    #[inline]
    fn split_by_row(&mut self, partition: &mut Partition<I>, row: &[I]) {
        let len = partition.len();
        let (order, seats, cells) =
            (&mut partition.order[..len], &mut partition.seats[..len], &mut partition.cells[..len]);
        let (open, mut open_count, mut certificate) = (&mut self.reached[..], 0, 0u64);
        for &neighbor in row {
            let cell = seats[neighbor.get()].cell.get();
            certificate = certificate.wrapping_add(mix_position(cell));
            open[open_count] = neighbor;
            open_count += usize::from(cells[cell].len.get() > 1);
        }
        let (touched, mut touched_count) = (&mut self.touched[..], 0);
        for &neighbor in &open[..open_count] {
            let seat = seats[neighbor.get()];
            let cell = &mut cells[seat.cell.get()];
            touched[touched_count] = seat.cell;
            touched_count += usize::from(cell.hits.get() == 0);
            cell.hits = I::new(cell.hits.get() + 1);
            let position = seat.cell.get() + cell.len.get() - cell.hits.get();
            let other = core::mem::replace(&mut order[position], neighbor);
            order[seat.position.get()] = other;
            seats[other.get()].position = seat.position;
            seats[neighbor.get()].position = I::new(position);
        }
        self.hash = mix(certificate);
        if touched_count > 1 {
            touched[..touched_count].sort_in_place();
        }
        for cell in touched[..touched_count].iter().map(|cell| cell.get()) {
            let missed = partition.size(cell) - core::mem::take(&mut partition.cells[cell].hits).get();
            if missed > 0 {
                cut_in_two(partition, &mut self.queue, cell, cell + missed);
            }
        }
    }

    #[inline(never)]
    fn split_by_cell(&mut self, graph: &Adjacency<'_, I>, partition: &mut Partition<I>, splitter: usize) -> usize {
        // Every cell is regular from the start.
        let members = partition.members(splitter);
        let counted = self.count(graph, members, (0, 0..graph.rows.degree(members[0].get())), partition.len());
        self.split_counted(partition, counted)
    }

    /// Counts the neighbors of a splitter under one label, which all its members have in the same places.
    #[inline(always)]
    fn count(
        &mut self,
        graph: &Adjacency<'_, I>,
        members: &[I],
        (label, run): (u32, Range<usize>),
        len: usize,
    ) -> Counted {
        let volume = members.len() * run.len();
        let rows =
            members.iter().map(|member| &graph.rows.targets[graph.rows.offsets[member.get()] as usize..][run.clone()]);
        if !graph.bits.is_empty() && volume > graph.bits.scan_cost() + len {
            self.mask.fill(0);
            members.iter().for_each(|vertex| self.mask[vertex.get() / 32] |= 1 << (vertex.get() % 32));
            graph.bits.count::<AND>(graph.cpu, label as usize, &self.mask, &mut self.counts);
            Counted { work: graph.bits.scan_cost() + len, reached: None }
        } else if volume > len {
            let counts = &mut self.counts[..];
            rows.for_each(|row| row.iter().for_each(|neighbor| counts[neighbor.get()] += 1));
            Counted { work: volume, reached: None }
        } else {
            let reached = rows.fold(0, |len, row| tally(row.iter().copied(), &mut self.counts, &mut self.reached, len));
            Counted { work: volume, reached: Some(reached) }
        }
    }

    #[inline(always)]
    fn split_counted(&mut self, partition: &mut Partition<I>, Counted { work, reached }: Counted) -> usize {
        match reached {
            Some(reached) => self.split_reached(partition, reached, work),
            None => self.split_every_cell(partition),
        }
        work
    }

    /// Lets the entries of each label split in turn, and returns the work.
    #[inline(never)]
    fn split_by_labels(
        &mut self,
        graph: &Adjacency<'_, I>,
        partition: &mut Partition<I>,
        splitter: usize,
        meter: &mut Meter,
    ) -> Result<usize> {
        let (rows, members) = (graph.rows, partition.members(splitter));
        let (first, labels_of) = (members[0].get(), |vertex: &I| rows.labels_of(vertex.get()));
        self.hash = 0;
        if members.len() == 1 {
            for (label, run) in rows.runs(first) {
                match &rows.of(first)[run] {
                    [neighbor] => self.split_off(partition, neighbor.get()),
                    neighbors => self.split_in_two(partition, neighbors),
                }
                self.end_label(label);
            }
            return Ok(rows.degree(first));
        } else if self.irregular && members[1..].iter().any(|member| labels_of(member) != labels_of(&members[0])) {
            return self.split_by_entries(rows, partition, splitter, meter);
        }
        let (mut copy, mut work) = (core::mem::take(&mut self.splitter), 0);
        copy.clear();
        copy.extend_from_slice(members);
        for (label, run) in rows.runs(first) {
            let counted = self.count(graph, &copy, (label, run), partition.len());
            work += self.split_counted(partition, counted);
            self.end_label(label);
        }
        self.splitter = copy;
        Ok(work)
    }

    /// The same for a splitter whose members differ in their labels.
    fn split_by_entries(
        &mut self,
        rows: Rows<'_, I>,
        partition: &mut Partition<I>,
        splitter: usize,
        meter: &mut Meter,
    ) -> Result<usize> {
        let members = partition.members(splitter);
        meter.room(&mut self.entries, members.len() * rows.degree(members[0].get()))?;
        let mut entries = core::mem::take(&mut self.entries);
        for member in members {
            entries.extend(rows.labeled(member.get()).map(|(neighbor, label)| (label, I::new(neighbor))));
        }
        entries.sort_in_place_by_key(|entry| entry.0);
        for run in entries.chunk_by(|a, b| a.0 == b.0) {
            let reached = tally(run.iter().map(|entry| entry.1), &mut self.counts, &mut self.reached, 0);
            self.split_reached(partition, reached, run.len());
            self.end_label(run[0].0);
        }
        self.entries = entries;
        Ok(self.entries.len())
    }

    #[inline]
    fn end_label(&mut self, label: u32) {
        self.hash = self.hash.wrapping_mul(3).wrapping_add(mix_pair(label as usize, 0));
    }

    /// Splits the cells of the first `len` vertices reached, whose counts sum to `volume`.
    #[inline]
    fn split_reached(&mut self, partition: &mut Partition<I>, len: usize, volume: usize) {
        let reached = core::mem::take(&mut self.reached);
        if len == volume {
            self.split_in_two(partition, &reached[..len]);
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
        reached[..len].iter().for_each(|vertex| self.counts[vertex.get()] = 0);
        self.reached = reached;
    }

    /// Cuts distinct vertices, all of count 1, from their cells.
    #[inline(always)]
    fn split_in_two(&mut self, partition: &mut Partition<I>, vertices: &[I]) {
        let touched = touch(partition, vertices, &mut self.touched);
        let (cells, list) = (&mut partition.cells[..], &mut self.touched[..touched]);
        let (mut splitting, mut hash) = (0, self.hash);
        for place in 0..touched {
            let start = list[place];
            let cell = &mut cells[start.get()];
            let missed = cell.len.get() - cell.hits.get();
            hash = hash.wrapping_add(mix_pair(start.get() + missed, 1));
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

    /// [`split_in_two`](Self::split_in_two) for one vertex.
    #[inline(always)]
    fn split_off(&mut self, partition: &mut Partition<I>, vertex: usize) {
        let cell = partition.cell_of(vertex);
        let last = cell + partition.size(cell) - 1;
        self.hash = self.hash.wrapping_add(mix_pair(last, 1));
        if last > cell {
            self.individualize(partition, vertex);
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
fn cut_in_two<I: VertexIndex>(partition: &mut Partition<I>, queue: &mut Queue<I>, cell: usize, tail: usize) {
    let (missed, hits) = (tail - cell, cell + partition.size(cell) - tail);
    partition.cut(cell, tail);
    let (queued, size) = select_unpredictable((hits <= missed) | queue.contains(cell), (tail, hits), (cell, missed));
    queue.push(queued, size);
}

/// Counts a row, lists those not counted before from `reached[len]` on, and returns the new length.
#[inline]
fn tally<I: VertexIndex>(row: impl Iterator<Item = I>, counts: &mut [u32], reached: &mut [I], len: usize) -> usize {
    row.fold(len, |len, neighbor| {
        let count = &mut counts[neighbor.get()];
        reached[len] = neighbor;
        *count += 1;
        len + usize::from(*count == 1)
    })
}

/// Counts distinct vertices as hits of their cells, lists those cells, and returns their number.
#[inline(always)]
fn touch<I: VertexIndex>(partition: &mut Partition<I>, vertices: &[I], touched: &mut [I]) -> usize {
    let (seats, cells) = (&partition.seats[..], &mut partition.cells[..]);
    vertices.iter().fold(0, |len, vertex| {
        let cell = seats[vertex.get()].cell;
        let hits = &mut cells[cell.get()].hits;
        touched[len] = cell;
        *hits = I::new(hits.get() + 1);
        len + usize::from(hits.get() == 1)
    })
}
