//! The same for the tree of the small kernel.

use alloc::{vec, vec::Vec};

use crate::{
    Error, Graph, SmallGraph, VertexIndex,
    meter::Meter,
    rules::{Rules, small::PAIRS_FROM},
    simd::{Lanes, Portable},
    small::{
        Input, MAX_VERTICES,
        refine::{Plane, Refiner},
    },
    word::ones,
};

pub(super) fn order_of<I: VertexIndex>(rules: &Rules, graph: &Graph<I>, meter: &mut Meter) -> Result<Vec<I>, Error> {
    #[cfg(feature = "latest")]
    if graph.has_edge_colors() {
        let colored = crate::small::SmallEdgeColoredGraph::<MAX_VERTICES, 8>::try_from(graph)?;
        return colored.with_planes(crate::simd::Cpu::PORTABLE, |planes| {
            best_leaf(rules, colored.graph().input(), planes, meter)
        });
    }
    best_leaf(rules, SmallGraph::<MAX_VERTICES>::try_from(graph)?.input(), &[], meter)
}

/// The leaf with the greatest traces, and among those the greatest rows and then planes.
pub(super) fn best_leaf<I: VertexIndex>(
    rules: &Rules,
    input: Input<'_>,
    planes: &[Plane<'_>],
    meter: &mut Meter,
) -> Result<Vec<I>, Error> {
    let len = input.rows.len();
    let mut columns = vec![0; len];
    Portable.transpose(input.rows, &mut columns);
    let refiner = Refiner {
        lanes: Portable,
        rows: input.rows,
        columns: input.directed.then_some(&columns[..]),
        planes,
        target: (rules.small_target)(len),
    };
    let mut root = refiner.color::<MAX_VERTICES>(input);
    let mut refined = refiner.refine(&mut root);
    if refined.target != 0 && refiner.is_stalled(&root, PAIRS_FROM) {
        refiner.strengthen(&mut root, &mut refined);
    }
    let (mut nodes, mut best) = (vec![(root, refined.target, Vec::new())], None);
    while let Some((node, target, traces)) = nodes.pop() {
        meter.tick(16 * len)?;
        if target == 0 {
            let (new_of_old, old_of_new) = refiner.labeling(&node);
            let mut rows = vec![0; len * (1 + planes.len())];
            let layers = [input.rows].into_iter().chain(planes.iter().map(|plane| plane.rows));
            layers
                .zip(rows.chunks_mut(len.max(1)))
                .for_each(|(own, image)| Portable.relabel(own, &new_of_old, &old_of_new, image));
            best = best.max(Some((traces.clone(), rows, old_of_new)));
        }
        for vertex in ones(target) {
            let mut child = refiner.individualize(&node.ranks.map(|rank| rank as u8), vertex as u8);
            let refined = refiner.refine(&mut child);
            nodes.push((child, refined.target, [&traces[..], &[refined.trace]].concat()));
        }
    }
    let (.., old_of_new) = best.ok_or(Error::Internal)?;
    Ok(old_of_new[..len].iter().map(|&old| I::new(old.into())).collect())
}
