//! The data commands of dreadnaut scripts. The other commands are skipped; nothing is run.

use alloc::vec::Vec;
use core::mem;

use hashbrown::HashSet;

use super::{
    Diagnostic, Format, Names, ReadOptions, Record,
    diagnostic::{Excerpt, diagnostic},
    lines::Lines,
    text::{self, put, put_number},
};
use crate::{Error, Graph, GraphBuilder, VertexIndex, fallible};

/// What the commands so far have set.
#[derive(Debug, Default)]
pub(super) struct State {
    /// The next byte of the current line.
    place: usize,
    quit: bool,
    order: Option<usize>,
    origin: u64,
    previous_origin: u64,
    directed: bool,
    partition: Partition,
    graph: Option<Pending>,
    any_graph: bool,
    warnings: Vec<Diagnostic>,
}

/// The last graph given. It is complete at the next `n` or `g`, or at the end.
#[derive(Debug)]
struct Pending {
    line: u64,
    order: usize,
    origin: u64,
    directed: bool,
    edges: HashSet<(u32, u32)>,
    /// Whether an `x` has come since the graph or the last `f`.
    ran: bool,
    /// The partition at the last `x`, if an `f` has come since. That `f` may be meant for the next graph.
    ran_with: Option<Partition>,
}

#[derive(Debug, Default)]
struct Partition {
    line: u64,
    /// First vertex, last vertex and color of each range listed.
    ranges: Vec<(usize, usize, u32)>,
    /// The number of cells listed, which is the color of all other vertices.
    cells: u32,
}

impl State {
    pub fn read<S>(&mut self, lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
        let mut script = Script { lines, place: self.place };
        let record = self.run(&mut script, options);
        self.place = script.place;
        record
    }

    fn run<S>(&mut self, script: &mut Script<'_, S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
        let mut negated = false;
        while !self.quit
            && let Some(command) = script.peek()?
        {
            if matches!(command, b'n' | b'g')
                && let Some(mut graph) = self.graph.take()
            {
                let partition = graph.ran_with.take();
                return self.finish(graph, partition);
            }
            script.place += 1;
            self.command(command, negated, script, options)?;
            negated = command == b'-';
        }
        match self.graph.take() {
            Some(graph) => self.finish(graph, None),
            None if !self.any_graph && self.order.is_some() => Err(diagnostic!("the script has no g command")),
            None => Ok(None),
        }
    }

    fn command<S>(
        &mut self,
        command: u8,
        negated: bool,
        script: &mut Script<'_, S>,
        options: &ReadOptions,
    ) -> Result<(), Diagnostic> {
        let line = script.lines.number();
        let shown = Excerpt(&[command]);
        match command {
            b'n' => {
                self.order = Some(options.check_vertices(script.argument("the number of vertices")?)?);
                self.partition = Partition::default();
            }
            b'$' if script.eat_adjacent(b"$") => mem::swap(&mut self.origin, &mut self.previous_origin),
            b'$' => {
                let origin = options.check_vertices(script.argument("the number of the first vertex")?)?;
                self.previous_origin = mem::replace(&mut self.origin, origin as u64);
            }
            b'd' => self.directed = !negated,
            b'g' | b'e' => {
                let (order, origin, directed) = (self.order()?, self.origin, self.directed || options.directed);
                let new =
                    || Pending { line, order, origin, directed, edges: HashSet::new(), ran: false, ran_with: None };
                self.graph.get_or_insert_with(new).read_edges(script, origin, options)?;
                self.any_graph = true;
            }
            b'f' => {
                let new = if negated { Partition::default() } else { self.read_partition(script)? };
                let old = mem::replace(&mut self.partition, new);
                if let Some(graph) = self.graph.as_mut().filter(|graph| graph.ran) {
                    (graph.ran, graph.ran_with) = (false, Some(old));
                }
            }
            b'x' => {
                if let Some(graph) = &mut self.graph {
                    graph.ran = true;
                    if graph.ran_with.take().is_some() {
                        diagnostic!("of several partitions for one graph, the last is taken")
                            .warn(line, &mut self.warnings)?;
                    }
                }
            }
            b'q' => self.quit = true,
            b'"' => script.skip_past(b'"')?,
            b'r' if !script.eat_adjacent(b"&") => script.skip_past(b';')?,
            b'P' if script.eat_adjacent(b"P") => script.skip_past(b';')?,
            b'A' => _ = script.eat_adjacent(b"ndst"),
            b'>' if negated => _ = script.eat_adjacent(b">"),
            b'>' | b'<' => {
                script.eat_adjacent(b">");
                script.peek()?;
                script.place += script.rest().iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
                if command == b'<' {
                    diagnostic!("skipped a command to read another file").warn(line, &mut self.warnings)?;
                }
            }
            b'*' | b'k' | b'K' | b'l' | b'w' | b'y' | b'u' | b'G' | b'M' | b'V' | b'S' => {
                script.place += script.rest().iter().take_while(|byte| b"= \t/-0123456789".contains(byte)).count();
            }
            b'_' | b'%' | b's' | b'R' | b'F' | b'O' => {
                return Err(diagnostic!("the command {shown} would change the graph, and no command is run"));
            }
            _ if b"+-.,;#@&?abchHiIjmoprPtTvzB".contains(&command) => {}
            _ => return Err(diagnostic!("expected a dreadnaut command, found {shown}")),
        }
        Ok(())
    }

    fn order(&self) -> Result<usize, Diagnostic> {
        self.order.ok_or_else(|| diagnostic!("n= must come before the graph and its partition"))
    }

    fn read_partition<S>(&self, script: &mut Script<'_, S>) -> Result<Partition, Diagnostic> {
        let order = self.order()?;
        let vertex = |script: &mut Script<'_, S>| text::vertex(script.number("a vertex")?, self.origin, order);
        let mut partition = Partition { line: script.lines.number(), ..Partition::default() };
        script.eat(b'=')?;
        let bracketed = script.eat(b'[')?;
        loop {
            let closed = (!bracketed && !partition.ranges.is_empty()) || script.eat(b']')?;
            if closed || script.eat(b'|')? {
                partition.cells = partition.ranges.last().map_or(0, |range| range.2.saturating_add(1));
                if closed {
                    return Ok(partition);
                }
            } else if !script.eat(b',')? {
                let first = vertex(script)?;
                let last = if bracketed && script.eat(b':')? { vertex(script)? } else { first };
                if last < first {
                    return Err(diagnostic!("a range in the partition runs backward"));
                }
                fallible::push(&mut partition.ranges, (first, last, partition.cells))?;
            }
        }
    }

    fn finish(&mut self, graph: Pending, partition: Option<Partition>) -> Result<Option<Record>, Diagnostic> {
        let partition = partition.as_ref().unwrap_or(&self.partition);
        let mut colors = fallible::filled(graph.order, partition.cells)?;
        for &(first, last, color) in &partition.ranges {
            for (vertex, slot) in (first as u64 + graph.origin..).zip(&mut colors[first..=last]) {
                if mem::replace(slot, color) != partition.cells {
                    return Err(diagnostic!("vertex {vertex} is in the partition twice").at(partition.line));
                }
            }
        }
        let edges = graph.edges.iter().map(|&(from, to)| (from as usize, to as usize));
        Ok(Some(Record {
            graph: GraphBuilder::new(graph.order, graph.directed)?.with_edges(edges)?.build()?.with_colors(&colors)?,
            format: Format::Dreadnaut,
            line: graph.line,
            names: Names::numbered(graph.origin as usize),
            warnings: mem::take(&mut self.warnings),
        }))
    }
}

impl Pending {
    /// Reads adjacency lists, up to a period or the semicolon of the last vertex.
    fn read_edges<S>(
        &mut self,
        script: &mut Script<'_, S>,
        origin: u64,
        options: &ReadOptions,
    ) -> Result<(), Diagnostic> {
        let mut current = 0;
        loop {
            if script.peek()?.is_none() {
                return Err(diagnostic!("the file ends inside a graph; a period or the last semicolon is missing"));
            } else if script.eat(b';')? {
                current += 1;
                if current >= self.order {
                    return Ok(());
                }
            } else if script.eat(b'.')? {
                return Ok(());
            } else if !script.eat(b',')? && !script.eat(b'?')? {
                let delete = script.eat(b'-')?;
                let vertex = text::vertex(script.number("a vertex")?, origin, self.order)?;
                let (from, to) = if self.directed || current < vertex { (current, vertex) } else { (vertex, current) };
                if delete {
                    self.edges.remove(&(from as u32, to as u32));
                } else if script.eat(b':')? {
                    current = vertex;
                } else {
                    self.edges.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
                    self.edges.insert((from as u32, to as u32));
                    options.check_edges(self.edges.len() as u64)?;
                }
            }
        }
    }
}

/// The text as one run of bytes, since commands pay no heed to line ends.
struct Script<'a, S> {
    lines: &'a mut Lines<S>,
    place: usize,
}

impl<S> Script<'_, S> {
    fn rest(&self) -> &[u8] {
        self.lines.untrimmed().get(self.place..).unwrap_or_default()
    }

    fn next_line(&mut self) -> Result<bool, Diagnostic> {
        let more = self.lines.advance()?;
        self.place = if more { 0 } else { usize::MAX };
        Ok(more)
    }

    /// Moves to the next byte that is not white space or in a comment.
    fn peek(&mut self) -> Result<Option<u8>, Diagnostic> {
        loop {
            match self.rest() {
                [b' ' | b'\t' | 0x0c | 0x1a, ..] => self.place += 1,
                [0xef, 0xbb, 0xbf, ..] => self.place += 3,
                [] | [b'!', ..] | [b'`', b'`', b'`', ..] => {
                    if !self.next_line()? {
                        return Ok(None);
                    }
                }
                [byte, ..] => return Ok(Some(*byte)),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> Result<bool, Diagnostic> {
        self.peek()?;
        Ok(self.eat_adjacent(&[byte]))
    }

    /// Takes the very next byte if it is one of these.
    fn eat_adjacent(&mut self, bytes: &[u8]) -> bool {
        let found = self.rest().first().is_some_and(|byte| bytes.contains(byte));
        self.place += usize::from(found);
        found
    }

    fn number(&mut self, what: &str) -> Result<u64, Diagnostic> {
        self.peek()?;
        let length = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        let word = if length > 0 { Some(&self.rest()[..length]) } else { text::words(self.rest()).next() };
        let number = text::number(word, what)?;
        self.place += length;
        Ok(number)
    }

    fn argument(&mut self, what: &str) -> Result<u64, Diagnostic> {
        self.eat(b'=')?;
        self.number(what)
    }

    fn skip_past(&mut self, end: u8) -> Result<(), Diagnostic> {
        let line = self.lines.number();
        while !self.eat_adjacent(&[end]) {
            match self.rest() {
                [b'\\', _, ..] => self.place += 2,
                [_, ..] => self.place += 1,
                [] => {
                    if !self.next_line()? {
                        return Err(diagnostic!("the command has no closing {}", char::from(end)).at(line));
                    }
                }
            }
        }
        Ok(())
    }
}

pub(super) fn write<I: VertexIndex>(graph: &Graph<I>, out: &mut Vec<u8>) -> Result<(), Error> {
    put_number(out, "n=", graph.vertex_count())?;
    put(out, if graph.is_directed() { " $=0 d g" } else { " $=0 -d g" })?;
    let mut current = None;
    for edge in graph.edges() {
        if current.replace(edge.from) != Some(edge.from) {
            put_number(out, "\n", edge.from)?;
            put(out, ":")?;
        }
        put_number(out, " ", edge.to)?;
    }
    put(out, ".\n")?;
    if graph.colors().iter().all(|&color| color == 0) {
        return Ok(());
    }
    let mut vertices = fallible::collect(graph.colors().iter().copied().zip(0..))?;
    vertices.sort_unstable();
    for (place, cell) in vertices.chunk_by(|a, b| a.0 == b.0).enumerate() {
        if cell[0].0 as usize != place {
            return Err(Error::Invalid {
                cause: "dreadnaut holds no vertex colors but 0, 1, 2 and so on, without a gap",
            });
        }
        put_number(out, if place == 0 { "f=[" } else { "|" }, cell[0].1)?;
        cell[1..].iter().try_for_each(|&(_, vertex)| put_number(out, " ", vertex))?;
    }
    put(out, "]\n")
}
