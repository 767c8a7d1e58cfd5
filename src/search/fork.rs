//! Fork and join on the current rayon pool, for jobs that are short and follow each other closely.
//!
//! Waking a thread can take longer than such a job, so neither side goes to sleep at once.

/// Runs the first item on this thread, and the others beside it.
#[cfg(feature = "rayon")]
pub(super) fn run_all<T: Send>(items: &mut [T], run: impl Fn(&mut T) + Sync) {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    let [first, others @ ..] = items else { return };
    let (caller, running) = (std::thread::current().id(), AtomicUsize::new(0));
    let is_helper = move || std::thread::current().id() != caller;
    let job = |item| {
        running.fetch_add(1, Relaxed);
        run(item);
        if is_helper() {
            // The caller may take this job from the pool too, and has better things to do.
            rayon::spawn(move || stay_awake(|| is_helper() && rayon::yield_now() == Some(rayon::Yield::Idle)));
        }
        running.fetch_sub(1, Relaxed);
    };
    rayon::in_place_scope(|scope| {
        others.iter_mut().for_each(|item| scope.spawn(|_| job(item)));
        run(first);
        stay_awake(|| running.load(Relaxed) > 0);
    });
}

#[cfg(not(feature = "rayon"))]
pub(super) fn run_all<T>(items: &mut [T], run: impl Fn(&mut T)) {
    items.iter_mut().for_each(run);
}

/// Waits without sleeping, for a millisecond or two at most.
#[cfg(feature = "rayon")]
fn stay_awake(is_idle: impl Fn() -> bool) {
    (0..4096).take_while(|_| is_idle()).for_each(|_| std::thread::yield_now());
}
