//! Gaussian elimination over GF(2), one equation at a time.

use alloc::vec::Vec;

use crate::{Result, meter::Meter};

/// Variables count from 1. Bit 0 of an equation is its constant, and its last variable is its pivot.
#[derive(Default)]
pub(super) struct System {
    /// The equations, each only as long as its pivot needs.
    words: Vec<u64>,
    /// By variable: where the equation with this pivot starts.
    starts: Vec<Option<u32>>,
    free: Vec<u16>,
    /// The equation being added, or the solution.
    row: Vec<u64>,
}

impl System {
    pub fn reset(&mut self, variables: usize, meter: &mut Meter) -> Result<()> {
        let width = variables / 64 + 1;
        meter.room(&mut self.words, 32 * width * (width + 1))?;
        meter.fill(&mut self.starts, variables + 1, None)?;
        meter.room(&mut self.free, variables)?;
        meter.fill(&mut self.row, width, 0)
    }

    /// Adds the equation that these variables add up to `sum`. If earlier ones already settle that sum, it is
    /// dropped, and the result tells whether it contradicts them.
    pub fn add(&mut self, terms: impl Iterator<Item = usize>, sum: bool, meter: &mut Meter) -> Result<Option<bool>> {
        self.row.fill(0);
        self.row[0] = sum.into();
        terms.for_each(|variable| self.row[variable / 64] |= 1 << (variable % 64));
        for word in (0..self.row.len()).rev() {
            while self.row[word] > u64::from(word == 0) {
                let pivot = 64 * word + self.row[word].ilog2() as usize;
                let Some(start) = self.starts[pivot] else {
                    self.starts[pivot] = Some(self.words.len() as u32);
                    self.words.extend_from_slice(&self.row[..=word]);
                    return Ok(None);
                };
                self.row.iter_mut().zip(&self.words[start as usize..][..=word]).for_each(|(own, other)| *own ^= other);
                meter.tick(1 + word / 4)?;
            }
        }
        Ok(Some(self.row[0] == 1))
    }

    /// Finds the solution whose free variables are all 0. Given a free variable, it finds instead the solution
    /// without constants in which that one alone is 1.
    pub fn solve(&mut self, raised: Option<usize>, meter: &mut Meter) -> Result<()> {
        let first = raised.unwrap_or(0);
        self.row.fill(0);
        self.row[first / 64] = 1 << (first % 64);
        for (variable, start) in self.starts.iter().enumerate().skip(first + 1) {
            if let Some(start) = *start {
                let terms = self.words[start as usize..][..=variable / 64].iter().zip(&self.row).skip(first / 64);
                let sum = terms.fold(0, |sum, (equation, values)| sum ^ equation & values);
                self.row[variable / 64] |= u64::from(sum.count_ones() % 2) << (variable % 64);
            }
        }
        if raised.is_none() {
            self.free.clear();
            self.free
                .extend((1..self.starts.len() as u16).filter(|&variable| self.starts[usize::from(variable)].is_none()));
        }
        meter.tick(self.words.len() / 4 + self.starts.len())
    }

    /// The variables that are no pivots, as of the last solution with constants.
    pub fn free_variables(&self) -> &[u16] {
        &self.free
    }

    /// The values of `count` consecutive variables, as bits.
    #[inline]
    pub fn values(&self, first: usize, count: usize) -> usize {
        let pair =
            u128::from(self.row[first / 64]) | u128::from(self.row.get(first / 64 + 1).copied().unwrap_or(0)) << 64;
        (pair >> (first % 64)) as usize & ((1 << count) - 1)
    }
}
