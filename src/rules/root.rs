//! The root of the tree: how it is refined, which invariant it takes, and how that splits it.

use super::{Rules, Tree, Walk, Walker};
use crate::{
    Error, Result, VertexIndex,
    graph::{BitMatrix, Rows},
    meter::Meter,
    refine::{
        Adjacency,
        invariant::{self, Child, Choice, Site},
    },
    simd::Cpu,
    trace::invariant_word,
};

impl<I: VertexIndex> Walker<I> {
    /// Starts from the vertices in cells of ascending key, which must already be equitable.
    pub fn set_root(&mut self, rows: Rows<'_, I>, key: &dyn Fn(usize) -> u64, meter: &mut Meter) -> Result<()> {
        self.partition.reset(rows.vertex_count(), key, meter)?;
        self.refiner.reset(rows, meter)
    }

    /// Goes on to the coarsest equitable partition that is finer than the cells just set.
    pub fn refine_root(&mut self, rules: &Rules, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
        if self.head_start.split(&rules.head_start, rows, &mut self.partition, meter)? {
            self.refiner.begin_near_open_cells(rows, &self.partition);
        } else {
            self.refiner.begin(rows, &mut self.partition);
        }
        let graph = Adjacency { rows, bits: &BitMatrix::default(), cpu: Cpu::PORTABLE };
        self.refiner.refine(&graph, &mut self.partition, &mut (), meter).map(drop)
    }

    /// What an invariant may read of the root, which must be no leaf.
    pub fn site<'a>(&'a mut self, tree: &Tree<'a, I>, meter: &mut Meter) -> Result<Site<'a, I>> {
        self.return_to(0);
        let target = self.target(tree, meter)?;
        Ok(Site { graph: tree.graph, root: &self.partition, target })
    }

    /// The first of these invariants that suits the root.
    pub fn choose(&mut self, tree: &Tree<'_, I>, list: invariant::List, meter: &mut Meter) -> Result<Option<Choice>> {
        if list.is_empty() || self.partition.is_discrete() {
            return Ok(None);
        }
        Ok(Choice::among(list, &self.site(tree, meter)?))
    }

    /// Splits the root's target cell by the invariant's values, and plants the refined partition as the root.
    /// Tells whether the cell did split.
    pub fn split_root(&mut self, walk: &mut Walk<'_, I>) -> Result<bool> {
        if !self.root_values_differ(walk, usize::MAX)? {
            return Ok(false);
        }
        let Walk { tree, guide, meter } = walk;
        let target = self.target(tree, meter)?;
        for vertex in self.partition.members(target).iter().map(|vertex| vertex.get()) {
            self.keys[vertex] = self.keys[guide.representative(vertex)];
        }
        self.refiner.split_by_key(&mut self.partition, target, &self.keys);
        self.refiner.refine(&tree.graph, &mut self.partition, &mut (), meter)?;
        self.plant(walk).map(|()| true)
    }

    /// Gives a key to one vertex from each of up to `count` known orbits of the target cell. Tells whether two differ.
    pub fn root_values_differ(&mut self, walk: &mut Walk<'_, I>, count: usize) -> Result<bool> {
        let Walk { tree, guide, meter } = walk;
        let (target, invariant) = (self.site(tree, meter)?.target, tree.invariant.ok_or(Error::Internal)?);
        guide.stabilize(&[], meter)?;
        meter.scratch(&mut self.keys, self.partition.len())?;
        let members = self.partition.members(target).iter().map(|vertex| vertex.get());
        let (mut first, mut differ) = (None, false);
        for vertex in members.filter(|&vertex| guide.representative(vertex) == vertex).take(count) {
            self.keys[vertex] =
                invariant_word(self.evaluator.value(invariant, Child::of_root(&tree.graph, vertex), meter)?) | 1;
            differ |= *first.get_or_insert(self.keys[vertex]) != self.keys[vertex];
        }
        Ok(differ)
    }
}
