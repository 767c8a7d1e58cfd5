//! Which search runs when, and on which tree.
//!
//! The full tree costs more than most graphs need, so the first search is of the plain tree. Its answer stands if all
//! leaves are equivalent, as the rules say. It also stands if the full tree could not differ: where a target cell is
//! one orbit, all children get the same value.

use super::{
    Goal,
    budget::Budget,
    context::{Context, State},
    depth_first::ALL_LEVELS,
    lane::Lane,
    sweeping::Sweeping,
};
use crate::{
    Result, VertexIndex,
    optional::{HAS_LATEST, Optional},
    refine::invariant::{Choice, Invariants},
    rules::{PartsPolicy, Tree, Walker, latest::LATEST},
};

/// The most vertices whose values are looked at before deciding whether to seek the group first.
const ROOT_SAMPLE: usize = 24;

/// Each level of a breadth-first search replays the paths above it, which is expensive from this depth on.
const DEEP_PATH: usize = 12;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Unswept,
    /// The sweep tree has given the answer.
    Swept,
    /// It has not, and the other trees are yet to be planted.
    Unplanted,
    /// The plain tree may yet give the answer.
    Plain,
    /// All its leaves are equivalent, so the best leaf is canonical.
    Equivalent,
    /// It cannot give the answer, and the invariant is prepared.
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
    pub lane: Lane<I>,
    /// The invariant that suits the graph, for as long as it has a part to play.
    choice: Option<Choice>,
    invariants: Invariants<I>,
    sweeping: Optional<Sweeping<I>>,
    stage: Stage,
}

impl<I: VertexIndex> Strategy<I> {
    /// Forgets the last graph.
    pub fn reset(&mut self) {
        self.stage = Stage::Unswept;
    }

    /// `cx` must be on the plain tree. A search for the form may follow one for the group, and goes on where that ended.
    pub fn run(&mut self, cx: &mut Context<'_, I>) -> Result<()> {
        self.sweep_first(cx)?;
        if self.stage == Stage::Unplanted {
            cx.state.screening.reset();
            cx.state.best.leaf.path.clear();
            // The 2-dim refinement takes a refinement for each orbit, from the root on.
            if cx.tree.rules.two_dim.is_some() {
                borrow_group(cx)?;
            }
            cx.walk(Walker::plant)?;
            (self.choice, self.stage) = (cx.state.walker.first_choice(&cx.tree, cx.meter)?, Stage::Plain);
        }
        let mut plain = Plain::Unfinished(None);
        while self.stage == Stage::Plain {
            if self.try_next_invariant(cx, &mut plain)? {
                return Ok(());
            }
        }
        let State { walker, best, .. } = &mut *cx.state;
        match self.stage {
            Stage::Swept if cx.goal == Goal::Form => {
                self.sweeping.get_mut()?.tree.order(&walker.partition, &mut best.leaf.order, cx.meter)
            }
            Stage::Swept | Stage::Equivalent => Ok(()),
            _ => self.search_full(cx, matches!(plain, Plain::Finished(_))),
        }
    }

    /// Searches the sweep tree of the root, unless that was done before. Tells whether it gives the answer.
    pub fn sweep_first(&mut self, cx: &mut Context<'_, I>) -> Result<bool> {
        if self.stage == Stage::Unswept {
            self.stage = Stage::Unplanted;
            self.sweep(cx, false)?;
        }
        Ok(self.stage == Stage::Swept)
    }

    /// Searches the sweep tree below the root's largest cell, or below what its target is narrowed to.
    fn sweep(&mut self, cx: &mut Context<'_, I>, is_narrowed: bool) -> Result<bool> {
        let State { walker, known, best, .. } = &mut *cx.state;
        let root = (cx.tree.graph.rows, &walker.partition);
        let Some(rule) = cx.tree.rules.sweeps_at(root) else { return Ok(false) };
        let children = if is_narrowed { &walker.balls.get()?.left } else { rule.children(root.1) };
        if self.sweeping.get_mut()?.run((rule, root, children), (known, best), cx.meter)? {
            self.stage = Stage::Swept;
        }
        Ok(self.stage == Stage::Swept)
    }

    /// Searches the plain tree, and tells whether that gives the answer. Otherwise the chosen invariant splits the root and
    /// makes way for the next, or the full tree takes it.
    fn try_next_invariant(&mut self, cx: &mut Context<'_, I>, plain: &mut Plain) -> Result<bool> {
        cx.state.walker.return_to(0);
        if cx.state.walker.partition.is_discrete() {
            return cx.adopt().map(|()| true);
        }
        let is_local = self.choice.is_some_and(|choice| choice.rule.is_local()) && self.prepare(cx)?;
        if !(is_local && root_values_differ(&mut cx.with(self.valued(cx.tree), cx.goal))?) {
            *plain = self.search_plain(cx, *plain)?;
            if matches!(plain, Plain::Finished(ALL_LEVELS)) {
                self.stage = Stage::Equivalent;
            }
            if self.stands(*plain, cx)? {
                return Ok(true);
            }
        }
        let fits = is_local || self.prepare(cx)?;
        let Some(last) = self.choice.filter(|last| !fits || last.rule.levels == 0) else {
            self.stage = Stage::Full;
            return Ok(false);
        };
        if fits && is_local && cx.walk(Walker::narrow_root)? && self.sweep(cx, true)? {
            return Ok(false);
        }
        let split = fits && cx.with(self.valued(cx.tree), cx.goal).walk(Walker::split_root)?;
        if !(split && self.sweep(cx, false)?) {
            self.choice = cx.state.walker.next_choice(&cx.tree, last, split, cx.meter)?;
            *plain = if split { Plain::Unfinished(None) } else { *plain };
        }
        Ok(false)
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
            _ if cx.state.walker.root_looks_linear => Budget { fixed: cx.size(), factor: 2 },
            // Where invariants fall through, most graphs meet one that tells nothing apart.
            Some(Choice { rule, price, .. }) if rule.is_general() => Budget { fixed: price, factor: 2 },
            Some(Choice { price, .. }) => Budget { fixed: price, factor: 0 },
            None if cx.tree.rules.reductions.is_some() => long_budget(cx),
            None => Budget::BRIEF,
        };
        if !matches!(before, Plain::Unfinished(spent) if spent.is_none_or(|spent| spent < budget.fixed / 4)) {
            return Ok(before);
        }
        let parts = if cx.goal == Goal::Form { PartsPolicy::Watch } else { PartsPolicy::Ignore };
        cx.state.walker.saw_difference = false;
        let outcome = self.lane.depth_first.run(&mut cx.with(Tree { parts, ..cx.tree }, cx.goal), budget)?;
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
        let Self { lane, choice, invariants, stage, .. } = self;
        cx.state.walker.return_to(0);
        if !group_known && choice.is_none() && cx.tree.rules.reductions.is_some() {
            borrow_group(cx)?;
        }
        let tree = Tree { parts: PartsPolicy::Solve, invariant: choice.map(|_| &*invariants), ..cx.tree };
        let cx = &mut cx.with(tree, cx.goal);
        cx.replant()?;
        if cx.state.walker.partition.is_discrete() {
            return cx.adopt();
        }
        // Where the plain tree was easy to search depth first, it may be too deep to search breadth first.
        let is_deep = tree.rules.version > 1 && cx.state.best.leaf.path.len() >= DEEP_PATH;
        let mut suits_depth_first = group_known || choice.is_none() && (is_deep || cx.state.walker.root_looks_linear);
        if let Some(Choice { rule, price, .. }) = choice.filter(|_| *stage == Stage::Full) {
            // The group first: with it in hand, the form needs one value for each orbit. But cheap values that
            // differ from the start are better spent on splitting the root.
            let splits_first = rule.splits_root && price < 3 * cx.size() && root_values_differ(cx)?;
            if !group_known && !splits_first {
                let budget = Budget { fixed: 16 * cx.size() + 8 * price, factor: 4 };
                group_known = lane.depth_first.run(&mut cx.with(tree, Goal::Group), budget)?.is_some();
                if group_known && cx.goal == Goal::Group {
                    return Ok(());
                }
            }
            *stage = Stage::RootSplit;
            let split = rule.splits_root && cx.walk(Walker::split_root)?;
            if split && cx.state.walker.partition.is_discrete() {
                return cx.adopt();
            }
            suits_depth_first |= splits_first || split;
        }
        lane.start(cx, suits_depth_first.then(|| long_budget(cx)));
        lane.resume(cx, u64::MAX).map(drop)
    }
}

/// Whether a sample of the root's values tells vertices apart.
fn root_values_differ<I: VertexIndex>(cx: &mut Context<'_, I>) -> Result<bool> {
    cx.walk(|walker, walk| walker.root_values_differ(walk, (walker.partition.len() / 16).clamp(6, ROOT_SAMPLE)))
}

/// The group needs no best child, so less of its depth-first search is in vain.
fn long_budget<I: VertexIndex>(cx: &Context<'_, I>) -> Budget {
    let (fixed, factor) = match cx.goal {
        _ if cx.is_shallow() => (64, 6),
        Goal::Form | Goal::Both => (64, 16),
        Goal::Group => (1024, 16),
    };
    Budget { fixed: fixed * cx.size(), factor }
}

/// Finds the group of the walker's node by the latest rules, so that the search for a frozen form need not.
/// That takes memory which the form can do without.
fn borrow_group<I: VertexIndex>(cx: &mut Context<'_, I>) -> Result<()> {
    let is_wanted = HAS_LATEST
        && cx.goal == Goal::Form
        && cx.tree.rules.version < LATEST.version
        && cx.options.max_bytes == usize::MAX;
    let Some(parts) = cx.parts.as_mut().filter(|_| is_wanted) else { return Ok(()) };
    let (State { walker, known, .. }, tree) = (&mut *cx.state, &Tree { rules: &LATEST, ..cx.tree });
    known.add_all(
        tree.graph.rows,
        parts.solve((&walker.partition, tree, Goal::Group, cx.options), cx.meter)?.1,
        cx.meter,
    )
}
