//! Block graphs of Steiner triple systems.

use alloc::vec::Vec;

use super::{Random, add_clique, pair_count, pairs, product, require, sized};
use crate::{Error, Graph, VertexIndex, fallible};

/// The strongly regular graph of a Steiner triple system: its triples, joined if they share a point.
///
/// The number of points is 3 modulo 6 (Bose's system) or 1 modulo 6 (Skolem's).
pub fn steiner_triple_system<I: VertexIndex>(points: usize) -> Result<Graph<I>, Error> {
    switched_steiner_triple_system(points, 0, 0)
}

/// A graph like [`steiner_triple_system`]'s after random cycle switches.
///
/// ```
/// let graph: isotrace::Graph = isotrace::families::switched_steiner_triple_system(15, 10, 1)?;
/// assert_eq!(graph.vertex_count(), 35);
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn switched_steiner_triple_system<I: VertexIndex>(
    points: usize,
    switches: usize,
    seed: u64,
) -> Result<Graph<I>, Error> {
    require(matches!(points % 6, 1 | 3), "a Steiner triple system has 1 or 3 points modulo 6")?;
    let mut builder = sized(pair_count(points) / 3, product(&[points, pair_count(points / 2)]))?;
    let mut system = System::new(points)?;
    let mut random = Random::new(seed);
    if points > 3 {
        (0..switches).try_for_each(|_| system.switch(&mut random))?;
    }
    let triples = pairs(points).map(|(a, b)| [a, b, system.third(a, b)]).filter(|&[_, b, c]| b < c);
    let mut through = fallible::filled(points, Vec::new())?;
    for (vertex, triple) in triples.enumerate() {
        triple.iter().try_for_each(|&point| fallible::push(&mut through[point], vertex))?;
    }
    through.iter().try_for_each(|clique| add_clique(&mut builder, clique))?;
    builder.build()
}

/// For each two points, the third point of their triple.
struct System {
    points: usize,
    thirds: Vec<usize>,
}

impl System {
    /// Three levels of a commutative quasigroup: idempotent for Bose, and half idempotent, with one more point,
    /// for Skolem.
    fn new(points: usize) -> Result<Self, Error> {
        let mut system = Self { points, thirds: fallible::filled(points * points, 0)? };
        let size = points / 3;
        let at = |element: usize, level: usize| 3 * element + level % 3;
        let halve = |sum: usize| sum / 2 + sum % 2 * size.div_ceil(2);
        for element in 0..size {
            let square = halve(2 * element % size);
            if square == element {
                system.set(at(element, 0), at(element, 1), at(element, 2));
            } else {
                (0..3).for_each(|level| system.set(at(element, level), points - 1, at(square, level + 1)));
            }
        }
        for (a, b) in pairs(size) {
            (0..3).for_each(|level| system.set(at(a, level), at(b, level), at(halve((a + b) % size), level + 1)));
        }
        Ok(system)
    }

    fn third(&self, a: usize, b: usize) -> usize {
        self.thirds[a * self.points + b]
    }

    fn set(&mut self, a: usize, b: usize, c: usize) {
        for (x, y, z) in [(a, b, c), (b, c, a), (c, a, b)] {
            self.thirds[x * self.points + y] = z;
            self.thirds[y * self.points + x] = z;
        }
    }

    /// The triples through `a` and through `b` pair off the other points in two ways, which together form cycles.
    /// Exchanging `a` and `b` along one cycle covers the same pairs.
    fn switch(&mut self, random: &mut Random) -> Result<(), Error> {
        let [a, b, start] = loop {
            let [a, b, start] = random.distinct(self.points);
            if self.third(a, b) != start {
                break [a, b, start];
            }
        };
        let mut steps = Vec::new();
        let mut point = start;
        while steps.is_empty() || point != start {
            let middle = self.third(a, point);
            let next = self.third(b, middle);
            fallible::push(&mut steps, (point, middle, next))?;
            point = next;
        }
        for (point, middle, next) in steps {
            self.set(b, point, middle);
            self.set(a, middle, next);
        }
        Ok(())
    }
}
