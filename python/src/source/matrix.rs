//! NumPy and SciPy adjacency matrices. A symmetric one is a graph, and any other a digraph.

use std::collections::HashMap;

use isotrace::{Error, Label, LabeledGraph};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    intern,
    prelude::*,
    pybacked::PyBackedBytes,
    types::PyBytes,
};

use crate::{
    Object,
    draft::builder,
    error::{push, raise},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Byte,
    Signed,
    Unsigned,
    Real,
}

/// A copy of an array's numbers, row by row, which threads can read without the interpreter lock.
pub struct Numbers {
    kind: Kind,
    bytes: PyBackedBytes,
}

/// The row, the column, and bits that are equal exactly if the values are one label.
type Entry = (u32, u32, u64);

impl Numbers {
    pub fn new(array: &Object<'_>) -> PyResult<Self> {
        let py = array.py();
        let dtype = array.getattr(intern!(py, "dtype"))?;
        let size: usize = dtype.getattr(intern!(py, "itemsize"))?.extract()?;
        let (kind, name) = match (dtype.getattr(intern!(py, "kind"))?.extract()?, size) {
            ('b' | 'u', 1) => (Kind::Byte, intern!(py, "uint8")),
            ('i', ..=8) => (Kind::Signed, intern!(py, "int64")),
            ('u', ..=8) => (Kind::Unsigned, intern!(py, "uint64")),
            ('f', ..=8) => (Kind::Real, intern!(py, "float64")),
            _ => {
                let message = format!("a matrix must hold bools, integers or floats of up to 64 bits, not {dtype}");
                return Err(PyTypeError::new_err(message));
            }
        };
        let mut array = array.call_method1(intern!(py, "astype"), (name,))?;
        if let Some(filled) = array.getattr_opt(intern!(py, "filled"))? {
            // What is masked is no edge.
            array = filled.call1((0,))?;
        }
        Ok(Self { kind, bytes: array.call_method0(intern!(py, "tobytes"))?.extract()? })
    }

    /// Python's numbers, as integers if they all are, and otherwise as floats.
    pub fn of_objects(py: Python<'_>, entries: &[Object<'_>]) -> PyResult<Self> {
        let are_whole = entries.iter().all(|entry| entry.extract::<i64>().is_ok());
        let word = |entry: &Object<'_>| -> PyResult<_> {
            if are_whole {
                return Ok(entry.extract::<i64>()?.to_ne_bytes());
            }
            match entry.extract::<f64>() {
                Ok(real) if real.is_nan() || entry.eq(real)? => Ok(real.to_ne_bytes()),
                _ => Err(PyTypeError::new_err(format!(
                    "a matrix must hold bools, integers or floats of up to 64 bits, and 0 for no edge, not {entry:?}"
                ))),
            }
        };
        let bytes = PyBytes::new_with(py, 8 * entries.len(), |bytes| {
            bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(entries)
                .try_for_each(|(slot, entry)| word(entry).map(|word| *slot = word))
        })?;
        Ok(Self { kind: if are_whole { Kind::Signed } else { Kind::Real }, bytes: bytes.into() })
    }

    /// It is 0 for zero, and for a place past the end.
    #[inline]
    fn bits(&self, place: usize) -> u64 {
        if self.kind == Kind::Byte {
            return self.bytes.get(place).map_or(0, |&byte| byte.into());
        }
        let bits = self.bytes.as_chunks().0.get(place).map_or(0, |&word| u64::from_ne_bytes(word));
        match f64::from_bits(bits) {
            value if self.kind == Kind::Real && value.is_nan() => f64::NAN.to_bits(),
            value if self.kind == Kind::Real && value == 0.0 => 0,
            _ => bits,
        }
    }

    fn label(&self, bits: u64) -> Result<Label, Error> {
        match self.kind {
            Kind::Byte | Kind::Signed => Label::integer(bits as i64),
            Kind::Unsigned => Label::number(&bits.to_string()),
            Kind::Real => Label::real(f64::from_bits(bits)),
        }
    }

    fn one(&self) -> u64 {
        if self.kind == Kind::Real { 1f64.to_bits() } else { 1 }
    }

    /// The edges of one of a stack of square matrices, if it is symmetric with only zeros and ones, and no loop.
    pub fn plain_edges(&self, index: usize, order: usize) -> Option<impl Iterator<Item = (usize, usize)>> {
        let at = move |row, column| self.bits((index * order + row) * order + column);
        let pairs = (0..order).flat_map(|row| (0..row).map(move |column| (row, column)));
        let is_plain = |(row, column)| at(row, column) == at(column, row) && [0, self.one()].contains(&at(row, column));
        ((0..order).all(|row| at(row, row) == 0) && pairs.clone().all(is_plain))
            .then(|| pairs.filter(move |&(row, column)| at(row, column) != 0))
    }

    /// The graph of one of a stack of square matrices.
    pub fn dense_graph(&self, index: usize, order: usize, ones_are_labels: bool) -> Result<LabeledGraph, Error> {
        let mut entries = Vec::with_capacity(64);
        for row in 0..order {
            for column in 0..order {
                let bits = self.bits((index * order + row) * order + column);
                if bits != 0 {
                    push(&mut entries, (row as u32, column as u32, bits))?;
                }
            }
        }
        self.graph(order, &entries, ones_are_labels)
    }

    /// `entries` ascend by row and column, and none is zero.
    fn graph(&self, order: usize, entries: &[Entry], ones_are_labels: bool) -> Result<LabeledGraph, Error> {
        let is_labeled = ones_are_labels || entries.iter().any(|entry| entry.2 != self.one());
        let directed = !is_symmetric(order, entries)?;
        let (mut builder, mut colors, mut labels) = (builder(order, directed)?, HashMap::new(), Vec::new());
        for &(row, column, bits) in entries.iter().filter(|entry| directed || entry.0 <= entry.1) {
            let mut color = 0;
            if is_labeled {
                colors.try_reserve(1)?;
                color = *colors.entry(bits).or_insert(labels.len() as u32);
                if color as usize == labels.len() {
                    push(&mut labels, self.label(bits)?)?;
                }
            }
            builder.add_colored_edge(row as usize, column as usize, color)?;
        }
        LabeledGraph::new(builder.build()?, &[], &labels)
    }
}

/// Reading row by row meets the entries of each column in the order of the row that must mirror it.
fn is_symmetric(order: usize, entries: &[Entry]) -> Result<bool, Error> {
    let mut unmatched = Vec::new();
    unmatched.try_reserve_exact(order)?;
    unmatched.resize(order, entries.len());
    entries.iter().enumerate().rev().for_each(|(place, entry)| unmatched[entry.0 as usize] = place);
    Ok(entries.iter().all(|&(row, column, bits)| {
        unmatched[column as usize] += 1;
        entries.get(unmatched[column as usize] - 1) == Some(&(column, row, bits))
    }))
}

pub fn shape(array: &Object<'_>) -> PyResult<Vec<usize>> {
    array.getattr(intern!(array.py(), "shape"))?.extract()
}

pub fn square_order(matrix: &Object<'_>) -> PyResult<usize> {
    match shape(matrix)?[..] {
        [rows, columns] if rows == columns && rows <= i32::MAX as usize => Ok(rows),
        [rows, columns] if rows != columns => Err(PyValueError::new_err(format!(
            "an adjacency matrix must be square, but the shape is ({rows}, {columns}); Structure.of_matrix takes a \
             matrix up to swaps of rows and of columns{}",
            if rows == 2 { ", and Graph.from_edge_index a row of sources and a row of targets" } else { "" }
        ))),
        _ => Err(PyValueError::new_err(format!(
            "an adjacency matrix must be square with fewer than 2**31 rows, but the shape is {}",
            matrix.getattr("shape")?
        ))),
    }
}

pub fn read_dense(matrix: &Object<'_>, ones_are_labels: bool) -> PyResult<LabeledGraph> {
    let order = square_order(matrix)?;
    Numbers::new(matrix)?.dense_graph(0, order, ones_are_labels).map_err(raise)
}

pub fn read_sparse(matrix: &Object<'_>, ones_are_labels: bool) -> PyResult<LabeledGraph> {
    let (py, order) = (matrix.py(), square_order(matrix)?);
    let mut rows = matrix.call_method0(intern!(py, "tocsr"))?;
    if !rows.getattr(intern!(py, "has_canonical_format"))?.is_truthy()? {
        rows = rows.call_method0(intern!(py, "copy"))?;
        rows.call_method0(intern!(py, "sum_duplicates"))?;
    }
    let field = |name| Numbers::new(&rows.getattr(name)?);
    let (starts, columns) = (field(intern!(py, "indptr"))?, field(intern!(py, "indices"))?);
    let values = field(intern!(py, "data"))?;
    let mut entries: Vec<Entry> = Vec::new();
    for row in 0..order {
        for place in starts.bits(row) as usize..(starts.bits(row + 1) as usize).min(columns.bytes.len() / 8) {
            let (column, bits) = (columns.bits(place), values.bits(place));
            // SciPy caches that its indices are in order, and lets them be overwritten.
            if column >= order as u64
                || entries.last().is_some_and(|last| (last.0, last.1) >= (row as u32, column as u32))
            {
                return Err(PyValueError::new_err("the indices of the sparse matrix are out of range or out of order"));
            }
            if bits != 0 {
                push(&mut entries, (row as u32, column as u32, bits)).map_err(raise)?;
            }
        }
    }
    values.graph(order, &entries, ones_are_labels).map_err(raise)
}
