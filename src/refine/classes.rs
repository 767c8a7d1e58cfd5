//! The classes of a coloring by hashes, in a table with linear probing.

use alloc::vec::Vec;

use crate::{Result, VertexIndex, meter::Meter};

#[derive(Default)]
pub(super) struct Classes<I> {
    /// 1 + the first vertex of a class, or 0. A hash is sought from the slot that its top bits name. There is room for
    /// all vertices behind the last of those, so probing never wraps, and the hashes nearly ascend.
    slots: Vec<I>,
    shift: u32,
    /// By first vertex.
    sizes: Vec<I>,
}

impl<I: VertexIndex> Classes<I> {
    /// Returns the number of classes, and the greatest hash of a largest one.
    pub fn count(&mut self, hashes: &[u64], meter: &mut Meter) -> Result<(usize, u64)> {
        let bits = (hashes.len().ilog2() + 2).min(30);
        self.shift = u64::BITS - bits;
        meter.fill(&mut self.slots, (1 << bits) + hashes.len(), I::new(0))?;
        meter.fill(&mut self.sizes, hashes.len(), I::new(0))?;
        let (slots, sizes) = (&mut self.slots[..], &mut self.sizes[..]);
        for (vertex, &hash) in hashes.iter().enumerate() {
            let slot = seek(slots, (hash >> self.shift) as usize, hash, hashes, meter)?;
            let first = core::hint::select_unpredictable(slots[slot].get() == 0, I::new(vertex + 1), slots[slot]);
            (slots[slot], sizes[first.get() - 1]) = (first, I::new(sizes[first.get() - 1].get() + 1));
        }
        let (count, most) = (sizes.iter().filter(|size| size.get() > 0).count(), sizes.iter().copied().max());
        let largest = hashes.iter().zip(&*sizes).map(|(&hash, &size)| if Some(size) == most { hash } else { 0 });
        Ok((count, largest.max().unwrap_or(0)))
    }

    /// For each vertex of the discrete coloring last counted, lists the vertex that has its hash in another. Tells
    /// whether there is always one.
    pub fn match_vertices(&self, own: &[u64], other: &[u64], images: &mut Vec<I>, meter: &mut Meter) -> Result<bool> {
        let none = I::new(own.len());
        meter.fill(images, own.len(), none)?;
        for (image, &hash) in other.iter().enumerate() {
            let slot = seek(&self.slots, (hash >> self.shift) as usize, hash, own, meter)?;
            let Some(vertex) = self.slots[slot].get().checked_sub(1) else { return Ok(false) };
            images[vertex] = I::new(image);
        }
        Ok(!images.contains(&none))
    }

    /// The vertices of the discrete coloring last counted, by their hashes. This uses up the table.
    pub fn ascending(&mut self, hashes: &[u64], meter: &mut Meter) -> Result<impl Iterator<Item = usize>> {
        let (slots, mut len) = (&mut self.slots[..], 0);
        for slot in 0..slots.len() {
            slots[len] = slots[slot];
            len += usize::from(slots[len].get() > 0);
        }
        // A vertex moves back no further than it was probed.
        for mut place in 1..len {
            while place > 0 && hashes[slots[place].get() - 1] < hashes[slots[place - 1].get() - 1] {
                slots.swap(place, place - 1);
                place -= 1;
                meter.tick(1)?;
            }
        }
        Ok(slots[..len].iter().map(|entry| entry.get() - 1))
    }
}

/// The slot that has this hash, or else the empty one where it belongs.
#[inline(always)]
fn seek<I: VertexIndex>(slots: &[I], mut slot: usize, hash: u64, hashes: &[u64], meter: &mut Meter) -> Result<usize> {
    meter.tick(1)?;
    // One branch for both questions, since either alone is hard to predict.
    while (slots[slot].get() > 0) & (hashes[slots[slot].get().saturating_sub(1)] != hash) {
        slot += 1;
        meter.tick(1)?;
    }
    Ok(slot)
}
