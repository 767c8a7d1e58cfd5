//! The library's errors as Python's exceptions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use isotrace::Error;
use pyo3::{
    exceptions::{PyMemoryError, PyRuntimeError, PyTimeoutError, PyValueError},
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
