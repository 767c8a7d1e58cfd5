//! `isotrace aut`

use std::io::Write;

use clap::Args;
use isotrace::{Error, Isomorphisms, format::Names};

use crate::{
    any_graph::{AnyGraph, Group, LargeGroup, Order},
    arguments::Common,
    cycles,
    engine::{Engine, Work},
    failure::Failure,
    item::Item,
    json, listing, memory,
    outlet::Output,
    stream,
    summary::{self, EdgeOrbits},
    text::Text,
    worker::Job,
};

#[derive(Args)]
#[command(after_help = "\
Examples:
  isotrace aut graph.dimacs
  isotrace aut --directed --third-column ignore roads.csv
  isotrace aut --json graphs.g6 | jq -r .order
  isotrace aut --edge-orbits molecule.dimacs
  isotrace aut --least-generators --json formula.cnf
  isotrace aut --from blocks design.txt
  isotrace aut --all graph.g6 | head")]
pub struct Aut {
    /// Print one JSON line for each graph, with nothing left out
    #[arg(long)]
    json: bool,
    /// Print every digit, orbit and generator, however many
    #[arg(long)]
    full: bool,
    /// Print the orbits on edges too, or on arcs in a digraph
    #[arg(long)]
    edge_orbits: bool,
    /// Print the least generators: the same under every release, and those that break symmetry best
    #[arg(long, conflicts_with = "all")]
    least_generators: bool,
    /// Print every automorphism as cycles, one a line and nothing else; each graph's list starts with the identity
    #[arg(long, conflicts_with = "edge_orbits")]
    all: bool,
    #[command(flatten)]
    common: Common,
}

impl Aut {
    pub fn run(self) -> Result<(), Failure> {
        stream::print(&self.common, &self)
    }
}

impl Job for &Aut {
    fn work(&self) -> Work {
        if self.all || self.least_generators { Work::ManyCalls } else { Work::NoForms }
    }

    fn graph(&mut self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        if self.all {
            return self.list(item, engine, out);
        }
        if self.edge_orbits || self.least_generators || item.structure.is_some() {
            return self.write_more(item, engine, &mut out.text);
        }
        item.graph.with_group(engine, |group| self.write(item, group, None, &mut out.text))
    }
}

impl Aut {
    /// All that needs the group from the general solver.
    fn write_more(&self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Text) -> Result<(), Failure> {
        let (graph, options) = (&*item.graph.to_graph()?, engine.options.clone());
        let of_points =
            item.structure.map(|structure| engine.solve(|solver| structure.automorphisms(solver))).transpose()?;
        if self.edge_orbits {
            engine.count();
        }
        let (group, edges) = engine.solve(|solver| {
            let (group, edges) = match &of_points {
                Some(group) if !self.edge_orbits => (group, None),
                _ => {
                    let of_graph = solver.automorphisms(graph)?;
                    (
                        of_points.as_ref().unwrap_or(of_graph),
                        self.edge_orbits
                            .then(|| of_graph.edge_orbits_within(graph, &options, |_| false))
                            .transpose()?,
                    )
                }
            };
            let mut shown = LargeGroup::new(group);
            shown.least =
                self.least_generators.then(|| group.least_generators_within(&options, |_| false)).transpose()?;
            Ok::<_, Error>((shown, edges))
        })?;
        let with_ends = |least| {
            memory::collect(graph.edges().map(|edge| [edge.from as u32, edge.to as u32]))
                .map(|ends| EdgeOrbits { ends, least })
        };
        self.write(item, &group, edges.map(with_ends).transpose()?.as_ref(), out)
    }

    fn write(
        &self,
        item: &Item<impl AnyGraph>,
        group: &impl Group,
        edges: Option<&EdgeOrbits>,
        out: &mut Text,
    ) -> Result<(), Failure> {
        match self.json {
            true => self.write_json(group, edges, item.names, out),
            false => summary::write(item, group, edges, self.full, out),
        }
    }

    fn write_json(
        &self,
        group: &impl Group,
        edges: Option<&EdgeOrbits>,
        names: &Names,
        out: &mut Text,
    ) -> Result<(), Failure> {
        out.put(r#"{"order":""#)?;
        match group.order() {
            Order::Word(order) => out.number(order),
            Order::Big(order) => write!(out, "{order}"),
        }?;
        out.put(r#"","orbits":"#)?;
        json::vertex_cycles(out, group.orbit_cycles()?, names)?;
        if let Some(EdgeOrbits { ends, least }) = edges {
            out.put(r#","edge_orbits":"#)?;
            let pair = |out: &mut Text, edge: usize| {
                json::list(out, ends[edge].map(|end| names.get(end as usize)), json::name)
            };
            json::cycles(out, cycles::of_orbits(least)?, pair)?;
        }
        out.put(r#","generators":"#)?;
        json::list(out, group.generators(), |out, steps| json::vertex_cycles(out, steps, names))?;
        Ok(out.put("}\n")?)
    }

    fn list(&self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        let (graph, names) = (item.faithful_graph()?, item.names);
        let mut scratch = memory::collect(0..item.point_count() as u32)?;
        let write = |out: &mut Text, images: &[u32]| {
            scratch.copy_from_slice(&images[..item.point_count()]);
            let mut steps = cycles::of_images(&mut scratch).peekable();
            if self.json {
                json::vertex_cycles(out, steps, names)
            } else if steps.peek().is_none() {
                out.put("()")
            } else {
                steps.try_for_each(|step| summary::write_step(step, names, out))
            }
        };
        engine.solve(|solver| listing::write_all(Isomorphisms::of(&graph, solver)?, out, write)).map(drop)
    }
}
