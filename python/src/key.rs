//! Keys of isomorphism classes, for jobs that show no form. They are equal exactly if the graphs are isomorphic,
//! but only within one release.

use hashbrown::HashTable;
use isotrace::{Error, Graph, Labels, Scheme, SmallGraph, Solver};
use xxhash_rust::xxh3::xxh3_64;

use crate::error::push;

pub const MAX_SMALL: usize = 32;

/// The scheme for such a job, given the one that was asked for.
pub fn fastest(scheme: Scheme) -> Scheme {
    if scheme == Scheme::Auto { Scheme::Latest } else { scheme }
}

/// Appends the key: the form in graph6 if the graph is small and plain, which needs no solver, and otherwise the
/// certificate, which starts with a byte that graph6 lacks.
pub fn append(graph: &Graph, labels: &Labels, solver: &mut Solver, out: &mut Vec<u8>) -> Result<(), Error> {
    let is_plain = labels.is_empty()
        && !(graph.is_directed() || graph.has_loops() || graph.has_parallel_edges() || graph.has_edge_colors())
        && graph.colors().iter().all(|&color| color == 0);
    if is_plain && graph.vertex_count() <= MAX_SMALL {
        return append_of_edges(graph.vertex_count(), graph.edges().map(|edge| (edge.from, edge.to)), out);
    }
    push(out, 0)?;
    labels.append_certificate(solver.canonical_form(graph)?, out)
}

/// The same key straight from the edges of a plain graph with at most [`MAX_SMALL`] vertices.
pub fn append_of_edges(
    count: usize,
    edges: impl Iterator<Item = (usize, usize)>,
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    match count {
        ..=16 => append_small(&SmallGraph::<16>::from_edges(count, edges)?, out),
        _ => append_small(&SmallGraph::<MAX_SMALL>::from_edges(count, edges)?, out),
    }
}

/// The same key straight from a line, if that is a small graph in graph6 and nothing else.
pub fn append_of_graph6(line: &[u8], out: &mut Vec<u8>) -> bool {
    match line.first().map(|byte| usize::from(byte.wrapping_sub(b'?'))) {
        Some(..=16) => SmallGraph::<16>::from_graph6(line).and_then(|graph| append_small(&graph, out)).is_ok(),
        Some(..=MAX_SMALL) => {
            SmallGraph::<MAX_SMALL>::from_graph6(line).and_then(|graph| append_small(&graph, out)).is_ok()
        }
        _ => false,
    }
}

fn append_small<const N: usize>(graph: &SmallGraph<N>, out: &mut Vec<u8>) -> Result<(), Error> {
    let mut line = [0; 2 + MAX_SMALL * MAX_SMALL / 12];
    let length = graph.canonical_form().write_graph6(&mut line)?;
    out.try_reserve(length)?;
    out.extend_from_slice(&line[..length]);
    Ok(())
}

/// Numbers distinct keys in the order they come. Hashes only choose which keys get compared whole.
#[derive(Default)]
pub struct Table {
    keys: Packed,
    numbers: HashTable<u32>,
}

impl Table {
    /// The number of the key, and whether it is new.
    pub fn insert(&mut self, key: &[u8]) -> Result<(usize, bool), Error> {
        let (hash, Self { keys, numbers }) = (xxh3_64(key), self);
        if let Some(&number) = numbers.find(hash, |&number| keys.get(number as usize) == key) {
            return Ok((number as usize, false));
        }
        let number = u32::try_from(keys.ends.len()).map_err(|_| Error::OutOfMemory)?;
        numbers.try_reserve(1, |&number| xxh3_64(keys.get(number as usize))).map_err(|_| Error::OutOfMemory)?;
        keys.bytes.try_reserve(key.len())?;
        keys.bytes.extend_from_slice(key);
        keys.finish_key()?;
        numbers.insert_unique(hash, number, |&number| xxh3_64(keys.get(number as usize)));
        Ok((number as usize, true))
    }
}

/// Keys, one after another.
#[derive(Default)]
pub struct Packed {
    pub bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Packed {
    pub fn finish_key(&mut self) -> Result<(), Error> {
        push(&mut self.ends, self.bytes.len())
    }

    fn get(&self, number: usize) -> &[u8] {
        &self.bytes[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.ends.len()).map(|number| self.get(number))
    }
}
