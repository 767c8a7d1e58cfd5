//! Hadamard matrices, their switching, and their graphs.

use alloc::vec::Vec;

use super::{
    Random,
    field::{Field, characteristic},
    pairs, product, require, sized,
};
use crate::{Error, Graph, GraphBuilder, VertexIndex, fallible};

/// The graph of a Hadamard matrix, on `4 * order` vertices.
///
/// Each row and column has a vertex for itself and one for its negative, and the two are joined. A signed row is
/// joined to a signed column where their entry is +1. The matrix is Sylvester's for a power of two, and otherwise
/// one of Paley's, doubled as needed. That reaches 1, 2 and every multiple of 4 below 92, and most beyond.
///
/// ```
/// let graph: isotrace::Graph = isotrace::families::hadamard(12)?;
/// assert_eq!(graph.vertex_count(), 48);
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn hadamard<I: VertexIndex>(order: usize) -> Result<Graph<I>, Error> {
    let builder = start(order)?;
    Matrix::new(order)?.graph(builder)
}

/// A graph like [`hadamard`]'s after random switches, which mostly lead to other matrices with smaller groups.
///
/// A switch needs four rows that form a closed quadruple or a Hall set. So the order must be twice one that
/// [`hadamard`] reaches (4, 8, 16, 24, 32, …), or 2(q + 1) for a prime power q ≡ 1 mod 4 (12, 20, 28, 36, 52, …).
pub fn switched_hadamard<I: VertexIndex>(order: usize, switches: usize, seed: u64) -> Result<Graph<I>, Error> {
    let builder = start(order)?;
    let mut matrix = if order == 4 || order.is_multiple_of(8) {
        Matrix::new(order / 2)?.doubled()?
    } else {
        require(has_second_paley(order), "no Hadamard matrix that can be switched is built for this order")?;
        Matrix::second_paley(order)?
    };
    let mut random = Random::new(seed);
    (0..switches).try_for_each(|_| matrix.switch(&mut random))?;
    matrix.graph(builder)
}

fn start<I: VertexIndex>(order: usize) -> Result<GraphBuilder<I>, Error> {
    sized(product(&[4, order]), product(&[2, order, order.saturating_add(1)]))
}

fn has_second_paley(order: usize) -> bool {
    order % 8 == 4 && characteristic(order / 2 - 1).is_some()
}

/// A square matrix of signs, with `true` for −1.
struct Matrix {
    order: usize,
    entries: Vec<bool>,
}

impl Matrix {
    fn new(order: usize) -> Result<Self, Error> {
        let mut core = if order.is_power_of_two() { 1 } else { order };
        let mut matrix = loop {
            if core == 1 {
                break Self::from_fn(1, |_, _| false)?;
            }
            require(core > 0 && core.is_multiple_of(4), "Sylvester's and Paley's Hadamard matrices miss this order")?;
            if characteristic(core - 1).is_some() {
                break Self::first_paley(core)?;
            } else if has_second_paley(core) {
                break Self::second_paley(core)?;
            }
            core /= 2;
        };
        while matrix.order < order {
            matrix = matrix.doubled()?;
        }
        Ok(matrix)
    }

    fn from_fn(order: usize, entry: impl Fn(usize, usize) -> bool) -> Result<Self, Error> {
        let entries = fallible::collect((0..order * order).map(|cell| entry(cell / order, cell % order)))?;
        Ok(Self { order, entries })
    }

    /// The conference matrix of the quadratic character on the projective line, with +1 on its diagonal.
    /// This is a Hadamard matrix if the order is a multiple of 4, and symmetric otherwise.
    fn first_paley(order: usize) -> Result<Self, Error> {
        let field = Field::new(order - 1)?;
        Self::from_fn(order, |row, column| match (row, column) {
            _ if row == column || row == 0 => false,
            (_, 0) => order.is_multiple_of(4),
            _ => !field.is_square(field.subtract(row - 1, column - 1)),
        })
    }

    fn second_paley(order: usize) -> Result<Self, Error> {
        let conference = Self::first_paley(order / 2)?;
        Self::from_fn(order, |row, column| {
            if row / 2 == column / 2 {
                (row | column) & 1 == 1
            } else {
                conference.at(row / 2, column / 2) ^ (row & column & 1 == 1)
            }
        })
    }

    fn doubled(&self) -> Result<Self, Error> {
        Self::from_fn(2 * self.order, |row, column| self.at(row / 2, column / 2) ^ (row & column & 1 == 1))
    }

    fn at(&self, row: usize, column: usize) -> bool {
        self.entries[row * self.order + column]
    }

    fn negate(&mut self, rows: &[usize], columns: &[usize]) {
        for row in rows {
            columns.iter().for_each(|column| self.entries[row * self.order + column] ^= true);
        }
    }

    fn are_orthogonal(&self, a: usize, b: usize) -> bool {
        2 * (0..self.order).filter(|&column| self.at(a, column) == self.at(b, column)).count() == self.order
    }

    /// Whether the product of the rows is −1 in this column.
    fn product_at(&self, rows: [usize; 4], column: usize) -> bool {
        rows.iter().fold(false, |sign, &row| sign ^ self.at(row, column))
    }

    /// Four rows whose product has the same sign in all but `exceptions` columns, and that sign.
    fn find_quadruple(&self, exceptions: usize, random: &mut Random) -> Result<Option<([usize; 4], bool)>, Error> {
        let rows = random.permutation(self.order)?;
        let later = |place: usize| place + 1..self.order;
        let heads = (0..self.order).flat_map(|a| later(a).map(move |b| (a, b)));
        let quadruples =
            heads.flat_map(|(a, b)| pairs(self.order - b - 1).map(move |(c, d)| [a, b, b + 1 + c, b + 1 + d]));
        Ok(quadruples.map(|places| places.map(|place| rows[place])).find_map(|quadruple| {
            let mut counts = [0, 0];
            for column in 0..self.order {
                counts[usize::from(self.product_at(quadruple, column))] += 1;
                if counts[0].min(counts[1]) > exceptions {
                    return None;
                }
            }
            Some((quadruple, counts[1] > counts[0]))
        }))
    }

    /// Orrick's switching. Apart from a Hall set's four odd columns, the columns fall into four fields by their
    /// pattern on the quadruple, up to sign. Negating one field on the quadruple keeps a closed quadruple orthogonal
    /// to all rows; for a Hall set, one field of rows must be negated on the odd columns too.
    fn switch(&mut self, random: &mut Random) -> Result<(), Error> {
        let exceptions = if self.order > 4 { self.order % 8 } else { 0 };
        let Some((quadruple, sign)) = self.find_quadruple(exceptions, random)? else { return Ok(()) };
        let is_odd = |column: usize| self.product_at(quadruple, column) != sign;
        let field_of =
            |column: usize| [1, 2].map(|place| self.at(quadruple[0], column) ^ self.at(quadruple[place], column));
        let chosen = [random.below(2) == 1, random.below(2) == 1];
        let odd = fallible::collect((0..self.order).filter(|&column| is_odd(column)))?;
        let field = fallible::collect((0..self.order).filter(|&column| !is_odd(column) && field_of(column) == chosen))?;
        self.negate(&quadruple, &field);
        let others = (0..self.order).filter(|row| !quadruple.contains(row));
        let disturbed = fallible::collect(others.filter(|&row| !self.are_orthogonal(row, quadruple[0])))?;
        self.negate(&disturbed, &odd);
        Ok(())
    }

    fn graph<I: VertexIndex>(&self, mut builder: GraphBuilder<I>) -> Result<Graph<I>, Error> {
        (0..2 * self.order).try_for_each(|line| builder.add_edge(2 * line, 2 * line + 1))?;
        for signed_row in 0..2 * self.order {
            for column in 0..self.order {
                let sign = (signed_row % 2) ^ usize::from(self.at(signed_row / 2, column));
                builder.add_edge(signed_row, 2 * (self.order + column) + sign)?;
            }
        }
        builder.build()
    }
}
