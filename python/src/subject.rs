//! What gets solved: a graph or a structure.

use std::sync::Arc;

use isotrace::{
    Automorphisms, Certificate, Classify, Error, LabeledGraph, Labeling, Solver, action::Action, structure,
};
use pyo3::prelude::*;

use crate::{
    Object,
    error::guard,
    selector::{self, Selectors},
    solving::{Keywords, Settings, is_tiny},
    source,
    structure::Structure,
};

#[derive(Clone)]
pub enum Subject {
    Graph(Arc<LabeledGraph>),
    Structure(Arc<structure::Structure>),
}

impl Subject {
    /// Reads anything that the package takes.
    pub fn read<'py>(object: &Object<'py>, selectors: &Selectors<'py>) -> PyResult<Self> {
        match object.cast::<Structure>() {
            Ok(structure) if selectors.are_none() => Ok(Self::Structure(structure.get().structure.clone())),
            _ => Ok(Self::Graph(source::read(object, selectors)?.graph)),
        }
    }

    /// Shares an `isotrace.Graph` or an `isotrace.Structure`, without a look at its names.
    pub fn of(object: &Object<'_>) -> PyResult<Self> {
        match object.cast::<crate::graph::Graph>() {
            Ok(graph) => Ok(Self::Graph(graph.get().graph.clone())),
            Err(_) => Self::read(object, &Selectors::NONE),
        }
    }

    /// Whether it is solved too soon to let go of the interpreter lock. Few points say nothing of a structure's size.
    pub fn is_tiny(&self) -> bool {
        matches!(self, Self::Graph(graph) if is_tiny(graph.graph()))
    }

    /// The vertices and edges, or the distinct values.
    pub fn size(&self) -> usize {
        match self {
            Self::Graph(graph) => graph.graph().vertex_count() + graph.graph().edge_count(),
            Self::Structure(structure) => structure.values().len(),
        }
    }

    pub fn automorphisms(&self, solver: &mut Solver) -> Result<Automorphisms, Error> {
        match self {
            Self::Graph(graph) => solver.automorphisms(graph.graph()).cloned(),
            Self::Structure(structure) => structure.automorphisms(solver),
        }
    }

    pub fn action(&self, solver: &mut Solver) -> Result<Action, Error> {
        match self {
            Self::Graph(graph) => Action::of_graph(graph.graph(), solver),
            Self::Structure(structure) => Action::of_structure(structure, solver),
        }
    }

    pub fn is_kept_by(&self, map: &Labeling) -> Result<bool, Error> {
        Ok(match self {
            Self::Graph(graph) => graph.graph().relabeled(map)? == *graph.graph(),
            Self::Structure(structure) => structure.relabeled(map)? == **structure,
        })
    }
}

impl Classify for Subject {
    fn append_class_key(&self, solver: &mut Solver, key: &mut Vec<u8>) -> Result<(), Error> {
        match self {
            Self::Graph(graph) => graph.append_class_key(solver, key),
            Self::Structure(structure) => structure.append_class_key(solver, key),
        }
    }
}

fn certificate_of<'py>(
    graph: &Object<'py>,
    labels: selector::Keywords<'py>,
    how: Keywords<'py>,
) -> PyResult<Certificate> {
    guard(|| {
        let (settings, subject) = (Settings::new(how)?, Subject::read(graph, &Selectors::new(labels)?)?);
        settings.solve(graph.py(), subject.is_tiny(), |solver| match &subject {
            Subject::Graph(graph) => graph.certificate(solver),
            Subject::Structure(structure) => structure.certificate(solver),
        })
    })
}

#[pyfunction]
pub fn certificate<'py>(graph: &Object<'py>, labels: selector::Keywords<'py>, how: Keywords<'py>) -> PyResult<Vec<u8>> {
    Ok(certificate_of(graph, labels, how)?.into_bytes())
}

#[pyfunction]
pub fn graph_hash<'py>(graph: &Object<'py>, labels: selector::Keywords<'py>, how: Keywords<'py>) -> PyResult<String> {
    Ok(certificate_of(graph, labels, how)?.hash128().to_string())
}

/// The canonical position of each vertex or point.
#[pyfunction]
pub fn labeling(graph: &Object<'_>, how: Keywords<'_>) -> PyResult<Vec<u32>> {
    guard(|| {
        let subject = Subject::of(graph)?;
        Settings::new(how)?.solve(graph.py(), subject.is_tiny(), |solver| match &subject {
            Subject::Graph(graph) => Ok(solver.canonical_form(graph.graph())?.labeling().new_of_old().to_vec()),
            Subject::Structure(structure) => Ok(structure.canonical_form(solver)?.labeling().new_of_old().to_vec()),
        })
    })
}

/// For each vertex or point of the first, the place of its image in the other.
#[pyfunction]
pub fn isomorphism(graph: &Object<'_>, other: &Object<'_>, how: Keywords<'_>) -> PyResult<Option<Vec<u32>>> {
    guard(|| {
        let (from, to) = (Subject::of(graph)?, Subject::of(other)?);
        let map = Settings::new(how)?.solve(graph.py(), from.is_tiny(), |solver| match (&from, &to) {
            (Subject::Graph(from), Subject::Graph(to)) => from.isomorphism(to, solver),
            (Subject::Structure(from), Subject::Structure(to)) => from.isomorphism(to, solver),
            _ => Ok(None),
        })?;
        Ok(map.map(|map| map.new_of_old().to_vec()))
    })
}
