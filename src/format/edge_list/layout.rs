//! Works out from the first rows how a table is laid out: separator, title, header and columns.

use alloc::vec::Vec;
use core::mem;

use arrayvec::ArrayVec;

use super::{columns::split_dictionary, lookalike};
use crate::fallible;
use crate::format::text::{is_number, is_remark, trim};
use crate::format::{Cursor, Diagnostic, Excerpt, Lines, ReadOptions, Row, Strings, ThirdColumn, row, text};

/// The comment above a first row that might pass for a header.
pub(super) const NO_HEADER_MARK: &str = "isotrace: no header";

const SAMPLE_ROWS: usize = 40;

pub(super) struct Layout {
    pub separator: u8,
    /// Whether a row that lacks the tab of the others may be split at spaces, as no name seems to have any.
    pub tabs_or_spaces: bool,
    /// The last line of the title and header, or 0.
    pub above: u64,
    /// The columns of the two ends, unless they are just the first two that a row fills.
    pub columns: Option<[usize; 2]>,
    /// The column of row numbers that pandas and R put first.
    pub index: Option<usize>,
    pub header: Option<Header>,
    /// Whether anything but the content says if there is a header, or a warning has already raised the question.
    pub settled: bool,
    /// How many fields the first edge has.
    pub width: usize,
    /// The third field of the first edge, if it is a whole number.
    pub first_value: Option<u64>,
    /// The line of an edge that is marked as directed, as in Gephi's tables.
    pub said_directed: Option<u64>,
}

pub(super) struct Header {
    pub line: u64,
    /// The name of each column.
    pub names: Strings,
    /// The names of the columns of the two ends.
    pub ends: Strings,
}

/// The first rows of a table.
#[derive(Default)]
struct Sample {
    texts: Strings,
    numbers: ArrayVec<u64, SAMPLE_ROWS>,
    /// The separator that a line names, and that line.
    declared: Option<(u8, u64)>,
    marked_no_header: bool,
}

impl Sample {
    fn peek<S>(lines: &mut Lines<S>) -> Result<Self, Diagnostic> {
        let (mut sample, mut cursor, before) = (Self::default(), Cursor::default(), lines.number());
        while !sample.numbers.is_full()
            && let Some(line) = lines.peek(&mut cursor)?
        {
            let content = trim(line);
            if let Some(separator) = row::declared_separator(content).filter(|_| sample.numbers.is_empty()) {
                sample.declared = Some((separator, before + cursor.lines));
            } else if is_remark(content) || row::is_blank(content) {
                sample.marked_no_header |= text::is_mark(content, NO_HEADER_MARK);
            } else {
                sample.texts.push(split_dictionary(content).map_or(line, |(ends, _)| ends))?;
                sample.numbers.push(before + cursor.lines);
            }
        }
        Ok(sample)
    }
}

impl Layout {
    /// Looks ahead without taking a line. `None` if there is nothing but comments.
    pub fn infer<S>(
        lines: &mut Lines<S>,
        options: &ReadOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<Self>, Diagnostic> {
        let Sample { texts, numbers, declared, marked_no_header } = Sample::peek(lines)?;
        if numbers.is_empty() {
            return Ok(None);
        }
        let separator = declared.map_or_else(|| choose_separator(&texts), |(separator, _)| Ok(separator))?;
        let mut rows = Vec::new();
        for line in texts.iter() {
            fallible::push(&mut rows, split(line, separator)?)?;
        }

        let mut has_header = options.header.or(marked_no_header.then_some(false));
        let index = if has_header == Some(false) { None } else { find_index(&texts, &mut rows)? };
        // Only a header can say which column is which attribute.
        let needs_header = !options.edge_labels.is_empty() && rows.iter().any(|row| row.filled().count() > 2);
        has_header = has_header.or((index.is_some() || needs_header).then_some(true));
        let (header, first_edge) = index.map_or_else(|| find_header(&rows, has_header), |row| (Some(row), row + 1));
        let named = header.and_then(|header| named_columns(&rows[header]));
        // Further down, a row such as `node1 node2` is plainly an edge among its like.
        let is_doubtful = |&row: &usize| {
            named_columns(&rows[row])
                .is_some_and(|[from, _]| row == first_edge || role(rows[row].fields.get(from)) != Some(Role::Either))
        };
        let doubted = (first_edge..rows.len()).find(is_doubtful).filter(|_| header.is_none() && has_header.is_none());
        if let Some(row) = doubted {
            diagnostic!(Header, "{} is read as an edge, but may be a header", Excerpt(trim(texts.get(row))))
                .warn(numbers[row], warnings)?;
        }
        if named.is_none() && index.is_none() && !marked_no_header {
            let sample = lookalike::Sample { texts: &texts, rows: &rows, first_edge, is_whole: !numbers.is_full() };
            sample.check(options, numbers[first_edge.min(numbers.len() - 1)], warnings)?;
        }
        let skipped = (0..first_edge).find(|&row| Some(row) != header || (named.is_none() && has_header.is_none()));
        if let Some(row) = skipped {
            diagnostic!(
                Header,
                "skipped {} as a title or header; the edges start after line {}",
                Excerpt(trim(texts.get(row))),
                numbers[first_edge - 1]
            )
            .warn(numbers[row], warnings)?;
        }

        let edges = &rows[first_edge..];
        let has_spaced_name =
            |row: &Row| row.fields.len() > 1 && row.filled().take(2).any(|(_, name)| name.contains(&b' '));
        let says_directed = |row: &Row| row.filled().skip(2).any(|(_, field)| text::is_one_of(field, &["directed"]));
        let mut layout = Self {
            separator,
            tabs_or_spaces: separator == b'\t' && !edges.iter().any(has_spaced_name),
            above: first_edge.checked_sub(1).map_or(declared.map_or(0, |(_, line)| line), |last| numbers[last]),
            columns: named,
            index: index.map(|_| 0),
            header: None,
            settled: has_header.is_some() || doubted.is_some(),
            width: edges.first().map_or(0, |row| row.filled().count()),
            first_value: edges.first().and_then(|row| text::digits(row.fields.get(2))),
            said_directed: edges.iter().position(says_directed).map(|row| numbers[first_edge + row]),
        };
        if let Some(header) = header.filter(|_| named.is_none() && (index.is_some() || needs_header)) {
            let is_label = |name| options.edge_labels.iter().any(|label| label.as_bytes() == name);
            let mut ends =
                rows[header].filled().filter(|&(column, name)| Some(column) != layout.index && !is_label(name));
            layout.columns = ends.next().zip(ends.next()).map(|(from, to)| [from.0, to.0]);
        } else if named.is_none() && options.third_column.is_some() && separator != b' ' {
            // With values about, a missing end must not let a value move into its place.
            let used = |after| {
                edges.iter().filter_map(|row| row.filled().map(|field| field.0).find(|&column| column >= after)).min()
            };
            layout.columns = used(0).and_then(|source| Some([source, used(source + 1)?]));
        }
        if let Some(header) = header {
            let mut ends = Strings::default();
            let is_end = |field: &(usize, &[u8])| named.is_none_or(|columns| columns.contains(&field.0));
            rows[header].filled().filter(is_end).take(2).try_for_each(|(_, name)| ends.push(name))?;
            layout.header = Some(Header { line: numbers[header], names: mem::take(&mut rows[header].fields), ends });
        }
        Ok(Some(layout))
    }
}

/// Whether the stream starts as the writer's lists do: with its mark or, if values are expected, with numbered edges in
/// ascending order. On two or three vertices such a list can have the shape of a matrix.
pub(in crate::format) fn is_as_written<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<bool, Diagnostic> {
    let (mut cursor, mut last, mut directed) = (Cursor::default(), None, options.directed);
    while cursor.lines < SAMPLE_ROWS as u64
        && let Some(line) = lines.peek(&mut cursor)?
    {
        if is_remark(line) {
            directed |= text::is_mark(line, text::DIRECTED_MARK);
            if text::is_mark(line, NO_HEADER_MARK) {
                return Ok(true);
            }
            continue;
        }
        let mut fields = line.split(|&byte| byte == b' ');
        let ends = fields.next().and_then(text::digits).zip(fields.next().and_then(text::digits));
        let is_in_order =
            ends.is_some_and(|(from, to)| directed || from <= to) && mem::replace(&mut last, ends) <= ends;
        if !is_in_order || fields.count() != 1 {
            return Ok(false);
        }
    }
    Ok(last.is_some() && matches!(options.third_column, Some(ThirdColumn::Color | ThirdColumn::Label)))
}

/// The header row, if the first column has no name and holds row numbers. R's `write.table` and a printed data frame
/// leave out even the empty name, which is then put in.
fn find_index(texts: &Strings, rows: &mut [Row]) -> Result<Option<usize>, Diagnostic> {
    let titles = rows.iter().take_while(|row| row.filled().count() == 1).count();
    let Some((header, edges @ [_, ..])) = rows[titles..].split_first_mut() else { return Ok(None) };
    let is_named = named_columns(header).is_some();
    let has_index = |row: &Row| {
        let index = row.fields.get(0);
        row.filled().count() > 2 && (text::digits(index).is_some() || (is_named && !index.is_empty()))
    };
    if header.filled().count() < 2 || !edges.iter().all(has_index) {
        return Ok(None);
    }
    if matches!(header.fields.get(0), b"" | b"Unnamed: 0") {
        return Ok(Some(titles));
    }
    let indices = edges.iter().map(|row| text::digits(row.fields.get(0)));
    let is_counted = indices.clone().all(|index| index.is_some()) && indices.is_sorted_by(|a, b| a < b);
    let is_quoted = (titles..=titles + edges.len()).all(|row| texts.get(row).starts_with(b"\""));
    let is_indented = texts.get(titles).starts_with(b"  ") && !texts.get(titles + 1).starts_with(b"  ");
    let is_short = edges.iter().all(|row| row.fields.len() == header.fields.len() + 1);
    let has_words = header.filled().all(|(_, name)| !is_number(name));
    if !(is_counted && is_short && has_words && (is_quoted || is_indented)) {
        return Ok(None);
    }
    let names = mem::take(&mut header.fields);
    [&b""[..]].into_iter().chain(names.iter()).try_for_each(|name| header.fields.push(name))?;
    Ok(Some(titles))
}

/// The fields of a sample line: none if it is malformed, which the reading proper will report.
pub(super) fn split(line: &[u8], separator: u8) -> Result<Row, Diagnostic> {
    let mut row = Row::default();
    match row.start(line, separator) {
        Ok(()) => Ok(row),
        Err(error) if error.kind() == crate::format::DiagnosticKind::OutOfMemory => Err(error),
        Err(_) => Ok(Row::default()),
    }
}

/// The separator of a known header, if it splits the rows below too.
fn separator_of_header(sample: &Strings) -> Result<Option<u8>, Diagnostic> {
    for (place, line) in sample.iter().enumerate().take(5) {
        for separator in *b"\t;,| " {
            let header = split(line, separator)?;
            // With spaces, `source, target` is two words as well.
            if named_columns(&header).is_none() || (separator == b' ' && row::separator_of(line, b"\t;,|").is_some()) {
                continue;
            }
            let (mut votes, below) = (0, sample.len() - place - 1);
            for line in sample.iter().skip(place + 1) {
                let row = split(line, separator)?;
                votes += usize::from(match separator {
                    b' ' => row.fields.len() == header.fields.len() && !is_spaced_table(line),
                    _ => row.open || row.fields.len() > 1,
                });
            }
            if votes == below || (separator != b' ' && 2 * votes >= below) {
                return Ok(Some(separator));
            }
        }
    }
    Ok(None)
}

fn is_spaced_table(line: &[u8]) -> bool {
    line.contains(&b'\t') || line.windows(2).any(|pair| matches!(pair, [b',' | b';', b' '] | [b' ', b',' | b';']))
}

/// Whether the line has the byte in quoted words alone, as in `1 2 ";"`.
fn is_only_quoted(line: &[u8], byte: u8) -> bool {
    let closes_quotes = memchr::memchr_iter(b'"', line).count().is_multiple_of(2);
    line.contains(&byte) && closes_quotes && row::separator_of(line, &[byte]).is_none()
}

/// The first separator that splits at least half of the rows. Names hold commas more often than semicolons or tabs.
fn choose_separator(sample: &Strings) -> Result<u8, Diagnostic> {
    if let Some(separator) = separator_of_header(sample)? {
        return Ok(separator);
    }
    for separator in *b"\t;," {
        let mut votes = 0;
        for line in sample.iter().filter(|line| !is_only_quoted(line, separator)) {
            let row = split(line, separator)?;
            // `1 2 0,5` is separated by spaces.
            let is_numbers = |field| text::words(field).count() > 1 && text::words(field).all(is_number);
            // `a,` is a row that lacks a vertex, but `1 2;` and `a,b` with a stray tab are separated otherwise.
            let may_be_stray = separator == b'\t' || text::words(line).count() > 1;
            let columns = if may_be_stray { row.filled().count() } else { row.fields.len() };
            votes += usize::from(row.open || (columns > 1 && !is_numbers(row.fields.get(0))));
        }
        if 2 * votes >= sample.len() && sample.iter().any(|line| line.contains(&separator)) {
            return Ok(separator);
        }
    }
    Ok(b' ')
}

/// The header row if there is one, and the first row that is an edge.
fn find_header(rows: &[Row], has_header: Option<bool>) -> (Option<usize>, usize) {
    if has_header == Some(false) {
        return (None, 0);
    }
    let numbers = |row: &Row| row.filled().take(2).filter(|(_, field)| is_number(field)).count();
    let is_title = |row: &&Row| !row.open && row.filled().count() == 1 && numbers(row) == 0;
    let titles = rows.iter().take_while(is_title).count() % rows.len();
    let named = rows.iter().take_while(|row| numbers(row) < 2).position(|row| named_columns(row).is_some());
    let named = named.filter(|&row| !is_among_edges(rows, row));
    if has_header == Some(true) {
        let header = named.unwrap_or(titles);
        return (Some(header), header + 1);
    }
    // Rows of words above rows of numbers are no edges, whatever the words.
    let start = named.map_or(titles, |header| header + 1);
    let words = start + rows[start..].iter().take_while(|row| numbers(row) == 0).count();
    if words > start && words < rows.len() && words - start <= 4 && rows[words..].iter().all(|row| numbers(row) == 2) {
        return (named.or(Some(words - 1)), words);
    }
    (named, start)
}

/// Whether a row with the words of a header is more likely an edge: other rows have names of its series, as `node3`
/// is beside `node1`, or both ends of a row above it come again.
fn is_among_edges(rows: &[Row], header: usize) -> bool {
    let ends_beside = |own: usize| {
        let others = rows.iter().enumerate().filter(move |&(place, _)| place != own);
        others.flat_map(|(_, row)| row.filled().take(2).map(|(_, name)| name))
    };
    let is_linked = |row: usize| {
        rows[row].filled().take(2).filter(|&(_, end)| ends_beside(row).any(|name| name == end)).count() == 2
    };
    let first = rows[header].filled().next().unwrap_or_default().1;
    (role(first) == Some(Role::Either) && ends_beside(header).any(|name| is_numbered_like(name, first)))
        || (0..header).any(is_linked)
}

/// Whether two names differ only in a final number or capital, or in a letter after an underscore.
pub(super) fn is_numbered_like(a: &[u8], b: &[u8]) -> bool {
    fn stem(name: &[u8]) -> Option<&[u8]> {
        let length = match name {
            [.., b'0'..=b'9'] => name.iter().rposition(|byte| !byte.is_ascii_digit())? + 1,
            [.., b'a'..=b'z', b'A'..=b'Z'] | [.., b'_' | b'-' | b' ', _] => name.len() - 1,
            _ => return None,
        };
        Some(&name[..length])
    }
    stem(a).is_some() && stem(a) == stem(b)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Source,
    Target,
    Either,
}

/// What a column of this name holds, if it is a name that people give to an end of an edge.
pub(super) fn role(name: &[u8]) -> Option<Role> {
    const SOURCES: &[&str] = &["source", "src", "from", "start", "tail", "origin", "parent", "sender"];
    const TARGETS: &[&str] =
        &["target", "tgt", "dst", "dest", "destination", "to", "end", "head", "child", "receiver", "recipient"];
    const NOUNS: &[&str] = &["node", "vertex", "name", "id"];
    let letters = name.iter().filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
    let letters: ArrayVec<u8, 32> = letters.take(32).map(u8::to_ascii_lowercase).collect();
    let mut core = &letters[..];
    for noun in NOUNS.iter().chain(NOUNS).map(|noun| noun.as_bytes()) {
        core = core.strip_prefix(noun).or(core.strip_suffix(noun)).unwrap_or(core);
    }
    match core {
        _ if text::is_one_of(core, SOURCES) => Some(Role::Source),
        _ if text::is_one_of(core, TARGETS) => Some(Role::Target),
        b"1" | b"2" | b"a" | b"b" if core.len() < letters.len() => Some(Role::Either),
        _ => None,
    }
}

/// The columns of the source and the target, if the row names both.
pub(in crate::format) fn named_columns(row: &Row) -> Option<[usize; 2]> {
    let with = |wanted| row.filled().filter(move |(_, name)| role(name) == Some(wanted)).map(|(column, _)| column);
    let directed = || Some([with(Role::Source).next()?, with(Role::Target).next()?]);
    // `node1,node2,node3` heads a matrix.
    let is_long_series =
        |first| row.filled().filter(|(_, name)| is_numbered_like(name, row.fields.get(first))).count() > 2;
    directed().or_else(|| {
        Some([with(Role::Either).next().filter(|&first| !is_long_series(first))?, with(Role::Either).nth(1)?])
    })
}
