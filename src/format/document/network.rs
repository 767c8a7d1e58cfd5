//! A graph whose vertices are declared by id, before or after the edges that use them.

use alloc::{string::String, vec::Vec};

use crate::fallible;
use crate::format::{Diagnostic, Draft, Excerpt, Format, Names, ReadOptions, Record, Selection, StringSet, text};

const UNDECLARED: u32 = u32::MAX;

struct Edge {
    ids: [u32; 2],
    color: u32,
    /// What the edge itself says of its direction.
    directed: Option<bool>,
    line: u64,
}

pub(super) struct Network<'a> {
    pub vertex_attributes: Selection<'a>,
    pub edge_attributes: Selection<'a>,
    /// What the file says of edges that say nothing themselves.
    pub directed: Option<bool>,
    /// A sign of arcs that is too weak to go by.
    pub may_be_directed: Option<&'static str>,
    /// Whether the file says that no edge is parallel to another.
    pub is_simple: bool,
    /// Whether an end that is a number may be the place of a node, as in D3 and the older networkx.
    pub may_use_places: bool,
    /// The names to show, if they are not the ids.
    pub names: Option<Names>,
    warnings: Vec<Diagnostic>,
    options: &'a ReadOptions,
    ids: StringSet,
    /// For each id, its vertex and the line of its first use.
    vertex_of: Vec<(u32, u64)>,
    /// For each vertex, its id and color.
    vertices: Vec<(u32, u32)>,
    edges: Vec<Edge>,
}

impl<'a> Network<'a> {
    /// Starts a graph that these vertex and edge attributes label.
    pub fn new(options: &'a ReadOptions, labels: [&'a [String]; 2]) -> Result<Self, Diagnostic> {
        let (warnings, ids, vertex_of, vertices, edges) = Default::default();
        Ok(Self {
            vertex_attributes: Selection::new("vertex", labels[0])?,
            edge_attributes: Selection::new("edge", labels[1])?,
            directed: None,
            may_be_directed: None,
            is_simple: false,
            may_use_places: false,
            names: None,
            warnings,
            options,
            ids,
            vertex_of,
            vertices,
            edges,
        })
    }

    pub fn attributes(&mut self, of_edge: bool) -> &mut Selection<'a> {
        if of_edge { &mut self.edge_attributes } else { &mut self.vertex_attributes }
    }

    /// Adds a warning, unless the graph has one with the same words.
    pub fn warn(&mut self, warning: Diagnostic, line: u64) -> Result<(), Diagnostic> {
        let is_new = self.warnings.iter().all(|known| known.cause() != warning.cause());
        if is_new { warning.warn(line, &mut self.warnings) } else { Ok(()) }
    }

    fn intern(&mut self, id: &str, line: u64) -> Result<u32, Diagnostic> {
        let (number, is_new) = self.ids.insert(id.as_bytes())?;
        if is_new {
            fallible::push(&mut self.vertex_of, (UNDECLARED, line))?;
            self.options.check_vertices(self.vertex_of.len() as u64)?;
        }
        Ok(number)
    }

    /// Adds a vertex with the attributes set since the last.
    pub fn add_vertex(&mut self, id: &str, line: u64) -> Result<(), Diagnostic> {
        let number = self.intern(id, line)?;
        if core::mem::replace(&mut self.vertex_of[number as usize].0, self.vertices.len() as u32) != UNDECLARED {
            return Err(diagnostic!("two nodes have the id {}", Excerpt(id.as_bytes())).at(line));
        }
        Ok(fallible::push(&mut self.vertices, (number, self.vertex_attributes.take(line)?))?)
    }

    /// Adds an edge with the attributes set since the last.
    pub fn add_edge(&mut self, ends: [&str; 2], directed: Option<bool>, line: u64) -> Result<(), Diagnostic> {
        let ids = [self.intern(ends[0], line)?, self.intern(ends[1], line)?];
        fallible::push(&mut self.edges, Edge { ids, color: self.edge_attributes.take(line)?, directed, line })?;
        self.options.check_edges(self.edges.len() as u64)
    }

    /// Whether every end of an edge is the id of a node.
    pub fn knows_all_ends(&self) -> bool {
        self.vertex_of.len() == self.vertices.len()
    }

    /// Reads each end that is a number as a place among the nodes, if all such ends can be.
    fn use_places(&mut self, line: u64) -> Result<(), Diagnostic> {
        let (ids, count) = (&self.ids.list, self.vertices.len() as u64);
        let place = |id: u32| text::digits(ids.get(id as usize));
        if self.edges.iter().flat_map(|edge| edge.ids).filter_map(place).any(|place| place >= count) {
            return Ok(());
        }
        for id in self.edges.iter().flat_map(|edge| edge.ids) {
            place(id).into_iter().for_each(|place| self.vertex_of[id as usize].0 = place as u32);
        }
        if self.vertices.iter().any(|&(id, _)| place(id).is_some()) {
            self.warn(diagnostic!("some ends of edges are no ids, so all are read as places among the nodes"), line)?;
        }
        Ok(())
    }

    pub fn finish(mut self, format: Format, line: u64) -> Result<Record, Diagnostic> {
        if self.may_use_places && !self.knows_all_ends() {
            self.use_places(line)?;
        }
        if let Some(id) = self.vertex_of.iter().position(|&(vertex, _)| vertex == UNDECLARED) {
            let (id, line) = (Excerpt(self.ids.list.get(id)), self.vertex_of[id].1);
            return Err(diagnostic!("an edge ends at {id}, but no node has that id").at(line));
        }
        let default = self.directed.unwrap_or(self.options.directed);
        let is_open = self.directed.is_none() && !default && self.edges.iter().any(|edge| edge.directed.is_none());
        if let Some(sign) = self.may_be_directed.filter(|_| is_open) {
            self.warn(diagnostic!(Direction, "{sign}, but the graph is read as undirected"), line)?;
        }
        let is_arc = |edge: &Edge| edge.directed.unwrap_or(default);
        let has_arcs = self.edges.iter().any(is_arc);
        let directed = self.options.directed || has_arcs || (default && self.edges.is_empty());
        let mut draft = Draft::new(self.vertices.len() as u64, directed, self.options)?;
        draft.keeps_repeats |= !self.is_simple;
        draft.warnings = core::mem::take(&mut self.warnings);
        Selection::report(&[&self.vertex_attributes, &self.edge_attributes], line, &mut draft.warnings)?;
        if let Some(edge) = self.edges.iter().find(|edge| has_arcs && !is_arc(edge)) {
            diagnostic!(Arcs, "the graph has both arcs and edges; each edge is read as two arcs")
                .warn(edge.line, &mut draft.warnings)?;
        }
        for (vertex, &(_, color)) in self.vertices.iter().enumerate() {
            draft.builder.set_color(vertex, color)?;
        }
        for edge in &self.edges {
            let [from, to] = edge.ids.map(|id| self.vertex_of[id as usize].0 as usize);
            let add = if is_arc(edge) { Draft::add_edge } else { Draft::add_undirected };
            add(&mut draft, from, to, edge.color, edge.line)?;
        }
        let mut names = self.names.take().unwrap_or_default();
        if names.is_numbered() {
            self.vertices.iter().try_for_each(|&(id, _)| names.push(self.ids.list.get(id as usize)))?;
        }
        (draft.vertex_palette, draft.edge_palette) = (self.vertex_attributes.palette, self.edge_attributes.palette);
        draft.finish(format, line, names)
    }
}
