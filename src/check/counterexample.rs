//! What a failed test hands back.

use alloc::string::String;
use core::fmt;

use super::Fault;
use crate::{Graph, VertexIndex};

/// A shrunk graph on which a test fails.
#[derive(Clone, Debug)]
pub struct Counterexample<I: VertexIndex = u32> {
    pub(super) graph: Graph<I>,
    pub(super) relabeled: Graph<I>,
    pub(super) other: Option<Graph<I>>,
    pub(super) seed: u64,
    pub(super) fault: Fault,
    pub(super) panic_message: Option<String>,
    pub(super) is_fully_shrunk: bool,
}

impl<I: VertexIndex> Counterexample<I> {
    /// The graph, with as many vertices, edges and colors removed as the failure allows.
    pub fn graph(&self) -> &Graph<I> {
        &self.graph
    }

    /// The graph under [`random_labeling`](crate::families::random_labeling) with the [`seed`](Self::seed).
    pub fn relabeled(&self) -> &Graph<I> {
        &self.relabeled
    }

    /// For [`Fault::SharedForm`], the graph that has the form of [`graph`](Self::graph) but is not isomorphic to it.
    pub fn other(&self) -> Option<&Graph<I>> {
        self.other.as_ref()
    }

    /// The seed with which the test fails on [`graph`](Self::graph) by its first relabeling.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// What went wrong.
    pub fn fault(&self) -> Fault {
        self.fault
    }

    /// For [`Fault::Panic`], what the labeler said, if that was text.
    pub fn panic_message(&self) -> Option<&str> {
        self.panic_message.as_deref()
    }

    /// Whether shrinking ran to its end. It has a budget, and if that ran out, a test of this graph may shrink it further.
    pub fn is_fully_shrunk(&self) -> bool {
        self.is_fully_shrunk
    }
}

impl<I: VertexIndex> fmt::Display for Counterexample<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.fault)?;
        if let Some(message) = &self.panic_message {
            write!(f, " ({message})")?;
        }
        match &self.other {
            Some(other) => write!(f, ": {:?} and {other:?}", self.graph)?,
            None => write!(f, ", with seed {} on {:?}", self.seed, self.graph)?,
        }
        if !self.is_fully_shrunk {
            f.write_str("; shrinking stopped early, so a smaller graph may fail too")?;
        }
        Ok(())
    }
}
