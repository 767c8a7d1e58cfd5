//! `isotrace.Structure`

mod matrix;
mod points;
mod value;

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

use isotrace::{
    Certificate, Error, Label, Labeling,
    structure::{self, Builder, Kind, Value},
};
use pyo3::{
    IntoPyObjectExt, PyTraverseError, PyVisit,
    exceptions::PyValueError,
    prelude::*,
    types::{PyDict, PyMapping},
};

use self::{points::Points, value::Importer};
use crate::{
    Object,
    draft::{Names, collect},
    error::{guard, push, raise},
    label::{array_as_list, exact_label, to_object},
};

/// Each kind of container by the number that a pickle has for it.
const KINDS: [Kind; 6] = [Kind::Sequence, Kind::Set, Kind::Bag, Kind::Cycle, Kind::ReversibleCycle, Kind::Oriented];

/// Points that may be renamed, and one value built from them. Every function that takes a graph takes a structure.
///
/// `points` is their names, their number, or a mapping from name to label. In `value`, whatever is among the points is
/// that point, and any other label is a constant. A tuple or list is a sequence, a set is a set, a dict is the set of
/// its pairs, and there are `Bag`, `Cycle` and `Oriented`. Text is compared exactly. Two structures are `==` if they
/// have the same points in the same order, with the same labels, and equal values.
///
/// >>> import isotrace
/// >>> sums = isotrace.Structure(range(5), {(a, b): (a + b) % 5 for a in range(5) for b in range(5)})
/// >>> isotrace.automorphisms(sums).orbits
/// [[0], [1, 2, 3, 4]]
#[pyclass(frozen, module = "isotrace")]
pub struct Structure {
    pub structure: Arc<structure::Structure>,
    /// The names of the points, in order.
    #[pyo3(get, name = "_names")]
    pub names: Py<PyAny>,
}

impl Structure {
    pub fn new(py: Python<'_>, structure: structure::Structure, names: Names<'_>) -> PyResult<Self> {
        Ok(Self { structure: Arc::new(structure), names: names.simplified().to_sequence(py)?.unbind() })
    }

    pub fn numbered(py: Python<'_>, structure: Result<structure::Structure, Error>) -> PyResult<Self> {
        let structure = structure.map_err(raise)?;
        let names = Names::Numbers(structure.point_count());
        Self::new(py, structure, names)
    }
}

/// The names of the points, and their labels if they have any.
fn read_points<'py>(points: &Object<'py>) -> PyResult<(Points<'py>, Vec<Label>)> {
    let names = Points::new(points.py(), Names::of_object(array_as_list(points)?.as_ref().unwrap_or(points))?)?;
    let mut labels = Vec::new();
    if let Ok(mapping) = points.cast::<PyMapping>() {
        for (point, label) in mapping.values()?.iter().enumerate().take(names.names.count()) {
            let owner = || Ok(format!("the label of the point {:?}", names.names.of(points.py(), point)?));
            push(&mut labels, exact_label(&label, owner)?).map_err(raise)?;
        }
    }
    Ok((names, labels))
}

fn set_labels(builder: &mut Builder, labels: &[Label]) -> PyResult<()> {
    labels.iter().enumerate().try_for_each(|(point, label)| builder.set_label(point, label)).map_err(raise)
}

#[pymethods]
impl Structure {
    #[new]
    fn construct<'py>(points: &Object<'py>, value: &Object<'py>) -> PyResult<Self> {
        guard(|| {
            let (points, labels) = read_points(points)?;
            let mut importer = Importer::new(&points)?;
            set_labels(&mut importer.builder, &labels)?;
            let structure = importer.build(value)?;
            Self::new(value.py(), structure, points.names)
        })
    }

    /// A design or a hypergraph: the `Bag` of its blocks, each a set. The points are all that the blocks hold.
    ///
    /// >>> import isotrace
    /// >>> fano = isotrace.Structure.of_blocks({i, (i + 1) % 7, (i + 3) % 7} for i in range(7))
    /// >>> isotrace.automorphisms(fano).order
    /// 168
    #[staticmethod]
    fn of_blocks(blocks: &Object<'_>) -> PyResult<Self> {
        guard(|| {
            let (py, numbers, mut all) = (blocks.py(), PyDict::new(blocks.py()), Vec::new());
            // A hypergraph often comes as a dict from the name of an edge to its vertices.
            let blocks = match blocks.cast::<PyMapping>() {
                Ok(named) => named.values()?.into_any(),
                Err(_) => array_as_list(blocks)?.unwrap_or_else(|| blocks.clone()),
            };
            for block in blocks.try_iter()? {
                let number = |name: &Object<'_>| match numbers.get_item(name)? {
                    Some(number) => number.extract(),
                    None => numbers.set_item(name, numbers.len()).map(|()| numbers.len() - 1),
                };
                let block = collect(&block?)?.iter().map(number).collect::<PyResult<Vec<usize>>>()?;
                push(&mut all, block).map_err(raise)?;
            }
            let structure = structure::Structure::of_blocks(numbers.len(), all).map_err(raise)?;
            Self::new(py, structure, Names::Listed(collect(&numbers)?))
        })
    }

    /// A matrix of labels, whose rows and columns may be permuted apart. It is nested lists, an array or a data frame.
    ///
    /// The points are `("row", i)` and `("column", j)`, and the value is the set of all (row, column, entry) but zeros.
    ///
    /// >>> import isotrace
    /// >>> isotrace.automorphisms(isotrace.Structure.of_matrix([[1, 0, 7], [0, 1, 7]])).orbits
    /// [[('row', 0), ('row', 1)], [('column', 0), ('column', 1)], [('column', 2)]]
    #[staticmethod]
    fn of_matrix(a: &Object<'_>) -> PyResult<Self> {
        guard(|| {
            let (py, (structure, rows)) = (a.py(), matrix::read(a)?);
            let name = |point: usize| match point.checked_sub(rows) {
                None => (pyo3::intern!(py, "row"), point).into_bound_py_any(py),
                Some(column) => (pyo3::intern!(py, "column"), column).into_bound_py_any(py),
            };
            let names = (0..structure.point_count()).map(name).collect::<PyResult<_>>()?;
            Self::new(py, structure, Names::Listed(names))
        })
    }

    /// The canonical form that the certificate of a structure holds. Every later release reads it.
    ///
    /// >>> import isotrace
    /// >>> stored = isotrace.certificate(isotrace.Structure({"x": "cat", "y": "ant"}, ("x", "sees", "y")))
    /// >>> form = isotrace.Structure.from_certificate(stored)
    /// >>> form.points, form.value
    /// ({0: 'ant', 1: 'cat'}, (1, 'sees', 0))
    #[staticmethod]
    fn from_certificate(py: Python<'_>, certificate: &[u8]) -> PyResult<Self> {
        guard(|| Self::numbered(py, Certificate::from_bytes(certificate).and_then(|stored| stored.to_structure())))
    }

    /// The points in order: a dict from name to label if some label is not 0, and otherwise a sequence.
    #[getter]
    fn points<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let (zero, names) = (Label::integer(0).map_err(raise)?, self.names.bind(py));
        let labels = (0..).map_while(|point| self.structure.label(point));
        if labels.clone().all(|label| *label == zero) {
            return Ok(names.clone());
        }
        let points = PyDict::new(py);
        names.try_iter()?.zip(labels).try_for_each(|(name, label)| points.set_item(name?, to_object(py, label)?))?;
        Ok(points.into_any())
    }

    /// A copy of the value that can be hashed: a sequence comes back as a tuple, and a set or dict as a frozenset.
    #[getter]
    fn value<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        self._value_over(self.names.bind(py))
    }

    /// The value, with other names for the points.
    fn _value_over<'py>(&self, names: &Object<'py>) -> PyResult<Object<'py>> {
        guard(|| value::export(names.py(), &self.structure, &Points::new(names.py(), Names::of_object(names)?)?))
    }

    /// Whether the whole value is one constant.
    #[getter]
    fn _is_constant(&self) -> bool {
        matches!(self.structure.get(self.structure.root()), Some(Value::Constant(_)))
    }

    /// The structure in which the point at each place is named by the number at that place.
    fn _renumbered(&self, py: Python<'_>, numbers: Vec<usize>) -> PyResult<Self> {
        Self::numbered(py, Labeling::from_new_of_old(numbers).and_then(|labeling| self.structure.relabeled(&labeling)))
    }

    /// The value goes as a flat table, since `pickle` would recurse into a deep one. The points have the first places.
    /// A row is `(None, label)`, or a kind and the places of the items.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let row = |value| match value {
            Value::Container(kind, items) => (KINDS.iter().position(|&each| each == kind), items).into_bound_py_any(py),
            Value::Constant(label) => (None::<usize>, to_object(py, label)?).into_bound_py_any(py),
            Value::Point(_) => Err(raise(Error::Internal)),
        };
        let table =
            self.structure.values().skip(self.structure.point_count()).map(row).collect::<PyResult<Vec<_>>>()?;
        let restore = py.import("isotrace._core")?.getattr("structure_of_table")?;
        (restore, (self.points(py)?, table, self.structure.root())).into_bound_py_any(py)
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok(self.structure == other.structure && self.names.bind(py).eq(&other.names)?)
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.structure.hash(&mut hasher);
        hasher.finish()
    }

    fn __repr__(&self) -> String {
        format!("<isotrace.Structure on {} points>", self.structure.point_count())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.names)
    }
}

/// Undoes `Structure.__reduce__`. Stored pickles call it by this name.
#[pyfunction]
pub fn structure_of_table<'py>(
    points: &Object<'py>,
    table: Vec<(Option<usize>, Object<'py>)>,
    root: usize,
) -> PyResult<Structure> {
    guard(|| {
        let damaged = || PyValueError::new_err("the pickle of the structure is damaged");
        let (py, (points, labels)) = (points.py(), read_points(points)?);
        let mut builder = Builder::new(points.names.count()).map_err(raise)?;
        set_labels(&mut builder, &labels)?;
        let handles = (0..points.names.count()).map(|point| builder.add(point)).collect::<Result<Vec<_>, _>>();
        let mut handles = handles.map_err(raise)?;
        for (kind, contents) in table {
            let handle = if let Some(kind) = kind {
                let items = contents.extract::<Vec<usize>>()?.into_iter().map(|item| handles.get(item).copied());
                let items = items.collect::<Option<Vec<_>>>().ok_or_else(damaged)?;
                builder.container(*KINDS.get(kind).ok_or_else(damaged)?, items)
            } else {
                builder.add(&exact_label(&contents, || Ok("a constant".into()))?)
            };
            handles.push(handle.map_err(raise)?);
        }
        Structure::new(py, builder.build(*handles.get(root).ok_or_else(damaged)?).map_err(raise)?, points.names)
    })
}
