//! What must hold of every input. The property tests and the fuzz targets both call these.
//!
//! A law panics if it is broken, and passes on the solver's errors.

use std::{
    collections::{BTreeMap, BTreeSet},
    iter,
};

use isotrace::{
    BigUint, Certificate, Error, Graph, GraphBuilder, Options, Permutation, PermutationGroup, Repeats, Scheme,
    SmallEdgeColoredGraph, SmallGraph, Solver, VertexIndex, check,
    families::random_labeling,
    format::{Format, ReadOptions, Reader, ThirdColumn, Writer},
};

pub const SCHEMES: [Scheme; 4] = [Scheme::Auto, Scheme::OneDim, Scheme::TwoDim, Scheme::Latest];

/// Keeps one exponential case from stalling a run.
const MAX_WORK: u64 = 30_000_000;

pub fn options(scheme: Scheme) -> Options {
    Options::default().scheme(scheme).max_work(MAX_WORK)
}

pub fn shuffled<I: VertexIndex>(graph: &Graph<I>, seed: u64) -> Graph<I> {
    graph.relabeled(&random_labeling(graph.vertex_count(), seed).unwrap()).unwrap()
}

/// A graph from (from, to, color) triples, which may repeat.
pub fn build(directed: bool, colors: &[u32], edges: impl IntoIterator<Item = (usize, usize, u32)>) -> Graph {
    let start = if directed { GraphBuilder::directed } else { GraphBuilder::undirected };
    let mut builder = start(colors.len()).unwrap().repeats(Repeats::Keep);
    edges.into_iter().for_each(|(from, to, color)| builder.add_colored_edge(from, to, color).unwrap());
    builder.build().unwrap().with_colors(colors).unwrap()
}

/// The same graph with the bits of each edge color inverted: it has the same group, but the small kernel cannot take it.
pub fn with_edge_colors(graph: &Graph) -> Graph {
    build(graph.is_directed(), graph.colors(), graph.edges().map(|edge| (edge.from, edge.to, !edge.color)))
}

/// All that no option may change, but for the scheme, which changes the form.
#[derive(Debug, PartialEq)]
pub struct Answers {
    pub form: Graph,
    pub order: BigUint,
    pub orbits: Vec<usize>,
}

fn indices<I: VertexIndex>(vertices: &[I]) -> Vec<usize> {
    vertices.iter().map(|vertex| vertex.index()).collect()
}

pub fn answers<I: VertexIndex>(solver: &mut Solver<I>, graph: &Graph<I>) -> Result<Answers, Error> {
    let form = solver.canonical_form(graph)?;
    assert_eq!(check::labeling(graph, form.labeling().new_of_old(), form.graph()), Ok(()));
    let form = form.graph().with_index()?;
    let group = solver.automorphisms(graph)?;
    Ok(Answers { form, order: group.order(), orbits: indices(group.orbits()) })
}

pub fn solve(graph: &Graph, options: Options) -> Result<Answers, Error> {
    answers(&mut Solver::new(options), graph)
}

pub fn verified(graph: &Graph, scheme: Scheme, seed: u64) -> Result<(), Error> {
    verified_as::<u32>(graph, scheme, seed)
}

pub fn verified_as<I: VertexIndex>(graph: &Graph, scheme: Scheme, seed: u64) -> Result<(), Error> {
    match check::verify(&graph.with_index::<I>()?, &options(scheme).seed(seed), 2, seed)?.counterexample() {
        Some(counterexample) => panic!("under {scheme}: {counterexample}"),
        None => Ok(()),
    }
}

/// The search finds the very leaf that the walk over the whole tree does. Tells whether that walk was short enough.
pub fn search_agrees_with_reference(graph: &Graph, scheme: Scheme) -> Result<bool, Error> {
    let Ok(expected) = check::reference_form(graph, &options(scheme).max_work(1 << 20)) else { return Ok(false) };
    assert_eq!(*Solver::new(options(scheme)).canonical_form(graph)?.graph(), expected, "under {scheme}");
    Ok(true)
}

/// Two graphs have equal forms exactly if a map is found, and the map is right. Tells whether they are isomorphic.
pub fn isomorphism_agrees_with_forms([a, b]: &[Graph; 2], scheme: Scheme, seed: u64) -> Result<bool, Error> {
    let (b, mut solver) = (shuffled(b, seed), Solver::new(options(scheme)));
    let same_form = solver.canonical_form(a)?.clone() == *solver.canonical_form(&b)?;
    let map = solver.isomorphism(a, &b)?;
    assert_eq!(map.is_some(), same_form);
    if let Some(map) = map {
        assert_eq!(check::labeling(a, map.new_of_old(), &b), Ok(()));
    }
    if let Ok(truth) = check::brute_force_isomorphic(a, &b) {
        assert_eq!(same_form, truth);
    }
    Ok(same_form)
}

/// `SmallGraph<N>` gives `Graph`'s form, and the general engine's group.
pub fn small_agrees_with_general<const N: usize>(graph: &Graph) -> Result<(), Error> {
    if graph.vertex_count() > N {
        assert!(SmallGraph::<N>::try_from(graph).is_err());
        return Ok(());
    }
    let small = SmallGraph::<N>::try_from(graph)?;
    let (form, group) = (small.canonical_form(), small.automorphisms());
    assert_eq!(small.relabeled(&small.canonical_labeling())?, form);
    assert_eq!(Graph::try_from(&form)?, solve(graph, options(Scheme::Auto))?.form);

    let order: BigUint = group.order().to_string().parse().unwrap();
    assert_eq!(group.order().to_u128(), u128::try_from(&order).ok());
    assert_eq!(group.orbit_count(), BTreeSet::from_iter(group.orbits()).len());
    let generators = group.generators().map(|images| indices(images).into_iter().enumerate());
    assert_eq!(check::group(&graph.with_index()?, &order, group.orbits(), generators), Ok(()));

    let general = solve(&with_edge_colors(graph), options(Scheme::Auto))?;
    assert_eq!((order, indices(group.orbits())), (general.order, general.orbits));
    Ok(())
}

/// `SmallEdgeColoredGraph` gives the form that `Graph` has under `latest`, and the group of the paper's algorithm.
pub fn edge_colored_agrees_with_general<const N: usize, const BITS: usize>(graph: &Graph) -> Result<(), Error> {
    let edges =
        BTreeMap::from_iter(graph.edges().map(|edge| ((edge.from, edge.to), edge.color.count_ones() ^ edge.color)));
    let edges = edges.into_iter().map(|((from, to), color)| (from, to, color % (1 << BITS)));
    let graph = build(graph.is_directed(), graph.colors(), edges);
    let Ok(small) = SmallEdgeColoredGraph::<N, BITS>::try_from(&graph) else {
        assert!(graph.vertex_count() > N);
        return Ok(());
    };
    let ((form, labeling), group) = (small.canonize_until(|_| false)?, small.automorphisms());
    assert_eq!(form, small.canonical_form());
    let form = build(graph.is_directed(), form.graph().colors(), form.edges());
    assert_eq!(check::labeling(&graph.with_index()?, labeling.new_of_old(), &form.with_index()?), Ok(()));
    assert_eq!(form, solve(&graph, options(Scheme::Latest))?.form);
    let general = solve(&graph, options(Scheme::OneDim))?;
    assert_eq!((group.order().to_string(), indices(group.orbits())), (general.order.to_string(), general.orbits));
    Ok(())
}

/// Under the given limits a solver gives the whole answer or a limit's error, and it stays usable either way.
pub fn limits_keep_the_answer(graph: &Graph, scheme: Scheme, limits: [usize; 3]) -> Result<(), Error> {
    let [sixteenths_of_sufficient, work, polls] = limits;
    let expected = solve(graph, options(scheme))?;
    let bytes = Solver::sufficient_bytes(graph) * sixteenths_of_sufficient / 16;
    let mut solver = Solver::new(options(scheme).max_bytes(bytes));
    match solver.canonical_form(graph) {
        Err(Error::MemoryLimit { .. }) if sixteenths_of_sufficient < 16 => {}
        form => {
            assert_eq!(*form?.graph(), expected.form);
            assert!(solver.stats().peak_bytes <= bytes, "{:?} under a budget of {bytes}", solver.stats());
        }
    }
    match answers(&mut solver, graph) {
        // Generators need room beyond the sufficient bytes.
        Err(Error::MemoryLimit { .. }) => {}
        found => assert_eq!(found?, expected),
    }

    match solve(graph, options(scheme).max_work(work as u64)) {
        Err(Error::WorkLimit { limit }) => assert_eq!(limit, work as u64),
        found => assert_eq!(found?, expected),
    }

    let mut solver = Solver::new(options(scheme));
    let mut stops = (0..).map(move |poll| poll == polls);
    solver.set_cancel_hook(move |_| stops.next() == Some(true));
    let found = match answers(&mut solver, graph) {
        Err(Error::Cancelled) => answers(&mut solver, graph),
        found => found,
    };
    assert_eq!(found?, expected);
    Ok(())
}

/// Whether the checker's own Schreier–Sims finds this order. Every permutation is a symmetry of the empty graph.
fn generate(generators: &[Permutation], degree: usize, order: &BigUint) -> Result<bool, Error> {
    let orbits = PermutationGroup::new(degree, generators)?.orbits()?;
    let moves = generators.iter().map(|generator| indices(generator.images()).into_iter().enumerate());
    match check::group(&Graph::from_edges(degree, [])?, order, &orbits, moves) {
        Ok(()) => Ok(true),
        Err(check::Fault::WrongOrder) => Ok(false),
        Err(fault) => panic!("{fault}"),
    }
}

/// The order, membership, stabilizers and strong generators of a group are right.
pub fn stabilizer_chain_is_right(generators: &[Permutation], probe: &Permutation) -> Result<(), Error> {
    let degree = probe.degree();
    let group = PermutationGroup::new(degree, generators)?;
    let order = group.order();
    assert!(generate(generators, degree, &order)?);

    let with_probe = [generators, std::slice::from_ref(probe)].concat();
    assert_eq!(group.contains(probe)?, generate(&with_probe, degree, &order)?);
    let word = generators.iter().try_fold(Permutation::identity(degree)?, |word, next| word.then(next))?;
    assert!(group.contains(&word)?);

    let fixes = |element: &Permutation, points: &[usize]| points.iter().all(|&p| element.images()[p].index() == p);
    let (base, mut strong) = (group.base(), group.strong_generators()?);
    assert_eq!(group.stabilizer(&base)?.order(), 1u32.into());
    for length in 0..=base.len().min(3) {
        strong.retain(|element| fixes(element, &base[..length]));
        assert!(generate(&strong, degree, &group.stabilizer(&base[..length])?.order())?);
    }

    let (points, mut above) = (indices(&probe.images()[..degree.min(3)]), group.stabilizer(&[])?);
    for (place, &point) in points.iter().enumerate() {
        let (orbits, below) = (above.orbits()?, group.stabilizer(&points[..=place])?);
        assert_eq!(below.order() * orbits.iter().filter(|&&least| least == orbits[point]).count(), above.order());
        for element in below.strong_generators()? {
            assert!(fixes(&element, &points[..=place]) && group.contains(&element)?);
        }
        above = below;
    }
    Ok(())
}

/// The graph comes back from its text, unless the writer refuses it. Tells whether it was written.
pub fn text_round_trips(graph: &Graph, format: Format) -> bool {
    let mut text = Vec::new();
    if Writer::new(format).write(graph, &mut text).is_err() {
        assert_eq!(text, b"");
        return false;
    }
    let options = ReadOptions::default().format(format).directed(graph.is_directed()).third_column(ThirdColumn::Color);
    let read: Result<Vec<Graph>, _> = Reader::from_bytes(&text, options).map(|r| r.map(|r| r.into_graph())).collect();
    let mut expected = graph.clone();
    if format == Format::Digraph6 && !graph.is_directed() {
        let arcs = |from| iter::repeat(from).zip(indices(graph.neighbors(from)));
        expected = Graph::from_arcs(graph.vertex_count(), (0..graph.vertex_count()).flat_map(arcs)).unwrap();
    }
    assert_eq!(read.unwrap(), [expected], "as {format}:\n{}", text.escape_ascii());
    true
}

pub fn certificate_round_trips(graph: &Graph, scheme: Scheme) -> Result<(), Error> {
    let mut solver = Solver::new(options(scheme));
    let form = solver.canonical_form(graph)?;
    let certificate = form.certificate()?;
    let stored = Certificate::from_bytes(certificate.as_bytes())?;
    assert_eq!((&stored, stored.scheme(), stored.hash128()), (&certificate, scheme, certificate.hash128()));
    assert_eq!(stored.to_graph()?, *form.graph());
    assert_eq!(solver.canonical_form(&stored.to_graph()?)?.certificate()?, certificate);
    Ok(())
}
