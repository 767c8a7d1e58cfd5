//! Works out from the first rows how a table is laid out: separator, title, header and columns.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::row::{Row, Strings};
use crate::{
    fallible,
    format::{
        Diagnostic, ReadOptions,
        diagnostic::{Excerpt, diagnostic},
        lines::{Cursor, Lines},
        text::{self, decimal, is_remark, trim},
    },
};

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
    /// The line and the two column names of the header.
    pub header: Option<(u64, Strings)>,
    /// Whether anything but the content says if there is a header.
    pub settled: bool,
}

impl Layout {
    /// Looks ahead without taking a line. `None` if there is nothing but comments.
    pub fn infer<S>(
        lines: &mut Lines<S>,
        options: &ReadOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<Self>, Diagnostic> {
        let (mut sample, mut numbers) = (Strings::default(), ArrayVec::<u64, SAMPLE_ROWS>::new());
        let (mut cursor, before) = (Cursor::default(), lines.number());
        let (mut has_header, mut declared, mut above) = (options.header, None, 0);
        while !numbers.is_full()
            && let Some(line) = lines.peek(&mut cursor)?
        {
            match trim(line) {
                // Excel's way to name the separator.
                [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator] if numbers.is_empty() => {
                    (declared, above) = (Some(*separator), before + cursor.lines);
                }
                comment if text::is_mark(comment, NO_HEADER_MARK) => has_header = has_header.or(Some(false)),
                other if is_remark(other) || other.iter().all(|byte| b",; \t".contains(byte)) => {}
                _ => {
                    sample.push(line)?;
                    numbers.push(before + cursor.lines);
                }
            }
        }
        if numbers.is_empty() {
            return Ok(None);
        }
        let separator = declared.map_or_else(|| choose_separator(&sample), Ok)?;
        let mut rows = Vec::new();
        for line in sample.iter() {
            fallible::push(&mut rows, split(line, separator)?)?;
        }

        let (header, first_edge) = find_header(&rows, has_header);
        let named = header.and_then(|header| named_columns(&rows[header]));
        let skipped = (0..first_edge).find(|&row| Some(row) != header || (named.is_none() && has_header.is_none()));
        if let Some(row) = skipped {
            diagnostic!(Header, "skipped {} as a title or header", Excerpt(trim(sample.get(row))))
                .warn(numbers[row], warnings)?;
        }
        let has_spaced_name =
            |row: &Row| row.fields.len() > 1 && row.filled().take(2).any(|(_, name)| name.contains(&b' '));
        let tabs_or_spaces = separator == b'\t' && !rows[first_edge..].iter().any(has_spaced_name);
        let mut layout =
            Self { separator, tabs_or_spaces, above, columns: named, header: None, settled: has_header.is_some() };
        if let Some(last) = first_edge.checked_sub(1) {
            layout.above = numbers[last];
        }
        if named.is_none() && options.third_column.is_some() && separator != b' ' {
            // With values about, a missing end must not let a value move into its place.
            let used = |after| {
                rows[first_edge..]
                    .iter()
                    .filter_map(|row| row.filled().map(|field| field.0).find(|&column| column >= after))
                    .min()
            };
            layout.columns = used(0).and_then(|source| Some([source, used(source + 1)?]));
        }
        if let Some(header) = header {
            let mut names = Strings::default();
            let is_end = |field: &(usize, &[u8])| named.is_none_or(|columns| columns.contains(&field.0));
            rows[header].filled().filter(is_end).take(2).try_for_each(|(_, name)| names.push(name))?;
            layout.header = Some((numbers[header], names));
        }
        Ok(Some(layout))
    }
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

/// The first separator that splits at least half of the rows. Names hold commas more often than semicolons or tabs.
fn choose_separator(sample: &Strings) -> Result<u8, Diagnostic> {
    for separator in *b"\t;," {
        let mut votes = 0;
        for line in sample.iter() {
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

pub(super) fn is_number(field: &[u8]) -> bool {
    text::digits(field).is_some() || decimal(field).is_some()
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
pub(super) fn named_columns(row: &Row) -> Option<[usize; 2]> {
    let with = |wanted| row.filled().filter(move |(_, name)| role(name) == Some(wanted)).map(|(column, _)| column);
    let directed = || Some([with(Role::Source).next()?, with(Role::Target).next()?]);
    directed().or_else(|| Some([with(Role::Either).next()?, with(Role::Either).nth(1)?]))
}
