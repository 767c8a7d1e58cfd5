//! Which graphs are small: those whose rows are single words.

use isotrace::format::Format;

pub const MAX_ORDER: usize = 64;

pub fn is_small(vertex_count: usize) -> bool {
    vertex_count <= MAX_ORDER
}

/// The number of vertices that a graph6, sparse6 or digraph6 line declares, if they are few.
#[inline]
pub fn order(line: &[u8]) -> Option<usize> {
    let ([b':' | b'&', body @ ..] | body) = line;
    match *body {
        [byte @ 63..126, ..] => Some(usize::from(byte - 63)),
        [b'~', b'?', b'?', b'~', ..] => Some(63),
        [b'~', b'?', b'@', b'?', ..] => Some(MAX_ORDER),
        _ => None,
    }
}

/// The format of a bare line.
#[inline]
pub fn format(line: &[u8]) -> Format {
    match line.first() {
        Some(b':') => Format::Sparse6,
        Some(b'&') => Format::Digraph6,
        _ => Format::Graph6,
    }
}
