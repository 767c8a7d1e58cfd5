//! Symmetric structures from recipes.
//!
//! A recipe is a byte string, and every string is one. Its head picks the points and a permutation of them, the *turn*.
//! Each step makes a value together with its images under the turn, so that a later step can gather a whole orbit.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::{
    Error, Label,
    families::Random,
    structure::{Builder, Handle, Kind, Structure},
};

const STEP_BYTES: usize = 4;
const MAX_SAMPLED_STEPS: usize = 7;
const MAX_STEPS: usize = 32;
const MAX_POINTS: usize = 64;

/// The length of each cycle of the turn divides this.
const PERIOD: usize = 12;

/// A value under each power of the turn.
type Images = Vec<Handle>;

/// A source of structures that have symmetry, where random ones would have none.
///
/// They have containers of every kind, constants, labels, repeated items, shared values and full tables.
/// Which structure a recipe or seed gives may change between releases.
///
/// ```
/// use isotrace::check::Structures;
///
/// assert!((3..=7).contains(&Structures::new(3..=7).sample(1)?.point_count()));
/// # Ok::<(), isotrace::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Structures {
    least: usize,
    most: usize,
}

impl Structures {
    /// Structures with a number of points in this range, which may reach to 64.
    pub fn new(point_counts: RangeInclusive<usize>) -> Self {
        Self { least: *point_counts.start(), most: *point_counts.end() }
    }

    /// The structure of a random recipe.
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn sample(self, seed: u64) -> Result<Structure, Error> {
        let mut random = Random::new(seed);
        let len = STEP_BYTES * (2 + random.below(MAX_SAMPLED_STEPS));
        self.build(&Vec::from_iter((0..len).map(|_| random.word() as u8)))
    }

    /// A proptest strategy for these structures. They shrink by losing steps of their recipes.
    ///
    /// ```
    /// use isotrace::{Solver, check::Structures};
    /// use proptest::prelude::*;
    ///
    /// proptest!(ProptestConfig::with_cases(20), |(structure in Structures::new(0..=9).strategy())| {
    ///     let solver = &mut Solver::default();
    ///     let form = structure.canonical_form(solver)?;
    ///     prop_assert_eq!(form.structure().canonical_form(solver)?, form);
    /// });
    /// ```
    #[cfg(feature = "proptest")]
    pub fn strategy(self) -> impl proptest::strategy::Strategy<Value = Structure> {
        use proptest::prelude::{Strategy, any};
        proptest::collection::vec(any::<[u8; STEP_BYTES]>(), 2..=1 + MAX_SAMPLED_STEPS)
            .prop_filter_map("the range of sizes is empty or too large", move |steps| {
                self.build(steps.as_flattened()).ok()
            })
    }

    /// The structure of any bytes, such as a fuzzer's.
    ///
    /// # Errors
    /// If the range of sizes is empty or too large.
    pub fn build(self, recipe: &[u8]) -> Result<Structure, Error> {
        if self.least > self.most || self.most > MAX_POINTS {
            return Err(Error::Invalid { cause: "the range of sizes is empty, or reaches past 64 points" });
        }
        let mut steps = recipe.as_chunks::<STEP_BYTES>().0.iter().map(|step| step.map(usize::from));
        let [size, turn, labels, kind] = steps.next().unwrap_or_default();
        let mut draft = Draft::new(self.least + size % (self.most - self.least + 1), turn, labels)?;
        steps.take(MAX_STEPS).try_for_each(|step| draft.step(step))?;

        // The root holds the values that no step has used up.
        let mut top = Vec::from_iter(draft.unused.iter().map(|&value| draft.values[value][0]));
        if top.len() != 1 || kind >= 128 {
            top = Vec::from([draft.builder.container(pick_kind(kind), top)?]);
        }
        draft.builder.build(top[0])
    }
}

/// Sets and sequences are the commonest in practice.
fn pick_kind(choice: usize) -> Kind {
    Kind::ALL[[0, 1, 0, 1, 2, 3, 4, 5][choice % 8]]
}

struct Draft {
    builder: Builder,
    points: usize,
    /// The points, two constants, and then what the steps have made.
    values: Vec<Images>,
    unused: Vec<usize>,
}

impl Draft {
    fn new(points: usize, turn: usize, labels: usize) -> Result<Self, Error> {
        let (mut builder, mut values, mut random) = (Builder::new(points)?, Vec::new(), Random::new(turn as u64));
        while values.len() < points {
            let first = values.len();
            let lengths = Vec::from_iter([1, 2, 2, 3, 3, 4, 6, 12].into_iter().filter(|len| first + len <= points));
            let len = lengths[random.below(lengths.len())];
            let label = Label::integer(if labels % 4 == 3 { random.below(3) as i64 } else { 0 })?;
            for place in 0..len {
                builder.set_label(first + place, &label)?;
                values.push(
                    (0..PERIOD).map(|power| builder.add(first + (place + power) % len)).collect::<Result<_, _>>()?,
                );
            }
        }
        for constant in ["a", "a "] {
            values.push(Vec::from([builder.add(constant)?; PERIOD]));
        }
        Ok(Self { builder, points, values, unused: Vec::new() })
    }

    fn step(&mut self, [action, kind, size, seed]: [usize; STEP_BYTES]) -> Result<(), Error> {
        let (random, kind) = (&mut Random::new((size << 8 | seed) as u64), pick_kind(kind));
        let leaves = self.points + 2;
        let len = [2, 2, 2, 3, 3, 4, 1, 0, 5, 6, 7, 4][size % 12];
        let mut items = Vec::new();
        match action % 8 {
            // Leaves, which may repeat.
            0 | 1 => items.extend((0..len).map(|_| self.values[random.below(leaves)].clone())),
            // Distinct points.
            2 | 3 => {
                let mut points = Vec::from_iter(0..self.points);
                let picks = (0..len.min(self.points)).map(|_| points.swap_remove(random.below(points.len())));
                items.extend(picks.map(|point| self.values[point].clone()));
            }
            // The last value with anything so far, which is then shared.
            4 => {
                items.extend(self.unused.pop().map(|last| self.values[last].clone()));
                let bound = if seed % 2 == 0 { leaves } else { self.values.len() };
                items.extend((1..len.min(4)).map(|_| self.values[random.below(bound)].clone()));
            }
            5 | 6 => items.extend(self.unused.pop().map(|last| self.values[last].clone())),
            _ => return self.table(kind, size, random),
        }
        let value = if matches!(action % 8, 5 | 6) { items.pop() } else { Some(self.container(kind, &items)?) };
        let Some(value) = value else { return Ok(()) };
        let value = match action % 8 {
            5 | 6 => self.orbit(kind, &value, [1, 1, 2, 3][seed % 4])?,
            _ if action >= 128 => self.orbit(Kind::Set, &value, 1)?,
            _ => value,
        };
        self.keep(value);
        Ok(())
    }

    /// An entry for each pair of the first few points, or for each pair from two sides of them.
    fn table(&mut self, kind: Kind, size: usize, random: &mut Random) -> Result<(), Error> {
        let (count, mut entries) = (self.points.min(2 + size % 7), Vec::new());
        let (cut, pattern) = (random.below(2) * count / 2, random.word());
        let pairs = (0..count * count).map(|pair| (pair / count, pair % count));
        for (row, column) in
            pairs.filter(|&(row, column)| if cut > 0 { row < cut && cut <= column } else { row != column })
        {
            let distance = if kind == Kind::Sequence { (count + column - row) % count } else { row.abs_diff(column) };
            let pair = self.container(kind, &[self.values[row].clone(), self.values[column].clone()])?;
            let constant = self.values[self.points + (pattern >> distance & 1) as usize].clone();
            entries.push(self.container(Kind::Sequence, &[pair, constant])?);
        }
        self.container(Kind::Set, &entries).map(|table| self.keep(table))
    }

    fn container(&mut self, kind: Kind, items: &[Images]) -> Result<Images, Error> {
        (0..PERIOD).map(|power| self.builder.container(kind, items.iter().map(|item| item[power]))).collect()
    }

    /// The container of a value's images under every `stride`-th power.
    fn orbit(&mut self, kind: Kind, value: &Images, stride: usize) -> Result<Images, Error> {
        let shifted = |shift: usize| [&value[shift..], &value[..shift]].concat();
        self.container(kind, &Vec::from_iter((0..PERIOD).step_by(stride).map(shifted)))
    }

    fn keep(&mut self, value: Images) {
        self.unused.push(self.values.len());
        self.values.push(value);
    }
}
