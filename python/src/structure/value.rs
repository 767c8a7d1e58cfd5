//! Python's objects as the value of a structure, and back.

use std::collections::HashMap;

use isotrace::{
    Error, Label,
    structure::{Builder, Handle, Kind, MAX_DEPTH, Structure, Value},
};
use pyo3::{
    exceptions::PyValueError,
    intern,
    prelude::*,
    sync::PyOnceLock,
    types::{PyDict, PyFrozenSet, PyInt, PyList, PyMapping, PyRange, PySet, PyString, PyTuple, PyType},
};

use super::points::Points;
use crate::{
    Object,
    error::{push, raise},
    label::{array_as_list, exact_label, to_object},
};

/// A container of so few points and constants is converted again sooner than it is remembered.
const MAX_UNREMEMBERED: usize = 4;

/// The classes that `isotrace._values` has.
struct ValueTypes {
    any_set: Py<PyType>,
    bag: Py<PyType>,
    cycle: Py<PyType>,
    oriented: Py<PyType>,
    constant: Py<PyType>,
    unnamed_tuple: Py<PyType>,
    unnamed_set: Py<PyType>,
}

impl ValueTypes {
    fn get(py: Python<'_>) -> PyResult<&'static Self> {
        static TYPES: PyOnceLock<ValueTypes> = PyOnceLock::new();
        TYPES.get_or_try_init(py, || {
            let module = py.import("isotrace._values")?;
            let class = |name| -> PyResult<_> { Ok(module.getattr(name)?.cast_into::<PyType>()?.unbind()) };
            Ok(Self {
                any_set: class("Set")?,
                bag: class("Bag")?,
                cycle: class("Cycle")?,
                oriented: class("Oriented")?,
                constant: class("Constant")?,
                unnamed_tuple: class("UnnamedTuple")?,
                unnamed_set: class("UnnamedSet")?,
            })
        })
    }
}

/// Adds the caller's objects to a builder.
pub struct Importer<'a, 'py> {
    pub builder: Builder,
    points: &'a Points<'py>,
    /// Objects met before, by address, so that a shared one costs once. The reference keeps the address from being reused.
    known: HashMap<usize, (Object<'py>, Handle)>,
    /// The addresses of the containers around the current value.
    around: Vec<usize>,
    containers_met: usize,
}

impl<'a, 'py> Importer<'a, 'py> {
    pub fn new(points: &'a Points<'py>) -> PyResult<Self> {
        let builder = Builder::new(points.names.count()).map_err(raise)?;
        Ok(Self { builder, points, known: HashMap::new(), around: Vec::new(), containers_met: 0 })
    }

    pub fn build(mut self, value: &Object<'py>) -> PyResult<Structure> {
        let root = self.add(value)?;
        self.builder.build(root).map_err(raise)
    }

    fn add(&mut self, value: &Object<'py>) -> PyResult<Handle> {
        let is_plain = value.is_exact_instance_of::<PyInt>() || value.is_exact_instance_of::<PyString>();
        let contents = if is_plain { None } else { contents(value)? };
        let point = if contents.is_some() { self.points.find_container(value)? } else { self.points.find(value)? };
        if let Some(point) = point {
            return self.builder.add(point).map_err(raise);
        }
        self.containers_met += usize::from(contents.is_some());
        let (address, containers_before) = (value.as_ptr() as usize, self.containers_met);
        if let Some(&(_, handle)) = self.known.get(&address) {
            return Ok(handle);
        }
        let handle = match contents {
            Some((kind, items)) => {
                let items = self.add_items(address, &items)?;
                let handle = self.builder.container(kind, items.iter().copied()).map_err(raise)?;
                if items.len() <= MAX_UNREMEMBERED && self.containers_met == containers_before {
                    return Ok(handle);
                }
                handle
            }
            None => self.builder.add(&constant(value)?).map_err(raise)?,
        };
        self.known.try_reserve(1).map_err(|error| raise(error.into()))?;
        self.known.insert(address, (value.clone(), handle));
        Ok(handle)
    }

    fn add_items(&mut self, address: usize, items: &Object<'py>) -> PyResult<Vec<Handle>> {
        if self.around.len() == MAX_DEPTH {
            self.around.push(address);
            self.around.sort_unstable();
            return Err(PyValueError::new_err(if self.around.windows(2).any(|pair| pair[0] == pair[1]) {
                "the value contains itself".into()
            } else {
                format!("the value nests more than {MAX_DEPTH} containers inside one another")
            }));
        }
        self.around.push(address);
        let mut handles = Vec::new();
        for item in items.try_iter()? {
            push(&mut handles, self.add(&item?)?).map_err(raise)?;
        }
        self.around.pop();
        Ok(handles)
    }
}

/// The kind of a container, and an iterable of its items.
fn contents<'py>(value: &Object<'py>) -> PyResult<Option<(Kind, Object<'py>)>> {
    if value.is_instance_of::<PyTuple>() || value.is_instance_of::<PyList>() || value.is_instance_of::<PyRange>() {
        return Ok(Some((Kind::Sequence, value.clone())));
    }
    if value.is_instance_of::<PyFrozenSet>() || value.is_instance_of::<PySet>() {
        return Ok(Some((Kind::Set, value.clone())));
    }
    let (py, types) = (value.py(), ValueTypes::get(value.py())?);
    let kind = if value.is_instance(types.bag.bind(py))? {
        Kind::Bag
    } else if value.is_instance(types.oriented.bind(py))? {
        Kind::Oriented
    } else if value.is_instance(types.cycle.bind(py))? {
        if value.getattr(intern!(py, "reversible"))?.is_truthy()? { Kind::ReversibleCycle } else { Kind::Cycle }
    } else if value.cast::<PyMapping>().is_ok() {
        return Ok(Some((Kind::Set, value.call_method0(intern!(py, "items"))?)));
    } else if value.is_instance(types.any_set.bind(py))? {
        return Ok(Some((Kind::Set, value.clone())));
    } else {
        let list = array_as_list(value)?.filter(|list| list.is_instance_of::<PyList>());
        return Ok(list.map(|list| (Kind::Sequence, list)));
    };
    Ok(Some((kind, value.getattr(intern!(py, "items"))?)))
}

fn constant(value: &Object<'_>) -> PyResult<Label> {
    let py = value.py();
    let is_marked = value.is_instance(ValueTypes::get(py)?.constant.bind(py))?;
    let label = if is_marked { &value.getattr(intern!(py, "label"))? } else { value };
    exact_label(label, || Ok(format!("{value:?} is no point, and as a constant it")))
}

/// The value of a structure as hashable objects, which give that structure again over these points.
pub fn export<'py>(py: Python<'py>, structure: &Structure, points: &Points<'py>) -> PyResult<Object<'py>> {
    let (types, bare_constants) = (ValueTypes::get(py)?, PyDict::new(py));
    let mut objects: Vec<Object<'py>> = Vec::new();
    let first = structure.point_count();
    // The points come first, and most may not occur.
    let object_at = |objects: &[Object<'py>], index: usize| match index.checked_sub(first) {
        Some(place) => objects.get(place).cloned().ok_or_else(|| raise(Error::Internal)),
        None => points.names.of(py, index),
    };
    for value in (first..).map_while(|index| structure.get(index)) {
        let object = match value {
            Value::Point(point) => points.names.of(py, point)?,
            Value::Constant(label) => {
                // Bare, it must not pass for a sequence or a point, nor merge in a set as True and 1 do.
                let label = to_object(py, label)?;
                if label.is_instance_of::<PyTuple>()
                    || points.find_equal(&label)?.is_some()
                    || bare_constants.contains(&label)?
                {
                    types.constant.bind(py).call1((label,))?
                } else {
                    bare_constants.set_item(&label, ())?;
                    label
                }
            }
            Value::Container(kind, items) => {
                let items = items.iter().map(|&item| object_at(&objects, item as usize));
                let items = PyTuple::new(py, items.collect::<PyResult<Vec<_>>>()?)?;
                let (object, unnamed) = match kind {
                    Kind::Sequence => (items.into_any(), Some(&types.unnamed_tuple)),
                    Kind::Set => (PyFrozenSet::new(py, items)?.into_any(), Some(&types.unnamed_set)),
                    Kind::Bag => (types.bag.bind(py).call1((items,))?, None),
                    Kind::Oriented => (types.oriented.bind(py).call1((items,))?, None),
                    _ => (types.cycle.bind(py).call1((items, kind == Kind::ReversibleCycle))?, None),
                };
                match unnamed {
                    Some(class) if points.find_container(&object)?.is_some() => class.bind(py).call1((object,))?,
                    _ => object,
                }
            }
        };
        push(&mut objects, object).map_err(raise)?;
    }
    object_at(&objects, structure.root())
}
