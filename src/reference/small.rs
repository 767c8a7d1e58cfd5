//! The same for the tree of the small kernel.

use alloc::{vec, vec::Vec};

use crate::{
    Error, VertexIndex,
    meter::Meter,
    rules::{Rules, small::PAIRS_FROM},
    simd::{Lanes, Portable},
    small::{Loader, MAX_VERTICES, refine::Refiner},
    word::ones,
};

/// The leaf with the greatest traces, and among those the greatest rows and then planes.
pub(super) fn best_leaf<I: VertexIndex>(rules: &Rules, graph: &Loader, meter: &mut Meter) -> Result<Vec<I>, Error> {
    let len = graph.vertex_count();
    let (input, planes) = (graph.input((rules.small_target)(len)), &Vec::from_iter(graph.planes())[..]);
    let mut columns = vec![0; len];
    Portable.transpose(input.rows, &mut columns);
    let refiner = Refiner {
        lanes: Portable,
        rows: input.rows,
        columns: input.directed.then_some(&columns[..]),
        planes,
        target: input.target,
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
