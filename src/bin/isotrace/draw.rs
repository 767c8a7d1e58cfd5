//! `isotrace draw`

use std::io::{self, Write};

use clap::Args;
use isotrace::{Label, LabelPart, format::Name};

use crate::{
    any_graph::AnyGraph,
    arguments::Common,
    cycles::Orbits,
    engine::{Engine, Work},
    failure::Failure,
    item::Item,
    outlet::Output,
    stream,
    text::Text,
    worker::Job,
};

/// Paul Tol's light scheme, which stays distinct under color blindness and takes black text.
const PALETTE: [&str; 8] = ["#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00"];

#[derive(Args)]
#[command(after_help = "\
Fixed vertices are white. The graph's own colors and labels are written beside its vertices and edges.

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
    fn work(&self) -> Work {
        Work::NoForms
    }

    fn graph(&mut self, item: &Item<impl AnyGraph>, engine: &mut Engine, out: &mut Output) -> Result<(), Failure> {
        let (graph, out) = (&*item.graph.to_graph()?, &mut out.text);
        let orbits = Orbits::new(engine.solve(|solver| solver.automorphisms(graph))?.orbits())?;
        let (vertex_labels, edge_labels) = (item.labels.vertex_table(), item.labels.edge_table());

        let (kind, joint) = if graph.is_directed() { ("digraph", "->") } else { ("graph", "--") };
        let layout = self.layout.as_deref().unwrap_or(if graph.vertex_count() > 500 { "sfdp" } else { "neato" });
        writeln!(out, "{kind} {{\n  layout={layout}; normalize=true; overlap=scale; outputorder=edgesfirst;")?;
        writeln!(out, "  node [style=filled, fontname=Helvetica, fontsize=11, width=0.4, height=0.4, margin=0.02];")?;
        writeln!(out, "  edge [color=gray40, fontname=Helvetica, fontsize=9];")?;
        let is_colored = !vertex_labels.is_empty() || graph.colors().iter().any(|&color| color != 0);
        for (place, orbit) in orbits.iter().enumerate() {
            let fill = if orbit.len() == 1 { "white".into() } else { fill(place) };
            for &vertex in orbit {
                write!(out, "  {vertex} [fillcolor=\"{fill}\", label=")?;
                match item.names.get(vertex as usize) {
                    Name::Number(number) => write!(out, "\"{number}\""),
                    Name::Text(text) => write_text(text, out),
                }?;
                if is_colored {
                    out.put(", xlabel=")?;
                    write_color(graph.colors()[vertex as usize], vertex_labels, out)?;
                }
                writeln!(out, "];")?;
            }
        }
        for edge in graph.edges() {
            write!(out, "  {} {joint} {}", edge.from, edge.to)?;
            if graph.has_edge_colors() || !edge_labels.is_empty() {
                out.put(" [label=")?;
                write_color(edge.color, edge_labels, out)?;
                out.put("]")?;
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

/// A color, or the label that it stands for: text as it is, a missing value as nothing, and all else as JSON.
fn write_color(color: u32, labels: &[Label], out: &mut Text) -> io::Result<()> {
    let Some(label) = labels.get(color as usize) else { return out.number(color as usize) };
    match label.parts().next() {
        Some(LabelPart::Text(text)) => write_text(text, out),
        Some(LabelPart::None) => write_text("", out),
        _ => write_text(&label.to_string(), out),
    }
}

/// Quoted text that Graphviz shows as it is: it would otherwise expand `\N` and `&amp;`.
fn write_text(text: &str, out: &mut Text) -> io::Result<()> {
    write!(out, "\"")?;
    for letter in text.chars() {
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
