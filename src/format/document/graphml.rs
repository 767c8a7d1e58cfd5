//! GraphML without nested graphs and hyperedges.

use alloc::{string::String, vec::Vec};

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use super::{
    Document, character, check_depth,
    graphml_writer::{MAX_OWN_KEYS, OWN_KEY},
    network::Network,
    unescape,
};
use crate::{
    Error, Label, fallible,
    format::{
        Diagnostic, Format, ReadOptions, Record,
        diagnostic::{Excerpt, diagnostic},
        palette,
        strings::StringSet,
        text,
    },
};

/// The declaration of an attribute.
struct Key {
    name: String,
    kind: Kind,
    is_for_edges: bool,
    default: Option<String>,
}

#[derive(Clone, Copy)]
enum Kind {
    Boolean,
    Number,
    Text,
}

#[derive(Default)]
struct Keys {
    ids: StringSet,
    list: Vec<Key>,
    /// The names of the node and edge attributes that isotrace wrote, which count unless others are asked for.
    own: [Vec<String>; 2],
}

struct Parser<'a> {
    document: &'a Document<'a>,
    reader: Reader<&'a [u8]>,
    depth: usize,
    /// The line of the last event.
    line: u64,
}

pub(super) fn read(
    document: &Document<'_>,
    options: &ReadOptions,
    records: &mut Vec<Record>,
) -> Result<(), Diagnostic> {
    let mut parser = Parser { document, reader: Reader::from_str(document.text), depth: 0, line: 1 };
    parser.reader.config_mut().expand_empty_elements = true;
    while let Some(root) = parser.child()? {
        let name = root.local_name().into_inner();
        if name != "graphml" {
            return Err(diagnostic!(
                "this XML starts with {}; of XML only GraphML is supported",
                Excerpt(name.as_bytes())
            ));
        }
        let mut keys = Keys::default();
        while let Some(element) = parser.child()? {
            match element.local_name().into_inner() {
                "key" => parser.key(&element, &mut keys)?,
                "graph" => fallible::push(records, parser.graph(&element, &keys, options)?)?,
                _ => parser.skip()?,
            }
        }
    }
    if records.is_empty() && !document.text.trim().is_empty() {
        return Err(diagnostic!("the XML has no graph element").at(1));
    }
    Ok(())
}

fn owned(text: &str) -> Result<String, Error> {
    let mut copy = String::new();
    copy.try_reserve_exact(text.len())?;
    copy.push_str(text);
    Ok(copy)
}

fn malformed(error: impl core::fmt::Display) -> Diagnostic {
    let mut cause = Vec::new();
    // The cause can quote the input.
    let shown = text::put_display(&mut cause, error).map(|()| cause[..cause.len().min(160)].escape_ascii());
    shown.map_or_else(Diagnostic::from, |cause| diagnostic!("the XML is malformed: {cause}"))
}

fn unexpanded(text: &str) -> Diagnostic {
    diagnostic!("{} has an entity, and entities are never expanded", Excerpt(text.as_bytes()))
}

/// The values of these attributes of an element.
fn attributes<const N: usize>(element: &BytesStart<'_>, names: [&str; N]) -> Result<[Option<String>; N], Diagnostic> {
    let mut values = [const { None }; N];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(malformed)?;
        if let Some(place) = names.iter().position(|&name| name == attribute.key.into_inner()) {
            let (value, false) = unescape(&attribute.value)? else { return Err(unexpanded(&attribute.value)) };
            if values[place].replace(owned(&value)?).is_some() {
                return Err(diagnostic!("the XML is malformed: an element has {} twice", names[place]));
            }
        }
    }
    Ok(values)
}

fn boolean(text: &str) -> Result<bool, Diagnostic> {
    match text.trim().as_bytes() {
        word if text::is_one_of(word, &["true", "1"]) => Ok(true),
        word if text::is_one_of(word, &["false", "0"]) => Ok(false),
        word => Err(diagnostic!("expected true or false, found {}", Excerpt(word))),
    }
}

impl Kind {
    fn label(self, text: &str) -> Result<Label, Diagnostic> {
        Ok(match self {
            Self::Text => Label::text(text)?,
            _ if text.trim().is_empty() => Label::none()?,
            Self::Boolean => Label::boolean(boolean(text)?)?,
            Self::Number => palette::number(text.as_bytes())?,
        })
    }
}

impl<'a> Parser<'a> {
    fn event(&mut self) -> Result<Event<'a>, Diagnostic> {
        self.line = self.document.line_at(self.reader.buffer_position() as usize);
        let event = self.reader.read_event().map_err(malformed)?;
        match &event {
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::Eof if self.depth > 0 => {
                return Err(diagnostic!("the XML ends inside an element; is the file cut short?"));
            }
            Event::DocType(content) if content.contains("<!ENTITY") => {
                return Err(diagnostic!("the document declares entities, and entities are never expanded"));
            }
            _ => {}
        }
        check_depth(self.depth)?;
        Ok(event)
    }

    /// The next child of the present element, or `None` at its end.
    fn child(&mut self) -> Result<Option<BytesStart<'a>>, Diagnostic> {
        loop {
            match self.event()? {
                Event::Start(element) => return Ok(Some(element)),
                Event::End(_) | Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }

    /// Passes the rest of the present element.
    fn skip(&mut self) -> Result<(), Diagnostic> {
        let depth = self.depth;
        while self.depth >= depth {
            self.event()?;
        }
        Ok(())
    }

    /// The text in the rest of the present element, also within its children, as yEd's labels are.
    fn text(&mut self) -> Result<String, Diagnostic> {
        let (depth, mut text, mut buffer) = (self.depth, String::new(), [0; 4]);
        while self.depth >= depth {
            let event = self.event()?;
            let piece: &str = match &event {
                Event::Text(piece) => piece,
                Event::CData(piece) => piece,
                Event::GeneralRef(name) => character(name).ok_or_else(|| unexpanded(name))?.encode_utf8(&mut buffer),
                _ => continue,
            };
            text.try_reserve(piece.len()).map_err(Error::from)?;
            text.push_str(piece);
        }
        Ok(text)
    }

    fn key(&mut self, element: &BytesStart<'_>, keys: &mut Keys) -> Result<(), Diagnostic> {
        let [id, owner, name, kind, graphics] =
            attributes(element, ["id", "for", "attr.name", "attr.type", "yfiles.type"])?;
        let id = id.ok_or_else(|| diagnostic!("the key has no id"))?;
        let owners = ["node", "edge"].map(|kind| owner.as_ref().is_none_or(|owner| owner == kind || owner == "all"));
        let kind = match kind.as_deref() {
            Some("boolean") => Kind::Boolean,
            Some("int" | "integer" | "long" | "float" | "double") => Kind::Number,
            _ => Kind::Text,
        };
        let (name, mut default) = (name.or(graphics).map_or_else(|| owned(&id), Ok)?, None);
        while let Some(child) = self.child()? {
            match child.local_name().into_inner() {
                "default" => default = Some(self.text()?),
                _ => self.skip()?,
            }
        }
        // Some programs give a node key and an edge key one id, so each owner has its own.
        for is_for_edges in [false, true].into_iter().filter(|&owner| owners[usize::from(owner)]) {
            if !keys.ids.insert(&full_id(is_for_edges, &id)?)?.1 {
                return Err(diagnostic!("two keys have the id {}", Excerpt(id.as_bytes())));
            }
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

    fn graph(&mut self, element: &BytesStart<'_>, keys: &Keys, options: &ReadOptions) -> Result<Record, Diagnostic> {
        let line = self.line;
        let asked = [options.own_vertex_labels(), &options.edge_labels];
        let mut labels = [0, 1].map(|owner| if asked[owner].is_empty() { &keys.own[owner][..] } else { asked[owner] });
        if options.vertex_table.is_some() && !options.vertex_labels.is_empty() {
            labels[0] = &[];
        }
        let mut network = Network::new(options, labels)?;
        network.directed = match attributes(element, ["edgedefault"])?[0].as_deref() {
            None => None,
            Some("directed") => Some(true),
            Some("undirected") => Some(false),
            Some(other) => {
                return Err(diagnostic!("expected directed or undirected, found {}", Excerpt(other.as_bytes())));
            }
        };
        // For nodes and for edges, the keys that count and have a default, with their places.
        let mut defaults = [Vec::new(), Vec::new()];
        let is_needed = |key: &&Key| key.default.is_some() || labels[usize::from(key.is_for_edges)].contains(&key.name);
        for key in keys.list.iter().filter(is_needed) {
            if let (Some(place), Some(default)) =
                (network.attributes(key.is_for_edges).offer(key.name.as_bytes())?, &key.default)
            {
                fallible::push(&mut defaults[usize::from(key.is_for_edges)], (place, key.kind, &default[..]))?;
            }
        }
        while let Some(child) = self.child()? {
            let line = self.line;
            match child.local_name().into_inner() {
                "node" => {
                    let [Some(id)] = attributes(&child, ["id"])? else { return Err(diagnostic!("the node has no id")) };
                    self.data(&mut network, false, keys, &defaults[0])?;
                    network.add_vertex(&id, line)?;
                }
                "edge" => {
                    let [Some(source), Some(target), directed] = attributes(&child, ["source", "target", "directed"])?
                    else {
                        return Err(diagnostic!("the edge lacks a source or a target"));
                    };
                    self.data(&mut network, true, keys, &defaults[1])?;
                    network.add_edge([&source, &target], directed.as_deref().map(boolean).transpose()?, line)?;
                }
                "hyperedge" | "locator" => {
                    return Err(diagnostic!("GraphML's hyperedges and locators are not supported"));
                }
                _ => self.skip()?,
            }
        }
        network.finish(Format::GraphMl, line)
    }

    /// Sets the attributes of the present node or edge.
    fn data(
        &mut self,
        network: &mut Network<'_>,
        is_edge: bool,
        keys: &Keys,
        defaults: &[(usize, Kind, &str)],
    ) -> Result<(), Diagnostic> {
        let selection = network.attributes(is_edge);
        while let Some(child) = self.child()? {
            match child.local_name().into_inner() {
                "data" => {
                    let [Some(id)] = attributes(&child, ["key"])? else {
                        return Err(diagnostic!("the data has no key"));
                    };
                    // Data of an undeclared key, as some exporters write it, is text that goes by the key.
                    let key = keys.ids.find(&full_id(is_edge, &id)?).map(|key| &keys.list[key as usize]);
                    let (name, kind) = key.map_or((&id, Kind::Text), |key| (&key.name, key.kind));
                    match selection.offer(name.as_bytes())? {
                        Some(place) => selection.set(place, kind.label(&self.text()?)?)?,
                        None => self.skip()?,
                    }
                }
                "graph" | "port" => return Err(diagnostic!("GraphML's nested graphs and ports are not supported")),
                _ => self.skip()?,
            }
        }
        for &(place, kind, default) in defaults {
            if !selection.is_set(place) {
                selection.set(place, kind.label(default)?)?;
            }
        }
        Ok(())
    }
}

/// The id of a key among those of nodes and edges alike.
fn full_id(is_for_edges: bool, id: &str) -> Result<Vec<u8>, Error> {
    fallible::collect([u8::from(is_for_edges)].into_iter().chain(id.bytes()))
}
