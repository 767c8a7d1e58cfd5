//! The library's errors as Python's exceptions.

use std::{
    ffi::CString,
    panic::{AssertUnwindSafe, catch_unwind},
};

use isotrace::Error;
use pyo3::{
    exceptions::{PyMemoryError, PyRuntimeError, PyTimeoutError, PyUserWarning, PyValueError},
    prelude::*,
};

pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::OutOfMemory | Error::MemoryLimit { .. } => PyMemoryError::new_err(message),
        Error::TimedOut => PyTimeoutError::new_err(message),
        Error::Internal | Error::Cancelled => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// Issues a `UserWarning` at the line that called into the package.
pub fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    let frame_at = |depth: i32| py.import("sys")?.call_method1("_getframe", (depth,));
    let module_at = |depth| frame_at(depth)?.getattr("f_globals")?.get_item("__name__")?.extract::<String>();
    let own_frames = (0..).take_while(|&depth| module_at(depth).is_ok_and(|name| name.starts_with("isotrace.")));
    let message = CString::new(message.replace('\0', "\\0"))?;
    PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, own_frames.count() as i32 + 1)
}

/// Turns a panic into an exception that `except Exception` catches, which PyO3's own is not.
pub fn guard<T>(body: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| Err(raise(Error::Internal)))
}

/// `items.push(item)`, but an error if memory runs out.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    if items.len() == items.capacity() {
        items.try_reserve(1)?;
    }
    items.push(item);
    Ok(())
}
