//! A group order kept as factors, so that a solve needs no big integers.

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::multiply::multiply;
use crate::{Result, meter::Meter};

#[derive(Clone, Default)]
pub(crate) struct Order {
    /// Each holds as many factors as fit.
    pub words: Vec<u64>,
}

impl Order {
    /// Becomes 1.
    pub fn reset(&mut self) {
        self.words.clear();
    }

    #[inline]
    pub fn multiply(&mut self, factor: u64, meter: &mut Meter) -> Result<()> {
        match self.words.last_mut().and_then(|last| Some((last.checked_mul(factor)?, last))) {
            Some((product, last)) => *last = product,
            None => meter.push(&mut self.words, factor)?,
        }
        Ok(())
    }

    pub fn multiply_by(&mut self, other: &Self, meter: &mut Meter) -> Result<()> {
        other.words.iter().try_for_each(|&word| self.multiply(word, meter))
    }

    pub fn to_big(&self) -> BigUint {
        product(self.words.iter().copied())
    }
}

/// Multiplies along a balanced tree, which keeps the operands of equal size.
pub(crate) fn product(factors: impl Iterator<Item = u64>) -> BigUint {
    /// Below this many words, multiplying in place by one word at a time is faster.
    const LEAF_WORDS: u64 = 32;
    if cfg!(target_os = "none") {
        // Long multiplication takes 12 KiB of flash, and a factor of 64 bits would link it.
        return factors.fold(BigUint::from(1u8), |product, factor| {
            ((&product * (factor >> 32) as u32) << 32u8) + product * factor as u32
        });
    }
    let (mut subtrees, mut leaf) = (Vec::<BigUint>::new(), BigUint::from(1u8));
    for factor in factors {
        leaf *= factor;
        if leaf.bits() > 64 * LEAF_WORDS {
            while let Some(sibling) = subtrees.pop_if(|top| top.bits() < leaf.bits() + leaf.bits() / 2) {
                leaf = multiply(&leaf, &sibling);
            }
            subtrees.push(core::mem::replace(&mut leaf, BigUint::from(1u8)));
        }
    }
    subtrees.into_iter().rfold(leaf, |product, subtree| multiply(&product, &subtree))
}
