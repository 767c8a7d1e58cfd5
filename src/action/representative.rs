//! One member of an orbit, the same from whichever member it is sought.
//!
//! The canonical labeling of the value over the graph puts the value's points in order. Any two such tuples, from any two
//! members, differ by an element of the group that also carries the one member onto the other. So it is enough to take the
//! tuple to its least image, which is found point by point, each under the stabilizer of those before.

use alloc::vec::Vec;

use super::{Action, overlay};
use crate::{
    Error, Permutation, Result, Solver, fallible,
    structure::{Body, Problem, Structure},
};

impl Action {
    /// One member of the value's orbit, the same for all members. For a single point it is the least of its orbit.
    ///
    /// Which member it is depends on the solver's scheme, and may change between releases. It takes up to two solves for
    /// each point in the value, and no more once those so far leave no symmetry.
    ///
    /// # Errors
    /// If the value has another number of points, or a limit is reached.
    pub fn representative(&self, value: &Structure, solver: &mut Solver) -> Result<Structure, Error> {
        self.check_points(value)?;
        let images = solver.as_one_call(|solver| {
            let whole = overlay::add(&self.kept, &value.body)?;
            let labeling = Problem::new(&whole, solver)?.labeling(solver)?;
            let matters = points_that_matter(&value.body)?;
            let tuple = labeling.old_of_new().iter().copied().filter(|&point| matters[point as usize]);
            self.minimize(&fallible::collect(tuple)?, solver)
        })?;
        value.with_body(value.body.relabeled(&images)?)
    }

    /// An element that takes the tuple to its least image.
    fn minimize(&self, tuple: &[u32], solver: &mut Solver) -> Result<Vec<u32>> {
        let mut images = Permutation::identity(self.degree())?.images;
        let (mut from, mut to) = (self.problem.try_clone()?, self.problem.try_clone()?);
        // The images that are settled have colors of their own, and these are the orbits of their stabilizer.
        let mut settled = fallible::filled(self.degree(), 0)?;
        let mut orbits = fallible::collect(self.group.orbits().iter().copied())?;
        let mut is_moved = moved_points(&orbits)?;
        for (color, &point) in (1..).zip(tuple) {
            let image = images[point as usize] as usize;
            if !is_moved[image] {
                continue;
            }
            let least = orbits[image] as usize;
            settled[image] = color;
            from.recolor(&self.problem, &settled)?;
            settled.swap(image, least);
            to.recolor(&self.problem, &settled)?;
            solver.tick(self.degree())?;
            if image != least {
                let step = from.matching(&to, solver)?.ok_or(Error::Internal)?;
                images.iter_mut().for_each(|image| *image = step.new_of_old()[*image as usize]);
            }
            if (color as usize) < tuple.len() {
                orbits = to.orbits(solver)?;
                is_moved = moved_points(&orbits)?;
            }
        }
        Ok(images)
    }
}

/// By point: whether its orbit has others.
pub(super) fn moved_points(orbits: &[u32]) -> Result<Vec<bool>> {
    let mut is_moved = fallible::filled(orbits.len(), false)?;
    for (point, &least) in orbits.iter().enumerate().filter(|&(point, &least)| point != least as usize) {
        (is_moved[point], is_moved[least as usize]) = (true, true);
    }
    Ok(is_moved)
}

/// By point: whether it is in the value or lacks the commonest label. The images of those tell the value's image.
fn points_that_matter(value: &Body) -> Result<Vec<bool>> {
    let points = 0..value.points as usize;
    let mut counts = fallible::filled(points.len(), 0u32)?;
    points.clone().for_each(|point| counts[value.color(point) as usize] += 1);
    let commonest = (0..value.points).max_by_key(|&color| counts[color as usize]);
    let mut matters = fallible::collect(points.map(|point| Some(value.color(point)) != commonest))?;
    let used = value.containers().flat_map(|container| value.items(container)).chain([&value.root]);
    used.filter(|&&item| item < value.points).for_each(|&point| matters[point as usize] = true);
    Ok(matters)
}
