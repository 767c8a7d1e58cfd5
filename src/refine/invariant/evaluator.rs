//! Computes an invariant's values on one thread, and keeps those at the root, which a second search asks for again.

use alloc::vec::Vec;

use super::{Child, Invariants, Scratch};
use crate::{Result, VertexIndex, meter::Meter};

#[derive(Default)]
pub(crate) struct Evaluator<I> {
    /// By vertex; 0 if not yet known.
    root_values: Vec<u64>,
    scratch: Scratch<I>,
}

impl<I: VertexIndex> Evaluator<I> {
    pub fn reset(&mut self, len: usize, meter: &mut Meter) -> Result<()> {
        Invariants::forget(&mut self.scratch);
        meter.fill(&mut self.root_values, len, 0)
    }

    /// Takes over the values at the root that another evaluator knows.
    pub fn learn(&mut self, other: &Self) {
        self.root_values.iter_mut().zip(&other.root_values).for_each(|(own, other)| *own |= other);
    }

    pub fn known_count(&self) -> usize {
        self.root_values.iter().filter(|&&value| value != 0).count()
    }

    pub fn root_value(&self, root_child: usize) -> Option<u64> {
        Some(self.root_values[root_child]).filter(|&value| value != 0)
    }

    /// Parts are summed modulo 2³², since some are such sums themselves.
    pub fn remember(&mut self, root_child: usize, value: u64) {
        self.root_values[root_child] = value << 32 | 1;
    }

    pub fn value(&mut self, invariant: &Invariants<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        if !child.path.is_empty() {
            return self.part(invariant, child, meter);
        }
        let vertex = invariant.stand_in(child.vertex);
        if self.root_value(vertex).is_none() {
            let mut sum = 0u64;
            for part in 0..invariant.root_parts() {
                sum = sum.wrapping_add(self.part(invariant, Child { vertex, part, ..child }, meter)?);
            }
            self.remember(vertex, sum);
        }
        Ok(self.root_values[vertex])
    }

    /// One part of a value. Only the sum of all parts is invariant.
    pub fn part(&mut self, invariant: &Invariants<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        invariant.value(&mut self.scratch, child, meter)
    }
}
