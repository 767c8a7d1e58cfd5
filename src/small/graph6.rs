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

/// A byte in each of a word's eight places.
const fn each(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

const fn body_len(vertex_count: usize) -> usize {
    (vertex_count * vertex_count.saturating_sub(1) / 2).div_ceil(6)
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

/// Tells the compiler that the bits held between characters and rows of up to `N` fit one word, where they do.
#[inline(always)]
const fn narrow<const N: usize>(bits: u128) -> u128 {
    if N <= 16 { bits as u64 as u128 } else { bits }
}

/// Reads the first `width(row)` ≤ `N` bits of each row, and tells whether all characters were of the alphabet.
#[inline(always)]
pub(crate) fn unpack<const N: usize>(mut body: &[u8], rows: &mut [u64], width: impl Fn(usize) -> usize) -> bool {
    let (mut bits, mut bit_count, mut stray) = (0u128, 0, 0);
    for (index, row) in rows.iter_mut().enumerate() {
        let width = width(index);
        while bit_count < width {
            let word = match body.split_first_chunk() {
                Some((eight, _)) => u64::from_le_bytes(*eight),
                None => body.iter().rfold(each(BIAS), |word, &byte| word << 8 | u64::from(byte)),
            };
            body = body.get(8..).unwrap_or_default();
            let groups = word.wrapping_sub(each(BIAS));
            stray |= groups & each(0xc0);
            bits |= narrow::<N>(u128::from(squeeze(mirror(groups))) << (bit_count % 64));
            bit_count += 48;
        }
        *row = bits as u64 & first_bits(width);
        (bits, bit_count) = (bits >> (width % (2 * N).next_power_of_two()), bit_count - width);
    }
    stray == 0
}

/// The inverse of [`unpack`]. The last eight characters are padded, and may be nothing but padding.
#[inline(always)]
pub(crate) fn pack<const N: usize>(rows: &[u64], width: impl Fn(usize) -> usize, mut emit: impl FnMut([u8; 8])) {
    let mut emit = |bits: u128| emit((mirror(spread(bits as u64)) + each(BIAS)).to_le_bytes());
    let (mut bits, mut bit_count) = (0u128, 0);
    for (index, row) in rows.iter().enumerate() {
        bits |= narrow::<N>(u128::from(row & first_bits(width(index))) << (bit_count % 64));
        bit_count += width(index);
        while bit_count >= 48 {
            emit(bits);
            (bits, bit_count) = (bits >> 48, bit_count - 48);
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
        let mut graph = Self::undirected(count)?;
        if body.len() != body_len(count) {
            return Err(Error::Invalid { cause: "the length of the graph6 line does not fit its number of vertices" });
        }
        with_lanes!(Cpu::best(), |lanes| lanes.run(
            #[inline(always)]
            || graph.read_body(lanes, body)
        ))?;
        Ok(graph)
    }

    #[inline(always)]
    fn read_body(&mut self, lanes: impl Lanes, body: &[u8]) -> Result<(), Error> {
        let (len, mut lower) = (self.vertex_count(), [0; N]);
        if !unpack::<N>(body, &mut lower[..len], |row| row) {
            return Err(Error::Invalid { cause: "a graph6 line holds only the characters from ? to ~" });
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
        pack::<N>(&self.rows[..len], |row| row, emit);
        Ok(needed)
    }
}
