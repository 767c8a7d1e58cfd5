//! Graphs that between them reach every part of the solver.

use isotrace::{Edge, Error, Graph, GraphBuilder, Repeats, families::*};

/// The graph on `n` vertices with the edges that `colors` lists for each pair.
fn by_rule<T: IntoIterator<Item = u32>>(n: usize, directed: bool, colors: impl Fn(usize, usize) -> T) -> Graph {
    let builder = if directed { GraphBuilder::directed(n) } else { GraphBuilder::undirected(n) };
    let mut builder = builder.unwrap().repeats(Repeats::Keep);
    for (u, v) in (0..n).flat_map(|u| (if directed { 0 } else { u }..n).map(move |v| (u, v))) {
        colors(u, v).into_iter().for_each(|color| builder.add_colored_edge(u, v, color).unwrap());
    }
    builder.build().unwrap()
}

fn plain(n: usize, joined: impl Fn(usize, usize) -> bool) -> Graph {
    by_rule(n, false, |u, v| (u != v && joined(u, v)).then_some(0))
}

fn digraph(n: usize, joined: impl Fn(usize, usize) -> bool) -> Graph {
    by_rule(n, true, |u, v| joined(u, v).then_some(0))
}

pub fn union(parts: &[&Graph]) -> Graph {
    let mut builder = GraphBuilder::undirected(0).unwrap();
    for part in parts {
        let first = builder.vertex_count();
        part.colors().iter().for_each(|&color| _ = builder.add_vertex(color).unwrap());
        for Edge { from, to, color, .. } in part.edges() {
            builder.add_colored_edge(first + from, first + to, color).unwrap();
        }
    }
    builder.build().unwrap()
}

fn complement(graph: &Graph) -> Graph {
    plain(graph.vertex_count(), |u, v| !graph.has_edge(u, v))
}

fn colored(graph: Graph, color: impl Fn(usize) -> u32) -> Graph {
    let colors: Vec<u32> = (0..graph.vertex_count()).map(color).collect();
    graph.with_colors(&colors).unwrap()
}

/// Each graph with a one-word name.
pub fn graphs() -> Result<Vec<(&'static str, Graph)>, Error> {
    let rook = lattice(4)?;
    let shrikhande = plain(16, |u, v| {
        matches!(((v / 4 + 4 - u / 4) % 4, (v + 4 - u % 4) % 4), (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3))
    });
    let cubic: Graph = random_regular(36, 3, 1)?;
    let (ring, sparse): (Graph, Graph) = (cycle(35)?, random_regular(70, 3, 2)?);
    let square = |prime: usize, u: usize, v: usize| (1..prime).any(|root| (u + root * root) % prime == v);
    let step = |u: usize, v: usize| (v + 72 - u) % 72;
    let arc_colors = |u, v| (0..4).filter(move |&color| [1, 5, 5, 0][color as usize] == step(u, v));
    let two_cubics_joined = plain(72, |u, v| u / 36 != v / 36 || cubic.has_edge(u % 36, v % 36));
    // A hexagon, each vertex of which is joined to all of a rook's or a Shrikhande graph.
    let hung_parts = |u: usize, v: usize| match (u / 16, v / 16) {
        (6, 6) => matches!(v - u, 1 | 5),
        (part, 6) => part == v % 16,
        (part, other) => part == other && [&rook, &shrikhande, &shrikhande][part % 3].has_edge(u % 16, v % 16),
    };
    Ok(vec![
        // The small kernel.
        ("null", Graph::from_edges(0, [])?),
        ("loop", Graph::from_edges(1, [(0, 0)])?),
        ("small-random", random_graph(10, 20, 1)?),
        ("small-cubic", random_regular(16, 3, 1)?),
        ("small-colored", colored(hypercube(4)?, |v| [0, 9, u32::MAX][v % 3])),
        ("small-strongly-regular", switched_latin_square(5, 9, 1)?),
        ("small-tournament", digraph(19, |u, v| square(19, u, v))),
        ("small-digraph", digraph(32, |u, v| v / 2 == u % 16)),
        ("small-union", union(&[&rook, &shrikhande, &rook])),
        ("small-miyazaki", miyazaki(3, true)?),
        ("small-tree", random_tree(64, 1)?),
        // The general engine, on each kind of graph.
        ("random", random_graph(80, 240, 1)?),
        ("dense-random", random_graph(66, 1000, 1)?),
        ("cubic", sparse.clone()),
        ("torus", torus(&[9, 9])?),
        ("colored", colored(hypercube(7)?, |v| if v % 127 == 0 { 5 } else { 2 })),
        ("tournament", digraph(67, |u, v| square(67, u, v))),
        ("digraph", digraph(81, |u, v| v / 3 == u % 27)),
        ("edge-colors", by_rule(12, false, |u, v| (u < v).then_some([7, 0, u32::MAX][(u * v + u + v) % 3]))),
        ("parallel-edges", by_rule(72, false, |u, v| vec![0; usize::from(step(u, v) % 70 == 1) * (1 + u % 3)])),
        ("colored-arcs", by_rule(72, true, arc_colors)),
        // The reductions.
        ("edgeless", Graph::from_edges(70, [])?),
        ("complete", complete(66)?),
        ("tree", random_tree(120, 1)?),
        ("pendant-trees", plain(105, |u, v| ring.has_edge(u, v) || (v >= 35 && u == (v - 35) / 2 * 2))),
        ("functional-digraph", digraph(101, |u, v| v == u * u % 101)),
        ("twins", plain(72, |u, v| cubic.has_edge(u / 2, v / 2) || (u / 2 == v / 2 && u < 20))),
        ("components", union(&[&shrikhande, &sparse, &rook, &ring, &shrikhande])),
        ("complement", complement(&sparse)),
        ("join", complement(&union(&[&cubic, &ring]))),
        ("joined-cells", colored(two_cubics_joined, |v| v as u32 / 36)),
        ("hung-parts", plain(102, hung_parts)),
        ("cfi", cfi(&random_regular(10, 3, 1)?, true)?),
        ("miyazaki", miyazaki(5, false)?),
        ("multipede", multipede(12, 20, 1)?),
        // The stronger invariants.
        ("projective-plane", projective_plane(7)?),
        ("hall-plane", hall_plane(9)?),
        ("affine-plane", affine_plane(7)?),
        ("hadamard", hadamard(20)?),
        ("switched-hadamard", switched_hadamard(24, 5, 1)?),
        ("steiner", switched_steiner_triple_system(21, 20, 1)?),
        ("latin", switched_latin_square(9, 20, 1)?),
        ("paley", paley(73)?),
    ])
}
