//! A caller's graph with its vertices numbered, before its data are turned into labels.

use std::sync::Arc;

use isotrace::{Error, GraphBuilder, LabeledGraph, Repeats};
use pyo3::{
    IntoPyObjectExt,
    exceptions::PyValueError,
    intern,
    prelude::*,
    types::{PyDict, PyInt, PyRange, PyRangeMethods, PyTuple},
};

use crate::{
    Object,
    error::{push, raise},
    label::Palette,
    selector::{Selector, Selectors},
};

/// What the caller calls each vertex.
pub enum Names<'py> {
    /// Their numbers, up to this count.
    Numbers(usize),
    Listed(Vec<Object<'py>>),
}

impl<'py> Names<'py> {
    /// From their number, or from an iterable of them.
    pub fn of_object(names: &Object<'py>) -> PyResult<Self> {
        if let Ok(range) = names.cast::<PyRange>()
            && (range.start().ok(), range.step().ok()) == (Some(0), Some(1))
        {
            return Ok(Self::Numbers(names.len()?));
        }
        if names.hasattr(intern!(names.py(), "__index__"))? && names.try_iter().is_err() {
            return Ok(Self::Numbers(vertex_count(names)?));
        }
        Ok(Self::Listed(collect(names)?))
    }

    /// Forgets a list that only has the numbers.
    pub fn simplified(self) -> Self {
        if self.are_numbers() { Self::Numbers(self.count()) } else { self }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Numbers(count) => *count,
            Self::Listed(names) => names.len(),
        }
    }

    pub fn of(&self, py: Python<'py>, vertex: usize) -> PyResult<Object<'py>> {
        match self {
            Self::Numbers(_) => vertex.into_bound_py_any(py),
            Self::Listed(names) => Ok(names[vertex].clone()),
        }
    }

    /// A `range` or a `tuple`.
    pub fn to_sequence(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        match self {
            Self::Numbers(count) => Ok(PyRange::new(py, 0, *count as isize)?.into_any()),
            Self::Listed(names) => Ok(PyTuple::new(py, names)?.into_any()),
        }
    }

    /// Whether the names are `int`s that equal the numbers.
    pub fn are_numbers(&self) -> bool {
        let Self::Listed(names) = self else { return true };
        names.iter().enumerate().all(|(vertex, name)| plain_number(name) == Some(vertex))
    }
}

pub fn vertex_count(number: &Object<'_>) -> PyResult<usize> {
    let count = number.extract::<u32>().map_err(|_| PyValueError::new_err("the number of vertices is out of range"))?;
    Ok(count as usize)
}

#[inline]
pub fn plain_number(name: &Object<'_>) -> Option<usize> {
    name.cast_exact::<PyInt>().ok()?.extract::<i64>().ok()?.try_into().ok()
}

/// Finds the number of a name.
pub struct Numbering<'a, 'py> {
    names: &'a Names<'py>,
    are_numbers: bool,
    /// Filled when first needed.
    table: Option<Bound<'py, PyDict>>,
}

impl<'a, 'py> Numbering<'a, 'py> {
    pub fn new(names: &'a Names<'py>) -> Self {
        Self { names, are_numbers: names.are_numbers(), table: None }
    }

    #[inline]
    pub fn of(&mut self, name: &Object<'py>) -> PyResult<u32> {
        if self.are_numbers
            && let Some(vertex) = plain_number(name).filter(|&vertex| vertex < self.names.count())
        {
            return Ok(vertex as u32);
        }
        match self.table(name.py())?.get_item(name)? {
            Some(vertex) => vertex.extract(),
            None => Err(PyValueError::new_err(format!("an edge ends at {}, which is no vertex", name.repr()?))),
        }
    }

    pub fn are_distinct(&mut self, py: Python<'py>) -> PyResult<bool> {
        Ok(self.are_numbers || self.table(py)?.len() == self.names.count())
    }

    fn table(&mut self, py: Python<'py>) -> PyResult<&Bound<'py, PyDict>> {
        match &mut self.table {
            Some(table) => Ok(table),
            empty => {
                let table = PyDict::new(py);
                (0..self.names.count()).try_for_each(|vertex| table.set_item(self.names.of(py, vertex)?, vertex))?;
                Ok(empty.insert(table))
            }
        }
    }
}

/// Which data a reader must collect.
#[derive(Clone, Copy)]
pub struct Needs {
    pub vertex_data: bool,
    pub edge_data: bool,
    pub edge_keys: bool,
}

pub struct Draft<'py> {
    pub directed: bool,
    pub names: Names<'py>,
    /// The ends, and the place of the label in the palette once there is one.
    pub edges: Vec<(u32, u32, u32)>,
    /// One object for each vertex, if they are needed. Likewise for edges.
    pub vertex_data: Vec<Object<'py>>,
    pub edge_data: Vec<Object<'py>>,
    /// What tells the parallel edges of a networkx multigraph apart.
    pub edge_keys: Vec<Object<'py>>,
}

/// A graph that is ready for the solver.
pub struct Named<'py> {
    pub graph: Arc<LabeledGraph>,
    pub names: Names<'py>,
}

impl<'py> Draft<'py> {
    pub fn new(directed: bool, names: Names<'py>) -> Self {
        let (vertex_data, edge_data, edge_keys) = Default::default();
        Self { directed, names, edges: Vec::with_capacity(64), vertex_data, edge_data, edge_keys }
    }

    /// Colors the edges, and returns the graph with the palette of its edges.
    pub fn label(&mut self, selectors: &Selectors<'py>) -> PyResult<(LabeledGraph, Palette<'py>)> {
        let mut builder = builder(self.names.count(), self.directed).map_err(raise)?;
        let (mut of_vertices, mut of_edges) = (Palette::default(), Palette::default());
        if let Some(selector) = &selectors.vertex {
            let selector = selector.for_data(&self.vertex_data);
            selector.check(&self.vertex_data, "vertex")?;
            for (vertex, data) in self.vertex_data.iter().enumerate() {
                let name = || self.names.of(data.py(), vertex);
                let value = selector.select(vertex, data, || Ok(vec![name()?]))?;
                let color = of_vertices.color(value, || Ok(format!("the label of vertex {}", name()?.repr()?)))?;
                builder.set_color(vertex, color).map_err(raise)?;
            }
        }
        if let Some(selector) = &selectors.edge {
            let selector = selector.for_data(&self.edge_data);
            selector.check(&self.edge_data, "edge")?;
            for (place, ((from, to, color), data)) in self.edges.iter_mut().zip(&self.edge_data).enumerate() {
                let py = data.py();
                let ends = || Ok(vec![self.names.of(py, *from as usize)?, self.names.of(py, *to as usize)?]);
                let value = selector.select(place, data, ends)?;
                *color = of_edges
                    .color(value, || Ok(format!("the label of edge {}", PyTuple::new(py, ends()?)?.repr()?)))?;
            }
        }
        for &(from, to, color) in &self.edges {
            builder.add_colored_edge(from as usize, to as usize, color).map_err(raise)?;
        }
        let graph = builder.build().and_then(|graph| LabeledGraph::new(graph, &of_vertices.labels, &of_edges.labels));
        Ok((graph.map_err(raise)?, of_edges))
    }

    pub fn finish(mut self, selectors: &Selectors<'py>) -> PyResult<Named<'py>> {
        Ok(Named { graph: Arc::new(self.label(selectors)?.0), names: self.names })
    }

    /// [`finish`](Self::finish), where the data that there are count as labels unless a function or a list gives others.
    pub fn finish_as_labeled(self, selectors: &Selectors<'py>) -> PyResult<Named<'py>> {
        let or_itself = |selector: &Option<Selector<'py>>| match selector.as_ref().map(|given| given.for_data(&[])) {
            None | Some(Selector::Attribute(_) | Selector::Attributes(_)) => Some(Selector::Itself),
            given => given,
        };
        self.finish(&Selectors { vertex: or_itself(&selectors.vertex), edge: or_itself(&selectors.edge) })
    }
}

pub fn builder(vertex_count: usize, directed: bool) -> Result<GraphBuilder, Error> {
    let builder = if directed { GraphBuilder::directed(vertex_count) } else { GraphBuilder::undirected(vertex_count) };
    Ok(builder?.repeats(Repeats::Keep))
}

/// The items of an iterable.
pub fn collect<'py>(items: &Object<'py>) -> PyResult<Vec<Object<'py>>> {
    let mut all = Vec::new();
    items.try_iter()?.try_for_each(|item| push(&mut all, item?).map_err(raise))?;
    Ok(all)
}
