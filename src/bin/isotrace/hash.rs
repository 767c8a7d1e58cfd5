//! `isotrace hash`

use std::io::Write;

use clap::Args;

use crate::{
    arguments::Common,
    engine::Engine,
    failure::Failure,
    input::Item,
    stream::{self, Job},
};

#[derive(Args)]
#[command(after_help = "\
Different hashes prove that graphs differ. For proof that they are the same, use iso, dedup or --certificate.

Examples:
  isotrace hash a.dimacs b.csv c.g6
  isotrace hash --certificate molecules.dimacs")]
pub struct Hash {
    /// Print the whole certificate in hex: longer, but exact, and it holds the graph
    #[arg(long)]
    certificate: bool,
    #[command(flatten)]
    common: Common,
}

impl Hash {
    pub fn run(self) -> Result<(), Failure> {
        stream::print(&self.common, &self)
    }
}

impl Job for &Hash {
    fn graph(&mut self, item: &Item, engine: &mut Engine, out: &mut Vec<u8>) -> Result<(), Failure> {
        let certificate = engine.solve(|solver| solver.canonical_form(item.graph()))?.certificate()?;
        Ok(if self.certificate { writeln!(out, "{certificate}") } else { writeln!(out, "{}", certificate.hash128()) }?)
    }
}
