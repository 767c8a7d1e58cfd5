//! Every road to an answer gives the same one.

use std::cell::RefCell;

use isotrace::{Error, Options, Permutation, Scheme, Solver, VertexIndex, check, check::Graphs};
use proptest::prelude::*;

use crate::{cases::problems, for_all, laws::*};

#[track_caller]
fn changes_nothing(cases: u64, change: impl Fn(Options, u64) -> Options) {
    for_all(cases, problems(), |(graph, scheme), seed| {
        assert_eq!(solve(graph, change(options(*scheme), seed))?, solve(graph, options(*scheme))?);
        Ok(())
    });
}

#[test]
fn vector_and_portable_code() {
    changes_nothing(400, |options, _| options.portable(true));
}

#[test]
fn seeds() {
    changes_nothing(300, Options::seed);
}

#[test]
#[cfg(feature = "rayon")]
fn threads() {
    changes_nothing(200, |options, seed| options.threads(2 + seed as usize % 3));
}

#[test]
fn small_graph_and_graph() {
    for most in [17, 65] {
        for_all(300, Graphs::any(0..=most).edge_colors(false).parallel_edges(false).strategy(), |graph, _| {
            small_agrees_with_general::<8>(graph)?;
            small_agrees_with_general::<16>(graph)?;
            small_agrees_with_general::<33>(graph)?;
            small_agrees_with_general::<64>(graph)
        });
    }
}

#[test]
fn small_edge_colored_graph_and_graph() {
    for most in [17, 65] {
        for_all(300, Graphs::any(0..=most).strategy(), |graph, _| {
            edge_colored_agrees_with_general::<16, 2>(graph)?;
            edge_colored_agrees_with_general::<64, 8>(graph)
        });
    }
}

#[test]
fn budgets() {
    let sixteenths = prop_oneof![2 => Just(16usize), 1 => 0..16usize, 2 => 17..200usize];
    for_all(300, (problems(), sixteenths, 0..100_000usize, 0..3usize), |((graph, scheme), bytes, work, polls), _| {
        limits_keep_the_answer(graph, *scheme, [*bytes, *work, *polls])
    });
}

#[test]
fn known_automorphisms() {
    for_all(300, problems(), |(graph, scheme), seed| {
        let mut solver = Solver::new(options(*scheme));
        let expected = solver.canonical_form(graph)?.clone();
        let generators = solver.automorphisms(graph)?.generators();
        let mut known: Vec<Permutation> = generators.map(|g| g.to_permutation()).collect::<Result<_, _>>()?;
        assert_eq!(solver.canonical_form_with(graph, &known)?, &expected);

        // A subgroup, given by elements that the search would not have found.
        let n = graph.vertex_count();
        known = known.windows(2).step_by(1 + seed as usize % 3).map(|w| w[0].then(&w[1])).collect::<Result<_, _>>()?;
        known.push(Permutation::identity(n)?);
        assert_eq!(solver.canonical_form_with(graph, &known)?, &expected);

        if n >= 2 {
            let swap = Permutation::from_cycles(n, [[0, 1 + (seed >> 8) as usize % (n - 1)]])?;
            let is_true = check::automorphism(graph, swap.images()).is_ok();
            known.push(swap);
            match solver.canonical_form_with(graph, &known) {
                Err(Error::NotAnAutomorphism { index }) => assert!(!is_true && index == known.len() - 1),
                form => assert!(form? == &expected && is_true),
            }
        }
        Ok(())
    });
}

#[test]
fn schemes_find_the_same_group() {
    for_all(400, Graphs::any(0..=140).strategy(), |graph, _| {
        let expected = solve(graph, options(Scheme::Auto))?;
        for &scheme in &SCHEMES[1..if graph.vertex_count() < 40 { 3 } else { 2 }] {
            let mut solver = Solver::new(options(scheme));
            let group = solver.automorphisms(graph)?;
            assert_eq!(group.order(), expected.order, "under {scheme}");
            assert!(group.orbits().iter().map(|least| least.index()).eq(expected.orbits.iter().copied()));
        }
        Ok(())
    });
}

#[test]
fn a_reused_solver_and_a_new_one() {
    let solvers = SCHEMES.map(|scheme| RefCell::new(Solver::new(options(scheme))));
    for_all(300, problems(), |(graph, scheme), _| {
        let solver = &solvers[SCHEMES.iter().position(|other| other == scheme).unwrap()];
        assert_eq!(answers(&mut solver.borrow_mut(), graph)?, solve(graph, options(*scheme))?);
        Ok(())
    });
}
