//! The flags that say how to read a file.

use std::{fs::File, io::Read, path::Path};

use clap::{
    ValueHint,
    builder::{BoolishValueParser, PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser},
};
use isotrace::format::{Diagnostic, DiagnosticKind, Format, ReadOptions, ThirdColumn, Unpacker, VertexTable, Writer};

use crate::coloring::Coloring;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The input's format [default: recognized from the content]
    #[arg(long, value_name = "FORMAT", value_parser = one_of(Format::READ.iter()), ignore_case = true)]
    from: Option<Format>,
    /// Read edges as arcs
    #[arg(long)]
    pub directed: bool,
    /// Read arcs as edges, and two opposite arcs as one edge
    #[arg(long, conflicts_with = "directed")]
    undirected: bool,
    /// Color the vertices: a character each (aab or a^2b, as labelg -f; the rest get z), or numbers (1,1,2; the rest get 0)
    #[arg(long, short = 'f', value_parser = Coloring::parse, allow_hyphen_values = true)]
    pub colors: Option<Coloring>,
    /// What the value beside an edge is, in an edge list or matrix
    #[arg(long, visible_alias = "values", value_name = "MEANING", value_parser = meanings())]
    third_column: Option<ThirdColumn>,
    /// Label the vertices with this attribute, or this column of --vertices; may be repeated
    #[arg(long, value_name = "NAME")]
    vertex_label: Vec<String>,
    /// Label the edges with this attribute or column; may be repeated
    #[arg(long, value_name = "NAME")]
    edge_label: Vec<String>,
    /// A table of vertices with a header, their names in its first column
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = PathBufValueParser::new().try_map(|path| vertex_table(&path)))]
    vertices: Option<VertexTable>,
    /// Read the rows and columns of a matrix, or the two columns of an edge list, as vertices of two colors
    #[arg(long)]
    pub bipartite: bool,
    /// Whether an edge list has a header row [default: recognized from the content]
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// Read repeated edges as parallel edges, and write parallel edges as repeats
    #[arg(long)]
    pub parallel_edges: bool,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let options = ReadOptions::default().directed(self.directed).parallel_edges(self.parallel_edges);
        let options = options.undirected(self.undirected).bipartite(self.bipartite);
        let options = options.vertex_labels(self.vertex_label.clone()).edge_labels(self.edge_label.clone());
        let options = set(options, ReadOptions::vertex_table, self.vertices.clone());
        let options = set(options, ReadOptions::format, self.from);
        let options = set(options, ReadOptions::third_column, self.third_column);
        set(options, ReadOptions::header, self.header)
    }

    /// What is suspect in the flags.
    pub fn warning(&self) -> Option<String> {
        let name = self.colors.as_ref()?.file_name.as_ref()?;
        let cause = "is read as the colors themselves, not as a file; --vertices and --vertex-label read a table";
        Some(format!("--colors {name:?} {cause}"))
    }

    /// Whether no flag but those for direction and `--colors` bears on what a graph6, sparse6 or digraph6 line means.
    pub fn keeps_lines(&self) -> bool {
        self.vertices.is_none() && self.vertex_label.is_empty() && self.edge_label.is_empty() && !self.bipartite
    }

    /// A writer whose output the same flags read back.
    pub fn writer(&self, format: Format) -> Writer {
        let writer = Writer::new(format).parallel_edges(self.parallel_edges);
        set(writer, Writer::third_column, self.third_column)
            .attributes(self.vertex_label.clone(), self.edge_label.clone())
    }
}

fn vertex_table(path: &Path) -> Result<VertexTable, String> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| Unpacker::new(file, &ReadOptions::default()).read_to_end(&mut bytes));
    read.map_err(|error| error.to_string())?;
    VertexTable::from_bytes(&bytes).map_err(|error| error.to_string())
}

/// The flags that would settle a diagnostic.
pub fn advice(diagnostic: &Diagnostic) -> String {
    match (diagnostic.kind(), diagnostic.other_format()) {
        (DiagnosticKind::Format, Some(format @ (Format::Matrix | Format::AdjacencyList))) => {
            format!("; --from {format} reads them so, and --from blocks as sets")
        }
        (DiagnosticKind::Format, Some(Format::EdgeList)) => "; --from edge-list reads them so".into(),
        (kind, Some(format)) => format!("{}; if the rows are not edges but sets, pass --from {format}", flag_for(kind)),
        (kind, None) => flag_for(kind).into(),
    }
}

fn flag_for(kind: DiagnosticKind) -> &'static str {
    match kind {
        DiagnosticKind::ThirdColumn => "; pass --third-column color, --third-column label or --third-column ignore",
        DiagnosticKind::Header => "; --header yes or --header no settles it",
        DiagnosticKind::Direction => "; --directed reads arcs",
        DiagnosticKind::Arcs => "; --undirected reads edges",
        DiagnosticKind::NoColor => "; --third-column label takes any value",
        DiagnosticKind::RepeatedEdge => "; --parallel-edges keeps repeats",
        DiagnosticKind::Bipartite => "; if its rows and columns are different things, pass --bipartite",
        DiagnosticKind::UnusedAttribute => "; --vertex-label and --edge-label choose what counts",
        DiagnosticKind::VertexLimit => "; --max-vertices sets it",
        DiagnosticKind::EdgeLimit => "; --max-edges sets it",
        DiagnosticKind::LineLimit => "; --max-line sets it",
        DiagnosticKind::UnpackedLimit => "; --max-unpacked sets it",
        _ => "",
    }
}

/// Applies a by-value setter if there is a value.
pub fn set<T, V>(settings: T, setter: fn(T, V) -> T, value: Option<V>) -> T {
    value.into_iter().fold(settings, setter)
}

/// The formats that can be written.
pub fn formats() -> impl TypedValueParser<Value = Format> {
    one_of(Format::WRITTEN.iter().chain(&[Format::Blocks]))
}

fn one_of(formats: impl Iterator<Item = &'static Format>) -> impl TypedValueParser<Value = Format> {
    let value = |format: &Format| PossibleValue::new(format.name()).aliases(format.extensions());
    PossibleValuesParser::new(formats.map(value)).try_map(|name| name.parse())
}

fn meanings() -> impl TypedValueParser<Value = ThirdColumn> {
    PossibleValuesParser::new(["color", "label", "ignore"]).map(|name| match &*name {
        "color" => ThirdColumn::Color,
        "label" => ThirdColumn::Label,
        _ => ThirdColumn::Ignore,
    })
}
