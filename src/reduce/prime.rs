//! A piece that no reduction applies to, as a graph of its own, and the way back for its answers.

use alloc::vec::Vec;
use core::ops::Range;

use super::subdivisions::{Lift, Subdivisions};
use super::{Job, Step, bundles::Bundles, residue::Residue};
use crate::{
    Error, Result, VertexIndex,
    graph::{Grouper, RowStore, Rows},
    group::{Generators, Order},
    meter::Meter,
    optional::{HAS_LATEST, Optional},
};

/// Its vertices are numbered from 0, ascending by cell.
pub(crate) struct Prime<'a, 'job, I> {
    pub rows: Rows<'a, I>,
    /// Whether [`lift_order`](Self::lift_order) must be called. The group is needed if the job has one.
    pub needs_form: bool,
    pub job: &'a mut Job<'job, I>,
    members: &'a [I],
    /// By vertex of the whole graph: its cell, and its number in the piece.
    cells: &'a [I],
    numbers: &'a [I],
    bundles: &'a mut Bundles<I>,
    head: Option<I>,
    /// The numbers of the vertices that `rows` has, if the others have become edges. Otherwise it is empty.
    kept: &'a [I],
    lift: Option<&'a mut Lift<I>>,
}

impl<'a, 'job: 'a, I: VertexIndex> Prime<'a, 'job, I> {
    /// Whether chains have become edges, after which the cells need refining and reductions may apply again.
    pub fn is_contracted(&self) -> bool {
        HAS_LATEST && self.lift.is_some()
    }

    /// Keys whose classes are equitable, unless the piece is contracted.
    pub fn cells(&self) -> impl Fn(usize) -> u64 + use<'a, I> {
        let (cells, members, kept) = (self.cells, self.members, self.kept);
        move |number| cells[members[kept.get(number).map_or(number, |own| own.get())].get()].get() as u64
    }

    /// The job's hints that keep the piece, as (vertex, image) pairs. They only save time, so a contracted piece has none.
    pub fn hints(&self) -> impl Iterator<Item: Iterator<Item = (I, I)>> + use<'a, 'job, I> {
        let (members, numbers) = (self.members, self.numbers);
        let number = move |vertex: I| Some(numbers[vertex.get()]).filter(|own| members.get(own.get()) == Some(&vertex));
        let hints = if self.kept.is_empty() { self.job.hints } else { &[] }
            .iter()
            .map(move |hint| members.iter().map(move |v| number(hint.images[v.get()])));
        let hints = hints.filter(|images| images.clone().all(|image| image.is_some()));
        hints.map(move |images| (0..members.len()).map(I::new).zip(images.flatten()))
    }

    /// Adds the piece's group to the job's. This must come before its order.
    pub fn lift_group(&mut self, (generators, order): (&Generators<I>, &Order)) -> Result<()> {
        let (members, group) = (self.members, self.job.group.as_deref_mut().ok_or(Error::Internal)?);
        group.order.multiply_by(order, self.job.meter)?;
        generators.iter().try_for_each(|generator| {
            let generator = match &mut self.lift {
                Some(lift) if HAS_LATEST => lift.generator(generator, self.kept, self.job.meter)?,
                _ => generator,
            };
            let cycles = generator.cycles().map(|cycle| cycle.iter().map(|number| members[number.get()]));
            self.bundles.lift(cycles, self.job)
        })?;
        self.job.end_factor(&order.words)
    }

    /// Joins the bundles in the piece's canonical order.
    pub fn lift_order(&mut self, order: &[I]) {
        let order = self.lift.as_mut().filter(|_| HAS_LATEST).map_or(order, |lift| lift.order(order, self.kept));
        let head = *self.head.insert(self.members[order[0].get()]);
        self.bundles.join(head, order[1..].iter().map(|number| self.members[number.get()]));
    }

    /// The head of the bundle of the whole piece.
    pub(super) fn finish(self) -> Result<I> {
        if self.needs_form || self.head.is_some() {
            return self.head.ok_or(Error::Internal);
        }
        self.bundles.join(self.members[0], self.members[1..].iter().copied());
        Ok(self.members[0])
    }
}

#[derive(Default)]
pub(super) struct Extractor<I> {
    store: RowStore<I>,
    grouper: Grouper<I>,
    numbers: Vec<I>,
    subdivisions: Optional<Subdivisions<I>>,
}

impl<I: VertexIndex> Extractor<I> {
    pub fn extract<'a, 'b>(&'a mut self, piece: Range<usize>, step: Step<'a, 'b, I>) -> Result<Prime<'a, 'b, I>> {
        let Step { residue, bundles, job, .. } = step;
        let members = &residue.vertices[piece];
        let reverse = self.rows(residue, members, job.rows, job.meter)?.reverse.len();
        let (rows, cells) = (Rows { reverse: &job.rows.reverse[..reverse], ..self.store.rows() }, &residue.cells);
        let numbers = &self.numbers;
        let mut prime =
            Prime { rows, needs_form: true, job, members, cells, numbers, bundles, head: None, kept: &[], lift: None };
        if let Some(share) = prime.job.rule.subdivisions {
            let (subdivisions, cell) =
                (self.subdivisions.get_mut()?, |number: usize| cells[members[number].get()].get() as u32);
            if subdivisions.contract(rows, &cell, share, prime.job.meter)? {
                let Subdivisions { store, kept, lift, .. } = subdivisions;
                (prime.rows, prime.kept, prime.lift) = (store.rows(), kept, Some(lift));
            }
        }
        Ok(prime)
    }

    /// The rows among some vertices that no edge leaves, numbered in their order. `whole` is the graph they are from.
    pub fn rows<'a>(
        &'a mut self,
        residue: &Residue<I>,
        members: &[I],
        whole: Rows<'a, I>,
        meter: &mut Meter,
    ) -> Result<Rows<'a, I>> {
        let RowStore { offsets, targets, labels, .. } = &mut self.store;
        meter.scratch(&mut self.numbers, residue.cells.len())?;
        meter.fill(offsets, members.len() + 1, 0)?;
        let (numbers, mut arcs) = (&mut self.numbers[..], 0);
        for ((number, member), end) in members.iter().enumerate().zip(&mut offsets[1..]) {
            arcs += residue.degrees[member.get()].get();
            (numbers[member.get()], *end) = (I::new(number), arcs as u32);
        }
        meter.scratch(targets, arcs)?;
        meter.room(labels, if residue.labels.is_empty() { 0 } else { arcs })?;
        let mut slots = targets.iter_mut();
        for &member in members {
            residue.row(member).iter().zip(&mut slots).for_each(|(neighbor, slot)| *slot = numbers[neighbor.get()]);
        }
        for &member in if residue.labels.is_empty() { &[] } else { members } {
            labels.extend_from_slice(&residue.labels[residue.slots(member)]);
        }
        meter.tick(members.len() + arcs / 4)?;
        if labels.iter().all(|label| *label == labels[0]) {
            labels.clear();
        }
        self.grouper.group(&mut self.store, meter)?;
        Ok(Rows { reverse: if self.store.labels.is_empty() { &[] } else { whole.reverse }, ..self.store.rows() })
    }
}
