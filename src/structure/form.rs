//! Forms, groups and isomorphisms of structures.

use core::hash::{Hash, Hasher};

use super::Structure;
use crate::{Automorphisms, Error, Labeling, Scheme, Solver};

/// A structure relabeled so that isomorphic structures become equal, with the labeling that did it.
///
/// Forms are compared and hashed by scheme and structure. The labeling is unique only up to automorphisms.
#[derive(Clone, Debug)]
pub struct Form {
    scheme: Scheme,
    structure: Structure,
    labeling: Labeling,
}

impl Form {
    /// The relabeled structure. Its points ascend by label.
    pub fn structure(&self) -> &Structure {
        &self.structure
    }

    /// The relabeled structure, without the rest.
    pub fn into_structure(self) -> Structure {
        self.structure
    }

    /// The labeling that takes the points of the input (old) to those of the form (new).
    pub fn labeling(&self) -> &Labeling {
        &self.labeling
    }

    /// The scheme that the form belongs to.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }
}

impl PartialEq for Form {
    fn eq(&self, other: &Self) -> bool {
        (self.scheme, &self.structure) == (other.scheme, &other.structure)
    }
}

impl Eq for Form {}

impl Hash for Form {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.scheme, &self.structure).hash(state);
    }
}

/// The solver's limits hold for each call as a whole. Its byte budget counts neither the answer nor the graph that
/// stands for the structure, whose size is linear in the structure's, but it ends the making of a graph that outgrows it.
/// A call makes the graph only for a structure with oriented values, a form, or a member of an orbit.
impl Structure {
    /// The canonical form in the solver's scheme.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn canonical_form(&self, solver: &mut Solver) -> Result<Form, Error> {
        let labeling = solver.as_one_call(|solver| self.problem(solver)?.labeling(solver))?;
        let structure = self.with_body(self.body.relabeled(labeling.new_of_old())?)?;
        Ok(Form { scheme: solver.options.scheme, structure, labeling })
    }

    /// The permutations of the points that keep the labels and the value.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn automorphisms(&self, solver: &mut Solver) -> Result<Automorphisms, Error> {
        solver.as_one_call(|solver| self.problem(solver)?.group(solver))
    }

    /// A labeling that turns this structure into the other, or `None` if there is none. It is checked against the values.
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn isomorphism(&self, to: &Self, solver: &mut Solver) -> Result<Option<Labeling>, Error> {
        let outline = |structure: &Self| (structure.body.points, structure.body.len(), structure.body.size());
        let map = solver.as_one_call(|solver| {
            if outline(self) != outline(to) || self.labels != to.labels || self.constants != to.constants {
                return Ok(None);
            }
            self.problem(solver)?.matching(&*to.problem(solver)?, solver)
        })?;
        let Some(map) = map else { return Ok(None) };
        Ok((self.body.relabeled(map.new_of_old())? == to.body).then_some(map))
    }
}
