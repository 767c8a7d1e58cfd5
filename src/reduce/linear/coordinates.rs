//! Gives the vertices of each cell coordinates modulo a prime, from how the joins behave.
//!
//! A digit sorts a cell into classes that stand in a cyclic order, and is known but for which class is 0. Steps here
//! look at arbitrary vertices. If all joins prove affine in the end, any others would have given the same digits but
//! for such constants. So success is invariant, and so are the digits.

use alloc::vec::Vec;

use super::{
    field::{Field, MOST_DIMENSION, MOST_PRIME, Span, Vector},
    joins::{Join, Joins, Space},
};
use crate::{Result, VertexIndex, meter::Meter};

#[derive(Default)]
pub(super) struct Coordinates {
    field: Field,
    /// By position: four bits for each digit.
    digits: Vec<u64>,
    /// The spaces to look at again, and by space whether it is among them.
    pending: Vec<usize>,
    is_pending: Vec<bool>,
    /// By vertex of one space: a digit that it may get.
    offered: Vec<u8>,
    /// By space of prime size: each vertex's name in the first space that matchings connect it to.
    names: Vec<Option<[u8; MOST_PRIME]>>,
    line: Vec<usize>,
}

impl Coordinates {
    /// Tells whether every space has got all its digits.
    pub fn find<I: VertexIndex>(&mut self, field: Field, joins: &mut Joins<I>, meter: &mut Meter) -> Result<bool> {
        let (count, largest) = (joins.spaces.len(), joins.spaces.iter().map(|space| space.size).max().unwrap_or(0));
        self.field = field;
        meter.fill(&mut self.digits, joins.spaces.last().map_or(0, |last| last.cell + last.size), 0)?;
        meter.room(&mut self.pending, count)?;
        meter.fill(&mut self.is_pending, count, true)?;
        meter.scratch(&mut self.offered, largest)?;
        meter.room(&mut self.line, largest.max(count))?;
        self.pending.extend((0..count).rev());
        if field.prime == 2 {
            (0..count).for_each(|space| self.take_halves(joins, space));
        } else {
            meter.fill(&mut self.names, count, None)?;
            (0..count).for_each(|space| self.take_holonomy(joins, space));
        }
        while let Some(space) = self.pending.pop() {
            self.is_pending[space] = false;
            for join in joins.spaces[space].joins.clone() {
                if joins.spaces[space].found < joins.spaces[space].dimension {
                    meter.tick(joins.spaces[space].size * joins.spaces[space].dimension)?;
                    self.take_forms(joins, joins.list[join]);
                    self.take_through_net(joins, joins.list[join], meter)?;
                }
            }
        }
        Ok(joins.spaces.iter().all(|space| space.found == space.dimension))
    }

    /// Writes a vertex's digits into a vector.
    #[inline]
    pub fn write(&self, space: &Space, vertex: usize, vector: &mut [u8]) {
        let digits = self.digits[space.cell + vertex];
        (0..space.found).zip(vector).for_each(|(place, digit)| *digit = (digits >> (4 * place)) as u8 & 15);
    }

    #[inline]
    pub fn of(&self, space: &Space, vertex: usize) -> Vector {
        let mut vector = Vector::default();
        self.write(space, vertex, &mut vector);
        vector
    }

    /// The value of a linear form at each vertex of a space.
    #[inline]
    pub fn values(&self, space: &Space, form: &[u8]) -> impl ExactSizeIterator<Item = u8> {
        self.digits[space.cell..][..space.size].iter().map(move |&digits| {
            let products = form.iter().zip(0..).map(|(&factor, place)| (factor, (digits >> (4 * place)) as u8 & 15));
            products.fold(0, |sum, (factor, digit)| self.field.add_product(sum, factor, digit))
        })
    }

    /// Takes the offered digit if it tells apart vertices that the digits so far do not.
    fn offer<I: VertexIndex>(&mut self, joins: &mut Joins<I>, space: usize) {
        let Space { cell, size, found, dimension, joins: ref own, .. } = joins.spaces[space];
        let (digits, offered) = (&mut self.digits[cell..cell + size], &self.offered[..size]);
        if found < dimension && digits.iter().zip(offered).any(|(&old, &new)| old == digits[0] && new != offered[0]) {
            debug_assert!(found < MOST_DIMENSION);
            digits.iter_mut().zip(offered).for_each(|(old, &new)| *old |= u64::from(new) << (4 * found));
            for other in joins.list[own.clone()].iter().map(|join| join.to).chain([space]) {
                self.pending.extend((!core::mem::replace(&mut self.is_pending[other], true)).then_some(other));
            }
            joins.spaces[space].found += 1;
        }
    }

    /// Modulo 2, any two classes stand in a cyclic order.
    fn take_halves<I: VertexIndex>(&mut self, joins: &mut Joins<I>, space: usize) {
        let size = joins.spaces[space].size;
        if size == 2 {
            self.offered[..2].copy_from_slice(&[0, 1]);
            return self.offer(joins, space);
        }
        for index in joins.spaces[space].joins.clone() {
            let join = joins.list[index];
            if join.to != space && joins.block_count(join) == 2 {
                (0..size).for_each(|v| self.offered[v] = u8::from(joins.block(join, v) != joins.block(join, 0)));
                self.offer(joins, space);
            }
        }
    }

    /// Follows the matchings among spaces of prime size. The first closed walk that moves a vertex gives an order.
    fn take_holonomy<I: VertexIndex>(&mut self, joins: &mut Joins<I>, start: usize) {
        let prime = usize::from(self.field.prime);
        if joins.spaces[start].size != prime || self.names[start].is_some() {
            return;
        }
        let (mut place, mut shift) = (0, None);
        self.names[start] = Some(core::array::from_fn(|vertex| vertex as u8));
        self.line.clear();
        self.line.push(start);
        while let Some((space, Some(names))) = self.line.get(place).map(|&space| (space, self.names[space])) {
            let is_matching = |join: &&Join| join.degree == 1 && joins.spaces[join.to].size == prime;
            for &join in joins.list[joins.spaces[space].joins.clone()].iter().filter(is_matching) {
                let mut carried = names;
                (0..prime).for_each(|vertex| carried[joins.block(join, vertex)] = names[vertex]);
                self.line.extend(self.names[join.to].is_none().then_some(join.to));
                let known = *self.names[join.to].get_or_insert(carried);
                if known != carried && shift.is_none() {
                    let shift = shift.insert([0; MOST_PRIME]);
                    (0..prime).for_each(|vertex| shift[usize::from(carried[vertex])] = usize::from(known[vertex]));
                }
            }
            place += 1;
        }
        if let Some(shift) = shift {
            self.offered[..prime].fill(0);
            (0..self.field.prime).fold(0, |vertex, digit| (self.offered[vertex] = digit, shift[vertex]).1);
            self.offer(joins, start);
        }
    }

    /// Takes the forms in the neighbors' digits that are constant on each block.
    fn take_forms<I: VertexIndex>(&mut self, joins: &mut Joins<I>, join: Join) {
        let (there, size) = (joins.spaces[join.to].clone(), joins.spaces[join.from].size);
        if join.to == join.from || there.found == 0 {
            return;
        }
        let (mut span, origin) = (Span::new(self.field, there.found), self.of(&there, joins.block(join, 0)));
        joins.neighbors(join, 0)[1..].iter().for_each(|other| span.add(self.of(&there, other.get()), &origin));
        for form in span.forms() {
            for vertex in 0..size {
                self.offered[vertex] =
                    self.field.dot(&form[..there.found], &self.of(&there, joins.block(join, vertex)));
            }
            self.offer(joins, join.from);
        }
    }

    /// Orders the blocks of a join by a known digit, along a line that the other joins cut out and on which both vary.
    fn take_through_net<I: VertexIndex>(&mut self, joins: &mut Joins<I>, join: Join, meter: &mut Meter) -> Result<()> {
        let (space, prime) = (joins.spaces[join.from].clone(), usize::from(self.field.prime));
        let is_class = |joins: &Joins<I>, join: Join| join.to != join.from && joins.block_count(join) == prime;
        for place in (0..space.found).filter(|_| prime > 2) {
            if !is_class(joins, join) || joins.spaces[join.from].found == space.dimension {
                break;
            }
            let digit = |vertex: usize| (self.digits[space.cell + vertex] >> (4 * place)) as u8 & 15;
            self.line.clear();
            self.line.extend(0..space.size);
            for &other in joins.list[space.joins.clone()].iter().filter(|&&other| is_class(joins, other)) {
                let stays = |vertex: &usize| joins.block(other, *vertex) == joins.block(other, 0);
                let cut = || self.line.iter().copied().filter(stays);
                if cut().any(|v| digit(v) != digit(0)) && cut().any(|v| joins.block(join, v) != joins.block(join, 0)) {
                    self.line.retain(stays);
                }
                meter.tick(self.line.len())?;
            }
            if self.line.len() == prime {
                for vertex in 0..space.size {
                    let on_line =
                        self.line.iter().find(|&&other| joins.block(join, other) == joins.block(join, vertex));
                    self.offered[vertex] = on_line.map_or(0, |&other| digit(other));
                }
                self.offer(joins, join.from);
            }
        }
        Ok(())
    }
}
