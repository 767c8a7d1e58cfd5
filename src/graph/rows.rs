//! The one kind of graph that the engine knows: symmetric rows with a label on each entry.
//!
//! Two distinct vertices list each other if anything joins them. The label of the entry ranks what
//! that is: the colors of the arcs there and of the arcs back. Loops become part of a vertex's color.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Graph, Result, VertexIndex, meter::Meter, sort::Sort};

/// Borrowed rows, in no particular order, with no loops and no repeats.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a, I> {
    pub offsets: &'a [u32],
    pub targets: &'a [I],
    /// One for each target, or none if all are equal. A label determines the label of the entry back.
    pub labels: &'a [u32],
}

impl<'a, I: VertexIndex> Rows<'a, I> {
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.offsets.len().saturating_sub(1)
    }

    #[inline]
    pub fn is_labeled(&self) -> bool {
        !self.labels.is_empty()
    }

    #[inline]
    pub fn slots(&self, vertex: usize) -> Range<usize> {
        self.offsets[vertex] as usize..self.offsets[vertex + 1] as usize
    }

    #[inline]
    pub fn of(&self, vertex: usize) -> &'a [I] {
        &self.targets[self.slots(vertex)]
    }

    #[inline]
    pub fn degree(&self, vertex: usize) -> usize {
        (self.offsets[vertex + 1] - self.offsets[vertex]) as usize
    }

    /// The (neighbor, label) pairs of a vertex.
    #[inline]
    pub fn labeled(self, vertex: usize) -> impl Iterator<Item = (usize, u32)> + Clone + 'a {
        self.slots(vertex).map(move |slot| (self.targets[slot].get(), self.labels.get(slot).copied().unwrap_or(0)))
    }
}

/// Owned [`Rows`].
#[derive(Default)]
pub(crate) struct RowStore<I> {
    pub offsets: Vec<u32>,
    pub targets: Vec<I>,
    pub labels: Vec<u32>,
}

impl<I> RowStore<I> {
    pub fn rows(&self) -> Rows<'_, I> {
        Rows { offsets: &self.offsets, targets: &self.targets, labels: &self.labels }
    }
}

/// Turns any [`Graph`] into [`Rows`] and vertex keys with the same automorphisms.
#[derive(Default)]
pub(crate) struct Encoding<I> {
    store: RowStore<I>,
    /// For each vertex, the rank of its loops' colors. Empty if the graph is used as it is.
    loops: Vec<u32>,
    links: Vec<Link<I>>,
}

/// All the parallel arcs from one vertex to another.
#[derive(Clone, Copy)]
struct Link<I> {
    from: I,
    to: I,
    /// At first the arcs' first slot and their number; then the rank from 1 of their colors, and of those back.
    key: (u32, u32),
}

impl<I: VertexIndex> Encoding<I> {
    /// The rows of the graph last encoded.
    pub fn rows<'a>(&'a self, graph: &'a Graph<I>) -> Rows<'a, I> {
        if self.loops.is_empty() {
            Rows { offsets: &graph.offsets, targets: &graph.targets, labels: &[] }
        } else {
            self.store.rows()
        }
    }

    /// What sets a vertex apart before any refinement. It sorts by color first.
    #[inline]
    pub fn key(&self, graph: &Graph<I>, vertex: usize) -> u64 {
        u64::from(graph.colors[vertex]) << 32 | u64::from(self.loops.get(vertex).copied().unwrap_or(0))
    }

    pub fn encode(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        self.loops.clear();
        if graph.is_plain() {
            return Ok(());
        }
        self.rank_links(graph, meter)?;
        meter.fill(&mut self.loops, graph.vertex_count(), 0)?;
        self.links.retain(|link| {
            if link.from == link.to {
                self.loops[link.from.get()] = link.key.0;
            }
            link.from != link.to
        });
        if graph.directed {
            self.add_links_back();
            self.links.sort_in_place_by_key(|link| link.key);
        }
        meter.tick(self.links.len())?;
        self.pack(graph.vertex_count(), meter)
    }

    /// Lists the links ascending by rank. Ranks depend on the colors alone, so they are invariant.
    fn rank_links(&mut self, graph: &Graph<I>, meter: &mut Meter) -> Result<()> {
        meter.room(&mut self.links, graph.targets.len() << u32::from(graph.directed))?;
        for from in 0..graph.vertex_count() {
            let mut slot = graph.offsets[from];
            for run in graph.neighbors(from).chunk_by(I::eq) {
                self.links.push(Link { from: I::new(from), to: run[0], key: (slot, run.len() as u32) });
                slot += run.len() as u32;
            }
        }
        let colors = |(slot, count): (u32, u32)| (count, graph.edge_colors.get(slot as usize..(slot + count) as usize));
        self.links.sort_in_place_by_key(|link| colors(link.key));
        let (mut rank, mut last) = (0, None);
        for link in &mut self.links {
            rank += u32::from(last.replace(colors(link.key)) != last);
            link.key = (rank, 0);
        }
        meter.tick(self.links.len())
    }

    /// Lists each arc from its head too, and joins the two entries of a pair with arcs both ways.
    fn add_links_back(&mut self) {
        for place in 0..self.links.len() {
            let Link { from, to, key } = self.links[place];
            self.links.push(Link { from: to, to: from, key: (0, key.0) });
        }
        self.links.sort_in_place_by_key(|link| (link.from, link.to));
        self.links.dedup_by(|next, kept| {
            let same = (next.from, next.to) == (kept.from, kept.to);
            if same {
                kept.key = (kept.key.0 | next.key.0, kept.key.1 | next.key.1);
            }
            same
        });
    }

    /// Packs the links, which ascend by key, into rows.
    fn pack(&mut self, vertex_count: usize, meter: &mut Meter) -> Result<()> {
        let Self { store, links, .. } = self;
        let labeled = links.first().map(|link| link.key) != links.last().map(|link| link.key);
        meter.fill(&mut store.offsets, vertex_count + 1, 0)?;
        meter.scratch(&mut store.targets, links.len())?;
        meter.scratch(&mut store.labels, if labeled { links.len() } else { 0 })?;
        links.iter().for_each(|link| store.offsets[link.from.get()] += 1);
        super::accumulate(&mut store.offsets);
        for (label, run) in links.chunk_by(|a, b| a.key == b.key).enumerate() {
            for link in run {
                store.offsets[link.from.get()] -= 1;
                let slot = store.offsets[link.from.get()] as usize;
                store.targets[slot] = link.to;
                if labeled {
                    store.labels[slot] = label as u32;
                }
            }
        }
        Ok(())
    }
}
