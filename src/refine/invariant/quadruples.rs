//! The quadruple profile of a Hadamard matrix, for the graph that has two vertices for each row and each column.
//!
//! Any three rows of such a matrix look alike. The sum of the entrywise product of four rows does not, and up to
//! its sign it survives every permutation and negation of rows and columns. Hence it is a graph invariant.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Child, Invariant, Site};
use crate::{
    Result, VertexIndex,
    graph::BitMatrix,
    meter::Meter,
    refine::Adjacency,
    simd::{Block, Cpu, LANES, Lanes, XOR, with_lanes},
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_order: usize,
    /// At most [`MAX_ORDER`].
    pub most_order: usize,
}

pub(super) type Scratch<I> = PhantomData<I>;

impl<I: VertexIndex> Invariant<I> for Quadruples<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        debug_assert!(rule.most_order <= MAX_ORDER);
        let order = site.root.len() / 4;
        // A row's two vertices may be joined.
        let suits = site.root.len().is_multiple_of(16)
            && (rule.least_order..=rule.most_order).contains(&order)
            && site.plain_degree().is_some_and(|degree| degree == order || degree == order + 1);
        suits.then(|| (order as u64).pow(3) / 16)
    }

    fn prepare(&mut self, _: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        self.build(&site.graph, site.root.len() / 4, meter)
    }

    /// One of the two vertices of a vertex's row or column, the same for both.
    fn stand_in(&self, vertex: usize) -> usize {
        let (side, line) = self.lines[vertex];
        self.leaders[usize::from(side)][line.get()].get()
    }

    fn root_parts(&self) -> usize {
        self.order
    }

    fn value(&self, _: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        let side = self.lines[child.vertex].0;
        let row_of = |vertex: usize| Some(self.lines[vertex]).filter(|line| line.0 == side).map(|line| line.1.get());
        hash_quadruples(&self.matrices[usize::from(side)], [self.order; 2], child, row_of, meter)
    }
}

/// The sign matrix and its transpose.
#[derive(Default)]
pub(super) struct Quadruples<I> {
    order: usize,
    matrices: [BitMatrix; 2],
    /// By vertex: whether it stands for a column, and the number of its row or column.
    lines: Vec<(bool, I)>,
    /// One vertex for each row, and for each column.
    leaders: [Vec<I>; 2],
    /// Scratch, by vertex and by row.
    common: Vec<u32>,
    differences: Vec<u32>,
}

impl<I: VertexIndex> Quadruples<I> {
    /// Reads the matrix from the graph, and tells whether the graph is that of a Hadamard matrix.
    ///
    /// Success proves the structure, and on such a graph every step succeeds however it is labeled.
    fn build(&mut self, graph: &Adjacency<'_, I>, order: usize, meter: &mut Meter) -> Result<bool> {
        let (rows, len) = (graph.rows, 4 * order);
        self.order = order;
        meter.scratch(&mut self.differences, order.next_multiple_of(LANES))?;
        // The neighbors of a row are a column from each pair, and perhaps its own partner, which has none in common
        // with them. Two steps from a vertex therefore reach its side `order / 2` times, but for it and its partner.
        meter.fill(&mut self.lines, len, (false, I::new(order)))?;
        let mut start = 0;
        for side in [0, 1] {
            self.count_common(graph, start, meter)?;
            let on_side = |vertex: &usize| self.common[*vertex] as usize == order / 2;
            let Some(second) = (0..len).find(on_side) else { return Ok(false) };
            (0..len).filter(on_side).for_each(|vertex| self.lines[vertex].0 = side == 0);
            self.count_common(graph, second, meter)?;
            let on_side = |vertex: &usize| self.common[*vertex] as usize == order / 2;
            (0..len).filter(on_side).for_each(|vertex| self.lines[vertex].0 = side == 0);
            let Some(across) = rows.of(start).iter().find(|vertex| self.lines[vertex.get()].0 != (side == 0)) else {
                return Ok(false);
            };
            meter.collect(&mut self.leaders[side], rows.of(start).iter().copied())?;
            self.leaders[side].retain(|vertex| self.lines[vertex.get()].0 != (side == 0));
            start = across.get();
        }
        if self.leaders.iter().any(|leaders| leaders.len() != order) {
            return Ok(false);
        }
        for side in [0, 1] {
            if !self.read_side(graph, side, meter)? {
                return Ok(false);
            }
        }
        Ok(self.is_double_cover(graph) && self.is_orthogonal(graph.cpu, meter)?)
    }

    fn count_common(&mut self, graph: &Adjacency<'_, I>, vertex: usize, meter: &mut Meter) -> Result<()> {
        meter.fill(&mut self.common, graph.rows.vertex_count(), 0)?;
        for neighbor in graph.rows.of(vertex) {
            graph.rows.of(neighbor.get()).iter().for_each(|other| self.common[other.get()] += 1);
        }
        meter.tick(self.order * self.order)
    }

    /// Fills one side's matrix from its leaders, and numbers each other vertex as the leader that it negates.
    fn read_side(&mut self, graph: &Adjacency<'_, I>, side: usize, meter: &mut Meter) -> Result<bool> {
        let (order, matrix) = (self.order, &mut self.matrices[side]);
        self.common.fill(u32::MAX);
        self.leaders[1 - side].iter().zip(0..).for_each(|(vertex, column)| self.common[vertex.get()] = column);
        let columns =
            |vertex: usize| graph.rows.of(vertex).iter().map(|v| self.common[v.get()] as usize).filter(|&c| c < order);
        matrix.reset(order, order, meter)?;
        for (line, leader) in self.leaders[side].iter().enumerate() {
            columns(leader.get()).for_each(|column| matrix.set(line, column));
            self.lines[leader.get()].1 = I::new(line);
        }
        let mut mask = Mask::default();
        for (vertex, (on_side, line)) in self.lines.iter_mut().enumerate() {
            if usize::from(*on_side) == side && line.get() == order {
                mask.fill(0);
                columns(vertex).for_each(|column| mask[column / 32] |= 1 << (column % 32));
                matrix.count::<XOR>(graph.cpu, 0, &mask, &mut self.differences);
                let negated = self.differences[..order].iter().position(|&count| count as usize == order);
                let Some(negated) = negated else { return Ok(false) };
                *line = I::new(negated);
            }
        }
        meter.tick(4 * order * order).map(|()| true)
    }

    /// Whether each vertex meets each pair across once, unlike its partner, and nothing on its own side but that.
    fn is_double_cover(&mut self, graph: &Adjacency<'_, I>) -> bool {
        let (order, lines) = (self.order, &self.lines);
        let mut pair_sizes = [[0u8; MAX_ORDER]; 2];
        (0..lines.len()).all(|vertex| {
            let (side, line) = lines[vertex];
            let size = &mut pair_sizes[usize::from(side)][line.get()];
            *size += 1;
            let mut met = Mask::default();
            let inside_pair =
                graph.rows.of(vertex).iter().map(|neighbor| lines[neighbor.get()]).all(|(other_side, other)| {
                    met[other.get() / 32] |= u32::from(other_side != side) << (other.get() % 32);
                    other_side != side || other == line
                });
            let met_count = met.iter().map(|word| word.count_ones() as usize).sum::<usize>();
            let across = graph.rows.of(vertex).iter().filter(|neighbor| lines[neighbor.get()].0 != side).count();
            *size <= 2 && inside_pair && met_count == order && across == order
        })
    }

    fn is_orthogonal(&mut self, cpu: Cpu, meter: &mut Meter) -> Result<bool> {
        let (order, matrix) = (self.order, &self.matrices[0]);
        meter.tick(order * matrix.scan_cost())?;
        Ok((0..order).all(|line| {
            matrix.count::<XOR>(cpu, 0, &product(matrix, [line].into_iter()), &mut self.differences);
            self.differences[..line].iter().all(|&count| count as usize == order / 2)
        }))
    }
}

/// The largest order handled. A value at the root costs its cube.
pub(super) const MAX_ORDER: usize = 1024;

/// A row of signs.
type Mask = [u32; MAX_ORDER / 32];

/// Hashes the quadruples of rows that start with the path and the child, or returns 0 if those are not all rows.
/// A part at the root has the quadruples whose last other row it names.
pub(super) fn hash_quadruples<I: VertexIndex>(
    matrix: &BitMatrix,
    [rows, columns]: [usize; 2],
    Child { graph, path, vertex, part }: Child<'_, I>,
    row_of: impl Fn(usize) -> Option<usize>,
    meter: &mut Meter,
) -> Result<u64> {
    let given = path.iter().map(|earlier| earlier.get()).chain([vertex]).map(&row_of);
    if given.clone().any(|row| row.is_none()) {
        return Ok(0);
    }
    let (mask, mut sums) = (product(matrix, given.flatten().chain(path.is_empty().then_some(part))), Block::default());
    let end = if path.is_empty() { part } else { rows };
    meter.tick(if path.len() > 1 { matrix.scan_cost() } else { end * end * matrix.width() / 64 + end })?;
    with_lanes!(graph.cpu, |lanes| lanes.run(
        #[inline(always)]
        || {
            if path.len() > 1 {
                return matrix.add_hashes::<XOR, _>(lanes, &mut sums, &mask, rows, columns / 2);
            }
            matrix.add_pair_hashes::<XOR>(lanes, &mut sums, (&mask, &mut Mask::default()), end, columns / 2);
        }
    ));
    Ok(sums.total().into())
}

/// The entrywise product of some rows.
fn product(matrix: &BitMatrix, lines: impl Iterator<Item = usize>) -> Mask {
    let mut mask = Mask::default();
    lines.for_each(|line| mask.iter_mut().zip(matrix.row(line)).for_each(|(word, bits)| *word ^= bits));
    mask
}
