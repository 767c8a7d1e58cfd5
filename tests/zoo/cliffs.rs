//! Kinds of graph that a solver can be hundreds of times too slow on, and that only the rules of `latest` suit.

use isotrace::{Graph, GraphBuilder, families::*};

fn build(directed: bool, colors: &[u32], edges: impl IntoIterator<Item = (usize, usize, u32)>) -> Graph {
    let start = if directed { GraphBuilder::directed } else { GraphBuilder::undirected };
    let mut builder = start(colors.len()).unwrap();
    edges.into_iter().for_each(|(from, to, color)| builder.add_colored_edge(from, to, color).unwrap());
    builder.build().unwrap().with_colors(colors).unwrap()
}

fn noise(seed: u64, bound: usize) -> Vec<usize> {
    random_labeling::<u32>(bound, seed).unwrap().new_of_old().iter().map(|&value| value as usize).collect()
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|high| (0..high).map(move |low| (low, high)))
}

fn ends(graph: &Graph) -> impl Iterator<Item = (usize, usize)> {
    graph.edges().map(|edge| (edge.from, edge.to))
}

fn induced(graph: &Graph, stays: impl Fn(usize) -> bool) -> Graph {
    let kept = Vec::from_iter((0..graph.vertex_count()).filter(|&vertex| stays(vertex)));
    let name = |vertex: usize| kept.binary_search(&vertex).ok();
    Graph::from_edges(kept.len(), ends(graph).filter_map(|(from, to)| name(from).zip(name(to)))).unwrap()
}

/// The same object as a matrix of two colors, with arcs both ways, with a vertex on each edge, with one on each
/// pair of the matrix, and with a chain of two on each arc.
pub fn encodings(graph: &Graph) -> [Graph; 5] {
    let (n, colors) = (graph.vertex_count(), graph.colors());
    let matrix = build(false, colors, pairs(n).map(|(a, b)| (a, b, 300 + u32::from(graph.has_edge(a, b)))));
    let arcs = build(true, colors, ends(graph).flat_map(|(from, to)| [(from, to, 0), (to, from, 0)]));
    let [cells, chains] = [(&matrix, 1), (&arcs, 2)].map(|(graph, length)| subdivided(graph, length));
    [matrix, arcs, subdivided(graph, 1), cells, chains]
}

/// Each edge or arc as an undirected path, whose inner vertices are colored by its color and their places.
fn subdivided(graph: &Graph, length: u32) -> Graph {
    let (mut colors, mut edges) = (graph.colors().to_vec(), Vec::new());
    for edge in graph.edges() {
        let inner = colors.len()..colors.len() + length as usize;
        edges.extend([edge.from].into_iter().chain(inner.clone()).zip(inner.chain([edge.to])).map(|(a, b)| (a, b, 0)));
        colors.extend((0..length).map(|place| 9 + edge.color + place));
    }
    build(false, &colors, edges)
}

/// The points of a Steiner triple system are the largest cliques of its block graph.
fn points_against_blocks() -> Graph {
    let blocks: Graph = switched_steiner_triple_system(33, 200, 1).unwrap();
    let common =
        |a: usize, b: usize| Vec::from_iter((0..176).filter(|&c| blocks.has_edge(a, c) && blocks.has_edge(b, c)));
    let mut points = Vec::from_iter(ends(&blocks).map(|(from, to)| {
        let around = common(from, to);
        let is_through = |&c: &usize| around.iter().filter(|&&d| blocks.has_edge(c, d)).count() >= 13;
        let mut point = Vec::from_iter(around.iter().copied().filter(is_through).chain([from, to]));
        point.sort_unstable();
        point
    }));
    points.sort_unstable();
    points.dedup();
    assert_eq!(points.len(), 33);
    let flags = points.iter().zip(176..).flat_map(|(through, point)| through.iter().map(move |&block| (block, point)));
    Graph::from_edges(209, flags).unwrap()
}

/// Paley's tournament on 7 vertices, doubled four times.
fn tournament() -> Graph {
    let (mut n, mut arcs) = (7, Vec::from_iter((0..7).flat_map(|a| [1, 2, 4].map(|step| (a, (a + step) % 7)))));
    for _ in 0..4 {
        arcs = arcs.into_iter().flat_map(|(a, b)| [(b, a), (a, n + b), (n + a, b), (n + a, n + b)]).collect();
        arcs.extend((0..n).flat_map(|v| [(v, n + v), (n + v, 2 * n), (2 * n, v)]));
        n = 2 * n + 1;
    }
    Graph::from_arcs(n, arcs).unwrap()
}

/// A cycle of twin classes of unequal size.
fn twins() -> Graph {
    let starts = Vec::from_iter((0..=2000).map(|v: usize| v / 4 * 8 + [0, 1, 2, 5][v % 4]));
    let class = |v: usize| starts[v % 2000]..starts[v % 2000 + 1];
    Graph::from_edges(4000, (0..2000).flat_map(|v| class(v).flat_map(move |a| class(v + 1).map(move |b| (a, b)))))
        .unwrap()
}

/// A cycle of hubs, each joined to all of a part. The parts have one size.
fn hung(parts: &[&Graph]) -> Graph {
    let (count, len) = (parts.len(), parts[0].vertex_count());
    let mut edges = Vec::from_iter((0..count).map(|hub| (hub, (hub + 1) % count)));
    for (hub, part) in parts.iter().enumerate() {
        let start = count + len * hub;
        edges.extend(ends(part).map(|(a, b)| (start + a, start + b)).chain((0..len).map(|v| (hub, start + v))));
    }
    Graph::from_edges(count * (len + 1), edges).unwrap()
}

/// A cycle of hubs, each joined to the first vertex of a copy.
fn hung_by_one(part: &Graph, count: usize) -> Graph {
    let first = |hub: usize| count + hub * part.vertex_count();
    let inside = (0..count).flat_map(|hub| ends(part).map(move |(a, b)| (first(hub) + a, first(hub) + b)));
    let spokes = (0..count).flat_map(|hub| [(hub, (hub + 1) % count), (hub, first(hub))]);
    Graph::from_edges(first(count), inside.chain(spokes)).unwrap()
}

/// The product with a cycle, or with an edge.
pub fn prism(graph: &Graph, length: usize) -> Graph {
    let (n, all) = (graph.vertex_count(), length * graph.vertex_count());
    let layers = (0..length).flat_map(|layer| ends(graph).map(move |(a, b)| (layer * n + a, layer * n + b)));
    let rungs = (0..if length == 2 { n } else { all }).map(|v| (v, (v + n) % all));
    Graph::from_edges(all, layers.chain(rungs)).unwrap()
}

pub fn line_graph(graph: &Graph) -> Graph {
    let ends = Vec::from_iter(ends(graph).map(<[usize; 2]>::from));
    let meeting = pairs(ends.len()).filter(|&(a, b)| ends[a].iter().any(|end| ends[b].contains(end)));
    Graph::from_edges(ends.len(), meeting).unwrap()
}

fn complement(graph: &Graph) -> Graph {
    let n = graph.vertex_count();
    Graph::from_edges(n, pairs(n).filter(|&(a, b)| !graph.has_edge(a, b))).unwrap()
}

/// The bipartite double.
pub fn cover(graph: &Graph) -> Graph {
    let n = graph.vertex_count();
    let edges =
        graph.edges().flat_map(|edge| [(edge.from, n + edge.to, edge.color), (edge.to, n + edge.from, edge.color)]);
    build(false, &graph.colors().repeat(2), edges)
}

/// Random equations a + b + c = 0, in which each variable is a directed cycle of its values, or an undirected one.
/// Adding 1 to every variable is the one symmetry modulo 3, and without arcs negation is another.
fn linear_system(variables: usize, prime: usize, directed: bool) -> Graph {
    let mut colors = Vec::from_iter((0..variables * prime).map(|value| (value / prime) as u32));
    let mut arcs =
        Vec::from_iter((0..colors.len()).map(|value| (value, value - value % prime + (value + 1) % prime, 0)));
    let orders = [1, 2, 3, 4, 5, 6].map(|seed| noise(seed, variables));
    for (number, scope) in orders.iter().flat_map(|order| order.chunks_exact(3)).enumerate() {
        for values in
            (0..prime * prime).map(|pair| [pair / prime, pair % prime, 2 * prime - pair / prime - pair % prime])
        {
            arcs.extend(
                scope.iter().zip(values).map(|(variable, value)| (colors.len(), variable * prime + value % prime, 0)),
            );
            colors.push((variables + number) as u32);
        }
    }
    build(directed, &colors, arcs)
}

/// A graph, the work that each vertex and edge may take, and the order as a product of powers, where that is known.
pub type Cliff = (Graph, u64, &'static [(u32, u32)]);

pub fn designs() -> Vec<Cliff> {
    let [plane, small_plane, signs] = [hall_plane(16), hall_plane(9), switched_hadamard(40, 3, 1)].map(Result::unwrap);
    let unpaired = Graph::from_edges(160, ends(&signs).filter(|(from, to)| from / 2 != to / 2)).unwrap();
    let [two_colors, ..] = encodings(&small_plane);
    let marked = Graph::from_edges(113, ends(&switched_hadamard(28, 3, 1).unwrap()).chain([(0, 112)])).unwrap();
    let one_marked = Vec::from_iter((0..722).map(|vertex| u32::from(vertex == 0)));
    vec![
        (cover(&switched_latin_square(19, 3, 1354).unwrap()).with_colors(&one_marked).unwrap(), 60, &[]),
        (prism(&small_plane, 2), 2000, &[(311_040, 1), (2, 1)]),
        (prism(&complement(&small_plane), 2), 900, &[(311_040, 1), (2, 1)]),
        (induced(&plane, |vertex| vertex != 40 && !plane.has_edge(40, vertex)), 4000, &[]),
        (induced(&plane, |vertex| vertex != 40), 4000, &[]),
        (induced(&unpaired, |vertex| vertex > 1), 2500, &[]),
        (induced(&switched_hadamard(28, 3, 1).unwrap(), |vertex| vertex > 0), 700, &[]),
        (prism(&switched_hadamard(32, 3, 1).unwrap(), 3), 900, &[]),
        (prism(&marked, 3), 2500, &[]),
        (cover(&two_colors), 600, &[(311_040, 1), (2, 1)]),
        (points_against_blocks(), 400, &[]),
        (tournament(), 80, &[(21, 1)]),
    ]
}

pub fn compositions() -> Vec<Cliff> {
    let rims = [5, 10].map(|length| Graph::from_edges(10, (0..10).map(|v| (v, v - v % length + (v + 1) % length))));
    let rims = Vec::from_iter(noise(1, 200).into_iter().map(|kind| rims[kind % 2].as_ref().unwrap()));
    let parity = [false, true].map(|twisted| cfi(&random_regular(12, 3, 1).unwrap(), twisted).unwrap());
    vec![
        (twins(), 40, &[(6, 1000), (1000, 1)]),
        (hung(&rims), 50, &[(20 * 200, 100)]),
        (hung(&[0, 0, 1, 0, 1, 1, 0].map(|twist| &parity[twist])), 150, &[]),
        (prism(&hung_by_one(&affine_plane(11).unwrap(), 7), 3), 120, &[]),
        (prism(&miyazaki(12, true).unwrap(), 3), 200, &[]),
        (cover(&random_regular(200, 60, 1).unwrap()), 120, &[(2, 1)]),
    ]
}

pub fn linear_systems() -> Vec<Cliff> {
    // Its cells have the sizes of a system, but it is dense and takes a search of one level.
    let lines = line_graph(&switched_latin_square(12, 0, 1).unwrap());
    let near = Vec::from_iter((0..lines.vertex_count()).map(|vertex| u32::from(lines.has_edge(0, vertex))));
    vec![
        (linear_system(3000, 2, true), 300, &[(1, 1)]),
        (linear_system(600, 3, true), 300, &[(3, 1)]),
        (linear_system(300, 3, false), 300, &[(6, 1)]),
        (linear_system(150, 5, true), 300, &[(1, 1)]),
        (linear_system(90, 7, true), 300, &[(1, 1)]),
        (lines.with_colors(&near).unwrap(), 30, &[]),
    ]
}
