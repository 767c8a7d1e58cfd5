//! `isotrace draw`

use std::{
    cmp::Reverse,
    io::{self, Write},
};

use clap::Args;

use crate::{
    arguments::Common,
    aut::Orbits,
    engine::Engine,
    failure::Failure,
    input::Item,
    stream::{self, Job},
};

/// Paul Tol's light scheme, which stays distinct under color blindness and takes black text.
const PALETTE: [&str; 8] = ["#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00"];

#[derive(Args)]
#[command(after_help = "\
Fixed vertices are white. The graph's own vertex and edge colors are written as small numbers.

Examples:
  isotrace draw graph.dimacs | dot -Tsvg > orbits.svg
  isotrace gen grid 4 5 | isotrace draw | dot -Tpng > grid.png")]
pub struct Draw {
    /// Graphviz's layout engine [default: neato, or sfdp past 500 vertices]
    #[arg(long, value_parser = ["neato", "sfdp", "fdp", "dot", "circo", "twopi"])]
    layout: Option<String>,
    #[command(flatten)]
    common: Common,
}

impl Draw {
    pub fn run(self) -> Result<(), Failure> {
        stream::print(&self.common, &self)
    }
}

impl Job for &Draw {
    fn graph(&mut self, item: &Item, engine: &mut Engine, out: &mut Vec<u8>) -> Result<(), Failure> {
        let graph = item.graph();
        let orbits = Orbits::new(engine.solve(|solver| solver.automorphisms(graph))?);
        let mut orbits: Vec<_> = orbits.iter().collect();
        orbits.sort_by_key(|orbit| Reverse(orbit.len()));

        let (kind, joint) = if graph.is_directed() { ("digraph", "->") } else { ("graph", "--") };
        let layout = self.layout.as_deref().unwrap_or(if graph.vertex_count() > 500 { "sfdp" } else { "neato" });
        writeln!(out, "{kind} {{\n  layout={layout}; normalize=true; overlap=scale; outputorder=edgesfirst;")?;
        writeln!(out, "  node [style=filled, fontname=Helvetica, fontsize=11, width=0.4, height=0.4, margin=0.02];")?;
        writeln!(out, "  edge [color=gray40, fontname=Helvetica, fontsize=9];")?;
        let is_colored = graph.colors().iter().any(|&color| color != 0);
        for (place, orbit) in orbits.iter().enumerate() {
            let fill = if orbit.len() == 1 { "white".into() } else { fill(place) };
            for &vertex in *orbit {
                write!(out, "  {vertex} [fillcolor=\"{fill}\", label=")?;
                write_label(&item.record.names().get(vertex as usize).to_string(), out)?;
                if is_colored {
                    write!(out, ", xlabel={}", graph.colors()[vertex as usize])?;
                }
                writeln!(out, "];")?;
            }
        }
        for edge in graph.edges() {
            write!(out, "  {} {joint} {}", edge.from, edge.to)?;
            if graph.has_edge_colors() {
                write!(out, " [label={}]", edge.color)?;
            }
            writeln!(out, ";")?;
        }
        Ok(writeln!(out, "}}")?)
    }
}

/// Past the palette, hues follow the golden angle, which never comes back to one.
fn fill(orbit: usize) -> String {
    let generated =
        || format!("{:.6} {} 0.95", (orbit as f64 * 0.618_033_988_749_895).fract(), [0.25, 0.55][orbit % 2]);
    PALETTE.get(orbit).map_or_else(generated, |&color| color.into())
}

/// A quoted label that Graphviz shows as it is: it would otherwise expand `\N` and `&amp;`.
fn write_label(name: &str, out: &mut Vec<u8>) -> io::Result<()> {
    write!(out, "\"")?;
    for letter in name.chars() {
        match letter {
            '"' | '\\' => write!(out, "\\{letter}"),
            '&' => write!(out, "&amp;"),
            '\n' => write!(out, "\\n"),
            _ if letter.is_control() => write!(out, "\\{}", letter.escape_default()),
            _ => write!(out, "{letter}"),
        }?;
    }
    write!(out, "\"")
}
