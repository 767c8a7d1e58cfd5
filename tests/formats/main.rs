//! The files that people bring: each gives the right graph, or a message.

#![cfg(feature = "alloc")]

mod blocks;
mod dialects;
mod direction;
mod documents;
mod edge_lists;
mod foreign;
mod labels;
mod lists;
mod matrices;
mod misreads;
#[cfg(feature = "compression")]
mod packed;
#[cfg(feature = "std")]
mod rules;

use isotrace::{
    Label,
    format::{Diagnostic, ReadOptions, Reader, Record, ThirdColumn},
};

fn plain() -> ReadOptions {
    ReadOptions::default()
}

fn with(meaning: ThirdColumn) -> ReadOptions {
    plain().third_column(meaning)
}

fn names(list: &[&str]) -> Vec<String> {
    list.iter().map(|&name| name.into()).collect()
}

fn read(text: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Vec<Record>, Diagnostic> {
    Reader::from_bytes(text.as_ref(), options.clone()).collect()
}

/// The vertices and the edges by name, with their labels, as in `a b:"C" | a-b:0.5`. Arcs are `a>b`.
fn shown(record: &Record) -> String {
    let (graph, labels, name) = (record.graph(), record.labels(), |vertex| record.names().get(vertex));
    let suffix = |label: Label| if label == Label::integer(0).unwrap() { String::new() } else { format!(":{label}") };
    let vertex = |(vertex, &color)| format!("{}{}", name(vertex), suffix(labels.of_vertex_color(color).unwrap()));
    let sign = if graph.is_directed() { '>' } else { '-' };
    let edge = |edge: isotrace::Edge| {
        format!("{}{sign}{}{}", name(edge.from), name(edge.to), suffix(labels.of_edge_color(edge.color).unwrap()))
    };
    let words: Vec<_> =
        graph.colors().iter().enumerate().map(vertex).chain(["|".into()]).chain(graph.edges().map(edge)).collect();
    words.join(" ")
}

/// The graphs are as `expected` shows them, parted by ` / `, with one warning for each of these phrases.
#[track_caller]
fn assert_reads(text: impl AsRef<[u8]>, options: &ReadOptions, expected: &str, phrases: &[&str]) {
    let input = String::from_utf8_lossy(text.as_ref());
    let records = read(&text, options).unwrap_or_else(|error| panic!("{input:?} gave {error}"));
    assert_eq!(records.iter().map(shown).collect::<Vec<_>>().join(" / "), expected, "{input:?}");
    let warnings: Vec<_> = records.iter().flat_map(Record::warnings).collect();
    let are_right = warnings.iter().zip(phrases).all(|(warning, phrase)| warning.cause().contains(phrase));
    assert!(are_right && warnings.len() == phrases.len(), "{input:?} gave {warnings:?}");
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, options: &ReadOptions, line: u64, phrase: &str) -> Diagnostic {
    let input = String::from_utf8_lossy(text.as_ref());
    let error = read(&text, options).map(|records| records.iter().map(shown).collect::<Vec<_>>()).expect_err(&input);
    assert!(error.line() == line && error.cause().contains(phrase), "{input:?} gave {error}");
    error
}
