//! The checks that need no clock, and so give the same verdict on every machine.

use isotrace::{BigUint, Error, Graph, Options, Scheme, Solver, check, families::random_labeling};

use crate::{Outcome, tools::Job};

/// A run of `latest` that needs more work counts as needing this much. It takes a few seconds.
const MAX_WORK: u64 = 1_000_000_000;

/// For a second opinion, `1d` gets twice the work that `latest` took, and at least this much.
const LEAST_WORK_OF_1D: u64 = 10_000_000;

#[derive(PartialEq)]
enum Answer {
    Form(Graph),
    Group { order: BigUint, orbits: Vec<u32> },
}

/// The work done, and the answer unless the limit came first. A form's labeling is checked against the edges.
fn solve(scheme: Scheme, job: Job, graph: &Graph, max_work: u64) -> Outcome<(u64, Option<Answer>)> {
    let mut solver = Solver::new(Options::default().scheme(scheme).max_work(max_work));
    let answer = match job {
        Job::Canon => solver.canonical_form(graph).map_err(check::Fault::from).and_then(|form| {
            check::labeling(graph, form.labeling().new_of_old(), form.graph())?;
            Ok(Answer::Form(form.graph().clone()))
        }),
        Job::Aut => solver
            .automorphisms(graph)
            .map(|group| Answer::Group { order: group.order(), orbits: group.orbits().to_vec() })
            .map_err(check::Fault::from),
    };
    match answer {
        Err(check::Fault::Error(Error::WorkLimit { .. })) => Ok((max_work, None)),
        answer => Ok((solver.stats().work, Some(answer?))),
    }
}

/// Describes the loss, if `latest` does more than `least` work, and more than `factor` times that of `1d`.
pub fn excess_work(graph: &Graph, job: Job, least: u64, factor: u32) -> Outcome<Option<String>> {
    let (own, answer) = solve(Scheme::Latest, job, graph, MAX_WORK)?;
    if own <= least {
        return Ok(None);
    }
    let (plain, finished) = solve(Scheme::OneDim, job, graph, (own - 1) / u64::from(factor))?;
    let over = if answer.is_none() { "over " } else { "" };
    Ok(finished.map(|_| format!("work {over}{own}, and 1d {plain} ({:.1} times)", own as f64 / plain as f64)))
}

/// Describes the fault, if `latest` answers otherwise on a relabeled copy, or finds another group than `1d`.
pub fn wrong_answer(graph: &Graph, job: Job) -> Outcome<Option<String>> {
    let (work, Some(own)) = solve(Scheme::Latest, job, graph, MAX_WORK)? else { return Ok(None) };
    let shuffle = random_labeling(graph.vertex_count(), 0)?;
    let (_, mut of_copy) = solve(Scheme::Latest, job, &graph.relabeled(&shuffle)?, MAX_WORK)?;
    if let Some(Answer::Group { orbits, .. }) = &mut of_copy {
        *orbits = orbits_before(orbits, shuffle.new_of_old());
    }
    if of_copy.is_some_and(|answer| answer != own) {
        return Ok(Some("WRONG: a relabeled copy has another answer".into()));
    }
    // The forms of two schemes cannot be compared.
    if job == Job::Aut {
        let (_, plain) = solve(Scheme::OneDim, job, graph, LEAST_WORK_OF_1D.max(2 * work))?;
        if plain.is_some_and(|answer| answer != own) {
            return Ok(Some("WRONG: 1d finds another order or other orbits".into()));
        }
    }
    Ok(None)
}

/// The orbits of a relabeled graph in the old names, each vertex with the least of its orbit.
fn orbits_before(orbits: &[u32], new_of_old: &[u32]) -> Vec<u32> {
    let mut least = vec![None; orbits.len()];
    (0..).zip(new_of_old).map(|(old, &new)| *least[orbits[new as usize] as usize].get_or_insert(old)).collect()
}
