//! Designs, matrices, tables and relations, each as a structure and as its usual graph.

use std::collections::{BTreeMap, BTreeSet};

use isotrace::{
    Graph, GraphBuilder, Label, families,
    structure::{Builder, Cycle, Kind, Oriented, Sequence, Set, Structure},
};
use xxhash_rust::xxh3::xxh3_64;

pub struct Object {
    /// Builds it from lists.
    pub structure: Box<dyn Fn() -> Structure>,
    pub graph: Graph,
}

type Named<T> = &'static [(&'static str, T)];

pub const KINDS: Named<Named<fn() -> Object>> = &[
    (
        "designs",
        &[
            ("triple system, 15 points", || design(15, triple_system(15))),
            ("triple system, 31 points", || design(31, triple_system(31))),
            ("Hall plane of order 9", || design(91, rows_of(&families::hall_plane(9).unwrap(), 91))),
            ("random, 10,000 triples", || design(5000, (0..10_000).map(|at| distinct::<3>(at, 5000)).collect())),
            ("Paley design, 83 points", || design(83, paley_rows(83))),
        ],
    ),
    (
        "matrices",
        &[
            ("random, 200 by 200", || matrix(200, (0..200).map(|row| random_row(row, 200)).collect())),
            ("random, 12 by 12", || matrix(12, (0..12).map(|row| random_row(row, 12)).collect())),
            ("sparse random, 2,000 by 2,000", || matrix(2000, (0..2000).map(|at| distinct::<8>(at, 2000)).collect())),
            ("nine tenths ones, 100 by 100", || valued_matrix(100, |noise| u32::from(noise % 10 > 0))),
            ("five values, 100 by 100", || valued_matrix(100, |noise| noise as u32 % 5)),
            ("regular, 30 by 30", || matrix(30, regular_rows(30, 15))),
            ("regular, 200 by 200", || matrix(200, regular_rows(200, 100))),
            ("sparse regular, 600 by 600", || matrix(600, regular_rows(600, 6))),
            ("Paley, 83 by 83", || matrix(83, paley_rows(83))),
        ],
    ),
    (
        "tables",
        &[
            ("quasigroup of order 7", || operation(latin_square(7))),
            ("quasigroup of order 40", || operation(latin_square(40))),
            ("group of order 64", || operation(group_table(64, true))),
            ("elementary group of order 64", || operation(group_table(64, false))),
            ("isotopy, order 6", || isotopy(latin_square(6))),
            ("isotopy, order 20", || isotopy(latin_square(20))),
            ("isotopy, group of order 32", || isotopy(group_table(32, true))),
        ],
    ),
    (
        "pairs",
        &[
            ("random, 10,000 points", || pairs(families::random_graph(10_000, 50_000, 1).unwrap())),
            ("random, 20 points", || pairs(families::random_graph(20, 60, 1).unwrap())),
            ("dense random, 300 points", || pairs(families::random_graph(300, 22_000, 1).unwrap())),
            ("labeled points, 10,000", || {
                let colors = Vec::from_iter((0..10_000).map(|point| noise(point, 0) as u32 % 10));
                pairs(families::random_graph(10_000, 15_000, 1).unwrap().with_colors(&colors).unwrap())
            }),
            ("random arcs, 10,000 points", || {
                pairs(arcs(&Vec::from_iter((0..10_000).map(|at| distinct::<5>(at, 10_000)))))
            }),
            ("cubic, 3,000 points", || pairs(families::random_regular(3000, 3, 1).unwrap())),
            ("torus, 50 by 60", || pairs(families::torus(&[50, 60]).unwrap())),
            ("Latin square graph, order 20", || pairs(families::switched_latin_square(20, 200, 1).unwrap())),
            ("Paley tournament, 83 points", || pairs(arcs(&paley_rows(83)))),
            ("regular digraph, 3,000 points", || pairs(arcs(&regular_rows(3000, 3)))),
        ],
    ),
];

/// Each has about as many items as it is told.
pub const GROWING: Named<fn(usize) -> Structure> = &[
    ("blocks", |size| Structure::of_blocks(size / 6, (0..size / 3).map(|block| picks::<3>(block, size / 6))).unwrap()),
    ("matrix", |size| {
        let (side, one) = (size.isqrt(), Label::integer(1).unwrap());
        let ones = (0..side).flat_map(|row| random_row(row, side).into_iter().map(move |column| (row, column)));
        Structure::of_matrix(side, side, ones.map(|(row, column)| (row, column, &one))).unwrap()
    }),
    ("table", |size| {
        let side = (size / 3).isqrt();
        Structure::new(side, Set((0..side * side).map(|at| ((at / side, at % side), noise(at, 0) % side)))).unwrap()
    }),
    ("pairs", |size| {
        Structure::new(size / 8, Set((0..size / 2).map(|at| Sequence(picks::<2>(at, size / 8))))).unwrap()
    }),
    ("cycle", |size| Structure::new(size, Cycle(0..size)).unwrap()),
    ("stereocenters", |size| {
        Structure::new(size / 4, Set((0..size / 4).map(|at| Oriented(picks::<4>(at, size / 4))))).unwrap()
    }),
    ("one oriented value", |size| Structure::new(size, Oriented(0..size)).unwrap()),
];

fn noise(seed: usize, counter: usize) -> usize {
    (xxh3_64(&((seed as u64) << 32 | counter as u64).to_le_bytes()) >> 33) as usize
}

fn picks<const N: usize>(seed: usize, bound: usize) -> [usize; N] {
    std::array::from_fn(|place| noise(seed, place) % bound)
}

/// Up to `N` numbers.
fn distinct<const N: usize>(seed: usize, bound: usize) -> Vec<usize> {
    BTreeSet::from(picks::<N>(seed, bound)).into_iter().collect()
}

/// The points, and then a vertex of the next color for each block.
fn incidence_graph(colors: impl Iterator<Item = u32>, blocks: &[Vec<usize>]) -> Graph {
    let mut colors = Vec::from_iter(colors);
    let points = colors.len();
    colors.resize(points + blocks.len(), colors[points - 1] + 1);
    let edges = blocks.iter().enumerate().flat_map(|(at, block)| block.iter().map(move |&point| (point, points + at)));
    Graph::from_edges(colors.len(), edges).unwrap().with_colors(&colors).unwrap()
}

fn design(points: usize, blocks: Vec<Vec<usize>>) -> Object {
    let graph = incidence_graph((0..points).map(|_| 0), &blocks);
    let build = move || Structure::of_blocks(points, blocks.iter().map(|block| block.iter().copied())).unwrap();
    Object { graph, structure: Box::new(build) }
}

fn matrix(columns: usize, rows: Vec<Vec<usize>>) -> Object {
    let ones = rows.iter().enumerate().flat_map(|(row, ones)| ones.iter().map(move |&column| (row, column, 1)));
    matrix_of_entries(rows.len(), columns, ones.collect())
}

fn valued_matrix(side: usize, entry: fn(usize) -> u32) -> Object {
    let entries = (0..side * side).map(|at| (at / side, at % side, entry(noise(at, 0))));
    matrix_of_entries(side, side, entries.filter(|entry| entry.2 > 0).collect())
}

/// The graph is bipartite, and has edge colors only if there are entries above 1.
fn matrix_of_entries(rows: usize, columns: usize, entries: Vec<(usize, usize, u32)>) -> Object {
    let mut builder = GraphBuilder::undirected(columns).unwrap();
    (0..rows).for_each(|_| _ = builder.add_vertex(1).unwrap());
    builder.extend(entries.iter().map(|&(row, column, entry)| (column, columns + row, entry - 1)));
    let labels = numbers();
    let build = move || {
        let entries = entries.iter().map(|&(row, column, entry)| (row, column, &labels[entry as usize]));
        Structure::of_matrix(rows, columns, entries).unwrap()
    };
    Object { structure: Box::new(build), graph: builder.build().unwrap() }
}

fn numbers() -> Vec<Label> {
    (0..10).map(|number| Label::integer(number).unwrap()).collect()
}

/// The graph has a vertex for each entry, and the color of an edge tells whether it leads to its row, column or value.
fn operation(table: Vec<Vec<usize>>) -> Object {
    let side = table.len();
    let entries = Vec::from_iter((0..side * side).map(|at| [at / side, at % side, table[at / side][at % side]]));
    let mut builder = GraphBuilder::undirected(side).unwrap();
    for entry in &entries {
        let (vertex, mut roles) = (builder.add_vertex(1).unwrap(), BTreeMap::new());
        (0..3).for_each(|role| *roles.entry(entry[role]).or_insert(0) |= 1 << role);
        roles.into_iter().for_each(|(point, color)| builder.add_colored_edge(point, vertex, color).unwrap());
    }
    let build = move || Structure::new(side, Set(entries.iter().map(|&[a, b, product]| ((a, b), product)))).unwrap();
    Object { structure: Box::new(build), graph: builder.build().unwrap() }
}

fn isotopy(table: Vec<Vec<usize>>) -> Object {
    let side = table.len();
    let cell = |row: usize, column: usize| vec![row, side + column, 2 * side + table[row][column]];
    let cells = Vec::from_iter((0..side * side).map(|at| cell(at / side, at % side)));
    let graph = incidence_graph((0..3 * side).map(|point| (point / side) as u32), &cells);
    Object { graph, structure: Box::new(move || Structure::new(3 * side, Set(cells.iter().map(Sequence))).unwrap()) }
}

fn pairs(graph: Graph) -> Object {
    let (ends, colors) = (Vec::from_iter(graph.edges().map(|edge| [edge.from, edge.to])), graph.colors().to_vec());
    let (kind, labels) = (if graph.is_directed() { Kind::Sequence } else { Kind::Set }, numbers());
    let build = move || {
        let mut builder = Builder::new(colors.len()).unwrap();
        for (point, &color) in colors.iter().enumerate().filter(|(_, color)| **color > 0) {
            builder.set_label(point, &labels[color as usize]).unwrap();
        }
        let pairs = Vec::from_iter(ends.iter().map(|ends| builder.container(kind, ends).unwrap()));
        builder.build(Set(pairs)).unwrap()
    };
    Object { structure: Box::new(build), graph }
}

fn arcs(rows: &[Vec<usize>]) -> Graph {
    let arcs = rows.iter().enumerate().flat_map(|(from, row)| row.iter().map(move |&to| (from, to)));
    Graph::from_arcs(rows.len(), arcs).unwrap()
}

fn rows_of(graph: &Graph, first: usize) -> Vec<Vec<usize>> {
    (first..graph.vertex_count())
        .map(|row| graph.neighbors(row).iter().map(|&point| point as usize).collect())
        .collect()
}

fn random_row(seed: usize, columns: usize) -> Vec<usize> {
    (0..columns).filter(|&column| noise(seed, column) % 2 == 1).collect()
}

/// The translates of the squares modulo a prime.
fn paley_rows(prime: usize) -> Vec<Vec<usize>> {
    (0..prime).map(|shift| (1..=prime / 2).map(|root| (root * root + shift) % prime).collect()).collect()
}

/// A band, mixed by swaps that keep the sums of all rows and columns.
fn regular_rows(side: usize, ones: usize) -> Vec<Vec<usize>> {
    let mut rows = Vec::from_iter((0..side).map(|row| Vec::from_iter((row..row + ones).map(|column| column % side))));
    for swap in 0..20 * side * ones {
        let ([a, b], [i, j]) = (picks(2 * swap, side), picks(2 * swap + 1, ones));
        if !rows[a].contains(&rows[b][j]) && !rows[b].contains(&rows[a][i]) {
            (rows[a][i], rows[b][j]) = (rows[b][j], rows[a][i]);
        }
    }
    rows
}

/// A random Steiner triple system, by Stinson's hill climbing.
fn triple_system(points: usize) -> Vec<Vec<usize>> {
    let (mut third, mut missing) = (vec![vec![None; points]; points], points * (points - 1) / 6);
    let put = |third: &mut [Vec<Option<usize>>], [a, b, c]: [usize; 3], is_in: bool| {
        for [x, y, z] in [[a, b, c], [b, c, a], [c, a, b]] {
            (third[x][y], third[y][x]) = (is_in.then_some(z), is_in.then_some(z));
        }
    };
    for [a, b, c] in (0..).map(|step| picks(step, points)) {
        if a != b && a != c && b != c && third[a][b].is_none() && third[a][c].is_none() {
            match third[b][c] {
                Some(other) => put(&mut third, [other, b, c], false),
                None => missing -= 1,
            }
            put(&mut third, [a, b, c], true);
            if missing == 0 {
                break;
            }
        }
    }
    let triples =
        (0..points * points).filter_map(|at| Some(vec![at / points, at % points, third[at / points][at % points]?]));
    triples.filter(|triple| triple.is_sorted()).collect()
}

/// Each row is a random matching between the columns and the symbols that they lack.
fn latin_square(side: usize) -> Vec<Vec<usize>> {
    let (mut rows, mut draws) = (Vec::<Vec<usize>>::new(), (0..).map(|draw| noise(side, draw) % side));
    while rows.len() < side {
        let mut holders = vec![None; side];
        for column in 0..side {
            let mut homeless = Some(column);
            while let Some(column) = homeless {
                let symbol = draws.find(|&symbol| rows.iter().all(|row| row[column] != symbol)).unwrap();
                homeless = holders[symbol].replace(column);
            }
        }
        rows.push((0..side).map(|column| holders.iter().position(|&holder| holder == Some(column)).unwrap()).collect());
    }
    rows
}

/// Bit vectors under addition. A twist adds bilinear forms of the upper bits to the lowest two, which gives class 2.
fn group_table(order: usize, is_twisted: bool) -> Vec<Vec<usize>> {
    let form = |seed: usize, a: usize, b: usize| {
        (2..8).filter(|bit| a >> bit & 1 == 1).map(|bit| (noise(seed, bit) & b & !3).count_ones()).sum::<u32>() as usize
            % 2
    };
    let product = |a, b| a ^ b ^ if is_twisted { form(0, a, b) + 2 * form(1, a, b) } else { 0 };
    (0..order).map(|a| (0..order).map(|b| product(a, b)).collect()).collect()
}
