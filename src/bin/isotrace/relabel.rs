//! `isotrace relabel`

use clap::Args;
use isotrace::families::random_labeling;
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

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
Examples:
  isotrace relabel --seed 7 graph.dimacs
  isotrace relabel graphs.g6 | isotrace canon    the same as isotrace canon graphs.g6")]
pub struct Relabel {
    /// The same seed and input give the same output
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    common: Common,
}

impl Relabel {
    pub fn run(self) -> Result<(), Failure> {
        stream::print(&self.common, Shuffler { command: &self, seeds: ChaCha8Rng::seed_from_u64(self.seed) })
    }
}

#[derive(Clone)]
struct Shuffler<'a> {
    command: &'a Relabel,
    /// Each graph of a stream gets a labeling of its own.
    seeds: ChaCha8Rng,
}

impl Job for Shuffler<'_> {
    const SEQUENTIAL: bool = true;

    fn work(&self) -> Work {
        Work::NoForms
    }

    fn graph(&mut self, item: &Item<impl AnyGraph>, _: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        let format = self.command.target.format(item, &self.command.common, output::default_format);
        output::check_room(format, item.place.first)?;
        let graph = item.graph.relabeled(&random_labeling(item.graph.vertex_count(), self.seeds.next_u64())?)?;
        output::write(&graph, format, Keep { names: false, colors: true }, item, &self.command.common, &mut out.text)
    }
}
