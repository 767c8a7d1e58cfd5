//! Random graphs whose groups have factors of every kind inside each other.

use std::collections::BTreeSet;

use isotrace::{Automorphisms, Graph, GraphBuilder};
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

/// A graph that a larger one is joined to at its vertex 0.
#[derive(Clone)]
struct Piece {
    len: usize,
    edges: Vec<(usize, usize)>,
}

impl Piece {
    /// Adds a copy of another piece, and returns the number of its first vertex.
    fn append(&mut self, other: &Self) -> usize {
        let start = self.len;
        self.edges.extend(other.edges.iter().map(|&(u, v)| (start + u, start + v)));
        self.len += other.len;
        start
    }
}

/// A frame with equal pieces on all its vertices, or several such frames on one hub.
fn piece(depth: usize, rng: &mut ChaCha8Rng) -> Piece {
    let mut whole = Piece { len: 1, edges: Vec::new() };
    for _ in 0..if depth == 0 { 0 } else { rng.random_range(1..=2) } {
        let (inner, count) = (piece(rng.random_range(0..depth), rng), rng.random_range(1..=5));
        let steps: &[usize] = [&[][..], &[], &[1], &[1, 2]][rng.random_range(0..4)];
        let ends: Vec<usize> = (0..count).map(|_| whole.append(&inner)).collect();
        whole.edges.extend(ends.iter().map(|&end| (0, end)));
        let is_subdivided = rng.random_ratio(1, 4);
        for (place, step) in (0..count).flat_map(|place| steps.iter().map(move |step| (place, step))) {
            let mut from = ends[place];
            if is_subdivided {
                whole.edges.push((from, whole.len));
                (from, whole.len) = (whole.len, whole.len + 1);
            }
            whole.edges.push((from, ends[(place + step) % count]));
        }
    }
    whole
}

/// A graph of nested symmetries, numbered at random. Vertices of colors of their own pad it past the small kernel.
pub fn nested(seed: u64, depth: usize) -> Graph {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let Piece { len, edges } = piece(depth, rng);
    let mut names: Vec<usize> = (0..len + if rng.random_ratio(3, 4) { 65 } else { 0 }).collect();
    if rng.random_ratio(4, 5) {
        names.shuffle(rng);
    }
    let mut builder = GraphBuilder::undirected(names.len()).unwrap();
    let edges = edges.iter().filter(|(u, v)| u != v).map(|&(u, v)| (u.min(v), u.max(v)));
    BTreeSet::from_iter(edges).into_iter().for_each(|(u, v)| builder.add_edge(names[u], names[v]).unwrap());
    (len..names.len()).for_each(|extra| builder.set_color(names[extra], extra as u32).unwrap());
    builder.build().unwrap()
}

/// Each automorphism as its list of images.
pub type Elements = BTreeSet<Vec<u32>>;

/// Adds all products with these generators.
pub fn close(elements: &mut Elements, generators: &[Vec<u32>]) {
    let mut fresh: Vec<Vec<u32>> = elements.iter().cloned().collect();
    while let Some(element) = fresh.pop() {
        for generator in generators {
            let product: Vec<u32> = element.iter().map(|&image| generator[image as usize]).collect();
            if elements.insert(product.clone()) {
                fresh.push(product);
            }
        }
    }
}

pub fn elements(group: &Automorphisms) -> Elements {
    let generators: Vec<_> = group.generators().map(|own| own.to_permutation().unwrap().images().to_vec()).collect();
    let mut elements = Elements::from([(0..group.orbits().len() as u32).collect()]);
    close(&mut elements, &generators);
    assert_eq!(group.order(), elements.len().into());
    elements
}
