//! Words and numbers, in and out.

use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::{Diagnostic, Excerpt};
use crate::{Error, Graph, VertexIndex};

/// The comment by which a digraph is told from a graph, in formats that have no word for it.
pub(super) const DIRECTED_MARK: &str = "isotrace: directed";

/// The comment that says what [`ReadOptions::bipartite`](super::ReadOptions::bipartite) does.
pub(super) const BIPARTITE_MARK: &str = "isotrace: bipartite";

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

pub(super) fn is_number(word: &[u8]) -> bool {
    digits(word).is_some() || decimal(word).is_some()
}

/// The value and length of the one to seven digits that start the text, if eight bytes are left.
/// It has no branch on the length, which varies from line to line.
#[inline]
pub(super) fn short_number(text: &[u8]) -> Option<(usize, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let values = u64::from_le_bytes(*text.first_chunk()?) ^ (EACH * 0x30);
    // A carry can only spoil bytes after the first that is no digit.
    let length = ((values.wrapping_add(EACH * 0x76) | values) & (EACH * 0x80)).trailing_zeros() / 8;
    if length == 0 || length == 8 {
        return None;
    }
    let values = values << (64 - 8 * length);
    let pairs = (values.wrapping_mul(10) + (values >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((((fours & 0xffff) * 10_000 + (fours >> 32)) as usize, length as usize))
}

/// The values and lengths of two short numbers that, with this separator, make up the first line of the text.
#[inline]
pub(super) fn short_pair(text: &[u8], separator: u8) -> Option<[(usize, usize); 2]> {
    let first = short_number(text).filter(|&(_, length)| text[length] == separator)?;
    let rest = &text[first.1 + 1..];
    Some([first, short_number(rest).filter(|&(_, length)| rest[length] == b'\n')?])
}

/// The number of vertices in a title such as `Graph 1, order 4.`, which nauty's `listg` and `showg` write.
pub(super) fn listg_order(line: &[u8]) -> Option<u64> {
    let mut fields = words(line.strip_prefix(b"Graph ")?.strip_suffix(b".")?);
    digits(fields.next()?.strip_suffix(b",")?).filter(|_| fields.next() == Some(b"order"))?;
    digits(fields.next()?)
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
    value.ok_or_else(|| {
        diagnostic!(NoColor, "{} is no color: colors are whole numbers from 0 to {}", Excerpt(word), u32::MAX)
    })
}

/// A color in a format that has no thousands separator.
pub(super) fn real_color(word: &[u8]) -> Result<u32, Diagnostic> {
    color(word.strip_suffix(b".000").unwrap_or(word))
}

pub(super) fn boolean(word: &str) -> Result<bool, Diagnostic> {
    match word.trim().as_bytes() {
        word if is_one_of(word, &["true", "1", "false", "0"]) => Ok(is_one_of(word, &["true", "1"])),
        word => Err(diagnostic!("expected true or false, or 1 or 0, found {}", Excerpt(word))),
    }
}

pub(super) fn end_of_line(word: Option<&[u8]>) -> Result<(), Diagnostic> {
    word.map_or(Ok(()), |word| Err(diagnostic!("expected the end of the line, found {}", Excerpt(word))))
}

#[inline]
pub(super) fn put(out: &mut Vec<u8>, text: impl AsRef<[u8]>) -> Result<(), Error> {
    if out.capacity() - out.len() < text.as_ref().len() {
        out.try_reserve(text.as_ref().len())?;
    }
    out.extend_from_slice(text.as_ref());
    Ok(())
}

pub(super) fn put_char(out: &mut Vec<u8>, letter: char) -> Result<(), Error> {
    put(out, letter.encode_utf8(&mut [0; 4]))
}

/// Appends a comment line.
pub(super) fn put_mark(out: &mut Vec<u8>, start: &str, mark: &str) -> Result<(), Error> {
    [start, mark, "\n"].iter().try_for_each(|piece| put(out, piece))
}

/// The numbers below this have at most eight digits.
const SHORT: usize = 100_000_000;

/// The digits of a short number, padded at the end, and how many they are.
#[inline]
fn short_digits(number: usize) -> ([u8; 8], usize) {
    // The eight digits are split off side by side, the first in the lowest byte.
    let fours = u64::from(number as u32 / 10_000) | u64::from(number as u32 % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | (pairs - tens * 10) << 8;
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    (((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes(), 8 - zeros as usize)
}

/// Appends `prefix`, then the number.
#[inline]
pub(super) fn put_number(out: &mut Vec<u8>, prefix: &str, number: usize) -> Result<(), Error> {
    put(out, prefix)?;
    if number >= SHORT {
        return put_display(out, number);
    }
    let (digits, length) = short_digits(number);
    put(out, digits)?;
    out.truncate(out.len() - 8 + length);
    Ok(())
}

/// Appends a line for each edge: a short prefix, and the two ends counted from `first`, with a separator of one byte.
pub(super) fn put_pairs<I: VertexIndex>(
    out: &mut Vec<u8>,
    graph: &Graph<I>,
    first: usize,
    prefix: &str,
    separator: &str,
) -> Result<(), Error> {
    if first.saturating_add(graph.vertex_count()) > SHORT {
        return graph.edges().try_for_each(|edge| {
            put_number(out, prefix, first.saturating_add(edge.from))?;
            put_number(out, separator, first.saturating_add(edge.to))?;
            put(out, "\n")
        });
    }
    let longest = prefix.len() + 2 * short_digits((first + graph.vertex_count()).saturating_sub(1)).1 + 2;
    out.try_reserve(graph.edge_count().saturating_mul(longest))?;
    // Lines are made of pieces of a fixed size, each of which covers the padding of the one before.
    let (mut block, mut used, mut start) = ([0; 1024], 0, [0; 16]);
    start[..prefix.len()].copy_from_slice(prefix.as_bytes());
    for from in 0..graph.vertex_count() {
        let (digits, length) = short_digits(first + from);
        start[prefix.len()..][..8].copy_from_slice(&digits);
        start[prefix.len() + length] = separator.as_bytes()[0];
        let (row, start_length) = (graph.neighbors(from), prefix.len() + length + 1);
        let lower = if graph.is_directed() { 0 } else { row.partition_point(|to| to.get() < from) };
        for to in &row[lower..] {
            if used > block.len() - 32 {
                put(out, &block[..core::mem::take(&mut used)])?;
            }
            let (digits, length) = short_digits(first + to.get());
            let line = &mut block[used..used + 32];
            line[..16].copy_from_slice(&start);
            line[start_length..][..8].copy_from_slice(&digits);
            line[start_length + length] = b'\n';
            used += start_length + length + 1;
        }
    }
    put(out, &block[..used])
}

pub(super) fn put_display(out: &mut Vec<u8>, value: impl fmt::Display) -> Result<(), Error> {
    struct Fallible<'a>(&'a mut Vec<u8>);
    impl Write for Fallible<'_> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            put(self.0, text).map_err(|_| fmt::Error)
        }
    }
    write!(Fallible(out), "{value}").map_err(|_| Error::OutOfMemory)
}

#[cfg(test)]
mod tests {
    use alloc::{format, vec::Vec};

    use super::{put_number, short_number};

    #[test]
    fn numbers_go_out_and_in_as_the_standard_library_has_them() {
        let near_powers = (1..10).flat_map(|power| [0, 1, 2].map(|step| 10usize.pow(power) + step - 1));
        for number in (0..20_000).chain((0..100_000_000).step_by(9973)).chain(near_powers).chain([usize::MAX]) {
            let mut text = Vec::new();
            put_number(&mut text, "", number).unwrap();
            assert_eq!(text, format!("{number}").as_bytes());
            let expected = (text.len() < 8).then_some((number, text.len()));
            for end in [b'/', b':', b'\n', 0, 0xb5, 0xff] {
                assert_eq!(short_number(&[&text[..], &[end], b"99999999"].concat()), expected);
            }
        }
    }
}
