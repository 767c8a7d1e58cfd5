//! `isotrace iso`

use std::{io::Write, path::Path};

use clap::Args;
use isotrace::Labeling;

use crate::{
    arguments::{Common, is_stdin},
    aut::Word,
    engine::Engine,
    failure::{Failure, Status},
    input::{self, Item},
    json, plain, pool,
    report::{self, Notes},
};

#[derive(Args)]
#[command(
    override_usage = "isotrace iso [OPTIONS] <A> <B>",
    after_help = "\
Give two files with one graph each, or one file with both. The exit status is 0 if they are isomorphic and 1 if not.

Examples:
  isotrace iso a.dimacs b.g6
  isotrace relabel a.dimacs | isotrace iso --json a.dimacs -"
)]
pub struct Iso {
    /// Print one JSON line, with the map as pairs of vertices
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

impl Iso {
    pub fn run(self) -> Result<(), Failure> {
        report::start(&self.common);
        let mut engine = Engine::new(&self.common, 1);
        let result = self.compare(&mut engine);
        report::note(&engine.notes);
        let (isomorphic, text) = result?;
        match report::print(&text) {
            Err(failure) if failure.status != Status::Done => Err(failure),
            _ if isomorphic => Ok(()),
            _ => Err(Failure::new(Status::No, "")),
        }
    }

    fn compare(&self, engine: &mut Engine) -> Result<(bool, Vec<u8>), Failure> {
        let [a, b] = match self.common.paths()[..] {
            [both] => self.read(both, &mut engine.notes)?,
            [a, b] if is_stdin(a) && is_stdin(b) => self.read(a, &mut engine.notes)?,
            [a, b] => {
                let ([a], [b]) = (self.read(a, &mut engine.notes)?, self.read(b, &mut engine.notes)?);
                [a, b]
            }
            _ => return Err(Failure::bad_input("iso compares two graphs; dedup sorts more into classes")),
        };
        if a.graph().is_directed() != b.graph().is_directed() {
            let warning = format!("only one of {a} and {b} is directed; --directed reads both as digraphs");
            engine.notes.warnings.push(warning);
        }
        if !plain::is_small(a.graph()) {
            engine.options = engine.options.clone().threads(pool::start(self.common.threads()));
        }
        let map = engine.solve(|solver| solver.isomorphism(a.graph(), b.graph()));
        engine.count();
        let map = map?;
        engine.notes.tally.graphs = 2;
        if let Some(map) = &map
            && a.graph().relabeled(map)? != *b.graph()
        {
            return Err(Failure::bad_input("the map that was found is no isomorphism; this is a fault in isotrace"));
        }
        Ok((map.is_some(), self.verdict(map.as_ref(), &a, &b)?))
    }

    /// The graphs of a file that must hold just so many.
    fn read<'a, const N: usize>(&self, path: &'a Path, notes: &mut Notes) -> Result<[Item<'a>; N], Failure> {
        let mut items = Vec::new();
        for record in input::open(path, self.common.read_options())?.take(N + 1) {
            let record = record.map_err(|error| Failure::in_file(&input::label(path), &error))?;
            items.push(Item::new(path, record, false, &self.common.reading, notes)?);
        }
        items.try_into().map_err(|items: Vec<_>| {
            let found = if items.len() > N { "more".into() } else { items.len().to_string() };
            let expected = if N == 1 { "one graph in each of two files" } else { "two files, or two graphs in one" };
            Failure::bad_input(format!("iso needs {expected}, but this holds {found}")).at(input::label(path))
        })
    }

    fn verdict(&self, map: Option<&Labeling>, a: &Item, b: &Item) -> std::io::Result<Vec<u8>> {
        let Some(map) = map else {
            return Ok(if self.json { "{\"isomorphic\":false}\n" } else { "not isomorphic\n" }.into());
        };
        let pair = |(old, &new): (usize, &u32)| [a.record.names().get(old), b.record.names().get(new as usize)];
        let mut pairs = map.new_of_old().iter().enumerate().map(pair);
        let mut out = Vec::new();
        if self.json {
            write!(out, r#"{{"isomorphic":true,"map":"#)?;
            json::list(&mut out, pairs, |out, pair| json::list(out, pair, json::name))?;
            writeln!(out, "}}")?;
        } else {
            writeln!(out, "isomorphic")?;
            pairs.try_for_each(|[old, new]| writeln!(out, "{} -> {}", Word(old), Word(new)))?;
        }
        Ok(out)
    }
}
