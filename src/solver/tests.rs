//! The bound on the work for a group.

use crate::{
    Automorphisms, Error, Graph, Options, Scheme, Solver,
    check::Graphs,
    families,
    goal::Goal,
    graph::Encoding,
    meter::{Meter, PlainMeter},
    rules::latest::LATEST,
    search::{Request, Scheduler},
};

/// The group and the work, where the preferred search never comes to an end.
fn beside_an_endless_search(graph: &Graph, options: &Options) -> Result<(Automorphisms, u64), Error> {
    let (mut encoding, mut group) = (Encoding::default(), Automorphisms::empty());
    let meter: &mut Meter = &mut PlainMeter::start(options, 0, |_| false);
    encoding.encode(graph, meter)?;
    let request = Request { goal: Goal::Group, rules: &LATEST, hints: &[], options, turn: None };
    let endless = &mut |_: &mut Automorphisms, meter: &mut Meter| (0..).try_for_each(|_: u64| meter.tick(64));
    let key = &|vertex| encoding.key(graph, vertex);
    Scheduler::default().run(((encoding.rows(graph), key), request), &mut group, meter, endless)?;
    Ok((group, meter.stats.work))
}

#[test]
fn the_group_takes_at_most_five_times_the_work_of_1d() -> Result<(), Error> {
    let hard = [
        families::switched_hadamard(16, 1, 1),
        families::switched_latin_square(9, 20, 1),
        families::random_regular(300, 3, 1),
    ];
    for graph in hard.into_iter().chain((0..40).map(|seed| Graphs::any(1..=90).sample(seed))) {
        let (graph, mut plain) = (graph?, Solver::new(Options::default().scheme(Scheme::OneDim)));
        let expected = plain.automorphisms(&graph)?.clone();
        let (group, work) = beside_an_endless_search(&graph, &Options::default())?;
        // The lane searches exactly as `1d` does, however often it pauses.
        assert!(group.generators().map(|own| own.support).eq(expected.generators().map(|own| own.support)));
        assert_eq!(group.order(), expected.order());
        let pass = (graph.vertex_count() + 2 * graph.edge_count()) as u64;
        assert!(work <= 5 * plain.stats().work + 64 * pass + (1 << 15), "{work} for {graph:?}");
    }
    Ok(())
}

#[test]
fn a_limit_holds_for_both_lanes_together() -> Result<(), Error> {
    let plane = families::projective_plane(7)?;
    let (_, work) = beside_an_endless_search(&plane, &Options::default())?;
    let within = |limit| beside_an_endless_search(&plane, &Options::default().max_work(limit)).map(drop);
    assert_eq!((within(work), within(work - 1)), (Ok(()), Err(Error::WorkLimit { limit: work - 1 })));
    Ok(())
}
