//! Form and group from one search are those from two.

use isotrace::{
    BigUint, Error, Graph, Options, Permutation, PermutationGroup, Scheme, SmallEdgeColoredGraph, SmallGraph,
    SmallGroup, Solver, check::Graphs, families,
};

#[test]
fn in_every_scheme() -> Result<(), Error> {
    for (&scheme, most) in Scheme::ALL.iter().zip([160, 60, 24, 160]) {
        let (mut solver, mut compared) = (Solver::new(Options::default().scheme(scheme).max_work(1 << 21)), 0);
        for seed in 0..300 {
            let graph = Graphs::any(0..=most).sample(seed)?;
            let Ok((form, group)) = solver.form_and_group(&graph) else { continue };
            let (form, group) = (form.clone(), group.clone());
            assert_eq!(&graph.relabeled(form.labeling())?, form.graph());
            let Ok(alone) = solver.canonical_form(&graph) else { continue };
            let expected = graph.automorphisms()?;
            assert_eq!((&form, group.order(), group.orbits()), (alone, expected.order(), expected.orbits()));
            compared += 1;
        }
        assert!(compared > 270, "{scheme}: {compared}");
    }
    Ok(())
}

#[test]
fn edge_orbits_from_the_ends_are_those_of_all_its_generators() -> Result<(), Error> {
    let mut solver = Solver::default();
    for seed in 0..1000 {
        let graph = Graphs::any(0..=[8, 90][seed as usize % 2]).sample(seed)?;
        let group = solver.automorphisms(&graph)?;
        let orbits = group.edge_orbits_within(&graph, &Options::default(), |_| false)?;
        assert_eq!(orbits, group.edge_orbits(&graph)?, "{graph:?}");
    }
    Ok(())
}

#[test]
fn a_graph_whose_leaves_are_all_equivalent_is_searched_once() -> Result<(), Error> {
    let (torus, mut solver): (Graph, _) = (families::torus(&[20, 30])?, Solver::default());
    solver.canonical_form(&torus)?;
    let form = solver.stats().refinements;
    solver.form_and_group(&torus)?;
    assert!(solver.stats().refinements <= form, "{:?} against {form}", solver.stats());
    Ok(())
}

/// The order and the orbits are those of `1d`, which shares no search with the small kernel, and the generators give them.
fn assert_is_the_group(group: &SmallGroup<64>, graph: &Graph) -> Result<(), Error> {
    let mut solver = Solver::new(Options::default().scheme(Scheme::OneDim));
    let expected = solver.automorphisms(graph)?;
    assert_eq!(BigUint::from(group.order()), expected.order(), "{graph:?}");
    assert!(group.orbits().iter().map(|&least| u32::from(least)).eq(expected.orbits().iter().copied()));
    if group.order().to_u128().is_some_and(|order| order < 1 << 20) {
        let generators = group.generators().map(|images| Permutation::from_images(images.iter().map(|&v| v.into())));
        let generators: Vec<Permutation> = generators.collect::<Result<_, _>>()?;
        assert_eq!(PermutationGroup::new(graph.vertex_count(), &generators)?.order(), expected.order());
    }
    Ok(())
}

#[test]
fn in_the_small_types() -> Result<(), Error> {
    let samples =
        (0..1500).map(|seed| Graphs::any(0..=[12, 30, 64][seed as usize % 3]).parallel_edges(false).sample(seed));
    let designs = [families::projective_plane(4), families::switched_latin_square(6, 3, 1), families::hadamard(12)];
    let mut latest = Solver::new(Options::default().scheme(Scheme::Latest));
    for graph in samples.chain(designs) {
        let graph = graph?;
        if let Ok(small) = SmallGraph::<64>::try_from(&graph) {
            let (form, labeling, group) = small.form_and_group();
            assert_eq!((form, labeling), (small.canonical_form(), small.canonical_labeling()));
            assert_is_the_group(&group, &graph)?;
            assert_is_the_group(&small.automorphisms(), &graph)?;
        }
        if let Ok(small) = SmallEdgeColoredGraph::<64, 8>::try_from(&graph) {
            let (form, labeling, group) = small.form_and_group_until(|_| false)?;
            assert_eq!((form, labeling), small.canonize_until(|_| false)?);
            assert_eq!(&Graph::try_from(&form)?, latest.canonical_form(&graph)?.graph());
            assert_eq!(small.form_and_group().2.order(), group.order());
            assert_is_the_group(&group, &graph)?;
        }
    }
    Ok(())
}
