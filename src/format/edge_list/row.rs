//! Splits a row into fields, with the quoting of RFC 4180.

use alloc::vec::Vec;

use crate::{
    fallible,
    format::{
        Diagnostic,
        diagnostic::{Excerpt, diagnostic},
        text::{put, trim},
    },
};

/// Byte strings stored end to end.
#[derive(Default)]
pub(super) struct Strings {
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Strings {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The string at this place, or an empty one past the last.
    #[inline]
    pub fn get(&self, place: usize) -> &[u8] {
        let Some(&end) = self.ends.get(place) else { return &[] };
        &self.text[place.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|place| self.get(place))
    }

    #[inline]
    pub fn push(&mut self, string: &[u8]) -> Result<(), Diagnostic> {
        put(&mut self.text, string)?;
        Ok(fallible::push(&mut self.ends, self.text.len())?)
    }
}

#[derive(Default)]
pub(super) struct Row {
    pub fields: Strings,
    /// Whether the last line ended inside quotes, so that the next continues its field.
    pub open: bool,
}

impl Row {
    /// Starts a row with a line. A space as separator stands for any run of white space.
    pub fn start(&mut self, line: &[u8], separator: u8) -> Result<(), Diagnostic> {
        self.fields.text.clear();
        self.fields.ends.clear();
        self.open = false;
        self.extend(line, separator)
    }

    pub fn extend(&mut self, mut rest: &[u8], separator: u8) -> Result<(), Diagnostic> {
        let separates = |byte: &u8| *byte == separator || (separator == b' ' && byte.is_ascii_whitespace());
        loop {
            if !self.open {
                if separator == b' ' {
                    rest = rest.trim_ascii_start();
                    if rest.is_empty() || (self.fields.len() >= 2 && matches!(rest[0], b'#' | b'%')) {
                        return Ok(());
                    }
                }
                let field = &rest[..rest.iter().position(separates).unwrap_or(rest.len())];
                if trim(field).starts_with(b"\"") {
                    rest = &rest[field.iter().take_while(|&&byte| byte != b'"').count() + 1..];
                    self.open = true;
                }
            }
            let quoted = self.open;
            if quoted {
                rest = self.take_quoted(rest)?;
                if self.open {
                    return Ok(());
                }
            }
            let (field, after) = rest.split_at(rest.iter().position(separates).unwrap_or(rest.len()));
            let field = trim(field);
            if quoted && !field.is_empty() {
                return Err(diagnostic!("{} follows a closing quote", Excerpt(field)));
            }
            if separator.is_ascii_whitespace() && self.fields.len() < 2 && matches!(field, [.., b',' | b';']) {
                return Err(diagnostic!("{} ends with a separator that other rows do not use", Excerpt(field)));
            }
            self.fields.push(field)?;
            match after {
                [] => return Ok(()),
                [_, after @ ..] => rest = after,
            }
        }
    }

    /// Adds quoted text to the field in the making, and returns what follows the closing quote.
    fn take_quoted<'a>(&mut self, mut rest: &'a [u8]) -> Result<&'a [u8], Diagnostic> {
        while let Some(place) = memchr::memchr(b'"', rest) {
            let doubled = rest.get(place + 1) == Some(&b'"');
            put(&mut self.fields.text, &rest[..place + usize::from(doubled)])?;
            rest = &rest[place + 1 + usize::from(doubled)..];
            if !doubled {
                self.open = false;
                return Ok(rest);
            }
        }
        put(&mut self.fields.text, rest)?;
        put(&mut self.fields.text, "\n")?;
        Ok(&[])
    }

    /// The fields that are not empty, with their columns.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &[u8])> + Clone {
        self.fields.iter().map(trim).enumerate().filter(|(_, field)| !field.is_empty())
    }
}
