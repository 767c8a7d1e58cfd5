//! Cycle structures of projectivities, for the incidence graph of a projective plane.
//!
//! Refinement learns nothing about a plane before its fourth point. But two points A and B give the points off
//! their line coordinates: which line through A, and which through B. Any other line is then a permutation, and
//! the quotient of two lines is a projectivity, whose cycle lengths do not depend on how the coordinates are named.
//! Its 2-cycles are Fano subplanes. All of this holds with points and lines exchanged.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Child, Invariant, Site};
use crate::{
    Error, Result, VertexIndex,
    graph::Rows,
    marks::Marks,
    meter::Meter,
    mix::mix,
    refine::Adjacency,
    simd::{SHUFFLE_LEN, Shuffle},
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// Below 9 all planes are classical.
    pub least_order: usize,
    /// At most [`SHUFFLE_LEN`].
    pub most_order: usize,
    /// Whether the value at the root is the cheaper one: how many Fano subplanes hold each three points of a line.
    /// Unlike longer cycles, that count is the same for every order of the three.
    pub counts_fanos: bool,
}

#[derive(Default)]
pub(super) struct Projectivities<I> {
    order: usize,
    counts_fanos: bool,
    /// By vertex: whether it is on the side of vertex 0.
    is_point: Vec<bool>,
    reached: Marks,
    index: PhantomData<I>,
}

impl<I: VertexIndex> Invariant<I> for Projectivities<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        debug_assert!(rule.most_order <= SHUFFLE_LEN);
        let order = site.target_degree().checked_sub(1)?;
        let suits = (rule.least_order..=rule.most_order).contains(&order)
            && site.root.len() == 2 * (order * order + order + 1)
            && site.plain_degree().is_some();
        suits.then(|| (order as u64).pow(5) / 2)
    }

    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        self.counts_fanos = rule.counts_fanos;
        self.load(site.graph.rows, meter)
    }

    fn forget(scratch: &mut Scratch<I>) {
        scratch.axes = None;
    }

    fn root_parts(&self) -> usize {
        self.order * (self.order + 1) / 2
    }

    /// The value of two points or of three; 0 for a path with both points and lines.
    /// At the root, a line's value has a part for each pair of its points.
    fn value(&self, scratch: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        let Child { graph, path, vertex, part } = child;
        match *path {
            _ if path.iter().any(|earlier| self.is_point[earlier.get()] != self.is_point[vertex]) => Ok(0),
            [] => {
                let (points, later) = (graph.rows.of(vertex), (8 * part + 1).isqrt().div_ceil(2));
                let pair = [later, part - later * (later - 1) / 2].map(|place| points[place].get());
                if self.counts_fanos {
                    return scratch.fano_value(graph, pair, &points[later + 1..], meter);
                }
                Ok(mix(scratch.pair_value(graph, pair, meter)?) >> 32)
            }
            [first] => scratch.pair_value(graph, [first.get(), vertex], meter),
            [first, second, ..] => {
                scratch.coordinatize(graph.rows, [first.get(), second.get()], meter)?;
                scratch.pencil_value(graph, vertex, meter)
            }
        }
    }
}

impl<I: VertexIndex> Projectivities<I> {
    /// Tells points from lines in a graph with a plane's counts, and whether it is a plane: bipartite, with one line
    /// through any two points.
    pub fn load(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<bool> {
        let len = rows.vertex_count();
        let two_steps = |vertex: usize| rows.of(vertex).iter().flat_map(|line| rows.of(line.get())).map(|v| v.get());
        self.order = rows.degree(0) - 1;
        meter.fill(&mut self.is_point, len, false)?;
        self.reached.reset(len, meter)?;
        two_steps(0).for_each(|point| self.is_point[point] = true);
        for vertex in 0..len {
            meter.tick(if self.is_point[vertex] { len / 2 } else { rows.degree(vertex) })?;
            self.reached.clear();
            if rows.of(vertex).iter().any(|neighbor| self.is_point[neighbor.get()] == self.is_point[vertex])
                || self.is_point[vertex]
                    && !two_steps(vertex).all(|other| other == vertex || self.reached.insert(other))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[derive(Default)]
pub(super) struct Scratch<I> {
    /// The points that `coordinates` is for, and the line through them.
    axes: Option<([usize; 2], usize)>,
    /// By point: which line through A it is on, and which through B. The line AB has the last number.
    coordinates: Vec<[u8; 2]>,
    /// By coordinate: those two lines.
    pencils: Vec<[usize; 2]>,
    /// For each line through the third point: its permutation and the inverse.
    lines: Vec<[Shuffle; 2]>,
    index: PhantomData<I>,
}

impl<I: VertexIndex> Scratch<I> {
    /// The same for (A, B) and (B, A), since their projectivities are conjugate.
    fn pair_value(&mut self, graph: &Adjacency<'_, I>, pair: [usize; 2], meter: &mut Meter) -> Result<u64> {
        let line = self.coordinatize(graph.rows, pair, meter)?;
        let mut thirds = graph.rows.of(line).iter().map(|point| point.get()).filter(|point| !pair.contains(point));
        thirds.try_fold(0u64, |sum, third| Ok(sum.wrapping_add(mix(self.pencil_value(graph, third, meter)?))))
    }

    /// Hashes the number of Fano subplanes that hold the pair and each third point of its line.
    fn fano_value(
        &mut self,
        graph: &Adjacency<'_, I>,
        pair: [usize; 2],
        thirds: &[I],
        meter: &mut Meter,
    ) -> Result<u64> {
        thirds.iter().try_fold(0, |sum, third| {
            self.coordinatize(graph.rows, pair, meter)?;
            let (order, lines) = (self.pencils.len() - 1, self.pencil(graph.rows, third.get()));
            meter.tick(lines.len() * lines.len())?;
            Ok(sum + (mix(graph.cpu.sum_quotients(lines, order, |moved| moved & 0xff)) >> 32))
        })
    }

    /// Gives every point its coordinates, and returns the line through the pair.
    fn coordinatize(&mut self, rows: Rows<'_, I>, pair: [usize; 2], meter: &mut Meter) -> Result<usize> {
        if let Some((_, line)) = self.axes.filter(|(loaded, _)| *loaded == pair) {
            return Ok(line);
        }
        let [first, second] = pair.map(|point| rows.of(point));
        let joining = *first.iter().find(|line| second.contains(line)).ok_or(Error::Internal)?;
        meter.scratch(&mut self.coordinates, rows.vertex_count())?;
        meter.scratch(&mut self.pencils, first.len())?;
        if self.axes.is_none() {
            meter.fill(&mut self.lines, first.len(), [Shuffle::identity(); 2])?;
        }
        for (axis, pencil) in [first, second].into_iter().enumerate() {
            for (number, line) in pencil.iter().filter(|&&line| line != joining).chain([&joining]).enumerate() {
                self.pencils[number][axis] = line.get();
                rows.of(line.get()).iter().for_each(|point| self.coordinates[point.get()][axis] = number as u8);
            }
        }
        self.axes = Some((pair, joining.get()));
        meter.tick(rows.vertex_count() / 2).map(|()| joining.get())
    }

    /// Hashes the short cycles of the quotient of any two lines through a third point that miss A and B.
    fn pencil_value(&mut self, graph: &Adjacency<'_, I>, third: usize, meter: &mut Meter) -> Result<u64> {
        let order = self.pencils.len() - 1;
        let lines = self.pencil(graph.rows, third);
        meter.tick(2 * lines.len() * lines.len())?;
        // Each of these lines meets AB, whose points have the last number on both axes.
        Ok(graph.cpu.sum_quotients(lines, order, mix))
    }

    /// The lines through a third point that miss A and B.
    #[inline]
    fn pencil(&mut self, rows: Rows<'_, I>, third: usize) -> &[[Shuffle; 2]] {
        let (coordinates, mut count) = (&self.coordinates[..], 0);
        let [x, y] = coordinates[third].map(usize::from);
        let excluded = [self.pencils[x][0], self.pencils[y][1]];
        for line in rows.of(third).iter().map(|line| line.get()).filter(|line| !excluded.contains(line)) {
            let [forward, backward] = &mut self.lines[count];
            for point in rows.of(line) {
                let [x, y] = coordinates[point.get()];
                forward.set(x, y);
                backward.set(y, x);
            }
            count += 1;
        }
        &self.lines[..count]
    }
}
