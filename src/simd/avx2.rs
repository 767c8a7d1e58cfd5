//! AVX2.
//!
//! Safety, for the whole file: holding an `Avx2` proves every feature that the intrinsics ask. Vectors are made from
//! arrays of their own size, of integers that any bytes are valid for. No closure calls an intrinsic, since it would
//! be compiled without those features.

use core::{arch::x86_64::*, mem::transmute};

#[cfg(feature = "alloc")]
use super::{AND, Block, Shuffle};
use super::{Lanes, each_lane, x86::Avx2};

impl Avx2 {
    #[inline(always)]
    fn load(self, lanes: [u16; 16]) -> __m256i {
        // SAFETY: see the top of the file.
        unsafe { transmute(lanes) }
    }

    #[inline(always)]
    fn store<const L: usize>(self, vectors: [__m256i; 4]) -> [u16; L] {
        let mut result = [0; L];
        for (lanes, vector) in result.as_chunks_mut().0.iter_mut().zip(vectors) {
            // SAFETY: see the top of the file.
            *lanes = unsafe { transmute::<__m256i, [u16; 16]>(vector) };
        }
        result
    }

    /// The sixteen columns from `first` on of up to sixteen rows.
    #[inline(always)]
    fn transpose_square(self, rows: &[u64], first: usize) -> [u16; 16] {
        let mut columns = [0; 16];
        // SAFETY: see the top of the file. A masked load reads only the lanes that lie in `rows`.
        unsafe {
            let mut parts = [_mm256_setzero_si256(); 4];
            for (quarter, part) in parts.iter_mut().enumerate() {
                let left = _mm256_set1_epi64x(rows.len() as i64 - 4 * quarter as i64);
                let present = _mm256_cmpgt_epi64(left, _mm256_setr_epi64x(0, 1, 2, 3));
                let words = _mm256_maskload_epi64(rows.as_ptr().wrapping_add(4 * quarter).cast(), present);
                let shifted = _mm256_srl_epi64(words, _mm_cvtsi64_si128(first as i64));
                *part = _mm256_and_si256(shifted, _mm256_set1_epi64x(0xffff));
            }
            let packed =
                _mm256_packus_epi32(_mm256_packus_epi32(parts[0], parts[1]), _mm256_packus_epi32(parts[2], parts[3]));
            let in_order = _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
            let even_first = _mm_setr_epi8(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
            // The low bytes of all rows, and then the high ones.
            let mut planes = _mm256_permute4x64_epi64::<0xd8>(_mm256_shuffle_epi8(
                in_order,
                _mm256_set_m128i(even_first, even_first),
            ));
            for bit in (0..8).rev() {
                let tops = _mm256_movemask_epi8(planes) as u32;
                (columns[bit], columns[bit + 8]) = (tops as u16, (tops >> 16) as u16);
                planes = _mm256_add_epi8(planes, planes);
            }
        }
        columns
    }

    /// The images of 32 points under a permutation of `16 * TABLES` points.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn images<const TABLES: usize>(self, points: __m256i, permutation: [__m128i; 4]) -> __m256i {
        // SAFETY: see the top of the file.
        unsafe {
            let mut images = _mm256_setzero_si256();
            for (table, &entries) in permutation[..TABLES].iter().enumerate() {
                // The points of other tables get their top bit set, and so look up zero.
                let own = _mm256_xor_si256(points, _mm256_set1_epi8(16 * table as i8));
                let places = if TABLES == 1 { own } else { _mm256_adds_epu8(own, _mm256_set1_epi8(0x70)) };
                images = _mm256_or_si256(images, _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(entries), places));
            }
            images
        }
    }

    /// [`Lanes::moved_by_powers`] for a degree of at most `16 * TABLES`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn moved_in<const TABLES: usize>(self, first: &Shuffle, second: &Shuffle) -> u64 {
        let (points, mut moved) = (u64::MAX >> (64 - 16 * TABLES), 0);
        // SAFETY: see the top of the file.
        unsafe {
            let [mut images, identity] = transmute::<[Shuffle; 2], [[__m256i; 2]; 2]>([*first, Shuffle::identity()]);
            for images in &mut images[..TABLES.div_ceil(2)] {
                *images = self.images::<TABLES>(*images, transmute::<Shuffle, [__m128i; 4]>(*second));
            }
            let product = transmute::<[__m256i; 2], [__m128i; 4]>(images);
            for power in 0..4 {
                let mut fixed = 0;
                for (half, images) in images[..TABLES.div_ceil(2)].iter_mut().enumerate() {
                    *images = self.images::<TABLES>(*images, product);
                    let equal = _mm256_movemask_epi8(_mm256_cmpeq_epi8(*images, identity[half]));
                    fixed |= u64::from(equal as u32) << (32 * half);
                }
                moved |= u64::from((points & !fixed).count_ones()) << (8 * power);
            }
        }
        moved
    }
}

impl Lanes for Avx2 {
    super::x86::shared_lanes!();

    #[inline(always)]
    fn column_sums<const L: usize>(self, rows: &[u64], weights: &[u16; L]) -> [u16; L] {
        let bits = self.load(each_lane(|lane| 1 << lane));
        // SAFETY: see the top of the file.
        unsafe {
            let mut sums = [_mm256_setzero_si256(); 4];
            for (&row, &weight) in rows.iter().zip(weights) {
                for (group, sum) in sums[..L / 16].iter_mut().enumerate() {
                    let joined = _mm256_and_si256(_mm256_set1_epi16((row >> (16 * group)) as i16), bits);
                    *sum = _mm256_add_epi16(*sum, _mm256_sign_epi16(_mm256_set1_epi16(weight as i16), joined));
                }
            }
            // The last lane's bit is the sign, so that lane has summed the negatives.
            for sum in &mut sums {
                *sum = _mm256_sign_epi16(*sum, bits);
            }
            self.store(sums)
        }
    }

    #[inline(always)]
    fn ranks<const L: usize>(self, keys: &[u16; L], len: usize) -> [u16; L] {
        // The only comparison is signed.
        let keys: [u16; L] = each_lane(|lane| keys[lane] ^ 0x8000);
        // SAFETY: see the top of the file.
        unsafe {
            let mut ranks = [_mm256_setzero_si256(); 4];
            for &other in keys.iter().take(len) {
                for (rank, &own) in ranks.iter_mut().zip(keys.as_chunks().0) {
                    *rank =
                        _mm256_sub_epi16(*rank, _mm256_cmpgt_epi16(self.load(own), _mm256_set1_epi16(other as i16)));
                }
            }
            self.store(ranks)
        }
    }

    #[inline(always)]
    fn equal_lanes<const L: usize>(self, values: &[u16; L], value: u16) -> u64 {
        // SAFETY: see the top of the file.
        unsafe {
            let (mut equal, mut mask) = ([_mm256_setzero_si256(); 4], 0);
            for (equal, &lanes) in equal.iter_mut().zip(values.as_chunks().0) {
                *equal = _mm256_cmpeq_epi16(self.load(lanes), _mm256_set1_epi16(value as i16));
            }
            for half in 0..L.div_ceil(32) {
                let flags = _mm256_permute4x64_epi64::<0xd8>(_mm256_packs_epi16(equal[2 * half], equal[2 * half + 1]));
                mask |= u64::from(_mm256_movemask_epi8(flags) as u32) << (32 * half);
            }
            mask
        }
    }

    #[inline(always)]
    fn relabel<const L: usize>(self, rows: &[u64], new_of_old: &[u16; L], old_of_new: &[u8; L], image: &mut [u64]) {
        let (used, mut padded) = (crate::word::first_bits(rows.len()), [0; 64]);
        padded[..L].copy_from_slice(old_of_new);
        // SAFETY: see the top of the file.
        unsafe {
            // For each new column, the byte of a row that holds it, and its bit there.
            let mut bytes = transmute::<[u8; 64], [__m256i; 2]>(padded);
            let mut bits = bytes;
            for (byte, bit) in bytes.iter_mut().zip(&mut bits) {
                *bit = _mm256_shuffle_epi8(_mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64), *byte);
                *byte = _mm256_and_si256(_mm256_srli_epi16::<3>(*byte), _mm256_set1_epi8(7));
            }
            for (&row, &new) in rows.iter().zip(new_of_old) {
                let mut word = 0;
                for half in 0..L.div_ceil(32) {
                    let picked = _mm256_shuffle_epi8(_mm256_set1_epi64x(row as i64), bytes[half]);
                    let flags = _mm256_cmpeq_epi8(_mm256_and_si256(picked, bits[half]), bits[half]);
                    word |= u64::from(_mm256_movemask_epi8(flags) as u32) << (32 * half);
                }
                image[usize::from(new)] = word & used;
            }
        }
    }

    #[inline(always)]
    fn transpose(self, rows: &[u64], columns: &mut [u64]) {
        for (across, columns) in columns.chunks_mut(16).enumerate() {
            let mut words = [0; 16];
            for (down, rows) in rows.chunks(16).enumerate() {
                for (word, part) in words.iter_mut().zip(self.transpose_square(rows, 16 * across)) {
                    *word |= u64::from(part) << (16 * down);
                }
            }
            columns.copy_from_slice(&words[..columns.len()]);
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn count_tile<const OPERATION: bool>(self, tile: &[Block], mask: &[u32]) -> Block {
        // SAFETY: see the top of the file.
        unsafe {
            let ones = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
            let (nibble, mut counts) = (_mm256_set1_epi8(15), [_mm256_setzero_si256(); 2]);
            for (tile, mask) in tile.chunks(Block::BYTE_SUMS).zip(mask.chunks(Block::BYTE_SUMS)) {
                let mut sums = [_mm256_setzero_si256(); 2];
                for (&block, &word) in tile.iter().zip(mask) {
                    let word = _mm256_set1_epi32(word as i32);
                    for (sum, bits) in sums.iter_mut().zip(transmute::<Block, [__m256i; 2]>(block)) {
                        let both =
                            if OPERATION == AND { _mm256_and_si256(bits, word) } else { _mm256_xor_si256(bits, word) };
                        let low = _mm256_shuffle_epi8(ones, _mm256_and_si256(both, nibble));
                        let high = _mm256_shuffle_epi8(ones, _mm256_and_si256(_mm256_srli_epi16::<4>(both), nibble));
                        *sum = _mm256_add_epi8(*sum, _mm256_add_epi8(low, high));
                    }
                }
                for (count, sum) in counts.iter_mut().zip(sums) {
                    let pairs = _mm256_maddubs_epi16(sum, _mm256_set1_epi8(1));
                    *count = _mm256_add_epi32(*count, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
                }
            }
            transmute::<[__m256i; 2], Block>(counts)
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn add_hashes(self, sums: Block, counts: Block, center: u32, live: usize) -> Block {
        use crate::mix::{LANE_FACTOR, LANE_SHIFT};
        // SAFETY: see the top of the file.
        unsafe {
            let [mut sums, counts, lanes] = transmute::<[Block; 3], [[__m256i; 2]; 3]>([sums, counts, Block::NUMBERS]);
            for (half, sum) in sums.iter_mut().enumerate() {
                let distances = _mm256_abs_epi32(_mm256_sub_epi32(counts[half], _mm256_set1_epi32(center as i32)));
                let spread = _mm256_mullo_epi32(distances, _mm256_set1_epi32(LANE_FACTOR as i32));
                let hashes = _mm256_xor_si256(spread, _mm256_srli_epi32::<{ LANE_SHIFT as i32 }>(spread));
                let is_live = _mm256_cmpgt_epi32(_mm256_set1_epi32(live as i32), lanes[half]);
                *sum = _mm256_add_epi32(*sum, _mm256_and_si256(hashes, is_live));
            }
            transmute::<[__m256i; 2], Block>(sums)
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn moved_by_powers(self, first: &Shuffle, second: &Shuffle, degree: usize) -> u64 {
        match degree {
            ..=16 => self.moved_in::<1>(first, second),
            17..=32 => self.moved_in::<2>(first, second),
            _ => self.moved_in::<4>(first, second),
        }
    }
}
