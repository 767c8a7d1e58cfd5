//! What the fuzz targets share. The laws are those of the property tests, so a finding becomes a test as it is.

#[path = "../../tests/properties/laws.rs"]
pub mod laws;

use isotrace::{Error, Scheme};

/// A scheme, and the most vertices that it solves fast enough for fuzzing.
pub fn scheme_and_size(choice: u8) -> (Scheme, usize) {
    match choice % 8 {
        0 => (Scheme::TwoDim, 33),
        1 => (Scheme::OneDim, 70),
        2 => (Scheme::Auto, 200),
        3 => (Scheme::Auto, 80),
        4 => (Scheme::Latest, 40),
        5 => (Scheme::Latest, 250),
        _ => (Scheme::Latest, 120),
    }
}

/// Runs a law on the first `N` bytes, which are its settings, and the rest. Only the work limit may stop it.
pub fn run<const N: usize>(input: &[u8], law: impl FnOnce([u8; N], &[u8]) -> Result<(), Error>) {
    match input.split_first_chunk().map(|(settings, rest)| law(*settings, rest)) {
        None | Some(Ok(()) | Err(Error::WorkLimit { .. })) => {}
        Some(Err(error)) => panic!("{error}"),
    }
}
