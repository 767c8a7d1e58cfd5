//! Equitable (1-dimensional) refinement: count each vertex's neighbors in a splitter, and split cells by the counts.
//!
//! There are several ways to count. All cut the same fragments in the same order and give the same trace word,
//! so the choice among them is free.

mod fragments;
mod labeled;

use alloc::vec::Vec;
use core::ops::Range;

use self::fragments::cut_in_two;
use super::queue::Queue;
use crate::{
    Result, VertexIndex,
    graph::{BitMatrix, Rows},
    meter::Meter,
    mix::{mix, mix_cheaply},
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
    pub fn begin_near_open_cells(
        &mut self,
        rows: Rows<'_, I>,
        partition: &Partition<I>,
        meter: &mut Meter,
    ) -> Result<()> {
        // Only a cell that is not yet equitable can split, and only by the cells that it has neighbors in.
        let (counts, needed) = (&mut self.counts, &mut self.tails);
        needed.fill(I::new(0));
        self.irregular = true;
        for cell in partition.all_cells().filter(|&cell| partition.size(cell) > 1) {
            let members = partition.members(cell);
            let cells_of = |vertex: &I| rows.of(vertex.get()).iter().map(|neighbor| partition.cell_of(neighbor.get()));
            let labels_of = |vertex: &I| rows.labels_of(vertex.get());
            let mut is_like_first = |other: &I| {
                // Comparing empty slices is slow where `memcmp` masks its loads, since they point nowhere.
                (!rows.is_labeled() || labels_of(other) == labels_of(&members[0]))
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
            };
            let mut equitable = true;
            meter.pass(members.len() - 1, |block| {
                equitable = equitable && members[1..][block].iter().all(&mut is_like_first)
            })?;
            meter.pass(if equitable { 0 } else { members.len() }, |block| {
                members[block].iter().flat_map(cells_of).for_each(|splitter| needed[splitter] = I::new(1));
            })?;
            meter.tick(members.len())?;
        }
        meter.pass(partition.len(), |block| {
            block.filter(|&cell| needed[cell].get() == 1).for_each(|cell| self.queue.push(cell, partition.size(cell)));
        })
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
            certificate = certificate.wrapping_add(mix_cheaply(cell as u64));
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
        let Rows { offsets, targets, .. } = graph.rows;
        let rows = members.iter().map(|member| &targets[offsets[member.get()] as usize + run.start..][..run.len()]);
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
            let (counts, list, mut reached) = (&mut self.counts[..], &mut self.reached[..], 0);
            for row in rows {
                reached = tally(row.iter().copied(), counts, list, reached);
            }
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
}

/// Counts a row, lists those not counted before from `reached[len]` on, and returns the new length.
#[inline(always)]
fn tally<I: VertexIndex>(row: impl Iterator<Item = I>, counts: &mut [u32], reached: &mut [I], mut len: usize) -> usize {
    for neighbor in row {
        let count = &mut counts[neighbor.get()];
        reached[len] = neighbor;
        *count += 1;
        len += usize::from(*count == 1);
    }
    len
}
