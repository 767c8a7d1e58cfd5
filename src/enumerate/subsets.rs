//! The sets of one size that a new vertex may be joined to.

use crate::word::ones;

/// What the vertices of a graph mean for each other as neighbors of a new vertex.
pub(super) struct Relations<const L: usize> {
    /// By vertex: those that would close a cycle that is not wanted.
    pub conflicts: [u64; L],
    /// By vertex: itself and its twins. All ways to take so many twins are equivalent, so a set takes the first ones.
    pub twins: [u64; L],
}

/// A depth-first search that takes or leaves the least vertex that is still a candidate.
pub(super) struct Subsets<'a, const L: usize> {
    relations: &'a Relations<L>,
    set: u64,
    candidates: u64,
    /// How many vertices the set lacks, and how many it lacked at first.
    missing: usize,
    free: usize,
    /// By the number that was missing when a vertex was taken: the set and the candidates if it is left instead.
    alternatives: &'a mut [(u64, u64); L],
}

impl<'a, const L: usize> Subsets<'a, L> {
    /// The sets of `size` allowed vertices that include the `forced` ones. Both hold all twins of their vertices.
    #[inline(always)]
    pub fn new(
        relations: &'a Relations<L>,
        (forced, allowed): (u64, u64),
        size: usize,
        alternatives: &'a mut [(u64, u64); L],
    ) -> Option<Self> {
        let allowed = ones(forced).fold(allowed, |allowed, vertex| allowed & !relations.conflicts[vertex % L]);
        let missing = size.checked_sub(forced.count_ones() as usize).filter(|_| forced & !allowed == 0)?;
        Some(Self { relations, set: forced, candidates: allowed & !forced, missing, free: missing, alternatives })
    }

    /// Goes on from the start to just after a set that an equal search has given.
    #[inline(always)]
    pub fn skip_past(&mut self, set: u64) {
        while self.missing > 0 {
            if set >> self.candidates.trailing_zeros() & 1 == 1 {
                self.take();
            } else {
                self.candidates = self.without_least();
            }
        }
        self.back_up();
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<u64> {
        loop {
            if self.missing > self.candidates.count_ones() as usize {
                if self.missing >= self.free {
                    return None;
                }
                self.back_up();
            } else if self.missing == 1 {
                let set = self.set | 1 << self.candidates.trailing_zeros();
                self.candidates = self.without_least();
                return Some(set);
            } else if self.missing > 1 {
                self.take();
            } else {
                // The forced vertices are the only set.
                self.back_up();
                return Some(self.set);
            }
        }
    }

    #[inline(always)]
    fn without_least(&self) -> u64 {
        self.candidates & !self.relations.twins[self.candidates.trailing_zeros() as usize % L]
    }

    #[inline(always)]
    fn take(&mut self) {
        let vertex = self.candidates.trailing_zeros() as usize % L;
        self.alternatives[self.missing % L] = (self.set, self.without_least());
        self.set |= 1 << vertex;
        self.candidates &= !(1 << vertex | self.relations.conflicts[vertex]);
        self.missing -= 1;
    }

    /// Leaves the vertex that was taken last. If there is none, the search is over.
    #[inline(always)]
    fn back_up(&mut self) {
        self.missing += 1;
        (self.set, self.candidates) = if self.free == 0 { (self.set, 0) } else { self.alternatives[self.missing % L] };
    }
}
