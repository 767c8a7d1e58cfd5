//! The process's one pool of threads.

use std::thread;

/// Starts the pool, and returns the number of its threads, this one included. No more are made than there are cores.
pub fn start(wanted: usize) -> usize {
    if wanted == 1 {
        return 1;
    }
    let threads = thread::available_parallelism().map_or(wanted, |cores| wanted.min(cores.get()));
    // As a member of the pool, this thread never has to sleep until a helper wakes.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().map_or(1, |()| threads)
}
