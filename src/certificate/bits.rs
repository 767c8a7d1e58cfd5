//! Streams of bits, most significant first, and the codes for numbers in them.

use alloc::vec::Vec;

use crate::Error;

pub(super) const TRUNCATED: Error = Error::Invalid { cause: "the certificate ends too soon" };
pub(super) const OUT_OF_RANGE: Error = Error::Invalid { cause: "a number in the certificate is out of range" };

/// Appends bits to a vector.
pub(super) struct BitWriter<'a> {
    bytes: &'a mut Vec<u8>,
    /// The low `pending_len` bits are not in `bytes` yet. There are fewer than 32 between calls.
    pending: u64,
    pending_len: u32,
}

impl<'a> BitWriter<'a> {
    pub(super) fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, pending: 0, pending_len: 0 }
    }

    /// `value` in `width` ≤ 32 bits, which must hold it.
    #[inline]
    pub(super) fn fixed(&mut self, value: u64, width: u32) -> Result<(), Error> {
        debug_assert!(width <= 32 && value >> width == 0);
        self.pending = self.pending << width | value;
        self.pending_len += width;
        if self.pending_len >= 32 {
            self.pending_len -= 32;
            // `try_reserve` is not inlined.
            if self.bytes.capacity() - self.bytes.len() < 4 {
                self.bytes.try_reserve(4)?;
            }
            self.bytes.extend_from_slice(&((self.pending >> self.pending_len) as u32).to_be_bytes());
        }
        Ok(())
    }

    /// Rice code: `value >> width` zeros, a one, and the low `width` bits.
    #[inline]
    pub(super) fn rice(&mut self, value: u64, width: u32) -> Result<(), Error> {
        let mut zeros = value >> width;
        while zeros >= 32 {
            self.fixed(0, 32)?;
            zeros -= 32;
        }
        self.fixed(1, zeros as u32 + 1)?;
        self.fixed(value & ((1 << width) - 1), width)
    }

    /// Elias gamma code of `value + 1`: as many zeros as it has digits after the first, then its digits.
    #[inline(always)]
    pub(super) fn gamma(&mut self, value: u32) -> Result<(), Error> {
        let successor = u64::from(value) + 1;
        let width = successor.ilog2();
        if width < 16 {
            return self.fixed(successor, 2 * width + 1);
        }
        self.fixed(0, width)?;
        self.fixed(1, 1)?;
        self.fixed(successor - (1 << width), width)
    }

    /// Fills the last byte with zeros.
    pub(super) fn finish(self) -> Result<(), Error> {
        let word = ((self.pending << (32 - self.pending_len)) as u32).to_be_bytes();
        let tail = &word[..self.pending_len.div_ceil(8) as usize];
        self.bytes.try_reserve(tail.len())?;
        self.bytes.extend_from_slice(tail);
        Ok(())
    }
}

/// Reads what a [`BitWriter`] wrote.
pub(super) struct BitReader<'a> {
    bytes: &'a [u8],
    /// The low `pending_len` bits come before `bytes`. The others are zero.
    pending: u64,
    pending_len: u32,
}

impl<'a> BitReader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, pending: 0, pending_len: 0 }
    }

    pub(super) fn bits_left(&self) -> u64 {
        self.bytes.len() as u64 * 8 + u64::from(self.pending_len)
    }

    /// The bytes of which no bit has been read.
    pub(super) fn rest(&self) -> &'a [u8] {
        self.bytes
    }

    fn load_byte(&mut self) -> Result<(), Error> {
        self.pending = self.pending << 8 | u64::from(*self.bytes.split_off_first().ok_or(TRUNCATED)?);
        self.pending_len += 8;
        Ok(())
    }

    /// `width` ≤ 32 bits.
    pub(super) fn fixed(&mut self, width: u32) -> Result<u32, Error> {
        while self.pending_len < width {
            self.load_byte()?;
        }
        self.pending_len -= width;
        let value = self.pending >> self.pending_len;
        self.pending ^= value << self.pending_len;
        Ok(value as u32)
    }

    pub(super) fn rice(&mut self, width: u32) -> Result<u64, Error> {
        let mut zeros = 0;
        while self.pending == 0 {
            zeros += u64::from(core::mem::take(&mut self.pending_len));
            self.load_byte()?;
        }
        let first_one = self.pending.ilog2();
        zeros += u64::from(self.pending_len - 1 - first_one);
        self.pending ^= 1 << first_one;
        self.pending_len = first_one;
        Ok(zeros.checked_mul(1 << width).ok_or(OUT_OF_RANGE)? | u64::from(self.fixed(width)?))
    }

    pub(super) fn gamma(&mut self) -> Result<u32, Error> {
        let width = self.rice(0)?;
        if width > 32 {
            return Err(OUT_OF_RANGE);
        }
        u32::try_from((1 << width) + u64::from(self.fixed(width as u32)?) - 1).map_err(|_| OUT_OF_RANGE)
    }
}
