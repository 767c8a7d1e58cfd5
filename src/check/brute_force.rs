//! The naive oracle: try every map, one vertex at a time, with no refinement.

use alloc::vec::Vec;

use super::order::Classes;
use crate::{Error, Graph, VertexIndex, fallible};

/// Also the bound on the depth of the recursion.
pub(super) const MAX_VERTICES: usize = 12;

/// The order of the automorphism group, and the least vertex of each vertex's orbit.
///
/// ```
/// let path: isotrace::Graph = isotrace::families::path(4)?;
/// assert_eq!(isotrace::check::brute_force_group(&path)?, (2, vec![0, 1, 1, 0]));
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// If the graph has more than 12 vertices.
pub fn brute_force_group<I: VertexIndex>(graph: &Graph<I>) -> Result<(u64, Vec<I>), Error> {
    let matrix = Matrix::new(graph)?;
    let n = matrix.colors.len();
    let (mut order, mut orbits) = (1, Classes::new(n)?);
    // Orbit and stabilizer: find the images of each vertex while all before it stay fixed.
    // The maps found on the way generate the group.
    for vertex in 0..n {
        let mut image_count = 0;
        for image in vertex..n {
            let allowed = |from: usize, to: usize| from > vertex || to == if from == vertex { image } else { from };
            let mut images = [0; MAX_VERTICES];
            if matrix.extends(&matrix, &allowed, &mut images, 0) {
                image_count += 1;
                (0..n).for_each(|from| _ = orbits.join(from, images[from]));
            }
        }
        order *= image_count;
    }
    Ok((order, fallible::collect((0..n).map(|vertex| I::new(orbits.least(vertex))))?))
}

/// Whether the graphs are isomorphic.
///
/// # Errors
/// If one has more than 12 vertices.
pub fn brute_force_isomorphic<I: VertexIndex>(a: &Graph<I>, b: &Graph<I>) -> Result<bool, Error> {
    let (first, second) = (Matrix::new(a)?, Matrix::new(b)?);
    let same_kind = (a.is_directed(), a.vertex_count()) == (b.is_directed(), b.vertex_count());
    Ok(same_kind
        && first.census() == second.census()
        && first.extends(&second, &|_, _| true, &mut [0; MAX_VERTICES], 0))
}

struct Matrix<'a> {
    colors: &'a [u32],
    degrees: [usize; MAX_VERTICES],
    /// The colors of the edges from one vertex to another, ascending.
    entries: [[Vec<u32>; MAX_VERTICES]; MAX_VERTICES],
}

impl<'a> Matrix<'a> {
    fn new<I: VertexIndex>(graph: &'a Graph<I>) -> Result<Self, Error> {
        if graph.vertex_count() > MAX_VERTICES {
            return Err(Error::TooManyVertices { count: graph.vertex_count(), limit: MAX_VERTICES });
        }
        let mut matrix = Self { colors: graph.colors(), degrees: [0; MAX_VERTICES], entries: Default::default() };
        for edge in graph.edges() {
            matrix.degrees[edge.from] += 1;
            matrix.degrees[edge.to] += 1;
            fallible::push(&mut matrix.entries[edge.from][edge.to], edge.color)?;
            if !graph.is_directed() && edge.from != edge.to {
                fallible::push(&mut matrix.entries[edge.to][edge.from], edge.color)?;
            }
        }
        Ok(matrix)
    }

    /// The (color, degree) of each vertex, ascending.
    fn census(&self) -> [(u32, usize); MAX_VERTICES] {
        let mut census = [(0, 0); MAX_VERTICES];
        self.colors.iter().enumerate().for_each(|(vertex, &color)| census[vertex] = (color, self.degrees[vertex]));
        census.sort_unstable();
        census
    }

    /// Whether the images before `next` extend to an isomorphism that sends each vertex to an allowed image.
    fn extends(
        &self,
        other: &Self,
        allowed: &impl Fn(usize, usize) -> bool,
        images: &mut [usize],
        next: usize,
    ) -> bool {
        next == self.colors.len()
            || (0..self.colors.len()).any(|image| {
                images[next] = image;
                allowed(next, image)
                    && !images[..next].contains(&image)
                    && (self.colors[next], self.degrees[next]) == (other.colors[image], other.degrees[image])
                    && (0..=next).all(|vertex| {
                        self.entries[vertex][next] == other.entries[images[vertex]][image]
                            && self.entries[next][vertex] == other.entries[image][images[vertex]]
                    })
                    && self.extends(other, allowed, images, next + 1)
            })
    }
}
