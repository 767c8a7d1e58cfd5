//! Edge lists and CSV: one edge a row, as people and spreadsheets save them.

mod layout;
mod row;
mod vertices;

use alloc::vec::Vec;

use self::{
    layout::{Layout, NO_HEADER_MARK, is_number},
    row::Row,
    vertices::Vertices,
};
use super::{
    Diagnostic, Format, Name, Names, ReadOptions, Record, ThirdColumn,
    diagnostic::{Excerpt, diagnostic},
    draft::Draft,
    lines::Lines,
    text::{self, DIRECTED_MARK, put, put_number, trim},
};
use crate::{Error, Graph, VertexIndex, fallible};

/// An edge between two names.
struct Entry {
    ends: [u32; 2],
    color: u32,
    line: u64,
}

/// Reads all that is left of the stream as one graph.
pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    let mut warnings = Vec::new();
    let Some(layout) = Layout::infer(lines, options, &mut warnings)? else { return Ok(None) };
    let (mut row, mut vertices, mut entries) = (Row::default(), Vertices::default(), Vec::new());
    let (mut directed, mut said_directed, mut doubted_comment) = (options.directed, None, false);
    while lines.advance()? {
        let (content, line) = (lines.current(), lines.number());
        if text::is_remark(content) {
            directed |= text::is_mark(content, DIRECTED_MARK);
            if text::starts_with_any_case(trim(content.get(1..).unwrap_or_default()), "directed") {
                said_directed = Some(line);
            }
            if !doubted_comment && is_like_a_row(content, layout.separator)? {
                doubted_comment = true;
                diagnostic!("{} is read as a comment; put a name like this in quotes", Excerpt(content))
                    .warn(line, &mut warnings)?;
            }
        } else if line > layout.above {
            take_row(lines, &layout, options, &mut row)?;
            if row.filled().next().is_some() {
                let ([from, to], color) = edge(&row, &layout, options).map_err(|error| error.at(line))?;
                let ends = [vertices.intern(unguarded(from), line)?, vertices.intern(unguarded(to), line)?];
                fallible::push(&mut entries, Entry { ends, color, line })?;
                options.check_vertices(vertices.names.len() as u64)?;
                options.check_edges(entries.len() as u64)?;
            }
        }
    }
    let Some(first) = entries.first() else { return Err(diagnostic!("there is a header, but no edge")) };
    if !layout.settled {
        check_header(&layout, &vertices)?;
        check_first_row(&layout, &entries, &vertices, &mut warnings)?;
    }
    check_stray_word(&entries, &vertices, &mut warnings)?;
    if let Some(line) = said_directed.filter(|_| !directed) {
        diagnostic!(Direction, "a comment calls the graph directed, but it is read as undirected")
            .warn(line, &mut warnings)?;
    }

    let (names, vertex_of) = vertices.finish(&mut warnings)?;
    let mut draft = Draft::new(vertex_of.len() as u64, directed, options)?;
    draft.warnings = warnings;
    for &Entry { ends, color, line } in &entries {
        let [from, to] = ends.map(|name| vertex_of[name as usize] as usize);
        draft.add_edge(from, to, color, line)?;
    }
    let format = if layout.separator.is_ascii_whitespace() { Format::EdgeList } else { Format::Csv };
    draft.finish(format, first.line, names).map(Some)
}

/// Whether a comment in a table has columns, and so may be an edge from `#rust` or from a spreadsheet's `#N/A`.
fn is_like_a_row(comment: &[u8], separator: u8) -> Result<bool, Diagnostic> {
    if separator == b' ' || comment.get(1).is_none_or(u8::is_ascii_whitespace) {
        return Ok(false);
    }
    let row = layout::split(comment, separator)?;
    Ok(row.filled().count() > 1 && layout::named_columns(&row).is_none())
}

/// Splits the current line, and the lines that a quoted field runs on to.
fn take_row<S>(lines: &mut Lines<S>, layout: &Layout, options: &ReadOptions, row: &mut Row) -> Result<(), Diagnostic> {
    let (line, separator, mut bytes) = (lines.number(), layout.separator, 0usize);
    row.start(lines.untrimmed(), separator)?;
    if layout.tabs_or_spaces && row.fields.len() == 1 {
        row.start(lines.current(), b' ')?;
    }
    while row.open {
        if bytes > options.max_line_bytes || !lines.advance()? {
            return Err(diagnostic!("a quote is opened and never closed").at(line));
        }
        bytes = bytes.saturating_add(lines.untrimmed().len() + 1);
        row.extend(lines.untrimmed(), separator)?;
    }
    Ok(())
}

/// The names at the ends of a row's edge, and its color.
fn edge<'a>(row: &'a Row, layout: &Layout, options: &ReadOptions) -> Result<([&'a [u8]; 2], u32), Diagnostic> {
    let columns = layout.columns.unwrap_or_else(|| {
        let mut filled = row.filled().map(|(column, _)| column);
        [(); 2].map(|()| filled.next().unwrap_or(usize::MAX))
    });
    let ends = columns.map(|column| trim(row.fields.get(column)));
    if ends.iter().any(|name| name.is_empty()) {
        let found = Excerpt(row.filled().next().unwrap_or_default().1);
        return Err(diagnostic!("an edge needs two vertices, but the row with {found} lacks one"));
    }
    let mut values = row.filled().filter(|(column, _)| !columns.contains(column)).map(|(_, value)| value);
    let color = match (options.third_column, values.next(), values.next()) {
        (Some(ThirdColumn::Ignore), ..) | (_, None, _) => 0,
        (None, Some(value), _) => {
            return Err(diagnostic!(ThirdColumn, "there is a third column, with {}", Excerpt(value)));
        }
        (_, Some(value), None) => text::color(value)?,
        (.., Some(value)) => {
            return Err(diagnostic!("there is a fourth column, with {}; an edge has one color", Excerpt(value)));
        }
    };
    Ok((ends, color))
}

/// A row that was taken for a header is in doubt if its words come again as vertices.
fn check_header(layout: &Layout, vertices: &Vertices) -> Result<(), Diagnostic> {
    let Some((line, names)) = &layout.header else { return Ok(()) };
    let Some(known) = names.iter().find_map(|name| vertices.find(name)) else { return Ok(()) };
    let (name, again) = (Excerpt(vertices.names.get(known as usize)), vertices.lines[known as usize].0);
    Err(diagnostic!(Header, "this row may be a header or an edge: {name} comes again on line {again}").at(*line))
}

/// A first row that was taken for an edge is in doubt if it stands apart from the others.
fn check_first_row(
    layout: &Layout,
    entries: &[Entry],
    vertices: &Vertices,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let [first, others @ ..] = entries else { return Ok(()) };
    if others.is_empty() || layout.header.is_some() {
        return Ok(());
    }
    let names = first.ends.map(|name| vertices.names.get(name as usize));
    let doubt = |what| diagnostic!(Header, "{} and {} {what}", Excerpt(names[0]), Excerpt(names[1]));
    let is_used_later = |name: u32| vertices.lines[name as usize].1 > first.line;
    let later = (0..).zip(vertices.names.iter()).filter(|&(name, _)| is_used_later(name)).map(|(_, name)| name);
    if let [Some(order), Some(size)] = names.map(text::digits) {
        if size == others.len() as u64 && later.clone().all(|name| text::digits(name).is_some_and(|name| name <= order))
        {
            doubt("are read as an edge, but may be the numbers of vertices and edges").warn(first.line, warnings)?;
        }
        return Ok(());
    }
    let is_new_word = |name: u32| !is_used_later(name) && !is_number(vertices.names.get(name as usize));
    let is_capitalized = |name: &[u8]| name.first().is_some_and(u8::is_ascii_uppercase);
    let isolated = first.ends.into_iter().all(is_new_word);
    let unlike_the_rest = names.iter().any(|name| layout::role(name).is_some_and(|role| role != layout::Role::Either))
        || (names.into_iter().all(is_capitalized) && !later.clone().any(is_capitalized));
    // Most tables from spreadsheets have a header, and most lists with spaces have none.
    let is_table = layout.separator != b' ' && names.iter().any(|name| name.len() > 1);
    if (isolated && (is_table || unlike_the_rest))
        || (first.ends.into_iter().any(is_new_word) && later.clone().all(is_number))
    {
        return Err(doubt("may be a header or an edge").at(first.line));
    }
    if isolated {
        doubt("are read as an edge, but are in no other row and may be a header").warn(first.line, warnings)?;
    }
    Ok(())
}

/// Warns of a row of totals, or of a lone word among numbers.
fn check_stray_word(entries: &[Entry], vertices: &Vertices, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
    let words = || vertices.names.iter().zip(&vertices.lines).filter(|(name, _)| !is_number(name));
    let among_numbers = words().count() <= 2 && vertices.names.len() > 4;
    let last_line = entries.last().map_or(0, |entry| entry.line);
    let is_total = |name, line| line == last_line && text::is_one_of(name, &["total", "total:", "totals", "sum"]);
    match words().find(|&(name, &(first, last))| first == last && (among_numbers || is_total(name, first))) {
        Some((name, lines)) => diagnostic!("{} is read as a vertex", Excerpt(name)).warn(lines.0, warnings),
        None => Ok(()),
    }
}

/// Whether a spreadsheet would run this name as a formula, or the name looks like one that was guarded against that.
fn needs_guard(name: &[u8]) -> bool {
    matches!(name.iter().find(|&&byte| byte != b'\''), Some(b'=' | b'+' | b'-' | b'@')) && !is_number(name)
}

/// The name without the apostrophe that [`write_name`] puts before a formula.
fn unguarded(name: &[u8]) -> &[u8] {
    name.strip_prefix(b"'").filter(|rest| needs_guard(rest)).unwrap_or(name)
}

fn write_name(name: Name<'_>, format: Format, out: &mut Vec<u8>) -> Result<(), Error> {
    let name = match name {
        Name::Number(number) => return put_number(out, "", number),
        Name::Text(name) => name.as_bytes(),
    };
    let is_special = |byte: &u8| b",;\"#%`\t\n\x0c".contains(byte) || (*byte == b' ' && format == Format::EdgeList);
    let quote = if name.iter().any(is_special) { "\"" } else { "" };
    put(out, quote)?;
    put(out, if needs_guard(name) { "'" } else { "" })?;
    for piece in name.split_inclusive(|&byte| byte == b'"') {
        put(out, piece)?;
        put(out, if piece.ends_with(b"\"") { "\"" } else { "" })?;
    }
    put(out, quote)
}

pub(super) fn write<I: VertexIndex>(
    graph: &Graph<I>,
    names: &Names,
    format: Format,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut on_edge = fallible::filled(graph.vertex_count(), false)?;
    graph.edges().for_each(|edge| (on_edge[edge.from], on_edge[edge.to]) = (true, true));
    if on_edge.is_empty() || on_edge.contains(&false) {
        let cause = if on_edge.is_empty() { "the graph has no edges" } else { "the isolated vertices would be lost" };
        return Err(Error::Invalid { cause });
    }
    let mark = |out: &mut Vec<u8>, mark| ["# ", mark, "\n"].iter().try_for_each(|piece| put(out, piece));
    if graph.is_directed() {
        mark(out, DIRECTED_MARK)?;
    }
    let is_word = |vertex| matches!(names.get(vertex), Name::Text(name) if !is_number(name.as_bytes()));
    if format == Format::Csv {
        put(out, if graph.has_edge_colors() { "source,target,color\n" } else { "source,target\n" })?;
    } else if (0..graph.vertex_count()).any(is_word) {
        mark(out, NO_HEADER_MARK)?;
    }
    let separator = if format == Format::Csv { "," } else { " " };
    for edge in graph.edges() {
        write_name(names.get(edge.from), format, out)?;
        put(out, separator)?;
        write_name(names.get(edge.to), format, out)?;
        if graph.has_edge_colors() {
            put_number(out, separator, edge.color as usize)?;
        }
        put(out, "\n")?;
    }
    Ok(())
}
