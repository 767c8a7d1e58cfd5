//! Error codes, and the fence that keeps panics on this side.

use std::{
    ffi::{CStr, c_char},
    panic::{AssertUnwindSafe, catch_unwind},
};

use isotrace::Error;

/// The names of `isotrace_status`, in the header's order.
#[derive(Clone, Copy)]
pub(crate) enum Status {
    Ok,
    InvalidArgument,
    VertexOutOfRange,
    RepeatedEdge,
    TooLarge,
    BufferTooSmall,
    OutOfMemory,
    MemoryLimit,
    WorkLimit,
    Cancelled,
    InternalError,
}

const MESSAGES: [&CStr; Status::InternalError as usize + 1] = [
    c"no error",
    c"an argument is NULL or has an unknown value",
    c"an end of an edge is not a vertex",
    c"an edge is given twice",
    c"the graph is too large",
    c"a buffer is too small",
    c"out of memory",
    c"the memory limit is too small for this graph",
    c"the work limit was reached",
    c"cancelled",
    c"a bug in isotrace",
];

impl From<Error> for Status {
    fn from(error: Error) -> Self {
        match error {
            Error::VertexOutOfRange { .. } => Self::VertexOutOfRange,
            Error::RepeatedEdge { .. } | Error::ConflictingColors { .. } => Self::RepeatedEdge,
            Error::TooManyVertices { .. } | Error::TooManyEdges { .. } => Self::TooLarge,
            Error::OutOfMemory => Self::OutOfMemory,
            Error::MemoryLimit { .. } => Self::MemoryLimit,
            Error::WorkLimit { .. } => Self::WorkLimit,
            Error::Cancelled => Self::Cancelled,
            Error::Internal => Self::InternalError,
            _ => Self::InvalidArgument,
        }
    }
}

/// Runs the body of an exported function. After a panic the header allows only freeing the solver.
pub(crate) fn guard(body: impl FnOnce() -> Result<(), Status>) -> i32 {
    catch_unwind(AssertUnwindSafe(body)).map_or(Status::InternalError, |outcome| outcome.err().unwrap_or(Status::Ok))
        as i32
}

/// A static sentence for a status.
#[unsafe(no_mangle)]
pub extern "C" fn isotrace_status_message(status: i32) -> *const c_char {
    MESSAGES.get(status as usize).unwrap_or(&c"unknown status").as_ptr()
}

#[test]
fn a_panic_becomes_a_status() {
    assert_eq!(guard(|| panic!("planted")), Status::InternalError as i32);
}

#[test]
fn a_failed_self_check_is_not_blamed_on_the_caller() {
    assert_eq!(guard(|| Err(Error::Internal.into())), Status::InternalError as i32);
}
