//! What the bounds on the finished graphs imply for the graphs on the way to them.
//!
//! Each vertex has the greatest degree when it is added, so those degrees never fall from one vertex to the next.

use core::ops::Range;

use super::Enumeration;
use crate::{Error, small::MAX_VERTICES};

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub vertex_count: usize,
    pub least_degree: usize,
    pub most_degree: usize,
    pub connected: bool,
    pub triangle_free: bool,
    pub square_free: bool,
    pub bipartite: bool,
    /// Whether it is plain from the numbers that no graph meets them.
    pub is_impossible: bool,
    /// By number of vertices: the least and most edges from which a finished graph can be reached.
    edges: [[u16; 2]; MAX_VERTICES + 1],
}

impl Bounds {
    pub fn new(wanted: &Enumeration, limit: usize) -> Result<Self, Error> {
        let Enumeration { vertex_count: count, connected, triangle_free, square_free, bipartite, .. } = *wanted;
        if count > limit.min(MAX_VERTICES) {
            return Err(Error::TooManyVertices { count, limit: limit.min(MAX_VERTICES) });
        }
        let edges = wanted.edges.ok_or(Error::Invalid { cause: "the range of edges ends before it starts" })?;
        let degree = wanted.degree.ok_or(Error::Invalid { cause: "the range of degrees ends before it starts" })?;

        let least_degree = degree.0.max(usize::from(connected && count > 1)).min(count);
        let most_degree = degree.1.min(count).saturating_sub(1);
        let spanning = if connected { count.saturating_sub(1) } else { 0 };
        let mut least = edges.0.max(spanning).max((count * least_degree).div_ceil(2));
        // Every edge of a bipartite graph has an end in the smaller side.
        let most_by_degree = if bipartite { count / 2 * most_degree } else { count * most_degree / 2 };
        let mut most = edges.1.saturating_sub(1).min(most_by_degree);
        let mut is_impossible = edges.1 == 0 || (count > 0 && (degree.1 == 0 || least_degree > most_degree));

        let mut by_count = [[0; 2]; MAX_VERTICES + 1];
        for len in (0..=count).rev() {
            let (extremal, widest) = (most_edges(wanted, len), most_degree.min(len.saturating_sub(1)));
            most = most.min(extremal);
            is_impossible |= least > most;
            by_count[len] = [least.min(most) as u16, most as u16];
            // The vertex that goes has at least the mean degree.
            (least, most) = (least.saturating_sub(widest), most.saturating_sub((2 * most).div_ceil(len.max(1))));
        }
        Ok(Self {
            vertex_count: count,
            least_degree,
            most_degree,
            connected,
            triangle_free,
            square_free,
            bipartite,
            is_impossible,
            edges: by_count,
        })
    }

    /// The degrees that the next vertex may have, after a graph with these numbers of vertices, edges and components,
    /// whose vertices lack so many edges in all to reach the least degree. Components count only where they matter.
    #[inline(always)]
    pub fn next_degrees(&self, len: usize, edges: usize, components: usize, lacking: usize) -> Range<usize> {
        let (to_come, [least, most]) = (self.vertex_count - len, self.edges[len + 1].map(usize::from));
        let spare = usize::from(self.edges[self.vertex_count][1]).saturating_sub(edges);
        let joining = if self.connected { components + to_come - 1 } else { 0 };
        if lacking.max(joining) > spare.min(to_come * self.most_degree) {
            return 0..0;
        }
        let start = least.saturating_sub(edges).max((self.least_degree + 1).saturating_sub(to_come));
        start..1 + most.saturating_sub(edges).min(spare / to_come).min(self.most_degree)
    }
}

/// No graph on `len` vertices has more edges without a cycle that is not wanted.
fn most_edges(wanted: &Enumeration, len: usize) -> usize {
    let no_triangle = wanted.triangle_free || wanted.bipartite;
    // Mantel's theorem.
    let most = if no_triangle { len * len / 4 } else { len * len.saturating_sub(1) / 2 };
    // Without a square, no two paths of two edges have the same ends; without a triangle too, those are not joined.
    // Such paths are fewest where the degrees are even.
    let paths_fit = |edges: usize| {
        let (degree, higher) = (2 * edges / len.max(1), 2 * edges % len.max(1));
        let paths = len * (degree * degree.saturating_sub(1) / 2) + higher * degree;
        paths + if no_triangle { edges } else { 0 } <= len * len.saturating_sub(1) / 2
    };
    if wanted.square_free { (1..=most).take_while(|&edges| paths_fit(edges)).count() } else { most }
}
