//! Edge lists and CSV: one edge a row, as people and spreadsheets save them.

mod columns;
mod doubts;
mod layout;
mod lookalike;

use alloc::vec::Vec;

use self::{
    columns::Columns,
    doubts::Comments,
    layout::{Layout, NO_HEADER_MARK},
};
pub(super) use self::{
    columns::split_dictionary,
    layout::{is_as_written, named_columns},
};
use super::text::{BIPARTITE_MARK, DIRECTED_MARK, is_number, put};
use super::{
    Diagnostic, Draft, EdgeValues, Format, Lines, Name, Names, ReadOptions, Record, Row, Selection, ThirdColumn,
    Vertices, lines::SHORT_LINE_BYTES, row, row::unguarded, sides::row_first, text,
};
use crate::{Error, Graph, VertexIndex, fallible};

/// The rows read so far.
#[derive(Default)]
struct List {
    vertices: Vertices,
    /// The numbers of the names at the ends.
    edges: Vec<[u32; 2]>,
    /// The place, color and line of each edge whose color is not 0.
    colored: Vec<(usize, u32, u64)>,
}

/// Reads all that is left of the stream as one graph.
pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    let mut warnings = Vec::new();
    let Some(layout) = Layout::infer(lines, options, &mut warnings)? else { return Ok(None) };
    let mut columns = Columns::new(&layout, options)?;
    let (mut list, mut comments, mut row) = (List::default(), Comments::default(), Row::default());
    row.takes_hash = options.third_column == Some(ThirdColumn::Label) || !options.edge_labels.is_empty();
    let takes_pairs = layout.index.is_none()
        && layout.columns.is_none_or(|columns| columns == [0, 1])
        && options.edge_labels.is_empty()
        && !is_in_plain_name(layout.separator);
    loop {
        if takes_pairs && lines.number() >= layout.above {
            lines.take_each(|text, line| list.take_pair(text, layout.separator, line, options))?;
        }
        if !lines.advance()? {
            break;
        }
        let line = lines.number();
        if text::is_remark(lines.current()) {
            comments.note(lines.current(), line, list.edges.is_empty())?;
        } else if line > layout.above {
            let has_dictionary = take_row(lines, &layout, options, &mut row)?;
            let dictionary = split_dictionary(lines.current()).filter(|_| has_dictionary).map(|parts| parts.1);
            if row.filled().next().is_some() {
                let ([from, to], color) = columns.edge(&row, dictionary, line).map_err(|error| error.at(line))?;
                if color != 0 {
                    fallible::push(&mut list.colored, (list.edges.len(), color, line))?;
                }
                let ends = [list.vertices.intern(unguarded(from), line)?, list.vertices.intern(unguarded(to), line)?];
                list.push(ends, options)?;
                if layout.header.is_none() && !has_dictionary && warnings.is_empty() {
                    doubts::of_width(&row, &layout, &list.vertices)
                        .map_or(Ok(()), |doubt| doubt.warn(line, &mut warnings))?;
                }
            }
        }
    }
    if list.edges.is_empty() && options.vertex_table.is_none() {
        return Err(diagnostic!("there is a header, but no edge"));
    }
    let line = list.vertices.lines.first().copied().unwrap_or(layout.above);
    comments.check(&layout, &list.vertices, &mut warnings)?;
    if !layout.settled {
        doubts::check_header(&layout, &list.vertices)?;
        doubts::check_first_row(&layout, &list, &mut warnings)?;
    }
    doubts::check_stray_word(&list, &mut warnings)?;
    Selection::report(&[&columns.selection], layout.above.max(1), &mut warnings)?;
    let directed = options.directed || comments.directed;
    let signs =
        [(comments.said_directed, "a comment calls the graph"), (layout.said_directed, "a column calls the edge")];
    if let Some((Some(line), sign)) = signs.into_iter().find(|sign| sign.0.is_some() && !directed) {
        diagnostic!(Direction, "{sign} directed, but it is read as undirected").warn(line, &mut warnings)?;
    }

    let (mut draft, names) =
        list.into_draft(directed, options.bipartite || comments.bipartite, options, &mut warnings)?;
    comments.check_order(draft.builder.vertex_count(), &mut warnings)?;
    (draft.warnings, draft.edge_palette) = (warnings, columns.selection.palette);
    let format = if layout.separator.is_ascii_whitespace() { Format::EdgeList } else { Format::Csv };
    draft.finish(format, line, names).map(Some)
}

/// Whether a byte means nothing but itself, anywhere in a name but at its start.
#[inline]
fn is_in_plain_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-' | b':' | b'/')
}

impl List {
    #[inline]
    fn push(&mut self, ends: [u32; 2], options: &ReadOptions) -> Result<(), Diagnostic> {
        fallible::push(&mut self.edges, ends)?;
        options.check_vertices(self.vertices.lines.len() as u64)?;
        options.check_edges(self.edges.len() as u64)
    }

    /// Takes the first line of the text if it is two plain names, as nearly all lines of a large list are.
    #[inline]
    fn take_pair(
        &mut self,
        text: &[u8],
        separator: u8,
        line: u64,
        options: &ReadOptions,
    ) -> Result<Option<usize>, Diagnostic> {
        if let Some([(from, split), (to, length)]) = text::short_pair(text, separator)
            && (text[0] != b'0' || split == 1)
            && (text[split + 1] != b'0' || length == 1)
        {
            let from = self.vertices.intern_number(&text[..split], from, line)?;
            let to = self.vertices.intern_number(&text[split + 1..][..length], to, line)?;
            self.push([from, to], options)?;
            return Ok(Some(split + length + 2));
        }
        let name = |text: &[u8], end: u8| {
            let length = text.iter().take(SHORT_LINE_BYTES / 2).position(|&byte| !is_in_plain_name(byte))?;
            (length > 0 && text[length] == end).then_some(length)
        };
        let Some(split) = name(text, separator) else { return Ok(None) };
        let Some(length) = name(&text[split + 1..], b'\n') else { return Ok(None) };
        let from = self.vertices.intern(&text[..split], line)?;
        let to = self.vertices.intern(&text[split + 1..][..length], line)?;
        self.push([from, to], options)?;
        Ok(Some(split + length + 2))
    }

    fn into_draft<'a>(
        mut self,
        directed: bool,
        bipartite: bool,
        options: &'a ReadOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Draft<'a>, Names), Diagnostic> {
        let mut draft = Draft::new(if bipartite { 0 } else { self.vertices.lines.len() as u64 }, directed, options)?;
        let (names, tails, heads) = if bipartite {
            self.vertices.check(warnings)?;
            let (names, [tails, heads]) = self.split_sides(&mut draft)?;
            options.check_vertices(draft.builder.vertex_count() as u64)?;
            (names, tails, Some(heads))
        } else {
            let (names, vertex_of) = self.vertices.finish(warnings)?;
            (names, vertex_of, None)
        };
        let heads = heads.as_ref().unwrap_or(&tails);
        self.edges.iter_mut().for_each(|[from, to]| (*from, *to) = (tails[*from as usize], heads[*to as usize]));
        if self.colored.is_empty() {
            draft.set_pairs(self.edges);
        } else {
            let mut colored = self.colored.iter().peekable();
            for (place, &[from, to]) in self.edges.iter().enumerate() {
                let &(_, color, line) = colored.next_if(|edge| edge.0 == place).unwrap_or(&(0, 0, 0));
                draft.add_edge(from as usize, to as usize, color, line)?;
            }
        }
        Ok((draft, names))
    }

    /// Adds a vertex for each name of each column, and returns for each column the vertex of each name.
    fn split_sides(&self, draft: &mut Draft<'_>) -> Result<(Names, [Vec<u32>; 2]), Error> {
        let (order, mut names) = (self.vertices.order()?, Names::default());
        let mut used = fallible::filled(order.len(), [false; 2])?;
        self.edges.iter().for_each(|&[from, to]| (used[from as usize][0], used[to as usize][1]) = (true, true));
        let share_names = used.contains(&[true; 2]);
        let mut vertex_of = [fallible::filled(order.len(), 0)?, fallible::filled(order.len(), 0)?];
        for (side, vertex_of) in vertex_of.iter_mut().enumerate() {
            for name in order.iter().map(|&name| name as usize).filter(|&name| used[name][side]) {
                vertex_of[name] = draft.builder.add_vertex(side as u32)? as u32;
                let name = self.vertices.names().get(name);
                if share_names { names.push_on_side(side, name) } else { names.push(name) }?;
            }
        }
        Ok((names, vertex_of))
    }
}

/// Splits the row that starts on the current line, and tells whether a dictionary follows its two fields.
fn take_row<S>(
    lines: &mut Lines<S>,
    layout: &Layout,
    options: &ReadOptions,
    row: &mut Row,
) -> Result<bool, Diagnostic> {
    if let Some((ends, _)) = split_dictionary(lines.current())
        && row.start(ends, layout.separator).is_ok()
        && !row.open
        && row.fields.len() == 2
    {
        return Ok(true);
    }
    let line = lines.number();
    row.take(lines, layout.separator, options.max_line_bytes)?;
    if layout.tabs_or_spaces && row.fields.len() == 1 && lines.number() == line {
        row.start(lines.current(), b' ')?;
    }
    Ok(false)
}

pub(super) fn write<I: VertexIndex>(
    graph: &Graph<I>,
    names: &Names,
    values: EdgeValues<'_>,
    value_name: &str,
    format: Format,
    has_sides: bool,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut on_edge = fallible::collect((0..graph.vertex_count()).map(|vertex| !graph.neighbors(vertex).is_empty()))?;
    if graph.is_directed() {
        graph.targets.iter().for_each(|head| on_edge[head.get()] = true);
    }
    if on_edge.is_empty() || on_edge.contains(&false) {
        let cause = if on_edge.is_empty() { "the graph has no edges" } else { "the isolated vertices would be lost" };
        return Err(Error::Invalid { cause });
    }
    if graph.is_directed() {
        text::put_mark(out, "# ", DIRECTED_MARK)?;
    }
    if has_sides {
        text::put_mark(out, "# ", BIPARTITE_MARK)?;
    }
    let is_word = |vertex| matches!(names.get(vertex), Name::Text(name) if !is_number(name.as_bytes()));
    if format == Format::Csv {
        put(out, "source,target")?;
        if values.any() {
            put(out, ",")?;
            row::put_field(out, value_name.as_bytes(), ",")?;
        }
        put(out, "\n")?;
    } else if has_sides || (0..graph.vertex_count()).any(is_word) {
        text::put_mark(out, "# ", NO_HEADER_MARK)?;
    }
    let separator = if format == Format::Csv { "," } else { " " };
    if let (Name::Number(first), false) = (names.get(0), values.any() || has_sides) {
        return text::put_pairs(out, graph, first, "", separator);
    }
    for edge in graph.edges() {
        let (from, to) = row_first(graph, edge);
        names.put_field(out, from, separator)?;
        put(out, separator)?;
        names.put_field(out, to, separator)?;
        if values.any() {
            values.put(out, separator, edge.color)?;
        }
        put(out, "\n")?;
    }
    Ok(())
}
