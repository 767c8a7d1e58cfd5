//! Writes GraphML, with colors and labels as typed attributes.

use alloc::{string::String, vec::Vec};

use crate::{
    Error, Graph, Label, LabelPart, Labels, VertexIndex, fallible,
    format::{
        Name, Names,
        text::{put, put_char, put_display, put_number},
    },
};

/// How the id of a key starts if the attribute counts without being asked for.
pub(super) const OWN_KEY: &str = "isotrace.";

/// The most attributes in one label. Each costs time on every node or edge, even where it has no value.
pub(super) const MAX_OWN_KEYS: usize = 256;

const TYPES: [&str; 4] = ["boolean", "long", "double", "string"];

/// The attributes that hold the colors or labels of the nodes, or of the edges.
struct Columns<'a> {
    owner: &'static str,
    /// Empty if the colors are themselves.
    table: &'a [Label],
    /// How many attributes there are. With more than one, every label is a tuple of as many plain values.
    width: usize,
    /// For each attribute, which of the [`TYPES`] its values have.
    used: Vec<[bool; TYPES.len()]>,
}

/// The plain values of a label: itself, or the items of a tuple.
fn items(label: &Label) -> impl Iterator<Item = LabelPart<'_>> {
    label.parts().filter(|part| !matches!(part, LabelPart::Open | LabelPart::Close))
}

/// The place in [`TYPES`], unless the value is missing. Among reals, a whole number that a double holds is one.
fn type_of(part: LabelPart<'_>, used: &[bool; TYPES.len()]) -> Option<usize> {
    match part {
        LabelPart::Boolean(_) => Some(0),
        LabelPart::Integer(digits) if !used[2] || digits.len() > 15 => Some(1),
        LabelPart::Integer(_) | LabelPart::Real(_) => Some(2),
        LabelPart::Text(_) => Some(3),
        _ => None,
    }
}

impl<'a> Columns<'a> {
    fn new(owner: &'static str, table: &'a [Label], has_colors: bool) -> Result<Self, Error> {
        let width = table.first().map_or(usize::from(has_colors), |label| items(label).count());
        let brackets = if width == 1 { 0 } else { 2 };
        if table
            .iter()
            .any(|label| width == 0 || items(label).count() != width || label.parts().count() != width + brackets)
        {
            return Err(Error::Invalid {
                cause: "GraphML holds no labels that are lists of lists, or of different lengths",
            });
        }
        if width > MAX_OWN_KEYS {
            return Err(Error::Invalid { cause: "a label has too many items for GraphML" });
        }
        let mut used = fallible::filled(width, [false; TYPES.len()])?;
        for label in table {
            items(label).zip(&mut used).for_each(|(part, used)| used[2] |= matches!(part, LabelPart::Real(_)));
        }
        for label in table {
            for (part, used) in items(label).zip(&mut used) {
                type_of(part, used).into_iter().for_each(|kind| used[kind] = true);
            }
        }
        used.iter_mut().for_each(|used| used[1] |= !used.contains(&true));
        Ok(Self { owner, table, width, used })
    }

    fn put_key_id(&self, out: &mut Vec<u8>, column: usize, kind: usize) -> Result<(), Error> {
        put_display(out, format_args!("\"{OWN_KEY}{}.{column}.{}\"", self.owner, TYPES[kind]))
    }

    /// A key has one type, so an attribute with values of several gets a key for each, as networkx does it.
    fn put_keys(&self, out: &mut Vec<u8>, names: &[String]) -> Result<(), Error> {
        for (column, used) in self.used.iter().enumerate() {
            for kind in (0..TYPES.len()).filter(|&kind| used[kind]) {
                put(out, "  <key id=")?;
                self.put_key_id(out, column, kind)?;
                put_display(out, format_args!(" for=\"{}\" attr.name=\"", self.owner))?;
                match names.get(column).filter(|_| names.len() == self.width) {
                    Some(name) => put_escaped(out, name),
                    None if self.width > 1 => put_number(out, "label", column + 1),
                    None => put(out, if self.table.is_empty() { "color" } else { "label" }),
                }?;
                put_display(out, format_args!("\" attr.type=\"{}\"/>\n", TYPES[kind]))?;
            }
        }
        Ok(())
    }

    /// Ends the element whose start tag is open, with the data of this color in it.
    fn put_data(&self, out: &mut Vec<u8>, color: u32) -> Result<(), Error> {
        if self.width == 0 {
            return put(out, "\"/>\n");
        }
        put(out, "\">")?;
        let start = |out: &mut Vec<u8>, column, kind| {
            put(out, "<data key=")?;
            self.put_key_id(out, column, kind)?;
            put(out, ">")
        };
        if self.table.is_empty() {
            start(out, 0, 1)?;
            put_display(out, format_args!("{color}</data>"))?;
        }
        for (column, part) in self.table.get(color as usize).into_iter().flat_map(items).enumerate() {
            let Some(kind) = type_of(part, &self.used[column]) else { continue };
            start(out, column, kind)?;
            match part {
                LabelPart::Boolean(value) => put_display(out, value),
                LabelPart::Real(value) if value.is_infinite() => put(out, if value < 0.0 { "-INF" } else { "INF" }),
                LabelPart::Real(value) => put_display(out, format_args!("{value:?}")),
                LabelPart::Integer(text) | LabelPart::Text(text) => put_escaped(out, text),
                _ => Ok(()),
            }?;
            put(out, "</data>")?;
        }
        put_display(out, format_args!("</{}>\n", self.owner))
    }
}

fn put_escaped(out: &mut Vec<u8>, text: &str) -> Result<(), Error> {
    text.chars().try_for_each(|letter| match letter {
        '&' => put(out, "&amp;"),
        '<' => put(out, "&lt;"),
        '>' => put(out, "&gt;"),
        '"' => put(out, "&quot;"),
        '\t' | '\n' | '\r' => put_display(out, format_args!("&#{};", u32::from(letter))),
        ..' ' | '\u{fffe}' | '\u{ffff}' => Err(Error::Invalid { cause: "XML holds no control characters" }),
        _ => put_char(out, letter),
    })
}

/// `attributes` are the names for the labels of vertices and of edges.
pub(in crate::format) fn write<I: VertexIndex>(
    graph: &Graph<I>,
    labels: &Labels,
    names: &Names,
    attributes: &[Vec<String>; 2],
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let nodes = Columns::new("node", labels.vertex_table(), graph.colors().iter().any(|&color| color != 0))?;
    let edges = Columns::new("edge", labels.edge_table(), graph.has_edge_colors())?;
    let put_id = |out: &mut Vec<u8>, before, vertex| match names.get(vertex) {
        Name::Number(number) => put_number(out, before, number),
        Name::Text(name) => put(out, before).and_then(|()| put_escaped(out, name)),
    };
    put(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
    )?;
    nodes.put_keys(out, &attributes[0])?;
    edges.put_keys(out, &attributes[1])?;
    put(
        out,
        if graph.is_directed() {
            "  <graph edgedefault=\"directed\">\n"
        } else {
            "  <graph edgedefault=\"undirected\">\n"
        },
    )?;
    for (vertex, &color) in graph.colors().iter().enumerate() {
        put_id(out, "    <node id=\"", vertex)?;
        nodes.put_data(out, color)?;
    }
    for edge in graph.edges() {
        put_id(out, "    <edge source=\"", edge.from)?;
        put_id(out, "\" target=\"", edge.to)?;
        edges.put_data(out, edge.color)?;
    }
    put(out, "  </graph>\n</graphml>\n")
}
