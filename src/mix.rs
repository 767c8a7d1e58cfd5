//! Integer mixing for traces and invariants, and the random numbers that steer the search.
//!
//! The mixers order the search tree, so changing one changes the canonical forms.

/// Scrambles a value, so that sums of results tell multisets apart.
#[inline(always)]
pub(crate) const fn mix(value: u64) -> u64 {
    let spread = value.wrapping_add(0x2545_f491_4f6c_dd1d).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

/// [`mix`] of an ordered pair.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) const fn mix_pair(first: usize, second: usize) -> u64 {
    mix(((first as u64) << 32).wrapping_add(second as u64))
}

/// A cheaper [`mix`] for the innermost loops. Its sums still need one.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) const fn mix_cheaply(value: u64) -> u64 {
    let spread = value.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    spread ^ spread >> 29
}

pub(crate) const LANE_FACTOR: u32 = 0x9e37_79b1;
pub(crate) const LANE_SHIFT: u32 = 13;

/// [`mix`] for small counts in 32-bit vector lanes.
#[inline(always)]
pub(crate) const fn mix_lane(count: u32) -> u32 {
    let spread = count.wrapping_mul(LANE_FACTOR);
    spread ^ spread >> LANE_SHIFT
}

/// A small generator of random numbers. No answer depends on it.
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
pub(crate) struct Random(pub u64);

#[cfg(feature = "alloc")]
impl Random {
    /// A number below `bound`, which must be positive and fit 32 bits.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x632b_e59b_d9b4_e019);
        (((mix(self.0) >> 32) * bound as u64) >> 32) as usize
    }
}
