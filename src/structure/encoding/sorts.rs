//! Infers types, as a compiler would: slots that hold a common item have the same *sort*, and so do their items.
//!
//! The rows, columns and symbols of a Latin square are three sorts even if they have no labels. Since a vertex has its sort
//! in its color, a link needs more than an edge only where its template has several slots of one sort.

use alloc::vec::Vec;

use super::{NONE, nodes::Nodes};
use crate::{Result, fallible, group::Orbits, meter::Meter};

/// The slots of all templates are numbered through, and a sort is named by its least slot.
pub(super) struct Sorts {
    /// By template.
    first_slots: Vec<u32>,
    /// By slot.
    sorts: Vec<u32>,
    /// By slot: how many earlier slots of its template have its sort.
    ranks: Vec<u32>,
    /// By name. `NONE` if nothing links to it.
    pub of: Vec<u32>,
}

impl Sorts {
    pub fn new(nodes: &Nodes) -> Result<Self> {
        let mut count = 0;
        let first_slots = fallible::collect(nodes.templates.iter().map(|template| {
            count += template.slots;
            count - template.slots
        }))?;
        let (mut classes, mut of) = (Orbits::<usize>::default(), fallible::filled(nodes.name_count as usize, NONE)?);
        classes.reset(count as usize, &mut Meter::default())?;
        let mut is_one_sort = false;
        for (template, links) in nodes.iter() {
            let first_slot = first_slots[template as usize];
            for &[slot, name] in links {
                let slot = first_slot + slot;
                let before = core::mem::replace(&mut of[name as usize], slot);
                if before != slot && before != NONE && !is_one_sort {
                    classes.merge(before as usize, slot as usize);
                    is_one_sort = classes.count() == 1;
                }
            }
        }
        let sorts = fallible::collect(classes.roots().map(|root| root as u32))?;
        of.iter_mut().filter(|slot| **slot != NONE).for_each(|slot| *slot = sorts[*slot as usize]);

        let (mut ranks, mut seen) = (fallible::with_capacity(sorts.len())?, fallible::filled(sorts.len(), 0)?);
        for (template, &first) in nodes.templates.iter().zip(&first_slots) {
            let own = &sorts[first as usize..][..template.slots as usize];
            for &sort in own {
                ranks.push(seen[sort as usize]);
                seen[sort as usize] += 1;
            }
            own.iter().for_each(|&sort| seen[sort as usize] = 0);
        }
        Ok(Self { first_slots, sorts, ranks, of })
    }

    /// A bound on the names of sorts.
    pub fn bound(&self) -> usize {
        self.sorts.len()
    }

    pub fn of_slot(&self, template: u32, slot: u32) -> u32 {
        self.sorts[(self.first_slots[template as usize] + slot) as usize]
    }

    #[inline]
    pub fn rank(&self, template: u32, slot: u32) -> u32 {
        self.ranks[(self.first_slots[template as usize] + slot) as usize]
    }
}
