//! The process's one pool of threads.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Starts the pool, and returns the number of its threads, this one included. No more are made than there are cores.
/// Asking the system for those takes as long as solving a thousand small graphs, so call this late.
pub fn start(wanted: Option<usize>) -> usize {
    let cores = (wanted != Some(1)).then(std::thread::available_parallelism).and_then(Result::ok).map(usize::from);
    let Some(threads @ 2..) = wanted.into_iter().chain(cores).min() else { return 1 };
    // As a member of the pool, this thread never has to sleep until another wakes.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().map_or(1, |()| threads)
}

/// Locks a mutex. A panic in another thread ends the process anyway.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
