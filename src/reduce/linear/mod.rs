//! Solves linear systems modulo a small prime by elimination instead of search, however their gadgets are drawn.
//!
//! Suppose each cell is a vector space, on which an automorphism can only be a translation, and each join is an affine
//! subspace. Its equations are then invariant but for their constants, the *twists*. A translation changes the twists
//! linearly, so elimination finds one that makes them canonical, and those that change none are the automorphisms.

mod coordinates;
mod field;
mod joins;
mod system;

use alloc::vec::Vec;

use self::{
    coordinates::Coordinates,
    field::{Field, MOST_DIMENSION, Span},
    joins::{Join, Joins, Space},
    system::System,
};
use crate::{
    Result, VertexIndex,
    graph::Rows,
    meter::Meter,
    partition::{Equitable, Partition},
    sort::Sort,
};

/// A node is *nearly linear* if it has `least_cells` open cells, the sizes of three quarters of them are powers of one
/// of the primes, and one such size is not the prime itself.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// None above 13.
    pub primes: &'static [usize],
    pub least_cells: usize,
    /// At most 2¹⁶.
    pub largest_cell: usize,
    /// A path must become nearly linear by the first depth, and is asked for as long as it stays so, to the second.
    pub latest_start: usize,
    pub most_depth: usize,
    /// So many cells or joins may be in the way: a number, and one for each so many cells.
    pub most_obstacles: usize,
    pub cells_for_an_obstacle: usize,
    /// In a denser graph the equations cost more than a search of its few levels.
    pub most_mean_degree: usize,
}

pub(crate) enum Outcome {
    /// The node has been cut into a canonical leaf. This is a hash of its twists.
    Solved(u64),
    /// This cell is in the way, and is best individualized next.
    Obstacle(usize),
    /// Nothing is in the way, but there are no coordinates.
    Unsolved,
    /// Too much is in the way.
    NotLinear,
}

#[derive(Default)]
pub(crate) struct Linear<I> {
    joins: Joins<I>,
    coordinates: Coordinates,
    system: System,
    order: Vec<I>,
    /// For the checks on one cell.
    seen: Vec<bool>,
    differences: [Vec<usize>; 2],
    /// By vertex of a join's far cell: its share of one equation.
    far_values: Vec<u8>,
}

impl Rule {
    /// The prime of a node that is nearly linear.
    pub fn prime_of<I: VertexIndex>(&self, (rows, node): Equitable<'_, I>) -> Option<usize> {
        if rows.targets.len() / node.len() > self.most_mean_degree {
            return None;
        }
        let sizes = || node.all_cells().map(|cell| node.size(cell)).filter(|&size| size > 1);
        let open = Some(sizes().count()).filter(|&open| open >= self.least_cells)?;
        self.primes.iter().copied().find(|&prime| {
            let mut misfits = sizes().filter(|&size| self.dimension(size, prime).is_none());
            misfits.nth(open / 4).is_none() && sizes().any(|size| self.dimension(size, prime) > Some(1))
        })
    }

    fn dimension(&self, size: usize, prime: usize) -> Option<usize> {
        debug_assert!(self.largest_cell <= 1 << MOST_DIMENSION);
        let dimension = if prime == 2 { size.ilog2() } else { size.ilog(prime) };
        (size <= self.largest_cell && prime.pow(dimension) == size).then_some(dimension as usize)
    }
}

impl<I: VertexIndex> Linear<I> {
    /// Lists the joins of a node whose sizes suit the prime, and returns `None` if nothing is in the way.
    pub fn survey(
        &mut self,
        rule: &Rule,
        prime: usize,
        (rows, node): Equitable<'_, I>,
        meter: &mut Meter,
    ) -> Result<Option<Outcome>> {
        let misfits = node.all_cells().filter(|&cell| rule.dimension(node.size(cell), prime).is_none());
        let most = rule.most_obstacles + node.cell_count() / rule.cells_for_an_obstacle;
        meter.tick(node.cell_count())?;
        if let Some(cell) = misfits.clone().min_by_key(|&cell| node.size(cell)) {
            // One cell that does not fit may have a whole star of others around it.
            let smallest = misfits.filter(|&other| node.size(other) == node.size(cell)).count();
            return Ok(Some(if smallest > 8 * most { Outcome::NotLinear } else { Outcome::Obstacle(cell) }));
        } else if !self.joins.load((rows, node), most, meter)? {
            return Ok(Some(Outcome::NotLinear));
        }
        Ok(self.joins.first_without_blocks.map(|Join { from, to, .. }| {
            let [from, to] = [from, to].map(|space| &self.joins.spaces[space]);
            Outcome::Obstacle(if to.joins.len() < from.joins.len() { to.cell } else { from.cell })
        }))
    }

    pub fn solve(
        &mut self,
        rule: &Rule,
        prime: usize,
        rows: Rows<'_, I>,
        node: &mut Partition<I>,
        meter: &mut Meter,
    ) -> Result<Outcome> {
        if let Some(outcome) = self.survey(rule, prime, (rows, node), meter)? {
            return Ok(outcome);
        }
        let (field, mut variables) = (Field::new(prime), 0);
        for space in &mut self.joins.spaces {
            (space.dimension, space.first_variable) = (rule.dimension(space.size, prime).unwrap_or(0), variables);
            variables += space.dimension;
        }
        self.system.reset(field, variables, meter)?;
        if !(self.coordinates.find(field, &mut self.joins, meter)? && self.add_equations(meter)?) {
            return Ok(Outcome::Unsolved);
        }
        let twists = self.system.solve(meter)?;
        meter.collect(&mut self.order, node.order.iter().copied())?;
        for space in &self.joins.spaces {
            let shift = &self.system.values[space.first_variable..][..space.dimension];
            for (vertex, &name) in node.members(space.cell).iter().enumerate() {
                self.order[space.cell + index(field, &self.coordinates.of(space, vertex), shift)] = name;
            }
        }
        node.shatter(&self.order);
        Ok(Outcome::Solved(twists))
    }

    /// The group of the node last solved has the first number to the power of the second as its order.
    pub fn group_order(&self) -> (u64, usize) {
        (self.system.field.prime.into(), self.system.free.len())
    }

    /// The (vertex, image) pairs of one of that group's generators.
    pub fn generator(&mut self, number: usize, meter: &mut Meter) -> Result<impl Iterator<Item = (I, I)> + use<'_, I>> {
        self.system.substitute(Some(self.system.free[number] as usize), meter)?;
        let (Self { joins, system, order, .. }, field) = (&*self, self.system.field);
        let shifts =
            joins.spaces.iter().map(|space| (space, &system.values[space.first_variable..][..space.dimension]));
        Ok(shifts.filter(|(_, shift)| shift.iter().any(|&digit| digit != 0)).flat_map(move |(space, shift)| {
            let (cell, prime) = (&order[space.cell..][..space.size], usize::from(field.prime));
            cell.iter().enumerate().map(move |(mut place, &vertex)| {
                let mut digits = [0; MOST_DIMENSION];
                digits[..shift.len()]
                    .iter_mut()
                    .for_each(|digit| (*digit, place) = ((place % prime) as u8, place / prime));
                (vertex, cell[index(field, &digits, shift)])
            })
        }))
    }

    /// Tells whether the coordinates tell all vertices apart and make all joins affine.
    fn add_equations(&mut self, meter: &mut Meter) -> Result<bool> {
        let (field, zeros) = (self.system.field, [0; MOST_DIMENSION]);
        for space in &self.joins.spaces {
            meter.fill(&mut self.seen, space.size, false)?;
            let mut places =
                (0..space.size).map(|v| index(field, &self.coordinates.of(space, v), &zeros[..space.dimension]));
            if places.any(|place| core::mem::replace(&mut self.seen[place], true)) {
                return Ok(false);
            }
        }
        for number in 0..self.joins.list.len() {
            let join = self.joins.list[number];
            let is_affine = match join.from.cmp(&join.to) {
                core::cmp::Ordering::Less => self.add_join(join, meter)?,
                core::cmp::Ordering::Equal => self.is_translation_invariant(join, meter)?,
                core::cmp::Ordering::Greater => true,
            };
            if !is_affine {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds the equations of a join between two cells, if it is an affine subspace.
    fn add_join(&mut self, join: Join, meter: &mut Meter) -> Result<bool> {
        let (field, Self { joins, coordinates, system, far_values, .. }) = (self.system.field, self);
        let (near, far) = (&joins.spaces[join.from], &joins.spaces[join.to]);
        let (len, count) = (near.dimension + far.dimension, near.size * join.degree);
        let edge = |from: usize, to: &I| {
            let mut vector = coordinates.of(near, from);
            coordinates.write(far, to.get(), &mut vector[near.dimension..]);
            vector
        };
        let (mut span, origin) = (Span::new(field, len), edge(0, &joins.neighbors(join, 0)[0]));
        // The edges of one vertex and one edge of each other span an affine join. Of these, few are needed.
        let own = joins.neighbors(join, 0)[1..].iter().map(|to| edge(0, to));
        let others = (1..near.size).map(|from| edge(from, &joins.neighbors(join, from)[0]));
        span.grow_to(join.degree, own, &origin);
        span.grow_to(count, others, &origin);
        meter.tick(count + len * len)?;
        let variables = |space: &Space| space.first_variable..space.first_variable + space.dimension;
        for form in span.forms() {
            let constant = field.dot(&form[..len], &origin);
            meter.collect(far_values, coordinates.values(far, &form[near.dimension..len]))?;
            meter.tick(count)?;
            let holds = |(from, value): (usize, u8)| {
                let rest = field.difference(constant, value);
                joins.neighbors(join, from).iter().all(|to| far_values[to.get()] == rest)
            };
            if !coordinates.values(near, &form[..near.dimension]).enumerate().all(holds) {
                return Ok(false);
            }
            system.add(variables(near).chain(variables(far)).zip(form), constant, meter)?;
        }
        Ok(span.size() == count)
    }

    /// Whether every translation keeps the edges inside a cell: only their differences may matter.
    fn is_translation_invariant(&mut self, join: Join, meter: &mut Meter) -> Result<bool> {
        let (space, field) = (&self.joins.spaces[join.from], self.system.field);
        for vertex in 0..space.size {
            let own = self.coordinates.of(space, vertex);
            let difference =
                |other: &I| index(field, &self.coordinates.of(space, other.get()), &own[..space.dimension]);
            let list = &mut self.differences[vertex.min(1)];
            meter.collect(list, self.joins.neighbors(join, vertex).iter().map(difference))?;
            list.sort_in_place();
            meter.tick(join.degree * space.dimension)?;
            if vertex > 0 && self.differences[0] != self.differences[1] {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The number whose digits are the difference of two vectors, the lowest first.
#[inline]
fn index(field: Field, digits: &[u8], origin: &[u8]) -> usize {
    let differences = digits.iter().zip(origin).map(|(&digit, &origin)| usize::from(field.difference(digit, origin)));
    differences.rfold(0, |index, digit| index * usize::from(field.prime) + digit)
}
