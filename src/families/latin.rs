//! Latin square graphs.

use alloc::vec::Vec;
use core::array;

use super::{Random, add_clique, pair_count, product, sized};
use crate::{Error, Graph, VertexIndex, fallible};

/// The strongly regular graph of the cyclic Latin square: its cells, joined if they share a row, column or symbol.
pub fn latin_square<I: VertexIndex>(order: usize) -> Result<Graph<I>, Error> {
    switched_latin_square(order, 0, 0)
}

/// A graph like [`latin_square`]'s after random switches (Jacobson and Matthews' walk, which reaches every square).
///
/// ```
/// let graph: isotrace::Graph = isotrace::families::switched_latin_square(7, 50, 1)?;
/// assert!((0..49).all(|cell| graph.neighbors(cell).len() == 18));
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn switched_latin_square<I: VertexIndex>(order: usize, switches: usize, seed: u64) -> Result<Graph<I>, Error> {
    let mut builder = sized(product(&[order, order]), product(&[3, order, pair_count(order)]))?;
    let mut cube = Cube { order, entries: fallible::filled(order * order * order, 0)? };
    for cell in 0..order * order {
        cube.entries[cell * order + (cell / order + cell) % order] = 1;
    }
    let mut random = Random::new(seed);
    if order > 1 {
        (0..switches).for_each(|_| cube.switch(&mut random));
    }
    for line in 0..order {
        let cells = 0..order * order;
        add_clique(&mut builder, &fallible::collect(cells.clone().skip(line * order).take(order))?)?;
        add_clique(&mut builder, &fallible::collect(cells.clone().skip(line).step_by(order))?)?;
        add_clique(&mut builder, &fallible::collect(cells.filter(|cell| cube.entries[cell * order + line] == 1))?)?;
    }
    builder.build()
}

/// A square as a 0–1 array over (row, column, symbol) in which every line sums to 1.
/// During a switch one entry may be −1, and the three lines through it then hold two 1s each.
struct Cube {
    order: usize,
    entries: Vec<i8>,
}

impl Cube {
    fn slot(&self, [row, column, symbol]: [usize; 3]) -> usize {
        (row * self.order + column) * self.order + symbol
    }

    fn switch(&mut self, random: &mut Random) {
        let mut corner = [0; 3];
        loop {
            corner.fill_with(|| random.below(self.order));
            if self.entries[self.slot(corner)] == 0 {
                break;
            }
        }
        loop {
            let opposite: [usize; 3] = array::from_fn(|axis| self.one_in_line(corner, axis, random));
            for mask in 0..8u32 {
                let slot = self.slot(array::from_fn(|axis| [corner, opposite][mask as usize >> axis & 1][axis]));
                self.entries[slot] += if mask.count_ones() % 2 == 0 { 1 } else { -1 };
            }
            if self.entries[self.slot(opposite)] == 0 {
                return;
            }
            corner = opposite;
        }
    }

    /// The place of a random 1 in the line through `point` along `axis`.
    fn one_in_line(&self, mut point: [usize; 3], axis: usize, random: &mut Random) -> usize {
        let mut ones = (0..self.order).filter(|&place| {
            point[axis] = place;
            self.entries[self.slot(point)] == 1
        });
        if random.below(2) == 0 { ones.next() } else { ones.next_back() }.unwrap_or(0)
    }
}
