//! Matrices whose rows and columns may be permuted apart.

use isotrace::{Label, structure::Structure};
use pyo3::{exceptions::PyValueError, prelude::*, types::PyList};

use super::points::is_bool;
use crate::{
    Object,
    draft::collect,
    error::{push, raise},
    label::{Palette, array_as_list},
    source::{self, Library},
};

/// The structure, and the number of its rows.
pub fn read(matrix: &Object<'_>) -> PyResult<(Structure, usize)> {
    let (mut palette, mut entries) = (Palette::exact(), Vec::new());
    let mut add = |row: usize, column: usize, entry| {
        // A matrix of bools is one of zeros and ones, as an adjacency matrix is.
        let entry =
            if is_bool(&entry)? { u8::from(entry.is_truthy()?).into_pyobject(entry.py())?.into_any() } else { entry };
        let color = palette.color(entry, || Ok(format!("the entry ({row}, {column})")))?;
        push(&mut entries, (row, column, color as usize)).map_err(raise)
    };
    let refuse = || PyValueError::new_err("a matrix must have two axes, and rows of one length");
    let shape =
        matrix.getattr_opt("shape")?.map(|shape| shape.extract::<[usize; 2]>().map_err(|_| refuse())).transpose()?;
    let library = source::recognize(matrix)?;
    let [row_count, column_count] = if library == Some(Library::Scipy) {
        let listed = matrix.call_method1("tocoo", (true,))?;
        listed.call_method0("sum_duplicates")?;
        let field = |name| collect(&listed.getattr(name)?.call_method0("tolist")?);
        for ((row, column), entry) in field("row")?.iter().zip(field("col")?).zip(field("data")?) {
            add(row.extract()?, column.extract()?, entry)?;
        }
        shape.ok_or_else(refuse)?
    } else {
        let array = if library == Some(Library::Pandas) { &matrix.call_method1("to_numpy", ("O",))? } else { matrix };
        let (rows, mut length) =
            (collect(array_as_list(array)?.as_ref().unwrap_or(array))?, shape.map(|shape| shape[1]));
        for (row, items) in rows.iter().enumerate() {
            let items = items.py().get_type::<PyList>().call1((items,)).map_err(|_| refuse())?;
            if *length.get_or_insert(items.len()?) != items.len()? {
                return Err(refuse());
            }
            items.try_iter()?.enumerate().try_for_each(|(column, entry)| add(row, column, entry?))?;
        }
        [rows.len(), length.unwrap_or(0)]
    };
    let labels: &[Label] = &palette.labels;
    let entries = entries.iter().map(|&(row, column, color)| (row, column, &labels[color]));
    Ok((Structure::of_matrix(row_count, column_count, entries).map_err(raise)?, row_count))
}
