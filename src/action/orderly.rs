//! Orderly generation (Read, Faradžev): the shortcut for a small group and colorings that fit a word.
//!
//! Read as a number, the greatest coloring of an orbit stays the greatest of its own when its last nonzero digit is cleared.
//! So children add a digit further right, and each is compared with its images, at one addition for each element.

use alloc::vec::Vec;

use hashbrown::HashSet;

use super::colorings::Wanted;
use crate::{Automorphisms, Error, Result, Solver, fallible};

/// Beyond this, comparing with all images costs more than asking the solver.
const MOST_ELEMENTS: u64 = 1 << 16;

/// The work between two looks at the solver's limits.
const CREDIT: usize = 1 << 12;

type Element = [u8; u64::BITS as usize];

pub(super) struct Orderly {
    wanted: Wanted,
    order: usize,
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
        let order = group.order.words.iter().fold(1u64, |order, &word| order.saturating_mul(word));
        if order > MOST_ELEMENTS || u128::from(base).checked_pow(degree as u32).is_none_or(|count| count > 1 << 64) {
            return Ok(None);
        }
        let order = order as usize;
        let bytes = order * (8 * (degree + wanted.most + 1) + 4 * size_of::<Element>());
        if bytes > solver.options.max_bytes.saturating_sub(solver.memory_usage()) {
            return Ok(None);
        }
        let powers = fallible::collect((0..degree as u32).rev().map(|exponent| base.pow(exponent)))?;
        let elements = list_elements(group, order, solver)?;
        let mut place_values = fallible::with_capacity(degree * order)?;
        for point in 0..degree {
            place_values.extend(elements.iter().map(|element| powers[usize::from(element[point])]));
        }
        let (images, refuters) = (fallible::filled((wanted.most + 1) * order, 0)?, fallible::filled(degree, 0)?);
        let path = fallible::with_capacity(degree)?;
        Ok(Some(Self { wanted, order, place_values, images, refuters, path, next: (0, 1), credit: 0 }))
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
            let ((point, color), depth) = (self.next, self.path.len());
            if depth == self.wanted.most || point + self.wanted.least.saturating_sub(depth + 1) >= colors.len() {
                let Some(point) = self.path.pop() else { return Some(false) };
                self.next = self.after(point, core::mem::take(&mut colors[point]));
            } else if self.is_greatest(point, color.into()) {
                self.path.push(point);
                (colors[point], self.next) = (color, (point + 1, 1));
                if self.path.len() >= self.wanted.least {
                    return Some(true);
                }
            } else {
                self.next = self.after(point, color);
            }
        }
        None
    }

    #[inline]
    fn after(&self, point: usize, color: u32) -> (usize, u32) {
        if color + 1 < self.wanted.colors { (point, color + 1) } else { (point + 1, 1) }
    }

    /// Tests a child, and writes its images if it passes.
    #[inline]
    fn is_greatest(&mut self, point: usize, color: u64) -> bool {
        let (parent, child) = self.images[self.path.len() * self.order..][..2 * self.order].split_at_mut(self.order);
        let place_values = &self.place_values[point * self.order..][..self.order];
        let (own, refuter) = (parent[0] + color * place_values[0], &mut self.refuters[point]);
        if parent[*refuter] + color * place_values[*refuter] > own {
            self.credit -= 1;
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

/// All elements, the identity first. Each generator adds whole cosets of the group so far (Dimino's algorithm).
fn list_elements(group: &Automorphisms, order: usize, solver: &mut Solver) -> Result<Vec<Element>> {
    let (identity, degree): (Element, _) = (core::array::from_fn(|point| point as u8), group.orbits().len());
    let product = |first: &Element, second: &Element| {
        let mut product = identity;
        product.iter_mut().zip(&first[..degree]).for_each(|(image, &point)| *image = second[usize::from(point)]);
        product
    };
    let (mut elements, mut seen, mut generators) = (fallible::with_capacity(order)?, HashSet::new(), Vec::new());
    seen.try_reserve(order).map_err(|_| Error::OutOfMemory)?;
    elements.push(identity);
    seen.insert(identity);
    for generator in group.generators() {
        let mut images = identity;
        generator.moved().for_each(|(point, image)| images[point] = image as u8);
        fallible::push(&mut generators, images)?;
        let (subgroup, mut coset) = (elements.len(), 0);
        while coset < elements.len() {
            for generator in &generators {
                let leader = product(&elements[coset], generator);
                if !seen.contains(&leader) {
                    solver.tick(subgroup * degree)?;
                    for inner in 0..subgroup {
                        elements.push(product(&elements[inner], &leader));
                    }
                    seen.extend(&elements[elements.len() - subgroup..]);
                }
            }
            coset += subgroup;
        }
    }
    if elements.len() == order { Ok(elements) } else { Err(Error::Internal) }
}
