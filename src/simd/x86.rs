//! Finding AVX2 and AVX-512, and the routines for the latter.
//!
//! Safety, for the whole file: an `Avx2` or an `Avx512` comes from `detect`, which checks every feature that their
//! methods use, or the former from the latter. Memory is touched only by `load` and `store`, which stay inside a slice.

use core::arch::x86_64::*;

use super::Lanes;
#[cfg(feature = "alloc")]
use super::{Block, Shuffle};

/// Declares a proof that the machine has these features.
macro_rules! instruction_set {
    ($name:ident: $($feature:tt),*) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name(());

        impl $name {
            #[inline]
            pub fn detect() -> Option<Self> {
                #[cfg(feature = "std")]
                let present = {
                    static PRESENT: std::sync::LazyLock<bool> =
                        std::sync::LazyLock::new(|| $(std::is_x86_feature_detected!($feature))&&*);
                    *PRESENT
                };
                #[cfg(not(feature = "std"))]
                let present = cfg!(all($(target_feature = $feature),*));
                present.then_some(Self(()))
            }

            #[inline(never)]
            $(#[target_feature(enable = $feature)])*
            pub(super) fn call<R>(body: impl FnOnce() -> R) -> R {
                body()
            }
        }
    };
}

/// The methods of [`Lanes`] that need no more than AVX2.
macro_rules! shared_lanes {
    () => {
        #[inline(always)]
        fn run<R>(self, body: impl FnOnce() -> R) -> R {
            // SAFETY: `self` proves the features.
            unsafe { Self::call(body) }
        }

        #[cfg(feature = "alloc")]
        #[inline(always)]
        fn extract(self, word: u64, mask: u64) -> u64 {
            // SAFETY: `self` proves the features.
            unsafe { _pext_u64(word, mask) }
        }
    };
}
pub(super) use shared_lanes;

instruction_set!(Avx2: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
instruction_set!(Avx512: "avx2", "bmi1", "bmi2", "lzcnt", "popcnt", "avx512f", "avx512bw", "avx512dq", "avx512vl",
    "avx512vbmi", "avx512bitalg", "avx512vpopcntdq");

/// The integers that any bytes are valid for.
trait Plain: Copy {}
impl Plain for u8 {}
impl Plain for u16 {}
impl Plain for u32 {}

impl Avx512 {
    /// The first 64 bytes of a slice, padded with zeros.
    #[inline(always)]
    fn load<T: Plain>(self, items: &[T]) -> __m512i {
        let (source, bytes) = (items.as_ptr(), size_of_val(items));
        // SAFETY: `self` proves the features, and each arm reads at most `bytes` bytes.
        unsafe {
            match bytes {
                64.. => _mm512_loadu_si512(source.cast()),
                32 => _mm512_zextsi256_si512(_mm256_loadu_si256(source.cast())),
                16 => _mm512_zextsi128_si512(_mm_loadu_si128(source.cast())),
                _ => _mm512_maskz_loadu_epi8((1 << bytes) - 1, source.cast()),
            }
        }
    }

    /// Fills a slice of 16 or 32 lanes.
    #[inline(always)]
    fn store(self, vector: __m512i, lanes: &mut [u16]) {
        assert!(lanes.len() >= 16);
        // SAFETY: `self` proves the features, and each arm writes at most the slice.
        unsafe {
            match lanes.len() {
                32.. => _mm512_storeu_si512(lanes.as_mut_ptr().cast(), vector),
                _ => _mm256_storeu_si256(lanes.as_mut_ptr().cast(), _mm512_castsi512_si256(vector)),
            }
        }
    }
}

impl Lanes for Avx512 {
    #[cfg(feature = "alloc")]
    const UNROLLS: bool = true;

    shared_lanes!();

    #[inline(always)]
    fn column_sums<const L: usize>(self, rows: &[u64], weights: &[u16; L]) -> [u16; L] {
        let mut result = [0; L];
        // SAFETY: `self` proves the features.
        unsafe {
            if L == 16 {
                let mut sum = _mm256_setzero_si256();
                for (&row, &weight) in rows.iter().zip(weights) {
                    sum = _mm256_mask_add_epi16(sum, row as u16, sum, _mm256_set1_epi16(weight as i16));
                }
                self.store(_mm512_castsi256_si512(sum), &mut result);
                return result;
            }
            let mut sums = [_mm512_setzero_si512(); 2];
            for (&row, &weight) in rows.iter().zip(weights) {
                for (half, sum) in sums.iter_mut().enumerate().take(L.div_ceil(32)) {
                    *sum = _mm512_mask_add_epi16(
                        *sum,
                        (row >> (32 * half)) as u32,
                        *sum,
                        _mm512_set1_epi16(weight as i16),
                    );
                }
            }
            for (lanes, sum) in result.chunks_mut(32).zip(sums) {
                self.store(sum, lanes);
            }
        }
        result
    }

    #[inline(always)]
    fn ranks<const L: usize>(self, keys: &[u16; L], len: usize) -> [u16; L] {
        if L == 16 {
            return Avx2(()).ranks(keys, len);
        }
        let mut result = [0; L];
        // SAFETY: `self` proves the features.
        unsafe {
            let own = [self.load(keys), self.load(&keys[L.min(32)..])];
            let (mut ranks, one) = ([_mm512_setzero_si512(); 2], _mm512_set1_epi16(1));
            for &other in keys.iter().take(len) {
                for (rank, own) in ranks.iter_mut().zip(own).take(L.div_ceil(32)) {
                    *rank = _mm512_mask_add_epi16(
                        *rank,
                        _mm512_cmpgt_epu16_mask(own, _mm512_set1_epi16(other as i16)),
                        *rank,
                        one,
                    );
                }
            }
            for (lanes, rank) in result.chunks_mut(32).zip(ranks) {
                self.store(rank, lanes);
            }
        }
        result
    }

    #[inline(always)]
    fn equal_lanes<const L: usize>(self, values: &[u16; L], value: u16) -> u64 {
        let mut mask = 0;
        for (half, lanes) in values.chunks(32).enumerate() {
            // SAFETY: `self` proves the features.
            let equal = unsafe { _mm512_cmpeq_epi16_mask(self.load(lanes), _mm512_set1_epi16(value as i16)) };
            mask |= u64::from(equal) << (32 * half);
        }
        mask & u64::MAX >> (64 - L)
    }

    #[inline(always)]
    fn relabel<const L: usize>(self, rows: &[u64], new_of_old: &[u16; L], old_of_new: &[u8; L], image: &mut [u64]) {
        let (sources, used) = (self.load(old_of_new), crate::word::first_bits(rows.len()));
        for (&row, &new) in rows.iter().zip(new_of_old) {
            // SAFETY: `self` proves the features.
            image[usize::from(new)] =
                unsafe { _mm512_mask_bitshuffle_epi64_mask(used, _mm512_set1_epi64(row as i64), sources) };
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn count_tile<const OPERATION: bool>(self, tile: &[Block], mask: &[u32]) -> Block {
        // SAFETY: `self` proves the features, and any bytes are a valid block.
        unsafe {
            let mut counts = _mm512_setzero_si512();
            for (block, &word) in tile.iter().zip(mask) {
                let (bits, word) = (self.load(&block.0), _mm512_set1_epi32(word as i32));
                let combined =
                    if OPERATION == super::AND { _mm512_and_si512(bits, word) } else { _mm512_xor_si512(bits, word) };
                counts = _mm512_add_epi32(counts, _mm512_popcnt_epi32(combined));
            }
            Block(core::mem::transmute::<__m512i, [u32; 16]>(counts))
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn add_hashes(self, sums: Block, counts: Block, center: u32, live: usize) -> Block {
        use crate::mix::{LANE_FACTOR, LANE_SHIFT};
        // SAFETY: `self` proves the features, and any bytes are a valid block.
        unsafe {
            let distances = _mm512_abs_epi32(_mm512_sub_epi32(self.load(&counts.0), _mm512_set1_epi32(center as i32)));
            let spread = _mm512_mullo_epi32(distances, _mm512_set1_epi32(LANE_FACTOR as i32));
            let (sums, hashes) =
                (self.load(&sums.0), _mm512_xor_si512(spread, _mm512_srli_epi32::<LANE_SHIFT>(spread)));
            let sums = _mm512_mask_add_epi32(sums, ((1u32 << live) - 1) as u16, sums, hashes);
            Block(core::mem::transmute::<__m512i, [u32; 16]>(sums))
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn moved_by_powers(self, first: &Shuffle, second: &Shuffle, _: usize) -> u64 {
        let (identity, mut moved) = (self.load(&Shuffle::identity().0), 0);
        // SAFETY: `self` proves the features.
        unsafe {
            let product = _mm512_permutexvar_epi8(self.load(&first.0), self.load(&second.0));
            let mut images = product;
            for power in 0..4 {
                images = _mm512_permutexvar_epi8(images, product);
                moved += u64::from(_mm512_cmpneq_epi8_mask(images, identity).count_ones()) << (8 * power);
            }
        }
        moved
    }
}
