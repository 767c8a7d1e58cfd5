//! The invariant of projective planes for one that lacks a few points or lines, such as an affine plane.
//!
//! Lines that do not meet show where a point is missing, and likewise with points and lines exchanged. The completion
//! involves no choice, so values in the whole plane are invariants of the part.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{
    Child, Invariant, Site,
    projectivities::{self, Projectivities},
};
use crate::{
    Result, VertexIndex,
    graph::{BitMatrix, RowStore, accumulate},
    meter::Meter,
    mix::mix,
    refine::Adjacency,
    word::ones,
};

pub(crate) type Rule = projectivities::Rule;

/// The whole plane may have more vertices than `I` can name. The graph's own keep their numbers in it.
#[derive(Default)]
pub(super) struct PartialPlanes<I> {
    plane: Projectivities<u32>,
    store: RowStore<u32>,
    edges: Vec<[u32; 2]>,
    is_point: Vec<Option<bool>>,
    queue: Vec<u32>,
    /// The added vertices of the side that has fewer.
    landmarks: Vec<u32>,
    /// A bit row for each vertex: those on its side with which it has no neighbor in common.
    apart: Vec<u64>,
    index: PhantomData<I>,
}

#[derive(Default)]
pub(super) struct Scratch<I>(projectivities::Scratch<u32>, PhantomData<I>);

/// The order of the plane that the counts suggest: at most two lines with their points, or as much, are missing.
fn order<I: VertexIndex>(rule: &Rule, Site { graph: Adjacency { rows, .. }, root, .. }: &Site<'_, I>) -> Option<usize> {
    let degrees = root.all_cells().map(|cell| rows.degree(root.order[cell].get()));
    let order =
        degrees.clone().max()?.checked_sub(1).filter(|order| (rule.least_order..=rule.most_order).contains(order))?;
    let missing = (2 * (order * order + order + 1)).checked_sub(root.len())?;
    (!rows.is_labeled() && (1..=2 * order + 4).contains(&missing) && degrees.min()? > order / 2).then_some(order)
}

impl<I: VertexIndex> Invariant<I> for PartialPlanes<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        order(rule, site).map(|order| (order as u64).pow(5) / 2)
    }

    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        let (Some(order), rows) = (order(rule, site), site.graph.rows) else { return Ok(false) };
        let len = 2 * (order * order + order + 1);
        meter.room(&mut self.edges, len * (order + 1))?;
        for from in 0..rows.vertex_count() {
            self.edges.extend(rows.of(from).iter().map(|to| [from as u32, to.get() as u32]).filter(|[a, b]| a < b));
        }
        meter.room(&mut self.is_point, len)?;
        self.is_point.resize(rows.vertex_count(), None);
        self.pack(meter)?;
        if !self.find_sides(meter)? {
            return Ok(false);
        }
        // The second round finds a line all of whose points were missing.
        for _ in 0..2 {
            if self.is_point.len() < len && !self.add_missing(len, meter)? {
                return Ok(false);
            }
        }
        let added = || (rows.vertex_count()..self.is_point.len()).map(|vertex| (vertex as u32, self.is_point[vertex]));
        let count = |side| added().filter(|added| added.1 == side).count();
        let fewest = added().map(|added| count(added.1)).min();
        meter.room(&mut self.landmarks, len)?;
        self.landmarks.extend(added().filter(|added| Some(count(added.1)) == fewest).map(|added| added.0));
        let whole = self.store.rows();
        let counts_fit = whole.vertex_count() == len && (0..len).all(|vertex| whole.degree(vertex) == order + 1);
        Ok(counts_fit && self.plane.load(whole, meter)?)
    }

    fn forget(scratch: &mut Scratch<I>) {
        Projectivities::forget(&mut scratch.0);
    }

    /// At the root, the value of the child with each landmark, or of the child's neighbors if they are on its side.
    fn value(&self, scratch: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        let graph = &Adjacency { rows: self.store.rows(), bits: &BitMatrix::default(), cpu: child.graph.cpu };
        let mut value =
            |path: &[u32], vertex| self.plane.value(&mut scratch.0, Child { graph, path, vertex, part: 0 }, meter);
        if !child.path.is_empty() {
            let path = [child.path[0], child.path[child.path.len().min(2) - 1]].map(|vertex| vertex.get() as u32);
            return value(&path[..child.path.len().min(2)], child.vertex);
        }
        let (own, mut sum) = ([child.vertex as u32], 0u64);
        for &landmark in &self.landmarks {
            let is_alike = self.is_point[landmark as usize] == self.is_point[child.vertex];
            for &other in
                if is_alike { &own[..] } else { graph.rows.of(child.vertex) }.iter().filter(|&&v| v != landmark)
            {
                sum = sum.wrapping_add(mix(value(&[landmark], other as usize)?) >> 32);
            }
        }
        Ok(sum)
    }
}

impl<I: VertexIndex> PartialPlanes<I> {
    /// Makes the rows from the edges.
    fn pack(&mut self, meter: &mut Meter) -> Result<()> {
        let RowStore { offsets, targets, .. } = &mut self.store;
        meter.fill(offsets, self.is_point.len() + 1, 0)?;
        meter.scratch(targets, 2 * self.edges.len())?;
        self.edges.as_flattened().iter().for_each(|&end| offsets[end as usize] += 1);
        accumulate(offsets);
        for [from, to] in self.edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            offsets[from as usize] -= 1;
            targets[offsets[from as usize] as usize] = to;
        }
        meter.tick(targets.len())
    }

    /// Tells whether the graph is connected and bipartite.
    fn find_sides(&mut self, meter: &mut Meter) -> Result<bool> {
        meter.room(&mut self.queue, self.is_point.len())?;
        self.queue.push(0);
        self.is_point[0] = Some(true);
        let mut place = 0;
        while let Some(vertex) = self.queue.get(place).map(|&vertex| vertex as usize) {
            let across = self.is_point[vertex].map(|side| !side);
            for &neighbor in self.store.rows().of(vertex) {
                match core::mem::replace(&mut self.is_point[neighbor as usize], across) {
                    None => self.queue.push(neighbor),
                    side if side != across => return Ok(false),
                    Some(_) => {}
                }
            }
            place += 1;
        }
        Ok(place == self.is_point.len())
    }

    /// Adds a common neighbor for each maximal set of vertices that lack one pair by pair. Returns `false` if the graph
    /// outgrows the plane, or if counting shows that the sets are not the only choice.
    fn add_missing(&mut self, most_vertices: usize, meter: &mut Meter) -> Result<bool> {
        let (rows, len) = (self.store.rows(), self.is_point.len());
        let width = len.div_ceil(64);
        meter.fill(&mut self.apart, len * width, 0)?;
        let mut firsts = [None; 2];
        for vertex in 0..len {
            let first = *firsts[usize::from(self.is_point[vertex] == Some(true))].get_or_insert(vertex);
            self.apart[first * width + vertex / 64] |= 1 << (vertex % 64);
        }
        // Each side's first row holds the whole side until its turn, which is the last.
        for vertex in (0..len).rev() {
            let first = firsts[usize::from(self.is_point[vertex] == Some(true))].unwrap_or(vertex);
            self.apart.copy_within(first * width..(first + 1) * width, vertex * width);
            let near = rows.of(vertex).iter().flat_map(|&across| rows.of(across as usize));
            near.for_each(|&other| self.apart[vertex * width + other as usize / 64] &= !(1 << (other % 64)));
            meter.tick(len / 2)?;
        }
        let apart = |vertex: usize| &self.apart[vertex * width..][..width];
        let apart_from_both = |a: usize, b: usize| {
            let words = apart(a).iter().zip(apart(b)).enumerate();
            words.flat_map(|(word, (x, y))| ones(x & y).map(move |bit| 64 * word + bit))
        };
        // The pairs, and the triangles on each, that no set has accounted for. Sets that overlap make no plane.
        let (mut pairs, mut triangles) = (0i64, 0i64);
        for (a, b) in (0..len).flat_map(|a| apart_from_both(a, a).map(move |b| (a, b))).filter(|(a, b)| a < b) {
            let thirds: i64 = apart(a).iter().zip(apart(b)).map(|(x, y)| i64::from((x & y).count_ones())).sum();
            (pairs, triangles) = (pairs + 1, triangles + thirds);
            meter.tick(width)?;
            if apart_from_both(a, b).next().is_none_or(|third| b < third) {
                if self.is_point.len() == most_vertices {
                    return Ok(false);
                }
                let (new, inside) = (self.is_point.len() as u32, (thirds + 2) * (thirds + 1) / 2);
                (pairs, triangles) = (pairs - inside, triangles - inside * thirds);
                meter.grow(&mut self.edges, thirds as usize + 2)?;
                self.edges.extend(apart_from_both(a, b).chain([a, b]).map(|old| [old as u32, new]));
                self.is_point.push(self.is_point[a].map(|side| !side));
            }
        }
        self.pack(meter).map(|()| pairs == 0 && triangles == 0)
    }
}
