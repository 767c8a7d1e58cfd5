//! Runs the solver without the interpreter lock, until it ends, time runs out, or a signal handler raises.

use std::{
    cell::Cell,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{RecvTimeoutError, channel},
    },
    time::{Duration, Instant},
};

use isotrace::{Error, Graph, Labeling, Options, Scheme, Solver, Stats};
use pyo3::{
    exceptions::{PyRuntimeError, PyValueError},
    prelude::*,
    types::PyString,
};

use crate::error::raise;

/// `scheme`, `timeout` and `threads`.
pub type Keywords<'py> = (Bound<'py, PyString>, Option<f64>, Option<i64>);

/// Taking the interpreter lock more often would slow the search beside a busy Python thread.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// In a stream, a graph that has cost less work than this does not look at the clock.
pub const MIN_WATCHED_WORK: u64 = 1 << 12;
/// The most memory that a thread keeps between calls.
const MAX_KEPT_BYTES: usize = 16 << 20;

thread_local! {
    static KEPT: Cell<Option<Box<(Scheme, Solver)>>> = const { Cell::new(None) };
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub scheme: Scheme,
    timeout: Option<Duration>,
    pub threads: Option<usize>,
}

impl Settings {
    pub fn new((scheme, timeout, threads): Keywords<'_>) -> PyResult<Self> {
        if threads.is_some_and(|count| !(1..=1024).contains(&count)) {
            return Err(PyValueError::new_err("threads must be from 1 to 1024, or None"));
        }
        Ok(Self {
            scheme: scheme.to_str()?.parse().map_err(raise)?,
            timeout: duration(timeout)?,
            threads: threads.map(|count| count as usize),
        })
    }

    /// Starts the clock.
    pub fn watch(&self) -> Watch {
        Watch::new(self.timeout)
    }

    pub fn labeling(&self, py: Python<'_>, graph: &Graph) -> PyResult<Labeling> {
        self.solve(py, is_tiny(graph), |solver| Ok(solver.canonical_form(graph)?.labeling().clone()))
    }

    /// Runs a job that takes options and a cancel hook in place of a solver.
    pub fn within<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Options, &dyn Fn(&Stats) -> bool) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let watch = self.watch();
        watch.explain(py.detach(|| job(&Options::default(), &|_| watch.must_stop())))
    }

    /// Runs a job on a solver. One that [`is_tiny`] keeps the interpreter lock.
    pub fn solve<T: Send>(
        &self,
        py: Python<'_>,
        is_tiny: bool,
        job: impl FnOnce(&mut Solver) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        if is_tiny && self.timeout.is_none() {
            return with_solver(self.scheme, None, job).map_err(raise);
        }
        let watch = self.watch();
        match self.threads {
            Some(threads @ 2..) if !is_tiny => watch.in_pool(py, threads, || {
                let mut solver = Solver::new(Options::default().scheme(self.scheme).threads(threads));
                watch.attach_to(&mut solver);
                job(&mut solver)
            }),
            _ => watch.explain(py.detach(|| with_solver(self.scheme, Some(&watch), job))),
        }
    }
}

/// The keyword `timeout`. One that is too long to hold is none.
pub fn duration(timeout: Option<f64>) -> PyResult<Option<Duration>> {
    if timeout.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
        return Err(PyValueError::new_err("timeout must be 0 seconds or more, or None"));
    }
    Ok(timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
}

/// Whether solving takes less time than it may take to get the interpreter lock back.
pub fn is_tiny(graph: &Graph) -> bool {
    graph.vertex_count() <= 16 && graph.edge_count() <= 256
}

/// Lends this thread's warm solver. A call from a signal handler finds none, and makes its own.
pub fn with_solver<T>(scheme: Scheme, watch: Option<&Watch>, job: impl FnOnce(&mut Solver) -> T) -> T {
    let kept = KEPT.take().filter(|kept| kept.0 == scheme);
    let mut kept = kept.unwrap_or_else(|| Box::new((scheme, Solver::new(Options::default().scheme(scheme)))));
    match watch {
        Some(watch) => watch.attach_to(&mut kept.1),
        None => kept.1.set_cancel_hook(|_| false),
    }
    let result = job(&mut kept.1);
    if kept.1.memory_usage() <= MAX_KEPT_BYTES {
        KEPT.set(Some(kept));
    }
    result
}

/// Tells all threads of one call when to stop, and then why they did.
#[derive(Clone)]
pub struct Watch {
    timeout: Option<Duration>,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    deadline: Option<Instant>,
    next_signal_check: Option<Instant>,
    cause: Option<PyErr>,
}

impl Watch {
    pub fn new(timeout: Option<Duration>) -> Self {
        let watch = Self { timeout, state: Arc::default() };
        watch.restart();
        watch
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn restart(&self) {
        self.state().deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    }

    pub fn attach_to(&self, solver: &mut Solver) {
        let watch = self.clone();
        solver.set_cancel_hook(move |_| watch.must_stop());
    }

    /// Ends the call with this exception.
    pub fn stop(&self, cause: PyErr) {
        self.state().cause = Some(cause);
    }

    pub fn must_stop(&self) -> bool {
        let (now, mut state) = (Instant::now(), self.state());
        if state.cause.is_none() && state.deadline.is_some_and(|deadline| now >= deadline) {
            state.cause = Some(raise(Error::TimedOut));
        }
        // Python runs signal handlers only on its main thread, which is never in a pool.
        let is_due = rayon::current_thread_index().is_none()
            && now >= *state.next_signal_check.get_or_insert(now + SIGNAL_INTERVAL);
        if state.cause.is_none() && is_due {
            state.next_signal_check = None;
            drop(state);
            let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            state = self.state();
            state.cause = raised.or(state.cause.take());
        }
        state.cause.is_some()
    }

    /// What a signal handler raised is raised even if the job has ended meanwhile.
    pub fn explain<T>(&self, outcome: Result<T, Error>) -> PyResult<T> {
        let cause = self.state().cause.take();
        cause.map_or_else(|| outcome.map_err(raise), Err)
    }

    /// Runs a job in a pool of its own, while this thread looks out for signals.
    ///
    /// A pool that outlived the call would have no threads in the child of a `fork`, and hang it.
    pub fn in_pool<T: Send>(
        &self,
        py: Python<'_>,
        threads: usize,
        job: impl FnOnce() -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        self.explain(py.detach(|| {
            let (sender, receiver) = channel();
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| _ = sender.send(job()));
                loop {
                    match receiver.recv_timeout(SIGNAL_INTERVAL) {
                        Ok(outcome) => return outcome,
                        Err(RecvTimeoutError::Timeout) => _ = self.must_stop(),
                        Err(RecvTimeoutError::Disconnected) => return Err(Error::Internal),
                    }
                }
            })
        }))
    }
}
