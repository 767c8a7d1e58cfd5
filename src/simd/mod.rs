//! Vector instructions, and the only unsafe code of the library.
//!
//! Each routine of [`Lanes`] has a portable default, written so that a compiler can vectorize it, and [`Lanes::run`]
//! compiles it for each instruction set. Intrinsics override some of them, and give the same results.

mod lanes;
#[cfg(test)]
mod tests;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod x86;

#[cfg(feature = "alloc")]
pub(crate) use lanes::{AND, Block, LANES, SHUFFLE_LEN, Shuffle, XOR};
pub(crate) use lanes::{Lanes, Portable};

/// An instruction set that this machine has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cpu {
    Portable(Portable),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(x86::Avx2),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512(x86::Avx512),
}

/// Evaluates an expression with `$lanes` bound to the [`Lanes`] of a [`Cpu`].
macro_rules! with_lanes {
    ($cpu:expr, |$lanes:ident| $body:expr) => {
        match $cpu {
            $crate::simd::Cpu::Portable($lanes) => $body,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $crate::simd::Cpu::Avx2($lanes) => $body,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            $crate::simd::Cpu::Avx512($lanes) => $body,
        }
    };
}
pub(crate) use with_lanes;

impl Cpu {
    pub const PORTABLE: Self = Self::Portable(Portable);

    /// The widest instruction set: found at run time with `std`, and at compile time without.
    #[inline]
    pub fn best() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(cpu) = x86::Avx512::detect().map(Self::Avx512).or_else(|| x86::Avx2::detect().map(Self::Avx2)) {
            return cpu;
        }
        Self::PORTABLE
    }

    /// Every instruction set that this machine has.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        let all = [Self::PORTABLE].into_iter();
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        let all = all.chain(x86::Avx2::detect().map(Self::Avx2)).chain(x86::Avx512::detect().map(Self::Avx512));
        all
    }
}

#[cfg(feature = "alloc")]
impl Cpu {
    pub fn choose(portable: bool) -> Self {
        if portable { Self::PORTABLE } else { Self::best() }
    }

    /// See [`Lanes::hash_quotients`].
    pub fn hash_quotients(self, permutations: &[[Shuffle; 2]], degree: usize) -> u64 {
        with_lanes!(self, |lanes| lanes.run(
            #[inline(always)]
            || lanes.hash_quotients(permutations, degree)
        ))
    }
}
