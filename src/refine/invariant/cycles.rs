//! The cycles that two points induce on the rest, where two points share at most one block and most share one.
//!
//! That is so in Steiner systems, unitals, Latin squares and 1-factorizations. Every other point lies on a block of
//! each of the two, and so is an edge of a bipartite graph between those blocks. With three points in a block that
//! graph is a union of cycles and paths, whose lengths count. With more, its 4-cycles do.

use alloc::vec::Vec;

use super::{Child, Invariant, Site};
use crate::{
    Result, VertexIndex,
    group::Orbits,
    marks::Marks,
    meter::Meter,
    mix::{mix, mix_lane},
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_points: usize,
    pub most_block_size: usize,
    /// The most blocks through a point. At most 65,535.
    pub most_degree: usize,
}

/// The blocks are the first largest cell, and the points are its neighbors in other cells.
#[derive(Default)]
pub(super) struct Cycles<I> {
    points: Vec<I>,
    /// By vertex: 1 + its number as a point, or 0.
    numbers: Vec<I>,
    /// For each point in turn, the other points of each of its blocks; and where each point's end.
    partners: Vec<I>,
    ends: Vec<u32>,
    /// The other points in a block.
    others: usize,
    seen: Marks,
}

/// The cell of blocks, the points in a block, and all points.
fn counts<I: VertexIndex>(rule: &Rule, Site { graph, root, .. }: &Site<'_, I>) -> Option<(usize, usize, usize)> {
    let blocks = root.largest_cell();
    let row = Some(graph.rows.of(root.order[blocks].get())).filter(|row| row.len() <= rule.most_block_size)?;
    let cells = || row.iter().map(|point| root.cell_of(point.get())).filter(|&cell| cell != blocks);
    let distinct = cells().enumerate().filter(|&(place, cell)| !cells().take(place).any(|earlier| earlier == cell));
    Some((blocks, cells().count(), distinct.map(|(_, cell)| root.size(cell)).sum()))
}

impl<I: VertexIndex> Invariant<I> for Cycles<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        let (blocks, size, points) = counts(rule, site)?;
        let [blocks, size, points] = [site.root.size(blocks), size, points].map(|count| count as u64);
        let covered = blocks * size * size.saturating_sub(1);
        // In a plane every count is forced.
        let suits = size >= 3
            && points >= (rule.least_points as u64).max(size * size + 1)
            && 2 * (blocks + points) >= site.root.len() as u64
            && (points * points / 2..points * points).contains(&covered);
        suits.then_some(covered * size)
    }

    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        let (Some((blocks, size, _)), rows, root) = (counts(rule, site), site.graph.rows, site.root) else {
            return Ok(false);
        };
        let is_block = |vertex: &&I| root.cell_of(vertex.get()) == blocks;
        meter.fill(&mut self.numbers, root.len(), I::new(0))?;
        meter.room(&mut self.points, root.len())?;
        for cell in root.all_cells().filter(|&cell| cell != blocks) {
            if rows.of(root.order[cell].get()).iter().any(|neighbor| is_block(&neighbor)) {
                self.points.extend(root.members(cell));
            }
        }
        self.points.iter().enumerate().for_each(|(number, point)| self.numbers[point.get()] = I::new(number + 1));
        meter.room(&mut self.partners, root.size(blocks) * size * (size - 1))?;
        meter.room(&mut self.ends, self.points.len())?;
        self.seen.reset(self.points.len(), meter)?;
        self.others = size - 1;
        for &point in &self.points {
            let start = self.partners.len();
            let around = rows.of(point.get()).iter().filter(is_block).flat_map(|block| rows.of(block.get()));
            let others =
                around.filter(|&&other| other != point).filter_map(|v| self.numbers[v.get()].get().checked_sub(1));
            self.partners.extend(others.map(I::new));
            self.ends.push(self.partners.len() as u32);
            let partners = &self.partners[start..];
            meter.tick(2 * partners.len())?;
            self.seen.clear();
            if partners.len() / self.others > rule.most_degree || !partners.iter().all(|v| self.seen.insert(v.get())) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn forget(scratch: &mut Scratch<I>) {
        scratch.center = None;
    }

    fn is_in_domain(&self, vertex: usize) -> bool {
        self.numbers[vertex].get() > 0
    }

    /// The value of the first point with the child, or at the root of the child with every point.
    fn value(&self, scratch: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        let number = |vertex: usize| self.numbers[vertex].get().checked_sub(1);
        let center = child.path.first().map_or(child.vertex, |center| center.get());
        let (Some(center), Some(own)) = (number(center), number(child.vertex)) else { return Ok(0) };
        if scratch.center != Some(center) {
            scratch.load(self, center, meter)?;
        }
        let mut others = if child.path.is_empty() { 0..self.points.len() } else { own..own + 1 };
        others.try_fold(0u64, |sum, other| {
            meter.tick(self.blocks_of(other).len() * self.others * self.others / 2)?;
            let value =
                if self.others == 2 { scratch.cycle_lengths(self, other) } else { scratch.squares(self, other) };
            Ok(sum.wrapping_add(mix(value.into()) >> 32))
        })
    }
}

impl<I: VertexIndex> Cycles<I> {
    /// The other points of each block through a point.
    fn blocks_of(&self, point: usize) -> core::slice::ChunksExact<'_, I> {
        let start = point.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.partners[start as usize..self.ends[point] as usize].chunks_exact(self.others)
    }
}

#[derive(Default)]
pub(super) struct Scratch<I> {
    center: Option<usize>,
    /// By point: 1 + the center's block that it lies in, or 0.
    lines: Vec<u16>,
    degree: usize,
    /// By pair of the center's blocks: how many blocks of the other point meet both. Zero between uses.
    shared: Vec<u8>,
    components: Orbits<I>,
}

impl<I: VertexIndex> Scratch<I> {
    fn load(&mut self, design: &Cycles<I>, center: usize, meter: &mut Meter) -> Result<()> {
        self.center = None;
        meter.fill(&mut self.lines, design.points.len(), 0)?;
        for (line, block) in (1..).zip(design.blocks_of(center)) {
            block.iter().for_each(|point| self.lines[point.get()] = line);
        }
        self.degree = design.blocks_of(center).len() + 1;
        self.components.reset(self.degree, meter)?;
        meter.fill(&mut self.shared, if design.others == 2 { 0 } else { self.degree * self.degree }, 0)?;
        self.center = Some(center);
        meter.tick(design.points.len())
    }

    /// Hashes the sizes of the components that the other point's blocks make of the center's.
    fn cycle_lengths(&mut self, design: &Cycles<I>, other: usize) -> u32 {
        self.components.separate();
        for block in design.blocks_of(other) {
            let [first, second] = [block[0], block[1]].map(|point| usize::from(self.lines[point.get()]));
            if first != 0 && second != 0 {
                self.components.merge(first, second);
            }
        }
        (1..self.degree).fold(0, |sum, line| {
            let size = if self.components.is_root(line) { self.components.size_of(line) } else { 0 };
            sum.wrapping_add(mix_lane(mix_lane(size as u32)))
        })
    }

    /// Hashes, for each two blocks of the center, how many blocks of the other point meet both.
    fn squares(&mut self, design: &Cycles<I>, other: usize) -> u32 {
        let (mut sum, lines, shared) = (0u32, &self.lines[..], &mut self.shared[..]);
        for block in design.blocks_of(other) {
            for (place, first) in block.iter().map(|point| usize::from(lines[point.get()])).enumerate() {
                for second in block[..place].iter().map(|point| usize::from(lines[point.get()])) {
                    let count = &mut shared[first.max(second) * self.degree + first.min(second)];
                    *count = count.wrapping_add(1);
                    sum = sum.wrapping_add(mix_lane(u32::from(*count) * u32::from(first.min(second) != 0)));
                }
            }
        }
        shared.fill(0);
        sum
    }
}
