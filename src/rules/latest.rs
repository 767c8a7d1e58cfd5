//! The scheme `latest`: the fastest rules of this release. Once released, any change here raises its version.

use super::{Rules, small, v1};
use crate::{
    Scheme,
    reduce::{self, Reduction::*, hanging, linear, parity, parts},
    refine::{
        balls, head_start,
        invariant::{Kind::*, Rule, cycles, distances, pairs, pieces, projectivities, quadruples, signs, triples},
        large_first::LargeFirst,
        separation, sweeps, target,
    },
};

const PLANES: projectivities::Rule = projectivities::Rule { counts_fanos: true, ..v1::PLANES };

const BALLS: distances::Rule = distances::Rule { any_sparse: true, ..v1::BALLS };

pub(crate) const LATEST: Rules = Rules {
    version: Scheme::Latest.form_version(),
    small_labels: true,
    small_pieces: 32,
    small_target: small::Target::of_latest,
    separation: Some(separation::Rule { least_mean_degree: 8, most_rounds: 3 }),
    head_start: head_start::Rule { least_vertices: 128, labels: true, ..v1::AUTO.head_start },
    sweeps: Some(sweeps::Rule {
        least_mean_cell: 4,
        most_mean_degree: 16,
        least_layers: 6,
        most_sweeps: 6,
        least_growth: 3,
        most_depth: 7,
        narrowing: balls::Rule { volumes: [32, 160], most_share: 16 },
    }),
    reductions: Some(reduce::Rule {
        round: &[Joins, Labels, Pendants, Rings, ParallelChains, TwinClasses],
        most_rounds: 32,
        most_nesting: 64,
        subdivisions: Some(2),
        hanging: Some(hanging::Rule { least_vertices: 33, least_ratio: 4, least_share: 8 }),
    }),
    parity: Some(parity::Rule { most_depth: 2, most_variables: 8191, most_dimension: 15, most_mean_degree: 48 }),
    target: target::Rule::LargeFirst(LargeFirst {
        least_cell: 16,
        most_depth: 2,
        stalled_depth: 6,
        stalled_share: 16,
        part_share: 4,
        most_ratio: 4,
        matched_up_to: 3,
    }),
    invariants: &[
        Rule::in_traces(3, Projectivities(PLANES)),
        Rule::in_traces(3, PartialPlanes(PLANES)),
        Rule::in_traces(3, Quadruples(quadruples::Rule { least_order: 16, most_order: 1024 })).or_next(),
        Rule::at_root(Distances(BALLS))
            .then(&[Rule::at_root(Distances(distances::Rule { volume: 160, ..BALLS })).or_next()])
            .or_next(),
        Rule::at_root(Pieces(pieces::Rule { least_cell: 16, most_bounds: 4 })).on_its_domain().or_next(),
        Rule::in_traces(2, Cycles(cycles::Rule { least_points: 15, most_block_size: 17, most_degree: 1024 }))
            .and_at_root()
            .on_its_domain()
            .or_next(),
        Rule::at_root(Pairs(pairs::Rule { least_cell: 32, most_sparsity: 6, least_saving: 8 })).or_next(),
        Rule::in_traces(3, Signs(signs::Rule { least_rows: 16, most_order: 1024 })).on_its_domain().or_next(),
        Rule::in_traces(
            2,
            Triples(triples::Rule {
                least_cell: 24,
                least_degree: 6,
                most_degree: 2048,
                most_sizes: 4,
                check_share: 8,
                most_flat_rows: 512,
            }),
        )
        .and_at_root(),
    ],
    linear: Some(linear::Rule {
        primes: &[2, 3, 5, 7, 11, 13],
        least_cells: 8,
        largest_cell: 1 << 15,
        latest_start: 3,
        most_depth: 64,
        most_obstacles: 2,
        cells_for_an_obstacle: 128,
        most_mean_degree: 48,
    }),
    parts: Some(parts::Rule {
        every_depth_to: 3,
        powers_of_four_from: 16,
        least_part: 8,
        many_parts: 3,
        thinning: Some(4),
        scattering: Some(parts::Scattering { least_parts: 32, least_levels: 64 }),
    }),
    ..v1::AUTO
};
