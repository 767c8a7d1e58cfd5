//! The sweep tree: a search tree whose nodes are colorings by hashes, with no partition to keep up.
//!
//! In a lattice, a Cayley graph or a cover, one vertex splits the whole graph, and refinement spends most of its time
//! on cells that it will split again. A few sweeps of hashing tell the same vertices apart several times sooner.
//! The hashes are invariant. A collision only leaves two vertices in one class, so it costs time and nothing else.

mod layers;

use alloc::vec::Vec;

use self::layers::Layers;
use super::{balls, classes::Classes};
use crate::{Result, VertexIndex, graph::Rows, meter::Meter, mix::mix, partition::Partition};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// Smaller cells at the root hint at local symmetry, which sweeps of the whole graph are too slow for.
    pub least_mean_cell: usize,
    /// Refinement is quick in a dense graph, and stalls in one with few layers around a vertex, such as a design.
    pub most_mean_degree: usize,
    pub least_layers: usize,
    /// A node is swept for as long as that makes more classes, but at most this often.
    pub most_sweeps: usize,
    /// A node that is no leaf must have this many times the classes of its parent.
    pub least_growth: usize,
    pub most_depth: usize,
    /// Where a local invariant is due, the tree is first asked below the vertices that this leaves of the root's target.
    pub narrowing: balls::Rule,
}

impl Rule {
    pub fn suits<I: VertexIndex>(&self, rows: Rows<'_, I>, root: &Partition<I>) -> bool {
        root.cell_count() <= root.len() / self.least_mean_cell
            && rows.targets.len() / self.most_mean_degree <= root.len()
    }

    /// The children of the root, unless they are narrowed down.
    pub fn children<'a, I: VertexIndex>(&self, root: &'a Partition<I>) -> &'a [I] {
        root.members(root.largest_cell())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// All hashes differ.
    Leaf,
    /// The target is the largest class, and among those the one with the greatest hash.
    Inner,
    /// It is too deep, has too few layers or classes, or has a vertex that its sweeps miss.
    Stalled,
}

/// A node of the path.
#[derive(Clone, Copy, Default)]
struct Node {
    classes: usize,
    /// The hash of its children.
    target: u64,
    sweeps: usize,
    /// A hash of each of its first layers, by which most nodes that differ are given up early.
    trace: [u64; 16],
}

/// A path of the tree.
#[derive(Default)]
pub(crate) struct SweepTree<I> {
    nodes: Vec<Node>,
    /// For each node in turn, the hash of each vertex.
    colorings: Vec<u64>,
    spare: Vec<u64>,
    layers: Layers<I>,
    /// Those of the last node.
    classes: Classes<I>,
}

impl<I: VertexIndex> SweepTree<I> {
    /// Colors the root by its cells. Its children are the given vertices, which must be an invariant part of one cell.
    pub fn plant(&mut self, rule: &Rule, root: &Partition<I>, children: &[I], meter: &mut Meter) -> Result<()> {
        let target = mix(u64::MAX);
        meter.tabulate(&mut self.colorings, root.len(), |vertex| mix(root.cell_of(vertex) as u64))?;
        children.iter().for_each(|child| self.colorings[child.get()] = target);
        meter.scratch(&mut self.spare, root.len())?;
        self.layers.reset(root, rule.least_layers, meter)?;
        self.nodes.clear();
        meter.push(&mut self.nodes, Node { classes: root.cell_count(), target, ..Node::default() })
    }

    /// The hash of each vertex at the path's node of this depth.
    fn coloring(&self, depth: usize) -> &[u64] {
        &self.colorings[depth * self.spare.len()..][..self.spare.len()]
    }

    /// The least child from `first` on of the path's node at this depth.
    pub fn next_child(&self, depth: usize, first: usize) -> Option<usize> {
        Some(first + self.coloring(depth)[first..].iter().position(|&hash| hash == self.nodes[depth].target)?)
    }

    /// Ends the path in a child of its node at this depth.
    pub fn enter(
        &mut self,
        rule: &Rule,
        rows: Rows<'_, I>,
        (depth, child): (usize, usize),
        meter: &mut Meter,
    ) -> Result<Outcome> {
        let (Self { nodes, colorings, spare, layers, classes }, len) = (self, rows.vertex_count());
        let (parent, mut node) = (nodes[depth], Node::default());
        nodes.truncate(depth + 1);
        colorings.truncate((depth + 1) * len);
        spare.copy_from_slice(&colorings[depth * len..]);
        let mut trace = node.trace.iter_mut();
        let mut record = |word| {
            trace.next().into_iter().for_each(|slot| *slot = word);
            true
        };
        if !layers.sweep_from(child, rows, spare, &mut record, meter)? {
            return Ok(Outcome::Stalled);
        }
        meter.grow(colorings, len)?;
        while let (count, target) = classes.count(spare, meter)?
            && count > node.classes
        {
            node = Node { classes: count, target, sweeps: node.sweeps + 1, ..node };
            colorings.truncate((depth + 1) * len);
            colorings.extend_from_slice(spare);
            if count == len || node.sweeps == rule.most_sweeps {
                break;
            }
            layers.sweep_again(node.sweeps, rows, spare, meter)?;
        }
        meter.push(nodes, node)?;
        Ok(match node.classes {
            count if count == len => Outcome::Leaf,
            count if count / rule.least_growth < parent.classes || depth + 1 == rule.most_depth => Outcome::Stalled,
            _ => Outcome::Inner,
        })
    }

    /// Repeats the path, which must end in a leaf, from another child of its node at this depth. Lists the vertex with
    /// the same hash for each vertex of the leaf, or returns `false` if the two paths differ.
    pub fn repeat(
        &mut self,
        rows: Rows<'_, I>,
        (depth, child): (usize, usize),
        images: &mut Vec<I>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let (Self { nodes, colorings, spare, layers, classes }, len) = (self, rows.vertex_count());
        spare.copy_from_slice(&colorings[depth * len..][..len]);
        let mut next = Some(child);
        for (parent, node) in nodes[depth..].iter().zip(&nodes[depth + 1..]) {
            let Some(child) = next.take().or_else(|| spare.iter().position(|&hash| hash == parent.target)) else {
                return Ok(false);
            };
            let mut trace = node.trace.iter();
            if !layers.sweep_from(child, rows, spare, &mut |word| trace.next().is_none_or(|&own| own == word), meter)? {
                return Ok(false);
            }
            (1..node.sweeps).try_for_each(|done| layers.sweep_again(done, rows, spare, meter))?;
        }
        classes.match_vertices(&colorings[colorings.len() - len..], spare, images, meter)
    }

    /// The vertices by their cells at the root, and then by their hashes at the leaf that ends the path. No path can be
    /// repeated after this.
    pub fn order(&mut self, root: &Partition<I>, order: &mut Vec<I>, meter: &mut Meter) -> Result<()> {
        let (leaf, filled) = (&self.colorings[self.colorings.len() - root.len()..], &mut self.spare);
        meter.scratch(order, root.len())?;
        filled.fill(0);
        for vertex in self.classes.ascending(leaf, meter)? {
            let cell = root.cell_of(vertex);
            order[cell + filled[cell] as usize] = I::new(vertex);
            filled[cell] += 1;
        }
        Ok(())
    }
}
