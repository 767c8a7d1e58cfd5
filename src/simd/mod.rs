//! Vector instructions, and the only unsafe code of the library.
//!
//! Each routine of [`Lanes`] has a portable default, written so that a compiler can vectorize it, and [`Lanes::run`]
//! compiles it for each instruction set. Intrinsics override some of them, and give the same results.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod avx2;
mod lanes;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
mod neon;
#[cfg(any(target_os = "none", test))]
mod scalar;
#[cfg(test)]
mod tests;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod x86;

pub(crate) use lanes::Lanes;
#[cfg(not(target_os = "none"))]
pub(crate) use lanes::Portable;
pub(crate) use lanes::each_lane;
#[cfg(feature = "alloc")]
pub(crate) use lanes::{AND, Block, LANES, SHUFFLE_LEN, Shuffle, XOR};
#[cfg(target_os = "none")]
pub(crate) use scalar::Scalar as Portable;

/// The widest vectors that this build may use. `ISOTRACE_VECTORS` narrows them, to measure other processors' code
/// or to build sooner.
#[allow(dead_code, reason = "some targets have no vectors to choose from")]
pub(crate) const MAX_BITS: usize = match option_env!("ISOTRACE_VECTORS") {
    None => 512,
    Some(name) => match name.as_bytes() {
        b"avx2" => 256,
        b"portable" => 0,
        _ => panic!("ISOTRACE_VECTORS is avx2 or portable"),
    },
};

/// An instruction set that this machine has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cpu {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(x86::Avx2),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512(x86::Avx512),
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon(neon::Neon),
}

/// Evaluates an expression with `$lanes` bound to the [`Lanes`] of a [`Cpu`]. Those too wide for the build are not compiled.
macro_rules! with_lanes {
    ($cpu:expr, |$lanes:ident| $body:expr) => {
        match $cpu {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $crate::simd::Cpu::Avx2($lanes) if const { $crate::simd::MAX_BITS >= 256 } => $body,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $crate::simd::Cpu::Avx512($lanes) if const { $crate::simd::MAX_BITS >= 512 } => $body,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            $crate::simd::Cpu::Neon($lanes) if const { $crate::simd::MAX_BITS >= 128 } => $body,
            _ => {
                let $lanes = $crate::simd::Portable;
                $body
            }
        }
    };
}
pub(crate) use with_lanes;

impl Cpu {
    pub const PORTABLE: Self = Self::Portable;

    /// The widest instruction set: found at run time with `std`, and at compile time without.
    #[inline]
    pub fn best() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        {
            if let Some(lanes) = x86::Avx512::detect().filter(|_| MAX_BITS >= 512) {
                return Self::Avx512(lanes);
            }
            if let Some(lanes) = x86::Avx2::detect().filter(|_| MAX_BITS >= 256) {
                return Self::Avx2(lanes);
            }
        }
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        if MAX_BITS >= 128 {
            return Self::Neon(neon::Neon);
        }
        Self::PORTABLE
    }

    /// Every instruction set that this machine has.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        let all = [Self::PORTABLE].into_iter();
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        let all = all.chain(x86::Avx2::detect().map(Self::Avx2)).chain(x86::Avx512::detect().map(Self::Avx512));
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        let all = all.chain([Self::Neon(neon::Neon)]);
        all
    }
}

#[cfg(feature = "alloc")]
impl Cpu {
    pub fn choose(portable: bool) -> Self {
        if portable { Self::PORTABLE } else { Self::best() }
    }

    /// Whether [`Lanes::extract`] is one instruction, rather than a loop over the mask.
    #[inline]
    pub fn extracts_bits(self) -> bool {
        cfg!(target_arch = "x86_64") && !matches!(self, Self::Portable)
    }

    /// Sums, over all pairs of the permutations, a term of [`Lanes::moved_by_powers`] for their quotient.
    /// Each permutation comes with its inverse, and fixes the points from `degree` on.
    pub fn sum_quotients(self, permutations: &[[Shuffle; 2]], degree: usize, term: impl Fn(u64) -> u64) -> u64 {
        with_lanes!(self, |lanes| lanes.run(
            #[inline(always)]
            || {
                let mut sum = 0u64;
                for (place, [forward, _]) in permutations.iter().enumerate() {
                    for [_, backward] in &permutations[..place] {
                        sum = sum.wrapping_add(term(lanes.moved_by_powers(forward, backward, degree)));
                    }
                }
                sum
            }
        ))
    }
}
