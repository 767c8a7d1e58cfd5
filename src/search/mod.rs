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
mod frontier;
mod known;
mod parts;
mod patience;
mod reference;
mod root_split;
mod two_dim;
mod walker;

use alloc::vec::Vec;

use self::{
    breadth_first::BreadthFirst, depth_first::DepthFirst, explorer::Explorer, parts::Policy, patience::Patience,
    walker::Tree,
};
use crate::{
    Error, Options, Scheme, VertexIndex,
    graph::{BitMatrix, Rows},
    group::{Generators, Order},
    meter::Meter,
    partition::Partition,
    refine::{
        Adjacency, HeadStart,
        invariant::{Invariant, Kind},
    },
    simd::Cpu,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The canonical leaf.
    Form,
    /// Generators and the order.
    Group,
}

/// Which tree is being searched.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    /// That of refinement alone.
    #[default]
    Plain,
    /// With the invariant, if it was built, and with parts solved apart.
    Full,
    /// The same, and the invariant has had its say on the root.
    Prepared,
}

#[derive(Default)]
pub(crate) struct Search<I> {
    explorer: Explorer<I>,
    depth_first: DepthFirst<I>,
    breadth_first: BreadthFirst<I>,
    /// The invariant that suits the graph.
    kind: Option<Kind>,
    stage: Stage,
    invariant: Invariant<I>,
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
        let Self { explorer, bits, flags, .. } = self;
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
        (self.kind, self.stage) = (None, Stage::Plain);
        if tree.scheme == Scheme::Auto && !explorer.walker.partition.is_discrete() {
            let target = explorer.walker.target(&tree, meter)?;
            self.kind = Kind::suggest(rows, explorer.walker.partition.members(target));
        }
        Ok(())
    }

    /// Searches below the planted root. A second search has the automorphisms of the first to prune with.
    ///
    /// In `auto`, the tree has the graph's invariant, and solves parts apart unless all leaves of the plain tree are
    /// equivalent. Both cost more than most graphs need, so the first search is of the plain tree. Its answer stands
    /// if neither could have changed it.
    pub fn run(&mut self, rows: Rows<'_, I>, goal: Goal, options: &Options, meter: &mut Meter) -> Result<(), Error> {
        let Self { explorer, depth_first, breadth_first, kind, stage, invariant, bits, .. } = self;
        let mut tree = Tree::new(rows, bits, options);
        explorer.walker.return_to(0);
        if explorer.walker.partition.is_discrete() {
            return explorer.adopt(&tree, goal, meter);
        }
        // The group needs no best child, so less of a depth-first search is in vain.
        let size = (rows.targets.len() + rows.vertex_count()) as u64;
        let steady = Patience { fixed: size * if goal == Goal::Group { 1024 } else { 64 }, factor: 16 };

        let mut group_known = false;
        if *stage == Stage::Plain {
            let patience = match kind {
                Some(kind) => Patience { fixed: kind.price(), factor: 0 },
                None if tree.scheme == Scheme::Auto => steady,
                None => Patience { fixed: 0, factor: 2 },
            };
            (tree.parts, explorer.parts.seen) =
                (if goal == Goal::Form { Policy::Watch } else { Policy::Ignore }, false);
            let transitive_levels = depth_first.run(explorer, &tree, goal, patience, meter)?;
            group_known = transitive_levels.is_some();
            if transitive_levels.is_some_and(|levels| goal == Goal::Group || levels == usize::MAX) {
                return Ok(());
            }
            // Where a target cell is one orbit, all children get the same value.
            let stands = |kind: Option<Kind>| {
                !explorer.parts.seen && transitive_levels.is_some_and(|levels| levels >= kind.map_or(0, Kind::levels))
            };
            if let Some(suggested) = kind.filter(|_| !stands(*kind)) {
                *kind = invariant.build(suggested, &tree.graph, meter)?.then_some(suggested);
            }
            if stands(*kind) {
                return Ok(());
            }
            *stage = Stage::Full;
            explorer.walker.evaluator.reset(rows.vertex_count(), meter)?;
        }

        tree.parts = Policy::Solve;
        tree.invariant = kind.map(|_| &*invariant);
        if let Some(kind) = kind.filter(|_| *stage == Stage::Full) {
            *stage = Stage::Prepared;
            let patience = Patience { fixed: steady.fixed + kind.price() * rows.vertex_count() as u64, ..steady };
            // The group first: with it in hand, the form needs one value for each orbit. But cheap values that
            // differ from the start are better spent on splitting the root.
            let splits_first = kind.splits_root() && explorer.root_values_differ(&tree, meter)?;
            if !group_known && !splits_first {
                let done = depth_first.run(explorer, &tree, Goal::Group, patience, meter)?.is_some();
                if done && goal == Goal::Group {
                    *stage = Stage::Full;
                    return Ok(());
                }
            }
            if kind.splits_root() {
                explorer.split_root(&tree, meter)?;
                if explorer.walker.partition.is_discrete() {
                    return explorer.adopt(&tree, goal, meter);
                }
            }
            if splits_first && depth_first.run(explorer, &tree, goal, patience, meter)?.is_some() {
                return Ok(());
            }
        }
        if !breadth_first.run(explorer, &tree, goal, meter)? {
            depth_first.run(explorer, &tree, goal, Patience::ENDLESS, meter)?;
        }
        Ok(())
    }
}
