//! The depth-first walk through the tree of graphs, and its division into shards and parts.
//!
//! The *level* of a graph is its number of vertices.

use core::ops::Range;

use super::{
    bounds::Bounds,
    extensions::{Cancelled, Extensions},
};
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
    pub fn next_graph(&mut self, cancel: &mut dyn FnMut() -> bool) -> Result<Option<SmallGraph<N>>, Cancelled> {
        if self.unplanned_shards.is_some() {
            self.plan_shards(cancel).inspect_err(|_| self.path.end())?;
        }
        Ok(self.path.advance(self.path.bounds.vertex_count, &mut self.keep, cancel)?.then(|| self.path.graph()))
    }

    /// The level to give to [`next_part`](Self::next_part).
    pub fn level_of_parts(&mut self, at_least: usize) -> usize {
        let never = &mut || false;
        _ = self.plan_shards(never);
        let first = self.path.floor.max(self.path.shard.level);
        let last = first.max(self.path.bounds.vertex_count.saturating_sub(2));
        self.first_level_with(first..last, |_| at_least, never).unwrap_or(last)
    }

    /// Cuts off the walk below the next graph of this level, or what is left of it below the present one.
    pub fn next_part(&mut self, level: usize) -> Option<Self>
    where
        F: Clone,
    {
        let is_begun = self.path.len > level;
        if !is_begun && !self.path.advance(level, &mut self.keep, &mut || false).ok()? {
            return None;
        }
        let mut part = self.clone();
        (part.path.floor, part.path.is_fresh) = (level, !is_begun);
        self.path.truncate(level);
        Some(part)
    }

    /// Every shard does this alike, so all find the same level.
    #[cold]
    fn plan_shards(&mut self, cancel: &mut dyn FnMut() -> bool) -> Result<(), Cancelled> {
        let Some(count) = self.unplanned_shards.take() else { return Ok(()) };
        let last = self.path.bounds.vertex_count;
        let wanted = |level: usize| count.saturating_mul(if level + 2 < last { TURNS } else { TURNS_NEAR_LEAVES });
        self.path.shard.level = self.first_level_with(1..last, wanted, cancel)?;
        Ok(())
    }

    /// The first of these levels of which the wanted number of graphs lie ahead, or else the one after them.
    fn first_level_with(
        &mut self,
        levels: Range<usize>,
        wanted: impl Fn(usize) -> usize,
        cancel: &mut dyn FnMut() -> bool,
    ) -> Result<usize, Cancelled> {
        for level in levels.clone() {
            let (mut path, mut missing) = (self.path.clone(), wanted(level));
            path.truncate(level);
            while missing > 0 && path.advance(level, &mut self.keep, cancel)? {
                missing -= 1;
            }
            if missing == 0 {
                return Ok(level);
            }
        }
        Ok(levels.end)
    }
}

impl<const N: usize> Path<N> {
    #[inline]
    fn graph(&self) -> SmallGraph<N> {
        SmallGraph::from_rows(self.len, false, self.rows)
    }

    /// Moves to the next graph of a level that is not above the present one, and tells whether there is one.
    #[inline]
    fn advance(
        &mut self,
        level: usize,
        keep: &mut Option<impl FnMut(&SmallGraph<N>) -> bool>,
        cancel: &mut dyn FnMut() -> bool,
    ) -> Result<bool, Cancelled> {
        let mut is_kept = |path: &Self| keep.as_mut().is_none_or(|keep| keep(&path.graph()));
        // Whether the present graph has just been reached. If not, it is done with.
        let mut is_new = core::mem::take(&mut self.is_fresh) && (self.bounds.vertex_count > 0 || is_kept(self));
        loop {
            if !is_new {
                if self.len == self.floor {
                    return Ok(false);
                }
                self.truncate(self.len - 1);
            } else if self.len == level {
                return Ok(true);
            } else {
                self.extensions[self.len].restart();
            }
            let child = self.extensions[self.len].next(&self.bounds, &self.rows[..self.len], cancel);
            is_new = child.inspect_err(|_| self.end())?.is_some_and(|neighbors| {
                self.push(neighbors);
                (self.len != self.shard.level || self.shard.takes_turn()) && is_kept(self)
            });
        }
    }

    /// Gives up what is left of the walk.
    fn end(&mut self) {
        self.truncate(self.floor);
        self.is_fresh = false;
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
