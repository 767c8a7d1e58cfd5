//! Searches the sweep tree: one path to a leaf, and then an automorphism to it from each other child of that path.

use alloc::vec::Vec;

use super::{
    best::Best,
    known::{Found, Known, Side},
};
use crate::{
    Result, VertexIndex,
    meter::Meter,
    partition::Equitable,
    refine::sweeps::{Outcome, Rule, SweepTree},
};

#[derive(Default)]
pub(super) struct Sweeping<I> {
    pub tree: SweepTree<I>,
    path: Vec<I>,
    images: Vec<I>,
}

impl<I: VertexIndex> Sweeping<I> {
    /// Tells whether all leaves below these children of the root are equivalent, and so give the form and the group.
    /// The automorphisms that it finds are kept in any case.
    pub fn run(
        &mut self,
        (rule, root, children): (&Rule, Equitable<'_, I>, &[I]),
        (known, best): (&mut Known<I>, &mut Best<I>),
        meter: &mut Meter,
    ) -> Result<bool> {
        self.tree.plant(rule, root.1, children, meter)?;
        self.path.clear();
        let mut outcome = Outcome::Inner;
        while outcome == Outcome::Inner
            && let Some(child) = self.tree.next_child(self.path.len(), 0)
        {
            outcome = self.tree.enter(rule, root.0, (self.path.len(), child), meter)?;
            meter.push(&mut self.path, I::new(child))?;
        }
        if outcome != Outcome::Leaf {
            return Ok(false);
        }
        // The root is the likeliest level to fail, and would come last.
        let second = self.tree.next_child(0, self.path[0].get() + 1).filter(|_| self.path.len() > 1);
        if second.map(|child| self.is_matched(root, (0, child), known, meter)).transpose()? == Some(false) {
            return Ok(false);
        }
        best.group_order.reset();
        for depth in (0..self.path.len()).rev() {
            if !self.is_transitive(root, depth, known, meter)? {
                return Ok(false);
            }
            best.group_order.multiply(known.orbits(Side::Best).size_of(self.path[depth].get()) as u64, meter)?;
        }
        Ok(true)
    }

    /// Whether the children of the path's node at this depth are one orbit.
    ///
    /// A child that differs mostly shows that in its first layers. So at the root, about a pass may be spent on such
    /// children. The automorphisms found among the others spare whatever comes next most of its work.
    fn is_transitive(
        &mut self,
        root: Equitable<'_, I>,
        depth: usize,
        known: &mut Known<I>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let (mut child, mut wasted) = (self.path[depth].get(), 0);
        let patience = if depth == 0 { root.0.size() } else { 0 };
        known.follow(Side::Best, &self.path[..depth], 0, meter)?;
        while let Some(next) = self.tree.next_child(depth, child + 1).filter(|_| wasted <= patience) {
            let before = meter.work();
            if known.orbits(Side::Best).is_root(next) {
                let is_matched = self.is_matched(root, (depth, next), known, meter)?;
                wasted += if is_matched { 0 } else { 1 + meter.work() - before };
                known.catch_up(Side::Best, meter)?;
            }
            child = next;
        }
        Ok(wasted == 0)
    }

    /// Looks for an automorphism that fixes the path down to this depth, and takes its next vertex to another child.
    /// If the levels below are transitive, it finds one wherever there is one.
    fn is_matched(
        &mut self,
        (rows, root): Equitable<'_, I>,
        (depth, child): (usize, usize),
        known: &mut Known<I>,
        meter: &mut Meter,
    ) -> Result<bool> {
        if !self.tree.repeat(rows, (depth, child), &mut self.images, meter)? {
            return Ok(false);
        }
        // Hashes prove nothing, so the path, the cells and the edges are all checked.
        let (images, pairs) = (&self.images, (0..root.len()).map(I::new).zip(self.images.iter().copied()));
        let is_candidate = self.path[..depth].iter().all(|&vertex| images[vertex.get()] == vertex)
            && images[self.path[depth].get()].get() == child
            && pairs.clone().all(|(vertex, image)| root.cell_of(vertex.get()) == root.cell_of(image.get()));
        let found = if is_candidate { known.try_pairs(rows, pairs, meter)? } else { Found::Nothing };
        if found == Found::Lost {
            known.follow(Side::Best, &self.path[..depth], 0, meter)?;
            known.merge_lost(Side::Best);
        }
        Ok(found != Found::Nothing)
    }
}
