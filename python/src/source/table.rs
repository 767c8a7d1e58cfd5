//! Adjacency matrices that are no arrays: nested lists, and the data frames of pandas.

use isotrace::LabeledGraph;
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    intern,
    prelude::*,
    types::{PyDict, PyList, PyTuple},
};

use super::matrix::{self, Numbers};
use crate::{
    Object,
    draft::collect,
    error::{guard, push, raise, warn},
};

const EDGES_ADVICE: &str = "for a list of edges, call isotrace.Graph(vertices, edges)";

/// Whether it is a list or tuple that starts with another, or with an array.
pub fn is_nested(object: &Object<'_>) -> bool {
    let is_row = |object: &Object<'_>| object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>();
    let is_array = |object: &Object<'_>| object.getattr("ndim").and_then(|axes| axes.eq(1)).unwrap_or(false);
    is_row(object) && object.get_item(0).is_ok_and(|first| is_row(&first) || is_array(&first))
}

pub fn read_nested(rows: &Object<'_>, ones_are_labels: bool) -> PyResult<LabeledGraph> {
    let first = rows.get_item(0)?;
    let may_be_edges = (2..=3).contains(&first.len()?);
    if may_be_edges && rows.is_instance_of::<PyList>() && first.is_instance_of::<PyTuple>() {
        return Err(PyTypeError::new_err(format!(
            "a list of pairs or triples is not read as a matrix; {EDGES_ADVICE}"
        )));
    }
    let graph = read_rows(rows, ones_are_labels)?;
    // Two pairs or three triples are square too. As a matrix, they have values and most often arcs or loops.
    if may_be_edges && (graph.graph().is_directed() || graph.graph().has_loops()) {
        let entries = collect(rows)?.iter().map(collect).collect::<PyResult<Vec<_>>>()?;
        if entries.iter().flatten().any(|entry| entry.extract::<u64>().is_ok_and(|number| number > 1)) {
            warn(rows.py(), &format!("these lists are read as an adjacency matrix; {EDGES_ADVICE}"))?;
        }
    }
    Ok(graph)
}

fn read_rows(rows: &Object<'_>, ones_are_labels: bool) -> PyResult<LabeledGraph> {
    let (py, rows, mut entries) = (rows.py(), collect(rows)?, Vec::new());
    for row in &rows {
        let row = collect(row)?;
        if row.len() != rows.len() {
            return Err(PyValueError::new_err(format!(
                "an adjacency matrix must be square, but one of its {} rows has {} entries; {EDGES_ADVICE}, for a \
                 list of sets Structure.of_blocks, and for another matrix Structure.of_matrix",
                rows.len(),
                row.len()
            )));
        }
        row.into_iter().try_for_each(|entry| push(&mut entries, entry)).map_err(raise)?;
    }
    Numbers::of_objects(py, &entries)?.dense_graph(0, rows.len(), ones_are_labels).map_err(raise)
}

pub fn read_frame(frame: &Object<'_>, ones_are_labels: bool) -> PyResult<LabeledGraph> {
    let (py, values) = (frame.py(), frame_values(frame)?);
    // Nullable columns, and columns of several types, give an array of objects.
    if values.getattr(intern!(py, "dtype"))?.getattr(intern!(py, "kind"))?.eq("O")? {
        return read_rows(&values, ones_are_labels);
    }
    matrix::read_dense(&values, ones_are_labels)
}

/// The array of a frame, with its columns in the order of the rows of the same names.
#[pyfunction]
pub fn frame_values<'py>(frame: &Object<'py>) -> PyResult<Object<'py>> {
    guard(|| {
        let py = frame.py();
        matrix::square_order(frame)?;
        let [rows, columns] = ["index", "columns"].map(|axis| collect(&frame.getattr(axis)?));
        let (rows, columns) = (rows?, columns?);
        // `read_csv` makes numbers of the rows' names, and leaves those of the columns as text.
        let as_text = |names: &[Object<'py>]| -> PyResult<Vec<_>> {
            names.iter().map(|name| Ok(name.str()?.into_any())).collect()
        };
        let order = match places(py, &rows, &columns)? {
            Some(order) => order,
            None => places(py, &as_text(&rows)?, &as_text(&columns)?)?.ok_or_else(|| {
                PyValueError::new_err(format!(
                    "the rows and the columns of an adjacency matrix must have the same names, each once; to match \
                     them by position pass frame.to_numpy(), {EDGES_ADVICE}, and for another matrix Structure.of_matrix"
                ))
            })?,
        };
        frame.call_method1(intern!(py, "take"), (order, 1))?.call_method0(intern!(py, "to_numpy"))
    })
}

/// For each row, the place of the column of its name, if every row has one of its own.
fn places<'py>(py: Python<'py>, rows: &[Object<'py>], columns: &[Object<'py>]) -> PyResult<Option<Vec<usize>>> {
    let unused = PyDict::new(py);
    columns.iter().enumerate().try_for_each(|(place, name)| unused.set_item(name, place))?;
    rows.iter()
        .map(|name| unused.call_method1(intern!(py, "pop"), (name, py.None()))?.extract::<Option<usize>>())
        .collect()
}
