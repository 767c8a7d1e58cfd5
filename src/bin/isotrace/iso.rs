//! `isotrace iso`

use std::{io, path::Path};

use clap::Args;
use isotrace::{Graph, Isomorphisms};

use crate::{
    arguments::{Common, is_stdin},
    engine::{Engine, Work},
    failure::{Failure, Status},
    input,
    item::{self, Item, Parsed},
    json, listing,
    outlet::{Outlet, Output},
    pool, report, small,
    text::Text,
    warnings::Warning,
    words,
};

#[derive(Args)]
#[command(
    override_usage = "isotrace iso [OPTIONS] <A> <B>",
    after_help = "\
Give two files with one graph each, or one file with both. The exit status is 0 if they are isomorphic and 1 if not.

Examples:
  isotrace iso a.dimacs b.g6
  isotrace relabel a.dimacs | isotrace iso --json a.dimacs -
  isotrace iso --all a.g6 b.g6 | wc -l"
)]
pub struct Iso {
    /// Print one JSON line, with the map as pairs of vertices
    #[arg(long)]
    json: bool,
    /// Print every isomorphism, one a line and nothing else
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    common: Common,
}

impl Iso {
    pub fn run(self) -> Result<(), Failure> {
        report::start(&self.common);
        let graphs = self.read_both()?;
        let [a, b] = graphs.each_ref().map(Parsed::item);
        if a.graph.is_directed() != b.graph.is_directed() {
            let (a, b) = (a.place, b.place);
            let advice = "--directed reads both as digraphs, and --undirected both as graphs";
            report::warn(&Warning::new("", format!("only one of {a} and {b} is directed; {advice}")));
        }
        let threads = if small::is_small(a.graph.vertex_count()) { 1 } else { pool::start(self.common.threads()) };
        let mut engine = Engine::new(&self.common, Work::NoForms, threads);
        let mut print = report::print;
        let outlet = Outlet::new(&mut print);
        let mut out = Output::new(&outlet);
        let result = out.within(self.common.timeout, a.place, |out| {
            crate::memory::at(&a.place, || self.compare(&a, &b, &mut engine, out))
        });
        engine.count();
        engine.tally.graphs = if result.is_ok() { 2 } else { 0 };
        report::note(&report::Notes { tally: engine.tally, warnings: Vec::new() });
        let isomorphic = result.map_err(|failure| failure.at(a.place))?;
        // A closed pipe does not change the answer.
        match report::print(&out.text.bytes) {
            Err(failure) if failure.status != Status::Done => Err(failure),
            _ if isomorphic => Ok(()),
            _ => Err(Failure::new(Status::No, "")),
        }
    }

    /// Writes the answer, and tells whether it is yes.
    fn compare(
        &self,
        a: &Item<Graph>,
        b: &Item<Graph>,
        engine: &mut Engine,
        out: &mut Output,
    ) -> Result<bool, Failure> {
        // The colors of a labeled graph are only places in its tables.
        let is_comparable = a.labels == b.labels && a.structure.is_some() == b.structure.is_some();
        let (from, to) = (&*a.faithful_graph()?, &*b.faithful_graph()?);
        if self.all {
            let write = |out: &mut Text, images: &[u32]| self.write_map(images, a, b, ", ", out);
            let list = |solver| listing::write_all(Isomorphisms::between(from, to, solver)?, out, write);
            return Ok(is_comparable && engine.solve(list)?);
        }
        let out = &mut out.text;
        let map = if is_comparable { engine.solve(|solver| solver.isomorphism(from, to))? } else { None };
        let Some(map) = map else {
            out.put(if self.json { "{\"isomorphic\":false}\n" } else { "not isomorphic\n" })?;
            return Ok(false);
        };
        if from.relabeled(&map)? != *to {
            return Err(Failure::bad_input("the map that was found is no isomorphism; this is a fault in isotrace"));
        }
        out.put(if self.json { r#"{"isomorphic":true,"map":"# } else { "isomorphic\n" })?;
        self.write_map(map.new_of_old(), a, b, "\n", out)?;
        if self.json || a.point_count() > 0 {
            out.put(if self.json { "}\n" } else { "\n" })?;
        }
        Ok(true)
    }

    /// A list of pairs in JSON, or else `a -> b` for each vertex with `between` between them.
    fn write_map(
        &self,
        images: &[u32],
        a: &Item<Graph>,
        b: &Item<Graph>,
        between: &str,
        out: &mut Text,
    ) -> io::Result<()> {
        let pairs = images[..a.point_count()]
            .iter()
            .enumerate()
            .map(|(old, &new)| [a.names.get(old), b.names.get(new as usize)]);
        if self.json {
            return json::list(out, pairs, |out, pair| json::list(out, pair, json::name));
        }
        for (place, [old, new]) in pairs.enumerate() {
            out.put(if place == 0 { "" } else { between })?;
            words::name(out, old)?;
            out.put(" -> ")?;
            words::name(out, new)?;
        }
        Ok(())
    }

    fn read_both(&self) -> Result<[Parsed<'_>; 2], Failure> {
        match self.common.paths()[..] {
            [both] => self.read(both),
            [a, b] if is_stdin(a) && is_stdin(b) => self.read(a),
            [a, b] => {
                let ([a], [b]) = (self.read(a)?, self.read(b)?);
                Ok([a, b])
            }
            _ => Err(Failure::bad_input("iso compares two graphs; dedup sorts more into classes")),
        }
    }

    /// The graphs of a file that must hold just so many.
    fn read<'a, const N: usize>(&self, path: &'a Path) -> Result<[Parsed<'a>; N], Failure> {
        let mut graphs = Vec::new();
        let mut records = input::open(path, self.common.read_options())?.take(N + 1);
        while let Some(record) = input::while_reading(path, || records.next()) {
            let record = record.map_err(|error| Failure::in_file(&input::label(path), &error))?;
            item::warnings(path, &record).for_each(|warning| report::warn(&warning));
            graphs.push(Parsed::new(path, record, false, &self.common.reading)?);
        }
        graphs.try_into().map_err(|graphs: Vec<_>| {
            let found = if graphs.len() > N { "more".into() } else { graphs.len().to_string() };
            let expected = if N == 1 { "one graph in each of two files" } else { "two files, or two graphs in one" };
            Failure::bad_input(format!("iso needs {expected}, but this holds {found}")).at(input::label(path))
        })
    }
}
