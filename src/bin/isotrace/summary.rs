//! A group for a person: a screenful, however large the graph.

use std::io::{self, Write};

use isotrace::{BigUint, VertexIndex, format::Names};

use crate::{
    any_graph::{AnyGraph, Group, Order},
    cycles::{Orbits, Step},
    failure::Failure,
    item::Item,
    text::Text,
    words,
};

/// How many orbits and generators are shown, and about how many bytes of each.
const SHOWN_ROWS: usize = 20;
const SHOWN_BYTES: usize = 90;
/// An order of more bits than this is rounded.
const SHOWN_BITS: u64 = 256;

/// For one and for several.
type Noun = [&'static str; 2];
const VERTEX: Noun = [" vertex", " vertices"];
const EDGE: Noun = [" edge", " edges"];
const POINT: Noun = [" point", " points"];
const BLOCK: Noun = [" block", " blocks"];
const ARC: Noun = [" arc", " arcs"];

/// For each edge its two ends, and the first edge of its orbit.
pub struct EdgeOrbits {
    pub ends: Vec<[u32; 2]>,
    pub least: Vec<u32>,
}

pub fn write(
    item: &Item<impl AnyGraph>,
    group: &impl Group,
    edges: Option<&EdgeOrbits>,
    full: bool,
    out: &mut Text,
) -> Result<(), Failure> {
    let is_directed = item.graph.is_directed();
    let edge = if is_directed { ARC } else { EDGE };
    write!(out, "{}{}: ", if item.place.first { "" } else { "\n" }, item.place)?;
    let mut summary = Summary { out, names: item.names, full, cut: false };
    let (vertex, count, noun) = match item.structure {
        Some(_) => (POINT, item.graph.vertex_count() - item.point_count(), BLOCK),
        None => (VERTEX, item.graph.edge_count(), edge),
    };
    summary.write_count(item.point_count(), vertex)?;
    summary.out.put(", ")?;
    summary.write_count(count, noun)?;
    summary.out.put("\norder: ")?;
    match group.order() {
        Order::Word(order) => summary.out.number(order),
        Order::Big(order) => summary.write_big_order(&order),
    }?;
    summary.out.put("\norbits: ")?;
    summary.write_orbits(&Orbits::new(group.orbits())?, vertex, Summary::write_vertices)?;
    if let Some(EdgeOrbits { ends, least }) = edges {
        summary.out.put(if is_directed { "arc orbits: " } else { "edge orbits: " })?;
        summary.write_orbits(&Orbits::new(least)?, edge, |summary, edges, start| {
            summary.write_edges(edges.iter().map(|&edge| ends[edge as usize]), is_directed, start)
        })?;
    }
    summary.write_generators(group)?;
    if summary.cut {
        summary.out.put("(shortened; --full or --json prints everything)\n")?;
    }
    Ok(())
}

/// A vertex of a cycle, with the brackets and spaces around it.
pub fn write_step(Step { point, opens, closes }: Step, names: &Names, out: &mut Text) -> io::Result<()> {
    out.put([if opens { b'(' } else { b' ' }])?;
    words::name(out, names.get(point))?;
    if closes { out.put(")") } else { Ok(()) }
}

struct Summary<'a> {
    out: &'a mut Text,
    names: &'a Names,
    full: bool,
    /// Whether anything has been left out.
    cut: bool,
}

impl Summary<'_> {
    fn write_count(&mut self, count: usize, noun: Noun) -> io::Result<()> {
        self.out.number(count)?;
        self.out.put(noun[usize::from(count != 1)])
    }

    fn write_big_order(&mut self, order: &BigUint) -> io::Result<()> {
        if self.full || order.bits() <= SHOWN_BITS {
            return write!(self.out, "{order}");
        }
        // The leading bits give the leading digits, without the long conversion to decimal.
        let dropped = order.bits() - 64;
        let leading = (order >> dropped).iter_u64_digits().next().unwrap_or(1);
        let logarithm = (leading as f64).log10() + dropped as f64 * std::f64::consts::LOG10_2;
        let exponent = (logarithm + 2.2e-6).floor();
        self.cut = true;
        write!(self.out, "about {:.4} * 10^{exponent}", 10f64.powf(logarithm - exponent))
    }

    /// Their number, the largest orbits, and all fixed points on one line. `write` is told where its line starts.
    fn write_orbits(
        &mut self,
        orbits: &Orbits<impl VertexIndex>,
        noun: Noun,
        write: impl Fn(&mut Self, &[u32], usize) -> io::Result<()>,
    ) -> io::Result<()> {
        let (count, fixed) = (orbits.iter().count(), orbits.fixed());
        self.out.number(count)?;
        self.out.put("\n")?;
        let write_row = |summary: &mut Self, points: &[u32], noun| {
            let start = summary.out.bytes.len();
            summary.out.put("  ")?;
            summary.write_count(points.len(), noun)?;
            summary.out.put(":")?;
            write(summary, points, start)?;
            summary.out.put("\n")
        };
        let moved = count - fixed.len();
        orbits.iter().take(moved.min(self.rows())).try_for_each(|orbit| write_row(self, orbit, noun))?;
        self.write_more(moved)?;
        if fixed.is_empty() { Ok(()) } else { write_row(self, fixed, [" fixed"; 2]) }
    }

    /// Ascending vertices, with `a..b` for a run of numbers.
    fn write_vertices(&mut self, vertices: &[u32], start: usize) -> io::Result<()> {
        let is_numbered = self.names.is_numbered();
        for run in vertices.chunk_by(|a, b| is_numbered && a + 1 == *b) {
            if self.is_full_line(start) {
                return self.out.put(" ...");
            }
            self.write_vertex(" ", run[0])?;
            if let [_, between @ .., last] = run {
                self.write_vertex(if between.is_empty() { " " } else { ".." }, *last)?;
            }
        }
        Ok(())
    }

    /// `{a,b}` for an edge, and `(a,b)` for an arc.
    fn write_edges(
        &mut self,
        edges: impl Iterator<Item = [u32; 2]>,
        is_directed: bool,
        start: usize,
    ) -> io::Result<()> {
        let (open, close) = if is_directed { (" (", ")") } else { (" {", "}") };
        for [from, to] in edges {
            if self.is_full_line(start) {
                return self.out.put(" ...");
            }
            self.write_vertex(open, from)?;
            self.write_vertex(",", to)?;
            self.out.put(close)?;
        }
        Ok(())
    }

    #[inline]
    fn write_vertex(&mut self, before: &str, vertex: u32) -> io::Result<()> {
        self.out.put(before)?;
        words::name(self.out, self.names.get(vertex as usize))
    }

    fn write_generators(&mut self, group: &impl Group) -> io::Result<()> {
        let count = group.generators().len();
        self.out.put("generators: ")?;
        self.out.number(count)?;
        self.out.put("\n")?;
        for generator in group.generators().take(self.rows()) {
            let (start, mut steps) = (self.out.bytes.len(), generator.enumerate());
            self.out.put("  ")?;
            while let Some((shown, step)) = steps.next() {
                if self.is_full_line(start) {
                    write!(self.out, " ... (moves {} vertices)", shown + 1 + steps.count())?;
                    break;
                }
                write_step(step, self.names, self.out)?;
            }
            self.out.put("\n")?;
        }
        self.write_more(count)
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
        let is_full = !self.full && self.out.bytes.len() - start > SHOWN_BYTES;
        self.cut |= is_full;
        is_full
    }
}
