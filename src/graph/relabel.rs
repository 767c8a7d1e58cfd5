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

        if !source.directed
            && !source.has_edge_colors()
            && (new_of_old.len() < CACHED_ROWS || targets.len() / LONG_ROW >= new_of_old.len())
        {
            // Rows are symmetric, so writing the transpose sorts them for free. Each offset moves to its row's end.
            for (new, old) in old_of_new.iter().enumerate() {
                meter.tick(source.row(old.get()).len() + 1)?;
                for neighbor in source.neighbors(old.get()) {
                    let end = &mut offsets[new_of_old[neighbor.get()].get()];
                    targets[*end as usize] = I::new(new);
                    *end += 1;
                }
            }
            if let Some(last) = offsets.len().checked_sub(1) {
                offsets.copy_within(..last, 1);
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
