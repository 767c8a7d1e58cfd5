//! A cycle links to its *steps*, and each step to two neighboring *stops*.
//!
//! No turn or flip of this ring may leave all items in place, or the graph would have symmetry that moves no point.

use alloc::vec::Vec;

use super::{
    NONE,
    nodes::{Tag, Writer},
};
use crate::{
    Result, fallible,
    sort::Sort,
    structure::{
        Kind,
        kind::{has_repeats, mirror},
    },
};

/// The first words that describe parts. An oriented value's have the next.
const STOP: u32 = 0;
const STEP: u32 = 1;

impl Writer<'_> {
    pub fn write_cycle(&mut self, cycle: u32) -> Result<()> {
        // One period stands for the whole, which rules out the turns.
        let whole = self.body.items(cycle);
        let repeats_after =
            |&len: &usize| whole.len().is_multiple_of(len) && whole[len..] == whole[..whole.len() - len];
        let items = &whole[..(1..whole.len()).find(repeats_after).unwrap_or(whole.len())];
        self.word(Tag::Count, whole.len() as u32)?;
        self.word(Tag::Count, items.len() as u32)?;

        // A cycle that equals its mirror image can be given a direction, which rules out the flips.
        let (mut scratch, mut may_flip) = (Vec::new(), false);
        if self.body.level(cycle).kind == Kind::ReversibleCycle {
            mirror(items, &mut scratch)?;
            may_flip = scratch != items;
        }
        if items.len() <= 2 + usize::from(may_flip) {
            // These few items are distinct, and all their orders are equal.
            return self.write_bag(items);
        }

        // Items that are distinct and moving can be their own stops.
        let mut stops = fallible::collect(items.iter().copied())?;
        stops.sort_in_place();
        let needs_stops = has_repeats(&stops) || items.iter().any(|&item| self.fixed.number(item).is_some());
        self.word(Tag::Count, u32::from(may_flip) | u32::from(needs_stops) << 1)?;
        for (stop, &item) in stops.iter_mut().zip(items) {
            *stop = match self.fixed.number(item) {
                Some(number) => self.part(cycle, [STOP, number], &[])?,
                None if needs_stops => self.part(cycle, [STOP, NONE], &[[0, item]])?,
                None => item,
            };
        }
        for (place, &stop) in stops.iter().enumerate() {
            let next = stops[(place + 1) % stops.len()];
            let step = self.part(cycle, [STEP, 0], &[[0, stop], [u32::from(!may_flip), next]])?;
            self.link(0, step)?;
        }
        Ok(())
    }
}
