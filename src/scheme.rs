//! The names that a canonical form depends on, besides the graph.

use core::{fmt, str::FromStr};

use crate::Error;

/// The version of the forms of `auto`, `1d` and `2d`, which are frozen. See also [`Scheme::form_version`].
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
    /// The default, frozen for good: reductions, the small kernel, and stronger invariants where they are needed.
    #[default]
    Auto,
    /// The paper's algorithm with 1-dimensional refinement, named `1d`.
    OneDim,
    /// The paper's algorithm with 2-dimensional refinement, named `2d`.
    TwoDim,
    /// The fastest rules of this release, named `latest`. Its forms may change with its version, from 2 up.
    ///
    /// Finding them takes the feature `latest`, which `std` turns on. Its certificates decode without.
    Latest,
}

impl Scheme {
    /// Every scheme.
    pub const ALL: &[Self] = &[Self::Auto, Self::OneDim, Self::TwoDim, Self::Latest];

    /// The version of the forms that this release computes in this scheme.
    pub const fn form_version(self) -> u32 {
        if matches!(self, Self::Latest) { 3 } else { FORM_VERSION }
    }

    /// The scheme for a job that shows no form, given the one that was asked for: `latest` in place of `auto`, if
    /// the feature `latest` is on.
    #[must_use]
    pub const fn fastest(self) -> Self {
        if cfg!(feature = "latest") && matches!(self, Self::Auto) { Self::Latest } else { self }
    }

    /// The name that the command line and hashes use.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::OneDim => "1d",
            Self::TwoDim => "2d",
            Self::Latest => "latest",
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
        Self::ALL
            .iter()
            .copied()
            .find(|scheme| scheme.name().eq_ignore_ascii_case(name))
            .ok_or(Error::Invalid { cause: "the schemes are auto, 1d, 2d and latest" })
    }
}
