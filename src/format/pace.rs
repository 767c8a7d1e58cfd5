//! The graphs of the PACE challenges: a `p` line, then one pair of vertices a line.

use alloc::vec::Vec;

use super::{Diagnostic, Draft, Excerpt, Format, Lines, Names, ReadOptions, Record, dimacs, dimacs::check_count, text};

/// The problems whose input is a graph.
pub(super) const PROBLEMS: &[&str] = &["tw", "td", "tdp", "tww", "vc", "cep", "ds", "ocr"];

pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    let mut warnings = Vec::new();
    if !dimacs::State::default().find_problem_line(lines, &mut warnings)? {
        return Ok(None);
    }
    let first_line = lines.number();
    let Problem { sides, edges, mut listed } = Problem::parse(lines.current())?;
    let mut draft = Draft::new(sides[0].saturating_add(sides[1]), options.directed, options)?;
    draft.expect_edges(edges)?;
    let count = draft.builder.vertex_count();
    (sides[0] as usize..count).try_for_each(|vertex| draft.builder.set_color(vertex, 1))?;

    let mut found = 0;
    while lines.advance()? {
        let line = lines.current();
        if matches!(line, [b'p' | b'P', ..]) {
            lines.step_back();
            break;
        }
        if text::is_remark(line) || matches!(line, [b'c' | b'C', ..]) {
            continue;
        }
        let mut fields = dimacs::fields(line);
        let mut vertex = || text::vertex(text::number(fields.next(), "a vertex")?, 1, count);
        let from = vertex()?;
        if listed > 0 {
            listed -= 1;
        } else {
            draft.add_undirected(from, vertex()?, 0, lines.number())?;
            found += 1;
        }
        text::end_of_line(fields.next())?;
    }
    check_count(edges, found, "edges", first_line, &mut warnings)?;
    draft.warnings = warnings;
    draft.finish(Format::Pace, first_line, Names::numbered(1)).map(Some)
}

struct Problem {
    /// The numbers of vertices of color 0 and 1.
    sides: [u64; 2],
    edges: u64,
    /// How many lines with one vertex come before the edges.
    listed: u64,
}

impl Problem {
    fn parse(line: &[u8]) -> Result<Self, Diagnostic> {
        let mut fields = dimacs::fields(line).skip(1);
        let name = fields.next().unwrap_or_default();
        if !text::is_one_of(name, PROBLEMS) {
            return Err(diagnostic!("the problem is {}, but a PACE graph starts as \"p tw\" does", Excerpt(name)));
        }
        // Crossing minimization has two sides, and may give a cutwidth with an order of the vertices that attains it.
        let has_sides = text::is_one_of(name, &["ocr"]);
        let mut vertices = || text::number(fields.next(), "the number of vertices");
        let sides = [vertices()?, if has_sides { vertices()? } else { 0 }];
        let edges = text::number(fields.next(), "the number of edges")?;
        let listed = if has_sides && fields.next().is_some() { sides[0].saturating_add(sides[1]) } else { 0 };
        text::end_of_line(fields.next())?;
        Ok(Self { sides, edges, listed })
    }
}
