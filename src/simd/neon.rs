//! NEON, on little-endian 64-bit ARM.
//!
//! Safety, for the whole file: it is compiled only where the target has NEON, which is all that the intrinsics ask.
//! Vectors are made from arrays of their own size, of integers that any bytes are valid for.

use core::{arch::aarch64::*, mem::transmute};

use super::Lanes;
#[cfg(feature = "alloc")]
use super::{AND, Block, Shuffle};

/// The instruction set of every such processor that runs an operating system.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon;

#[inline(always)]
fn bytes(lanes: [u8; 16]) -> uint8x16_t {
    // SAFETY: see the top of the file.
    unsafe { transmute(lanes) }
}

#[inline(always)]
fn halves(lanes: [u16; 8]) -> uint16x8_t {
    // SAFETY: see the top of the file.
    unsafe { transmute(lanes) }
}

/// A bit for each of the first `L` bytes, which are all ones or all zeros.
#[inline(always)]
fn gather_bits<const L: usize>(flags: [uint8x16_t; 4]) -> u64 {
    let places = bytes([1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    // SAFETY: see the top of the file.
    unsafe {
        let placed = |group: usize| if 16 * group < L { vandq_u8(flags[group], places) } else { vdupq_n_u8(0) };
        // Three rounds of sums of neighbors leave a byte for each eight lanes.
        let fours = vpaddq_u8(vpaddq_u8(placed(0), placed(1)), vpaddq_u8(placed(2), placed(3)));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
    }
}

/// Vector k holds byte k of each of up to sixteen rows.
#[inline(always)]
fn byte_planes(rows: &[u64]) -> [uint8x16_t; 8] {
    // SAFETY: see the top of the file.
    unsafe {
        let mut planes = [vdupq_n_u8(0); 8];
        for (pair, plane) in planes.iter_mut().enumerate() {
            let Some(&first) = rows.get(2 * pair) else { break };
            *plane = transmute::<[u64; 2], uint8x16_t>([first, rows.get(2 * pair + 1).copied().unwrap_or(0)]);
        }
        // Each round puts the even bytes of the whole before the odd ones.
        for _ in 0..3 {
            let before = planes;
            for (pair, &[first, second]) in before.as_chunks().0.iter().enumerate() {
                (planes[pair], planes[pair + 4]) = (vuzp1q_u8(first, second), vuzp2q_u8(first, second));
            }
        }
        planes
    }
}

/// The first `L` rows of the transpose of at most `L` rows.
#[inline(always)]
fn transpose<const L: usize>(rows: &[u64], columns: &mut [u64]) {
    // SAFETY: see the top of the file.
    unsafe {
        let mut planes = [[vdupq_n_u8(0); 8]; 4];
        for (planes, rows) in planes[..L / 16].iter_mut().zip(rows.chunks(16)) {
            *planes = byte_planes(rows);
        }
        for (byte, columns) in columns.chunks_mut(8).enumerate().take(L / 8) {
            for (bit, column) in columns.iter_mut().enumerate() {
                let flags = |group: usize| vtstq_u8(planes[group][byte], vdupq_n_u8(1 << bit));
                *column = gather_bits::<L>([flags(0), flags(1), flags(2), flags(3)]);
            }
        }
    }
}

impl Lanes for Neon {
    #[inline(never)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn column_sums<const L: usize>(self, rows: &[u64], weights: &[u16; L]) -> [u16; L] {
        let bits = [halves([1, 2, 4, 8, 16, 32, 64, 128]), halves([256, 512, 1024, 2048, 4096, 8192, 16384, 32768])];
        let mut result = [0; L];
        // SAFETY: see the top of the file.
        unsafe {
            let mut sums = [vdupq_n_u16(0); 8];
            for (&row, &weight) in rows.iter().zip(weights) {
                for (group, sum) in sums[..L / 8].iter_mut().enumerate() {
                    let joined = vtstq_u16(vdupq_n_u16((row >> (group / 2 * 16)) as u16), bits[group % 2]);
                    *sum = vaddq_u16(*sum, vandq_u16(joined, vdupq_n_u16(weight)));
                }
            }
            for (lanes, sum) in result.as_chunks_mut().0.iter_mut().zip(sums) {
                *lanes = transmute::<uint16x8_t, [u16; 8]>(sum);
            }
        }
        result
    }

    #[inline(always)]
    fn equal_lanes<const L: usize>(self, values: &[u16; L], value: u16) -> u64 {
        // SAFETY: see the top of the file.
        unsafe {
            let equal = |lanes| vreinterpretq_u8_u16(vceqq_u16(halves(lanes), vdupq_n_u16(value)));
            let mut flags = [vdupq_n_u8(0); 4];
            for (flags, &[low, high]) in flags.iter_mut().zip(values.as_chunks().0.as_chunks().0) {
                *flags = vuzp1q_u8(equal(low), equal(high));
            }
            gather_bits::<L>(flags)
        }
    }

    #[inline(always)]
    fn relabel<const L: usize>(self, rows: &[u64], new_of_old: &[u16; L], old_of_new: &[u8; L], image: &mut [u64]) {
        let used = crate::word::first_bits(rows.len());
        // SAFETY: see the top of the file.
        unsafe {
            // For each new column, the byte of a row that holds it, and its bit there.
            let mut sources = [(vdupq_n_u8(0), vdupq_n_u8(0)); 4];
            for (source, &old) in sources.iter_mut().zip(old_of_new.as_chunks().0) {
                let shifts = vreinterpretq_s8_u8(vandq_u8(bytes(old), vdupq_n_u8(7)));
                *source = (vshrq_n_u8::<3>(bytes(old)), vshlq_u8(vdupq_n_u8(1), shifts));
            }
            for (&row, &new) in rows.iter().zip(new_of_old) {
                let row = vreinterpretq_u8_u64(vdupq_n_u64(row));
                let flags = |group: usize| vtstq_u8(vqtbl1q_u8(row, sources[group].0), sources[group].1);
                image[usize::from(new)] = gather_bits::<L>([flags(0), flags(1), flags(2), flags(3)]) & used;
            }
        }
    }

    #[inline(always)]
    fn transpose(self, rows: &[u64], columns: &mut [u64]) {
        if rows.len() <= 16 { transpose::<16>(rows, columns) } else { transpose::<64>(rows, columns) }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn count_tile<const OPERATION: bool>(self, tile: &[Block], mask: &[u32]) -> Block {
        // SAFETY: see the top of the file.
        unsafe {
            let mut counts = [vdupq_n_u32(0); 4];
            for (tile, mask) in tile.chunks(Block::BYTE_SUMS).zip(mask.chunks(Block::BYTE_SUMS)) {
                let mut sums = [vdupq_n_u8(0); 4];
                for (&block, &word) in tile.iter().zip(mask) {
                    let word = vreinterpretq_u8_u32(vdupq_n_u32(word));
                    for (sum, bits) in sums.iter_mut().zip(transmute::<Block, [uint8x16_t; 4]>(block)) {
                        let combined = if OPERATION == AND { vandq_u8(bits, word) } else { veorq_u8(bits, word) };
                        *sum = vaddq_u8(*sum, vcntq_u8(combined));
                    }
                }
                for (count, sum) in counts.iter_mut().zip(sums) {
                    *count = vpadalq_u16(*count, vpaddlq_u8(sum));
                }
            }
            transmute::<[uint32x4_t; 4], Block>(counts)
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn add_hashes(self, sums: Block, counts: Block, center: u32, live: usize) -> Block {
        use crate::mix::{LANE_FACTOR, LANE_SHIFT};
        // SAFETY: see the top of the file.
        unsafe {
            let [mut sums, counts, lanes] =
                transmute::<[Block; 3], [[uint32x4_t; 4]; 3]>([sums, counts, Block::NUMBERS]);
            for (group, sum) in sums.iter_mut().enumerate() {
                let spread = vmulq_n_u32(vabdq_u32(counts[group], vdupq_n_u32(center)), LANE_FACTOR);
                let hashes = veorq_u32(spread, vshrq_n_u32::<{ LANE_SHIFT as i32 }>(spread));
                *sum = vaddq_u32(*sum, vandq_u32(hashes, vcltq_u32(lanes[group], vdupq_n_u32(live as u32))));
            }
            transmute::<[uint32x4_t; 4], Block>(sums)
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn moved_by_powers(self, first: &Shuffle, second: &Shuffle, degree: usize) -> u64 {
        match degree {
            ..=16 => moved_in::<1>(first, second),
            17..=32 => moved_in::<2>(first, second),
            _ => moved_in::<4>(first, second),
        }
    }
}

/// [`Lanes::moved_by_powers`] for a degree of at most `16 * GROUPS`.
#[cfg(feature = "alloc")]
#[inline(always)]
fn moved_in<const GROUPS: usize>(first: &Shuffle, second: &Shuffle) -> u64 {
    // SAFETY: see the top of the file.
    unsafe {
        let [first, second, identity] =
            transmute::<[Shuffle; 3], [[uint8x16_t; 4]; 3]>([*first, *second, Shuffle::identity()]);
        let then = |mut points: [uint8x16_t; 4], [a, b, c, d]: [uint8x16_t; 4]| {
            for points in &mut points[..GROUPS] {
                *points = match GROUPS {
                    1 => vqtbl1q_u8(a, *points),
                    2 => vqtbl2q_u8(uint8x16x2_t(a, b), *points),
                    _ => vqtbl4q_u8(uint8x16x4_t(a, b, c, d), *points),
                };
            }
            points
        };
        let product = then(first, second);
        let (mut images, mut moved) = (product, 0);
        for power in 0..4 {
            images = then(images, product);
            // Each fixed point takes one away.
            let mut counts = vdupq_n_u8(GROUPS as u8);
            for group in 0..GROUPS {
                counts = vaddq_u8(counts, vceqq_u8(images[group], identity[group]));
            }
            moved |= u64::from(vaddvq_u8(counts)) << (8 * power);
        }
        moved
    }
}
