//! The one value that holds all that defines a scheme's form.

use super::{small, v1};
use crate::{
    Error, Graph, Result, Scheme, VertexIndex,
    graph::Rows,
    optional::HAS_LATEST,
    partition::Equitable,
    reduce,
    refine::{head_start, invariant, separation, sweeps, target, two_dim},
};

/// The fields stand in the order in which they come into play.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub version: u32,
    /// Graphs of up to this many vertices and no labels have the small kernel's form.
    pub small_kernel: Option<usize>,
    /// Whether they may have edge colors or parallel edges too, within the bounds in `small`.
    pub small_labels: bool,
    /// So do pieces of up to this many vertices and no labels.
    pub small_pieces: usize,
    /// The small kernel's target, by the number of vertices.
    pub small_target: fn(usize) -> small::Target,
    pub separation: Option<separation::Rule>,
    pub head_start: head_start::Rule,
    /// **The sweep tree gives the form if all its leaves are equivalent.** It is asked before the reductions, again for each
    /// piece, where a local invariant is due, and whenever an invariant with no levels has split the root.
    pub sweeps: Option<sweeps::Rule>,
    pub reductions: Option<reduce::Rule>,
    /// What a node adds to its 1-dim refinement.
    pub two_dim: Option<two_dim::Rule>,
    pub parity: Option<reduce::parity::Rule>,
    pub target: target::Rule,
    pub invariants: invariant::List,
    /// Linear systems are solved in the full tree only.
    pub linear: Option<reduce::linear::Rule>,
    /// **A few parts are solved apart unless all leaves are equivalent.** The *plain tree* has no values in its traces, and
    /// solves parts apart only where a node scatters. If all its leaves are equivalent, they give the form. Otherwise the best leaf of the *full tree* does.
    pub parts: Option<reduce::parts::Rule>,
}

impl Rules {
    /// The rules of a scheme's forms.
    pub const fn of(scheme: Scheme) -> Result<&'static Self> {
        Ok(match scheme {
            Scheme::Auto => &v1::AUTO,
            Scheme::OneDim => &v1::ONE_DIM,
            Scheme::TwoDim => &v1::TWO_DIM,
            Scheme::Latest if HAS_LATEST => &super::latest::LATEST,
            Scheme::Latest => return Err(Error::Invalid { cause: "the scheme latest needs the feature latest" }),
        })
    }

    /// The rules for a job that shows no form: the fastest, unless the paper's are asked for.
    pub const fn fastest(scheme: Scheme) -> Result<&'static Self> {
        Self::of(scheme.fastest())
    }

    /// The rule of the sweep tree, if a root has one.
    pub fn sweeps_at<I: VertexIndex>(&self, (rows, root): Equitable<'_, I>) -> Option<&sweeps::Rule> {
        self.sweeps.as_ref().filter(|rule| HAS_LATEST && rule.suits(rows, root))
    }

    /// Whether it is asked before the reductions. It is not if vertices of degree 1 or 2 are sure to be reduced.
    pub fn sweeps_first<I: VertexIndex>(&self, (rows, root): Equitable<'_, I>) -> bool {
        let has_leaves = || root.all_cells().any(|cell| root.size(cell) > 1 && rows.degree(root.order[cell].get()) < 2);
        self.sweeps_at((rows, root)).is_some()
            && !self.reductions.is_some_and(|rule| has_leaves() || rule.contracts(rows))
    }

    pub fn is_small_piece<I: VertexIndex>(&self, rows: Rows<'_, I>) -> bool {
        !rows.is_labeled() && rows.vertex_count() <= self.small_pieces
    }

    pub fn is_small_graph<I: VertexIndex>(&self, graph: &Graph<I>) -> bool {
        let (color_bits, ranked_edges) =
            if self.small_labels { (small::COLOR_BITS, small::MOST_RANKED_EDGES) } else { (0, 0) };
        self.small_kernel.is_some_and(|most| graph.vertex_count() <= most)
            && (!graph.has_parallel_edges() || graph.edge_count() <= ranked_edges)
            && graph.edge_colors.iter().all(|color| color >> color_bits == 0)
    }
}
