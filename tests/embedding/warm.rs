//! What allocates nothing.

use isotrace::{SmallGraph, Solver};

use crate::{Case, Job, allocator::watch};

#[test]
fn a_solver_allocates_nothing_the_second_time() {
    for case in Case::all() {
        for job in [Job::Form, Job::Group] {
            let (mut solver, account) = watch(|| Solver::new(case.options()));
            assert_eq!(account.requests, 0);
            let (_, cold) = watch(|| case.run(job, &mut solver).unwrap());
            assert_eq!(solver.memory_usage() as isize, cold.live_bytes, "{}, {job:?}", case.name);
            assert!(solver.stats().peak_bytes >= cold.peak_bytes, "{}, {job:?}", case.name);
            assert_eq!(watch(|| case.run(job, &mut solver).unwrap()).1.requests, 0, "{}, {job:?}", case.name);
        }
    }
}

#[test]
fn a_solver_allocates_nothing_on_a_stream_that_it_has_seen() {
    for &scheme in isotrace::Scheme::ALL {
        let cases = || Case::all().iter().filter(|case| case.scheme == scheme);
        let mut solver = Solver::new(isotrace::Options::default().scheme(scheme));
        cases().for_each(|case| case.check(&mut solver));
        for case in cases().rev() {
            let (_, account) = watch(|| [Job::Group, Job::Form].map(|job| case.run(job, &mut solver).unwrap()));
            assert_eq!(account.requests, 0, "{}", case.name);
        }
    }
}

#[test]
fn a_certificate_is_appended_in_place() {
    for case in Case::all() {
        let certificate = case.form.certificate().unwrap();
        let mut buffer = Vec::with_capacity(1 + certificate.as_bytes().len());
        buffer.push(7);
        assert_eq!(watch(|| case.form.append_certificate(&mut buffer).unwrap()).1.requests, 0);
        assert_eq!(buffer.split_first(), Some((&7, certificate.as_bytes())));
    }
}

#[test]
fn small_graphs_never_allocate() {
    let cases = Case::all().iter().filter(|case| case.scheme == isotrace::Scheme::Auto);
    for case in cases.filter(|case| case.name.starts_with("small")) {
        let [graph, form] = [&case.graph, case.form.graph()].map(|graph| SmallGraph::<64>::try_from(graph).unwrap());
        let mut digits = String::with_capacity(100);
        let (found, account) = watch(|| {
            std::fmt::write(&mut digits, format_args!("{}", graph.automorphisms().order())).unwrap();
            graph.canonical_form()
        });
        assert_eq!((found, digits, account.requests), (form, case.group.order().to_string(), 0), "{}", case.name);
    }
}
