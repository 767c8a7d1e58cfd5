//! Which search runs when, and on which tree.
//!
//! The full tree costs more than most graphs need, so the first search is of the plain tree. Its answer stands if all
//! leaves are equivalent, as the rules say. It also stands if the full tree could not differ: where a target cell is
//! one orbit, all children get the same value.

use super::{
    Goal,
    breadth_first::BreadthFirst,
    budget::Budget,
    context::Context,
    depth_first::{ALL_LEVELS, DepthFirst},
};
use crate::{
    Result, VertexIndex,
    refine::invariant::{Choice, Invariants},
    rules::{PartsPolicy, Tree},
};

/// The vertices whose values are looked at before deciding whether to seek the group first.
const ROOT_SAMPLE: usize = 24;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Unplanted,
    /// The plain tree has yet to be tried.
    Plain,
    /// It did not suffice, and the invariant is prepared.
    Full,
    /// The same, and the invariant has had its say on the root.
    RootSplit,
}

#[derive(Default)]
pub(super) struct Strategy<I> {
    depth_first: DepthFirst<I>,
    breadth_first: BreadthFirst<I>,
    /// The invariant that suits the graph, for as long as it has a part to play.
    choice: Option<Choice>,
    invariants: Invariants<I>,
    stage: Stage,
}

impl<I: VertexIndex> Strategy<I> {
    /// Forgets the last graph.
    pub fn reset(&mut self) {
        self.stage = Stage::Unplanted;
    }

    /// `cx` must be on the plain tree.
    pub fn run(&mut self, cx: &mut Context<'_, I>) -> Result<()> {
        if self.stage == Stage::Unplanted {
            cx.state.screening.reset();
            cx.walk(|walker, walk| walker.plant(walk))?;
            (self.choice, self.stage) =
                (cx.state.walker.choose(&cx.tree, cx.tree.rules.invariants, cx.meter)?, Stage::Plain);
        }
        cx.state.walker.return_to(0);
        // Values that only split the root are so cheap that a sample comes before any search.
        while let Some(Choice { rule, .. }) = self.choice.filter(|choice| choice.rule.levels == 0) {
            if !self.prepare(cx)? {
                continue;
            }
            let valued = Tree { invariant: Some(&self.invariants), ..cx.tree };
            if !root_values_differ(&mut cx.with(valued, cx.goal))? {
                let transitive_levels = self.search_plain(cx)?;
                if self.stands(transitive_levels, cx) {
                    return Ok(());
                }
            }
            let split = split_root(&mut cx.with(Tree { invariant: Some(&self.invariants), ..cx.tree }, cx.goal))?;
            self.choice = cx.state.walker.choose(&cx.tree, if split { rule.next } else { &[] }, cx.meter)?;
        }
        if cx.state.walker.partition.is_discrete() {
            return cx.adopt();
        }
        let mut group_known = false;
        if self.stage == Stage::Plain {
            let transitive_levels = self.search_plain(cx)?;
            // The graph may lack the invariant's structure, and then that has nothing to change.
            if self.stands(transitive_levels, cx) || !self.prepare(cx)? && self.stands(transitive_levels, cx) {
                return Ok(());
            }
            (self.stage, group_known) = (Stage::Full, transitive_levels.is_some());
        }
        self.search_full(cx, group_known)
    }

    /// Prepares the chosen invariant, or drops it and returns `false` if the graph lacks its structure.
    fn prepare(&mut self, cx: &mut Context<'_, I>) -> Result<bool> {
        let (walker, Some(choice)) = (&mut cx.state.walker, self.choice) else { return Ok(false) };
        let fits = self.invariants.prepare(choice.rule, &walker.site(&cx.tree, cx.meter)?, cx.meter)?;
        self.choice = fits.then_some(choice);
        cx.state.screening.reset();
        walker.evaluator.reset(walker.partition.len(), cx.meter).map(|()| fits)
    }

    /// Returns what [`DepthFirst::run`] does.
    fn search_plain(&mut self, cx: &mut Context<'_, I>) -> Result<Option<usize>> {
        let budget = match self.choice {
            Some(choice) => Budget { fixed: choice.price, factor: 0, restarts: 0 },
            None if cx.tree.rules.reductions.is_some() => long_budget(cx),
            None => Budget { fixed: 0, factor: 2, restarts: 0 },
        };
        let parts = if cx.goal == Goal::Form { PartsPolicy::Watch } else { PartsPolicy::Ignore };
        cx.state.walker.saw_parts = false;
        self.depth_first.run(&mut cx.with(Tree { parts, ..cx.tree }, cx.goal), budget)
    }

    /// Whether the plain search has given the answer.
    fn stands(&self, transitive_levels: Option<usize>, cx: &Context<'_, I>) -> bool {
        let valued_levels = self.choice.map_or(0, |choice| choice.rule.levels.max(1));
        transitive_levels.is_some_and(|levels| {
            cx.goal == Goal::Group || levels == ALL_LEVELS || !cx.state.walker.saw_parts && levels >= valued_levels
        })
    }

    fn search_full(&mut self, cx: &mut Context<'_, I>, group_known: bool) -> Result<()> {
        let Self { depth_first, breadth_first, choice, invariants, stage } = self;
        let tree = Tree { parts: PartsPolicy::Solve, invariant: choice.map(|_| &*invariants), ..cx.tree };
        let cx = &mut cx.with(tree, cx.goal);
        if let Some(Choice { rule, price }) = choice.filter(|_| *stage == Stage::Full) {
            // The group first: with it in hand, the form needs one value for each orbit. But cheap values that
            // differ from the start are better spent on splitting the root.
            let splits_first = rule.splits_root && root_values_differ(cx)?;
            if !group_known && !splits_first {
                // Below a few nodes an invariant is blind: their children all tie, and are not equivalent. A first
                // path through one costs a hundred times the usual, so it is better left early for another.
                let budget = Budget { fixed: 16 * size(cx) + 8 * price, factor: 4, restarts: 3 };
                if depth_first.run(&mut cx.with(tree, Goal::Group), budget)?.is_some() && cx.goal == Goal::Group {
                    return Ok(());
                }
            }
            *stage = Stage::RootSplit;
            if rule.splits_root && split_root(cx)? && cx.state.walker.partition.is_discrete() {
                return cx.adopt();
            }
            if splits_first && depth_first.run(cx, long_budget(cx))?.is_some() {
                return Ok(());
            }
        }
        if !breadth_first.run(cx)? {
            depth_first.run(cx, Budget::ENDLESS)?;
        }
        Ok(())
    }
}

fn root_values_differ<I: VertexIndex>(cx: &mut Context<'_, I>) -> Result<bool> {
    cx.walk(|walker, walk| walker.root_values_differ(walk, ROOT_SAMPLE))
}

fn split_root<I: VertexIndex>(cx: &mut Context<'_, I>) -> Result<bool> {
    cx.walk(|walker, walk| walker.split_root(walk))
}

/// The group needs no best child, so less of its depth-first search is in vain.
fn long_budget<I: VertexIndex>(cx: &Context<'_, I>) -> Budget {
    Budget { fixed: size(cx) * if cx.goal == Goal::Group { 1024 } else { 64 }, factor: 16, restarts: 0 }
}

fn size<I: VertexIndex>(cx: &Context<'_, I>) -> u64 {
    (cx.tree.graph.rows.targets.len() + cx.tree.graph.rows.vertex_count()) as u64
}
