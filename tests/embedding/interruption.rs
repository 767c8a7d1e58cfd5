//! The work limit, the cancel hook and the timeout end a run in any phase.

use std::{
    sync::{Arc, Mutex, mpsc},
    time::Duration,
};

use isotrace::{Error, Graph, GraphBuilder, Options, Repeats, Scheme, Solver, Stats, families::*};

use crate::{Case, JOBS, Job, zoo};

fn work_of(case: &Case, job: Job) -> u64 {
    let mut solver = Solver::new(case.options());
    case.run(job, &mut solver).unwrap();
    solver.stats().work
}

/// One step, which no limit interrupts, may pass over the graph a few times.
fn one_step(graph: &Graph) -> u64 {
    let n = graph.vertex_count();
    (16 * (1 + n + graph.edge_count()) + n.min(256).pow(2)) as u64
}

#[test]
fn the_work_limit_ends_a_run_at_any_point() {
    for case in Case::all() {
        let is_probe =
            |other: &&Case| ["loop ", "edge-colors ", "torus "].iter().any(|name| other.name.starts_with(name));
        let probes = Case::all().iter().filter(|other| other.scheme == case.scheme).filter(is_probe);
        for job in JOBS {
            let total = work_of(case, job);
            assert_eq!(case.run(job, &mut Solver::new(case.options().max_work(total))), Ok(()), "{}", case.name);
            // Halvings reach the early phases, and even steps the late ones.
            let limits = (4..40).map(|halvings| total >> halvings).take_while(|&limit| limit > 0);
            for limit in limits.chain((0..8).map(|eighths| total * eighths / 8)).chain([total - 1]) {
                let mut solver = Solver::new(case.options().max_work(limit));
                assert_eq!(case.run(job, &mut solver), Err(Error::WorkLimit { limit }), "{}, {job:?}", case.name);
                let work = solver.stats().work;
                assert!(work - limit <= one_step(&case.graph), "{}, {job:?}: {work} under {limit}", case.name);
                // The limit stays, so only a cheaper graph can show that the solver is still usable.
                for other in probes.clone().filter(|other| 2 * other.work <= limit) {
                    assert_eq!(other.run(Job::Form, &mut solver), Ok(()), "{} after {}", other.name, case.name);
                }
            }
        }
    }
}

/// Graphs on which some one phase lasts for several polls of the hook.
fn long_cases() -> Result<Vec<Case>, Error> {
    let many: Vec<Graph> = (0..300).map(|seed| random_regular(30, 3, seed % 7)).collect::<Result<_, _>>()?;
    Ok(vec![
        Case::new("one long refinement", &path(100_000)?, Scheme::OneDim),
        Case::new("a wide level", &random_regular(2000, 3, 1)?, Scheme::OneDim),
        Case::new("a deep tree and a large group", &miyazaki(20, false)?, Scheme::OneDim),
        Case::new("pairs", &hall_plane(9)?, Scheme::TwoDim),
        Case::new("pendant trees", &random_tree(100_000, 1)?, Scheme::Auto),
        Case::new("twins", &complete(600)?, Scheme::Auto),
        Case::new("components", &zoo::union(&many.iter().collect::<Vec<_>>()), Scheme::Auto),
        Case::new("parity", &cfi(&random_regular(1000, 3, 1)?, true)?, Scheme::Auto),
        Case::new("invariants", &switched_steiner_triple_system(43, 50, 1)?, Scheme::Auto),
    ])
}

#[test]
fn the_hook_is_polled_throughout_and_stops_the_run_at_once() {
    for case in long_cases().unwrap() {
        for job in [Job::Form, Job::Group] {
            // The hook reports the work done, and cancels at the poll of the number in `stop`.
            let (stop, (sender, polls)) = (Arc::new(Mutex::new(0usize)), mpsc::channel());
            let countdown = Arc::clone(&stop);
            let mut solver = Solver::new(case.options());
            solver.set_cancel_hook(move |stats| {
                sender.send(stats.work).unwrap();
                let mut left = countdown.lock().unwrap();
                *left = left.wrapping_sub(1);
                *left == 0
            });

            // A cold solver is also asked while it fills new memory.
            case.run(job, &mut solver).unwrap();
            polls.try_iter().for_each(drop);
            case.run(job, &mut solver).unwrap();
            let marks: Vec<u64> = [0].into_iter().chain(polls.try_iter()).chain([solver.stats().work]).collect();
            let (count, longest) = (marks.len() - 2, marks.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap());
            assert!(count >= 2 && longest <= (1 << 14) + one_step(&case.graph), "{}: {marks:?}", case.name);

            for poll in (1..count).step_by(count.div_ceil(6)).chain([count]) {
                *stop.lock().unwrap() = poll;
                assert_eq!(case.run(job, &mut solver), Err(Error::Cancelled), "{}, poll {poll}", case.name);
                assert_eq!(polls.try_iter().last(), Some(solver.stats().work), "{}, poll {poll}", case.name);
                assert_eq!(case.run(job, &mut solver), Ok(()), "{}, poll {poll}", case.name);
            }
            case.check(&mut solver);
        }
    }
}

/// These graphs need no search, so nearly all their work is in encoding, sorting and relabeling.
#[test]
fn the_hook_is_polled_in_every_pass_over_a_large_graph() -> Result<(), Error> {
    const LEN: usize = 200_000;
    let scattered = |vertex: usize| (vertex as u32).wrapping_mul(0x9e37_79b1);
    let path = |builder: GraphBuilder, copies: usize| {
        let mut builder = builder.repeats(Repeats::Keep);
        builder.extend((copies..copies * LEN).map(|edge| (edge / copies - 1, edge / copies, scattered(edge))));
        builder.build()
    };
    let graphs = [
        path(GraphBuilder::undirected(LEN)?, 1)?,
        path(GraphBuilder::directed(LEN)?, 2)?,
        Graph::from_edges(LEN, [])?.with_colors(&Vec::from_iter((0..LEN).map(scattered)))?,
    ];
    for (place, graph) in graphs.iter().enumerate() {
        let (mut solver, mut marks) = (Solver::new(Options::default().scheme(Scheme::Latest)), vec![0]);
        solver.canonical_form_until(graph, |stats| {
            marks.push(stats.work);
            false
        })?;
        marks.push(solver.stats().work);
        let longest = marks.windows(2).map(|pair| pair[1] - pair[0]).max();
        assert!(longest < Some(LEN as u64 / 2), "graph {place}: {longest:?} units between two polls");
        // Each has its colors sorted, which would otherwise be one step that counts for nothing.
        assert!(solver.stats().work > 12 * LEN as u64, "graph {place}: {:?}", solver.stats());
    }
    Ok(())
}

#[test]
fn a_hook_for_one_call_may_borrow_and_ends_every_job() -> Result<(), Error> {
    let (graph, mut solver, mut polls): (Graph, _, _) = (torus(&[100, 100])?, Solver::default(), 0);
    let mut third_poll = |_: &Stats| {
        polls += 1;
        polls % 3 == 0
    };
    assert_eq!(solver.canonical_form_until(&graph, &mut third_poll).err(), Some(Error::Cancelled));
    assert_eq!(solver.automorphisms_until(&graph, &mut third_poll).err(), Some(Error::Cancelled));
    assert_eq!(solver.form_and_group_until(&graph, &mut third_poll).err(), Some(Error::Cancelled));
    assert_eq!(solver.isomorphism_until(&graph, &graph, &mut third_poll).err(), Some(Error::Cancelled));
    assert_eq!(polls, 12);
    assert_eq!(solver.automorphisms(&graph)?.order(), 80_000u32.into());
    solver.set_cancel_hook(|_| true);
    assert_eq!(solver.automorphisms_until(&graph, |_| false).err(), Some(Error::Cancelled));
    Ok(())
}

#[test]
fn a_solver_is_usable_after_it_was_cancelled_at_the_start() {
    for case in Case::all().iter() {
        let mut solver = Solver::new(case.options());
        let mut first = true;
        solver.set_cancel_hook(move |_| std::mem::take(&mut first));
        assert_eq!(case.run(Job::Form, &mut solver), Err(Error::Cancelled), "{}", case.name);
        case.check(&mut solver);
    }
}

#[test]
fn a_timeout_has_its_own_error() {
    let graph: Graph = torus(&[100, 100]).unwrap();
    let solve =
        |timeout| Solver::new(Options::default().timeout(timeout)).automorphisms(&graph).map(|group| group.order());
    assert_eq!(solve(Duration::ZERO), Err(Error::TimedOut));
    assert_eq!(solve(Duration::MAX), Ok(80_000u32.into()));
}
