//! The names met in an edge list, and the vertices they become.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::row::Strings;
use crate::{
    Error, fallible,
    format::{
        Diagnostic, Names,
        diagnostic::{Excerpt, diagnostic},
        encoding::windows_1252,
        text,
    },
};

/// Distinct names, numbered in the order of their first appearance.
#[derive(Default)]
pub(super) struct Vertices {
    pub names: Strings,
    /// The first and the last line on which each name is used.
    pub lines: Vec<(u64, u64)>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Vertices {
    pub fn find(&self, name: &[u8]) -> Option<u32> {
        self.table.find(self.hasher.hash_one(name), |&known| self.names.get(known as usize) == name).copied()
    }

    pub fn intern(&mut self, name: &[u8], line: u64) -> Result<u32, Diagnostic> {
        if let Some(known) = self.find(name) {
            self.lines[known as usize].1 = line;
            return Ok(known);
        }
        let new = self.names.len() as u32;
        self.names.push(name)?;
        fallible::push(&mut self.lines, (line, line))?;
        let hash = |&known: &u32| self.hasher.hash_one(self.names.get(known as usize));
        self.table.try_reserve(1, hash).map_err(|_| Error::OutOfMemory)?;
        self.table.insert_unique(hash(&new), new, hash);
        Ok(new)
    }

    /// The names in their final order, and the vertex of each name. Whole numbers are put in ascending order, so that a
    /// list of the numbers from 0 reads back as the graph that it was written from.
    pub fn finish(&self, warnings: &mut Vec<Diagnostic>) -> Result<(Names, Vec<u32>), Diagnostic> {
        let mut order = fallible::collect(self.names.iter().map(text::digits).zip(0u32..))?;
        if order.iter().all(|(number, _)| number.is_some()) {
            order.sort_unstable();
        }
        if self.names.iter().any(|name| text::digits(name).is_none() || matches!(name, [b'0', _, ..])) {
            self.warn_of_lookalikes(warnings)?;
        }
        let legacy = self.check_encoding(warnings)?;
        let (mut names, mut vertices) = (Names::default(), fallible::filled(order.len(), 0)?);
        for (vertex, (_, name)) in (0..).zip(order) {
            vertices[name as usize] = vertex;
            let name = self.names.get(name as usize);
            match core::str::from_utf8(name) {
                Ok(name) if !legacy => names.push(name.chars())?,
                _ => names.push(name.iter().copied().map(windows_1252))?,
            }
        }
        Ok((names, vertices))
    }

    /// Whether the names are in a legacy code page. Any one code page gives the same graph, since names are compared
    /// as bytes; a mixture could spell one name in two ways.
    fn check_encoding(&self, warnings: &mut Vec<Diagnostic>) -> Result<bool, Diagnostic> {
        let is_utf8 = |name| core::str::from_utf8(name).is_ok();
        let Some(legacy) = self.names.iter().position(|name| !is_utf8(name)) else { return Ok(false) };
        let (name, line) = (Excerpt(self.names.get(legacy)), self.lines[legacy].0);
        if self.names.iter().any(|name| !name.is_ascii() && is_utf8(name)) {
            return Err(diagnostic!("{name} is not UTF-8, but other names are; save the file as UTF-8").at(line));
        }
        diagnostic!("{name} is not UTF-8; names are shown as if they were Windows-1252").warn(line, warnings)?;
        Ok(true)
    }

    /// Warns of the first two names that differ only in letter case or in the spelling of a number.
    fn warn_of_lookalikes(&self, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        let essence = |name: u32| {
            let name = self.names.get(name as usize);
            // An f64 tells apart numbers of up to 15 digits.
            let value = text::decimal(name).filter(|_| name.len() <= 15).map(f64::to_bits);
            (value, if value.is_some() { &[] } else { name })
        };
        let hash = |&name: &u32| {
            let ((value, text), mut hasher) = (essence(name), self.hasher.build_hasher());
            hasher.write_u64(value.unwrap_or(0));
            text.iter().for_each(|byte| hasher.write_u8(byte.to_ascii_lowercase()));
            hasher.finish()
        };
        let mut seen = HashTable::new();
        seen.try_reserve(self.names.len(), hash).map_err(|_| Error::OutOfMemory)?;
        for name in 0..self.names.len() as u32 {
            let (value, text) = essence(name);
            let alike = |&other: &u32| essence(other).0 == value && essence(other).1.eq_ignore_ascii_case(text);
            if let Some(&other) = seen.find(hash(&name), alike) {
                let [first, second] = [other, name].map(|name| Excerpt(self.names.get(name as usize)));
                return diagnostic!("{first} and {second} are read as two vertices")
                    .warn(self.lines[name as usize].0, warnings);
            }
            seen.insert_unique(hash(&name), name, hash);
        }
        Ok(())
    }
}
