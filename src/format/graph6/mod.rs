//! graph6, sparse6 and digraph6: one graph a line, six bits a byte, as in nauty's `formats.txt`.

mod small;

use alloc::vec::Vec;

use super::{Diagnostic, Excerpt, Format, Names, ReadOptions, Record, options::MAX_LINE_BYTES, text, text::put};
use crate::{Error, Graph, GraphBuilder, Repeats, VertexIndex, fallible};

/// The byte that stands for six zero bits.
const ZERO: u8 = 63;

/// The ends of an edge, the larger first: sparse6 lists edges in this order.
type Pair = (u32, u32);

/// Whether the line is one that nauty's programs write to standard error.
pub(super) fn is_log(line: &[u8]) -> bool {
    matches!(line, [b'>', b'A' | b'Z', b' ', ..])
}

/// The graph on a line, without header or padding, if it has one.
pub(super) fn payload(line: &[u8]) -> Option<&[u8]> {
    let line = text::trim(line);
    let headers = [">>graph6<<", ">>sparse6<<", ">>digraph6<<"];
    let line = headers.iter().find_map(|header| line.strip_prefix(header.as_bytes())).unwrap_or(line);
    (!text::is_remark(line) && !is_log(line)).then_some(line)
}

fn split_format(line: &[u8]) -> (Format, &[u8]) {
    match line {
        [b':' | b';', rest @ ..] => (Format::Sparse6, rest),
        [b'&', rest @ ..] => (Format::Digraph6, rest),
        _ => (Format::Graph6, line),
    }
}

fn stray_byte(body: &[u8]) -> Option<usize> {
    body.iter().position(|byte| !(ZERO..=126).contains(byte))
}

/// Whether the line is made of the right bytes.
pub(super) fn has_alphabet(line: &[u8]) -> bool {
    payload(line).is_none_or(|line| stray_byte(split_format(line).1).is_none())
}

/// Whether the line is made of the right bytes, and the right number of them.
pub(super) fn is_whole(line: &[u8]) -> bool {
    let (format, body) = split_format(line);
    let fits = |(order, bits): (u64, &[u8])| matrix_bytes(format, order).is_none_or(|bytes| bytes == bits.len() as u64);
    has_alphabet(line) && (line.starts_with(b">>") || split_order(body).is_ok_and(fits))
}

/// The bytes that the adjacency matrix takes, in the formats that have one.
#[inline]
fn matrix_bytes(format: Format, order: u64) -> Option<u64> {
    match format {
        Format::Graph6 => Some((order.saturating_mul(order.saturating_sub(1)) / 2).div_ceil(6)),
        Format::Digraph6 => Some(order.saturating_mul(order).div_ceil(6)),
        _ => None,
    }
}

/// The number of vertices, and the bytes after it. All bytes are of the alphabet.
#[inline]
fn split_order(body: &[u8]) -> Result<(u64, &[u8]), Diagnostic> {
    let (number, rest) = match body {
        [126, 126, rest @ ..] => rest.split_at_checked(6),
        [126, rest @ ..] => rest.split_at_checked(3),
        _ => body.split_at_checked(1),
    }
    .ok_or_else(|| diagnostic!("the line ends before the number of vertices is complete"))?;
    Ok((number.iter().fold(0, |order, byte| order << 6 | u64::from(byte - ZERO)), rest))
}

/// The places of the set bits.
fn ones(bits: &[u8]) -> impl Iterator<Item = u64> {
    let set_in = |(place, &byte): (usize, &u8)| {
        (0..6).filter(move |bit| (byte - ZERO) & (32 >> bit) != 0).map(move |bit| 6 * place as u64 + bit)
    };
    bits.iter().enumerate().filter(|(_, byte)| **byte != ZERO).flat_map(set_in)
}

/// The bits of one vertex in sparse6.
fn vertex_bits(order: usize) -> u32 {
    usize::BITS - order.saturating_sub(1).leading_zeros()
}

fn check_alphabet(format: Format, body: &[u8]) -> Result<(), Diagnostic> {
    stray_byte(body).map_or(Ok(()), |place| {
        Err(diagnostic!("expected {format}, which has no {}, in {}", Excerpt(&body[place..=place]), Excerpt(body)))
    })
}

/// Decodes a line that stands on its own into its format, its order and its edges or arcs.
fn decode(line: &[u8], options: &ReadOptions) -> Result<(Format, usize, Vec<Pair>), Diagnostic> {
    let (format, body) = split_format(line);
    check_alphabet(format, body)?;
    let (order, bits) = split_order(body)?;
    if let Some(needed) = matrix_bytes(format, order).filter(|&needed| needed != bits.len() as u64) {
        options.check_vertices(order)?;
        let (found, needed) = (line.len(), needed + (line.len() - bits.len()) as u64);
        return Err(diagnostic!("a {format} line for {order} vertices has {needed} characters, but this has {found}"));
    }
    let count = options.check_vertices(order)?;
    let mut edges = Vec::new();
    match format {
        Format::Sparse6 => decode_sparse(bits, count, options, &mut edges)?,
        Format::Digraph6 => {
            for place in ones(bits).take_while(|&place| place < order * order) {
                add(&mut edges, place / order, place % order, options)?;
            }
        }
        _ => {
            let (mut column, mut column_start) = (0, 0);
            for place in ones(bits).take_while(|&place| 2 * place + order < order * order) {
                while place >= column_start + column {
                    (column, column_start) = (column + 1, column_start + column);
                }
                add(&mut edges, column, place - column_start, options)?;
            }
        }
    }
    Ok((format, count, edges))
}

fn add(edges: &mut Vec<Pair>, from: u64, to: u64, options: &ReadOptions) -> Result<(), Diagnostic> {
    options.check_edges(edges.len() as u64 + 1)?;
    Ok(fallible::push(edges, (from as u32, to as u32))?)
}

fn decode_sparse(bits: &[u8], order: usize, options: &ReadOptions, edges: &mut Vec<Pair>) -> Result<(), Diagnostic> {
    sparse_pairs(bits, order, |larger, smaller| add(edges, larger, smaller, options))
}

/// Visits the ends of each edge of sparse6. Both are below the order.
#[inline]
fn sparse_pairs<E>(bits: &[u8], order: usize, mut visit: impl FnMut(u64, u64) -> Result<(), E>) -> Result<(), E> {
    let width = vertex_bits(order);
    let (mut held, mut held_bits, mut current) = (0u64, 0, 0);
    for &byte in bits {
        (held, held_bits) = (held << 6 | u64::from(byte - ZERO), held_bits + 6);
        while held_bits > width {
            held_bits -= width + 1;
            current += held >> (held_bits + width) & 1;
            let other = held >> held_bits & ((1 << width) - 1);
            if current.max(other) >= order as u64 {
                return Ok(());
            } else if other > current {
                current = other;
            } else {
                visit(current, other)?;
            }
        }
    }
    Ok(())
}

/// Leaves, in order, the edges that the list has an odd number of times.
fn keep_odd(edges: &mut Vec<Pair>) {
    edges.sort_unstable();
    let mut kept: usize = 0;
    for place in 0..edges.len() {
        if kept > 0 && edges[kept - 1] == edges[place] {
            kept -= 1;
        } else {
            edges[kept] = edges[place];
            kept += 1;
        }
    }
    edges.truncate(kept);
}

/// The graph before, which an incremental sparse6 line changes.
#[derive(Debug, Default)]
pub(super) struct Previous {
    /// A line that stands on its own, or nothing at the start of a file.
    line: Vec<u8>,
}

impl Previous {
    pub fn remember(&mut self, line: &[u8]) -> Result<(), Error> {
        self.line.clear();
        put(&mut self.line, line)
    }

    /// Reads the [`payload`] of a line.
    pub fn read(&mut self, line: &[u8], number: u64, options: &ReadOptions) -> Result<Record, Diagnostic> {
        match line {
            [b';', changes @ ..] => self.apply(changes, options)?,
            _ => self.remember(line)?,
        }
        read(&self.line, number, options)
    }

    fn apply(&mut self, changes: &[u8], options: &ReadOptions) -> Result<(), Diagnostic> {
        if matches!(self.line[..], [] | [b'&', ..]) {
            return Err(misplaced_increment());
        }
        check_alphabet(Format::Sparse6, changes)?;
        let (_, order, mut edges) = decode(&self.line, options)?;
        edges.sort_unstable();
        if edges.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(diagnostic!("an incremental sparse6 line cannot follow a graph with parallel edges"));
        }
        decode_sparse(changes, order, options, &mut edges)?;
        keep_odd(&mut edges);
        self.line.clear();
        write_sparse(order, edges, false, &mut self.line)?;
        self.line.pop();
        Ok(())
    }
}

fn misplaced_increment() -> Diagnostic {
    diagnostic!("an incremental sparse6 line needs an undirected graph before it")
}

/// Reads the [`payload`] of a line that stands on its own.
pub(super) fn read(line: &[u8], number: u64, options: &ReadOptions) -> Result<Record, Diagnostic> {
    if line.starts_with(b";") {
        return Err(misplaced_increment());
    }
    let (format, order, edges) = decode(line, options)?;
    let both_ways = options.directed && format != Format::Digraph6;
    let mut builder = GraphBuilder::new(order, both_ways || format == Format::Digraph6)?.repeats(Repeats::Keep);
    for (from, to) in edges {
        builder.add_edge(from as usize, to as usize)?;
        if both_ways && from != to {
            builder.add_edge(to as usize, from as usize)?;
        }
    }
    Ok(Record::new(builder.build()?, format, number, Names::numbered(0), Vec::new()))
}

#[inline]
fn write_order(order: usize, out: &mut Vec<u8>) -> Result<(), Error> {
    let (prefix, groups) = match order {
        0..63 => return fallible::push(out, ZERO + order as u8),
        63..258_048 => ("~", 3),
        _ => ("~~", 6),
    };
    put(out, prefix)?;
    (0..groups).rev().try_for_each(|group| fallible::push(out, ZERO + (order as u64 >> (6 * group) & 63) as u8))
}

/// Writes graph6 or digraph6. The graph has no parallel edges, and for graph6 no loops or arcs.
pub(super) fn write_matrix<I: VertexIndex>(graph: &Graph<I>, format: Format, out: &mut Vec<u8>) -> Result<(), Error> {
    let order = graph.vertex_count();
    let bytes = matrix_bytes(format, order as u64).filter(|&bytes| bytes < MAX_LINE_BYTES as u64 - 9);
    let bytes = bytes.ok_or(Error::Invalid { cause: "the adjacency matrix is past the limit of 1 GiB a line" })?;
    put(out, if format == Format::Digraph6 { "&" } else { "" })?;
    write_order(order, out)?;
    let start = out.len();
    out.try_reserve(bytes as usize + 1)?;
    out.resize(start + bytes as usize, ZERO);
    for from in 0..order as u64 {
        for to in graph.neighbors(from as usize).iter().map(|to| to.index() as u64) {
            let place = match format {
                Format::Digraph6 => from * order as u64 + to,
                _ if to < from => from * (from - 1) / 2 + to,
                _ => break,
            };
            out[start + (place / 6) as usize] += 32 >> (place % 6);
        }
    }
    put(out, "\n")
}

/// The edges of an undirected graph in the order of sparse6.
pub(super) fn sparse_edges<I: VertexIndex>(graph: &Graph<I>) -> Result<Vec<Pair>, Error> {
    fallible::collect((0..graph.vertex_count()).flat_map(|from| {
        graph.neighbors(from).iter().map(move |to| (from as u32, to.index() as u32)).take_while(|(from, to)| to <= from)
    }))
}

/// Writes the line that turns one list of [`sparse_edges`] into another.
pub(super) fn write_increment(order: usize, old: &[Pair], new: &[Pair], out: &mut Vec<u8>) -> Result<(), Error> {
    let mut changes = fallible::collect(old.iter().chain(new).copied())?;
    keep_odd(&mut changes);
    write_sparse(order, changes, true, out)
}

pub(super) fn write_sparse(
    order: usize,
    edges: impl IntoIterator<Item = Pair>,
    incremental: bool,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    put(out, if incremental { ";" } else { ":" })?;
    if !incremental {
        write_order(order, out)?;
    }
    let width = vertex_bits(order);
    let mut bits = Bits { out, held: 0, count: 0 };
    let mut current = 0;
    for (larger, smaller) in edges {
        if larger > current + 1 {
            bits.push(1 << width | u64::from(larger), width + 1)?;
            current = larger;
        }
        bits.push(u64::from(larger - current) << width | u64::from(smaller), width + 1)?;
        current = larger;
    }
    // Padding of ones alone would here read as a loop at the last vertex.
    let padding = (24 - bits.count) % 6;
    let looks_like_loop = padding > width && order as u64 == 1 << width && current as usize + 2 == order;
    bits.push((1 << (padding - u32::from(looks_like_loop))) - 1, padding)?;
    bits.finish()
}

/// Packs bits into bytes of the alphabet.
struct Bits<'a> {
    out: &'a mut Vec<u8>,
    held: u64,
    /// How many low bits of `held` are still to be written: fewer than 24 between calls.
    count: u32,
}

impl Bits<'_> {
    #[inline]
    fn push(&mut self, value: u64, width: u32) -> Result<(), Error> {
        (self.held, self.count) = (self.held << width | value, self.count + width);
        while self.count >= 24 {
            self.count -= 24;
            put(self.out, characters(self.held >> self.count))?;
        }
        Ok(())
    }

    /// Writes the rest, which is whole characters, and the line end.
    fn finish(self) -> Result<(), Error> {
        put(self.out, &characters(self.held)[4 - self.count as usize / 6..])?;
        put(self.out, "\n")
    }
}

/// The low 24 bits in the alphabet.
#[inline]
fn characters(bits: u64) -> [u8; 4] {
    [18, 12, 6, 0].map(|shift| ZERO + (bits >> shift & 63) as u8)
}
