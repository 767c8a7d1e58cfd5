//! The harness for structures: a source of them, a naive oracle, and a check of all answers.

mod oracle;
mod recipe;

use alloc::vec::Vec;

pub use self::{oracle::brute_force_isomorphisms, recipe::Structures};
use super::Fault;
use crate::{
    Certificate, Options, PermutationGroup, Solver, fallible, families::random_labeling, structure::Structure,
};

/// Checks this crate's form, certificate, group and isomorphism for a structure, against a random relabeling of it.
///
/// For up to 7 points the group is also compared with brute force.
///
/// ```
/// use isotrace::{Options, check, structure::{Oriented, Structure}};
///
/// let tetrahedron = Structure::new(4, Oriented(0..4))?;
/// assert_eq!(check::verify_structure(&tetrahedron, &Options::default(), 0), Ok(()));
/// # Ok::<(), isotrace::Error>(())
/// ```
///
/// # Errors
/// The first fault found, or the limit that was reached.
pub fn verify_structure(structure: &Structure, options: &Options, seed: u64) -> Result<(), Fault> {
    let (solver, count) = (&mut Solver::new(options.clone()), structure.point_count());
    let shuffled = structure.relabeled(&random_labeling(count, seed)?)?;

    let form = structure.canonical_form(solver)?;
    Fault::FormNotInvariant.unless(form == shuffled.canonical_form(solver)?)?;
    Fault::WrongLabeling.unless(oracle::carries(structure, form.labeling().new_of_old(), form.structure()))?;
    Fault::ColorsNotAscending.unless((0..count).map(|point| form.structure().label(point)).is_sorted())?;
    let decoded = Certificate::from_bytes(form.certificate()?.as_bytes())?.to_structure()?;
    Fault::WrongLabeling.unless(decoded == *form.structure())?;
    let map = structure.isomorphism(&shuffled, solver)?;
    Fault::WrongLabeling.unless(map.is_some_and(|map| oracle::carries(structure, map.new_of_old(), &shuffled)))?;

    let group = structure.automorphisms(solver)?;
    Fault::GroupNotInvariant.unless(group.order() == shuffled.automorphisms(solver)?.order())?;
    let mut generators = Vec::new();
    for generator in group.generators() {
        let generator = generator.to_permutation()?;
        let is_right = !generator.is_identity() && oracle::carries(structure, generator.images(), structure);
        Fault::NotAnAutomorphism.unless(is_right)?;
        fallible::push(&mut generators, generator)?;
    }
    let generated = PermutationGroup::new(count, &generators)?;
    Fault::WrongOrder.unless(generated.order() == group.order())?;
    Fault::WrongOrbits.unless(generated.orbits()? == group.orbits())?;
    let is_whole =
        count > oracle::MAX_POINTS || group.order() == brute_force_isomorphisms(structure, structure)?.len().into();
    Fault::MissedAutomorphism.unless(is_whole)
}
