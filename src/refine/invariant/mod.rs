//! Vertex invariants that see what refinement cannot, for graphs on which it stalls.
//!
//! An invariant gives each child of the first few levels a value, which opens the child's trace or splits the root.
//! Equivalent children get equal values. So it can be skipped for all but one child of each known orbit, and altogether where a
//! target cell is one orbit. Whether one applies depends on the structure of the graph alone.

mod cliques;
mod distances;
mod projectivities;
mod quadruples;

use alloc::vec::Vec;

use self::{
    cliques::Cliques,
    distances::Distances,
    projectivities::{Plane, Projectivities},
    quadruples::Signs,
};
use super::Adjacency;
use crate::{Error, VertexIndex, graph::Rows, meter::Meter};

/// Which invariant suits a graph, with the parameter that its cost depends on.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Distances { volume: usize, cell_size: usize },
    Cliques { degree: usize },
    Quadruples { order: usize },
    Projectivities { order: usize },
}

impl Kind {
    /// The invariant that the counts of vertices and neighbors suggest. `target` is the root's target cell.
    pub fn suggest<I: VertexIndex>(rows: Rows<'_, I>, target: &[I]) -> Option<Self> {
        let (len, degree) = (rows.vertex_count(), rows.degree(target[0].get()));
        if rows.is_labeled() {
            return None;
        }
        let regular = || (0..len).all(|vertex| rows.degree(vertex) == degree);
        if let Some(order) = Plane::order_for(len, degree).filter(|_| regular()) {
            Some(Self::Projectivities { order })
        } else if let Some(order) = quadruples::order_for(len, degree).filter(|_| regular()) {
            Some(Self::Quadruples { order })
        } else if cliques::suit(len, degree, target.len()) {
            Some(Self::Cliques { degree })
        } else {
            distances::suit(rows, target.len())
                .then_some(Self::Distances { volume: distances::VOLUMES[0], cell_size: target.len() })
        }
    }

    /// The invariant to try next, once this one has split the root and left this target cell.
    pub fn successor<I: VertexIndex>(self, rows: Rows<'_, I>, target: &[I]) -> Option<Self> {
        let [first, second] = distances::VOLUMES;
        let goes_on =
            matches!(self, Self::Distances { volume, .. } if volume == first) && distances::suit(rows, target.len());
        goes_on.then_some(Self::Distances { volume: second, cell_size: target.len() })
    }

    /// The number of levels whose children get a value.
    pub fn levels(self) -> usize {
        match self {
            Self::Distances { .. } => 1,
            Self::Cliques { .. } => 2,
            Self::Quadruples { .. } | Self::Projectivities { .. } => 3,
        }
    }

    /// Whether the values also split the root's target cell. Small counts often tie, and refinement sorts out the rest.
    pub fn splits_root(self) -> bool {
        matches!(self, Self::Cliques { .. })
    }

    /// The work that a search may waste before the invariant is the better buy: that of a few values at the root.
    pub fn price(self) -> u64 {
        match self {
            Self::Distances { volume, cell_size } => 4096 + (volume / 8 * cell_size) as u64,
            Self::Cliques { degree } => 3 * (degree as u64).pow(2),
            Self::Quadruples { order } => (order as u64).pow(3) / 16,
            Self::Projectivities { order } => (order as u64).pow(5) / 2,
        }
    }
}

/// What an invariant knows of the whole graph.
#[derive(Default)]
pub(crate) struct Invariant<I> {
    kind: Option<Kind>,
    plane: Plane,
    signs: Signs<I>,
}

impl<I: VertexIndex> Invariant<I> {
    /// Prepares an invariant, and tells whether the graph does have the structure that it needs.
    pub fn build(&mut self, kind: Kind, graph: &Adjacency<'_, I>, meter: &mut Meter) -> Result<bool, Error> {
        self.kind = Some(kind);
        match kind {
            Kind::Distances { .. } | Kind::Cliques { .. } => Ok(true),
            Kind::Quadruples { order } => self.signs.build(graph, order, meter),
            Kind::Projectivities { .. } => self.plane.build(graph.rows, meter),
        }
    }

    pub fn levels(&self) -> usize {
        self.kind.map_or(0, Kind::levels)
    }

    /// A vertex that is sure to have the same value at the root, and under which that is kept.
    pub fn stand_in(&self, vertex: usize) -> usize {
        if let Some(Kind::Quadruples { .. }) = self.kind { self.signs.leader(vertex) } else { vertex }
    }

    /// A value at the root is the sum of this many parts, which threads can share.
    pub fn root_parts(&self) -> usize {
        match self.kind {
            Some(Kind::Quadruples { order }) => order,
            Some(Kind::Projectivities { order }) => order * (order + 1) / 2,
            Some(Kind::Distances { .. } | Kind::Cliques { .. }) | None => 1,
        }
    }
}

/// The scratch of one thread, and the values at the root, which a second search would ask for again.
#[derive(Default)]
pub(crate) struct Evaluator<I> {
    /// By vertex; 0 if not yet known.
    root_values: Vec<u64>,
    distances: Distances<I>,
    cliques: Cliques<I>,
    projectivities: Projectivities,
}

impl<I: VertexIndex> Evaluator<I> {
    pub fn reset(&mut self, len: usize, meter: &mut Meter) -> Result<(), Error> {
        self.distances.forget();
        self.cliques.forget();
        self.projectivities.forget();
        meter.fill(&mut self.root_values, len, 0)
    }

    /// Takes over the values at the root that another evaluator knows.
    pub fn learn(&mut self, other: &Self) {
        self.root_values.iter_mut().zip(&other.root_values).for_each(|(own, other)| *own |= other);
    }

    pub fn known_count(&self) -> usize {
        self.root_values.iter().filter(|&&value| value != 0).count()
    }

    pub fn root_value(&self, root_child: usize) -> Option<u64> {
        Some(self.root_values[root_child]).filter(|&value| value != 0)
    }

    /// Parts are summed modulo 2³², since some are such sums themselves.
    pub fn remember(&mut self, root_child: usize, value: u64) {
        self.root_values[root_child] = value << 32 | 1;
    }

    /// The value of the child that individualizes `vertex` after `path`.
    pub fn value(
        &mut self,
        invariant: &Invariant<I>,
        graph: &Adjacency<'_, I>,
        path: &[I],
        vertex: usize,
        meter: &mut Meter,
    ) -> Result<u64, Error> {
        let Some(first) = path.first() else {
            let vertex = invariant.stand_in(vertex);
            if self.root_value(vertex).is_none() {
                let mut sum = 0u64;
                for part in 0..invariant.root_parts() {
                    sum = sum.wrapping_add(self.root_part(invariant, graph, vertex, part, meter)?);
                }
                self.remember(vertex, sum);
            }
            return Ok(self.root_values[vertex]);
        };
        match invariant.kind.ok_or(Error::Internal)? {
            Kind::Distances { .. } => Err(Error::Internal),
            Kind::Cliques { .. } => self.cliques.pair_value(graph, first.get(), vertex, meter),
            Kind::Quadruples { .. } => invariant.signs.value(graph.cpu, path, vertex, meter),
            Kind::Projectivities { .. } => self.projectivities.value(&invariant.plane, graph, path, vertex, meter),
        }
    }

    /// One part of the value of a child of the root. Only the sum of all parts is invariant.
    pub fn root_part(
        &mut self,
        invariant: &Invariant<I>,
        graph: &Adjacency<'_, I>,
        vertex: usize,
        part: usize,
        meter: &mut Meter,
    ) -> Result<u64, Error> {
        match invariant.kind.ok_or(Error::Internal)? {
            Kind::Distances { volume, .. } => self.distances.value(graph.rows, vertex, volume, meter),
            Kind::Cliques { .. } => self.cliques.vertex_value(graph, vertex, meter),
            Kind::Quadruples { .. } => invariant.signs.root_part(graph.cpu, vertex, part, meter),
            Kind::Projectivities { .. } => self.projectivities.root_part(graph, vertex, part, meter),
        }
    }
}
