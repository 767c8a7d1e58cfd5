//! Tells which of the caller's objects are points.

use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::{PyBool, PyDict, PyInt, PyString, PyTuple},
};

use crate::{
    Object,
    draft::{Names, plain_number},
};

pub struct Points<'py> {
    pub names: Names<'py>,
    /// From name to number. It is empty if the names are the numbers.
    table: Bound<'py, PyDict>,
    /// The most items that a name holds, with those of the tuples inside it, or `None` if all are `int`s and `str`s.
    most_items: Option<usize>,
}

impl<'py> Points<'py> {
    pub fn new(py: Python<'py>, names: Names<'py>) -> PyResult<Self> {
        let (names, table, mut most_items) = (names.simplified(), PyDict::new(py), None);
        if let Names::Listed(listed) = &names {
            for (point, name) in listed.iter().enumerate() {
                table.set_item(name, point)?;
                if table.len() == point {
                    return Err(PyValueError::new_err(format!("the point {name:?} is named twice")));
                }
                if !(name.is_exact_instance_of::<PyInt>() || name.is_exact_instance_of::<PyString>()) {
                    most_items = most_items.max(count_items(name, usize::MAX));
                }
            }
        }
        Ok(Self { names, table, most_items })
    }

    /// The number of the point whose name is `==` to a value.
    pub fn find_equal(&self, value: &Object<'py>) -> PyResult<Option<usize>> {
        Ok(match self.names {
            Names::Numbers(count) => whole_number(value)?.filter(|&point| point < count),
            Names::Listed(_) => match self.table.get_item(value) {
                Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => None,
                point => point?.map(|point| point.extract()).transpose()?,
            },
        })
    }

    /// The number of the point that a value is. As among labels, a bool is never a number.
    #[inline]
    pub fn find(&self, value: &Object<'py>) -> PyResult<Option<usize>> {
        if let (Names::Numbers(count), Some(number)) = (&self.names, plain_number(value)) {
            return Ok((number < *count).then_some(number));
        }
        let Some(point) = self.find_equal(value)? else { return Ok(None) };
        let name = self.names.of(value.py(), point)?;
        Ok((name.get_type_ptr() == value.get_type_ptr() || is_bool(&name)? == is_bool(value)?).then_some(point))
    }

    /// The same for a container. Hashing a tuple visits all that lies inside it, however deep and however often it is
    /// shared, so only one that is as small as some name is looked up.
    #[inline]
    pub fn find_container(&self, container: &Object<'py>) -> PyResult<Option<usize>> {
        match self.most_items.and_then(|limit| count_items(container, limit)) {
            Some(_) => self.find(container),
            None => Ok(None),
        }
    }
}

/// The `int` that a number of another type equals.
fn whole_number(value: &Object<'_>) -> PyResult<Option<usize>> {
    if value.is_instance_of::<PyString>() {
        return Ok(None);
    }
    let Ok(real) = value.extract::<f64>() else { return Ok(None) };
    Ok(value.eq(real as usize)?.then_some(real as usize))
}

pub fn is_bool(value: &Object<'_>) -> PyResult<bool> {
    Ok(value.is_instance_of::<PyBool>() || matches!(value.get_type().name()?.to_str()?, "bool" | "bool_"))
}

/// The items of a tuple and of all tuples inside it, unless they are more than `limit`.
fn count_items(value: &Object<'_>, limit: usize) -> Option<usize> {
    let (mut count, mut unvisited, mut next) = (0usize, Vec::new(), value.cast::<PyTuple>().ok().cloned());
    while let Some(tuple) = next {
        count = count.checked_add(tuple.len()).filter(|&count| count <= limit)?;
        unvisited.extend(tuple.iter().filter_map(|item| item.cast_into::<PyTuple>().ok()));
        next = unvisited.pop();
    }
    Some(count)
}
