//! Which search runs when, and on which tree.
//!
//! In `auto` the tree has the graph's invariant, and solves parts apart unless all leaves of the plain tree are
//! equivalent. Both cost more than most graphs need, so the first search is of the plain tree. Its answer stands if
//! neither could have changed it: where a target cell is one orbit, all children get the same value.

use super::{
    Goal, breadth_first::BreadthFirst, depth_first::DepthFirst, explorer::Explorer, parts::Policy, patience::Patience,
    walker::Tree,
};
use crate::{
    Error, Scheme, VertexIndex,
    meter::Meter,
    refine::invariant::{Invariant, Kind},
};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    /// The plain tree has yet to be tried.
    #[default]
    Plain,
    /// It did not suffice, and the invariant is built.
    Full,
    /// The same, and the invariant has had its say on the root.
    Prepared,
}

#[derive(Default)]
pub(super) struct Strategy<I> {
    depth_first: DepthFirst<I>,
    breadth_first: BreadthFirst<I>,
    /// The invariant that suits the graph, for as long as it has a part to play.
    kind: Option<Kind>,
    invariant: Invariant<I>,
    stage: Stage,
}

impl<I: VertexIndex> Strategy<I> {
    /// Starts on a new graph, whose root is complete.
    pub fn plan(&mut self, explorer: &mut Explorer<I>, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<(), Error> {
        (self.kind, self.stage) = (None, Stage::Plain);
        if tree.scheme == Scheme::Auto && !explorer.walker.partition.is_discrete() {
            let target = explorer.walker.target(tree, meter)?;
            self.kind = Kind::suggest(tree.graph.rows, explorer.walker.partition.members(target));
        }
        Ok(())
    }

    pub fn run(
        &mut self,
        explorer: &mut Explorer<I>,
        tree: Tree<'_, I>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        explorer.walker.return_to(0);
        // Distances only split the root. They are so cheap that a sample comes before any search.
        while let Some(kind @ Kind::Distances { .. }) = self.kind {
            self.build(kind, explorer, &tree, meter)?;
            if !explorer.root_values_differ(&Tree { invariant: Some(&self.invariant), ..tree }, meter)? {
                let transitive_levels = self.search_plain(explorer, tree, goal, meter)?;
                if self.stands(transitive_levels, explorer, goal) {
                    return Ok(());
                }
            }
            self.kind = None;
            if explorer.split_root(&Tree { invariant: Some(&self.invariant), ..tree }, meter)?
                && !explorer.walker.partition.is_discrete()
            {
                let target = explorer.walker.target(&tree, meter)?;
                self.kind = kind.successor(tree.graph.rows, explorer.walker.partition.members(target));
            }
        }
        if explorer.walker.partition.is_discrete() {
            return explorer.adopt(&tree, goal, meter);
        }
        let mut group_known = false;
        if self.stage == Stage::Plain {
            let transitive_levels = self.search_plain(explorer, tree, goal, meter)?;
            if self.stands(transitive_levels, explorer, goal) {
                return Ok(());
            }
            if let Some(kind) = self.kind {
                self.build(kind, explorer, &tree, meter)?;
                // The graph may have lacked the structure, and then the invariant has nothing to change.
                if self.stands(transitive_levels, explorer, goal) {
                    return Ok(());
                }
            }
            (self.stage, group_known) = (Stage::Full, transitive_levels.is_some());
        }
        self.search_full(explorer, tree, goal, group_known, meter)
    }

    /// Prepares the invariant, or drops it if the graph lacks its structure.
    fn build(
        &mut self,
        kind: Kind,
        explorer: &mut Explorer<I>,
        tree: &Tree<'_, I>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        self.kind = self.invariant.build(kind, &tree.graph, meter)?.then_some(kind);
        explorer.walker.evaluator.reset(explorer.walker.partition.len(), meter)
    }

    /// Returns what [`DepthFirst::run`] does.
    fn search_plain(
        &mut self,
        explorer: &mut Explorer<I>,
        tree: Tree<'_, I>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Option<usize>, Error> {
        let patience = match self.kind {
            Some(kind) => Patience { fixed: kind.price(), factor: 0, restarts: 0 },
            None if tree.scheme == Scheme::Auto => steady(&tree, goal),
            None => Patience { fixed: 0, factor: 2, restarts: 0 },
        };
        let parts = if goal == Goal::Form { Policy::Watch } else { Policy::Ignore };
        explorer.parts.seen = false;
        self.depth_first.run(explorer, &Tree { parts, ..tree }, goal, patience, meter)
    }

    /// Whether the plain search has given the answer.
    fn stands(&self, transitive_levels: Option<usize>, explorer: &Explorer<I>, goal: Goal) -> bool {
        transitive_levels.is_some_and(|levels| {
            goal == Goal::Group
                || levels == usize::MAX
                || !explorer.parts.seen && levels >= self.kind.map_or(0, Kind::levels)
        })
    }

    fn search_full(
        &mut self,
        explorer: &mut Explorer<I>,
        tree: Tree<'_, I>,
        goal: Goal,
        group_known: bool,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Self { depth_first, breadth_first, kind, invariant, stage } = self;
        let tree = &Tree { parts: Policy::Solve, invariant: kind.map(|_| &*invariant), ..tree };
        if let Some(kind) = kind.filter(|_| *stage == Stage::Full) {
            // The group first: with it in hand, the form needs one value for each orbit. But cheap values that
            // differ from the start are better spent on splitting the root.
            let splits_first = kind.splits_root() && explorer.root_values_differ(tree, meter)?;
            if !group_known && !splits_first {
                let done = depth_first.run(explorer, tree, Goal::Group, restless(tree, kind), meter)?.is_some();
                if done && goal == Goal::Group {
                    return Ok(());
                }
            }
            *stage = Stage::Prepared;
            if kind.splits_root() {
                explorer.split_root(tree, meter)?;
                if explorer.walker.partition.is_discrete() {
                    return explorer.adopt(tree, goal, meter);
                }
            }
            if splits_first && depth_first.run(explorer, tree, goal, steady(tree, goal), meter)?.is_some() {
                return Ok(());
            }
        }
        if !breadth_first.run(explorer, tree, goal, meter)? {
            depth_first.run(explorer, tree, goal, Patience::ENDLESS, meter)?;
        }
        Ok(())
    }
}

/// The group needs no best child, so less of its depth-first search is in vain.
fn steady<I: VertexIndex>(tree: &Tree<'_, I>, goal: Goal) -> Patience {
    Patience { fixed: size(tree) * if goal == Goal::Group { 1024 } else { 64 }, factor: 16, restarts: 0 }
}

/// Below a few nodes an invariant is blind: their children all tie, and are not equivalent. A first path through
/// one costs a hundred times the usual, so it is better left early for another.
fn restless<I: VertexIndex>(tree: &Tree<'_, I>, kind: Kind) -> Patience {
    Patience { fixed: 16 * size(tree) + 8 * kind.price(), factor: 4, restarts: 3 }
}

fn size<I: VertexIndex>(tree: &Tree<'_, I>) -> u64 {
    (tree.graph.rows.targets.len() + tree.graph.rows.vertex_count()) as u64
}
