//! The sweep tree, leaf by leaf.

use alloc::{vec, vec::Vec};

use super::labeled;
use crate::{
    Error, VertexIndex,
    meter::Meter,
    partition::Equitable,
    refine::sweeps::{Outcome, SweepTree},
    rules::Rules,
};

/// The order of a leaf below these children of the root, if no node stalls and automorphisms take each path to each other.
pub(super) fn only_leaf<I: VertexIndex>(
    rules: &Rules,
    root: Equitable<'_, I>,
    children: &[I],
    meter: &mut Meter,
) -> Result<Option<Vec<I>>, Error> {
    let Some(rule) = rules.sweeps_at(root) else { return Ok(None) };
    let (mut tree, mut order, mut first) = (SweepTree::default(), Vec::new(), None);
    tree.plant(rule, root.1, children, meter)?;
    // For each node of the path, one past the child last entered.
    let mut path = vec![0];
    while let Some(depth) = path.len().checked_sub(1) {
        let Some(child) = tree.next_child(depth, path[depth]) else {
            path.pop();
            continue;
        };
        path[depth] = child + 1;
        match tree.enter(rule, root.0, (depth, child), meter)? {
            Outcome::Stalled => return Ok(None),
            Outcome::Inner => path.push(0),
            Outcome::Leaf => {
                tree.order(root.1, &mut order, meter)?;
                meter.tick(root.0.size() as usize)?;
                let positions = path.iter().map(|end| order.iter().position(|vertex| vertex.get() + 1 == *end));
                let leaf = (labeled(root.0, &order), Vec::from_iter(positions));
                if *first.get_or_insert_with(|| leaf.clone()) != leaf {
                    return Ok(None);
                }
            }
        }
    }
    Ok(Some(order))
}

/// The same below the root's largest cell.
pub(super) fn only_leaf_of_root<I: VertexIndex>(
    rules: &Rules,
    (rows, root): Equitable<'_, I>,
    meter: &mut Meter,
) -> Result<Option<Vec<I>>, Error> {
    rules.sweeps_at((rows, root)).map_or(Ok(None), |rule| only_leaf(rules, (rows, root), rule.children(root), meter))
}
