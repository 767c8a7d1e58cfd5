//! Python's values as labels, and back.

use isotrace::{Error, Label, LabelPart};
use pyo3::{
    IntoPyObjectExt,
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::{PyBool, PyFloat, PyInt, PyString, PyTuple},
};

use crate::{
    Object,
    error::{push, raise},
};

/// Bounds the recursion here, and Python's when it hashes, prints or frees a tuple.
const MAX_DEPTH: usize = 64;

/// The labels of a graph's vertices, or of its edges. It may hold one several times.
#[derive(Default)]
pub struct Palette<'py> {
    pub labels: Vec<Label>,
    /// Objects met before, by address. Labels are immutable, and the reference keeps the address from being reused.
    recent: [Option<(Object<'py>, u32)>; 16],
}

impl<'py> Palette<'py> {
    /// The place of a value's label. `owner` names the vertex or edge for an error.
    pub fn color(&mut self, value: Object<'py>, owner: impl FnOnce() -> PyResult<String>) -> PyResult<u32> {
        let slot = &mut self.recent[((value.as_ptr() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 60) as usize];
        if let Some((_, color)) = slot.as_ref().filter(|(known, _)| known.is(&value)) {
            return Ok(*color);
        }
        let label = match from_object(&value, 0) {
            Ok(label) => label,
            Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => {
                return Err(PyTypeError::new_err(format!("the label of {} {}", owner()?, error.value(value.py()))));
            }
            Err(error) => return Err(error),
        };
        let color = self.labels.len() as u32;
        push(&mut self.labels, label).map_err(raise)?;
        *slot = Some((value, color));
        Ok(color)
    }
}

fn from_object(value: &Object<'_>, depth: usize) -> PyResult<Label> {
    let label = if let Ok(text) = value.cast::<PyString>() {
        Label::text(text.to_str().map_err(|_| PyTypeError::new_err("has a surrogate, and so is not Unicode text"))?)
    } else if let Ok(truth) = value.cast::<PyBool>() {
        Label::boolean(truth.is_true())
    } else if value.is_instance_of::<PyInt>() {
        integer(value)?
    } else if let Ok(real) = value.cast::<PyFloat>() {
        Label::real(real.value())
    } else if value.is_none() {
        Label::none()
    } else if let Ok(items) = value.cast::<PyTuple>() {
        if depth == MAX_DEPTH {
            return Err(PyTypeError::new_err(format!("has tuples more than {MAX_DEPTH} deep")));
        }
        Label::tuple(&items.iter().map(|item| from_object(&item, depth + 1)).collect::<PyResult<Vec<_>>>()?)
    } else {
        foreign_number(value)?
    };
    label.map_err(raise)
}

fn integer(value: &Object<'_>) -> PyResult<Result<Label, Error>> {
    if let Ok(small) = value.extract() {
        return Ok(Label::integer(small));
    }
    // Unlike `str`, `Decimal` prints any number of digits.
    Ok(Label::number(value.py().import("decimal")?.call_method1("Decimal", (value,))?.str()?.to_str()?))
}

/// NumPy's scalars, and any other number that equals an `int` or a `float`.
fn foreign_number(value: &Object<'_>) -> PyResult<Result<Label, Error>> {
    let (py, kind) = (value.py(), value.get_type().fully_qualified_name()?);
    if matches!(kind.to_str()?, "numpy.bool" | "numpy.bool_") {
        return Ok(Label::boolean(value.is_truthy()?));
    }
    if !value.is_instance(&py.import("numbers")?.getattr("Number")?)? {
        return Err(PyTypeError::new_err(format!(
            "has the type {kind}, but must be a string, a number, a bool, None or a tuple of these"
        )));
    }
    let real_part = value.getattr("real").unwrap_or_else(|_| value.clone());
    if let Ok(whole) = py.get_type::<PyInt>().call1((&real_part,))
        && value.eq(&whole)?
    {
        return integer(&whole);
    }
    match real_part.extract::<f64>() {
        Ok(real) if real.is_nan() || value.eq(real)? => Ok(Label::real(real)),
        _ => Err(PyTypeError::new_err(format!("is {}, which equals no int or float; try its str", value.repr()?))),
    }
}

pub fn to_object<'py>(py: Python<'py>, label: &Label) -> PyResult<Object<'py>> {
    let (mut items, mut outer) = (Vec::new(), Vec::new());
    for part in label.parts() {
        let item = match part {
            LabelPart::None => py.None().into_bound(py),
            LabelPart::Boolean(value) => value.into_bound_py_any(py)?,
            LabelPart::Integer(digits) => match digits.parse::<i64>() {
                Ok(small) => small.into_bound_py_any(py)?,
                Err(_) => py.import("decimal")?.call_method1("Decimal", (digits,))?.call_method0("__int__")?,
            },
            LabelPart::Real(value) => value.into_bound_py_any(py)?,
            LabelPart::Text(text) => text.into_bound_py_any(py)?,
            LabelPart::Open if outer.len() < MAX_DEPTH => {
                outer.push(std::mem::take(&mut items));
                continue;
            }
            LabelPart::Close => {
                PyTuple::new(py, std::mem::replace(&mut items, outer.pop().unwrap_or_default()))?.into_any()
            }
            _ => return Err(PyValueError::new_err(format!("a label has tuples more than {MAX_DEPTH} deep"))),
        };
        items.push(item);
    }
    items.pop().ok_or_else(|| raise(Error::Internal))
}
