//! The routines for a microcontroller, where code shaped for a vectorizer is only large and slow.

use super::Lanes;
use crate::word::ones;

/// One lane at a time, and only the lanes that are in use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scalar;

impl Lanes for Scalar {
    #[inline(never)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    fn column_sums<const L: usize>(self, rows: &[u64], weights: &[u16; L]) -> [u16; L] {
        let mut sums = [0u16; L];
        for (&row, &weight) in rows.iter().zip(weights) {
            ones(row).for_each(|lane| sums[lane % L] = sums[lane % L].wrapping_add(weight));
        }
        sums
    }

    fn ranks<const L: usize>(self, keys: &[u16; L], len: usize) -> [u16; L] {
        let (mut ranks, keys) = ([0; L], &keys[..len.min(L)]);
        for (rank, own) in ranks.iter_mut().zip(keys) {
            *rank = keys.iter().filter(|&key| key < own).count() as u16;
        }
        ranks
    }
}
