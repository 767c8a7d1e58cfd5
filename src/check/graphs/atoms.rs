//! The graphs that recipes start from.
//!
//! Each takes a `sibling` number. Siblings have the same size and look alike to refinement where the family allows.

use alloc::vec::Vec;

use super::{
    ARCS, Draft, EDGE_COLORS, Step,
    compositions::joined,
    encodings::{array, equations},
};
use crate::{
    Graph,
    families::{self, Random},
};

type Atom = fn(&Step, usize) -> Option<Draft>;

const ATOMS: [Atom; 19] = [
    elementary,
    tree,
    random_graph,
    regular,
    orbital,
    orbital,
    circulant,
    cayley,
    mesh,
    strongly_regular,
    strongly_regular,
    cfi,
    cfi,
    multipede,
    plane,
    hadamard,
    array,
    equations,
    equations,
];

impl Step {
    /// One atom, or several siblings side by side or joined.
    pub(super) fn atoms(&self, code: usize, sibling: usize) -> Option<Draft> {
        let count = [1, 1, 1, 1, 1, 2, 2, 3][code % 8];
        let part = Self { room: self.room / count, ..*self };
        // Siblings are isomorphic as often as not, so that both the swap and its absence are tested.
        let number = |place: usize| if place == 0 { sibling } else { (code / 16) >> (place - 1) & 1 };
        (0..count).try_fold(Draft::default(), |whole, place| {
            let atom = self.pick(&ATOMS)(&part, number(place)).or_else(|| orbital(&part, number(place)))?;
            Some(if code & 8 == 0 { whole.union(&atom) } else { joined(&whole, &atom, true) })
        })
    }

    fn seed(&self, sibling: usize) -> u64 {
        (self.detail + 256 * sibling) as u64
    }

    /// One of the entries (vertices, parameters) that fit, which are listed by size.
    fn fitting<T: Copy>(&self, entries: &[(usize, T)]) -> Option<T> {
        let count = entries.partition_point(|entry| entry.0 <= self.room);
        entries[..count].get(self.size * count / 256).map(|entry| entry.1)
    }
}

fn elementary(step: &Step, _: usize) -> Option<Draft> {
    let n = step.scaled(1, step.room)?;
    let makers = [|n| Graph::from_edges(n, []), families::path, families::complete, families::star, families::cycle];
    Draft::of(makers[step.detail % makers.len()](n))
}

fn tree(step: &Step, sibling: usize) -> Option<Draft> {
    Draft::of(families::random_tree(step.scaled(1, step.room)?, step.seed(sibling)))
}

fn random_graph(step: &Step, sibling: usize) -> Option<Draft> {
    let n = step.scaled(1, step.room)?;
    let pairs = n * (n - 1) / 2;
    let edge_count = [n / 2, n, 2 * n, pairs / 2][step.detail % 4].min(pairs);
    Draft::of(families::random_graph(n, edge_count, step.seed(sibling)))
}

fn regular(step: &Step, sibling: usize) -> Option<Draft> {
    let n = 2 * step.scaled(2, step.room / 2)?;
    Draft::of(families::random_regular(
        n,
        [3, 2, 4, 3, 5, n.min(40) / 2][step.detail % 6].min(n - 1),
        step.seed(sibling),
    ))
}

/// A union of orbits on pairs of one or two random permutations: a small group that acts in any way at all.
fn orbital(step: &Step, sibling: usize) -> Option<Draft> {
    let n = step.scaled(2, step.room)?;
    let mut random = step.random();
    let (length, turns) = (2 + random.below(5), n - random.below(n.min(4)));
    let turn = |v: usize| if v / length < turns / length { v - v % length + (v + 1) % length } else { v };
    let mirror =
        |v: usize| if v / length < turns / length { v - v % length + (length - v % length) % length } else { v };
    let (mirrored, pairs) = (random.below(2) == 1, 1 + random.below(3 * n / length + 1));
    let mut draft = Draft { directed: step.allows(ARCS) && random.below(2) == 1, ..Draft::empty(n) };
    for place in 0..pairs {
        let (mut from, mut to) = (random.below(n), (random.below(n) + sibling * usize::from(place == 0)) % n);
        let color = random.below(2) as u32;
        for _ in 0..length {
            draft.edges.push((from, to, color));
            draft.edges.extend(mirrored.then(|| (mirror(from), mirror(to), color)));
            (from, to) = (turn(from), turn(to));
        }
    }
    Some(draft)
}

fn circulant(step: &Step, sibling: usize) -> Option<Draft> {
    let n = step.scaled(3, step.room)?;
    Some(cayley_graph(step, n, Random::new(step.seed(sibling)), |a, b| (a + b) % n))
}

/// A Cayley graph of a semidirect product of two cyclic groups: abelian, dihedral, Frobenius and others.
fn cayley(step: &Step, sibling: usize) -> Option<Draft> {
    let mut random = step.random();
    let top = 2 + random.below(3);
    let base = step.scaled(2, step.room / top)?;
    let roots: Vec<usize> = (1..base).filter(|root| root.pow(top as u32) % base == 1).collect();
    let root = roots[random.below(roots.len())];
    Some(cayley_graph(step, base * top, Random::new(step.seed(sibling)), |a, b| {
        (a % base + root.pow((a / base) as u32) * (b % base)) % base + (a / base + b / base) % top * base
    }))
}

fn cayley_graph(step: &Step, order: usize, mut random: Random, multiply: impl Fn(usize, usize) -> usize) -> Draft {
    let mut draft = Draft { directed: step.allows(ARCS) && step.detail & 1 == 1, ..Draft::empty(order) };
    for place in 0..[1, 2, 2, 3, 3, 4, order / 4, order / 2][step.detail / 2 % 8] {
        let generator = 1 + random.below(order - 1);
        let color = if step.allows(EDGE_COLORS) { place as u32 % 3 } else { 0 };
        draft.edges.extend((0..order).map(|element| (element, multiply(element, generator), color)));
    }
    draft
}

fn mesh(step: &Step, _: usize) -> Option<Draft> {
    let side = step.scaled(2, step.room.isqrt())?;
    Draft::of(match step.detail % 4 {
        0 => families::grid(&[side, side]),
        1 => families::torus(&[side, side]),
        2 => families::torus(&[side, (step.room / side).min(2 * side)]),
        _ => families::hypercube((side * side).ilog2() as usize),
    })
}

fn strongly_regular(step: &Step, sibling: usize) -> Option<Draft> {
    #[derive(Clone, Copy)]
    enum Kind {
        Paley(usize),
        Triangular(usize),
        Lattice(usize),
        Latin(usize),
        Steiner(usize),
        Chang,
    }
    use Kind::*;
    #[rustfmt::skip]
    let kind = step.fitting(&[
        (7, Paley(7)), (9, Paley(9)), (10, Triangular(5)), (11, Paley(11)), (13, Paley(13)), (16, Latin(4)),
        (16, Latin(4)), (25, Latin(5)), (26, Steiner(13)), (27, Paley(27)), (28, Chang), (28, Chang), (35, Steiner(15)),
        (36, Latin(6)), (49, Latin(7)), (49, Paley(49)), (57, Steiner(19)), (64, Latin(8)), (66, Triangular(12)),
        (70, Steiner(21)), (81, Latin(9)), (81, Lattice(9)), (81, Paley(81)), (100, Steiner(25)), (100, Latin(10)),
    ])?;
    // A few switches leave a small group, which is harder than a large one or none.
    let (switches, seed) = (step.detail % 4 + sibling, step.seed(sibling));
    Draft::of(match kind {
        Paley(q) => families::paley(q),
        Triangular(n) => families::triangular(n),
        Lattice(side) => families::lattice(side),
        Latin(order) => families::switched_latin_square(order, switches, seed),
        Steiner(points) => families::switched_steiner_triple_system(points, switches, seed),
        Chang => return chang(switches % 4),
    })
}

/// T(8), or one of the three Chang graphs: T(8) switched on the edges of 4 K2, C8 or C3 + C5.
fn chang(number: usize) -> Option<Draft> {
    let next = [[0, 1, 2, 3, 4, 5, 6, 7], [1, 0, 3, 2, 5, 4, 7, 6], [1, 2, 3, 4, 5, 6, 7, 0], [1, 2, 0, 4, 5, 6, 7, 3]];
    let pairs = (0..8).flat_map(|high| (0..high).map(move |low| (low, high)));
    let inside: Vec<bool> = pairs.map(|(low, high)| next[number][low] == high || next[number][high] == low).collect();
    Some(Draft::of(families::triangular(8))?.toggled(|a, b| inside[a] != inside[b]))
}

fn cfi(step: &Step, sibling: usize) -> Option<Draft> {
    let twisted = (step.detail + sibling) % 2 == 1;
    let half = step.scaled(1, step.room / 20)?;
    if half == 1 || step.detail & 6 == 6 {
        return Draft::of(families::miyazaki(half, twisted));
    }
    let colors: Vec<u32> = (0..2 * half as u32).map(|vertex| [0, vertex, vertex % 2][step.detail / 8 % 3]).collect();
    let base = families::random_regular(2 * half, 3, step.seed(0)).and_then(|base| base.with_colors(&colors));
    Draft::of(base.and_then(|base| families::cfi(&base, twisted)))
}

fn multipede(step: &Step, sibling: usize) -> Option<Draft> {
    let segments = step.scaled(3, step.room / 10)?;
    let constraints = segments * [3, 4, 6, 8][step.detail % 4] / 4;
    let mut draft = Draft::of(families::multipede(segments, constraints, step.seed(0)))?;
    let feet = 2 * segments;
    for (vertex, color) in draft.colors.iter_mut().enumerate() {
        let cell = if vertex < feet { vertex / 2 } else { segments + (vertex - feet) / 4 };
        *color = [0, cell, cell.min(segments), cell % 3][step.detail / 4 % 4] as u32;
    }
    // The sibling's first constraint asks for the other parity.
    let first_gadget = feet..feet + 4;
    draft
        .edges
        .iter_mut()
        .filter(|edge| edge.0 < 2 && first_gadget.contains(&edge.1))
        .for_each(|edge| edge.0 ^= sibling);
    Some(draft)
}

fn plane(step: &Step, sibling: usize) -> Option<Draft> {
    let order =
        step.fitting(&[(14, 2), (26, 3), (42, 4), (62, 5), (114, 7), (146, 8), (182, 9), (182, 9), (182, 9)])?;
    let mut draft = Draft::of(match (step.detail + sibling) % 4 {
        1..=3 if order == 9 => families::hall_plane(order),
        _ if step.detail % 4 == 3 => families::affine_plane(order),
        _ => families::projective_plane(order),
    })?;
    // Colors that tell points from lines, either way round, rule out the dualities.
    let points = draft.edges.last()?.0 + 1;
    let (point_color, line_color) = [(0, 0), (0, 1), (1, 0)][step.detail / 4 % 3];
    draft.colors[..points].fill(point_color);
    draft.colors[points..].fill(line_color);
    Some(draft)
}

fn hadamard(step: &Step, sibling: usize) -> Option<Draft> {
    let order = step.fitting(&[4, 8, 12, 16, 16, 20, 20, 24, 28, 32].map(|order| (4 * order, order)))?;
    let mut draft = Draft::of(families::switched_hadamard(order, step.detail % 8 + sibling, step.seed(sibling)))?;
    // The graph is also met without the edges between a row and its negative, and with rows and columns colored.
    if step.detail & 8 != 0 {
        draft.edges.retain(|edge| edge.0 / 2 != edge.1 / 2);
    }
    draft.colors[..2 * order].fill(u32::from(step.detail & 48 == 48));
    Some(draft)
}
