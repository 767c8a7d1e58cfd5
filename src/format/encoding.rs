//! Turns the bytes of a file into UTF-8 (or whatever 8-bit text they were) with `\n` line ends.

use alloc::{borrow::Cow, string::String, vec::Vec};

use super::Diagnostic;
use super::text::{put, put_char};
use crate::Error;

/// How many bytes it takes to tell the encoding.
pub(super) const SIGNATURE_BYTES: usize = 8;

/// Decodes a stream that arrives in pieces cut anywhere.
#[derive(Debug, Default)]
pub(super) struct Decoder {
    /// Unknown until the first bytes are in.
    units: Option<Units>,
    /// Bytes that wait for the rest of their character.
    held: Vec<u8>,
    after_carriage_return: bool,
}

#[derive(Clone, Copy, Debug)]
struct Units {
    width: usize,
    big_endian: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Compression {
    Gzip,
    Xz,
    Bzip2,
    Zstd,
}

impl Compression {
    pub fn recognize(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, ..] => {
                Some(Self::Bzip2)
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        ["gzip", "xz", "bzip2", "zstd"][self as usize]
    }
}

impl Decoder {
    /// Replaces the raw bytes `text[from..]` with their decoding. There are none when the stream has ended.
    pub fn decode(&mut self, text: &mut Vec<u8>, from: usize) -> Result<(), Diagnostic> {
        let ended = text.len() == from;
        if self.units.is_none() && self.held.is_empty() && text.len() - from >= SIGNATURE_BYTES {
            self.units = Some(Units::recognize(&text[from..])?);
        }
        if self.units.is_none_or(|units| units.width > 1) {
            put(&mut self.held, &text[from..])?;
            text.truncate(from);
            // A short first line from a live pipe must not wait for more.
            let is_line = matches!(self.held[..], [1..128, 1..128, .., b'\n'] | [1..128, b'\n']);
            if self.units.is_none() && (ended || is_line || self.held.len() >= SIGNATURE_BYTES) {
                self.units = Some(Units::recognize(&self.held)?);
            }
            let Some(units) = self.units else { return Ok(()) };
            let (used, is_valid) = units.transcode(&self.held, text)?;
            self.held.drain(..used);
            // The text before a fault is handed on first, so what is read does not depend on where the pieces are cut.
            if !is_valid && (used == 0 || ended) {
                return Err(diagnostic!("the text is not UTF-{}", 8 * units.width));
            }
            if ended && !self.held.is_empty() {
                return Err(diagnostic!("the file ends in the middle of a UTF-{} character", 8 * units.width));
            }
        }
        self.unify_line_ends(text, from);
        Ok(())
    }

    fn unify_line_ends(&mut self, text: &mut Vec<u8>, from: usize) {
        if !self.after_carriage_return && memchr::memchr(b'\r', &text[from..]).is_none() {
            return;
        }
        let mut end = from;
        for place in from..text.len() {
            let byte = text[place];
            text[end] = if byte == b'\r' { b'\n' } else { byte };
            end += usize::from(!(byte == b'\n' && self.after_carriage_return));
            self.after_carriage_return = byte == b'\r';
        }
        text.truncate(end);
    }
}

impl Units {
    /// Goes by the byte-order mark or, without one, by the zero bytes around a first ASCII character.
    fn recognize(start: &[u8]) -> Result<Self, Diagnostic> {
        if let Some(name) = Compression::recognize(start).map(Compression::name) {
            return Err(diagnostic!("the file is compressed with {name}, not text; unpack it first"));
        }
        let (width, big_endian) = match start {
            [b'P', b'K', 3, 4, ..] => {
                return Err(diagnostic!(
                    "the file is a zip archive or a spreadsheet, not text; unpack or export it first"
                ));
            }
            [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => (2, true),
            _ => (1, false),
        };
        Ok(Self { width, big_endian })
    }

    /// Appends the whole characters of `raw` as UTF-8. Returns how many bytes they took, and `false` if what
    /// follows them is no character.
    fn transcode(self, raw: &[u8], text: &mut Vec<u8>) -> Result<(usize, bool), Diagnostic> {
        if self.width == 1 {
            put(text, raw)?;
            return Ok((raw.len(), true));
        }
        let unit = |place: usize| {
            let bytes = raw.get(place..place + self.width)?.iter();
            let append = |value, &byte| value << 8 | u32::from(byte);
            Some(if self.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
        };
        let mut used = 0;
        while let Some(mut code) = unit(used) {
            if self.width == 2 && (0xd800..0xdc00).contains(&code) {
                let Some(low) = unit(used + 2) else { break };
                if (0xdc00..0xe000).contains(&low) {
                    code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
                    used += 2;
                }
            }
            let Some(letter) = char::from_u32(code) else { return Ok((used, false)) };
            put_char(text, letter)?;
            used += self.width;
        }
        Ok((used, true))
    }
}

/// The character of a byte in Windows-1252. No two bytes share one.
fn windows_1252(byte: u8) -> char {
    const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    byte.checked_sub(128).and_then(|place| FROM_128.chars().nth(place.into())).unwrap_or(byte.into())
}

/// The bytes as UTF-8 if they are that, and otherwise as Windows-1252.
pub(super) fn decoded(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    if let Ok(text) = core::str::from_utf8(bytes) {
        return Ok(text.into());
    }
    let mut text = String::new();
    text.try_reserve(bytes.iter().map(|&byte| windows_1252(byte).len_utf8()).sum())?;
    text.extend(bytes.iter().copied().map(windows_1252));
    Ok(text.into())
}
