//! The names that a canonical form depends on, besides the graph.

use core::{fmt, str::FromStr};

use crate::Error;

/// The version of the canonical forms that this release computes.
///
/// Forms of equal version and scheme are comparable on every platform and under every option.
pub const FORM_VERSION: u32 = 1;

/// The definition of the search tree, and so of the canonical form.
///
/// Every scheme finds the same automorphism group, but each has its own forms.
///
/// ```
/// use isotrace::Scheme;
///
/// assert_eq!("2d".parse(), Ok(Scheme::TwoDim));
/// assert_eq!(Scheme::default().to_string(), "auto");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// The fastest: reductions, the small kernel, and stronger invariants where they are needed.
    #[default]
    Auto,
    /// The paper's algorithm with 1-dimensional refinement, named `1d`.
    OneDim,
    /// The paper's algorithm with 2-dimensional refinement, named `2d`.
    TwoDim,
}

impl Scheme {
    /// The name that the command line and hashes use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::OneDim => "1d",
            Self::TwoDim => "2d",
        }
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Scheme {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        [Self::Auto, Self::OneDim, Self::TwoDim]
            .into_iter()
            .find(|scheme| scheme.name().eq_ignore_ascii_case(name))
            .ok_or(Error::Invalid { cause: "the schemes are auto, 1d and 2d" })
    }
}
