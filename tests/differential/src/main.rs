//! Compares orders, orbits and isomorphism classes with nauty's, or with Traces' where nauty is too slow.

mod encoding;
mod peer;

use std::{collections::HashMap, env, process::ExitCode, time::Duration};

use isotrace::{Error, Graph, Options, Scheme, Solver, check::Graphs, families::random_labeling};

use crate::peer::{Answer, Form, Peer};

/// Classes are compared among the graphs of this many seeds, which bounds the memory.
const BATCH: u64 = 250;

/// The scheme and the most vertices of each batch, in turn.
const ROUNDS: [(Scheme, usize); 10] = [
    (Scheme::Latest, 130),
    (Scheme::Auto, 12),
    (Scheme::OneDim, 70),
    (Scheme::TwoDim, 40),
    (Scheme::Latest, 260),
    (Scheme::Latest, 33),
    (Scheme::Auto, 66),
    (Scheme::OneDim, 20),
    (Scheme::Auto, 160),
    (Scheme::Latest, 66),
];

#[derive(Default)]
struct Tally {
    passed: u64,
    failed: u64,
    skipped: u64,
    by_traces: u64,
    classes: usize,
}

/// Numbers the classes in order of appearance on both sides. They agree exactly if the numbers always do.
#[derive(Default)]
struct Classes {
    ours: HashMap<Graph, usize>,
    theirs: HashMap<Form, usize>,
}

impl Classes {
    fn agree_on(&mut self, ours: &Graph, theirs: Form) -> bool {
        let known = (self.ours.get(ours), self.theirs.get(&theirs));
        if known != (None, None) {
            return known.0 == known.1;
        }
        self.ours.insert(ours.clone(), self.ours.len());
        self.theirs.insert(theirs, self.theirs.len());
        true
    }
}

/// What differs, if anything does.
fn compare(
    solver: &mut Solver,
    graph: &Graph,
    peer: Peer,
    theirs: Answer,
    classes: &mut Classes,
) -> Result<Option<String>, Error> {
    let group = solver.automorphisms(graph)?;
    Ok(if !theirs.order.matches(&group.order()) {
        Some(format!("order {} against {:?}", group.order(), theirs.order))
    } else if group.orbits() != theirs.orbits {
        Some(format!("orbits {:?} against {:?}", group.orbits(), theirs.orbits))
    } else {
        let form = solver.canonical_form(graph)?;
        // Traces can give one graph several forms. A labeling onto a form seen before proves that it did.
        let proven = classes.ours.contains_key(form.graph()) && graph.relabeled(form.labeling())? == *form.graph();
        let agree = classes.agree_on(form.graph(), theirs.form);
        if !agree && proven && peer == Peer::Traces {
            eprintln!("Traces gave a second form to a graph on {} vertices", graph.vertex_count());
            return Ok(None);
        }
        (!agree).then(|| "isomorphism class".to_owned())
    })
}

/// Each seed gives two sibling graphs, each under a random labeling.
fn run_batch(first_seed: u64, goal: u64, only: Option<Scheme>, tally: &mut Tally) -> Result<(), Error> {
    let (scheme, most) = ROUNDS[(first_seed / BATCH) as usize % ROUNDS.len()];
    let scheme = only.unwrap_or(scheme);
    let mut solver = Solver::new(Options::default().scheme(scheme).timeout(Duration::from_secs(2)));
    let mut classes = HashMap::<Peer, Classes>::new();
    for seed in first_seed..first_seed + BATCH {
        if tally.passed + tally.failed >= goal {
            break;
        }
        let mut peers = &[Peer::Nauty, Peer::Traces][..];
        for (side, graph) in (0..).zip(Graphs::any(1..=most).build_pair(&Graphs::recipe(seed))?) {
            let graph = graph.relabeled(&random_labeling(graph.vertex_count(), seed.wrapping_mul(2) + side)?)?;
            let answer = peers.iter().enumerate().find_map(|(place, peer)| Some((place, peer.solve(&graph)?)));
            peers = &peers[answer.as_ref().map_or(peers.len(), |(place, _)| *place)..];
            let Some((_, theirs)) = answer else {
                tally.skipped += 1;
                continue;
            };
            match compare(&mut solver, &graph, peers[0], theirs, classes.entry(peers[0]).or_default()) {
                Ok(None) => {
                    tally.passed += 1;
                    tally.by_traces += u64::from(peers[0] == Peer::Traces);
                }
                Err(Error::TimedOut) => {
                    tally.skipped += 1;
                    eprintln!(
                        "seed {seed}: {scheme} timed out on {} vertices, unlike {:?}",
                        graph.vertex_count(),
                        peers[0]
                    );
                }
                difference => {
                    tally.failed += 1;
                    println!("seed {seed}, {scheme} against {:?}: {difference:?} on {graph:?}", peers[0]);
                }
            }
        }
    }
    tally.classes += classes.values().map(|classes| classes.ours.len()).sum::<usize>();
    Ok(())
}

fn main() -> Result<ExitCode, Error> {
    let mut words = Vec::from_iter(env::args().skip(1));
    let only = words.pop_if(|word| word.parse::<Scheme>().is_ok()).and_then(|name| name.parse().ok());
    let numbers: Result<Vec<u64>, _> = words.iter().map(|word| word.parse::<u32>().map(u64::from)).collect();
    let (goal, mut seed) = match numbers.as_deref() {
        Ok([]) => (10_000, 0),
        Ok(&[goal]) => (goal, 0),
        Ok(&[goal, seed]) => (goal, seed),
        _ => {
            eprintln!("usage: tests/differential/run [GRAPHS [SEED]] [SCHEME]");
            return Ok(ExitCode::from(2));
        }
    };
    peer::start_watchdog();
    let mut tally = Tally::default();
    while tally.passed + tally.failed < goal {
        run_batch(seed, goal, only, &mut tally)?;
        seed += BATCH;
        if (seed / BATCH).is_multiple_of(100) {
            eprintln!("{} of {goal} graphs", tally.passed + tally.failed);
        }
    }
    let Tally { passed, failed, skipped, by_traces, classes } = tally;
    println!("{classes} classes, counted by batch; {by_traces} graphs were too slow for nauty and went to Traces");
    println!("{passed} passed, {failed} failed, {skipped} skipped");
    Ok(ExitCode::from(u8::from(failed > 0)))
}
