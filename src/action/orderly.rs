//! Orderly generation (Read, Faradžev): the shortcut for a group that is small apart from its twins.
//!
//! Read as a number, the greatest coloring of an orbit stays the greatest of its own when its last nonzero digit is cleared.
//! So children add a digit further right, and each is compared with its images, at one addition for each element.
//! The greatest coloring never rises within a class of twins, and among such colorings only straight elements matter.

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

pub(super) struct Orderly {
    wanted: Wanted,
    /// The number of straight elements. If it is 1, there are no images to keep.
    order: usize,
    twin_before: Vec<u32>,
    /// By point and then by element, the identity first: the place value of the point's image.
    place_values: Vec<u64>,
    /// By depth and then by element: the image of the coloring.
    images: Vec<u64>,
    /// By point: the element that last refuted a child there, which is likely to do so again.
    refuters: Vec<usize>,
    /// The points whose color is not 0, ascending.
    path: Vec<usize>,
    /// The point and the color of the child to try next.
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
        let order = twins.count_straight(group)?;
        let fits_a_word = u128::from(base).checked_pow(degree as u32).is_some_and(|count| count <= 1 << 64);
        if order > if fits_a_word { MOST_ELEMENTS } else { 1 } {
            return Ok(None);
        }
        let (order, mut place_values, mut images) = (order as usize, Vec::new(), Vec::new());
        if order > 1 {
            let bytes = order * (8 * (degree + wanted.most + 1) + 4 * size_of::<Element>());
            if bytes > solver.options.max_bytes.saturating_sub(solver.memory_usage()) {
                return Ok(None);
            }
            let powers = fallible::collect((0..degree as u32).rev().map(|exponent| base.pow(exponent)))?;
            let elements = twins.list_straight(group, order, solver)?;
            place_values = fallible::with_capacity(degree * order)?;
            for point in 0..degree {
                place_values.extend(elements.iter().map(|element| powers[usize::from(element[point])]));
            }
            images = fallible::filled((wanted.most + 1) * order, 0)?;
        }
        let (refuters, path) = (fallible::filled(degree, 0)?, fallible::with_capacity(degree)?);
        let twin_before = twins.before;
        Ok(Some(Self { wanted, order, twin_before, place_values, images, refuters, path, next: (0, 1), credit: 0 }))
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
            let ((point, color), depth) = (self.next, self.path.len());
            if depth == self.wanted.most || point + self.wanted.least.saturating_sub(depth + 1) >= colors.len() {
                let Some(point) = self.path.pop() else { return Some(false) };
                self.next = (point, core::mem::take(&mut colors[point]) + 1);
                continue;
            }
            let twin = self.twin_before[point] as usize;
            if color == self.wanted.colors || twin != point && color > colors[twin] {
                self.next = (point + 1, 1);
            } else if self.order == 1 || self.is_greatest(point, color.into()) {
                self.path.push(point);
                (colors[point], self.next) = (color, (point + 1, 1));
                if self.path.len() >= self.wanted.least {
                    return Some(true);
                }
            } else {
                self.next = (point, color + 1);
            }
        }
        None
    }

    /// Tests a child, and writes its images if it passes.
    #[inline]
    fn is_greatest(&mut self, point: usize, color: u64) -> bool {
        let (parent, child) = self.images[self.path.len() * self.order..][..2 * self.order].split_at_mut(self.order);
        let place_values = &self.place_values[point * self.order..][..self.order];
        let (own, refuter) = (parent[0] + color * place_values[0], &mut self.refuters[point]);
        if parent[*refuter] + color * place_values[*refuter] > own {
            return false;
        }
        let greater = child.iter_mut().zip(&*parent).zip(place_values).position(|((child, parent), place_value)| {
            *child = parent + color * place_value;
            *child > own
        });
        self.credit = self.credit.saturating_sub(1 + greater.unwrap_or(self.order));
        *refuter = greater.unwrap_or(*refuter);
        greater.is_none()
    }
}
