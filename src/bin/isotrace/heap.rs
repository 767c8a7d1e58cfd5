//! Backs the heap with huge pages when the input is large.
//!
//! A large sparse graph is read, solved and printed in a few passes over fresh memory, and faulting that in page by
//! page takes a third of the time. These are hints alone: if any fails, or on another system, nothing else changes.

#![allow(unsafe_code)]

/// Gets ready for a file of this size. Only the first large file counts.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn prepare(file_bytes: u64) {
    use std::{mem, sync::Once};

    const HUGE_PAGE: usize = 2 << 20;
    /// glibc takes a block from the heap proper only below this size, which is the most it can be set to.
    const THRESHOLD: usize = 32 << 20;
    const BLOCK: usize = THRESHOLD - HUGE_PAGE;
    const MAX_BLOCKS: usize = 8;
    static PREPARED: Once = Once::new();

    // Below this, clearing one huge page costs more than it saves.
    if file_bytes < 48 << 10 {
        return;
    }
    PREPARED.call_once(|| {
        let count = (file_bytes / (BLOCK as u64 / 8) + 1).min(MAX_BLOCKS as u64) as usize;
        // SAFETY: `mallopt` takes the allocator's lock and only sets thresholds.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, THRESHOLD as i32);
            libc::mallopt(libc::M_TRIM_THRESHOLD, (count * THRESHOLD + THRESHOLD) as i32);
        }
        // The blocks are marked and freed untouched. They stay in the heap, and later requests are cut from them.
        let mut blocks = [const { Vec::<u8>::new() }; MAX_BLOCKS];
        for block in &mut blocks[..count] {
            if crate::memory::recoverable(|| block.try_reserve_exact(BLOCK)).is_err() {
                return;
            }
            let gap = block.as_ptr().align_offset(4096);
            // SAFETY: the range lies in memory that `block` owns, and this advice changes no contents.
            unsafe { libc::madvise(block.as_mut_ptr().wrapping_add(gap).cast(), BLOCK - 8192, libc::MADV_HUGEPAGE) };
        }
        // What comes before the first huge page is never handed out.
        let [mut first, ..] = blocks;
        first.shrink_to(first.as_ptr().align_offset(HUGE_PAGE));
        mem::forget(first);
    });
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn prepare(_file_bytes: u64) {}
