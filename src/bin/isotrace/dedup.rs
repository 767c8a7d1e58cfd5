//! `isotrace dedup`

use std::{io::Write, str::FromStr};

use clap::Args;
use isotrace::{Error, Labels, format::Format};
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    any_graph::{AnyGraph, Form},
    arguments::Common,
    classes::{Classes, put_field, take_field},
    engine::{Engine, Work},
    failure::{Failure, Status},
    input,
    item::Item,
    json,
    outlet::Output,
    output::{self, Keep, Target},
    report, small, stream,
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

#[derive(Clone, Copy)]
struct Shard {
    residue: u64,
    count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(part, count)| (part.parse::<u64>(), count.parse())) {
            Some((Ok(part), Ok(count @ 1..))) if part <= count => Ok(Self { residue: part % count, count }),
            _ => Err("expected I/N, with N at least 1 and I at most N"),
        }
    }
}

/// The byte before the text of a member: the place of its format in [`Format::WRITTEN`], or this.
const JSON: u8 = u8::MAX;

#[inline]
fn mark(format: Format) -> u8 {
    Format::WRITTEN.iter().position(|&written| written == format).map_or(JSON, |place| place as u8)
}

fn format_of(member: &[u8]) -> Option<Format> {
    Format::WRITTEN.get(usize::from(member[0])).copied()
}

impl Dedup {
    pub fn run(self) -> Result<(), Failure> {
        let counting = self.counts || self.json;
        let (mut classes, mut out) = (Classes::new(counting, self.common.max_memory), Text::default());
        let job = Keyer { command: &self, key: Vec::new(), member: Text::default() };
        stream::run(&self.common, job, &mut |entries| {
            out.bytes.clear();
            let sifted = sift(entries, &mut classes, (!counting).then_some(&mut out));
            report::print(&out.bytes).and(sifted)
        });

        out.bytes.clear();
        for (size, member) in classes.counted() {
            write_with_size(size, member, &mut out)?;
            if out.bytes.len() >= 1 << 16 {
                report::print(&out.bytes)?;
                out.bytes.clear();
            }
        }
        report::print(&out.bytes)
    }
}

/// Adds entries to their classes, and copies the graphs that are first in theirs.
fn sift(mut entries: &[u8], classes: &mut Classes, mut out: Option<&mut Text>) -> Result<(), Failure> {
    while !entries.is_empty() {
        let (key, member) = (take_field(&mut entries), take_field(&mut entries));
        let full = |_| Failure::new(Status::Limit, "the classes are past the memory limit; --shard splits the job");
        if classes.insert(key, member).map_err(full)? {
            if let Some(format) = format_of(member).filter(|format| !format.holds_many() && classes.len() > 1) {
                let file = if format == Format::GraphMl { "GraphML" } else { "an edge list" };
                return Err(Failure::bad_input(format!(
                    "{file} cannot hold a second class; try --json or --to dimacs"
                )));
            }
            if let Some(out) = &mut out {
                out.put(&member[1..])?;
            }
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

    /// The key is the form in graph6 if the graph is small and that loses nothing. Otherwise it is the certificate,
    /// after a byte that graph6 does not have. Shards are cut by these bytes, so they must not change.
    #[inline]
    fn set_key(&mut self, form: &impl Form, labels: &Labels) -> Result<(), Error> {
        self.key.clear();
        let graph = form.graph();
        if small::is_small(graph.vertex_count()) && labels.is_empty() && !graph.has_colors() {
            match graph.append_uncolored_line(Format::Graph6, &mut self.key) {
                Ok(()) => {
                    self.key.pop();
                    return Ok(());
                }
                Err(error) if error.is_limit() => return Err(error),
                Err(_) => {}
            }
        }
        self.key.push(0);
        form.append_certificate(labels, &mut self.key)
    }
}

impl Job for Keyer<'_> {
    /// Which shard has a class shows its form, and must not depend on the release.
    fn work(&self) -> Work {
        if self.command.shard.is_some() { Work::Forms } else { Work::Classes }
    }

    fn graph(&mut self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        item.graph.with_form(engine, |form| Ok(self.set_key(&form, item.labels)?))?;
        if !self.is_in_shard(&self.key) {
            return Ok(());
        }
        let member = &mut self.member;
        member.bytes.clear();
        if self.command.json {
            member.put([JSON])?;
            member.put(r#""file":"#)?;
            json::string(member, &input::name(item.place.path))?;
            writeln!(member, r#","line":{}}}"#, item.place.line)?;
        } else {
            let format = self.command.target.format(item);
            member.put([mark(format)])?;
            output::write(item.graph, format, Keep { names: true, colors: false }, item, &self.command.common, member)?;
            out.notes.warnings.extend(output::lost_names(format, item));
        }
        // Each length takes at most 10 bytes.
        out.text.bytes.try_reserve(self.key.len() + member.bytes.len() + 20).map_err(Error::from)?;
        put_field(&mut out.text.bytes, &self.key);
        put_field(&mut out.text.bytes, &member.bytes);
        Ok(())
    }
}
