//! The color or label of an edge as one field of a line.

use alloc::vec::Vec;

use super::text::{put, put_display, put_number};
use super::{Format, row};
use crate::{Error, Graph, Label, LabelPart, Labels, VertexIndex};

#[derive(Clone, Copy)]
pub(super) struct EdgeValues<'a> {
    /// Empty if the colors are themselves.
    table: &'a [Label],
    colored: bool,
    /// Whether the values will be read as labels, where a missing one is not the number 0.
    pub needs_zeros: bool,
}

impl<'a> EdgeValues<'a> {
    pub fn new<I: VertexIndex>(graph: &Graph<I>, labels: &'a Labels) -> Self {
        Self { table: labels.edge_table(), colored: graph.has_edge_colors(), needs_zeros: false }
    }

    pub fn are_labels(self) -> bool {
        !self.table.is_empty()
    }

    /// Whether the edges need a value beside them.
    pub fn any(self) -> bool {
        self.colored || self.are_labels()
    }

    /// Whether an edge of this color is what one with no value reads as.
    #[inline]
    pub fn is_default(self, color: u32) -> bool {
        self.table.get(color as usize).map_or(color == 0 && !self.needs_zeros, |label| part(label) == LabelPart::None)
    }

    /// Whether the format has a field for each of the labels.
    pub fn fit(self, format: Format) -> bool {
        let all = |fits: fn(LabelPart<'_>) -> bool| self.table.iter().map(part).all(fits);
        fn is_number(part: LabelPart<'_>) -> bool {
            matches!(part, LabelPart::Integer(_)) || matches!(part, LabelPart::Real(value) if value.is_finite())
        }
        match format {
            Format::Matrix => all(|part| is_number(part) && part != LabelPart::Integer("0")),
            Format::MatrixMarket => all(is_number),
            Format::Dimacs => all(|part| is_number(part) || part == LabelPart::None),
            // Numbers become text, so they must not meet texts that are spelled like them.
            Format::EdgeList | Format::Csv => {
                all(|part| is_number(part) || part == LabelPart::None)
                    || all(|part| {
                        matches!(part, LabelPart::None) || matches!(part, LabelPart::Text(text) if is_whole(text))
                    })
            }
            _ => !self.are_labels(),
        }
    }

    /// Appends the separator and the value. The labels [`fit`](Self::fit).
    #[inline]
    pub fn put(self, out: &mut Vec<u8>, separator: &str, color: u32) -> Result<(), Error> {
        let Some(label) = self.table.get(color as usize) else { return put_number(out, separator, color as usize) };
        put(out, separator)?;
        match part(label) {
            LabelPart::None => Ok(()),
            LabelPart::Text(text) => row::put_field(out, text.as_bytes(), separator),
            _ => put_display(out, label),
        }
    }
}

fn part(label: &Label) -> LabelPart<'_> {
    label.parts().next().unwrap_or(LabelPart::None)
}

/// Whether a text comes back from a field as it is. A zero byte would make the file pass for binary.
pub(super) fn is_whole(text: &str) -> bool {
    !text.is_empty() && !text.contains(['\r', '\0']) && super::text::trim(text.as_bytes()).len() == text.len()
}
