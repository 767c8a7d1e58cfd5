//! The command line: one module for each command, on top of `stream`, which feeds it graphs.

mod any_graph;
mod arguments;
mod aut;
mod blocks;
mod canon;
mod coloring;
mod completions;
mod convert;
mod cycles;
mod dedup;
mod document;
mod draw;
mod engine;
mod entries;
mod enumerate;
mod failure;
mod generate;
mod hash;
mod heap;
mod input;
mod iso;
mod item;
mod json;
mod listing;
mod memory;
mod outlet;
mod output;
mod pool;
mod progress;
mod reading;
mod relabel;
mod report;
mod small;
mod stream;
mod summary;
mod text;
mod verify;
mod warnings;
mod words;
mod worker;

use std::borrow::Cow;

use clap::{
    CommandFactory, Parser,
    error::{ContextKind, ContextValue},
};

/// Canonical forms and exact automorphism groups of graphs
#[derive(Parser)]
// Setting up the flags of the other commands would take longer than solving a small file.
#[command(defer = true)]
#[command(
    name = "isotrace",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  isotrace gen paley 13 | isotrace aut     the group of a graph
  isotrace iso a.dimacs b.csv              are two graphs the same?
  isotrace dedup graphs.g6 > classes.g6    one graph of each class

Formats are recognized from the content: graph6, sparse6, digraph6, DIMACS, dreadnaut, edge lists, CSV, \
matrices, adjacency lists, Matrix Market, GraphML, GML, node-link JSON, PACE and CNF, also compressed. --from blocks reads set systems.
Exit status: 0 done, 1 \"no\" (iso, verify), 2 bad input or usage, 3 a limit was reached."
)]
enum Command {
    /// Print the canonical form of each graph: isomorphic graphs, and only those, get the same
    Canon(canon::Canon),
    /// Print the automorphism group of each graph: its exact order, orbits and generators
    Aut(aut::Aut),
    /// Tell whether two graphs are isomorphic, and print a map from the first to the second
    Iso(iso::Iso),
    /// Print a 128-bit hash of each graph's canonical form, with the form version and the scheme
    Hash(hash::Hash),
    /// Print the first graph of each isomorphism class, in input order
    Dedup(dedup::Dedup),
    /// Write each graph in another format, with its vertices in the same order
    Convert(convert::Convert),
    /// Renumber the vertices of each graph at random
    Relabel(relabel::Relabel),
    /// Write each graph in Graphviz's DOT language, with a color for each orbit
    Draw(draw::Draw),
    /// Generate a graph of a known family
    Gen(generate::Gen),
    /// List one graph of each isomorphism class on N vertices, in graph6
    Enumerate(enumerate::Enumerate),
    /// Check isotrace's own answers on each graph, with code that shares nothing with the search
    Verify(verify::Verify),
    /// Print a completion script for a shell
    Completions(completions::Completions),
}

/// A usage error quotes an argument, which may be the name of a file.
fn escaped(mut error: clap::Error) -> clap::Error {
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand] {
        if let Some(ContextValue::String(word)) = error.get(kind)
            && let Cow::Owned(word) = words::escaped(word.into())
        {
            error.insert(kind, ContextValue::String(word));
            error.remove(ContextKind::Suggested);
        }
    }
    error
}

fn main() {
    report::exit(match Command::try_parse().unwrap_or_else(|error| escaped(error).exit()) {
        Command::Canon(command) => command.run(),
        Command::Aut(command) => command.run(),
        Command::Iso(command) => command.run(),
        Command::Hash(command) => command.run(),
        Command::Dedup(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Relabel(command) => command.run(),
        Command::Draw(command) => command.run(),
        Command::Gen(command) => command.run(),
        Command::Enumerate(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Completions(command) => command.run(Command::command()),
    })
}
