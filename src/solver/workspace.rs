//! One solve from end to end, in buffers that the next solve reuses.

use alloc::vec::Vec;

use super::CanonicalForm;
use crate::{
    Automorphisms, Error, Graph, Options, Permutation, Scheme, VertexIndex,
    error::check_length,
    graph::{Encoding, Renumbering, RowComparer, Rows},
    group::{Generators, Orbits, Order},
    meter::Meter,
    reduce::{Job, Reducer},
    search::{Goal, Search},
    small::{Bridge, MAX_VERTICES, SmallGraph},
};

pub(super) struct Workspace<I> {
    pub form: CanonicalForm<I>,
    pub group: Automorphisms<I>,
    encoding: Encoding<I>,
    renumbering: Renumbering<I>,
    search: Search<I>,
    reducer: Reducer<I>,
    bridge: Bridge<I>,
    checker: Checker<I>,
    orbits: Orbits<I>,
    pub row: Vec<(I, u32)>,
}

impl<I: VertexIndex> Workspace<I> {
    pub fn new(scheme: Scheme) -> Self {
        Self {
            form: CanonicalForm::empty(scheme),
            group: Automorphisms::empty(),
            encoding: Encoding::default(),
            renumbering: Renumbering::default(),
            search: Search::default(),
            reducer: Reducer::default(),
            bridge: Bridge::default(),
            checker: Checker::default(),
            orbits: Orbits::default(),
            row: Vec::new(),
        }
    }

    /// Fills `form` or `group`.
    pub fn solve(
        &mut self,
        graph: &Graph<I>,
        goal: Goal,
        hints: &[Permutation<I>],
        options: &Options,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        meter.tick(1)?;
        let len = graph.vertex_count();
        let is_small = options.scheme == Scheme::Auto
            && len <= MAX_VERTICES
            && !graph.has_edge_colors()
            && !graph.has_parallel_edges();
        if !is_small || !hints.is_empty() {
            self.encoding.encode(graph, meter)?;
            self.checker.check_hints(graph, &self.encoding, hints, meter)?;
        }
        if goal == Goal::Group {
            self.group.reset(len);
        }
        self.renumbering.clear();
        if is_small {
            self.solve_small(graph, goal, options, meter)?;
        } else {
            if hints.is_empty() {
                self.renumbering.consider(self.encoding.rows(graph), meter)?;
            }
            self.solve_large(graph, goal, hints, options, meter)?;
        }
        match goal {
            Goal::Form => {
                self.renumbering.restore(&mut self.form.labeling.old_of_new);
                self.form.labeling.derive_new_of_old(meter)?;
                self.form.graph.assign_relabeled(graph, &self.form.labeling, &mut self.row, meter)
            }
            Goal::Group => {
                self.renumbering.restore(self.group.generators.points_mut());
                self.orbits.reset(len, meter)?;
                for generator in self.group.generators.iter() {
                    self.orbits.merge_cycles(generator.cycles());
                    meter.tick(generator.support.len())?;
                }
                meter.collect(&mut self.group.orbits, self.orbits.roots())
            }
        }
    }

    fn solve_small(&mut self, graph: &Graph<I>, goal: Goal, options: &Options, meter: &mut Meter) -> Result<(), Error> {
        let small = SmallGraph::<MAX_VERTICES>::try_from(graph)?;
        match goal {
            Goal::Form => {
                let order = self.bridge.canonical_order(small.input(), options, meter)?;
                meter.collect(&mut self.form.labeling.old_of_new, order.iter().copied())
            }
            Goal::Group => copy_group(self.bridge.group(small.input(), options, meter)?, &mut self.group, meter),
        }
    }

    fn solve_large(
        &mut self,
        graph: &Graph<I>,
        goal: Goal,
        hints: &[Permutation<I>],
        options: &Options,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Self { form, group, encoding, renumbering, search, reducer, checker, .. } = self;
        let (rows, order) = (renumbering.rows(encoding.rows(graph)), &mut form.labeling.old_of_new);
        // One key for all is common, and spares a look-up for each comparison.
        let uniform = (1..graph.vertex_count()).all(|vertex| encoding.key(graph, vertex) == encoding.key(graph, 0));
        search.refine_root(
            rows,
            |vertex| if uniform { 0 } else { encoding.key(graph, renumbering.old(vertex)) },
            meter,
        )?;
        if search.root().is_discrete() {
            return if goal == Goal::Form { meter.collect(order, search.root().order.iter().copied()) } else { Ok(()) };
        }
        let mut job = Job { rows, hints, options, group: (goal == Goal::Group).then_some(group), meter };
        if options.scheme == Scheme::Auto {
            reducer.load(search.root(), order, &mut job)?;
            if reducer.solve(search, order, &mut job)? {
                // These generators were lifted, not found on this graph.
                return if goal == Goal::Group {
                    checker.check_generators(rows, &group.generators, meter)
                } else {
                    Ok(())
                };
            }
        }
        let pairs = hints.iter().map(|hint| (0..rows.vertex_count()).map(I::new).zip(hint.images.iter().copied()));
        search.plant(rows, goal == Goal::Group, pairs, options, meter)?;
        search.run(rows, goal, options, meter)?;
        match goal {
            Goal::Form => meter.collect(order, search.canonical_order().iter().copied()),
            Goal::Group => copy_group(search.group(), group, meter),
        }
    }
}

fn copy_group<I: VertexIndex>(
    (generators, order): (&Generators<I>, &Order),
    group: &mut Automorphisms<I>,
    meter: &mut Meter,
) -> Result<(), Error> {
    group.generators.assign(generators, meter)?;
    group.order.multiply_by(order, meter)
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
    ) -> Result<(), Error> {
        let rows = encoding.rows(graph);
        for (index, Permutation { images }) in hints.iter().enumerate() {
            check_length(images.len(), graph.vertex_count())?;
            self.comparer.reset(rows, meter)?;
            let moved = || (0..images.len()).map(I::new).filter(|vertex| images[vertex.get()] != *vertex);
            let keeps_colors = moved()
                .all(|vertex| encoding.key(graph, vertex.get()) == encoding.key(graph, images[vertex.get()].get()));
            if !(keeps_colors && self.comparer.keeps_edges(rows, images, moved(), meter)?) {
                return Err(Error::NotAnAutomorphism { index });
            }
        }
        Ok(())
    }

    fn check_generators(
        &mut self,
        rows: Rows<'_, I>,
        generators: &Generators<I>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        self.comparer.reset(rows, meter)?;
        meter.collect(&mut self.images, (0..rows.vertex_count()).map(I::new))?;
        for generator in generators.iter() {
            generator.apply_first(&mut self.images);
            if !self.comparer.keeps_edges(rows, &self.images, generator.support.iter().copied(), meter)? {
                return Err(Error::Internal);
            }
            generator.support.iter().for_each(|&vertex| self.images[vertex.get()] = vertex);
        }
        Ok(())
    }
}
