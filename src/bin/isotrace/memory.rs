//! Running out of memory is a limit like any other, not a crash.
//!
//! Big integers, decompressors and the standard library abort when an allocation is refused, and Windows lets no
//! process catch its own abort. So the allocator itself ends the process with the status of a limit, unless the caller
//! has said through [`recoverable`] that it turns a refusal into an error.

#![allow(unsafe_code)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    fmt::Display,
    hint::black_box,
    io::{self, Read, Write},
    mem,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
    time::Duration,
};

use isotrace::Error;

use crate::failure::Status;

#[global_allocator]
static ALLOCATOR: ExitWhenExhausted = ExitWhenExhausted;

/// Even code that is careful with its large blocks takes small ones for granted, for messages and for rayon's jobs.
const LEAST_RECOVERABLE_BYTES: usize = 64 << 10;

thread_local! {
    static IS_RECOVERABLE: Cell<bool> = const { Cell::new(false) };
    /// What this thread works on. Only [`at`] sets it, and only for as long as it borrows the place.
    static PLACE: Cell<Option<*const dyn Display>> = const { Cell::new(None) };
    /// Whether this thread is already writing the last message.
    static IS_REPORTING: Cell<bool> = const { Cell::new(false) };
}

/// Runs work whose large allocations are all fallible. Its error then takes the usual way, after the results before it.
#[inline]
pub fn recoverable<T>(work: impl FnOnce() -> T) -> T {
    with_recovery(true, work)
}

#[inline]
fn with_recovery<T>(is_recoverable: bool, work: impl FnOnce() -> T) -> T {
    let before = IS_RECOVERABLE.replace(is_recoverable);
    let result = work();
    IS_RECOVERABLE.set(before);
    result
}

/// A stream that would abort at a refusal, and may be read within [`recoverable`].
pub struct Unrecoverable<R>(pub R);

impl<R: Read> Read for Unrecoverable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        with_recovery(false, || self.0.read(buffer))
    }
}

pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, Error> {
    let (items, mut list) = (items.into_iter(), Vec::new());
    recoverable(|| list.try_reserve_exact(items.size_hint().0))?;
    list.extend(items);
    Ok(list)
}

/// Fails if so many words could not be allocated now. It goes before a large allocation that cannot fail softly.
pub fn check_room(words: usize) -> Result<(), Error> {
    Ok(recoverable(|| black_box(&mut Vec::<u32>::new()).try_reserve_exact(words))?)
}

/// Runs `work`. If memory runs out on this thread meanwhile, the message starts with `place`.
#[inline]
pub fn at<T>(place: &dyn Display, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<*const dyn Display>);
    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            PLACE.set(self.0);
        }
    }
    // SAFETY: only the lifetime changes, and the guard takes the pointer back before the borrow ends.
    let place = unsafe { mem::transmute::<*const (dyn Display + '_), *const (dyn Display + 'static)>(place) };
    let _guard = Restore(PLACE.replace(Some(place)));
    work()
}

/// Ends the process. The thread may hold any lock, so this takes none but that of standard error, which is reentrant.
#[cold]
fn exhausted() -> ! {
    static HAS_REPORTER: AtomicBool = AtomicBool::new(false);
    // Spelling the place may need memory too. Then this function is entered again, and does without.
    if !IS_REPORTING.replace(true) && HAS_REPORTER.swap(true, Relaxed) {
        // Another thread ran out first, and needs a moment for its message.
        thread::sleep(Duration::from_secs(1));
    }
    // SAFETY: the pointer is set only while a call of `at` further up this thread's stack borrows its target.
    let place = PLACE.take().map(|place| format!("{}: ", unsafe { &*place }));
    let _ = writeln!(io::stderr(), "isotrace: {}{}", place.unwrap_or_default(), Error::OutOfMemory);
    // SAFETY: it has no preconditions. Unlike `process::exit` it runs no handlers, which might allocate or wait.
    unsafe { libc::_exit(Status::Limit as i32) }
}

/// The system's allocator, but for what happens at a refusal.
struct ExitWhenExhausted;

#[inline]
fn granted(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() && !(bytes >= LEAST_RECOVERABLE_BYTES && IS_RECOVERABLE.get()) { exhausted() } else { block }
}

// SAFETY: every call goes to `System` unchanged, its result comes back unchanged or not at all, and nothing unwinds.
unsafe impl GlobalAlloc for ExitWhenExhausted {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract, and the block came from `System`.
        granted(unsafe { System.realloc(block, layout, new_size) }, new_size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract, and the block came from `System`.
        unsafe { System.dealloc(block, layout) }
    }
}
