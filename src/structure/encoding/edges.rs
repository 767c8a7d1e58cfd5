//! Packs edges into rows. They come nearly in order, so this skips the sort of all edges that a [`GraphBuilder`] makes.

use alloc::vec::Vec;

use crate::{Error, Graph, GraphBuilder, Repeats, Result, fallible, sort::Sort};

/// As in any graph.
const MAX_EDGES: usize = i32::MAX as usize;

/// There must be no loops, and no two edges with the same ends and color.
pub(super) struct Edges {
    directed: bool,
    /// The ends and the color.
    list: Vec<[u32; 3]>,
}

impl Edges {
    pub fn new(directed: bool, capacity: usize) -> Result<Self> {
        Ok(Self { directed, list: fallible::with_capacity(capacity)? })
    }

    #[inline(always)]
    pub fn add(&mut self, from: u32, to: u32, color: u32) -> Result<()> {
        fallible::push(&mut self.list, [from, to, color])
    }

    pub fn into_graph(self, colors: Vec<u32>) -> Result<Graph> {
        let Self { directed, list } = self;
        if list.len() > MAX_EDGES {
            return Err(Error::TooManyEdges { limit: MAX_EDGES });
        }
        if colors.is_empty() || list.iter().any(|edge| edge[2] != 0) {
            let mut builder = GraphBuilder::new(colors.len(), directed)?.repeats(Repeats::Keep);
            builder.extend(list.iter().map(|&[from, to, color]| (from as usize, to as usize, color)));
            return builder.build()?.with_colors(&colors);
        }
        // Each offset starts at the end of its row and walks back as the row fills, last edge first.
        let mut offsets = fallible::filled(colors.len() + 1, 0u32)?;
        for &[from, to, _] in &list {
            offsets[from as usize] += 1;
            offsets[to as usize] += u32::from(!directed);
        }
        let mut targets = fallible::filled(crate::graph::accumulate(&mut offsets) as usize, 0)?;
        let mut put = |from: u32, to: u32| {
            offsets[from as usize] -= 1;
            targets[offsets[from as usize] as usize] = to;
        };
        for &[from, to, _] in list.iter().rev() {
            put(from, to);
            if !directed {
                put(to, from);
            }
        }
        offsets.windows(2).for_each(|ends| targets[ends[0] as usize..ends[1] as usize].sort_in_place());
        Ok(Graph { directed, colors, offsets, targets, ..Graph::default() })
    }
}
