//! The words of a dreadnaut script.

use super::END_MARK;
use crate::format::{Diagnostic, Lines, text};

/// The text as one run of bytes, since commands pay no heed to line ends.
pub(super) struct Script<'a, S> {
    pub lines: &'a mut Lines<S>,
    pub place: usize,
    /// Whether the comment that ends a digraph has been passed.
    pub passed_end_mark: bool,
}

impl<S> Script<'_, S> {
    pub fn rest(&self) -> &[u8] {
        self.lines.untrimmed().get(self.place..).unwrap_or_default()
    }

    fn next_line(&mut self) -> Result<bool, Diagnostic> {
        let more = self.lines.advance()?;
        self.place = if more { 0 } else { usize::MAX };
        Ok(more)
    }

    /// Moves to the next byte that is not white space or in a comment.
    pub fn peek(&mut self) -> Result<Option<u8>, Diagnostic> {
        loop {
            match self.rest() {
                [b' ' | b'\t' | 0x04 | 0x0c | 0x1a, ..] => self.place += 1,
                [0xef, 0xbb, 0xbf, ..] => self.place += 3,
                [] | [b'!', ..] | [b'`', b'`', b'`', ..] => {
                    self.passed_end_mark |= text::is_mark(self.rest(), END_MARK);
                    if !self.next_line()? {
                        return Ok(None);
                    }
                }
                [byte, ..] => return Ok(Some(*byte)),
            }
        }
    }

    pub fn eat(&mut self, byte: u8) -> Result<bool, Diagnostic> {
        self.peek()?;
        Ok(self.eat_adjacent(&[byte]))
    }

    /// Takes the very next byte if it is one of these.
    pub fn eat_adjacent(&mut self, bytes: &[u8]) -> bool {
        let found = self.rest().first().is_some_and(|byte| bytes.contains(byte));
        self.place += usize::from(found);
        found
    }

    pub fn number(&mut self, what: &str) -> Result<u64, Diagnostic> {
        self.peek()?;
        let length = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        let word = if length > 0 { Some(&self.rest()[..length]) } else { text::words(self.rest()).next() };
        let number = text::number(word, what)?;
        self.place += length;
        Ok(number)
    }

    pub fn argument(&mut self, what: &str) -> Result<u64, Diagnostic> {
        self.eat(b'=')?;
        self.number(what)
    }

    /// Takes this byte if only blanks and commas come before it on the line.
    pub fn eat_on_line(&mut self, byte: u8) -> bool {
        self.skip_while(|byte| b" \t,".contains(byte));
        self.eat_adjacent(&[byte])
    }

    /// A vertex, or a range such as `2:5`.
    pub fn range(&mut self, origin: u64, order: usize) -> Result<(usize, usize), Diagnostic> {
        let first = text::vertex(self.number("a vertex")?, origin, order)?;
        let last = if self.eat_on_line(b':') { text::vertex(self.number("a vertex")?, origin, order)? } else { first };
        if last < first {
            return Err(diagnostic!("a range of vertices runs backward"));
        }
        Ok((first, last))
    }

    /// Passes the number of an option. As in dreadnaut, a sign with no digits is taken too.
    pub fn skip_argument(&mut self) {
        let is_blank = |byte: &u8| b" \t".contains(byte);
        self.skip_while(is_blank);
        self.eat_adjacent(b"=");
        self.skip_while(is_blank);
        self.eat_adjacent(b"+-");
        self.skip_while(u8::is_ascii_digit);
    }

    pub fn skip_file_name(&mut self) -> Result<(), Diagnostic> {
        self.peek()?;
        if self.eat_adjacent(b"\"") {
            self.skip_while(|&byte| byte != b'"');
            self.eat_adjacent(b"\"");
        } else {
            self.skip_while(|byte| !byte.is_ascii_whitespace());
        }
        Ok(())
    }

    fn skip_while(&mut self, passes: impl Fn(&u8) -> bool) {
        self.place += self.rest().iter().take_while(|byte| passes(byte)).count();
    }

    pub fn skip_past(&mut self, end: u8) -> Result<(), Diagnostic> {
        let line = self.lines.number();
        while !self.eat_adjacent(&[end]) {
            match self.rest() {
                [b'\\', _, ..] => self.place += 2,
                [_, ..] => self.place += 1,
                [] => {
                    if !self.next_line()? {
                        return Err(diagnostic!("the command has no closing {}", char::from(end)).at(line));
                    }
                }
            }
        }
        Ok(())
    }
}
