//! Groups whose orders are theorems.

use isotrace::{BigUint, Error, Graph, Options, Solver, check, families::*};

use crate::laws::{SCHEMES, build, shuffled};

pub fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

fn two_to(exponent: usize) -> BigUint {
    BigUint::from(1u32) << exponent
}

/// Checks the order and all else, with no work limit. The paper's schemes get the graphs that they solve quickly.
#[track_caller]
fn assert_order(graph: Result<Graph, Error>, order: impl Into<BigUint>) {
    let (graph, order) = (graph.unwrap(), order.into());
    for (scheme, most) in SCHEMES.into_iter().zip([usize::MAX, 120, 50]) {
        if graph.vertex_count() <= most {
            let options = Options::default().scheme(scheme);
            assert_eq!(Solver::new(options.clone()).automorphisms(&graph).unwrap().order(), order, "under {scheme}");
            if let Some(counterexample) = check::verify(&graph, &options, 2, 0).unwrap().counterexample() {
                panic!("under {scheme}: {counterexample}");
            }
        }
    }
    let frugal = Options::default().max_bytes(Solver::sufficient_bytes(&graph));
    assert!(Solver::new(frugal).canonical_form(&shuffled(&graph, 9)).unwrap() == &graph.canonical_form().unwrap());
}

fn union(parts: &[&Graph]) -> Graph {
    let (mut colors, mut edges) = (Vec::new(), Vec::new());
    for part in parts {
        edges.extend(part.edges().map(|edge| (colors.len() + edge.from, colors.len() + edge.to, edge.color)));
        colors.extend(part.colors());
    }
    build(false, &colors, edges)
}

/// The uncolored graph on `n` vertices that joins `low < high` if the rule holds.
fn by_rule(n: usize, rule: impl Fn(usize, usize) -> bool) -> Graph {
    let pairs = (0..n).flat_map(|high| (0..high).map(move |low| (low, high)));
    Graph::from_edges(n, pairs.filter(|&(low, high)| rule(low, high))).unwrap()
}

fn complement(graph: &Graph) -> Graph {
    by_rule(graph.vertex_count(), |low, high| !graph.has_edge(low, high))
}

/// Each vertex doubled, the two joined or not.
fn twinned(graph: &Graph, joined: bool) -> Graph {
    by_rule(2 * graph.vertex_count(), |a, b| if a / 2 == b / 2 { joined } else { graph.has_edge(a / 2, b / 2) })
}

/// A stalk with two leaves on each vertex.
fn with_cherries(graph: &Graph) -> Graph {
    let n = graph.vertex_count();
    by_rule(
        4 * n,
        |low, high| if high < n { graph.has_edge(low, high) } else { low == high % n + n * (high / n).min(2) - n },
    )
}

#[test]
fn elementary_graphs() {
    for n in [3, 8, 63, 64, 65, 100] {
        assert_order(complete(n), factorial(n));
        assert_order(Graph::from_edges(n, []), factorial(n));
        assert_order(star(n), factorial(n - 1));
        assert_order(path(n), 2u32);
        assert_order(cycle(n), 2 * n);
    }
    assert_order(complete(0), 1u32);
    for dimension in [3, 6, 7] {
        assert_order(hypercube(dimension), two_to(dimension) * factorial(dimension));
    }
    assert_order(grid(&[5, 5, 5]), 48u32);
    assert_order(grid(&[4, 9]), 4u32);
    assert_order(torus(&[9, 9]), 2 * 18 * 18u32);
    assert_order(torus(&[5, 6, 7]), 10 * 12 * 14u32);
}

#[test]
fn strongly_regular_graphs() {
    for n in [5, 8, 12] {
        assert_order(lattice(n), factorial(n).pow(2) * 2u32);
        assert_order(triangular(n), factorial(n));
    }
    for (prime, exponent) in [(13, 1), (5, 2), (3, 3), (43, 1), (3, 4), (101, 1), (5, 3)] {
        let q = usize::pow(prime, exponent);
        assert_order(paley(q), q * (q - 1) / 2 * exponent as usize);
    }
    // The translations of the square, the automorphisms of the cyclic group, and the three roles.
    for (n, totient) in [(5, 4), (6, 2), (7, 6), (9, 6), (12, 4)] {
        assert_order(latin_square(n), 6u32 * n as u32 * n as u32 * totient);
    }
}

#[test]
fn planes() {
    for (prime, exponent) in [(2, 1), (3, 1), (2, 2), (5, 1), (7, 1), (2, 3), (3, 2), (11, 1)] {
        let q = usize::pow(prime, exponent);
        let collineations = BigUint::from(q.pow(3) * (q.pow(3) - 1)) * (q * q - 1) * exponent;
        assert_order(projective_plane(q), &collineations * 2u32);
        assert_order(affine_plane(q), collineations / (q * q + q + 1));
    }
    assert_order(hall_plane(9), 311_040u32);
}

#[test]
fn hadamard_matrices() {
    // The groups of the matrices, doubled where a matrix is equivalent to its transpose.
    for (order, automorphisms) in [(8, 21_504u32), (12, 190_080), (16, 10_321_920), (20, 6840), (24, 12_144)] {
        assert_order(hadamard(order), 2 * automorphisms);
    }
}

#[test]
fn switching_finds_every_class_and_no_more() {
    fn classes(seeds: u64, make: impl Fn(u64) -> Result<Graph, Error>) -> usize {
        let forms = (0..seeds).map(|seed| shuffled(&make(seed).unwrap(), seed).canonical_form().unwrap());
        std::collections::BTreeSet::from_iter(forms).len()
    }
    // Five matrices of order 16, of which two are transposes, and three of order 20.
    assert_eq!(classes(60, |seed| switched_hadamard(16, seed as usize % 8, seed)), 4);
    assert_eq!(classes(30, |seed| switched_hadamard(20, seed as usize % 8, seed)), 3);
    assert_eq!(classes(30, |seed| switched_steiner_triple_system(13, 10, seed)), 2);
    assert_eq!(classes(100, |seed| switched_latin_square(5, 20, seed)), 2);
}

#[test]
fn parity_graphs() {
    for n in [4, 6, 10, 24] {
        let base: Graph = random_regular(n, 3, 1).unwrap().with_colors(&Vec::from_iter(0..n as u32)).unwrap();
        let [plain, twisted] = [false, true].map(|twisted| cfi(&base, twisted).unwrap());
        assert_eq!(plain.isomorphism(&twisted), Ok(None));
        // One swap for each cycle of a basis.
        let flips = two_to(n / 2 + 1);
        assert_order(Ok(union(&[&plain, &twisted, &plain])), flips.pow(3) * 2u32);
        assert_order(Ok(plain), flips.clone());
        assert_order(Ok(twisted), flips);
    }
    for twisted in [false, true] {
        assert_order(cfi(&complete(5).unwrap(), twisted), two_to(6) * 120u32);
        assert_order(cfi(&complement(&triangular(5).unwrap()), twisted), two_to(6) * 120u32);
    }
    for length in [1, 2, 5, 12] {
        assert_eq!(miyazaki::<u32>(length, false).unwrap().isomorphism(&miyazaki(length, true).unwrap()), Ok(None));
    }
}

/// With each segment and gadget in a color of its own, the group is the null space of the constraints.
#[test]
fn multipedes() {
    for (seed, (segments, constraints)) in (0..).zip([(8, 6), (12, 12), (20, 17), (30, 30), (30, 60), (60, 62)]) {
        let graph: Graph = multipede(segments, constraints, seed).unwrap();
        let mut basis: Vec<u64> = Vec::new();
        for gadget in (2 * segments..graph.vertex_count()).step_by(4) {
            let row: u64 = graph.neighbors(gadget).iter().map(|foot| 1 << (foot / 2)).sum();
            basis.extend(Some(basis.iter().fold(row, |row, pivot| row.min(row ^ pivot))).filter(|&rest| rest != 0));
        }
        let cell =
            |vertex: usize| if vertex < 2 * segments { vertex / 2 } else { segments + (vertex - 2 * segments) / 4 };
        let colors = Vec::from_iter((0..graph.vertex_count()).map(|vertex| cell(vertex) as u32));
        assert_order(graph.with_colors(&colors), two_to(segments - basis.len()));
    }
}

/// The lattice and Shrikhande graphs have the same parameters, and groups of order 1152 and 192.
#[test]
fn unions_and_joins_of_near_isomorphic_graphs() {
    let (rook, shrikhande) = (lattice(4).unwrap(), complement(&latin_square(4).unwrap()));
    for (rooks, others) in [(1, 1), (2, 1), (2, 2), (2, 3), (4, 5)] {
        let graph = union(&[vec![&rook; rooks], vec![&shrikhande; others]].concat());
        let wreath = |order: u32, count: usize| BigUint::from(order).pow(count as u32) * factorial(count);
        let order = wreath(1152, rooks) * wreath(192, others);
        assert_order(Ok(complement(&graph)), order.clone());
        assert_order(Ok(graph), order);
    }
}

#[test]
fn reductions_nested_in_each_other() {
    let (pentagon, rook) = (cycle(5).unwrap(), lattice(4).unwrap());
    let shrikhande = complement(&latin_square(4).unwrap());
    for joined in [false, true] {
        // Twins give 2^n, and then the cherries 2^2n.
        let dressed = |core: &Graph| with_cherries(&twinned(core, joined));
        let (small, first, second) = (dressed(&pentagon), dressed(&rook), dressed(&shrikhande));
        let small_order = two_to(15) * 10u32;
        let triple = complement(&union(&[&small, &small, &small]));
        let triple_order = small_order.pow(3) * 6u32;
        assert_order(Ok(complement(&union(&[&first, &second]))), two_to(96) * 1152u32 * 192u32);
        assert_order(Ok(union(&[&triple, &small, &triple])), triple_order.pow(2) * 2u32 * small_order);
        assert_order(Ok(with_cherries(&triple)), two_to(120) * triple_order);
    }
}

/// Cographs: unions and complements all the way down.
#[test]
fn deep_alternation_of_unions_and_complements() {
    let (mut graph, mut order) = (path(4).unwrap(), BigUint::from(2u32));
    for _ in 0..6 {
        (graph, order) = (complement(&union(&[&graph, &graph])), order.pow(2) * 2u32);
    }
    assert_order(Ok(graph), order);
    // A threshold graph, in which only the first two vertices are alike.
    assert_order(Ok(by_rule(300, |_, high| high % 2 == 1)), 2u32);
}
