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
        self.items.range(self.indices(&containers))
    }

    /// The number of items that each of these containers has, if they agree. There must be one.
    pub fn common_len(&self, containers: Range<u32>) -> Option<usize> {
        self.items.common_len(self.indices(&containers))
    }

    #[inline]
    fn indices(&self, containers: &Range<u32>) -> Range<usize> {
        (containers.start - self.leaves()) as usize..(containers.end - self.leaves()) as usize
    }

    /// Turns a normal body into the normal one in which each point `p` is named `images[p]`.
    pub fn relabeled(&self, images: &[u32]) -> Result<Self> {
        let leaf = |value: u32| images.get(value as usize).copied().unwrap_or(value);
        let mut body = self.normal(self.runs().map(|(_, run)| [run]), self.constants, leaf)?;
        body.colors = fallible::filled(self.colors.len(), 0)?;
        self.colors.iter().zip(images).for_each(|(&color, &image)| body.colors[image as usize] = color);
        Ok(body)
    }

    /// The normal body with the same names, if the root reaches every container.
    pub fn into_normal(self) -> Result<Self> {
        let body = self.normal_part(|_| true, self.constants, |leaf| leaf)?;
        Ok(Self { colors: self.colors, ..body })
    }

    /// The normal body of the containers that the root reaches, but for its colors. `leaf` renames the other values.
    pub(super) fn normal_part(
        &self,
        is_reached: impl Fn(u32) -> bool,
        constants: u32,
        leaf: impl Fn(u32) -> u32,
    ) -> Result<Self> {
        // Each stretch is some containers of one level that were added one after the other.
        let mut stretches = Vec::<Range<u32>>::new();
        for container in self.containers().filter(|&container| is_reached(container)) {
            match stretches.last_mut() {
                Some(last) if last.end == container && self.level(last.start) == self.level(container) => last.end += 1,
                _ => fallible::push(&mut stretches, container..container + 1)?,
            }
        }
        stretches.sort_in_place_by_key(|stretch| self.level(stretch.start));
        self.normal(stretches.chunk_by(|a, b| self.level(a.start) == self.level(b.start)), constants, leaf)
    }

    /// Numbers the containers level by level, since the order within a level needs the numbers of those below.
    fn normal(
        &self,
        levels: impl Iterator<Item: AsRef<[Range<u32>]>>,
        constants: u32,
        leaf: impl Fn(u32) -> u32,
    ) -> Result<Self> {
        let (count, words, leaves) = (self.levels.len(), self.items.words.len(), self.leaves());
        let mut body = Self::new(self.points as usize, constants as usize)?;
        // It has no more containers and items than this one, so these never grow.
        (body.levels, body.items) = (fallible::with_capacity(count)?, Lists::with_capacity(count, words)?);
        let mut numbers = Vec::new();
        let renamed = |numbers: &[u32], value: u32| {
            numbers.get(value.wrapping_sub(leaves) as usize).copied().unwrap_or_else(|| leaf(value))
        };
        let indices = |stretch: &Range<u32>| self.indices(stretch);
        for stretches in levels {
            let (stretches, first, base) = (stretches.as_ref(), body.items.len(), body.leaves());
            let level = self.level(stretches[0].start);
            for stretch in stretches {
                match level.height {
                    1 => body.items.extend(&self.items, indices(stretch), &leaf),
                    _ => body.items.extend(&self.items, indices(stretch), |item| renamed(&numbers, item)),
                }?;
            }
            level.kind.arrange(&mut body.items, first)?;
            let len = body.items.len() - first;
            if self.is_set_of_all(level, len) {
                // This is most of a relation, and nothing needs to know where each container went.
                body.items.sort(first, &mut [], base)?;
                body.levels.resize(body.items.len(), level);
                body.root = body.len();
                body.items.words.extend(base + first as u32..body.root);
                body.levels.push(self.level(self.root));
                return body.items.end().map(|()| body);
            }
            if numbers.is_empty() {
                numbers = fallible::filled(count, 0)?;
            }
            if let [stretch] = stretches {
                body.items.sort(first, &mut numbers[indices(stretch)], base)?;
            } else {
                let mut found = fallible::filled(len, 0)?;
                body.items.sort(first, &mut found, base)?;
                stretches.iter().flat_map(indices).zip(found).for_each(|(index, number)| numbers[index] = number);
            }
            body.levels.resize(body.items.len(), level);
        }
        body.root = renamed(&numbers, self.root);
        Ok(body)
    }

    /// Whether the root is the set of just the `count` containers that it reaches at this level.
    pub fn is_set_of_all(&self, level: Level, count: usize) -> bool {
        // What lies right below the root can be reached in no other way, so each is among its items.
        level.height + 1 == self.height(self.root)
            && self.level(self.root).kind == Kind::Set
            && self.items(self.root).len() == count
    }
}
