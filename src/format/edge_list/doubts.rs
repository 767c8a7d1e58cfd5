//! What is suspect in an edge list once all of it is read.

use alloc::vec::Vec;

use super::{
    List,
    layout::{self, Layout},
};
use crate::fallible;
use crate::format::text::{BIPARTITE_MARK, DIRECTED_MARK, is_number, trim};
use crate::format::{Diagnostic, Excerpt, Format, Row, Strings, Vertices, text};

/// What the comments of a list say.
#[derive(Default)]
pub(super) struct Comments {
    pub directed: bool,
    pub bipartite: bool,
    /// A line that calls the graph directed, in no way that is agreed upon.
    pub said_directed: Option<u64>,
    is_konect: bool,
    /// The line on which KONECT gives the numbers of vertices, and those.
    sizes: Option<(u64, [u64; 2])>,
    /// The comments that might be rows, and their lines.
    suspects: Strings,
    lines: Vec<u64>,
}

impl Comments {
    pub fn note(&mut self, comment: &[u8], line: u64, is_above_edges: bool) -> Result<(), Diagnostic> {
        let [mark @ (b'#' | b'%'), rest @ ..] = comment else { return Ok(()) };
        self.directed |= text::is_mark(comment, DIRECTED_MARK);
        self.bipartite |= text::is_mark(comment, BIPARTITE_MARK);
        if text::starts_with_any_case(trim(rest), "directed") {
            self.said_directed = Some(line);
        }
        if *mark == b'%' && is_above_edges {
            let mut words = text::words(rest);
            match [(); 4].map(|()| words.next()) {
                [Some(kind @ (b"sym" | b"asym" | b"bip")), _, None, _] => {
                    self.is_konect = true;
                    self.directed |= kind == b"asym";
                    self.bipartite |= kind == b"bip";
                }
                [Some(_), Some(rows), Some(columns), None] if self.is_konect => {
                    self.sizes = text::digits(rows).zip(text::digits(columns)).map(|sizes| (line, sizes.into()));
                }
                _ => {}
            }
        }
        self.suspects.push(comment)?;
        Ok(fallible::push(&mut self.lines, line)?)
    }

    /// Warns of a comment that may be an edge from `#rust`, or from a spreadsheet's `#N/A`.
    pub fn check(
        &self,
        layout: &Layout,
        vertices: &Vertices,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        for (comment, &line) in self.suspects.iter().zip(&self.lines) {
            let row = layout::split(comment, layout.separator)?;
            let (width, is_tight) = (row.filled().count(), comment.get(1).is_some_and(u8::is_ascii_graphic));
            let names_vertex = row.filled().any(|(_, name)| vertices.find(name).is_some());
            let is_below_header = layout.header.as_ref().is_some_and(|header| header.line < line);
            let is_like_a_row = match layout.separator {
                b' ' => is_tight && width == layout.width && names_vertex,
                _ => width > 1 && (is_tight || names_vertex || (is_below_header && width == layout.width)),
            };
            if is_like_a_row && layout::named_columns(&row).is_none() {
                return diagnostic!("{} is read as a comment; put a name like this in quotes", Excerpt(comment))
                    .warn(line, warnings);
            }
        }
        Ok(())
    }

    /// Warns if KONECT's header counts vertices that no edge has.
    pub fn check_order(&self, found: usize, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        let Some((line, [rows, columns])) = self.sizes else { return Ok(()) };
        let declared = if self.bipartite { rows.saturating_add(columns) } else { rows };
        if declared <= found as u64 {
            return Ok(());
        }
        diagnostic!("the header declares {declared} vertices, but only the {found} on edges are read")
            .warn(line, warnings)
    }
}

/// The doubt about a row that is longer or shorter than the first and ends with a vertex, as lists of neighbors do.
#[inline]
pub(super) fn of_width(row: &Row, layout: &Layout, vertices: &Vertices) -> Option<Diagnostic> {
    let (width, first) = (row.filled().count(), layout.width);
    (width != first && width.max(first) > 3 && vertices.find(row.filled().last()?.1).is_some()).then(|| {
        diagnostic!(Format, "the rows are read as edges, but this has {width} fields and the first has {first}")
            .suggest(Some(Format::Blocks))
    })
}

/// A row that was taken for a header is in doubt if its words come again as vertices.
pub(super) fn check_header(layout: &Layout, vertices: &Vertices) -> Result<(), Diagnostic> {
    let Some(header) = &layout.header else { return Ok(()) };
    let Some(known) = header.ends.iter().find_map(|name| vertices.find(name)) else { return Ok(()) };
    let (name, again) = (Excerpt(vertices.names().get(known as usize)), vertices.lines[known as usize]);
    Err(diagnostic!(Header, "this row may be a header or an edge: {name} comes again on line {again}").at(header.line))
}

/// A first row that was taken for an edge is in doubt if it stands apart from the others.
pub(super) fn check_first_row(layout: &Layout, list: &List, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
    let List { edges, vertices, .. } = list;
    let [first, others @ ..] = &edges[..] else { return Ok(()) };
    if others.is_empty() || layout.header.is_some() {
        return Ok(());
    }
    let (line, names) = (vertices.lines[0], first.map(|name| vertices.names().get(name as usize)));
    let doubt = |what| diagnostic!(Header, "{} and {} {what}", Excerpt(names[0]), Excerpt(names[1]));
    let is_used_later = |name: u32| !first.contains(&name) || others.as_flattened().contains(&name);
    let later = (0..).zip(vertices.names().iter()).filter(|&(name, _)| is_used_later(name)).map(|(_, name)| name);
    if let [Some(order), Some(second)] = names.map(text::digits) {
        // Matrix Market without its banner starts with the order twice.
        let size = layout.first_value.filter(|_| order == second).unwrap_or(second);
        if size == others.len() as u64 && later.clone().all(|name| text::digits(name).is_some_and(|name| name <= order))
        {
            doubt("are read as an edge, but may be the numbers of vertices and edges").warn(line, warnings)?;
        }
        return Ok(());
    }
    if names.iter().all(|first| later.clone().any(|name| layout::is_numbered_like(name, first))) {
        return Ok(());
    }
    let is_new_word = |name: u32| !is_used_later(name) && !is_number(vertices.names().get(name as usize));
    let is_capitalized = |name: &[u8]| name.first().is_some_and(u8::is_ascii_uppercase);
    let isolated = first.iter().copied().all(is_new_word);
    let unlike_the_rest = names.iter().any(|name| layout::role(name).is_some_and(|role| role != layout::Role::Either))
        || (names.into_iter().all(is_capitalized) && !later.clone().any(is_capitalized));
    // Most tables from spreadsheets have a header, and most lists with spaces have none.
    let is_table = layout.separator != b' ' && names.iter().any(|name| name.len() > 1);
    if (isolated && (is_table || unlike_the_rest))
        || (first.iter().copied().any(is_new_word) && later.clone().all(is_number))
    {
        return Err(doubt("may be a header or an edge").at(line));
    }
    if isolated {
        doubt("are read as an edge, but are in no other row and may be a header").warn(line, warnings)?;
    }
    Ok(())
}

/// Warns of a row of totals, or of a lone word among numbers.
pub(super) fn check_stray_word(list: &List, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
    let List { edges, vertices, .. } = list;
    let words = || (0u32..).zip(vertices.names().iter()).filter(|(_, name)| !is_number(name));
    let among_numbers = words().nth(2).is_none() && vertices.names().len() > 4;
    let is_total = |number, name| {
        edges.last().is_some_and(|last| last.contains(&number))
            && text::is_one_of(name, &["total", "total:", "totals", "sum"])
    };
    let is_in_one_row = |number| edges.iter().filter(|ends| ends.contains(&number)).nth(1).is_none();
    match words().find(|&(number, name)| (among_numbers || is_total(number, name)) && is_in_one_row(number)) {
        Some((number, name)) => {
            diagnostic!("{} is read as a vertex", Excerpt(name)).warn(vertices.lines[number as usize], warnings)
        }
        None => Ok(()),
    }
}
