//! One line of graph6, sparse6 or digraph6, as `str` or `bytes`.

use isotrace::format::{ReadOptions, Record, Writer};
use pyo3::{
    exceptions::PyValueError,
    prelude::*,
    types::{PyBytes, PyString},
};

use crate::{
    Object,
    error::{guard, raise},
    selector::{self, Selectors},
    solving::{Keywords, Settings},
};

pub fn read(text: &Object<'_>) -> PyResult<Record> {
    let line = match text.cast::<PyString>() {
        Ok(text) => text.to_str()?.as_bytes(),
        Err(_) => text.cast::<PyBytes>()?.as_bytes(),
    };
    let refuse = |cause: &str| PyValueError::new_err(format!("not one graph in graph6, sparse6 or digraph6: {cause}"));
    match Record::from_line(line.trim_ascii(), 1, &ReadOptions::default()) {
        Ok(record) => record.ok_or_else(|| refuse("the string has no graph")),
        Err(diagnostic) => Err(refuse(diagnostic.cause())),
    }
}

/// The canonical form in the format of the line, without a line end.
#[pyfunction]
pub fn form_of_text<'py>(text: &Object<'py>, labels: selector::Keywords<'py>, how: Keywords<'py>) -> PyResult<String> {
    guard(|| {
        let (record, labeled) = (read(text)?, super::read(text, &Selectors::new(labels)?)?.graph);
        let form = record.graph().relabeled(&Settings::new(how)?.labeling(text.py(), labeled.graph())?);
        let mut line = Vec::new();
        Writer::new(record.format()).write(&form.map_err(raise)?, &mut line).map_err(raise)?;
        Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
    })
}
