//! `isotrace verify`

use std::{fs, io::Write, path::PathBuf};

use clap::{Args, ValueHint};
use isotrace::{
    Error, Solver,
    check::{self, Counterexample},
    families::random_labeling,
    format::{Format, Writer},
    structure::Structure,
};
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    any_graph::AnyGraph,
    arguments::Common,
    engine::{Engine, Work},
    failure::{Failure, Status},
    input::label,
    item::Item,
    outlet::Output,
    stream,
    words::ShellWord,
    worker::Job,
};

#[derive(Args)]
#[command(after_help = "\
Random relabelings must give one form, each labeling must carry its graph onto the form, and the generators must \
be automorphisms that give the order and the orbits. On a failure the exit status is 1, and a shrunk \
counterexample is saved as DIMACS.

Examples:
  isotrace verify graph.dimacs
  isotrace verify --relabelings 100 --seed 7 --scheme 2d graphs.g6")]
pub struct Verify {
    /// How many random relabelings of each graph
    #[arg(long, value_name = "K", default_value_t = 10)]
    relabelings: usize,
    /// The seed of the relabelings
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The folder for a counterexample
    #[arg(long, value_name = "FOLDER", default_value = ".", value_hint = ValueHint::DirPath)]
    save_in: PathBuf,
    #[command(flatten)]
    common: Common,
}

impl Verify {
    pub fn run(self) -> Result<(), Failure> {
        stream::print(&self.common, &self)
    }

    /// Whether random relabelings of a set system all have its form, and their labelings lead there.
    fn has_one_form(&self, structure: &Structure, solver: &mut Solver) -> Result<bool, Error> {
        let expected = structure.canonical_form(solver)?.into_structure();
        for round in 0..self.relabelings as u64 {
            let copy =
                structure.relabeled(&random_labeling(structure.point_count(), self.seed.wrapping_add(round))?)?;
            let form = copy.canonical_form(solver)?;
            if *form.structure() != expected || copy.relabeled(form.labeling())? != expected {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Saves the graph under a name made from its content, so that no other file is overwritten, and says how to
    /// repeat the failure.
    fn save(&self, counterexample: &Counterexample<u32>) -> Result<String, Failure> {
        let (graph, seed, scheme) = (counterexample.graph(), counterexample.seed(), self.common.scheme);
        let repeats = if graph.has_parallel_edges() { " --parallel-edges" } else { "" };
        let command = format!("isotrace verify --scheme {scheme} --seed {seed}{repeats}");
        let mut text = format!("c {}\nc fails: {command}\n", counterexample.fault()).into_bytes();
        Writer::new(Format::Dimacs).parallel_edges(true).write(graph, &mut text)?;
        let path = self.save_in.join(format!("counterexample-{:016x}.dimacs", xxh3_64(&text)));
        Ok(match fs::write(&path, &text) {
            Ok(()) => format!("to see it again: {command} {}", ShellWord(&path)),
            Err(error) => format!("cannot save {} ({error}):\n{}", label(&path), String::from_utf8_lossy(&text)),
        })
    }
}

impl Job for &Verify {
    fn work(&self) -> Work {
        Work::ManyCalls
    }

    fn graph(&mut self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        let (graph, options) = (item.graph.to_graph()?, engine.options.clone());
        let report = engine.solve(|_| check::verify(&graph, &options, self.relabelings, self.seed))?;
        if let Some(counterexample) = report.counterexample() {
            let panic = counterexample.panic_message().map(|message| format!(" ({message:?})")).unwrap_or_default();
            let shrinking = if counterexample.is_fully_shrunk() { "" } else { "; shrinking stopped early" };
            let message = format!("{}{panic}{shrinking}; {}", counterexample.fault(), self.save(counterexample)?);
            return Err(Failure::new(Status::No, message));
        }
        if let Some(structure) = item.structure
            && !engine.solve(|solver| self.has_one_form(structure, solver))?
        {
            return Err(Failure::new(Status::No, format!("relabelings from the seed {} differ in form", self.seed)));
        }
        let reservation =
            if report.order_confirmed() { "" } else { ", but the group is too large to confirm its order" };
        Ok(writeln!(out.text, "{}: ok{reservation}", item.place)?)
    }
}

#[cfg(test)]
mod tests {
    use clap::FromArgMatches;
    use isotrace::{
        Graph, families,
        format::{ReadOptions, Reader},
    };

    use super::*;

    /// No graph is known to fail `verify`, so the counterexample comes from a form that is not canonical.
    #[test]
    fn a_saved_counterexample_reads_back_or_is_shown() {
        let tree: Graph = families::random_tree(30, 0).unwrap();
        let counterexample = check::invariance(&tree, 10, 0, |graph| graph.neighbors(0).len()).unwrap().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let command = Verify::augment_args(clap::Command::new("verify"));
        let flags = command.get_matches_from(["verify", "--save-in", folder.path().to_str().unwrap()]);
        let verify = Verify::from_arg_matches(&flags).unwrap();

        let advice = verify.save(&counterexample).ok().unwrap();
        let path = fs::read_dir(&folder).unwrap().next().unwrap().unwrap().path();
        assert!(advice.ends_with(&format!("--seed {} {}", counterexample.seed(), path.display())));
        let record = Reader::from_bytes(&fs::read(path).unwrap(), ReadOptions::default()).next().unwrap().unwrap();
        assert_eq!(record.graph(), counterexample.graph());

        folder.close().unwrap();
        assert!(verify.save(&counterexample).ok().unwrap().contains("\np edge 3 1\n"));
    }
}
