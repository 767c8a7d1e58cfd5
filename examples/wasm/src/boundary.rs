//! The module's imports, its export, and its runtime. JavaScript sees a pointer only for the length of one call.
#![allow(unsafe_code)]

use alloc::{string::ToString, vec::Vec};

use isotrace::{Error, Scheme};

#[link(wasm_import_module = "caller")]
unsafe extern "C" {
    /// Fills `words` with the colors and then the edges.
    fn read_graph(words: *mut u32, length: usize);
    /// Takes UTF-8 text: the results, or what went wrong.
    fn write_answer(text: *const u8, length: usize);
}

/// Asks the caller for a graph of this size, answers, and tells whether all went well.
// SAFETY: nothing else in the module has this name.
#[unsafe(no_mangle)]
extern "C" fn isotrace_solve(scheme: usize, directed: u32, vertex_count: usize, edge_count: usize) -> bool {
    let solve = || {
        let schemes = [Scheme::Auto, Scheme::OneDim, Scheme::TwoDim, Scheme::Latest];
        let scheme = *schemes.get(scheme).ok_or(Error::Invalid { cause: "unknown scheme" })?;
        let length = edge_count.saturating_mul(3).saturating_add(vertex_count);
        let mut words = Vec::new();
        words.try_reserve_exact(length)?;
        words.resize(length, 0);
        // SAFETY: the import writes at most `length` words.
        unsafe { read_graph(words.as_mut_ptr(), length) };
        let (colors, edges) = words.split_at(vertex_count);
        crate::solve(scheme, directed != 0, colors, edges)
    };
    let answer = solve().map_err(|error| error.to_string());
    let (Ok(text) | Err(text)) = &answer;
    // SAFETY: the import only reads the text, and keeps no pointer.
    unsafe { write_answer(text.as_ptr(), text.len()) };
    answer.is_ok()
}

#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

#[cfg(target_arch = "wasm32")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    core::arch::wasm32::unreachable()
}
