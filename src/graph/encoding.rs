//! Turns any [`Graph`] into [`Rows`] and vertex keys with the same automorphisms, in linear time where colors are few.

use alloc::vec::Vec;

use super::{Graph, RowStore, Rows, rows::Grouper};
use crate::{
    Result, VertexIndex,
    meter::{BLOCK, Meter},
};

/// A *link* is all the parallel arcs from one vertex to another, and its *rank*, from 1, orders their colors. A label
/// ranks the pair of ranks there and back. Ranks depend on the colors alone, so they are invariant.
#[derive(Default)]
pub(crate) struct Encoding<I> {
    store: RowStore<I>,
    /// For each vertex, the rank of its loops. Empty if the graph is used as it is.
    loops: Vec<u32>,
    /// By slot of the graph: the rank of the link that starts there, or else 0.
    ranks: Vec<u32>,
    /// The links by head: where each vertex's end, and the tail and, if there are ranks, the rank of each.
    ends: Vec<u32>,
    tails: Vec<I>,
    tail_ranks: Vec<u32>,
    /// By entry of the rows, and by neighbor of the vertex at hand: both ranks in one number.
    codes: Vec<u64>,
    row_codes: Vec<u64>,
    ranker: Ranker,
    grouper: Grouper<I>,
}

impl<I: VertexIndex> Encoding<I> {
    /// The rows of the graph last encoded.
    pub fn rows<'a>(&'a self, graph: &'a Graph<I>) -> Rows<'a, I> {
        if self.loops.is_empty() { Rows::plain(&graph.offsets, &graph.targets) } else { self.store.rows() }
    }

    /// What sets a vertex apart before any refinement. It sorts by color first.
    #[inline]
    pub fn key(&self, graph: &Graph<I>, vertex: usize) -> u64 {
        u64::from(graph.colors[vertex]) << 32 | u64::from(self.loops.get(vertex).copied().unwrap_or(0))
    }

    pub fn encode(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        self.loops.clear();
        if graph.is_plain() || graph.vertex_count() == 0 {
            return Ok(());
        }
        meter.fill(&mut self.loops, graph.vertex_count(), 0)?;
        meter.room(&mut self.store.offsets, graph.vertex_count() + 1)?;
        self.store.offsets.push(0);
        self.store.reverse.clear();
        let is_simple = !graph.has_parallel_edges && !graph.has_loops();
        if is_simple && graph.directed && !graph.has_edge_colors() {
            return self.join_plain_arcs(graph, meter);
        } else if is_simple && !graph.directed {
            meter.copy(&mut self.store.offsets, &graph.offsets)?;
            meter.copy(&mut self.store.targets, &graph.targets)?;
            self.ranker.rank(&graph.edge_colors, &mut self.store.labels, meter)?;
            self.store.labels.truncate(if self.ranker.distinct.len() < 2 { 0 } else { usize::MAX });
            return self.grouper.group(&mut self.store, meter);
        }
        let base = self.rank_links(graph, meter)? as u64 + 1;
        if graph.directed {
            self.transpose(graph, meter)?;
            self.join_both_ways(graph, base, meter)?;
        } else {
            self.list_links(graph, meter)?;
        }
        let RowStore { labels, reverse, .. } = &mut self.store;
        self.ranker.rank(&self.codes, labels, meter)?;
        let distinct = &self.ranker.distinct;
        if distinct.len() < 2 {
            labels.clear();
        } else if graph.directed {
            let label_back = |code: &u64| distinct.partition_point(|&other| other < code % base * base + code / base);
            meter.tabulate(reverse, distinct.len(), |label| label_back(&distinct[label]) as u32)?;
        }
        self.grouper.group(&mut self.store, meter)
    }

    /// Fills `ranks`, and returns the greatest.
    fn rank_links(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<usize> {
        if graph.has_parallel_edges {
            return self.rank_parallel_links(graph, meter);
        } else if !graph.has_edge_colors() {
            return meter.fill(&mut self.ranks, graph.targets.len(), 1).map(|()| 1);
        }
        self.ranker.rank(&graph.edge_colors, &mut self.ranks, meter)?;
        meter.pass(self.ranks.len(), |block| self.ranks[block].iter_mut().for_each(|rank| *rank += 1))?;
        Ok(self.ranker.distinct.len())
    }

    fn rank_parallel_links(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<usize> {
        // Each link as its number of arcs and its first slot.
        let links = &mut self.codes;
        meter.room(links, graph.targets.len())?;
        for from in 0..graph.vertex_count() {
            graph.neighbors(from).chunk_by(I::eq).fold(u64::from(graph.offsets[from]), |slot, run| {
                links.push((run.len() as u64) << 32 | slot);
                slot + run.len() as u64
            });
            meter.tick(1 + graph.row(from).len())?;
        }
        let colors = |link: u64| {
            let (count, slot) = ((link >> 32) as usize, link as u32 as usize);
            (count, graph.edge_colors.get(slot..slot + count))
        };
        meter.sort_by_key(links, |&link| colors(link))?;
        meter.fill(&mut self.ranks, graph.targets.len(), 0)?;
        let (mut rank, mut last) = (0, None);
        for &link in &*links {
            rank += u32::from(last.replace(colors(link)) != last);
            self.ranks[link as u32 as usize] = rank;
            meter.tick(4)?;
        }
        Ok(rank as usize)
    }

    /// Fills the rows of an undirected graph.
    fn list_links(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        let (RowStore { offsets, targets, .. }, mut len) = (&mut self.store, 0);
        meter.scratch(targets, graph.targets.len() + 1)?;
        meter.scratch(&mut self.codes, graph.targets.len() + 1)?;
        for from in 0..graph.vertex_count() {
            for (&to, &rank) in graph.neighbors(from).iter().zip(&self.ranks[graph.row(from)]) {
                if to.get() == from {
                    self.loops[from] |= rank;
                }
                (targets[len], self.codes[len]) = (to, rank.into());
                len += usize::from(rank != 0 && to.get() != from);
            }
            offsets.push(len as u32);
            meter.tick(1 + graph.row(from).len() / 2)?;
        }
        targets.truncate(len);
        self.codes.truncate(len);
        Ok(())
    }

    fn transpose(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        meter.fill(&mut self.ends, graph.vertex_count() + 1, 0)?;
        meter.scratch(&mut self.tails, graph.targets.len())?;
        meter.scratch(&mut self.tail_ranks, self.ranks.len())?;
        let (ends, tails, tail_ranks) = (&mut self.ends[..], &mut self.tails[..], &mut self.tail_ranks[..]);
        meter.pass(graph.targets.len(), |block| graph.targets[block].iter().for_each(|to| ends[to.get() + 1] += 1))?;
        super::accumulate(ends);
        for from in 0..graph.vertex_count() {
            for (to, slot) in graph.neighbors(from).iter().zip(graph.row(from)) {
                let place = ends[to.get()];
                (tails[place as usize], ends[to.get()]) = (I::new(from), place + 1);
                if let Some(&rank) = self.ranks.get(slot) {
                    tail_ranks[place as usize] = rank;
                }
            }
            meter.tick(1 + graph.row(from).len())?;
        }
        Ok(())
    }

    /// The same result as the general way, for a digraph with no colors, loops or repeats on its arcs. Each row is
    /// written in the order of its labels: arcs in, arcs out, arcs both ways.
    fn join_plain_arcs(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        self.ranks.clear();
        self.transpose(graph, meter)?;
        let RowStore { offsets, targets, labels, reverse } = &mut self.store;
        meter.scratch(targets, 2 * graph.targets.len() + 1)?;
        meter.room(labels, 2 * graph.targets.len())?;
        // By vertex: twice the last tail of an arc to it, plus 2, and 1 more if the arc has one back.
        meter.fill(&mut self.ranks, graph.vertex_count(), 0)?;
        let (stamps, entries, mut len, mut first_in) = (&mut self.ranks[..], &mut targets[..], 0, 0);
        for (vertex, stamp) in (0..graph.vertex_count()).map(|vertex| (vertex, 2 * vertex as u32 + 2)) {
            let (heads, incoming) = (graph.neighbors(vertex), &self.tails[first_in..self.ends[vertex] as usize]);
            heads.iter().for_each(|head| stamps[head.get()] = stamp);
            for &tail in incoming {
                let is_head = stamps[tail.get()] == stamp;
                stamps[tail.get()] |= u32::from(is_head);
                (entries[len], len) = (tail, len + usize::from(!is_head));
            }
            let both_ways = incoming.len() - (len - labels.len());
            labels.resize(len, 0);
            for (label, count) in [(1, heads.len() - both_ways), (2, both_ways)] {
                for &head in &heads[..if count == 0 { 0 } else { heads.len() }] {
                    (entries[len], len) = (head, len + usize::from(stamps[head.get()] == stamp + label - 1));
                }
                labels.resize(len, label);
            }
            first_in += incoming.len();
            offsets.push(len as u32);
            meter.tick(2 + heads.len() + incoming.len())?;
        }
        targets.truncate(len);
        let one_way = len > graph.targets.len();
        labels.truncate(if one_way { len } else { 0 });
        meter.collect(reverse, [1, 0, 2].into_iter().take(if one_way { 3 } else { 0 }))
    }

    /// Fills the rows of a digraph: an entry for each vertex with a link in either direction.
    fn join_both_ways(&mut self, graph: &Graph<I>, base: u64, meter: &mut Meter) -> Result<()> {
        let RowStore { offsets, targets, .. } = &mut self.store;
        meter.scratch(targets, 2 * graph.targets.len() + 1)?;
        meter.scratch(&mut self.codes, 2 * graph.targets.len())?;
        meter.fill(&mut self.row_codes, graph.vertex_count(), 0)?;
        let (row_codes, entries, mut len, mut first_in) = (&mut self.row_codes[..], &mut targets[..], 0, 0);
        for vertex in 0..graph.vertex_count() {
            let (start, incoming) = (len, &self.tails[first_in..self.ends[vertex] as usize]);
            let mut add = |neighbor: I, code: u64| {
                let before = row_codes[neighbor.get()];
                (row_codes[neighbor.get()], entries[len]) = (before + code, neighbor);
                len += usize::from((before == 0) & (code != 0) & (neighbor.get() != vertex));
            };
            let outgoing = graph.neighbors(vertex).iter().zip(&self.ranks[graph.row(vertex)]);
            outgoing.for_each(|(&to, &rank)| add(to, u64::from(rank) * base));
            incoming.iter().zip(&self.tail_ranks[first_in..]).for_each(|(&from, &rank)| add(from, rank.into()));
            for (code, neighbor) in self.codes[start..len].iter_mut().zip(&entries[start..len]) {
                *code = core::mem::take(&mut row_codes[neighbor.get()]);
            }
            if row_codes[vertex] != 0 {
                self.loops[vertex] = (core::mem::take(&mut row_codes[vertex]) % base) as u32;
            }
            first_in += incoming.len();
            offsets.push(len as u32);
            meter.tick(2 + 2 * (len - start))?;
        }
        targets.truncate(len);
        self.codes.truncate(len);
        Ok(())
    }
}

/// Replaces numbers by their ranks from 0.
#[derive(Default)]
struct Ranker {
    /// The numbers that occurred, ascending.
    distinct: Vec<u64>,
    /// By number, if all are small.
    table: Vec<u32>,
    /// Otherwise, each number with its place.
    sorted: Vec<(u64, u32)>,
}

impl Ranker {
    fn rank<T: Copy + Into<u64>>(&mut self, numbers: &[T], ranks: &mut Vec<u32>, meter: &mut Meter) -> Result<()> {
        let (Self { distinct, table, sorted }, len, mut bound) = (self, numbers.len(), 0);
        let number = |place: usize| -> u64 { numbers[place].into() };
        meter.pass(len, |block| bound = numbers[block].iter().fold(bound, |bits, &number| bits | number.into()))?;
        meter.tick(len.min(BLOCK) / 2)?;
        if bound > len as u64 + 64 {
            meter.tabulate(sorted, len, |place| (number(place), place as u32))?;
            meter.sort_by_key(sorted, |entry| entry.0)?;
            meter.room(distinct, len)?;
            meter.scratch(ranks, len)?;
            return meter.pass(len, |block| {
                for &(number, place) in &sorted[block] {
                    distinct.extend((distinct.last() != Some(&number)).then_some(number));
                    ranks[place as usize] = distinct.len() as u32 - 1;
                }
            });
        }
        meter.fill(table, bound as usize + 1, 0)?;
        meter.pass(len, |block| numbers[block].iter().for_each(|&number| table[number.into() as usize] = 1))?;
        meter.room(distinct, table.len())?;
        meter.pass(table.len(), |block| {
            for number in block {
                if core::mem::replace(&mut table[number], distinct.len() as u32) == 1 {
                    distinct.push(number as u64);
                }
            }
        })?;
        meter.room(ranks, len)?;
        meter.pass(len, |block| ranks.extend(numbers[block].iter().map(|&number| table[number.into() as usize])))
    }
}
