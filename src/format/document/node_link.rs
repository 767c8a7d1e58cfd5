//! Node-link JSON, as networkx, D3, rustworkx, Cytoscape, graphology and the JSON Graph Format have it.

use alloc::{borrow::Cow, string::String, vec::Vec};

use serde_json::value::RawValue;

use super::{
    Document,
    json::{Members, check_nesting, find, label, malformed, members, name},
    network::Network,
};
use crate::{
    fallible,
    format::{
        Diagnostic, Format, ReadOptions, Record,
        attributes::Selection,
        diagnostic::{Excerpt, diagnostic},
        strings::StringSet,
        text,
    },
};

/// The keys under which a node or an edge may keep its attributes.
const WRAPPERS: &[&str] = &["data", "attributes", "metadata"];
const IDS: &[&str] = &["id", "key", "name"];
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
        let (top, is_array) = (members(value)?, value.starts_with('['));
        let listed = find(&top, &["graphs"]).filter(|_| find(&top, &["nodes"]).is_none());
        let graphs = match listed {
            Some((_, graphs)) => members(graphs)?,
            None if is_array && !starts_with_element(&top)? => top,
            None => fallible::filled(1, ("".into(), value))?,
        };
        for (_, value) in graphs {
            let line = document.line_of(value);
            let mut network = Network::new(options, [options.own_vertex_labels(), &options.edge_labels])?;
            Parts::new(value, listed.is_some(), &mut network, line)?.add_to(&mut network, document, line)?;
            fallible::push(records, network.finish(Format::NodeLink, line)?)?;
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
        if let Some(place) =
            if structure.contains(&&**key) { selection.place(key_bytes) } else { selection.offer(key_bytes)? }
        {
            selection.set(place, label(value)?)?;
        }
    }
    Ok(())
}

/// The members of a node, and the key and value of its id.
type Node<'a> = (Members<'a>, Option<(&'static str, &'a str)>);

fn node(value: &str) -> Result<Node<'_>, Diagnostic> {
    if !value.starts_with('{') {
        return Ok((Vec::new(), Some(("id", value))));
    }
    let members = flattened(value, WRAPPERS)?;
    let id = find(&members, IDS);
    Ok((members, id))
}

/// The values at the ends of an edge. After a layout, D3 has the whole node there.
fn ends<'a>(edge: &Members<'a>) -> Result<[&'a str; 2], Diagnostic> {
    let [source, target] = ENDS.map(|keys| match find(edge, keys) {
        Some((_, end)) if end.starts_with('{') => Ok(node(end)?.1.map_or(end, |(_, id)| id)),
        Some((_, end)) => Ok(end),
        None => Err(diagnostic!("the edge lacks a source or a target")),
    });
    Ok([source?, target?])
}

/// The nodes and edges of one graph, wherever its dialect keeps them.
struct Parts<'a> {
    nodes: Members<'a>,
    /// Whether the nodes are an object, whose keys are their ids.
    is_keyed: bool,
    edges: Members<'a>,
    /// networkx has one direction for all edges, and a key on an edge is only the user's data.
    is_networkx: bool,
}

impl<'a> Parts<'a> {
    /// Also tells the network what the graph says of all its edges. `is_listed` marks one of the `"graphs"`.
    fn new(value: &'a str, is_listed: bool, network: &mut Network<'_>, line: u64) -> Result<Self, Diagnostic> {
        let outer =
            if value.starts_with('[') { fallible::filled(1, ("elements".into(), value))? } else { members(value)? };
        let wrapper = find(&outer, &["nodes", "elements", "graph"]).filter(|(key, _)| *key != "nodes");
        let is_wrapped = wrapper.is_some_and(|(_, inner)| inner.starts_with('{'));
        let top = if is_wrapped { flattened(value, &["elements", "graph"])? } else { outer };
        let multigraph = find(&top, &["multigraph"]).map(|(_, value)| value);
        let (nodes, edges) = Default::default();
        let mut parts = Self { nodes, is_keyed: false, edges, is_networkx: multigraph.is_some() };
        match (find(&top, &["nodes"]), find(&top, &["links", "edges"]), wrapper) {
            (Some((_, nodes)), Some((_, edges)), _) => {
                (parts.nodes, parts.is_keyed, parts.edges) = (members(nodes)?, nodes.starts_with('{'), members(edges)?);
            }
            (.., Some(("elements", elements))) if !is_wrapped => {
                for element in members(elements)? {
                    let members = flattened(element.1, WRAPPERS)?;
                    let is_edge = ends(&members).is_ok() && find(&members, &["group"]) != Some(("group", "\"nodes\""))
                        || find(&members, &["group"]) == Some(("group", "\"edges\""));
                    fallible::push(if is_edge { &mut parts.edges } else { &mut parts.nodes }, element)?;
                }
            }
            _ => {
                return Err(diagnostic!(
                    "of JSON only the node-link form is supported, with \"nodes\" and \"links\" or \"edges\""
                ));
            }
        }
        let lists = ["links", "edges", "hyperedges"].into_iter().filter_map(|key| find(&top, &[key]));
        if let Some((key, _)) = lists.skip(1).find(|(_, list)| list.starts_with('[') && list.contains('{')) {
            network.warn(diagnostic!("the graph also has \"{key}\", which are not read"), line)?;
        }

        network.is_simple = matches!(multigraph, Some("false" | "0"));
        network.directed = direction(&top).map(|(_, directed)| directed);
        if let Some((_, other)) =
            find(&top, &["directed"]).filter(|flag| network.directed.is_none() && flag.1 != "null")
        {
            return Err(diagnostic!("expected true or false after directed, found {}", Excerpt(other.as_bytes())));
        }
        for (key, value) in ["options", "attributes", "graph", "metadata"].iter().filter_map(|key| find(&top, &[key])) {
            let inner = if value.starts_with('{') { members(value)? } else { Vec::new() };
            // In graphology's mixed graphs, an edge that says nothing is an arc.
            let is_mixed = key == "options" && find(&inner, &["type", "multi", "allowSelfLoops"]).is_some();
            network.directed = network.directed.or(direction(&inner).map(|said| said.1)).or(is_mixed.then_some(true));
        }
        // The JSON Graph Format is directed by default. With its nodes in an array, a file may only look like it.
        let may_be_jgf = matches!(wrapper, Some(("graph", _))) && find(&top, &["edges"]).is_some();
        if is_listed || (may_be_jgf && parts.is_keyed) {
            network.directed.get_or_insert(true);
        } else if may_be_jgf {
            network.may_be_directed = Some("the JSON Graph Format is directed by default");
        }
        Ok(parts)
    }

    /// The id of the node at this place, or the place if it has none.
    fn id(&self, place: usize, id: Option<(&str, &'a str)>) -> Result<Cow<'_, str>, Diagnostic> {
        match id {
            _ if self.is_keyed => Ok((*self.nodes[place].0).into()),
            Some((_, id)) => name(id),
            None => numeral(place),
        }
    }

    /// The ids of the nodes, if the edges give the places of their ends instead, as in D3 and the older networkx.
    /// That is so if all ends are numbers that can be places, and the ids could not serve.
    fn ids_by_place(&self, network: &mut Network<'_>, line: u64) -> Result<Option<StringSet>, Diagnostic> {
        let mut places = Vec::new();
        for (_, edge) in &self.edges {
            for end in flattened(edge, WRAPPERS).and_then(|edge| ends(&edge)).unwrap_or_default() {
                let Some(place) = place_of(end).filter(|&place| place < self.nodes.len()) else { return Ok(None) };
                fallible::push(&mut places, place)?;
            }
        }
        let (mut ids, mut are_names, mut are_texts) = (StringSet::default(), true, true);
        for (place, (_, value)) in self.nodes.iter().enumerate() {
            let id = node(value)?.1;
            are_names &= id.is_some_and(|(key, _)| key == "name");
            are_texts &= id.is_some_and(|(_, id)| id.starts_with('"'));
            ids.insert(self.id(place, id)?.as_bytes())?;
        }
        if ids.list.len() < self.nodes.len() {
            // Names may repeat, as those of atoms do. Ids may not.
            return Ok(are_names.then_some(ids));
        }
        let (mut are_ids, mut agree) = (true, true);
        for place in places {
            let found = ids.find(numeral(place)?.as_bytes());
            (are_ids, agree) = (are_ids && found.is_some(), agree && found == Some(place as u32));
        }
        if are_ids && !agree && (are_names || are_texts) {
            network
                .warn(diagnostic!("the ends of the edges are read as ids, but may be places among the nodes"), line)?;
        } else if !are_ids && ids.list.iter().any(text::is_number) {
            network
                .warn(diagnostic!("some ends of edges are no ids, so all are read as places among the nodes"), line)?;
        }
        Ok((!are_ids).then_some(ids))
    }

    fn add_to(&self, network: &mut Network<'_>, document: &Document<'_>, line: u64) -> Result<(), Diagnostic> {
        let by_place = self.ids_by_place(network, line)?;
        let has_ids = by_place.as_ref().is_none_or(|ids| ids.list.len() == self.nodes.len());
        for (place, (_, value)) in self.nodes.iter().enumerate() {
            let line = document.line_of(value);
            let (members, id) = node(value)?;
            let id_key = id.filter(|_| has_ids).map_or("id", |(key, _)| key);
            select(&mut network.vertex_attributes, &members, &[id_key, kind_key(&members)])?;
            network.add_vertex(&if by_place.is_some() { numeral(place) } else { self.id(place, id) }?, line)?;
        }
        if let Some(ids) = by_place.filter(|_| has_ids) {
            let names = network.names.get_or_insert_default();
            ids.list.iter().try_for_each(|id| names.push(id))?;
        }
        for (_, value) in &self.edges {
            let line = document.line_of(value);
            let members = flattened(value, WRAPPERS)?;
            let [source, target] = ends(&members)?.map(name);
            let mut said = direction(&members);
            match (said, network.directed) {
                (Some((key, own)), Some(all)) if self.is_networkx && own != all => {
                    let warning = diagnostic!("the direction of the whole graph overrules \"{key}\" on an edge");
                    network.warn(warning, line)?;
                    said = None;
                }
                // Where edges are marked as undirected, the others are not.
                (Some(("undirected", false)), None) => network.directed = Some(true),
                (None, None) if find(&members, &["arrows"]).is_some() => {
                    network.may_be_directed = Some("an edge has arrows");
                }
                _ => {}
            }
            let [from, to] = ENDS.map(|keys| find(&members, keys).map_or("id", |(key, _)| key));
            let structure = [from, to, "id", "key", kind_key(&members), said.map_or("id", |(key, _)| key)];
            select(&mut network.edge_attributes, &members, &structure)?;
            network.add_edge([&source?, &target?], said.map(|(_, directed)| directed), line)?;
        }
        Ok(())
    }
}

/// The key by which Cytoscape tells nodes from edges. Elsewhere a group is an attribute.
fn kind_key(members: &Members<'_>) -> &'static str {
    if matches!(find(members, &["group"]), Some((_, "\"nodes\"" | "\"edges\""))) { "group" } else { "id" }
}

fn place_of(end: &str) -> Option<usize> {
    text::digits(end.strip_suffix(".0").unwrap_or(end).as_bytes())?.try_into().ok()
}

fn numeral(place: usize) -> Result<Cow<'static, str>, Diagnostic> {
    let mut digits = Vec::new();
    text::put_number(&mut digits, "", place)?;
    Ok(String::from_utf8(digits).unwrap_or_default().into())
}
