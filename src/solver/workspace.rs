//! One solve from end to end, in buffers that the next solve reuses.

use alloc::vec::Vec;

use super::CanonicalForm;
use crate::{
    Automorphisms, Error, Graph, Permutation, Result, Scheme, VertexIndex,
    error::check_length,
    graph::{Encoding, Relabeler, Renumbering, RowComparer, Rows},
    group::{Generators, Orbits},
    meter::Meter,
    search::{Engine, Goal, Mismatch, Request},
    small::{Bridge, with_small},
};

/// The small kernel takes the smallest cell as its target, which is ruinous for designs. Few other graphs need this
/// many nodes.
const SMALL_NODES: u64 = 512;

pub(super) struct Workspace<I> {
    pub form: CanonicalForm<I>,
    pub group: Automorphisms<I>,
    pub mismatch: Mismatch,
    encoding: Encoding<I>,
    renumbering: Renumbering<I>,
    engine: Engine<I>,
    bridge: Bridge<I>,
    checker: Checker<I>,
    orbits: Orbits<I>,
    pub relabeler: Relabeler<I>,
}

impl<I: VertexIndex> Workspace<I> {
    pub fn new(scheme: Scheme) -> Self {
        Self {
            form: CanonicalForm::empty(scheme),
            group: Automorphisms::empty(),
            mismatch: Mismatch::default(),
            encoding: Encoding::default(),
            renumbering: Renumbering::default(),
            engine: Engine::default(),
            bridge: Bridge::default(),
            checker: Checker::default(),
            orbits: Orbits::default(),
            relabeler: Relabeler::default(),
        }
    }

    /// Fills `form` or `group`, or in a turn just the form's labeling and `mismatch`.
    pub fn solve(&mut self, graph: &Graph<I>, goal: Goal, request: Request<'_, I>, meter: &mut Meter) -> Result<()> {
        meter.tick(1)?;
        let Request { rules, hints, turn, .. } = request;
        let len = graph.vertex_count();
        if goal == Goal::Group {
            self.group.reset(len);
        }
        let is_small = rules.is_small_graph(graph) && self.solve_small(graph, goal, request, meter)?;
        if !is_small || !hints.is_empty() {
            self.encoding.encode(graph, meter)?;
            self.checker.check_hints(graph, &self.encoding, hints, meter)?;
        }
        self.renumbering.clear();
        if !is_small {
            if hints.is_empty() {
                self.renumbering.consider(self.encoding.rows(graph), meter)?;
            }
            let Self { form, group, encoding, renumbering, engine, checker, .. } = self;
            let (rows, wanted) = (renumbering.rows(encoding.rows(graph)), (goal == Goal::Group).then_some(&mut *group));
            let key = |vertex| encoding.key(graph, renumbering.old(vertex));
            if engine.solve(rows, &key, request, &mut form.labeling.old_of_new, wanted, meter)? && goal == Goal::Group {
                checker.check_generators(rows, &group.generators, meter)?;
            }
        }
        match goal {
            Goal::Form => {
                self.form.version = rules.version;
                self.renumbering.restore(&mut self.form.labeling.old_of_new);
                self.form.labeling.derive_new_of_old(meter)?;
                if turn.is_some() {
                    self.mismatch = if is_small { Mismatch::Proves } else { self.engine.mismatch() };
                    return Ok(());
                }
                self.relabeler.write((graph, &self.form.labeling), &mut self.form.graph, meter)
            }
            Goal::Group => {
                self.renumbering.restore(self.group.generators.points_mut());
                self.orbits.reset(len, meter)?;
                // Orbits lie inside the root's cells, and the last generators move most.
                let least = if is_small { 1 } else { self.engine.root_cells };
                for generator in (0..self.group.generators.len()).rev().map(|index| self.group.generators.get(index)) {
                    if self.orbits.count() == least {
                        break;
                    }
                    self.orbits.merge_cycles(generator.cycles());
                    meter.tick(generator.support.len())?;
                }
                meter.collect(&mut self.group.orbits, self.orbits.roots())
            }
        }
    }

    /// Tells whether the small kernel has done it. The group of a graph that is too large for a piece may be left.
    fn solve_small(
        &mut self,
        graph: &Graph<I>,
        goal: Goal,
        request: Request<'_, I>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let Request { rules, options, .. } = request;
        let most_nodes = if graph.vertex_count() > rules.small_pieces { SMALL_NODES } else { u64::MAX };
        with_small(graph, |small| match goal {
            Goal::Form => {
                let order = self.bridge.canonical_order(small, options, meter)?;
                meter.collect(&mut self.form.labeling.old_of_new, order.iter().copied()).map(|()| true)
            }
            Goal::Group if self.bridge.seek_group(small, most_nodes, options, meter)? => {
                self.group.assign(self.bridge.group(), meter).map(|()| true)
            }
            Goal::Group => Ok(false),
        })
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
            if !(keeps_colors && self.comparer.keeps_edges(rows, images, moved, meter)?) {
                return Err(Error::NotAnAutomorphism { index });
            }
        }
        Ok(())
    }

    fn check_generators(&mut self, rows: Rows<'_, I>, generators: &Generators<I>, meter: &mut Meter) -> Result<()> {
        self.comparer.reset(rows, meter)?;
        meter.collect(&mut self.images, (0..rows.vertex_count()).map(I::new))?;
        for generator in generators.iter() {
            generator.apply_first(&mut self.images);
            if !self.comparer.keeps_edges(rows, &self.images, generator.support, meter)? {
                return Err(Error::Internal);
            }
            generator.support.iter().for_each(|&vertex| self.images[vertex.get()] = vertex);
        }
        Ok(())
    }
}
