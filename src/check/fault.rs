//! What a checker can find wrong.

use core::fmt;

use crate::Error;

/// Why an answer was not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Two labelings of one graph have different forms.
    FormNotInvariant,
    /// Two labelings of one graph have different groups.
    GroupNotInvariant,
    /// The labeling does not carry the graph onto the form.
    WrongLabeling,
    /// The form's vertices are not in ascending order of color.
    ColorsNotAscending,
    /// A generator is no automorphism.
    NotAnAutomorphism,
    /// The orbits are not those of the generators.
    WrongOrbits,
    /// The order is not that of the group that the generators generate.
    WrongOrder,
    /// The graph has an automorphism that the group lacks.
    MissedAutomorphism,
    /// There was no answer to judge, or the check itself met a limit.
    Error(Error),
    /// Two graphs that are not isomorphic have the same form.
    SharedForm,
    /// The labeler panicked. That is caught with the feature `std`, unless panics abort.
    Panic,
}

impl Fault {
    /// `Ok` if the condition holds, and otherwise this fault.
    pub(super) fn unless(self, condition: bool) -> Result<(), Self> {
        if condition { Ok(()) } else { Err(self) }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FormNotInvariant => "two labelings of one graph have different forms",
            Self::GroupNotInvariant => "two labelings of one graph have different groups",
            Self::WrongLabeling => "the labeling does not carry the graph onto the form",
            Self::ColorsNotAscending => "the form's colors do not ascend",
            Self::NotAnAutomorphism => "a generator is not an automorphism",
            Self::WrongOrbits => "the orbits are not those of the generators",
            Self::WrongOrder => "the order is not that of the generated group",
            Self::MissedAutomorphism => "the group lacks an automorphism of the graph",
            Self::SharedForm => "two graphs that are not isomorphic have the same form",
            Self::Panic => "the labeler panicked",
            Self::Error(error) => return error.fmt(f),
        })
    }
}

impl core::error::Error for Fault {}
