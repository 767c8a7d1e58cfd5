//! Labels as a file gives them, and the colors that stand for them until the graph is built.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Diagnostic, Excerpt, decoded, spelling, text};
use crate::{Error, Label, LabelPart, fallible};

/// Distinct labels, numbered as they come. Color 0 is the missing label; with no other, the palette is empty.
#[derive(Default)]
pub(super) struct Palette {
    labels: Vec<Label>,
    /// The line on which each is first used.
    lines: Vec<u64>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    legacy: Option<Diagnostic>,
}

impl Palette {
    /// Entry `c` is the label of color `c`.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    pub fn color(&mut self, label: Label, line: u64) -> Result<u32, Error> {
        if matches!(label.parts().next(), Some(LabelPart::None)) {
            return Ok(0);
        }
        let key = self.hasher.hash_one(&label);
        if let Some(&known) = self.table.find(key, |&known| self.labels[known as usize] == label) {
            return Ok(known);
        }
        if self.labels.is_empty() {
            fallible::push(&mut self.labels, Label::none()?)?;
            fallible::push(&mut self.lines, line)?;
        }
        let new = self.labels.len() as u32;
        fallible::push(&mut self.labels, label)?;
        fallible::push(&mut self.lines, line)?;
        let hash = |&known: &u32| self.hasher.hash_one(&self.labels[known as usize]);
        self.table.try_reserve(1, hash).map_err(|_| Error::OutOfMemory)?;
        self.table.insert_unique(key, new, hash);
        Ok(new)
    }

    /// The label in a cell of a table: text, or none if the cell is empty.
    pub fn cell(&mut self, cell: &[u8], line: u64) -> Result<Label, Error> {
        let cell = text::trim(cell);
        if self.legacy.is_none() && core::str::from_utf8(cell).is_err() {
            let cause = diagnostic!("{} is not UTF-8; labels are read as Windows-1252", Excerpt(cell));
            self.legacy = Some(cause.at(line));
        }
        if cell.is_empty() { Label::none() } else { Label::text(&decoded(cell)?) }
    }

    /// Whether the only label is the number 1, which in a matrix just means an edge.
    pub fn is_all_ones(&self) -> bool {
        matches!(&self.labels[..], [_, only] if matches!(only.parts().next(), Some(LabelPart::Integer("1"))))
    }

    /// Points out labels that may be meant as one.
    pub fn check(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        self.legacy.take().map_or(Ok(()), |warning| warning.warn(0, warnings))?;
        let texts = self.labels.iter().zip(&self.lines).flat_map(|(label, &line)| {
            label.parts().enumerate().filter_map(move |(place, part)| match part {
                LabelPart::Text(text) => Some(((place, text.as_bytes()), line)),
                _ => None,
            })
        });
        let texts = fallible::collect(texts)?;
        match spelling::lookalikes(texts.iter().map(|text| text.0), "labels")? {
            Some((warning, place)) => warning.warn(texts[place].1, warnings),
            None => Ok(()),
        }
    }
}

/// The label of a value that its format types as a number.
pub(super) fn number(word: &[u8]) -> Result<Label, Diagnostic> {
    match Label::number(core::str::from_utf8(word).unwrap_or_default()) {
        Err(Error::Invalid { .. }) => Err(diagnostic!("expected a number, found {}", Excerpt(word))),
        other => Ok(other?),
    }
}
