//! DIMACS: a `p edge` line, then `n` lines for vertex colors and `e` lines for edges.

use alloc::vec::Vec;
use core::cmp::Ordering;

use hashbrown::HashMap;

use super::text::{DIRECTED_MARK, put, put_number};
use super::{
    Diagnostic, Draft, EdgeValues, Excerpt, Format, Lines, Names, Palette, ReadOptions, Record, ThirdColumn, palette,
    text,
};
use crate::{Error, Graph, Label, VertexIndex};

/// What one graph's lines say about the next.
#[derive(Debug, Default)]
pub(super) struct State {
    marked_directed: bool,
}

impl State {
    pub fn read<S>(&mut self, lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
        let mut warnings = Vec::new();
        if !self.find_problem_line(lines, &mut warnings)? {
            return Ok(None);
        }
        let first_line = lines.number();
        let (vertex_count, declared) = sizes(lines.current(), &["edge", "edges", "col"])?;
        let directed = core::mem::take(&mut self.marked_directed) || options.directed;
        let mut draft = Draft::new(vertex_count, directed, options)?;
        draft.expect_edges(declared)?;
        draft.warnings = warnings;

        let mut colors = HashMap::new();
        let count = draft.builder.vertex_count();
        loop {
            lines.take_each(|text, line| {
                let [b'e', b' ', rest @ ..] = text else { return Ok(None) };
                let Some([from, to]) = text::short_pair(rest, b' ') else {
                    return Ok(None);
                };
                draft.add_edge(
                    text::vertex(from.0 as u64, 1, count)?,
                    text::vertex(to.0 as u64, 1, count)?,
                    0,
                    line,
                )?;
                Ok(Some(from.1 + to.1 + 4))
            })?;
            if !lines.advance()? {
                break;
            }
            let line = lines.current();
            let mut fields = fields(line);
            let vertex = |word| text::vertex(text::number(word, "a vertex")?, 1, count);
            match fields.next() {
                Some(b"e" | b"E") => {
                    let (from, to) = (vertex(fields.next())?, vertex(fields.next())?);
                    let color = match (fields.next(), options.third_column) {
                        (None, _) | (_, Some(ThirdColumn::Ignore)) => 0,
                        (Some(word), Some(ThirdColumn::Label)) => label(word, &mut draft.edge_palette, lines.number())?,
                        (Some(word), _) => text::color(word)?,
                    };
                    draft.add_edge(from, to, color, lines.number())?;
                }
                Some(b"n" | b"N") => {
                    let vertex = vertex(fields.next())?;
                    let color = fields.next().ok_or_else(|| diagnostic!("the line ends where a color should be"))?;
                    let color = match options.third_column {
                        Some(ThirdColumn::Label) => label(color, &mut draft.vertex_palette, lines.number())?,
                        _ => text::color(color)?,
                    };
                    colors.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
                    if colors.insert(vertex as u32, color).is_some_and(|other| other != color) {
                        return Err(diagnostic!("vertex {} is given two colors", vertex + 1));
                    }
                    draft.builder.set_color(vertex, color)?;
                }
                Some(b"p" | b"P") => {
                    drop(fields);
                    lines.step_back();
                    break;
                }
                _ if self.is_comment(line) => continue,
                _ => return Err(diagnostic!("expected a DIMACS line (c, p, n or e), found {}", Excerpt(line))),
            }
            text::end_of_line(fields.next())?;
        }

        // A vertex with no `n` line has the number 0, among labels as among colors.
        if !draft.vertex_palette.labels().is_empty() {
            let zero = draft.vertex_palette.color(Label::integer(0)?, first_line)?;
            let mut unlisted = (0..count).filter(|&vertex| !colors.contains_key(&(vertex as u32)));
            unlisted.try_for_each(|vertex| draft.builder.set_color(vertex, zero))?;
        }
        let found = draft.edge_count;
        if found < declared && 2 * found == declared {
            diagnostic!("the p line declares {declared} edges, but {found} follow; it may count both directions")
                .warn(first_line, &mut draft.warnings)?;
        } else {
            check_count(declared, found, "edges", first_line, &mut draft.warnings)?;
        }
        draft.finish(Format::Dimacs, first_line, Names::numbered(1)).map(Some)
    }

    /// Takes lines up to the `p` line, past comments and a title.
    pub fn find_problem_line<S>(
        &mut self,
        lines: &mut Lines<S>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<bool, Diagnostic> {
        while lines.advance()? {
            let line = lines.current();
            let mut fields = fields(line);
            match (fields.next(), fields.next().and_then(text::digits)) {
                (Some(b"p" | b"P"), _) => return Ok(true),
                (Some(b"e" | b"E" | b"n" | b"N"), Some(_)) => {
                    return Err(diagnostic!("{} comes before the p line", Excerpt(line)));
                }
                _ if self.is_comment(line) || !warnings.is_empty() => {}
                _ => diagnostic!("skipped the text above the p line, from {}", Excerpt(line))
                    .warn(lines.number(), warnings)?,
            }
        }
        match warnings.first() {
            Some(title) => Err(diagnostic!("there is no p line, which DIMACS, PACE and CNF need").at(title.line())),
            None => Ok(false),
        }
    }

    fn is_comment(&mut self, line: &[u8]) -> bool {
        self.marked_directed |= text::is_mark(line, DIRECTED_MARK);
        text::is_remark(line) || matches!(line, [b'c' | b'C', ..])
    }
}

/// The color in the palette of a number, or of any other word as text.
fn label(word: &[u8], palette: &mut Palette, line: u64) -> Result<u32, Diagnostic> {
    let label = if text::is_number(word) { palette::number(word)? } else { palette.cell(word, line)? };
    Ok(palette.color(label, line)?)
}

/// The words of a line before any comment.
#[inline]
pub(super) fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    text::words(line).take_while(|word| !matches!(word, [b'c' | b'C'] | [b'#' | b'%', ..]))
}

/// Fails if fewer things follow than the `p` line declares, and warns if more do.
pub(super) fn check_count(
    declared: u64,
    found: u64,
    things: &str,
    line: u64,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let mismatch = |why| diagnostic!("the p line declares {declared} {things}, but {found} follow{why}");
    match found.cmp(&declared) {
        Ordering::Less => Err(mismatch("; is the file cut short?").at(line)),
        Ordering::Equal => Ok(()),
        Ordering::Greater => mismatch("").warn(line, warnings),
    }
}

/// The two numbers on the `p` line of one of these problems.
pub(super) fn sizes(line: &[u8], problems: &[&str]) -> Result<(u64, u64), Diagnostic> {
    let mut fields = fields(line).skip(1);
    let problem = fields.next().unwrap_or_default();
    if !text::is_one_of(problem, problems) {
        return Err(diagnostic!("the problem is {}, where DIMACS \"p {}\" is expected", Excerpt(problem), problems[0]));
    }
    let vertices = text::number(fields.next(), "the number of vertices")?;
    let edges = text::number(fields.next(), "the number of edges")?;
    text::end_of_line(fields.next())?;
    Ok((vertices, edges))
}

pub(super) fn write<I: VertexIndex>(graph: &Graph<I>, values: EdgeValues<'_>, out: &mut Vec<u8>) -> Result<(), Error> {
    if graph.is_directed() {
        text::put_mark(out, "c ", DIRECTED_MARK)?;
    }
    put_number(out, "p edge ", graph.vertex_count())?;
    put_number(out, " ", graph.edge_count())?;
    for (vertex, &color) in graph.colors().iter().enumerate().filter(|(_, color)| **color != 0) {
        put_number(out, "\nn ", vertex + 1)?;
        put_number(out, " ", color as usize)?;
    }
    if !values.any() {
        put(out, "\n")?;
        return text::put_pairs(out, graph, 1, "e ", " ");
    }
    for edge in graph.edges() {
        put_number(out, "\ne ", edge.from + 1)?;
        put_number(out, " ", edge.to + 1)?;
        if !values.is_default(edge.color) {
            values.put(out, " ", edge.color)?;
        }
    }
    put(out, "\n")
}
