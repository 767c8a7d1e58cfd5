//! The invariant of projective planes, with a cheaper value at the root: how many Fano subplanes hold each three points
//! of a line. Unlike longer cycles, that count is the same for every order of the three.

use super::{
    Child, Invariant, Site,
    projectivities::{self, Projectivities, places_of_part},
};
use crate::{Result, VertexIndex, meter::Meter, mix::mix};

pub(crate) type Rule = projectivities::Rule;

#[derive(Default)]
pub(super) struct Fanos<I>(Projectivities<I>);

pub(super) type Scratch<I> = projectivities::Scratch<I>;

impl<I: VertexIndex> Invariant<I> for Fanos<I> {
    type Rule = Rule;
    type Scratch = Scratch<I>;

    fn price(rule: &Rule, site: &Site<'_, I>) -> Option<u64> {
        Projectivities::price(rule, site)
    }

    fn prepare(&mut self, rule: &Rule, site: &Site<'_, I>, meter: &mut Meter) -> Result<bool> {
        self.0.prepare(rule, site, meter)
    }

    fn forget(scratch: &mut Scratch<I>) {
        Projectivities::forget(scratch);
    }

    fn root_parts(&self) -> usize {
        self.0.root_parts()
    }

    /// A part at the root has the triples whose first two points it names.
    fn value(&self, scratch: &mut Scratch<I>, child: Child<'_, I>, meter: &mut Meter) -> Result<u64> {
        if !child.path.is_empty() {
            return self.0.value(scratch, child, meter);
        }
        let (rows, places) = (child.graph.rows, places_of_part(child.part));
        let (points, mut sum) = (rows.of(child.vertex), 0);
        for third in &points[places[0] + 1..] {
            scratch.coordinatize(rows, places.map(|place| points[place].get()), meter)?;
            let lines = scratch.pencil(rows, third.get());
            meter.tick(lines.len() * lines.len())?;
            sum += mix(child.graph.cpu.sum_quotients(lines, points.len() - 1, |moved| moved & 0xff)) >> 32;
        }
        Ok(sum)
    }
}
