//! The part of the tree that the breadth-first search has kept, and the way through it.
//!
//! A node is a vertex and a weight, not a partition: the walker replays it. An automorphism only ever merges a node
//! into an earlier *sibling*, whose weight grows by its own. So each weight is the size of an orbit, and the weights
//! along the last path multiply to the order of the group, however little of it was known when pruning.

use alloc::vec::Vec;
use core::ops::Range;

use super::known::{Account, Known, Side};
use crate::{Result, VertexIndex, meter::Meter};

/// Past this many nodes the search goes depth first, even without a byte budget.
const MAX_NODES: usize = 1 << 25;

#[derive(Clone, Copy, Default)]
struct Node<I> {
    vertex: I,
    /// The siblings that it stands for; 0 once it is merged.
    weight: I,
    child_count: I,
    first_child: u32,
    /// The last epoch in which a descendant was kept. Each new best trace starts an epoch.
    epoch: u32,
    /// The number of generators that its children have been merged by.
    merged_by: u32,
}

impl<I: VertexIndex> Node<I> {
    fn children(&self) -> Range<usize> {
        self.first_child as usize..self.first_child as usize + self.child_count.get()
    }
}

pub(super) enum Step {
    /// A node of the last level, whose children are to be listed.
    Parent,
    /// One of those children.
    Child(usize),
    End,
}

#[derive(Default)]
pub(super) struct Frontier<I> {
    nodes: Vec<Node<I>>,
    /// The nodes from the root to the present one, and their vertices.
    route: Vec<usize>,
    path: Vec<I>,
    /// By orbit root, during a merge: 1 + the place of the first sibling in that orbit.
    firsts: Vec<I>,
    /// The depth of the level being made.
    depth: usize,
    epoch: u32,
    /// The epoch in which the level before was finished. Nodes last seen earlier have no descendant in it.
    living_epoch: u32,
    /// The nodes kept in the level before, and in this one. Merges may since have made them fewer.
    parents: usize,
    kept: usize,
    /// The number of generators that the route has been checked against.
    pruned_by: usize,
}

impl<I: VertexIndex> Frontier<I> {
    /// Starts with the root alone, and tells whether there was memory for it.
    pub fn plant(&mut self, meter: &mut Meter) -> Result<bool> {
        self.nodes.clear();
        self.firsts.clear();
        (self.depth, self.epoch, self.kept, self.pruned_by) = (0, 0, 1, 0);
        let fits = meter.grow_spare(&mut self.nodes, 1)?;
        self.nodes.extend(fits.then_some(Node { weight: I::new(1), ..Node::default() }));
        Ok(fits)
    }

    pub fn begin_level(&mut self, meter: &mut Meter) -> Result<bool> {
        self.route.clear();
        self.path.clear();
        (self.depth, self.living_epoch, self.parents) = (self.depth + 1, self.epoch, self.kept);
        self.forget_level();
        Ok(meter.grow_spare(&mut self.route, self.depth + 1)? && meter.grow_spare(&mut self.path, self.depth)?)
    }

    pub fn path(&self) -> &[I] {
        &self.path
    }

    /// Drops the nodes kept in this level so far.
    pub fn forget_level(&mut self) {
        (self.epoch, self.kept) = (self.epoch + 1, 0);
    }

    /// Keeps the present child for the next level.
    pub fn keep(&mut self) {
        self.kept += 1;
        for &node in self.route.iter().rev() {
            if core::mem::replace(&mut self.nodes[node].epoch, self.epoch) == self.epoch {
                break;
            }
        }
    }

    /// Whether this level can have just one node, so that it need not be ranked.
    pub fn has_one_child_only(&self) -> bool {
        self.parents == 1 && self.children().len() == 1
    }

    /// The (vertex, weight) of each child of the present parent.
    pub fn children(&self) -> impl ExactSizeIterator<Item = (I, I)> {
        self.nodes[self.nodes[self.route[self.depth - 1]].children()].iter().map(|node| (node.vertex, node.weight))
    }

    /// The siblings that will follow the present child, unless a new generator merges them.
    pub fn later_siblings(&self) -> impl Iterator<Item = I> {
        (self.route[self.depth] + 1..self.nodes.len())
            .filter(|&node| self.is_living(node))
            .map(|node| self.nodes[node].vertex)
    }

    /// The weights along a path of the tree.
    pub fn weights(&self, path: &[I]) -> impl Iterator<Item = usize> {
        path.iter().scan(&self.nodes[0], |parent, &vertex| {
            *parent = self.nodes[parent.children()].iter().find(|child| child.vertex == vertex)?;
            Some(parent.weight.get())
        })
    }

    /// Gives the present parent a child for each known orbit of its target cell, if there is memory for them.
    pub fn sprout(&mut self, target: &[I], known: &mut Known<I>, meter: &mut Meter) -> Result<bool> {
        let degree = known.generators.degree();
        if self.nodes.len() > MAX_NODES || !meter.grow_spare(&mut self.nodes, target.len())? {
            return Ok(false);
        }
        if self.firsts.is_empty() {
            if !meter.grow_spare(&mut self.firsts, degree)? {
                return Ok(false);
            }
            self.firsts.resize(degree, I::new(0));
        }
        let (first_child, parent) = (self.nodes.len(), self.route[self.depth - 1]);
        let child = Node { weight: I::new(1), epoch: self.living_epoch, ..Node::default() };
        self.nodes.extend(target.iter().map(|&vertex| Node { vertex, ..child }));
        let node = &mut self.nodes[parent];
        (node.first_child, node.child_count) = (first_child as u32, I::new(target.len()));
        self.merge_children(self.depth - 1, known, meter)?;
        self.retain_children(parent, |child| child.weight.get() > 0);
        Ok(true)
    }

    /// Drops the children of the present parent that fail a test, before any is visited.
    pub fn thin_out(&mut self, stays: impl Fn(I, I) -> bool) {
        self.retain_children(self.route[self.depth - 1], |child| stays(child.vertex, child.weight));
    }

    /// Moves on in tree order.
    pub fn advance(&mut self, known: &mut Known<I>, meter: &mut Meter) -> Result<Step> {
        let mut from = 0;
        if self.route.is_empty() {
            self.route.push(0);
            if self.depth == 1 {
                return Ok(Step::Parent);
            }
        } else if let Some(depth) = self.route.iter().position(|&node| self.nodes[node].weight.get() == 0) {
            while self.route.len() > depth {
                from = self.retreat();
            }
        } else if self.route.len() > self.depth {
            from = self.retreat();
        }
        while let Some(&parent) = self.route.last() {
            meter.tick(1)?;
            self.merge_children(self.route.len() - 1, known, meter)?;
            let children = self.nodes[parent].children();
            let Some(child) = (from.max(children.start)..children.end).find(|&child| self.is_living(child)) else {
                from = self.retreat();
                continue;
            };
            self.route.push(child);
            self.path.push(self.nodes[child].vertex);
            match self.depth - self.path.len() {
                0 => return Ok(Step::Child(self.nodes[child].vertex.get())),
                1 => return Ok(Step::Parent),
                _ => from = 0,
            }
        }
        Ok(Step::End)
    }

    /// Merges the siblings along the route by new generators, and tells whether the present node went with them.
    pub fn prune(&mut self, known: &mut Known<I>, meter: &mut Meter) -> Result<bool> {
        if core::mem::replace(&mut self.pruned_by, known.generators.len()) == known.generators.len() {
            return Ok(false);
        }
        for depth in (0..self.path.len()).rev() {
            self.merge_children(depth, known, meter)?;
        }
        let merged = self.route.iter().any(|&node| self.nodes[node].weight.get() == 0);
        self.kept -= usize::from(merged && self.nodes[self.route[self.depth]].epoch == self.epoch);
        Ok(merged)
    }

    fn is_living(&self, node: usize) -> bool {
        self.nodes[node].weight.get() > 0 && self.nodes[node].epoch >= self.living_epoch
    }

    /// Leaves the present node, and returns the one after it.
    fn retreat(&mut self) -> usize {
        let (node, epoch) = (self.route[self.route.len() - 1], self.epoch);
        if self.route.len() == self.depth && self.nodes[node].child_count.get() > 0 {
            self.retain_children(node, |child| child.weight.get() > 0 && child.epoch == epoch);
        }
        self.route.pop();
        self.path.pop();
        node + 1
    }

    /// Filters the children of a node, which must be the last nodes stored.
    fn retain_children(&mut self, parent: usize, stays: impl Fn(&Node<I>) -> bool) {
        let children = self.nodes[parent].children();
        debug_assert_eq!(children.end, self.nodes.len());
        let mut end = children.start;
        for child in children.clone() {
            self.nodes[end] = self.nodes[child];
            end += usize::from(stays(&self.nodes[end]));
        }
        self.nodes.truncate(end);
        self.nodes[parent].child_count = I::new(end - children.start);
    }

    /// Merges each child of the route's node at this depth into the first of its orbit.
    fn merge_children(&mut self, depth: usize, known: &mut Known<I>, meter: &mut Meter) -> Result<()> {
        let (parent, generators) = (&mut self.nodes[self.route[depth]], known.generators.len() as u32);
        let children = parent.children();
        if core::mem::replace(&mut parent.merged_by, generators) == generators || children.len() < 2 {
            return Ok(());
        }
        meter.tick(children.len())?;
        if children.clone().filter(|&child| self.is_living(child)).nth(1).is_none() {
            return Ok(());
        }
        known.follow(Side::Branch, &self.path[..depth], 0, meter)?;
        let orbit = known.orbits(Side::Branch).size_of(self.nodes[children.start].vertex.get());
        if orbit < self.nodes[children.clone()].iter().map(|child| child.weight.get()).sum() {
            let account = if depth + 1 < self.depth { Account::Subtrees } else { Account::Children };
            known.sift(Side::Branch, account, depth, meter)?;
        }
        let orbits = known.orbits(Side::Branch);
        for child in children.clone() {
            if self.is_living(child) {
                let first = &mut self.firsts[orbits.root(self.nodes[child].vertex.get())];
                if let Some(place) = first.get().checked_sub(1) {
                    let weight = core::mem::take(&mut self.nodes[child].weight).get();
                    let first = &mut self.nodes[children.start + place];
                    first.weight = I::new(first.weight.get() + weight);
                } else {
                    *first = I::new(child - children.start + 1);
                }
            }
        }
        children.for_each(|child| self.firsts[orbits.root(self.nodes[child].vertex.get())] = I::new(0));
        Ok(())
    }
}
