//! A byte budget is kept, and never changes an answer.

use isotrace::{Error, Graph, Options, Solver};

use crate::{Case, Job, allocator::watch};

#[test]
fn every_budget_gives_the_same_answer_or_its_own_error() {
    let (mut degraded, mut refused) = (0, 0);
    // Depth first, the Hall plane takes a thousand times the work.
    for case in Case::all().iter().filter(|case| !case.name.starts_with("hall-plane")) {
        for job in [Job::Form, Job::Group] {
            let mut unlimited = Solver::new(case.options());
            let wanted = watch(|| case.run(job, &mut unlimited)).1.peak_bytes;
            for budget in [0, 1, 2, 4, 8, 10, 12, 14, 15].map(|sixteenths| wanted * sixteenths / 16) {
                let mut solver = Solver::new(case.options().max_bytes(budget));
                let (outcome, account) = watch(|| case.run(job, &mut solver));
                assert!(account.peak_bytes <= budget, "{}, {job:?}: {account:?} under {budget}", case.name);
                if outcome.is_err() {
                    assert_eq!(outcome, Err(Error::MemoryLimit { limit: budget }), "{}", case.name);
                    refused += 1;
                    continue;
                }
                degraded += usize::from(budget < wanted);
                if let Job::Group = job {
                    let order = solver.automorphisms(&case.graph).map(|group| group.order());
                    assert_eq!(order, Ok(case.group.order()), "{} under {budget}", case.name);
                }
            }
        }
    }
    assert!(degraded > 20 && refused > 20, "{degraded} searches degraded and {refused} were refused");
}

#[test]
fn memory_kept_from_other_graphs_never_causes_an_error() {
    for &scheme in isotrace::Scheme::ALL {
        let cases = || Case::all().iter().filter(|case| case.scheme == scheme);
        let mut budgets: Vec<usize> = cases().map(|case| Solver::sufficient_bytes(&case.graph)).collect();
        budgets.sort_unstable();
        let budget = budgets[budgets.len() / 2];
        let mut solver = Solver::new(Options::default().scheme(scheme).max_bytes(budget));
        let too_large: Graph = isotrace::families::cycle(budget).unwrap();
        assert_eq!(solver.canonical_form(&too_large), Err(Error::MemoryLimit { limit: budget }));
        for case in cases() {
            let fits = Solver::sufficient_bytes(&case.graph) <= budget;
            assert!(case.run(Job::Form, &mut solver).is_ok() || !fits, "{}", case.name);
            assert!(solver.memory_usage() <= budget);
        }
    }
}
