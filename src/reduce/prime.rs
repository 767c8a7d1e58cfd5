//! Solves a piece that no reduction applies to, as a graph of its own.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Job, bundles::Bundles, residue::Residue};
use crate::{
    Error, VertexIndex,
    graph::RowStore,
    search::{Goal, Search},
    small::{Bridge, Input, MAX_VERTICES},
};

#[derive(Default)]
pub(super) struct Prime<I> {
    store: RowStore<I>,
    /// By vertex of the whole graph: its number in the piece.
    numbers: Vec<I>,
    bridge: Bridge<I>,
}

impl<I: VertexIndex> Prime<I> {
    /// Adds the piece's group if the job asks for it, joins its bundles, and returns the head of the whole.
    /// They are in canonical order if `needs_form`.
    pub fn solve(
        &mut self,
        residue: &Residue<I>,
        piece: Range<usize>,
        needs_form: bool,
        search: &mut Search<I>,
        bundles: &mut Bundles<I>,
        job: &mut Job<'_, I>,
    ) -> Result<I, Error> {
        let members = &residue.vertices[piece];
        self.extract(residue, members, job)?;
        let (rows, numbers) = (self.store.rows(), &self.numbers);
        let mut small = None;
        if members.len() <= MAX_VERTICES && !rows.is_labeled() {
            let (mut words, mut colors) = ([0; MAX_VERTICES], [0; MAX_VERTICES]);
            for (number, &member) in members.iter().enumerate() {
                words[number] = rows.of(number).iter().fold(0, |word, neighbor| word | 1 << neighbor.get());
                colors[number] = residue.cell_of(member) as u32;
            }
            small = Some((words, colors));
        } else {
            search.set_root(rows, |number| residue.cell_of(members[number]) as u64, job.meter)?;
            let number =
                |vertex: I| Some(numbers[vertex.get()]).filter(|number| members.get(number.get()) == Some(&vertex));
            let hints = job.hints.iter().map(|hint| members.iter().map(|member| number(hint.images[member.get()])));
            let hints = hints.filter(|images| images.clone().all(|image| image.is_some()));
            let pairs = hints.map(|images| (0..members.len()).map(I::new).zip(images.flatten()));
            search.plant(rows, job.group.is_some(), pairs, job.options, job.meter)?;
        }
        let len = members.len();
        let small = small.as_ref().map(|(words, colors)| Input {
            rows: &words[..len],
            colors: &colors[..len],
            directed: false,
        });

        if let Some(group) = job.group.as_deref_mut() {
            let (generators, order) = match small {
                Some(input) => self.bridge.group(input, job.options, job.meter)?,
                None => search.run(rows, Goal::Group, job.options, job.meter).map(|()| search.group())?,
            };
            group.order.multiply_by(order, job.meter)?;
            for generator in generators.iter() {
                bundles.lift(
                    generator.cycles().map(|cycle| cycle.iter().map(|number| members[number.get()])),
                    group,
                    job.meter,
                )?;
            }
        }
        if !needs_form {
            bundles.join(members[0], members[1..].iter().copied());
            return Ok(members[0]);
        }
        let order = match small {
            Some(input) => self.bridge.canonical_order(input, job.options, job.meter)?,
            None => search.run(rows, Goal::Form, job.options, job.meter).map(|()| search.canonical_order())?,
        };
        let head = members[order[0].get()];
        bundles.join(head, order[1..].iter().map(|number| members[number.get()]));
        Ok(head)
    }

    fn extract(&mut self, residue: &Residue<I>, members: &[I], job: &mut Job<'_, I>) -> Result<(), Error> {
        let (RowStore { offsets, targets, labels }, meter) = (&mut self.store, &mut *job.meter);
        meter.scratch(&mut self.numbers, residue.cells.len())?;
        members.iter().enumerate().for_each(|(number, member)| self.numbers[member.get()] = I::new(number));
        let arcs = members.iter().map(|&member| residue.row(member).len()).sum();
        meter.room(offsets, members.len() + 1)?;
        meter.room(targets, arcs)?;
        meter.room(labels, if residue.labels.is_empty() { 0 } else { arcs })?;
        offsets.push(0);
        for &member in members {
            targets.extend(residue.row(member).iter().map(|neighbor| self.numbers[neighbor.get()]));
            labels.extend_from_slice(residue.labels.get(residue.slots(member)).unwrap_or_default());
            offsets.push(targets.len() as u32);
            meter.tick(1 + residue.row(member).len() / 4)?;
        }
        if labels.iter().all(|label| *label == labels[0]) {
            labels.clear();
        }
        Ok(())
    }
}
