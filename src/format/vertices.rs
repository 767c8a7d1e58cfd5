//! The names met in a list, and the vertices they become.

use alloc::vec::Vec;

use super::{Diagnostic, Excerpt, Names, StringSet, Strings, spelling, text};
use crate::{Error, fallible};

/// Distinct names, numbered in the order of their first appearance.
#[derive(Default)]
pub(super) struct Vertices {
    set: StringSet,
    /// The line on which each name is first used.
    pub lines: Vec<u64>,
    /// For small whole numbers, one more than the number of the name, or 0. It only saves hashing.
    by_value: Vec<u32>,
}

impl Vertices {
    pub fn names(&self) -> &Strings {
        &self.set.list
    }

    pub fn find(&self, name: &[u8]) -> Option<u32> {
        self.set.find(name)
    }

    #[inline]
    pub fn intern(&mut self, name: &[u8], line: u64) -> Result<u32, Error> {
        let (number, is_new) = self.set.insert(name)?;
        if is_new {
            fallible::push(&mut self.lines, line)?;
        }
        Ok(number)
    }

    /// Like [`intern`](Self::intern), for a name that is `value` in decimal with no leading zero.
    #[inline]
    pub fn intern_number(&mut self, name: &[u8], value: usize, line: u64) -> Result<u32, Error> {
        match self.by_value.get(value) {
            Some(&known) if known != 0 => Ok(known - 1),
            _ => self.remember(name, value, line),
        }
    }

    fn remember(&mut self, name: &[u8], value: usize, line: u64) -> Result<u32, Error> {
        let number = self.intern(name, line)?;
        // The table stays linear in the number of names.
        if value / 16 <= self.lines.len() {
            if value >= self.by_value.len() {
                self.by_value.try_reserve(value + 1 - self.by_value.len())?;
                self.by_value.resize(value + 1, 0);
            }
            self.by_value[value] = number + 1;
        }
        Ok(number)
    }

    /// The names in their final order. Whole numbers ascend, so that a list of the numbers from 0 reads back as the
    /// graph that it was written from.
    pub fn order(&self) -> Result<Vec<u32>, Error> {
        let mut order = fallible::collect(self.names().iter().map_while(text::digits).zip(0u32..))?;
        if order.len() < self.names().len() {
            return fallible::collect(0..self.names().len() as u32);
        }
        order.sort_unstable();
        fallible::collect(order.iter().map(|&(_, name)| name))
    }

    /// The names in their final order, and the vertex of each name.
    pub fn finish(&self, warnings: &mut Vec<Diagnostic>) -> Result<(Names, Vec<u32>), Diagnostic> {
        self.check(warnings)?;
        let (mut names, mut vertices) = (Names::default(), fallible::filled(self.lines.len(), 0)?);
        for (vertex, name) in (0..).zip(self.order()?) {
            vertices[name as usize] = vertex;
            names.push(self.names().get(name as usize))?;
        }
        Ok((names, vertices))
    }

    /// Points out names that may be meant as one.
    pub fn check(&self, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        if self.names().iter().all(|name| name.iter().all(u8::is_ascii_digit) && !matches!(name, [b'0', _, ..])) {
            return Ok(());
        }
        if let Some((warning, name)) = spelling::lookalikes(self.names().iter().map(|name| (0, name)), "vertices")? {
            warning.warn(self.lines[name], warnings)?;
        }
        // Any one code page gives the same graph, since names are compared as bytes; a mixture could spell one name
        // in two ways.
        let is_utf8 = |name| core::str::from_utf8(name).is_ok();
        let Some(legacy) = self.names().iter().position(|name| !is_utf8(name)) else { return Ok(()) };
        let (name, line) = (Excerpt(self.names().get(legacy)), self.lines[legacy]);
        if self.names().iter().any(|name| !name.is_ascii() && is_utf8(name)) {
            return Err(diagnostic!("{name} is not UTF-8, but other names are; save the file as UTF-8").at(line));
        }
        diagnostic!("{name} is not UTF-8; names are shown as if they were Windows-1252").warn(line, warnings)
    }
}
