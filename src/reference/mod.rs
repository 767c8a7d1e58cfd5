//! The reference canonizer: the definition of a canonical form, as a program. Read this before the search.
//!
//! It takes any rules, visits every leaf of their tree and returns the best. It prunes nothing and knows no automorphism.

mod small;
mod sweeps;
#[cfg(test)]
mod tests;

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

use crate::{
    Error, Graph, Labeling, Options, VertexIndex,
    graph::{BitMatrix, Encoding, Rows},
    index::compiled_once,
    meter::{Meter, PlainMeter},
    partition::Partition,
    reduce::{Job, Reducer},
    refine::{Adjacency, invariant::Invariants, separation::Separation, two_dim::Symmetries},
    rules::{Guide, PartsPolicy, Rules, Tree, Walk, Walker},
    simd::Cpu,
    small::Loader,
    trace::Trace,
};

/// The canonical form in the options' scheme, by a walk over the whole search tree.
///
/// That takes at least as many steps as the reductions leave automorphisms, so set [`Options::max_work`].
/// It is a test oracle, and does not allocate fallibly.
///
/// ```
/// use isotrace::{Graph, Options, check, families};
///
/// let graph: Graph = families::paley(13)?;
/// let expected = check::reference_form(&graph, &Options::default().max_work(1 << 20))?;
/// assert_eq!(*graph.canonical_form()?.graph(), expected);
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// If a limit is reached.
pub fn reference_form<I: VertexIndex>(graph: &Graph<I>, options: &Options) -> Result<Graph<I>, Error> {
    type Form<I> = fn(&Rules, &Graph<I>, &mut Meter) -> Result<Graph<I>, Error>;
    let form = compiled_once!(I, form::<I>, Form<I>);
    form(Rules::of(options.scheme)?, graph, &mut PlainMeter::start(options, 0, |_| false))
}

fn form<I: VertexIndex>(rules: &Rules, graph: &Graph<I>, meter: &mut Meter) -> Result<Graph<I>, Error> {
    let order = if rules.is_small_graph(graph) {
        let mut small = Loader::default();
        small.load(graph, meter)?;
        small::best_leaf(rules, &small, meter)?
    } else if let Some(order) = separated_order(rules, graph, meter)? {
        order
    } else {
        let (mut encoding, mut walker) = (Encoding::default(), Walker::default());
        encoding.encode(graph, meter)?;
        let rows = encoding.rows(graph);
        walker.set_root(rows, &|vertex| encoding.key(graph, vertex), meter)?;
        walker.refine_root(rules, rows, meter)?;
        let mut order = None;
        if rules.sweeps_first((rows, &walker.partition)) {
            order = sweeps::only_leaf_of_root(rules, (rows, &walker.partition), meter)?;
        }
        if order.is_none() {
            order = reduced_order(rules, rows, &walker.partition, meter)?;
        }
        order.map_or_else(|| canonical_leaf(rules, rows, &mut walker, meter), Ok)?
    };
    graph.relabeled(&Labeling::from_old_of_new(order.iter().map(|vertex: &I| vertex.get()))?)
}

/// The order of the vertices' hashes, if they all differ.
fn separated_order<I: VertexIndex>(
    rules: &Rules,
    graph: &Graph<I>,
    meter: &mut Meter,
) -> Result<Option<Vec<I>>, Error> {
    let (mut separation, mut order) = (Separation::default(), Vec::new());
    let Some(rule) = &rules.separation else { return Ok(None) };
    let is_separated = separation.run(rule, graph, meter)?;
    is_separated.then(|| separation.order(graph, &mut order, meter).map(|()| order)).transpose()
}

/// The order that the reductions make of the canonical leaves of the prime pieces, if any reduction applies.
fn reduced_order<I: VertexIndex>(
    rules: &Rules,
    rows: Rows<'_, I>,
    node: &Partition<I>,
    meter: &mut Meter,
) -> Result<Option<Vec<I>>, Error> {
    let Some(rule) = rules.reductions.as_ref().filter(|_| !node.is_discrete()) else { return Ok(None) };
    let (mut reducer, mut order) = (Reducer::default(), Vec::new());
    let job = &mut Job { rows, hints: &[], rule, wants_order: true, any_order: false, group: None, meter };
    reducer.load(node, &mut order, job)?;
    let reduced = reducer.solve(&mut order, job, &mut |prime| {
        let (rows, cells, mut walker) = (prime.rows, prime.cells(), Walker::default());
        let order = if rules.is_small_piece(rows) {
            let mut small = Loader::default();
            small.load_rows(rows, cells, prime.job.meter)?;
            small::best_leaf(rules, &small, prime.job.meter)?
        } else {
            walker.set_root(rows, &cells, prime.job.meter)?;
            let mut reduced = None;
            if prime.is_contracted() {
                walker.refine_root(rules, rows, prime.job.meter)?;
                if rules.parts.is_some() {
                    reduced =
                        reduced_order(&Rules { parts: None, ..*rules }, rows, &walker.partition, prime.job.meter)?;
                }
            }
            reduced.map_or_else(|| canonical_leaf(rules, rows, &mut walker, prime.job.meter), Ok)?
        };
        prime.lift_order(&order);
        Ok(())
    })?;
    Ok(reduced.then_some(order))
}

/// The canonical leaf below the walker's equitable partition.
fn canonical_leaf<I: VertexIndex>(
    rules: &Rules,
    rows: Rows<'_, I>,
    walker: &mut Walker<I>,
    meter: &mut Meter,
) -> Result<Vec<I>, Error> {
    if let Some(order) = sweeps::only_leaf_of_root(rules, (rows, &walker.partition), meter)? {
        return Ok(order);
    }
    let (bits, mut invariants) = (BitMatrix::default(), Invariants::default());
    let plain = Tree::plain(Adjacency { rows, bits: &bits, cpu: Cpu::PORTABLE }, rules);
    let guide = &mut NoSymmetries { rows, order: Vec::new() };
    walker.plant(&mut Walk { tree: &plain, guide, meter })?;

    // Invariants with no levels split the root, one after another, and the first with levels is left for the full tree.
    // But the sweep tree or the plain tree decides as soon as all its leaves are equivalent.
    let mut choice = walker.first_choice(&plain, meter)?;
    loop {
        let mut first = None;
        let is_like_first = |leaf: Leaf<I>| first.get_or_insert_with(|| leaf.clone()).graph == leaf.graph;
        if all_leaves(&plain, walker, guide, meter, is_like_first)? {
            return first.map(|leaf| leaf.order).ok_or(Error::Internal);
        }
        let Some(last) = choice else { break };
        walker.evaluator.reset(rows.vertex_count(), meter)?;
        let fits = invariants.prepare(last.rule, &walker.site(&plain, meter)?, meter)?;
        if fits && last.rule.levels > 0 {
            break;
        }
        let tree = &Tree { invariant: Some(&invariants), ..plain };
        if last.rule.is_local()
            && walker.narrow_root(&mut Walk { tree, guide, meter })?
            && let Some(order) = sweeps::only_leaf(rules, (rows, &walker.partition), &walker.balls.get()?.left, meter)?
        {
            return Ok(order);
        }
        let split = fits && walker.split_root(&mut Walk { tree, guide, meter })?;
        if split && let Some(order) = sweeps::only_leaf_of_root(rules, (rows, &walker.partition), meter)? {
            return Ok(order);
        }
        choice = walker.next_choice(&plain, last, split, meter)?;
    }
    let full = Tree { invariant: choice.map(|_| &invariants), parts: PartsPolicy::Solve, ..plain };
    walker.return_to(0);
    walker.plant(&mut Walk { tree: &full, guide, meter })?;
    if choice.is_some_and(|choice| choice.rule.splits_root) && !walker.partition.is_discrete() {
        walker.split_root(&mut Walk { tree: &full, guide, meter })?;
    }
    let mut best = None;
    all_leaves(&full, walker, guide, meter, |leaf| {
        best = best.take().max(Some(leaf));
        true
    })?;
    best.map(|leaf| leaf.order).ok_or(Error::Internal)
}

/// The greater leaf is the better: first by the traces on its path, and then by the graph as it labels it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Leaf<I> {
    traces: Vec<u32>,
    graph: Vec<Row>,
    order: Vec<I>,
}

/// The (position, label) of each neighbor, ascending. The row with the least entry that the other lacks is greater.
type Row = Vec<Reverse<(usize, u32)>>;

/// Whether all leaves pass a test.
fn all_leaves<I: VertexIndex>(
    tree: &Tree<'_, I>,
    walker: &mut Walker<I>,
    guide: &mut dyn Guide<I>,
    meter: &mut Meter,
    mut passes: impl FnMut(Leaf<I>) -> bool,
) -> Result<bool, Error> {
    // For each node of the path: its children still to be visited, and where their traces start.
    let (mut stack, mut trace) = (Vec::<(Vec<I>, usize)>::new(), Trace::default());
    walker.return_to(0);
    loop {
        if walker.partition.is_discrete() {
            let order = walker.partition.order.clone();
            meter.tick(order.len() + tree.graph.rows.targets.len())?;
            if !passes(Leaf { traces: trace.words.clone(), graph: labeled(tree.graph.rows, &order), order }) {
                return Ok(false);
            }
        } else {
            let target = walker.target(tree, meter)?;
            stack.push((walker.partition.members(target).to_vec(), trace.words.len()));
        }
        while stack.pop_if(|(children, _)| children.is_empty()).is_some() {}
        let Some((child, start)) = stack.last_mut().and_then(|(children, start)| Some((children.pop()?, *start)))
        else {
            return Ok(true);
        };
        walker.return_to(stack.len() - 1);
        trace.words.truncate(start);
        let record = &mut trace.contest(start, true, walker.partition.len(), meter)?;
        walker.enter(&mut Walk { tree, guide, meter }, child.get(), record)?;
    }
}

fn labeled<I: VertexIndex>(rows: Rows<'_, I>, order: &[I]) -> Vec<Row> {
    let mut positions = vec![0; order.len()];
    order.iter().enumerate().for_each(|(position, vertex)| positions[vertex.get()] = position);
    let row = |vertex: &I| {
        let mut row =
            Row::from_iter(rows.labeled(vertex.get()).map(|(other, label)| Reverse((positions[other], label))));
        row.sort_unstable_by_key(|entry| entry.0);
        row
    };
    order.iter().map(row).collect()
}

/// A guide that knows no automorphism.
struct NoSymmetries<'a, I> {
    rows: Rows<'a, I>,
    order: Vec<I>,
}

impl<I: VertexIndex> Symmetries<I> for NoSymmetries<'_, I> {
    fn stabilize(&mut self, _: &[I], _: &mut Meter) -> Result<(), Error> {
        Ok(())
    }

    fn representative(&mut self, vertex: usize) -> usize {
        vertex
    }

    fn are_equivalent(&mut self, other: &[I], leaf: &Partition<I>, _: usize, _: &mut Meter) -> Result<bool, Error> {
        Ok(labeled(self.rows, other) == labeled(self.rows, &leaf.order))
    }
}

impl<I: VertexIndex> Guide<I> for NoSymmetries<'_, I> {
    /// Inside a part, no parts are looked for.
    fn order_parts(
        &mut self,
        tree: &Tree<'_, I>,
        node: &Partition<I>,
        _: bool,
        meter: &mut Meter,
    ) -> Result<&[I], Error> {
        self.order =
            reduced_order(&Rules { parts: None, ..*tree.rules }, self.rows, node, meter)?.ok_or(Error::Internal)?;
        Ok(&self.order)
    }
}
