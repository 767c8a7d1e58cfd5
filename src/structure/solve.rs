//! Asks the solver about a structure's graph, and cuts its answers down to the points.
//!
//! We know of no small graph with the symmetry of a long oriented value, whose group is alternating.
//! So the graph *relaxes* such a value to a bag, and may then have too large a group. The orbit
//! of the exact structure under that group settles the rest: its least member gives the form, and the stabilizer the group.

use alloc::vec::Vec;

use super::{
    Body, Kind, Walk,
    encoding::{Encoded, encode},
};
use crate::{Automorphisms, Graph, Labeling, Permutation, Result, Solver, fallible, meter::Meter, sort::Sort};

/// A structure as the solver sees it.
#[derive(Clone)]
pub(crate) struct Problem {
    /// Its first vertices are the points, and they have the least colors.
    graph: Graph,
    points: usize,
    /// The structure, if the graph is that of a relaxed one.
    exact: Option<Body>,
}

impl Problem {
    /// Makes the graph under the solver's limits.
    pub fn new(body: &Body, solver: &mut Solver) -> Result<Self> {
        let max_bytes = solver.options.max_bytes;
        solver.metered(|meter| Self::within(body, max_bytes, meter))
    }

    pub fn within(body: &Body, max_bytes: usize, meter: &mut Meter) -> Result<Self> {
        let mut relaxed: Option<Body> = None;
        loop {
            match encode(relaxed.as_ref().unwrap_or(body), max_bytes, meter)? {
                Encoded::Graph(graph) => {
                    let exact = relaxed.map(|_| body.try_clone()).transpose()?;
                    return Ok(Self { graph, points: body.points as usize, exact });
                }
                Encoded::TooLong(values) => {
                    let mut draft = relaxed.map_or_else(|| body.try_clone(), Ok)?;
                    let first = draft.leaves();
                    values.iter().for_each(|value| draft.levels[(value - first) as usize].kind = Kind::Bag);
                    relaxed = Some(draft.into_normal()?);
                }
            }
        }
    }

    /// Every vertex is a point.
    pub fn of_graph(graph: &Graph) -> Result<Self> {
        Ok(Self { graph: graph.with_index()?, points: graph.vertex_count(), exact: None })
    }

    pub fn try_clone(&self) -> Result<Self> {
        let exact = self.exact.as_ref().map(Body::try_clone).transpose()?;
        Ok(Self { graph: self.graph.with_index()?, points: self.points, exact })
    }

    /// The graph, if its group is the structure's.
    pub fn exact_graph(&self) -> Option<&Graph> {
        self.exact.is_none().then_some(&self.graph)
    }

    /// Turns a copy of `base` into the problem whose points must also keep the colors `extra`.
    pub fn recolor(&mut self, base: &Self, extra: &[u32]) -> Result<()> {
        let (old, new) = (base.graph.colors(), &mut self.graph.colors);
        rank_pairs(|point| (old[point], extra[point]), &mut new[..self.points])?;
        new.iter_mut().zip(old).skip(self.points).for_each(|(new, old)| *new = old + self.points as u32);
        Ok(())
    }

    /// A labeling that gives the canonical form.
    pub fn labeling(&self, solver: &mut Solver) -> Result<Labeling> {
        let labeling = self.on_points(solver.labeling(&self.graph)?)?;
        let Some(exact) = &self.exact else { return Ok(labeling) };
        let orbit = WholeOrbit::new(exact, &self.graph_group(solver)?, solver)?;
        let mut least = (exact.relabeled(labeling.new_of_old())?, &orbit.transversal[0]);
        for (member, element) in orbit.members.iter().zip(&orbit.transversal).skip(1) {
            solver.tick(8 * member.size())?;
            least = least.min((member.relabeled(labeling.new_of_old())?, element));
        }
        Labeling::from_new_of_old(least.1.images().iter().map(|&image| labeling.new_of_old()[image as usize] as usize))
    }

    pub fn group(&self, solver: &mut Solver) -> Result<Automorphisms> {
        let group = self.graph_group(solver)?;
        let Some(exact) = &self.exact else { return Ok(group) };
        let orbit = WholeOrbit::new(exact, &group, solver)?;
        if orbit.members.len() == 1 { Ok(group) } else { orbit.stabilizer(group, solver) }
    }

    /// The least point of each point's orbit.
    pub fn orbits(&self, solver: &mut Solver) -> Result<Vec<u32>> {
        if self.exact.is_some() {
            return Ok(self.group(solver)?.orbits);
        }
        fallible::collect(solver.automorphisms(&self.graph)?.orbits()[..self.points].iter().copied())
    }

    /// A map of the points that is an isomorphism if the two structures have one.
    pub fn matching(&self, to: &Self, solver: &mut Solver) -> Result<Option<Labeling>> {
        if self.exact.is_none() {
            return solver.isomorphism(&self.graph, &to.graph)?.map(|map| self.on_points(&map)).transpose();
        }
        let (first, second) = (self.labeling(solver)?, to.labeling(solver)?);
        Labeling::from_new_of_old(first.new_of_old().iter().map(|&new| second.old_of_new()[new as usize] as usize))
            .map(Some)
    }

    fn on_points(&self, labeling: &Labeling) -> Result<Labeling> {
        let head = |names: &[u32]| fallible::collect(names[..self.points].iter().copied());
        Ok(Labeling { new_of_old: head(labeling.new_of_old())?, old_of_new: head(labeling.old_of_new())? })
    }

    /// Only the identity of the graph fixes every point, so the order and the factors stay what they are.
    fn graph_group(&self, solver: &mut Solver) -> Result<Automorphisms> {
        let (whole, meter) = (solver.automorphisms(&self.graph)?, &mut Meter::default());
        let mut group = Automorphisms::empty();
        group.reset(self.points);
        group.order.multiply_by(&whole.order, meter)?;
        group.orbits = fallible::collect(whole.orbits()[..self.points].iter().copied())?;
        for (numbers, order) in whole.factors() {
            for generator in numbers.map(|number| whole.generators.get(number)) {
                let cycles = generator.cycles().filter(|cycle| (cycle[0] as usize) < self.points);
                group.generators.reserve(cycles.clone().map(<[u32]>::len).sum(), meter)?;
                cycles.for_each(|cycle| group.generators.push_cycle(cycle.iter().copied()));
                group.generators.finish_generator();
            }
            group.end_factor(order.unwrap_or_default(), meter)?;
        }
        Ok(group)
    }
}

/// Gives each point the rank of its pair of colors.
pub(crate) fn rank_pairs(pair: impl Fn(usize) -> (u32, u32), ranks: &mut [u32]) -> Result<()> {
    let mut points = fallible::collect((0..ranks.len()).map(|point| (pair(point), point as u32)))?;
    points.sort_in_place_by_key(|entry| entry.0);
    for (rank, class) in (0..).zip(points.chunk_by(|a, b| a.0 == b.0)) {
        class.iter().for_each(|entry| ranks[entry.1 as usize] = rank);
    }
    Ok(())
}

struct WholeOrbit {
    members: Vec<Body>,
    /// For each member, an element that takes the first member there.
    transversal: Vec<Permutation>,
    /// The (from, generator, to) of the steps that met no new member.
    chords: Vec<(usize, usize, usize)>,
}

impl WholeOrbit {
    fn new(start: &Body, group: &Automorphisms, solver: &mut Solver) -> Result<Self> {
        let (mut walk, degree) = (Walk::new(start.try_clone()?, group)?, start.points as usize);
        let (mut transversal, mut chords) = (fallible::collect([Permutation::identity(degree)?])?, Vec::new());
        while let Some(step) = walk.step(solver)? {
            if step.is_new {
                let element = transversal[step.from].then(&group.generators.get(step.generator).to_permutation()?)?;
                fallible::push(&mut transversal, element)?;
            } else {
                fallible::push(&mut chords, (step.from, step.generator, step.to))?;
            }
            walk.check_budget(72 + if step.is_new { 4 * degree } else { 0 }, solver)?;
        }
        Ok(Self { members: walk.members, transversal, chords })
    }

    /// By Schreier's lemma, the ways from the first member over a chord and back generate its stabilizer.
    fn stabilizer(&self, whole: Automorphisms, solver: &mut Solver) -> Result<Automorphisms> {
        let (degree, meter) = (whole.orbits().len(), &mut Meter::default());
        let mut elements = hashbrown::HashSet::new();
        let (mut group, mut orbits) = (Automorphisms::empty(), crate::group::Orbits::default());
        group.reset(degree);
        orbits.reset(degree, meter)?;
        for &(from, generator, to) in &self.chords {
            solver.tick(8 * degree)?;
            let there = self.transversal[from].then(&whole.generators.get(generator).to_permutation()?)?;
            let element = there.then(&self.transversal[to].inverse()?)?;
            if !element.is_identity() && !elements.contains(&element) {
                group.generators.reserve(degree, meter)?;
                group
                    .generators
                    .take_images(&mut fallible::collect(element.images().iter().copied())?, 0..degree as u32);
                orbits.merge_cycles(group.generators.get(elements.len()).cycles());
                elements.try_reserve(1).map_err(|_| crate::Error::OutOfMemory)?;
                elements.insert(element);
            }
        }
        group.orbits = fallible::collect(orbits.roots())?;
        group.order = whole.order;
        divide(&mut group.order.words, self.members.len() as u64);
        Ok(group)
    }
}

/// Divides a product by one of its divisors.
pub(crate) fn divide(factors: &mut [u64], mut divisor: u64) {
    for factor in factors {
        let common = gcd(*factor, divisor);
        (*factor, divisor) = (*factor / common, divisor / common);
    }
}

fn gcd(mut first: u64, mut second: u64) -> u64 {
    while second != 0 {
        (first, second) = (second, first % second);
    }
    first
}
