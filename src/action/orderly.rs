//! Orderly generation (Read, Faradžev): the shortcut for a group that is small apart from its twins.
//!
//! Read as a number, the greatest coloring of an orbit stays the greatest of its own when its last nonzero digit is cleared.
//! So children add a digit further right, and each is compared with its images, at one addition for each element.
//! The greatest coloring never rises within a class of twins, and among such colorings only straight elements matter.
//! The points that those move are the first digits, so that the many nodes deep in the tree need no comparison.

use alloc::vec::Vec;

use super::{
    colorings::Wanted,
    twins::{Element, MOST_POINTS, Twins},
};
use crate::{Automorphisms, Result, Solver, fallible};

/// With more straight elements, comparing with all images costs more than asking the solver.
const MOST_ELEMENTS: u64 = 1 << 16;

/// The work between two looks at the solver's limits.
const CREDIT: usize = 1 << 12;

#[derive(Clone, Copy)]
struct Digit {
    point: u32,
    /// The twin before the point, or the point itself.
    twin: u32,
}

pub(super) struct Orderly {
    wanted: Wanted,
    digits: Vec<Digit>,
    /// The number of straight elements.
    order: usize,
    /// By digit and then by element, the identity first: the place value of the digit's image.
    place_values: Vec<u64>,
    /// By depth and then by element: the image of the digits that are moved.
    images: Vec<u64>,
    /// For each digit that is moved: the element that last refuted a child there, which is likely to do so again.
    refuters: Vec<usize>,
    /// The digits that are not 0, ascending.
    path: Vec<usize>,
    /// The digit and the color of the child to try next.
    next: (usize, u32),
    credit: usize,
}

impl Orderly {
    /// `None` if the group or the colorings are too large. There must be two colors or more.
    pub fn new(group: &Automorphisms, wanted: Wanted, solver: &mut Solver) -> Result<Option<Self>> {
        let (degree, base) = (group.orbits().len(), u64::from(wanted.colors));
        if degree > MOST_POINTS && group.generators().len() > 0 {
            return Ok(None);
        }
        let twins = Twins::new(group)?;
        let (moved, fixed) = twins.moved_and_fixed(group)?;
        let order = twins.count_straight(group)?;
        if order > MOST_ELEMENTS || u128::from(base).checked_pow(moved.len() as u32).is_none_or(|count| count > 1 << 64)
        {
            return Ok(None);
        }
        let (order, depths) = (order as usize, wanted.most.min(moved.len()) + 1);
        let bytes = order * (8 * (moved.len() + depths) + 4 * size_of::<Element>());
        if bytes > solver.options.max_bytes.saturating_sub(solver.memory_usage()) {
            return Ok(None);
        }
        let mut place_values = fallible::with_capacity(moved.len() * order)?;
        if order > 1 {
            let mut powers = [0; MOST_POINTS];
            (0..).zip(moved.iter().rev()).for_each(|(exponent, &point)| powers[point] = base.pow(exponent));
            let elements = twins.list_straight(group, order, solver)?;
            for &point in &moved {
                place_values.extend(elements.iter().map(|element| powers[usize::from(element[point])]));
            }
        }
        let digits = moved.iter().chain(&fixed).map(|&point| Digit { point: point as u32, twin: twins.before[point] });
        Ok(Some(Self {
            wanted,
            digits: fallible::collect(digits)?,
            order,
            place_values,
            images: fallible::filled(depths * order, 0)?,
            refuters: fallible::filled(moved.len(), 0)?,
            path: fallible::with_capacity(degree)?,
            next: (0, 1),
            credit: 0,
        }))
    }

    /// Turns `colors` into the next coloring, and tells whether there was one.
    #[inline]
    pub fn advance(&mut self, colors: &mut [u32], solver: &mut Solver) -> Result<bool> {
        // Most steps are shorter than the start of a call.
        if let Some(found) = self.spend_credit(colors) {
            return Ok(found);
        }
        solver.as_one_call(|solver| {
            loop {
                self.credit = CREDIT.max(self.order);
                solver.tick(self.credit)?;
                if let Some(found) = self.spend_credit(colors) {
                    return Ok(found);
                }
            }
        })
    }

    /// `None` if the credit ran out first.
    #[inline]
    fn spend_credit(&mut self, colors: &mut [u32]) -> Option<bool> {
        while self.credit > 0 {
            self.credit -= 1;
            let ((digit, color), depth) = (self.next, self.path.len());
            if depth == self.wanted.most || digit + self.wanted.least.saturating_sub(depth + 1) >= colors.len() {
                let Some(digit) = self.path.pop() else { return Some(false) };
                self.next = (digit, core::mem::take(&mut colors[self.digits[digit].point as usize]) + 1);
                continue;
            }
            let Digit { point, twin } = self.digits[digit];
            if color == self.wanted.colors || twin != point && color > colors[twin as usize] {
                self.next = (digit + 1, 1);
            } else if digit >= self.refuters.len() || self.is_greatest(digit, color.into()) {
                self.path.push(digit);
                (colors[point as usize], self.next) = (color, (digit + 1, 1));
                if self.path.len() >= self.wanted.least {
                    return Some(true);
                }
            } else {
                self.next = (digit, color + 1);
            }
        }
        None
    }

    /// Tests a child, and writes its images if it passes.
    #[inline]
    fn is_greatest(&mut self, digit: usize, color: u64) -> bool {
        let (parent, child) = self.images[self.path.len() * self.order..][..2 * self.order].split_at_mut(self.order);
        let place_values = &self.place_values[digit * self.order..][..self.order];
        let (own, refuter) = (parent[0] + color * place_values[0], &mut self.refuters[digit]);
        if parent[*refuter] + color * place_values[*refuter] > own {
            return false;
        }
        let greater = child.iter_mut().zip(&*parent).zip(place_values).position(|((child, parent), place_value)| {
            *child = parent + color * place_value;
            *child > own
        });
        self.credit = self.credit.saturating_sub(greater.unwrap_or(self.order));
        *refuter = greater.unwrap_or(*refuter);
        greater.is_none()
    }
}
