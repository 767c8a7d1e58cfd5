//! Certificates straight from bit rows.

use alloc::vec::Vec;

use super::{
    bits::BitWriter,
    layout::{DIRECTED, LOOPS, Origin, Pairs, encode_head},
};
use crate::{Error, Scheme, SmallGraph, word::ones};

impl<const N: usize> SmallGraph<N> {
    /// Appends the bytes of the [`Certificate`](crate::Certificate) of this graph, which must be a
    /// [`canonical_form`](Self::canonical_form). They are those that a `Solver` gives under the scheme.
    /// Under `latest`, a graph of over 16 vertices has another form, and is canonized again.
    ///
    /// ```
    /// use isotrace::{Graph, Scheme, SmallGraph};
    ///
    /// let edges = [(0, 1), (1, 2)];
    /// let mut bytes = Vec::new();
    /// SmallGraph::<8>::from_edges(3, edges)?.canonical_form().append_certificate(Scheme::Auto, &mut bytes)?;
    /// assert_eq!(bytes, Graph::<u8>::from_edges(3, edges)?.canonical_form()?.certificate()?.as_bytes());
    /// # Ok::<(), isotrace::Error>(())
    /// ```
    ///
    /// # Errors
    /// For the schemes `1d` and `2d`, which have other forms, or if memory runs out. The buffer is then as it was.
    pub fn append_certificate(&self, scheme: Scheme, buffer: &mut Vec<u8>) -> Result<(), Error> {
        if matches!(scheme, Scheme::OneDim | Scheme::TwoDim) {
            return Err(Error::Invalid { cause: "the form of a SmallGraph is not that of the schemes 1d and 2d" });
        }
        let (start, origin) = (buffer.len(), Origin { version: scheme.form_version() as u8, scheme });
        let latest = if scheme == Scheme::Latest { self.latest_form() } else { None };
        encode(origin, latest.as_ref().unwrap_or(self), buffer).inspect_err(|_| buffer.truncate(start))
    }
}

/// Writes what `layout::encode` writes.
fn encode<const N: usize>(origin: Origin, graph: &SmallGraph<N>, bytes: &mut Vec<u8>) -> Result<(), Error> {
    let flags = if graph.is_directed() { DIRECTED } else { 0 } | if graph.loops() != 0 { LOOPS } else { 0 };
    let pairs = Pairs { vertex_count: graph.vertex_count() as u64, flags };

    // A bit for each pair, at its position. N words hold all N² of them.
    let (mut matrix, mut count, mut word) = ([0u64; N], 0, 0);
    for (vertex, row) in (0..).zip(graph.input().rows) {
        let (first, used) = (pairs.first_column(vertex) as usize, count % 64);
        let (row, width) = (row.unbounded_shr(first as u32), graph.vertex_count() - first);
        word |= row << used;
        if used + width >= 64 {
            (matrix[count / 64], word) = (word, row.unbounded_shr(64 - used as u32));
        }
        count += width;
    }
    if count % 64 != 0 {
        matrix[count / 64] = word;
    }
    let matrix = &matrix[..count.div_ceil(64)];
    let rice_width = pairs.rice_width(matrix.iter().map(|word| u64::from(word.count_ones())).sum());

    let mut bits = BitWriter::new(bytes);
    encode_head(origin, flags, rice_width, 0, graph.colors(), &mut bits)?;
    let mut next = 0;
    for (start, &word) in (0..).step_by(64).zip(matrix) {
        if rice_width == 0 {
            // The code of the gaps is then the matrix itself.
            let width = (count - start).min(64) as u32;
            let columns = word.reverse_bits() >> (64 - width);
            bits.fixed(columns >> 32, width.saturating_sub(32))?;
            bits.fixed((columns as u32).into(), width.min(32))?;
            next = count;
        } else {
            for position in ones(word).map(|bit| start + bit) {
                bits.rice((position - next) as u64, rice_width)?;
                next = position + 1;
            }
        }
    }
    bits.rice((count - next) as u64, rice_width)?;
    bits.finish()
}
