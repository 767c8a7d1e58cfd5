//! Splitters in a graph with arcs or edge colors, which split once for each label.

use super::{Adjacency, Refiner, tally};
use crate::{Result, VertexIndex, graph::Rows, meter::Meter, mix::mix_pair, partition::Partition};

impl<I: VertexIndex> Refiner<I> {
    /// Lets the entries of each label split in turn, and returns the work.
    #[inline(never)]
    pub(super) fn split_by_labels(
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
                    neighbors => self.split_in_two(partition, neighbors, 1),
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
        for member in members {
            self.entries.extend(rows.labeled(member.get()).map(|(neighbor, label)| (label, I::new(neighbor))));
            meter.tick(rows.degree(member.get()))?;
        }
        meter.sort_by_key(&mut self.entries, |entry| entry.0)?;
        let mut start = 0;
        while let Some(run) = self.entries[start..].chunk_by(|a, b| a.0 == b.0).next() {
            let (label, len) = (run[0].0, run.len());
            let reached = tally(run.iter().map(|entry| entry.1), &mut self.counts, &mut self.reached, 0);
            self.split_reached(partition, reached, len);
            self.end_label(label);
            meter.tick(4 + len)?;
            start += len;
        }
        Ok(0)
    }

    #[inline]
    fn end_label(&mut self, label: u32) {
        self.hash = self.hash.wrapping_mul(3).wrapping_add(mix_pair(label as usize, 0));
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
}
