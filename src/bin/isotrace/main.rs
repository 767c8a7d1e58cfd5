//! The command line: one module for each command, on top of `stream`, which feeds it graphs.

mod arguments;
mod aut;
mod canon;
mod classes;
mod completions;
mod convert;
mod dedup;
mod draw;
mod engine;
mod failure;
mod generate;
mod hash;
mod input;
mod iso;
mod json;
mod output;
mod plain;
mod progress;
mod relabel;
mod report;
mod stream;
mod verify;

use clap::Parser;

/// Canonical forms and exact automorphism groups of graphs
#[derive(Parser)]
#[command(
    name = "isotrace",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  isotrace gen paley 13 | isotrace aut     the group of a graph
  isotrace iso a.dimacs b.csv              are two graphs the same?
  isotrace dedup graphs.g6 > classes.g6    one graph of each class

Formats are recognized from the content: graph6, sparse6, digraph6, DIMACS, dreadnaut, edge lists, CSV and \
Matrix Market.
Exit status: 0 done, 1 \"no\" (iso, verify), 2 bad input or usage, 3 a limit was reached."
)]
enum Command {
    Canon(canon::Canon),
    Aut(aut::Aut),
    Iso(iso::Iso),
    Hash(hash::Hash),
    Dedup(dedup::Dedup),
    Convert(convert::Convert),
    Relabel(relabel::Relabel),
    Draw(draw::Draw),
    Gen(generate::Gen),
    Verify(verify::Verify),
    Completions(completions::Completions),
}

fn main() {
    report::exit(match Command::parse() {
        Command::Canon(command) => command.run(),
        Command::Aut(command) => command.run(),
        Command::Iso(command) => command.run(),
        Command::Hash(command) => command.run(),
        Command::Dedup(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Relabel(command) => command.run(),
        Command::Draw(command) => command.run(),
        Command::Gen(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Completions(command) => command.run(),
    })
}
