//! Graphs of up to 64 vertices, with no heap: a row is a word, and a partition is a vector register.

#[cfg(feature = "alloc")]
mod bridge;
mod cancel;
mod graph;
pub(crate) mod graph6;
pub(crate) mod refine;
mod results;
mod search;

#[cfg(feature = "alloc")]
pub(crate) use bridge::Bridge;
pub use graph::SmallGraph;
pub use results::{SmallGroup, SmallLabeling, SmallOrder};

use crate::{
    simd::{Cpu, Lanes, with_lanes},
    word::{first_bits, ones},
};

pub(crate) const MAX_VERTICES: usize = 64;

/// A graph as the kernel reads it. Bit v of row u is the arc from u to v.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub rows: &'a [u64],
    pub colors: &'a [u32],
    pub directed: bool,
}

/// Where the kernel leaves its best leaf. Both slices have an entry for each vertex.
struct Output<'a> {
    old_of_new: &'a mut [u8],
    rows: &'a mut [u64],
}

/// Whoever called the kernel.
trait Host {
    /// Whether the group is asked for, rather than the form.
    fn wants_group(&self) -> bool {
        false
    }

    /// Called before each refinement below the root. Returning `false` ends the search with no answer.
    fn proceed(&mut self) -> bool {
        true
    }

    /// Takes a generator as a list of images.
    fn generator(&mut self, _images: &[u8]) {}

    /// Takes a factor of the order.
    fn factor(&mut self, _factor: u32) {}
}

/// Asks for the form, with no limits.
impl Host for () {}

/// Solves a graph of at most `N` vertices in the narrowest lanes that hold it. The width has no say in the answer.
#[inline]
fn solve<const N: usize>(cpu: Cpu, input: Input<'_>, output: Output<'_>, host: &mut dyn Host) {
    // On bare metal, a copy of the kernel for each width costs more flash than it saves time.
    let len = if cfg!(target_os = "none") { N } else { input.rows.len() };
    with_lanes!(cpu, |lanes| {
        if N <= 16 || len <= 16 {
            solve_in::<_, 16>(lanes, input, output, host);
        } else if N <= 32 || len <= 32 {
            solve_in::<_, 32>(lanes, input, output, host);
        } else {
            solve_in::<_, 64>(lanes, input, output, host);
        }
    });
}

#[inline]
fn solve_in<V: Lanes, const L: usize>(lanes: V, input: Input<'_>, output: Output<'_>, host: &mut dyn Host) {
    lanes.run(
        #[inline(always)]
        || search::solve::<V, L>(lanes, input, output, host),
    );
}
