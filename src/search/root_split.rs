//! Splits the root's target cell by an invariant's values, evaluated once for each known orbit.

use super::{
    explorer::Explorer,
    known::Side,
    walker::{Tree, Walker},
};
use crate::{Error, VertexIndex, meter::Meter, trace::invariant_word};

/// The vertices whose values are looked at before deciding whether to seek the group first.
const ROOT_SAMPLE: usize = 24;

impl<I: VertexIndex> Explorer<I> {
    /// Whether a few vertices of the root's target cell already get different values.
    pub fn root_values_differ(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<bool, Error> {
        self.value_root_target(tree, ROOT_SAMPLE, meter)?;
        let mut values = self.keys.iter().filter(|&&key| key != 0);
        Ok(values.next().is_some_and(|first| values.any(|other| other != first)))
    }

    /// Splits the root's target cell by the invariant's values, and makes the refined partition the root.
    /// Tells whether the cell did split.
    pub fn split_root(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<bool, Error> {
        let target = self.value_root_target(tree, usize::MAX, meter)?;
        let Walker { partition, refiner, .. } = &mut self.walker;
        let orbits = &mut self.known.stabilizer(Side::Branch).orbits;
        partition
            .members(target)
            .iter()
            .for_each(|vertex| self.keys[vertex.get()] = self.keys[orbits.root(vertex.get())]);
        let size = partition.size(target);
        refiner.split_by_key(partition, target, &self.keys);
        if partition.size(target) == size {
            return Ok(false);
        }
        refiner.refine(&tree.graph, partition, &mut (), meter)?;
        self.walker.plant(meter)?;
        self.complete(tree, &mut (), meter)
    }

    /// Gives a nonzero key to the least vertex of up to `count` known orbits of the target cell, and returns the cell.
    fn value_root_target(&mut self, tree: &Tree<'_, I>, count: usize, meter: &mut Meter) -> Result<usize, Error> {
        self.walker.return_to(0);
        let (target, invariant) = (self.walker.target(tree, meter)?, tree.invariant.ok_or(Error::Internal)?);
        self.known.follow(Side::Branch, &[], 0, meter)?;
        let (Walker { partition, evaluator, .. }, orbits) =
            (&mut self.walker, &self.known.stabilizer(Side::Branch).orbits);
        meter.fill(&mut self.keys, partition.len(), 0)?;
        for vertex in
            partition.members(target).iter().map(|vertex| vertex.get()).filter(|&v| orbits.is_root(v)).take(count)
        {
            self.keys[vertex] = invariant_word(evaluator.value(invariant, &tree.graph, &[], vertex, meter)?) | 1;
        }
        Ok(target)
    }
}
