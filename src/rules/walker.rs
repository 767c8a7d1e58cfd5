//! The search tree of a set of rules, and a position in it.
//!
//! Nothing here knows of best leaves: this file defines the tree, and the searches only walk it.

use alloc::vec::Vec;
use core::{cmp::Reverse, iter, ops::Range};

use super::Rules;
use crate::{
    Error, Result, VertexIndex,
    meter::Meter,
    optional::{HAS_LATEST, Optional},
    partition::Partition,
    reduce::{
        linear::{Linear, Outcome},
        parity::Parity,
        parts::Parts,
    },
    refine::{
        Adjacency, Refiner,
        balls::Balls,
        head_start::HeadStart,
        invariant::{Child, Evaluator, Invariants},
        target::{self, History, Locality, latest_unfinished, nested_largest},
        two_dim::{self, Symmetries, TwoDim},
    },
    trace::{PARTS_WORD, Sink, closing_word, invariant_word},
};

/// All that shapes the tree below a given root.
#[derive(Clone, Copy)]
pub(crate) struct Tree<'a, I> {
    pub graph: Adjacency<'a, I>,
    pub rules: &'a Rules,
    /// Opens the traces of the first levels, if set.
    pub invariant: Option<&'a Invariants<I>>,
    pub parts: PartsPolicy,
}

/// What happens where a node falls apart or is nearly linear.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PartsPolicy {
    Ignore,
    /// Nothing, but [`Walker::saw_difference`] is set.
    Watch,
    Solve,
}

impl<'a, I: VertexIndex> Tree<'a, I> {
    pub fn plain(graph: Adjacency<'a, I>, rules: &'a Rules) -> Self {
        Self { graph, rules, invariant: None, parts: PartsPolicy::Ignore }
    }

    /// Whether the children of the nodes at this depth get an invariant's value.
    pub fn has_values_at(&self, depth: usize) -> bool {
        self.invariant.is_some_and(|invariant| depth < invariant.levels())
    }
}

/// What the tree asks of whoever walks it. How the answers are found does not change the tree.
pub(crate) trait Guide<I>: Symmetries<I> {
    /// A canonical order of the vertices that keeps the cells of a node that has fallen apart, or even scatters.
    fn order_parts(
        &mut self,
        tree: &Tree<'_, I>,
        node: &Partition<I>,
        scatters: bool,
        meter: &mut Meter,
    ) -> Result<&[I]>;
}

pub(crate) struct Walk<'a, I> {
    pub tree: &'a Tree<'a, I>,
    pub guide: &'a mut dyn Guide<I>,
    pub meter: &'a mut Meter<'a>,
}

/// How the last node entered went on to a leaf that stands for all the leaves below it.
#[derive(Clone, Copy, Default)]
pub(crate) enum ShortCut {
    #[default]
    None,
    /// Through a cell of this size that is one orbit.
    Cell(usize),
    Parity,
    Linear,
    /// By solving its parts apart.
    Parts {
        scatters: bool,
    },
}

/// A node of the present path.
#[derive(Clone, Copy, Default)]
struct Node<I> {
    first_split: I,
    older: I,
    target: I,
    /// 0 until the target is chosen.
    target_size: I,
    /// Whether it is nearly linear, as far as the rules ask.
    is_linear: bool,
}

#[derive(Default)]
pub(crate) struct Walker<I> {
    pub partition: Partition<I>,
    /// The vertices individualized on the way here.
    pub path: Vec<I>,
    pub evaluator: Evaluator<I>,
    pub short_cut: ShortCut,
    pub parity: Parity<I>,
    pub linear: Optional<Linear<I>>,
    /// Whether a node was watched that the full tree would treat differently.
    pub saw_difference: bool,
    /// Whether the sizes of the root's cells are those of a nearly linear node.
    pub root_looks_linear: bool,
    pub balls: Optional<Balls<I>>,
    pub(super) refiner: Refiner<I>,
    pub(super) head_start: HeadStart,
    /// By vertex, for splitting the root.
    pub(super) keys: Vec<u32>,
    /// The root, and a node for each vertex of the path.
    nodes: Vec<Node<I>>,
    locality: Locality<I>,
    two_dim: TwoDim<I>,
    parts: Parts<I>,
}

impl<I: VertexIndex> Walker<I> {
    /// Makes the present partition, which must be equitable, the root.
    pub fn plant(&mut self, walk: &mut Walk<'_, I>) -> Result<()> {
        walk.meter.room(&mut self.path, self.partition.len())?;
        self.nodes.clear();
        walk.meter.push(&mut self.nodes, Node::default())?;
        self.locality.reset(self.partition.len(), walk.meter)?;
        let (root, linear) = ((walk.tree.graph.rows, &self.partition), walk.tree.rules.linear.as_ref());
        self.root_looks_linear = HAS_LATEST && linear.is_some_and(|rule| rule.prime_of(root).is_some());
        // As a trait object, the sink needs no copy of the code for itself.
        self.complete(walk, &mut (&mut () as &mut dyn Sink)).map(drop)
    }

    /// Goes to another walker's node, to [`open`](Self::open) its children.
    pub fn copy_node(&mut self, tree: &Tree<'_, I>, other: &Self, meter: &mut Meter) -> Result<()> {
        self.refiner.reset(tree.graph.rows, meter)?;
        self.partition.assign(&other.partition, meter)?;
        meter.room(&mut self.path, other.partition.len())?;
        self.path.extend_from_slice(&other.path);
        meter.collect(&mut self.nodes, other.nodes.iter().copied())
    }

    pub fn depth(&self) -> usize {
        self.path.len()
    }

    /// The number of splits that make the path's node at this depth, which must have a child on the path.
    pub fn splits_at(&self, depth: usize) -> usize {
        self.nodes[depth + 1].first_split.get()
    }

    /// Goes to the child that individualizes `vertex`, unless the sink refuses a word of its trace.
    pub fn enter(&mut self, walk: &mut Walk<'_, I>, vertex: usize, sink: &mut impl Sink) -> Result<bool> {
        let depth = self.depth();
        let accepted = self.open(walk.tree, vertex, sink, walk.meter)? && self.complete(walk, sink)?;
        self.return_to(depth + usize::from(accepted));
        Ok(accepted)
    }

    /// The first half of [`enter`](Self::enter): the child's value, and its 1-dim refinement. It may end at the
    /// child even if the sink refuses.
    pub fn open(&mut self, tree: &Tree<'_, I>, vertex: usize, sink: &mut impl Sink, meter: &mut Meter) -> Result<bool> {
        debug_assert!(self.partition.size(self.partition.cell_of(vertex)) > 1, "a child is no singleton");
        if let Some(invariant) = tree.invariant.filter(|_| sink.ranks() && tree.has_values_at(self.depth())) {
            let value = self.evaluator.value(
                invariant,
                Child { graph: &tree.graph, path: &self.path, vertex, part: 0 },
                meter,
            )?;
            if !sink.accept(invariant_word(value), meter.work()) {
                return Ok(false);
            }
        }
        meter.push(&mut self.nodes, Node { first_split: I::new(self.partition.trail.len()), ..Node::default() })?;
        self.path.push(I::new(vertex));
        self.refiner.individualize(&mut self.partition, vertex);
        self.refiner.refine(&tree.graph, &mut self.partition, sink, meter)
    }

    /// Does what the rules add to a node's 1-dim refinement, and closes its trace.
    fn complete(&mut self, walk: &mut Walk<'_, I>, sink: &mut impl Sink) -> Result<bool> {
        self.short_cut = ShortCut::None;
        let accepted = match &walk.tree.rules.two_dim {
            _ if self.partition.is_discrete() => true,
            Some(rule) => {
                let Self { partition, refiner, path, two_dim, .. } = self;
                walk.guide.stabilize(path, walk.meter)?;
                let node = &mut two_dim::Node { graph: &walk.tree.graph, partition, refiner, symmetries: walk.guide };
                two_dim.refine(rule, node, sink, walk.meter)?.is_some_and(|outcome| {
                    self.short_cut = ShortCut::Cell(outcome.leaves);
                    outcome.target.into_iter().for_each(|cell| self.set_target(cell));
                    true
                })
            }
            None => !sink.expects_short_cut() || self.take_short_cut(walk, sink)?,
        };
        Ok(accepted && sink.accept(closing_word(self.partition.cell_count()), walk.meter.work()))
    }

    /// Cuts the node into a leaf if it is a parity graph or falls apart. Returns `false` if the sink refuses that.
    fn take_short_cut(&mut self, walk: &mut Walk<'_, I>, sink: &mut dyn Sink) -> Result<bool> {
        let Walk { tree, meter, .. } = walk;
        let (depth, rows, partition) = (self.depth(), tree.graph.rows, &mut self.partition);
        if let Some(rule) = tree.rules.parity.as_ref().filter(|rule| depth <= rule.most_depth)
            && let Some(twists) = self.parity.solve(rule, rows, partition, meter)?
        {
            self.short_cut = ShortCut::Parity;
            return Ok(sink.accept(invariant_word(twists), meter.work()));
        }
        let step = (depth, partition.trail.len() - self.nodes[depth].first_split.get());
        if let Some(rule) = &tree.rules.parts
            && self.parts.scatter(rule, step, (rows, partition), meter)?
        {
            return self.solve_parts(true, walk, sink);
        }
        if tree.parts == PartsPolicy::Ignore || tree.parts == PartsPolicy::Watch && self.saw_difference {
            return Ok(true);
        }
        if let Some(twists) = self.solve_linear(tree, meter)? {
            self.short_cut = ShortCut::Linear;
            return Ok(sink.accept(invariant_word(twists), meter.work()));
        }
        let (Some(rule), partition) = (&tree.rules.parts, &mut self.partition) else { return Ok(true) };
        let falls_apart = self.parts.fall_apart(rule, depth, (rows, partition), meter)?;
        self.saw_difference |= falls_apart;
        if falls_apart && tree.parts == PartsPolicy::Solve { self.solve_parts(false, walk, sink) } else { Ok(true) }
    }

    fn solve_parts(&mut self, scatters: bool, walk: &mut Walk<'_, I>, sink: &mut dyn Sink) -> Result<bool> {
        if !sink.accept(PARTS_WORD, walk.meter.work()) {
            return Ok(false);
        }
        self.short_cut = ShortCut::Parts { scatters };
        let order = walk.guide.order_parts(walk.tree, &self.partition, scatters, walk.meter)?;
        self.partition.shatter(order);
        Ok(true)
    }

    /// Whether the full tree takes the root for nearly linear. [`PartsPolicy::Watch`] leaves this question out.
    pub fn root_is_linear(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<bool> {
        self.return_to(0);
        let Some(rule) = tree.rules.linear.as_ref().filter(|_| HAS_LATEST && self.root_looks_linear) else {
            return Ok(false);
        };
        let prime = rule.prime_of((tree.graph.rows, &self.partition)).ok_or(Error::Internal)?;
        Ok(!matches!(
            self.linear.get_mut()?.survey(rule, prime, (tree.graph.rows, &self.partition), meter)?,
            Some(Outcome::NotLinear)
        ))
    }

    /// Cuts a linear node into a leaf and returns its twists, or takes what is in the way as the target.
    ///
    /// Below the root the parent must be nearly linear too. Just above a leaf many nodes look so, but are none the harder.
    fn solve_linear(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<Option<u64>> {
        let (Some(rule), depth) = (tree.rules.linear.as_ref().filter(|_| HAS_LATEST), self.depth()) else {
            return Ok(None);
        };
        let goes_on = depth == 0 || self.nodes[depth - 1].is_linear && depth <= rule.most_depth;
        let prime = (goes_on || depth <= rule.latest_start && !self.root_looks_linear)
            .then(|| rule.prime_of((tree.graph.rows, &self.partition)))
            .flatten();
        self.nodes[depth].is_linear = prime.is_some();
        let Some(prime) = prime.filter(|_| goes_on) else { return Ok(None) };
        self.saw_difference = true;
        if tree.parts == PartsPolicy::Solve {
            match self.linear.get_mut()?.solve(rule, prime, tree.graph.rows, &mut self.partition, meter)? {
                Outcome::Solved(twists) => return Ok(Some(twists)),
                Outcome::Obstacle(cell) => {
                    self.note_history(tree);
                    self.set_target(cell);
                }
                // At the root, the cyclic order of the values may be all that is missing.
                Outcome::Unsolved => self.nodes[depth].is_linear = depth == 0,
                Outcome::NotLinear => self.nodes[depth].is_linear = false,
            }
        }
        Ok(None)
    }

    /// Goes to the parent.
    pub fn leave(&mut self) {
        self.return_to(self.depth() - 1);
    }

    /// Goes to the path's node at this depth.
    pub fn return_to(&mut self, depth: usize) {
        if depth < self.depth() {
            self.partition.undo(self.splits_at(depth));
            self.path.truncate(depth);
            self.nodes.truncate(depth + 1);
        }
    }

    /// The target cells of the nodes above this one.
    pub fn targets(&self) -> impl ExactSizeIterator<Item = I> {
        self.nodes[..self.depth()].iter().map(|node| node.target)
    }

    fn set_target(&mut self, cell: usize) {
        debug_assert!(self.partition.size(cell) > 1, "a target cell can be split");
        let node = &mut self.nodes[self.path.len()];
        (node.target, node.target_size) = (I::new(cell), I::new(self.partition.size(cell)));
    }

    /// The target cell of this node, which must be no leaf.
    pub fn target(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<usize> {
        if self.nodes[self.depth()].target_size.get() == 0 {
            self.note_history(tree);
            let cell = self.choose_target(tree, meter)?;
            self.set_target(cell);
        }
        Ok(self.nodes[self.depth()].target.get())
    }

    /// The local rule reads this of every node above the one that it is asked for.
    fn note_history(&mut self, tree: &Tree<'_, I>) {
        if !matches!(tree.rules.target, target::Rule::NestedLargest)
            && let [above @ .., node] = &mut self.nodes[..]
        {
            let maker = |split: usize| {
                let node = &above[above.partition_point(|node| node.first_split.get() <= split) - 1];
                History { first_split: node.first_split.get(), older: node.older.get() }
            };
            node.older = I::new(latest_unfinished(&self.partition, node.first_split.get(), maker));
        }
    }

    fn choose_target(&mut self, tree: &Tree<'_, I>, meter: &mut Meter) -> Result<usize> {
        let (depth, node) = (self.depth(), &self.partition);
        if let Some(invariant) = tree.invariant.filter(|invariant| invariant.has_domain() && depth < invariant.levels())
        {
            let cells =
                node.all_cells().filter(|&cell| node.size(cell) > 1 && invariant.is_in_domain(node.order[cell].get()));
            if let Some(cell) = cells.min_by_key(|&cell| Reverse(node.size(cell))) {
                return Ok(cell);
            }
        }
        match tree.rules.target {
            target::Rule::NestedLargest => {
                nested_largest(node, self.earlier_targets().chain(iter::once(0..node.len())), meter)?
                    .ok_or(Error::Internal)
            }
            target::Rule::Local { matched_up_to } => self.local_target(tree, matched_up_to, meter),
            target::Rule::LargeFirst(_) if !HAS_LATEST => Err(Error::Internal),
            target::Rule::LargeFirst(rule) => {
                if let Some(cell) = rule.inside_earlier(node, self.earlier_targets(), meter)? {
                    return Ok(cell);
                }
                let local = self.local_target(tree, rule.matched_up_to, meter)?;
                Ok(rule.instead_of(local, (tree.graph.rows, &self.partition), self.earlier_targets()))
            }
        }
    }

    /// The positions of the targets above this node, latest first.
    fn earlier_targets(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Clone {
        let above = self.nodes[..self.depth()].iter().rev();
        above.map(|node| node.target.get()..node.target.get() + node.target_size.get())
    }

    fn local_target(&mut self, tree: &Tree<'_, I>, matched_up_to: usize, meter: &mut Meter) -> Result<usize> {
        let Node { first_split, older, .. } = self.nodes[self.depth()];
        let (first_split, older) = (first_split.get(), older.get());
        let nearby = self.locality.nearby((tree.graph.rows, &self.partition), first_split, matched_up_to, meter)?;
        // Every cell but the first was made by some split.
        Ok(nearby.unwrap_or_else(|| older.checked_sub(1).map_or(0, |split| self.partition.trail[split].new.get())))
    }
}
