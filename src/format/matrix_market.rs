//! Matrix Market. In a coordinate file each stored entry is an edge, and in an array each value but 0.

use alloc::vec::Vec;

use super::text::{BIPARTITE_MARK, is_one_of, put, put_number};
use super::{
    Cursor, Diagnostic, Draft, EdgeValues, Excerpt, Format, Lines, Names, Palette, ReadOptions, Record, Sides,
    ThirdColumn, direction, palette, sides::row_first, text,
};
use crate::{Error, Graph, VertexIndex, fallible};

struct Banner {
    is_array: bool,
    symmetric: bool,
    is_skew: bool,
    /// How many numbers follow the row and column of an entry.
    values: usize,
}

pub(super) fn read<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
    if !advance(lines)? {
        return Ok(None);
    }
    let first_line = lines.number();
    let banner = Banner::parse(lines.current(), options)?;
    let mut bipartite = options.bipartite;
    let Sizes { rows, columns, entries, line: size_line } = Sizes::find(lines, &banner, &mut bipartite)?;
    if rows != columns && (banner.symmetric || !bipartite) {
        let cause = format_args!("the matrix is {rows} by {columns}, but an adjacency matrix is square");
        return Err(
            if banner.symmetric { diagnostic!("{cause}") } else { diagnostic!(Bipartite, "{cause}") }.at(size_line)
        );
    }
    // The vertex of the first column.
    let shift = if bipartite { rows } else { 0 };
    let directed = options.directed || !(banner.symmetric || bipartite);
    let mut draft = Draft::new(shift.saturating_add(columns), directed, options)?;
    options.check_edges(if banner.is_array { 0 } else { entries })?;
    let (rows, columns, shift) = (rows as usize, columns as usize, shift as usize);

    let (mut found, mut ones, mut stored_zero) = (0, Vec::new(), None);
    // An array goes column by column, and has only the lower triangle of a symmetric matrix.
    let top = |column| if banner.symmetric { column + usize::from(banner.is_skew) } else { 0 };
    let mut cells = (0..columns).flat_map(|column| (top(column)..rows).map(move |row| (row, column)));
    while advance(lines)? {
        if is_banner(lines.current()) {
            lines.step_back();
            break;
        }
        let (mut fields, line) = (text::words(lines.current()), lines.number());
        let mut index = |count| text::vertex(index(fields.next())?, 1, count);
        let (row, column) = match banner.is_array {
            true => cells.next().ok_or_else(|| diagnostic!("the array has more than its {entries} values"))?,
            false => (index(rows)?, index(columns)?),
        };
        let (mut color, mut is_zero) = (0, banner.values > 0);
        for _ in 0..banner.values {
            let value = fields.next().ok_or_else(|| diagnostic!("the line ends where a value should be"))?;
            is_zero &= text::decimal(value) == Some(0.0);
            color = match options.third_column {
                _ if banner.is_array && is_zero => 0,
                None if text::decimal(value) != Some(1.0) => {
                    return Err(diagnostic!(
                        ThirdColumn,
                        "the matrix has values other than 0 and 1, such as {}",
                        Excerpt(value)
                    ));
                }
                Some(ThirdColumn::Color) => text::real_color(value)?,
                Some(ThirdColumn::Label) => draft.edge_palette.color(palette::number(value)?, line)?,
                _ => 0,
            };
        }
        text::end_of_line(fields.next())?;
        found += 1;
        if is_zero && banner.is_array {
            continue;
        }
        stored_zero = stored_zero.or(is_zero.then_some(line));
        let is_mirrored = banner.symmetric && (options.directed || bipartite) && row != column;
        for (row, column) in [(row, column), (column, row)].into_iter().take(1 + usize::from(is_mirrored)) {
            // Values that are all 1 are no labels, which only the end can show.
            if draft.edge_palette.is_all_ones() {
                options.check_edges(ones.len() as u64)?;
                fallible::push(&mut ones, (row, shift + column, line))?;
            } else {
                draft.add_edge(row, shift + column, color, line)?;
            }
        }
    }
    if found != entries {
        return Err(diagnostic!("the size line declares {entries} entries, but {found} follow").at(size_line));
    }
    if draft.edge_palette.is_all_ones() {
        draft.edge_palette = Palette::default();
    }
    let color_of_one = u32::from(!draft.edge_palette.labels().is_empty());
    ones.into_iter().try_for_each(|(row, column, line)| draft.add_edge(row, column, color_of_one, line))?;
    let mut names = Names::numbered(1);
    if bipartite {
        (1..=rows).try_for_each(|row| names.push_number("r", row))?;
        (1..=columns).try_for_each(|column| names.push_number("c", column))?;
        (rows..rows + columns).try_for_each(|column| draft.builder.set_color(column, 1))?;
    }
    if let Some(line) = stored_zero {
        diagnostic!("an entry that is stored as zero is read as an edge").warn(line, &mut draft.warnings)?;
    }
    let mut record = draft.finish(Format::MatrixMarket, first_line, names)?;
    if directed && !options.directed && direction::is_symmetric(&record.graph) {
        diagnostic!(Arcs, "the matrix is symmetric, but its banner says general, so it is read as a digraph")
            .warn(first_line, &mut record.warnings)?;
    }
    Ok(Some(record))
}

/// A row or column, which numerical programs may write as a real.
fn index(word: Option<&[u8]>) -> Result<u64, Diagnostic> {
    text::number(word, "a row and a column")
        .or_else(|error| word.and_then(|word| text::real_color(word).ok()).map(u64::from).ok_or(error))
}

/// Network Repository writes the banner with one `%`.
pub(super) fn is_banner(line: &[u8]) -> bool {
    let rest = |prefix: &[u8]| line.strip_prefix(prefix).map(<[u8]>::trim_ascii_start);
    let is_whole = |rest| text::words(rest).nth(1).is_some_and(|word| is_one_of(word, &["matrix"]));
    text::starts_with_any_case(line, "%%MatrixMarket")
        || rest(b"%%")
            .or(rest(b"%"))
            .is_some_and(|rest| text::starts_with_any_case(rest, "MatrixMarket") && is_whole(rest))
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

struct Sizes {
    rows: u64,
    columns: u64,
    entries: u64,
    line: u64,
}

impl Sizes {
    /// Takes the size line. Some collections turn it into a comment, so that the file passes for an edge list.
    fn find<S>(lines: &mut Lines<S>, banner: &Banner, bipartite: &mut bool) -> Result<Self, Diagnostic> {
        let mut commented = None;
        while lines.advance()? {
            let (content, line) = (lines.current(), lines.number());
            if text::is_remark(content) {
                *bipartite |= text::is_mark(content, BIPARTITE_MARK);
                let sizes = Self::parse(content.get(1..).unwrap_or_default(), banner, line);
                commented = sizes.ok().filter(|_| !banner.is_array).or(commented);
                continue;
            }
            return match (Self::parse(content, banner, line), commented) {
                (Err(_), Some(sizes)) if text::words(content).count() == 2 + banner.values => {
                    lines.step_back();
                    Ok(sizes)
                }
                (Ok(own), Some(sizes)) if banner.values == 1 && !own.fits(lines, 0)? && sizes.fits(lines, 1)? => {
                    Err(diagnostic!("the size of the matrix is in a comment; remove its %").at(sizes.line))
                }
                (own, _) => own,
            };
        }
        Err(diagnostic!("the file ends before the size of the matrix"))
    }

    /// Whether the entries that follow, with `taken` more, are as many as declared.
    fn fits<S>(&self, lines: &mut Lines<S>, taken: u64) -> Result<bool, Diagnostic> {
        let (mut cursor, mut found) = (Cursor::default(), taken);
        while let Some(line) = lines.peek(&mut cursor)?.map(text::trim).filter(|line| !is_banner(line)) {
            found += u64::from(!text::is_remark(line));
        }
        Ok(found == self.entries)
    }

    fn parse(text: &[u8], banner: &Banner, line: u64) -> Result<Self, Diagnostic> {
        let mut fields = text::words(text);
        let rows = text::number(fields.next(), "the number of rows")?;
        let columns = text::number(fields.next(), "the number of columns")?;
        let entries = match (banner.is_array, banner.symmetric) {
            (false, _) => text::number(fields.next(), "the number of entries")?,
            (true, false) => rows.saturating_mul(columns),
            (true, true) => {
                rows.saturating_mul(rows.saturating_add(1)) / 2 - if banner.is_skew { rows.min(1 << 32) } else { 0 }
            }
        };
        text::end_of_line(fields.next())?;
        Ok(Self { rows, columns, entries, line })
    }
}

impl Banner {
    fn parse(line: &[u8], options: &ReadOptions) -> Result<Self, Diagnostic> {
        let mut words = text::words(&line[line.iter().take_while(|&&byte| byte == b'%').count()..]);
        let mut next = |expected: &[&str]| {
            let word = words.next().unwrap_or_default();
            let known = is_one_of(word, expected).then_some(word);
            known.ok_or_else(|| diagnostic!("expected one of {expected:?} in the banner, found {}", Excerpt(word)))
        };
        next(&["MatrixMarket"])?;
        next(&["matrix"])?;
        let is_array = is_one_of(next(&["coordinate", "array"])?, &["array"]);
        let field = next(&["pattern", "integer", "unsigned-integer", "real", "double", "complex"][is_array.into()..])?;
        let symmetry = next(&["general", "symmetric", "skew-symmetric", "hermitian"])?;
        let values = usize::from(!is_one_of(field, &["pattern"])) + usize::from(is_one_of(field, &["complex"]));
        let is_skew = is_one_of(symmetry, &["skew-symmetric"]);
        match options.third_column {
            None if values > usize::from(is_array && !is_skew) => {
                Err(diagnostic!(ThirdColumn, "the entries have values in a third column"))
            }
            Some(ThirdColumn::Color | ThirdColumn::Label) if values > 1 || is_skew => {
                Err(diagnostic!("the values of a complex or skew-symmetric matrix cannot be colors or labels"))
            }
            _ => Ok(Self { is_array, symmetric: !is_one_of(symmetry, &["general"]), is_skew, values }),
        }
    }
}

pub(super) fn write<I: VertexIndex>(
    graph: &Graph<I>,
    values: EdgeValues<'_>,
    sides: Option<&Sides>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    if sides.is_some() && graph.is_directed() {
        return Err(Error::Invalid { cause: "the direction of the arcs would be lost" });
    }
    put(out, "%%MatrixMarket matrix coordinate ")?;
    let field = if values.any() { "integer " } else { "pattern " };
    put(out, if values.are_labels() { "real " } else { field })?;
    put(out, if graph.is_directed() || sides.is_some() { "general\n" } else { "symmetric\n" })?;
    sides.map_or(Ok(()), |_| text::put_mark(out, "% ", BIPARTITE_MARK))?;
    put_number(out, "", sides.map_or(graph.vertex_count(), |sides| sides.rows.len()))?;
    put_number(out, " ", sides.map_or(graph.vertex_count(), |sides| sides.columns.len()))?;
    put_number(out, " ", graph.edge_count())?;
    for edge in graph.edges() {
        let (row, column) = match (sides, row_first(graph, edge)) {
            (Some(sides), (row, column)) => (sides.places[row], sides.places[column]),
            _ if graph.is_directed() => (edge.from, edge.to),
            // A symmetric matrix stores its lower triangle.
            _ => (edge.to, edge.from),
        };
        put_number(out, "\n", row + 1)?;
        put_number(out, " ", column + 1)?;
        if values.any() {
            values.put(out, " ", edge.color)?;
        }
    }
    put(out, "\n")
}
