//! FROZEN. Version 1 of the schemes `auto`, `1d` and `2d`.
//!
//! People keep these forms as keys. No value here may ever change, and neither may what the rules named here do.

use super::{Rules, small};
use crate::{
    reduce::{self, Reduction::*, parity, parts},
    refine::{
        head_start,
        invariant::{self, Kind::*, cliques, distances, projectivities, quadruples},
        target, two_dim,
    },
};

pub(crate) const ONE_DIM: Rules = Rules {
    version: 1,
    small_kernel: None,
    small_labels: false,
    small_pieces: 0,
    small_target: |_| small::Target::Smallest,
    separation: None,
    head_start: head_start::Rule { least_vertices: 1024, most_mean_degree: 32, most_rounds: 16, labels: false },
    sweeps: None,
    reductions: None,
    two_dim: None,
    parity: None,
    target: target::Rule::NestedLargest,
    invariants: &[],
    linear: None,
    parts: None,
};

pub(crate) const TWO_DIM: Rules =
    Rules { two_dim: Some(two_dim::Rule { glance_words: 24, glance_cell_size: 32 }), ..ONE_DIM };

pub(super) const PLANES: projectivities::Rule =
    projectivities::Rule { least_order: 9, most_order: 64, counts_fanos: false };

pub(super) const BALLS: distances::Rule =
    distances::Rule { volume: 32, least_cell: 64, most_degree: 32, any_sparse: false };

pub(crate) const AUTO: Rules = Rules {
    small_kernel: Some(64),
    small_pieces: 64,
    reductions: Some(reduce::Rule {
        round: &[Joins, Pendants, Twins],
        most_rounds: 32,
        most_nesting: 64,
        subdivisions: None,
        hanging: None,
    }),
    parity: Some(parity::Rule {
        most_depth: 2,
        most_variables: 8191,
        most_dimension: 15,
        most_mean_degree: usize::MAX,
    }),
    target: target::Rule::Local { matched_up_to: 3 },
    invariants: &[
        invariant::Rule::in_traces(3, Projectivities(PLANES)),
        invariant::Rule::in_traces(3, Quadruples(quadruples::Rule { least_order: 16, most_order: 1024 })),
        invariant::Rule::in_traces(2, Cliques(cliques::Rule { least_cell: 32, least_degree: 8, most_degree: 2048 }))
            .and_at_root(),
        invariant::Rule::at_root(Distances(BALLS))
            .then(&[invariant::Rule::at_root(Distances(distances::Rule { volume: 160, ..BALLS }))]),
    ],
    parts: Some(parts::Rule {
        every_depth_to: 3,
        powers_of_four_from: 16,
        least_part: 8,
        many_parts: 4,
        thinning: None,
        scattering: None,
    }),
    ..ONE_DIM
};
