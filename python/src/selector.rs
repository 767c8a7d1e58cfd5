//! The keywords `node_label` and `edge_label`: how the data of a vertex or an edge give its label.

use pyo3::{
    exceptions::{PyKeyError, PyValueError},
    intern,
    prelude::*,
    types::{PyDict, PyFunction, PyList, PyMapping, PyRange, PySet, PyString, PyTuple},
};

use crate::{
    Object,
    draft::{Names, collect},
    error::warn,
    label::array_as_list,
};

/// `node_label` and `edge_label`.
pub type Keywords<'py> = (Option<Object<'py>>, Option<Object<'py>>);

#[derive(Clone)]
pub enum Selector<'py> {
    /// The data are the label.
    Itself,
    Attribute(Object<'py>),
    /// Names of attributes, unless [`for_data`](Self::for_data) finds that they are labels.
    Attributes(Vec<Object<'py>>),
    /// The labels themselves, in the order of the vertices or edges.
    Listed(Vec<Object<'py>>),
    Function(Object<'py>),
    /// A function that takes the vertex, or both ends of the edge, before the data.
    NamedFunction(Object<'py>),
}

pub struct Selectors<'py> {
    pub vertex: Option<Selector<'py>>,
    pub edge: Option<Selector<'py>>,
}

impl<'py> Selectors<'py> {
    pub const NONE: Self = Self { vertex: None, edge: None };

    pub fn new((vertex, edge): Keywords<'py>) -> PyResult<Self> {
        Ok(Self {
            vertex: vertex.map(|keyword| Selector::new(keyword, 1)).transpose()?,
            edge: edge.map(|keyword| Selector::new(keyword, 2)).transpose()?,
        })
    }

    pub fn are_none(&self) -> bool {
        self.vertex.is_none() && self.edge.is_none()
    }
}

impl<'py> Selector<'py> {
    fn new(keyword: Object<'py>, name_count: usize) -> PyResult<Self> {
        Ok(if keyword.is_instance_of::<PyString>() {
            Self::Attribute(keyword)
        } else if keyword.is_instance_of::<PyList>() || keyword.is_instance_of::<PyTuple>() {
            Self::Attributes(collect(&keyword)?)
        } else if keyword.is_callable() {
            if required_arguments(&keyword)? == Some(name_count + 1) {
                Self::NamedFunction(keyword)
            } else {
                Self::Function(keyword)
            }
        } else if keyword.is_instance_of::<PyRange>() {
            Self::Listed(collect(&keyword)?)
        } else if let Some(labels) = array_as_list(&keyword)? {
            refuse_own_index(&keyword)?;
            Self::Listed(collect(&labels)?)
        } else {
            Self::Attribute(keyword)
        })
    }

    /// Settles what a list means, given the data that may have attributes.
    ///
    /// Distinct strings are always names, so that misspelled ones never pass for labels. Any other list holds labels,
    /// unless it could be a list of names and one of them occurs.
    pub fn for_data(&self, all_data: &[Object<'py>]) -> Self {
        let Self::Attributes(items) = self else { return self.clone() };
        let Some(first) = items.first() else { return self.clone() };
        let are_text = items.iter().all(|item| item.is_instance_of::<PyString>());
        let are_distinct = PySet::new(first.py(), items).is_ok_and(|set| set.len() == items.len());
        let occurs = |name| all_data.iter().any(|data| matches!(attribute(data, name), Ok(Some(_))));
        // The first few do, and looking for each item of a long list of labels would take quadratic time.
        let one_occurs = || items.iter().take(8).any(occurs);
        let are_names = if are_text { are_distinct || one_occurs() } else { are_distinct && one_occurs() };
        if are_names { self.clone() } else { Self::Listed(items.clone()) }
    }

    /// The attributes that it reads.
    pub fn attributes(&self) -> &[Object<'py>] {
        match self {
            Self::Attribute(name) => std::slice::from_ref(name),
            Self::Attributes(names) => names,
            _ => &[],
        }
    }

    /// The label of the vertex or edge at `place`, once [`check`](Self::check) has passed.
    pub fn select(
        &self,
        place: usize,
        data: &Object<'py>,
        names: impl FnOnce() -> PyResult<Vec<Object<'py>>>,
    ) -> PyResult<Object<'py>> {
        let py = data.py();
        let value = |name| Ok(attribute(data, name)?.unwrap_or_else(|| py.None().into_bound(py)));
        match self {
            Self::Itself => Ok(data.clone()),
            Self::Listed(labels) => Ok(labels[place].clone()),
            Self::Attribute(_) | Self::Attributes(_) => match self.attributes() {
                // As on the command line, one attribute is not a tuple.
                [name] => value(name),
                names => Ok(PyTuple::new(py, names.iter().map(value).collect::<PyResult<Vec<_>>>()?)?.into_any()),
            },
            Self::Function(function) => function.call1((data,)),
            Self::NamedFunction(function) => {
                let mut arguments = names()?;
                arguments.push(data.clone());
                function.call1(PyTuple::new(py, arguments)?)
            }
        }
    }

    /// Refuses a list of the wrong length, and warns of a misspelled attribute, which would make all labels equal.
    pub fn check(&self, all_data: &[Object<'py>], owner: &str) -> PyResult<()> {
        let count = all_data.len();
        if let Self::Listed(labels) = self
            && labels.len() != count
            && count != 0
        {
            let found = labels.len();
            return Err(PyValueError::new_err(format!(
                "a list that names no attribute must have a label for each {owner}: {count}, not {found}"
            )));
        }
        for name in self.attributes() {
            if count != 0 && all_data.iter().all(|data| matches!(attribute(data, name), Ok(None))) {
                let may_be_labels = matches!(self, Self::Attributes(names) if names.len() == count);
                let advice = if may_be_labels { "; if the list holds labels, pass it as a NumPy array" } else { "" };
                warn(
                    name.py(),
                    &format!("no {owner} has the attribute {}, so it counts as None{advice}", name.repr()?),
                )?;
            }
        }
        Ok(())
    }
}

/// A pandas series may be meant by its index or by position. Only if the two agree is there no doubt.
fn refuse_own_index(labels: &Object<'_>) -> PyResult<()> {
    match labels.getattr_opt("index")?.filter(|index| !index.is_callable()) {
        Some(index) if !Names::Listed(collect(&index)?).are_numbers() => Err(PyValueError::new_err(
            "a series has an index of its own; pass series.to_numpy() to take its labels in order, or a function \
             that looks them up",
        )),
        _ => Ok(()),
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

/// The positional parameters without a default, if they can be told.
fn required_arguments(function: &Object<'_>) -> PyResult<Option<usize>> {
    /// The flag of a code object that takes `*args`.
    const VARARGS: u32 = 4;
    let py = function.py();
    // Asking `inspect` takes longer than solving a small graph, so a plain function is read directly.
    if function.is_instance_of::<PyFunction>() {
        let code = function.getattr(intern!(py, "__code__"))?;
        if code.getattr(intern!(py, "co_flags"))?.extract::<u32>()? & VARARGS == 0 {
            let defaults = function.getattr(intern!(py, "__defaults__"))?.len().unwrap_or(0);
            return Ok(code.getattr(intern!(py, "co_argcount"))?.extract::<usize>()?.checked_sub(defaults));
        }
    }
    py.import(intern!(py, "isotrace._signature"))?
        .call_method1(intern!(py, "required_arguments"), (function,))?
        .extract()
}
