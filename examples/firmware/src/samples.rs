//! Graphs given by a rule, so that they take no memory until they are built.

use isotrace::{Error, SmallGraph};

/// A graph on the vertices `0..vertex_count`.
pub struct Sample {
    pub name: &'static str,
    pub vertex_count: usize,
    pub directed: bool,
    pub color: fn(usize) -> u32,
    /// For an undirected graph, it is enough that this holds in one direction.
    joins: fn(usize, usize) -> bool,
}

impl Sample {
    const fn plain(name: &'static str, vertex_count: usize, joins: fn(usize, usize) -> bool) -> Self {
        Self { name, vertex_count, directed: false, color: |_| 0, joins }
    }

    /// The graph in a type that needs no heap.
    pub fn to_small<const N: usize>(&self) -> Result<SmallGraph<N>, Error> {
        let start = if self.directed { SmallGraph::directed } else { SmallGraph::undirected };
        let mut graph = start(self.vertex_count)?;
        for from in 0..self.vertex_count {
            graph.set_color(from, (self.color)(from))?;
            self.neighbors(from).try_for_each(|to| graph.add_edge(from, to))?;
        }
        Ok(graph)
    }

    /// The heads of a vertex's arcs, or its greater neighbors.
    pub fn neighbors(&self, u: usize) -> impl Iterator<Item = usize> {
        let joins = self.joins;
        (0..self.vertex_count)
            .filter(move |&v| if self.directed { joins(u, v) } else { u < v && (joins(u, v) || joins(v, u)) })
    }
}

/// Whether one of the steps leads from `u` to `v` on a square torus.
fn on_torus(side: usize, steps: &[(usize, usize)], u: usize, v: usize) -> bool {
    steps.iter().any(|&(down, right)| v == (u / side + down) % side * side + (u + right) % side)
}

fn shrikhande(u: usize, v: usize) -> bool {
    on_torus(4, &[(0, 1), (1, 0), (1, 1)], u, v)
}

fn rook(u: usize, v: usize) -> bool {
    u / 4 == v / 4 || u % 4 == v % 4
}

/// Copies of the two strongly regular graphs on 16 vertices of degree 6, in turn.
fn strongly_regular_union(u: usize, v: usize) -> bool {
    u / 16 == v / 16 && [shrikhande, rook][u / 16 % 2](u % 16, v % 16)
}

fn paley<const PRIME: usize>(u: usize, v: usize) -> bool {
    (1..PRIME).any(|root| (u + root * root) % PRIME == v)
}

fn hypercube(u: usize, v: usize) -> bool {
    (u ^ v).is_power_of_two()
}

fn generalized_petersen<const RIM: usize, const STEP: usize>(u: usize, v: usize) -> bool {
    if u < RIM { v == (u + 1) % RIM || v == u + RIM } else { v == RIM + (u + STEP) % RIM }
}

/// Graphs for `SmallGraph<16>`.
pub const TINY: &[Sample] = &[
    Sample::plain("Petersen", 10, generalized_petersen::<5, 2>),
    Sample::plain("Shrikhande", 16, shrikhande),
    Sample {
        directed: true,
        color: |v| if v % 5 == 0 { u32::MAX } else { 7 },
        ..Sample::plain("colored de Bruijn digraph", 16, |u, v| v / 2 == u % 8)
    },
];

/// Graphs for larger sizes of `SmallGraph`.
pub const SMALL: &[Sample] = &[
    Sample::plain("Paley 29", 29, paley::<29>),
    Sample::plain("2 strongly regular graphs", 32, strongly_regular_union),
    Sample { directed: true, ..Sample::plain("Paley tournament 43", 43, paley::<43>) },
    Sample::plain("6-cube", 64, hypercube),
    Sample::plain("4 strongly regular graphs", 64, strongly_regular_union),
    Sample::plain("complete", 64, |_, _| true),
];

/// Graphs for `Graph<u8>`.
pub const LARGE: &[Sample] = &[
    Sample::plain("generalized Petersen 104, 25", 208, generalized_petersen::<104, 25>),
    Sample::plain("torus 15 x 15", 225, |u, v| on_torus(15, &[(0, 1), (1, 0)], u, v)),
    Sample::plain("binary tree", 255, |u, v| v > 0 && u == (v - 1) / 2),
    Sample {
        directed: true,
        color: |v| u32::from(v == 1),
        ..Sample::plain("squaring modulo 127", 127, |u, v| v == u * u % 127)
    },
];
