//! A bit matrix laid out so that one vector instruction works on sixteen rows.

use alloc::vec::Vec;

use super::Rows;
use crate::{
    Result, VertexIndex,
    meter::Meter,
    simd::{AND, Block, Cpu, LANES, Lanes, with_lanes},
};

/// A block holds the same 32 columns of sixteen rows, and a tile all their blocks. So a popcount against a mask
/// needs no sum across lanes.
#[derive(Default)]
pub(crate) struct BitMatrix {
    blocks: Vec<Block>,
    /// The 32-bit words in a row.
    width: usize,
    /// The blocks in a layer. An adjacency matrix has a layer for each label, and any other matrix just one.
    layer: usize,
}

impl BitMatrix {
    fn block_count(rows: usize, columns: usize) -> usize {
        rows.div_ceil(LANES).saturating_mul(columns.div_ceil(32))
    }

    pub fn clear(&mut self) {
        self.blocks.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The work of one [`count`](Self::count), in edges visited.
    pub fn scan_cost(&self) -> usize {
        self.layer / 2
    }

    /// Becomes the zero matrix of this shape.
    pub fn reset(&mut self, rows: usize, columns: usize, meter: &mut Meter) -> Result<()> {
        (self.width, self.layer) = (columns.div_ceil(32), Self::block_count(rows, columns));
        meter.fill(&mut self.blocks, Self::block_count(rows, columns), Block::default())
    }

    /// Becomes the adjacency matrix if the graph is dense enough and there is memory to spare, and else empty.
    /// Row w of a label's layer has the vertices that list w under that label. `flags` is scratch.
    pub fn load<I: VertexIndex>(&mut self, rows: Rows<'_, I>, flags: &mut Vec<u8>, meter: &mut Meter) -> Result<()> {
        let order = rows.vertex_count();
        self.clear();
        let most_layers = rows.targets.len() / order.max(1) / (if rows.is_labeled() { 4 } else { 16 }).max(order / 32);
        let layers = || (0..order).filter_map(|v| rows.labels_of(v).last()).max().map_or(1, |&last| last as usize + 1);
        let Some(layers) = (most_layers > 0).then(layers).filter(|&layers| layers <= most_layers) else {
            return Ok(());
        };
        (self.width, self.layer) = (order.div_ceil(32), Self::block_count(order, order));
        if !meter.grow_spare(&mut self.blocks, layers.saturating_mul(self.layer))? {
            return Ok(());
        }
        self.blocks.resize(layers * self.layer, Block::default());
        for vertex in 0..order {
            for (label, run) in rows.runs(vertex) {
                meter.fill(flags, self.width * 32, 0)?;
                rows.of(vertex)[run].iter().for_each(|neighbor| flags[neighbor.get()] = 1);
                let layer = if rows.is_labeled() { rows.label_back(label) as usize } else { 0 };
                self.set_row(layer * order.next_multiple_of(LANES) + vertex, Self::pack(flags));
            }
        }
        meter.tick(rows.targets.len())
    }

    /// Packs bytes of 0 or 1 into words. Rows are built as bytes, since setting bits would chain the stores to a word.
    #[inline]
    pub fn pack(flags: &[u8]) -> impl Iterator<Item = u32> {
        let add = |word: u32, eight| word << 8 | u32::from(pack_byte(eight));
        flags.as_chunks::<32>().0.iter().map(move |bytes| bytes.as_chunks().0.iter().rfold(0, add))
    }

    #[inline]
    pub fn set_row(&mut self, row: usize, words: impl Iterator<Item = u32>) {
        let tile = &mut self.blocks[row / LANES * self.width..][..self.width];
        tile.iter_mut().zip(words).for_each(|(block, word)| block.0[row % LANES] = word);
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize) {
        self.blocks[row / LANES * self.width + column / 32].0[row % LANES] |= 1 << (column % 32);
    }

    /// The words of a row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> impl Iterator<Item = u32> + '_ {
        self.tile(row / LANES).iter().map(move |block| block.0[row % LANES])
    }

    #[inline(always)]
    pub fn tiles_mut(&mut self) -> impl Iterator<Item = &mut [Block]> {
        self.blocks.chunks_exact_mut(self.width)
    }

    #[inline(always)]
    fn tile(&self, tile: usize) -> &[Block] {
        &self.blocks[tile * self.width..][..self.width]
    }

    /// For each row of a layer, the ones in its AND or XOR with `mask`. `counts` is padded to whole tiles.
    pub fn count<const OPERATION: bool>(&self, cpu: Cpu, layer: usize, mask: &[u32], counts: &mut [u32]) {
        let first = layer * (counts.len() / LANES);
        with_lanes!(cpu, |lanes| lanes.run(
            #[inline(always)]
            || {
                for (tile, counts) in counts.as_chunks_mut().0.iter_mut().enumerate() {
                    *counts = lanes.count_tile::<OPERATION>(self.tile(first + tile), mask).0;
                }
            }
        ));
    }

    /// Adds a hash of how far each such count, for the first `end` rows, is from `center`.
    #[inline(always)]
    pub fn add_hashes<const OPERATION: bool, L: Lanes>(
        &self,
        lanes: L,
        sums: &mut Block,
        mask: &[u32],
        end: usize,
        center: usize,
    ) {
        let add = {
            #[inline(always)]
            |width: usize| {
                let (mut blocks, mask, mut sums, mut left) = (&self.blocks[..], &mask[..width], *sums, end);
                while left >= LANES {
                    let counts = lanes.count_tile::<OPERATION>(&blocks[..width], mask);
                    sums = lanes.add_hashes(sums, counts, center as u32, LANES);
                    (blocks, left) = (&blocks[width..], left - LANES);
                }
                let Some(last) = blocks.get(..width) else { return sums };
                lanes.add_hashes(sums, lanes.count_tile::<OPERATION>(last, mask), center as u32, left)
            }
        };
        // With a constant width the mask stays in registers.
        *sums = match self.width {
            1 if L::UNROLLS => add(1),
            2 if L::UNROLLS => add(2),
            3 if L::UNROLLS => add(3),
            4 if L::UNROLLS => add(4),
            width => add(width),
        };
    }

    /// The same for each two of the first `end` rows, of which one is combined with the mask first. `both` is scratch.
    #[inline(always)]
    pub fn add_pair_hashes<const OPERATION: bool>(
        &self,
        lanes: impl Lanes,
        sums: &mut Block,
        (mask, both): (&[u32], &mut [u32]),
        end: usize,
        center: usize,
    ) {
        for row in 0..end {
            for ((word, own), bits) in both.iter_mut().zip(mask).zip(self.row(row)) {
                *word = if OPERATION == AND { own & bits } else { own ^ bits };
            }
            self.add_hashes::<OPERATION, _>(lanes, sums, both, row, center);
        }
    }
}

/// Packs bytes of 0 or 1 into bits.
#[inline(always)]
pub(super) fn pack_byte(flags: &[u8; 8]) -> u8 {
    (u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}
