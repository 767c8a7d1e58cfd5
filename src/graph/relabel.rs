//! Writes a relabeled graph into buffers that are reused.

use alloc::vec::Vec;

use super::{Graph, Labeling};
use crate::{Error, VertexIndex, meter::Meter};

impl<I: VertexIndex> Labeling<I> {
    /// Completes the labeling from its `old_of_new` direction.
    pub(crate) fn derive_new_of_old(&mut self, meter: &mut Meter) -> Result<(), Error> {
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
    ) -> Result<(), Error> {
        let Labeling { new_of_old, old_of_new } = labeling;
        (self.directed, self.loop_count) = (source.directed, source.loop_count);
        self.has_parallel_edges = source.has_parallel_edges;
        meter.collect(&mut self.colors, old_of_new.iter().map(|old| source.colors[old.get()]))?;
        meter.fill(&mut self.offsets, source.offsets.len(), 0)?;
        meter.scratch(&mut self.targets, source.targets.len())?;
        meter.scratch(&mut self.edge_colors, source.edge_colors.len())?;
        let (offsets, targets) = (&mut self.offsets[..], &mut self.targets[..]);

        // Entry v + 1 starts at the start of row v, and reaches its end as the row fills.
        let mut start = 0;
        for (offset, old) in offsets.iter_mut().skip(1).zip(old_of_new) {
            *offset = start;
            start += source.row(old.get()).len() as u32;
        }
        for (new, old) in old_of_new.iter().enumerate() {
            let slots = source.row(old.get());
            meter.tick(slots.len() + 1)?;
            if !source.directed && !source.has_edge_colors() {
                // Rows are symmetric, so writing the transpose sorts them for free.
                for neighbor in &source.targets[slots] {
                    let end = &mut offsets[new_of_old[neighbor.get()].get() + 1];
                    targets[*end as usize] = I::new(new);
                    *end += 1;
                }
                continue;
            }
            meter.collect(row, slots.map(|slot| (new_of_old[source.targets[slot].get()], source.edge_color(slot))))?;
            row.sort_unstable();
            for (slot, &(target, color)) in (offsets[new + 1] as usize..).zip(&*row) {
                targets[slot] = target;
                if let Some(edge_color) = self.edge_colors.get_mut(slot) {
                    *edge_color = color;
                }
            }
            offsets[new + 1] += row.len() as u32;
        }
        Ok(())
    }
}
