//! Turns the chains of vertices of degree 2 in a prime piece into labeled edges.
//!
//! That undoes a subdivision, and the usual ways to draw colored edges or arcs for a solver that has none.
//! The cells are equitable, so the first step of a chain tells all its cells and labels: its *kind*. Kinds are numbered
//! from the quotient graph, and the label of an edge ranks the kinds of all chains between its ends.

mod lift;

use alloc::vec::Vec;

pub(super) use self::lift::Lift;
use self::lift::Spoke;
use crate::{
    Error, Result, VertexIndex,
    graph::{Grouper, RowStore, Rows},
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
    /// By vertex: its number among the kept ones.
    numbers: Vec<I>,
    /// Ascending, each with the same chain seen from its other end.
    kinds: Vec<[Kind; 2]>,
    /// That of each kind, and then that of each bundle; and the distinct ones, ascending.
    signatures: Vec<Signature>,
    ranked: Vec<Signature>,
    marks: Marks,
    grouper: Grouper<I>,
}

/// A chain seen from one end. An edge is a chain with no inner vertex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    /// The cells of the near end, of the far end, and of the first step; and the label of that step.
    cells: [u32; 3],
    label: u32,
}

/// What joins two vertices, seen from each: twice the number of a kind among those between their cells, or an odd word
/// with a further bit for each of several.
type Signature = [u64; 2];

/// Whether enough vertices have degree 2.
pub(super) fn may_apply<I: VertexIndex>(rows: Rows<'_, I>, least_share: usize) -> bool {
    (0..rows.vertex_count()).filter(|&vertex| rows.degree(vertex) == 2).count()
        >= rows.vertex_count().div_ceil(least_share)
}

/// Follows a chain from a kept vertex, visits its inner vertices, and returns its last step.
#[inline]
fn follow<I: VertexIndex>(rows: Rows<'_, I>, mut step: [usize; 2], mut visit: impl FnMut(usize)) -> [usize; 2] {
    while let [first, second] = rows.of(step[1]) {
        visit(step[1]);
        step = [step[1], if first.get() == step[0] { second } else { first }.get()];
    }
    step
}

impl<I: VertexIndex> Subdivisions<I> {
    /// Tells whether the piece is contracted. It is not if under one vertex in `least_share` would go, if a chain ends
    /// where it starts, or if two of one kind have the same ends. `cell` ascends with the vertices.
    pub fn contract(
        &mut self,
        rows: Rows<'_, I>,
        cell: &dyn Fn(usize) -> u32,
        least_share: usize,
        meter: &mut Meter,
    ) -> Result<bool> {
        if !may_apply(rows, least_share) {
            return Ok(false);
        }
        meter.room(&mut self.kept, rows.vertex_count())?;
        self.kept.extend((0..rows.vertex_count()).filter(|&vertex| rows.degree(vertex) != 2).map(I::new));
        meter.scratch(&mut self.numbers, rows.vertex_count())?;
        self.kept.iter().enumerate().for_each(|(number, vertex)| self.numbers[vertex.get()] = I::new(number));
        self.list_kinds(rows, cell, meter)?;
        if !self.list_spokes(rows, cell, meter)? || !self.join_ends(meter)? {
            return Ok(false);
        }
        self.rank_labels(meter)?;
        self.lift.prepare(rows.vertex_count(), meter)?;
        self.grouper.group(&mut self.store, meter).map(|()| true)
    }

    fn list_kinds(&mut self, rows: Rows<'_, I>, cell: &dyn Fn(usize) -> u32, meter: &mut Meter) -> Result<()> {
        let Self { kept, kinds, signatures, .. } = self;
        kinds.clear();
        for from in kept.chunk_by(|a, b| cell(a.get()) == cell(b.get())).map(|members| members[0].get()) {
            for (next, label) in rows.labeled(from) {
                let [last, to] = follow(rows, [from, next], |_| ());
                let arrival = || rows.labeled(last).find(|entry| entry.0 == to).map_or(0, |entry| entry.1);
                let back = rows.label_back(if last == from { label } else { arrival() });
                let there = Kind { cells: [from, to, next].map(cell), label };
                meter.push(kinds, [there, Kind { cells: [to, from, last].map(cell), label: back }])?;
            }
        }
        meter.tick(rows.vertex_count() + 4 * kinds.len())?;
        kinds.sort_in_place_by_key(|kind| kind[0]);
        kinds.dedup();
        let number = |own: Kind| {
            let before = |end: Kind| kinds.partition_point(|kind| kind[0] < end) as u64;
            before(own) - before(Kind { cells: [own.cells[0], own.cells[1], 0], label: 0 })
        };
        meter.collect(signatures, kinds.iter().map(|ends| ends.map(|end| 2 * number(end))))
    }

    /// Lists the chains at each kept vertex, and tells whether they hold all other vertices.
    fn list_spokes(&mut self, rows: Rows<'_, I>, cell: &dyn Fn(usize) -> u32, meter: &mut Meter) -> Result<bool> {
        let Self { kept, kinds, numbers, lift: Lift { spokes, starts, inner, .. }, .. } = self;
        let inner_count = rows.vertex_count() - kept.len();
        meter.room(spokes, rows.targets.len() - 2 * inner_count)?;
        meter.room(inner, 2 * inner_count)?;
        meter.room(starts, kept.len() + 1)?;
        starts.push(0);
        for from in kept.iter().map(|vertex| vertex.get()) {
            let own = cell(from);
            let [first, end] = [own, own + 1].map(|bound| kinds.partition_point(|kind| kind[0].cells[0] < bound));
            for (next, label) in rows.labeled(from) {
                let start = inner.len();
                let [_, to] = follow(rows, [from, next], |vertex| inner.push(I::new(vertex)));
                let kind = Kind { cells: [own, cell(to), cell(next)], label };
                let place = kinds[first..end].binary_search_by_key(&kind, |ends| ends[0]).or(Err(Error::Internal))?;
                let (start, len) = (start as u32, I::new(inner.len() - start));
                spokes.push(Spoke { end: numbers[to], kind: (first + place) as u32, start, len });
            }
            starts.push(spokes.len() as u32);
            meter.tick(2 * rows.degree(from))?;
        }
        meter.tick(inner.len()).map(|()| inner.len() == 2 * inner_count)
    }

    /// Makes the rows of the kept vertices, with places in `signatures` as labels. Tells whether all chains fit.
    fn join_ends(&mut self, meter: &mut Meter) -> Result<bool> {
        let Self { store, lift: Lift { spokes, starts, .. }, signatures, marks, .. } = self;
        meter.room(&mut store.offsets, starts.len())?;
        meter.room(&mut store.targets, spokes.len())?;
        meter.room(&mut store.labels, spokes.len())?;
        marks.reset(starts.len(), meter)?;
        store.offsets.push(0);
        for (from, slots) in starts.windows(2).enumerate() {
            let row = &mut spokes[slots[0] as usize..slots[1] as usize];
            marks.clear();
            if !row.iter().all(|spoke| marks.insert(spoke.end.get())) {
                row.sort_in_place_by_key(|spoke| (spoke.end, spoke.kind));
            }
            for bundle in row.chunk_by(|a, b| a.end == b.end) {
                let label = if let [only] = bundle { only.kind } else { signatures.len() as u32 };
                if bundle[0].end.get() == from {
                    return Ok(false);
                } else if bundle.len() > 1 {
                    let Some(signature) = sum(bundle.iter().map(|spoke| signatures[spoke.kind as usize])) else {
                        return Ok(false);
                    };
                    meter.push(signatures, signature)?;
                }
                store.targets.push(bundle[0].end);
                store.labels.push(label);
            }
            store.offsets.push(store.targets.len() as u32);
            meter.tick(row.len())?;
        }
        Ok(true)
    }

    fn rank_labels(&mut self, meter: &mut Meter) -> Result<()> {
        let Self { store: RowStore { labels, reverse, .. }, signatures, ranked, .. } = self;
        meter.collect(ranked, signatures.iter().copied())?;
        ranked.sort_in_place();
        ranked.dedup();
        let rank = |own: Signature| ranked.partition_point(|&other| other < own) as u32;
        labels.iter_mut().for_each(|label| *label = rank(signatures[*label as usize]));
        meter.collect(reverse, ranked.iter().map(|&[there, back]| rank([back, there])))?;
        if labels.iter().all(|label| *label == labels[0]) {
            labels.clear();
            reverse.clear();
        }
        meter.tick(signatures.len() + labels.len())
    }
}

/// The signature of several chains, if their kinds differ and each has a bit.
fn sum(mut parts: impl Iterator<Item = Signature>) -> Option<Signature> {
    parts.try_fold([1; 2], |whole: Signature, part| {
        let add = |end: usize| Some(2u64.unbounded_shl((part[end] / 2) as u32)).filter(|bit| bit & !whole[end] != 0);
        Some([whole[0] | add(0)?, whole[1] | add(1)?])
    })
}
