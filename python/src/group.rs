//! What `isotrace.Group` stands on. Vertices are numbers here.

use std::sync::OnceLock;

use isotrace::{
    Automorphisms, Error, Generator, Isomorphisms, Labeling, Permutation, PermutationGroup, Solver, action::Action,
};
use pyo3::{IntoPyObjectExt, prelude::*, types::PyBytes};

use crate::{
    Object,
    error::{guard, raise},
    lazy::{Item, Lazy},
    solving::{Keywords, Settings},
    structure::Structure,
    subject::Subject,
};

/// A group whose parts become Python objects only when they are asked for.
#[pyclass(frozen, module = "isotrace._core")]
pub struct Solved {
    subject: Subject,
    /// The values that a stabilizer keeps besides.
    fixed: Vec<Subject>,
    settings: Settings,
    group: Automorphisms,
    /// Each is found on first use, but a stabilizer starts with its action.
    action: OnceLock<Action>,
    chain: OnceLock<PermutationGroup>,
}

impl Solved {
    fn solve<T: Send>(&self, py: Python<'_>, job: impl FnOnce(&mut Solver) -> Result<T, Error> + Send) -> PyResult<T> {
        // Even on a tiny graph, a value may be large.
        guard(|| self.settings.solve(py, false, job))
    }

    fn action(&self, solver: &mut Solver) -> Result<&Action, Error> {
        cached(&self.action, || self.subject.action(solver))
    }

    /// An iterator that the action starts.
    fn lazy<I: Iterator<Item = Result<T, Error>> + Send + 'static, T: 'static>(
        &self,
        py: Python<'_>,
        start: impl FnOnce(&Action, Solver) -> Result<I, Error> + Send,
        wrap: fn(T) -> Item,
    ) -> PyResult<Lazy> {
        let action = self.solve(py, |solver| self.action(solver))?;
        Lazy::new(py, &self.settings, false, |solver| Ok(start(action, solver)?.map(move |item| item.map(wrap))))
    }
}

fn images(element: Permutation) -> Item {
    Item::Numbers(element.images().to_vec())
}

/// The images under each automorphism, the identity first. For a graph, the group is found only as they are taken.
#[pyfunction]
pub fn elements(graph: &Object<'_>, how: Keywords<'_>) -> PyResult<Lazy> {
    let (py, subject) = (graph.py(), Subject::of(graph)?);
    let Subject::Graph(labeled) = &subject else { return Solved::new(graph, how)?.elements(py) };
    let start = |solver| Ok(Isomorphisms::of(labeled.graph(), solver)?.map(|element| element.map(images)));
    Lazy::new(py, &Settings::new(how)?, subject.is_tiny(), start)
}

/// No lock is held meanwhile, so a signal handler or another thread may get there first.
fn cached<T, E>(cell: &OnceLock<T>, find: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
    match cell.get() {
        Some(known) => Ok(known),
        None => find().map(|found| cell.get_or_init(|| found)),
    }
}

fn cycles<'a>(generators: impl Iterator<Item = Generator<'a, u32>>) -> Vec<Vec<&'a [u32]>> {
    generators.map(|generator| generator.cycles().collect()).collect()
}

#[pymethods]
impl Solved {
    #[new]
    fn new(graph: &Object<'_>, how: Keywords<'_>) -> PyResult<Self> {
        let (subject, settings) = (Subject::of(graph)?, Settings::new(how)?);
        let group = guard(|| settings.solve(graph.py(), subject.is_tiny(), |solver| subject.automorphisms(solver)))?;
        Ok(Self { subject, fixed: Vec::new(), settings, group, action: OnceLock::new(), chain: OnceLock::new() })
    }

    /// The bytes of the order, the lowest first.
    fn order<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        let multiply = || self.group.order().to_bytes_le();
        PyBytes::new(py, &if self.subject.is_tiny() { multiply() } else { py.detach(multiply) })
    }

    fn orbits(&self) -> &[u32] {
        self.group.orbits()
    }

    fn edge_orbits(&self, py: Python<'_>) -> PyResult<Vec<u32>> {
        let Subject::Graph(graph) = &self.subject else { return Ok(Vec::new()) };
        guard(|| self.settings.within(py, |options, hook| self.group.edge_orbits_within(graph.graph(), options, hook)))
    }

    fn cycles(&self) -> Vec<Vec<&[u32]>> {
        cycles(self.group.generators())
    }

    fn least_cycles(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let least =
            guard(|| self.settings.within(py, |options, hook| self.group.least_generators_within(options, hook)))?;
        cycles(least.iter()).into_py_any(py)
    }

    /// Whether sending each vertex to its image is an element.
    fn contains(&self, images: Vec<usize>) -> PyResult<bool> {
        let keeps_all = |map| -> Result<_, Error> {
            self.fixed.iter().chain([&self.subject]).try_fold(true, |so_far, each| Ok(so_far && each.is_kept_by(&map)?))
        };
        match Labeling::from_new_of_old(images).and_then(keeps_all) {
            Err(error) if error.is_limit() => Err(raise(error)),
            verdict => Ok(verdict == Ok(true)),
        }
    }

    /// The images under an element. `below(k)` must be uniform among the numbers below k.
    fn random_element(&self, below: &Object<'_>) -> PyResult<Vec<u32>> {
        guard(|| {
            let find_chain =
                || self.settings.within(below.py(), |options, hook| self.group.to_group_within(options, hook));
            let (chain, mut failure) = (cached(&self.chain, find_chain)?, None);
            let element = chain.random_element(|bound| match failure {
                Some(_) => 0,
                None => {
                    below.call1((bound,)).and_then(|drawn| drawn.extract()).map_err(|e| failure = Some(e)).unwrap_or(0)
                }
            });
            failure.map_or_else(|| Ok(element.map_err(raise)?.images().to_vec()), Err)
        })
    }

    /// The images under each element, the identity first.
    fn elements(&self, py: Python<'_>) -> PyResult<Lazy> {
        self.lazy(py, |action, solver| action.elements(solver), images)
    }

    fn stabilizer(&self, py: Python<'_>, value: &Structure) -> PyResult<Self> {
        let action = self.solve(py, |solver| self.action(solver)?.stabilizer(&value.structure, solver))?;
        Ok(Self {
            subject: self.subject.clone(),
            fixed: self.fixed.iter().cloned().chain([Subject::Structure(value.structure.clone())]).collect(),
            settings: self.settings,
            group: action.group().clone(),
            action: action.into(),
            chain: OnceLock::new(),
        })
    }

    fn representative(&self, py: Python<'_>, value: &Structure) -> PyResult<Structure> {
        let member = self.solve(py, |solver| self.action(solver)?.representative(&value.structure, solver))?;
        Structure::numbered(py, Ok(member))
    }

    fn orbit(&self, py: Python<'_>, value: &Structure) -> PyResult<Lazy> {
        self.lazy(py, |action, solver| action.orbit(&value.structure, solver), Item::Structure)
    }

    fn subsets(&self, py: Python<'_>, size: usize) -> PyResult<Lazy> {
        self.lazy(py, |action, solver| action.subsets(size, solver), Item::Numbers)
    }

    fn colorings(&self, py: Python<'_>, color_count: usize) -> PyResult<Lazy> {
        self.lazy(py, |action, solver| action.colorings(color_count, solver), Item::Numbers)
    }
}
