//! Splits a row into fields, with the quoting of RFC 4180.

use alloc::vec::Vec;

use super::text::{is_number, put, trim};
use super::{Diagnostic, Excerpt, Lines, Strings};
use crate::Error;

#[derive(Default)]
pub(super) struct Row {
    pub fields: Strings,
    /// Whether the last line ended inside quotes, so that the next continues its field.
    pub open: bool,
    /// Whether a third field such as `#ff0000` is a value, and not the start of a comment.
    pub takes_hash: bool,
}

impl Row {
    /// Starts a row with a line. A space as separator stands for any run of white space.
    pub fn start(&mut self, line: &[u8], separator: u8) -> Result<(), Diagnostic> {
        self.fields.clear();
        self.open = false;
        self.extend(line, separator)
    }

    /// Splits the current line, and the lines that a quoted field runs on to.
    pub fn take<S>(&mut self, lines: &mut Lines<S>, separator: u8, max_bytes: usize) -> Result<(), Diagnostic> {
        let (line, mut bytes) = (lines.number(), 0usize);
        self.start(lines.untrimmed(), separator)?;
        while self.open {
            if bytes > max_bytes || !lines.advance()? {
                return Err(diagnostic!("a quote is opened and never closed").at(line));
            }
            bytes = bytes.saturating_add(lines.untrimmed().len() + 1);
            self.extend(lines.untrimmed(), separator)?;
        }
        Ok(())
    }

    fn extend(&mut self, mut rest: &[u8], separator: u8) -> Result<(), Diagnostic> {
        let separates = |byte: &u8| *byte == separator || (separator == b' ' && byte.is_ascii_whitespace());
        loop {
            if !self.open {
                if separator == b' ' {
                    rest = rest.trim_ascii_start();
                    let is_value =
                        || self.takes_hash && self.fields.len() == 2 && rest.get(1).is_some_and(u8::is_ascii_graphic);
                    if rest.is_empty() || (self.fields.len() >= 2 && matches!(rest[0], b'#' | b'%') && !is_value()) {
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
            self.fields.begin(&rest[..place + usize::from(doubled)])?;
            rest = &rest[place + 1 + usize::from(doubled)..];
            if !doubled {
                self.open = false;
                return Ok(rest);
            }
        }
        self.fields.begin(rest)?;
        self.fields.begin("\n")?;
        Ok(&[])
    }

    /// The fields that are not empty, with their columns.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &[u8])> + Clone {
        self.fields.iter().map(trim).enumerate().filter(|(_, field)| !field.is_empty())
    }
}

/// Whether a line has nothing but separators, as a spreadsheet saves an empty row.
pub(super) fn is_blank(line: &[u8]) -> bool {
    line.iter().all(|byte| b",; \t".contains(byte))
}

/// The separator that Excel's `sep=` line names.
pub(super) fn declared_separator(line: &[u8]) -> Option<u8> {
    let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator] = line else { return None };
    Some(*separator)
}

/// The first of the candidates that the line has outside quotes.
pub(super) fn separator_of(line: &[u8], candidates: &[u8]) -> Option<u8> {
    let unquoted = || line.split(|&byte| byte == b'"').step_by(2);
    candidates.iter().copied().find(|separator| unquoted().any(|piece| piece.contains(separator)))
}

/// Whether a spreadsheet would run this name as a formula, or the name looks like one that was guarded against that.
fn needs_guard(name: &[u8]) -> bool {
    matches!(name.iter().find(|&&byte| byte != b'\''), Some(b'=' | b'+' | b'-' | b'@')) && !is_number(name)
}

/// The name without the apostrophe that [`put_field`] puts before a formula.
pub(super) fn unguarded(name: &[u8]) -> &[u8] {
    name.strip_prefix(b"'").filter(|rest| needs_guard(rest)).unwrap_or(name)
}

/// Appends a text so that it reads back as one field.
pub(super) fn put_field(out: &mut Vec<u8>, text: &[u8], separator: &str) -> Result<(), Error> {
    let is_special = |byte: &u8| b",;\"#%`\t\n\x0c".contains(byte) || (*byte == b' ' && separator == " ");
    let is_bracketed = matches!(text, [b'(' | b'[' | b'{', ..] | [.., b':']);
    let quote = if is_bracketed || text.iter().any(is_special) { "\"" } else { "" };
    put(out, quote)?;
    put(out, if needs_guard(text) { "'" } else { "" })?;
    for piece in text.split_inclusive(|&byte| byte == b'"') {
        put(out, piece)?;
        put(out, if piece.ends_with(b"\"") { "\"" } else { "" })?;
    }
    put(out, quote)
}
