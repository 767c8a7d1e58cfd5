//! graph6 on byte slices, eight characters at a time.
//!
//! After the size, a line holds the matrix below the diagonal row by row, six bits to a character, high bit first.
//! digraph6 holds the whole matrix in the same way.

use super::{SmallGraph, first_bits};
use crate::{
    Error,
    simd::{Cpu, Lanes, with_lanes},
};

/// Added to six bits to make them printable.
const BIAS: u8 = 63;

const STRAY: Error = Error::Invalid { cause: "a graph6 line holds only the characters from ? to ~" };

/// Up to this many vertices, the lower triangle is 128 bits and the matrix four words, so both stay in registers.
const NARROW: usize = 16;

/// A byte in each of a word's eight places.
const fn each(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// The entries below the diagonal in so many rows.
const fn triangle(rows: usize) -> usize {
    rows * rows.saturating_sub(1) / 2
}

const fn body_len(vertex_count: usize) -> usize {
    triangle(vertex_count).div_ceil(6)
}

/// Reverses the low six bits of each byte.
#[inline(always)]
const fn mirror(word: u64) -> u64 {
    let word = (word & each(0b000_111)) << 3 | word >> 3 & each(0b000_111);
    (word & each(0b001_001)) << 2 | word & each(0b010_010) | word >> 2 & each(0b001_001)
}

/// Packs eight groups of six bits into 48.
#[inline(always)]
const fn squeeze(word: u64) -> u64 {
    let word = word & 0x003f_003f_003f_003f | word >> 2 & 0x0fc0_0fc0_0fc0_0fc0;
    let word = word & 0x0000_0fff_0000_0fff | word >> 4 & 0x00ff_f000_00ff_f000;
    word & 0x00ff_ffff | word >> 8 & 0xffff_ff00_0000
}

/// The inverse of [`squeeze`], on the low 48 bits.
#[inline(always)]
const fn spread(word: u64) -> u64 {
    let word = word & 0x00ff_ffff | (word & 0xffff_ff00_0000) << 8;
    let word = word & 0x0000_0fff_0000_0fff | (word & 0x00ff_f000_00ff_f000) << 4;
    word & 0x003f_003f_003f_003f | (word & 0x0fc0_0fc0_0fc0_0fc0) << 2
}

/// Takes the bits of up to eight characters off `body`. A character outside the alphabet leaves a one in `stray`.
#[inline(always)]
fn take_48(body: &mut &[u8], stray: &mut u64) -> u64 {
    let padding = each(BIAS).unbounded_shl(8 * body.len().min(8) as u32);
    let word = match (body.first_chunk(), body.first_chunk().zip(body.last_chunk())) {
        (Some(&eight), _) => u64::from_le_bytes(eight),
        (_, Some((&low, &high))) => {
            u64::from(u32::from_le_bytes(low)) | u64::from(u32::from_le_bytes(high)) << (8 * (body.len() - 4)) | padding
        }
        _ => body.iter().rfold(each(BIAS), |word, &byte| word << 8 | u64::from(byte)),
    };
    *body = body.get(8..).unwrap_or_default();
    let groups = word.wrapping_sub(each(BIAS));
    *stray |= groups & each(0xc0);
    squeeze(mirror(groups))
}

/// The characters for the low 48 bits.
#[inline(always)]
const fn spell_48(bits: u64) -> [u8; 8] {
    (mirror(spread(bits)) + each(BIAS)).to_le_bytes()
}

/// Unrolled by hand, which makes every shift a constant. The compiler keeps the loop, at three times the cost.
#[inline(always)]
fn each_narrow_row(mut visit: impl FnMut(usize)) {
    macro_rules! visit {
        ($($row:literal)*) => { $(visit($row);)* };
    }
    visit!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}

/// Transposes sixteen rows of sixteen bits, four to a word, by exchanging ever smaller blocks.
#[inline(always)]
fn transpose(mut words: [u64; 4]) -> [u64; 4] {
    for (upper, lower, shift, mask) in [
        (0, 2, 8, 0x00ff_00ff_00ff_00ff),
        (1, 3, 8, 0x00ff_00ff_00ff_00ff),
        (0, 1, 4, each(0x0f)),
        (2, 3, 4, each(0x0f)),
    ] {
        let difference = (words[upper] >> shift ^ words[lower]) & mask;
        (words[upper], words[lower]) = (words[upper] ^ difference << shift, words[lower] ^ difference);
    }
    for word in &mut words {
        for (shift, mask) in [(30, 0xcccc_cccc), (15, 0xaaaa_0000_aaaa)] {
            let difference = (*word >> shift ^ *word) & mask;
            *word ^= difference | difference << shift;
        }
    }
    words
}

/// Tells the compiler that the bits held between characters and rows of up to `N` fit one word, where they do.
#[inline(always)]
const fn narrow<const N: usize>(bits: u128) -> u128 {
    if N <= NARROW { bits as u64 as u128 } else { bits }
}

/// Reads the first `width(row)` ≤ `N` bits of each row, and tells whether all characters were of the alphabet.
#[inline(always)]
pub(crate) fn unpack<const N: usize>(mut body: &[u8], rows: &mut [u64], width: impl Fn(usize) -> usize) -> bool {
    let (mut bits, mut bit_count, mut stray) = (0u128, 0, 0);
    for (index, row) in rows.iter_mut().enumerate() {
        let width = width(index);
        while bit_count < width {
            bits |= narrow::<N>(u128::from(take_48(&mut body, &mut stray)) << (bit_count % 64));
            bit_count += 48;
        }
        *row = bits as u64 & first_bits(width);
        (bits, bit_count) = (narrow::<N>(bits) >> (width % (2 * N).next_power_of_two()), bit_count - width);
    }
    stray == 0
}

/// The inverse of [`unpack`]. The last eight characters are padded, and may be nothing but padding.
#[inline(always)]
pub(crate) fn pack<const N: usize>(rows: &[u64], width: impl Fn(usize) -> usize, mut emit: impl FnMut([u8; 8])) {
    let mut emit = |bits: u128| emit(spell_48(bits as u64));
    let (mut bits, mut bit_count) = (0u128, 0);
    for (index, row) in rows.iter().enumerate() {
        bits |= narrow::<N>(u128::from(row & first_bits(width(index))) << (bit_count % 64));
        bit_count += width(index);
        while bit_count >= 48 {
            emit(bits);
            (bits, bit_count) = (narrow::<N>(bits) >> 48, bit_count - 48);
        }
    }
    emit(bits);
}

impl<const N: usize> SmallGraph<N> {
    /// Reads one line of graph6, without a `>>graph6<<` header or a line end.
    ///
    /// ```
    /// use isotrace::SmallGraph;
    ///
    /// let petersen = SmallGraph::<10>::from_graph6(b"IheA@GUAo")?;
    /// assert_eq!(petersen.automorphisms().order().to_u128(), Some(120));
    /// let mut line = [0; 16];
    /// let len = petersen.write_graph6(&mut line)?;
    /// assert_eq!(&line[..len], b"IheA@GUAo");
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the line is malformed, or has more than `N` vertices.
    #[inline]
    pub fn from_graph6(line: &[u8]) -> Result<Self, Error> {
        let (size, body) = match line {
            [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
            [b'~', rest @ ..] => rest.split_at_checked(3),
            _ => line.split_at_checked(1),
        }
        .filter(|(size, _)| size.iter().all(|byte| (BIAS..=b'~').contains(byte)))
        .ok_or(Error::Invalid { cause: "a graph6 line must start with its number of vertices" })?;
        let count =
            size.iter().fold(0usize, |high, byte| high.saturating_mul(64).saturating_add(usize::from(byte - BIAS)));
        if count > N {
            return Err(Error::TooManyVertices { count, limit: N });
        }
        if body.len() != body_len(count) {
            return Err(Error::Invalid { cause: "the length of the graph6 line does not fit its number of vertices" });
        }
        if N <= NARROW {
            return Self::read_narrow(count, body);
        }
        let mut graph = Self::from_rows(count, false, [0; N]);
        with_lanes!(Cpu::best(), |lanes| lanes.run(
            #[inline(always)]
            || graph.read_body(lanes, body)
        ))?;
        Ok(graph)
    }

    #[inline(always)]
    fn read_narrow(count: usize, mut body: &[u8]) -> Result<Self, Error> {
        let (mut bits, mut stray, mut lower) = (0u128, 0, [0; 4]);
        for shift in [0, 48, 96] {
            if !body.is_empty() {
                bits |= u128::from(take_48(&mut body, &mut stray)) << shift;
            }
        }
        if stray != 0 {
            return Err(STRAY);
        }
        bits &= (1 << triangle(count)) - 1;
        each_narrow_row(
            #[inline(always)]
            |row| lower[row / 4] |= ((bits >> triangle(row)) as u64 & first_bits(row)) << (16 * (row % 4)),
        );
        let (upper, mut rows) = (transpose(lower), [0; N]);
        each_narrow_row(
            #[inline(always)]
            |row| {
                if let Some(slot) = rows.get_mut(row) {
                    *slot = (lower[row / 4] | upper[row / 4]) >> (16 * (row % 4)) & 0xffff;
                }
            },
        );
        Ok(Self::from_rows(count, false, rows))
    }

    /// Emits the characters of graph6 after the size, as [`pack`] does.
    #[inline(always)]
    pub(crate) fn pack_triangle(&self, mut emit: impl FnMut([u8; 8])) {
        if N > NARROW {
            return pack::<N>(self.input().rows, |row| row, emit);
        }
        let mut bits = 0u128;
        each_narrow_row(
            #[inline(always)]
            |row| bits |= u128::from(self.rows.get(row).unwrap_or(&0) & first_bits(row)) << triangle(row),
        );
        for _ in 0..triangle(self.vertex_count()).div_ceil(48) {
            emit(spell_48(bits as u64));
            bits >>= 48;
        }
    }

    #[inline(always)]
    fn read_body(&mut self, lanes: impl Lanes, body: &[u8]) -> Result<(), Error> {
        let (len, mut lower) = (self.vertex_count(), [0; N]);
        if !unpack::<N>(body, &mut lower[..len], |row| row) {
            return Err(STRAY);
        }
        lanes.transpose(&lower[..len], &mut self.rows[..len]);
        self.rows.iter_mut().zip(&lower).for_each(|(row, lower)| *row |= lower);
        Ok(())
    }

    /// Writes the graph as a line of graph6, without a line end, and returns its length. That is at most 340.
    ///
    /// # Errors
    /// If the buffer is too small, or the graph has colors, arcs or loops, which graph6 would lose.
    #[inline]
    pub fn write_graph6(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        let len = self.vertex_count();
        if self.directed || self.loops() != 0 || self.has_colors() {
            return Err(Error::Invalid { cause: "graph6 cannot hold colors, arcs or loops" });
        }
        let long = [b'~', BIAS, BIAS + self.len / 64, BIAS + self.len % 64];
        let size = if len < 63 { &long[3..] } else { &long };
        let needed = size.len() + body_len(len);
        let (head, mut body) =
            buffer.get_mut(..needed).ok_or(Error::BufferTooSmall { needed })?.split_at_mut(size.len());
        head.iter_mut().zip(size).for_each(|(slot, &byte)| *slot = byte);

        let emit = |eight: [u8; 8]| match body.split_off_mut(..8) {
            Some(slots) => slots.copy_from_slice(&eight),
            None => core::mem::take(&mut body).iter_mut().zip(eight).for_each(|(slot, byte)| *slot = byte),
        };
        self.pack_triangle(emit);
        Ok(needed)
    }
}
