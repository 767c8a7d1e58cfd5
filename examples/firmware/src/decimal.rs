//! Big integers in decimal, in little flash.

extern crate alloc;

use alloc::vec::Vec;
use core::fmt;

use isotrace::BigUint;

/// Prints by short division. `BigUint`'s own `Display` links long multiplication and division.
pub struct Decimal(pub BigUint);

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const BASE: u64 = 1_000_000_000;
        // Both lists start with the least significant.
        let (mut words, mut groups) = (self.0.to_u32_digits(), Vec::new());
        while !words.is_empty() {
            let remainder = words.iter_mut().rfold(0, |remainder, word| {
                let part = remainder << 32 | u64::from(*word);
                *word = (part / BASE) as u32;
                part % BASE
            });
            groups.push(remainder as u32);
            words.pop_if(|top| *top == 0);
        }
        write!(f, "{}", groups.pop().unwrap_or(0))?;
        groups.iter().rev().try_for_each(|group| write!(f, "{group:09}"))
    }
}
