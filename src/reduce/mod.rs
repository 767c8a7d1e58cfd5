//! Canonical reductions of a graph: what can be solved without a search, or apart from the rest.
//!
//! A piece is simplified (dense joins, pendant trees, twins) and split into components, each of which is a piece
//! again. What remains is handed to a callback. Every step reads only the graph and its equitable root partition.

mod bundles;
mod components;
pub(crate) mod hanging;
mod joins;
mod labels;
pub(crate) mod linear;
mod parallel_chains;
pub(crate) mod parity;
pub(crate) mod parts;
mod pendants;
mod prime;
mod residue;
mod resplit;
mod rings;
mod subdivisions;
mod twin_classes;
mod twin_finder;
mod twins;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use self::prime::Prime;
use self::{bundles::Bundles, components::Components, prime::Extractor, residue::Residue};
use crate::{
    Error, Permutation, Result, VertexIndex,
    graph::Rows,
    group::Automorphisms,
    meter::Meter,
    optional::{ALWAYS, HAS_LATEST, LATEST_ONLY, Optional},
    partition::Partition,
};

/// The two limits bound how often an edge can be visited. What is left after so many rounds, or so deep, is prime.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// A round is repeated for as long as it merges twins or chains.
    pub round: &'static [Reduction],
    pub most_rounds: usize,
    pub most_nesting: usize,
    /// The chains of vertices of degree 2 in a prime piece become edges if those vertices are one in this many.
    pub subdivisions: Option<usize>,
    pub hanging: Option<hanging::Rule>,
}

impl Rule {
    /// Whether a graph that no reduction changes is still to be treated as a piece.
    pub fn contracts<I: VertexIndex>(&self, rows: Rows<'_, I>) -> bool {
        HAS_LATEST && self.subdivisions.is_some_and(|share| subdivisions::may_apply(rows, share))
    }
}

/// A reduction joins what it removes to the bundles, which lift labelings and generators.
trait Reduce<I>: Default {
    fn reset(&mut self, _: Rows<'_, I>, _: &mut Meter) -> Result<()> {
        Ok(())
    }

    /// Applies it to the piece last measured.
    fn apply(&mut self, step: Step<'_, '_, I>) -> Result<Change>;
}

struct Step<'a, 'job, I> {
    residue: &'a mut Residue<I>,
    bundles: &'a mut Bundles<I>,
    /// Has room for every vertex.
    scratch: &'a mut Vec<I>,
    job: &'a mut Job<'job, I>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    None,
    Edges,
    /// Some are marked as absorbed.
    Vertices,
    /// The same, and the cells are equitable again only when they are split by the keys and refined.
    Cells,
}

/// Declares the reductions, each as `module::Type` with the builds that hold it.
macro_rules! reductions {
    ($($module:ident::$name:ident: $count:ident,)*) => {
        #[derive(Clone, Copy)]
        pub(crate) enum Reduction { $($name,)* }

        #[derive(Default)]
        struct Reductions<I> { $($module: Optional<$module::$name<I>, $count>,)* }

        impl<I: VertexIndex> Reductions<I> {
            fn reset(&mut self, reduction: Reduction, rows: Rows<'_, I>, meter: &mut Meter) -> Result<()> {
                match reduction { $(Reduction::$name => self.$module.get_mut()?.reset(rows, meter),)* }
            }

            fn apply(&mut self, reduction: Reduction, step: Step<'_, '_, I>) -> Result<Change> {
                match reduction { $(Reduction::$name => self.$module.get_mut()?.apply(step),)* }
            }
        }
    };
}

reductions! {
    joins::Joins: ALWAYS,
    pendants::Pendants: ALWAYS,
    twins::Twins: ALWAYS,
    labels::Labels: LATEST_ONLY,
    rings::Rings: LATEST_ONLY,
    parallel_chains::ParallelChains: LATEST_ONLY,
    twin_classes::TwinClasses: LATEST_ONLY,
}

impl Reduction {
    /// Whether it lowers degrees in a way that the reductions before it may use.
    fn merges(self) -> bool {
        matches!(self, Self::Twins | Self::ParallelChains | Self::TwinClasses)
    }
}

type PrimeSolver<'a, I> = dyn FnMut(&mut Prime<'_, '_, I>) -> Result<()> + 'a;

/// One call of the solver.
pub(crate) struct Job<'a, I> {
    pub rows: Rows<'a, I>,
    pub hints: &'a [Permutation<I>],
    pub rule: &'a Rule,
    /// Whether the vertices are to be put in order.
    pub wants_order: bool,
    /// Whether a piece needs a form only where it competes with others for its place, as it does for the group.
    pub any_order: bool,
    /// Where the group goes, if that is what is asked for.
    pub group: Option<&'a mut Automorphisms<I>>,
    pub meter: &'a mut Meter<'a>,
}

impl<I: VertexIndex> Job<'_, I> {
    /// Notes that the generators lifted since the last call make a group of this order, or if none a symmetric one.
    fn end_factor(&mut self, order: &[u64]) -> Result<()> {
        self.group.as_deref_mut().map_or(Ok(()), |group| group.end_factor(order, self.meter))
    }
}

/// A piece whose components, or whose hanging parts and core, are being solved one after another.
struct Frame<I> {
    /// Those not yet begun.
    rest: Range<usize>,
    /// The first cell of the latest component, and where those that share it start in `solved`.
    cell: Option<usize>,
    rivals: usize,
    /// The bundle of all before those.
    head: Option<I>,
    needs_form: bool,
    hung: Option<hanging::Hung<I>>,
}

impl<I> Frame<I> {
    fn new(rest: Range<usize>, rivals: usize, needs_form: bool) -> Self {
        Self { rest, cell: None, rivals, head: None, needs_form, hung: None }
    }
}

#[derive(Default)]
pub(crate) struct Reducer<I> {
    residue: Residue<I>,
    bundles: Bundles<I>,
    reductions: Reductions<I>,
    components: Components<I>,
    extractor: Extractor<I>,
    resplit: Optional<resplit::Resplit<I>>,
    hanging: Optional<hanging::Hanging<I>>,
    frames: Vec<Frame<I>>,
    /// The heads of solved components that wait for their rivals.
    solved: Vec<I>,
    scratch: Vec<I>,
}

impl<I: VertexIndex> Reducer<I> {
    /// Starts from the job's graph under an equitable partition. `order` must be the one that `solve` will get.
    pub fn load(&mut self, root: &Partition<I>, order: &mut Vec<I>, job: &mut Job<'_, I>) -> Result<()> {
        let len = root.len();
        self.residue.load(job.rows, root, job.meter)?;
        self.bundles.reset(len, job.meter)?;
        job.rule.round.iter().try_for_each(|&reduction| self.reductions.reset(reduction, job.rows, job.meter))?;
        self.components.reset(job.rows, job.meter)?;
        job.meter.room(&mut self.scratch, len + 1)?;
        job.meter.room(&mut self.solved, len)?;
        self.frames.clear();
        if job.wants_order {
            job.meter.copy(order, &root.order)?;
        }
        Ok(())
    }

    /// Solves the loaded graph, unless no reduction applies: then it returns `false` and never calls `solve_prime`.
    /// If the job wants it, `order` gets the vertices in canonical order.
    pub fn solve(
        &mut self,
        order: &mut [I],
        job: &mut Job<'_, I>,
        solve_prime: &mut PrimeSolver<'_, I>,
    ) -> Result<bool> {
        let len = job.rows.vertex_count();
        let mut piece = 0..self.residue.vertices.len();
        let mut needs_form = job.wants_order && !job.any_order;
        let head = 'pieces: loop {
            let (mut solved, may_nest) = (None, self.frames.len() < job.rule.most_nesting);
            let changed = piece.len() > 1 && self.simplify(&mut piece, job)?;
            let Self { residue, bundles, components, scratch, .. } = self;
            if piece.len() == 1 {
                solved = Some(residue.vertices[piece.start]);
            } else if may_nest && components.split(piece.clone(), Step { residue, bundles, scratch, job })? {
                job.meter.push(&mut self.frames, Frame::new(piece, self.solved.len(), needs_form))?;
            } else if may_nest && let Some(frame) = self.cut_hanging(piece.clone(), needs_form, job)? {
                job.meter.push(&mut self.frames, frame)?;
            } else if piece.len() == len && !changed && !job.rule.contracts(job.rows) {
                return Ok(false);
            } else {
                let Self { residue, bundles, extractor, scratch, .. } = self;
                let mut prime = extractor.extract(piece, Step { residue, bundles, scratch, job })?;
                prime.needs_form = needs_form;
                solve_prime(&mut prime)?;
                solved = Some(prime.finish()?);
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

        if job.wants_order {
            // The bundle settles the order inside each root cell; singletons are in place already.
            job.meter.tabulate(&mut self.scratch, len, I::new)?;
            let Residue { cells, root_cells, .. } = &self.residue;
            for vertex in self.bundles.iter(head) {
                let position = &mut self.scratch[root_cells.get(vertex.get()).unwrap_or(&cells[vertex.get()]).get()];
                order[position.get()] = vertex;
                *position = I::new(position.get() + 1);
                job.meter.tick(1)?;
            }
        }
        Ok(true)
    }

    /// Shrinks a piece for as long as one reduction makes way for another, and tells whether any applied.
    fn simplify(&mut self, piece: &mut Range<usize>, job: &mut Job<'_, I>) -> Result<bool> {
        let Self { residue, bundles, reductions, scratch, .. } = self;
        let mut changed = false;
        residue.measure(piece);
        for _ in 0..job.rule.most_rounds {
            let mut merged = false;
            for &reduction in job.rule.round {
                let change = reductions.apply(reduction, Step { residue, bundles, scratch, job })?;
                changed |= change != Change::None;
                merged |= change != Change::None && reduction.merges();
                if change != Change::None && change != Change::Edges {
                    residue.sweep(piece, job.meter)?;
                    if change == Change::Cells {
                        self.resplit.get_mut()?.run(
                            &mut self.extractor,
                            piece.clone(),
                            Step { residue, bundles, scratch, job },
                        )?;
                    }
                    residue.measure(piece);
                }
            }
            if !merged {
                break;
            }
        }
        Ok(changed)
    }

    /// The innermost frame's next component, and whether its form is needed. Unites the rivals that are complete.
    fn next_component(&mut self, job: &mut Job<'_, I>) -> Result<Option<(Range<usize>, bool)>> {
        if HAS_LATEST && self.frames.last().is_some_and(|frame| frame.hung.is_some()) {
            return self.next_hanging(job);
        }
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
