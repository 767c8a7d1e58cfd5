//! The vertices that a remaining vertex stands for, which is how answers are lifted back.
//!
//! Invariant: within a piece, the bundles of two vertices of one cell are isomorphic place by place. An automorphism
//! of the piece therefore lifts by mapping bundles onto each other in order, and a canonical order by joining them.

use alloc::vec::Vec;

use super::Job;
use crate::{Result, VertexIndex, meter::Meter};

/// Linked lists, each named by its first vertex.
#[derive(Default)]
pub(super) struct Bundles<I> {
    links: Vec<Link<I>>,
    /// One vertex from each bundle of a cycle.
    cursors: Vec<I>,
}

#[derive(Clone, Copy)]
struct Link<I> {
    next: I,
    /// These two are kept for the first vertex only.
    last: I,
    len: I,
}

impl<I: VertexIndex> Bundles<I> {
    pub fn reset(&mut self, len: usize, meter: &mut Meter) -> Result<()> {
        let alone = |vertex| Link { next: I::new(vertex), last: I::new(vertex), len: I::new(1) };
        meter.tabulate(&mut self.links, len, alone)?;
        meter.room(&mut self.cursors, len)
    }

    pub fn len(&self, head: I) -> usize {
        self.links[head.get()].len.get()
    }

    pub fn iter(&self, head: I) -> impl Iterator<Item = I> {
        core::iter::successors(Some(head), |vertex| Some(self.links[vertex.get()].next)).take(self.len(head))
    }

    /// Appends bundles to the one of `head`.
    #[inline]
    pub fn join(&mut self, head: I, others: impl IntoIterator<Item = I>) {
        let Link { mut last, mut len, .. } = self.links[head.get()];
        for other in others {
            self.links[last.get()].next = other;
            last = self.links[other.get()].last;
            len = I::new(len.get() + self.len(other));
        }
        (self.links[head.get()].last, self.links[head.get()].len) = (last, len);
    }

    /// Joins bundles that automorphisms permute freely to the first of them, and adds that symmetric group.
    #[inline]
    pub fn join_interchangeable(&mut self, heads: &[I], job: &mut Job<'_, I>) -> Result<()> {
        self.join_interchangeable_lists(heads, heads.len(), job)
    }

    /// The same for `count` lists of bundles, which are permuted as wholes. `heads` has the first of each list, then
    /// the second of each, and so on.
    #[inline]
    pub fn join_interchangeable_lists(&mut self, heads: &[I], count: usize, job: &mut Job<'_, I>) -> Result<()> {
        if let Some(group) = job.group.as_deref_mut().filter(|_| count > 1) {
            (2..=count as u64).try_for_each(|factor| group.order.multiply(factor, job.meter))?;
            for moved in [2, count].into_iter().take(count - 1) {
                self.lift(heads.chunks(count).map(|alike| alike[..moved].iter().copied()), job)?;
            }
            job.end_factor(&[])?;
        }
        heads.chunks(count).for_each(|alike| self.join(alike[0], alike[1..].iter().copied()));
        Ok(())
    }

    /// Adds the generator that moves whole bundles along these cycles of heads.
    pub fn lift(
        &mut self,
        cycles: impl Iterator<Item: IntoIterator<Item = I>> + Clone,
        job: &mut Job<'_, I>,
    ) -> Result<()> {
        let (Some(group), meter) = (job.group.as_deref_mut(), &mut *job.meter) else { return Ok(()) };
        let support = cycles.clone().flatten().map(|head| self.len(head)).sum();
        group.generators.reserve(support, meter)?;
        for cycle in cycles {
            self.cursors.clear();
            self.cursors.extend(cycle);
            for _ in 0..self.len(self.cursors[0]) {
                let advance = |cursor: &mut I| core::mem::replace(cursor, self.links[cursor.get()].next);
                group.generators.push_cycle(self.cursors.iter_mut().map(advance));
            }
        }
        group.generators.finish_generator();
        meter.tick(support)
    }
}
