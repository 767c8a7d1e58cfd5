//! Node-link JSON, as networkx, D3, rustworkx and Cytoscape write it.
//!
//! Values stay raw text until they are needed, so numbers keep all their digits and unused attributes cost no memory.

use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt;

use serde::{
    Deserializer,
    de::{self, MapAccess, SeqAccess, Visitor},
};
use serde_json::value::RawValue;

use super::{Document, check_depth, network::Network};
use crate::{
    Error, Label, fallible,
    format::{
        Diagnostic, Format, ReadOptions, Record,
        attributes::Selection,
        diagnostic::{Excerpt, diagnostic},
        palette, text,
    },
};

/// The members of an object, or the items of an array with empty keys. Each value is valid JSON.
type Members<'a> = Vec<(Cow<'a, str>, &'a str)>;

pub(super) fn read(
    document: &Document<'_>,
    options: &ReadOptions,
    records: &mut Vec<Record>,
) -> Result<(), Diagnostic> {
    check_nesting(document)?;
    for value in serde_json::Deserializer::from_str(document.text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| malformed(&error).at(error.line() as u64))?.get();
        let graphs = if value.starts_with('[') { members(value)? } else { fallible::filled(1, ("".into(), value))? };
        for (_, value) in graphs {
            fallible::push(records, graph(document, value, options)?)?;
        }
    }
    Ok(())
}

fn malformed(error: &serde_json::Error) -> Diagnostic {
    diagnostic!("the JSON is malformed{}: {error}", if error.is_eof() { " or cut short" } else { "" })
}

/// Bounds the nesting, and with it the recursion of [`label`].
fn check_nesting(document: &Document<'_>) -> Result<(), Diagnostic> {
    let mut depth = 0usize;
    for (offset, byte, _) in scan(document.text).filter(|&(.., is_quoted)| !is_quoted) {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => continue,
        }
        check_depth(depth).map_err(|error| error.at(document.line_at(offset)))?;
    }
    Ok(())
}

/// Each byte with its offset, and whether it is within a string.
fn scan(text: &str) -> impl Iterator<Item = (usize, u8, bool)> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    text.bytes().enumerate().map(move |(offset, byte)| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        (offset, byte, is_quoted)
    })
}

fn members(value: &str) -> Result<Members<'_>, Diagnostic> {
    struct Raw;
    impl<'a> Visitor<'a> for Raw {
        type Value = Members<'a>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object or an array")
        }

        fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<Members<'a>, A::Error> {
            let mut members = Vec::new();
            while let Some(item) = items.next_element::<&RawValue>()? {
                fallible::push(&mut members, ("".into(), item.get())).map_err(de::Error::custom)?;
            }
            Ok(members)
        }

        fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<Members<'a>, A::Error> {
            let mut members = Vec::new();
            while let Some((key, value)) = entries.next_entry::<&RawValue, &RawValue>()? {
                // A key that is no valid text matches no name.
                let key = string(key.get()).unwrap_or(key.get().into());
                fallible::push(&mut members, (key, value.get())).map_err(de::Error::custom)?;
            }
            Ok(members)
        }
    }
    if !value.starts_with(['[', '{']) {
        return Err(diagnostic!("expected a JSON object or array, found {}", Excerpt(value.as_bytes())));
    }
    // The text has been parsed once, so only memory can fail.
    serde_json::Deserializer::from_str(value).deserialize_any(Raw).map_err(|_| Error::OutOfMemory.into())
}

/// The text of a JSON string.
fn string(value: &str) -> Result<Cow<'_, str>, Diagnostic> {
    match value.get(1..value.len().saturating_sub(1)).filter(|inside| !inside.contains('\\')) {
        Some(inside) => Ok(inside.into()),
        None => serde_json::from_str::<String>(value).map(Cow::from).map_err(|error| malformed(&error)),
    }
}

/// The name of a node: a string's text, or any other value without white space, as networkx's tuples are.
fn name(value: &str) -> Result<Cow<'_, str>, Diagnostic> {
    match value.as_bytes() {
        [b'"', ..] => string(value),
        [b'[' | b'{', ..] => {
            let kept = scan(value).filter(|&(_, byte, is_quoted)| is_quoted || !byte.is_ascii_whitespace());
            Ok(String::from_utf8(fallible::collect(kept.map(|(_, byte, _)| byte))?).unwrap_or_default().into())
        }
        // pandas turns whole numbers into reals.
        _ => Ok(value.strip_suffix(".0").unwrap_or(value).into()),
    }
}

fn label(value: &str) -> Result<Label, Diagnostic> {
    Ok(match value.as_bytes() {
        b"null" => Label::none()?,
        b"true" | b"false" => Label::boolean(value == "true")?,
        [b'"', ..] => Label::text(&string(value)?)?,
        [b'{', ..] => return Err(diagnostic!("the object {} cannot be a label", Excerpt(value.as_bytes()))),
        [b'[', ..] => {
            let mut items = Vec::new();
            for (_, item) in members(value)? {
                fallible::push(&mut items, label(item)?)?;
            }
            Label::tuple(&items)?
        }
        number => palette::number(number)?,
    })
}

/// The first of these keys that the object has, and its value.
fn find<'a, 'k>(members: &Members<'a>, keys: &[&'k str]) -> Option<(&'k str, &'a str)> {
    keys.iter().find_map(|&key| members.iter().find(|member| member.0 == key).map(|member| (key, member.1)))
}

/// The members of an object, with those of the first of these wrappers in its place.
fn flattened<'a>(value: &'a str, wrappers: &[&str]) -> Result<Members<'a>, Diagnostic> {
    if !value.starts_with('{') {
        return Err(diagnostic!("expected a JSON object, found {}", Excerpt(value.as_bytes())));
    }
    let mut all = members(value)?;
    if let Some((wrapper, inner)) = find(&all, wrappers).filter(|(_, inner)| inner.starts_with('{') || *inner == "null")
    {
        all.retain(|member| member.0 != wrapper);
        if inner != "null" {
            members(inner)?.into_iter().try_for_each(|member| fallible::push(&mut all, member))?;
        }
    }
    Ok(all)
}

fn flag(members: &Members<'_>, key: &str) -> Result<Option<bool>, Diagnostic> {
    match find(members, &[key]).map(|(_, value)| value) {
        None | Some("null") => Ok(None),
        Some("true" | "1") => Ok(Some(true)),
        Some("false" | "0") => Ok(Some(false)),
        Some(other) => Err(diagnostic!("expected true or false after {key}, found {}", Excerpt(other.as_bytes()))),
    }
}

/// Sets the attributes that count. Those in `structure` are not missed if they do not.
fn select(selection: &mut Selection<'_>, members: &Members<'_>, structure: &[&str]) -> Result<(), Diagnostic> {
    for (key, value) in members {
        let key_bytes = key.as_bytes();
        if let Some(place) =
            if structure.contains(&&**key) { selection.place(key_bytes) } else { selection.offer(key_bytes)? }
        {
            selection.set(place, label(value)?)?;
        }
    }
    Ok(())
}

fn graph(document: &Document<'_>, value: &str, options: &ReadOptions) -> Result<Record, Diagnostic> {
    const WRAPPERS: &[&str] = &["data", "attributes"];
    let line = document.line_of(value);
    let mut top = flattened(value, &[])?;
    if find(&top, &["nodes"]).is_none() {
        top = flattened(value, &["elements", "graph"])?;
    }
    let (Some((_, nodes)), Some((_, edges))) = (find(&top, &["nodes"]), find(&top, &["links", "edges"])) else {
        return Err(diagnostic!(
            "of JSON only the node-link form is supported, with \"nodes\" and \"links\" or \"edges\""
        ));
    };
    let mut network = Network::new(options, [options.own_vertex_labels(), &options.edge_labels])?;
    (network.directed, network.is_simple) = (flag(&top, "directed")?, flag(&top, "multigraph")? == Some(false));

    let (mut number, mut has_numbered_id) = (Vec::new(), false);
    for (place, (key, node)) in members(nodes)?.into_iter().enumerate() {
        let line = document.line_of(node);
        let attributes = if node.starts_with('{') { flattened(node, WRAPPERS)? } else { Vec::new() };
        let id = if node.starts_with('{') { find(&attributes, &["id", "key", "name"]) } else { Some(("id", node)) };
        select(&mut network.vertex_attributes, &attributes, &[id.map_or("id", |(key, _)| key)])?;
        number.clear();
        text::put_number(&mut number, "", place)?;
        let id = match id {
            _ if nodes.starts_with('{') => key,
            Some((_, id)) => name(id)?,
            None => String::from_utf8_lossy(&number),
        };
        has_numbered_id |= text::is_number(id.as_bytes());
        network.add_vertex(&id, line)?;
    }
    for (_, edge) in members(edges)? {
        let line = document.line_of(edge);
        let attributes = flattened(edge, WRAPPERS)?;
        let (Some(source), Some(target)) =
            (find(&attributes, &["source", "from"]), find(&attributes, &["target", "to"]))
        else {
            return Err(diagnostic!("the edge lacks a source or a target"));
        };
        select(&mut network.edge_attributes, &attributes, &[source.0, target.0, "id", "key"])?;
        // In older files a number is the place of a node whose id is a word.
        let mut ends = [name(source.1)?, name(target.1)?];
        for (end, value) in ends.iter_mut().zip([source.1, target.1]).filter(|_| !has_numbered_id) {
            if let Some(id) = text::digits(value.as_bytes()).and_then(|place| network.id(place.try_into().ok()?)) {
                *end = String::from_utf8(fallible::collect(id.iter().copied())?).unwrap_or_default().into();
            }
        }
        network.add_edge([&ends[0], &ends[1]], None, line)?;
    }
    network.finish(Format::NodeLink, line)
}
