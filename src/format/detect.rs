//! Recognizes the format from the first lines.

use arrayvec::ArrayVec;

use super::text::{digits, is_mark, is_one_of, is_remark, starts_with_any_case, trim, words};
use super::{
    Cursor, Diagnostic, Format, Lines, ReadOptions, adjacency, blocks, edge_list, foreign, graph6, matrix,
    matrix_market, pace,
};

/// How many lines, comments aside, may pass without a sure sign.
const PATIENCE: usize = 32;

/// The format of the stream, of which no line is taken. The three one-line formats count as graph6.
pub(super) fn detect<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Format, Diagnostic> {
    use Format::{AdjacencyList, Csv, Dreadnaut, EdgeList, Graph6, Matrix};
    let format = by_content(lines, options)?;
    // These formats have no first line of their own, so much else can pass for them.
    match options.foreign.filter(|_| matches!(format, Graph6 | Dreadnaut | EdgeList | Csv | Matrix | AdjacencyList)) {
        Some(name) => Err(foreign::refusal(name).at(1)),
        None if matches!(format, EdgeList | Matrix | AdjacencyList) && options.hint == Some(Format::Cnf) => {
            Ok(Format::Cnf)
        }
        None => Ok(format),
    }
}

fn by_content<S>(lines: &mut Lines<S>, options: &ReadOptions) -> Result<Format, Diagnostic> {
    // The other formats show in their content, and their extensions are also given to edge lists.
    let hint = options.hint.filter(|hint| Format::ALL.contains(hint) || *hint == Format::AdjacencyList);
    let expects_table = matches!(hint, Some(Format::EdgeList | Format::Csv | Format::AdjacencyList));
    let mut cursor = Cursor::default();
    let (mut seen, mut like_graph6, mut like_dimacs, mut like_dreadnaut) = (0, 0, 0, false);
    let (mut starts_with_number, mut after_graph_word, mut only_preamble) = (false, false, true);
    while seen < PATIENCE
        && let Some(line) = lines.peek(&mut cursor)?.map(trim)
    {
        if matrix_market::is_banner(line) {
            return Ok(Format::MatrixMarket);
        }
        if seen == 0 && line.starts_with(b"#") && (is_mark(line, matrix::MARK) || is_mark(line, blocks::MARK)) {
            return Ok(if is_mark(line, blocks::MARK) { Format::Blocks } else { Format::Matrix });
        }
        if is_remark(line) || graph6::is_log(line) {
            continue;
        }
        if let Some(format) = problem(line, seen == 0) {
            if starts_with_number && !has_text_below(lines, &mut cursor)? {
                return Err(foreign::refusal("binary DIMACS, as in a .clq.b or .col.b file").at(1));
            }
            return Ok(format);
        }
        let mut fields = words(line);
        let (first, third) = (fields.next().unwrap_or_default(), fields.nth(1).and_then(digits));
        let is_comment = first.eq_ignore_ascii_case(b"c") || first[0] == b'!';
        if sets_order(line) {
            like_dreadnaut = true;
            // To DIMACS, any line that starts with c is a comment.
            if !is_comment && !expects_table && !matches!(line, [b'c' | b'C', ..]) {
                return Ok(Format::Dreadnaut);
            }
        }
        if is_comment {
            continue;
        }
        if only_preamble {
            match document(line, after_graph_word) {
                Some(Ok(format)) => return Ok(format),
                Some(Err(name)) => return Err(foreign::refusal(name).at(cursor.lines)),
                None => {}
            }
            after_graph_word = is_one_of(first, &["graph", "digraph", "strict"]);
            only_preamble = after_graph_word
                || is_one_of(first, &["creator", "version", "directed"])
                || matches!(line, [b'/', b'/' | b'*', ..] | [b'*', b' ' | b'/', ..]);
        }
        // dreadnaut's modes are graph6 too, though no program writes their padding.
        if seen == 0 && !expects_table && graph6::is_whole(line) && !is_one_of(line, &["An", "Ad", "As", "At"]) {
            return Ok(Format::Graph6);
        }
        starts_with_number |= seen == 0 && digits(line).is_some();
        seen += 1;
        like_graph6 += usize::from(if expects_table { graph6::is_whole(line) } else { graph6::has_alphabet(line) });
        like_dimacs += usize::from(is_one_of(first, &["e", "n"]) && third.is_some());
    }
    // What is left is a table or a list, or a damaged file whose own reader can best say what is wrong.
    let is_as_written = edge_list::is_as_written(lines, options)?;
    if !is_as_written && let Some(name) = foreign::of_lines(lines)? {
        return Err(foreign::refusal(name).at(1));
    }
    let may_be_other = options.edge_labels.is_empty() && !is_as_written;
    Ok(match hint {
        _ if is_node_link(lines)? => Format::NodeLink,
        _ if like_dreadnaut && !expects_table => Format::Dreadnaut,
        _ if seen > 0 && like_graph6 == seen => Format::Graph6,
        Some(Format::AdjacencyList) => Format::AdjacencyList,
        _ if may_be_other && matrix::recognize(lines, options)? => Format::Matrix,
        _ if may_be_other && options.header.is_none() && adjacency::recognize(lines)? => Format::AdjacencyList,
        Some(hint) => hint,
        None if seen > 0 && like_dimacs == seen && options.third_column.is_none() => Format::Dimacs,
        None => Format::EdgeList,
    })
}

/// The format that a `p` line starts. DIMACS names the problems that are no graphs.
fn problem(line: &[u8], is_first: bool) -> Option<Format> {
    let mut fields = words(line);
    let (first, name, size) = (fields.next()?, fields.next()?, fields.next().and_then(digits));
    match name {
        _ if !first.eq_ignore_ascii_case(b"p") || (size.is_none() && !is_first) => None,
        _ if is_one_of(name, &["edge", "edges", "col", "sp", "max"]) => Some(Format::Dimacs),
        _ if is_one_of(name, &["cnf"]) => Some(Format::Cnf),
        _ if size.and(fields.next().and_then(digits)).is_none() => None,
        _ if is_one_of(name, pace::PROBLEMS) => Some(Format::Pace),
        _ => is_one_of(name, &["hs", "wcnf"]).then_some(Format::Dimacs),
    }
}

/// Whether the first line that is no comment after a `p` line is text, or there is none.
fn has_text_below<S>(lines: &mut Lines<S>, cursor: &mut Cursor) -> Result<bool, Diagnostic> {
    while let Some(line) = lines.peek(cursor)?.map(trim) {
        if !is_remark(line) && !matches!(line, [b'c' | b'C'] | [b'c' | b'C', b' ' | b'\t', ..]) {
            return Ok(line.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace()));
        }
    }
    Ok(true)
}

/// Whether the stream starts with a JSON object, or an array of them, that is no dictionary of adjacency lists.
fn is_node_link<S>(lines: &mut Lines<S>) -> Result<bool, Diagnostic> {
    let (mut cursor, mut start) = (Cursor::default(), ArrayVec::<u8, 256>::new());
    while !start.is_full()
        && matches!(start.first(), None | Some(b'{' | b'['))
        && let Some(line) = lines.peek(&mut cursor)?.map(trim)
    {
        if !is_remark(line) && !line.starts_with(b"//") {
            start.extend(
                line.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(start.remaining_capacity()),
            );
        }
    }
    let ([b'{', b'"', rest @ ..] | [b'[', b'{', b'"', rest @ ..]) = &start[..] else { return Ok(false) };
    let (key, value) = rest.split_at(rest.iter().position(|&byte| byte == b'"').unwrap_or(0));
    let is_list = matches!(value, [b'"', b':', b'[', first, ..] if !b"{[".contains(first));
    Ok(start[0] == b'[' || !is_list || is_one_of(key, &["nodes", "links", "edges", "vertices", "data", "graph"]))
}

/// Whether the line has dreadnaut's `n=` and a number, with nothing but short commands before it.
fn sets_order(line: &[u8]) -> bool {
    let tight = line.iter().take(200).filter(|byte| !byte.is_ascii_whitespace());
    let tight: ArrayVec<u8, 200> = tight.copied().collect();
    // `listg -c` leaves out the equals sign.
    if let [b';', b'n', b'0'..=b'9', rest @ ..] = &tight[..]
        && matches!(rest.iter().find(|byte| !byte.is_ascii_digit()), Some(b'g' | b'd'))
    {
        return true;
    }
    let Some(place) = tight.windows(3).position(|text| matches!(text, [b'n', b'=', b'0'..=b'9'])) else { return false };
    let is_prose = |word: &[u8]| word.windows(4).any(|run| run.iter().all(u8::is_ascii_alphabetic));
    // A quoted comment or file name may come first.
    let before = line.split(|&byte| byte == b'"').step_by(2).find(|piece| piece.contains(&b'=')).unwrap_or(line);
    let before = before.split(|&byte| byte == b'=').next().unwrap_or_default();
    let unquoted = || tight[..place].split(|&byte| byte == b'"');
    !words(before).any(is_prose)
        && unquoted().count() % 2 == 1
        && !unquoted().step_by(2).flatten().any(|byte| b",!({".contains(byte))
        && document(line, false).is_none()
}

/// What a first line shows of formats that would otherwise pass for a strange edge list: one that is read, or the
/// name of one that is not.
fn document(line: &[u8], after_graph_word: bool) -> Option<Result<Format, &'static str>> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| starts_with_any_case(line, prefix));
    let opens_list =
        |rest: &[u8]| matches!(rest.trim_ascii_start(), [b'['] | [b'[', b' ' | b'\t' | b']' | b'n' | b'd', ..]);
    let has_gml_graph = || memchr::memmem::find_iter(line, b"graph").any(|place| opens_list(&line[place + 5..]));
    let is_dot = starts(&["graph ", "graph{", "digraph ", "digraph{", "strict "])
        && line.contains(&b'{')
        && !starts(&["graph =", "digraph ="]);
    let has_prefixed_root = starts(&["<"]) && memchr::memmem::find(line, b":graphml").is_some();
    if let Some(name) = foreign::of_first_line(line) {
        return Some(Err(name));
    }
    Some(match line {
        _ if memchr::memchr(0, line).is_some() => Err("binary data"),
        _ if starts(&["<?xml", "<graphml", "<!doctype", "<!--"]) || has_prefixed_root => Ok(Format::GraphMl),
        [b'[', ..] if after_graph_word => Ok(Format::Gml),
        [b'{', ..] if after_graph_word => Err("DOT"),
        // A graph6 line may start with any letters and brackets.
        _ if !(is_dot || starts(&["graph", "creator ", "version ", "directed "])) || graph6::is_whole(line) => {
            return None;
        }
        _ if is_dot && !opens_list(&line[5..]) && edge_list::split_dictionary(line).is_none() => Err("DOT"),
        _ if has_gml_graph() => Ok(Format::Gml),
        _ => return None,
    })
}
