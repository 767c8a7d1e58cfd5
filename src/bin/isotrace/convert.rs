//! `isotrace convert`

use clap::Args;
use isotrace::format::{Format, Writer};

use crate::{
    any_graph::AnyGraph,
    arguments::Common,
    engine::{Engine, Work},
    failure::Failure,
    item::Item,
    outlet::Output,
    output::{self, Keep, Target},
    stream,
    worker::Job,
};

#[derive(Args)]
#[command(after_help = "\
It is an error if the format cannot hold the graph's colors, arcs, loops, parallel edges or isolated vertices.

Examples:
  isotrace convert --to dimacs graphs.g6
  isotrace convert --to sparse6 --incremental graphs.g6
  isotrace convert --to csv --third-column ignore matrix.mtx")]
pub struct Convert {
    #[command(flatten)]
    target: Target,
    /// Start graph6, sparse6 or digraph6 with its header, as in >>graph6<<
    #[arg(long)]
    write_header: bool,
    /// Write each sparse6 graph as its difference from the one before
    #[arg(long)]
    incremental: bool,
    #[command(flatten)]
    common: Common,
}

impl Convert {
    pub fn run(self) -> Result<(), Failure> {
        stream::print(&self.common, Converter { command: &self, writer: None })
    }
}

#[derive(Clone)]
struct Converter<'a> {
    command: &'a Convert,
    /// For the header, or for incremental lines, which are all of one format.
    writer: Option<Writer>,
}

impl Job for Converter<'_> {
    const SEQUENTIAL: bool = true;

    fn work(&self) -> Work {
        Work::NoForms
    }

    fn graph(&mut self, item: &Item<impl AnyGraph>, _: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        let Convert { target, write_header, incremental, common } = self.command;
        let format = target.format(item, common, output::default_format);
        if (*incremental && format != Format::Sparse6) || (*write_header && !format.is_one_line()) {
            let flag = if *incremental { "--incremental" } else { "--write-header" };
            return Err(Failure::bad_input(format!("{flag} does not apply to {format}")));
        }
        output::check_room(format, item.place.first)?;
        let header = *write_header && item.place.first;
        if header || *incremental {
            let new = || common.reading.writer(format).header(header).incremental(*incremental);
            let writer = self.writer.get_or_insert_with(new);
            output::write_with(writer, format, &*item.graph.to_graph()?, item.labels, item.names, &mut out.text)?;
        } else {
            output::write(item.graph, format, Keep { names: true, colors: true }, item, common, &mut out.text)?;
        }
        out.notes.warnings.extend(output::loses_names(format, item).then(|| output::renaming(format, item.place)));
        Ok(())
    }
}
