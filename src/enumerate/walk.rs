//! The depth-first walk through the tree of graphs, and its division into shards and parts.
//!
//! The *level* of a graph is its number of vertices.

use super::{bounds::Bounds, extensions::Extensions};
use crate::{Error, SmallGraph, word::ones};

/// Shards take turns at the graphs of the first level that has this many for each. Every shard repeats the work above
/// that level, and below it the subtrees are uneven.
const TURNS: usize = 512;
/// Near the leaves subtrees are alike and a level more is much of the job, so fewer will do.
const TURNS_NEAR_LEAVES: usize = 8;

#[derive(Clone)]
pub(super) struct Walk<const N: usize, F> {
    path: Path<N>,
    keep: Option<F>,
    /// The number of shards, until the level at which they part is known. That takes a search, so it is put off.
    unplanned_shards: Option<usize>,
}

/// The way from the root to the present graph.
#[derive(Clone)]
struct Path<const N: usize> {
    bounds: Bounds,
    rows: [u64; N],
    len: usize,
    /// By level: the sets of neighbors that are yet to be tried for the next vertex.
    extensions: [Extensions; N],
    /// The level of the root.
    floor: usize,
    /// Whether the present graph is the root, and has been neither given out nor extended.
    is_fresh: bool,
    shard: Shard,
}

#[derive(Clone, Copy)]
struct Shard {
    /// Where the shards part, or 0 if they do not.
    level: usize,
    count: usize,
    /// How many graphs of that level belong to others before the next of its own.
    wait: usize,
}

impl<const N: usize, F: FnMut(&SmallGraph<N>) -> bool> Walk<N, F> {
    pub fn new(bounds: Bounds, (index, count): (usize, usize), keep: Option<F>) -> Result<Self, Error> {
        if count == 0 || index > count {
            return Err(Error::Invalid { cause: "a shard is I of N, with N at least 1 and I at most N" });
        }
        let shard = Shard { level: 0, count, wait: index.checked_sub(1).unwrap_or(count - 1) };
        // The graph with no vertices is the first shard's.
        let is_fresh = !bounds.is_impossible && (bounds.vertex_count > 0 || shard.wait == 0);
        let extensions = [const { Extensions::new() }; N];
        let path = Path { bounds, rows: [0; N], len: 0, extensions, floor: 0, is_fresh, shard };
        Ok(Self { path, keep, unplanned_shards: (count > 1).then_some(count) })
    }

    #[inline]
    pub fn next_graph(&mut self) -> Option<SmallGraph<N>> {
        if self.unplanned_shards.is_some() {
            self.plan_shards();
        }
        self.path.advance(self.path.bounds.vertex_count, &mut self.keep).then(|| self.path.graph())
    }

    /// The level to give to [`next_part`](Self::next_part).
    pub fn level_of_parts(&mut self, at_least: usize) -> usize {
        self.plan_shards();
        let first = self.path.floor.max(self.path.shard.level);
        let last = first.max(self.path.bounds.vertex_count.saturating_sub(2));
        (first..last).find(|&level| self.has_graphs(level, at_least)).unwrap_or(last)
    }

    /// Cuts off the walk below the next graph of this level, or what is left of it below the present one.
    pub fn next_part(&mut self, level: usize) -> Option<Self>
    where
        F: Clone,
    {
        let is_begun = self.path.len > level;
        if !is_begun && !self.path.advance(level, &mut self.keep) {
            return None;
        }
        let mut part = self.clone();
        (part.path.floor, part.path.is_fresh) = (level, !is_begun);
        self.path.truncate(level);
        Some(part)
    }

    /// Every shard does this alike, so all find the same level.
    #[cold]
    fn plan_shards(&mut self) {
        let Some(count) = self.unplanned_shards.take() else { return };
        let last = self.path.bounds.vertex_count;
        let wanted = |level: usize| count.saturating_mul(if level + 2 < last { TURNS } else { TURNS_NEAR_LEAVES });
        self.path.shard.level = (1..last).find(|&level| self.has_graphs(level, wanted(level))).unwrap_or(last);
    }

    /// Whether so many graphs of this level lie ahead.
    fn has_graphs(&mut self, level: usize, count: usize) -> bool {
        let mut path = self.path.clone();
        path.truncate(level);
        (0..count).all(|_| path.advance(level, &mut self.keep))
    }
}

impl<const N: usize> Path<N> {
    #[inline]
    fn graph(&self) -> SmallGraph<N> {
        SmallGraph::from_rows(self.len, false, self.rows)
    }

    /// Moves to the next graph of a level that is not above the present one, and tells whether there is one.
    #[inline]
    fn advance(&mut self, level: usize, keep: &mut Option<impl FnMut(&SmallGraph<N>) -> bool>) -> bool {
        let mut is_kept = |path: &Self| keep.as_mut().is_none_or(|keep| keep(&path.graph()));
        // Whether the present graph has just been reached. If not, it is done with.
        let mut is_new = core::mem::take(&mut self.is_fresh) && (self.bounds.vertex_count > 0 || is_kept(self));
        loop {
            if !is_new {
                if self.len == self.floor {
                    return false;
                }
                self.truncate(self.len - 1);
            } else if self.len == level {
                return true;
            } else {
                self.extensions[self.len].restart();
            }
            is_new = self.extensions[self.len].next(&self.bounds, &self.rows[..self.len]).is_some_and(|neighbors| {
                self.push(neighbors);
                (self.len != self.shard.level || self.shard.takes_turn()) && is_kept(self)
            });
        }
    }

    #[inline]
    fn push(&mut self, neighbors: u64) {
        ones(neighbors).for_each(|vertex| self.rows[vertex] |= 1 << self.len);
        self.rows[self.len] = neighbors;
        self.len += 1;
    }

    /// Goes back to the ancestor with at most so many vertices.
    #[inline]
    fn truncate(&mut self, level: usize) {
        while self.len > level {
            self.len -= 1;
            self.rows.iter_mut().for_each(|row| *row &= !(1 << self.len));
            self.rows[self.len] = 0;
        }
    }
}

impl Shard {
    fn takes_turn(&mut self) -> bool {
        let is_own = self.wait == 0;
        self.wait = if is_own { self.count - 1 } else { self.wait - 1 };
        is_own
    }
}
