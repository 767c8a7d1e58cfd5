//! The platform that computes the expected output. It measures nothing.

extern crate std;

pub use std::println;

/// Runs `work`.
pub fn measure<T>(_name: core::fmt::Arguments<'_>, work: impl FnOnce() -> T) -> T {
    work()
}

/// Makes `$job` the program.
#[macro_export]
macro_rules! entry {
    ($job:path) => {
        fn main() -> Result<(), isotrace::Error> {
            $job()
        }
    };
}
