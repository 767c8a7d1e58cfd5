//! An allocator that keeps accounts for each thread, and can refuse one request.
#![allow(unsafe_code)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    fmt::Debug,
    ptr,
};

use isotrace::Error;

/// What a thread has asked for since its watch began.
#[derive(Clone, Copy, Debug)]
pub struct Account {
    pub requests: usize,
    pub live_bytes: isize,
    pub peak_bytes: usize,
    refuse: Option<usize>,
}

const FRESH: Account = Account { requests: 0, live_bytes: 0, peak_bytes: 0, refuse: None };

thread_local! {
    static ACCOUNT: Cell<Account> = const { Cell::new(FRESH) };
}

/// Runs `work`, refusing its request of this number, counted from 0.
pub fn watch_refusing<T>(refuse: Option<usize>, work: impl FnOnce() -> T) -> (T, Account) {
    ACCOUNT.set(Account { refuse, ..FRESH });
    let result = work();
    (result, ACCOUNT.replace(FRESH))
}

/// Runs `work`, and tells what it allocated.
pub fn watch<T>(work: impl FnOnce() -> T) -> (T, Account) {
    watch_refusing(None, work)
}

/// Books a request that changes the bytes in use by `growth`, and tells whether it is granted.
fn request(growth: isize) -> bool {
    let mut account = ACCOUNT.get();
    let granted = account.refuse != Some(account.requests);
    account.requests += 1;
    if granted {
        account.live_bytes += growth;
        account.peak_bytes = account.peak_bytes.max(account.live_bytes.max(0) as usize);
    }
    ACCOUNT.set(account);
    granted
}

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: a request goes to `System` unchanged, or fails with null. The accounts neither allocate nor unwind.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the ones that `System` needs.
        if request(layout.size() as isize) { unsafe { System.alloc(layout) } } else { ptr::null_mut() }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let granted = request(size as isize - layout.size() as isize);
        // SAFETY: as above, and `block` came from `System`.
        if granted { unsafe { System.realloc(block, layout, size) } } else { ptr::null_mut() }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let account = ACCOUNT.get();
        ACCOUNT.set(Account { live_bytes: account.live_bytes - layout.size() as isize, ..account });
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

#[test]
fn the_accounts_are_right() {
    let grow = || {
        let mut bytes = Vec::<u8>::new();
        bytes.try_reserve_exact(10).and_then(|()| bytes.try_reserve_exact(30)).map(|()| std::hint::black_box(bytes))
    };
    let (kept, account) = watch(grow);
    assert_eq!((kept.is_ok(), account.requests, account.live_bytes, account.peak_bytes), (true, 2, 30, 30));
    let (kept, account) = watch_refusing(Some(1), grow);
    assert_eq!((kept.is_ok(), account.requests, account.live_bytes, account.peak_bytes), (false, 2, 0, 10));
}

/// Each refusal must end `work` with an error, and leak nothing.
#[track_caller]
pub fn refuse_each<T: Debug>(name: &str, work: impl Fn() -> Result<T, Error>) {
    let (_, account) = watch(|| work().unwrap());
    for k in 0..account.requests {
        let (outcome, account) = watch_refusing(Some(k), || work().map(drop));
        assert_eq!((outcome, account.live_bytes), (Err(Error::OutOfMemory), 0), "{name}, request {k}");
    }
}
