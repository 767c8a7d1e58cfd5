//! The short way for graph6 lines of up to 64 vertices: from the input buffer to the output buffer, with no heap.

use isotrace::{Graph, SmallGraph};

/// The most vertices of a small graph, whose rows are single words.
const MAX_ORDER: usize = 64;
/// Room enough for the graph6 line of any small graph.
pub const MAX_LINE: usize = 344;

/// The number of vertices that a graph6 line declares, if they are few.
#[inline]
fn order(text: &[u8]) -> Option<usize> {
    match *text {
        [byte @ 63..126, ..] => Some(usize::from(byte - 63)),
        [b'~', b'?', b'?', b'~', ..] => Some(63),
        [b'~', b'?', b'@', b'?', ..] => Some(MAX_ORDER),
        _ => None,
    }
}

pub fn is_small(graph: &Graph) -> bool {
    graph.vertex_count() <= MAX_ORDER
}

/// Whether the first line is a graph6, sparse6 or digraph6 line of a small graph.
pub fn starts_small(text: &[u8]) -> bool {
    order(text.strip_prefix(b":").or(text.strip_prefix(b"&")).unwrap_or(text)).is_some()
}

/// A line that has the shape of a small graph in graph6.
pub struct Line<'a> {
    order: usize,
    /// Without the line end.
    pub text: &'a [u8],
}

impl<'a> Line<'a> {
    /// The first line of `text`. Its first bytes tell where it must end, so no search is needed.
    #[inline]
    pub fn first_of(text: &'a [u8]) -> Option<Self> {
        let order = order(text)?;
        let length = if order < 63 { 1 } else { 4 } + (order * order.saturating_sub(1)).div_ceil(12);
        (text.get(length) == Some(&b'\n')).then(|| Self { order, text: &text[..length] })
    }

    /// Writes the canonical form, which is as long as the line. If it returns `false` the line is malformed, and
    /// the general reader will say how.
    #[inline]
    pub fn write_form(&self, out: &mut [u8]) -> bool {
        match self.order {
            0..=16 => write_form::<16>(self.text, out),
            17..=32 => write_form::<32>(self.text, out),
            _ => write_form::<MAX_ORDER>(self.text, out),
        }
    }
}

#[inline]
fn write_form<const N: usize>(line: &[u8], out: &mut [u8]) -> bool {
    match &SmallGraph::<N>::from_graph6(line) {
        Ok(graph) => graph.canonical_form().write_graph6(out).is_ok(),
        Err(_) => false,
    }
}
