//! The quadruple profile of a matrix of signs, wherever a cell consists of pairs with opposite neighbors in another.
//!
//! That is how Hadamard matrices are drawn, whole or in part, and orthogonal arrays with two levels. The sum of the
//! entrywise product of four rows survives, up to its sign, every permutation and negation of rows and columns.

use alloc::vec::Vec;
use core::{cmp::Reverse, marker::PhantomData};

use super::{
    Child, Invariant, Site,
    quadruples::{MAX_ORDER, hash_quadruples},
};
use crate::{Result, VertexIndex, graph::BitMatrix, meter::Meter, sort::Sort};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub least_rows: usize,
    /// Bounds both the rows and the columns. At most [`MAX_ORDER`].
    pub most_order: usize,
}

#[derive(Default)]
pub(super) struct Signs<I> {
    matrix: BitMatrix,
    columns: usize,
    /// One vertex for each row.
    leaders: Vec<I>,
    /// By vertex: 1 + its row, or 0.
    rows: Vec<I>,
    /// By vertex: its place in its cell, or 1 + its column.
    places: Vec<I>,
    /// The rows of a cell, each negated if it starts with a one, and their (vertex, place, whether negated).
    words: Vec<u32>,
    sorted: Vec<(I, I, bool)>,
}

pub(super) type Scratch<I> = PhantomData<I>;

/// The first largest cell, and the first largest other cell in which its vertices have half of all neighbors.
fn half_join<I: VertexIndex>(rule: &Rule, Site { graph, root, .. }: &Site<'_, I>) -> Option<[usize; 2]> {
    let fits = |&cell: &usize| (2 * rule.least_rows..=2 * rule.most_order).contains(&root.size(cell));
    let first = Some(root.largest_cell()).filter(fits)?;
    let row = Some(graph.rows.of(root.order[first].get())).filter(|_| !graph.rows.is_labeled())?;
    let second = root.all_cells().filter(|&cell| cell != first).min_by_key(|&cell| Reverse(root.size(cell)));
    // A marked row halves the other side.
    let second = second.filter(|cell| fits(cell) || 2 * root.size(*cell) >= root.size(first))?;
    let met = row.iter().filter(|neighbor| root.cell_of(neighbor.get()) == second).count();
    (2 * met == root.size(second)).then_some([second, first])
}

impl<I: VertexIndex> Invariant<I> for Signs<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        debug_assert!(rule.most_order <= MAX_ORDER);
        let [rows, columns] = half_join(rule, site)?.map(|cell| site.root.size(cell) as u64 / 2);
        Some(rows * rows * columns / 16 + 4 * rows * columns)
    }

    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        let Some([smaller, larger]) = half_join(rule, site) else { return Ok(false) };
        let are_paired = [self.pair_up(site, larger, smaller, meter)?, self.pair_up(site, smaller, larger, meter)?];
        let (cell, across) = if are_paired[1] { (smaller, larger) } else { (larger, smaller) };
        let both = are_paired == [true; 2];
        if !(are_paired[1] || are_paired[0] && self.pair_up(site, cell, across, meter)?)
            || !both && site.root.size(across) > rule.most_order
        {
            return Ok(false);
        }
        let (rows, root) = (site.graph.rows, site.root);
        meter.collect(&mut self.leaders, self.sorted.iter().step_by(2).map(|entry| entry.0))?;
        meter.fill(&mut self.rows, root.len(), I::new(0))?;
        self.sorted.iter().enumerate().for_each(|(place, entry)| self.rows[entry.0.get()] = I::new(place / 2 + 1));
        // If the columns are paired too, any row meets one of each pair, and the others only repeat them.
        let columns = if both { rows.of(self.leaders[0].get()) } else { root.members(across) };
        self.places.fill(I::new(0));
        self.columns = 0;
        for column in columns.iter().filter(|vertex| root.cell_of(vertex.get()) == across) {
            self.columns += 1;
            self.places[column.get()] = I::new(self.columns);
        }
        self.matrix.reset(self.leaders.len(), self.columns, meter)?;
        for (row, leader) in self.leaders.iter().enumerate() {
            let met = rows.of(leader.get()).iter().filter_map(|vertex| self.places[vertex.get()].get().checked_sub(1));
            met.for_each(|column| self.matrix.set(row, column));
        }
        Ok(self.columns.is_multiple_of(2))
    }

    fn stand_in(&self, vertex: usize) -> usize {
        self.rows[vertex].get().checked_sub(1).map_or(vertex, |row| self.leaders[row].get())
    }

    fn root_parts(&self) -> usize {
        self.leaders.len()
    }

    fn is_in_domain(&self, vertex: usize) -> bool {
        self.rows[vertex].get() > 0
    }

    fn value(&self, _: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        let row_of = |vertex: usize| self.rows[vertex].get().checked_sub(1);
        hash_quadruples(&self.matrix, [self.leaders.len(), self.columns], child, row_of, meter)
    }
}

impl<I: VertexIndex> Signs<I> {
    /// Sorts a cell so that opposite vertices follow each other, and tells whether each has just one opposite.
    fn pair_up(&mut self, site: &Site<'_, I>, cell: usize, across: usize, meter: &mut Meter) -> Result<bool> {
        let (root, Self { places, words, sorted, .. }) = (site.root, self);
        let (columns, width) = (root.size(across), root.size(across).div_ceil(32));
        meter.scratch(places, root.len())?;
        root.members(across).iter().enumerate().for_each(|(place, vertex)| places[vertex.get()] = I::new(place));
        meter.fill(words, root.size(cell) * width, 0)?;
        meter.room(sorted, root.size(cell))?;
        for (place, (row, &vertex)) in words.chunks_mut(width).zip(root.members(cell)).enumerate() {
            let met = site.graph.rows.of(vertex.get()).iter().filter(|other| root.cell_of(other.get()) == across);
            met.map(|other| places[other.get()].get()).for_each(|column| row[column / 32] |= 1 << (column % 32));
            let negated = row[0] & 1 == 1;
            if negated {
                row.iter_mut().for_each(|word| *word = !*word);
                row[width - 1] &= u32::MAX >> (32 * width - columns);
            }
            sorted.push((vertex, I::new(place), negated));
            meter.tick(columns)?;
        }
        let row = |entry: &(I, I, bool)| &words[entry.1.get() * width..][..width];
        sorted.sort_in_place_by(|a, b| row(a).cmp(row(b)));
        Ok(sorted.chunk_by(|a, b| row(a) == row(b)).all(|alike| matches!(alike, [a, b] if a.2 != b.2)))
    }
}
