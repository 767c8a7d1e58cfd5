//! A graph as a command gets it.

use std::{borrow::Cow, fmt, path::Path};

use isotrace::{
    Error, Graph, Labels,
    format::{Format, Names, Record},
    structure::Structure,
};

use crate::{
    any_graph::{AnyGraph, recolored},
    blocks,
    coloring::Coloring,
    failure::Failure,
    input::label,
    reading::{Reading, advice},
    warnings::Warning,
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
    /// The set system, if the graph is only its incidence graph.
    pub structure: Option<&'a Structure>,
}

impl<G: AnyGraph> Item<'_, G> {
    /// How many vertices groups and maps are about. Of a set system, those are the points.
    pub fn point_count(&self) -> usize {
        self.structure.map_or(self.graph.vertex_count(), Structure::point_count)
    }

    /// A graph with the same isomorphisms, each once, on its first [`point_count`](Self::point_count) vertices.
    pub fn faithful_graph(&self) -> Result<Cow<'_, Graph>, Error> {
        let graph = self.graph.to_graph()?;
        if self.structure.is_some() { blocks::without_repeats(&graph).map(Cow::Owned) } else { Ok(graph) }
    }
}

/// What the item of a parsed graph borrows from.
pub struct Parsed<'a> {
    place: Place<'a>,
    record: Record,
    colored: Option<Graph>,
    structure: Option<Structure>,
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
        Ok(Self { place, structure: record.to_structure()?, record, colored })
    }

    pub fn item(&self) -> Item<'_, Graph> {
        let Self { place, record, colored, structure } = self;
        let (graph, is_recolored) = (colored.as_ref().unwrap_or(record.graph()), colored.is_some());
        Item {
            place: *place,
            format: record.format(),
            graph,
            is_recolored,
            names: record.names(),
            labels: record.labels(),
            structure: structure.as_ref(),
        }
    }
}

/// What the reader found odd in a graph's file.
pub fn warnings<'a>(path: &'a Path, record: &'a Record) -> impl Iterator<Item = Warning> {
    record.warnings().iter().map(|warning| {
        Warning::new(format_args!("{}:{}", label(path), warning.line()), warning.cause().to_owned() + &advice(warning))
    })
}
