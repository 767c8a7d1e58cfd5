//! Joins the reductions to the search: the search solves what they leave, and they solve the nodes that fall apart.

use alloc::vec::Vec;

use super::{
    Goal,
    context::{Answer, Context, Parts, PartsSolver, State, Task},
    known::Side,
    matching::{Matcher, Mismatch, Turn},
    strategy::Strategy,
};
use crate::{
    Automorphisms, Error, Options, Permutation, Result, VertexIndex,
    graph::{BitMatrix, Rows},
    group::{Generators, Order},
    meter::Meter,
    reduce::{Job, Prime, Reducer},
    refine::Adjacency,
    rules::{Rules, Tree},
    simd::Cpu,
    small::Bridge,
};

#[derive(Clone, Copy)]
pub(crate) struct Request<'a, I> {
    pub goal: Goal,
    pub rules: &'a Rules,
    /// Automorphisms that the caller knows.
    pub hints: &'a [Permutation<I>],
    pub options: &'a Options,
    /// Set if the order need not be canonical, but only agree with that of another graph.
    pub turn: Option<Turn>,
}

#[derive(Default)]
pub(crate) struct Engine<I> {
    /// The number of cells of the last graph's equitable partition, or 0 if the solve ended before it had that.
    pub root_cells: usize,
    search: Search<I>,
    reducer: Reducer<I>,
    parts: Nested<I>,
}

impl<I: VertexIndex> Engine<I> {
    /// The state of things after both turns.
    pub fn mismatch(&self) -> Mismatch {
        self.search.matcher.mismatch
    }

    /// As the goal asks, fills `order` with the vertices in canonical order, and `group`, which must be trivial.
    /// The group has its orbits only if the search knows them. Tells whether the answer was lifted from a reduced graph.
    pub fn solve(
        &mut self,
        rows: Rows<'_, I>,
        key: &dyn Fn(usize) -> u64,
        request: Request<'_, I>,
        order: &mut Vec<I>,
        group: &mut Automorphisms<I>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let (Self { root_cells, search, reducer, parts }, Request { goal, rules, hints, .. }) = (self, request);
        let walker = &mut search.state.walker;
        *root_cells = 0;
        walker.set_root(rows, key, meter)?;
        walker.refine_root(rules, rows, meter)?;
        *root_cells = walker.partition.cell_count();
        if request.turn.is_some_and(|turn| !search.matcher.begin(turn, &walker.partition))
            || walker.partition.is_discrete()
        {
            return meter.copy(order, if goal.has_form() { &walker.partition.order } else { &[] }).map(|()| false);
        }
        let sweeps_first = request.turn.is_none() && rules.sweeps_first((rows, &walker.partition));
        let mut is_swept = false;
        if sweeps_first {
            search.plant_with_hints(rows, request, meter)?;
            is_swept = search.with_context(rows, goal, (request, None), meter, Strategy::sweep_first)?;
        }
        if let Some(rule) = rules.reductions.as_ref().filter(|_| !is_swept) {
            let (any_order, group) = (request.turn.is_some(), goal.has_group().then_some(&mut *group));
            let job = &mut Job { rows, hints, rule, wants_order: goal.has_form(), any_order, group, meter };
            reducer.load(&search.state.walker.partition, order, job)?;
            if reducer.solve(order, job, &mut |prime| search.solve_prime(prime, (request, Some(parts))))? {
                return Ok(true);
            }
        }
        if !sweeps_first {
            search.plant_with_hints(rows, request, meter)?;
        }
        if let Some(turn) = request.turn {
            let leaf = search.find_match(rows, turn, (request, Some(parts)), meter)?;
            return meter.copy(order, leaf).map(|()| false);
        }
        if goal.has_group() {
            search.run(rows, Goal::Group, (request, Some(parts)), meter)?;
            group.assign(search.state.group(), meter)?;
            search.state.known.follow(Side::Best, &[], 0, meter)?;
            let orbits = search.state.known.orbits(Side::Best);
            meter.tabulate(&mut group.orbits, rows.vertex_count(), |vertex| I::new(orbits.root(vertex)))?;
        }
        if goal.has_form() {
            search.run(rows, Goal::Form, (request, Some(parts)), meter)?;
            meter.copy(order, &search.state.best.leaf.order)?;
        }
        Ok(false)
    }
}

type Call<'a, I> = (Request<'a, I>, Parts<'a, I>);

#[derive(Default)]
pub(super) struct Search<I> {
    pub state: State<I>,
    strategy: Strategy<I>,
    matcher: Matcher,
    bridge: Bridge<I>,
    bits: BitMatrix,
    flags: Vec<u8>,
}

impl<I: VertexIndex> Search<I> {
    fn solve_prime(&mut self, prime: &mut Prime<'_, '_, I>, (request, mut parts): Call<'_, I>) -> Result<()> {
        let (rows, needs_group) = (prime.rows, prime.job.group.is_some());
        if request.rules.is_small_piece(rows) {
            self.bridge.graph.load_rows(rows, prime.cells(), prime.job.meter)?;
            self.bridge.solve(goal_of(prime), u64::MAX, (request.rules, request.options), prime.job.meter)?;
            return lift(prime, goal_of(prime), self.bridge.canonical_order(), self.bridge.group());
        }
        self.state.walker.set_root(rows, &prime.cells(), prime.job.meter)?;
        if prime.is_contracted() {
            self.state.walker.refine_root(request.rules, rows, prime.job.meter)?;
            if self.reduce_again(prime, (request, parts.as_deref_mut()))? {
                return Ok(());
            }
        }
        self.plant(rows, needs_group, request.options.seed, prime.job.meter)?;
        prime.hints().try_for_each(|hint| self.state.known.try_pairs(rows, hint, prime.job.meter).map(drop))?;
        if needs_group {
            self.run(rows, Goal::Group, (request, parts.as_deref_mut()), prime.job.meter)?;
            prime.lift_group(self.state.group())?;
        }
        if prime.needs_form {
            self.run(rows, Goal::Form, (request, parts), prime.job.meter)?;
            prime.lift_order(&self.state.best.leaf.order);
        } else if let Some(turn) = request.turn {
            let leaf = self.find_match(rows, turn, (request, parts), prime.job.meter)?;
            prime.lift_order(leaf);
        }
        Ok(())
    }

    /// Solves a contracted piece as a node that has fallen apart, and tells whether any reduction applies to it.
    fn reduce_again(&mut self, prime: &mut Prime<'_, '_, I>, (request, parts): Call<'_, I>) -> Result<bool> {
        let (root, Request { rules, options, .. }) = (&self.state.walker.partition, request);
        let Some(parts) = parts.filter(|_| rules.parts.is_some() && !root.is_discrete()) else { return Ok(false) };
        let tree = &Tree::plain(Adjacency { rows: prime.rows, bits: &self.bits, cpu: Cpu::PORTABLE }, rules);
        let goal = goal_of(prime);
        let Some((order, group)) = parts.reduce((root, tree, goal, options), prime.job.meter)? else {
            return Ok(false);
        };
        lift(prime, goal, order, (&group.generators, &group.order)).map(|()| true)
    }

    /// Gets ready to search below the walker's partition.
    pub fn plant(&mut self, rows: Rows<'_, I>, needs_group: bool, seed: u64, meter: &mut Meter) -> Result<()> {
        self.state.known.reset((rows, &self.state.walker.partition), needs_group, seed, meter)?;
        self.bits.load(rows, &mut self.flags, meter)?;
        self.strategy.reset();
        Ok(())
    }

    fn plant_with_hints(&mut self, rows: Rows<'_, I>, request: Request<'_, I>, meter: &mut Meter) -> Result<()> {
        self.plant(rows, request.goal.has_group(), request.options.seed, meter)?;
        let mut hints =
            request.hints.iter().map(|hint| (0..hint.degree()).map(I::new).zip(hint.images.iter().copied()));
        hints.try_for_each(|hint| self.state.known.try_pairs(rows, hint, meter).map(drop))
    }

    fn find_match(&mut self, rows: Rows<'_, I>, turn: Turn, call: Call<'_, I>, meter: &mut Meter) -> Result<&[I]> {
        let mut matcher = core::mem::take(&mut self.matcher);
        let outcome = self.with_context(rows, Goal::Form, call, meter, |_, cx| matcher.run(turn, cx));
        self.matcher = matcher;
        outcome.map(|()| &self.state.walker.partition.order[..])
    }

    /// A second search of one graph has the automorphisms of the first to prune with.
    fn run(&mut self, rows: Rows<'_, I>, goal: Goal, call: Call<'_, I>, meter: &mut Meter) -> Result<()> {
        self.with_context(rows, goal, call, meter, Strategy::run)
    }

    pub fn with_context<R>(
        &mut self,
        rows: Rows<'_, I>,
        goal: Goal,
        (request, parts): Call<'_, I>,
        meter: &mut Meter,
        step: impl FnOnce(&mut Strategy<I>, &mut Context<'_, I>) -> R,
    ) -> R {
        let (Request { rules, options, .. }, threads) = (request, request.options.thread_count());
        let tree = Tree::plain(Adjacency { rows, bits: &self.bits, cpu: Cpu::choose(options.portable) }, rules);
        step(&mut self.strategy, &mut Context { tree, goal, options, threads, state: &mut self.state, parts, meter })
    }
}

/// What to ask of a piece, where an order that is not canonical would be no cheaper.
fn goal_of<I>(prime: &Prime<'_, '_, I>) -> Goal {
    match (prime.job.group.is_some(), prime.needs_form) {
        (false, _) => Goal::Form,
        (true, false) => Goal::Group,
        (true, true) => Goal::Both,
    }
}

fn lift<I: VertexIndex>(
    prime: &mut Prime<'_, '_, I>,
    goal: Goal,
    order: &[I],
    group: (&Generators<I>, &Order),
) -> Result<()> {
    if goal.has_group() {
        prime.lift_group(group)?;
    }
    if goal.has_form() {
        prime.lift_order(order);
    }
    Ok(())
}

/// The reductions and the search for a node that has fallen apart. They do not nest further, which bounds the stack.
/// The list is empty until they are first needed.
#[derive(Default)]
struct Nested<I>(Vec<Inner<I>>);

struct Inner<I> {
    reducer: Reducer<I>,
    search: Search<I>,
    order: Vec<I>,
    group: Automorphisms<I>,
}

impl<I: VertexIndex> PartsSolver<I> for Nested<I> {
    fn reduce(&mut self, task: Task<'_, I>, meter: &mut Meter) -> Result<Option<Answer<'_, I>>> {
        if self.0.is_empty() {
            let (reducer, search, order) = Default::default();
            meter.push(&mut self.0, Inner { reducer, search, order, group: Automorphisms::empty() })?;
        }
        let (Inner { reducer, search, order, group }, (node, tree, goal, options)) = (&mut self.0[0], task);
        let rules = &Rules { parts: None, ..*tree.rules };
        let (request, rule) = (
            Request { goal, rules, hints: &[], options, turn: None },
            rules.reductions.as_ref().ok_or(Error::Internal)?,
        );
        group.reset(node.len());
        let wanted = goal.has_group().then_some(&mut *group);
        let (rows, wants_order) = (tree.graph.rows, goal.has_form());
        let job = &mut Job { rows, hints: &[], rule, wants_order, any_order: false, group: wanted, meter };
        reducer.load(node, order, job)?;
        let reduced = reducer.solve(order, job, &mut |prime| search.solve_prime(prime, (request, None)))?;
        Ok(reduced.then_some((order, group)))
    }

    fn last_group(&self) -> Option<&Automorphisms<I>> {
        self.0.first().map(|inner| &inner.group)
    }

    fn solve(&mut self, task: Task<'_, I>, meter: &mut Meter) -> Result<Answer<'_, I>> {
        let (reduced, (node, tree, goal, options)) = (self.reduce(task, meter)?.is_some(), task);
        let Inner { search, order, group, .. } = &mut self.0[0];
        if !reduced {
            // A node that has fallen apart is always reduced, so this is a root that is asked for its group.
            let request =
                Request { goal, rules: &Rules { parts: None, ..*tree.rules }, hints: &[], options, turn: None };
            let rows = Some(tree.graph.rows).filter(|_| goal == Goal::Group).ok_or(Error::Internal)?;
            search.state.walker.set_root(rows, &|vertex| (node.cell_of(vertex) as u64) << 32, meter)?;
            search.plant(rows, true, options.seed, meter)?;
            search.run(rows, goal, (request, None), meter)?;
            group.assign(search.state.group(), meter)?;
        }
        Ok((order, group))
    }
}
