//! Graphs of up to 64 vertices, with no heap: a row is a word, and a partition is a vector register.

#[cfg(feature = "alloc")]
mod bridge;
mod cancel;
#[cfg(feature = "alloc")]
mod convert;
#[cfg(feature = "latest")]
mod edge_colored;
mod generators;
mod graph;
pub(crate) mod graph6;
#[cfg(feature = "alloc")]
mod loader;
pub(crate) mod refine;
mod results;
mod search;

#[cfg(feature = "latest")]
pub use edge_colored::SmallEdgeColoredGraph;
pub use graph::SmallGraph;
pub use results::{SmallGroup, SmallLabeling, SmallOrder};
#[cfg(feature = "alloc")]
pub(crate) use {bridge::Bridge, loader::Loader};

#[cfg(feature = "latest")]
use self::refine::Plane;
use crate::{
    goal::Goal,
    rules::small::Target,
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
    /// The group is the same in every tree, so a search for it alone does not heed this.
    pub target: Target,
}

/// Where the kernel leaves its best leaf. Both slices have an entry for each vertex.
struct Output<'a> {
    old_of_new: &'a mut [u8],
    rows: &'a mut [u64],
}

/// Whoever called the kernel.
trait Host {
    fn goal(&self) -> Goal {
        Goal::Form
    }

    /// Drops the generators and factors taken so far, since those of a better leaf will follow.
    fn restart(&mut self) {}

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

/// Solves a graph of at most `N` vertices in the narrowest lanes that hold it. The width does not change the answer.
#[inline]
fn solve<const N: usize>(cpu: Cpu, input: Input<'_>, output: Output<'_>, host: &mut dyn Host) {
    // A solver links the kernel for edge colors anyway, and a module is better off without a second one.
    #[cfg(all(target_family = "wasm", feature = "alloc", feature = "latest"))]
    return solve_with_planes::<N>(cpu, input, &[], output, host);
    #[cfg(not(all(target_family = "wasm", feature = "alloc", feature = "latest")))]
    match width::<N>(input) {
        16 => solve_16(cpu, input, (), output, host),
        32 => solve_32(cpu, input, (), output, host),
        _ => solve_64(cpu, input, (), output, host),
    }
}

/// The same, with the planes of the edge colors.
#[cfg(feature = "latest")]
#[inline]
fn solve_with_planes<const N: usize>(
    cpu: Cpu,
    input: Input<'_>,
    planes: &[Plane<'_>],
    output: Output<'_>,
    host: &mut dyn Host,
) {
    match width::<N>(input) {
        16 => solve_16_with_planes(cpu, input, planes, output, host),
        32 => solve_32_with_planes(cpu, input, planes, output, host),
        _ => solve_64_with_planes(cpu, input, planes, output, host),
    }
}

/// The number of lanes for a graph. On bare metal, a kernel for each width costs more flash than it saves time, and a
/// module of WebAssembly does without the middle one.
#[inline(always)]
fn width<const N: usize>(input: Input<'_>) -> usize {
    let len = if cfg!(target_os = "none") { N } else { input.rows.len().min(N) };
    match len {
        ..=16 => 16,
        17..=32 if !cfg!(target_family = "wasm") => 32,
        _ => 64,
    }
}

/// Declares a kernel for each width. They are not generic, so they are compiled here and not in each crate that calls one.
macro_rules! kernels {
    ($planes:ty: $($name:ident for $width:literal),*) => {$(
        fn $name(cpu: Cpu, input: Input<'_>, planes: $planes, output: Output<'_>, host: &mut dyn Host) {
            with_lanes!(cpu, |lanes| lanes.run(
                #[inline(always)]
                || search::solve::<_, _, $width>(lanes, input, planes, output, host)
            ));
        }
    )*};
}

#[cfg(not(all(target_family = "wasm", feature = "alloc", feature = "latest")))]
kernels!((): solve_16 for 16, solve_32 for 32, solve_64 for 64);
#[cfg(feature = "latest")]
kernels!(&[Plane<'_>]: solve_16_with_planes for 16, solve_32_with_planes for 32, solve_64_with_planes for 64);
