//! Canonical reductions for the `auto` scheme: what can be solved without a search, or apart from the rest.
//!
//! A piece is simplified (dense joins, pendant trees, twins) and split into components, each of which is a piece
//! again. What remains is searched. Every step reads only the graph and its equitable root partition.

mod bundles;
mod components;
mod joins;
mod parity;
mod pendants;
mod prime;
mod residue;
mod twins;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use self::parity::Parity;
use self::{bundles::Bundles, components::Components, joins::Joins, prime::Prime, residue::Residue, twins::Twins};
use crate::{
    Error, Options, Permutation, VertexIndex, graph::Rows, group::Automorphisms, meter::Meter, partition::Partition,
    search::Search,
};

/// These bound how often an edge can be visited. What is left after that many rounds, or that deep, is searched.
const MAX_ROUNDS: usize = 32;
const MAX_NESTING: usize = 64;

/// One call of the solver.
pub(crate) struct Job<'a, I> {
    pub rows: Rows<'a, I>,
    pub hints: &'a [Permutation<I>],
    pub options: &'a Options,
    /// Where the group goes, if that is what is asked for.
    pub group: Option<&'a mut Automorphisms<I>>,
    pub meter: &'a mut Meter,
}

/// A piece whose components are being solved one after another.
struct Frame<I> {
    /// The components not yet begun.
    rest: Range<usize>,
    /// The first cell of the latest component, and where those that share it start in `solved`.
    cell: Option<usize>,
    rivals: usize,
    /// The bundle of all before those.
    head: Option<I>,
    needs_form: bool,
}

#[derive(Default)]
pub(crate) struct Reducer<I> {
    residue: Residue<I>,
    bundles: Bundles<I>,
    joins: Joins<I>,
    twins: Twins,
    components: Components<I>,
    prime: Prime<I>,
    frames: Vec<Frame<I>>,
    /// The heads of solved components that wait for their rivals.
    solved: Vec<I>,
    scratch: Vec<I>,
}

impl<I: VertexIndex> Reducer<I> {
    /// Starts from the job's graph under an equitable partition. `order` must be the one that `solve` will get.
    pub fn load(&mut self, root: &Partition<I>, order: &mut Vec<I>, job: &mut Job<'_, I>) -> Result<(), Error> {
        let len = root.len();
        self.residue.load(job.rows, root, job.meter)?;
        self.bundles.reset(len, job.meter)?;
        self.joins.reset(len, job.meter)?;
        self.twins.reset(job.rows, job.meter)?;
        self.components.reset(job.rows, job.meter)?;
        job.meter.room(&mut self.scratch, len)?;
        job.meter.room(&mut self.solved, len)?;
        self.frames.clear();
        if job.group.is_none() {
            job.meter.collect(order, root.order.iter().copied())?;
        }
        Ok(())
    }

    /// Solves the loaded graph, unless no reduction applies: then it returns `false` and leaves `search` as it is.
    /// If the job is not for the group, `order` gets the vertices in canonical order.
    pub fn solve(&mut self, search: &mut Search<I>, order: &mut [I], job: &mut Job<'_, I>) -> Result<bool, Error> {
        let len = job.rows.vertex_count();
        let mut piece = 0..self.residue.vertices.len();
        let mut needs_form = job.group.is_none();
        let head = 'pieces: loop {
            let (mut solved, nested) = (None, self.frames.len());
            let thinned = piece.len() > 1 && self.simplify(&mut piece, job)?;
            if piece.len() == 1 {
                solved = Some(self.residue.vertices[piece.start]);
            } else if nested < MAX_NESTING
                && self.components.split(&mut self.residue, piece.clone(), &mut self.scratch, job.meter)?
            {
                let frame = Frame { rest: piece, cell: None, rivals: self.solved.len(), head: None, needs_form };
                job.meter.push(&mut self.frames, frame)?;
            } else if piece.len() == len && !thinned {
                return Ok(false);
            } else {
                solved = Some(self.prime.solve(&self.residue, piece, needs_form, search, &mut self.bundles, job)?);
            }
            (piece, needs_form) = loop {
                if self.frames.is_empty() {
                    break 'pieces solved.ok_or(Error::Internal)?;
                }
                self.solved.extend(solved);
                match self.next_component(job)? {
                    Some(next) => break next,
                    None => solved = self.frames.pop().and_then(|frame| frame.head),
                }
            };
        };

        if job.group.is_none() {
            // The bundle settles the order inside each root cell; singletons are in place already.
            job.meter.collect(&mut self.scratch, (0..len).map(I::new))?;
            for vertex in self.bundles.iter(head) {
                let position = &mut self.scratch[self.residue.cell_of(vertex)];
                order[position.get()] = vertex;
                *position = I::new(position.get() + 1);
            }
        }
        Ok(true)
    }

    /// Shrinks a piece for as long as one reduction makes way for another, and tells whether joins were thinned.
    fn simplify(&mut self, piece: &mut Range<usize>, job: &mut Job<'_, I>) -> Result<bool, Error> {
        let Self { residue, bundles, joins, twins, scratch, .. } = self;
        let mut thinned = false;
        for _ in 0..MAX_ROUNDS {
            residue.measure(piece);
            thinned |= joins.thin(residue, job.meter)?;
            if pendants::fold(residue, bundles, scratch, job)? {
                residue.sweep(piece, job.meter)?;
                residue.measure(piece);
            }
            if !twins.merge(residue, bundles, scratch, job)? {
                break;
            }
            residue.sweep(piece, job.meter)?;
        }
        Ok(thinned)
    }

    /// The innermost frame's next component, and whether its form is needed. Unites the rivals that are complete.
    fn next_component(&mut self, job: &mut Job<'_, I>) -> Result<Option<(Range<usize>, bool)>, Error> {
        let Self { residue, bundles, components, frames, solved, .. } = self;
        let frame = frames.last_mut().ok_or(Error::Internal)?;
        let first_cell =
            |start: usize| residue.vertices[start..frame.rest.end].first().map(|&vertex| residue.cell_of(vertex));
        let (start, cell) = (frame.rest.start, first_cell(frame.rest.start));
        let has_rival_before = cell == frame.cell;
        if !has_rival_before && solved.len() > frame.rivals {
            let head = match &mut solved[frame.rivals..] {
                [only] => *only,
                rivals => components.unite(rivals, &residue.cells, bundles, job)?,
            };
            solved.truncate(frame.rivals);
            match frame.head {
                Some(first) => bundles.join(first, [head]),
                None => frame.head = Some(head),
            }
        }
        if cell.is_none() {
            return Ok(None);
        }
        let end = components.ends[start].get();
        let needs_form = frame.needs_form || has_rival_before || first_cell(end) == cell;
        (frame.cell, frame.rest.start) = (cell, end);
        Ok(Some((start..end, needs_form)))
    }
}
