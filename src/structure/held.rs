//! The graph that a structure is built with, so that solving it costs what solving that graph does.

use alloc::{borrow::Cow, vec::Vec};
use core::{
    cmp::Ordering,
    hash::{Hash, Hasher},
};

use super::{Kind, Problem, Structure};
use crate::{Result, Solver, fallible, meter::Meter};

/// It follows from the body, so it takes no part in comparisons. Forms and the members of orbits do without.
/// The vector has one problem or none: it is a box that can be allocated fallibly.
#[derive(Clone, Default)]
pub(super) struct Held(Vec<Problem>);

impl Structure {
    /// Building has no limits, and the graph of an oriented value can be a thousand times its size. So that is left to the calls.
    pub(crate) fn with_graph(mut self) -> Result<Self> {
        if self.body.runs().all(|(level, _)| level.kind != Kind::Oriented) {
            self.held = Held(fallible::collect([Problem::within(&self.body, usize::MAX, &mut Meter::default())?])?);
        }
        Ok(self)
    }

    pub(super) fn problem(&self, solver: &mut Solver) -> Result<Cow<'_, Problem>> {
        match self.held.0.first() {
            Some(problem) => Ok(Cow::Borrowed(problem)),
            None => Problem::new(&self.body, solver).map(Cow::Owned),
        }
    }
}

impl PartialEq for Held {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Held {}

impl PartialOrd for Held {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Held {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for Held {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
