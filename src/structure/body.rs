//! A structure without its tables of labels, and the one way to number its values. Certificates store that numbering.

use alloc::vec::Vec;
use core::ops::Range;

use super::{
    Kind,
    lists::{Lists, TOO_LARGE},
};
use crate::{Result, fallible, sort::Sort};

/// The most values and items together, which leaves a word room for tags.
pub(super) const MAX_SIZE: usize = 1 << 29;

/// What orders containers before their items do. No relabeling changes it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Level {
    /// One more than that of the highest item. Points and constants have 0.
    pub height: u16,
    pub kind: Kind,
}

/// Values are numbered: the points, the constants, and then the containers, each after its items.
///
/// A body is *normal* if the root reaches every container, each lists its items as [`Kind::arrange`] does, and they
/// ascend strictly by level and then by items. Equal structures have equal normal bodies.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Body {
    pub points: u32,
    pub constants: u32,
    /// One for each point. Empty if all are 0.
    pub colors: Vec<u32>,
    pub(super) levels: Vec<Level>,
    pub(super) items: Lists,
    pub root: u32,
}

impl Body {
    /// A body with no containers yet.
    pub fn new(points: usize, constants: usize) -> Result<Self> {
        if points.saturating_add(constants) > MAX_SIZE {
            return Err(TOO_LARGE);
        }
        Ok(Self { points: points as u32, constants: constants as u32, ..Self::default() })
    }

    pub fn try_clone(&self) -> Result<Self> {
        let colors = fallible::collect(self.colors.iter().copied())?;
        Ok(Self {
            colors,
            levels: fallible::collect(self.levels.iter().copied())?,
            items: self.items.try_clone()?,
            ..*self
        })
    }

    /// The number of points and constants.
    #[inline]
    pub fn leaves(&self) -> u32 {
        self.points + self.constants
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> u32 {
        self.leaves() + self.levels.len() as u32
    }

    /// The number of words that it holds, which is also the work of a pass over it.
    pub fn size(&self) -> usize {
        self.colors.len() + 2 * self.levels.len() + self.items.words.len()
    }

    pub fn containers(&self) -> Range<u32> {
        self.leaves()..self.len()
    }

    pub fn color(&self, point: usize) -> u32 {
        self.colors.get(point).copied().unwrap_or(0)
    }

    #[inline]
    pub fn level(&self, container: u32) -> Level {
        self.levels[(container - self.leaves()) as usize]
    }

    #[inline]
    pub fn height(&self, value: u32) -> u16 {
        self.levels.get(value.wrapping_sub(self.leaves()) as usize).map_or(0, |level| level.height)
    }

    #[inline(always)]
    pub fn items(&self, container: u32) -> &[u32] {
        self.items.get((container - self.leaves()) as usize)
    }

    /// Adds a container of earlier values, and returns its number. The body need not stay normal.
    #[inline]
    pub fn push(&mut self, kind: Kind, items: &[u32]) -> Result<u32> {
        if self.len() as usize + self.items.words.len() + items.len() >= MAX_SIZE {
            return Err(TOO_LARGE);
        }
        let height = 1 + items.iter().map(|&item| self.height(item)).max().unwrap_or(0);
        if self.levels.len() == self.levels.capacity() {
            self.levels.try_reserve(1)?;
        }
        let start = self.items.words.len();
        self.items.push(items).inspect_err(|_| self.items.words.truncate(start))?;
        self.levels.push(Level { height, kind });
        Ok(self.len() - 1)
    }

    /// Each level with its containers. The levels must ascend, as those of a normal body do.
    pub fn runs(&self) -> impl Iterator<Item = (Level, Range<u32>)> {
        let mut done = 0;
        core::iter::from_fn(move || {
            let (start, level) = (self.leaves() + done as u32, *self.levels.get(done)?);
            done += self.levels[done..].partition_point(|&other| other == level);
            Some((level, start..self.leaves() + done as u32))
        })
    }

    /// The items of each of these containers.
    #[inline]
    pub fn items_of(&self, containers: Range<u32>) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        self.items.range((containers.start - self.leaves()) as usize..(containers.end - self.leaves()) as usize)
    }

    /// Turns a normal body into the normal one in which each point `p` is named `images[p]`.
    pub fn relabeled(&self, images: &[u32]) -> Result<Self> {
        let leaf = |value: u32| images.get(value as usize).copied().unwrap_or(value);
        let mut body = self.normal(self.runs(), self.constants, leaf)?;
        body.colors = fallible::filled(self.colors.len(), 0)?;
        self.colors.iter().zip(images).for_each(|(&color, &image)| body.colors[image as usize] = color);
        Ok(body)
    }

    /// The normal body with the same names, if the root reaches every container.
    pub fn into_normal(self) -> Result<Self> {
        let body = self.normal_part(fallible::collect(self.containers())?, self.constants, |leaf| leaf)?;
        Ok(Self { colors: self.colors, ..body })
    }

    /// The normal body of the containers that the root reaches, but for its colors. `leaf` renames the other values.
    pub(super) fn normal_part(&self, mut reached: Vec<u32>, constants: u32, leaf: impl Fn(u32) -> u32) -> Result<Self> {
        reached.sort_in_place_by_key(|&container| self.level(container));
        let runs = reached.chunk_by(|&a, &b| self.level(a) == self.level(b));
        self.normal(runs.map(|run| (self.level(run[0]), run)), constants, leaf)
    }

    /// Numbers the containers level by level, since the order within a level needs the numbers of those below.
    fn normal(
        &self,
        runs: impl Iterator<Item = (Level, impl Run)>,
        constants: u32,
        leaf: impl Fn(u32) -> u32,
    ) -> Result<Self> {
        let (count, words, leaves) = (self.levels.len(), self.items.words.len(), self.leaves());
        let mut body = Self::new(self.points as usize, constants as usize)?;
        (body.levels, body.items) = (fallible::with_capacity(count)?, Lists::with_capacity(count, words)?);
        let mut numbers = fallible::filled(count, 0)?;
        let renamed = |numbers: &[u32], value: u32| {
            numbers.get(value.wrapping_sub(leaves) as usize).copied().unwrap_or_else(|| leaf(value))
        };
        let (mut lists, mut scratch) = (Lists::with_capacity(count, words)?, Vec::new());
        for (level, run) in runs {
            lists.clear();
            run.copy_items(self, &mut lists)?;
            lists.words.iter_mut().for_each(|item| *item = renamed(&numbers, *item));
            if level.kind != Kind::Sequence {
                lists.rewrite(|items| level.kind.arrange(items, &mut scratch))?;
            }
            let first = body.leaves();
            lists.visit_sorted(|place, is_new| {
                if is_new {
                    body.items.push(lists.get(place))?;
                }
                numbers[(run.container(place) - leaves) as usize] = first + body.items.len() as u32 - 1;
                Ok(())
            })?;
            body.levels.resize(body.items.len(), level);
        }
        body.root = renamed(&numbers, self.root);
        Ok(body)
    }
}

/// The containers of one level. In a normal body they are a range, whose items are copied at once.
trait Run {
    fn container(&self, place: usize) -> u32;

    fn copy_items(&self, body: &Body, lists: &mut Lists) -> Result<()>;
}

impl Run for Range<u32> {
    fn container(&self, place: usize) -> u32 {
        self.start + place as u32
    }

    fn copy_items(&self, body: &Body, lists: &mut Lists) -> Result<()> {
        lists.copy_range(&body.items, (self.start - body.leaves()) as usize..(self.end - body.leaves()) as usize)
    }
}

impl Run for &[u32] {
    fn container(&self, place: usize) -> u32 {
        self[place]
    }

    fn copy_items(&self, body: &Body, lists: &mut Lists) -> Result<()> {
        self.iter().try_for_each(|&container| lists.push(body.items(container)))
    }
}
