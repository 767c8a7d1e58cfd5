//! Solves parity gadgets (CFI graphs, multipedes, XOR formulas) by linear algebra instead of search.
//!
//! Suppose the neighboring cells halve each cell in ways that tell all its vertices apart. The halves are then
//! coordinates over GF(2), known up to which half is called 0, and an automorphism can only translate each cell.
//! Suppose too that the edges between any two cells are an affine subspace. Its equations are then invariant but
//! for their constants, the *twists*. A translation changes the twists linearly, so elimination finds the one that
//! makes them canonical, and the translations that change none are the automorphisms.

mod system;

use alloc::vec::Vec;

use self::system::System;
use crate::{
    Result, VertexIndex,
    graph::Rows,
    marks::Marks,
    meter::Meter,
    mix::mix,
    partition::{Equitable, Partition},
    sort::Sort,
    word::ones,
};

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// Gadgets show once their base graph is pinned down. Deeper nodes are not asked, since asking reads every cell.
    pub most_depth: usize,
    /// The system takes their number squared in bits.
    pub most_variables: usize,
    /// Below 16, since the coordinates of two cells must fit one word.
    pub most_dimension: usize,
    /// In a denser graph the equations cost more than a search of its few levels.
    pub most_mean_degree: usize,
}

#[derive(Default)]
pub(crate) struct Parity<I> {
    /// The cells of two or more vertices, ascending by size.
    spaces: Vec<Space<I>>,
    /// By cell: its place in `spaces`.
    space_of: Vec<u16>,
    /// By vertex.
    coordinates: Vec<u16>,
    /// The edges from one cell, as (other cell's place in `spaces`, both ends' coordinates).
    edges: Vec<(u16, u32)>,
    neighbors: Vec<(I, I)>,
    marks: Marks,
    system: System,
    /// A hash of those of the dependent equations.
    twists: u64,
}

#[derive(Clone, Copy)]
struct Space<I> {
    cell: I,
    dimension: u8,
    first_variable: u16,
}

impl<I: VertexIndex> Space<I> {
    /// The variables of a set of coordinates.
    fn variables(self, coordinates: u32) -> impl Iterator<Item = usize> {
        (0..self.dimension)
            .filter(move |bit| coordinates >> bit & 1 == 1)
            .map(move |bit| usize::from(self.first_variable) + usize::from(bit))
    }
}

impl<I: VertexIndex> Parity<I> {
    /// If the equitable partition has this structure, cuts it into a canonical leaf and returns a hash of the twists.
    ///
    /// Success proves the structure, and given the structure no arbitrary choice here can fail.
    pub fn solve(
        &mut self,
        rule: &Rule,
        rows: Rows<'_, I>,
        partition: &mut Partition<I>,
        meter: &mut Meter,
    ) -> Result<Option<u64>> {
        if rows.is_labeled() || rows.targets.len() / partition.len() > rule.most_mean_degree {
            return Ok(None);
        }
        let Some(variables) = self.list_spaces(rule, (rows, partition), meter)? else { return Ok(None) };
        meter.scratch(&mut self.space_of, partition.len())?;
        self.spaces.iter().enumerate().for_each(|(place, space)| self.space_of[space.cell.get()] = place as u16);
        self.system.reset(variables, meter)?;
        self.twists = 0;
        for place in 0..self.spaces.len() {
            if !self.add_equations((rows, partition), place, meter)? {
                return Ok(None);
            }
        }

        self.system.solve(None, meter)?;
        for &space in &self.spaces {
            let (cell, shift) = (space.cell.get(), self.translation(space));
            for position in cell..cell + (1 << space.dimension) {
                loop {
                    let vertex = partition.order[position].get();
                    match cell + (usize::from(self.coordinates[vertex]) ^ shift) {
                        home if home == position => break,
                        home => partition.move_to(vertex, home),
                    }
                }
            }
            (1..1 << space.dimension).rev().for_each(|offset| partition.cut(cell, cell + offset));
        }
        Ok(Some(self.twists))
    }

    /// The dimension of the group of the node last solved.
    pub fn flip_count(&self) -> usize {
        self.system.free_variables().len()
    }

    /// The (vertex, image) pairs of one of the group's generators. `leaf` is the order that `solve` left.
    pub fn flip<'a>(
        &'a mut self,
        index: usize,
        leaf: &'a [I],
        meter: &mut Meter,
    ) -> Result<impl Iterator<Item = (I, I)> + use<'a, I>> {
        self.system.solve(Some(self.system.free_variables()[index].into()), meter)?;
        let this = &*self;
        let shifts =
            this.spaces.iter().map(move |&space| (space, this.translation(space))).filter(|(_, shift)| *shift != 0);
        Ok(shifts.flat_map(move |(space, shift)| {
            let cell = &leaf[space.cell.get()..][..1 << space.dimension];
            cell.iter().enumerate().map(move |(offset, &vertex)| (vertex, cell[offset ^ shift]))
        }))
    }

    fn translation(&self, space: Space<I>) -> usize {
        self.system.values(space.first_variable.into(), space.dimension.into())
    }

    /// Gives every cell coordinates and returns their number, if that can be done and some cell is a gadget.
    fn list_spaces(&mut self, rule: &Rule, node: Equitable<'_, I>, meter: &mut Meter) -> Result<Option<usize>> {
        let partition = node.1;
        self.spaces.clear();
        meter.scratch(&mut self.coordinates, partition.len())?;
        self.marks.reset(partition.len(), meter)?;
        let mut variables = 0;
        for cell in partition.all_cells().filter(|&cell| partition.size(cell) > 1) {
            let dimension = partition.size(cell).ilog2() as usize;
            let space = Space { cell: I::new(cell), dimension: dimension as u8, first_variable: 0 };
            variables += dimension;
            let fits = partition.size(cell).is_power_of_two()
                && dimension <= rule.most_dimension
                && variables <= rule.most_variables;
            if !(fits && self.coordinatize(node, space, meter)?) {
                return Ok(None);
            }
            meter.push(&mut self.spaces, space)?;
        }
        // Gadgets last: elimination starts there, and so expresses them by the pairs with little fill.
        self.spaces.sort_in_place_by_key(|space| (space.dimension, space.cell));
        self.spaces.iter_mut().fold(1, |first, space| {
            space.first_variable = first;
            first + u16::from(space.dimension)
        });
        meter.tick(partition.cell_count())?;
        Ok(self.spaces.last().filter(|space| space.dimension > 1).map(|_| variables))
    }

    /// Takes a coordinate from each cell that halves this one in a new way, and tells whether they suffice.
    fn coordinatize(&mut self, node: Equitable<'_, I>, space: Space<I>, meter: &mut Meter) -> Result<bool> {
        let (rows, partition) = node;
        let members = partition.members(space.cell.get());
        members.iter().for_each(|vertex| self.coordinates[vertex.get()] = 0);
        if space.dimension == 1 {
            self.coordinates[members[1].get()] = 1;
            return Ok(true);
        }
        let row = rows.of(members[0].get());
        meter.collect(
            &mut self.neighbors,
            row.iter().map(|&neighbor| (partition.seats[neighbor.get()].cell, neighbor)),
        )?;
        self.neighbors.sort_in_place();
        let mut found = 0;
        for run in self.neighbors.chunk_by(|a, b| a.0 == b.0) {
            if found == space.dimension || run[0].0 == space.cell || 2 * run.len() != partition.size(run[0].0.get()) {
                continue;
            }
            self.marks.clear();
            rows.of(run[0].1.get()).iter().for_each(|neighbor| _ = self.marks.insert(neighbor.get()));
            meter.tick(rows.degree(run[0].1.get()) + members.len())?;
            // The first vertex is the origin, and is marked.
            let unmarked = || members.iter().map(|vertex| vertex.get()).filter(|&vertex| !self.marks.contains(vertex));
            if unmarked().any(|vertex| self.coordinates[vertex] == 0) {
                unmarked().for_each(|vertex| self.coordinates[vertex] |= 1 << found);
                found += 1;
            }
        }
        self.marks.clear();
        Ok(members.iter().all(|vertex| self.marks.insert(self.coordinates[vertex.get()].into())))
    }

    /// Adds the equations of the edges from one cell to itself and those before it, if they are affine.
    fn add_equations(&mut self, node: Equitable<'_, I>, place: usize, meter: &mut Meter) -> Result<bool> {
        let (rows, partition) = node;
        let space = self.spaces[place];
        let members = partition.members(space.cell.get());
        meter.room(&mut self.edges, members.len() * rows.degree(members[0].get()))?;
        for vertex in members {
            for neighbor in rows.of(vertex.get()) {
                let cell = partition.cell_of(neighbor.get());
                if partition.size(cell) > 1 && usize::from(self.space_of[cell]) <= place {
                    let [near, far] = [vertex, neighbor].map(|end| u32::from(self.coordinates[end.get()]));
                    // Inside a cell, every translation must keep the edges: only their differences may matter.
                    let ends = if cell == space.cell.get() { near ^ far } else { near | far << 16 };
                    self.edges.push((self.space_of[cell], ends));
                }
            }
        }
        self.edges.sort_in_place();
        meter.tick(2 * self.edges.len() + 1)?;
        for join in self.edges.chunk_by(|a, b| a.0 == b.0) {
            if usize::from(join[0].0) == place {
                if join.chunk_by(|a, b| a == b).any(|same| same.len() != members.len()) {
                    return Ok(false);
                }
                continue;
            }
            let (other, origin) = (self.spaces[usize::from(join[0].0)], join[0].1);
            let Some((basis, pivots)) = reduced_basis(join) else { return Ok(false) };
            let used = ((1 << other.dimension) - 1) << 16 | ((1 << space.dimension) - 1);
            for free in ones(u64::from(used & !pivots)) {
                let form =
                    ones(pivots.into()).fold(1 << free, |form, pivot| form | (basis[pivot] >> free & 1) << pivot);
                let variables = space.variables(form & 0xffff).chain(other.variables(form >> 16));
                if let Some(twist) = self.system.add(variables, (form & origin).count_ones() % 2 == 1, meter)? {
                    self.twists = mix(self.twists ^ u64::from(twist));
                }
            }
        }
        Ok(true)
    }
}

/// If ascending vectors are an affine subspace: the reduced echelon basis of its directions by pivot, and the pivots.
fn reduced_basis(vectors: &[(u16, u32)]) -> Option<([u32; 32], u32)> {
    // Ascending order counts through an affine subspace in binary, over just that basis.
    let direction = |place: usize| vectors[place].1 ^ vectors[0].1;
    let counts_in_binary =
        |place: usize| direction(place) == direction(place & (place - 1)) ^ direction(1 << place.trailing_zeros());
    if !vectors.len().is_power_of_two() || !(1..vectors.len()).all(counts_in_binary) {
        return None;
    }
    let (mut basis, mut pivots) = ([0; 32], 0);
    for vector in (0..vectors.len().ilog2()).map(|bit| direction(1 << bit)) {
        basis[vector.ilog2() as usize] = vector;
        pivots |= 1 << vector.ilog2();
    }
    Some((basis, pivots))
}
