//! Bad input, limits and refused allocations end a call with an error.

use std::time::Duration;

use isotrace::{
    Certificate, Error, Graph, Label, Options, Solver,
    action::Action,
    families,
    structure::{Bag, Builder, Cycle, MAX_DEPTH, Oriented, ReversibleCycle, Set, Structure},
};

use crate::{
    allocator::{refuse_each, watch},
    order,
};

#[test]
fn nesting_has_a_limit_and_sharing_costs_once() {
    let mut builder = Builder::new(2).unwrap();
    let mut value = builder.add(Set([0, 1])).unwrap();
    for _ in 1..MAX_DEPTH {
        value = builder.add((value, value)).unwrap();
    }
    assert!(matches!(builder.add((value,)), Err(Error::Invalid { .. })));
    let structure = builder.build(value).unwrap();
    assert_eq!((structure.values().len(), order(&structure)), (2 + MAX_DEPTH, 2u32.into()));
    let certificate = structure.certificate(&mut Solver::default()).unwrap();
    assert_eq!(Certificate::from_bytes(certificate.as_bytes()).unwrap().to_structure(), Ok(structure));
}

#[test]
fn bad_input_is_an_error() {
    let (one, solver) = (Label::integer(1).unwrap(), &mut Solver::default());
    assert_eq!(Structure::new(2, Set([0, 2])), Err(Error::VertexOutOfRange { vertex: 2, count: 2 }));
    assert_eq!(Structure::of_matrix(2, 3, [(2, 0, &one)]), Err(Error::VertexOutOfRange { vertex: 2, count: 2 }));
    assert!(Structure::of_matrix(usize::MAX, 1, []).is_err() && Builder::new(usize::MAX).is_err());
    assert!(Builder::new(1).unwrap().set_label(1, &one).is_err());
    let mut other = Builder::new(9).unwrap();
    assert!([other.add(Set([8])), other.add("a")].iter().all(|handle| Structure::new(1, handle.unwrap()).is_err()));

    let (action, value) = (Action::of_graph(&Graph::default(), solver).unwrap(), Structure::new(1, 0).unwrap());
    let mismatch = Some(Error::LengthMismatch { found: 1, expected: 0 });
    assert_eq!(action.stabilizer(&value, solver).err(), mismatch);
    assert_eq!(action.representative(&value, solver).err(), mismatch);
    assert_eq!(action.orbit(&value, solver).err(), mismatch);
}

#[test]
fn limits_hold_for_a_call_as_a_whole() {
    // The orbit that settles the orientations has 2³⁰ members, and no single solve is hard.
    let structure = Structure::new(210, Set((0..30).map(|part| Oriented(7 * part..7 * part + 7)))).unwrap();
    let error = |options: Options| structure.automorphisms(&mut Solver::new(options)).err();
    assert_eq!(error(Options::default().max_work(1_000_000)), Some(Error::WorkLimit { limit: 1_000_000 }));
    assert_eq!(error(Options::default().max_bytes(1 << 20)), Some(Error::MemoryLimit { limit: 1 << 20 }));
    assert_eq!(error(Options::default().timeout(Duration::from_millis(5))), Some(Error::TimedOut));
}

#[test]
fn a_graph_that_outgrows_the_budget_is_never_finished() {
    let structure = Structure::new(6000, Set((0..1000).map(|part| Oriented(6 * part..6 * part + 6)))).unwrap();
    let (error, account) = watch(|| structure.certificate(&mut Solver::new(Options::default().max_bytes(1 << 16))));
    assert_eq!(error, Err(Error::MemoryLimit { limit: 1 << 16 }));
    assert!(account.peak_bytes < 1 << 20, "{account:?}");
}

#[test]
fn a_hook_ends_each_iterator_for_good() {
    fn check<T>(mut items: impl Iterator<Item = Result<T, Error>>) {
        assert_eq!(items.find_map(Result::err), Some(Error::Cancelled));
        assert!(items.next().is_none());
    }
    let impatient = || {
        let (mut solver, mut calls) = (Solver::default(), 0..20);
        solver.set_cancel_hook(move |_| calls.next().is_none());
        solver
    };
    for length in [60, 100] {
        let action = Action::of_graph(&families::cycle(length).unwrap(), &mut Solver::default()).unwrap();
        check(action.colorings(2, impatient()).unwrap());
        check(action.subsets(30, impatient()).unwrap());
        check(action.orbit(&Structure::new(length, (0, 1)).unwrap(), impatient()).unwrap());
    }
}

#[test]
fn every_refused_allocation_is_an_error() {
    let one = Label::integer(1).unwrap();
    let rings = (Cycle([0, 1, 0, 2]), ReversibleCycle(3..7), Bag([(0, "a"), (0, "a")]));
    let builds: [&dyn Fn() -> Result<Structure, Error>; 5] = [
        &|| Structure::new(7, (rings.clone(), Set([Oriented(3..7)]), Set([((0, 1), 2)]))),
        &|| Structure::new(7, Oriented(0..7)),
        &|| Structure::of_matrix(2, 2, (0..4).map(|cell| (cell / 2, cell % 2, &one))),
        &|| Structure::new(3, Set((0..3).map(|point| (point, (point + 1) % 3)))),
        &|| Structure::new(20, Set((0..70).map(|at| (Set([at % 17, 17 + at % 3]), at % 5)))),
    ];
    for build in builds {
        let structure = build().unwrap();
        let certificate = structure.certificate(&mut Solver::default()).unwrap();
        refuse_each("build", build);
        refuse_each("certificate", || structure.certificate(&mut Solver::default()));
        refuse_each("automorphisms", || structure.automorphisms(&mut Solver::default()));
        refuse_each("isomorphism", || structure.isomorphism(&structure, &mut Solver::default()));
        refuse_each("from_bytes", || Certificate::from_bytes(certificate.as_bytes()));
    }
    for graph in [families::cycle(5).unwrap(), Graph::from_edges(65, []).unwrap()] {
        let action = Action::of_graph(&graph, &mut Solver::default()).unwrap();
        let value = Structure::new(graph.vertex_count(), Set([1, 3])).unwrap();
        refuse_each("of_graph", || Action::of_graph(&graph, &mut Solver::default()));
        refuse_each("stabilizer", || action.stabilizer(&value, &mut Solver::default()));
        refuse_each("representative", || action.representative(&value, &mut Solver::default()));
        refuse_each("orbit", || action.orbit(&value, Solver::default())?.take(5).try_for_each(|item| item.map(drop)));
        refuse_each("subsets", || action.subsets(3, Solver::default())?.try_for_each(|item| item.map(drop)));
    }
}
