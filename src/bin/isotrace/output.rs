//! Writing graphs: the choice of format, and advice where it does not fit.

use clap::Args;
use isotrace::{
    Error, Graph, Label, LabelPart, Labels,
    format::{Format, Names, Writer},
};

use crate::{
    any_graph::{AnyGraph, uncolored},
    arguments::Common,
    failure::Failure,
    item::Item,
    reading::formats,
    text::Text,
};

#[derive(Args, Clone, Copy)]
pub struct Target {
    /// The output's format [default: the input's, or one that holds its colors and labels]
    #[arg(long, value_name = "FORMAT", value_parser = formats(), ignore_case = true)]
    pub to: Option<Format>,
}

impl Target {
    #[inline]
    pub fn format(self, item: &Item<impl AnyGraph>) -> Format {
        self.to.unwrap_or_else(|| default_format(item))
    }
}

/// The input's format, unless that cannot be written, or the flags for reading gave the graph more than it holds.
#[inline]
fn default_format(item: &Item<impl AnyGraph>) -> Format {
    let format = item.format.written_as();
    let (vertex_labels, edge_labels) = (item.labels.vertex_table(), item.labels.edge_table());
    let is_field = |label: &Label| !matches!(label.parts().next(), Some(LabelPart::Open | LabelPart::Boolean(_)));
    if !vertex_labels.is_empty() || !edge_labels.iter().all(is_field) {
        Format::GraphMl
    } else if !matches!(format, Format::Dimacs | Format::Dreadnaut | Format::GraphMl)
        && !item.is_recolored
        && item.graph.has_colors()
    {
        if edge_labels.is_empty() { Format::Dimacs } else { Format::GraphMl }
    } else if format.is_one_line() && item.graph.is_directed() {
        Format::Digraph6
    } else {
        format
    }
}

/// Fails for a second graph in a format that holds one.
#[inline]
pub fn check_room(format: Format, first: bool) -> Result<(), Failure> {
    if first || format.holds_many() {
        return Ok(());
    }
    Err(Failure::bad_input(format!("cannot write a second graph as {format}, which holds one; try --to dimacs")))
}

/// What is written of an item besides the edges and labels.
#[derive(Clone, Copy)]
pub struct Keep {
    /// Otherwise the vertices are numbered.
    pub names: bool,
    /// Whether those of `--colors` are kept. A graph's own colors always are.
    pub colors: bool,
}

/// Appends the graph of `item`, or a relabeled copy.
#[inline(always)]
pub fn write<G: AnyGraph>(
    graph: &G,
    format: Format,
    keep: Keep,
    item: &Item<G>,
    common: &Common,
    out: &mut Text,
) -> Result<(), Failure> {
    let drops_colors = item.is_recolored && !keep.colors;
    // A line needs no writer, which is left to say why there is none.
    if format.is_one_line()
        && item.labels.is_empty()
        && (drops_colors || !graph.has_colors())
        && graph.append_uncolored_line(format, &mut out.bytes).is_ok()
    {
        return Ok(());
    }
    write_lists(&*graph.to_graph()?, format, drops_colors, keep.names.then_some(item.names), item.labels, common, out)
}

fn write_lists(
    graph: &Graph,
    format: Format,
    drops_colors: bool,
    names: Option<&Names>,
    labels: &Labels,
    common: &Common,
    out: &mut Text,
) -> Result<(), Failure> {
    let graph = if drops_colors { &*uncolored(graph)? } else { graph };
    write_with(&mut common.reading.writer(format), format, graph, labels, names.unwrap_or(&Names::numbered(0)), out)
}

pub fn write_with(
    writer: &mut Writer,
    format: Format,
    graph: &Graph,
    labels: &Labels,
    names: &Names,
    out: &mut Text,
) -> Result<(), Failure> {
    writer.write_labeled(graph, labels, names, &mut out.bytes).map_err(|error| {
        let Error::Invalid { cause } = error else { return error.into() };
        let advice = if !labels.is_empty() && format != Format::GraphMl {
            "--to graphml"
        } else if graph.has_parallel_edges() {
            "--to dimacs --parallel-edges"
        } else {
            "--to dimacs"
        };
        Failure::bad_input(format!("cannot write {format}: {cause}; try {advice}"))
    })
}

/// A warning if the format gives the listed vertices of `item` other names.
#[inline]
pub fn lost_names(format: Format, item: &Item<impl AnyGraph>) -> Option<String> {
    let (names, first) = (item.names, format.first_vertex());
    let is_renamed = |vertex| names.get(vertex).to_string() != (first + vertex).to_string();
    let renames = !names.is_numbered() && !format.holds_names() && (0..item.graph.vertex_count()).any(is_renamed);
    renames.then(|| format!("{}: {format} has no vertex names, so they become numbers from {first}", item.place))
}
