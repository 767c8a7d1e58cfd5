//! Words and numbers, in and out.

use alloc::vec::Vec;

use super::{
    Diagnostic,
    diagnostic::{Excerpt, diagnostic},
};
use crate::Error;

/// The comment by which a digraph is told from a graph, in formats that have no word for it.
pub(super) const DIRECTED_MARK: &str = "isotrace: directed";

/// Cuts off white space, and what editors leave unseen: byte-order marks, no-break spaces and DOS's end of file.
#[inline]
pub(super) fn trim(mut text: &[u8]) -> &[u8] {
    const UNSEEN: [&str; 5] = ["\u{feff}", "\u{a0}", "\u{200b}", "\u{3000}", "\x1a"];
    loop {
        text = text.trim_ascii();
        if text.first().is_none_or(u8::is_ascii_graphic) && text.last().is_none_or(u8::is_ascii_graphic) {
            return text;
        }
        let cut = |mark: &&str| text.strip_prefix(mark.as_bytes()).or(text.strip_suffix(mark.as_bytes()));
        match UNSEEN.iter().find_map(cut) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// Whether a trimmed line is blank, a comment, or the code fence of a pasted snippet.
pub(super) fn is_remark(line: &[u8]) -> bool {
    // A graph6 line that starts with a backquote is 89 bytes long.
    matches!(line, [] | [b'#' | b'%', ..]) || (line.starts_with(b"```") && line.len() < 20)
}

/// Whether a comment line, after its first byte, is just this mark.
pub(super) fn is_mark(comment: &[u8], mark: &str) -> bool {
    comment.get(1..).is_some_and(|rest| rest.trim_ascii() == mark.as_bytes())
}

pub(super) fn starts_with_any_case(text: &[u8], prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}

pub(super) fn is_one_of(word: &[u8], list: &[&str]) -> bool {
    list.iter().any(|entry| word.eq_ignore_ascii_case(entry.as_bytes()))
}

#[inline]
pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// The value of a string of digits. It saturates, so that an absurd size still meets its limit.
#[inline]
pub(super) fn digits(word: &[u8]) -> Option<u64> {
    if word.is_empty() {
        return None;
    }
    word.iter().try_fold(0u64, |value, &digit| {
        digit.is_ascii_digit().then(|| value.saturating_mul(10).saturating_add(u64::from(digit - b'0')))
    })
}

/// The value of a decimal number in any spelling.
pub(super) fn decimal(word: &[u8]) -> Option<f64> {
    core::str::from_utf8(word).ok()?.parse().ok().filter(|value: &f64| value.is_finite())
}

#[inline]
pub(super) fn number(word: Option<&[u8]>, what: &str) -> Result<u64, Diagnostic> {
    let word = word.ok_or_else(|| diagnostic!("the line ends where {what} should be"))?;
    digits(word).ok_or_else(|| diagnostic!("expected {what}, found {}", Excerpt(word)))
}

/// The vertex that a file which counts from `first` calls `name`.
#[inline]
pub(super) fn vertex(name: u64, first: u64, count: usize) -> Result<usize, Diagnostic> {
    match name.checked_sub(first) {
        Some(vertex) if vertex < count as u64 => Ok(vertex as usize),
        _ if count == 0 => Err(diagnostic!("vertex {name} is named, but the graph has no vertices")),
        _ => Err(diagnostic!("vertex {name} is not in {first} to {}", first.saturating_add(count as u64 - 1))),
    }
}

/// A color. Numerical programs write 2 as `2.0` or `2.000e+00`; but `2.000` is 2000 in much of the world.
pub(super) fn color(word: &[u8]) -> Result<u32, Diagnostic> {
    let spelled = || {
        let whole = |value: &f64| *value == f64::from(*value as u32);
        decimal(word).filter(whole).filter(|_| !word.ends_with(b".000")).map(|value| value as u64)
    };
    let value = digits(word).or_else(spelled).and_then(|value| u32::try_from(value).ok());
    value.ok_or_else(|| diagnostic!("{} is no color: colors are whole numbers from 0 to {}", Excerpt(word), u32::MAX))
}

pub(super) fn end_of_line(word: Option<&[u8]>) -> Result<(), Diagnostic> {
    word.map_or(Ok(()), |word| Err(diagnostic!("expected the end of the line, found {}", Excerpt(word))))
}

#[inline]
pub(super) fn put(out: &mut Vec<u8>, text: impl AsRef<[u8]>) -> Result<(), Error> {
    out.try_reserve(text.as_ref().len())?;
    out.extend_from_slice(text.as_ref());
    Ok(())
}

/// Appends `prefix`, then the number.
#[inline]
pub(super) fn put_number(out: &mut Vec<u8>, prefix: &str, mut number: usize) -> Result<(), Error> {
    let mut text = [0; 20];
    let mut start = text.len();
    loop {
        start -= 1;
        text[start] = b'0' + (number % 10) as u8;
        number /= 10;
        if number == 0 {
            put(out, prefix)?;
            return put(out, &text[start..]);
        }
    }
}
