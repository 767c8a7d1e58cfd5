//! Refinement of all vertices at once, by hashing each one's neighborhood in a vector lane.
//!
//! A hash collision leaves the partition coarser than equitable. It is still invariant, which is all the search needs.

use core::cmp::Ordering;

use super::{Input, first_bits, ones};
use crate::{
    mix::{mix, mix_lane},
    rules::small::{TRIPLES_FROM, Target},
    simd::{Lanes, each_lane},
};

/// An ordered partition of up to `L` vertices.
#[derive(Clone, Copy)]
pub(crate) struct Coloring<const L: usize> {
    /// By vertex: the position where its cell starts. A lane past the last vertex has some cell's start, or the length.
    pub ranks: [u16; L],
    /// A bit for each position where a cell starts.
    pub starts: u64,
}

/// A refined partition.
pub(crate) struct Refined {
    /// The vertices of the target cell. If every cell is a class of twins there is none, and the node is a leaf:
    /// all ways to finish it are equivalent.
    pub target: u64,
    /// An invariant of the node. Leaves, and they alone, have the greatest.
    pub trace: u32,
}

pub(crate) const LEAF: Refined = Refined { target: 0, trace: u32::MAX };

#[derive(Clone, Copy)]
pub(crate) struct Refiner<'a, V, P> {
    pub lanes: V,
    pub rows: &'a [u64],
    /// The transpose, for a digraph.
    pub columns: Option<&'a [u64]>,
    pub planes: P,
    pub target: Target,
}

/// The edges whose color has one bit set.
#[derive(Clone, Copy)]
pub(crate) struct Plane<'a> {
    pub bit: u16,
    pub rows: &'a [u64],
    pub columns: Option<&'a [u64]>,
}

/// The planes of a graph. As a type of its own, having none costs nothing.
pub(crate) trait Planes: Copy {
    fn all(&self) -> &[Plane<'_>];
}

impl Planes for () {
    #[inline(always)]
    fn all(&self) -> &[Plane<'_>] {
        &[]
    }
}

impl Planes for &[Plane<'_>] {
    #[inline(always)]
    fn all(&self) -> &[Plane<'_>] {
        self
    }
}

impl<V: Lanes, P: Planes> Refiner<'_, V, P> {
    /// The partition by color, and then by loop.
    #[inline(always)]
    pub fn color<const L: usize>(&self, input: Input<'_>) -> Coloring<L> {
        let key = |vertex: usize| u64::from(input.colors[vertex]) << 1 | input.rows[vertex] >> vertex & 1;
        let mut ranks = [0; L];
        let loops = (0..).zip(input.rows).fold(0, |loops, (vertex, row)| loops | row >> vertex) & 1;
        let any_color = input.colors.iter().fold(0, |any, color| any | color);
        if loops == 0 && any_color == 0 {
            return Coloring { ranks, starts: first_bits(self.rows.len().min(1)) };
        }
        if cfg!(not(target_os = "none")) && any_color < 1 << 15 {
            ranks.iter_mut().zip(0..self.rows.len()).for_each(|(slot, vertex)| *slot = key(vertex) as u16);
            return self.coloring(self.lanes.ranks(&ranks, self.rows.len()));
        }
        for (vertex, rank) in ranks.iter_mut().enumerate().take(self.rows.len()) {
            *rank = (0..self.rows.len()).filter(|&other| key(other) < key(vertex)).count() as u16;
        }
        self.coloring(ranks)
    }

    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn coloring<const L: usize>(&self, ranks: [u16; L]) -> Coloring<L> {
        let starts = if L == 16 {
            u64::from(ranks.iter().fold(0u16, |starts, rank| starts | 1 << (rank % 16))) & first_bits(self.rows.len())
        } else {
            ranks.iter().take(self.rows.len()).fold(0, |starts, rank| starts | 1 << (rank % 64))
        };
        Coloring { ranks, starts }
    }

    /// The start of each cell that is no singleton.
    #[inline(always)]
    pub fn open_cells<const L: usize>(&self, coloring: &Coloring<L>) -> impl Iterator<Item = usize> + use<V, P, L> {
        ones(coloring.starts & (first_bits(self.rows.len()) & !coloring.starts) >> 1)
    }

    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn members<const L: usize>(&self, coloring: &Coloring<L>, cell: usize) -> u64 {
        self.lanes.equal_lanes(&coloring.ranks, cell as u16) & first_bits(self.rows.len())
    }

    /// Refines until nothing splits or the node is a leaf.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn refine<const L: usize>(&self, coloring: &mut Coloring<L>) -> Refined {
        loop {
            // Two steps a round: ranking, and the branches after it, cost more than a step does.
            let hashes = self.step(&self.step(&coloring.ranks));
            let split = self.split(coloring, &hashes);
            if self.is_leaf(coloring) {
                return LEAF;
            }
            if !split {
                let mut sum = 0u16;
                for hash in hashes.iter().take(self.rows.len()) {
                    sum = sum.wrapping_add(*hash);
                }
                let hash = mix(mix(coloring.starts) ^ u64::from(sum));
                return Refined {
                    target: self.target(coloring),
                    trace: coloring.starts.count_ones() << 24 | (hash >> 40) as u32,
                };
            }
        }
    }

    /// Hashes each vertex's value with the multiset of its neighbors' values.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    fn step<const L: usize>(&self, values: &[u16; L]) -> [u16; L] {
        let weights = scramble(values, 0x9e3b);
        let mut sums = self.lanes.column_sums(self.rows, &weights);
        if let Some(columns) = self.columns {
            let back = self.lanes.column_sums(columns, &scramble(values, 0x6a4d));
            sums = each_lane(|lane| sums[lane].wrapping_add(back[lane]));
        }
        for plane in self.planes.all() {
            for (rows, factor) in
                [(plane.rows, 0x3d4b)].into_iter().chain(plane.columns.map(|columns| (columns, 0xc2b3)))
            {
                let more = self.lanes.column_sums(rows, &scramble(values, factor + 0x05a6 * plane.bit));
                sums = each_lane(|lane| sums[lane].wrapping_add(more[lane]));
            }
        }
        each_lane(|lane| sums[lane].wrapping_add(weights[lane].wrapping_mul(0x2c77)))
    }

    /// Splits the cells by the top ten bits of a hash, and tells whether any did split.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    fn split<const L: usize>(&self, coloring: &mut Coloring<L>, hashes: &[u16; L]) -> bool {
        let keys = each_lane(|lane| coloring.ranks[lane] << 10 | hashes[lane] >> 6);
        let before = coloring.starts;
        *coloring = self.coloring(self.lanes.ranks(&keys, self.rows.len()));
        coloring.starts != before
    }

    #[inline(always)]
    fn is_leaf<const L: usize>(&self, coloring: &Coloring<L>) -> bool {
        for cell in self.open_cells(coloring) {
            if !self.are_twins(self.members(coloring, cell)) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    pub fn target<const L: usize>(&self, coloring: &Coloring<L>) -> u64 {
        let (mut target, mut least_cost) = (0, u32::MAX);
        for cell in self.open_cells(coloring) {
            let members = self.members(coloring, cell);
            let cost = if self.target == Target::Smallest { members.count_ones() } else { members.count_zeros() };
            if cost < least_cost && !self.are_twins(members) {
                (target, least_cost) = (members, cost);
            }
        }
        target
    }

    /// Whether exchanging the first vertex of a cell with any other is an automorphism.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    fn are_twins(&self, cell: u64) -> bool {
        let first = cell.trailing_zeros() as usize;
        for other in ones(cell & (cell - 1)) {
            let pair = 1 << first | 1 << other;
            let alike = |rows: &[u64]| (rows[first] ^ rows[other]) & !pair == 0;
            let keeps = |rows: &[u64], columns: Option<&[u64]>| {
                alike(rows)
                    && columns.is_none_or(|columns| alike(columns) && (rows[first] ^ columns[first]) & pair == 0)
            };
            // The cells tell loops from none, but not the colors of loops apart.
            let keeps_plane = |plane: &Plane<'_>| {
                keeps(plane.rows, plane.columns) && (plane.rows[first] >> first ^ plane.rows[other] >> other) & 1 == 0
            };
            if !keeps(self.rows, self.columns) || !self.planes.all().iter().all(keeps_plane) {
                return false;
            }
        }
        true
    }

    /// The partition in which the child keeps the start of its cell, and the others move up.
    #[inline(always)]
    pub fn individualize<const L: usize>(&self, ranks: &[u8; L], child: u8) -> Coloring<L> {
        let cell = ranks[usize::from(child)];
        self.coloring(each_lane(|lane| {
            u16::from(ranks[lane]) + u16::from((ranks[lane] == cell) & (lane as u8 != child))
        }))
    }

    /// Applies the invariants to a stalled root, for as long as refinement stalls.
    #[inline(always)]
    pub fn strengthen<const L: usize>(&self, root: &mut Coloring<L>, refined: &mut Refined) {
        let layers = || {
            [(self.rows, self.columns)]
                .into_iter()
                .chain(self.planes.all().iter().map(|plane| (plane.rows, plane.columns)))
        };
        let layer = |(rows, columns)| Refiner { lanes: self.lanes, rows, columns, planes: (), target: self.target };
        let layers = || layers().map(layer);
        let mut split = false;
        for layer in layers() {
            split |= layer.split_by_pairs(root);
        }
        if split {
            *refined = self.refine(root);
        }
        let meetings =
            if L >= TRIPLES_FROM && self.target == Target::Largest { self.meetings(refined.target) } else { None };
        let meetings = meetings.as_ref().map(|rows: &[u64; L]| layer((&rows[..self.rows.len()], None)));
        for layer in layers().chain(meetings) {
            if L >= TRIPLES_FROM
                && refined.target != 0
                && self.is_stalled(root, TRIPLES_FROM)
                && layer.split_by_triples(root)
            {
                *refined = self.refine(root);
            }
        }
    }

    /// For a cell with no edges inside, such as the blocks of a design: which of its vertices have a common neighbor.
    /// In that graph the triples show what the incidences hide, unless nearly all pairs meet.
    #[inline(always)]
    fn meetings<const L: usize>(&self, cell: u64) -> Option<[u64; L]> {
        let around = |vertex: usize| self.rows[vertex] | self.columns.map_or(0, |columns| columns[vertex]);
        let (size, mut rows, mut pairs) = (cell.count_ones(), [0; L], 0);
        if (size as usize) < TRIPLES_FROM || ones(cell).any(|vertex| around(vertex) & cell != 0) {
            return None;
        }
        for vertex in ones(cell) {
            rows[vertex % L] = ones(around(vertex)).fold(0, |row, middle| row | around(middle)) & cell & !(1 << vertex);
            pairs += rows[vertex % L].count_ones();
        }
        (4 * pairs < 3 * size * size).then_some(rows)
    }

    /// Whether one cell is so large that an invariant is cheaper than trying its vertices.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn is_stalled<const L: usize>(&self, coloring: &Coloring<L>, least_size: usize) -> bool {
        let mut largest = 0;
        for cell in self.open_cells(coloring) {
            largest = largest.max(self.members(coloring, cell).count_ones() as usize);
        }
        largest >= least_size.max(self.rows.len() / 2)
    }

    /// Splits by each vertex's numbers of neighbors in common with the others: triangles and squares.
    #[inline(always)]
    fn split_by_pairs<const L: usize>(&self, coloring: &mut Coloring<L>) -> bool {
        let (mut rows, mut sums) = ([0u64; L], [0u32; L]);
        rows[..self.rows.len()].copy_from_slice(self.rows);
        for (other, &row) in self.rows.iter().enumerate() {
            for (sum, own) in sums.iter_mut().zip(&rows) {
                *sum = sum.wrapping_add(mix_lane(2 * (own & row).count_ones() + (own >> other & 1) as u32));
            }
        }
        self.split(coloring, &each_lane(|lane| (sums[lane] >> 8) as u16))
    }

    /// Splits by each vertex's numbers of neighbors in common with the edges, which tells strongly regular graphs apart.
    #[inline(always)]
    fn split_by_triples<const L: usize>(&self, coloring: &mut Coloring<L>) -> bool {
        // With a byte for each entry, the counts of all lanes are a sum of columns.
        let (mut rows, mut columns, mut sums) = ([[0u8; L]; L], [[0u8; L]; L], [0u32; L]);
        for (vertex, (&row, &column)) in self.rows.iter().zip(self.columns.unwrap_or(self.rows)).enumerate() {
            (rows[vertex % L], columns[vertex % L]) = (bytes_of(row), bytes_of(column));
        }
        for (from, &row) in self.rows.iter().enumerate() {
            for to in ones(if self.columns.is_some() { row } else { row & first_bits(from) }) {
                let mut counts = [0u8; L];
                for common in ones(row & self.rows[to]) {
                    counts = each_lane(|lane| counts[lane].wrapping_add(columns[common % L][lane]));
                }
                let relations: [u8; L] = each_lane(|lane| rows[from % L][lane].wrapping_add(rows[to % L][lane]));
                let groups = counts.as_chunks::<16>().0.iter().zip(relations.as_chunks::<16>().0);
                let used = sums.as_chunks_mut::<16>().0.iter_mut().take(self.rows.len().div_ceil(16));
                for (sums, (counts, relations)) in used.zip(groups) {
                    let key = |lane: usize| 4 * u32::from(counts[lane]) + u32::from(relations[lane]);
                    *sums = each_lane(|lane| sums[lane].wrapping_add(mix_lane(key(lane))));
                }
            }
        }
        self.split(coloring, &each_lane(|lane| (sums[lane] >> 8) as u16))
    }

    /// Compares the planes under two labelings, each given as the old name of each vertex.
    #[inline(always)]
    pub fn compare_planes<const L: usize>(&self, first: &[u8], second: &[u8]) -> Ordering {
        let (len, mut names, mut images) = (self.rows.len(), [([0; L], [0; L]); 2], [[0; L]; 2]);
        for ((new_of_old, old_of_new), order) in names.iter_mut().zip([first, second]) {
            old_of_new[..len].copy_from_slice(&order[..len]);
            (0..).zip(&order[..len]).for_each(|(new, &old)| new_of_old[usize::from(old) % L] = new);
        }
        for plane in self.planes.all() {
            for (image, (new_of_old, old_of_new)) in images.iter_mut().zip(&names) {
                self.lanes.relabel(plane.rows, new_of_old, old_of_new, &mut image[..len]);
            }
            if images[0] != images[1] {
                return images[0].cmp(&images[1]);
            }
        }
        Ordering::Equal
    }

    /// Finishes a leaf by numbering twins in the order of their names. Returns both directions of the labeling.
    #[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
    pub fn labeling<const L: usize>(&self, leaf: &Coloring<L>) -> ([u16; L], [u8; L]) {
        let (mut new_of_old, mut old_of_new) = (leaf.ranks, [0; L]);
        if leaf.starts != first_bits(self.rows.len()) {
            new_of_old = self.lanes.ranks(&each_lane(|lane| leaf.ranks[lane] << 6 | lane as u16), self.rows.len());
        }
        for (old, &new) in new_of_old.iter().enumerate().take(self.rows.len()) {
            old_of_new[usize::from(new) % L] = old as u8;
        }
        (new_of_old, old_of_new)
    }

    /// Writes the rows under a labeling.
    #[inline(always)]
    pub fn relabel<const L: usize>(&self, new_of_old: &[u16; L], old_of_new: &[u8; L], image: &mut [u64]) {
        if L > 16 {
            return self.lanes.relabel(self.rows, new_of_old, old_of_new, image);
        }
        // A row fits a lane, where it is the sum of its neighbors' bits.
        let bits: [u16; L] = each_lane(|lane| 1 << (new_of_old[lane] % 16));
        let rows = self.lanes.column_sums(self.columns.unwrap_or(self.rows), &bits);
        for (&new, row) in new_of_old.iter().zip(rows).take(self.rows.len()) {
            image[usize::from(new)] = row.into();
        }
    }
}

#[cfg_attr(not(any(target_os = "none", target_family = "wasm")), inline(always))]
fn scramble<const L: usize>(values: &[u16; L], factor: u16) -> [u16; L] {
    each_lane(|lane| {
        let spread = (values[lane] ^ 0x5bd1).wrapping_mul(factor);
        (spread ^ spread >> 7).wrapping_mul(0xb5ad)
    })
}

/// A byte of 0 or 1 for each bit.
#[inline(always)]
fn bytes_of<const L: usize>(word: u64) -> [u8; L] {
    let mut bytes = [0; L];
    for (eight, bits) in bytes.as_chunks_mut().0.iter_mut().zip(word.to_le_bytes()) {
        let apart = (u64::from(bits) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
        *eight = ((apart + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101).to_le_bytes();
    }
    bytes
}
