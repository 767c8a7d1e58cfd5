//! Steps that change one graph, mostly so that much of its symmetry survives.

use alloc::vec::Vec;

use super::{
    ARCS, Draft, EDGE_COLORS, LOOPS, PARALLEL_EDGES, Step, VERTEX_COLORS,
    compositions::{
        copies, double_cover, hung_parts, joined, near_copies, parity_gadgets, pendant_trees, subdivided, twins,
    },
    draft::Link,
    encodings::{arcs_as_chains, both_ways, by_sides, edges_as_vertices, matrix, shortened},
};

type Change = fn(&Step, &Draft) -> Option<Draft>;

/// Each change, with the feature that it needs. Some are listed again to be met more often.
const CHANGES: [(Change, u8); 36] = [
    (toggle_edge, 0),
    (remove_vertex, 0),
    (switch_edges, 0),
    (apex, 0),
    (complement, 0),
    (complement, 0),
    (copies, 0),
    (copies, 0),
    (near_copies, 0),
    (hung_parts, 0),
    (twins, 0),
    (twins, 0),
    (pendant_trees, 0),
    (pendant_trees, 0),
    (subdivided, 0),
    (double_cover, 0),
    (parity_gadgets, 0),
    (seidel_switch, 0),
    (by_sides, 0),
    (shortened, 0),
    (edges_as_vertices, 0),
    (arcs_as_chains, 0),
    (color_vertices, VERTEX_COLORS),
    (color_vertices, VERTEX_COLORS),
    (color_vertices, VERTEX_COLORS),
    (color_vertices, VERTEX_COLORS),
    (color_vertices, VERTEX_COLORS),
    (orient, ARCS),
    (orient, ARCS),
    (both_ways, ARCS),
    (matrix, EDGE_COLORS),
    (matrix, EDGE_COLORS),
    (add_loops, LOOPS),
    (color_edges, EDGE_COLORS),
    (color_edges, EDGE_COLORS),
    (repeat_edges, PARALLEL_EDGES),
];

/// Values that a labeler might truncate, overflow or mistake for ranks.
const PALETTE: [u32; 8] = [1, 2, 3, 256, 65_536, 1 << 31, u32::MAX - 1, u32::MAX];

impl Step {
    pub(super) fn change(&self, draft: &Draft) -> Option<Draft> {
        let allowed: Vec<_> = CHANGES.iter().filter(|&&(_, needs)| needs == 0 || self.allows(needs)).collect();
        if draft.len() == 0 { None } else { self.pick(&allowed).0(self, draft) }
    }

    /// For each vertex, whether the step applies to it.
    pub(super) fn selection(&self, draft: &Draft) -> Vec<bool> {
        let (n, degrees, mut random) = (draft.len(), draft.degrees(), self.random());
        let (chosen, period) = (random.below(n), 2 + random.below(4));
        let selects = |vertex: usize| match self.detail % 8 {
            0 | 1 => true,
            2 => vertex == chosen,
            3 => degrees[vertex] == degrees[chosen],
            4 => draft.colors[vertex] == draft.colors[chosen],
            5 => vertex % period == chosen % period,
            6 => vertex * period / n == chosen * period / n,
            _ => random.below(period) == 0,
        };
        (0..n).map(selects).collect()
    }

    /// Replaces each edge by what `replace` makes of it and of whether the step applies to it.
    pub(super) fn map_edges<T: IntoIterator<Item = Link>>(
        &self,
        draft: &Draft,
        mut replace: impl FnMut(Link, bool) -> T,
    ) -> Draft {
        let selected = self.selection(draft);
        let applies = |&(from, to, _): &Link| match self.size / 8 % 3 {
            0 => selected[from] || selected[to],
            1 => selected[from] && selected[to],
            _ => selected[from] != selected[to],
        };
        draft.with_edges(draft.edges.iter().flat_map(|edge| replace(*edge, applies(edge))))
    }

    pub(super) fn color(&self) -> u32 {
        PALETTE[self.size % PALETTE.len()]
    }
}

/// Names its two ends outright, so that a fuzzer can reach every small graph.
fn toggle_edge(step: &Step, draft: &Draft) -> Option<Draft> {
    let (a, b) = (step.size % draft.len(), step.detail % draft.len());
    Some(draft.toggled(|from, to| (from, to) == (a, b) || !draft.directed && (from, to) == (b, a)))
}

fn remove_vertex(step: &Step, draft: &Draft) -> Option<Draft> {
    let gone = step.detail % draft.len();
    let name = |vertex: usize| vertex - usize::from(vertex > gone);
    let kept = draft.edges.iter().filter(|edge| edge.0 != gone && edge.1 != gone);
    let mut rest = draft.with_edges(kept.map(|&(from, to, color)| (name(from), name(to), color)));
    rest.colors.remove(gone);
    Some(rest)
}

/// Exchanges the heads of two edges, which keeps the degrees.
pub(super) fn switch_edges(step: &Step, draft: &Draft) -> Option<Draft> {
    let mut random = step.random();
    let [first, second] = [(); 2].map(|()| random.below(draft.edges.len()));
    let heads = (draft.edges.get(second)?.1, draft.edges[first].1);
    let mut switched = draft.clone();
    (switched.edges[first].1, switched.edges[second].1) = heads;
    Some(switched)
}

fn apex(step: &Step, draft: &Draft) -> Option<Draft> {
    if step.detail < 128 {
        return Some(joined(draft, &Draft::empty(1 + step.size % 3), true));
    }
    let mut coned = draft.clone();
    let top = coned.add_vertex(0);
    step.selection(draft).iter().zip(0..).filter(|pair| *pair.0).for_each(|(_, vertex)| coned.connect(vertex, top));
    Some(coned)
}

fn complement(_: &Step, draft: &Draft) -> Option<Draft> {
    Some(draft.toggled(|from, to| from != to))
}

fn seidel_switch(step: &Step, draft: &Draft) -> Option<Draft> {
    let selected = step.selection(draft);
    Some(draft.toggled(|from, to| selected[from] != selected[to]))
}

fn color_vertices(step: &Step, draft: &Draft) -> Option<Draft> {
    let mut colored = draft.clone();
    for (color, selected) in colored.colors.iter_mut().zip(step.selection(draft)) {
        *color ^= if selected { step.color() } else { 0 };
    }
    Some(colored)
}

fn orient(step: &Step, draft: &Draft) -> Option<Draft> {
    let (selected, n) = (step.selection(draft), draft.len());
    let mut digraph = draft.promoted(true);
    digraph.edges.retain(|&(from, to, _)| match step.size % 4 {
        0 => selected[from] || !selected[to],
        1 => !(selected[from] && selected[to]) || from <= to,
        // Shifts of the vertex numbers, which many atoms have as symmetries, survive this rule.
        2 => 2 * ((to + n - from) % n) <= n,
        _ => selected[from],
    });
    Some(digraph)
}

fn add_loops(step: &Step, draft: &Draft) -> Option<Draft> {
    let looped = step.selection(draft).into_iter().zip(0..).filter(|pair| pair.0);
    let color = if step.size < 128 { 0 } else { step.color() };
    Some(draft.with_edges(draft.edges.iter().copied().chain(looped.map(|(_, vertex)| (vertex, vertex, color)))))
}

fn color_edges(step: &Step, draft: &Draft) -> Option<Draft> {
    Some(step.map_edges(draft, |(from, to, color), applies| {
        [(from, to, if applies { color ^ step.color() } else { color })]
    }))
}

fn repeat_edges(step: &Step, draft: &Draft) -> Option<Draft> {
    let change = if step.size < 128 { 0 } else { step.color() };
    Some(step.map_edges(draft, |(from, to, color), applies| {
        [(from, to, color)].into_iter().chain(applies.then_some((from, to, color ^ change)))
    }))
}
