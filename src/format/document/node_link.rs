//! Node-link JSON, as networkx, D3, rustworkx, Cytoscape, graphology and the JSON Graph Format have it.

use alloc::{string::String, vec::Vec};

use serde_json::value::RawValue;

use super::{
    Document,
    json::{Members, check_nesting, find, label, malformed, members, name},
    network::Network,
};
use crate::fallible;
use crate::format::{Diagnostic, Excerpt, Format, ReadOptions, Record, Selection, StringSet, text};

/// The keys under which a node or an edge may keep its attributes.
const WRAPPERS: &[&str] = &["data", "attributes", "metadata"];
const IDS: [&str; 3] = ["id", "key", "name"];
const ENDS: [&[&str]; 2] = [&["source", "from"], &["target", "to"]];

pub(super) fn read(
    document: &Document<'_>,
    options: &ReadOptions,
    records: &mut Vec<Record>,
) -> Result<(), Diagnostic> {
    check_nesting(document.text, |offset| document.line_at(offset))?;
    for value in serde_json::Deserializer::from_str(document.text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| malformed(&error).at(error.line() as u64))?.get();
        document.line_of(value);
        let mut graphs = members(value)?;
        let listed = find(&graphs, &["graphs"]).filter(|_| find(&graphs, &["nodes"]).is_none());
        if let Some((_, list)) = listed {
            graphs = members(list)?;
        } else if value.starts_with('{') || starts_with_element(&graphs)? {
            graphs = fallible::filled(1, ("".into(), value))?;
        }
        for (_, value) in graphs {
            fallible::push(records, graph(document, value, listed.is_some(), options)?)?;
        }
    }
    Ok(())
}

/// Whether an array holds Cytoscape's nodes and edges, and not whole graphs.
fn starts_with_element(items: &Members<'_>) -> Result<bool, Diagnostic> {
    let first = items.first().map_or(Ok(Vec::new()), |item| members(item.1))?;
    Ok(find(&first, &["data"]).is_some() && find(&first, &["nodes", "elements", "graph"]).is_none())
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

/// The key by which a graph or an edge says whether it is directed, and what it says.
fn direction(members: &Members<'_>) -> Option<(&'static str, bool)> {
    const FLAGS: [&str; 4] = ["undirected", "directed", "isDirected", "is_directed"];
    const KINDS: [&str; 5] = ["type", "Type", "edgedefault", "defaultEdgeType", "direction"];
    let word = |key| find(members, &[key]).map(|(_, value)| value.trim_matches('"').as_bytes());
    let says = |key, yes: &[&str], no: &[&str]| {
        let word = word(key).filter(|word| text::is_one_of(word, yes) || text::is_one_of(word, no))?;
        Some((key, text::is_one_of(word, yes) != (key == "undirected")))
    };
    let flag = FLAGS.into_iter().find_map(|key| says(key, &["true", "1"], &["false", "0"]));
    flag.or_else(|| KINDS.into_iter().find_map(|key| says(key, &["directed"], &["undirected"])))
}

/// Sets the attributes that count. Those in `structure` are not missed if they do not.
fn select(selection: &mut Selection<'_>, members: &Members<'_>, structure: &[&str]) -> Result<(), Diagnostic> {
    for (key, value) in members {
        let key_bytes = key.as_bytes();
        let place =
            if structure.contains(&&**key) { selection.place(key_bytes) } else { selection.offer(key_bytes)? };
        place.map_or(Ok(()), |place| selection.set(place, label(value)?))?;
    }
    Ok(())
}

/// The members of a node. One that is no object is just an id.
fn node(value: &str) -> Result<Members<'_>, Diagnostic> {
    if value.starts_with('{') { flattened(value, WRAPPERS) } else { Ok(fallible::filled(1, ("id".into(), value))?) }
}

/// The nodes and the edges, from two lists or from Cytoscape's one.
fn lists<'a>(top: &Members<'a>) -> Result<[Members<'a>; 2], Diagnostic> {
    if let (Some((_, nodes)), Some((_, edges))) = (find(top, &["nodes"]), find(top, &["links", "edges"])) {
        return Ok([members(nodes)?, members(edges)?]);
    }
    let cause = "of JSON only the node-link form is supported, with \"nodes\" and \"links\" or \"edges\"";
    let mut lists = [Vec::new(), Vec::new()];
    for element in members(find(top, &["elements"]).ok_or_else(|| diagnostic!("{cause}"))?.1)? {
        let members = flattened(element.1, WRAPPERS)?;
        let group = find(&members, &["group"]).filter(|_| kind_key(&members) == "group");
        let is_edge =
            group.map_or(ENDS.iter().all(|keys| find(&members, keys).is_some()), |group| group.1 == "\"edges\"");
        fallible::push(&mut lists[usize::from(is_edge)], element)?;
    }
    Ok(lists)
}

/// What a graph says of the direction of all its edges.
fn direction_of_graph(top: &Members<'_>) -> Result<Option<bool>, Diagnostic> {
    let mut directed = direction(top).map(|(_, directed)| directed);
    if let Some((_, other)) = find(top, &["directed"]).filter(|flag| directed.is_none() && flag.1 != "null") {
        return Err(diagnostic!("expected true or false after directed, found {}", Excerpt(other.as_bytes())));
    }
    for (key, value) in ["options", "attributes", "graph", "metadata"].iter().filter_map(|key| find(top, &[key])) {
        let inner = if value.starts_with('{') { members(value)? } else { Vec::new() };
        // In graphology's mixed graphs, an edge that says nothing is an arc.
        let is_mixed = key == "options" && find(&inner, &["type", "multi", "allowSelfLoops"]).is_some();
        directed = directed.or(direction(&inner).map(|said| said.1)).or(is_mixed.then_some(true));
    }
    Ok(directed)
}

/// `is_listed` marks one of the `"graphs"` of the JSON Graph Format.
fn graph(document: &Document<'_>, value: &str, is_listed: bool, options: &ReadOptions) -> Result<Record, Diagnostic> {
    let line = document.line_of(value);
    let mut top =
        if value.starts_with('[') { fallible::filled(1, ("elements".into(), value))? } else { members(value)? };
    let wrapper =
        find(&top, &["nodes", "elements", "graph"]).filter(|&(key, inner)| key != "nodes" && inner.starts_with('{'));
    if wrapper.is_some() {
        top = flattened(value, &["elements", "graph"])?;
    }
    let [nodes, edges] = lists(&top)?;
    let mut network = Network::new(options, [options.own_vertex_labels(), &options.edge_labels])?;
    let mut others = ["links", "edges", "hyperedges"].into_iter().filter_map(|key| find(&top, &[key])).skip(1);
    if let Some((key, _)) = others.find(|(_, list)| list.starts_with('[') && list.contains('{')) {
        network.warn(diagnostic!("the graph also has \"{key}\", which are not read"), line)?;
    }
    let multigraph = find(&top, &["multigraph"]).map(|(_, value)| value);
    network.is_simple = matches!(multigraph, Some("false" | "0"));
    // The JSON Graph Format is directed by default. With its nodes in an array, a file may only look like it.
    let is_keyed = find(&top, &["nodes"]).is_some_and(|(_, nodes)| nodes.starts_with('{'));
    let may_be_jgf = matches!(wrapper, Some(("graph", _))) && find(&top, &["edges"]).is_some();
    network.directed = direction_of_graph(&top)?.or((is_listed || (may_be_jgf && is_keyed)).then_some(true));
    network.may_be_directed = may_be_jgf.then_some("the JSON Graph Format is directed by default");

    let has_shifted_ids = add_nodes(document, &nodes, is_keyed, &mut network)?;
    // networkx has one direction for all edges, so there a key on an edge is only the user's data.
    add_edges(document, &edges, multigraph.is_some(), &mut network)?;
    if has_shifted_ids && network.may_use_places && !edges.is_empty() && network.knows_all_ends() {
        network.warn(diagnostic!("the ends of the edges are read as ids, but may be places among the nodes"), line)?;
    }
    network.finish(Format::NodeLink, line)
}

/// Tells whether some id is a name or a string that could be the place of another node.
fn add_nodes(
    document: &Document<'_>,
    nodes: &Members<'_>,
    is_keyed: bool,
    network: &mut Network<'_>,
) -> Result<bool, Diagnostic> {
    // Names that repeat, as those of atoms do, are no ids.
    let (mut names, mut keys, mut is_shifted) = (StringSet::default(), &IDS[..], false);
    for (_, value) in nodes {
        let Some(("name", name)) = find(&node(value)?, &IDS) else { break };
        keys = if names.insert(name.as_bytes())?.1 { keys } else { &IDS[..2] };
    }
    for (place, (key, value)) in nodes.iter().enumerate() {
        let (line, members, mut number) = (document.line_of(value), node(value)?, Vec::new());
        let (id_key, id) = find(&members, keys).unzip();
        if id_key == Some("key") {
            network.may_be_directed = Some("graphology is directed by default");
        }
        select(&mut network.vertex_attributes, &members, &[id_key.unwrap_or("id"), kind_key(&members)])?;
        text::put_number(&mut number, "", place)?;
        let is_text = id_key == Some("name") || id.is_some_and(|id| id.starts_with('"'));
        let id = if is_keyed { Ok((**key).into()) } else { id.map_or(Ok(String::from_utf8_lossy(&number)), name) }?;
        is_shifted |=
            is_text && id.as_bytes() != number && text::digits(id.as_bytes()).is_some_and(|id| id < nodes.len() as u64);
        network.add_vertex(&id, line)?;
    }
    Ok(is_shifted)
}

fn add_edges(
    document: &Document<'_>,
    edges: &Members<'_>,
    is_uniform: bool,
    network: &mut Network<'_>,
) -> Result<(), Diagnostic> {
    network.may_use_places = true;
    for (_, value) in edges {
        let (line, members) = (document.line_of(value), flattened(value, WRAPPERS)?);
        let [Some(source), Some(target)] = ENDS.map(|keys| find(&members, keys)) else {
            return Err(diagnostic!("the edge lacks a source or a target"));
        };
        let [from, to] = [source.1, target.1].map(|end| {
            // After a layout, D3 has the whole node at each end.
            let id = if end.starts_with('{') { find(&node(end)?, &IDS).map_or(end, |(_, id)| id) } else { end };
            network.may_use_places &= !(end.starts_with(['"', '{']) && text::digits(name(id)?.as_bytes()).is_some());
            name(id)
        });
        let mut said = direction(&members);
        match (said, network.directed) {
            (Some((key, own)), Some(all)) if is_uniform && own != all => {
                network.warn(diagnostic!("the direction of the whole graph overrules \"{key}\" on an edge"), line)?;
                said = None;
            }
            // Where edges are marked as undirected, the others are not.
            (Some(("undirected", false)), None) => network.directed = Some(true),
            (None, None) if find(&members, &["arrows"]).is_some() => {
                network.may_be_directed = Some("an edge has arrows")
            }
            _ => {}
        }
        let structure = [source.0, target.0, "id", "key", kind_key(&members), said.map_or("id", |(key, _)| key)];
        select(&mut network.edge_attributes, &members, &structure)?;
        network.add_edge([&from?, &to?], said.map(|(_, directed)| directed), line)?;
    }
    Ok(())
}

/// The key by which Cytoscape tells nodes from edges. Elsewhere a group is an attribute.
fn kind_key(members: &Members<'_>) -> &'static str {
    if matches!(find(members, &["group"]), Some((_, "\"nodes\"" | "\"edges\""))) { "group" } else { "id" }
}
