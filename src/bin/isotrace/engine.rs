//! One thread's solver, with the limits of the flags and the accounts that `--stats` asks for.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use isotrace::{Error, Options, Scheme, Solver, Stats};

use crate::{
    arguments::Common,
    progress,
    report::{self, Tally},
};

/// A form that takes this long under `auto` draws the hint at `latest`.
const SLOW_FORM: Duration = Duration::from_secs(2);
/// The refinements of a small graph between two looks at the clock, which take well under [`FINE_TIMEOUT`].
const LOOK_INTERVAL: u64 = 256;
/// The work below which the progress line does not follow a search.
const LIGHT_WORK: u64 = 1 << 12;
/// A shorter timeout needs the clock for every small graph.
const FINE_TIMEOUT: Duration = Duration::from_millis(1);

/// What a command wants from the solver.
#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    /// Forms that show in the output, so that the named scheme must be kept to.
    Forms,
    /// Forms that are only compared with each other.
    Classes,
    /// Groups, isomorphisms or nothing: the library chooses the rules.
    NoForms,
    /// Any number of calls for one graph, however small, so that the solver's own timeout is no bound.
    ManyCalls,
}

pub struct Engine {
    pub scheme: Scheme,
    pub options: Options,
    pub tally: Tally,
    work: Work,
    timeout: Option<Duration>,
    max_bytes: usize,
    timed: bool,
    /// Made on first use, which most commands never come to on a stream of small graphs.
    solver: Option<Solver>,
    /// Whether the solver has figures that are not in the tally.
    uncounted: bool,
    /// Tells the solver's hook that a new call has begun.
    fresh: Arc<AtomicBool>,
}

impl Engine {
    pub fn new(common: &Common, work: Work, threads: usize) -> Self {
        let Common { scheme, timeout, .. } = *common;
        let scheme = if work == Work::Classes { scheme.fastest() } else { scheme };
        Self {
            scheme,
            options: common.solver_options().scheme(scheme).threads(threads),
            tally: Tally::default(),
            work,
            timeout,
            max_bytes: common.max_memory.unwrap_or(usize::MAX),
            timed: common.stats || timeout.is_some_and(|timeout| timeout < FINE_TIMEOUT),
            solver: None,
            uncounted: false,
            fresh: Arc::default(),
        }
    }

    /// Runs `solve` on the clock. Its result may borrow the solver, so [`count`](Self::count) is a step of its own.
    pub fn solve<'a, T, E>(&'a mut self, solve: impl FnOnce(&'a mut Solver) -> Result<T, E>) -> Result<T, E> {
        let hints = self.work == Work::Forms && self.scheme == Scheme::Auto;
        let solver = self.solver.get_or_insert_with(|| watched_solver(self.options.clone(), hints, self.fresh.clone()));
        self.fresh.store(true, Relaxed);
        self.uncounted = true;
        let start = self.timed.then(Instant::now);
        let result = solve(solver);
        self.tally.time += start.map(|start| start.elapsed()).unwrap_or_default();
        result
    }

    /// Adds the figures of the last call to the solver. Call it after each graph, solved or not.
    #[inline]
    pub fn count(&mut self) {
        if std::mem::take(&mut self.uncounted)
            && let Some(stats) = self.solver.as_ref().map(Solver::stats)
        {
            self.tally.refinements += stats.refinements;
            self.tally.peak_bytes = self.tally.peak_bytes.max(stats.peak_bytes);
        }
    }

    /// Accounts for the result of a small graph, which is all the memory that its search holds.
    #[inline]
    pub fn hold_small(&mut self, bytes: usize) -> Result<(), Error> {
        if bytes > self.max_bytes {
            return Err(Error::MemoryLimit { limit: self.max_bytes });
        }
        self.tally.peak_bytes = self.tally.peak_bytes.max(bytes);
        Ok(())
    }

    /// Puts the search of a small graph under the same limits and accounts, without the solver.
    #[inline]
    pub fn start_small(&mut self, bytes: usize) -> Result<Watch, Error> {
        self.hold_small(bytes)?;
        Ok(Watch { timeout: self.timeout, start: self.timed.then(Instant::now), done: 0 })
    }

    /// Fails if the search was late, as it was if the watch cancelled it.
    #[inline]
    pub fn end_small(&mut self, watch: &Watch) -> Result<(), Error> {
        self.tally.refinements += watch.done + 1;
        let Some(time) = watch.start.map(|start| start.elapsed()) else { return Ok(()) };
        self.tally.time += time;
        if self.timeout.is_some_and(|timeout| time >= timeout) { Err(Error::TimedOut) } else { Ok(()) }
    }
}

/// Follows the search of one small graph. Most end sooner than a clock is read, so it starts at the first look.
pub struct Watch {
    timeout: Option<Duration>,
    start: Option<Instant>,
    done: u64,
}

impl Watch {
    #[inline]
    pub fn cancels(&mut self, done: u64) -> bool {
        self.done = done;
        done.is_multiple_of(LOOK_INTERVAL) && self.is_late()
    }

    #[cold]
    fn is_late(&mut self) -> bool {
        progress::follow(self.done);
        self.timeout.is_some_and(|timeout| self.start.get_or_insert_with(Instant::now).elapsed() >= timeout)
    }
}

/// A solver that the progress line, if there may be one, follows through a hard graph.
fn watched_solver(options: Options, hints: bool, fresh: Arc<AtomicBool>) -> Solver {
    let mut solver = Solver::new(options);
    if progress::is_on() {
        let mut start = Instant::now();
        solver.set_cancel_hook(move |stats: &Stats| {
            // The hook is also called at the start of each small graph, which is over before a clock is read.
            if stats.work < LIGHT_WORK {
                return false;
            }
            progress::follow(stats.refinements);
            if fresh.swap(false, Relaxed) {
                start = Instant::now();
            } else if hints && start.elapsed() >= SLOW_FORM {
                report::hint("--scheme latest may be faster, but its forms differ and can change with each release");
            }
            false
        });
    }
    solver
}
