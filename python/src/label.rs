//! Python's values as labels, and back.

use isotrace::{Error, Label, LabelPart};
use pyo3::{
    IntoPyObjectExt,
    exceptions::{PyTypeError, PyValueError},
    intern,
    prelude::*,
    types::{PyBool, PyFloat, PyInt, PyList, PyString, PyTuple},
};

use crate::{
    Object,
    error::{guard, push, raise},
};

/// Bounds the recursion here, and Python's when it hashes, prints or frees a tuple.
const MAX_DEPTH: usize = 64;

/// The labels of a graph's vertices, or of its edges. It may hold one several times.
#[derive(Default)]
pub struct Palette<'py> {
    pub labels: Vec<Label>,
    /// Immutable objects met before, by address. The reference keeps the address from being reused.
    recent: [Option<(Object<'py>, u32)>; 16],
    is_exact: bool,
}

impl<'py> Palette<'py> {
    /// One that keeps the white space around text.
    pub fn exact() -> Self {
        Self { is_exact: true, ..Self::default() }
    }

    /// The place of a value's label. `owner` starts the message of an error.
    pub fn color(&mut self, value: Object<'py>, owner: impl FnOnce() -> PyResult<String>) -> PyResult<u32> {
        let slot = &mut self.recent[((value.as_ptr() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 60) as usize];
        if let Some((_, color)) = slot.as_ref().filter(|(known, _)| known.is(&value)) {
            return Ok(*color);
        }
        let mut conversion = Conversion { is_exact: self.is_exact, met_mutable: false };
        let label = conversion.run(&value, owner)?;
        let color = self.labels.len() as u32;
        push(&mut self.labels, label).map_err(raise)?;
        if !conversion.met_mutable {
            *slot = Some((value, color));
        }
        Ok(color)
    }
}

/// The label of a value in a structure, where text is compared exactly. `owner` starts the message of an error.
pub fn exact_label(value: &Object<'_>, owner: impl FnOnce() -> PyResult<String>) -> PyResult<Label> {
    Conversion { is_exact: true, met_mutable: false }.run(value, owner)
}

/// Text that is equal exactly for equal constants.
#[pyfunction]
pub fn label_key(value: &Object<'_>) -> PyResult<String> {
    guard(|| Ok(exact_label(value, || Ok("the label of a constant".into()))?.to_string()))
}

/// Turns one value into a label.
struct Conversion {
    /// Whether text keeps the white space at its ends.
    is_exact: bool,
    /// Whether the value holds a list or an array, which a label function may fill anew for each call.
    met_mutable: bool,
}

impl Conversion {
    fn run(&mut self, value: &Object<'_>, owner: impl FnOnce() -> PyResult<String>) -> PyResult<Label> {
        match self.label(value, 0) {
            Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => {
                Err(PyTypeError::new_err(format!("{} {}", owner()?, error.value(value.py()))))
            }
            outcome => outcome,
        }
    }

    fn label(&mut self, value: &Object<'_>, depth: usize) -> PyResult<Label> {
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let label = if let Ok(text) = value.cast::<PyString>() {
            let text =
                text.to_str().map_err(|_| PyTypeError::new_err("has a surrogate, and so is not Unicode text"))?;
            if self.is_exact { Label::exact_text(text) } else { Label::text(text) }
        } else if let Ok(truth) = value.cast::<PyBool>() {
            Label::boolean(truth.is_true())
        } else if value.is_instance_of::<PyInt>() {
            integer(value)?
        } else if let Ok(real) = value.cast::<PyFloat>() {
            Label::real(real.value())
        } else if value.is_none() {
            Label::none()
        } else if value.is_instance_of::<PyTuple>() || value.is_instance_of::<PyList>() {
            if depth == MAX_DEPTH {
                return Err(too_deep());
            }
            self.met_mutable |= value.is_instance_of::<PyList>();
            Label::tuple(&value.try_iter()?.map(|item| self.label(&item?, depth + 1)).collect::<PyResult<Vec<_>>>()?)
        } else if let Some(list) = array_as_list(value)? {
            // An array without axes gives its one item, which may be the array itself.
            self.met_mutable = true;
            return self.label(&list, depth + usize::from(!list.is_instance_of::<PyList>()));
        } else {
            foreign_scalar(value)?
        };
        label.map_err(raise)
    }
}

fn too_deep() -> PyErr {
    PyTypeError::new_err(format!("has tuples more than {MAX_DEPTH} deep"))
}

/// The items of a NumPy array, a tensor, a series or the like, as nested lists of Python's own values.
pub fn array_as_list<'py>(value: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    let py = value.py();
    // NumPy's scalars have `tolist` too, but no length.
    let is_array = value.hasattr(intern!(py, "__len__"))? && value.hasattr(intern!(py, "tolist"))?;
    is_array.then(|| value.call_method0(intern!(py, "tolist"))).transpose()
}

fn integer(value: &Object<'_>) -> PyResult<Result<Label, Error>> {
    if let Ok(small) = value.extract() {
        return Ok(Label::integer(small));
    }
    // Unlike `str`, `Decimal` prints any number of digits.
    Ok(Label::number(value.py().import("decimal")?.call_method1("Decimal", (value,))?.str()?.to_str()?))
}

/// NumPy's scalars, the missing values of pandas, and any other number that equals an `int` or a `float`.
fn foreign_scalar(value: &Object<'_>) -> PyResult<Result<Label, Error>> {
    let (py, kind) = (value.py(), value.get_type().fully_qualified_name()?);
    if matches!(kind.to_str()?, "numpy.bool" | "numpy.bool_") {
        return Ok(Label::boolean(value.is_truthy()?));
    }
    if kind.to_str()?.starts_with("pandas.") && matches!(value.get_type().name()?.to_str()?, "NAType" | "NaTType") {
        return Ok(Label::none());
    }
    if !value.is_instance(&py.import("numbers")?.getattr("Number")?)? {
        return Err(PyTypeError::new_err(format!(
            "has the type {kind}, but must be a string, a number, a bool, None, or a tuple, list or array of these"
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
