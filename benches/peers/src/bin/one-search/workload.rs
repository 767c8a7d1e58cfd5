//! Seeded streams of molecules and small multigraphs.

use std::collections::BTreeMap;

use isotrace::{Error, Graph, GraphBuilder, Repeats, families::random_labeling};
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

type Generator = fn(&mut ChaCha8Rng) -> Result<Graph, Error>;

pub const WORKLOADS: [(&str, Generator); 7] = [
    ("molecules/skeletons", |random| molecule(random, 10..33, Detail::Atoms)),
    ("molecules/fragments", |random| molecule(random, 5..13, Detail::Bonds)),
    ("molecules/bond-orders", |random| molecule(random, 10..33, Detail::Bonds)),
    ("molecules/hydrogens", |random| molecule(random, 6..21, Detail::Hydrogens)),
    ("multigraphs/quartic", |random| multigraph(random, 4, 0, 1)),
    ("multigraphs/cubic-colored", |random| multigraph(random, 3, 2, 3)),
    ("multigraphs/quartic-colored", |random| multigraph(random, 4, 4, 2)),
];

/// That many graphs, each under a random labeling.
pub fn stream(generate: Generator, count: u64) -> Result<Vec<Graph>, Error> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let shuffled = |graph: Graph, seed| graph.relabeled(&random_labeling(graph.vertex_count(), seed)?);
    (0..count).map(|seed| shuffled(generate(&mut random)?, seed)).collect()
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Detail {
    Atoms,
    Bonds,
    Hydrogens,
}

/// An atom's color is its atomic number, and a bond's is its order less one.
#[derive(Default)]
struct Molecule {
    elements: Vec<u32>,
    free_valences: Vec<u32>,
    bonds: BTreeMap<(usize, usize), u32>,
}

impl Molecule {
    fn add_atom(&mut self, element: u32, valence: u32) -> usize {
        self.elements.push(element);
        self.free_valences.push(valence);
        self.elements.len() - 1
    }

    /// Adds a bond, or raises the order of the one that is there.
    fn bond(&mut self, a: usize, b: usize) {
        self.bonds.entry((a.min(b), a.max(b))).and_modify(|color| *color += 1).or_default();
        self.free_valences[a] -= 1;
        self.free_valences[b] -= 1;
    }
}

/// A tree of atoms and of rings of five or six, with so many heavy atoms or a few less, and some multiple bonds.
fn molecule(random: &mut ChaCha8Rng, sizes: std::ops::Range<usize>, detail: Detail) -> Result<Graph, Error> {
    const ELEMENTS: [(u32, u32); 10] = [(6, 4), (6, 4), (6, 4), (6, 4), (6, 4), (6, 4), (7, 3), (8, 2), (8, 2), (9, 1)];
    let (size, mut molecule) = (random.random_range(sizes), Molecule::default());
    while molecule.elements.len() < size {
        let first = molecule.elements.len();
        let open = Vec::from_iter((0..first).filter(|&atom| molecule.free_valences[atom] > 0));
        if first > 0 && open.is_empty() {
            break;
        }
        let ring = random.random_range(5..7);
        if first + ring <= size && random.random_bool(0.2) {
            (0..ring).for_each(|_| _ = molecule.add_atom(6, 4));
            (0..ring).for_each(|place| molecule.bond(first + place, first + (place + 1) % ring));
        } else {
            let (element, valence) = ELEMENTS[if first == 0 { 0 } else { random.random_range(0..ELEMENTS.len()) }];
            molecule.add_atom(element, valence);
        }
        if first > 0 {
            molecule.bond(open[random.random_range(0..open.len())], first);
        }
    }
    for (a, b) in Vec::from_iter(molecule.bonds.keys().copied()) {
        if detail >= Detail::Bonds
            && molecule.free_valences[a].min(molecule.free_valences[b]) > 0
            && random.random_bool(0.3)
        {
            molecule.bond(a, b);
        }
    }
    for atom in 0..molecule.elements.len() {
        while detail == Detail::Hydrogens && molecule.free_valences[atom] > 0 {
            let hydrogen = molecule.add_atom(1, 1);
            molecule.bond(atom, hydrogen);
        }
    }
    build(&molecule.elements, molecule.bonds.into_iter().map(|((a, b), color)| (a, b, color)))
}

/// Like a Feynman diagram: 4 to 10 vertices of one degree and some legs of two colors, with their half edges paired
/// at random. That gives loops and parallel edges.
fn multigraph(random: &mut ChaCha8Rng, degree: usize, legs: usize, edge_colors: u32) -> Result<Graph, Error> {
    let inner = 2 * random.random_range(2..6);
    let colors = Vec::from_iter((0..inner + legs).map(|vertex| if vertex < inner { 0 } else { 1 + vertex as u32 % 2 }));
    let mut ends = Vec::from_iter((0..inner * degree).map(|half| half / degree).chain(inner..inner + legs));
    ends.shuffle(random);
    build(&colors, ends.chunks(2).map(|pair| (pair[0], pair[1], random.random_range(0..edge_colors))))
}

fn build(colors: &[u32], edges: impl IntoIterator<Item = (usize, usize, u32)>) -> Result<Graph, Error> {
    let mut builder = GraphBuilder::undirected(colors.len())?.repeats(Repeats::Keep);
    edges.into_iter().try_for_each(|(from, to, color)| builder.add_colored_edge(from, to, color))?;
    builder.build()?.with_colors(colors)
}

/// The graph with the same group and no loops or parallel edges, for the tools that take none. A vertex's loops go
/// into its color, and the edges between two vertices become one, whose color is 0 for a lone edge of color 0.
pub fn merged(graph: &Graph) -> Result<Graph, Error> {
    let mut bundles = BTreeMap::<_, Vec<u32>>::new();
    graph.edges().for_each(|edge| bundles.entry((edge.from, edge.to)).or_default().push(edge.color));
    let vertices = Vec::from_iter(
        (0..)
            .zip(graph.colors())
            .map(|(vertex, &color)| (color, bundles.remove(&(vertex, vertex)).unwrap_or_default())),
    );
    let edge_colors = ranks(&Vec::from_iter(bundles.values().cloned().chain([vec![0]])));
    build(&ranks(&vertices), bundles.keys().zip(edge_colors).map(|(&(from, to), color)| (from, to, color)))
}

/// The place of each value among the distinct ones.
fn ranks<T: Ord>(values: &[T]) -> Vec<u32> {
    let distinct = std::collections::BTreeSet::from_iter(values);
    values.iter().map(|value| distinct.range::<&T, _>(..value).count() as u32).collect()
}
