//! `isotrace dedup`

use std::{io::Write, str::FromStr};

use clap::Args;
use isotrace::{
    CanonicalForm,
    format::{Format, Writer},
};
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    arguments::Common,
    classes::{Classes, put_field, take_field},
    engine::Engine,
    failure::{Failure, Status},
    input::{self, Item},
    json,
    output::{self, Target},
    plain, report,
    stream::{self, Job},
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

/// What goes before the text of a member, so that its class size can be given in the right way.
const ONE_LINE: u8 = b'\t';
const JSON: u8 = b'{';

fn comment_mark(format: Format) -> u8 {
    match format {
        Format::Dimacs => b'c',
        Format::Dreadnaut => b'!',
        Format::MatrixMarket => b'%',
        Format::EdgeList | Format::Csv => b'#',
        _ => ONE_LINE,
    }
}

impl Dedup {
    pub fn run(self) -> Result<(), Failure> {
        let counting = self.counts || self.json;
        let (mut classes, mut out) = (Classes::new(counting, self.common.max_memory), Vec::new());
        let job = Keyer { command: &self, key: Vec::new(), member: Vec::new() };
        stream::run(&self.common, job, |entries| {
            out.clear();
            let sifted = sift(entries, &mut classes, (!counting).then_some(&mut out));
            report::print(&out).and(sifted)
        })?;

        out.clear();
        for (size, member) in classes.counted() {
            write_with_size(size, member, &mut out)?;
            if out.len() >= 1 << 16 {
                report::print(&out)?;
                out.clear();
            }
        }
        report::print(&out)
    }
}

/// Adds entries to their classes, and copies the graphs that are first in theirs.
fn sift(mut entries: &[u8], classes: &mut Classes, mut out: Option<&mut Vec<u8>>) -> Result<(), Failure> {
    while !entries.is_empty() {
        let (key, member) = (take_field(&mut entries), take_field(&mut entries));
        let full = |_| Failure::new(Status::Limit, "the classes are past the memory limit; --shard splits the job");
        if classes.insert(key, member).map_err(full)? {
            if member[0] == comment_mark(Format::EdgeList) && classes.len() > 1 {
                return Err(Failure::bad_input("an edge list cannot hold a second class; try --json or --to dimacs"));
            }
            if let Some(out) = &mut out {
                out.extend_from_slice(&member[1..]);
            }
        }
    }
    Ok(())
}

fn write_with_size(size: u64, member: &[u8], out: &mut Vec<u8>) -> std::io::Result<()> {
    let (mark, mut text) = (member[0], &member[1..]);
    match mark {
        ONE_LINE => write!(out, "{size}\t")?,
        JSON => write!(out, r#"{{"size":{size},"#)?,
        _ => {
            if mark == comment_mark(Format::MatrixMarket) {
                // The banner must stay the first line.
                std::io::BufRead::read_until(&mut text, b'\n', out)?;
            }
            writeln!(out, "{} class size {size}", char::from(mark))?;
        }
    }
    out.write_all(text)
}

/// Turns each graph of the shard into an entry of two fields: the key of its class, and a mark with its own text.
#[derive(Clone)]
struct Keyer<'a> {
    command: &'a Dedup,
    key: Vec<u8>,
    member: Vec<u8>,
}

impl Keyer<'_> {
    fn is_in_shard(&self, key: &[u8]) -> bool {
        self.command.shard.is_none_or(|shard| xxh3_64(key) % shard.count == shard.residue)
    }

    /// The key is the form in graph6 if that is short and loses nothing, because the plain lines need no more.
    /// Otherwise it is the certificate, after a byte that graph6 does not have.
    fn set_key(&mut self, form: &CanonicalForm<u32>) -> Result<(), Failure> {
        self.key.clear();
        if plain::is_small(form.graph()) {
            match Writer::new(Format::Graph6).write(form.graph(), &mut self.key) {
                Ok(()) => {
                    self.key.pop();
                    return Ok(());
                }
                Err(error) if error.is_limit() => return Err(error.into()),
                Err(_) => {}
            }
        }
        self.key.push(0);
        Ok(form.append_certificate(&mut self.key)?)
    }
}

impl Job for Keyer<'_> {
    fn graph(&mut self, item: &Item, engine: &mut Engine, out: &mut Vec<u8>) -> Result<(), Failure> {
        self.set_key(engine.solve(|solver| solver.canonical_form(item.graph()))?)?;
        if !self.is_in_shard(&self.key) {
            return Ok(());
        }
        let member = &mut self.member;
        member.clear();
        if self.command.json {
            member.push(JSON);
            write!(member, r#""file":"#)?;
            json::string(member, &input::label(item.path))?;
            writeln!(member, r#","line":{}}}"#, item.record.line())?;
        } else {
            let format = self.command.target.format(item);
            member.push(comment_mark(format));
            let mut writer = output::writer(format, &self.command.common);
            output::write_with(&mut writer, format, item.record.graph(), item.record.names(), member)?;
            engine.notes.warnings.extend(output::lost_names(format, item));
        }
        put_field(out, &self.key);
        put_field(out, member);
        Ok(())
    }

    fn plain_lines(&mut self, text: &mut &[u8], out: &mut Vec<u8>) -> u64 {
        if self.command.json || self.command.target.to.is_some_and(|to| to != Format::Graph6) {
            return 0;
        }
        let (mut form, mut member, mut count) = ([0; plain::MAX_LINE], [ONE_LINE; plain::MAX_LINE], 0);
        while let Some(line) = plain::Line::first_of(text)
            && line.write_form(&mut form)
        {
            let (length, key) = (line.text.len() + 1, &form[..line.text.len()]);
            if self.is_in_shard(key) {
                member[1..=length].copy_from_slice(&text[..length]);
                put_field(out, key);
                put_field(out, &member[..=length]);
            }
            *text = &text[length..];
            count += 1;
        }
        count
    }
}
