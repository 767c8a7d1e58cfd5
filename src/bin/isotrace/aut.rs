//! `isotrace aut`

use std::{
    cmp::Reverse,
    fmt,
    io::{self, Write},
};

use clap::Args;
use isotrace::{
    Automorphisms, BigUint,
    format::{Name, Names},
};

use crate::{
    arguments::Common,
    engine::Engine,
    failure::Failure,
    input::Item,
    json,
    stream::{self, Job},
};

/// How many orbits and generators a person is shown, and about how many bytes of each.
const SHOWN_ROWS: usize = 20;
const SHOWN_BYTES: usize = 90;
/// An order of more bits than this is rounded.
const SHOWN_BITS: u64 = 256;

#[derive(Args)]
#[command(after_help = "\
Examples:
  isotrace aut graph.dimacs
  isotrace aut --directed --third-column ignore roads.csv
  isotrace aut --json graphs.g6 | jq -r .order")]
pub struct Aut {
    /// Print one JSON line for each graph, with nothing left out
    #[arg(long)]
    json: bool,
    /// Print every digit, orbit and generator, however many
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    common: Common,
}

impl Aut {
    pub fn run(self) -> Result<(), Failure> {
        stream::print(&self.common, &self)
    }
}

impl Job for &Aut {
    fn graph(&mut self, item: &Item, engine: &mut Engine, out: &mut Vec<u8>) -> Result<(), Failure> {
        let (group, order) =
            engine.solve(|solver| solver.automorphisms(item.graph()).map(|group| (group, group.order())))?;
        if self.json {
            write_json(group, &order, item.record.names(), out)?;
        } else {
            Summary { out, names: item.record.names(), full: self.full, cut: false }.write(item, group, &order)?;
        }
        Ok(())
    }
}

/// The vertices orbit by orbit, in the order of their least vertices.
pub struct Orbits<'a> {
    least: &'a [u32],
    vertices: Vec<u32>,
}

impl<'a> Orbits<'a> {
    pub fn new(group: &'a Automorphisms<u32>) -> Self {
        let least = group.orbits();
        let mut vertices: Vec<u32> = (0..least.len() as u32).collect();
        vertices.sort_by_key(|&vertex| least[vertex as usize]);
        Self { least, vertices }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.vertices.chunk_by(|&a, &b| self.least[a as usize] == self.least[b as usize])
    }
}

fn write_json(group: &Automorphisms<u32>, order: &BigUint, names: &Names, out: &mut Vec<u8>) -> io::Result<()> {
    let vertices = |out: &mut Vec<u8>, vertices: &[u32]| {
        json::list(out, vertices, |out, &vertex| json::name(out, names.get(vertex as usize)))
    };
    write!(out, r#"{{"order":"{order}","orbits":"#)?;
    json::list(out, Orbits::new(group).iter(), vertices)?;
    write!(out, r#","generators":"#)?;
    json::list(out, group.generators(), |out, generator| json::list(out, generator.cycles(), vertices))?;
    writeln!(out, "}}")
}

/// A name among others on a line: in quotes if it could be taken for several, or could act on a terminal.
pub struct Word<'a>(pub Name<'a>);

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |letter: char| letter.is_alphanumeric() || "_-+./:@'".contains(letter);
        match self.0 {
            Name::Text(text) if !text.chars().all(is_plain) || text.contains("..") => write!(f, "{text:?}"),
            name => name.fmt(f),
        }
    }
}

/// A number with its noun.
struct Count(usize, &'static str, &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0, if self.0 == 1 { self.1 } else { self.2 })
    }
}

/// The group for a person: a screenful, however large the graph.
struct Summary<'a> {
    out: &'a mut Vec<u8>,
    names: &'a Names,
    full: bool,
    /// Whether anything has been left out.
    cut: bool,
}

impl Summary<'_> {
    fn write(mut self, item: &Item, group: &Automorphisms<u32>, order: &BigUint) -> io::Result<()> {
        let graph = item.graph();
        let edges = if graph.is_directed() { ("arc", "arcs") } else { ("edge", "edges") };
        let (vertices, edges) =
            (Count(graph.vertex_count(), "vertex", "vertices"), Count(graph.edge_count(), edges.0, edges.1));
        writeln!(self.out, "{}{item}: {vertices}, {edges}", if item.first { "" } else { "\n" })?;
        self.write_order(order)?;
        self.write_orbits(group)?;

        let count = group.generators().len();
        writeln!(self.out, "generators: {count}")?;
        for generator in group.generators().take(self.rows()) {
            let start = self.out.len();
            write!(self.out, "  ")?;
            let places = generator.cycles().flat_map(|cycle| (0..cycle.len()).map(move |place| (cycle, place)));
            for (cycle, place) in places {
                if self.is_full_line(start) {
                    write!(self.out, " ... (moves {} vertices)", generator.moved().count())?;
                    break;
                }
                let (open, close) =
                    (if place == 0 { "(" } else { " " }, if place + 1 == cycle.len() { ")" } else { "" });
                write!(self.out, "{open}{}{close}", Word(self.names.get(cycle[place] as usize)))?;
            }
            writeln!(self.out)?;
        }
        self.write_more(count)?;
        if self.cut {
            writeln!(self.out, "(shortened; --full or --json prints everything)")?;
        }
        Ok(())
    }

    fn write_order(&mut self, order: &BigUint) -> io::Result<()> {
        if self.full || order.bits() <= SHOWN_BITS {
            return writeln!(self.out, "order: {order}");
        }
        // The leading bits give the leading digits, without the long conversion to decimal.
        let dropped = order.bits() - 64;
        let leading = (order >> dropped).iter_u64_digits().next().unwrap_or(1);
        let logarithm = (leading as f64).log10() + dropped as f64 * std::f64::consts::LOG10_2;
        let exponent = (logarithm + 2.2e-6).floor();
        self.cut = true;
        writeln!(self.out, "order: about {:.4} * 10^{exponent}", 10f64.powf(logarithm - exponent))
    }

    /// The largest orbits first, and all fixed vertices on one line.
    fn write_orbits(&mut self, group: &Automorphisms<u32>) -> io::Result<()> {
        let orbits = Orbits::new(group);
        let (fixed, mut moved): (Vec<_>, Vec<_>) = orbits.iter().partition(|orbit| orbit.len() == 1);
        moved.sort_by_key(|orbit| Reverse(orbit.len()));
        writeln!(self.out, "orbits: {}", group.orbit_count())?;
        for orbit in moved.iter().take(self.rows()) {
            self.write_set(format_args!("{} vertices", orbit.len()), orbit)?;
        }
        self.write_more(moved.len())?;
        if !fixed.is_empty() {
            self.write_set(format_args!("{} fixed", fixed.len()), &fixed.concat())?;
        }
        Ok(())
    }

    /// Ascending vertices, with `a..b` for a run of numbers.
    fn write_set(&mut self, title: fmt::Arguments, vertices: &[u32]) -> io::Result<()> {
        let (start, names) = (self.out.len(), self.names);
        write!(self.out, "  {title}:")?;
        for run in vertices.chunk_by(|a, b| names.is_numbered() && a + 1 == *b) {
            if self.is_full_line(start) {
                write!(self.out, " ...")?;
                break;
            }
            let word = |vertex: u32| Word(names.get(vertex as usize));
            match *run {
                [first, _, .., last] if run.len() > 2 => write!(self.out, " {}..{}", word(first), word(last))?,
                _ => run.iter().try_for_each(|&vertex| write!(self.out, " {}", word(vertex)))?,
            }
        }
        writeln!(self.out)
    }

    fn rows(&self) -> usize {
        if self.full { usize::MAX } else { SHOWN_ROWS }
    }

    fn write_more(&mut self, rows: usize) -> io::Result<()> {
        if rows <= self.rows() {
            return Ok(());
        }
        self.cut = true;
        writeln!(self.out, "  ... and {} more", rows - SHOWN_ROWS)
    }

    fn is_full_line(&mut self, start: usize) -> bool {
        let is_full = !self.full && self.out.len() - start > SHOWN_BYTES;
        self.cut |= is_full;
        is_full
    }
}
