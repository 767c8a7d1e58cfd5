//! Collects values from the bottom up, and numbers them when the structure is finished.

use alloc::vec::Vec;
use core::{fmt, hash::BuildHasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Body, Held, IntoValue, Kind, MAX_DEPTH, Structure, body::MAX_SIZE, lists::TOO_LARGE};
use crate::{Error, Label, error::check_vertex, fallible, sort::Sort};

/// Until it is known how many constants there are, one is this plus the number of its label.
const CONSTANT: u32 = 1 << 31;

/// A value that a [`Builder`] holds. Using it again costs one word, however large the value is.
///
/// It means nothing to another builder.
#[derive(Clone, Copy, Debug)]
pub struct Handle(u32);

/// Builds a [`Structure`] whose points have labels, whose values are shared, or whose shape is not known beforehand.
///
/// ```
/// use isotrace::{Label, Solver, structure::{Builder, Oriented, Set}};
///
/// // A carbon with four different neighbors, and its mirror image.
/// let center = |around: [usize; 4]| {
///     let mut builder = Builder::new(5)?;
///     for (atom, element) in ["C", "H", "F", "Cl", "Br"].into_iter().enumerate() {
///         builder.set_label(atom, &Label::text(element)?)?;
///     }
///     let bonds = builder.add(Set((1..5).map(|atom| Set([0, atom]))))?;
///     builder.build((bonds, Set([(0, Oriented(around))])))
/// };
/// let mut solver = Solver::default();
/// assert!(center([1, 2, 3, 4])?.isomorphism(&center([2, 1, 3, 4])?, &mut solver)?.is_none());
/// assert_eq!(center([1, 2, 3, 4])?, center([2, 1, 4, 3])?);
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone)]
pub struct Builder {
    /// Its colors are numbers of labels, and it counts no constants.
    draft: Body,
    labels: LabelNumbers,
    /// The items so far of the containers that are being added, the innermost last.
    pending: Vec<u32>,
}

impl Builder {
    /// Starts a structure with this many points, each labeled with the number 0.
    ///
    /// # Errors
    /// If there are over 2²⁹.
    pub fn new(point_count: usize) -> Result<Self, Error> {
        let mut labels = LabelNumbers::default();
        labels.number(&Label::integer(0)?)?;
        Ok(Self { draft: Body::new(point_count, 0)?, labels, pending: Vec::new() })
    }

    /// Labels a point.
    ///
    /// # Errors
    /// If there is no such point.
    pub fn set_label(&mut self, point: usize, label: &Label) -> Result<(), Error> {
        check_vertex(point, self.draft.points as usize)?;
        if self.draft.colors.is_empty() {
            self.draft.colors = fallible::filled(self.draft.points as usize, 0)?;
        }
        self.draft.colors[point] = self.labels.number(label)?;
        Ok(())
    }

    /// Adds a value, to be used in others. One that is never used leaves no trace.
    ///
    /// # Errors
    /// If a point is out of range, containers nest deeper than [`MAX_DEPTH`], or there are over 2²⁹ values and items.
    #[inline]
    pub fn add(&mut self, value: impl IntoValue) -> Result<Handle, Error> {
        value.add_to(self)
    }

    /// Adds a container of a kind that is chosen at run time.
    ///
    /// # Errors
    /// As for [`add`](Self::add).
    pub fn container(&mut self, kind: Kind, items: impl IntoIterator<Item: IntoValue>) -> Result<Handle, Error> {
        let start = self.pending.len();
        let outcome = items.into_iter().try_for_each(|item| {
            let Handle(item) = item.add_to(self)?;
            fallible::push(&mut self.pending, item)
        });
        let outcome = outcome.and_then(|()| self.draft.push(kind, &self.pending[start..]));
        self.pending.truncate(start);
        self.check(Handle(outcome?))
    }

    /// Finishes the structure that has this value.
    ///
    /// # Errors
    /// As for [`add`](Self::add).
    pub fn build(self, value: impl IntoValue) -> Result<Structure, Error> {
        self.build_without_graph(value)?.with_graph()
    }

    /// The same, for a structure that is unlikely to be solved.
    pub(crate) fn build_without_graph(mut self, value: impl IntoValue) -> Result<Structure, Error> {
        self.draft.root = self.add(value)?.0;
        self.finish()
    }

    /// Gives a point the label that was set for another.
    pub(crate) fn copy_label(&mut self, from: usize, to: usize) {
        self.draft.colors[to] = self.draft.colors[from];
    }

    #[inline]
    pub(super) fn point(&self, point: usize) -> Result<Handle, Error> {
        check_vertex(point, self.draft.points as usize).map(|()| Handle(point as u32))
    }

    pub(super) fn constant(&mut self, label: &Label) -> Result<Handle, Error> {
        Ok(Handle(CONSTANT + self.labels.number(label)?))
    }

    #[inline]
    pub(super) fn check(&self, handle: Handle) -> Result<Handle, Error> {
        if handle.0 >= self.draft.len() && (handle.0 ^ CONSTANT) as usize >= self.labels.list.len() {
            Err(Error::Invalid { cause: "the handle belongs to another builder" })
        } else if usize::from(self.draft.height(handle.0)) > MAX_DEPTH {
            Err(Error::Invalid { cause: "the value nests more than 256 containers inside one another" })
        } else {
            Ok(handle)
        }
    }

    fn finish(self) -> Result<Structure, Error> {
        let Self { mut draft, labels: LabelNumbers { list, .. }, .. } = self;
        let mut is_reached = fallible::filled(draft.len() as usize, false)?;
        let mut is_constant = fallible::filled(list.len(), false)?;
        let mut reach = |is_reached: &mut [bool], value: u32| match value.checked_sub(CONSTANT) {
            Some(number) => is_constant[number as usize] = true,
            None => is_reached[value as usize] = true,
        };
        reach(&mut is_reached, draft.root);
        for container in draft.containers().rev() {
            if is_reached[container as usize] {
                draft.items(container).iter().for_each(|&item| reach(&mut is_reached, item));
            }
        }
        let mut is_label = fallible::filled(list.len(), false)?;
        (0..draft.points as usize).for_each(|point| is_label[draft.color(point) as usize] = true);
        let (labels, label_ranks) = rank(&list, &is_label)?;
        let (constants, constant_ranks) = rank(&list, &is_constant)?;

        let leaf = |value: u32| {
            value.checked_sub(CONSTANT).map_or(value, |number| draft.points + constant_ranks[number as usize])
        };
        let mut body = draft.normal_part(|container| is_reached[container as usize], constants.len() as u32, leaf)?;
        if labels.len() > 1 {
            draft.colors.iter_mut().for_each(|color| *color = label_ranks[*color as usize]);
            body.colors = draft.colors;
        }
        Ok(Structure { labels, constants, body, held: Held::default() })
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("points", &self.draft.points).finish_non_exhaustive()
    }
}

/// The labels that are used in ascending order, and the place there of each entry of `list`.
fn rank(list: &[Label], is_used: &[bool]) -> Result<(Vec<Label>, Vec<u32>), Error> {
    let mut used = fallible::collect((0..list.len()).filter(|&number| is_used[number]))?;
    used.sort_in_place_by_key(|&number| &list[number]);
    let mut ranks = fallible::filled(list.len(), 0)?;
    used.iter().enumerate().for_each(|(rank, &number)| ranks[number] = rank as u32);
    Ok((Label::copy_all(used.iter().map(|&number| &list[number]))?, ranks))
}

/// Numbers distinct labels as they come.
#[derive(Clone, Default)]
struct LabelNumbers {
    list: Vec<Label>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    /// Most labels equal the one before.
    last: u32,
}

impl LabelNumbers {
    #[inline]
    fn number(&mut self, label: &Label) -> Result<u32, Error> {
        if self.list.get(self.last as usize) != Some(label) {
            self.last = self.look_up(label)?;
        }
        Ok(self.last)
    }

    fn look_up(&mut self, label: &Label) -> Result<u32, Error> {
        let Self { list, table, hasher, .. } = self;
        let hash = hasher.hash_one(label);
        if let Some(&number) = table.find(hash, |&number| list[number as usize] == *label) {
            return Ok(number);
        }
        let number = list.len() as u32;
        if list.len() == MAX_SIZE {
            return Err(TOO_LARGE);
        }
        table.try_reserve(1, |&number| hasher.hash_one(&list[number as usize])).map_err(|_| Error::OutOfMemory)?;
        fallible::push(list, label.try_clone()?)?;
        table.insert_unique(hash, number, |&number| hasher.hash_one(&list[number as usize]));
        Ok(number)
    }
}
