//! Takes the two ends and the color or label of an edge from its row.

use alloc::vec::Vec;

use super::layout::Layout;
use crate::format::{
    Diagnostic, Excerpt, Format, ReadOptions, Row, Selection, ThirdColumn, decoded, palette, row::unguarded, text,
    text::trim,
};
use crate::{Label, fallible};

pub(super) struct Columns<'a> {
    pub selection: Selection<'a>,
    layout: &'a Layout,
    options: &'a ReadOptions,
    /// Each column that was asked for by name, and its place in the selection.
    labels: Vec<(usize, usize)>,
}

impl<'a> Columns<'a> {
    pub fn new(layout: &'a Layout, options: &'a ReadOptions) -> Result<Self, Diagnostic> {
        let (mut selection, mut labels) = (Selection::new("edge", &options.edge_labels)?, Vec::new());
        let header = layout.header.as_ref().filter(|_| !options.edge_labels.is_empty());
        for (column, name) in header.iter().flat_map(|header| header.names.iter().map(trim).enumerate()) {
            let is_end = layout.columns.is_some_and(|ends| ends.contains(&column));
            if !is_end && !name.is_empty() && Some(column) != layout.index {
                let place = selection.offer(decoded(name)?.as_bytes())?;
                place.map_or(Ok(()), |place| fallible::push(&mut labels, (column, place)))?;
            }
        }
        Ok(Self { selection, layout, options, labels })
    }

    /// The names at the ends of a row's edge, and its color.
    pub fn edge<'r>(
        &mut self,
        row: &'r Row,
        dictionary: Option<&[u8]>,
        line: u64,
    ) -> Result<([&'r [u8]; 2], u32), Diagnostic> {
        let columns = self.layout.columns.unwrap_or_else(|| {
            let mut filled = row.filled().map(|(column, _)| column);
            [(); 2].map(|()| filled.next().unwrap_or(usize::MAX))
        });
        let ends = columns.map(|column| trim(row.fields.get(column)));
        if ends.iter().any(|name| name.is_empty()) {
            let found = Excerpt(row.filled().next().unwrap_or_default().1);
            return Err(diagnostic!("an edge needs two vertices, but the row with {found} lacks one"));
        }
        let is_value = |column: &usize| !columns.contains(column) && Some(*column) != self.layout.index;
        let color = match dictionary {
            _ if !self.options.edge_labels.is_empty() => self.named_labels(row, dictionary, line)?,
            Some(dictionary) => self.only_value(items(dictionary).map(|(_, value)| value), true, line)?,
            None => {
                self.only_value(row.filled().filter(|field| is_value(&field.0)).map(|field| field.1), false, line)?
            }
        };
        Ok((ends, color))
    }

    fn named_labels(&mut self, row: &Row, dictionary: Option<&[u8]>, line: u64) -> Result<u32, Diagnostic> {
        let width = self.layout.header.as_ref().map(|header| header.names.len());
        if let Some((_, extra)) = row.filled().find(|field| width.is_some_and(|width| field.0 >= width)) {
            return Err(diagnostic!("{} is in a column that the header does not name", Excerpt(extra)));
        }
        for &(column, place) in &self.labels {
            let label = self.selection.palette.cell(unguarded(row.fields.get(column)), line)?;
            self.selection.set(place, label)?;
        }
        for (key, value) in dictionary.into_iter().flat_map(items) {
            if let Some(place) = self.selection.offer(unquoted(key).unwrap_or(key))? {
                self.selection.set(place, python_label(value)?)?;
            }
        }
        Ok(self.selection.take(line)?)
    }

    fn only_value<'v>(
        &mut self,
        mut values: impl Iterator<Item = &'v [u8]>,
        is_python: bool,
        line: u64,
    ) -> Result<u32, Diagnostic> {
        let palette = &mut self.selection.palette;
        // With no header, rows of further names may be sets.
        let has_names = is_python || self.layout.header.is_some();
        let is_name =
            |value| text::digits(value).is_some() || !value.iter().all(|byte| b"0123456789.,+-eE".contains(byte));
        let blocks = |value| (!has_names && is_name(value)).then_some(Format::Blocks);
        match (self.options.third_column, values.next(), values.next()) {
            (Some(ThirdColumn::Ignore), ..) | (_, None, _) => Ok(0),
            (None, Some(value), _) => {
                Err(diagnostic!(ThirdColumn, "there is a third column, with {}", Excerpt(value)).suggest(blocks(value)))
            }
            (Some(ThirdColumn::Color), Some(value), None) => text::color(value),
            (Some(ThirdColumn::Label), Some(value), None) => {
                let label = if is_python { python_label(value)? } else { palette.cell(unguarded(value), line)? };
                Ok(palette.color(label, line)?)
            }
            (.., Some(value)) => {
                let cause =
                    format_args!("there is a fourth column, with {}; an edge has one color or label", Excerpt(value));
                let error = if has_names { diagnostic!(UnusedAttribute, "{cause}") } else { diagnostic!("{cause}") };
                Err(error.suggest(blocks(value)))
            }
        }
    }
}

/// The ends, and the inside of the dictionary, on a line such as networkx's `a b {'weight': 2}`.
pub(in crate::format) fn split_dictionary(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let line = line.strip_suffix(b"}")?;
    let (ends, inside) = line.split_at(memchr::memchr(b'{', line)?);
    let (ends, inside) = (ends.split_last().filter(|(last, _)| b" \t,;".contains(last))?.1, &inside[1..]);
    matches!(inside, [] | [b'\'', ..]).then_some((ends, inside))
}

/// Splits at each separator that is outside quotes and brackets.
fn split_outside(text: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let (mut quote, mut escaped, mut depth) = (None, false, 0usize);
    let pieces = text.split(move |&byte| {
        match (quote, byte) {
            _ if core::mem::take(&mut escaped) => {}
            (Some(_), b'\\') => escaped = true,
            (Some(open), _) => quote = Some(open).filter(|&open| open != byte),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            (None, _) => return byte == separator && depth == 0,
        }
        false
    });
    pieces.map(trim).filter(|piece| !piece.is_empty())
}

fn items(dictionary: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    split_outside(dictionary, b',').map(|item| {
        let mut parts = split_outside(item, b':');
        (parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
    })
}

fn unquoted(text: &[u8]) -> Option<&[u8]> {
    let [open @ (b'\'' | b'"'), inside @ .., close] = text else { return None };
    (open == close).then_some(inside)
}

/// The label of a value as Python prints it.
fn python_label(value: &[u8]) -> Result<Label, Diagnostic> {
    // NumPy prints `np.float64(0.5)`.
    let wrapped =
        value.strip_prefix(b"np.").and_then(|rest| rest.strip_suffix(b")")?.splitn(2, |&byte| byte == b'(').nth(1));
    Ok(match wrapped.unwrap_or(value) {
        b"None" => Label::none()?,
        b"True" | b"np.True_" => Label::boolean(true)?,
        b"False" | b"np.False_" => Label::boolean(false)?,
        value => match unquoted(value) {
            Some(text) => Label::text(&decoded(text)?)?,
            None => palette::number(value)?,
        },
    })
}
