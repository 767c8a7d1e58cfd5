//! Why a command ends early, and with which exit status.

use std::{fmt, io};

use isotrace::{
    Error,
    format::{Diagnostic, DiagnosticKind},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    /// Also for a closed pipe: the reader has all it wants.
    Done = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
}

pub struct Failure {
    pub status: Status,
    /// Empty if there is nothing to say.
    pub message: String,
}

impl Failure {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn bad_input(message: impl Into<String>) -> Self {
        Self::new(Status::BadInput, message)
    }

    pub fn in_file(file: &str, diagnostic: &Diagnostic) -> Self {
        let status = if diagnostic.kind() == DiagnosticKind::OutOfMemory { Status::Limit } else { Status::BadInput };
        Self::new(status, describe(file, diagnostic))
    }

    pub fn of_output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::new(Status::Done, ""),
            _ => Self::bad_input(format!("standard output: {error}")),
        }
    }

    #[cold]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self::new(self.status, format!("{place}: {}", self.message))
    }
}

impl From<Error> for Failure {
    #[cold]
    fn from(error: Error) -> Self {
        Self::new(if error.is_limit() { Status::Limit } else { Status::BadInput }, error.to_string())
    }
}

/// For `write!` into a buffer.
impl From<io::Error> for Failure {
    #[cold]
    fn from(error: io::Error) -> Self {
        let status = if error.kind() == io::ErrorKind::OutOfMemory { Status::Limit } else { Status::BadInput };
        Self::new(status, error.to_string())
    }
}

/// The file, the line, the cause, and the flag that would settle it.
fn describe(file: &str, diagnostic: &Diagnostic) -> String {
    let advice = crate::reading::advice(diagnostic);
    format!("{file}:{}: {}{advice}", diagnostic.line(), diagnostic.cause())
}
