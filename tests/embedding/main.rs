//! The promises of `docs/embedding.md`: no hidden allocation, no abort, and limits that leave the solver usable.
#![cfg(all(feature = "std", feature = "rand"))]

mod allocator;
mod budget;
mod interruption;
mod refusal;
mod warm;
#[path = "../zoo/mod.rs"]
mod zoo;

use isotrace::{Automorphisms, CanonicalForm, Error, Graph, Options, Scheme, Solver};

/// A graph and a scheme, with the answers of a solver that has no limits.
struct Case {
    name: String,
    scheme: Scheme,
    graph: Graph,
    form: CanonicalForm,
    group: Automorphisms,
    /// What the form cost.
    work: u64,
}

#[derive(Clone, Copy, Debug)]
enum Job {
    Form,
    Group,
    Both,
    Isomorphism,
}

const JOBS: [Job; 4] = [Job::Form, Job::Group, Job::Both, Job::Isomorphism];

impl Case {
    fn new(name: &str, graph: &Graph, scheme: Scheme) -> Self {
        let mut solver = Solver::new(Options::default().scheme(scheme));
        let form = solver.canonical_form(graph).unwrap().clone();
        let work = solver.stats().work;
        let group = solver.automorphisms(graph).unwrap().clone();
        Self { name: format!("{name} in {scheme}"), scheme, graph: graph.clone(), form, group, work }
    }

    /// Every graph of the zoo in every scheme.
    fn all() -> &'static [Self] {
        static CASES: std::sync::LazyLock<Vec<Case>> = std::sync::LazyLock::new(|| {
            let in_each_scheme = |(name, graph)| Scheme::ALL.iter().map(move |&scheme| Case::new(name, &graph, scheme));
            zoo::graphs().unwrap().into_iter().flat_map(in_each_scheme).collect()
        });
        &CASES
    }

    /// Whether it can be solved some hundred times in a test.
    fn is_quick(&self) -> bool {
        self.work < 300_000
    }

    fn options(&self) -> Options {
        Options::default().scheme(self.scheme)
    }

    /// Does the job, and checks what can be checked without allocating.
    fn run(&self, job: Job, solver: &mut Solver) -> Result<(), Error> {
        let right = match job {
            Job::Form => *solver.canonical_form(&self.graph)? == self.form,
            Job::Group => solver.automorphisms(&self.graph)?.orbits() == self.group.orbits(),
            Job::Both => {
                let (form, group) = solver.form_and_group(&self.graph)?;
                *form == self.form && group.orbits() == self.group.orbits()
            }
            Job::Isomorphism => solver.isomorphism(&self.graph, self.form.graph())?.is_some(),
        };
        assert!(right, "{}: wrong {job:?}", self.name);
        Ok(())
    }

    /// Checks that a solver, whatever it has been through, finds the right form and group.
    fn check(&self, solver: &mut Solver) {
        assert_eq!(self.run(Job::Form, solver), Ok(()), "{}", self.name);
        assert_eq!(
            solver.automorphisms(&self.graph).map(|group| group.order()),
            Ok(self.group.order()),
            "{}",
            self.name
        );
    }
}
