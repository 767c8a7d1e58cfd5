//! The graphs of a file, by the library's readers.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

use isotrace::{
    Error, LabeledGraph,
    format::{
        Diagnostic, DiagnosticKind, Format, Name, ReadOptions, Reader, Record, ThirdColumn, Unpacker, VertexTable,
    },
};
use pyo3::{
    IntoPyObjectExt,
    exceptions::{PyOSError, PyValueError},
    prelude::*,
};

use crate::{
    draft::{Named, Names},
    error::{guard, raise, warn},
    graph::Graph,
    solving::Watch,
    structure::Structure,
};

/// The keywords of `isotrace.read`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Flags {
    format: Option<String>,
    directed: bool,
    undirected: bool,
    node_label: Vec<String>,
    edge_label: Vec<String>,
    values: Option<String>,
    vertices: Option<PathBuf>,
    colors: Option<Vec<u32>>,
    bipartite: bool,
    header: Option<bool>,
    parallel_edges: bool,
    max_vertices: Option<usize>,
    max_edges: Option<usize>,
    max_line: Option<usize>,
    max_unpacked: Option<u64>,
}

impl Flags {
    fn options(&self, path: &Path) -> PyResult<ReadOptions> {
        fn set<V>(options: ReadOptions, setter: fn(ReadOptions, V) -> ReadOptions, value: Option<V>) -> ReadOptions {
            value.into_iter().fold(options, setter)
        }
        if self.directed && self.undirected {
            return Err(PyValueError::new_err("directed and undirected cannot both be true"));
        }
        let meaning = match self.values.as_deref() {
            None => None,
            Some("color") => Some(ThirdColumn::Color),
            Some("label") => Some(ThirdColumn::Label),
            Some("ignore") => Some(ThirdColumn::Ignore),
            Some(_) => return Err(PyValueError::new_err(r#"values must be "color", "label", "ignore" or None"#)),
        };
        let format = self.format.as_deref().map(str::parse).transpose().map_err(raise)?;
        let options = options_for(path).directed(self.directed).undirected(self.undirected);
        let options = options.bipartite(self.bipartite).parallel_edges(self.parallel_edges);
        let options = options.vertex_labels(self.node_label.clone()).edge_labels(self.edge_label.clone());
        let options = set(options, ReadOptions::format, format);
        let options = set(options, ReadOptions::third_column, meaning);
        let options = set(options, ReadOptions::header, self.header);
        let options = set(options, ReadOptions::vertex_table, self.vertices.as_deref().map(vertex_table).transpose()?);
        let options = set(options, ReadOptions::max_vertices, self.max_vertices);
        let options = set(options, ReadOptions::max_edges, self.max_edges);
        let options = set(options, ReadOptions::max_line_bytes, self.max_line);
        Ok(set(options, ReadOptions::max_unpacked_bytes, self.max_unpacked))
    }
}

/// The options with which a file of this name is read by default.
pub fn options_for(path: &Path) -> ReadOptions {
    ReadOptions::default().file_name(&path.to_string_lossy())
}

/// Fails as Python's `open` does, with the file's name.
fn open(path: &Path) -> PyResult<File> {
    File::open(path).map_err(|error| match error.raw_os_error().filter(|_| cfg!(unix)) {
        Some(number) => PyOSError::new_err((number, error.kind().to_string(), path.as_os_str().to_owned())),
        None => io::Error::new(error.kind(), format!("{}: {error}", path.display())).into(),
    })
}

fn vertex_table(path: &Path) -> PyResult<VertexTable> {
    let mut bytes = Vec::new();
    Unpacker::new(open(path)?, &ReadOptions::default()).read_to_end(&mut bytes)?;
    VertexTable::from_bytes(&bytes).map_err(|diagnostic| refuse(path, &diagnostic))
}

/// A file whose reading Ctrl-C can end, also in the middle of a large graph.
struct Watched(File, Watch);

impl Read for Watched {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.must_stop() { Err(io::Error::other(Error::Cancelled)) } else { self.0.read(buffer) }
    }
}

/// An iterator over the graphs of a file.
#[pyclass(module = "isotrace._core")]
pub struct Records {
    path: PathBuf,
    /// Never locked: Python's borrow check gives one thread at a time access. The file is closed at its end.
    reader: Mutex<Option<Reader<Unpacker<'static>>>>,
    colors: Option<Vec<u32>>,
    watch: Watch,
    /// The kinds of the warnings given so far. A file of many graphs would repeat them for each.
    warned: Vec<DiagnosticKind>,
}

#[pymethods]
impl Records {
    #[new]
    fn new(path: PathBuf, flags: Flags) -> PyResult<Self> {
        guard(|| {
            let (options, watch) = (flags.options(&path)?, Watch::new(None));
            let reader = Reader::new(Unpacker::new(Watched(open(&path)?, watch.clone()), &options), options);
            Ok(Self { path, reader: Mutex::new(Some(reader)), colors: flags.colors, watch, warned: Vec::new() })
        })
    }

    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        guard(|| {
            let reader = self.reader.get_mut().map_err(|_| raise(Error::Internal))?;
            let next = py.detach(|| reader.as_mut()?.next());
            if !matches!(next, Some(Ok(_))) {
                *reader = None;
            }
            let Some(record) = self.watch.explain(Ok(next))? else { return Ok(None) };
            let record = record.map_err(|diagnostic| refuse(&self.path, &diagnostic))?;
            let warned_before = self.warned.len();
            for warning in record.warnings() {
                if !self.warned[..warned_before].contains(&warning.kind()) {
                    self.warned.push(warning.kind());
                    warn(py, &describe(&self.path, warning))?;
                }
            }
            self.convert(py, record).map(Some)
        })
    }
}

impl Records {
    fn convert(&self, py: Python<'_>, record: Record) -> PyResult<Py<PyAny>> {
        let structure = record.to_structure().map_err(raise)?;
        let count = structure.as_ref().map_or(record.graph().vertex_count(), |structure| structure.point_count());
        let name = |vertex| match record.names().get(vertex) {
            Name::Number(number) => number.into_bound_py_any(py),
            Name::Text(text) => text.into_bound_py_any(py),
        };
        let names = if record.names().is_numbered() && record.names().get(0) == Name::Number(0) {
            Names::Numbers(count)
        } else {
            Names::Listed((0..count).map(name).collect::<PyResult<_>>()?)
        };
        if let Some(structure) = structure {
            if self.colors.is_some() {
                return Err(PyValueError::new_err("colors are for the vertices of a graph, not for a set system"));
            }
            return Structure::new(py, structure, names)?.into_py_any(py);
        }
        let labels = record.labels().clone();
        let mut graph = record.into_graph();
        if let Some(colors) = &self.colors {
            if !labels.vertex_table().is_empty() || graph.colors().iter().any(|&color| color != 0) {
                return Err(PyValueError::new_err("colors would replace the graph's own vertex labels"));
            }
            let colors: Vec<_> = colors.iter().copied().chain(std::iter::repeat(0)).take(count).collect();
            graph = graph.with_colors(&colors).map_err(raise)?;
        }
        let graph = LabeledGraph::new(graph, labels.vertex_table(), labels.edge_table()).map_err(raise)?;
        Graph::new(py, Named { graph: Arc::new(graph), names })?.into_py_any(py)
    }
}

fn refuse(path: &Path, diagnostic: &Diagnostic) -> PyErr {
    match diagnostic.kind() {
        DiagnosticKind::OutOfMemory => raise(Error::OutOfMemory),
        DiagnosticKind::Io => PyOSError::new_err(describe(path, diagnostic)),
        _ => PyValueError::new_err(describe(path, diagnostic)),
    }
}

/// The place and the cause, and the keyword that would settle it.
fn describe(path: &Path, diagnostic: &Diagnostic) -> String {
    let advice = match diagnostic.kind() {
        DiagnosticKind::ThirdColumn => r#"; pass values="color", values="label" or values="ignore""#,
        DiagnosticKind::NoColor => r#"; values="label" reads any value"#,
        DiagnosticKind::Header => "; header=True or header=False settles it",
        DiagnosticKind::Direction => "; directed=True reads arcs",
        DiagnosticKind::Arcs => "; undirected=True reads edges",
        DiagnosticKind::RepeatedEdge => "; parallel_edges=True keeps repeats",
        DiagnosticKind::Bipartite => "; if its rows and columns are different things, pass bipartite=True",
        DiagnosticKind::UnusedAttribute => "; node_label and edge_label choose what counts",
        DiagnosticKind::VertexLimit => "; max_vertices sets it",
        DiagnosticKind::EdgeLimit => "; max_edges sets it",
        DiagnosticKind::LineLimit => "; max_line sets it",
        DiagnosticKind::UnpackedLimit => "; max_unpacked sets it",
        _ => "",
    };
    let other_reading = match diagnostic.other_format() {
        None => String::new(),
        Some(Format::Blocks) => r#"; if the rows are not edges but sets, pass format="blocks""#.into(),
        Some(Format::EdgeList) => r#"; format="edge-list" reads them so"#.into(),
        Some(format) => format!(r#"; format="{format}" reads them so, and format="blocks" as sets"#),
    };
    format!("{}: {diagnostic}{advice}{other_reading}", path.display())
}
