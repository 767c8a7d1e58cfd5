//! Writing graphs: the choice of format, and advice where it does not fit.

use clap::Args;
use isotrace::{
    Error, Graph,
    format::{Format, Names, Writer},
};

use crate::{arguments::Common, failure::Failure, input::Item, reading::formats};

#[derive(Args, Clone, Copy)]
pub struct Target {
    /// The output's format [default: the input's]
    #[arg(long, value_name = "FORMAT", value_parser = formats(), ignore_case = true)]
    pub to: Option<Format>,
}

impl Target {
    pub fn format(self, item: &Item) -> Format {
        self.to.unwrap_or(match item.record.format() {
            format if format.is_one_line() && item.graph().is_directed() => Format::Digraph6,
            format => format,
        })
    }
}

pub fn writer(format: Format, common: &Common) -> Writer {
    common.reading.writer(format)
}

/// Fails for a second graph in a format that holds one.
pub fn check_room(format: Format, first: bool) -> Result<(), Failure> {
    if first || format.holds_many() {
        return Ok(());
    }
    Err(Failure::bad_input(format!("cannot write a second graph as {format}, which holds one; try --to dimacs")))
}

/// Appends a graph that stands for `item`, with its vertices numbered.
pub fn write(graph: &Graph, format: Format, item: &Item, common: &Common, out: &mut Vec<u8>) -> Result<(), Failure> {
    check_room(format, item.first)?;
    write_with(&mut writer(format, common), format, graph, &Names::numbered(0), out)
}

pub fn write_with(
    writer: &mut Writer,
    format: Format,
    graph: &Graph,
    names: &Names,
    out: &mut Vec<u8>,
) -> Result<(), Failure> {
    writer.write_named(graph, names, out).map_err(|error| {
        let Error::Invalid { cause } = error else { return error.into() };
        let advice = if graph.has_parallel_edges() { "--to dimacs --parallel-edges" } else { "--to dimacs" };
        Failure::bad_input(format!("cannot write {format}: {cause}; try {advice}"))
    })
}

/// A warning if the format gives the listed vertices of `item` other names.
pub fn lost_names(format: Format, item: &Item) -> Option<String> {
    let (names, first) = (item.record.names(), format.first_vertex());
    let is_renamed = |vertex| names.get(vertex).to_string() != (first + vertex).to_string();
    let renames = format.holds_many() && !names.is_numbered() && (0..item.graph().vertex_count()).any(is_renamed);
    renames.then(|| format!("{item}: {format} has no vertex names, so they become numbers from {first}"))
}
