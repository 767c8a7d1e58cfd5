//! GraphML without ports and hyperedges. Nested graphs are flattened.

use alloc::{string::String, vec::Vec};

use quick_xml::events::BytesStart;

use super::{
    Document,
    graphml_writer::{JSON_TYPE, MAX_OWN_KEYS, OWN_KEY},
    json,
    network::Network,
    xml::{Xml, attributes, owned},
};
use crate::format::{Diagnostic, Excerpt, Format, ReadOptions, Record, StringSet, foreign, palette, text};
use crate::{Error, Label, fallible};

/// The declaration of an attribute.
struct Key {
    name: String,
    kind: Kind,
    is_for_edges: bool,
    default: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Boolean,
    Number,
    Text,
    /// Text that is any label in JSON, as isotrace writes those that no one type of GraphML holds.
    Json,
    /// What yEd draws. The text of a label is in there.
    Drawing,
}

#[derive(Default)]
struct Keys {
    ids: StringSet,
    list: Vec<Key>,
    /// The names of the node and edge attributes that isotrace wrote, which count unless others are asked for.
    own: [Vec<String>; 2],
    /// Whether a key is declared twice, which is Cytoscape's sign: it declares those of edges for nodes.
    has_repeats: bool,
    /// Whether nodes, and edges, have an attribute that is called `label`.
    has_label: [bool; 2],
}

impl Keys {
    fn find(&self, is_for_edges: bool, id: &str) -> Result<Option<&Key>, Error> {
        Ok(self.ids.find(&full_id(is_for_edges, id)?).map(|key| &self.list[key as usize]))
    }
}

pub(super) fn read(
    document: &Document<'_>,
    options: &ReadOptions,
    records: &mut Vec<Record>,
) -> Result<(), Diagnostic> {
    let mut xml = Xml::new(document);
    while let Some(root) = xml.child()? {
        let name = root.local_name().into_inner();
        if name != "graphml" {
            let other =
                || diagnostic!("this XML starts with {}; of XML only GraphML is supported", Excerpt(name.as_bytes()));
            return Err(if name == "graph" { foreign::refusal("XGMML") } else { other() });
        }
        let mut keys = Keys::default();
        while let Some(element) = xml.child()? {
            match element.local_name().into_inner() {
                "key" => key(&mut xml, &element, &mut keys)?,
                "graph" => fallible::push(records, graph(&mut xml, &element, &keys, options)?)?,
                _ => xml.skip()?,
            }
        }
    }
    if records.is_empty() && !document.text.trim().is_empty() {
        return Err(diagnostic!("the XML has no graph element").at(1));
    }
    Ok(())
}

/// A real as C's `%a` and graph-tool write it, such as `-0x1.8p+1`.
fn hexadecimal(word: &str) -> Option<f64> {
    let (sign, word) = word.strip_prefix('-').map_or((1.0, word), |rest| (-1.0, rest));
    let (digits, power) = word.strip_prefix("0x").or(word.strip_prefix("0X"))?.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let append = |high: u128, digit: char| Some(high.checked_mul(16)? + u128::from(digit.to_digit(16)?));
    let mantissa = whole.chars().chain(fraction.chars()).try_fold(0, append)?;
    let power = i32::from(power.parse::<i16>().ok()?) - 4 * i32::from(u8::try_from(fraction.len()).ok()?);
    // In two steps, since the whole power may be out of range where the result is not.
    Some(sign * mantissa as f64 * 2f64.powi(power / 2) * 2f64.powi(power - power / 2))
}

impl Kind {
    fn label(self, text: &str) -> Result<Label, Diagnostic> {
        Ok(match self {
            Self::Text | Self::Drawing => Label::text(text)?,
            _ if text.trim().is_empty() => Label::none()?,
            Self::Boolean => Label::boolean(text::boolean(text)?)?,
            Self::Json => json::parse_label(text)?,
            Self::Number => hexadecimal(text.trim())
                .map_or_else(|| palette::number(text.as_bytes()), |real| Ok(Label::real(real)?))?,
        })
    }
}

fn key(xml: &mut Xml<'_>, element: &BytesStart<'_>, keys: &mut Keys) -> Result<(), Diagnostic> {
    let [id, owner, name, kind, graphics] =
        attributes(element, ["id", "for", "attr.name", "attr.type", "yfiles.type"])?;
    let id = id.ok_or_else(|| diagnostic!("the key has no id"))?;
    let owners = ["node", "edge"].map(|kind| owner.as_ref().is_none_or(|owner| owner == kind || owner == "all"));
    let kind = match kind.as_deref() {
        Some("boolean") => Kind::Boolean,
        Some("int" | "integer" | "long" | "float" | "double") => Kind::Number,
        _ if id.starts_with(OWN_KEY) && id.ends_with(JSON_TYPE) => Kind::Json,
        _ if graphics.is_some() => Kind::Drawing,
        _ => Kind::Text,
    };
    let (name, mut default) = (name.or(graphics).map_or_else(|| owned(&id), Ok)?, None);
    while let Some(child) = xml.child()? {
        match child.local_name().into_inner() {
            "default" => default = Some(xml.text()?),
            _ => xml.skip()?,
        }
    }
    // Some programs give a node key and an edge key one id, so each owner has its own.
    for is_for_edges in [false, true].into_iter().filter(|&owner| owners[usize::from(owner)]) {
        match keys.find(is_for_edges, &id)? {
            None => _ = keys.ids.insert(&full_id(is_for_edges, &id)?)?,
            Some(first) if (&first.name, first.kind, &first.default) == (&name, kind, &default) => {
                keys.has_repeats = true;
                continue;
            }
            Some(_) => return Err(diagnostic!("two different keys have the id {}", Excerpt(id.as_bytes()))),
        }
        keys.has_label[usize::from(is_for_edges)] |= name == "label";
        let default = default.as_deref().map(owned).transpose()?;
        fallible::push(&mut keys.list, Key { name: owned(&name)?, kind, is_for_edges, default })?;
        // The keys of one attribute, one for each type, are written in a row.
        let own = &mut keys.own[usize::from(is_for_edges)];
        if id.starts_with(OWN_KEY) && own.last() != Some(&name) {
            if own.len() == MAX_OWN_KEYS {
                return Err(diagnostic!("a label has more than the limit of {MAX_OWN_KEYS} attributes"));
            }
            fallible::push(own, owned(&name)?)?;
        }
    }
    Ok(())
}

fn graph(
    xml: &mut Xml<'_>,
    element: &BytesStart<'_>,
    keys: &Keys,
    options: &ReadOptions,
) -> Result<Record, Diagnostic> {
    let line = xml.line;
    let asked = [options.own_vertex_labels(), &options.edge_labels];
    let mut labels = [0, 1].map(|owner| if asked[owner].is_empty() { &keys.own[owner][..] } else { asked[owner] });
    if options.vertex_table.is_some() && !options.vertex_labels.is_empty() {
        labels[0] = &[];
    }
    let mut network = Network::new(options, labels)?;
    network.directed = edge_default(element)?;
    // For nodes and for edges, the keys that count and have a default, with their places.
    let mut defaults = [Vec::new(), Vec::new()];
    let is_needed = |key: &&Key| key.default.is_some() || labels[usize::from(key.is_for_edges)].contains(&key.name);
    for key in keys.list.iter().filter(is_needed) {
        let place = network.attributes(key.is_for_edges).offer(key.name.as_bytes())?;
        if let (Some(place), Some(default)) = (place, &key.default) {
            fallible::push(&mut defaults[usize::from(key.is_for_edges)], (place, key.kind, &default[..]))?;
        }
    }
    // For each open graph the direction of its edges, and `None` for each open node between two graphs.
    let mut open = fallible::filled(1, Some(network.directed))?;
    while let Some(&parent) = open.last() {
        let Some(child) = xml.child()? else {
            open.pop();
            continue;
        };
        let line = xml.line;
        match child.local_name().into_inner() {
            "data" | "graph" | "port" if parent.is_none() => {
                return Err(diagnostic!("a nested graph must come last in its node"));
            }
            "node" => {
                let [Some(id)] = attributes(&child, ["id"])? else { return Err(diagnostic!("the node has no id")) };
                let nested = data(xml, &mut network, false, keys, &defaults[0])?;
                network.add_vertex(&id, line)?;
                if let Some(nested) = nested {
                    fallible::push(&mut open, None)?;
                    fallible::push(&mut open, Some(edge_default(&nested)?.or(parent.flatten())))?;
                    let cause = "a group is read as a vertex beside its members; that it holds them does not count";
                    network.warn(diagnostic!("{cause}"), line)?;
                }
            }
            "edge" => {
                let [Some(source), Some(target), directed] = attributes(&child, ["source", "target", "directed"])?
                else {
                    return Err(diagnostic!("the edge lacks a source or a target"));
                };
                data(xml, &mut network, true, keys, &defaults[1])?;
                let directed = directed.as_deref().map(text::boolean).transpose()?;
                network.add_edge([&source, &target], directed.or(parent.flatten()), line)?;
            }
            "hyperedge" | "locator" => return Err(diagnostic!("GraphML's hyperedges and locators are not supported")),
            _ => xml.skip()?,
        }
    }
    network.finish(Format::GraphMl, line)
}

fn edge_default(graph: &BytesStart<'_>) -> Result<Option<bool>, Diagnostic> {
    match attributes(graph, ["edgedefault"])?[0].as_deref() {
        None => Ok(None),
        Some("directed") => Ok(Some(true)),
        Some("undirected") => Ok(Some(false)),
        Some(other) => Err(diagnostic!("expected directed or undirected, found {}", Excerpt(other.as_bytes()))),
    }
}

/// Sets the attributes of the present node or edge, up to its end or to the start of a nested graph.
fn data<'a>(
    xml: &mut Xml<'a>,
    network: &mut Network<'_>,
    is_edge: bool,
    keys: &Keys,
    defaults: &[(usize, Kind, &str)],
) -> Result<Option<BytesStart<'a>>, Diagnostic> {
    let (selection, mut nested) = (network.attributes(is_edge), None);
    while nested.is_none()
        && let Some(child) = xml.child()?
    {
        match child.local_name().into_inner() {
            "data" => {
                let [Some(id)] = attributes(&child, ["key"])? else { return Err(diagnostic!("the data has no key")) };
                // Data of an undeclared key, as some exporters write it, is text that goes by the key.
                let key = keys.find(is_edge, &id)?.or(if keys.has_repeats { keys.find(!is_edge, &id)? } else { None });
                let (name, kind) = key.map_or((&id, Kind::Text), |key| (&key.name, key.kind));
                match selection.offer(name.as_bytes())? {
                    Some(place) => selection.set(place, kind.label(&xml.text()?)?)?,
                    None if kind == Kind::Drawing && !keys.has_label[usize::from(is_edge)] => {
                        let text = xml.text_within(if is_edge { "EdgeLabel" } else { "NodeLabel" })?;
                        if let Some(text) = text.filter(|text| !text.trim().is_empty())
                            && let Some(place) = selection.offer(b"label")?
                        {
                            selection.set(place, Label::text(&text)?)?;
                        }
                    }
                    None => xml.skip()?,
                }
            }
            "graph" if !is_edge => nested = Some(child),
            "graph" | "port" => return Err(diagnostic!("GraphML's ports, and graphs in edges, are not supported")),
            _ => xml.skip()?,
        }
    }
    for &(place, kind, default) in defaults {
        if !selection.is_set(place) {
            selection.set(place, kind.label(default)?)?;
        }
    }
    Ok(nested)
}

/// The id of a key among those of nodes and edges alike.
fn full_id(is_for_edges: bool, id: &str) -> Result<Vec<u8>, Error> {
    fallible::collect([u8::from(is_for_edges)].into_iter().chain(id.bytes()))
}
