//! What the colors of one graph stand for.

use alloc::vec::Vec;

use super::{
    Label, LabelPart,
    encoding::{MALFORMED, split_label},
    value::write_tuple,
};
use crate::{Error, fallible};

const UNLISTED: Error = Error::Invalid { cause: "a color has no entry in the list of labels" };

/// What the colors of a [`LabeledGraph`](crate::LabeledGraph) stand for. By default they stand for themselves.
///
/// Two labeled graphs are isomorphic exactly if their `Labels` are equal and their colored graphs are isomorphic.
///
/// ```
/// use isotrace::{Graph, Label, LabeledGraph};
///
/// let bond: Graph = Graph::from_edges(2, [(0, 1)])?.with_colors(&[0, 1])?;
/// let oxide = LabeledGraph::new(bond, &[Label::text("O")?, Label::text("C")?], &[])?;
/// assert_eq!(oxide.graph().colors(), [1, 0]);
/// assert_eq!(oxide.labels().of_vertex_color(1)?, Label::text("O")?);
/// assert_eq!(oxide.labels().of_edge_color(0)?, Label::integer(0)?);
/// # Ok::<(), isotrace::Error>(())
/// ```
// Invariant: each table ascends strictly, and is empty or has a label that is no color.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Labels {
    pub(super) vertex: Vec<Label>,
    pub(super) edge: Vec<Label>,
}

impl Labels {
    /// Whether there are no tables, so that the colored graph is all there is.
    pub fn is_empty(&self) -> bool {
        self.vertex.is_empty() && self.edge.is_empty()
    }

    /// Entry `c` is the label of the vertices of color `c`. It is empty if each color is its own label.
    pub fn vertex_table(&self) -> &[Label] {
        &self.vertex
    }

    /// The same for edges.
    pub fn edge_table(&self) -> &[Label] {
        &self.edge
    }

    /// The label of the vertices of a color, with a table or without.
    ///
    /// # Errors
    /// If the table lacks the color.
    pub fn of_vertex_color(&self, color: u32) -> Result<Label, Error> {
        look_up(&self.vertex, color)
    }

    /// The label of the edges of a color, with a table or without.
    ///
    /// # Errors
    /// If the table lacks the color.
    pub fn of_edge_color(&self, color: u32) -> Result<Label, Error> {
        look_up(&self.edge, color)
    }

    /// Appends each table as a tuple.
    pub(crate) fn write(&self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        write_tuple(&self.vertex, bytes)?;
        write_tuple(&self.edge, bytes)
    }

    /// Appends a table as a tuple.
    pub(crate) fn write_table(table: &[Label], bytes: &mut Vec<u8>) -> Result<(), Error> {
        write_tuple(table, bytes)
    }

    /// Takes one table off `bytes`. Its labels are well formed, but may be in any order.
    pub(crate) fn read_table(bytes: &mut &[u8]) -> Result<Vec<Label>, Error> {
        let mut items = split_label(bytes).ok_or(MALFORMED)?;
        if LabelPart::read(&mut items) != Some(LabelPart::Open) {
            return Err(MALFORMED);
        }
        let mut table = Vec::new();
        while let Some(item) = split_label(&mut items) {
            fallible::push(&mut table, Label::from_checked_bytes(item)?)?;
        }
        Ok(table)
    }
}

fn look_up(table: &[Label], color: u32) -> Result<Label, Error> {
    if table.is_empty() {
        return Label::integer(color.into());
    }
    Label::from_checked_bytes(&table.get(color as usize).ok_or(UNLISTED)?.bytes)
}

/// Turns indices into `list` into the colors that depend on the labels alone, and returns their table.
pub(super) fn rank(colors: &mut [u32], list: &[Label]) -> Result<Vec<Label>, Error> {
    let mut table: Vec<Label> = Vec::new();
    if list.is_empty() {
        return Ok(table);
    }
    const UNUSED: u32 = u32::MAX;
    let (mut new_of_old, mut used) = (fallible::filled(list.len(), UNUSED)?, Vec::new());
    for &color in colors.iter() {
        if core::mem::replace(new_of_old.get_mut(color as usize).ok_or(UNLISTED)?, 0) == UNUSED {
            fallible::push(&mut used, color as usize)?;
        }
    }
    let all_colors = used.iter().all(|&old| list[old].as_color().map(|color| new_of_old[old] = color).is_some());
    if !all_colors {
        used.sort_unstable_by_key(|&old| &list[old]);
        for old in used {
            if table.last() != Some(&list[old]) {
                fallible::push(&mut table, Label::from_checked_bytes(&list[old].bytes)?)?;
            }
            new_of_old[old] = table.len() as u32 - 1;
        }
    }
    colors.iter_mut().for_each(|color| *color = new_of_old[*color as usize]);
    Ok(table)
}
