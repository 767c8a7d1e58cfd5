//! Picks the class of nodes that the breadth-first search for the group keeps in a level: leaves, or else the rarest.

use alloc::vec::Vec;

use super::{context::Context, experiments::Experiments, frontier::Frontier, known::Found};
use crate::{Error, Result, VertexIndex, sort::Sort, trace::Digest};

/// How many children show where the traces of a level part, where there are `MANY_CHILDREN`.
const SAMPLE: usize = 12;
const MANY_CHILDREN: usize = 4 * SAMPLE;

/// A level with this many parents has had its experimental paths.
const MANY_PARENTS: usize = 4;

/// The most children of another node that are looked up.
const MOST_LOOKUPS: usize = 8;

/// The children of a level's first node.
#[derive(Default)]
pub(super) struct ChildClasses<I> {
    /// The (digest, weight, vertex) of each, ascending.
    entries: Vec<(u64, I, I)>,
    /// How many words of a trace a digest takes.
    words: usize,
    phase: Phase,
    /// The entries that this phase has dealt with.
    done: usize,
}

#[derive(Default)]
enum Phase {
    #[default]
    Idle,
    /// Children that tie hint at symmetry, and each automorphism spares many digests. So experimental paths come first,
    /// for a share of what the digests would cost. It holds the work at its start, and that of entering the children.
    Seeking {
        start: u64,
        entering: u64,
    },
    Digesting,
}

impl<I: VertexIndex> ChildClasses<I> {
    pub fn reset(&mut self) {
        self.phase = Phase::Idle;
    }

    pub fn is_busy(&self) -> bool {
        !matches!(self.phase, Phase::Idle)
    }

    /// Begins to class the children of the frontier's present parent. Returns `false` if it runs out of spare memory.
    pub fn begin(&mut self, cx: &mut Context<'_, I>, frontier: &Frontier<I>) -> Result<bool> {
        self.entries.clear();
        if !cx.meter.grow_spare(&mut self.entries, frontier.children().len())? {
            return Ok(false);
        }
        self.list(frontier);
        let are_many = self.entries.len() > MANY_CHILDREN;
        self.words = if are_many { self.telling_words(cx)? } else { usize::MAX };
        if are_many && self.words == usize::MAX && frontier.parent_count() < MANY_PARENTS {
            self.phase = Phase::Seeking { start: cx.meter.work(), entering: 0 };
        }
        Ok(true)
    }

    /// Deals with one child. After the last, the parent is left one class of its children, and the trace of one of them
    /// is recorded as the best. Returns `false` if it runs out of spare memory.
    pub fn step(
        &mut self,
        cx: &mut Context<'_, I>,
        frontier: &mut Frontier<I>,
        experiments: &mut Experiments<I>,
    ) -> Result<bool> {
        let (depth, before, child) = (cx.state.walker.depth(), cx.meter.work(), self.entries[self.done].2.get());
        self.done += 1;
        if let Phase::Seeking { start, entering } = &mut self.phase {
            cx.enter(child, &mut ())?;
            *entering += cx.meter.work() - before;
            let found = experiments.descend(cx)?;
            cx.state.walker.return_to(depth);
            if found == Found::Kept {
                frontier.merge_sprouts(&mut cx.state.known, cx.meter)?;
            }
            let all_digests = *entering / self.done as u64 * frontier.children().len() as u64;
            if self.done == self.entries.len() || 3 * (cx.meter.work() - *start) > all_digests {
                self.list(frontier);
            }
            return Ok(found != Found::Lost);
        }
        self.entries[self.done - 1].0 = digest(cx, child, self.words)?;
        if self.done == self.entries.len() {
            self.entries.sort_in_place();
            let (hash, _, child) = self.choose(cx)?;
            frontier.thin_out(|vertex, weight| self.entries.binary_search(&(hash, weight, vertex)).is_ok());
            cx.compare(child.get(), 0, true, u64::MAX)?;
            cx.state.walker.leave();
            self.reset();
        }
        Ok(true)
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

    fn list(&mut self, frontier: &Frontier<I>) {
        self.entries.clear();
        self.entries.extend(frontier.children().map(|(vertex, weight)| (0, weight, vertex)));
        (self.phase, self.done) = (Phase::Digesting, 0);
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

    /// A child of the rarest class, unless that is no leaf and one of a few others is. A leaf ends the search.
    fn choose(&self, cx: &mut Context<'_, I>) -> Result<(u64, I, I)> {
        let classes = self.entries.chunk_by(|a, b| a.0 == b.0);
        let rarest = classes.min_by_key(|class| class.iter().map(|entry| entry.1.get()).sum::<usize>());
        let rarest = rarest.ok_or(Error::Internal)?[0];
        let others = self.entries.iter().copied().step_by(self.entries.len() / 3 + 1);
        for entry in [rarest].into_iter().chain(others).filter(|_| self.entries.len() > SAMPLE) {
            cx.enter(entry.2.get(), &mut ())?;
            let is_leaf = cx.state.walker.partition.is_discrete();
            cx.state.walker.leave();
            if is_leaf {
                return Ok(entry);
            }
        }
        Ok(rarest)
    }
}

fn digest<I: VertexIndex>(cx: &mut Context<'_, I>, child: usize, words: usize) -> Result<u64> {
    let mut digest = Digest::first(words);
    if cx.enter(child, &mut digest)? {
        cx.state.walker.leave();
    }
    Ok(digest.hash)
}
