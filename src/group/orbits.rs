//! Orbits under a growing set of permutations, as a union-find forest.

use alloc::vec::Vec;

use crate::{Result, VertexIndex, meter::Meter};

/// The root of an orbit is its least point.
#[derive(Default)]
pub(crate) struct Orbits<I> {
    parents: Vec<I>,
    /// By root.
    sizes: Vec<I>,
    /// The points that are no roots, so that starting over costs no more than the merges did.
    merged: Vec<I>,
}

impl<I: VertexIndex> Orbits<I> {
    pub fn reset(&mut self, degree: usize, meter: &mut Meter) -> Result<()> {
        meter.collect(&mut self.parents, (0..degree).map(I::new))?;
        meter.fill(&mut self.sizes, degree, I::new(1))?;
        meter.room(&mut self.merged, degree)
    }

    /// Makes every point an orbit again.
    pub fn separate(&mut self) {
        for point in self.merged.drain(..) {
            self.sizes[self.parents[point.get()].get()] = I::new(1);
            (self.parents[point.get()], self.sizes[point.get()]) = (point, I::new(1));
        }
    }

    pub fn count(&self) -> usize {
        self.parents.len() - self.merged.len()
    }

    #[inline]
    pub fn root(&mut self, mut point: usize) -> usize {
        loop {
            let parent = self.parents[point].get();
            let grandparent = self.parents[parent];
            if grandparent.get() == parent {
                return parent;
            }
            self.parents[point] = grandparent;
            point = grandparent.get();
        }
    }

    #[inline]
    pub fn is_root(&self, point: usize) -> bool {
        self.parents[point].get() == point
    }

    pub fn size_of(&mut self, point: usize) -> usize {
        let root = self.root(point);
        self.sizes[root].get()
    }

    /// Joins two orbits, and tells whether they were apart.
    #[inline]
    pub fn merge(&mut self, first: usize, second: usize) -> bool {
        let (first, second) = (self.root(first), self.root(second));
        self.link(first, second);
        first != second
    }

    /// Joins the orbits of two roots, and returns the root of the whole.
    #[inline(always)]
    fn link(&mut self, first: usize, second: usize) -> usize {
        let (root, other) = (first.min(second), first.max(second));
        if root != other {
            self.parents[other] = I::new(root);
            self.sizes[root] = I::new(self.sizes[root].get() + self.sizes[other].get());
            self.merged.push(I::new(other));
        }
        root
    }

    /// Joins the points of each cycle.
    pub fn merge_cycles<'a>(&mut self, cycles: impl Iterator<Item = &'a [I]>) {
        for cycle in cycles {
            let mut root = self.root(cycle[0].get());
            for point in &cycle[1..] {
                let other = self.root(point.get());
                root = self.link(root, other);
            }
        }
    }

    /// The least point of each point's orbit.
    pub fn roots(&mut self) -> impl ExactSizeIterator<Item = I> {
        (0..self.parents.len()).map(|point| I::new(self.root(point)))
    }
}
