//! The buffer that results are written to.

use std::io::{ErrorKind, Result, Write};

/// The one or two digits of each number, the first one lowest.
const DIGITS: [u16; 100] = {
    let (mut table, mut number) = ([0; 100], 0);
    while number < 100 {
        let (tens, ones) = (b'0' + number / 10, b'0' + number % 10);
        table[number as usize] = u16::from_le_bytes(if number < 10 { [ones, 0] } else { [tens, ones] });
        number += 1;
    }
    table
};

/// Up to eight bytes in a register, the first one lowest.
#[derive(Clone, Copy)]
pub struct Snippet {
    bytes: u64,
    len: usize,
}

impl Snippet {
    pub const EMPTY: Self = Self { bytes: 0, len: 0 };

    /// The byte if it is wanted, or else nothing.
    #[inline(always)]
    pub fn of(byte: u8, wanted: bool) -> Self {
        Self { bytes: u64::from(byte) * u64::from(wanted), len: wanted.into() }
    }

    #[inline(always)]
    pub fn then(self, next: Self) -> Self {
        Self { bytes: self.bytes | next.bytes << (8 * self.len), len: self.len + next.len }
    }
}

/// Bytes that grow fallibly. Its own methods are for the inner loops, where `write!` takes longer than the solver.
#[derive(Clone, Default)]
pub struct Text {
    pub bytes: Vec<u8>,
}

impl Text {
    #[inline(always)]
    pub fn put(&mut self, piece: impl AsRef<[u8]>) -> Result<()> {
        self.bytes.try_reserve(piece.as_ref().len()).map_err(|_| ErrorKind::OutOfMemory)?;
        self.bytes.extend_from_slice(piece.as_ref());
        Ok(())
    }

    #[inline(always)]
    pub fn number(&mut self, number: usize) -> Result<()> {
        self.number_between(Snippet::EMPTY, number, Snippet::EMPTY)
    }

    /// Up to three bytes on either side. For a number below 100 that is one store, with no branch to guess.
    #[inline(always)]
    pub fn number_between(&mut self, before: Snippet, number: usize, after: Snippet) -> Result<()> {
        if number >= 100 {
            self.put_snippet(before)?;
            self.long_number(number)?;
            return self.put_snippet(after);
        }
        let digits = Snippet { bytes: DIGITS[number].into(), len: 1 + usize::from(number >= 10) };
        self.put_snippet(before.then(digits).then(after))
    }

    #[inline(always)]
    fn put_snippet(&mut self, snippet: Snippet) -> Result<()> {
        let end = self.bytes.len() + snippet.len;
        self.put(snippet.bytes.to_le_bytes())?;
        self.bytes.truncate(end);
        Ok(())
    }

    fn long_number(&mut self, mut number: usize) -> Result<()> {
        let (mut digits, mut start) = ([0; 20], 20);
        while number > 0 {
            start -= 1;
            (digits[start], number) = (b'0' + (number % 10) as u8, number / 10);
        }
        self.put(&digits[start..])
    }

    /// Two digits for each byte.
    #[inline]
    pub fn hex(&mut self, bytes: &[u8]) -> Result<()> {
        let (start, digit) = (self.bytes.len(), |nibble: u8| nibble + if nibble < 10 { b'0' } else { b'a' - 10 });
        self.bytes.try_reserve(2 * bytes.len()).map_err(|_| ErrorKind::OutOfMemory)?;
        self.bytes.resize(start + 2 * bytes.len(), 0);
        for (pair, byte) in self.bytes[start..].as_chunks_mut().0.iter_mut().zip(bytes) {
            *pair = [digit(byte >> 4), digit(byte & 15)];
        }
        Ok(())
    }
}

impl Write for Text {
    fn write(&mut self, piece: &[u8]) -> Result<usize> {
        self.put(piece).map(|()| piece.len())
    }

    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}
