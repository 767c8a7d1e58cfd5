//! Packs uncolored edges into sorted rows by counting, in time and memory well below those of a general sort.

use alloc::vec::Vec;

use crate::{Error, Graph, fallible};

/// Gives an edgeless graph these edges. Repeats count once unless they are kept.
pub(super) fn pack(mut graph: Graph, pairs: Vec<[u32; 2]>, keeps_repeats: bool) -> Result<Graph, Error> {
    debug_assert!(graph.targets.is_empty() && pairs.len() <= i32::MAX as usize);
    let (order, directed) = (graph.vertex_count(), graph.directed);
    if pairs.is_empty() {
        return Ok(graph);
    }
    // First each vertex gets the tails of its arcs, in any order. Handing those back, vertex by vertex, sorts the rows.
    let (offsets, mut in_ends) = (&mut graph.offsets, fallible::filled(order + 1, 0u32)?);
    let mut loops = 0;
    for &[from, to] in &pairs {
        loops += usize::from(from == to);
        in_ends[to as usize + 1] += 1;
        let counts = if directed { &mut *offsets } else { &mut in_ends };
        counts[from as usize + 1] += u32::from(directed || from != to);
    }
    let total = sum_up(&mut in_ends);
    if directed {
        sum_up(offsets);
    } else {
        offsets.copy_from_slice(&in_ends);
    }
    let mut tails = fallible::filled(total, 0u32)?;
    for &[from, to] in &pairs {
        append(&mut tails, &mut in_ends, to, from);
        if !directed && from != to {
            append(&mut tails, &mut in_ends, from, to);
        }
    }
    // Edges that come in order, as in most files that programs write, give sorted rows at once.
    if !directed && count_in_rows(&tails, offsets, |a, b| a >= b) == 0 {
        return Ok(Graph { targets: tails, loop_count: loops, ..graph });
    }
    let mut targets = pairs.into_flattened();
    targets.truncate(total);
    let mut start = 0;
    for (to, &end) in (0..).zip(&in_ends[..order]) {
        tails[start..end as usize].iter().for_each(|&from| append(&mut targets, offsets, from, to));
        start = end as usize;
    }
    // Each offset has moved on to the end of its row.
    offsets.rotate_right(1);
    offsets[0] = 0;

    let has_repeats = count_in_rows(&targets, offsets, |a, b| a == b) > 0;
    if has_repeats && !keeps_repeats {
        loops = merge_repeats(offsets, &mut targets);
    }
    Ok(Graph { targets, loop_count: loops, has_parallel_edges: has_repeats && keeps_repeats, ..graph })
}

/// How many entries stand in this relation to the next of their row. The ends of rows are counted too and taken off
/// afterward, which leaves one long loop with no branch.
fn count_in_rows(entries: &[u32], offsets: &[u32], holds: impl Fn(u32, u32) -> bool) -> usize {
    let all: u32 = entries.iter().zip(&entries[1..]).map(|(&a, &b)| u32::from(holds(a, b))).sum();
    let starts = offsets.windows(2).filter(|row| row[0] > 0 && row[0] < row[1]).map(|row| row[0] as usize);
    all as usize - starts.filter(|&start| holds(entries[start - 1], entries[start])).count()
}

/// Replaces each count by the sum up to and including it, and returns the total.
fn sum_up(counts: &mut [u32]) -> usize {
    (1..counts.len()).for_each(|place| counts[place] += counts[place - 1]);
    counts.last().map_or(0, |&total| total as usize)
}

#[inline]
fn append(entries: &mut [u32], next: &mut [u32], row: u32, entry: u32) {
    let slot = &mut next[row as usize];
    entries[*slot as usize] = entry;
    *slot += 1;
}

/// Drops the repeats in each sorted row, and returns the number of loops that are left.
fn merge_repeats(offsets: &mut [u32], targets: &mut Vec<u32>) -> usize {
    let (mut kept, mut start, mut loops) = (0, 0, 0);
    for (vertex, end) in (0..).zip(&mut offsets[1..]) {
        let first = kept;
        for slot in start..*end as usize {
            if kept == first || targets[kept - 1] != targets[slot] {
                targets[kept] = targets[slot];
                loops += usize::from(targets[kept] == vertex);
                kept += 1;
            }
        }
        (start, *end) = (*end as usize, kept as u32);
    }
    targets.truncate(kept);
    loops
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::pack;
    use crate::{GraphBuilder, Repeats};

    #[test]
    fn every_short_list_of_edges_packs_as_the_builder_has_it() {
        for (length, code) in (0..=4).flat_map(|length| (0..9u32.pow(length)).map(move |code| (length, code))) {
            let pairs: Vec<_> =
                (0..length).map(|place| code / 9u32.pow(place)).map(|pair| [pair % 3, pair / 3 % 3]).collect();
            for (directed, repeats) in
                [false, true].into_iter().flat_map(|way| [(way, Repeats::Keep), (way, Repeats::Merge)])
            {
                let builder = GraphBuilder::new(3, directed).unwrap().repeats(repeats);
                let packed = pack(builder.clone().build().unwrap(), pairs.clone(), repeats == Repeats::Keep);
                let edges = pairs.iter().map(|&[from, to]| (from as usize, to as usize));
                assert_eq!(packed, builder.with_edges(edges).unwrap().build(), "{pairs:?}");
            }
        }
    }
}
