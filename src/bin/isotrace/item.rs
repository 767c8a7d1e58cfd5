//! A graph as a command gets it.

use std::{fmt, path::Path};

use isotrace::{
    Graph, Labels,
    format::{Format, Names, Record},
};

use crate::{
    any_graph::{AnyGraph, recolored},
    coloring::Coloring,
    failure::{Failure, describe},
    input::label,
    reading::Reading,
};

/// Where a graph starts.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub path: &'a Path,
    pub line: u64,
    /// Whether no graph came before it, in any file.
    pub first: bool,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", label(self.path), self.line)
    }
}

pub struct Item<'a, G> {
    pub place: Place<'a>,
    pub format: Format,
    pub graph: &'a G,
    /// Whether its colors are those of `--colors`. It then had none of its own.
    pub is_recolored: bool,
    pub names: &'a Names,
    pub labels: &'a Labels,
}

/// What the item of a parsed graph borrows from.
pub struct Parsed<'a> {
    place: Place<'a>,
    record: Record,
    colored: Option<Graph>,
}

impl<'a> Parsed<'a> {
    pub fn new(path: &'a Path, record: Record, first: bool, how: &Reading) -> Result<Self, Failure> {
        let place = Place { path, line: record.line(), first };
        let color = |coloring: &Coloring| {
            let graph = record.graph();
            if !record.labels().vertex_table().is_empty() {
                return Err(Failure::bad_input("--colors would replace the graph's own vertex labels"));
            }
            if graph.has_colors() {
                return Err(Failure::bad_input("--colors would replace the graph's own vertex colors"));
            }
            Ok(recolored(graph, |count| coloring.colors(count))?)
        };
        let colored = how.colors.as_ref().map(color).transpose().map_err(|failure| failure.at(place))?;
        Ok(Self { place, record, colored })
    }

    pub fn item(&self) -> Item<'_, Graph> {
        let Self { place, record, colored } = self;
        let (graph, is_recolored) = (colored.as_ref().unwrap_or(record.graph()), colored.is_some());
        Item {
            place: *place,
            format: record.format(),
            graph,
            is_recolored,
            names: record.names(),
            labels: record.labels(),
        }
    }
}

/// What the reader found odd in a graph's file.
pub fn warnings<'a>(path: &'a Path, record: &'a Record) -> impl Iterator<Item = String> {
    record.warnings().iter().map(|warning| describe(&label(path), warning))
}
