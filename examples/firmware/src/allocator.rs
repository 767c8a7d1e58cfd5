//! A heap of 32 KiB that remembers its fullest moment.
#![allow(unsafe_code)]

use core::{
    alloc::{GlobalAlloc, Layout},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use embedded_alloc::LlffHeap;

const SIZE: usize = 32 << 10;

struct Gauged {
    heap: LlffHeap,
    peak: AtomicUsize,
}

#[global_allocator]
static ALLOCATOR: Gauged = Gauged { heap: LlffHeap::empty(), peak: AtomicUsize::new(0) };

// SAFETY: every request goes to `heap` unchanged.
unsafe impl GlobalAlloc for Gauged {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the ones that `heap` needs.
        let block = unsafe { self.heap.alloc(layout) };
        self.peak.fetch_max(self.heap.used(), Relaxed);
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: `block` came from `heap`.
        unsafe { self.heap.dealloc(block, layout) }
    }
}

pub(super) fn start() {
    let heap = &ALLOCATOR.heap;
    // SAFETY: this runs at reset, before any allocation, and the macro owns the memory that it hands over.
    unsafe {
        embedded_alloc::init!(heap, SIZE);
    }
}

/// The most bytes in use since the last call.
pub(super) fn take_peak() -> usize {
    ALLOCATOR.peak.swap(ALLOCATOR.heap.used(), Relaxed)
}
