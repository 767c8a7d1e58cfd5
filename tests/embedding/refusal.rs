//! The allocator refuses the k-th request, for every k. An allocation that cannot fail would abort the test.

use isotrace::{Certificate, Error, Graph, Permutation, Solver, families};

use crate::{
    Case, JOBS, Job,
    allocator::{refuse_each, watch_refusing},
};

#[test]
fn every_refusal_in_a_solve_is_an_error() {
    for case in Case::all() {
        for &job in if case.is_quick() { &JOBS[..] } else { &[Job::Form] } {
            refuse_each(&format!("{}, {job:?}", case.name), || case.run(job, &mut Solver::new(case.options())));
        }
    }
}

#[test]
fn a_solver_is_usable_after_every_refusal() {
    for case in Case::all().iter().filter(|case| case.is_quick()) {
        for job in [Job::Form, Job::Group] {
            for k in 0.. {
                let mut solver = Solver::new(case.options());
                if watch_refusing(Some(k), || case.run(job, &mut solver)).0.is_ok() {
                    break;
                }
                case.check(&mut solver);
            }
        }
    }
}

#[test]
fn every_refusal_around_a_solve_is_an_error() {
    let graph: Graph = families::torus(&[9, 9]).unwrap();
    let (form, automorphisms) = (graph.canonical_form().unwrap(), graph.automorphisms().unwrap());
    let known: Vec<Permutation> =
        automorphisms.generators().map(|generator| generator.to_permutation().unwrap()).collect();
    let (group, certificate) = (automorphisms.to_group().unwrap(), form.certificate().unwrap());

    refuse_each("relabeled", || graph.relabeled(form.labeling()));
    refuse_each("canonical_form", || graph.canonical_form());
    refuse_each("automorphisms", || graph.automorphisms());
    refuse_each("isomorphism", || graph.isomorphism(form.graph()));
    refuse_each("canonical_form_with", || Solver::default().canonical_form_with(&graph, &known).map(drop));
    refuse_each("quotient", || graph.refine(&[0])?.quotient(&graph));
    refuse_each("certificate", || form.certificate());
    refuse_each("from_bytes", || Certificate::from_bytes(certificate.as_bytes()));
    // These multiply out the order, which for this group fits a word and so needs no heap.
    refuse_each("to_group", || automorphisms.to_group());
    refuse_each("contains", || group.contains(&known[0]));
    refuse_each("stabilizer", || group.stabilizer(&[3, 40])?.orbits());
    refuse_each("strong_generators", || group.strong_generators());
}

#[test]
fn a_refusal_leaves_the_buffer_as_it_was() {
    let form = families::paley::<u32>(29).unwrap().canonical_form().unwrap();
    let mut buffer = vec![7];
    assert_eq!(watch_refusing(Some(1), || form.append_certificate(&mut buffer)).0, Err(Error::OutOfMemory));
    assert_eq!(buffer, [7]);
}
