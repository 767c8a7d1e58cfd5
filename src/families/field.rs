//! Finite fields, by tables of logarithms.

use alloc::vec::Vec;

use crate::{Error, fallible};

/// The field of p^k elements. An element is a polynomial over GF(p), written as a number in base p.
pub(super) struct Field {
    characteristic: usize,
    /// The powers of a primitive element.
    powers: Vec<usize>,
    logarithms: Vec<usize>,
}

/// The prime of which `order` is a positive power.
pub(super) fn characteristic(order: usize) -> Option<usize> {
    let prime = (2..=order.isqrt()).find(|&divisor| order.is_multiple_of(divisor)).unwrap_or(order);
    (order >= 2 && prime.pow(order.ilog(prime)) == order).then_some(prime)
}

impl Field {
    pub(super) fn new(order: usize) -> Result<Self, Error> {
        let no_field = Error::Invalid { cause: "the order must be a prime power" };
        let mut field = Self {
            characteristic: characteristic(order).ok_or(no_field)?,
            powers: fallible::filled(order - 1, 0)?,
            logarithms: fallible::filled(order, 0)?,
        };
        if (1..order).any(|remainder| field.tabulate(remainder)) { Ok(field) } else { Err(no_field) }
    }

    /// Lists the powers of x under the rule x^k = `remainder`, and tells whether x has order p^k − 1.
    /// Then every nonzero element is a unit, so the ring is a field.
    fn tabulate(&mut self, remainder: usize) -> bool {
        let (prime, units) = (self.characteristic, self.powers.len());
        let leading = (units + 1) / prime;
        let mut power = 1;
        for exponent in 0..units {
            (self.powers[exponent], self.logarithms[power]) = (power, exponent);
            power = self.add_multiple(power % leading * prime, power / leading, remainder);
            if power == 1 {
                return exponent + 1 == units;
            }
        }
        false
    }

    /// `a + scalar * b`, for a scalar in the prime field.
    fn add_multiple(&self, mut a: usize, scalar: usize, mut b: usize) -> usize {
        let prime = self.characteristic;
        let (mut sum, mut place) = (0, 1);
        while a > 0 || b > 0 {
            sum += ((a as u64 + scalar as u64 * b as u64) % prime as u64) as usize * place;
            (a, b, place) = (a / prime, b / prime, place * prime);
        }
        sum
    }

    pub(super) fn add(&self, a: usize, b: usize) -> usize {
        self.add_multiple(a, 1, b)
    }

    pub(super) fn subtract(&self, a: usize, b: usize) -> usize {
        self.add_multiple(a, self.characteristic - 1, b)
    }

    pub(super) fn multiply(&self, a: usize, b: usize) -> usize {
        if a == 0 || b == 0 { 0 } else { self.power(self.logarithms[a] + self.logarithms[b]) }
    }

    /// A power of the primitive element.
    pub(super) fn power(&self, exponent: usize) -> usize {
        self.powers[exponent % self.powers.len()]
    }

    /// Whether `a` is a nonzero square, in a field of odd order.
    pub(super) fn is_square(&self, a: usize) -> bool {
        a != 0 && self.logarithms[a].is_multiple_of(2)
    }
}
