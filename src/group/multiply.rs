//! Products of very long integers by the number-theoretic transform.
//!
//! A million twins have an order of 18 million bits. num-bigint's Toom-3 would spend longer on that than the
//! solver does on the graph, and grow faster.

use alloc::vec::Vec;

use num_bigint::BigUint;

/// 2⁶⁴ − 2³² + 1, in which 7 generates the units and 2⁶⁴ ≡ 2³² − 1.
const PRIME: u64 = 0xffff_ffff_0000_0001;
const WRAP: u64 = 0xffff_ffff;

/// The transform pays from factors of this many bits. Up to the second size, no sum of digit products wraps.
const SIZES: core::ops::Range<u64> = 1 << 16..1 << 34;

/// A transform up to this long fits the second-level cache.
const BLOCK: usize = 1 << 14;

pub(super) fn multiply(left: &BigUint, right: &BigUint) -> BigUint {
    // A module of WebAssembly is better off without the code.
    if cfg!(target_family = "wasm") || !(SIZES.contains(&left.bits()) && SIZES.contains(&right.bits())) {
        return left * right;
    }
    // The widest digits whose products, summed over the shorter factor, stay below 2⁶³.
    let shorter = left.bits().min(right.bits());
    let width = (16..=26).rfind(|width| shorter.div_ceil(*width) <= 1 << (63 - 2 * width)).unwrap_or(16);
    let len = ((left.bits().div_ceil(width) + right.bits().div_ceil(width)) as usize).next_power_of_two();
    let roots = roots(len);
    let [mut product, other] = [left, right].map(|factor| {
        let mut digits = regroup(factor.iter_u32_digits().map(u64::from), 32, width, len);
        digits.resize(len, 0);
        transform(&mut digits, &roots);
        digits
    });
    let scale = power(len as u64, PRIME - 2);
    product.iter_mut().zip(other).for_each(|(own, other)| *own = times(times(*own, other), scale));
    transform_back(&mut product, &roots);
    // Going back with the same roots negates the indices.
    product[1..].reverse();
    BigUint::new(regroup(product.into_iter(), width, 32, len).into_iter().map(|digit| digit as u32).collect())
}

/// The digits of `to` bits of the sum of `values[i] << (i * from)`.
fn regroup(values: impl Iterator<Item = u64>, from: u64, to: u64, capacity: usize) -> Vec<u64> {
    let (mut digits, mut pending, mut count) = (Vec::with_capacity(capacity + 8), 0u128, 0);
    for value in values.chain([0; 4]) {
        pending += u128::from(value) << count;
        count += from;
        while count >= to {
            digits.push(pending as u64 & ((1 << to) - 1));
            (pending, count) = (pending >> to, count - to);
        }
    }
    digits
}

/// Entry `half + k` is the k-th power of a primitive root of order `2 * half`.
fn roots(len: usize) -> Vec<u64> {
    let mut roots = alloc::vec![1; len];
    for half in (1..len.ilog2()).map(|level| 1usize << level) {
        let root = power(7, (PRIME - 1) / (2 * half as u64));
        for index in half / 2..half {
            (roots[2 * index], roots[2 * index + 1]) = (roots[index], times(roots[index], root));
        }
    }
    roots
}

/// From natural to bit-reversed order.
fn transform(values: &mut [u64], roots: &[u64]) {
    let butterfly = |low, high, root| (plus(low, high), times(minus(low, high), root));
    let halves = || (0..values.len().ilog2()).rev().map(|level| 1 << level);
    let (long, short): (Vec<usize>, Vec<usize>) = halves().partition(|&half| half >= BLOCK);
    long.iter().for_each(|&half| pass(values, half, roots, butterfly));
    values.chunks_mut(BLOCK).for_each(|block| short.iter().for_each(|&half| pass(block, half, roots, butterfly)));
}

/// From bit-reversed to natural order.
fn transform_back(values: &mut [u64], roots: &[u64]) {
    let butterfly = |low, high, root| (plus(low, times(high, root)), minus(low, times(high, root)));
    let (long, short): (Vec<usize>, Vec<usize>) =
        (0..values.len().ilog2()).map(|level| 1 << level).partition(|&half| half >= BLOCK);
    values.chunks_mut(BLOCK).for_each(|block| short.iter().for_each(|&half| pass(block, half, roots, butterfly)));
    long.iter().for_each(|&half| pass(values, half, roots, butterfly));
}

fn pass(values: &mut [u64], half: usize, roots: &[u64], butterfly: impl Fn(u64, u64, u64) -> (u64, u64)) {
    for block in values.chunks_exact_mut(2 * half) {
        let (lows, highs) = block.split_at_mut(half);
        for ((low, high), &root) in lows.iter_mut().zip(highs).zip(&roots[half..]) {
            (*low, *high) = butterfly(*low, *high, root);
        }
    }
}

#[inline]
fn minus(left: u64, right: u64) -> u64 {
    let (difference, borrowed) = left.overflowing_sub(right);
    difference.wrapping_sub(core::hint::select_unpredictable(borrowed, WRAP, 0))
}

#[inline]
fn plus(left: u64, right: u64) -> u64 {
    minus(left, PRIME - right)
}

#[inline]
fn times(left: u64, right: u64) -> u64 {
    let product = u128::from(left) * u128::from(right);
    let (low, middle, high) = (product as u64, (product >> 64) as u64 & WRAP, (product >> 96) as u64);
    // 2⁹⁶ ≡ −1.
    plus(minus(low.min(low.wrapping_sub(PRIME)), high), middle * WRAP)
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..64).rfold(1, |result, bit| times(times(result, result), if exponent >> bit & 1 == 1 { base } else { 1 }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mix::mix;

    #[test]
    fn the_transform_agrees_with_num_bigint() {
        let random = |words: u64| BigUint::new((0..words).map(|word| (mix(word ^ words) >> 32) as u32).collect());
        // All ones gives the largest sums of digit products.
        let ones = |bits: u64| (BigUint::from(1u8) << bits) - 1u8;
        for (left, right) in [
            (random(2100), random(2500)),
            (random(2049), random(20_000)),
            (ones(204_800), ones(204_800)),
            (ones(102_400), ones(102_400)),
        ] {
            assert_eq!(multiply(&left, &right), &left * &right);
        }
    }
}
