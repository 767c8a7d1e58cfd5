//! `isotrace hash`

use clap::Args;
use isotrace::CertificateHash;

use crate::{
    any_graph::{AnyGraph, Form},
    arguments::Common,
    engine::{Engine, Work},
    failure::Failure,
    item::Item,
    memory,
    outlet::Output,
    stream,
    worker::Job,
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
        let scheme = self.common.scheme;
        let head = format!("v{}-{scheme}-", scheme.form_version());
        stream::print(&self.common, Hasher { command: &self, head: &head, certificate: Vec::new() })
    }
}

#[derive(Clone)]
struct Hasher<'a> {
    command: &'a Hash,
    /// What a [`CertificateHash`] prints before its digits.
    head: &'a str,
    certificate: Vec<u8>,
}

impl Job for Hasher<'_> {
    fn work(&self) -> Work {
        Work::Forms
    }

    fn graph(&mut self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        self.certificate.clear();
        match item.structure {
            Some(structure) => {
                let certificate = engine.solve(|solver| structure.certificate(solver))?;
                self.certificate = memory::collect(certificate.as_bytes().iter().copied())?;
            }
            None => {
                item.graph.with_form(engine, |form| Ok(form.append_certificate(item.labels, &mut self.certificate)?))?
            }
        }
        if self.command.certificate {
            out.text.hex(&self.certificate)?;
        } else {
            out.text.put(self.head)?;
            out.text.hex(&CertificateHash::of_bytes(&self.certificate)?.to_u128().to_be_bytes())?;
        }
        Ok(out.text.put("\n")?)
    }
}
