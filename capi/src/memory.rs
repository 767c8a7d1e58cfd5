//! The caller's memory: graphs are copied out of it, and results into it.
//!
//! No reference to it outlives a copy, so arguments may overlap, and outputs may be uninitialized.

use std::{ptr, slice};

use isotrace::{Graph, GraphBuilder, Repeats, VertexIndex};

use crate::status::Status;

const DIRECTED: u32 = 1;
const MERGE_REPEATS: u32 = 2;
const KEEP_REPEATS: u32 = 4;

/// `isotrace_graph`.
#[repr(C)]
pub struct RawGraph {
    vertex_count: usize,
    colors: *const u32,
    edge_count: usize,
    edges: *const [u32; 3],
    flags: u32,
}

/// `isotrace_buffer`.
#[repr(C)]
pub struct Buffer {
    data: *mut u8,
    capacity: usize,
    length: usize,
}

/// # Safety
/// `graph` is null or valid, and each of its arrays is null or as long as its count says.
pub(crate) unsafe fn read_graph(graph: *const RawGraph) -> Result<Graph, Status> {
    // SAFETY: the caller's promise.
    let raw = unsafe { graph.as_ref() }.ok_or(Status::InvalidArgument)?;
    let repeats = match raw.flags & !DIRECTED {
        0 => Repeats::Refuse,
        MERGE_REPEATS => Repeats::Merge,
        KEEP_REPEATS => Repeats::Keep,
        _ => return Err(Status::InvalidArgument),
    };
    if raw.edge_count > u32::MAX_VERTICES {
        return Err(Status::TooLarge);
    }
    let edges = match raw.edge_count {
        0 => &[],
        _ if raw.edges.is_null() => return Err(Status::InvalidArgument),
        // SAFETY: not null, so the caller's promise holds.
        count => unsafe { slice::from_raw_parts(raw.edges, count) },
    };
    let start = if raw.flags & DIRECTED == 0 { GraphBuilder::undirected } else { GraphBuilder::directed };
    let mut builder = start(raw.vertex_count)?.repeats(repeats);
    for &[from, to, color] in edges {
        builder.add_colored_edge(from as usize, to as usize, color)?;
    }
    let graph = builder.build()?;
    if raw.colors.is_null() {
        return Ok(graph);
    }
    // SAFETY: not null, so the caller's promise holds.
    Ok(graph.with_colors(unsafe { slice::from_raw_parts(raw.colors, raw.vertex_count) })?)
}

/// # Safety
/// `output` is null, or caller's memory with room for the items.
pub(crate) unsafe fn write_array<T: Copy>(output: *mut T, items: &[T]) {
    if !output.is_null() {
        // SAFETY: there is room, and `items` is the library's own memory.
        unsafe { ptr::copy_nonoverlapping(items.as_ptr(), output, items.len()) }
    }
}

/// # Safety
/// `buffer` is null, or valid with `data` null or as long as `capacity` says.
pub(crate) unsafe fn write_buffer(buffer: *mut Buffer, bytes: &[u8]) -> Result<(), Status> {
    if buffer.is_null() {
        return Ok(());
    }
    // SAFETY: not null, so the caller's promise holds. `length` may be uninitialized, and is only written.
    unsafe {
        (*buffer).length = bytes.len();
        if (*buffer).data.is_null() || (*buffer).capacity < bytes.len() {
            return Err(Status::BufferTooSmall);
        }
        write_array((*buffer).data, bytes);
    }
    Ok(())
}
