//! Picks the class of nodes that the breadth-first search for the group keeps in a level: the rarest.

use alloc::vec::Vec;

use super::{context::Context, frontier::Frontier};
use crate::{Error, Result, VertexIndex, sort::Sort, trace::Digest};

/// How many children show where the traces of a level part, where there are `MANY_CHILDREN`.
const SAMPLE: usize = 12;
const MANY_CHILDREN: usize = 4 * SAMPLE;

/// The most children of another node that are looked up.
const MOST_LOOKUPS: usize = 8;

/// The children of a level's first node.
#[derive(Default)]
pub(super) struct ChildClasses<I> {
    /// The (digest, weight, vertex) of each, ascending.
    entries: Vec<(u64, I, I)>,
    /// How many words of a trace a digest takes.
    words: usize,
    /// The entries that have no digest yet. They come first.
    left: usize,
}

impl<I: VertexIndex> ChildClasses<I> {
    pub fn reset(&mut self) {
        self.left = 0;
    }

    pub fn is_busy(&self) -> bool {
        self.left > 0
    }

    /// Begins to class the children of the frontier's present parent. Returns `false` if it runs out of spare memory.
    pub fn begin(&mut self, cx: &mut Context<'_, I>, frontier: &Frontier<I>) -> Result<bool> {
        self.entries.clear();
        if !cx.meter.grow_spare(&mut self.entries, frontier.children().len())? {
            return Ok(false);
        }
        self.entries.extend(frontier.children().map(|(vertex, weight)| (0, weight, vertex)));
        self.left = self.entries.len();
        self.words = if self.left > MANY_CHILDREN { self.telling_words(cx)? } else { usize::MAX };
        Ok(true)
    }

    /// Deals with one child. After the last, the parent is left one class of its children, and the trace of one of them
    /// is recorded as the best.
    pub fn step(&mut self, cx: &mut Context<'_, I>, frontier: &mut Frontier<I>) -> Result<()> {
        self.left -= 1;
        self.entries[self.left].0 = digest(cx, self.entries[self.left].2.get(), self.words)?;
        if self.left == 0 {
            self.entries.sort_in_place();
            let classes = self.entries.chunk_by(|a, b| a.0 == b.0);
            let rarest = classes.min_by_key(|class| class.iter().map(|entry| entry.1.get()).sum::<usize>());
            let (hash, _, child) = rarest.ok_or(Error::Internal)?[0];
            frontier.thin_out(|vertex, weight| self.entries.binary_search(&(hash, weight, vertex)).is_ok());
            cx.compare(child.get(), 0, true, u64::MAX)?;
            cx.state.walker.leave();
        }
        Ok(())
    }

    /// Whether a few children in its target cell show that the walker's node is not equivalent to the level's first.
    pub fn rules_out(&self, cx: &mut Context<'_, I>, target: usize) -> Result<bool> {
        for place in 0..(cx.state.walker.partition.size(target) / MOST_LOOKUPS).clamp(1, MOST_LOOKUPS) {
            let hash = digest(cx, cx.state.walker.partition.order[target + place].get(), self.words)?;
            if self.entries.binary_search_by_key(&hash, |entry| entry.0).is_err() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// How many words tell the children apart. Where most of a sample soon part from the first, the rest is not read.
    fn telling_words(&self, cx: &mut Context<'_, I>) -> Result<usize> {
        let (mut parted, mut longest) = (0, 0);
        for (place, &(.., child)) in self.entries[..SAMPLE].iter().enumerate() {
            let verdict = cx.compare(child.get(), 0, place == 0, u64::MAX)?;
            match verdict.entered {
                Some(_) => cx.state.walker.leave(),
                None => (parted, longest) = (parted + 1, longest.max(verdict.shared)),
            }
            if place > 2 * parted + 2 {
                break;
            }
        }
        cx.state.best.trace.words.clear();
        Ok(if parted >= SAMPLE / 2 { longest + longest / 2 + 2 } else { usize::MAX })
    }
}

fn digest<I: VertexIndex>(cx: &mut Context<'_, I>, child: usize, words: usize) -> Result<u64> {
    let mut digest = Digest::first(words);
    if cx.enter(child, &mut digest)? {
        cx.state.walker.leave();
    }
    Ok(digest.hash)
}
