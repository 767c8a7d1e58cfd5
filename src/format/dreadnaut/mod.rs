//! The data commands of dreadnaut scripts. The other commands are skipped; nothing is run.

mod script;

use alloc::vec::Vec;
use core::mem;

use hashbrown::HashSet;

use self::script::Script;
use super::text::{put, put_number};
use super::{Diagnostic, Excerpt, Format, Lines, Names, ReadOptions, Record, text};
use crate::{Error, Graph, GraphBuilder, VertexIndex, fallible};

/// The comment that stands for `-d`, which `dretog` refuses.
const END_MARK: &str = "isotrace: end of digraph";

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
    /// Whether the mode is `As` or `At`.
    sparse: bool,
    partition: Partition,
    graph: Option<Current>,
    any_graph: bool,
    warnings: Vec<Diagnostic>,
}

/// The last graph given.
#[derive(Debug)]
struct Current {
    line: u64,
    order: usize,
    origin: u64,
    directed: bool,
    /// The smaller end comes first, unless the graph is directed.
    edges: HashSet<(u32, u32)>,
    /// Whether its edges are yet to be handed out. They are at the next `x`, or when the graph is dropped.
    unreported: bool,
    /// Whether an `x` would see another partition or numbering than the last did.
    changed: bool,
    /// Whether dreadnaut has numbered the vertices in a way that only a run would show.
    scrambled: bool,
}

#[derive(Debug, Default)]
struct Partition {
    line: u64,
    /// First vertex, last vertex and color of each range listed.
    ranges: Vec<(usize, usize, u32)>,
    /// The number of cells listed, which is the color of all other vertices.
    cells: u32,
    /// Whether dreadnaut has refined or moved it. It then gives the same group, but for the present graph only.
    bound_to_graph: bool,
}

impl State {
    pub fn read<S>(&mut self, lines: &mut Lines<S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
        let mut script = Script { lines, place: self.place, passed_end_mark: false };
        let record = self.run(&mut script, options);
        self.place = script.place;
        record
    }

    fn run<S>(&mut self, script: &mut Script<'_, S>, options: &ReadOptions) -> Result<Option<Record>, Diagnostic> {
        let mut minus_line = None;
        while !self.quit
            && let Some(command) = script.peek()?
        {
            self.directed &= !mem::take(&mut script.passed_end_mark);
            let drops_graph =
                matches!(command, b'n' | b'g') || (command == b'A' && script.rest().get(2) != Some(&b'+'));
            if drops_graph && let Some(record) = self.drop_graph()? {
                return Ok(Some(record));
            }
            script.place += 1;
            if command == b'x'
                && let Some(graph) = self.graph.as_mut().filter(|graph| graph.unreported || graph.changed)
            {
                (graph.unreported, graph.changed) = (false, false);
                return graph.record(&self.partition, &mut self.warnings).map(Some);
            }
            // A minus reaches to the end of its line.
            let line = script.lines.number();
            self.command(command, minus_line == Some(line), script, options)?;
            minus_line = (command == b'-').then_some(line);
        }
        if !self.any_graph && self.order.is_some() {
            return Err(diagnostic!("the script has no g command"));
        }
        self.drop_graph()
    }

    fn drop_graph(&mut self) -> Result<Option<Record>, Diagnostic> {
        let graph = self.graph.take().filter(|graph| graph.unreported);
        graph.map(|graph| graph.record(&self.partition, &mut self.warnings)).transpose()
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
        let scrambled = self.graph.as_ref().is_some_and(|graph| graph.scrambled);
        match command {
            b'e' | b'f' if scrambled && !(negated && command == b'f') => {
                return Err(diagnostic!("the command {shown} follows a relabeling that only dreadnaut can repeat"));
            }
            b'g' | b'e' if self.partition.bound_to_graph => {
                return Err(diagnostic!(
                    "the command {shown} keeps a partition that dreadnaut has refined or relabeled"
                ));
            }
            b'e' if self.sparse => return Err(diagnostic!("dreadnaut takes the command {shown} only in dense mode")),
            b'n' => {
                self.order = Some(options.check_vertices(script.argument("the number of vertices")?)?);
                self.partition = Partition::default();
            }
            b'$' if script.eat_adjacent(b"$") => self.origin = self.previous_origin,
            b'$' => {
                let origin = options.check_vertices(script.argument("the number of the first vertex")?)?;
                self.previous_origin = mem::replace(&mut self.origin, origin as u64);
            }
            b'd' => self.directed = !negated,
            b'g' | b'e' => {
                let (order, origin, directed) = (self.order()?, self.origin, self.directed || options.directed);
                let graph = self.graph.get_or_insert_with(|| Current::new(order, origin));
                if !mem::replace(&mut graph.unreported, true) {
                    graph.line = line;
                }
                graph.read_edges(script, origin, directed, options)?;
                self.any_graph = true;
            }
            b'f' => {
                self.partition = if negated { Partition::default() } else { self.read_partition(script)? };
                self.graph.iter_mut().for_each(|graph| graph.changed = true);
            }
            b'r' if !script.eat_adjacent(b"&") => self.relabel(script)?,
            b'r' if self.partition.cells == 0 && !self.partition.bound_to_graph => {}
            b'r' | b'j' => {
                self.graph.iter_mut().for_each(|graph| graph.scrambled = true);
                self.partition.bound_to_graph |= self.partition.cells > 0;
            }
            b'i' | b'I' => self.partition.bound_to_graph |= self.graph.is_some(),
            b'A' => {
                self.sparse = script.eat_adjacent(b"sStT");
                if !self.sparse && !script.eat_adjacent(b"nNdD") {
                    return Err(diagnostic!("expected one of the modes An, Ad, As and At"));
                }
                if !script.eat_adjacent(b"+") {
                    self.partition = Partition::default();
                }
            }
            b'q' => self.quit = true,
            b'_' | b'%' | b's' | b'R' | b'F' | b'O' => {
                return Err(diagnostic!("the command {shown} would change the graph, and no command is run"));
            }
            _ => self.skip(command, negated, script)?,
        }
        Ok(())
    }

    /// Passes an action or an option, with its arguments.
    fn skip<S>(&mut self, command: u8, negated: bool, script: &mut Script<'_, S>) -> Result<(), Diagnostic> {
        match command {
            b'"' => script.skip_past(b'"')?,
            b'P' if !negated && script.eat_adjacent(b"P") => script.skip_past(b';')?,
            b'>' if negated => _ = script.eat_adjacent(b">"),
            b'>' => {
                script.eat_adjacent(b">");
                script.skip_file_name()?;
            }
            b'<' => {
                diagnostic!("skipped a command to read another file")
                    .warn(script.lines.number(), &mut self.warnings)?;
                script.skip_file_name()?;
            }
            b'u' | b'G' | b'M' | b'V' | b'S' if negated => {}
            b'*' | b'k' | b'K' | b'l' | b'w' | b'y' | b'u' | b'G' | b'M' | b'V' | b'S' => {
                script.skip_argument();
                if command == b'k' || (command == b'M' && script.eat_adjacent(b"/")) {
                    script.skip_argument();
                }
            }
            b'b' | b't' => _ = script.eat_adjacent(b"6"),
            _ if b"+-.,;#@&?achHmopPTvxzB".contains(&command) => {}
            _ => return Err(diagnostic!("expected a dreadnaut command, found {}", Excerpt(&[command]))),
        }
        Ok(())
    }

    fn order(&self) -> Result<usize, Diagnostic> {
        self.order.ok_or_else(|| diagnostic!("n= must come before the graph and its partition"))
    }

    fn read_partition<S>(&self, script: &mut Script<'_, S>) -> Result<Partition, Diagnostic> {
        let order = self.order()?;
        let mut partition = Partition { line: script.lines.number(), ..Partition::default() };
        script.eat(b'=')?;
        if !script.eat(b'[')? {
            let vertex = text::vertex(script.number("a vertex")?, self.origin, order)?;
            return Ok(Partition { ranges: fallible::filled(1, (vertex, vertex, 0))?, cells: 1, ..partition });
        }
        loop {
            let closed = script.eat(b']')?;
            if closed || script.eat(b'|')? {
                partition.cells = partition.ranges.last().map_or(0, |range| range.2.saturating_add(1));
                if closed {
                    return Ok(partition);
                }
            } else if !script.eat(b',')? {
                let (first, last) = script.range(self.origin, order)?;
                fallible::push(&mut partition.ranges, (first, last, partition.cells))?;
            }
        }
    }

    /// Numbers the listed vertices first, and the others after them, in the graph and the partition.
    fn relabel<S>(&mut self, script: &mut Script<'_, S>) -> Result<(), Diagnostic> {
        let graph = self.graph.as_mut().ok_or_else(|| diagnostic!("there is no graph to relabel"))?;
        let (mut new_of_old, mut next) = (fallible::filled(graph.order, u32::MAX)?, 0);
        while !script.eat(b';')? {
            if !script.eat(b',')? {
                let (first, last) = script.range(self.origin, graph.order)?;
                for new in &mut new_of_old[first..=last] {
                    if mem::replace(new, next) != u32::MAX {
                        return Err(diagnostic!("a vertex is in the relabeling twice"));
                    }
                    next += 1;
                }
            }
        }
        new_of_old.iter_mut().filter(|new| **new == u32::MAX).zip(next..).for_each(|(new, number)| *new = number);
        for (from, to) in fallible::collect(graph.edges.drain())? {
            graph.insert(new_of_old[from as usize], new_of_old[to as usize])?;
        }
        let colors = self.partition.colors(graph.order, graph.origin)?;
        let moved = new_of_old.iter().zip(colors).map(|(&new, color)| (new as usize, new as usize, color));
        self.partition.ranges = fallible::collect(moved.filter(|range| range.2 != self.partition.cells))?;
        graph.changed = true;
        Ok(())
    }
}

impl Partition {
    fn colors(&self, order: usize, origin: u64) -> Result<Vec<u32>, Diagnostic> {
        let mut colors = fallible::filled(order, self.cells)?;
        for &(first, last, color) in &self.ranges {
            for (vertex, slot) in (first as u64 + origin..).zip(&mut colors[first..=last]) {
                if mem::replace(slot, color) != self.cells {
                    return Err(diagnostic!("vertex {vertex} is in the partition twice").at(self.line));
                }
            }
        }
        Ok(colors)
    }
}

impl Current {
    fn new(order: usize, origin: u64) -> Self {
        let edges = HashSet::new();
        Self { line: 0, order, origin, directed: false, edges, unreported: false, changed: false, scrambled: false }
    }

    fn record(&self, partition: &Partition, warnings: &mut Vec<Diagnostic>) -> Result<Record, Diagnostic> {
        let edges = self.edges.iter().map(|&(from, to)| (from as usize, to as usize));
        let graph = GraphBuilder::new(self.order, self.directed)?.with_edges(edges)?.build()?;
        let graph = graph.with_colors(&partition.colors(self.order, self.origin)?)?;
        let names = Names::numbered(self.origin as usize);
        Ok(Record::new(graph, Format::Dreadnaut, self.line, names, mem::take(warnings)))
    }

    fn key(&self, from: u32, to: u32) -> (u32, u32) {
        if self.directed || from < to { (from, to) } else { (to, from) }
    }

    fn insert(&mut self, from: u32, to: u32) -> Result<(), Error> {
        self.edges.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        self.edges.insert(self.key(from, to));
        Ok(())
    }

    /// Reads adjacency lists, up to a period or the semicolon of the last vertex.
    fn read_edges<S>(
        &mut self,
        script: &mut Script<'_, S>,
        origin: u64,
        as_arcs: bool,
        options: &ReadOptions,
    ) -> Result<(), Diagnostic> {
        if as_arcs && !mem::replace(&mut self.directed, true) {
            let edges = fallible::collect(self.edges.iter().copied())?;
            edges.into_iter().try_for_each(|(from, to)| self.insert(to, from))?;
        }
        let directions = if self.directed && !as_arcs { 2 } else { 1 };
        let (mut current, mut minus_line) = (0, None);
        loop {
            if script.peek()?.is_none() {
                return Err(diagnostic!("the file ends inside a graph; a period or the last semicolon is missing"));
            }
            let line = Some(script.lines.number());
            if script.eat_adjacent(b";") {
                (current, minus_line) = (current + 1, None);
                if current as usize >= self.order {
                    return Ok(());
                }
            } else if script.eat_adjacent(b".") {
                return Ok(());
            } else if script.eat_adjacent(b"-") {
                minus_line = line;
            } else if script.eat_adjacent(b"?") {
                minus_line = None;
            } else if !script.eat_adjacent(b",") {
                let vertex = text::vertex(script.number("a vertex")?, origin, self.order)? as u32;
                let mut arcs = [(current, vertex), (vertex, current)].into_iter().take(directions);
                if minus_line.take() == line {
                    arcs.for_each(|(from, to)| _ = self.edges.remove(&self.key(from, to)));
                } else if script.eat_on_line(b':') {
                    current = vertex;
                } else {
                    arcs.try_for_each(|(from, to)| self.insert(from, to))?;
                    options.check_edges(self.edges.len() as u64)?;
                }
            }
        }
    }
}

pub(super) fn write<I: VertexIndex>(graph: &Graph<I>, out: &mut Vec<u8>) -> Result<(), Error> {
    put_number(out, "n=", graph.vertex_count())?;
    put(out, if graph.is_directed() { " $=0 d g" } else { " $=0 g" })?;
    // An edge is listed from both ends, so that dreadnaut reads it rightly even with `d` left on by an earlier graph.
    for from in (0..graph.vertex_count()).filter(|&from| !graph.neighbors(from).is_empty()) {
        put_number(out, "\n", from)?;
        put(out, ":")?;
        graph.neighbors(from).iter().try_for_each(|to| put_number(out, " ", to.get()))?;
    }
    put(out, ".\n")?;
    if graph.is_directed() {
        text::put_mark(out, "! ", END_MARK)?;
    }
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
