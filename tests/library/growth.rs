//! Counted work on small designs, and on many equal parts that two or more vertices hold.

use isotrace::{BigUint, Error, Graph, Options, Scheme, SmallEdgeColoredGraph, SmallGraph, Solver, families};

fn shuffled(graph: &Graph, seed: u64) -> Result<Graph, Error> {
    graph.relabeled(&families::random_labeling(graph.vertex_count(), seed)?)
}

/// Cycles of these lengths in turn, whose vertices are joined to the hubs in turn. A length of 2 is one edge.
fn cycles_on_hubs(hubs: usize, lengths: &[usize], count: usize) -> Result<Graph, Error> {
    let (mut edges, mut start) = (Vec::new(), hubs);
    for &length in lengths.iter().cycle().take(count) {
        edges.extend((0..length).map(|place| (start + place, place % hubs)));
        edges.extend((usize::from(length == 2)..length).map(|place| (start + place, start + (place + 1) % length)));
        start += length;
    }
    Graph::from_edges(start, edges)
}

/// A ring of hexagons, each entered and left at opposite vertices.
fn ring_of_hexagons(count: usize) -> Result<Graph, Error> {
    let sides = (0..6 * count).map(|vertex| (vertex, vertex - vertex % 6 + (vertex + 1) % 6));
    Graph::from_edges(6 * count, sides.chain((0..count).map(|ring| (6 * ring + 3, 6 * ((ring + 1) % count)))))
}

#[test]
fn thousands_of_equal_parts_take_a_bounded_number_of_passes() -> Result<(), Error> {
    let shapes: [fn(usize) -> Result<Graph, Error>; 5] = [
        |count| cycles_on_hubs(2, &[2], count),
        |count| cycles_on_hubs(2, &[4, 6, 8, 10], count),
        |count| cycles_on_hubs(3, &[3, 6, 9], count),
        |count| cycles_on_hubs(4, &[4, 8], count),
        ring_of_hexagons,
    ];
    let mut solver = Solver::new(Options::default().scheme(Scheme::Latest));
    for (place, shape) in shapes.into_iter().enumerate() {
        let graph = shape(2400)?;
        let (first, second) = (shuffled(&graph, 1)?, shuffled(&graph, 2)?);
        let form = solver.canonical_form(&first)?.clone();
        assert_eq!(solver.canonical_form(&second)?, &form);
        let form_work = solver.stats().work;
        let size = (graph.vertex_count() + graph.edge_count()) as u64;
        let group = solver.automorphisms(&first)?;
        group.edge_orbits_within(&first, &Options::default().max_work(50 * size), |_| false)?;
        assert_eq!(group.edge_orbits_within(&first, &Options::default(), |_| true), Err(Error::Cancelled));
        let group_work = solver.stats().work;
        assert!(solver.isomorphism(&first, &second)?.is_some());
        let costs = [form_work, group_work, solver.stats().work].map(|work| work / size);
        assert!(costs.iter().all(|&cost| cost < 250), "shape {place}: {costs:?} for each vertex and edge");
    }
    Ok(())
}

#[test]
fn parts_that_are_solved_apart_give_the_whole_group() -> Result<(), Error> {
    let factorial = |count: u32| (1..=count).product::<BigUint>();
    // Each cycle of length 2k has 2k symmetries that keep the hubs, and all turn together when those are exchanged.
    let order = factorial(200).pow(2) * BigUint::from(4u32 * 6).pow(200) * 2u32;
    assert_eq!(shuffled(&cycles_on_hubs(2, &[4, 6], 400)?, 1)?.automorphisms()?.order(), order);
    assert_eq!(shuffled(&cycles_on_hubs(2, &[2], 500)?, 1)?.automorphisms()?.order(), factorial(500) * 2u32);
    Ok(())
}

#[test]
fn a_latin_square_as_an_array_is_split_at_the_root() -> Result<(), Error> {
    let square = ["012345", "103254", "235410", "354021", "421503", "540132"];
    let entries = square.iter().flat_map(|row| row.bytes()).enumerate();
    let edges = entries.flat_map(|(place, symbol)| {
        [place / 6, 6 + place % 6, 12 + usize::from(symbol - b'0')].map(|line| (line, 18 + place))
    });
    let (graph, mut solver) = (Graph::from_edges(54, edges)?, Solver::new(Options::default().scheme(Scheme::Latest)));
    let order = Solver::new(Options::default().scheme(Scheme::OneDim)).automorphisms(&graph)?.order();
    for seed in 0..5 {
        assert_eq!(solver.form_and_group(&shuffled(&graph, seed)?)?.1.order(), order);
        assert!(solver.stats().refinements < 30, "{:?}", solver.stats());
    }
    Ok(())
}

#[test]
fn a_small_plane_takes_few_refinements_with_no_heap() -> Result<(), Error> {
    let mut solver = Solver::new(Options::default().scheme(Scheme::Latest));
    for seed in 0..5 {
        let plane = shuffled(&families::projective_plane(5)?, seed)?;
        let small = SmallGraph::<64>::try_from(&plane)?;
        assert_eq!(small.automorphisms_until(|done| done > 60)?.order().to_u128(), Some(744_000));
        let (form, _) = SmallEdgeColoredGraph::<64, 0>::from(small).canonize_until(|done| done > 60)?;

        // Both small types give what a solver gives under `latest`, though version 1 has another form.
        let (expected, mut certificate) = (solver.canonical_form(&plane)?, Vec::new());
        small.canonical_form().append_certificate(Scheme::Latest, &mut certificate)?;
        assert_eq!(
            (&Graph::try_from(&form)?, &certificate[..]),
            (expected.graph(), expected.certificate()?.as_bytes())
        );
        assert_ne!(*form.graph(), small.canonical_form());
    }
    Ok(())
}
