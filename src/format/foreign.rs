//! Names the formats that people have and that are not read, so that none passes for an edge list.

use super::text::{digits, is_number, is_one_of, starts_with_any_case, trim, words};
use super::{Cursor, Diagnostic, Lines, StringSet};

/// Each format with its extensions, and with what its first line starts with.
const FORMATS: &[(&str, &[&str], &[&str])] = &[
    ("SIF", &["sif"], &[]),
    ("METIS", &["metis"], &[]),
    ("SMILES", &["smi", "smiles"], &[]),
    ("an SDF or MOL file", &["sdf", "mol"], &[]),
    ("GDF", &["gdf"], &["nodedef>", "edgedef>"]),
    ("LGL", &["lgl"], &[]),
    ("VNA", &["vna"], &["*node data", "*node properties", "*tie data"]),
    ("UCINET's DL", &["dl"], &["dl n=", "dl n =", "dl nr=", "dl nr =", "dl, n", "dl,n=", "dl format"]),
    ("XGMML", &["xgmml"], &["<graph ", "<graph>"]),
    ("GEXF, which is XML other than GraphML", &["gexf"], &["<gexf"]),
    ("HTML", &[], &["<html", "<!doctype html"]),
    ("DOT", &["dot", "gv"], &[]),
    ("Pajek", &["paj"], &["*vertices", "*network"]),
    ("TGF", &["tgf"], &[]),
    ("Tulip", &["tlp"], &["(tlp "]),
    ("LEDA", &["gw"], &["leda.graph"]),
    ("a plantri code", &[], &[">>planar_code", ">>edge_code"]),
];

pub(super) fn refusal(name: &str) -> Diagnostic {
    diagnostic!("this looks like {name}, which is not a supported format")
}

pub(super) fn of_extension(extension: &str) -> Option<&'static str> {
    FORMATS.iter().find(|format| is_one_of(extension.as_bytes(), format.1)).map(|format| format.0)
}

pub(super) fn of_first_line(line: &[u8]) -> Option<&'static str> {
    let starts_so = |starts: &[&str]| starts.iter().any(|start| starts_with_any_case(line, start));
    FORMATS.iter().find(|format| starts_so(format.2)).map(|format| format.0)
}

/// The format of a stream that takes more than its first line to show.
pub(super) fn of_lines<S>(lines: &mut Lines<S>) -> Result<Option<&'static str>, Diagnostic> {
    let (mut cursor, mut after_dl) = (Cursor::default(), false);
    while cursor.lines < 8
        && let Some(line) = lines.peek(&mut cursor)?.map(trim)
    {
        if words(line).count() > 4 && (line.ends_with(b" V2000") || line.ends_with(b" V3000")) {
            return Ok(of_extension("sdf"));
        }
        if after_dl && line.contains(&b'=') {
            return Ok(of_extension("dl"));
        }
        after_dl |= line.eq_ignore_ascii_case(b"dl");
    }
    Ok(if is_metis(lines)? { Some("METIS") } else { is_lgl(lines)?.then_some("LGL") })
}

/// METIS has the numbers of vertices and edges, and perhaps a code for its weights. Then line i has the neighbors of
/// vertex i. Only the whole file tells that from a list of edges, but nearly any list fails within a few lines.
fn is_metis<S>(lines: &mut Lines<S>) -> Result<bool, Diagnostic> {
    let (mut cursor, mut header, mut vertex, mut arcs, mut balance) =
        (Cursor::default(), None::<[u64; 4]>, 0u64, 0u64, 0u64);
    while let Some(line) = lines.peek(&mut cursor)?.map(trim) {
        if matches!(line, [b'%' | b'#', ..]) || (header.is_none() && line.is_empty()) {
            continue;
        }
        let mut numbers = words(line).map(digits);
        let Some([order, size, code, weights]) = header else {
            match [(); 5].map(|()| numbers.next()) {
                [Some(Some(order)), Some(Some(size)), code, weights, None] => {
                    header = Some([order, size, code.flatten().unwrap_or(0), weights.flatten().unwrap_or(1)]);
                }
                _ => return Ok(false),
            }
            continue;
        };
        vertex += 1;
        let before = (code / 100 % 2).saturating_add(code / 10 % 2 * weights).try_into().unwrap_or(usize::MAX);
        for other in numbers.skip(before).step_by(1 + (code % 2) as usize) {
            let is_neighbor = |other: &u64| (1..=order).contains(other) && *other != vertex && vertex <= order;
            let Some(other) = other.filter(|other| is_neighbor(other) && arcs / 2 < size) else { return Ok(false) };
            // An arc and its opposite cancel.
            let hash = xxhash_rust::xxh3::xxh3_64_with_seed(&vertex.min(other).to_le_bytes(), vertex.max(other));
            balance = if vertex < other { balance.wrapping_add(hash) } else { balance.wrapping_sub(hash) };
            arcs += 1;
        }
    }
    Ok(header.is_some_and(|[_, size, ..]| size > 0 && arcs / 2 == size) && balance == 0)
}

/// LGL has `# a` above the neighbors of the vertex a, one a line and perhaps with a weight.
fn is_lgl<S>(lines: &mut Lines<S>) -> Result<bool, Diagnostic> {
    let (mut cursor, mut headings, mut names) = (Cursor::default(), StringSet::default(), 0);
    let (mut firsts, mut has_weights, mut has_real_weight) = (StringSet::default(), false, false);
    while cursor.lines < 40
        && let Some(line) = lines.peek(&mut cursor)?.map(trim)
    {
        let mut fields = words(line);
        match [(); 3].map(|()| fields.next()) {
            [None, ..] => {}
            [Some(b"#"), Some(name), None] => _ = headings.insert(name)?,
            [Some(name), weight, None] if !headings.list.is_empty() && weight.is_none_or(is_number) => {
                if headings.list.iter().next_back() == Some(name) || name.iter().any(|byte| b",;:|".contains(byte)) {
                    return Ok(false);
                }
                firsts.insert(name)?;
                (names, has_weights) = (names + 1, has_weights || weight.is_some());
                has_real_weight |= weight.is_some_and(|weight| weight.contains(&b'.'));
            }
            _ => return Ok(false),
        }
    }
    let is_linked = headings.list.iter().any(|name| firsts.find(name).is_some());
    Ok(names > 0 && (is_linked || (headings.list.len() > 1 && (!has_weights || has_real_weight))))
}
