//! Incidence graphs of translation planes.
//!
//! The affine points are the vectors (x, y) over a field, numbered `x * order + y`. The lines are the
//! cosets of a spread: `order + 1` subgroups of size `order` that meet only in the origin.

use alloc::vec::Vec;

use super::{field::Field, product, require, sized};
use crate::{Error, Graph, GraphBuilder, VertexIndex, fallible};

/// The uncolored point–line incidence graph of the Desarguesian projective plane of prime power order.
///
/// The points come first, then the lines.
pub fn projective_plane<I: VertexIndex>(order: usize) -> Result<Graph<I>, Error> {
    Plane::new(order, true)?.desarguesian()
}

/// The uncolored point–line incidence graph of the Desarguesian affine plane of prime power order.
pub fn affine_plane<I: VertexIndex>(order: usize) -> Result<Graph<I>, Error> {
    Plane::new(order, false)?.desarguesian()
}

/// The uncolored incidence graph of a Hall plane, a projective plane that is not Desarguesian.
///
/// The order is the square of a prime power, and at least 9.
///
/// ```
/// let plane: isotrace::Graph = isotrace::families::hall_plane(9)?;
/// assert_eq!(plane.vertex_count(), 2 * 91);
/// # Ok::<(), isotrace::Error>(())
/// ```
pub fn hall_plane<I: VertexIndex>(order: usize) -> Result<Graph<I>, Error> {
    let root = order.isqrt();
    require(root >= 3 && root * root == order, "the order of a Hall plane is a squared prime power, at least 9")?;
    let mut plane = Plane::new(order, true)?;
    let units = (0..root - 1).map(|exponent| plane.field.power(exponent * (root + 1)));
    let subfield = fallible::collect(units.chain([0]))?;
    for slope in (0..order).filter(|slope| !subfield.contains(slope)) {
        plane.add_slope(slope)?;
    }
    // Derivation: Baer subplanes cover the same vectors as the slopes left out, and replace them.
    for exponent in 0..=root {
        let scale = plane.field.power(exponent);
        let axis = fallible::collect(subfield.iter().map(|&element| plane.field.multiply(scale, element)))?;
        plane.add_parallel_class(fallible::collect(axis.iter().flat_map(|&x| axis.iter().map(move |&y| (x, y))))?)?;
    }
    plane.builder.build()
}

struct Plane<I> {
    field: Field,
    order: usize,
    projective: bool,
    builder: GraphBuilder<I>,
    next_line: usize,
    next_direction: usize,
}

impl<I: VertexIndex> Plane<I> {
    fn new(order: usize, projective: bool) -> Result<Self, Error> {
        let (affine_points, directions) = (product(&[order, order]), order.saturating_add(1));
        let points = affine_points.saturating_add(if projective { directions } else { 0 });
        let lines = product(&[order, directions]).saturating_add(projective.into());
        let builder = sized(points.saturating_add(lines), product(&[points, directions]))?;
        Ok(Self {
            field: Field::new(order)?,
            order,
            projective,
            builder,
            next_line: points,
            next_direction: affine_points,
        })
    }

    fn desarguesian(mut self) -> Result<Graph<I>, Error> {
        (0..self.order).try_for_each(|slope| self.add_slope(slope))?;
        self.add_parallel_class(fallible::collect((0..self.order).map(|y| (0, y)))?)?;
        self.builder.build()
    }

    fn add_slope(&mut self, slope: usize) -> Result<(), Error> {
        self.add_parallel_class(fallible::collect((0..self.order).map(|x| (x, self.field.multiply(slope, x))))?)
    }

    /// Adds the cosets of a subgroup as lines, and in a projective plane the point where they meet.
    fn add_parallel_class(&mut self, subgroup: Vec<(usize, usize)>) -> Result<(), Error> {
        let order = self.order;
        let mut covered = fallible::filled(order * order, false)?;
        for start in 0..covered.len() {
            if covered[start] {
                continue;
            }
            for &(x, y) in &subgroup {
                let point = self.field.add(start / order, x) * order + self.field.add(start % order, y);
                covered[point] = true;
                self.builder.add_edge(point, self.next_line)?;
            }
            if self.projective {
                self.builder.add_edge(self.next_direction, self.next_line)?;
            }
            self.next_line += 1;
        }
        if self.projective {
            let line_at_infinity = self.builder.vertex_count() - 1;
            self.builder.add_edge(self.next_direction, line_at_infinity)?;
            self.next_direction += 1;
        }
        Ok(())
    }
}
