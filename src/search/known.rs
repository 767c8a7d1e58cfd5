//! The automorphisms found so far: how two nodes give one, and which children they prune.

use alloc::vec::Vec;

use crate::{
    Automorphisms, Error, Result, VertexIndex,
    graph::{RowComparer, Rows},
    group::{Generators, Orbits, Sifter, Stabilizer},
    meter::Meter,
    mix::Random,
    partition::{Equitable, Partition},
};

/// What became of a candidate automorphism.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Found {
    /// It is none.
    Nothing,
    /// It is the newest generator.
    Kept,
    /// It is one, but there was no memory to spare. It stays the candidate until the next.
    Lost,
}

/// Which of the two stabilizers to ask. Each is cheap to move toward the root and expensive to move elsewhere.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    /// On the path to the best leaf.
    Best,
    Branch,
}

/// What a round of Schreier–Sims may prune. Each has its own share of the work, so the many rounds for children cannot
/// starve the few for subtrees.
#[derive(Clone, Copy)]
pub(crate) enum Account {
    Children,
    Subtrees,
}

#[derive(Default)]
pub(crate) struct Known<I> {
    pub generators: Generators<I>,
    pub comparer: RowComparer,
    /// The candidate: the identity, but for the vertices in `moved`.
    images: Vec<I>,
    moved: Vec<I>,
    /// An end of every edge.
    cover: Vec<I>,
    /// Whether the generators are the answer, and so must be stored.
    required: bool,
    stabilizers: [Stabilizer<I>; 2],
    sifter: Sifter<I>,
    /// By account: the work at the start of the search, plus a multiple of all that Schreier–Sims has cost.
    sifting_debts: [u64; 2],
}

impl<I: VertexIndex> Known<I> {
    pub fn reset(
        &mut self,
        (rows, root): Equitable<'_, I>,
        required: bool,
        seed: u64,
        meter: &mut Meter,
    ) -> Result<()> {
        let degree = rows.vertex_count();
        self.list_cover((rows, root), meter)?;
        (self.required, self.sifter.random, self.sifting_debts) = (required, Random(seed), [meter.work(); 2]);
        self.generators.reset(degree);
        self.sifter.reset();
        self.comparer.reset(rows, meter)?;
        meter.tabulate(&mut self.images, degree, I::new)?;
        meter.room(&mut self.moved, degree)?;
        self.stabilizers.iter_mut().try_for_each(|stabilizer| stabilizer.reset(degree, meter))
    }

    /// Spares the largest cell, and then any other, that has no edge inside or to a cell that is spared already.
    /// Rows of one length follow each other, so the processor can predict where they end.
    fn list_cover(&mut self, (rows, root): Equitable<'_, I>, meter: &mut Meter) -> Result<()> {
        let (is_spared, spared) = (&mut self.images, I::new(1));
        meter.fill(is_spared, root.len(), I::new(0))?;
        meter.room(&mut self.cover, root.len())?;
        for cell in [root.largest_cell()].into_iter().chain(root.all_cells()).filter(|&cell| root.size(cell) > 1) {
            let mut around = rows.of(root.order[cell].get()).iter().map(|neighbor| root.cell_of(neighbor.get()));
            is_spared[cell] = I::new(around.all(|other| other != cell && is_spared[other] != spared).into());
        }
        let cells = root.all_cells().filter(|&cell| is_spared[cell] != spared);
        cells.for_each(|cell| self.cover.extend_from_slice(root.members(cell)));
        Ok(())
    }

    pub fn orbits(&mut self, side: Side) -> &mut Orbits<I> {
        &mut self.stabilizers[side as usize].orbits
    }

    pub fn catch_up(&mut self, side: Side, meter: &mut Meter) -> Result<()> {
        self.stabilizers[side as usize].take_in(&self.generators, false, meter)
    }

    /// Moves a stabilizer to `path`; see [`Stabilizer::follow`].
    pub fn follow(&mut self, side: Side, path: &[I], shared: usize, meter: &mut Meter) -> Result<()> {
        self.stabilizers[side as usize].follow(path, shared, &self.generators, meter)
    }

    /// The work that a round of Schreier–Sims would be at this depth.
    pub fn sifting_price(&self, depth: usize) -> u64 {
        Sifter::price(&self.generators, depth)
    }

    /// Runs Schreier–Sims for a stabilizer, if that can tell more and keeps the account to a third of all work.
    pub fn sift(&mut self, side: Side, account: Account, depth: usize, meter: &mut Meter) -> Result<()> {
        let before = meter.work();
        let affordable = self.sifting_debts[account as usize] + self.sifting_price(depth) <= before;
        let stabilizer = &mut self.stabilizers[side as usize];
        if affordable && stabilizer.may_be_incomplete() {
            self.sifter.improve(stabilizer, &self.generators, meter)?;
            self.sifting_debts[account as usize] += 3 * (meter.work() - before);
        }
        Ok(())
    }

    /// Tries the permutation made of these (vertex, image) pairs, which must keep every cell of the root.
    pub fn try_pairs(
        &mut self,
        rows: Rows<'_, I>,
        pairs: impl Iterator<Item = (I, I)>,
        meter: &mut Meter,
    ) -> Result<Found> {
        self.discard();
        pairs.for_each(|(vertex, image)| self.propose(vertex, image));
        self.judge(rows, meter)
    }

    /// [`try_pairs`](Self::try_pairs) for what must be an automorphism.
    pub fn add(&mut self, rows: Rows<'_, I>, pairs: impl Iterator<Item = (I, I)>, meter: &mut Meter) -> Result<()> {
        if self.try_pairs(rows, pairs, meter)? == Found::Nothing { Err(Error::Internal) } else { Ok(()) }
    }

    pub fn add_all(&mut self, rows: Rows<'_, I>, group: &Automorphisms<I>, meter: &mut Meter) -> Result<()> {
        let named = |(vertex, image)| (I::new(vertex), I::new(image));
        group.generators().try_for_each(|generator| self.add(rows, generator.moved().map(named), meter))
    }

    /// Tries to carry another node, whose vertices stand in the order `other`, onto this one.
    ///
    /// The two must share the ancestor that the first `shared_splits` make. Their singletons give most of the map.
    /// Where that leaves a chain a → b → c open, c → a closes it, which swaps two like parts of the graph without
    /// a look at the rest. So a sparse automorphism shows long before any leaf. It fixes the ancestor's path, and
    /// takes the other node's next vertex to this one's, since that stands last in the ancestor's target cell.
    pub fn try_nodes(
        &mut self,
        rows: Rows<'_, I>,
        partition: &Partition<I>,
        shared_splits: usize,
        other: &[I],
        meter: &mut Meter,
    ) -> Result<Found> {
        self.discard();
        let splits = &partition.trail[shared_splits..];
        meter.tick(splits.len())?;
        if partition.is_discrete() && splits.len() > partition.len() / 4 {
            other.iter().zip(&partition.order).for_each(|(&vertex, &image)| self.propose(vertex, image));
            return self.judge(rows, meter);
        }
        let (len, images) = (partition.len(), &mut self.images[..]);
        let (cells, order, other) = (&partition.cells[..len], &partition.order[..len], &other[..len]);
        for split in splits.iter().rev() {
            for cell in [split.new.get(), split.parent.get()] {
                let (vertex, image) = (other[cell], order[cell]);
                if cells[cell].len.get() == 1 && vertex != image && images[vertex.get()] == vertex {
                    images[vertex.get()] = image;
                    self.moved.push(vertex);
                }
            }
        }
        for place in 0..self.moved.len() {
            let start = self.moved[place];
            if partition.size(partition.cell_of(start.get())) > 1 {
                let mut end = start;
                while self.images[end.get()] != end {
                    end = self.images[end.get()];
                }
                self.propose(end, start);
            }
        }
        self.judge(rows, meter)
    }

    /// Merges the orbits of a stabilizer by a [`Found::Lost`] automorphism, which must fix its path.
    pub fn merge_lost(&mut self, side: Side) {
        let orbits = &mut self.stabilizers[side as usize].orbits;
        self.moved.iter().for_each(|vertex| _ = orbits.merge(vertex.get(), self.images[vertex.get()].get()));
    }

    #[inline]
    fn propose(&mut self, vertex: I, image: I) {
        if vertex != image {
            self.images[vertex.get()] = image;
            self.moved.push(vertex);
        }
    }

    fn discard(&mut self) {
        let images = &mut self.images[..];
        self.moved.drain(..).for_each(|vertex| images[vertex.get()] = vertex);
    }

    fn judge(&mut self, rows: Rows<'_, I>, meter: &mut Meter) -> Result<Found> {
        debug_assert!(
            self.moved.iter().all(|v| self.images[self.images[v.get()].get()] != self.images[v.get()]),
            "a permutation"
        );
        let vertices = (&self.moved[..], Some(&self.cover[..]));
        if self.moved.is_empty() || !self.comparer.keeps_edges(rows, &self.images, vertices, meter)? {
            return Ok(Found::Nothing);
        }
        if self.required {
            self.generators.reserve(self.moved.len(), meter)?;
        } else if !self.generators.reserve_spare(self.moved.len(), meter)? {
            return Ok(Found::Lost);
        }
        self.generators.take_images(&mut self.images, self.moved.drain(..));
        Ok(Found::Kept)
    }
}
