//! Every check of this crate's answers on one graph.

use super::{
    Counterexample, Fault, brute_force, brute_force_group,
    trials::{Trials, find_counterexample},
};
use crate::{CanonicalForm, Error, Graph, Options, Solver, VertexIndex, fallible, families::random_labeling};

/// What [`verify`] found.
#[derive(Clone, Debug)]
pub struct Report<I: VertexIndex = u32> {
    counterexample: Option<Counterexample<I>>,
    order_confirmed: bool,
}

impl<I: VertexIndex> Report<I> {
    /// The failure, if there was one.
    pub fn counterexample(&self) -> Option<&Counterexample<I>> {
        self.counterexample.as_ref()
    }

    /// Whether all passed and the order was recomputed from the generators too. For a very large group it is only
    /// compared between the relabelings.
    pub fn order_confirmed(&self) -> bool {
        self.order_confirmed
    }
}

/// Solves a graph and that many random relabelings of it, and checks every answer.
///
/// Each labeling must carry its graph onto one and the same form. The group must pass [`group`](super::group), have
/// the same order and orbits under each relabeling, and on at most 12 vertices agree with [`brute_force_group`].
///
/// # Errors
/// If a limit of the options is reached. The limits hold for each solve.
pub fn verify<I: VertexIndex>(
    graph: &Graph<I>,
    options: &Options,
    relabelings: usize,
    seed: u64,
) -> Result<Report<I>, Error> {
    let mut idle_solver = None;
    let mut order_confirmed = false;
    let counterexample = find_counterexample(graph, Trials::new(relabelings, seed), &mut |graphs, trials| {
        // A solver is not used again after a failure, which may have been a panic.
        let mut solver = idle_solver.take().unwrap_or_else(|| Solver::new(options.clone()));
        for graph in graphs {
            order_confirmed = check_all(&mut solver, graph, trials)?;
        }
        idle_solver = Some(solver);
        Ok(())
    })?;
    Ok(Report { order_confirmed: order_confirmed && counterexample.is_none(), counterexample })
}

/// Tells whether the order was confirmed.
fn check_all<I: VertexIndex>(solver: &mut Solver<I>, graph: &Graph<I>, trials: &mut Trials) -> Result<bool, Fault> {
    let form = checked_form(solver, graph)?;
    let (canonical, old_of_new) = (form.graph().with_index()?, form.labeling().old_of_new());
    let old_of_new = fallible::collect(old_of_new.iter().map(|vertex| vertex.index()))?;

    let group = solver.automorphisms(graph)?;
    let (order, orbit_count) = (group.order(), group.orbit_count());
    let orbits = fallible::collect(group.orbits().iter().copied())?;
    let confirmed = match super::group(graph, &order, &orbits, group.generators().map(|generator| generator.moved())) {
        Err(Fault::Error(Error::WorkLimit { .. })) => false,
        verdict => verdict.map(|()| true)?,
    };
    let leaders = orbits.iter().enumerate().filter(|(vertex, least)| least.index() == *vertex);
    Fault::WrongOrbits.unless(leaders.count() == orbit_count)?;
    if graph.vertex_count() <= brute_force::MAX_VERTICES {
        Fault::MissedAutomorphism.unless(order == brute_force_group(graph)?.0.into())?;
    }

    while let Some(seed) = trials.next_seed() {
        let shuffle = random_labeling(graph.vertex_count(), seed)?;
        let copy = graph.relabeled(&shuffle)?;
        let orbit_in_graph = |vertex_of_copy: usize| orbits[shuffle.old_of_new()[vertex_of_copy].index()];

        let form = checked_form(solver, &copy)?;
        Fault::FormNotInvariant.unless(*form.graph() == canonical)?;
        // Two labelings onto one form differ by an automorphism, which the group must have.
        let mut matched = old_of_new.iter().zip(form.labeling().old_of_new());
        Fault::MissedAutomorphism
            .unless(matched.all(|(&ours, theirs)| orbits[ours] == orbit_in_graph(theirs.index())))?;

        let group = solver.automorphisms(&copy)?;
        let mut leaders = group.orbits().iter().enumerate();
        Fault::GroupNotInvariant.unless(
            (group.orbit_count(), group.orbits().len()) == (orbit_count, orbits.len())
                && leaders.all(|(vertex, least)| orbit_in_graph(vertex) == orbit_in_graph(least.index()))
                && group.order() == order,
        )?;
    }
    Ok(confirmed)
}

fn checked_form<'a, I: VertexIndex>(
    solver: &'a mut Solver<I>,
    graph: &Graph<I>,
) -> Result<&'a CanonicalForm<I>, Fault> {
    let form = solver.canonical_form(graph)?;
    let (new_of_old, old_of_new) = (form.labeling().new_of_old(), form.labeling().old_of_new());
    super::labeling(graph, new_of_old, form.graph())?;
    let round_trips = new_of_old.iter().map(|new| old_of_new.get(new.index()).map(|old| old.index()));
    Fault::WrongLabeling.unless(round_trips.eq((0..old_of_new.len()).map(Some)))?;
    Fault::ColorsNotAscending.unless(form.graph().colors().is_sorted())?;
    Ok(form)
}
