//! Decides which nodes on two points become edges, and of what color.
//!
//! If no other node needs a vertex, all do: the structure is a graph, perhaps with arcs and edge colors. Otherwise only
//! those do that keep the graph plain. A *block* is the templates between the same two sorts, and only inside a block
//! must colors tell templates apart.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{
    NONE,
    nodes::{Class, Nodes},
    sorts::Sorts,
};
use crate::{Result, fallible, sort::Sort};

/// What the nodes of a template become.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Vertex,
    Mark,
    Edge {
        color: u32,
        is_symmetric: bool,
    },
    /// They are on just those pairs that have no other template of the block, like the zeros of a matrix.
    Implied,
}

#[derive(Clone, Copy)]
struct Entry {
    sorts: [u32; 2],
    /// A symmetric node counts twice.
    ordered_pairs: u64,
    template: u32,
    is_symmetric: bool,
}

/// The fate of each template, and whether the graph is directed.
pub(super) fn decide(nodes: &Nodes, sorts: &Sorts, points: usize) -> Result<(Vec<Fate>, bool)> {
    let unpaired = |class| if class == Class::OnOnePoint { Fate::Mark } else { Fate::Vertex };
    let mut fates = fallible::collect(nodes.templates.iter().map(|template| unpaired(template.class)))?;
    let entries = list_entries(nodes, sorts)?;
    let blocks = || entries.chunk_by(|a, b| a.sorts == b.sorts);
    let needs_arc = |entry: &Entry| !entry.is_symmetric && entry.sorts[0] == entry.sorts[1];
    let edge = |entry: &Entry, color| Fate::Edge { color, is_symmetric: entry.is_symmetric };

    if nodes.templates.iter().any(|template| !matches!(template.class, Class::OnOnePoint | Class::OnTwoPoints)) {
        for entry in blocks().filter_map(|block| block.iter().find(|entry| !needs_arc(entry))) {
            fates[entry.template as usize] = edge(entry, 0);
        }
        return Ok((fates, false));
    }
    let mut directed = false;
    for (block, is_full) in blocks().zip(full_blocks(&entries, nodes, sorts, points)?) {
        fates[block[0].template as usize] = Fate::Implied;
        for (color, entry) in (0..).zip(&block[usize::from(is_full)..]) {
            fates[entry.template as usize] = edge(entry, color);
            directed |= needs_arc(entry);
        }
    }
    Ok((fates, directed))
}

/// The templates on two points, block by block, the commonest first.
fn list_entries(nodes: &Nodes, sorts: &Sorts) -> Result<Vec<Entry>> {
    let mut counts = fallible::filled(nodes.templates.len(), 0u64)?;
    nodes.template_of.iter().for_each(|&template| counts[template as usize] += 1);
    let on_two_points = (0..).zip(&nodes.templates).filter(|(_, template)| template.class == Class::OnTwoPoints);
    let mut entries = fallible::collect(on_two_points.map(|(template, &super::nodes::Template { slots, .. })| {
        let [first, last] = [0, slots - 1].map(|slot| sorts.of_slot(template, slot));
        let ordered_pairs = counts[template as usize] << u32::from(slots == 1);
        Entry { sorts: [first.min(last), first.max(last)], ordered_pairs, template, is_symmetric: slots == 1 }
    }))?;
    entries.sort_in_place_by_key(|entry| (entry.sorts, Reverse(entry.ordered_pairs), entry.template));
    Ok(entries)
}

/// For each block, whether it has exactly one node on each pair of points of its sorts.
fn full_blocks(entries: &[Entry], nodes: &Nodes, sorts: &Sorts, points: usize) -> Result<Vec<bool>> {
    let (mut sizes, mut places) = (fallible::filled(sorts.bound(), 0usize)?, fallible::filled(points, 0)?);
    for (place, &sort) in places.iter_mut().zip(&sorts.of).filter(|(_, sort)| **sort != NONE) {
        *place = sizes[sort as usize];
        sizes[sort as usize] += 1;
    }
    // A block with the right number of nodes gets a table of its pairs, to see whether one is taken twice.
    let (mut is_full, mut tables, mut cells) = (Vec::new(), fallible::filled(nodes.templates.len(), None)?, 0);
    for block in entries.chunk_by(|a, b| a.sorts == b.sorts) {
        let [rows, columns] = block[0].sorts.map(|sort| sizes[sort as usize]);
        let pairs = rows as u64 * (columns - usize::from(block[0].sorts[0] == block[0].sorts[1])) as u64;
        let has_enough = block.iter().map(|entry| entry.ordered_pairs).sum::<u64>() == pairs;
        if has_enough {
            block.iter().for_each(|entry| tables[entry.template as usize] = Some((is_full.len(), cells, entry)));
            cells += rows * columns;
        }
        fallible::push(&mut is_full, has_enough)?;
    }
    let mut is_taken = fallible::filled(cells, false)?;
    for node in (0..nodes.len()).take_while(|_| cells > 0) {
        let Some((block, start, entry)) = tables[nodes.template_of[node] as usize] else { continue };
        let [mut row, mut column] = [0, 1].map(|end| nodes.links(node)[end][1] as usize);
        if sorts.of[row] > sorts.of[column] {
            (row, column) = (column, row);
        }
        for (row, column) in [(row, column), (column, row)].into_iter().take(1 + usize::from(entry.is_symmetric)) {
            let cell = start + places[row] * sizes[entry.sorts[1] as usize] + places[column];
            is_full[block] &= !core::mem::replace(&mut is_taken[cell], true);
        }
    }
    Ok(is_full)
}
