//! Every index type gives the answers of the default one.

use isotrace::{Error, Graph, Scheme, Solver, VertexIndex};

use crate::{
    cases::{for_all, problems},
    laws::*,
};

#[test]
fn index_types() {
    fn solve_as<I: VertexIndex>(graph: &Graph, scheme: Scheme, seed: u64) -> Result<(Graph, Answers), Error> {
        let (mut solver, graph) = (Solver::<I>::new(options(scheme)), graph.with_index()?);
        Ok((answers(&mut solver, &shuffled(&graph, seed))?.form, answers(&mut solver, &graph)?))
    }
    for_all(150, problems(), |(graph, scheme), seed| {
        let expected = solve(graph, options(*scheme))?;
        for solve_as in [solve_as::<u8>, solve_as::<u16>, solve_as::<usize>] {
            let (form_of_copy, found) = solve_as(graph, *scheme, seed)?;
            assert_eq!((&form_of_copy, &found), (&expected.form, &expected));
        }
        Ok(())
    });
}
