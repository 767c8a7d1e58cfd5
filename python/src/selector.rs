//! The keywords `node_label` and `edge_label`: how the data of a vertex or an edge give its label.

use std::ffi::CString;

use pyo3::{
    exceptions::{PyKeyError, PyUserWarning},
    intern,
    prelude::*,
    types::{PyDict, PyList, PyMapping, PyString, PyTuple},
};

use crate::Object;

/// `node_label` and `edge_label`.
pub type Keywords<'py> = (Option<Object<'py>>, Option<Object<'py>>);

#[derive(Clone)]
pub enum Selector<'py> {
    /// The data are the label.
    Itself,
    Attribute(Object<'py>),
    Attributes(Vec<Object<'py>>),
    Function(Object<'py>),
    /// A function that takes the vertex, or both ends of the edge, before the data.
    NamedFunction(Object<'py>),
}

pub struct Selectors<'py> {
    pub vertex: Option<Selector<'py>>,
    pub edge: Option<Selector<'py>>,
}

impl<'py> Selectors<'py> {
    pub fn new((vertex, edge): Keywords<'py>) -> PyResult<Self> {
        Ok(Self {
            vertex: vertex.map(|keyword| Selector::new(keyword, 1)).transpose()?,
            edge: edge.map(|keyword| Selector::new(keyword, 2)).transpose()?,
        })
    }
}

impl<'py> Selector<'py> {
    fn new(keyword: Object<'py>, name_count: usize) -> PyResult<Self> {
        Ok(if keyword.is_instance_of::<PyList>() || keyword.is_instance_of::<PyTuple>() {
            let mut names: Vec<Object> = keyword.extract()?;
            // As on the command line, one attribute is not a tuple.
            if names.len() == 1 { Self::Attribute(names.remove(0)) } else { Self::Attributes(names) }
        } else if !keyword.is_callable() {
            Self::Attribute(keyword)
        } else if required_arguments(&keyword)? == Some(name_count + 1) {
            Self::NamedFunction(keyword)
        } else {
            Self::Function(keyword)
        })
    }

    /// The attributes that it reads.
    pub fn attributes(&self) -> &[Object<'py>] {
        match self {
            Self::Attribute(name) => std::slice::from_ref(name),
            Self::Attributes(names) => names,
            _ => &[],
        }
    }

    pub fn select(
        &self,
        data: &Object<'py>,
        names: impl FnOnce() -> PyResult<Vec<Object<'py>>>,
    ) -> PyResult<Object<'py>> {
        let py = data.py();
        let value = |name| Ok(attribute(data, name)?.unwrap_or_else(|| py.None().into_bound(py)));
        match self {
            Self::Itself => Ok(data.clone()),
            Self::Attribute(name) => value(name),
            Self::Attributes(names) => {
                Ok(PyTuple::new(py, names.iter().map(value).collect::<PyResult<Vec<_>>>()?)?.into_any())
            }
            Self::Function(function) => function.call1((data,)),
            Self::NamedFunction(function) => {
                let mut arguments = names()?;
                arguments.push(data.clone());
                function.call1(PyTuple::new(py, arguments)?)
            }
        }
    }

    /// A misspelled attribute would silently make all labels equal.
    pub fn warn_of_absent(&self, all_data: &[Object<'py>], owner: &str) -> PyResult<()> {
        for name in self.attributes() {
            if !all_data.is_empty() && all_data.iter().all(|data| matches!(attribute(data, name), Ok(None))) {
                let message = format!("no {owner} has the attribute {}, so it counts as None", name.repr()?);
                PyErr::warn(name.py(), &name.py().get_type::<PyUserWarning>(), &CString::new(message)?, 2)?;
            }
        }
        Ok(())
    }
}

/// An item of a mapping, or else an attribute of an object.
fn attribute<'py>(data: &Object<'py>, name: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    if let Ok(dict) = data.cast::<PyDict>() {
        return dict.get_item(name);
    }
    match name.cast::<PyString>() {
        Ok(name) if data.cast::<PyMapping>().is_err() => data.getattr_opt(name),
        _ => match data.get_item(name) {
            Err(error) if error.is_instance_of::<PyKeyError>(data.py()) => Ok(None),
            item => item.map(Some),
        },
    }
}

/// The positional parameters without a default, if the function is written in Python.
fn required_arguments(function: &Object<'_>) -> PyResult<Option<usize>> {
    let py = function.py();
    let Some(code) = function.getattr_opt(intern!(py, "__code__"))? else { return Ok(None) };
    let defaults = function.getattr_opt(intern!(py, "__defaults__"))?.and_then(|defaults| defaults.len().ok());
    let given = defaults.unwrap_or(0) + usize::from(function.hasattr(intern!(py, "__self__"))?);
    Ok(code.getattr(intern!(py, "co_argcount"))?.extract::<usize>()?.checked_sub(given))
}
