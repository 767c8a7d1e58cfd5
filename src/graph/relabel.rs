//! Writes a relabeled graph into buffers that are reused.

use alloc::vec::Vec;

use super::{Graph, Labeling};
use crate::{Result, VertexIndex, meter::Meter, sort::Sort};

/// Scattering entries over the rows is the faster way while they fit the cache, or when they are long to sort.
const CACHED_ROWS: usize = 1 << 17;
const LONG_ROW: usize = 32;

impl<I: VertexIndex> Labeling<I> {
    /// Completes the labeling from its `old_of_new` direction.
    pub(crate) fn derive_new_of_old(&mut self, meter: &mut Meter) -> Result<()> {
        meter.scratch(&mut self.new_of_old, self.old_of_new.len())?;
        self.old_of_new.iter().enumerate().for_each(|(new, old)| self.new_of_old[old.get()] = I::new(new));
        Ok(())
    }
}

impl<I: VertexIndex> Graph<I> {
    /// Lists the (tail, color) of the relabeled arcs by head, and leaves in `ends` where each head's end.
    fn transpose(
        &self,
        labeling: &Labeling<I>,
        arcs: &mut Vec<(I, u32)>,
        ends: &mut [u32],
        meter: &mut Meter,
    ) -> Result<()> {
        meter.scratch(arcs, self.targets.len())?;
        ends.fill(0);
        self.targets.iter().for_each(|to| ends[labeling.new_of_old[to.get()].get()] += 1);
        ends.iter_mut().fold(0, |start, end| start + core::mem::replace(end, start));
        for (old, &from) in labeling.new_of_old.iter().enumerate() {
            meter.tick(2 * self.row(old).len() + 1)?;
            for slot in self.row(old) {
                let end = &mut ends[labeling.new_of_old[self.targets[slot].get()].get()];
                arcs[*end as usize] = (from, self.edge_colors.get(slot).copied().unwrap_or(0));
                *end += 1;
            }
        }
        Ok(())
    }

    /// Becomes `source` under `labeling`. `row` is scratch.
    pub(crate) fn assign_relabeled(
        &mut self,
        source: &Self,
        labeling: &Labeling<I>,
        row: &mut Vec<(I, u32)>,
        meter: &mut Meter,
    ) -> Result<()> {
        let Labeling { new_of_old, old_of_new } = labeling;
        (self.directed, self.loop_count) = (source.directed, source.loop_count);
        self.has_parallel_edges = source.has_parallel_edges;
        meter.scratch(&mut self.colors, source.colors.len())?;
        meter.fill(&mut self.offsets, source.offsets.len(), 0)?;
        meter.scratch(&mut self.targets, source.targets.len())?;
        meter.scratch(&mut self.edge_colors, source.edge_colors.len())?;
        let (offsets, targets) = (&mut self.offsets[..], &mut self.targets[..]);
        for (old, new) in new_of_old.iter().enumerate() {
            (self.colors[new.get()], offsets[new.get() + 1]) = (source.colors[old], source.row(old).len() as u32);
        }
        super::accumulate(offsets);

        let (len, edge_colors) = (new_of_old.len(), &mut self.edge_colors[..]);
        if targets.len() / LONG_ROW >= len || !source.directed && len < CACHED_ROWS {
            // Writing the transpose of the transpose sorts the rows for free. Each offset moves to its row's end.
            let mut append = |from: usize, to: usize, color: u32| {
                let slot = offsets[from] as usize;
                (targets[slot], offsets[from]) = (I::new(to), slot as u32 + 1);
                edge_colors.get_mut(slot).into_iter().for_each(|held| *held = color);
            };
            if source.directed {
                source.transpose(labeling, row, &mut self.colors, meter)?;
                self.colors.iter().enumerate().fold(0, |start, (to, &end)| {
                    row[start..end as usize].iter().for_each(|&(from, color)| append(from.get(), to, color));
                    end as usize
                });
                self.colors.iter_mut().zip(old_of_new).for_each(|(color, old)| *color = source.colors[old.get()]);
            } else {
                for (to, old) in old_of_new.iter().enumerate() {
                    meter.tick(source.row(old.get()).len() + 1)?;
                    let neighbors = source.neighbors(old.get()).iter().map(|from| new_of_old[from.get()].get());
                    match source.edge_colors.get(source.row(old.get())) {
                        Some(colors) => neighbors.zip(colors).for_each(|(from, &color)| append(from, to, color)),
                        None => neighbors.for_each(|from| append(from, to, 0)),
                    }
                }
            }
            if len > 0 {
                offsets.copy_within(..len, 1);
                offsets[0] = 0;
            }
            return Ok(());
        }
        // Sorting comes in a pass of its own, so that its branches do not hold up the cache misses of this one.
        for (old, new) in new_of_old.iter().enumerate() {
            meter.tick(source.row(old).len() + 1)?;
            for (slot, from) in (offsets[new.get()] as usize..).zip(source.row(old)) {
                targets[slot] = new_of_old[source.targets[from].get()];
                if let Some(color) = self.edge_colors.get_mut(slot) {
                    *color = source.edge_colors[from];
                }
            }
        }
        for slots in offsets.windows(2).map(|ends| ends[0] as usize..ends[1] as usize) {
            meter.tick(slots.len())?;
            if !source.has_edge_colors() {
                targets[slots].sort_in_place();
                continue;
            }
            meter.collect(row, slots.clone().map(|slot| (targets[slot], self.edge_colors[slot])))?;
            row.sort_in_place();
            slots.zip(&*row).for_each(|(slot, &entry)| (targets[slot], self.edge_colors[slot]) = entry);
        }
        Ok(())
    }
}
