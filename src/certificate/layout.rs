//! The byte layout of certificates, as `docs/stability.md` specifies it.
//!
//! Stored certificates must decode for good: a new layout needs a new form version and a reader beside this one.

use alloc::vec::Vec;

use super::bits::{BitReader, BitWriter, OUT_OF_RANGE, TRUNCATED};
use crate::{Edge, Error, FORM_VERSION, Graph, GraphBuilder, Repeats, Scheme, VertexIndex, index::check_count};

const _: () =
    assert!(Scheme::Latest.form_version() < 128, "the top bit of the first byte is reserved for a longer version");

const SCHEME: u8 = 0b111;
pub(super) const DIRECTED: u8 = 1 << 3;
pub(super) const LOOPS: u8 = 1 << 4;
const PARALLEL_EDGES: u8 = 1 << 5;
const VERTEX_COLORS: u8 = 1 << 6;
const EDGE_COLORS: u8 = 1 << 7;

/// What a form depends on besides its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Origin {
    pub(super) version: u8,
    pub(super) scheme: Scheme,
}

impl Origin {
    pub(super) fn read(bytes: &[u8]) -> Result<Self, Error> {
        let unmarked = bytes.strip_prefix(&super::structure::MARK).unwrap_or(super::labeled::strip_mark(bytes).1);
        let &[version, flags] = unmarked.first_chunk().ok_or(TRUNCATED)?;
        let unknown = Error::Invalid { cause: "not a certificate, or one from a later release" };
        if !(1..=Scheme::Latest.form_version()).contains(&version.into()) {
            return Err(unknown);
        }
        let scheme = match flags & SCHEME {
            0 => Scheme::Auto,
            1 => Scheme::OneDim,
            2 => Scheme::TwoDim,
            3 => Scheme::Latest,
            _ => return Err(Error::Invalid { cause: "the certificate has an unknown scheme" }),
        };
        let is_frozen = u32::from(version) == FORM_VERSION;
        if is_frozen == (scheme == Scheme::Latest) { Err(unknown) } else { Ok(Self { version, scheme }) }
    }

    pub(super) fn scheme_bits(self) -> u8 {
        match self.scheme {
            Scheme::Auto => 0,
            Scheme::OneDim => 1,
            Scheme::TwoDim => 2,
            Scheme::Latest => 3,
        }
    }
}

/// Numbers the pairs of vertices that can be an edge, row by row of the adjacency matrix.
pub(super) struct Pairs {
    pub(super) vertex_count: u64,
    pub(super) flags: u8,
}

impl Pairs {
    pub(super) fn first_column(&self, row: u64) -> u64 {
        if self.flags & DIRECTED != 0 { 0 } else { row + u64::from(self.flags & LOOPS == 0) }
    }

    fn row_start(&self, row: u64) -> u64 {
        // The rows above lack their first columns, whose numbers form an arithmetic progression.
        let skipped = row * (self.first_column(0) + self.first_column(row.saturating_sub(1))) / 2;
        row * self.vertex_count - skipped
    }

    fn count(&self) -> u64 {
        self.row_start(self.vertex_count)
    }

    fn position(&self, edge: Edge) -> u64 {
        self.row_start(edge.from as u64) + edge.to as u64 - self.first_column(edge.from as u64)
    }

    /// With this cap every two vertices cost about a bit, so a few bytes never decode to a huge graph.
    fn max_rice_width(&self) -> u32 {
        self.vertex_count.max(1).ilog2()
    }

    /// The logarithm of the mean gap. It is 0 for a dense graph, where the code is the adjacency matrix itself.
    pub(super) fn rice_width(&self, edge_count: u64) -> u32 {
        let mean_gap = self.count().saturating_sub(edge_count) / (edge_count + 1);
        mean_gap.max(1).ilog2().min(self.max_rice_width())
    }
}

/// Appends the certificate of `graph`, whose vertex colors must ascend as those of a form do.
pub(super) fn encode<I: VertexIndex>(origin: Origin, graph: &Graph<I>, bytes: &mut Vec<u8>) -> Result<(), Error> {
    let flag = |bit, set| if set { bit } else { 0 };
    let flags = flag(DIRECTED, graph.is_directed())
        | flag(LOOPS, graph.has_loops())
        | flag(PARALLEL_EDGES, graph.has_parallel_edges())
        | flag(EDGE_COLORS, graph.has_edge_colors());
    let pairs = Pairs { vertex_count: graph.vertex_count() as u64, flags };
    let rice_width = pairs.rice_width(graph.edge_count() as u64);
    let color_width = graph.edge_colors.iter().max().map_or(0, |color| u32::BITS - color.leading_zeros());

    let mut bits = BitWriter::new(bytes);
    encode_head(origin, flags, rice_width, color_width, graph.colors(), &mut bits)?;
    let mut next = 0;
    graph.edges().try_for_each(|edge| {
        let position = pairs.position(edge);
        bits.rice(position - next, rice_width)?;
        next = position + u64::from(flags & PARALLEL_EDGES == 0);
        bits.fixed(edge.color.into(), color_width)
    })?;
    bits.rice(pairs.count() - next, rice_width)?;
    bits.finish()
}

/// Writes all that comes before the edges. `flags` are those of the edges.
#[inline]
pub(super) fn encode_head(
    origin: Origin,
    flags: u8,
    rice_width: u32,
    color_width: u32,
    colors: &[u32],
    bits: &mut BitWriter<'_>,
) -> Result<(), Error> {
    let is_colored = colors.iter().any(|&color| color != 0);
    let flags = flags | origin.scheme_bits() | if is_colored { VERTEX_COLORS } else { 0 };
    bits.fixed(u16::from_be_bytes([origin.version, flags]).into(), 16)?;
    bits.gamma(colors.len() as u32)?;
    bits.gamma(rice_width)?;
    if flags & EDGE_COLORS != 0 {
        bits.fixed((color_width - 1).into(), 5)?;
    }
    if is_colored { encode_colors(colors, bits) } else { Ok(()) }
}

fn encode_colors(colors: &[u32], bits: &mut BitWriter<'_>) -> Result<(), Error> {
    let mut previous = 0;
    for run in colors.chunk_by(|a, b| a == b) {
        bits.gamma(run[0].checked_sub(previous).ok_or(Error::Invalid { cause: "the colors of a form must ascend" })?)?;
        bits.gamma(run.len() as u32 - 1)?;
        previous = run[0];
    }
    Ok(())
}

/// The graph that `bytes` start with and the bytes after it, in time and memory linear in their length.
/// It reads more than [`encode`] writes, such as needless flags.
pub(super) fn decode<I: VertexIndex>(bytes: &[u8]) -> Result<(Graph<I>, &[u8]), Error> {
    let mut bits = BitReader::new(bytes);
    let flags = bits.fixed(16)? as u8;
    let vertex_count = bits.gamma()? as usize;
    check_count::<I>(vertex_count)?;
    let pairs = Pairs { vertex_count: vertex_count as u64, flags };
    let rice_width = bits.gamma()?;
    if rice_width > pairs.max_rice_width() {
        return Err(OUT_OF_RANGE);
    }
    // Each bit passes at most 2^width pairs, so the length vouches for the vertex count before it is allocated.
    if pairs.count() >> rice_width > bits.bits_left() {
        return Err(TRUNCATED);
    }
    let color_width = if flags & EDGE_COLORS != 0 { bits.fixed(5)? + 1 } else { 0 };

    let mut builder = GraphBuilder::new(vertex_count, flags & DIRECTED != 0)?.repeats(Repeats::Keep);
    if flags & VERTEX_COLORS != 0 {
        decode_colors(&mut bits, &mut builder)?;
    }
    let (mut row, mut next) = (0, 0u64);
    loop {
        let position =
            next.checked_add(bits.rice(rice_width)?).filter(|&at| at <= pairs.count()).ok_or(OUT_OF_RANGE)?;
        if position == pairs.count() {
            return Ok((builder.build()?, bits.rest()));
        }
        while pairs.row_start(row + 1) <= position {
            row += 1;
        }
        let column = pairs.first_column(row) + position - pairs.row_start(row);
        builder.add_colored_edge(row as usize, column as usize, bits.fixed(color_width)?)?;
        next = position + u64::from(flags & PARALLEL_EDGES == 0);
    }
}

fn decode_colors<I: VertexIndex>(bits: &mut BitReader<'_>, builder: &mut GraphBuilder<I>) -> Result<(), Error> {
    let (mut color, mut first) = (0u32, 0);
    while first < builder.vertex_count() {
        color = color.checked_add(bits.gamma()?).ok_or(OUT_OF_RANGE)?;
        let last = first.saturating_add(bits.gamma()? as usize);
        if last >= builder.vertex_count() {
            return Err(OUT_OF_RANGE);
        }
        (first..=last).try_for_each(|vertex| builder.set_color(vertex, color))?;
        first = last + 1;
    }
    Ok(())
}
