//! The group shows no tree, so it may be sought in any: several target rules take turns, under growing budgets.

use super::{
    Goal,
    budget::Budget,
    context::{Context, State},
    depth_first::DepthFirst,
};
use crate::{
    Result, VertexIndex,
    optional::HAS_LATEST,
    refine::{large_first::LargeFirst, target},
    rules::{Rules, Tree, latest::LATEST},
};

/// The work that each rule may waste in each round: for each vertex and edge, and for each unit of useful work.
const ROUNDS: [(u64, u64); 2] = [(4, 4), (64, 8)];

/// Answers as [`DepthFirst::run`] does, with no levels if another tree gave the group. Each rule keeps the automorphisms that the others have found. A shallow tree
/// gets one round only.
///
/// The scheme's rule is the first, so if all give up, its leaves are not all equivalent. The frozen rules have no race.
pub(super) fn run<I: VertexIndex>(depth_first: &mut DepthFirst<I>, cx: &mut Context<'_, I>) -> Result<Option<usize>> {
    let (own, mut found) = (cx.tree.rules.target, None);
    let (target::Rule::LargeFirst(LargeFirst { matched_up_to, .. }), true) = (own, HAS_LATEST) else { return Ok(None) };
    let targets = [own, target::Rule::Local { matched_up_to }, target::Rule::NestedLargest];
    let mut is_own_tree = cx.tree.invariant.is_none();
    for (turn, (&(fixed, factor), target)) in
        ROUNDS.iter().flat_map(|round| targets.map(|target| (round, target))).enumerate()
    {
        let rules = &Rules { target, ..*cx.tree.rules };
        let cx = &mut cx.with(Tree::plain(cx.tree.graph, rules), Goal::Group);
        is_own_tree &= turn == 0;
        if !is_own_tree {
            cx.replant()?;
        }
        found = depth_first.run(cx, Budget { fixed: fixed * cx.size(), factor, restarts: 0 })?;
        if found.is_some() || turn + 1 == targets.len() && cx.is_shallow() {
            break;
        }
    }
    if is_own_tree { Ok(found) } else { cx.replant().map(|()| found.and(Some(0))) }
}

/// Finds the group of the walker's node by the latest rules, so that the search for a frozen form need not.
/// That takes memory which the form can do without.
pub(super) fn borrow_group<I: VertexIndex>(cx: &mut Context<'_, I>) -> Result<()> {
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
