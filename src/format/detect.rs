//! Recognizes the format from the first lines.

use super::{
    Diagnostic, Format, ReadOptions,
    diagnostic::diagnostic,
    graph6,
    lines::{Cursor, Lines},
    text::{digits, is_one_of, is_remark, starts_with_any_case, trim, words},
};

/// How many lines, comments aside, may pass without a sure sign.
const PATIENCE: usize = 32;

/// The format of the stream, of which no line is taken. The three one-line formats count as graph6.
pub(super) fn detect<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Format, Diagnostic> {
    let expects_table = options.hint.is_some_and(|hint| !hint.holds_many());
    let mut cursor = Cursor::default();
    let (mut seen, mut like_graph6, mut like_dimacs, mut like_dreadnaut) = (0, 0, 0, false);
    while seen < PATIENCE
        && let Some(line) = lines.peek(&mut cursor)?.map(trim)
    {
        if starts_with_any_case(line, "%%MatrixMarket") {
            return Ok(Format::MatrixMarket);
        }
        if is_remark(line) || graph6::is_log(line) {
            continue;
        }
        let mut fields = words(line);
        let (first, second, third) = (fields.next().unwrap_or_default(), fields.next(), fields.next().and_then(digits));
        if first.eq_ignore_ascii_case(b"p")
            && second.is_some_and(|problem| is_one_of(problem, &["edge", "edges", "col", "cnf", "sp", "max", "tw"]))
            && (third.is_some() || seen == 0)
        {
            return Ok(Format::Dimacs);
        }
        let is_comment = first.eq_ignore_ascii_case(b"c") || first[0] == b'!';
        if sets_order(line) {
            like_dreadnaut = true;
            if !is_comment && !expects_table {
                return Ok(Format::Dreadnaut);
            }
        }
        if is_comment {
            continue;
        }
        if let Some(name) = foreign_format(line).filter(|_| seen == 0) {
            return Err(diagnostic!("this looks like {name}, which is not a supported format").at(cursor.lines));
        }
        if seen == 0 && !expects_table && graph6::is_whole(line) {
            return Ok(Format::Graph6);
        }
        seen += 1;
        like_graph6 += usize::from(if expects_table { graph6::is_whole(line) } else { graph6::has_alphabet(line) });
        like_dimacs += usize::from(is_one_of(first, &["e", "n"]) && third.is_some());
    }
    // What is left is an edge list, or a damaged file whose own reader can best say what is wrong.
    Ok(match options.hint {
        _ if like_dreadnaut && !expects_table => Format::Dreadnaut,
        _ if seen > 0 && like_graph6 == seen => Format::Graph6,
        Some(hint) => hint,
        None if seen > 0 && like_dimacs == seen && options.third_column.is_none() => Format::Dimacs,
        None => Format::EdgeList,
    })
}

/// Whether the line has dreadnaut's `n=` and a number, with nothing but short commands before it.
fn sets_order(line: &[u8]) -> bool {
    let tight = line.iter().take(200).filter(|byte| !byte.is_ascii_whitespace());
    let tight: arrayvec::ArrayVec<u8, 200> = tight.copied().collect();
    let Some(place) = tight.windows(3).position(|text| matches!(text, [b'n', b'=', b'0'..=b'9'])) else { return false };
    let is_prose = |word: &[u8]| word.windows(4).any(|run| run.iter().all(u8::is_ascii_alphabetic));
    let before = line.split(|&byte| byte == b'=').next().unwrap_or_default();
    !words(before).any(is_prose) && !tight[..place].iter().any(|byte| b",!\"(".contains(byte))
}

/// Formats that would otherwise pass for a strange edge list.
fn foreign_format(line: &[u8]) -> Option<&'static str> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| starts_with_any_case(line, prefix));
    let spaced = line.contains(&b' ');
    match line {
        _ if memchr::memchr(0, line).is_some() => Some("binary data"),
        _ if starts(&["<?xml", "<graphml", "<gexf", "<!doctype", "<html"]) => Some("XML"),
        _ if starts(&["*vertices", "*network"]) => Some("Pajek"),
        _ if starts(&[">>planar_code", ">>edge_code"]) => Some("a plantri code"),
        [.., b'[' | b'{'] if starts(&["graph ", "digraph ", "strict "]) => Some("DOT or GML"),
        _ if starts(&["graph", "digraph", "strict"]) && spaced && line.contains(&b'{') => Some("DOT"),
        [b'{' | b'['] | [b'{', b'"', ..] => Some("JSON"),
        [b'[', b'[' | b'{', ..] if line.contains(&b',') => Some("JSON"),
        _ => None,
    }
}
