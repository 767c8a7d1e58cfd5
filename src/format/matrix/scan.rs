//! Cuts the lines of a pasted matrix into rows of fields, and finds where it ends.

use alloc::vec::Vec;
use core::mem;

use super::{
    MARK,
    grid::{Grid, is_word, no_number},
};
use crate::format::text::{BIPARTITE_MARK, DIRECTED_MARK, trim};
use crate::format::{Diagnostic, Excerpt, Row, Strings, row, text};

/// What a line did to the matrix.
#[derive(PartialEq)]
pub(super) enum Step {
    Continued,
    Ended,
    /// The matrix ended before the line, which belongs to the next.
    EndedBefore,
}

#[derive(Default)]
pub(super) struct Scanner {
    pub grid: Grid,
    pub marked: bool,
    pub marked_directed: bool,
    /// Whether the writer has said that rows and columns differ. Its matrices have names only if they have commas.
    marked_bipartite: bool,
    /// Whether the rows are runs of digits or signs.
    pub is_bare: bool,
    pub is_bracketed: bool,
    /// Whether there are brackets around the rows as well as around each.
    pub is_nested: bool,
    /// Whether some line has several rows that no outer bracket holds together, as a line of tuples has.
    pub has_loose_rows: bool,
    pub bipartite: bool,
    /// How many brackets are open.
    pub depth: usize,
    /// Whether a bracket has closed since the last field.
    just_closed: bool,
    rows_in_bracket: usize,
    /// Whether the rows have blank lines between them, so that none ends the matrix.
    is_spaced: bool,
    after_blank: bool,
    row: Row,
    fields: Strings,
}

impl Scanner {
    pub fn feed(&mut self, untrimmed: &[u8], line: u64, warnings: &mut Vec<Diagnostic>) -> Result<Step, Diagnostic> {
        let content = trim(untrimmed);
        let (is_mark, order) = (text::is_mark(content, MARK), text::listg_order(content));
        let is_directed_mark = text::is_mark(content, DIRECTED_MARK);
        if (is_mark || is_directed_mark || order.is_some()) && self.grid.height() > 0 {
            return Ok(Step::EndedBefore);
        }
        self.marked |= is_mark;
        self.marked_directed |= is_directed_mark;
        self.marked_bipartite |= text::is_mark(content, BIPARTITE_MARK);
        self.bipartite |= self.marked_bipartite;
        self.grid.declared = order.or(self.grid.declared);
        let is_rule =
            content.len() > 2 && content.contains(&b'|') && content.iter().all(|byte| b"|-:+ ".contains(byte));
        if content.is_empty() {
            self.after_blank = self.grid.height() > 0;
        } else if !(text::is_remark(content) || order.is_some() || is_rule || is_markup(content)) {
            let mut may_end = mem::take(&mut self.after_blank) && self.depth == 0;
            if may_end && self.marked && !self.bipartite && self.grid.is_single() {
                return Ok(Step::EndedBefore);
            }
            self.is_spaced |= may_end && self.grid.height() == 1;
            may_end &= !self.is_spaced && (self.bipartite || self.grid.is_tall());
            if may_end && !self.grid.has_words_on_both_sides() {
                return Ok(Step::EndedBefore);
            }
            let brackets = if self.depth > 0 { Some(content) } else { from_first_bracket(content) };
            return match brackets.filter(|_| self.is_bracketed || self.grid.height() <= 1) {
                Some(rest) => self.feed_brackets(rest, line, warnings),
                None => self.feed_table(untrimmed, may_end, line, warnings),
            };
        }
        Ok(Step::Continued)
    }

    /// Where the matrix `may_end`, only a further row with a name continues it.
    fn feed_table(
        &mut self,
        untrimmed: &[u8],
        may_end: bool,
        line: u64,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Step, Diagnostic> {
        let content = trim(untrimmed);
        let content = trim(content.strip_suffix(b"\\\\").unwrap_or(content));
        let inside_bars = content.strip_prefix(b"|").and_then(|rest| rest.strip_suffix(b"|"));
        let has_letters = content.iter().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
        let unended = content.strip_suffix(b";").or(content.strip_suffix(b",")).unwrap_or(content);
        let (text, separator) = match (inside_bars, separator_of(unended)) {
            (Some(inside), _) => (inside, if inside.contains(&b'|') { b'|' } else { b' ' }),
            // R prints `[1,]` and `[,1]` for rows and columns that have no names.
            _ if is_r_heading(content) => (content, b' '),
            (_, Some(b'\t')) if has_letters || !content.contains(&b' ') => (untrimmed, b'\t'),
            (_, Some(b'\t') | None) => (unended, b' '),
            (_, Some(separator)) => (content, separator),
        };
        self.row.start(text, separator)?;
        if self.row.open {
            return Err(diagnostic!("a quote is opened and never closed"));
        }
        self.fields.clear();
        let is_run = |bytes: &[u8]| content.len() > 1 && content.iter().all(|byte| bytes.contains(byte));
        self.grid.is_unnamed |= self.marked_bipartite && separator == b' ';
        if !self.marked_bipartite && (is_run(b"01") || is_run(b"+-")) {
            self.is_bare = true;
            let entry = |byte: &u8| match byte {
                b'0' => "0",
                b'-' => "-1",
                _ => "1",
            };
            content.iter().try_for_each(|byte| self.fields.push(entry(byte).as_bytes()))?;
        } else {
            self.row.fields.iter().try_for_each(|field| self.fields.push(trim(field)))?;
        }
        let is_named_row = || is_word(self.fields.get(0)) && !self.fields.iter().skip(1).any(is_word);
        if may_end && !(self.grid.fits(&self.fields) && is_named_row()) {
            return Ok(Step::EndedBefore);
        }
        if self.grid.is_tall() && !self.bipartite && !self.grid.fits(&self.fields) && self.fields.len() <= 2 {
            return Ok(Step::EndedBefore);
        }
        self.grid.push(&self.fields, content, line, warnings)?;
        self.fields.clear();
        Ok(Step::Continued)
    }

    fn feed_brackets(
        &mut self,
        mut rest: &[u8],
        line: u64,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Step, Diagnostic> {
        self.is_bracketed = true;
        let mut closed_loose_row = false;
        while let [first, after @ ..] = rest {
            let mut next = after;
            match first {
                b'[' | b'{' | b'(' => {
                    self.has_loose_rows |= closed_loose_row;
                    self.depth += 1;
                    self.is_nested |= self.depth > 1;
                    (self.just_closed, self.rows_in_bracket) = (false, 0);
                }
                b']' | b'}' | b')' => {
                    self.end_row(line, warnings)?;
                    self.depth = self.depth.saturating_sub(1);
                    if mem::replace(&mut self.just_closed, true) || self.rows_in_bracket > 1 {
                        self.depth = 0;
                        return end_of_matrix(after);
                    }
                    closed_loose_row = self.depth == 0;
                }
                b';' => self.end_row(line, warnings)?,
                b'#' | b'%' => break,
                _ if *first == b',' || first.is_ascii_whitespace() => {}
                _ if self.depth == 0 => return Err(diagnostic!("{} follows a row of the matrix", Excerpt(rest))),
                _ => {
                    let ends = |byte: &u8| byte.is_ascii_whitespace() || b",;[]{}()".contains(byte);
                    let field;
                    (field, next) = rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
                    if is_word(field) {
                        return Err(no_number(field));
                    }
                    self.fields.push(field)?;
                    self.just_closed = false;
                }
            }
            rest = next;
        }
        // A row in brackets of its own may run over several lines.
        if self.depth == 1 {
            self.end_row(line, warnings)?;
        }
        Ok(Step::Continued)
    }

    fn end_row(&mut self, line: u64, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        if !self.fields.is_empty() {
            self.rows_in_bracket += 1;
            self.grid.is_unnamed = true;
            self.grid.push(&self.fields, b"", line, warnings)?;
            self.fields.clear();
        }
        Ok(())
    }
}

/// The commonest separator, since a name may hold one of the others. A tab is less likely there, and counts double.
fn separator_of(line: &[u8]) -> Option<u8> {
    let count =
        |separator| line.split(|&byte| byte == b'"').step_by(2).flatten().filter(|&&byte| byte == separator).count();
    let found = b"|&,;\t".iter().copied().filter(|separator| line.contains(separator));
    let weighed = found.map(|separator| (count(separator) << u8::from(separator == b'\t'), separator));
    weighed.max_by_key(|&(count, _)| count).filter(|&(count, _)| count > 0).map(|(_, separator)| separator)
}

/// Only the end of a call may follow the last bracket.
fn end_of_matrix(rest: &[u8]) -> Result<Step, Diagnostic> {
    if rest.iter().any(|byte| b"[{".contains(byte)) {
        return Err(diagnostic!("a second matrix must start on a line of its own"));
    }
    Ok(Step::Ended)
}

/// Whether the line is LaTeX's `\begin{pmatrix}` or the like, a spreadsheet's empty row or `sep=`, or a last bracket.
fn is_markup(line: &[u8]) -> bool {
    matches!(line, [b'\\', ..] | b")" | b");") || row::is_blank(line) || row::declared_separator(line).is_some()
}

fn is_r_heading(line: &[u8]) -> bool {
    let number = |word: &[u8]| word.strip_prefix(b"[,").and_then(|rest| rest.strip_suffix(b"]")).map(text::digits);
    let row = |word: &[u8]| word.strip_prefix(b"[").and_then(|rest| rest.strip_suffix(b",]")).map(text::digits);
    text::words(line).next().is_some_and(|word| number(word).or(row(word)).flatten().is_some())
}

/// The line from its first bracket on, if it has before that only something like `A = np.array(`.
fn from_first_bracket(line: &[u8]) -> Option<&[u8]> {
    let start = if line.starts_with(b"(") { 0 } else { line.iter().position(|byte| b"[{".contains(byte))? };
    let (before, rest) = line.split_at(start);
    let is_call = before.first().is_some_and(u8::is_ascii_alphabetic)
        && (matches!(before.trim_ascii_end(), [.., b'=' | b'(']) || before.contains(&b'(') || rest.starts_with(b"[{{"));
    ((before.is_empty() || is_call) && !is_r_heading(line)).then_some(rest)
}
