//! Steps that build larger graphs, in the shapes that reductions take apart again.

use alloc::vec::Vec;

use super::{ARCS, Draft, Step, changes::switch_edges};
use crate::families;

/// Padding makes no more copies than have this many edges together.
const MAX_PADDED_EDGES: usize = 200_000;

impl Step {
    pub(super) fn combine(&self, first: &Draft, second: &Draft) -> Option<Draft> {
        match self.kind / 32 {
            0 | 1 => Some(first.clone().union(second)),
            2 | 3 => Some(joined(first, second, true)),
            4 => Some(joined(first, second, !self.allows(ARCS))),
            5 => Some(self.partly_joined(first, second)),
            kind => (first.len() * second.len() <= self.room).then(|| product(first, second, kind == 6)),
        }
    }

    /// Joins a selection of each graph fully, like two cells of an equitable partition.
    fn partly_joined(&self, first: &Draft, second: &Draft) -> Draft {
        let ends = |draft: &Draft| self.selection(draft).into_iter().zip(0..).filter_map(|(on, v)| on.then_some(v));
        let mut whole = first.clone().union(second);
        let far: Vec<usize> = ends(second).map(|vertex| first.len() + vertex).collect();
        ends(first).for_each(|near| far.iter().for_each(|&far| whole.connect(near, far)));
        whole
    }

    /// How many times something of this size is repeated: from 2 up to 6, if there is room.
    fn repeats(&self, size: usize) -> Option<usize> {
        self.scaled(2, (self.room / size).min(6))
    }
}

/// The union with every edge between the two, or with every arc from the first to the second.
pub(super) fn joined(first: &Draft, second: &Draft, both_ways: bool) -> Draft {
    let mut whole = first.promoted(!both_ways).union(second);
    for near in 0..first.len() {
        for far in first.len()..whole.len() {
            if both_ways { whole.connect(near, far) } else { whole.edges.push((near, far, 0)) }
        }
    }
    whole
}

/// The Cartesian or the lexicographic product.
fn product(outer: &Draft, inner: &Draft, cartesian: bool) -> Draft {
    let size = inner.len();
    let mut whole = Draft::default().promoted(outer.directed || inner.directed);
    for &color in &outer.colors {
        let start = whole.len();
        whole = whole.union(inner);
        whole.colors[start..].iter_mut().for_each(|own| *own = own.wrapping_add(color));
    }
    for (from, to, color) in outer.promoted(whole.directed).edges {
        for a in 0..size {
            let partners = if cartesian || from == to { a..a + 1 } else { 0..size };
            whole.edges.extend(partners.map(|b| (from * size + a, to * size + b, color)));
        }
    }
    whole
}

/// Copies side by side, fully joined, or matched up along a cycle.
pub(super) fn copies(step: &Step, draft: &Draft) -> Option<Draft> {
    let count = step.repeats(draft.len())?;
    Some(match step.detail % 4 {
        0 | 1 => product(&Draft::empty(count), draft, false),
        2 => product(&Draft::of(families::complete(count))?, draft, false),
        _ => product(&Draft::of(families::circulant(count, &[1]))?, draft, true),
    })
}

pub(super) fn near_copies(step: &Step, draft: &Draft) -> Option<Draft> {
    let (count, near) = (step.repeats(draft.len())?, switch_edges(step, draft)?);
    Some((1..count).fold(near.clone(), |whole, place| whole.union(if place % 3 == 2 { &near } else { draft })))
}

/// Copies and near-copies, each fully joined to a vertex of a cycle. They fall apart only during the search.
pub(super) fn hung_parts(step: &Step, draft: &Draft) -> Option<Draft> {
    let (hubs, near) = (3 + step.detail % 4, switch_edges(step, draft)?);
    let each = step.scaled(1, ((step.room / hubs).saturating_sub(1) / draft.len()).min(2))?;
    let mut whole = Draft::of(families::cycle(hubs))?.promoted(draft.directed);
    for place in 0..hubs * each {
        let start = whole.len();
        whole = whole.union(if step.detail >> (2 + place % 6) & 1 == 1 { &near } else { draft });
        (start..whole.len()).for_each(|vertex| whole.connect(place % hubs, vertex));
    }
    Some(whole)
}

/// Replaces each selected vertex by an independent set or a clique with the same neighbors.
pub(super) fn twins(step: &Step, draft: &Draft) -> Option<Draft> {
    let selected = step.selection(draft);
    let extra = step.scaled(1, ((step.room - draft.len()) / count(&selected).max(1)).min(4))?;
    let mut whole = draft.with_edges([]);
    let mut classes = Vec::new();
    for (vertex, selected) in selected.into_iter().enumerate() {
        let mut class = Vec::from([vertex]);
        for _ in 0..extra * usize::from(selected) {
            let twin = whole.add_vertex(draft.colors[vertex]);
            if step.detail & 8 != 0 {
                class.iter().for_each(|&other| whole.connect(other, twin));
            }
            class.push(twin);
        }
        classes.push(class);
    }
    for &(from, to, color) in &draft.edges {
        for &a in &classes[from] {
            whole.edges.extend(classes[to].iter().filter(|&&b| from != to || a == b).map(|&b| (a, b, color)));
        }
    }
    Some(whole)
}

/// Hangs a tree on each selected vertex: the same for all, or one of two of the same size.
pub(super) fn pendant_trees(step: &Step, draft: &Draft) -> Option<Draft> {
    let selected = step.selection(draft);
    let size = step.scaled(1, ((step.room - draft.len()) / count(&selected).max(1)).min(12))?;
    let mut whole = draft.promoted(step.allows(ARCS) && step.detail & 32 != 0);
    for root in (0..draft.len()).filter(|&root| selected[root]) {
        let mut random = Step { detail: step.detail + step.detail / 192 * (root % 2), ..*step }.random();
        let mut tree = Vec::from([root]);
        for _ in 0..size {
            let mut tint = || if step.detail & 16 != 0 && random.below(3) == 0 { step.color() } else { 0 };
            let (child, color) = (whole.add_vertex(tint()), tint());
            let parent = tree[random.below(tree.len())];
            match random.below(4) {
                0 => whole.edges.push((parent, child, color)),
                1 => whole.edges.push((child, parent, color)),
                _ => whole.connect(parent, child),
            }
            tree.push(child);
        }
    }
    Some(whole)
}

pub(super) fn subdivided(step: &Step, draft: &Draft) -> Option<Draft> {
    let mut next = draft.len();
    let mut whole = step.map_edges(draft, |(from, to, color), applies| {
        next += usize::from(applies);
        if applies {
            Vec::from([(from, next - 1, color), (next - 1, to, color)])
        } else {
            Vec::from([(from, to, color)])
        }
    });
    whole.colors.resize(next, 0);
    Some(whole)
}

/// Two sheets, crossed along the selected edges. Refinement sees nothing but the graph below.
pub(super) fn double_cover(step: &Step, draft: &Draft) -> Option<Draft> {
    let n = draft.len();
    let mut cover = step.map_edges(draft, |(from, to, color), crossed| {
        let shift = if crossed { n } else { 0 };
        [(from, to + shift, color), (from + n, to + n - shift, color)]
    });
    cover.colors.extend_from_within(..);
    Some(cover)
}

/// The CFI graph over this one, whose degrees may be anything up to 5.
pub(super) fn parity_gadgets(step: &Step, draft: &Draft) -> Option<Draft> {
    if 4 * draft.edges.len() > step.room || draft.degrees().iter().any(|&degree| degree > 5) {
        return None;
    }
    Draft::of(draft.to_graph().and_then(|base| families::cfi(&base, step.detail % 2 == 1)))
}

/// Grows a draft to at least `size` vertices: by whole copies, and then by isolated vertices, leaves, a path or a cycle.
pub(super) fn padded(draft: Draft, size: usize, manner: usize) -> Draft {
    let fitting = size.checked_div(draft.len()).unwrap_or(1).min(MAX_PADDED_EDGES / (draft.edges.len() + 1));
    let mut whole = product(&Draft::empty(if manner & 4 == 0 { fitting.max(1) } else { 1 }), &draft, false);
    let core = whole.len();
    for vertex in core..size {
        whole.add_vertex(0);
        match manner % 4 {
            1 if core > 0 => whole.connect(vertex % core, vertex),
            2 if vertex > 0 => whole.connect(vertex - 1, vertex),
            3 if size - core > 2 => whole.connect(vertex, if vertex + 1 < size { vertex + 1 } else { core }),
            _ => {}
        }
    }
    whole
}

fn count(selection: &[bool]) -> usize {
    selection.iter().filter(|&&selected| selected).count()
}
