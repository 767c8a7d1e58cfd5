//! Adjacency and incidence matrices, as programs print them and people paste them.

mod grid;
mod scan;

use alloc::vec::Vec;

use self::{
    grid::{Matrix, is_word},
    scan::{Scanner, Step},
};
use super::text::{BIPARTITE_MARK, DIRECTED_MARK, put};
use super::{
    Cursor, Diagnostic, DiagnosticKind, Draft, EdgeValues, Excerpt, Format, Lines, Name, Names, ReadOptions, Record,
    Row, Sides, StringSet, Strings, ThirdColumn, edge_list, options::MAX_LINE_BYTES, spelling, text,
};
use crate::{Error, Graph, LabelPart, VertexIndex, fallible};

/// The comment above a matrix that might pass for an edge list.
pub(super) const MARK: &str = "isotrace: matrix";

/// How many rows of zeros and ones show a matrix.
const SAMPLE_ROWS: usize = 32;

/// Whether the stream starts with a matrix. One with other values than 0, 1 and -1 is told from a table of weighted
/// edges by its names or by being square, which takes a look at all of it.
pub(super) fn recognize<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<bool, Diagnostic> {
    let (mut cursor, mut scanner, mut warnings) = (Cursor::default(), Scanner::default(), Vec::new());
    scanner.bipartite = options.bipartite;
    let (mut is_whole, mut is_damaged) = (true, false);
    while let Some(line) = lines.peek(&mut cursor)? {
        match scanner.feed(line, 0, &mut warnings) {
            Err(error) if error.kind() == DiagnosticKind::OutOfMemory => return Err(error),
            Err(_) => (is_whole, is_damaged) = (false, true),
            Ok(Step::Continued) => {
                let (height, width) = (scanner.grid.height(), scanner.grid.width());
                is_whole =
                    height <= if scanner.grid.has_other_numbers() { SAMPLE_ROWS.max(width + 1) } else { SAMPLE_ROWS };
            }
            Ok(_) => break,
        }
        if !is_whole {
            break;
        }
    }
    let Scanner { mut grid, is_bare, is_bracketed, is_nested, has_loose_rows, .. } = scanner;
    let (height, has_size) = (grid.height(), grid.declared.take().is_some());
    if height == 0 || has_loose_rows {
        return Ok(false);
    }
    // A damaged matrix is best reported by its own reader.
    if (is_nested && (height > 1 || !is_damaged)) || (is_damaged && grid.repeats_header()) {
        return Ok(true);
    }
    let mut matrix = match grid.finish(options.bipartite, &mut warnings) {
        Err(error) if error.kind() == DiagnosticKind::OutOfMemory => return Err(error),
        Err(_) => return Ok(false),
        Ok(matrix) => matrix,
    };
    let (rows, columns, is_plain) = (matrix.rows, matrix.columns, !matrix.values.is_weighted);
    let header = Row { fields: core::mem::take(&mut matrix.column_names), ..Row::default() };
    if edge_list::named_columns(&header).is_some() && !matrix.has_empty_corner || (is_damaged && rows < 3) {
        return Ok(false);
    }
    let (has_header, has_names) = (!header.fields.is_empty(), !matrix.row_names.is_empty());
    let names_agree = has_header
        && has_names
        && matrix.row_names.iter().take(SAMPLE_ROWS).all(|row| header.fields.iter().any(|name| name == row));
    let has_words = has_names && !matrix.row_names.iter().all(text::is_number);
    let is_square = is_whole && rows == columns;
    let is_incidence = options.bipartite
        && match options.third_column {
            _ if matrix.has_empty_corner && has_words => true,
            None => is_plain && columns + usize::from(has_names) >= 3 || columns >= 4,
            Some(meaning) => meaning != ThirdColumn::Ignore && columns >= 4,
        };
    let has_matrix_syntax = (is_bare && rows > 1 && is_plain)
        || (is_square && (has_size || (is_bracketed && columns > 1 && (is_plain || columns > 2))));
    let is_named_square = is_square && columns > 1 && (has_words || is_plain || columns > 2);
    // No list of edges is long on zeros and ones alone.
    let is_zeros_and_ones =
        is_plain && ((columns >= 4 && rows >= 2) || (columns == 3 && rows >= 3 && (is_square || !has_names)));
    Ok(is_incidence
        || has_matrix_syntax
        || (names_agree && is_named_square)
        || is_zeros_and_ones
        || (is_square && looks_like_weights(&mut matrix, has_header || has_names, options)))
}

/// Whether a square of numbers is more likely a matrix than as many edges as they have columns.
fn looks_like_weights(matrix: &mut Matrix, is_named: bool, options: &ReadOptions) -> bool {
    let (is_symmetric, is_hollow) = (matrix.is_symmetric(true), !matrix.has_loops());
    match matrix.columns {
        ..=2 => false,
        3 => is_hollow && (is_symmetric || is_named),
        // No edge has two colors or labels.
        _ => is_symmetric || is_hollow || options.third_column.is_some_and(|meaning| meaning != ThirdColumn::Ignore),
    }
}

pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    let (mut scanner, mut warnings) = (Scanner::default(), Vec::new());
    scanner.bipartite = options.bipartite;
    while lines.advance()? {
        let step = scanner.feed(lines.untrimmed(), lines.number(), &mut warnings)?;
        options.check_vertices(scanner.grid.height().saturating_sub(1) as u64)?;
        options.check_edges(scanner.grid.edge_count() as u64 / 2)?;
        if step == Step::EndedBefore {
            lines.step_back();
        }
        if step != Step::Continued && scanner.grid.height() > 0 {
            break;
        }
    }
    if scanner.depth > 0 {
        return Err(diagnostic!("a bracket of the matrix is never closed; is the file cut short?"));
    }
    if scanner.grid.height() == 0 {
        return Ok(None);
    }
    let (line, bipartite) = (scanner.grid.line, scanner.bipartite);
    let mut matrix = scanner.grid.finish(bipartite, &mut warnings)?;
    let is_guess = options.format.is_none() && !scanner.marked && matrix.values.is_weighted;
    if is_guess && scanner.is_bracketed && matrix.columns == 2 {
        return Err(diagnostic!("this looks like a list of pairs or tuples, which is not a supported format").at(line));
    }
    let names = if bipartite { side_names(&matrix) } else { square_names(&mut matrix) };
    let names = names.map_err(|error| error.at(line))?;
    let has_words = matrix.row_names.iter().any(|name| !text::is_number(name));
    if is_guess && !has_words && if bipartite { matrix.columns <= 5 } else { matrix.columns == 3 } {
        diagnostic!(Format, "the rows are read as a matrix, but may be edges with values")
            .suggest(Some(Format::EdgeList))
            .warn(line, &mut warnings)?;
    }
    let directed = options.directed || scanner.marked_directed;
    let draft = to_draft(matrix, directed, bipartite, options, line, warnings).map_err(|error| error.at(line))?;
    draft.finish(Format::Matrix, line, names).map(Some)
}

fn to_draft<'a>(
    mut matrix: Matrix,
    mut directed: bool,
    bipartite: bool,
    options: &'a ReadOptions,
    line: u64,
    mut warnings: Vec<Diagnostic>,
) -> Result<Draft<'a>, Diagnostic> {
    let palette = &matrix.values.palette;
    let has_values = !palette.labels().is_empty() && !palette.is_all_ones();
    let mut values = palette.labels().iter().skip(1);
    let is_color = |part| matches!(part, LabelPart::Integer(digits) if digits.parse::<u32>().is_ok());
    match options.third_column {
        None => {
            if let Some(value) = values.find(|label| label.parts().ne([LabelPart::Integer("1")])) {
                return Err(diagnostic!(ThirdColumn, "the matrix has values other than 0 and 1, such as {value}"));
            }
        }
        Some(ThirdColumn::Color) => {
            if let Some(value) = values.find(|label| !label.parts().all(is_color)) {
                return Err(diagnostic!(
                    NoColor,
                    "{value} is no color: colors are whole numbers from 0 to {}",
                    u32::MAX
                ));
            }
        }
        _ => {}
    }
    let heeds_values = has_values && options.third_column != Some(ThirdColumn::Ignore);
    if !directed && !bipartite && !matrix.is_symmetric(heeds_values) {
        directed = true;
        let entries = || matrix.entries.iter();
        if entries().all(|entry| entry.row <= entry.column) || entries().all(|entry| entry.row >= entry.column) {
            diagnostic!(Arcs, "the matrix fills one triangle only, and is read as a digraph")
                .warn(line, &mut warnings)?;
        }
    }
    let shift = if bipartite { matrix.rows } else { 0 };
    let mut draft = Draft::new((shift + matrix.columns) as u64, directed, options)?;
    for entry in matrix.entries.iter().filter(|entry| directed || bipartite || entry.row <= entry.column) {
        let color = if heeds_values { entry.color } else { 0 };
        draft.add_edge(entry.row as usize, shift + entry.column as usize, color, line)?;
    }
    if bipartite {
        (shift..shift + matrix.columns).try_for_each(|column| draft.builder.set_color(column, 1))?;
    }
    if heeds_values {
        draft.edge_palette = matrix.values.palette;
    }
    draft.warnings = warnings;
    Ok(draft)
}

/// The distinct names of a side. Those that R makes up for a matrix that has none count as none.
fn name_set(names: &Strings) -> Result<StringSet, Diagnostic> {
    let mut set = StringSet::default();
    if names.iter().all(|name| name.starts_with(b"[,") || name.ends_with(b",]")) {
        return Ok(set);
    }
    for name in names.iter() {
        if name.is_empty() || !set.insert(name)?.1 {
            return Err(diagnostic!(
                "the name {} of a row or column of the matrix is empty or repeated",
                Excerpt(name)
            ));
        }
    }
    Ok(set)
}

/// The names of an adjacency matrix, whose columns are put in the order of its rows.
fn square_names(matrix: &mut Matrix) -> Result<Names, Diagnostic> {
    let (height, width) = (matrix.rows, matrix.columns);
    if height != width {
        let cause = format_args!("the matrix is {height} by {width}, but an adjacency matrix is square");
        return Err(if matrix.values.is_weighted { diagnostic!("{cause}") } else { diagnostic!(Bipartite, "{cause}") });
    }
    let (rows, columns) = (name_set(&matrix.row_names)?, name_set(&matrix.column_names)?);
    let row_of = fallible::collect(columns.list.iter().map_while(|name| rows.find(name)))?;
    if row_of.len() == width {
        matrix.entries.iter_mut().for_each(|entry| entry.column = row_of[entry.column as usize]);
    } else {
        // Otherwise the order must be the same. R calls a column V1 or X1 where the row is 1.
        for (column, row) in columns.list.iter().zip(rows.list.iter()) {
            if !matches!(column, [b'V' | b'X', rest @ ..] if rest == row) && !spelling::are_alike(column, row)? {
                let name = Excerpt(columns.list.get(row_of.len()));
                let cause = format_args!("the matrix has a column {name}, but no row of that name");
                let are_apart = columns.list.iter().all(|name| rows.find(name).is_none());
                return Err(if are_apart { diagnostic!(Bipartite, "{cause}") } else { diagnostic!("{cause}") });
            }
        }
    }
    let mut names = Names::numbered(usize::from(rows.list.is_empty() && !matrix.row_names.is_empty()));
    if rows.list.is_empty() { columns } else { rows }.list.iter().try_for_each(|name| names.push(name))?;
    Ok(names)
}

/// The names of the rows and then of the columns of an incidence matrix.
fn side_names(matrix: &Matrix) -> Result<Names, Diagnostic> {
    let (sides, mut names) = ([name_set(&matrix.row_names)?, name_set(&matrix.column_names)?], Names::default());
    let are_apart = sides.iter().all(|side| !side.list.is_empty())
        && sides[0].list.iter().all(|name| sides[1].find(name).is_none());
    for (side, (set, count)) in sides.iter().zip([matrix.rows, matrix.columns]).enumerate() {
        for place in 0..count {
            match set.list.get(place) {
                [] => names.push_number(["r", "c"][side], place + 1),
                name if are_apart => names.push(name),
                name => names.push_on_side(side, name),
            }?;
        }
    }
    Ok(names)
}

/// Writes numbers parted by spaces or, if the vertices have names, a table with commas.
pub(super) fn write<I: VertexIndex>(
    graph: &Graph<I>,
    names: &Names,
    values: EdgeValues<'_>,
    sides: Option<&Sides>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let all = fallible::collect(0..graph.vertex_count())?;
    let [rows, columns] = sides.map_or([&all; 2], |sides| [&sides.rows, &sides.columns]);
    let has_colors = values.any() && !values.are_labels();
    let invalid = |cause| Err(Error::Invalid { cause });
    if rows.is_empty() {
        return invalid("the matrix would have no rows");
    } else if rows.len().saturating_mul(columns.len()) > MAX_LINE_BYTES / 2 {
        return invalid("the matrix would be larger than 1 GiB");
    } else if has_colors && (graph.edges().any(|edge| edge.color == 0) || graph.edges().all(|edge| edge.color == 1)) {
        return invalid("in a matrix, the edge color 0 would be no edge, and the color 1 alone no color");
    }
    let name = |vertex| if let Name::Text(name) = names.get(vertex) { name } else { "" };
    // The reader makes up r1 and c1 for sides that have no names.
    let is_made_up = |side: &[usize], letter| {
        side.iter()
            .zip(1..)
            .all(|(&vertex, place)| name(vertex).strip_prefix(letter).and_then(|rest| rest.parse().ok()) == Some(place))
    };
    // Names that are numbers in any order would pass for values.
    let has_names = all.iter().all(|&vertex| !name(vertex).is_empty())
        && all.iter().any(|&vertex| is_word(name(vertex).as_bytes()))
        && !(is_made_up(rows, 'r') && is_made_up(columns, 'c'));
    let is_doubtful = rows.len() < 4 || values.any() || sides.is_some();
    let marks = [(MARK, is_doubtful), (DIRECTED_MARK, graph.is_directed()), (BIPARTITE_MARK, sides.is_some())];
    marks.iter().filter(|mark| mark.1).try_for_each(|mark| text::put_mark(out, "# ", mark.0))?;
    if has_names {
        for &column in columns {
            put(out, ",")?;
            names.put_field(out, column, ",")?;
        }
        put(out, "\n")?;
    }
    for &row in rows {
        if has_names {
            names.put_field(out, row, ",")?;
        }
        let mut slots = graph.row(row).peekable();
        for &column in columns {
            let separator = if has_names { "," } else { &" "[usize::from(column == columns[0])..] };
            match slots.next_if(|&slot| graph.targets[slot].get() == column) {
                Some(slot) if values.any() => values.put(out, separator, graph.edge_color(slot))?,
                slot => text::put_number(out, separator, slot.is_some().into())?,
            }
        }
        // A lone value such as 10 would be read as a run of two.
        let is_run = |line: &[u8]| line.len() > 1 && line.iter().all(|byte| b"01".contains(byte));
        put(out, if all.len() == 1 && out.rsplit(|&byte| byte == b'\n').take(1).all(is_run) { ",\n" } else { "\n" })?;
    }
    put(out, "\n")
}
