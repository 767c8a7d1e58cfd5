//! Writes GraphML, with colors and labels as typed attributes.

use alloc::{string::String, vec::Vec};

use crate::format::text::{put, put_char, put_display, put_number};
use crate::format::{Name, Names};
use crate::{Error, Graph, Label, LabelPart, Labels, VertexIndex, fallible};

/// How the id of a key starts if the attribute counts without being asked for.
pub(super) const OWN_KEY: &str = "isotrace.";

/// The most attributes in one label. Each costs time on every node or edge, even where it has no value.
pub(super) const MAX_OWN_KEYS: usize = 256;

/// How the id of a key ends if its values are strings that hold JSON.
pub(super) const JSON_TYPE: &str = "json";

/// A graph with what its colors stand for, and what its vertices are called.
pub(in crate::format) type Described<'a, I> = (&'a Graph<I>, &'a Labels, &'a Names);

/// Other programs allow an attribute one type, so each gets the narrowest that holds all its values.
#[derive(Clone, Copy, PartialEq)]
enum Type {
    /// No value has come yet.
    Open,
    Boolean,
    /// Whole numbers that a double holds too.
    Short,
    Long,
    Double,
    Text,
    Json,
}

impl Type {
    fn of(part: LabelPart<'_>) -> Self {
        match part {
            LabelPart::None => Self::Open,
            LabelPart::Boolean(_) => Self::Boolean,
            LabelPart::Integer(digits) if digits.len() <= 15 => Self::Short,
            LabelPart::Integer(digits) if digits.parse::<i64>().is_ok() => Self::Long,
            LabelPart::Real(_) => Self::Double,
            LabelPart::Text(text) if text.chars().all(is_in_xml) => Self::Text,
            _ => Self::Json,
        }
    }

    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Open, wider) | (wider, Self::Open) => wider,
            (Self::Short, wider @ (Self::Long | Self::Double)) | (wider @ (Self::Long | Self::Double), Self::Short) => {
                wider
            }
            _ if self == other => self,
            _ => Self::Json,
        }
    }

    fn name(self) -> &'static str {
        ["long", "boolean", "long", "long", "double", "string", JSON_TYPE][self as usize]
    }
}

/// The attributes that hold the colors or labels of the nodes, or of the edges.
struct Columns {
    owner: &'static str,
    has_labels: bool,
    /// With more than one, every label is a tuple of as many plain values.
    types: Vec<Type>,
}

/// The items of a label, if it is a tuple of plain values.
fn items(label: &Label) -> Option<impl Iterator<Item = LabelPart<'_>>> {
    let is_flat = first(label) == LabelPart::Open && !label.parts().skip(1).any(|part| part == LabelPart::Open);
    is_flat.then(|| label.parts().skip(1).filter(|&part| part != LabelPart::Close))
}

fn first(label: &Label) -> LabelPart<'_> {
    label.parts().next().unwrap_or(LabelPart::None)
}

impl Columns {
    /// Takes each graph's table of labels, and whether it has colors other than 0.
    fn new<'a>(
        owner: &'static str,
        names: &[String],
        graphs: impl Iterator<Item = (&'a [Label], bool)> + Clone,
    ) -> Result<Self, Error> {
        let labels = || graphs.clone().flat_map(|(table, _)| table);
        let (has_labels, has_colors) =
            (labels().next().is_some(), graphs.clone().any(|graph| graph.0.is_empty() && graph.1));
        let length = |label| items(label).map_or(1, Iterator::count);
        let width = labels().next().map_or(1, length);
        let is_split = (2..=MAX_OWN_KEYS).contains(&width)
            && names.len() != 1
            && !has_colors
            && labels().all(|label| length(label) == width);
        let width = if is_split { width } else { usize::from(has_labels || has_colors || names.len() == 1) };
        let mut types = fallible::filled(width, if has_colors { Type::Short } else { Type::Open })?;
        for label in labels() {
            match items(label).filter(|_| is_split) {
                Some(parts) => parts.zip(&mut types).for_each(|(part, kind)| *kind = kind.join(Type::of(part))),
                None => types[0] = types[0].join(Type::of(first(label))),
            }
        }
        Ok(Self { owner, has_labels, types })
    }

    fn put_key_id(&self, out: &mut Vec<u8>, column: usize) -> Result<(), Error> {
        put_display(out, format_args!("\"{OWN_KEY}{}.{column}.{}\"", self.owner, self.types[column].name()))
    }

    fn put_keys(&self, out: &mut Vec<u8>, names: &[String]) -> Result<(), Error> {
        for (column, &kind) in self.types.iter().enumerate() {
            put(out, "  <key id=")?;
            self.put_key_id(out, column)?;
            put_display(out, format_args!(" for=\"{}\" attr.name=\"", self.owner))?;
            match names.get(column).filter(|_| names.len() == self.types.len()) {
                Some(name) => put_escaped(out, name),
                None if self.types.len() > 1 => put_number(out, "label", column + 1),
                None => put(out, if self.has_labels { "label" } else { "color" }),
            }?;
            let kind = if kind == Type::Json { Type::Text } else { kind };
            put_display(out, format_args!("\" attr.type=\"{}\"/>\n", kind.name()))?;
        }
        Ok(())
    }

    /// Ends the element whose start tag is open, with the data of this color in it. A graph with neither labels nor
    /// colors has no data, since values that are all missing read as the color 0.
    fn put_data(&self, out: &mut Vec<u8>, (table, has_colors): (&[Label], bool), color: u32) -> Result<(), Error> {
        if table.is_empty() && !has_colors {
            return put(out, "\"/>\n");
        }
        put(out, "\">")?;
        let own = Label::integer(color.into())?;
        let label = table.get(color as usize).unwrap_or(&own);
        // With several columns, each takes one item from between the brackets.
        let parts = label.parts().skip(usize::from(self.types.len() > 1));
        for (column, part) in parts.take(self.types.len()).enumerate().filter(|(_, part)| *part != LabelPart::None) {
            put(out, "<data key=")?;
            self.put_key_id(out, column)?;
            put(out, ">")?;
            match part {
                _ if self.types[column] == Type::Json => {
                    let mut json = Vec::new();
                    let item = if self.types.len() > 1 { &Label::of_part(part)? } else { label };
                    put_display(&mut json, item)?;
                    put_escaped(out, str::from_utf8(&json).unwrap_or_default())
                }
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

fn is_in_xml(letter: char) -> bool {
    matches!(letter, '\t' | '\n' | '\r') || !matches!(letter, ..' ' | '\u{fffe}' | '\u{ffff}')
}

fn put_escaped(out: &mut Vec<u8>, text: &str) -> Result<(), Error> {
    text.chars().try_for_each(|letter| match letter {
        '&' => put(out, "&amp;"),
        '<' => put(out, "&lt;"),
        '>' => put(out, "&gt;"),
        '"' => put(out, "&quot;"),
        '\t' | '\n' | '\r' => put_display(out, format_args!("&#{};", u32::from(letter))),
        _ if !is_in_xml(letter) => Err(Error::Invalid { cause: "XML holds no control characters" }),
        _ => put_char(out, letter),
    })
}

/// Writes one document. `attributes` are the names for the labels of vertices and of edges.
pub(in crate::format) fn write<I: VertexIndex>(
    graphs: &[Described<'_, I>],
    attributes: &[Vec<String>; 2],
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let values = fallible::collect(graphs.iter().map(|(graph, labels, _)| {
        let has_colors = graph.colors().iter().any(|&color| color != 0);
        [(labels.vertex_table(), has_colors), (labels.edge_table(), graph.has_edge_colors())]
    }))?;
    let nodes = Columns::new("node", &attributes[0], values.iter().map(|values| values[0]))?;
    let edges = Columns::new("edge", &attributes[1], values.iter().map(|values| values[1]))?;
    put(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n")?;
    put(out, "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n")?;
    nodes.put_keys(out, &attributes[0])?;
    edges.put_keys(out, &attributes[1])?;
    for (&(graph, _, names), &[of_nodes, of_edges]) in graphs.iter().zip(&values) {
        let put_id = |out: &mut Vec<u8>, before, vertex| match names.get(vertex) {
            Name::Number(number) => put_number(out, before, number),
            Name::Text(name) => put(out, before).and_then(|()| put_escaped(out, name)),
        };
        let direction = if graph.is_directed() { "directed" } else { "undirected" };
        put_display(out, format_args!("  <graph edgedefault=\"{direction}\">\n"))?;
        for (vertex, &color) in graph.colors().iter().enumerate() {
            put_id(out, "    <node id=\"", vertex)?;
            nodes.put_data(out, of_nodes, color)?;
        }
        for edge in graph.edges() {
            put_id(out, "    <edge source=\"", edge.from)?;
            put_id(out, "\" target=\"", edge.to)?;
            edges.put_data(out, of_edges, edge.color)?;
        }
        put(out, "  </graph>\n")?;
    }
    put(out, "</graphml>\n")
}
