//! An oriented value links to its *arrangements*: the orders of its items that are equal to it and ascend by look.
//!
//! Only items that look alike trade places, so four different neighbors of an atom need none, and four alike need 12.

use alloc::vec::Vec;

use super::nodes::{Tag, Writer};
use crate::{
    Result, fallible,
    sort::Sort,
    structure::kind::{has_repeats, sort_is_odd},
};

/// As many as six items have that all look alike.
const MOST_ARRANGEMENTS: usize = 360;

/// The first word that describes the part.
const ARRANGEMENT: u32 = 2;

impl Writer<'_> {
    pub fn write_oriented(&mut self, oriented: u32) -> Result<()> {
        let (items, fixed) = (self.body.items(oriented), self.fixed);
        if has_repeats(items) {
            return self.write_bag(items);
        }
        // An order is a list of places in `items`, so it is equal to the value if it is even.
        let look = |place: u32| {
            let item = items[place as usize];
            fixed.number(item).map_or((true, fixed.looks[item as usize]), |number| (false, number.into()))
        };
        let mut order = fallible::collect(0..items.len() as u32)?;
        order.sort_in_place_by_key(|&place| (look(place), place));
        let is_odd = sort_is_odd(&mut fallible::collect(order.iter().copied())?);

        let (mut alike, mut ends, mut orders, mut slot) = (Vec::new(), Vec::new(), 1usize, 0);
        for class in order.chunk_by(|&a, &b| look(a) == look(b)) {
            let first = items[class[0] as usize];
            if let Some(number) = fixed.number(first) {
                self.word(Tag::Fixed, number)?;
            } else if class.len() == 1 {
                self.word(Tag::Slot, slot)?;
                self.link(slot, first)?;
                slot += 1;
            } else {
                self.word(Tag::Count, class.len() as u32)?;
                class.iter().try_for_each(|&place| fallible::push(&mut alike, place))?;
                fallible::push(&mut ends, alike.len())?;
                orders = (2..=class.len()).fold(orders, usize::saturating_mul);
            }
        }
        if alike.is_empty() {
            return self.word(Tag::Kind, is_odd.into());
        }
        if orders > 2 * MOST_ARRANGEMENTS {
            return fallible::push(&mut self.too_long, oriented);
        }

        let (mut is_odd, mut links) = (is_odd, fallible::with_capacity(alike.len())?);
        for _ in 0..orders {
            if !is_odd {
                links.clear();
                links.extend((0..).zip(&alike).map(|(slot, &place)| [slot, items[place as usize]]));
                let arrangement = self.part(oriented, [ARRANGEMENT, 0], &links)?;
                self.link(slot, arrangement)?;
            }
            // The classes turn like the wheels of an odometer.
            let mut start = 0;
            for &end in &ends {
                if advance(&mut alike[core::mem::replace(&mut start, end)..end], &mut is_odd) {
                    break;
                }
            }
        }
        Ok(())
    }
}

/// Goes to the next order of distinct places and keeps track of the parity. After the last it starts over and is `false`.
fn advance(places: &mut [u32], is_odd: &mut bool) -> bool {
    let tail = places.windows(2).rposition(|pair| pair[0] < pair[1]).map_or(0, |rise| rise + 1);
    places[tail..].reverse();
    *is_odd ^= (places.len() - tail) / 2 % 2 == 1;
    if tail > 0 {
        let greater = tail + places[tail..].partition_point(|&place| place < places[tail - 1]);
        places.swap(tail - 1, greater);
        *is_odd ^= true;
    }
    tail > 0
}
