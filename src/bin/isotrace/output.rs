//! Writing graphs: the choice of format, and advice where it does not fit.

use std::sync::OnceLock;

use clap::Args;
use isotrace::{
    Error, Graph, Label, LabelPart, Labels,
    format::{Format, Names, Writer},
};

use crate::{
    any_graph::{AnyGraph, uncolored},
    arguments::Common,
    document,
    failure::Failure,
    item::Item,
    reading::formats,
    text::Text,
    warnings::Warning,
};

#[derive(Args)]
pub struct Target {
    /// The output's format [default: that of the first graph, or one that holds its colors and labels]
    #[arg(long, value_name = "FORMAT", value_parser = formats(), ignore_case = true)]
    pub to: Option<Format>,
    /// The format of the whole output, which the first graph settles.
    #[arg(skip)]
    settled: OnceLock<Format>,
}

impl Target {
    /// The format for an item, whose own would be what `preferred` says. Call this before any long work on the item,
    /// since all other threads wait here for the one that has the first graph.
    #[inline(always)]
    pub fn format<G: AnyGraph>(&self, item: &Item<G>, common: &Common, preferred: fn(&Item<G>) -> Format) -> Format {
        if item.place.first {
            self.settle(preferred(item), common);
        }
        match *self.settled.wait() {
            // The three formats of one line are read as one, so each graph may have its own.
            settled if settled.is_one_line() && self.to.is_none() => line_format(item),
            settled => settled,
        }
    }

    #[cold]
    fn settle(&self, own: Format, common: &Common) {
        let needs_room = !own.holds_many() && common.paths().len() > 1;
        let format = self.to.unwrap_or(if needs_room { Format::GraphMl } else { own });
        if format == Format::GraphMl {
            document::start(|| common.reading.writer(format));
        }
        self.settled.get_or_init(|| format);
    }
}

/// The format of one line that holds the edges of an item.
#[inline(always)]
fn line_format(item: &Item<impl AnyGraph>) -> Format {
    match item.format {
        _ if item.graph.is_directed() => Format::Digraph6,
        Format::Graph6 => Format::Graph6,
        _ => Format::Sparse6,
    }
}

/// Like [`default_format`], but a matrix or list with two sides stays one.
#[inline]
pub fn format_as_it_came(item: &Item<impl AnyGraph>) -> Format {
    choose_format(item, has_sides(item) && !(item.format == Format::MatrixMarket && item.graph.is_directed()))
}

/// Whether any colors that the graph has stand for rows and columns.
#[inline]
fn has_sides(item: &Item<impl AnyGraph>) -> bool {
    use Format::{Blocks, Csv, EdgeList, Matrix, MatrixMarket};
    matches!(item.format, Blocks | Csv | EdgeList | Matrix | MatrixMarket) && !item.is_recolored
}

/// The input's format, unless that cannot be written, or the flags for reading gave the graph more than it holds.
#[inline]
pub fn default_format(item: &Item<impl AnyGraph>) -> Format {
    choose_format(item, item.format == Format::Blocks)
}

#[inline]
fn choose_format(item: &Item<impl AnyGraph>, holds_sides: bool) -> Format {
    let format = item.format.written_as();
    let (vertex_labels, edge_labels) = (item.labels.vertex_table(), item.labels.edge_table());
    let is_field = |label: &Label| !matches!(label.parts().next(), Some(LabelPart::Open | LabelPart::Boolean(_)));
    if !vertex_labels.is_empty() || !edge_labels.iter().all(is_field) {
        Format::GraphMl
    } else if !matches!(format, Format::Dimacs | Format::Dreadnaut | Format::GraphMl)
        && !holds_sides
        && !item.is_recolored
        && item.graph.has_colors()
    {
        if edge_labels.is_empty() { Format::Dimacs } else { Format::GraphMl }
    } else if format.is_one_line() {
        line_format(item)
    } else {
        format
    }
}

/// Fails for a second graph in a format that holds one.
#[inline]
pub fn check_room(format: Format, first: bool) -> Result<(), Failure> {
    if first || format.holds_many() || format == Format::GraphMl {
        return Ok(());
    }
    Err(Failure::bad_input(format!("cannot write a second graph as {format}, which holds one; try --to graphml")))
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
pub fn write(
    graph: &impl AnyGraph,
    format: Format,
    keep: Keep,
    item: &Item<impl AnyGraph>,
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
    let writer =
        common.reading.writer(format).bipartite(has_sides(item) || (common.reading.bipartite && !item.is_recolored));
    write_lists(writer, &*graph.to_graph()?, format, drops_colors, keep.names.then_some(item.names), item.labels, out)
}

fn write_lists(
    mut writer: Writer,
    graph: &Graph,
    format: Format,
    drops_colors: bool,
    names: Option<&Names>,
    labels: &Labels,
    out: &mut Text,
) -> Result<(), Failure> {
    let graph = if drops_colors { &*uncolored(graph)? } else { graph };
    write_with(&mut writer, format, graph, labels, names.unwrap_or(&Names::numbered(0)), out)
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
        let advice = match format {
            Format::GraphMl if !labels.is_empty() => "",
            _ if !labels.is_empty() => "; try --to graphml",
            _ if graph.has_parallel_edges() => "; try --to dimacs --parallel-edges",
            _ => "; try --to dimacs",
        };
        Failure::bad_input(format!("cannot write {format}: {cause}{advice}"))
    })
}

/// Whether the format gives the listed vertices of `item` other names.
#[inline]
pub fn loses_names(format: Format, item: &Item<impl AnyGraph>) -> bool {
    let is_renamed = |vertex| item.names.get(vertex).to_string() != (format.first_vertex() + vertex).to_string();
    !item.names.is_numbered() && !format.holds_names() && (0..item.graph.vertex_count()).any(is_renamed)
}

pub fn renaming(format: Format, place: impl ToString) -> Warning {
    Warning::new(place, format!("{format} has no vertex names, so they become numbers from {}", format.first_vertex()))
}
