//! Adjacency lists: each vertex, then its neighbors, with a colon between or without.

use alloc::vec::Vec;

use super::text::{DIRECTED_MARK, is_remark, trim};
use super::{Cursor, Diagnostic, Draft, Excerpt, Format, Lines, ReadOptions, Record, Vertices, row, text};
use crate::fallible;

/// How many lines show whether a file has lists.
const SAMPLE_LINES: usize = 32;

/// The lists of one graph.
#[derive(Default)]
struct Lists {
    vertices: Vertices,
    arcs: Vec<[u32; 2]>,
    /// Whether each name has had its list.
    is_head: Vec<bool>,
    head: Option<u32>,
    repeats_head: bool,
    has_colons: bool,
    /// How many brackets are open, and how many were at the first colon.
    depth: usize,
    head_depth: usize,
}

/// The first name of the text, without quotes, and what follows it.
pub(super) fn split_name(text: &[u8]) -> Result<(&[u8], &[u8]), Diagnostic> {
    if let [quote @ (b'"' | b'\''), rest @ ..] = text {
        let end = memchr::memchr(*quote, rest).ok_or_else(|| diagnostic!("a quote is opened and never closed"))?;
        return Ok((&rest[..end], &rest[end + 1..]));
    }
    let ends = |byte: &u8| byte.is_ascii_whitespace() || b",;:()[]{}".contains(byte);
    let mut length = text.iter().position(ends).unwrap_or(text.len());
    // A colon is part of a name such as `GO:0001`, but not of `1:2 3`.
    while text::digits(&text[..length]).is_none()
        && let [b':', next, rest @ ..] = &text[length..]
        && !ends(next)
    {
        length += 2 + rest.iter().position(ends).unwrap_or(rest.len());
    }
    Ok(text.split_at(length))
}

/// The vertex before the colon that a line starts with.
fn head_of(line: &[u8]) -> Option<&[u8]> {
    let (name, rest) = split_name(line.strip_prefix(b"{").unwrap_or(line).trim_ascii_start()).ok()?;
    rest.trim_ascii_start().starts_with(b":").then_some(name)
}

/// The line without the `graph =` of a pasted program.
fn without_assignment(line: &[u8]) -> &[u8] {
    let value = memchr::memchr(b'=', line).map(|place| line[place + 1..].trim_ascii_start());
    value.filter(|value| value.starts_with(b"{") && head_of(line).is_none()).unwrap_or(line)
}

impl Lists {
    fn intern(&mut self, name: &[u8], line: u64) -> Result<u32, Diagnostic> {
        let vertex = self.vertices.intern(name, line)?;
        if vertex as usize == self.is_head.len() {
            fallible::push(&mut self.is_head, false)?;
        }
        Ok(vertex)
    }

    fn feed(&mut self, untrimmed: &[u8], line: u64) -> Result<(), Diagnostic> {
        let mut rest = trim(untrimmed);
        if self.head.is_none() {
            rest = without_assignment(rest);
            self.has_colons = self.depth > 0 || rest.starts_with(b"{") || head_of(rest).is_some();
        }
        let continues = self.depth > 0 || untrimmed.first().is_some_and(u8::is_ascii_whitespace);
        if self.has_colons && !continues && !rest.starts_with(b"{") && head_of(rest).is_none() {
            return Err(diagnostic!("expected a vertex and a colon, found {}", Excerpt(rest)));
        }
        // How the neighbors on this line are parted: by commas, by blanks.
        let (mut names, mut gaps, mut after_comma) = (0, [false; 2], false);
        while let [first, after @ ..] = rest {
            match first {
                b'#' if names > 0 => break,
                b'[' | b'{' if self.has_colons => self.depth += 1,
                b']' | b'}' if self.depth > 0 => self.depth -= 1,
                b',' => after_comma = true,
                b';' => {}
                _ if first.is_ascii_whitespace() => {}
                b's' if rest.starts_with(b"set()") => {
                    rest = &rest[5..];
                    continue;
                }
                b':' | b'(' | b')' | b'[' | b']' | b'{' | b'}' => {
                    return Err(diagnostic!("an adjacency list has only names, but here is {}", Excerpt(rest)));
                }
                _ => {
                    let (name, after) = split_name(rest)?;
                    let colon = after.trim_ascii_start().strip_prefix(b":").filter(|_| self.has_colons);
                    let (vertex, is_head) =
                        (self.intern(name, line)?, colon.is_some() || (!self.has_colons && names == 0));
                    if is_head {
                        self.start_list(vertex, names == 0, rest)?;
                        names = 0;
                    } else {
                        self.add_neighbor(vertex, rest)?;
                        gaps[usize::from(!after_comma)] |= names > 1;
                    }
                    (rest, names, after_comma) = (colon.unwrap_or(after), names + 1, false);
                    continue;
                }
            }
            rest = after;
        }
        if gaps == [true; 2] {
            return Err(diagnostic!(
                "the adjacency list has both commas and spaces between names; quote a name with spaces"
            ));
        }
        Ok(())
    }

    fn start_list(&mut self, vertex: u32, starts_line: bool, text: &[u8]) -> Result<(), Diagnostic> {
        if self.head.replace(vertex).is_none() {
            self.head_depth = self.depth;
        }
        if self.depth != self.head_depth || (self.depth == 0 && !starts_line) {
            return Err(diagnostic!("an adjacency list has only names, but here is {}", Excerpt(text)));
        }
        self.repeats_head |= core::mem::replace(&mut self.is_head[vertex as usize], true);
        Ok(())
    }

    fn add_neighbor(&mut self, vertex: u32, text: &[u8]) -> Result<(), Diagnostic> {
        // In a dictionary the neighbors are in one pair of brackets; in more, they come with weights.
        let depths = self.head_depth + usize::from(self.head_depth > 0)..=self.head_depth + 1;
        let head = self.head.filter(|_| depths.contains(&self.depth));
        let head = head.ok_or_else(|| diagnostic!("{} is in no adjacency list", Excerpt(text)))?;
        Ok(fallible::push(&mut self.arcs, [head, vertex])?)
    }

    /// How many arcs have a reverse, counted with repeats. The arcs end up sorted.
    fn mutual_arcs(&mut self) -> usize {
        self.arcs.sort_unstable();
        let count = |arc: [u32; 2]| {
            self.arcs.partition_point(|&other| other <= arc) - self.arcs.partition_point(|&other| other < arc)
        };
        self.arcs.chunk_by(PartialEq::eq).map(|run| run.len().min(count([run[0][1], run[0][0]]))).sum()
    }

    fn has_list(&self, name: &[u8]) -> bool {
        self.vertices.find(name).is_some_and(|vertex| self.is_head[vertex as usize])
    }
}

/// Whether a line only says that a graph starts: the title of `listg`, or the order that `listg -q` gives.
fn is_title(untrimmed: &[u8], has_colons: bool) -> bool {
    text::listg_order(trim(untrimmed)).is_some() || (has_colons && text::digits(untrimmed.trim_ascii_end()).is_some())
}

/// Whether the stream has adjacency lists. Without colons that takes a look at all of it, since weighted edges are
/// much alike: each name must have exactly one list.
pub(super) fn recognize<S>(lines: &mut Lines<S>) -> Result<bool, Diagnostic> {
    let (mut cursor, mut lists, mut seen) = (Cursor::default(), Lists::default(), 0);
    let (mut narrowest, mut widest, mut has_bare_vertex) = (usize::MAX, 0, false);
    while let Some(untrimmed) = lines.peek(&mut cursor)? {
        let line = trim(untrimmed);
        if is_remark(line) || (is_title(untrimmed, seen == 0 || lists.has_colons) && lists.depth == 0) {
            // The second line of the header that networkx writes.
            if seen == 0 && line.starts_with(b"# GMT ") {
                return Ok(true);
            }
            continue;
        }
        let before = lists.arcs.len();
        match lists.feed(untrimmed, 0) {
            Err(error) if error.kind() == super::DiagnosticKind::OutOfMemory => return Err(error),
            // The reader can say what is wrong with a later line, or with weights in the first.
            Err(_) => return Ok(lists.has_colons && (seen > 2 || starts_list_of_numbers(line))),
            Ok(()) => {}
        }
        let width = lists.arcs.len() - before;
        has_bare_vertex |= width == 0 && widest > 0;
        (seen, narrowest, widest) = (seen + 1, narrowest.min(width), widest.max(width));
        let is_like_edges = widest < 2 || (narrowest == 2 && widest == 2);
        if lists.has_colons && seen == SAMPLE_LINES {
            return Ok(true);
        } else if !lists.has_colons && (lists.repeats_head || (seen == SAMPLE_LINES && is_like_edges)) {
            return Ok(false);
        }
    }
    if lists.has_colons {
        return Ok(lists.head.is_some());
    }
    let is_mutual = widest > 2 || narrowest < widest;
    Ok(widest > 1
        && !lists.is_head.contains(&false)
        && (has_bare_vertex || (is_mutual && lists.mutual_arcs() == lists.arcs.len())))
}

/// Whether a line starts like `1: 2`, and not like the time `12:30`.
fn starts_list_of_numbers(line: &[u8]) -> bool {
    let mut words = text::words(line);
    let first = words.next().unwrap_or_default();
    head_of(line).and_then(text::digits).is_some() && (first.ends_with(b":") || words.next() == Some(b":"))
}

pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    let (mut lists, mut directed, mut after_blank) = (Lists::default(), options.directed, false);
    let mut has_numbered_title = false;
    while lines.advance()? {
        let line = lines.current();
        if is_remark(line) || (!lists.has_colons && row::is_blank(line)) {
            directed |= text::is_mark(line, DIRECTED_MARK);
            after_blank |= line.is_empty();
            continue;
        }
        let is_first = lists.head.is_none();
        if lists.depth == 0 {
            let is_title = is_title(lines.untrimmed(), lists.has_colons);
            let starts_again =
                after_blank && lists.has_colons && head_of(line).is_some_and(|head| lists.has_list(head));
            if !is_first && (is_title || starts_again || lists.head_depth > 0) {
                lines.step_back();
                break;
            }
            if is_title || (is_first && !has_numbered_title && is_order_above_colons(lines)?) {
                has_numbered_title = true;
                continue;
            }
        }
        lists.feed(lines.untrimmed(), lines.number())?;
        options.check_vertices(lists.is_head.len() as u64)?;
        options.check_edges(lists.arcs.len() as u64)?;
        after_blank = false;
    }
    if lists.depth > 0 {
        return Err(diagnostic!("a bracket is opened and never closed; is the file cut short?"));
    }
    let Some(&line) = lists.vertices.lines.first() else { return Ok(None) };
    finish(lists, directed, line, options).map(Some)
}

/// Whether the current line is a lone number above a list with a colon. The line stays current.
fn is_order_above_colons<S>(lines: &mut Lines<S>) -> Result<bool, Diagnostic> {
    if text::digits(lines.current()).is_none() {
        return Ok(false);
    }
    lines.step_back();
    let mut cursor = Cursor::default();
    lines.peek(&mut cursor)?;
    let has_colon = lines.peek(&mut cursor)?.is_some_and(|next| head_of(trim(next)).is_some());
    lines.advance()?;
    Ok(has_colon)
}

fn finish(mut lists: Lists, mut directed: bool, line: u64, options: &ReadOptions) -> Result<Record, Diagnostic> {
    let mut warnings = Vec::new();
    let (names, vertex_of) = lists.vertices.finish(&mut warnings)?;
    let mutual = lists.mutual_arcs();
    let is_symmetric = mutual == lists.arcs.len();
    let arcs = || lists.arcs.iter().map(|arc| arc.map(|name| vertex_of[name as usize] as usize));
    if !directed && !is_symmetric {
        // An undirected graph may list each edge once: at its smaller end or, as networkx does, at either.
        let is_one_way = mutual == arcs().filter(|[from, to]| from == to).count();
        let is_ordered = arcs().all(|[from, to]| from <= to) || arcs().all(|[from, to]| from >= to);
        directed = !(is_one_way && (is_ordered || !lists.has_colons));
        if directed {
            diagnostic!(Arcs, "the lists are not symmetric, so they are read as a digraph")
                .warn(line, &mut warnings)?;
        } else if lists.has_colons {
            diagnostic!(Direction, "each edge is listed at one end only, and read as undirected")
                .warn(line, &mut warnings)?;
        }
    }
    if let Some(name) = lists.is_head.iter().position(|&is_head| !is_head).filter(|_| is_symmetric || !lists.has_colons)
    {
        diagnostic!("{} is read as a vertex, but has no list of its own", Excerpt(lists.vertices.names().get(name)))
            .warn(lists.vertices.lines[name], &mut warnings)?;
    }
    let mut draft = Draft::new(vertex_of.len() as u64, directed, options)?;
    draft.warnings = warnings;
    for [from, to] in arcs().filter(|[from, to]| directed || !is_symmetric || from <= to) {
        draft.add_edge(from, to, 0, line)?;
    }
    draft.finish(Format::AdjacencyList, line, names)
}
