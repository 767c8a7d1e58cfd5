//! Graphs of up to 64 vertices, with no heap: a row is a word, and a partition is a vector register.

#[cfg(feature = "alloc")]
mod bridge;
mod cancel;
#[cfg(feature = "latest")]
mod edge_colored;
mod graph;
pub(crate) mod graph6;
pub(crate) mod refine;
mod results;
mod search;

#[cfg(feature = "alloc")]
pub(crate) use bridge::{Bridge, with_small};
#[cfg(feature = "latest")]
pub use edge_colored::SmallEdgeColoredGraph;
pub use graph::SmallGraph;
pub use results::{SmallGroup, SmallLabeling, SmallOrder};

use self::refine::{Plane, Planes};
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
    // A solver links the kernel for edge colors anyway, and a module is better off without a second one.
    if cfg!(all(target_family = "wasm", feature = "alloc", feature = "latest")) {
        return solve_with::<N, &[Plane<'_>]>(cpu, input, &[], output, host);
    }
    solve_with::<N, _>(cpu, input, (), output, host);
}

/// The same, with the planes of the edge colors.
#[inline]
fn solve_with<const N: usize, P: Planes>(
    cpu: Cpu,
    input: Input<'_>,
    planes: P,
    output: Output<'_>,
    host: &mut dyn Host,
) {
    // On bare metal, a copy of the kernel for each width costs more flash than it saves time.
    let len = if cfg!(target_os = "none") { N } else { input.rows.len() };
    with_lanes!(cpu, |lanes| {
        if N <= 16 || len <= 16 {
            solve_in::<_, _, 16>(lanes, input, planes, output, host);
        } else if N <= 32 || len <= 32 {
            solve_in::<_, _, 32>(lanes, input, planes, output, host);
        } else {
            solve_in::<_, _, 64>(lanes, input, planes, output, host);
        }
    });
}

#[inline]
fn solve_in<V: Lanes, P: Planes, const L: usize>(
    lanes: V,
    input: Input<'_>,
    planes: P,
    output: Output<'_>,
    host: &mut dyn Host,
) {
    lanes.run(
        #[inline(always)]
        || search::solve::<V, P, L>(lanes, input, planes, output, host),
    );
}
