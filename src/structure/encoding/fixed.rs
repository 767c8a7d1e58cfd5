//! Finds values that every automorphism fixes, and numbers them in an order that survives relabeling.
//!
//! A value with no point in it is fixed. So is the root, each item of a fixed sequence, and an item of a fixed set or bag
//! that looks like no other. Points, cycles and oriented values keep their vertices, and so count as *moving* all the same.
//! A fixed container needs no vertex: a permutation keeps it if it keeps the marks that it puts on its moving items.

use alloc::vec::Vec;

use super::NONE;
use crate::{
    Result, fallible,
    mix::mix,
    sort::Sort,
    structure::{Body, Kind, kind::has_repeats},
};

/// Two values have the same mark exactly if they were in the same calls of [`Marks::add`].
pub(super) struct Marks {
    /// By value. It is 0 for one that was in none.
    pub of: Vec<u32>,
    last: u32,
    marked_before: Vec<(u32, u32)>,
}

impl Marks {
    /// The values must be distinct. Their order does not matter.
    pub fn add(&mut self, values: impl IntoIterator<Item = u32>) -> Result<()> {
        self.last += 1;
        self.marked_before.clear();
        for value in values {
            match core::mem::replace(&mut self.of[value as usize], self.last) {
                0 => {}
                old => fallible::push(&mut self.marked_before, (old, value))?,
            }
        }
        self.marked_before.sort_in_place();
        for class in self.marked_before.chunk_by(|a, b| a.0 == b.0) {
            self.last += 1;
            class.iter().for_each(|&(_, value)| self.of[value as usize] = self.last);
        }
        Ok(())
    }
}

pub(super) struct Fixed {
    /// By value. `NONE` if it is moving.
    numbers: Vec<u32>,
    count: u32,
    pub marks: Marks,
    /// By value: a hash of all but the names of its points. Empty unless something needs it.
    pub looks: Vec<u64>,
}

impl Fixed {
    pub fn new(body: &Body) -> Result<Self> {
        let len = body.len() as usize;
        let marks = Marks { of: fallible::filled(len, 0)?, last: 0, marked_before: Vec::new() };
        let mut fixed = Self { numbers: fallible::filled(len, NONE)?, count: 0, marks, looks: Vec::new() };
        // A normal body lists the values with no point in the same order under every labeling.
        (body.points..body.leaves()).for_each(|constant| fixed.fix(constant));
        for (container, items) in body.containers().zip(body.items_of(body.containers())) {
            if items.iter().all(|&item| fixed.number(item).is_some()) {
                fixed.fix(container);
            }
        }
        if body.height(body.root) > 2 || body.runs().any(|(level, _)| level.kind == Kind::Oriented) {
            fixed.hash_looks(body)?;
        }
        fixed.descend(body)?;
        Ok(fixed)
    }

    #[inline]
    pub fn number(&self, value: u32) -> Option<u32> {
        Some(self.numbers[value as usize]).filter(|&number| number != NONE)
    }

    fn fix(&mut self, value: u32) {
        self.numbers[value as usize] = self.count;
        self.count += 1;
    }

    fn hash_looks(&mut self, body: &Body) -> Result<()> {
        let mut looks = fallible::with_capacity::<u64>(body.len() as usize)?;
        let scramble = |word: u64| mix(word).rotate_left(32);
        for value in 0..body.len() {
            let look = if let Some(number) = self.number(value) {
                1 << 32 | u64::from(number)
            } else if value < body.points {
                body.color(value as usize).into()
            } else {
                let (kind, items) =
                    (body.level(value).kind, body.items(value).iter().map(|&item| looks[item as usize]));
                let step = |sum: u64, look| if kind == Kind::Sequence { scramble(sum) } else { sum }.wrapping_add(look);
                items.fold((2 + kind as u64) << 32, step)
            };
            looks.push(scramble(look));
        }
        self.looks = looks;
        Ok(())
    }

    /// Goes from the root through the fixed containers, breadth first.
    fn descend(&mut self, body: &Body) -> Result<()> {
        let (mut queue, mut done) = (Vec::new(), 0);
        let (mut by_look, mut by_count) = (Vec::new(), Vec::new());
        self.single_out(body.root, body, &mut queue)?;
        while let Some(&container) = queue.get(done) {
            done += 1;
            let items = body.items(container);
            if body.level(container).kind == Kind::Sequence {
                items.iter().try_for_each(|&item| self.single_out(item, body, &mut queue))?;
                continue;
            }
            // A container of points alone costs little as a node, so it is not worth a look.
            let high = &items[items.partition_point(|&item| body.height(item) < 2)..];
            by_look.clear();
            by_look.try_reserve(high.len())?;
            by_look.extend(high.chunk_by(u32::eq).map(|copies| (self.looks[copies[0] as usize], copies[0])));
            by_look.sort_in_place_by_key(|entry| entry.0);
            for alike in by_look.chunk_by(|a, b| a.0 == b.0).filter(|alike| alike.len() == 1) {
                self.single_out(alike[0].1, body, &mut queue)?;
            }
            if !has_repeats(items) {
                self.marks.add(items.iter().copied())?;
                continue;
            }
            count_copies(items, &mut by_count)?;
            for class in by_count.chunk_by(|a, b| a.0 == b.0) {
                self.marks.add(class.iter().map(|entry| entry.1))?;
            }
        }
        Ok(())
    }

    /// Takes note of a value that every automorphism fixes.
    fn single_out(&mut self, value: u32, body: &Body, queue: &mut Vec<u32>) -> Result<()> {
        if self.number(value).is_some() {
            Ok(())
        } else if value >= body.leaves() && matches!(body.level(value).kind, Kind::Sequence | Kind::Set | Kind::Bag) {
            self.fix(value);
            fallible::push(queue, value)
        } else {
            self.marks.add([value])
        }
    }
}

/// Lists (the number of copies, the item) for the items of a sorted list, in ascending order.
#[inline]
pub(super) fn count_copies(sorted: &[u32], counted: &mut Vec<(u32, u32)>) -> Result<()> {
    counted.clear();
    counted.try_reserve(sorted.len())?;
    counted.extend(sorted.chunk_by(u32::eq).map(|copies| (copies.len() as u32, copies[0])));
    if counted.len() < sorted.len() {
        counted.sort_in_place();
    }
    Ok(())
}
