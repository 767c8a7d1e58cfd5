//! Turns the vertices of degree 2 in a prime piece into labeled edges, and lifts the answers back to them.
//!
//! That undoes a subdivision, and the usual way to draw colored edges or arcs for a solver that has none.
//! Cells are chosen from the quotient graph, and whether two edges would coincide does not depend on any numbering.

use alloc::vec::Vec;

use crate::{
    Error, Result, VertexIndex,
    graph::{Grouper, RowStore, Rows},
    group::{Generator, Generators},
    marks::Marks,
    meter::Meter,
    sort::Sort,
};

/// Vertices have their numbers in the piece, or where it says so those among the kept ones.
#[derive(Default)]
pub(super) struct Subdivisions<I> {
    pub store: RowStore<I>,
    pub kept: Vec<I>,
    pub lift: Lift<I>,
    /// The cells of both ends of each cell that becomes edges.
    end_cells: Vec<([u64; 2], usize)>,
    marks: Marks,
    grouper: Grouper<I>,
}

#[derive(Default)]
pub(super) struct Lift<I> {
    /// By vertex.
    roles: Vec<Role<I>>,
    /// Each vertex that becomes an edge, after its ends among the kept ones.
    edges: Vec<([I; 2], I)>,
    /// For each kept vertex in turn, those of its neighbors with their other ends; and where each one's start.
    middles: Vec<[I; 2]>,
    starts: Vec<u32>,
    images: Vec<I>,
    /// By vertex: what lies between it and the image at hand.
    toward: Vec<I>,
    moved: Vec<I>,
    lifted: Generators<I>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role<I> {
    /// With its number among the kept ones.
    Kept(I),
    /// With the number of its cell among those that have the same ends.
    Edge(u32),
}

/// Whether enough vertices have degree 2.
pub(super) fn may_apply<I: VertexIndex>(rows: Rows<'_, I>, least_share: usize) -> bool {
    (0..rows.vertex_count()).filter(|&vertex| rows.degree(vertex) == 2).count()
        >= rows.vertex_count().div_ceil(least_share)
}

impl<I: VertexIndex> Subdivisions<I> {
    /// Tells whether at least one vertex in `least_share` has become an edge. `cell` ascends with the vertices.
    pub fn contract(
        &mut self,
        rows: Rows<'_, I>,
        cell: &dyn Fn(usize) -> u64,
        least_share: usize,
        meter: &mut Meter,
    ) -> Result<bool> {
        let (len, least) = (rows.vertex_count(), rows.vertex_count().div_ceil(least_share));
        if !may_apply(rows, least_share) {
            return Ok(false);
        }
        self.choose(rows, cell, meter)?;
        if len - self.kept.len() < least || !self.build(rows, meter)? {
            return Ok(false);
        }
        meter.scratch(&mut self.lift.toward, len)?;
        meter.collect(&mut self.lift.images, (0..len).map(I::new))?;
        meter.room(&mut self.lift.moved, len)?;
        self.grouper.group(&mut self.store, meter).map(|()| true)
    }

    /// Takes each cell of degree 2 whose neighbors have a higher degree, and numbers those that have the same ends.
    fn choose(&mut self, rows: Rows<'_, I>, cell: &dyn Fn(usize) -> u64, meter: &mut Meter) -> Result<()> {
        let len = rows.vertex_count();
        let is_middle =
            |vertex: usize| rows.degree(vertex) == 2 && rows.of(vertex).iter().all(|end| rows.degree(end.get()) > 2);
        self.end_cells.clear();
        for first in (0..len).filter(|&vertex| is_middle(vertex) && (vertex == 0 || cell(vertex - 1) != cell(vertex))) {
            let [a, b] = [0, 1].map(|end| cell(rows.of(first)[end].get()));
            meter.push(&mut self.end_cells, ([a.min(b), a.max(b)], first))?;
        }
        self.end_cells.sort_in_place();
        meter.fill(&mut self.lift.roles, len, Role::Kept(I::new(0)))?;
        for (number, &(_, first)) in self.end_cells.chunk_by(|a, b| a.0 == b.0).flat_map(|alike| (0..).zip(alike)) {
            (first..len)
                .take_while(|&vertex| cell(vertex) == cell(first))
                .for_each(|v| self.lift.roles[v] = Role::Edge(number));
        }
        meter.room(&mut self.kept, len)?;
        for (vertex, role) in self.lift.roles.iter_mut().enumerate() {
            if let Role::Kept(number) = role {
                *number = I::new(self.kept.len());
                self.kept.push(I::new(vertex));
            }
        }
        meter.tick(2 * len)
    }

    /// Makes the rows of the kept vertices, and tells whether no two edges coincide.
    ///
    /// New labels follow the old. With labels, each number has three: for halves that are alike, and for both directions.
    fn build(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<bool> {
        let Self { store, kept, lift: Lift { roles, edges, middles, starts, .. }, marks, .. } = self;
        let entries = || kept.iter().flat_map(|vertex| rows.labeled(vertex.get()));
        let old_labels =
            entries().filter(|entry| matches!(roles[entry.0], Role::Kept(_))).map(|entry| entry.1 + 1).max();
        let (base, stride) = (old_labels.unwrap_or(0), if rows.is_labeled() { 3 } else { 1 });
        meter.room(&mut store.offsets, kept.len() + 1)?;
        meter.room(&mut store.targets, rows.targets.len())?;
        meter.room(&mut store.labels, rows.targets.len())?;
        meter.room(edges, roles.len())?;
        meter.room(middles, 2 * (roles.len() - kept.len()))?;
        meter.room(starts, kept.len() + 1)?;
        marks.reset(kept.len(), meter)?;
        starts.push(0);
        store.offsets.push(0);
        for (from, vertex) in kept.iter().map(|vertex| vertex.get()).enumerate() {
            marks.clear();
            for (neighbor, label) in rows.labeled(vertex) {
                let (to, label) = match roles[neighbor] {
                    Role::Kept(to) => (to, label),
                    Role::Edge(number) => {
                        let (end, onward) =
                            rows.labeled(neighbor).find(|entry| entry.0 != vertex).ok_or(Error::Internal)?;
                        let Role::Kept(to) = roles[end] else { return Err(Error::Internal) };
                        edges.extend((from < to.get()).then_some(([I::new(from), to], I::new(neighbor))));
                        middles.push([neighbor, end].map(I::new));
                        let direction = (rows.label_back(label).cmp(&onward) as i32).rem_euclid(3) as u32;
                        (to, base + stride * number + direction)
                    }
                };
                if !marks.insert(to.get()) {
                    return Ok(false);
                }
                store.targets.push(to);
                store.labels.push(label);
            }
            store.offsets.push(store.targets.len() as u32);
            starts.push(middles.len() as u32);
            meter.tick(2 * rows.degree(vertex))?;
        }
        let count = store.labels.iter().max().filter(|_| rows.is_labeled()).map_or(0, |last| last + 1);
        let back = |label: u32| {
            label.checked_sub(base).map_or(rows.label_back(label), |new| label - new % 3 + (3 - new % 3) % 3)
        };
        meter.collect(&mut store.reverse, (0..count).map(back))?;
        if store.labels.iter().all(|label| *label == store.labels[0]) {
            store.labels.clear();
            store.reverse.clear();
        }
        Ok(true)
    }
}

impl<I: VertexIndex> Lift<I> {
    /// The automorphism of the piece that does to the kept vertices what this one does.
    pub fn generator(
        &mut self,
        generator: Generator<'_, I>,
        kept: &[I],
        meter: &mut Meter,
    ) -> Result<Generator<'_, I>> {
        let Self { middles, starts, images, toward, moved, lifted, .. } = self;
        for (vertex, image) in generator.moved() {
            images[kept[vertex].get()] = kept[image];
            moved.push(kept[vertex]);
        }
        let around = |vertex: usize| &middles[starts[vertex] as usize..starts[vertex + 1] as usize];
        let (images, toward) = (&mut images[..], &mut toward[..]);
        for (vertex, image) in generator.moved() {
            around(image).iter().for_each(|&[middle, end]| toward[end.get()] = middle);
            for &[own, end] in around(vertex) {
                let image = toward[images[end.get()].get()];
                if own != image && core::mem::replace(&mut images[own.get()], image) == own {
                    moved.push(own);
                }
            }
        }
        lifted.reset(images.len());
        lifted.reserve(moved.len(), meter)?;
        meter.tick(2 * moved.len())?;
        lifted.take_images(images, moved.drain(..));
        Ok(lifted.get(0))
    }

    /// The whole piece in canonical order, given the kept vertices in theirs. The others follow by their ends.
    pub fn order(&mut self, order: &[I], kept: &[I]) -> &[I] {
        let Self { edges, images: positions, moved: whole, .. } = self;
        order.iter().enumerate().for_each(|(position, vertex)| positions[vertex.get()] = I::new(position));
        for (ends, _) in &mut *edges {
            let [a, b] = ends.map(|end| positions[end.get()]);
            *ends = [a.min(b), a.max(b)];
        }
        edges.sort_in_place();
        whole.clear();
        whole.extend(order.iter().map(|vertex| kept[vertex.get()]).chain(edges.iter().map(|edge| edge.1)));
        whole
    }
}
