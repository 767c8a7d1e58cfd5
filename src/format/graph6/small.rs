//! The one-line formats to and from bit rows, with no list of edges in between.

use alloc::vec::Vec;

use super::{matrix_bytes, sparse_pairs, split_order, stray_byte, write_order, write_sparse};
use crate::format::{Format, ReadOptions, text::put};
use crate::{Error, SmallGraph, small::graph6::pack, small::graph6::unpack, word::first_bits, word::ones};

const NOT_SMALL: Error = Error::Invalid { cause: "not the bare line of a small graph within the limits" };

impl<const N: usize> SmallGraph<N> {
    /// Reads a bare line of graph6, sparse6 or digraph6. Of the options, the direction and the size limits apply.
    ///
    /// ```
    /// use isotrace::{SmallGraph, format::{Format, ReadOptions}};
    ///
    /// let graph = SmallGraph::<16>::from_line(b":Fa@x^", &ReadOptions::default())?;
    /// let mut text = Vec::new();
    /// graph.append_uncolored_line(Format::Graph6, &mut text)?;
    /// assert_eq!(text, b"Fw??G\n");
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the line is malformed or past a limit, or has a header, padding, parallel edges or more than `N` vertices.
    /// [`Record::from_line`](crate::format::Record::from_line) then reads it, or says what is wrong.
    #[inline]
    pub fn from_line(line: &[u8], options: &ReadOptions) -> Result<Self, Error> {
        if !(options.directed | options.undirected) && options.allows(N, N * N) {
            return Self::decode(line);
        }
        let mut graph = Self::decode(line)?;
        if !options.allows(graph.vertex_count(), 0)
            || !options.allows(0, N * N) && !options.allows(0, graph.edge_count())
        {
            return Err(NOT_SMALL);
        }
        if options.undirected && graph.directed {
            let arcs = graph.input().rows;
            let into = |head: usize| (0..arcs.len()).fold(0, |row, tail| row | (arcs[tail] >> head & 1) << tail);
            let rows = core::array::from_fn(|vertex| arcs.get(vertex).map_or(0, |row| row | into(vertex)));
            return Ok(Self::from_rows(arcs.len(), false, rows));
        }
        graph.directed |= options.directed && !options.undirected;
        Ok(graph)
    }

    #[inline]
    fn decode(line: &[u8]) -> Result<Self, Error> {
        match line {
            [b':', body @ ..] => Self::decode_sparse6(body),
            [b'&', body @ ..] => Self::decode_digraph6(body),
            _ => Self::from_graph6(line),
        }
    }

    fn decode_sparse6(body: &[u8]) -> Result<Self, Error> {
        let ((order, bits), mut rows, mut repeats) = (split_checked::<N>(body, body.len())?, [0u64; N], 0);
        sparse_pairs(bits, order, |larger, smaller| {
            repeats |= rows[larger as usize] & 1 << smaller;
            rows[larger as usize] |= 1 << smaller;
            rows[smaller as usize] |= 1 << larger;
            Ok::<_, Error>(())
        })?;
        if repeats == 0 { Ok(Self::from_rows(order, false, rows)) } else { Err(NOT_SMALL) }
    }

    fn decode_digraph6(body: &[u8]) -> Result<Self, Error> {
        let ((order, bits), mut rows) = (split_checked::<N>(body, if body.starts_with(b"~") { 8 } else { 1 })?, [0; N]);
        if matrix_bytes(Format::Digraph6, order as u64) != Some(bits.len() as u64)
            || !unpack::<N>(bits, &mut rows[..order], |_| order)
        {
            return Err(NOT_SMALL);
        }
        Ok(Self::from_rows(order, true, rows))
    }

    /// Appends the edges as a line of graph6, sparse6 or digraph6, with its end. These formats have no colors.
    ///
    /// # Errors
    /// [`Error::Invalid`] for another format, or if this one would lose arcs or loops. After any error `out` is as it was.
    #[inline]
    pub fn append_uncolored_line(&self, format: Format, out: &mut Vec<u8>) -> Result<(), Error> {
        let (start, rows) = (out.len(), self.input().rows);
        match format {
            Format::Graph6 if !self.directed && self.loops() == 0 => {
                append_matrix(format, rows.len(), out, |out| self.pack_triangle(|eight| out.extend_from_slice(&eight)))
            }
            Format::Digraph6 => append_matrix(format, rows.len(), out, |out| {
                pack::<N>(rows, |_| rows.len(), |eight| out.extend_from_slice(&eight))
            }),
            Format::Sparse6 if !self.directed => {
                let pairs = (0..).zip(rows).flat_map(|(larger, row)| {
                    ones(row & first_bits(larger as usize + 1)).map(move |smaller| (larger, smaller as u32))
                });
                write_sparse(rows.len(), pairs, false, out)
            }
            _ => Err(Error::Invalid { cause: "the format has no line that holds this graph whole" }),
        }
        .inspect_err(|_| out.truncate(start))
    }
}

/// The number of vertices, at most `N`, and the bytes after it, if the first `checked` bytes are of the alphabet.
#[inline]
fn split_checked<const N: usize>(body: &[u8], checked: usize) -> Result<(usize, &[u8]), Error> {
    if stray_byte(&body[..checked.min(body.len())]).is_some() {
        return Err(NOT_SMALL);
    }
    let (order, bits) = split_order(body).map_err(|_| NOT_SMALL)?;
    if order <= N as u64 { Ok((order as usize, bits)) } else { Err(NOT_SMALL) }
}

#[inline]
fn append_matrix(
    format: Format,
    order: usize,
    out: &mut Vec<u8>,
    pack: impl FnOnce(&mut Vec<u8>),
) -> Result<(), Error> {
    if format == Format::Digraph6 {
        put(out, "&")?;
    }
    write_order(order, out)?;
    let bytes = matrix_bytes(format, order as u64).unwrap_or(0) as usize;
    // Whole words are written, and the excess is cut off.
    let end = out.len() + bytes;
    out.try_reserve(bytes + 16)?;
    pack(out);
    out.truncate(end);
    put(out, "\n")
}
