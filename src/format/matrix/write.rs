//! Writes numbers parted by spaces or, if the vertices have names, a table with commas.

use alloc::vec::Vec;

use super::{MARK, grid::is_word};
use crate::format::text::{BIPARTITE_MARK, DIRECTED_MARK, put};
use crate::format::{EdgeValues, Name, Names, Sides, options::MAX_LINE_BYTES, text};
use crate::{Error, Graph, VertexIndex, fallible};

pub(in crate::format) fn write<I: VertexIndex>(
    graph: &Graph<I>,
    names: &Names,
    values: EdgeValues<'_>,
    sides: Option<&Sides>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let all = fallible::collect(0..graph.vertex_count())?;
    let [rows, columns] = sides.map_or([&all; 2], |sides| [&sides.rows, &sides.columns]);
    let has_colors = values.any() && !values.are_labels();
    let invalid = |cause| Err(Error::Invalid { cause });
    if rows.is_empty() {
        return invalid("the matrix would have no rows");
    } else if rows.len().saturating_mul(columns.len()) > MAX_LINE_BYTES / 2 {
        return invalid("the matrix would be larger than 1 GiB");
    } else if has_colors && (graph.edges().any(|edge| edge.color == 0) || graph.edges().all(|edge| edge.color == 1)) {
        return invalid("in a matrix, the edge color 0 would be no edge, and the color 1 alone no color");
    }
    let name = |vertex| if let Name::Text(name) = names.get(vertex) { name } else { "" };
    // The reader makes up r1 and c1 for sides that have no names.
    let is_made_up = |side: &[usize], letter| {
        side.iter()
            .zip(1..)
            .all(|(&vertex, place)| name(vertex).strip_prefix(letter).and_then(|rest| rest.parse().ok()) == Some(place))
    };
    // Names that are numbers in any order would pass for values.
    let has_names = all.iter().all(|&vertex| !name(vertex).is_empty())
        && all.iter().any(|&vertex| is_word(name(vertex).as_bytes()))
        && !(is_made_up(rows, 'r') && is_made_up(columns, 'c'));
    let is_doubtful = rows.len() < 4 || values.any() || sides.is_some();
    for (mark, holds) in [(MARK, is_doubtful), (DIRECTED_MARK, graph.is_directed()), (BIPARTITE_MARK, sides.is_some())]
    {
        if holds {
            text::put_mark(out, "# ", mark)?;
        }
    }
    if has_names {
        for &column in columns {
            put(out, ",")?;
            names.put_field(out, column, ",")?;
        }
        put(out, "\n")?;
    }
    for &row in rows {
        if has_names {
            names.put_field(out, row, ",")?;
        }
        let mut slots = graph.row(row).peekable();
        for &column in columns {
            let separator = if has_names { "," } else { &" "[usize::from(column == columns[0])..] };
            match slots.next_if(|&slot| graph.targets[slot].get() == column) {
                Some(slot) if values.any() => values.put(out, separator, graph.edge_color(slot))?,
                slot => text::put_number(out, separator, slot.is_some().into())?,
            }
        }
        put(out, "\n")?;
    }
    put(out, "\n")
}
