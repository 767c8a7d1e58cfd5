//! A graph as a command gets it.

use std::{fmt, path::Path};

use isotrace::{
    Graph, Labels,
    format::{Format, Names, Record},
};

use crate::{
    any_graph::AnyGraph,
    coloring::Coloring,
    failure::{Failure, describe},
    input::label,
    memory,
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
    /// With the colors of `--colors`.
    pub graph: &'a G,
    /// Without them.
    pub as_read: &'a G,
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
            if graph.colors().iter().any(|&color| color != 0) {
                return Err(Failure::bad_input("--colors would replace the graph's own vertex colors"));
            }
            memory::check_room(graph.vertex_count())?;
            Ok(graph.recolored(&coloring.colors(graph.vertex_count()))?)
        };
        let colored = how.colors.as_ref().map(color).transpose().map_err(|failure| failure.at(place))?;
        Ok(Self { place, record, colored })
    }

    pub fn item(&self) -> Item<'_, Graph> {
        let Self { place, record, colored } = self;
        let (as_read, names) = (record.graph(), record.names());
        let graph = colored.as_ref().unwrap_or(as_read);
        Item { place: *place, format: record.format(), graph, as_read, names, labels: record.labels() }
    }
}

/// What the reader found odd in a graph's file.
pub fn warnings<'a>(path: &'a Path, record: &'a Record) -> impl Iterator<Item = String> {
    record.warnings().iter().map(|warning| describe(&label(path), warning))
}
