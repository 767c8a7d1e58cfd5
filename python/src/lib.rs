//! `isotrace._core`: reads the caller's graphs and solves them. The Python files beside it hold the public names.

mod classes;
mod draft;
mod enumerate;
mod error;
mod file;
mod graph;
mod group;
mod label;
mod lazy;
mod selector;
mod shuffle;
mod solving;
mod source;
mod structure;
mod subject;

use pyo3::prelude::*;

/// Any Python object.
type Object<'py> = Bound<'py, PyAny>;

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        classes::{Classes, classes},
        enumerate::Enumerated,
        file::Records,
        graph::Graph,
        group::{Solved, elements},
        label::label_key,
        shuffle::{canonize_block, merge_partition, splittable_format},
        source::{form_of_text, form_parts, frame_values, library},
        structure::{Structure, structure_of_table},
        subject::{certificate, graph_hash, isomorphism, labeling},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
