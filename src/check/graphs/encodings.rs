//! Steps that draw the same object in another way, and atoms that people draw in many.

use alloc::vec::Vec;

use super::{ARCS, Draft, EDGE_COLORS, Step};

/// A complete graph with edges and non-edges in different colors, as from a distance matrix.
pub(super) fn matrix(step: &Step, draft: &Draft) -> Option<Draft> {
    let present =
        draft.with_edges(draft.edges.iter().map(|&(from, to, color)| (from, to, color | 1 << (step.detail % 2))));
    let mut whole = draft.toggled(|from, to| from != to);
    whole.edges.retain(|edge| edge.0 != edge.1);
    whole.edges.extend(present.edges);
    Some(whole)
}

/// Each edge as two arcs.
pub(super) fn both_ways(_: &Step, draft: &Draft) -> Option<Draft> {
    Some(draft.promoted(true))
}

/// Whether each vertex is an odd number of steps from the first of its component.
fn sides(draft: &Draft) -> Vec<bool> {
    let mut sides = alloc::vec![None; draft.len()];
    while let Some(seed) = sides.iter().position(Option::is_none) {
        let mut layer = Vec::from([seed]);
        for side in [false, true].into_iter().cycle().take(draft.len()) {
            layer.iter().for_each(|&vertex| sides[vertex] = Some(side));
            let is_next = |&(from, to, _): &(usize, usize, u32)| sides[from] == Some(side) && sides[to].is_none();
            layer = draft.arcs().filter(is_next).map(|arc| arc.1).collect();
            if layer.is_empty() {
                break;
            }
        }
    }
    sides.into_iter().flatten().collect()
}

/// The two sides in two colors, with their edges as they are, as arcs from one side, or as the other pairs.
pub(super) fn by_sides(step: &Step, draft: &Draft) -> Option<Draft> {
    let sides = sides(draft);
    let mut whole =
        if step.detail.is_multiple_of(3) { draft.toggled(|from, to| sides[from] != sides[to]) } else { draft.clone() };
    if step.detail % 3 == 1 && step.allows(ARCS) {
        whole = whole.promoted(true);
        whole.edges.retain(|&(from, to, _)| sides[to] || !sides[from]);
    } else {
        whole.colors.iter_mut().zip(sides).for_each(|(color, side)| *color ^= u32::from(side));
    }
    Some(whole)
}

/// Without a vertex and its neighbors, as an affine plane is a projective one, or without it and its opposite.
pub(super) fn shortened(step: &Step, draft: &Draft) -> Option<Draft> {
    let center = step.size % draft.len();
    let is_gone = |vertex: usize| match step.detail % 2 {
        0 => vertex == center || draft.arcs().any(|arc| (arc.0, arc.1) == (center, vertex)),
        _ => vertex / 2 == center / 2,
    };
    let mut rest = Draft { directed: draft.directed, ..Draft::default() };
    let names: Vec<_> = (0..draft.len()).map(|v| (!is_gone(v)).then(|| rest.add_vertex(draft.colors[v]))).collect();
    rest.edges.extend(draft.edges.iter().filter_map(|&(from, to, color)| Some((names[from]?, names[to]?, color))));
    Some(rest)
}

/// Each edge as a vertex in its color, between its ends.
pub(super) fn edges_as_vertices(step: &Step, draft: &Draft) -> Option<Draft> {
    let mut whole = (draft.len() + draft.edges.len() <= step.room).then(|| draft.with_edges([]))?;
    for &(from, to, color) in &draft.edges {
        let middle = whole.add_vertex(color.wrapping_add(step.detail as u32 % 2));
        whole.edges.extend([(from, middle, 0), (middle, to, u32::from(step.detail & 6 == 6))]);
    }
    Some(whole)
}

/// Each arc as a path through two or three vertices, of which the first has its color, as for a solver with no arcs.
pub(super) fn arcs_as_chains(step: &Step, draft: &Draft) -> Option<Draft> {
    let (length, mut whole) = (2 + step.size % 2, Draft { directed: false, ..draft.with_edges([]) });
    (draft.len() + length * draft.arcs().count() <= step.room).then_some(())?;
    for (from, to, color) in draft.arcs() {
        let last = (0..length).fold(from, |before, place| {
            let next = whole.add_vertex(if place == 0 { color | 1 } else { 0 });
            whole.connect(before, next);
            next
        });
        whole.connect(last, to);
    }
    Some(whole)
}

/// A Latin square with a vertex for each cell or with its symbols as edge colors, or four classes of lines of a plane.
pub(super) fn array(step: &Step, sibling: usize) -> Option<Draft> {
    let (order, mut random) = (step.scaled(3, (step.room + 4).isqrt().checked_sub(2)?)?, step.random());
    let mut square: Vec<Vec<usize>> =
        (0..order).map(|row| (0..order).map(|column| (row + column) % order).collect()).collect();
    for _ in 0..step.detail / 4 % 4 * 3 + sibling {
        // Exchanges two rows along one of their cycles, and transposes.
        let (a, b, mut column) = (random.below(order), random.below(order), random.below(order));
        let mut cycle = Vec::new();
        while !cycle.contains(&column) {
            cycle.push(column);
            column = square[a].iter().position(|&symbol| symbol == square[b][column])?;
        }
        cycle.into_iter().for_each(|at| (square[a][at], square[b][at]) = (square[b][at], square[a][at]));
        square = (0..order).map(|column| square.iter().map(|row| row[column]).collect()).collect();
    }
    let cells = (0..order * order).map(|cell| (cell / order, cell % order, square[cell / order][cell % order]));
    if step.detail.is_multiple_of(4) && step.allows(EDGE_COLORS) {
        return Some(
            Draft::empty(2 * order).with_edges(cells.map(|(row, column, symbol)| (row, order + column, symbol as u32))),
        );
    }
    let classes = if step.detail % 4 == 1 { 4 } else { 3 };
    let mut draft = Draft::empty(classes * order);
    for (row, column, symbol) in cells {
        let (cell, points) = (draft.add_vertex(1), [row, column, symbol, (row + 2 * column) % order]);
        (0..classes).for_each(|class| draft.connect(cell, class * order + points[class]));
    }
    Some(draft)
}

/// Random equations a + b + c = constant modulo 2, 3 or 5. Each has a vertex for each of its solutions.
pub(super) fn equations(step: &Step, sibling: usize) -> Option<Draft> {
    let prime = [2, 3, 3, 5][step.detail % 4];
    let (count, mut random) = (step.scaled(3, step.room / (prime + 3 * prime * prime / 2))?, step.random());
    let mut draft = Draft { directed: step.allows(ARCS) && step.detail & 4 == 0, ..Draft::default() };
    for value in 0..count * prime {
        draft.add_vertex((value / prime) as u32 / [1, 1, 1, 2][step.detail / 8 % 4]);
        draft.edges.push((value, value - value % prime + (value + 1) % prime, 0));
    }
    for equation in 0..count * (2 + step.detail / 32 % 2) / 2 {
        let (first, gap) = (random.below(count), 1 + random.below(count - 2));
        let variables = [0, gap, gap + 1 + random.below(count - 1 - gap)].map(|offset| (first + offset) % count);
        let constant = random.below(prime) * (step.detail / 64 % 2) + sibling * usize::from(equation == 0);
        for (a, b) in (0..prime * prime).map(|pair| (pair / prime, pair % prime)) {
            let (solution, values) =
                (draft.add_vertex((count + equation) as u32), [a, b, constant + 2 * prime - a - b]);
            (0..3).for_each(|place| draft.edges.push((solution, variables[place] * prime + values[place] % prime, 0)));
        }
    }
    Some(draft)
}
