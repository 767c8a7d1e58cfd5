//! Sparse Gaussian elimination modulo a small prime.
//!
//! An equation with one unknown left settles it, with no fill. Where none has, the commonest unknown is set aside as a
//! *parameter*. Only the equations left over are written out in the parameters, and eliminated densely.
//! Every choice reads the coefficients alone, so it is the same whatever the constants are.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::field::Field;
use crate::{Result, graph::accumulate, meter::Meter, mix::mix, sort::Sort};

/// The words of leftover equations that one pass writes out.
const BATCH: usize = 4;

#[derive(Default)]
pub(super) struct System {
    pub field: Field,
    /// The (variable, coefficient) terms of all equations, and where each equation's end, with its constant.
    terms: Vec<(u32, u8)>,
    equations: Vec<(u32, u8)>,
    /// The equations of each variable, and where each variable's start.
    uses: Vec<u32>,
    starts: Vec<u32>,
    /// By equation: its variables that are neither settled nor parameters. By variable: whether it is either.
    unknowns: Vec<u8>,
    is_known: Vec<bool>,
    by_weight: Vec<u32>,
    ready: Vec<u32>,
    /// In order: each equation that settles a variable, and that variable's term.
    settled: Vec<(u32, (u32, u8))>,
    parameters: Vec<u32>,
    leftovers: Vec<u32>,
    /// By variable, and last for the constant: its coefficient in each equation of a batch.
    batch: Vec<[u64; BATCH]>,
    /// Dense equations. Entry 0 is the constant and the last entry, a 1, is the pivot. By entry: where that row starts.
    dense: Vec<u64>,
    pivots: Vec<Option<usize>>,
    row: Vec<u64>,
    pub free: Vec<u32>,
    /// By variable: the last solution.
    pub values: Vec<u8>,
}

impl System {
    pub fn reset(&mut self, field: Field, variables: usize, meter: &mut Meter) -> Result<()> {
        self.field = field;
        self.terms.clear();
        self.equations.clear();
        meter.scratch(&mut self.values, variables)
    }

    /// Adds the equation that these terms, of distinct variables, sum to `constant`.
    pub fn add(&mut self, terms: impl Iterator<Item = (usize, u8)>, constant: u8, meter: &mut Meter) -> Result<()> {
        for (variable, coefficient) in terms.filter(|term| term.1 != 0) {
            meter.push(&mut self.terms, (variable as u32, coefficient))?;
        }
        meter.push(&mut self.equations, (self.terms.len() as u32, constant))
    }

    /// Solves as many equations as are independent, and returns a hash of how far the others are then off.
    pub fn solve(&mut self, meter: &mut Meter) -> Result<u64> {
        self.index_uses(meter)?;
        self.peel(meter)?;
        self.eliminate(meter)?;
        self.substitute(None, meter)?;
        Ok((0..self.equations.len()).fold(0, |hash, equation| mix(hash ^ u64::from(self.excess(equation, true)))))
    }

    fn terms_of(&self, equation: usize) -> core::ops::Range<usize> {
        equation.checked_sub(1).map_or(0, |before| self.equations[before].0 as usize)
            ..self.equations[equation].0 as usize
    }

    /// The sum of an equation's terms at the present values, less its constant if that counts.
    fn excess(&self, equation: usize, with_constant: bool) -> u8 {
        let start = if with_constant { self.field.negative(self.equations[equation].1) } else { 0 };
        let terms = self.terms[self.terms_of(equation)].iter();
        terms
            .fold(start, |sum, &(variable, factor)| self.field.add_product(sum, factor, self.values[variable as usize]))
    }

    fn index_uses(&mut self, meter: &mut Meter) -> Result<()> {
        meter.fill(&mut self.starts, self.values.len() + 1, 0)?;
        meter.scratch(&mut self.uses, self.terms.len())?;
        meter.room(&mut self.unknowns, self.equations.len())?;
        self.terms.iter().for_each(|term| self.starts[term.0 as usize] += 1);
        accumulate(&mut self.starts);
        for equation in 0..self.equations.len() {
            self.unknowns.push(self.terms_of(equation).len() as u8);
            for term in self.terms_of(equation) {
                let start = &mut self.starts[self.terms[term].0 as usize];
                *start -= 1;
                self.uses[*start as usize] = equation as u32;
            }
        }
        meter.tick(self.terms.len())
    }

    /// Sorts the variables into settled ones and parameters, and the equations into settling ones and leftovers.
    fn peel(&mut self, meter: &mut Meter) -> Result<()> {
        let (variables, equations) = (self.values.len(), self.equations.len());
        meter.fill(&mut self.is_known, variables, false)?;
        meter.collect(&mut self.by_weight, 0..variables as u32)?;
        self.by_weight.sort_in_place_by_key(|&v| (Reverse(self.starts[v as usize + 1] - self.starts[v as usize]), v));
        meter.room(&mut self.settled, variables)?;
        meter.room(&mut self.parameters, variables)?;
        meter.room(&mut self.leftovers, equations)?;
        meter.room(&mut self.ready, equations)?;
        self.ready.extend((0..equations as u32).filter(|&equation| self.unknowns[equation as usize] == 1));
        let mut heaviest = 0;
        loop {
            let variable = if let Some(equation) = self.ready.pop() {
                let mut terms = self.terms[self.terms_of(equation as usize)].iter();
                let Some(&term) = terms.find(|term| !self.is_known[term.0 as usize]) else {
                    self.leftovers.push(equation);
                    continue;
                };
                self.settled.push((equation, term));
                term.0 as usize
            } else {
                heaviest += self.by_weight[heaviest..].iter().take_while(|&&v| self.is_known[v as usize]).count();
                let Some(&variable) = self.by_weight.get(heaviest) else { return meter.tick(2 * self.terms.len()) };
                self.parameters.push(variable);
                variable as usize
            };
            self.is_known[variable] = true;
            for &equation in &self.uses[self.starts[variable] as usize..self.starts[variable + 1] as usize] {
                self.unknowns[equation as usize] -= 1;
                self.ready.extend((self.unknowns[equation as usize] == 1).then_some(equation));
            }
        }
    }

    /// Brings the leftovers into echelon form, until no parameter is free.
    fn eliminate(&mut self, meter: &mut Meter) -> Result<()> {
        let (field, entries, mut rank) = (self.field, self.parameters.len() + 1, 0);
        let lanes = BATCH * field.entries_in_a_word();
        self.dense.clear();
        meter.fill(&mut self.pivots, entries, None)?;
        for first in (0..self.leftovers.len()).step_by(lanes) {
            if rank == self.parameters.len() {
                break;
            }
            let count = lanes.min(self.leftovers.len() - first);
            self.write_out(first..first + count, meter)?;
            for lane in 0..count {
                meter.fill(&mut self.row, entries.div_ceil(field.entries_in_a_word()), 0)?;
                let columns = [self.values.len()].into_iter().chain(self.parameters.iter().map(|&v| v as usize));
                for (place, column) in columns.enumerate() {
                    field.set_entry(&mut self.row, place, field.entry(&self.batch[column], lane));
                }
                rank += usize::from(rank < self.parameters.len() && self.insert_row(meter)?);
            }
        }
        meter.room(&mut self.free, entries)?;
        self.free.extend((1..entries as u32).filter(|&place| self.pivots[place as usize].is_none()));
        Ok(())
    }

    /// Replaces the settled variables in a batch of leftovers, the last settled first.
    fn write_out(&mut self, leftovers: core::ops::Range<usize>, meter: &mut Meter) -> Result<()> {
        let (field, constants) = (self.field, self.values.len());
        meter.fill(&mut self.batch, constants + 1, [0; BATCH])?;
        for (lane, equation) in self.leftovers[leftovers].iter().map(|&equation| equation as usize).enumerate() {
            for &(variable, coefficient) in &self.terms[self.terms_of(equation)] {
                field.set_entry(&mut self.batch[variable as usize], lane, coefficient);
            }
            field.set_entry(&mut self.batch[constants], lane, self.equations[equation].1);
        }
        for &(equation, (variable, coefficient)) in self.settled.iter().rev() {
            let (held, scale) = (self.batch[variable as usize], field.negative(field.inverse(coefficient)));
            if held != [0; BATCH] {
                let constant = (constants as u32, self.equations[equation as usize].1);
                let terms = self.terms[self.terms_of(equation as usize)].iter().copied().chain([constant]);
                for (other, factor) in terms.filter(|term| term.1 != 0) {
                    field.add_multiple(&mut self.batch[other as usize], field.add_product(0, scale, factor), &held);
                }
            }
        }
        meter.tick(self.terms.len())
    }

    /// Reduces the dense row, and keeps it if it is independent of those before.
    fn insert_row(&mut self, meter: &mut Meter) -> Result<bool> {
        let (field, mut row) = (self.field, &mut self.row[..]);
        while let Some(pivot) = field.last_entry(row).filter(|&pivot| pivot > 0) {
            row = &mut row[..pivot / field.entries_in_a_word() + 1];
            meter.tick(1 + row.len() / 2)?;
            let Some(start) = self.pivots[pivot] else {
                let start = *self.pivots[pivot].insert(self.dense.len());
                meter.grow(&mut self.dense, row.len())?;
                self.dense.resize(start + row.len(), 0);
                field.add_multiple(&mut self.dense[start..], field.inverse(field.entry(row, pivot)), row);
                return Ok(true);
            };
            field.add_multiple(row, field.negative(field.entry(row, pivot)), &self.dense[start..]);
        }
        Ok(false)
    }

    /// Finds the solution whose free parameters are all 0. Given the place of a free one, it finds instead the
    /// solution without constants in which that one alone is 1.
    pub fn substitute(&mut self, raised: Option<usize>, meter: &mut Meter) -> Result<()> {
        let field = self.field;
        self.values.fill(0);
        for (place, &parameter) in (1..).zip(&self.parameters).skip(raised.map_or(0, |raised| raised - 1)) {
            self.values[parameter as usize] = self.pivots[place].map_or(u8::from(raised == Some(place)), |start| {
                let row = &self.dense[start..];
                let earlier =
                    (1..place).zip(&self.parameters).map(|(at, &v)| (field.entry(row, at), self.values[v as usize]));
                let sum = earlier.fold(0, |sum, (factor, value)| field.add_product(sum, factor, value));
                field.difference(if raised.is_none() { field.entry(row, 0) } else { 0 }, sum)
            });
            meter.tick(self.pivots[place].map_or(1, |_| place / 2))?;
        }
        for &(equation, (variable, coefficient)) in &self.settled {
            let missing = field.negative(self.excess(equation as usize, raised.is_none()));
            self.values[variable as usize] = field.add_product(0, missing, field.inverse(coefficient));
        }
        meter.tick(self.terms.len())
    }
}
