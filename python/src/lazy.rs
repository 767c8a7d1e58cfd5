//! The library's lazy iterators as Python's.

use std::sync::Mutex;

use isotrace::{Error, Options, Solver, structure};
use pyo3::{IntoPyObjectExt, prelude::*};

use crate::{
    error::{guard, raise},
    solving::{Settings, Watch},
    structure::Structure,
};

pub enum Item {
    /// Images, colors or vertices.
    Numbers(Vec<u32>),
    Structure(structure::Structure),
}

/// An iterator with a solver of its own. The timeout holds for each step.
#[pyclass(module = "isotrace._core")]
pub struct Lazy {
    /// Never locked: Python's borrow check gives one thread at a time access.
    items: Mutex<Box<dyn Iterator<Item = Result<Item, Error>> + Send>>,
    is_tiny: bool,
    watch: Watch,
}

impl Lazy {
    pub fn new<I: Iterator<Item = Result<Item, Error>> + Send + 'static>(
        py: Python<'_>,
        settings: &Settings,
        is_tiny: bool,
        start: impl FnOnce(Solver) -> Result<I, Error> + Send,
    ) -> PyResult<Self> {
        let (mut solver, watch) = (Solver::new(Options::default().scheme(settings.scheme)), settings.watch());
        watch.attach_to(&mut solver);
        let items = guard(|| watch.explain(if is_tiny { start(solver) } else { py.detach(|| start(solver)) }))?;
        Ok(Self { items: Mutex::new(Box::new(items)), is_tiny, watch })
    }
}

#[pymethods]
impl Lazy {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        guard(|| {
            self.watch.restart();
            let items = self.items.get_mut().map_err(|_| raise(Error::Internal))?;
            let mut step = || items.next().transpose();
            let item = self.watch.explain(if self.is_tiny { step() } else { py.detach(step) })?;
            let convert = |item| match item {
                Item::Numbers(numbers) => numbers.into_py_any(py),
                Item::Structure(structure) => Structure::numbered(py, Ok(structure))?.into_py_any(py),
            };
            item.map(convert).transpose()
        })
    }
}
