//! GML: keys with numbers, strings or bracketed lists as their values.

use alloc::{borrow::Cow, vec::Vec};
use core::mem;

use super::{Document, check_depth, entities, network::Network};
use crate::format::{Diagnostic, Excerpt, Format, Names, ReadOptions, Record, StringSet, palette, text, text::put};
use crate::{Label, fallible};

/// networkx puts this before the only item of a list.
const LIST_START: &str = "_networkx_list_start";

#[derive(Clone, Copy)]
enum Value<'a> {
    /// A number, or a word that should have been quoted.
    Bare(&'a str),
    Quoted(&'a str),
    /// The bracket that opens a list.
    List,
}

impl<'a> Value<'a> {
    fn text(self, key: &str) -> Result<Cow<'a, str>, Diagnostic> {
        match self {
            Self::Bare(word) => Ok(word.into()),
            Self::Quoted(text) => Ok(entities::unescape(text, entities::of_gml)?.0),
            Self::List => Err(diagnostic!("the value of {} is a list", Excerpt(key.as_bytes()))),
        }
    }

    /// The text of an id. One that is a whole number goes by its value, so `01` and `+1` are 1.
    fn id(self, key: &str) -> Result<Cow<'a, str>, Diagnostic> {
        let digits = if let Self::Bare(word) = self { word.strip_prefix('+').unwrap_or(word) } else { "" };
        if text::digits(digits.as_bytes()).is_none() {
            return self.text(key);
        }
        Ok(digits[(digits.len() - digits.trim_start_matches('0').len()).min(digits.len() - 1)..].into())
    }

    fn label(self, key: &str) -> Result<Label, Diagnostic> {
        match self {
            Self::Bare(word) if word.parse::<f64>().is_ok() => palette::number(word.as_bytes()),
            _ => Ok(Label::text(&self.text(key)?)?),
        }
    }

    fn flag(self, key: &str) -> Result<bool, Diagnostic> {
        text::boolean(&self.text(key)?)
    }
}

/// The id and label of a node, or the source and target of an edge with what it says of its direction.
type Element<'a> = ([Option<Cow<'a, str>>; 2], Option<bool>);

struct Parser<'a> {
    document: &'a Document<'a>,
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// Passes white space and comments, and returns the line of what follows.
    fn skip_space(&mut self) -> u64 {
        loop {
            self.rest = self.rest.trim_start();
            let Some(comment) = self.rest.strip_prefix('#') else { return self.document.line_of(self.rest) };
            self.rest = comment.trim_start_matches(|letter| letter != '\n');
        }
    }

    fn word(&mut self) -> &'a str {
        let end = self.rest.find(|letter: char| letter.is_whitespace() || "[]\"".contains(letter));
        let word;
        (word, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        word
    }

    /// The next key of the present list with its value, or `None` at the end of the list.
    fn next(&mut self) -> Result<Option<(&'a str, Value<'a>)>, Diagnostic> {
        self.skip_space();
        if self.rest.is_empty() {
            let error = || diagnostic!("a bracket is opened and never closed; is the file cut short?");
            return if self.depth == 0 { Ok(None) } else { Err(error()) };
        }
        if let Some(rest) = self.rest.strip_prefix(']').filter(|_| self.depth > 0) {
            (self.rest, self.depth) = (rest, self.depth - 1);
            return Ok(None);
        }
        if !self.rest.starts_with(|letter: char| letter.is_alphabetic() || letter == '_') {
            return Err(diagnostic!("expected a GML key, found {}", Excerpt(self.rest.as_bytes())));
        }
        let key = self.word();
        self.skip_space();
        let value = if let Some(rest) = self.rest.strip_prefix('[') {
            (self.rest, self.depth) = (rest, self.depth + 1);
            check_depth(self.depth)?;
            Value::List
        } else if let Some(rest) = self.rest.strip_prefix('"') {
            let text;
            (text, self.rest) =
                rest.split_once('"').ok_or_else(|| diagnostic!("a quote is opened and never closed"))?;
            Value::Quoted(text)
        } else {
            let word = Some(self.word()).filter(|word| !word.is_empty());
            Value::Bare(word.ok_or_else(|| diagnostic!("the key {} has no value", Excerpt(key.as_bytes())))?)
        };
        Ok(Some((key, value)))
    }

    /// Passes the rest of the list that was opened last.
    fn skip_list(&mut self) -> Result<(), Diagnostic> {
        let depth = self.depth;
        while self.depth >= depth {
            self.next()?;
        }
        Ok(())
    }

    fn graph(&mut self, directed: Option<bool>, options: &ReadOptions) -> Result<Record, Diagnostic> {
        let line = self.document.line_of(self.rest);
        let mut network = Network::new(options, [options.own_vertex_labels(), &options.edge_labels])?;
        network.directed = directed;
        // networkx keeps the name of a node as its label, and numbers the ids anew.
        let (mut labels, mut vertex_count) = (StringSet::default(), 0);
        while let Some((key, value)) = self.next()? {
            let line = self.document.line_of(key);
            match (key, value) {
                ("directed", _) => network.directed = Some(value.flag(key)?),
                ("node", Value::List) => {
                    let [id, label] = self.element(&mut network, false)?.0;
                    // igraph allows a node with no id. No edge can end there, so it only needs a name to show.
                    let mut unnamed = Vec::new();
                    id.as_ref().map_or_else(|| text::put_number(&mut unnamed, "#", vertex_count), |_| Ok(()))?;
                    network.add_vertex(id.as_deref().or(str::from_utf8(&unnamed).ok()).unwrap_or_default(), line)?;
                    label.map(|label| labels.insert(label.as_bytes())).transpose()?;
                    vertex_count += 1;
                }
                ("edge", Value::List) => match self.element(&mut network, true)? {
                    ([Some(from), Some(to)], directed) => network.add_edge([&from, &to], directed, line)?,
                    _ => return Err(diagnostic!("the edge lacks a source or a target").at(line)),
                },
                (_, Value::List) => self.skip_list()?,
                _ => {}
            }
        }
        if labels.list.len() == vertex_count && !options.own_vertex_labels().iter().any(|name| name == "label") {
            let mut names = Names::default();
            labels.list.iter().try_for_each(|label| names.push(label))?;
            network.names = Some(names);
        } else if !labels.list.is_empty() {
            network.vertex_attributes.offer(b"label")?;
        }
        network.finish(Format::Gml, line)
    }

    /// Sets the attributes of a node or an edge. One within a list goes by a name such as `graphics.fill`, and one
    /// that is repeated is a tuple.
    fn element(&mut self, network: &mut Network<'_>, is_edge: bool) -> Result<Element<'a>, Diagnostic> {
        let (keys, mut found) = (if is_edge { ["source", "target"] } else { ["id", "label"] }, Element::default());
        let mut values = Vec::new();
        let (depth, mut name, mut starts) = (self.depth, Vec::new(), Vec::new());
        while self.depth >= depth {
            let Some((key, value)) = self.next()? else {
                name.truncate(starts.pop().unwrap_or(0));
                continue;
            };
            let (start, attributes) = (name.len(), network.attributes(is_edge));
            put(&mut name, key)?;
            if let Value::List = value {
                put(&mut name, ".")?;
                fallible::push(&mut starts, start)?;
                continue;
            }
            let own = keys.iter().position(|own| own.as_bytes() == name);
            if let Some(own) = own
                && found.0[own].replace(if key == "label" { value.text(key) } else { value.id(key) }?).is_some()
                && key != "label"
            {
                return Err(diagnostic!("the key {key} comes twice"));
            }
            let directed = (is_edge && name == b"directed").then(|| value.flag(key).ok()).flatten();
            found.1 = directed.or(found.1);
            let is_structure = own.is_some() || directed.is_some() || (is_edge && matches!(&name[..], b"id" | b"key"));
            if let Some(place) = if is_structure { attributes.place(&name) } else { attributes.offer(&name)? } {
                let order = values.len();
                fallible::push(&mut values, (place, order, value.label(key)?))?;
            }
            name.truncate(start);
        }
        values.sort_unstable_by_key(|&(place, order, _)| (place, order));
        for list in values.chunk_by_mut(|a, b| a.0 == b.0) {
            let items = list.iter().map(|item| &item.2).skip((list[0].2 == Label::text(LIST_START)?).into());
            let label =
                if list.len() > 1 { Label::tuple(items)? } else { mem::replace(&mut list[0].2, Label::none()?) };
            network.attributes(is_edge).set(list[0].0, label)?;
        }
        Ok(found)
    }
}

pub(super) fn read(
    document: &Document<'_>,
    options: &ReadOptions,
    records: &mut Vec<Record>,
) -> Result<(), Diagnostic> {
    let mut parser = Parser { document, rest: document.text, depth: 0 };
    // OGDF gives the direction before the graph, and its clusters after it.
    let mut directed = None;
    while let Some(entry) = parser.next()? {
        match entry {
            ("graph", Value::List) => fallible::push(records, parser.graph(directed, options)?)?,
            ("directed", value) if records.is_empty() => directed = Some(value.flag("directed")?),
            (key @ ("directed" | "rootcluster"), value) => {
                let warning = diagnostic!("the key {key} is outside the graph, and is not read");
                records.last_mut().map_or(Ok(()), |last| warning.warn(document.line_of(key), &mut last.warnings))?;
                if let Value::List = value {
                    parser.skip_list()?;
                }
            }
            (_, Value::List) => parser.skip_list()?,
            _ => {}
        }
    }
    if records.is_empty() && !document.text.trim().is_empty() {
        return Err(diagnostic!("expected GML, but there is no graph [ ]").at(1));
    }
    Ok(())
}
