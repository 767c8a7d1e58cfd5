//! A stream as numbered lines, with look-ahead.

use alloc::vec::Vec;
use core::ops::Range;

use memchr::{memchr, memchr_iter, memrchr};

use super::{Diagnostic, encoding::Decoder, text::trim};
use crate::Error;

/// Reads some bytes into a buffer and says how many: 0 at the end of the stream.
pub(super) type Fill<S> = fn(&mut S, &mut [u8]) -> Result<usize, Diagnostic>;

/// The longest line for [`Lines::take_each`].
pub(super) const SHORT_LINE_BYTES: usize = 256;

#[derive(Debug)]
pub(super) struct Lines<S> {
    source: S,
    fill: Fill<S>,
    /// How much to read at once. It grows while the stream keeps up, so that a short file touches little memory.
    chunk_bytes: usize,
    max_chunk_bytes: usize,
    max_line_bytes: usize,
    decoder: Decoder,
    ended: bool,
    /// Decoded text. It ends with `\n` once the stream has ended.
    text: Vec<u8>,
    /// Where the next line starts.
    start: usize,
    /// The line taken last, with its line end. Valid until the next look ahead.
    current: Range<usize>,
    number: u64,
}

/// A place ahead of the next line. It is valid until a line is taken.
#[derive(Default)]
pub(super) struct Cursor {
    offset: usize,
    /// How many lines lie before it.
    pub lines: u64,
}

impl<'a> Lines<&'a [u8]> {
    pub fn of_bytes(bytes: &'a [u8], max_line_bytes: usize) -> Self {
        let fill = |source: &mut &[u8], buffer: &mut [u8]| {
            let (head, rest) = source.split_at(buffer.len().min(source.len()));
            buffer[..head.len()].copy_from_slice(head);
            *source = rest;
            Ok(head.len())
        };
        Self::new(bytes, fill, bytes.len().clamp(1, 1 << 10), max_line_bytes)
    }
}

impl<S> Lines<S> {
    pub fn new(source: S, fill: Fill<S>, max_chunk_bytes: usize, max_line_bytes: usize) -> Self {
        let (decoder, text) = Default::default();
        Self {
            source,
            fill,
            chunk_bytes: max_chunk_bytes.min(1 << 12),
            max_chunk_bytes,
            max_line_bytes,
            decoder,
            ended: false,
            text,
            start: 0,
            current: 0..0,
            number: 0,
        }
    }

    /// The number of the line taken last.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Takes a line, and tells whether there was one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool, Diagnostic> {
        let Some(length) = self.line_end(0, 0)? else { return Ok(false) };
        self.consume(length + 1, 1);
        Ok(true)
    }

    /// The line taken last, as it is but for its line end.
    #[inline]
    pub fn untrimmed(&self) -> &[u8] {
        self.text[self.current.clone()].split_last().map_or(&[], |(_, line)| line)
    }

    /// The line taken last, trimmed.
    #[inline]
    pub fn current(&self) -> &[u8] {
        trim(self.untrimmed())
    }

    /// Takes lines of the buffer for as long as `parse` knows them. It gets all the text from the start of a line
    /// on, and the line's number, and returns the length of the line with its end. This spares the search for ends.
    #[inline]
    pub fn take_each(
        &mut self,
        mut parse: impl FnMut(&[u8], u64) -> Result<Option<usize>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let (mut rest, mut number) = (&self.text[self.start..], self.number);
        // The lines that `parse` takes are shorter than this, so they need no check against the limit.
        if self.max_line_bytes >= SHORT_LINE_BYTES {
            while let Some(length) = parse(rest, number + 1).map_err(|error| error.at(number + 1))? {
                debug_assert!(length <= SHORT_LINE_BYTES && rest[length - 1] == b'\n');
                (rest, number) = (&rest[length..], number + 1);
            }
        }
        (self.start, self.number) = (self.text.len() - rest.len(), number);
        Ok(())
    }

    /// Takes all that is left, for a format that pays no heed to lines. The limit on a line holds for all of it.
    pub fn take_all(&mut self) -> Result<Vec<u8>, Diagnostic> {
        loop {
            if self.text.len() - self.start > self.max_line_bytes.saturating_add(1) {
                let limit = self.max_line_bytes;
                return Err(diagnostic!(LineLimit, "the document is longer than the limit of {limit} bytes").at(1));
            }
            if self.ended {
                self.text.drain(..self.start);
                (self.start, self.current) = (0, 0..0);
                return Ok(core::mem::take(&mut self.text));
            }
            self.read_chunk().map_err(|error| error.at(1 + memchr_iter(b'\n', &self.text).count() as u64))?;
        }
    }

    /// Gives back the line taken last.
    pub fn step_back(&mut self) {
        self.start = self.current.start;
        self.number -= 1;
    }

    /// The untrimmed line at the cursor, which moves past it.
    pub fn peek(&mut self, cursor: &mut Cursor) -> Result<Option<&[u8]>, Diagnostic> {
        let Some(end) = self.line_end(cursor.offset, cursor.lines)? else { return Ok(None) };
        let line = &self.text[self.start..][cursor.offset..end];
        *cursor = Cursor { offset: end + 1, lines: cursor.lines + 1 };
        Ok(Some(line))
    }

    /// Takes whole lines, at least one and otherwise at most `bytes`, but none that holds `stop`.
    /// It waits for the stream only to complete the first.
    pub fn block(&mut self, bytes: usize, stop: u8) -> Result<&[u8], Diagnostic> {
        let Some(first) = self.line_end(0, 0)? else { return Ok(&[]) };
        let rest = &self.text[self.start..];
        let window = &rest[..bytes.min(self.max_line_bytes).clamp(first + 1, rest.len())];
        let window = &window[..memchr(stop, window).unwrap_or(window.len())];
        let length = memrchr(b'\n', window).map_or(0, |end| end + 1);
        self.consume(length, memchr_iter(b'\n', &window[..length]).count() as u64);
        Ok(&self.text[self.current.clone()])
    }

    #[inline]
    fn consume(&mut self, bytes: usize, lines: u64) {
        self.current = self.start..self.start + bytes;
        self.start += bytes;
        self.number += lines;
    }

    /// Where the line that begins `offset` bytes and `ahead` lines after `start` ends, counted from `start`.
    #[inline]
    fn line_end(&mut self, offset: usize, ahead: u64) -> Result<Option<usize>, Diagnostic> {
        let line = self.number + ahead + 1;
        let mut searched = offset;
        loop {
            let rest = &self.text[self.start..];
            let end = memchr(b'\n', &rest[searched..]).map(|place| searched + place);
            searched = end.unwrap_or(rest.len());
            if searched - offset > self.max_line_bytes {
                let limit = self.max_line_bytes;
                return Err(diagnostic!(LineLimit, "the line is longer than the limit of {limit} bytes").at(line));
            }
            if end.is_some() || self.ended {
                return Ok(end);
            }
            self.read_chunk().map_err(|error| error.at(line))?;
        }
    }

    #[cold]
    fn read_chunk(&mut self) -> Result<(), Diagnostic> {
        self.text.drain(..self.start);
        (self.start, self.current) = (0, 0..0);
        let from = self.text.len();
        self.text.try_reserve(self.chunk_bytes).map_err(Error::from)?;
        self.text.resize(from + self.chunk_bytes, 0);
        let count = (self.fill)(&mut self.source, &mut self.text[from..])?;
        self.text.truncate(from + count.min(self.chunk_bytes));
        self.ended = count == 0;
        if count == self.chunk_bytes {
            self.chunk_bytes = (2 * count).min(self.max_chunk_bytes);
        }
        self.decoder.decode(&mut self.text, from)?;
        if self.ended && self.text.last().is_some_and(|&byte| byte != b'\n') {
            crate::fallible::push(&mut self.text, b'\n')?;
        }
        Ok(())
    }
}
