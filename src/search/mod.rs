//! The search for the best leaf of the individualization-refinement tree, and for the automorphisms on the way.
//!
//! `walker` defines the tree and `trace` the order on its nodes. The canonical leaf has the best traces, and
//! among those the best labeled graph. All else here only gets there sooner, so the searches can replace one
//! another at any time and keep the automorphisms that were found.

mod breadth_first;
mod crew;
mod depth_first;
mod experiments;
mod explorer;
mod fork;
mod frontier;
mod known;
mod parts;
mod patience;
mod reference;
mod root_split;
mod strategy;
mod team;
mod two_dim;
mod walker;

use alloc::vec::Vec;

use self::{explorer::Explorer, strategy::Strategy, walker::Tree};
use crate::{
    Error, Options, VertexIndex,
    graph::{BitMatrix, Rows},
    group::{Generators, Order},
    meter::Meter,
    partition::Partition,
    refine::{Adjacency, HeadStart},
    simd::Cpu,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The canonical leaf.
    Form,
    /// Generators and the order.
    Group,
}

#[derive(Default)]
pub(crate) struct Search<I> {
    explorer: Explorer<I>,
    strategy: Strategy<I>,
    head_start: HeadStart,
    bits: BitMatrix,
    flags: Vec<u8>,
}

impl<I: VertexIndex> Search<I> {
    /// Starts from the vertices in cells of ascending key, which must already be equitable.
    pub fn set_root(&mut self, rows: Rows<'_, I>, key: impl Fn(usize) -> u64, meter: &mut Meter) -> Result<(), Error> {
        let walker = &mut self.explorer.walker;
        self.bits.clear();
        walker.partition.reset(rows.vertex_count(), key, meter)?;
        walker.refiner.reset(rows, meter)
    }

    /// Starts from the coarsest equitable partition that is finer than the cells of ascending key.
    pub fn refine_root(
        &mut self,
        rows: Rows<'_, I>,
        key: impl Fn(usize) -> u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        self.set_root(rows, key, meter)?;
        let walker = &mut self.explorer.walker;
        if self.head_start.split(rows, &mut walker.partition, meter)? {
            walker.refiner.begin_near_open_cells(rows, &walker.partition);
        } else {
            walker.refiner.begin(rows, &mut walker.partition);
        }
        let graph = Adjacency { rows, bits: &self.bits, cpu: Cpu::PORTABLE };
        walker.refiner.refine(&graph, &mut walker.partition, &mut (), meter).map(drop)
    }

    pub fn root(&self) -> &Partition<I> {
        &self.explorer.walker.partition
    }

    /// After a search for the form: the vertices in canonical order.
    pub fn canonical_order(&self) -> &[I] {
        &self.explorer.reference.order
    }

    /// After a search for the group: its generators and its order.
    pub fn group(&self) -> (&Generators<I>, &Order) {
        (&self.explorer.known.generators, &self.explorer.order)
    }

    /// Gets ready to search below the root. `keep_generators` is needed for the group.
    ///
    /// Each hint is the (vertex, image) pairs of a permutation that keeps the root's cells, and is used if it is an automorphism.
    pub fn plant(
        &mut self,
        rows: Rows<'_, I>,
        keep_generators: bool,
        hints: impl Iterator<Item: Iterator<Item = (I, I)>>,
        options: &Options,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Self { explorer, strategy, bits, flags, .. } = self;
        explorer.walker.plant(meter)?;
        explorer.crew.reset();
        explorer.known.reset(rows, keep_generators, options.seed, meter)?;
        for hint in hints {
            explorer.known.try_pairs(rows, hint, meter)?;
        }
        let (order, arcs) = (rows.vertex_count(), rows.targets.len());
        if !rows.is_labeled() && arcs / order.max(1) >= 16.max(order / 32) && bits.spare_room(order, meter)? {
            bits.load(rows, flags, meter)?;
        }
        let tree = Tree::new(rows, bits, options);
        explorer.complete(&tree, &mut (), meter)?;
        strategy.plan(explorer, &tree, meter)
    }

    /// Searches below the planted root. A second search has the automorphisms of the first to prune with.
    pub fn run(&mut self, rows: Rows<'_, I>, goal: Goal, options: &Options, meter: &mut Meter) -> Result<(), Error> {
        let Self { explorer, strategy, bits, .. } = self;
        strategy.run(explorer, Tree::new(rows, bits, options), goal, meter)
    }
}
