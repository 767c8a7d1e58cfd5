//! The quadruple profile of a Hadamard matrix, for the graph that has two vertices for each row and each column.
//!
//! Any three rows of such a matrix look alike. The sum of the entrywise product of four rows does not, and up to
//! its sign it survives every permutation and negation of rows and columns. Hence it is a graph invariant.

use alloc::vec::Vec;
use core::array;

use crate::{
    Error, VertexIndex,
    graph::{BitMatrix, LANES},
    meter::Meter,
    mix::mix_lane,
    refine::Adjacency,
    simd::Cpu,
};

/// The order of the matrix that a regular graph with these counts could stand for. A row's two vertices may be joined.
pub(super) fn order_for(len: usize, degree: usize) -> Option<usize> {
    ((64..=4 * MAX_ORDER).contains(&len) && len.is_multiple_of(16) && (len / 4..=len / 4 + 1).contains(&degree))
        .then_some(len / 4)
}

/// The sign matrix and its transpose.
#[derive(Default)]
pub(super) struct Signs<I> {
    order: usize,
    matrices: [BitMatrix; 2],
    /// By vertex: whether it stands for a column, and the number of its row or column.
    lines: Vec<(bool, I)>,
    /// One vertex for each row, and for each column.
    leaders: [Vec<I>; 2],
    common: Vec<u32>,
}

impl<I: VertexIndex> Signs<I> {
    /// Reads the matrix from the graph, and tells whether the graph is that of a Hadamard matrix.
    ///
    /// Success proves the structure, and on such a graph every step succeeds however it is labeled.
    pub fn build(&mut self, graph: &Adjacency<'_, I>, order: usize, meter: &mut Meter) -> Result<bool, Error> {
        let (rows, len) = (graph.rows, 4 * order);
        self.order = order;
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

    fn count_common(&mut self, graph: &Adjacency<'_, I>, vertex: usize, meter: &mut Meter) -> Result<(), Error> {
        meter.fill(&mut self.common, graph.rows.vertex_count(), 0)?;
        for neighbor in graph.rows.of(vertex) {
            graph.rows.of(neighbor.get()).iter().for_each(|other| self.common[other.get()] += 1);
        }
        meter.tick(self.order * self.order)
    }

    /// Fills one side's matrix from its leaders, and numbers each other vertex as the leader that it negates.
    fn read_side(&mut self, graph: &Adjacency<'_, I>, side: usize, meter: &mut Meter) -> Result<bool, Error> {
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
                let negated = graph.cpu.run(
                    #[inline(always)]
                    || differences(matrix, &mask, order).position(|count| count as usize == order),
                );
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

    fn is_orthogonal(&self, cpu: Cpu, meter: &mut Meter) -> Result<bool, Error> {
        let (order, matrix) = (self.order, &self.matrices[0]);
        meter.tick(order * matrix.scan_cost())?;
        Ok(cpu.run(
            #[inline(always)]
            || {
                (0..order).all(|line| {
                    let mask = product(matrix, &Mask::default(), line);
                    differences(matrix, &mask, line).all(|count| count as usize == order / 2)
                })
            },
        ))
    }
}

/// The largest order handled. A value at the root costs its cube.
const MAX_ORDER: usize = 1024;

/// A row of signs.
type Mask = [u32; MAX_ORDER / 32];

/// The entrywise product of a mask and a row.
#[inline(always)]
fn product(matrix: &BitMatrix, mask: &Mask, line: usize) -> Mask {
    let mut result = *mask;
    result.iter_mut().zip(matrix.row(line)).for_each(|(word, bits)| *word ^= bits);
    result
}

/// In how many places each of the first `end` rows differs from a mask.
#[inline(always)]
fn differences(matrix: &BitMatrix, mask: &Mask, end: usize) -> impl Iterator<Item = u32> {
    (0..end.div_ceil(LANES)).flat_map(|tile| matrix.count_tile(tile, mask, |bits, word| bits ^ word)).take(end)
}

#[derive(Default)]
pub(super) struct Quadruples;

impl Quadruples {
    /// Hashes the sums of all quadruples of rows that start with the path and the vertex. 0 if those are not all rows.
    pub fn value<I: VertexIndex>(
        &mut self,
        signs: &Signs<I>,
        cpu: Cpu,
        path: &[I],
        vertex: usize,
        meter: &mut Meter,
    ) -> Result<u64, Error> {
        let (order, (side, line)) = (signs.order, signs.lines[vertex]);
        if path.iter().any(|earlier| signs.lines[earlier.get()].0 != side) {
            return Ok(0);
        }
        let matrix = &signs.matrices[usize::from(side)];
        let lines = path.iter().map(|earlier| signs.lines[earlier.get()].1).chain([line]);
        let mask = lines.fold(Mask::default(), |mask, line| product(matrix, &mask, line.get()));
        let hash_pairs = |mask: &Mask, end: usize| {
            cpu.run(
                #[inline(always)]
                || {
                    let mut sums = [0; LANES];
                    for line in 0..end {
                        add_hashes(&mut sums, matrix, &product(matrix, mask, line), line, order);
                    }
                    sums.into_iter().fold(0, u32::wrapping_add)
                },
            )
        };
        let pair_cost = |end: usize| end * end * matrix.width() / (8 * LANES) + end;
        let mut sum = 0u32;
        match path.len() {
            0 => {
                for line in 0..order {
                    sum = sum.wrapping_add(hash_pairs(&product(matrix, &mask, line), line));
                    meter.tick(pair_cost(line))?;
                }
            }
            1 => {
                sum = hash_pairs(&mask, order);
                meter.tick(pair_cost(order))?;
            }
            _ => {
                let mut sums = [0; LANES];
                cpu.run(
                    #[inline(always)]
                    || add_hashes(&mut sums, matrix, &mask, order, order),
                );
                sum = sums.into_iter().fold(0, u32::wrapping_add);
                meter.tick(matrix.scan_cost())?;
            }
        }
        Ok(sum.into())
    }
}

/// Adds a hash of the absolute sum of the mask's product with each of the first `end` rows.
#[inline(always)]
fn add_hashes(sums: &mut [u32; LANES], matrix: &BitMatrix, mask: &Mask, end: usize, order: usize) {
    let lanes: [u32; LANES] = array::from_fn(|lane| lane as u32);
    for tile in 0..end.div_ceil(LANES) {
        let counts = matrix.count_tile(tile, mask, |bits, word| bits ^ word);
        let live = (end - tile * LANES) as u32;
        for ((sum, count), lane) in sums.iter_mut().zip(counts).zip(lanes) {
            let hash = mix_lane(count.abs_diff(order as u32 / 2));
            *sum = sum.wrapping_add(if lane < live { hash } else { 0 });
        }
    }
}
