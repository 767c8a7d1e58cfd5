//! Writes a relabeled graph into buffers that are reused. There are three ways to get its rows in order.

use alloc::vec::Vec;

use super::{Graph, Labeling, bits::pack_byte};
use crate::{Result, VertexIndex, meter::Meter, simd::each_lane};

/// Scattering entries over the rows beats sorting while they fit the cache, or when they are long.
const CACHED_ROWS: usize = 1 << 17;
const LONG_ROW: usize = 32;

/// Scanning all vertices for each row beats both where the rows hold one in this many.
const DENSE: usize = 6;

/// By byte: the places of its ones, then zeros.
const PLACES: [[u8; 8]; 256] = {
    let (mut places, mut byte) = ([[0; 8]; 256], 0usize);
    while byte < 256 {
        let (mut rest, mut count) = (byte, 0);
        while rest != 0 {
            places[byte][count] = rest.trailing_zeros() as u8;
            (rest, count) = (rest & (rest - 1), count + 1);
        }
        byte += 1;
    }
    places
};

impl<I: VertexIndex> Labeling<I> {
    /// Completes the labeling from its `old_of_new` direction.
    pub(crate) fn derive_new_of_old(&mut self, meter: &mut Meter) -> Result<()> {
        meter.scratch(&mut self.new_of_old, self.old_of_new.len())?;
        let (old_of_new, new_of_old) = (&self.old_of_new[..], &mut self.new_of_old[..]);
        meter.pass(old_of_new.len(), |block| block.for_each(|new| new_of_old[old_of_new[new].get()] = I::new(new)))
    }
}

#[derive(Default)]
pub(crate) struct Relabeler<I> {
    /// The (other end, color) of some arcs.
    arcs: Vec<(I, u32)>,
    /// By new vertex: where its arcs end in `arcs`, or the color of its entry in the row at hand.
    words: Vec<u32>,
    /// By new vertex: whether the row at hand has it.
    flags: Vec<u8>,
}

type Source<'a, I> = (&'a Graph<I>, &'a Labeling<I>);

impl<I: VertexIndex> Relabeler<I> {
    /// Makes `image` the graph under the labeling.
    pub fn write(&mut self, source: Source<'_, I>, image: &mut Graph<I>, meter: &mut Meter) -> Result<()> {
        let (graph, Labeling { new_of_old, .. }) = source;
        let (len, entries) = (new_of_old.len(), graph.targets.len());
        (image.directed, image.loop_count) = (graph.directed, graph.loop_count);
        image.has_parallel_edges = graph.has_parallel_edges;
        meter.scratch(&mut image.colors, len)?;
        meter.fill(&mut image.offsets, graph.offsets.len(), 0)?;
        // A scan writes eight entries at a time.
        meter.scratch(&mut image.targets, entries + 8)?;
        meter.scratch(&mut image.edge_colors, graph.edge_colors.len())?;
        meter.pass(len, |block| {
            for (old, new) in block.map(|old| (old, new_of_old[old].get())) {
                (image.colors[new], image.offsets[new + 1]) = (graph.colors[old], graph.row(old).len() as u32);
            }
        })?;
        super::accumulate(&mut image.offsets);
        let degree = entries / len.max(1);
        if degree >= LONG_ROW.max(len / DENSE) && !graph.has_parallel_edges {
            self.scan(source, image, meter)?;
        } else if degree >= LONG_ROW || !graph.directed && len < CACHED_ROWS {
            self.scatter(source, image, meter)?;
        } else {
            self.sort(source, image, meter)?;
        }
        image.targets.truncate(entries);
        Ok(())
    }

    fn scan(&mut self, (graph, labeling): Source<'_, I>, image: &mut Graph<I>, meter: &mut Meter) -> Result<()> {
        let (new_of_old, len) = (&labeling.new_of_old[..], graph.vertex_count());
        meter.fill(&mut self.flags, len.next_multiple_of(8), 0)?;
        meter.scratch(&mut self.words, if graph.has_edge_colors() { len } else { 0 })?;
        let (flags, held) = (&mut self.flags[..], &mut self.words[..]);
        for (new, old) in labeling.old_of_new.iter().map(|old| old.get()).enumerate() {
            let (slots, heads) = (image.row(new), graph.neighbors(old).iter().map(|to| new_of_old[to.get()].get()));
            let row = &mut image.targets[slots.start..];
            meter.tick(slots.len() + 1)?;
            if slots.len() == len - 1 && !graph.has_loops() {
                // As in a matrix of colors: all others.
                row[..len - 1].iter_mut().zip(0..).for_each(|(to, place)| *to = I::new(place));
                row[new..len - 1].iter_mut().for_each(|to| *to = I::new(to.get() + 1));
            } else {
                heads.clone().for_each(|to| flags[to] = 1);
                drain_flags(flags, row);
            }
            if graph.has_edge_colors() {
                heads.zip(&graph.edge_colors[graph.row(old)]).for_each(|(to, &color)| held[to] = color);
                image.edge_colors[slots].iter_mut().zip(row).for_each(|(color, to)| *color = held[to.get()]);
            }
        }
        Ok(())
    }

    /// Writing the transpose of the transpose sorts the rows for free.
    fn scatter(&mut self, source: Source<'_, I>, image: &mut Graph<I>, meter: &mut Meter) -> Result<()> {
        let (graph, Labeling { new_of_old, old_of_new }) = source;
        let (offsets, targets, colors) = (&mut image.offsets[..], &mut image.targets[..], &mut image.edge_colors[..]);
        // Each offset moves to its row's end.
        let mut append = |from: usize, to: usize, color: Option<u32>| {
            let slot = offsets[from] as usize;
            (targets[slot], offsets[from]) = (I::new(to), slot as u32 + 1);
            color.zip(colors.get_mut(slot)).into_iter().for_each(|(color, held)| *held = color);
        };
        if graph.directed {
            self.transpose(source, meter)?;
            let mut start = 0;
            for (to, end) in self.words.iter().map(|&end| end as usize).enumerate() {
                self.arcs[start..end].iter().for_each(|&(from, color)| append(from.get(), to, Some(color)));
                meter.tick(1 + end - core::mem::replace(&mut start, end))?;
            }
        } else {
            let (new_of_old, heads, edge_colors) = (&new_of_old[..], &graph.targets[..], &graph.edge_colors[..]);
            for (to, slots) in old_of_new.iter().map(|old| graph.row(old.get())).enumerate() {
                meter.tick(slots.len() + 1)?;
                let neighbors = heads[slots.clone()].iter().map(|from| new_of_old[from.get()].get());
                match edge_colors.get(slots) {
                    Some(colors) => neighbors.zip(colors).for_each(|(from, &color)| append(from, to, Some(color))),
                    None => neighbors.for_each(|from| append(from, to, None)),
                }
            }
        }
        if let Some(last) = offsets.len().checked_sub(1) {
            offsets.copy_within(..last, 1);
            offsets[0] = 0;
        }
        Ok(())
    }

    /// Lists the relabeled arcs by head.
    fn transpose(&mut self, (graph, labeling): Source<'_, I>, meter: &mut Meter) -> Result<()> {
        meter.scratch(&mut self.arcs, graph.targets.len())?;
        meter.fill(&mut self.words, graph.vertex_count(), 0)?;
        let (arcs, ends) = (&mut self.arcs[..], &mut self.words[..]);
        let mut count = |to: &I| ends[labeling.new_of_old[to.get()].get()] += 1;
        meter.pass(graph.targets.len(), |block| graph.targets[block].iter().for_each(&mut count))?;
        ends.iter_mut().fold(0, |start, end| start + core::mem::replace(end, start));
        for (old, &from) in labeling.new_of_old.iter().enumerate() {
            meter.tick(2 * graph.row(old).len() + 1)?;
            for slot in graph.row(old) {
                let end = &mut ends[labeling.new_of_old[graph.targets[slot].get()].get()];
                arcs[*end as usize] = (from, graph.edge_colors.get(slot).copied().unwrap_or(0));
                *end += 1;
            }
        }
        Ok(())
    }

    /// Sorting comes in a pass of its own, so that its branches do not hold up the cache misses of the first.
    fn sort(&mut self, (graph, labeling): Source<'_, I>, image: &mut Graph<I>, meter: &mut Meter) -> Result<()> {
        let (offsets, targets, colors) = (&image.offsets[..], &mut image.targets[..], &mut image.edge_colors[..]);
        for (old, new) in labeling.new_of_old.iter().enumerate() {
            meter.tick(graph.row(old).len() + 1)?;
            for (slot, from) in (offsets[new.get()] as usize..).zip(graph.row(old)) {
                targets[slot] = labeling.new_of_old[graph.targets[from].get()];
                if let Some(color) = colors.get_mut(slot) {
                    *color = graph.edge_colors[from];
                }
            }
        }
        for slots in offsets.windows(2).map(|ends| ends[0] as usize..ends[1] as usize) {
            meter.tick(1 + slots.len())?;
            if !graph.has_edge_colors() {
                meter.sort(&mut targets[slots])?;
                continue;
            }
            meter.collect(&mut self.arcs, slots.clone().map(|slot| (targets[slot], colors[slot])))?;
            meter.sort(&mut self.arcs)?;
            slots.zip(&self.arcs).for_each(|(slot, &entry)| (targets[slot], colors[slot]) = entry);
        }
        Ok(())
    }
}

/// Lists the places of the flags, and clears them. It spoils up to eight entries past the list.
fn drain_flags<I: VertexIndex>(flags: &mut [u8], list: &mut [I]) {
    let mut end = 0;
    for (chunk, eight) in flags.as_chunks_mut::<8>().0.iter_mut().map(core::mem::take).enumerate() {
        let places = &PLACES[usize::from(pack_byte(&eight))];
        let entries: [I; 8] = each_lane(|lane| I::new(8 * chunk + usize::from(places[lane])));
        list[end..end + 8].copy_from_slice(&entries);
        end += (u64::from_le_bytes(eight).wrapping_mul(u64::MAX / 255) >> 56) as usize;
    }
}
