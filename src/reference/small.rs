//! The same for the tree of the small kernel.

use alloc::{vec, vec::Vec};

use crate::{
    Error, VertexIndex,
    meter::Meter,
    rules::v1::SMALL_KERNEL,
    simd::{Lanes, Portable},
    small::{Input, MAX_VERTICES, refine::Refiner},
    word::ones,
};

/// The leaf with the greatest traces, and among those the greatest rows.
pub(super) fn best_leaf<I: VertexIndex>(input: Input<'_>, meter: &mut Meter) -> Result<Vec<I>, Error> {
    let len = input.rows.len();
    let mut columns = vec![0; len];
    Portable.transpose(input.rows, &mut columns);
    let refiner = Refiner { lanes: Portable, rows: input.rows, columns: input.directed.then_some(&columns[..]) };
    let mut root = refiner.color::<MAX_VERTICES>(input);
    let mut refined = refiner.refine(&mut root);
    if refined.target != 0 && refiner.is_stalled(&root, SMALL_KERNEL.pairs_from) {
        refiner.strengthen(&mut root, &mut refined);
    }
    let (mut nodes, mut best) = (vec![(root, refined.target, Vec::new())], None);
    while let Some((node, target, traces)) = nodes.pop() {
        meter.tick(16 * len)?;
        if target == 0 {
            let ((new_of_old, old_of_new), mut rows) = (refiner.labeling(&node), vec![0; len]);
            Portable.relabel(input.rows, &new_of_old, &old_of_new, &mut rows);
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
