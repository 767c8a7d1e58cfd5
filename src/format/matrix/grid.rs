//! The fields of a matrix, among which the names of rows and columns are found once all are in.

use alloc::vec::Vec;
use core::mem;

use crate::format::{Diagnostic, Excerpt, Palette, Strings, palette, row::unguarded, text, text::is_number};
use crate::{Label, fallible};

/// The most lines of text above a matrix.
const MAX_TITLES: usize = 4;

/// A value other than 0, with its color in the palette.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub row: u32,
    pub column: u32,
    pub color: u32,
}

#[derive(Default)]
pub(super) struct Grid {
    /// The number of rows, if a line above gives it.
    pub declared: Option<u64>,
    /// Whether the layout leaves no room for names.
    pub is_unnamed: bool,
    /// The line of the first row.
    pub line: u64,
    /// The first row, which may be a header, and its text.
    first: Strings,
    first_text: Vec<u8>,
    titles: usize,
    /// The first field of each later row, which may be its name.
    heads: Strings,
    /// The number of fields in the second row, with empty ones at its end.
    field_count: usize,
    /// The most fields that any row fills.
    width: usize,
    /// The line of a later row with an empty field before a filled one.
    gap: Option<u64>,
    /// The rest of those rows, counted from 0 and with the head as column 0.
    entries: Vec<Entry>,
    values: Values,
}

#[derive(Default)]
pub(super) struct Values {
    pub palette: Palette,
    /// The color of 1, once it has one.
    one: u32,
    /// Whether some value is not 0, 1 or -1.
    pub is_weighted: bool,
}

/// A matrix with its names set apart. A list of names is empty if the file gives none.
pub(super) struct Matrix {
    pub rows: usize,
    pub columns: usize,
    pub row_names: Strings,
    pub column_names: Strings,
    /// Whether there is a header with nothing above the names of the rows.
    pub has_empty_corner: bool,
    pub entries: Vec<Entry>,
    pub values: Values,
}

/// R and Magma print a zero as a period, and tables leave the diagonal as a dash.
fn is_zero(field: &[u8]) -> bool {
    matches!(field, b"0" | b"" | b"." | b"-" | b"False" | b"FALSE" | b"false")
}

fn is_one(field: &[u8]) -> bool {
    matches!(field, b"1" | b"True" | b"TRUE" | b"true")
}

pub(super) fn is_word(field: &[u8]) -> bool {
    !(is_zero(field) || is_one(field) || is_number(field))
}

pub(super) fn no_number(field: &[u8]) -> Diagnostic {
    diagnostic!("expected a number in the matrix, found {}", Excerpt(field))
}

/// Whether the fields are 0, 1, 2, ... or 1, 2, 3, ...
fn is_count<'a>(fields: impl Iterator<Item = &'a [u8]> + Clone) -> bool {
    let counts_from =
        |first: u64| fields.clone().zip(first..).all(|(field, number)| text::digits(field) == Some(number));
    counts_from(0) || counts_from(1)
}

impl Values {
    /// The color of a field, which is 0 for the number 0.
    fn color(&mut self, field: &[u8], line: u64) -> Result<u32, Diagnostic> {
        if is_zero(field) {
            return Ok(0);
        }
        let value = if is_one(field) { Some(1.0) } else { text::decimal(field) };
        let value = value.ok_or_else(|| no_number(field))?;
        if value == 1.0 && self.one == 0 {
            self.one = self.palette.color(Label::integer(1)?, line)?;
        }
        if value == 0.0 || value == 1.0 {
            return Ok(if value == 0.0 { 0 } else { self.one });
        }
        self.is_weighted |= value != -1.0;
        Ok(self.palette.color(palette::number(field)?, line)?)
    }
}

impl Grid {
    /// The number of rows so far, with any header.
    pub fn height(&self) -> usize {
        usize::from(!self.first.is_empty()) + self.heads.len()
    }

    /// Whether there is just one number.
    pub fn is_single(&self) -> bool {
        self.heads.is_empty() && self.first.len() == 1 && !is_word(self.first.get(0))
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// Whether some number is not 0, 1 or -1, as a weight is, or the number of a row or column.
    pub fn has_other_numbers(&self) -> bool {
        let lasts = [self.first.iter().next_back(), self.heads.iter().next_back()];
        self.is_weighted() || lasts.into_iter().flatten().filter_map(text::digits).any(|number| number > 1)
    }

    fn is_weighted(&self) -> bool {
        self.values.is_weighted
    }

    pub fn edge_count(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are enough rows for a square.
    pub fn is_tall(&self) -> bool {
        !self.heads.is_empty() && self.height() + usize::from(self.heads.iter().take(1).any(is_word)) >= self.width
    }

    pub fn fits(&self, fields: &Strings) -> bool {
        fields.len() == self.field_count || filled(fields) == self.width
    }

    pub fn push(
        &mut self,
        fields: &Strings,
        text: &[u8],
        line: u64,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let is_below_first = |first: &Strings| {
            let is_heading = first.iter().all(is_word) || (first.len() > 1 && is_count(first.iter()));
            // A spreadsheet pads a title to the width of the header below it.
            let is_header =
                fields.iter().skip(1).any(is_word) || (filled(first) == 1 && first.len() > 2 && is_word(first.get(0)));
            (first.len() == fields.len() && !is_header)
                || filled(first) == filled(fields)
                || (first.len() + 1 == fields.len() && is_heading && (first.len() > 1 || is_word(fields.get(0))))
        };
        if self.height() == 1 && !is_below_first(&self.first) {
            self.drop_title(fields, warnings)?;
        }
        if self.first.is_empty() {
            self.line = line;
            self.first_text.clear();
            text::put(&mut self.first_text, text)?;
            return Ok(fields.iter().try_for_each(|field| self.first.push(field))?);
        }
        if self.heads.is_empty() {
            self.field_count = fields.len();
            self.width = filled(fields).max(filled(&self.first));
        } else if !self.fits(fields) {
            return Err(diagnostic!(
                "this row of the matrix has {} fields, but those above have {}",
                filled(fields),
                self.width
            ));
        }
        let (row, count) = (self.heads.len() as u32, filled(fields));
        self.width = self.width.max(count);
        if count < self.width || fields.iter().take(count).any(<[u8]>::is_empty) {
            self.gap = self.gap.or(Some(line));
        }
        self.heads.push(fields.get(0))?;
        for (column, field) in (0..).zip(fields.iter()).skip(1) {
            match self.values.color(field, line)? {
                0 => {}
                color => fallible::push(&mut self.entries, Entry { row, column, color })?,
            }
        }
        Ok(())
    }

    /// Drops a first row that the second shows to be none: the size of the matrix, or text.
    fn drop_title(&mut self, second: &Strings, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        let mut sizes = text::words(&self.first_text).map(text::digits);
        let width = filled(second) as u64;
        match (sizes.next().flatten(), sizes.next(), sizes.next()) {
            (Some(order), None, _) if order == width => self.declared = Some(order),
            (Some(rows), Some(Some(columns)), None) if columns == width => self.declared = Some(rows),
            _ if self.titles < MAX_TITLES && !self.first_text.is_empty() && self.first.iter().any(is_word) => {
                if self.titles == 0 {
                    diagnostic!("skipped {} as a title", Excerpt(&self.first_text)).warn(self.line, warnings)?;
                }
                self.titles += 1;
            }
            _ => {
                return Err(diagnostic!(
                    "this row of the matrix has {width} fields, but the first has {}",
                    filled(&self.first)
                ));
            }
        }
        self.first.clear();
        Ok(())
    }

    /// Whether the rows so far are named as the columns are, after an empty corner.
    pub fn repeats_header(&self) -> bool {
        let names = self.first.iter().skip(1).take(self.heads.len());
        self.first.get(0).is_empty()
            && is_word(self.heads.get(0))
            && names.eq(self.heads.iter().take(self.first.len() - 1))
    }

    /// Whether words name the columns and the rows, so that another matrix would start with a header of its own.
    pub fn has_words_on_both_sides(&self) -> bool {
        self.first.iter().skip(1).any(is_word) && is_word(self.heads.get(0))
    }

    /// Whether the first row has one field less than the others.
    fn lacks_corner(&self) -> bool {
        self.first.len() + 1 == self.field_count && filled(&self.first) < self.width
    }

    /// Whether the first row is a header, and whether the first column has names.
    fn find_names(&self, bipartite: bool) -> (bool, bool) {
        let Self { first, heads, width, .. } = self;
        let (corner, top) = (first.get(0), first.iter().take(*width).skip(1));
        let has_named_rows = heads.iter().any(is_word);
        // Numbers that count are names if that makes the matrix square, or leaves it only zeros and ones.
        let is_plain =
            |rows: usize, columns: usize| columns > 2 && (rows == columns || (bipartite && !self.is_weighted()));
        let has_counted_rows = is_count(heads.iter()) && is_plain(heads.len(), width.saturating_sub(1));
        // An empty corner may also be the first of an empty diagonal.
        let is_numbered_table = || {
            let ascends = top.clone().map(text::decimal).is_sorted_by(|a, b| a.is_some() && a < b);
            let has_names = has_named_rows || ascends || (*width > 3 && top.clone().eq(heads.iter()));
            (corner.is_empty() && !heads.iter().any(<[u8]>::is_empty) && has_names)
                || (has_counted_rows && !self.is_weighted() && is_count(top.clone()))
        };
        if self.is_unnamed || heads.is_empty() {
            (false, false)
        } else if self.lacks_corner() {
            (true, has_named_rows || is_count(heads.iter()) || heads.len() != *width)
        } else if top.clone().any(is_word) {
            (true, corner.is_empty() || has_named_rows || has_counted_rows)
        } else if is_word(corner) {
            (!has_named_rows, true)
        } else if is_numbered_table() {
            (true, true)
        } else if is_count(first.iter().take(*width)) && is_plain(heads.len(), *width) {
            (true, false)
        } else {
            let is_counted = heads.len() > 1 && is_count([corner].into_iter().chain(heads.iter()));
            (false, has_named_rows || (is_counted && is_plain(heads.len() + 1, width.saturating_sub(1))))
        }
    }

    pub fn finish(mut self, bipartite: bool, warnings: &mut Vec<Diagnostic>) -> Result<Matrix, Diagnostic> {
        if self.heads.is_empty() {
            self.width = filled(&self.first);
        }
        let (has_header, has_names) = self.find_names(bipartite);
        if let Some(line) = self.gap.filter(|_| !has_header && self.first.iter().all(|field| !field.is_empty())) {
            return Err(diagnostic!("a field of the matrix is empty, while the first row has all").at(line));
        }
        let (rows, columns) = (self.height() - usize::from(has_header), self.width.saturating_sub(has_names.into()));
        if let Some(declared) = self.declared.filter(|&declared| declared != rows as u64) {
            return Err(diagnostic!("the matrix is said to have {declared} rows, but {rows} follow").at(self.line));
        }
        let (mut row_names, mut column_names) = (Strings::default(), Strings::default());
        let (row_shift, column_shift) = (u32::from(!has_header), u32::from(has_names));
        let mut entries = mem::take(&mut self.entries);
        entries
            .iter_mut()
            .for_each(|entry| (entry.row, entry.column) = (entry.row + row_shift, entry.column - column_shift));
        let lacks_corner = has_header && self.lacks_corner();
        let mut add = |row, column, field| match self.values.color(field, self.line)? {
            0 => Ok::<(), Diagnostic>(()),
            color => Ok(fallible::push(&mut entries, Entry { row, column, color })?),
        };
        let mut top = self.first.iter().skip(usize::from(has_names && !lacks_corner)).take(columns);
        if lacks_corner && !has_names {
            diagnostic!("skipped {} as a title", Excerpt(&self.first_text)).warn(self.line, warnings)?;
        } else if has_header {
            top.try_for_each(|name| column_names.push(unguarded(name)))?;
        } else {
            (0..).zip(top).try_for_each(|(column, field)| add(0, column, field))?;
        }
        if has_names {
            let first_name = self.first.iter().take(usize::from(!has_header));
            first_name.chain(self.heads.iter()).try_for_each(|name| row_names.push(unguarded(name)))?;
        } else {
            (row_shift..).zip(self.heads.iter()).try_for_each(|(row, field)| add(row, 0, field))?;
        }
        let has_empty_corner = has_header && has_names && (lacks_corner || self.first.get(0).is_empty());
        Ok(Matrix { rows, columns, row_names, column_names, has_empty_corner, entries, values: self.values })
    }
}

/// The number of fields up to the last that is not empty.
fn filled(fields: &Strings) -> usize {
    fields.len() - fields.iter().rev().take_while(|field| field.is_empty()).count()
}

impl Matrix {
    /// Whether the values are the same on both sides of the diagonal. The entries end up sorted.
    pub fn is_symmetric(&mut self, heeds_values: bool) -> bool {
        self.entries.sort_unstable();
        self.entries.iter().all(|entry| {
            let mirror =
                self.entries.binary_search_by_key(&(entry.column, entry.row), |other| (other.row, other.column));
            mirror.is_ok_and(|place| !heeds_values || self.entries[place].color == entry.color)
        })
    }

    pub fn has_loops(&self) -> bool {
        self.entries.iter().any(|entry| entry.row == entry.column)
    }
}
