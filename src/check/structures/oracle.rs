//! The naive oracle: try every permutation, and compare containers as their definitions say.

use alloc::{collections::BTreeMap, vec::Vec};

use crate::{
    Error, Label, Permutation,
    structure::{Kind, Structure, Value},
};

pub(super) const MAX_POINTS: usize = 7;

/// Every bijection of the points that keeps the labels and carries one value onto the other, in ascending order.
///
/// ```
/// use isotrace::{check, structure::{Cycle, Structure}};
///
/// let ring = Structure::new(5, Cycle(0..5))?;
/// assert_eq!(check::brute_force_isomorphisms(&ring, &ring)?.len(), 5);
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// If a structure has more than 7 points.
pub fn brute_force_isomorphisms(from: &Structure, to: &Structure) -> Result<Vec<Permutation>, Error> {
    let count = from.point_count().max(to.point_count());
    if count > MAX_POINTS {
        return Err(Error::TooManyVertices { count, limit: MAX_POINTS });
    }
    let (target, mut maps) = (Target::new(to), Vec::new());
    for mut number in 0..(1..=count).product() {
        // The digits of the number in the factorial base pick the images.
        let mut unused: Vec<u32> = (0..count as u32).collect();
        let images = Vec::from_iter((0..count).rev().map(|left| {
            let block: usize = (1..=left).product();
            let digit = number / block;
            number %= block;
            unused.remove(digit)
        }));
        if target.is_image(from, &images) {
            maps.push(Permutation { images });
        }
    }
    Ok(maps)
}

/// Whether naming each point `p` of `from` as `images[p]` gives `to`.
pub(super) fn carries(from: &Structure, images: &[u32], to: &Structure) -> bool {
    Target::new(to).is_image(from, images)
}

/// Equal values have equal keys.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a> {
    Point(usize),
    Constant(&'a Label),
    Container(Kind, Vec<usize>, bool),
}

impl<'a> Key<'a> {
    /// `numbers` are those of the values before it.
    fn new(value: Value<'a>, numbers: &[usize], image: impl Fn(usize) -> usize) -> Self {
        let (kind, mut items) = match value {
            Value::Point(point) => return Self::Point(image(point)),
            Value::Constant(label) => return Self::Constant(label),
            Value::Container(kind, items) => (kind, Vec::from_iter(items.iter().map(|&item| numbers[item as usize]))),
        };
        let least_turn = |items: &[usize]| (0..items.len()).map(|cut| [&items[cut..], &items[..cut]].concat()).min();
        let mut is_odd = false;
        match kind {
            Kind::Sequence => {}
            Kind::Set | Kind::Bag => items.sort_unstable(),
            Kind::Cycle => items = least_turn(&items).unwrap_or_default(),
            Kind::ReversibleCycle => {
                let backward = Vec::from_iter(items.iter().rev().copied());
                items = least_turn(&items).min(least_turn(&backward)).unwrap_or_default();
            }
            Kind::Oriented => {
                let pairs =
                    items.iter().enumerate().flat_map(|(place, a)| items[place + 1..].iter().map(move |b| (a, b)));
                is_odd = pairs.clone().all(|(a, b)| a != b) && pairs.filter(|(a, b)| a > b).count() % 2 == 1;
                items.sort_unstable();
            }
        }
        if kind == Kind::Set {
            items.dedup();
        }
        Self::Container(kind, items, is_odd)
    }
}

struct Target<'a> {
    structure: &'a Structure,
    numbers: BTreeMap<Key<'a>, usize>,
    root: usize,
}

impl<'a> Target<'a> {
    fn new(structure: &'a Structure) -> Self {
        let (mut numbers, mut by_place) = (BTreeMap::new(), Vec::new());
        for (place, value) in structure.values().enumerate() {
            by_place.push(*numbers.entry(Key::new(value, &by_place, |point| point)).or_insert(place));
        }
        Self { structure, numbers, root: by_place[structure.root()] }
    }

    fn is_image(&self, from: &'a Structure, images: &[u32]) -> bool {
        let (image, mut by_place) = (|point: usize| images[point] as usize, Vec::new());
        from.point_count() == self.structure.point_count()
            && (0..images.len()).all(|point| from.label(point) == self.structure.label(image(point)))
            && from.values().all(|value| {
                self.numbers.get(&Key::new(value, &by_place, image)).map(|&number| by_place.push(number)).is_some()
            })
            && by_place[from.root()] == self.root
    }
}
