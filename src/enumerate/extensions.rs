//! The children of a graph, each as the set of neighbors of its new vertex.

use arrayvec::ArrayVec;

use super::{
    bounds::Bounds,
    deletion::{self, Deletion},
    subsets::{Relations, Subsets},
    symmetry::Symmetry,
};
use crate::{
    SmallGraph,
    simd::{Cpu, Lanes, with_lanes},
    word::{first_bits, ones},
};

/// Children are found this many at a time. Between two batches a level keeps nothing else, not even its graph's group.
const BATCH: usize = 32;
/// A batch also ends after this many sets, so that the caller can cancel.
const MOST_TRIED: usize = 1 << 12;

pub(super) struct Cancelled;

#[derive(Clone)]
pub(super) struct Extensions {
    /// The last comes first.
    batch: ArrayVec<u64, BATCH>,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Start,
    After(u64),
    Done,
}

impl Extensions {
    pub const fn new() -> Self {
        Self { batch: ArrayVec::new_const(), progress: Progress::Start }
    }

    #[inline]
    pub fn restart(&mut self) {
        self.batch.clear();
        self.progress = Progress::Start;
    }

    /// The next child of the graph with these rows, which are the same at each call until a restart.
    #[inline]
    pub fn next(
        &mut self,
        bounds: &Bounds,
        rows: &[u64],
        cancel: &mut dyn FnMut() -> bool,
    ) -> Result<Option<u64>, Cancelled> {
        while self.batch.is_empty() && self.progress != Progress::Done {
            if cancel() {
                return Err(Cancelled);
            }
            self.refill(bounds, rows);
        }
        Ok(self.batch.pop())
    }

    /// Neither the instruction set nor the width has a say in the answer.
    fn refill(&mut self, bounds: &Bounds, rows: &[u64]) {
        with_lanes!(Cpu::best(), |lanes| match rows.len() {
            ..16 => self.refill_in::<_, 16>(lanes, bounds, rows),
            16..32 => self.refill_in::<_, 32>(lanes, bounds, rows),
            _ => self.refill_in::<_, 64>(lanes, bounds, rows),
        });
    }

    fn refill_in<V: Lanes, const L: usize>(&mut self, lanes: V, bounds: &Bounds, rows: &[u64]) {
        lanes.run(
            #[inline(always)]
            || {
                let Some(parent) = Parent::<L>::new(lanes, bounds, rows) else {
                    self.progress = Progress::Done;
                    return;
                };
                let (mut found, before) = (ArrayVec::new(), self.progress);
                self.progress = parent.find(lanes, before, &mut found);
                // The tests come in the order of their cost. A lone set is a whole orbit.
                if found.len() > 1 || (found.len() == 1 && (before, self.progress) != (Progress::Start, Progress::Done))
                {
                    let symmetry = Symmetry::new(
                        SmallGraph::from_rows(parent.len, false, parent.rows),
                        parent.open,
                        &parent.relations.twins,
                    );
                    if !symmetry.is_trivial() {
                        found.retain(|(set, _)| symmetry.is_representative(*set));
                    }
                }
                for &(set, rivals) in found.iter().rev() {
                    if rivals == 0 || deletion::wins_tie(&parent.rows, parent.len, set, rivals) {
                        self.batch.push(set);
                    }
                }
            },
        );
    }
}

/// A graph that is being extended.
struct Parent<const L: usize> {
    rows: [u64; L],
    len: usize,
    degrees: [u16; L],
    /// The degrees that the new vertex may have.
    sizes: core::ops::Range<usize>,
    /// The vertices that may be its neighbors, and those that must be.
    open: u64,
    forced: u64,
    /// It must have a neighbor in each of these.
    to_join: ArrayVec<u64, L>,
    relations: Relations<L>,
}

impl<const L: usize> Parent<L> {
    /// `None` if it is plain that the graph leads to no finished one.
    #[inline(always)]
    fn new<V: Lanes>(lanes: V, bounds: &Bounds, rows: &[u64]) -> Option<Self> {
        let (all, to_come) = (first_bits(rows.len()), bounds.vertex_count - rows.len());
        let degrees = lanes.column_sums(rows, &[1; L]);
        let (mut sum, mut greatest, mut lacking, mut most_lacking) = (0, 0, 0, 0);
        for &degree in &degrees[..rows.len()] {
            let lack = (bounds.least_degree as u16).saturating_sub(degree);
            (sum, greatest) = (sum + degree, greatest.max(degree));
            (lacking, most_lacking) = (lacking + lack, most_lacking.max(lack));
        }
        let open = all & !lanes.equal_lanes(&degrees, bounds.most_degree as u16);
        let critical = bounds.least_degree.checked_sub(to_come);
        let forced = critical.map_or(0, |degree| all & lanes.equal_lanes(&degrees, degree as u16));

        let (mut conflicts, mut to_join) = ([0; L], ArrayVec::new());
        let mut unreached = if bounds.connected || bounds.bipartite { all } else { 0 };
        while unreached != 0 {
            let sides = component(rows, unreached.trailing_zeros() as usize);
            let whole = sides[0] | sides[1];
            unreached &= !whole;
            if bounds.bipartite {
                ones(whole).for_each(|vertex| conflicts[vertex % L] = sides[(sides[0] >> vertex & 1) as usize]);
            }
            if bounds.connected {
                if whole & open == 0 {
                    return None;
                }
                to_join.push(whole);
            }
        }
        let sizes = bounds.next_degrees(rows.len(), usize::from(sum / 2), to_join.len(), lacking.into());
        let sizes = sizes.start.max(greatest.into())..sizes.end.min(1 + open.count_ones() as usize);
        if sizes.is_empty() || usize::from(most_lacking) > to_come {
            return None;
        }
        if to_come > 1 || to_join.len() == 1 {
            // The last vertex has a neighbor by its least degree.
            to_join.clear();
        }
        if bounds.triangle_free || bounds.square_free {
            for vertex in ones(open) {
                let near = if bounds.triangle_free { rows[vertex] } else { 0 };
                let far = if bounds.square_free { neighbors(rows, rows[vertex]) & !(1 << vertex) } else { 0 };
                conflicts[vertex % L] |= near | far;
            }
        }
        let relations = Relations { conflicts, twins: twins(rows, open) };
        let (mut padded, len) = ([0; L], rows.len());
        padded[..len].copy_from_slice(rows);
        Some(Self { rows: padded, len, degrees, sizes, open, forced, to_join, relations })
    }

    /// Lists the next sets whose vertex no cheap invariant rules out, each with the vertices that tie with it.
    #[inline(always)]
    fn find<V: Lanes>(&self, lanes: V, mut progress: Progress, found: &mut ArrayVec<(u64, u64), BATCH>) -> Progress {
        let first = if let Progress::After(set) = progress { set.count_ones() as usize } else { self.sizes.start };
        let (mut alternatives, mut tried) = ([(0, 0); L], 0);
        for size in first..self.sizes.end {
            let deletion = Deletion::new(lanes, &self.rows, self.len, &self.degrees, size);
            let vertices = (self.forced, self.open & !deletion.as_great);
            let Some(mut subsets) = Subsets::new(&self.relations, vertices, size, &mut alternatives) else { continue };
            if let Progress::After(set) = core::mem::replace(&mut progress, Progress::Start) {
                subsets.skip_past(set);
            }
            while let Some(set) = subsets.next() {
                if self.to_join.iter().all(|component| component & set != 0)
                    && let Some(rivals) = deletion.rivals(set)
                {
                    found.push((set, rivals));
                }
                tried += 1;
                if found.is_full() || tried == MOST_TRIED {
                    return Progress::After(set);
                }
            }
        }
        Progress::Done
    }
}

#[inline(always)]
fn neighbors(rows: &[u64], set: u64) -> u64 {
    ones(set).fold(0, |reached, vertex| reached | rows[vertex])
}

/// The vertices at an even distance from one, and those at an odd distance.
#[inline(always)]
fn component(rows: &[u64], vertex: usize) -> [u64; 2] {
    let (mut sides, mut layer) = ([0; 2], 1 << vertex);
    while layer != 0 {
        sides = [sides[1], sides[0] | layer];
        layer = neighbors(rows, layer) & !(sides[0] | sides[1]);
    }
    sides
}

/// For each of these vertices, those among them that have the same other neighbors.
#[inline(always)]
fn twins<const L: usize>(rows: &[u64], mut vertices: u64) -> [u64; L] {
    let mut twins = [0; L];
    while vertices != 0 {
        let first = vertices.trailing_zeros() as usize;
        let is_twin = |other: usize| (rows[first] ^ rows[other]) & !(1 << first | 1 << other) == 0;
        let class = ones(vertices).fold(0, |class, other| class | u64::from(is_twin(other)) << other);
        ones(class).for_each(|vertex| twins[vertex % L] = class);
        vertices &= !class;
    }
    twins
}
