//! What a solver is told, and what it reports.

use crate::Scheme;

/// The settings of a [`Solver`](crate::Solver). Only the scheme has a say in the answers.
///
/// ```
/// use isotrace::{Error, Graph, Options, Solver};
///
/// let cycle: Graph<u8> = Graph::from_edges(200, (0..200).map(|v| (v, (v + 1) % 200)))?;
/// let mut solver = Solver::new(Options::default().max_bytes(32 << 10).max_work(10));
/// assert_eq!(solver.canonical_form(&cycle), Err(Error::WorkLimit { limit: 10 }));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) scheme: Scheme,
    pub(crate) max_bytes: usize,
    pub(crate) max_work: u64,
    pub(crate) seed: u64,
    pub(crate) portable: bool,
    #[cfg(feature = "std")]
    pub(crate) timeout: Option<core::time::Duration>,
    #[cfg(feature = "rayon")]
    pub(crate) threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            scheme: Scheme::Auto,
            max_bytes: usize::MAX,
            max_work: u64::MAX,
            seed: 0,
            portable: false,
            #[cfg(feature = "std")]
            timeout: None,
            #[cfg(feature = "rayon")]
            threads: 1,
        }
    }
}

impl Options {
    /// Chooses the scheme, and with it the canonical form. The default is [`Scheme::Auto`].
    pub fn scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// Bounds the heap that the solver holds, results included and the input graph not.
    ///
    /// A tight budget makes the search slower, never different.
    /// See [`Solver::sufficient_bytes`](crate::Solver::sufficient_bytes).
    pub fn max_bytes(self, max_bytes: usize) -> Self {
        Self { max_bytes, ..self }
    }

    /// Bounds the work of each call, in units of about one edge visited.
    ///
    /// On one thread the count is deterministic: the same graph and options reach the limit on every machine or on none.
    pub fn max_work(self, max_work: u64) -> Self {
        Self { max_work, ..self }
    }

    /// Seeds experimental paths and Schreier–Sims. It may change the time and the choice of generators.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Turns vector instructions off, to compare with them or to keep their registers untouched.
    pub fn portable(self, portable: bool) -> Self {
        Self { portable, ..self }
    }

    /// Bounds the wall-clock time of each call.
    #[cfg(feature = "std")]
    pub fn timeout(self, timeout: core::time::Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Shares the search of one hard graph among this many threads of the current rayon pool. The default is 1.
    ///
    /// Short searches gain most when the call is made inside the pool, as by `ThreadPool::install`.
    /// A thread that has helped polls for more for a millisecond or two before it sleeps.
    /// Under a byte budget it stays on one thread, since rayon's own allocations cannot be counted.
    #[cfg(feature = "rayon")]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    pub(crate) fn thread_count(&self) -> usize {
        #[cfg(feature = "rayon")]
        if self.threads > 1 && self.max_bytes == usize::MAX {
            return self.threads.min(rayon::current_num_threads() + 1);
        }
        1
    }
}

/// What one call of a [`Solver`](crate::Solver) has cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The 1-dimensional refinements begun: the paper's measure of the search space.
    pub refinements: u64,
    /// The units that [`Options::max_work`] bounds.
    pub work: u64,
    /// The most heap that the solver held at one time.
    pub peak_bytes: usize,
}
