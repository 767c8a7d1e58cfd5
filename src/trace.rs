//! Traces: the record of a refinement, compared word by word while it is made.
//!
//! A node's trace is a word for each splitter, then a closing word. Every word is an isomorphism invariant
//! of the node, and the greater trace is the better one. Words are partly hashes, so equal traces prove
//! nothing: they only decide which leaves are compared edge by edge.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::{Result, meter::Meter, mix::mix};

/// The word of a splitter. More new cells is better; the hash covers the cells reached and their counts,
/// which for singletons is the partial leaf certificate.
#[inline]
pub(crate) fn splitter_word(new_cells: usize, hash: u64) -> u32 {
    (new_cells.min(127) as u32) << 24 | (hash >> 40) as u32
}

/// The word of any other invariant.
pub(crate) fn invariant_word(hash: u64) -> u32 {
    (mix(hash) >> 33) as u32
}

/// The word of a node whose parts are solved apart. No other word has its value.
pub(crate) const PARTS_WORD: u32 = 1 << 31;

/// The last word of a node. Only these are greater than [`PARTS_WORD`], so no node's trace is a prefix of another's,
/// and the count is exact, so a leaf ties only with leaves.
pub(crate) fn closing_word(cell_count: usize) -> u32 {
    1 << 31 | cell_count as u32
}

/// Takes the words of a refinement as they are made.
pub(crate) trait Sink {
    /// Takes a word, at the given total of work. Returns `false` to abandon the refinement.
    fn accept(&mut self, word: u32, work: u64) -> bool;

    /// Whether the words serve to rank the node. If not, costly invariants are left out.
    fn ranks(&self) -> bool {
        true
    }

    /// Whether to see if a refined node has a short cut to a leaf.
    fn expects_short_cut(&self) -> bool {
        true
    }

    /// Whether to take the next splitter as done, with no word.
    #[inline]
    fn skips_splitter(&mut self) -> bool {
        false
    }
}

/// Ignores the words, to replay a known node.
impl Sink for () {
    #[inline]
    fn accept(&mut self, _: u32, _: u64) -> bool {
        true
    }

    fn ranks(&self) -> bool {
        false
    }
}

/// Lets all sinks share one copy of the refinement, where size matters more than speed.
impl Sink for &mut dyn Sink {
    fn accept(&mut self, word: u32, work: u64) -> bool {
        (**self).accept(word, work)
    }

    fn ranks(&self) -> bool {
        (**self).ranks()
    }

    fn expects_short_cut(&self) -> bool {
        (**self).expects_short_cut()
    }

    fn skips_splitter(&mut self) -> bool {
        (**self).skips_splitter()
    }
}

/// Hashes up to a number of words.
pub(crate) struct Digest {
    pub hash: u64,
    words_left: usize,
}

impl Digest {
    pub fn first(words: usize) -> Self {
        Self { hash: 0, words_left: words }
    }
}

impl Sink for Digest {
    #[inline]
    fn accept(&mut self, word: u32, _: u64) -> bool {
        self.hash = mix(self.hash.rotate_left(23) ^ u64::from(word));
        self.words_left -= 1;
        self.words_left > 0
    }

    /// A short cut can cost a search of its own, which is too much for a digest.
    fn expects_short_cut(&self) -> bool {
        false
    }
}

/// Follows a recorded trace, and skips the splitters that split nothing there.
///
/// A node equivalent to the recorded one gets the same partition for a fraction of the work. Any other may pass too,
/// with a partition that is not equitable, so nothing but a checked automorphism may be concluded from it.
#[derive(Clone, Copy)]
pub(crate) struct Blueprint<'a>(pub &'a [u32]);

impl Sink for Blueprint<'_> {
    #[inline]
    fn accept(&mut self, word: u32, _: u64) -> bool {
        self.0.split_off_first().is_some_and(|&recorded| recorded == word || recorded == PARTS_WORD && word > recorded)
    }

    /// The reductions need an equitable partition, so where the record goes to them, the node stays as it is.
    fn expects_short_cut(&self) -> bool {
        self.0.first().is_some_and(|&word| word < PARTS_WORD)
    }

    #[inline]
    fn skips_splitter(&mut self) -> bool {
        self.0.first().is_some_and(|word| word >> 24 == 0) && self.0.split_off_first().is_some()
    }
}

/// Compares a node with recorded words that it may not change, and stops as soon as the verdict is in.
#[derive(Clone, Copy)]
pub(crate) struct Screen<'a> {
    record: &'a [u32],
    improve: bool,
    /// Whether a [`Contest`] on the same terms would refuse the node.
    pub rejected: bool,
    /// A node that still ties at this total of work is passed. It is likely to tie to the end, and be refined again.
    pub pass_at: u64,
}

impl<'a> Screen<'a> {
    pub fn new(record: &'a [u32], improve: bool) -> Self {
        Self { record, improve, rejected: false, pass_at: u64::MAX }
    }

    /// Whether a node whose next word is this one loses.
    #[inline]
    pub fn rejects(&self, word: u32) -> bool {
        self.record.first().is_some_and(|&recorded| word < recorded || word > recorded && !self.improve)
    }
}

impl Sink for Screen<'_> {
    #[inline]
    fn accept(&mut self, word: u32, work: u64) -> bool {
        self.rejected = self.rejects(word);
        self.record.split_off_first() == Some(&word) && work < self.pass_at
    }
}

/// The traces of the nodes on the best path, one after another.
#[derive(Default)]
pub(crate) struct Trace {
    pub words: Vec<u32>,
}

impl Trace {
    /// Starts to compare a node with the one recorded from `start`.
    ///
    /// A better node overwrites the record if `improve` is set, and is abandoned otherwise. A node that runs past
    /// the end of the record extends it. `uncut` is the number of splits that the node's parent still allows.
    pub fn contest(&mut self, start: usize, improve: bool, uncut: usize, meter: &mut Meter) -> Result<Contest<'_>> {
        // A split pays for a splitter's word and perhaps a 2-dim word; a node has up to four of its own.
        let extra = (start + 2 * uncut + 4).saturating_sub(self.words.len());
        meter.grow(&mut self.words, extra)?;
        let outcome = if start == self.words.len() { Ordering::Greater } else { Ordering::Equal };
        Ok(Contest { words: &mut self.words, at: start, improve, pause_at: u64::MAX, outcome, refused: 0 })
    }
}

/// A node's comparison with the record.
pub(crate) struct Contest<'a> {
    words: &'a mut Vec<u32>,
    /// Where the next word goes.
    pub at: usize,
    improve: bool,
    /// A node that has won is abandoned at this total of work, and leaves a prefix of its trace for rivals to meet.
    pub pause_at: u64,
    /// `Greater` if the node made a new record, `Less` if it was refused.
    pub outcome: Ordering,
    /// The word at which it was refused.
    pub refused: u32,
}

impl Sink for Contest<'_> {
    #[inline]
    fn accept(&mut self, word: u32, work: u64) -> bool {
        match self.words.get(self.at) {
            Some(&recorded) if word == recorded => {}
            Some(&recorded) if word < recorded || !self.improve => {
                (self.outcome, self.refused) = (Ordering::Less, word);
                return false;
            }
            Some(_) => {
                self.outcome = Ordering::Greater;
                self.words.truncate(self.at);
                self.words.push(word);
            }
            None => self.words.push(word),
        }
        self.at += 1;
        self.outcome == Ordering::Equal || work < self.pause_at
    }
}
