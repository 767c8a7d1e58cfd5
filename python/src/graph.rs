//! `isotrace.Graph`

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

use isotrace::{Certificate, Error, Label, LabeledGraph, Labeling};
use pyo3::{
    IntoPyObjectExt, PyTraverseError, PyVisit,
    exceptions::PyValueError,
    prelude::*,
    types::{PyDict, PyMapping},
};

use crate::{
    Object,
    draft::{Draft, Named, Names, Numbering, collect, vertex_count},
    error::{guard, push, raise, warn},
    label::to_object,
    selector::Selectors,
    source,
};

/// An immutable graph or digraph with labels, loops and parallel edges, which needs no other library.
///
/// `vertices` is their number, their names, or a mapping from name to label. An edge is `(u, v)` or `(u, v, label)`,
/// and one that is given twice is there twice. What is given no label has the label 0. Two graphs are `==` if they
/// have the same vertices in the same order, and the same edges and labels.
///
/// >>> import isotrace
/// >>> water = isotrace.Graph({"o": "O", "h1": "H", "h2": "H"}, [("o", "h1"), ("o", "h2")])
/// >>> isotrace.automorphisms(water).orbits
/// [['o'], ['h1', 'h2']]
#[pyclass(frozen, module = "isotrace")]
pub struct Graph {
    pub graph: Arc<LabeledGraph>,
    /// The names of the vertices, in order.
    #[pyo3(get)]
    vertices: Py<PyAny>,
}

impl Graph {
    pub fn new(py: Python<'_>, Named { graph, names }: Named<'_>) -> PyResult<Self> {
        Ok(Self { graph, vertices: names.simplified().to_sequence(py)?.unbind() })
    }

    pub fn numbered(py: Python<'_>, graph: Result<LabeledGraph, Error>) -> PyResult<Self> {
        let graph = graph.map_err(raise)?;
        Self::new(py, Named { names: Names::Numbers(graph.graph().vertex_count()), graph: Arc::new(graph) })
    }

    fn names<'py>(&self, py: Python<'py>) -> PyResult<Names<'py>> {
        Names::of_object(self.vertices.bind(py))
    }

    pub fn read<'py>(&self, py: Python<'py>, selectors: &Selectors<'py>) -> PyResult<Named<'py>> {
        if selectors.are_none() {
            return Ok(Named { graph: self.graph.clone(), names: self.names(py)? });
        }
        let mut draft = Draft::new(self.directed(), self.names(py)?);
        draft.edges.extend(self.graph.graph().edges().map(|edge| (edge.from as u32, edge.to as u32, 0)));
        (draft.vertex_data, draft.edge_data) = (self.vertex_labels(py)?, self.edge_labels(py)?);
        draft.finish_as_labeled(selectors)
    }
}

fn draft_of_vertices<'py>(vertices: &Object<'py>, directed: bool) -> PyResult<Draft<'py>> {
    let mut draft = Draft::new(directed, Names::of_object(vertices)?);
    if let Ok(labels) = vertices.cast::<PyMapping>() {
        draft.vertex_data = collect(labels.values()?.as_any())?;
    }
    Ok(draft)
}

/// An array of two rows may hold the sources and the targets. With two or three edges, each row passes for one edge.
fn doubt_edge_index(edges: &Object<'_>) -> PyResult<()> {
    const ADVICE: &str = "for a row of sources and a row of targets, call Graph.from_edge_index";
    match edges.getattr_opt("shape")?.and_then(|shape| shape.extract::<[usize; 2]>().ok()) {
        Some([2, 2 | 3]) => {
            warn(edges.py(), &format!("each of the two rows of the array is read as an edge; {ADVICE}"))
        }
        Some([2, _]) => Err(PyValueError::new_err(format!("a row of the array is not an edge; {ADVICE}"))),
        _ => Ok(()),
    }
}

#[pymethods]
impl Graph {
    #[new]
    #[pyo3(signature = (vertices, edges = None, directed = false))]
    fn construct<'py>(vertices: &Object<'py>, edges: Option<&Object<'py>>, directed: bool) -> PyResult<Self> {
        guard(|| {
            let (py, mut draft) = (vertices.py(), draft_of_vertices(vertices, directed)?);
            let mut numbering = Numbering::new(&draft.names);
            if !numbering.are_distinct(py)? {
                return Err(PyValueError::new_err("a vertex is named twice"));
            }
            edges.map(doubt_edge_index).transpose()?;
            let zero = 0.into_bound_py_any(py)?;
            for edge in edges.map(Object::try_iter).transpose()?.into_iter().flatten() {
                let edge = edge?;
                let parts = collect(&edge)?;
                let ([from, to] | [from, to, _]) = &parts[..] else {
                    return Err(PyValueError::new_err(format!("{} is not (u, v) or (u, v, label)", edge.repr()?)));
                };
                push(&mut draft.edges, (numbering.of(from)?, numbering.of(to)?, 0)).map_err(raise)?;
                push(&mut draft.edge_data, parts.get(2).unwrap_or(&zero).clone()).map_err(raise)?;
            }
            Self::new(py, draft.finish_as_labeled(&Selectors::NONE)?)
        })
    }

    /// A copy of any graph that the package takes. Converting once saves time over many calls.
    ///
    /// >>> import isotrace
    /// >>> isotrace.Graph.of("Bg").edges
    /// [(0, 1), (1, 2)]
    #[staticmethod]
    #[pyo3(signature = (graph, *, node_label = None, edge_label = None))]
    fn of<'py>(
        graph: &Object<'py>,
        node_label: Option<Object<'py>>,
        edge_label: Option<Object<'py>>,
    ) -> PyResult<Self> {
        guard(|| Self::new(graph.py(), source::read(graph, &Selectors::new((node_label, edge_label))?)?))
    }

    /// The graph on `n` vertices of a 2 × m array, whose rows are the sources and the targets of the arcs.
    ///
    /// By default it is undirected if every arc has an opposite of the same label, and the two are then one edge.
    /// `directed=False` also makes edges of the other arcs. A label may be a row of an array.
    ///
    /// >>> import isotrace
    /// >>> path = isotrace.Graph.from_edge_index([[0, 1, 1, 2], [1, 0, 2, 1]], 3, node_labels=[[1, 0], [0, 1], [1, 0]])
    /// >>> path.directed, path.edges, path.vertex_labels
    /// (False, [(0, 1), (1, 2)], [(1, 0), (0, 1), (1, 0)])
    #[staticmethod]
    #[pyo3(signature = (index, n, node_labels = None, edge_labels = None, directed = None))]
    fn from_edge_index<'py>(
        index: &Object<'py>,
        n: &Object<'py>,
        node_labels: Option<&Object<'py>>,
        edge_labels: Option<&Object<'py>>,
        directed: Option<bool>,
    ) -> PyResult<Self> {
        guard(|| {
            let graph = source::edge_index::read(index, vertex_count(n)?, (node_labels, edge_labels), directed)?;
            Self::numbered(index.py(), Ok(graph))
        })
    }

    /// The canonical form that a certificate holds, with its labels. Every later release reads it.
    ///
    /// >>> import isotrace
    /// >>> stored = isotrace.certificate(isotrace.Graph({"a": "O", "b": "C"}, [("a", "b", 1.5)]))
    /// >>> form = isotrace.Graph.from_certificate(stored)
    /// >>> form.vertex_labels, form.edges, form.edge_labels
    /// (['C', 'O'], [(0, 1)], [1.5])
    #[staticmethod]
    fn from_certificate(py: Python<'_>, certificate: &[u8]) -> PyResult<Self> {
        guard(|| Self::numbered(py, Certificate::from_bytes(certificate).and_then(|stored| stored.to_labeled_graph())))
    }

    /// Whether the edges are arcs.
    #[getter]
    fn directed(&self) -> bool {
        self.graph.graph().is_directed()
    }

    /// The ends of each edge, in the order of the vertices.
    #[getter]
    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Object<'py>, Object<'py>)>> {
        let names = self.names(py)?;
        self.graph.graph().edges().map(|edge| Ok((names.of(py, edge.from)?, names.of(py, edge.to)?))).collect()
    }

    /// The label of each of `vertices`.
    #[getter]
    fn vertex_labels<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        objects(py, self.graph.graph().colors().iter().copied(), self.graph.labels().vertex_table())
    }

    /// The label of each of `edges`.
    #[getter]
    fn edge_labels<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        edge_labels(py, &self.graph)
    }

    /// The graph in which the vertex at each place is named by the number at that place.
    fn _renumbered(&self, py: Python<'_>, numbers: Vec<usize>) -> PyResult<Self> {
        Self::numbered(py, Labeling::from_new_of_old(numbers).and_then(|labeling| self.graph.relabeled(&labeling)))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let vertices = PyDict::new(py);
        for (name, label) in self.vertices.bind(py).try_iter()?.zip(self.vertex_labels(py)?) {
            vertices.set_item(name?, label)?;
        }
        let edges = self.edges(py)?.into_iter().zip(self.edge_labels(py)?);
        let edges: Vec<_> = edges.map(|((from, to), label)| (from, to, label)).collect();
        (py.get_type::<Self>(), (vertices, edges, self.directed())).into_bound_py_any(py)
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok(self.graph == other.graph && self.vertices.bind(py).eq(&other.vertices)?)
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.graph.hash(&mut hasher);
        hasher.finish()
    }

    fn __repr__(&self) -> String {
        let (graph, edges) = (self.graph.graph(), if self.directed() { "arcs" } else { "edges" });
        format!("<isotrace.Graph with {} vertices and {} {edges}>", graph.vertex_count(), graph.edge_count())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.vertices)
    }
}

pub fn edge_labels<'py>(py: Python<'py>, graph: &LabeledGraph) -> PyResult<Vec<Object<'py>>> {
    objects(py, graph.graph().edges().map(|edge| edge.color), graph.labels().edge_table())
}

fn objects<'py>(py: Python<'py>, colors: impl Iterator<Item = u32>, table: &[Label]) -> PyResult<Vec<Object<'py>>> {
    let table = table.iter().map(|label| to_object(py, label)).collect::<PyResult<Vec<_>>>()?;
    colors.map(|color| table.get(color as usize).cloned().map_or_else(|| color.into_bound_py_any(py), Ok)).collect()
}
