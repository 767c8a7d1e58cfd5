//! One solve from end to end, in buffers that the next solve reuses.

use alloc::vec::Vec;

use super::CanonicalForm;
use crate::{
    Automorphisms, Error, Graph, Labeling, Options, Permutation, Result, Scheme, VertexIndex,
    error::check_length,
    fallible,
    goal::Goal,
    graph::{Encoding, Relabeler, Renumbering, RowComparer, Rows},
    group::{Generators, Orbits},
    meter::Meter,
    optional::{HAS_LATEST, Optional},
    refine::separation::Separation,
    rules::Rules,
    search::{Engine, Mismatch, Request, Scheduler, Turn},
    small::Bridge,
};

/// The small kernel has no reductions and no Schreier–Sims. A group that takes it this many nodes is left to the engine.
const SMALL_NODES: u64 = 512;

pub(super) struct Workspace<I> {
    pub form: CanonicalForm<I>,
    pub group: Automorphisms<I>,
    mismatch: Mismatch,
    separation: Optional<Separation<I>>,
    encoding: Encoding<I>,
    renumbering: Renumbering<I>,
    engine: Engine<I>,
    scheduler: Scheduler<I>,
    bridge: Bridge<I>,
    checker: Checker<I>,
    orbits: Orbits<I>,
    relabeler: Relabeler<I>,
}

impl<I: VertexIndex> Workspace<I> {
    pub fn new(scheme: Scheme) -> Self {
        Self {
            form: CanonicalForm::empty(scheme),
            group: Automorphisms::empty(),
            mismatch: Mismatch::default(),
            separation: Optional::default(),
            encoding: Encoding::default(),
            renumbering: Renumbering::default(),
            engine: Engine::default(),
            scheduler: Scheduler::default(),
            bridge: Bridge::default(),
            checker: Checker::default(),
            orbits: Orbits::default(),
            relabeler: Relabeler::default(),
        }
    }

    /// Fills `form`, `group` or both.
    pub fn solve(
        &mut self,
        graph: &Graph<I>,
        goal: Goal,
        hints: &[Permutation<I>],
        options: &Options,
        meter: &mut Meter,
    ) -> Result<()> {
        let rules = if goal.has_form() { Rules::of(options.scheme) } else { Rules::fastest(options.scheme) }?;
        self.solve_within_budget(graph, Request { goal, rules, hints, options, turn: None }, true, meter)
    }

    /// Fills just the labeling of the form.
    pub fn label(&mut self, graph: &Graph<I>, options: &Options, meter: &mut Meter) -> Result<()> {
        let request = Request { goal: Goal::Form, rules: Rules::of(options.scheme)?, hints: &[], options, turn: None };
        self.solve_within_budget(graph, request, false, meter)
    }

    /// A labeling that turns the first graph into the second, if there is one.
    pub fn isomorphism(
        &mut self,
        [from, to]: [&Graph<I>; 2],
        options: &Options,
        meter: &mut Meter,
    ) -> Result<Option<Labeling<I>>> {
        let outline = |graph: &Graph<I>| (graph.directed, graph.vertex_count(), graph.edge_count(), graph.loop_count);
        if outline(from) != outline(to) {
            return Ok(None);
        }
        let rules = Rules::fastest(options.scheme)?;
        let request = |turn| Request { goal: Goal::Form, rules, hints: &[], options, turn };
        // With equal numbers of vertices and edges, the two may still differ in which kernel takes them.
        if rules.reductions.is_some() && rules.is_small_graph(from) == rules.is_small_graph(to) {
            let map = self.match_orders([from, to], [Some(Turn::First), Some(Turn::Second)].map(request), meter)?;
            if map.is_some() || matches!(self.mismatch, Mismatch::Proves | Mismatch::Refuted) {
                return Ok(map);
            }
        }
        self.match_orders([from, to], [request(None); 2], meter)
    }

    /// The map between the orders that the two graphs are given, if it is an isomorphism.
    fn match_orders(
        &mut self,
        [from, to]: [&Graph<I>; 2],
        requests: [Request<'_, I>; 2],
        meter: &mut Meter,
    ) -> Result<Option<Labeling<I>>> {
        self.solve_within_budget(from, requests[0], false, meter)?;
        let mut images = fallible::collect(self.form.labeling.new_of_old.iter().copied())?;
        self.solve_within_budget(to, requests[1], false, meter)?;
        images.iter_mut().for_each(|image| *image = self.form.labeling.old_of_new[image.get()]);
        let forward = Permutation { images };
        let map = Labeling { old_of_new: forward.inverse()?.images, new_of_old: forward.images };
        self.relabeler.write((from, &map), &mut self.form.graph, meter)?;
        Ok((self.form.graph == *to).then_some(map))
    }

    /// Memory that was only to save time, or is left from other graphs, may crowd out what is needed later.
    /// So where the budget runs out, the solve begins again with less of it.
    fn solve_within_budget(
        &mut self,
        graph: &Graph<I>,
        request: Request<'_, I>,
        writes_graph: bool,
        meter: &mut Meter,
    ) -> Result<()> {
        let mut retries = [7, 6, 4, 0].map(|eighths| request.options.max_bytes / 8 * eighths).into_iter();
        loop {
            match (self.try_solve(graph, request, writes_graph, meter), retries.next()) {
                (Err(Error::MemoryLimit { .. }), Some(spare_limit)) => {
                    self.release();
                    (meter.used, meter.spare_limit) = (0, spare_limit);
                }
                (outcome, _) => return outcome,
            }
        }
    }

    /// Apart, so that the new workspace takes no stack during a solve.
    #[inline(never)]
    fn release(&mut self) {
        *self = Self::new(self.form.scheme);
    }

    /// A turn also fills `mismatch`. Unless it `writes_graph`, the form gets just its labeling.
    fn try_solve(
        &mut self,
        graph: &Graph<I>,
        request: Request<'_, I>,
        writes_graph: bool,
        meter: &mut Meter,
    ) -> Result<()> {
        meter.tick(1)?;
        let Request { goal, rules, hints, turn, .. } = request;
        if goal.has_group() {
            self.group.reset(graph.vertex_count());
        }
        let is_solved = match rules.is_small_graph(graph) {
            true => self.solve_small(graph, request, meter)?,
            false => self.separate(graph, request, meter)?,
        };
        if !is_solved || !hints.is_empty() {
            self.encoding.encode(graph, meter)?;
            self.checker.check_hints(graph, &self.encoding, hints, meter)?;
        }
        self.renumbering.clear();
        if !is_solved {
            if hints.is_empty() {
                self.renumbering.consider(self.encoding.rows(graph), meter)?;
            }
            let Self { form, group, encoding, renumbering, engine, scheduler, checker, .. } = self;
            let rows = renumbering.rows(encoding.rows(graph));
            let key = |vertex| encoding.key(graph, renumbering.old(vertex));
            scheduler.run(((rows, &key), request), group, meter, &mut |group, meter| {
                let is_lifted = engine.solve(rows, &key, request, &mut form.labeling.old_of_new, group, meter)?;
                if is_lifted && goal.has_group() {
                    checker.check_generators(rows, &group.generators, meter)
                } else {
                    Ok(())
                }
            })?;
        }
        if goal.has_group() {
            self.renumbering.restore(self.group.generators.points_mut(), meter)?;
            // An orbit is named by its least vertex, which depends on the numbers.
            if self.group.orbits.is_empty() || self.renumbering.is_used() {
                self.find_orbits(if is_solved { 1 } else { self.engine.root_cells }, meter)?;
            }
        }
        if goal.has_form() {
            self.form.version = rules.version;
            self.renumbering.restore(&mut self.form.labeling.old_of_new, meter)?;
            self.form.labeling.derive_new_of_old(meter)?;
            if turn.is_some() {
                self.mismatch = if is_solved { Mismatch::Proves } else { self.engine.mismatch() };
            }
            if writes_graph {
                self.relabeler.write((graph, &self.form.labeling), &mut self.form.graph, meter)?;
            }
        }
        Ok(())
    }

    /// There are at least as many orbits as the root has cells, and the last generators move most.
    fn find_orbits(&mut self, root_cells: usize, meter: &mut Meter) -> Result<()> {
        let (Automorphisms { generators, orbits: roots, .. }, orbits) = (&mut self.group, &mut self.orbits);
        orbits.reset(generators.degree(), meter)?;
        for generator in (0..generators.len()).rev().map(|index| generators.get(index)) {
            if orbits.count() == root_cells {
                break;
            }
            orbits.merge_cycles(generator.cycles());
            meter.tick(generator.support.len())?;
        }
        meter.tabulate(roots, generators.degree(), |vertex| I::new(orbits.root(vertex)))
    }

    /// Tells whether hashing alone has told all vertices apart.
    fn separate(&mut self, graph: &Graph<I>, request: Request<'_, I>, meter: &mut Meter) -> Result<bool> {
        let Some(rule) = request.rules.separation.as_ref().filter(|_| HAS_LATEST) else { return Ok(false) };
        let separation = self.separation.get_mut()?;
        let is_solved = separation.run(rule, graph, meter)?;
        if is_solved && request.goal.has_form() {
            separation.order(graph, &mut self.form.labeling.old_of_new, meter)?;
        }
        Ok(is_solved)
    }

    /// Tells whether the small kernel has done it. The group of a graph that is too large for a piece may be left.
    fn solve_small(&mut self, graph: &Graph<I>, request: Request<'_, I>, meter: &mut Meter) -> Result<bool> {
        let Request { goal, rules, options, .. } = request;
        let may_leave = goal == Goal::Group && graph.vertex_count() > rules.small_pieces;
        let most_nodes = if may_leave { SMALL_NODES } else { u64::MAX };
        self.bridge.graph.load(graph, meter)?;
        let is_solved = self.bridge.solve(goal, most_nodes, (rules, options), meter)?;
        if is_solved && goal.has_form() {
            meter.copy(&mut self.form.labeling.old_of_new, self.bridge.canonical_order())?;
        }
        if is_solved && goal.has_group() {
            self.group.assign(self.bridge.group(), meter)?;
        }
        Ok(is_solved)
    }
}

/// Checks permutations against the edges of the input.
#[derive(Default)]
struct Checker<I> {
    comparer: RowComparer,
    images: Vec<I>,
}

impl<I: VertexIndex> Checker<I> {
    fn check_hints(
        &mut self,
        graph: &Graph<I>,
        encoding: &Encoding<I>,
        hints: &[Permutation<I>],
        meter: &mut Meter,
    ) -> Result<()> {
        let rows = encoding.rows(graph);
        for (index, Permutation { images }) in hints.iter().enumerate() {
            check_length(images.len(), graph.vertex_count())?;
            self.comparer.reset(rows, meter)?;
            let moved = &mut self.images;
            meter.room(moved, images.len())?;
            moved.extend((0..images.len()).map(I::new).filter(|vertex| images[vertex.get()] != *vertex));
            let keeps_colors =
                moved.iter().all(|v| encoding.key(graph, v.get()) == encoding.key(graph, images[v.get()].get()));
            if !(keeps_colors && self.comparer.keeps_edges(rows, images, (moved, None), meter)?) {
                return Err(Error::NotAnAutomorphism { index });
            }
        }
        Ok(())
    }

    fn check_generators(&mut self, rows: Rows<'_, I>, generators: &Generators<I>, meter: &mut Meter) -> Result<()> {
        self.comparer.reset(rows, meter)?;
        meter.tabulate(&mut self.images, rows.vertex_count(), I::new)?;
        for generator in generators.iter() {
            generator.apply_first(&mut self.images);
            if !self.comparer.keeps_edges(rows, &self.images, (generator.support, None), meter)? {
                return Err(Error::Internal);
            }
            generator.support.iter().for_each(|&vertex| self.images[vertex.get()] = vertex);
        }
        Ok(())
    }
}
