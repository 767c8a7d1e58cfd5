//! Cuts off what hangs on a single vertex, so that each such part is solved once, and not again for each place that
//! the search may put it in.
//!
//! A component that is left when a *hub* is removed *hangs* on it if it has less than half the piece. What hangs on no
//! vertex is the *core*. No numbering changes either.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Frame, Job, Reducer, Step, residue::Residue};
use crate::{Error, Result, VertexIndex, meter::Meter};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_vertices: usize,
    /// The largest cell is this many times the smallest. Otherwise parts are too small to be worth looking for.
    pub least_ratio: usize,
    /// At least one vertex in this many hangs.
    pub least_share: usize,
}

#[derive(Default)]
pub(super) struct Hanging<I> {
    /// By vertex: the vertex of the core that it hangs on, or itself.
    hubs: Vec<I>,
    /// By vertex: 1 + its place in `tree`, or 0.
    places: Vec<I>,
    /// A depth-first tree of the piece, in preorder.
    tree: Vec<Node<I>>,
}

/// Other nodes are named by their places.
#[derive(Clone, Copy)]
struct Node<I> {
    vertex: I,
    parent: I,
    /// The neighbors already followed.
    followed: I,
    /// The earliest node that the subtree has an edge to.
    low: I,
    size: I,
    /// The vertices of the subtrees that only this vertex joins to the rest.
    cut_off: I,
}

/// A piece whose hanging parts are being solved, hub by hub.
pub(super) struct Hung<I> {
    core: Range<usize>,
    /// Whose parts are at hand, unless it is the core's turn.
    hub: Option<I>,
}

impl<I: VertexIndex> Reducer<I> {
    /// Takes a connected piece apart if enough of it hangs.
    pub(super) fn cut_hanging(
        &mut self,
        piece: Range<usize>,
        needs_form: bool,
        job: &mut Job<'_, I>,
    ) -> Result<Option<Frame<I>>> {
        let Self { residue, bundles, extractor, resplit, hanging, scratch, .. } = self;
        let Some(rule) = &job.rule.hanging else { return Ok(None) };
        let (hanging, resplit) = (hanging.get_mut()?, resplit.get_mut()?);
        if !hanging.find(rule, piece.clone(), Step { residue, bundles, scratch, job })? {
            return Ok(None);
        }
        let (cells, keys) = (&residue.cells, &residue.keys);
        let splits =
            |pair: &[I]| cells[pair[0].get()] == cells[pair[1].get()] && keys[pair[0].get()] != keys[pair[1].get()];
        if residue.vertices[piece.clone()].windows(2).any(splits) {
            resplit.run(extractor, piece.clone(), Step { residue, bundles, scratch, job })?;
        }
        let end = hanging.cut(piece.clone(), Step { residue, bundles, scratch, job })?;
        let hung = Some(Hung { core: piece.start..end, hub: None });
        Ok(Some(Frame { hung, ..Frame::new(end..piece.end, self.solved.len(), needs_form) }))
    }

    /// Joins what was last solved to its hub, and gives the parts of the next hub, or after them the core.
    pub(super) fn next_hanging(&mut self, job: &mut Job<'_, I>) -> Result<Option<(Range<usize>, bool)>> {
        let Self { residue, bundles, components, extractor, resplit, hanging, frames, solved, scratch, .. } = self;
        let (hanging, resplit) = (hanging.get_mut()?, resplit.get_mut()?);
        let Some(Frame { rest, rivals, head, needs_form, hung: Some(Hung { core, hub }), .. }) = frames.last_mut()
        else {
            return Err(Error::Internal);
        };
        match (solved.drain(*rivals..).next(), hub.take()) {
            (Some(parts), Some(hub)) => bundles.join(hub, [parts]),
            (Some(whole), None) => *head = Some(whole),
            (None, _) => {}
        }
        if head.is_some() {
            return Ok(None);
        }
        let hubs = residue.vertices[rest.clone()].iter().map(|&vertex| hanging.hub_of(vertex));
        *hub = hubs.clone().next();
        if hub.is_some() {
            let start = rest.start;
            rest.start += hubs.take_while(|&own| Some(own) == *hub).count();
            return Ok(Some((start..rest.start, true)));
        }
        // Hubs stay in one cell only if their bundles are isomorphic.
        if components.rank(core.clone(), Step { residue, bundles, scratch, job })? {
            resplit.run(extractor, core.clone(), Step { residue, bundles, scratch, job })?;
        }
        Ok(Some((core.clone(), *needs_form)))
    }
}

impl<I: VertexIndex> Hanging<I> {
    /// Tells whether enough of the connected piece, which was last measured, hangs. Its keys then tell what does.
    fn find(&mut self, rule: &Rule, piece: Range<usize>, step: Step<'_, '_, I>) -> Result<bool> {
        let (Step { residue, job, .. }, len) = (step, piece.len());
        let sizes = residue.measured.iter().map(|cell| residue.spans[cell.get()].len.get());
        if len < rule.least_vertices || sizes.clone().max() < sizes.min().map(|least| least * rule.least_ratio) {
            return Ok(false);
        }
        job.meter.scratch(&mut self.places, residue.cells.len())?;
        if !self.has_single_joins(residue) {
            return Ok(false);
        }
        self.grow_tree(residue, piece.clone(), residue.vertices[piece.start], job.meter)?;
        // If the root hangs, then the vertex on which most of the tree above it hangs is in the core.
        let above = |node: &&Node<I>| len - 1 - node.cut_off.get();
        if let Some(hub) = self.tree[1..].iter().filter(|node| 2 * above(node) < len).max_by_key(above) {
            self.grow_tree(residue, piece, hub.vertex, job.meter)?;
        }
        job.meter.scratch(&mut self.hubs, residue.cells.len())?;
        job.meter.scratch(&mut residue.keys, residue.cells.len())?;
        let mut count = 0;
        for (place, node) in self.tree.iter().enumerate() {
            let parent = self.tree[node.parent.get()].vertex;
            let hangs = place > 0
                && (self.hubs[parent.get()] != parent || node.low >= node.parent && 2 * node.size.get() < len);
            self.hubs[node.vertex.get()] = if hangs { self.hubs[parent.get()] } else { node.vertex };
            residue.keys[node.vertex.get()] = I::new(hangs.into());
            count += usize::from(hangs);
        }
        Ok(count >= len.div_ceil(rule.least_share))
    }

    /// Whether the vertices of some cell have just one neighbor in some cell, as those next to a hub mostly do.
    fn has_single_joins(&mut self, residue: &Residue<I>) -> bool {
        let counts = &mut self.places[..];
        residue.measured.iter().any(|cell| {
            let row = residue.row(residue.vertices[residue.spans[cell.get()].start.get()]);
            let mut cells = row.iter().map(|&neighbor| residue.cell_of(neighbor));
            cells.clone().for_each(|other| counts[other] = I::new(0));
            cells.clone().for_each(|other| counts[other] = I::new(counts[other].get() + 1));
            cells.any(|other| counts[other].get() == 1)
        })
    }

    fn grow_tree(&mut self, residue: &Residue<I>, piece: Range<usize>, root: I, meter: &mut Meter) -> Result<()> {
        let (places, tree, zero) = (&mut self.places[..], &mut self.tree, I::new(0));
        meter.room(tree, piece.len())?;
        residue.vertices[piece].iter().for_each(|vertex| places[vertex.get()] = zero);
        let leaf = |vertex, parent, low| Node { vertex, parent, followed: zero, low, size: I::new(1), cut_off: zero };
        tree.push(leaf(root, zero, zero));
        places[root.get()] = I::new(1);
        let mut place = 0;
        loop {
            let next = I::new(tree.len());
            let node = &mut tree[place];
            let row = &residue.row(node.vertex)[node.followed.get()..];
            let seen = row.iter().map_while(|neighbor| places[neighbor.get()].get().checked_sub(1));
            let (count, low) = seen.fold((0, node.low.get()), |(count, low), other| (count + 1, low.min(other)));
            node.low = I::new(low);
            meter.tick(count / 2 + 1)?;
            if let Some(&child) = row.get(count) {
                node.followed = I::new(node.followed.get() + count + 1);
                tree.push(leaf(child, I::new(place), next));
                (places[child.get()], place) = (I::new(tree.len()), next.get());
            } else if place == 0 {
                return Ok(());
            } else {
                let Node { parent, low, size, .. } = *node;
                (place, tree[parent.get()].low) = (parent.get(), tree[parent.get()].low.min(low));
                tree[place].size = I::new(tree[place].size.get() + size.get());
                tree[place].cut_off = I::new(tree[place].cut_off.get() + if low >= parent { size.get() } else { 0 });
            }
        }
    }

    /// Drops the edges to the hubs, which the cells must imply, and returns where the core ends. It comes first, and
    /// then the parts of each hub. The keys of the core tell which of its vertices are hubs.
    fn cut(&self, piece: Range<usize>, Step { residue, job, .. }: Step<'_, '_, I>) -> Result<usize> {
        let is_core = |vertex: I| self.hub_of(vertex) == vertex;
        for place in piece.clone() {
            let (vertex, degree) = (residue.vertices[place], residue.row(residue.vertices[place]).len());
            residue.retain(vertex, |_, neighbor, _| is_core(neighbor) == is_core(vertex));
            residue.keys[vertex.get()] = I::new((residue.row(vertex).len() < degree).into());
            job.meter.tick(4 + degree / 2)?;
        }
        let (vertices, cells) = (&mut residue.vertices[piece.clone()], &residue.cells);
        job.meter
            .sort_by_key(vertices, |&v| (if is_core(v) { 0 } else { 1 + self.hub_of(v).get() }, cells[v.get()]))?;
        Ok(piece.start + vertices.partition_point(|&vertex| is_core(vertex)))
    }

    /// Holds until the vertex's own piece is solved.
    fn hub_of(&self, vertex: I) -> I {
        self.hubs[vertex.get()]
    }
}
