//! `isotrace dedup`

use std::io::Write;

use clap::Args;
use isotrace::{ClassTable, Classify, Error, format::Format};
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    any_graph::AnyGraph,
    arguments::{Common, Shard},
    engine::{Engine, Work},
    entries::{put_field, take_field},
    failure::{Failure, Status},
    input,
    item::Item,
    json, memory,
    outlet::Output,
    output::{self, Keep, Target},
    report, stream,
    text::Text,
    worker::Job,
};

#[derive(Args)]
#[command(after_help = "\
Classes are told apart by exact comparison. The input is only read. --max-memory also bounds the table of classes.

Examples:
  isotrace dedup graphs.g6 > classes.g6
  isotrace dedup --counts molecules.dimacs
  isotrace dedup --json *.csv
  parallel 'isotrace dedup --threads 1 --shard {}/8 huge.g6 > part{}.g6' ::: $(seq 8)")]
pub struct Dedup {
    /// Give the size of each class, before a one-line graph or in a comment; prints when the input has ended
    #[arg(long, short)]
    counts: bool,
    /// Print for each class the file and line of its first graph, and its size
    #[arg(long, conflicts_with = "to")]
    json: bool,
    /// Keep only the classes in part I of N, by canonical hash; I runs from 1 to N, or from 0 to N-1
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    common: Common,
}

/// The byte before the text of a member: the place of its format in [`Format::READ`], or this.
const JSON: u8 = 0x7f;
/// Added to that byte if the vertices lost their names, which matters only for a graph that is printed.
const RENAMED: u8 = 0x80;

#[inline]
fn mark(format: Format) -> u8 {
    Format::READ.iter().position(|&written| written == format).map_or(JSON, |place| place as u8)
}

fn format_of(member: &[u8]) -> Option<Format> {
    Format::READ.get(usize::from(member[0] & !RENAMED)).copied()
}

/// When counting, the value of a class in the table is its size in so many bytes, and then its first member.
const SIZE_BYTES: usize = 6;

fn size_of_class(value: &[u8]) -> u64 {
    value[..SIZE_BYTES].iter().rfold(0, |high, &byte| high << 8 | u64::from(byte))
}

impl Dedup {
    pub fn run(self) -> Result<(), Failure> {
        let counting = self.counts || self.json;
        let (mut classes, mut out) =
            (ClassTable::with_max_bytes(self.common.max_memory.unwrap_or(usize::MAX)), Text::default());
        let job = Keyer { command: &self, key: Vec::new(), member: Text::default() };
        stream::run(&self.common, job, &mut |entries| {
            out.bytes.clear();
            let sifted = sift(entries, &mut classes, (!counting).then_some(&mut out));
            report::print(&out.bytes).and(sifted)
        });

        out.bytes.clear();
        for (_, value) in classes.iter().take(if counting { usize::MAX } else { 0 }) {
            write_with_size(size_of_class(value), &value[SIZE_BYTES..], &mut out)?;
            if out.bytes.len() >= 1 << 16 {
                report::print(&out.bytes)?;
                out.bytes.clear();
            }
        }
        report::print(&out.bytes)
    }
}

/// Adds entries to their classes. Copies the graphs that are first in theirs to `out`, or without it counts them.
fn sift(mut entries: &[u8], classes: &mut ClassTable, mut out: Option<&mut Text>) -> Result<(), Failure> {
    while !entries.is_empty() {
        let (key, value) = (take_field(&mut entries), take_field(&mut entries));
        let full = |_| Failure::new(Status::Limit, "the classes are past the memory limit; --shard splits the job");
        let member = if out.is_some() { value } else { &value[SIZE_BYTES..] };
        let stored = if out.is_some() { &[] } else { value };
        if let Some(known) = memory::recoverable(|| classes.insert(key, stored)).map_err(full)? {
            if out.is_none() {
                let size = size_of_class(known) + 1;
                known[..SIZE_BYTES].copy_from_slice(&size.to_le_bytes()[..SIZE_BYTES]);
            }
            continue;
        }
        if classes.len() > 1 && matches!(format_of(member), Some(Format::EdgeList | Format::Csv)) {
            return Err(Failure::bad_input("an edge list cannot hold a second class; try --json or --to graphml"));
        }
        if let Some(format) = format_of(member).filter(|_| member[0] & RENAMED != 0) {
            report::warn(&output::renaming(format, ""));
        }
        if let Some(out) = &mut out {
            out.put(&member[1..])?;
        }
    }
    Ok(())
}

fn write_with_size(size: u64, member: &[u8], out: &mut Text) -> std::io::Result<()> {
    let (format, mut text) = (format_of(member), &member[1..]);
    if matches!(format, Some(Format::MatrixMarket | Format::GraphMl)) {
        // The banner must stay the first line.
        std::io::BufRead::read_until(&mut text, b'\n', &mut out.bytes)?;
    }
    match format {
        None => write!(out, r#"{{"size":{size},"#),
        Some(format) if format.is_one_line() => write!(out, "{size}\t"),
        Some(Format::Dimacs) => writeln!(out, "c class size {size}"),
        Some(Format::Dreadnaut) => writeln!(out, "! class size {size}"),
        Some(Format::MatrixMarket) => writeln!(out, "% class size {size}"),
        Some(Format::GraphMl) => writeln!(out, "<!-- class size {size} -->"),
        Some(_) => writeln!(out, "# class size {size}"),
    }?;
    out.write_all(text)
}

/// Turns each graph of the shard into an entry of two fields: the key of its class, and a mark with its own text.
/// When counting, the size 1 goes before the mark.
#[derive(Clone)]
struct Keyer<'a> {
    command: &'a Dedup,
    key: Vec<u8>,
    member: Text,
}

impl Keyer<'_> {
    fn is_in_shard(&self, key: &[u8]) -> bool {
        self.command.shard.is_none_or(|shard| xxh3_64(key) % shard.count == shard.residue)
    }
}

impl Job for Keyer<'_> {
    /// Which shard has a class shows its form, and must not depend on the release.
    fn work(&self) -> Work {
        if self.command.shard.is_some() { Work::Forms } else { Work::Classes }
    }

    fn graph(&mut self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        let Dedup { counts, json, target, common, .. } = self.command;
        let format = (!json).then(|| target.format(item, common, output::format_as_it_came));
        self.key.clear();
        match item.structure {
            Some(structure) => engine.solve(|solver| structure.append_class_key(solver, &mut self.key)),
            None => item.graph.append_class_key(item.labels, engine, &mut self.key),
        }?;
        if !self.is_in_shard(&self.key) {
            return Ok(());
        }
        let member = &mut self.member;
        member.bytes.clear();
        if *counts || *json {
            member.put(&1u64.to_le_bytes()[..SIZE_BYTES])?;
        }
        if let Some(format) = format {
            member.put([mark(format) | if output::loses_names(format, item) { RENAMED } else { 0 }])?;
            output::write(item.graph, format, Keep { names: true, colors: false }, item, common, member)?;
        } else {
            member.put([JSON])?;
            member.put(r#""file":"#)?;
            json::string(member, &input::name(item.place.path))?;
            writeln!(member, r#","line":{}}}"#, item.place.line)?;
        }
        // Each length takes at most 10 bytes.
        out.text.bytes.try_reserve(self.key.len() + member.bytes.len() + 20).map_err(Error::from)?;
        put_field(&mut out.text.bytes, &self.key);
        put_field(&mut out.text.bytes, &member.bytes);
        Ok(())
    }
}
