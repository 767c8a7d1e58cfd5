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
    race,
};
use crate::{
    Result, VertexIndex,
    refine::invariant::{Choice, Invariants, Kind},
    rules::{PartsPolicy, Tree},
};

/// The most vertices whose values are looked at before deciding whether to seek the group first.
const ROOT_SAMPLE: usize = 24;

/// This many values at the root cost no more than a search for the group may waste.
const FEW_VALUES: usize = 100;

/// Each level of a breadth-first search replays the paths above it, which is expensive from this depth on.
const DEEP_PATH: usize = 12;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Unplanted,
    /// The plain tree may yet give the answer.
    Plain,
    /// It cannot, and the invariant is prepared.
    Full,
    /// The same, and the invariant has been tried on the root.
    RootSplit,
}

/// What the search of the plain tree below the present root has come to.
#[derive(Clone, Copy)]
enum Plain {
    /// It gave up after wasting this much, or has not run.
    Unfinished(Option<u64>),
    /// The best path's target cell is one orbit on this many leading levels.
    Finished(usize),
}

#[derive(Default)]
pub(super) struct Strategy<I> {
    depth_first: DepthFirst<I>,
    breadth_first: BreadthFirst<I>,
    /// The invariant that suits the graph, for as long as it has a part to play.
    choice: Option<Choice>,
    invariants: Invariants<I>,
    stage: Stage,
    /// Whether a search has shown that all leaves of the plain tree are equivalent, so that its leaf is canonical.
    has_form: bool,
}

impl<I: VertexIndex> Strategy<I> {
    /// Forgets the last graph.
    pub fn reset(&mut self) {
        (self.stage, self.has_form) = (Stage::Unplanted, false);
    }

    /// `cx` must be on the plain tree.
    pub fn run(&mut self, cx: &mut Context<'_, I>) -> Result<()> {
        if self.has_form && cx.goal == Goal::Form {
            return Ok(());
        }
        if self.stage == Stage::Unplanted {
            cx.state.screening.reset();
            cx.state.best.leaf.path.clear();
            // The 2-dim refinement takes a refinement for each orbit, from the root on.
            if cx.tree.rules.two_dim.is_some() {
                race::borrow_group(cx)?;
            }
            cx.walk(|walker, walk| walker.plant(walk))?;
            (self.choice, self.stage) = (cx.state.walker.first_choice(&cx.tree, cx.meter)?, Stage::Plain);
        }
        let mut plain = Plain::Unfinished(None);
        cx.state.walker.return_to(0);
        while self.stage == Stage::Plain && !cx.state.walker.partition.is_discrete() {
            // Some values are so cheap that a sample comes before any search.
            let is_sampled = |choice: Choice| matches!(choice.rule.kind, Kind::Distances(_));
            let fits = if self.choice.is_some_and(is_sampled) { Some(self.prepare(cx)?) } else { None };
            if fits != Some(true) || !root_values_differ(&mut cx.with(self.valued(cx.tree), cx.goal))? {
                plain = self.search_plain(cx, plain)?;
                if self.stands(plain, cx)? {
                    self.has_form = matches!(plain, Plain::Finished(ALL_LEVELS));
                    return Ok(());
                }
            }
            // What can only split a target cell that is one orbit need not even be prepared.
            let is_idle =
                |Choice { rule, .. }| rule.levels == 0 && !rule.has_domain && matches!(plain, Plain::Finished(1..));
            let fits = !self.choice.is_some_and(is_idle) && fits.map_or_else(|| self.prepare(cx), Ok)?;
            match self.choice {
                Some(last) if !fits || last.rule.levels == 0 => {
                    let split = fits && split_root(&mut cx.with(self.valued(cx.tree), cx.goal))?;
                    self.choice = cx.state.walker.next_choice(&cx.tree, last, split, cx.meter)?;
                    plain = if split { Plain::Unfinished(None) } else { plain };
                }
                _ => self.stage = Stage::Full,
            }
        }
        if cx.state.walker.partition.is_discrete() {
            return cx.adopt();
        }
        if cx.goal == Goal::Group && self.plain_levels_are_cheaper(cx)? && self.breadth_first.run(cx)? {
            return Ok(());
        }
        // The plain search for the form may have yielded to the full tree long before its budget was spent.
        let group_known = match (plain, self.choice) {
            (Plain::Unfinished(Some(fixed)), Some(_)) if cx.goal == Goal::Form && cx.state.walker.saw_difference => {
                self.depth_first
                    .run(&mut cx.with(cx.tree, Goal::Group), Budget { fixed, factor: 0, restarts: 0 })?
                    .is_some()
            }
            _ => matches!(plain, Plain::Finished(_)),
        };
        if !group_known && self.choice.is_none() && cx.tree.rules.reductions.is_some() {
            cx.state.walker.return_to(0);
            race::borrow_group(cx)?;
        }
        self.search_full(cx, group_known)
    }

    /// Whether the plain tree has two levels, whose breadth-first search costs less than a search with the invariant may waste.
    fn plain_levels_are_cheaper(&self, cx: &mut Context<'_, I>) -> Result<bool> {
        let has_two_levels = (1..=2).contains(&cx.state.best.leaf.path.len());
        let Some(choice) = self.choice.filter(|_| has_two_levels) else { return Ok(false) };
        cx.state.walker.return_to(0);
        let target = cx.target()?;
        Ok((cx.state.walker.partition.size(target) as u64).saturating_mul(cx.size()) <= waste_with(choice, cx))
    }

    fn valued<'a>(&'a self, plain: Tree<'a, I>) -> Tree<'a, I> {
        Tree { invariant: Some(&self.invariants), ..plain }
    }

    /// Prepares the chosen invariant, and tells whether the graph has its structure.
    fn prepare(&mut self, cx: &mut Context<'_, I>) -> Result<bool> {
        let (walker, Some(choice)) = (&mut cx.state.walker, self.choice) else { return Ok(false) };
        cx.state.screening.reset();
        walker.evaluator.reset(walker.partition.len(), cx.meter)?;
        self.invariants.prepare(choice.rule, &walker.site(&cx.tree, cx.meter)?, cx.meter)
    }

    /// Searches the plain tree for as long as the next invariant would cost, unless that was done before.
    fn search_plain(&mut self, cx: &mut Context<'_, I>, before: Plain) -> Result<Plain> {
        let budget = match self.choice {
            _ if cx.state.walker.root_looks_linear => Budget { fixed: cx.size(), factor: 2, restarts: 0 },
            // Where invariants fall through, most graphs meet one that tells nothing apart.
            Some(Choice { rule, price, .. }) if rule.is_general() => Budget { fixed: price, factor: 2, restarts: 0 },
            Some(Choice { price, .. }) => Budget { fixed: price, factor: 0, restarts: 0 },
            None if cx.tree.rules.reductions.is_some() => long_budget(cx),
            None => Budget { fixed: 0, factor: 2, restarts: 0 },
        };
        if !matches!(before, Plain::Unfinished(spent) if spent.is_none_or(|spent| spent < budget.fixed / 4)) {
            return Ok(before);
        }
        if cx.goal == Goal::Group
            && self.choice.is_none()
            && cx.tree.rules.version > 1
            && !cx.state.walker.root_looks_linear
        {
            let found = race::run(&mut self.depth_first, cx)?;
            return Ok(found.map_or(Plain::Unfinished(Some(u64::MAX)), Plain::Finished));
        }
        let parts = if cx.goal == Goal::Form { PartsPolicy::Watch } else { PartsPolicy::Ignore };
        cx.state.walker.saw_difference = false;
        let outcome = self.depth_first.run(&mut cx.with(Tree { parts, ..cx.tree }, cx.goal), budget)?;
        Ok(outcome.map_or(Plain::Unfinished(Some(budget.fixed)), Plain::Finished))
    }

    /// Whether the plain search has given the answer, whatever invariants are still to come.
    fn stands(&self, plain: Plain, cx: &mut Context<'_, I>) -> Result<bool> {
        let Plain::Finished(levels) = plain else { return Ok(false) };
        if cx.goal == Goal::Group || levels == ALL_LEVELS {
            return Ok(true);
        }
        let changes_nothing =
            |Choice { rule, .. }| !rule.falls_through && !rule.has_domain && levels >= rule.levels.max(1);
        let walker = &mut cx.state.walker;
        Ok(!walker.saw_difference
            && self.choice.is_none_or(changes_nothing)
            && !walker.root_is_linear(&cx.tree, cx.meter)?)
    }

    fn search_full(&mut self, cx: &mut Context<'_, I>, mut group_known: bool) -> Result<()> {
        let Self { depth_first, breadth_first, choice, invariants, stage, .. } = self;
        let tree = Tree { parts: PartsPolicy::Solve, invariant: choice.map(|_| &*invariants), ..cx.tree };
        let cx = &mut cx.with(tree, cx.goal);
        let is_deep = |cx: &Context<'_, I>| tree.rules.version > 1 && cx.state.best.leaf.path.len() >= DEEP_PATH;
        cx.replant()?;
        if cx.state.walker.partition.is_discrete() {
            return cx.adopt();
        }
        // Where the plain tree was easy to search depth first, it may be too deep to search breadth first.
        let mut suits_depth_first =
            group_known || choice.is_none() && (is_deep(cx) || cx.state.walker.root_looks_linear);
        if let Some(chosen @ Choice { rule, price, .. }) = choice.filter(|_| *stage == Stage::Full) {
            // The group first: with it in hand, the form needs one value for each orbit. But cheap values that
            // differ from the start are better spent on splitting the root. And where the root's children are
            // leaves, each of the two searches would refine them all.
            let splits_first = cx.goal == Goal::Form && cx.state.best.leaf.path.len() == 1
                || rule.splits_root
                    && (price < 2 * cx.size() || cx.state.walker.valued_count(&tree, cx.meter)? <= FEW_VALUES)
                    && root_values_differ(cx)?;
            if !group_known && !splits_first {
                // Below a few nodes an invariant tells nothing: their children all tie, and are not equivalent. A first
                // path through one costs a hundred times the usual, so it is better left early for another.
                // In a small graph it costs less, and such nodes are the rule. The last resort fails everywhere or nowhere.
                let is_last_resort = rule.is_general() && !rule.falls_through;
                let restarts =
                    if is_last_resort { 0 } else { (cx.state.walker.partition.len() / 64).clamp(1, 3) as u8 };
                let budget = Budget { fixed: waste_with(chosen, cx), factor: 4, restarts };
                group_known = depth_first.run(&mut cx.with(tree, Goal::Group), budget)?.is_some();
                if group_known && cx.goal == Goal::Group {
                    return Ok(());
                }
            }
            *stage = Stage::RootSplit;
            let split = rule.splits_root && split_root(cx)?;
            if split && cx.state.walker.partition.is_discrete() {
                return cx.adopt();
            }
            suits_depth_first |= splits_first || split || group_known && is_deep(cx);
            // An invariant that has neither found the group nor split the root may be of no use at all.
            if !group_known
                && !suits_depth_first
                && rule.is_general()
                && !cx.is_shallow()
                && race::run(depth_first, cx)?.is_some()
                && cx.goal == Goal::Group
            {
                return Ok(());
            }
        }
        if suits_depth_first && depth_first.run(cx, long_budget(cx))?.is_some() {
            return Ok(());
        }
        if !breadth_first.run(cx)? {
            depth_first.run(cx, Budget::ENDLESS)?;
        }
        Ok(())
    }
}

fn root_values_differ<I: VertexIndex>(cx: &mut Context<'_, I>) -> Result<bool> {
    cx.walk(|walker, walk| walker.root_values_differ(walk, (walker.partition.len() / 16).clamp(6, ROOT_SAMPLE)))
}

fn split_root<I: VertexIndex>(cx: &mut Context<'_, I>) -> Result<bool> {
    cx.walk(|walker, walk| walker.split_root(walk))
}

/// The work that a search for the group with an invariant may waste.
fn waste_with<I: VertexIndex>(choice: Choice, cx: &Context<'_, I>) -> u64 {
    16 * cx.size() + 8 * choice.price
}

/// The group needs no best child, so less of its depth-first search is in vain.
fn long_budget<I: VertexIndex>(cx: &Context<'_, I>) -> Budget {
    let (fixed, factor) = match cx.goal {
        _ if cx.is_shallow() => (64, 6),
        Goal::Form | Goal::Both => (64, 16),
        Goal::Group => (1024, 16),
    };
    Budget { fixed: fixed * cx.size(), factor, restarts: 0 }
}
