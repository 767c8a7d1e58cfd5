//! Matrix Market coordinate files: each stored entry is an edge.

use alloc::vec::Vec;

use super::{
    Diagnostic, Format, Names, ReadOptions, Record, ThirdColumn,
    diagnostic::{Excerpt, diagnostic},
    draft::Draft,
    lines::Lines,
    text::{self, is_one_of, put, put_number},
};
use crate::{Error, Graph, VertexIndex};

struct Banner {
    symmetric: bool,
    /// How many numbers follow the row and column of an entry.
    values: usize,
}

pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    if !advance(lines)? {
        return Ok(None);
    }
    let first_line = lines.number();
    let banner = Banner::parse(lines.current(), options)?;
    if !advance(lines)? {
        return Err(diagnostic!("the file ends before the size of the matrix"));
    }
    let size_line = lines.number();
    let (order, declared) = sizes(lines.current())?;
    let mut draft = Draft::new(order, !banner.symmetric || options.directed, options)?;
    options.check_edges(declared)?;

    let mut found = 0;
    while advance(lines)? {
        if is_banner(lines.current()) {
            lines.step_back();
            break;
        }
        let mut fields = text::words(lines.current());
        let vertex = |word| text::vertex(text::number(word, "a row and a column")?, 1, order as usize);
        let (row, column) = (vertex(fields.next())?, vertex(fields.next())?);
        let mut color = 0;
        for _ in 0..banner.values {
            let value = fields.next().ok_or_else(|| diagnostic!("the line ends where a value should be"))?;
            if options.third_column == Some(ThirdColumn::Color) {
                color = text::color(value)?;
            }
        }
        text::end_of_line(fields.next())?;
        draft.add_edge(row, column, color, lines.number())?;
        if banner.symmetric && options.directed && row != column {
            draft.add_edge(column, row, color, lines.number())?;
        }
        found += 1;
    }
    if found != declared {
        return Err(diagnostic!("the size line declares {declared} entries, but {found} follow").at(size_line));
    }
    draft.finish(Format::MatrixMarket, first_line, Names::numbered(1)).map(Some)
}

fn is_banner(line: &[u8]) -> bool {
    text::starts_with_any_case(line, "%%MatrixMarket")
}

/// Takes lines up to one that is no comment.
fn advance<S>(lines: &mut Lines<S>) -> Result<bool, Diagnostic> {
    while lines.advance()? {
        if !text::is_remark(lines.current()) || is_banner(lines.current()) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn sizes(line: &[u8]) -> Result<(u64, u64), Diagnostic> {
    let mut fields = text::words(line);
    let rows = text::number(fields.next(), "the number of rows")?;
    let columns = text::number(fields.next(), "the number of columns")?;
    let entries = text::number(fields.next(), "the number of entries")?;
    text::end_of_line(fields.next())?;
    if rows != columns {
        return Err(diagnostic!("the matrix is {rows} by {columns}, but an adjacency matrix is square"));
    }
    Ok((rows, entries))
}

impl Banner {
    fn parse(line: &[u8], options: &ReadOptions) -> Result<Self, Diagnostic> {
        let mut words = text::words(line);
        let mut next = |expected: &[&str]| {
            let word = words.next().unwrap_or_default();
            let known = is_one_of(word, expected).then_some(word);
            known.ok_or_else(|| diagnostic!("expected one of {expected:?} in the banner, found {}", Excerpt(word)))
        };
        next(&["%%MatrixMarket"])?;
        next(&["matrix"])?;
        next(&["coordinate"])?;
        let field = next(&["pattern", "integer", "real", "double", "complex"])?;
        let symmetry = next(&["general", "symmetric", "skew-symmetric", "hermitian"])?;
        let values = usize::from(!is_one_of(field, &["pattern"])) + usize::from(is_one_of(field, &["complex"]));
        match options.third_column {
            None if values > 0 => Err(diagnostic!(ThirdColumn, "the entries have values in a third column")),
            Some(ThirdColumn::Color) if values > 1 || is_one_of(symmetry, &["skew-symmetric"]) => {
                Err(diagnostic!("the values of a complex or skew-symmetric matrix cannot be colors"))
            }
            _ => Ok(Self { symmetric: !is_one_of(symmetry, &["general"]), values }),
        }
    }
}

pub(super) fn write<I: VertexIndex>(graph: &Graph<I>, out: &mut Vec<u8>) -> Result<(), Error> {
    put(out, "%%MatrixMarket matrix coordinate ")?;
    put(out, if graph.has_edge_colors() { "integer " } else { "pattern " })?;
    put(out, if graph.is_directed() { "general" } else { "symmetric" })?;
    put_number(out, "\n", graph.vertex_count())?;
    put_number(out, " ", graph.vertex_count())?;
    put_number(out, " ", graph.edge_count())?;
    for edge in graph.edges() {
        // A symmetric matrix stores its lower triangle.
        let (row, column) = if graph.is_directed() { (edge.from, edge.to) } else { (edge.to, edge.from) };
        put_number(out, "\n", row + 1)?;
        put_number(out, " ", column + 1)?;
        if graph.has_edge_colors() {
            put_number(out, " ", edge.color as usize)?;
        }
    }
    put(out, "\n")
}
