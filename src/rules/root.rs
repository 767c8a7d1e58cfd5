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
            self.refiner.begin_near_open_cells(rows, &self.partition, meter)?;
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

    /// The first of the rules' invariants that suits the root.
    pub fn first_choice(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<Option<Choice>> {
        self.choose(tree, tree.rules.invariants, meter)
    }

    /// The invariant that follows one whose structure the graph lacks, or that has no levels and may have split the root.
    pub fn next_choice(
        &mut self,
        tree: &Tree<'_, I>,
        last: Choice,
        split: bool,
        meter: &mut Meter,
    ) -> Result<Option<Choice>> {
        let rest = if last.rule.falls_through { last.rest } else { &[] };
        match self.choose(tree, if split { last.rule.next } else { &[] }, meter)? {
            Some(next) => Ok(Some(Choice { rest, ..next })),
            None => self.choose(tree, rest, meter),
        }
    }

    fn choose(&mut self, tree: &Tree<'_, I>, list: invariant::List, meter: &mut Meter) -> Result<Option<Choice>> {
        self.return_to(0);
        if list.is_empty() || self.partition.is_discrete() {
            return Ok(None);
        }
        Ok(Choice::among(list, &self.site(tree, meter)?))
    }

    /// Narrows the root's target down by balls, for the sweep tree. Tells whether that has left some of it out.
    pub fn narrow_root(&mut self, Walk { tree, guide, meter }: &mut Walk<'_, I>) -> Result<bool> {
        let (target, rows) = (self.site(tree, meter)?.target, tree.graph.rows);
        let Some(rule) = tree.rules.sweeps_at((rows, &self.partition)) else { return Ok(false) };
        guide.stabilize(&[], meter)?;
        let representative = &mut |vertex| guide.representative(vertex);
        self.balls.get_mut()?.narrow(&rule.narrowing, rows, self.partition.members(target), representative, meter)
    }

    /// Splits the root by the invariant's values, and plants the refined partition as the root. Tells whether it split.
    pub fn split_root(&mut self, walk: &mut Walk<'_, I>) -> Result<bool> {
        if !self.root_values_differ(walk, usize::MAX)? {
            return Ok(false);
        }
        let (mut cell, target) = (0, self.target(walk.tree, walk.meter)?);
        while cell < self.partition.len() {
            let size = self.partition.size(cell);
            if self.is_valued(walk.tree, cell, target) {
                for vertex in self.partition.members(cell).iter().map(|vertex| vertex.get()) {
                    self.keys[vertex] = self.keys[walk.guide.representative(vertex)];
                }
                self.refiner.split_by_key(&mut self.partition, cell, &self.keys);
            }
            cell += size;
        }
        self.refiner.refine(&walk.tree.graph, &mut self.partition, &mut (), walk.meter)?;
        self.plant(walk).map(|()| true)
    }

    /// Gives a key to one vertex from each of up to `count` known orbits. Tells whether two in one cell differ.
    pub fn root_values_differ(&mut self, walk: &mut Walk<'_, I>, mut count: usize) -> Result<bool> {
        let Walk { tree, guide, meter } = walk;
        let (target, invariant) = (self.site(tree, meter)?.target, tree.invariant.ok_or(Error::Internal)?);
        guide.stabilize(&[], meter)?;
        meter.scratch(&mut self.keys, self.partition.len())?;
        let mut differ = false;
        for cell in self.partition.all_cells() {
            let members = if self.is_valued(tree, cell, target) { self.partition.members(cell) } else { &[] };
            let mut orbits = members.iter().map(|v| v.get()).filter(|&v| guide.representative(v) == v).take(count);
            // A cell that is one orbit needs no value.
            let (Some(first), second) = (orbits.next(), orbits.next()) else { continue };
            self.keys[first] = 1;
            for vertex in second.into_iter().flat_map(|second| [first, second]).chain(orbits) {
                let value = self.evaluator.value(invariant, Child::of_root(&tree.graph, vertex), meter)?;
                self.keys[vertex] = invariant_word(value) | 1;
                (differ, count) = (differ || self.keys[vertex] != self.keys[first], count - 1);
            }
        }
        Ok(differ)
    }

    /// Whether the tree's invariant splits this cell of the root.
    fn is_valued(&self, tree: &Tree<'_, I>, cell: usize, target: usize) -> bool {
        match tree.invariant.filter(|invariant| invariant.has_domain()) {
            Some(invariant) => {
                self.partition.size(cell) > 1 && invariant.is_in_domain(self.partition.order[cell].get())
            }
            None => cell == target,
        }
    }
}
