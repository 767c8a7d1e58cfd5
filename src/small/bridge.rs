//! The small kernel under a solver's limits.

use alloc::vec::Vec;

use super::{Host, Loader, MAX_VERTICES, Output};
use crate::{
    Error, Options, Result, VertexIndex,
    goal::Goal,
    group::{Generators, Order},
    meter::Meter,
    rules::Rules,
    simd::Cpu,
};

#[derive(Default)]
pub(crate) struct Bridge<I> {
    pub graph: Loader,
    old_of_new: Vec<I>,
    generators: Generators<I>,
    order: Order,
}

impl<I: VertexIndex> Bridge<I> {
    /// Solves the graph last loaded, and tells whether it reached the goal in fewer than this many nodes.
    pub fn solve(
        &mut self,
        goal: Goal,
        nodes_left: u64,
        (rules, options): (&Rules, &Options),
        meter: &mut Meter,
    ) -> Result<bool> {
        let Self { graph, old_of_new, generators, order } = self;
        let (len, mut leaf, mut rows) = (graph.vertex_count(), [0; MAX_VERTICES], [0; MAX_VERTICES]);
        let mut host = Metered { generators, order, meter, goal, len, nodes_left, outcome: Ok(()) };
        host.restart();
        if host.proceed() {
            let (cpu, input) = (Cpu::choose(options.portable), graph.input((rules.small_target)(len)));
            let output = Output { old_of_new: &mut leaf[..len], rows: &mut rows[..len] };
            match graph.planes().next() {
                #[cfg(feature = "latest")]
                Some(_) => {
                    let planes: arrayvec::ArrayVec<_, { crate::rules::small::COLOR_BITS }> = graph.planes().collect();
                    super::solve_with_planes::<MAX_VERTICES>(cpu, input, &planes, output, &mut host);
                }
                _ => super::solve::<MAX_VERTICES>(cpu, input, output, &mut host),
            }
        }
        let is_solved = host.outcome.map(|()| host.nodes_left > 0)?;
        let leaf = &leaf[..if goal.has_form() { len } else { 0 }];
        meter.collect(old_of_new, leaf.iter().map(|&old| I::new(old.into()))).map(|()| is_solved)
    }

    pub fn canonical_order(&self) -> &[I] {
        &self.old_of_new
    }

    pub fn group(&self) -> (&Generators<I>, &Order) {
        (&self.generators, &self.order)
    }
}

struct Metered<'a, I> {
    generators: &'a mut Generators<I>,
    order: &'a mut Order,
    meter: &'a mut Meter<'a>,
    goal: Goal,
    len: usize,
    nodes_left: u64,
    /// The first error, after which nothing more is recorded.
    outcome: Result<(), Error>,
}

impl<I: VertexIndex> Host for Metered<'_, I> {
    fn goal(&self) -> Goal {
        self.goal
    }

    fn restart(&mut self) {
        self.generators.reset(self.len);
        self.order.reset();
    }

    fn proceed(&mut self) -> bool {
        self.meter.stats.refinements += 1;
        self.outcome = self.outcome.and_then(|()| self.meter.tick(4 * self.len));
        self.nodes_left -= 1;
        self.outcome.is_ok() && self.nodes_left > 0
    }

    fn generator(&mut self, images: &[u8]) {
        if self.goal.has_group() {
            self.outcome = self.outcome.and_then(|()| {
                let mut widened = [I::new(0); MAX_VERTICES];
                widened.iter_mut().zip(images).for_each(|(slot, &image)| *slot = I::new(image.into()));
                self.generators.reserve(self.len, self.meter)?;
                self.generators.take_images(&mut widened, (0..self.len).map(I::new));
                Ok(())
            });
        }
    }

    fn factor(&mut self, factor: u32) {
        self.outcome = self.outcome.and_then(|()| self.order.multiply(factor.into(), self.meter));
    }
}
