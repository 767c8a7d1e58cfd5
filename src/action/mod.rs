//! What a group does to sets, tuples, colorings and any other value: stabilizers, orbits and representatives.
//!
//! The answers come from solving the graph again with the value laid over it, so a huge group costs no more than a small one.
//!
//! ```
//! use isotrace::{Graph, Solver, action::Action, structure::{Set, Structure}};
//!
//! let hexagon: Graph = Graph::from_edges(6, (0..6).map(|v| (v, (v + 1) % 6)))?;
//! let mut solver = Solver::default();
//! let action = Action::of_graph(&hexagon, &mut solver)?;
//!
//! let diagonal = Structure::new(6, Set([1, 4]))?;
//! assert_eq!(action.stabilizer(&diagonal, &mut solver)?.group().order(), 4u32.into());
//! assert_eq!(action.orbit(&diagonal, &mut solver)?.count(), 3);
//! assert_eq!(action.representative(&diagonal, &mut solver)?, Structure::new(6, Set([0, 3]))?);
//! assert_eq!(action.subsets(2, &mut solver)?.count(), 3); // ortho, meta and para
//! assert_eq!(action.colorings(2, &mut solver)?.count(), 13);
//! # Ok::<(), isotrace::Error>(())
//! ```

mod augmentation;
mod colorings;
mod elements;
mod orbit;
mod orderly;
mod overlay;
mod representative;
mod twins;

use core::fmt;

pub use self::{
    colorings::{Colorings, Subsets},
    elements::Elements,
    orbit::Orbit,
};
use crate::{
    Automorphisms, Error, Graph, Solver,
    error::check_length,
    structure::{Body, Problem, Structure},
};

/// The automorphism group of a graph or a structure, with what it takes to act on values. See the [module](self).
///
/// A value comes as a [`Structure`] with a point for each vertex. If its points have labels, they move along, so a
/// structure can also stand for a coloring. The solver's limits hold for each call, and for each step of an iterator.
#[derive(Clone)]
pub struct Action {
    /// Its root is the sequence of all that the group must keep.
    kept: Body,
    /// It has the same automorphisms as `kept`.
    problem: Problem,
    group: Automorphisms,
}

impl Action {
    /// The action of a graph's automorphisms on its vertices.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn of_graph(graph: &Graph, solver: &mut Solver) -> Result<Self, Error> {
        solver.as_one_call(|solver| {
            let problem = Problem::of_graph(graph)?;
            Ok(Self { group: problem.group(solver)?, kept: overlay::of_graph(graph)?, problem })
        })
    }

    /// The action of a structure's automorphisms on its points.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn of_structure(structure: &Structure, solver: &mut Solver) -> Result<Self, Error> {
        Self::keeping(overlay::add(&overlay::nothing(structure.point_count())?, &structure.body)?, solver)
    }

    /// The order, orbits and generators.
    pub fn group(&self) -> &Automorphisms {
        &self.group
    }

    /// The subgroup that carries the value onto itself.
    ///
    /// # Errors
    /// If the value has another number of points, or a limit is reached.
    pub fn stabilizer(&self, value: &Structure, solver: &mut Solver) -> Result<Self, Error> {
        self.check_points(value)?;
        Self::keeping(overlay::add(&self.kept, &value.body)?, solver)
    }

    fn keeping(kept: Body, solver: &mut Solver) -> Result<Self, Error> {
        solver.as_one_call(|solver| {
            let problem = Problem::new(&kept, solver)?;
            Ok(Self { group: problem.group(solver)?, kept, problem })
        })
    }

    fn degree(&self) -> usize {
        self.kept.points as usize
    }

    fn check_points(&self, value: &Structure) -> Result<(), Error> {
        check_length(value.point_count(), self.degree())
    }
}

impl fmt::Debug for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Action").field("group", &self.group).finish_non_exhaustive()
    }
}
